use super::{model, specification};
use crate::source::Code;
use crate::syntax::ast::DeclarationKind;
use crate::syntax::limits::{MAX_BLOCK_DEPTH, MAX_ERRORS, MAX_FILE_TOKENS, MAX_STATEMENT_TOKENS};
use crate::syntax::{MAX_DEPTH, Parsed};

fn codes(parsed: &Parsed) -> Vec<Code> {
    parsed.diagnostics.iter().map(|diagnostic| diagnostic.code).collect()
}

/// What to put before and after a value to nest it one level deeper.
const LEVELS: [(&str, &str); 11] = [
    ("(", ")"),
    ("f(", ")"),
    ("-", ""),
    ("if p then 1 else ", ""),
    ("if p then ", " else 1"),
    ("!", ""),
    ("F[0,1] ", ""),
    ("forall a. ", ""),
    ("all v in S: ", ""),
    ("p -> ", ""),
    ("", " + 1"),
];

fn nested((before, after): (&str, &str), levels: usize) -> Parsed {
    specification(&format!("def deep = {}n{};\nbound 1;", before.repeat(levels), after.repeat(levels)))
}

#[test]
fn every_way_to_nest_has_the_same_limit() {
    for level in LEVELS {
        assert_eq!(codes(&nested(level, MAX_DEPTH - 1)), [], "{level:?}");
        assert_eq!(codes(&nested(level, MAX_DEPTH)), [Code::TooLarge], "{level:?}");
    }
}

#[test]
fn fifty_thousand_levels_cost_only_their_declaration() {
    for level in [("(", ")"), ("(", ""), ("F ", ""), ("", " <-> p")] {
        let parsed = nested(level, 50_000);
        assert_eq!(codes(&parsed), [Code::TooLarge], "{level:?}");
        let [deep, bound] = &parsed.declarations[..] else { panic!("{level:?}") };
        assert!(matches!(&deep.kind, DeclarationKind::Def(def) if &*def.name.text == "deep"));
        assert!(deep.broken && !bound.broken);
    }
}

#[test]
fn a_chain_of_conjunctions_is_one_level() {
    assert_eq!(codes(&nested(("", " & p"), 10 * MAX_DEPTH)), []);
}

#[test]
fn blocks() {
    let loops = |depth| model(&format!("{}state s;{}", "for i in S {".repeat(depth), "}".repeat(depth)));
    assert_eq!(codes(&loops(MAX_BLOCK_DEPTH)), []);
    assert_eq!(codes(&loops(MAX_BLOCK_DEPTH + 1)), [Code::TooLarge]);
    assert_eq!(codes(&loops(50_000)), [Code::TooLarge]);
}

#[test]
fn long_statements_and_files() {
    assert_eq!(codes(&model(&format!("clock x{};", ",x".repeat(MAX_STATEMENT_TOKENS / 2)))), [Code::TooLarge]);
    assert_eq!(codes(&model(&";".repeat(MAX_FILE_TOKENS + 1))), [Code::TooLarge]);
}

#[test]
fn errors_stop_being_counted() {
    let codes = codes(&model(&"clock;\n".repeat(2 * MAX_ERRORS)));
    assert_eq!(codes, [vec![Code::Syntax; MAX_ERRORS], vec![Code::TooLarge]].concat());
}

#[test]
fn numbers() {
    let number = |digits: &str| codes(&model(&format!("const N = {digits};")));
    assert_eq!(number("9223372036854775807"), []);
    assert_eq!(number(&format!("{0}1.5{0}", "0".repeat(100))), []);
    assert_eq!(number("9223372036854775808"), [Code::TooLarge]);
    assert_eq!(number("0x7FFFFFFFFFFFFFFF"), []);
    assert_eq!(number("0x8000000000000000"), [Code::TooLarge]);
    assert_eq!(number("0.0000000000000000001"), [Code::TooLarge]);
}
