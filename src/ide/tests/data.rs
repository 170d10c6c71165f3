//! The features on arrays, tables, Booleans, functions and `if`.

use super::*;
use crate::ide::{CompletionKind, TokenKind, completions, hover, references, rename, signature, tokens};

const DATA: &str = "\
const COST = [1, 2, 5];
set Users = {Ann, Bob};
var key(0..1): 0..1 = any;
var seen(Users): bool = false;
process P { clock x; initial state s { busy }; EDGE }
process Q { initial state idle; }
";

fn in_process(line: &str) -> Fixture {
    Fixture::new(&DATA.replace("EDGE", line), "")
}

fn in_formula(formula: &str) -> Fixture {
    Fixture::new(&DATA.replace("EDGE", ""), &format!("bound 1; property p = forall a. {formula}"))
}

/// One `f` stands for all the functions.
fn offered(fixture: Fixture) -> String {
    let items = completions(fixture.file(), fixture.offset).items.into_iter();
    let mut labels: Vec<_> =
        items.map(|it| if it.kind == CompletionKind::Function { "f".into() } else { it.label }).collect();
    labels.dedup();
    labels.join(" ")
}

fn shown(fixture: Fixture) -> String {
    let found = hover(fixture.file(), fixture.offset).expect("there is a hover");
    [found.code].into_iter().chain(found.notes).filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" | ")
}

#[test]
fn completion_in_a_model() {
    for (line, expected) in [
        ("s -> s when !$", "x key seen COST Ann Bob P Q P.s Q.idle true false f if"),
        ("s -> s when x < $", "key seen COST Ann Bob f if"),
        ("s -> s when Q.$", "idle"),
        ("s -> s when min(1, COST($", "key seen COST Ann Bob f if"),
        ("s -> s do seen(Ann) = $", "key seen COST Ann Bob true false f if"),
        ("s -> s do key(0) = if $", "key seen COST Ann Bob P Q P.s Q.idle true false f if"),
        ("s -> s do key(0) = if (1 > 0) $", "then"),
        ("s -> s do key(0) = if 1 > 0 then 1 $", "else"),
        ("s -> s do key(0) = if 1 > 0 then 1 else 0, $", "key seen"),
        ("var v($", "COST Ann Bob Users f if"),
        ("var v: $", "Users COST bool"),
        ("const T = [1, $", "COST Ann Bob f if"),
    ] {
        assert_eq!(offered(in_process(line)), expected, "{line}");
    }
}

#[test]
fn completion_in_a_formula() {
    for (formula, expected) in [
        ("initial $", "key seen"),
        ("bit($", "key seen COST Ann Bob f initial if"),
        ("F[0, min($", "COST Ann Bob f if"),
        ("1 == if $", "busy key seen P Q P.s Q.idle COST f true false initial if"),
        ("1 == if busy[a] $", "then"),
    ] {
        assert_eq!(offered(in_formula(formula)), expected, "{formula}");
    }
}

#[test]
fn a_hidden_function_is_not_offered() {
    let fixture = Fixture::new("const max = 1; const N = $", "");
    let items = completions(fixture.file(), fixture.offset).items;
    let functions: Vec<_> = items.iter().filter(|it| it.kind == CompletionKind::Function).collect();
    assert_eq!(functions[0].snippet.as_deref(), Some("min(${1:a}, ${2:b})"));
    assert!(functions.iter().all(|it| it.label != "max"));
}

#[test]
fn hovers() {
    assert_eq!(
        shown(in_formula("$key[a] == key[a];")),
        "var key(0..1): 0..1 = any; | It stands for `key(0)` and `key(1)`."
    );
    assert_eq!(shown(in_formula("$COST(1 + 1) == 1;")), "const COST = [1, 2, 5]; | This entry is `5`.");
    assert_eq!(shown(in_formula("$COST(key(0)[a]) == 1;")), "const COST = [1, 2, 5]; | A table, indexed by `0..2`.");
    assert!(shown(in_formula("$bit(6, 1) == 1;")).starts_with("bit(v, i) | Bit `i` of `v`"));
    assert!(shown(in_formula("$initial seen(Ann)[a];")).contains("before the first move"));
    assert_eq!(shown(in_process("s -> s when Q.$idle;")), "initial state idle; | A state of `Q`.");
    assert!(shown(in_process("s -> s when $!seen(Ann);")).starts_with("!c | "));
}

#[test]
fn signature_help_knows_the_functions() {
    let help = |fixture: Fixture| signature(fixture.file(), fixture.offset).map(|it| (it.label, it.active));
    assert_eq!(help(in_process("s -> s when shl(key(0), $")), Some(("shl(v, n)".into(), 1)));
    assert_eq!(help(in_formula("min(abs(1$), 2) == 1;")), Some(("abs(a)".into(), 0)));
    assert_eq!(help(in_process("var min(0..1): bool = any; s -> s when min($);")), None);
}

#[test]
fn only_built_in_names_that_nothing_hides_are_tokens_of_their_own() {
    let fixture = Fixture::new("const max = min(1, 2); var ok: bool = true; const N = max;$", "");
    let builtins = tokens(fixture.file()).into_iter().filter(|token| matches!(token.kind, TokenKind::Builtin(_)));
    assert_eq!(builtins.map(|token| &fixture.file().text()[token.span.range()]).collect::<Vec<_>>(), ["min", "bool"]);
}

#[test]
fn rename_and_references_reach_every_form() {
    let model =
        DATA.replace("EDGE", "s -> s when !Q.idle & key != key do key(0) = if seen(Ann) then COST(key(1)) else 0;");
    let spec = "def d(a) = initial key[a] == key[a] | abs(COST(0)) == if Q.idle[a] then 1 else initial key(0)[a];";
    for old in ["key", "COST", "Users", "Q", "idle", "seen"] {
        let fixture = Fixture::new(&marking(&model, &format!("${old}")), spec);
        let (project, texts) = (fixture.project(), [&*model, spec]);
        let changes = rename(&project, fixture.origin, fixture.offset, "other").unwrap();
        for (file, text) in [FileId::Model, FileId::Spec(0)].into_iter().zip(texts) {
            let edits = changes.iter().find(|(id, _)| *id == file).map_or(&[][..], |(_, edits)| edits);
            assert_eq!(apply(text, edits), text.replace(old, "other"));
        }
        let count: usize = texts.iter().map(|text| text.matches(old).count()).sum();
        assert_eq!(references(&project, fixture.origin, fixture.offset).len(), count, "{old}");
    }
}

#[test]
fn a_rename_that_would_hide_a_function_in_use_is_refused() {
    let fixture = Fixture::new("const $A = 1; const B = min(A, 2); initial state s;", "");
    let renamed = |name| rename(&fixture.project(), fixture.origin, fixture.offset, name);
    assert!(renamed("min").unwrap_err().starts_with("That would change what `min` refers to"));
    assert!(renamed("max").is_ok());
}
