//! What well-formed specifications elaborate into.

use std::sync::Arc;

use super::{LAMP, NETWORK, TICKS, check_formula, check_spec, normal_form};
use crate::analysis::fixture::elaborate;
use crate::analysis::{ModelFormat, ModelInput, ParsedSpec, SpecOptions, analyse_model, analyse_spec};
use crate::logic::{Node, Runs};
use crate::model::Rational;

const FLAGS: &str = "initial state s { p, q, r };";

/// Each formula stands under `forall a.`.
#[track_caller]
fn check(model: &str, declarations: &str, cases: &[(&str, &str)]) {
    for (written, expected) in cases {
        let spec = format!("{declarations} property it = forall a. {written};");
        assert_eq!(normal_form(model, ModelFormat::Native, &spec), format!("∀ {expected}"), "{written}");
    }
}

#[test]
fn operators_bind_and_group_as_the_manual_says() {
    let cases = [
        ("p[a] | q[a] & r[a]", "(p[0] | (q[0] & r[0]))"),
        ("p[a] -> q[a] -> r[a]", "(!p[0] | (!q[0] | r[0]))"),
        ("p[a] | q[a] -> r[a]", "((!p[0] & !q[0]) | r[0])"),
        ("p[a] <-> q[a]", "((!p[0] | q[0]) & (!q[0] | p[0]))"),
        ("p[a] U q[a] R[1,2) r[a] & p[a]", "((p[0] U (q[0] R[1,2) r[0])) & p[0])"),
        ("F p[a] U G(0,inf) !q[a]", "(F p[0] U G(0,inf) !q[0])"),
        ("p[a] & exists b. q[b] | r[a]", "(p[0] & ∃ (q[1] | r[0]))"),
        ("F (0,1) p[a] | F (forall b, c. p[c])", "(F(0,1) p[0] | F ∀ ∀ p[2])"),
        ("∃ b. ¬p[b] → F[1/2,∞) q[a]", "∃ (p[1] | F[1/2,inf) q[0])"),
    ];
    check(FLAGS, "", &cases);
}

#[test]
fn negation_is_pushed_to_the_atoms() {
    let cases = [
        ("!!p[a]", "p[0]"),
        ("!(p[a] & !q[a])", "(!p[0] | q[0])"),
        ("!(p[a] -> q[a])", "(p[0] & !q[0])"),
        ("!(p[a] <-> q[a])", "((p[0] & !q[0]) | (q[0] & !p[0]))"),
        ("!F[1,2] G p[a]", "G[1,2] F !p[0]"),
        ("!(p[a] U(1,2] q[a])", "(!p[0] R(1,2] !q[0])"),
        ("!(p[a] R q[a])", "(!p[0] U !q[0])"),
        ("!forall b. exists c. alive[c]", "∃ ∀ !alive[2]"),
        ("!all i in 1..2: F[0,i] p[a]", "(G[0,1] !p[0] | G[0,2] !p[0])"),
        ("!true", "false"),
        ("!F false", "G true"),
        ("!safe(a)", "F p[0]"),
        ("(exists b. F p[b]) -> q[a]", "(∀ G !p[1] | q[0])"),
    ];
    check(FLAGS, "def safe(a) = G !p[a];", &cases);
}

#[test]
fn a_negated_comparison_is_its_opposite() {
    for (written, opposite) in [("<", ">="), ("<=", ">"), ("==", "!="), ("!=", "=="), (">=", "<"), (">", "<=")] {
        check(NETWORK, "", &[(&format!("!id[a] {written} 1"), &format!("id[0] {opposite} 1"))]);
    }
}

#[test]
fn an_instance_that_nothing_carries_is_false_and_its_negation_needs_a_live_path() {
    let cases = [
        ("plug(1, 5)[a]", "false"),
        ("!plug(1, 5)[a]", "alive[0]"),
        ("plug(TOP, dim)[a] -> light[a]", "(alive[0] | light[0])"),
        ("!(plug(2, 7)[a] | light[a])", "(alive[0] & !light[0])"),
        ("!broken[a]", "!broken[0]"),
    ];
    check(LAMP, "", &cases);
    check(TICKS, "", &[("at(far)[a]", "false"), ("!at(far)[a]", "event[0]"), ("!event[a]", "!event[0]")]);
}

#[test]
fn loops_are_finite_conjunctions_and_disjunctions() {
    let cases = [
        ("all v in Level: level(v)[a]", "(level(dim)[0] & level(bright)[0])"),
        ("any v in Level, w in Level where v != w & w == dim: level(v)[a]", "level(bright)[0]"),
        ("all i in 1..3 where !(i == 2) & (i < 9 -> true): F[0,i] light[a]", "(F[0,1] light[0] & F[0,3] light[0])"),
        ("all i in 1..0: light[a]", "true"),
        ("any i in {}: light[a]", "false"),
        ("all TOP in 1..1: F[0,TOP] light[a]", "F[0,1] light[0]"),
        ("all i in 0..1: i > 0 -> F[0,1 / i] light[a]", "F[0,1] light[0]"),
        ("any i in 0..1: i > 0 & F[0,1 / i] light[a]", "F[0,1] light[0]"),
    ];
    check(LAMP, "", &cases);
}

#[test]
fn a_constant_body_keeps_its_quantifier_and_its_operator() {
    check(FLAGS, "", &[("exists b. true", "∃ true"), ("F true", "F true"), ("G (p[a] & false)", "G false")]);
}

#[test]
fn a_def_captures_nothing() {
    let defs = "const D = 1;
        def twin(a) = exists b. F[0,D] (light[a] & light[b]);
        def swapped(a, b) = light[b] U light[a];
        def twice(b, a) = swapped(a, b) & swapped(b, a);";
    let cases = [
        ("forall b. twin(b)", "∀ ∃ F[0,1] (light[1] & light[2])"),
        ("twin(a) & F exists b. twin(a)", "(∃ F[0,1] (light[0] & light[1]) & F ∃ ∃ F[0,1] (light[0] & light[2]))"),
        ("all D in 5..5: twin(a)", "∃ F[0,1] (light[0] & light[1])"),
        ("forall b. twice(a, b)", "∀ ((light[0] U light[1]) & (light[1] U light[0]))"),
    ];
    check(LAMP, defs, &cases);
}

#[test]
fn a_def_takes_paths_values_sets_or_nothing() {
    let defs = "def within(TOP, v, a) = F[0,TOP] level(v)[a];
        def some(S, a) = any v in S: within(TOP + 1, v, a);
        def soon = F exists b. light[b];";
    let cases = [
        ("within(1/2, dim, a)", "F[0,1/2] level(dim)[0]"),
        ("some(Level, a)", "(F[0,4] level(dim)[0] | F[0,4] level(bright)[0])"),
        ("soon", "F ∃ light[1]"),
    ];
    check(LAMP, defs, &cases);
}

#[test]
fn a_parameter_may_guard_against_a_fault() {
    let defs = "def after(k, a) = all i in 0..N: i > k -> P(i).idle[a];
        def is_real(i) = i > 0;
        def each(a) = any i in 0..1: is_real(i) & F[0,1 / i] P(i).idle[a];";
    check(NETWORK, defs, &[("after(1, a)", "P(2).idle[0]"), ("each(a)", "F[0,1] P(1).idle[0]")]);
}

#[test]
fn a_path_hides_a_value_and_may_be_reused_side_by_side() {
    let cases = [
        ("exists dim. light[dim]", "∃ light[1]"),
        ("(exists b. light[b]) & (forall b. light[b])", "(∃ light[1] & ∀ light[1])"),
        ("all v in {1}: exists v. light[v]", "∃ light[1]"),
    ];
    check(LAMP, "", &cases);
}

#[test]
fn formulas_read_the_states_and_variables_of_a_network() {
    let cases = [
        ("P(N).critical[a] & inside[a]", "(P(2).critical[0] & inside[0])"),
        ("forall b. id[a] + 2 * N <= -P(1).n[b]", "∀ (id[0] + 4) <= -P(1).n[1]"),
        ("forall b. secret(id[b])[a] == secret(1)[b]", "∀ secret(id[1])[0] == secret(1)[1]"),
        ("busy != mode[a]", "busy != mode[0]"),
        ("N == 2", "true"),
    ];
    check(NETWORK, "", &cases);
}

#[test]
fn only_a_written_implication_keeps_its_premise() {
    let premises = |formula: &str| {
        let (_, properties) = elaborate(FLAGS, &format!("bound 1; property it = forall a. {formula};"));
        properties[0].formula.nodes().iter().filter(|node| matches!(node, Node::Implies { .. })).count()
    };
    assert_eq!(["p[a] -> q[a]", "p[a] <-> q[a]", "!p[a] | q[a]", "1 > 2 -> q[a]"].map(premises), [1, 0, 0, 0]);
}

#[test]
fn a_bound_is_the_callers_or_the_propertys_or_the_files() {
    let text = "bound TOP / 2; runs full; property a = true; property b bound 20 = true;";
    let bounds = |bound| -> Vec<_> {
        let analysis = Arc::new(analyse_model(LAMP, ModelFormat::Native));
        let model = ModelInput::Analysed { path: "lamp.ta".into(), analysis };
        let spec = analyse_spec(ParsedSpec::new(text), model, SpecOptions { bound });
        let properties = spec.properties.iter().map(|it| it.property.as_ref().unwrap());
        properties.inspect(|it| assert_eq!(it.runs, Runs::Full)).map(|it| it.bound.to_string()).collect()
    };
    assert_eq!(bounds(None), ["3/2", "20"]);
    assert_eq!(bounds(Some(Rational::from(7))), ["7", "7"]);
    assert_eq!(check_formula(LAMP, "true").properties[0].property.as_ref().unwrap().runs, Runs::Any);
}

#[test]
fn each_node_knows_where_it_came_from() {
    let spec = check_spec(LAMP, "def dark(a) = F[1,2] !light[a]; property p = exists b. !dark(b);");
    let text = |span: Option<crate::source::Span>| span.map_or("", |span| &spec.parsed.text[span.range()]);
    let origins = spec.properties[0].origins.iter();
    let origins: Vec<_> =
        origins.map(|it| (text(Some(it.span)), text(it.call), it.negated, text(it.binder.or(it.interval)))).collect();
    let expected = [
        ("F", "dark(b)", true, ""),
        ("light[a]", "dark(b)", false, ""),
        ("F[1,2] !light[a]", "dark(b)", true, "[1,2]"),
        ("exists b. !dark(b)", "", false, "b"),
    ];
    assert_eq!(origins, expected);
}
