//! Errors and warnings in specifications.

use super::{LAMP, NETWORK, TICKS, assert_marks, check_file, check_formula, check_spec, checkable, unmarked};
use crate::analysis::ModelFormat::Native;
use crate::analysis::{ModelInput, ParsedSpec, SpecOptions, analyse_spec};
use crate::source::{Code, Diagnostic, Span};

#[track_caller]
fn check_without_model(input: ModelInput, marked: &str) {
    let spec = analyse_spec(ParsedSpec::new(&unmarked(marked)), input, SpecOptions::default());
    assert_marks(marked, &spec.diagnostics);
    assert!(checkable(&spec).is_empty());
}

#[test]
fn a_missing_quantifier_is_one_error() {
    let spec = check_formula(LAMP, "G light[«unbound-path:a»] & F !light[a]");
    assert_eq!(spec.diagnostics[0].related.len(), 1);
    check_formula(LAMP, "(exists a. light[a]) & alive[«unbound-path:a»]");
    check_formula(NETWORK, "forall a. id[a] == id[«unbound-path:b»]");
    check_spec(LAMP, "def f(a) = light[a]; property p = f(«unbound-path:b»);");
    check_spec(LAMP, "def f(a) = light[a] & light[«unbound-path:c»]; property p = forall a, c. f(a) & light[c];");
}

#[test]
fn a_path_cannot_be_bound_again_in_its_scope() {
    check_formula(LAMP, "forall a, «shadowed-path:a». light[a]");
    check_formula(LAMP, "forall a. light[a] & F exists «shadowed-path:a». light[a]");
    check_spec(LAMP, "def f(a) = exists «shadowed-path:a». light[a];");
    check_spec(LAMP, "def f(a) = (exists «shadowed-path:a». light[a]) & light[a];");
    check_spec(LAMP, "def f(v, a) = (exists v. light[v]) & level(v)[a]; property p = forall a. f(dim, a);");
}

#[test]
fn an_operator_needs_a_quantifier_once_defs_are_expanded() {
    check_formula(LAMP, "«unquantified-operator:G» F forall a. light[a]");
    check_formula(LAMP, "(exists a. light[a]) «unquantified-operator:U» true");
    check_formula(LAMP, "all i in 1..2: «unquantified-operator:F» true");
    let spec = check_spec(
        LAMP,
        "def soon = F exists b. light[b]; def again = !soon; def closed = forall a. soon;
         property p = «unquantified-operator:again»; property q = forall a. again; property r = closed;",
    );
    assert_eq!(checkable(&spec), ["q", "r"]);
}

#[test]
fn unknown_names() {
    check_formula(LAMP, "forall a. «unknown-name:ligth»[a] & «unknown-name:off»[a] & «unknown-name:glows»(a)");
    check_formula(LAMP, "forall a. all v in «unknown-name:Levels»: F[0,«unknown-name:LIMIT»] level(v)[a]");
    check_formula(LAMP, "forall a. «unknown-name:light» & «unknown-name:light»(a) & «unknown-name:alive»");
    check_formula(NETWORK, "forall a. «unknown-name:Q».idle[a] & P(1).«unknown-name:idel»[a] & «unknown-name:idle»[a]");
    check_formula(NETWORK, "forall a. «unknown-name:P(3).idle»[a] & «unknown-name:secret(0)»[a] == 1");
    check_formula(NETWORK, "forall a. «unknown-name:n»[a] == 1 & mode[a] == «unknown-name:bussy»");
    check_spec(LAMP, "property p = forall a. «unknown-name:f»(a); def f(a) = light[a];");
    check_spec(LAMP, "const A = «unknown-name:B»; const B = 1;");
}

#[test]
fn an_index_must_be_one_that_the_model_mentions() {
    check_formula(LAMP, "forall a. level(«unknown-name:blinding»)[a] | level(«unknown-name:6»)[a]");
    check_formula(LAMP, "forall a. level(«unknown-name:3/2»)[a] | level(«unknown-name:0»)[a]");
    check_formula(LAMP, "forall a. all v in {dim, blinding}: level(«unknown-name:v»)[a]");
    check_formula(LAMP, "forall a. all i in 1..6: fuse(«unknown-name:i»)[a]");
    check_formula(LAMP, "forall a. all i in {1, 2, 3, 4, 5, 7}: fuse(i)[a]");
    check_spec(LAMP, "const OWN = 9; property p = forall a. fuse(«unknown-name:OWN»)[a];");
}

#[test]
fn what_reads_a_duplicate_is_not_checked() {
    let spec = check_spec(
        LAMP,
        "const D = 1; const «duplicate-name:D» = 2; const E = D; const «duplicate-name:TOP» = 4; const x = 1;
         def f = true; def «duplicate-name:f» = false;
         property d bound D = true; property e bound E = true; property top bound TOP = true; property f = f;
         property x bound x = true; property «duplicate-name:x» = true;",
    );
    assert_eq!(checkable(&spec), ["x"]);
    check_spec(LAMP, "def f(a, «duplicate-name:a») = light[a];");
}

#[test]
fn a_label_cannot_be_read_under_the_name_of_a_builtin() {
    check_formula("initial state s { alive, event(1) };", "forall a. «duplicate-name:alive»[a] & event(1)[a]");
}

#[test]
fn arity() {
    check_formula(LAMP, "forall a. «arity:level»[a] & «arity:light(1)»[a] & «arity:plug(1)»[a]");
    check_formula(NETWORK, "forall a. «arity:P».idle[a] & «arity:secret»[a] + 1 == «arity:id(1)»[a]");
    check_spec(
        LAMP,
        "def f(a) = light[a]; def g = true; property p = forall a. «arity:f» & «arity:f(a, a)» & «arity:g(a)»;",
    );
    assert!(checkable(&check_spec(LAMP, "const C = «arity:TOP(1)»; property p bound C = true;")).is_empty());
}

#[test]
fn types() {
    check_formula(LAMP, "forall a. F[«type:dim»,«type:a»] level(«type:a»)[a] & «type:a» & «type:TOP» & «type:1»");
    check_formula(LAMP, "forall a. all v in Level: light[«type:v»] & F[0,«type:Level»] true");
    check_formula(LAMP, "forall a. all v in «type:TOP»: F[0,«type:1 / (TOP - 3)»] light[a]");
    check_formula(LAMP, "forall a. «type:x[a]» < 1 & «type:dim» < «type:bright» & «type:dim == 1»");
    check_formula(NETWORK, "forall a. «type:id[a]» & «type:id» == 1 & «type:N[a]» == 1 & «type:P(1).idle»");
    check_formula(NETWORK, "forall a. F[0,«type:id[a]»] P(«type:id[a]»).idle[a] & «type:mode[a]» + 1 == 2");
    check_spec(NETWORK, "def _f(a) = «type:mode[a] == 1»;");
    check_spec(LAMP, "def f(a) = light[a] & F[0,«type:a»] true;");
    check_spec(LAMP, "def f(n, a) = F[0,n] light[a]; property p = forall a. f(«type:a», «type:1») & f(1, «type:dim»);");
}

#[test]
fn recursion() {
    check_spec(LAMP, "def f(a) = F «recursive-def:f»(a); property p = forall a. f(a);");
    check_spec(LAMP, "def f = «recursive-def:h»; def g = f; def h = g; property p = h;");
    check_spec(LAMP, "def f = «unknown-name:g»; def g = true; property p = f;");
}

#[test]
fn intervals() {
    for empty in ["[3,1]", "(2,2)", "[2,2)", "(2,2]", "[-1,2]", "[0,-1]", "(0,0]", "(-1,inf)"] {
        check_formula(LAMP, &format!("forall a. light[a] U«empty-interval:{empty}» light[a]"));
    }
    check_formula(LAMP, "forall a. F«zero-window:[0,0]» G«beyond-bound:(10,inf)» F[2,2] F[9.9,99] light[a]");
    check_spec(LAMP, "property p bound 20 = forall a. F[10,11] light[a];");
}

#[test]
fn bounds() {
    check_file(LAMP, Native, "property «bad-bound:p» = true; property q bound 1 = true;");
    check_file(LAMP, Native, "bound «bad-bound:1 - 1»; property p = true; property q bound «bad-bound:-1» = true;");
    check_file(LAMP, Native, "bound «type:dim»; property p = true;");
}

#[test]
fn a_fault_that_needs_the_arguments_is_reported_at_the_outermost_call() {
    let spec = check_spec(
        LAMP,
        "def late(n, a) = F[n,2] light[a]; def later(n, a) = late(n + 1, a); def at(v, a) = level(v)[a];
         property p = forall a. later(1, a) & «empty-interval:later(2, a)»;
         property q = forall a. «type:late(dim, a)» & «unknown-name:at(6, a)»;
         property r bound 1 = forall a. «beyond-bound:later(0, a)»;",
    );
    assert_eq!(&spec.parsed.text[spec.diagnostics[0].related[0].span.range()], "[n,2]");
    assert!(spec.diagnostics[0].message.ends_with("(with n = 3)"));
}

#[test]
fn any_other_fault_of_a_def_is_reported_once_in_the_def() {
    let spec = check_spec(
        LAMP,
        "def f(v, a) = level(v)[a] & F«empty-interval:[3,1]» level(v)[a]; def g(a) = F«zero-window:[0,0]» light[a];
         property p = forall a. f(dim, a) & f(bright, a); property q = forall a. g(a);",
    );
    assert_eq!(checkable(&spec), ["q"]);
}

#[test]
fn what_belongs_to_another_semantics() {
    check_formula(NETWORK, "forall a. «wrong-semantics:event»[a]");
    assert!(checkable(&check_spec(TICKS, "runs «wrong-semantics:full»; property p = exists a. event[a];")).is_empty());
}

#[test]
fn no_property_is_checked_under_a_doubtful_header() {
    for marked in [
        "bound 1; «duplicate-name:bound 2;» runs full; property p = true;",
        "bound 1; runs any; «duplicate-name:runs full;» property p = true;",
        "bound 1; property p = true; «syntax:runs full;»",
        "property p = true; «syntax:bound 1;»",
        "bound 1; «syntax:run» full; property p = true;",
    ] {
        assert!(checkable(&check_file(LAMP, Native, marked)).is_empty(), "{marked}");
    }
}

#[test]
fn names_that_a_missing_model_might_define_are_not_reported() {
    check_without_model(
        ModelInput::NotFound("there is no such file".into()),
        "model «model-not-found:\"a.ta\"»; bound N; set S = {A};
         property p = forall a. all i in 0..2: i > K -> F[i - 1,M] (o(A)[a] & P(i).n[a] == on);
         property q = forall a. F«empty-interval:[2,1]» p[«unbound-path:b»] & «unknown-name:f»(a);",
    );
    check_without_model(ModelInput::Unnamed, "bound 1; property «model-not-found:p» = forall a. p[a];");
    check_without_model(ModelInput::Unnamed, "«model-not-found:»// Nothing yet.");
    for (code, reported) in [(Code::Encoding, "model-has-errors"), (Code::TooLarge, "too-large")] {
        let input = ModelInput::Unreadable { path: "a.ta".into(), error: Diagnostic::new(code, Span::default(), "") };
        check_without_model(input, &format!("model «{reported}:\"a.ta\"»;"));
    }
}

#[test]
fn a_model_with_errors_is_linked_by_its_first() {
    let model = "clock spare; initial state s; s -> t; s -> u;";
    let spec = check_file(model, Native, "model «model-has-errors:\"m.ta\"»; bound 1; property p = forall a. q[a];");
    let link = &spec.diagnostics[0].related[0];
    assert_eq!((link.file.as_deref(), &model[link.span.range()]), (Some("model.ta".as_ref()), "t"));
    assert!(checkable(&spec).is_empty());
}

#[test]
fn a_not_before_anything_but_an_atom() {
    check_formula(LAMP, "«not-nnf:!»exists a. «not-nnf:!»(light[a] & «not-nnf:¬»F «not-nnf:!»!light[a])");
    check_formula(NETWORK, "forall a. !(inside[a]) & !(id[a] == 1) & !true & (F inside[a] -> inside[a] <-> G true)");
    check_formula(LAMP, "all i in 1..2 where !(i == 1 | i == 3): true");
}

#[test]
fn unused_paths_and_defs() {
    check_formula(LAMP, "forall a, «unused:b», _c. light[a]");
    check_formula(LAMP, "forall a. F exists b. light[b]");
    check_spec(LAMP, "def «unused:f»(a, «unused:n») = light[a]; def _g = true;");
}

#[test]
fn a_syntax_error_leaves_the_rest_of_the_file_alone() {
    let spec = check_spec(
        LAMP,
        "def same(a, b) = light[a] <-> light[b]; def lonely = true;
         property p = forall a. same(a, a) & lonely & ligth[a]«syntax:»
         property q = forall a. «arity:same(a)» & «unknown-name:ligth»[a];
         def half(a) = light[a] &«syntax:»;
         property r = forall a. half(a);
         property s = forall a. same(a, a);",
    );
    assert_eq!(checkable(&spec), ["s"]);
}

#[test]
fn a_name_that_is_spelled_right_but_is_something_else_says_so() {
    for (model, formula, advice) in [
        (LAMP, "«unknown-name:off»[a]", "it is a state, and formulas read labels"),
        (LAMP, "«unknown-name:light»[a] == 1", "compare propositions with `<->`"),
        (NETWORK, "«unknown-name:idle»[a]", "write `P(…).idle`"),
        (NETWORK, "P(1).«unknown-name:id»[a] == 1", "leave out the process"),
        (NETWORK, "«unknown-name:x»[a] < 1", "it is a clock, which formulas cannot read"),
    ] {
        let message = &check_formula(model, &format!("forall a. {formula}")).diagnostics[0].message;
        assert!(message.contains(advice), "{message}");
    }
}
