//! Misuses of arrays, tables, Booleans, functions and `if`.

use super::data::DATA;
use super::{check_formula, check_model, check_spec};

#[track_caller]
fn check_declarations(marked: &str) -> Vec<String> {
    check_model(&format!("{DATA} {marked}")).into_iter().map(|diagnostic| diagnostic.message).collect()
}

#[track_caller]
fn check_edge(marked: &str) -> Vec<String> {
    check_declarations(&format!("process P {{ initial state s; s -> s {marked}; }}"))
}

#[test]
fn declarations_of_arrays() {
    check_declarations("var «duplicate-name:key(2..4)»: 0..9 = 0;");
    check_declarations("var v(0..«type:1/2», «type:n», («type:1 < 2»)): 0..1 = 0;");
    check_declarations("var v(0..3): 0..1 = «type:2»; var w(«unknown-name:Later»): bool = any; set Later = 1..2;");
    check_declarations("«too-large:var v(1..1000, 1..1000): bool = any;»");
    check_declarations("«too-large:var v(1..9223372036854775807, 1..9): bool = any;»");
    check_declarations("clock «unused:c»(«type:Users»);");
}

#[test]
fn tables() {
    check_declarations(
        "const A = [[1, 2], «type:[3]», «type:4»]; const B = [1, «type:[2]»]; const C = [1, «type:true»];",
    );
    check_declarations("const A = [1, «type:n»]; const B = A(0) + «arity:COST» + «arity:GRID(1)»;");
    let found =
        check_edge("when n == «unknown-name:GRID(2, 0)» | n == COST(«type:who») | n == «unknown-name:COST(1/2)»");
    assert_eq!(found[0], "there is no entry `GRID(2,0)`; the table is indexed by 0..1, 0..2");
    check_edge("do «type:COST»(0) = 1");
    check_formula(DATA, "forall a. all i in 0..3: n[a] < «unknown-name:COST(i)»");
    check_spec(DATA, "def f(v, a) = n[a] == v; property p = forall a. f(«arity:COST», a);");
}

#[test]
fn whole_arrays() {
    let found = check_edge(
        "when «type:key == late» | «type:key < copy» | «type:key» == 1 | x < «type:key» | «type:key == names»",
    );
    assert_eq!(found[0], "whole arrays must have the same indices, but `key` has an element `(0)` and `late` has not");
    check_edge("when «arity:key» + 1 == 2 | «type:GRID == key» do «arity:copy» = «arity:key»");
    check_formula(
        DATA,
        "forall a. «type:key[a] != seen[a]» | «type:key» == n[a] | «type:key» == copy[a] | «arity:seen»[a]",
    );
}

#[test]
fn functions() {
    let found =
        check_edge("when «arity:min(n)» == «arity:abs(1, 2)» | «unknown-name:bitxorr»(n, 1) == «unknown-name:max»");
    assert_eq!(found[0], "`min` takes 2 arguments (a, b), but is given 1");
    assert!(found[2].ends_with("did you mean `bitxor`?") && found[3].ends_with("call the function: `max(a, b)`"));
    check_edge(
        "when n == «type:div(1, 0)» + «type:pow(2, -1)» + «type:bit(1/2, 0)» + «too-large:shl(1, 63)» + abs(«type:who»)",
    );
    check_edge("when «type:min(x, 1) < 2» | «type:bit(n, 0)»");
    check_formula(DATA, "forall a. «type:bit(n[a], 0)» | «unknown-name:abs»(1)[a] == 1 | abs(«type:n») == 1");
    let found = check_declarations("set Ends = {min, max}; const LEAST = «arity:min(1, 2)»;");
    assert!(found[0].contains("it hides the built-in function"));
}

#[test]
fn booleans() {
    check_declarations(
        "var a: bool = «type:0»; var b: 0..1 = «type:true»; var c: bool = «type:ok»; for v in «unknown-name:bool» { }",
    );
    check_edge("when «type:n» | !«type:who» | «type:ok == Ann» | «type:n == true» do ok = «type:1», n = «type:n > 1»");
    check_edge("when («type:n > 1») + 1 == 2 | key(«type:true») == 0 | «arity:true(1)»");
    check_spec(DATA, "const N = 1; property p = forall a. «type:N» | F[0,«type:FAST»] ok[a];");
}

#[test]
fn a_negation_or_an_if_reads_no_clock() {
    check_edge("when !(«type:x» < 1) | n == if «type:x» > 1 then 1 else 2 do ok = «type:x» > 1");
    check_edge("when 1 < if ok then «type:x» else 2");
}

#[test]
fn the_two_sides_of_an_if() {
    check_edge(
        "do n = if ok then 1 else «type:true», n = «type:if ok then Ann else Bob», n = if «type:n» then 1 else 2",
    );
    check_formula(DATA, "forall a. n[a] == if «type:alive[a]» | «type:Other.idle» | («type:F ok[a]») then 1 else 2");
    check_formula("initial state s { p };", "forall a. 1 == if «type:p[a]» then 1 else 2");
}

#[test]
fn states_of_processes() {
    let found = check_edge(
        "when «unknown-name:done» | Other.«unknown-name:don» | «unknown-name:Othr».done | «type:Other.own» == 1",
    );
    assert!(found[0].ends_with("it is a state, so write `Other.done`"));
    check_edge("when «arity:Other(1)».done | Other.«arity:done(1)»");
    check_declarations("for i in 1..2 { process P(i) { initial state s; s -> s when «unknown-name:P(i + 1).s»; } }");
    check_declarations("const C = («type:Other.idle»); for i in 1..2 where «type:ok» { }");
}

#[test]
fn initial_needs_a_variable_on_a_path() {
    check_formula(DATA, "forall a. «type:initial COST(0)» == «type:initial abs(1)» | initial «type:n» == n[a]");
    check_formula(DATA, "forall a. initial Other.«unknown-name:idle»[a] | «type:initial n[a]»");
}
