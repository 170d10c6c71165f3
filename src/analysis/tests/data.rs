//! Arrays, tables, Booleans, functions and `if`: what they elaborate into.

use super::{normal_form, show};
use crate::analysis::ModelFormat::Native;
use crate::analysis::fixture::{elaborate, model};
use crate::logic::Node;
use crate::model::{Domain, Start};

pub const DATA: &str = "const COST = [1, 2, 5]; const GRID = [[1, 2, 3], [4, 5, 6]]; const OPEN = [true, false];
const FAST = (1 < 2); set Users = {Ann, Bob}; prop never; clock x;
var n: 0..3 = any; var who: Users = Ann; var ok: bool = false; var seen(Users): bool = any;
var key(0..2): 0..9 = any; var copy(0..2): 0..9 = 0; var late(1..3): 0..9 = 0; var names(0..2): Users = Ann;
process Other { var own: 0..1 = 0; initial state idle { calm } invariant x < 9; state done { calm }; idle -> done; }
";

#[track_caller]
fn check_edges(keyword: &str, cases: &[(&str, &str)]) {
    for (written, expected) in cases {
        let edges =
            show::edges(&model(&format!("{DATA} process P {{ initial state s; s -> s {keyword} {written}; }}")));
        assert!(edges[1].ends_with(&format!(" {keyword} {expected}")), "{written} became {}", edges[1]);
    }
}

#[track_caller]
fn check_formulas(declarations: &str, cases: &[(&str, &str)]) {
    for (written, expected) in cases {
        let spec = format!("{declarations} property it = forall a, b. {written};");
        assert_eq!(normal_form(DATA, Native, &spec), format!("∀ ∀ {expected}"), "{written}");
    }
}

#[test]
fn a_set_as_an_index_declares_a_variable_for_each_member() {
    let model = model(
        "set S = {A, B}; var v(S, 7, 1..2): 0..1 = 1; var none(1..0): bool = any; process P { var w({C}): bool = true; initial state s; }",
    );
    let names: Vec<_> = model.variables.iter().map(|variable| variable.name.to_string()).collect();
    assert_eq!(names, ["v(A,7,1)", "v(A,7,2)", "v(B,7,1)", "v(B,7,2)", "P.w(C)"]);
    assert!(model.variables.iter().all(|variable| variable.start == Start::Value(1.into())));
    assert_eq!((model.families[0].members.len(), &model.variables[4].domain), (4, &Domain::Boolean));
}

#[test]
fn constants_are_computed() {
    for (written, value) in [
        ("min(3, 1/2) + max(-1, -2)", "-1/2"),
        ("abs(2 - 9)", "7"),
        ("div(-1, 16)", "-1"),
        ("pow(1/2, 3)", "1/8"),
        ("bit(0xA, 1) + bit(0xA, 2)", "1"),
        ("bitand(12, 10) * 100 + bitor(12, 10) * 10 + bitxor(12, 10)", "946"),
        ("shl(3, 4) - shr(0XfF, 4)", "33"),
        ("COST(2) * GRID(1, 0)", "20"),
        ("if FAST & !OPEN(1) then 1 else 2 + 10", "1"),
        ("1 + if COST == COST then 1 else 1 / 0", "2"),
    ] {
        check_edges("when", &[(&format!("x < {written}"), &format!("x < {value}"))]);
    }
}

#[test]
fn guards() {
    check_edges(
        "when",
        &[
            ("ok & !seen(who)", "ok & !seen(who)"),
            ("ok == false | seen(Ann) != ok", "!ok | seen(Ann) != ok"),
            ("Other.done & !Other.idle & x > 1", "Other.done & !Other.idle & x > 1"),
            ("!(n == 2 | n + 1 < key(0) & ok)", "n != 2 & (n + 1 >= key(0) | !ok)"),
            ("x <= COST(n) + GRID(1, n)", "x <= COST(n) + GRID(1,n)"),
            ("x < if ok then abs(n) else min(n, 2)", "x < (if ok then abs(n) else min(n, 2))"),
            ("key == copy", "key(0) == copy(0) & key(1) == copy(1) & key(2) == copy(2)"),
            ("COST != key", "1 != key(0) | 2 != key(1) | 5 != key(2)"),
        ],
    );
}

#[test]
fn a_negation_is_true_where_its_comparison_fails() {
    check_edges("when", &[("!(key(n) == 1)", "!(key(n) == 1)"), ("!(6 / n > 1 & ok)", "!(6 / n > 1) | !ok")]);
}

#[test]
fn assignments() {
    check_edges(
        "do",
        &[
            ("ok = n > 2, seen(Bob) = true, ok = !ok", "ok = n > 2, seen(Bob) = true, ok = !ok"),
            ("n = n + ok, who = if ok then Ann else Bob", "n = n + ok, who = if ok then Ann else Bob"),
        ],
    );
}

#[test]
fn a_process_may_name_the_states_of_a_later_one() {
    let model = model("for i in 1..2 { process P(i) { initial state s; s -> s when i < 2 & P(i + 1).s; } }");
    assert_eq!(model.show_condition(&model.edges[0].guard), "P(2).s");
}

#[test]
fn formulas() {
    check_formulas(
        "def is(v, a) = ok[a] == v;",
        &[
            ("ok[a] & !seen(who[a])[b] & initial ok[b]", "(ok[0] != 0 & seen(who[0])[1] == 0 & initial ok[1] != 0)"),
            ("is(true, a) & FAST & OPEN(n[b])", "(ok[0] == 1 & OPEN(n[1]) != 0)"),
            ("initial key(n[a])[b] == COST(initial n[a])", "initial key(n[0])[1] == COST(initial n[0])"),
            (
                "!(seen[a] == initial seen[b])",
                "(seen(Ann)[0] != initial seen(Ann)[1] | seen(Bob)[0] != initial seen(Bob)[1])",
            ),
            ("n[a] == if Other.idle[b] -> ok[a] then 1 else 2", "n[0] == if !Other.idle[1] | ok[0] then 1 else 2"),
            ("n[a] == if calm[b] then 1 else 2", "n[0] == if Other.idle[1] | Other.done[1] then 1 else 2"),
            ("all i in 0..1: n[a] < if i > 0 then key(i - 1)[b] else 3", "(n[0] < 3 & n[0] < key(0)[1])"),
        ],
    );
}

#[test]
fn long_arrays_compare_as_one_flat_chain() {
    let (_, properties) = elaborate(
        "var key(1..20000): 0..1 = any; process P { initial state s; }",
        "bound 1; property p = forall a, b. key[a] == key[b];",
    );
    let chains = properties[0].formula.nodes().iter().filter_map(|node| match node {
        Node::And(operands) => Some(operands.len()),
        _ => None,
    });
    assert_eq!(chains.collect::<Vec<_>>(), [20000]);
}

#[test]
fn a_name_of_the_users_hides_a_built_in_one() {
    let model = model(
        "set bool = {true, false}; const max = 7; var min(1, 2): 0..9 = max; var b: bool = true; var if: 0..1 = 0;
         process P { initial state s; s -> s when min(1, 2) > abs(if) & if - 1 < 0 do b = false; }",
    );
    assert!(matches!(model.variables[1].domain, Domain::Listed(_)));
    assert!(show::edges(&model)[0].ends_with("when min(1,2) > abs(if) & if - 1 < 0 do b = false"));
}

#[test]
fn a_word_of_the_data_forms_can_name_any_value() {
    let model = "const C0 = 2; set S0 = {A0, B}; var v0: 0..C0 = C0; var w: S0 = A0;
        for i0 in S0, j in 0..C0 where (C0 - 1) > -C0 { var e0(i0, j): 0..C0 = any; }
        process P0 { clock x0; initial state s { p0 } invariant x0 <= C0;
          s -> s when v0 - 1 > 0 & e0(A0, v0) == C0 | (v0) < x0 do v0 = e0(w, v0) - v0, w = A0 reset x0; }";
    let spec = "bound C0; def d0 = true; def f0(a0) = p0[a0];
        property p = forall a. d0 U P0.s[a] R[0,C0) d0 & F(1,C0) v0[a] - 1 < e0(A0, 1)[a] | F (f0(a)) | any z in S0: z == A0;";
    let expected = elaborate(model, spec).1;
    for word in ["if", "then", "else", "initial", "bool", "min"] {
        for name in ["C0", "S0", "v0", "i0", "e0", "P0", "x0", "p0", "d0", "f0", "a0"] {
            assert_eq!(elaborate(&model.replace(name, word), &spec.replace(name, word)).1, expected, "{name}: {word}");
        }
    }
}

#[test]
fn a_boolean_takes_true_and_false_even_where_they_are_symbols() {
    let model =
        model("set S = {true, false}; var ok: bool = true; process P { initial state s; s -> s do ok = false; }");
    assert_eq!(model.variables[0].start, Start::Value(1.into()));
    assert!(show::edges(&model)[0].ends_with("do ok = false"));
}
