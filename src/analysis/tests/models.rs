//! What well-formed models elaborate into.

use super::{NETWORK, show};
use crate::analysis::fixture::model;
use crate::model::{Domain, Semantics, Start, Value};

#[track_caller]
fn guard(declarations: &str, written: &str) -> String {
    let model = model(&format!("{declarations} process P {{ initial state s; s -> s when {written}; }}"));
    model.show_condition(&model.edges[0].guard)
}

#[test]
fn arithmetic_is_exact_and_the_remainder_is_floored() {
    for (written, value) in [
        ("0.15", "3/20"),
        ("1/7 + 1/7", "2/7"),
        ("0.1 + 0.2 - 0.3", "0"),
        ("2 + 3 * 4", "14"),
        ("10 - 3 - 2", "5"),
        ("12 / 3 / 2", "2"),
        ("-1 % 3", "2"),
        ("1 % -3", "-2"),
        ("-(1 % 3)", "-1"),
        ("7/2 % 1", "1/2"),
        ("- -2", "2"),
        ("9223372036854775807 / 3 * 3", "9223372036854775807"),
    ] {
        assert_eq!(guard(&format!("const C = {written}; clock x;"), "x < C"), format!("x < {value}"), "{written}");
    }
}

#[test]
fn a_clock_may_stand_on_either_side() {
    for (written, mirrored) in [("<", ">"), ("<=", ">="), ("==", "=="), ("!=", "!="), ("≥", "<="), (">", "<")] {
        assert_eq!(guard("clock x;", &format!("1 + 1 {written} (x)")), format!("x {mirrored} 2"));
    }
}

#[test]
fn comparisons_of_constants_are_folded() {
    for (written, folded) in [
        ("1 < 2 & x < 1", "x < 1"),
        ("1 > 2 & x < 1", "false"),
        ("x < 1 | A != B", "true"),
        ("x < 1 | A == B", "x < 1"),
        ("false | false", "false"),
        ("true && true", "true"),
        ("x < 1 | x > 2 & x < 3", "x < 1 | x > 2 & x < 3"),
        ("(x < 1 ∨ x > 2) ∧ x < 3", "(x < 1 | x > 2) & x < 3"),
    ] {
        assert_eq!(guard("clock x; set S = {A, B};", written), folded, "{written}");
    }
}

#[test]
fn a_comparison_of_constants_guards_what_follows_it() {
    let model = model("clock x; initial state s; for i in 0..2 { s -> s when i > 0 & x < 6 / i; }");
    assert_eq!(show::edges(&model), ["s -> s when false", "s -> s when x < 6", "s -> s when x < 3"]);
}

#[test]
fn edges_are_numbered_in_the_order_of_the_file_with_loops_unrolled() {
    let model = model(
        "s(2, H) -> idle;
         for i in 1..3, v in {L, H} where i != 1 { idle -> s(i, v); state s(i, v); }
         idle -> idle when false;
         initial state idle;",
    );
    let targets = ["idle -> s(2,L)", "idle -> s(2,H)", "idle -> s(3,L)", "idle -> s(3,H)"];
    assert_eq!(show::edges(&model), [&["s(2,H) -> idle"], &targets[..], &["idle -> idle when false"]].concat());
}

#[test]
fn a_set_may_depend_on_the_variables_before_it() {
    let model = model("for i in 1..3, j in i + 1..3 { initial state s(i, j); }");
    assert_eq!(show::states(&model), ["initial final s(1,2)", "initial final s(1,3)", "initial final s(2,3)"]);
}

#[test]
fn a_set_has_each_member_once() {
    let model = model("const K = 2; set S = {2, 4/2, K, A, A}; set T = S; for v in T { initial state s(v); }");
    assert_eq!(show::states(&model), ["initial final s(2)", "initial final s(A)"]);
}

#[test]
fn a_loop_variable_hides_a_value_only_inside_its_loop() {
    let model = model(
        "const i = 7; clock x; initial state s;
         for i in i..i { for i in i + 1..i + 1, x in 1..1 { s -> s when x < i; } s -> s when x < i; }
         for i in 1..1 { const twice = 2 * i; s -> s when x < twice; }
         s -> s when x > i;",
    );
    assert_eq!(show::edges(&model), ["s -> s", "s -> s when x < 7", "s -> s when x < 2", "s -> s when x > 7"]);
}

#[test]
fn a_symbol_needs_no_set_and_may_be_introduced_further_down() {
    let model = model("s(F) -> s(request) when request != F; initial state s(F) { o(G) }; state s(request);");
    assert_eq!(show::states(&model), ["initial final s(F) {o(G)}", "final s(request)"]);
    assert_eq!(show::edges(&model), ["s(F) -> s(request)"]);
}

#[test]
fn each_kind_of_name_has_its_own_namespace() {
    let model = model(
        "const run = 1; process run { clock end; initial state run { run, alive, event } invariant end < run;
         run -> run sync run; }",
    );
    assert_eq!(show::states(&model), ["initial final run.run {run alive event} run.end < 1"]);
}

#[test]
fn every_state_is_final_in_a_process_that_marks_none() {
    let model = model(
        "process P { initial state a; final state b; a -> b; }
         process Q { initial urgent state a; committed state b; a -> b; for i in 1..0 { final state c(i); } }",
    );
    assert_eq!(show::states(&model), ["initial P.a", "final P.b", "initial final urgent Q.a", "final committed Q.b"]);
}

#[test]
fn events_are_sets() {
    let model = model("semantics point; clock x; initial state s; s -> s on { p, q, p } when x <= 1 reset x; s -> s;");
    assert_eq!(model.semantics, Semantics::Point);
    assert_eq!(show::edges(&model), ["s -> s on { p, q } when x <= 1 reset x", "s -> s"]);
}

#[test]
fn each_process_has_its_own_clocks_and_variables() {
    let model = model(NETWORK);
    assert_eq!(model.semantics, Semantics::Network);
    assert_eq!(show::edges(&model)[1], "P(2): idle -> critical when id == 0 do id = 2 reset P(2).x");
    let variables = model.variables.iter().map(|it| {
        (it.name.to_string(), if let Start::Value(value) = &it.start { Some(value.to_string()) } else { None })
    });
    let variables: Vec<_> = variables.map(|(name, start)| format!("{name}={}", start.unwrap_or_default())).collect();
    assert_eq!(variables, ["id=0", "mode=calm", "secret(1)=", "secret(2)=", "P(1).n=0", "P(2).n=0"]);
    let symbols = ["calm", "busy"].map(|symbol| Value::Symbol(symbol.into()));
    assert_eq!(model.variables[0].domain, Domain::Range(0, 2));
    assert_eq!(model.variables[1].domain, Domain::Listed(symbols.into()));
}

#[test]
fn a_local_name_hides_a_global_one_in_its_own_process_alone() {
    let model = model(
        "clock x; var n: 0..1 = 0;
         process P(1) { s -> s when x < n do n = 1; clock x; var n: 0..1 = 0; initial state s; }
         process P(2) { s -> s when x < n do n = 1; initial state s; }",
    );
    let edges = ["P(1): s -> s when P(1).x < P(1).n do P(1).n = 1", "P(2): s -> s when x < n do n = 1"];
    assert_eq!(show::edges(&model), edges);
}

#[test]
fn variables_stand_in_bounds_values_and_indices() {
    let model = model(
        "clock x; var k: 0..2 = 0; for i in 0..1 { var slot(i): -3..3 = 0; }
         process P { initial state s invariant x <= slot(k) + 2 * 3;
                     s -> s sync go(1 + 1) when k % 2 != 1 / k do slot(slot(k)) = -k, k = slot(1) reset x; }",
    );
    assert_eq!(show::states(&model), ["initial final P.s x <= slot(k) + 6"]);
    let edge = "P: s -> s sync go(2) when k % 2 != 1 / k do slot(slot(k)) = -k, k = slot(1) reset x";
    assert_eq!(show::edges(&model), [edge]);
}

#[test]
fn an_index_that_a_loop_takes_out_of_range_is_left_to_the_checker() {
    let model =
        model("for i in 1..2 { var v(i): 0..1 = 0; process P(i) { initial state s; s -> s do v(i + 1) = 1; } }");
    assert_eq!(show::edges(&model), ["P(1): s -> s do v(2) = 1", "P(2): s -> s do v(3) = 1"]);
}

#[test]
fn layout_and_comments_do_not_change_the_model() {
    assert_eq!(model(NETWORK), model(&format!("/// Notes.\n{}", NETWORK.replace('\n', " // a remark\r\n\t"))));
}
