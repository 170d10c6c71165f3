//! The queries that editors use with the grammars.

use std::collections::BTreeMap;

use tree_sitter::{Parser, Query, QueryCursor, StreamingIterator};

use super::examples;
use crate::syntax::grammar::Grammar;
use crate::syntax::{Language, Parsed};

/// What the query called `name` captures, by the start of each node. Of two patterns the later counts.
fn captures(name: &str, parsed: &Parsed) -> BTreeMap<usize, String> {
    let folder = if parsed.language == Language::Model { "ta" } else { "hcmtl" };
    let path = format!("{}/tree-sitter-hcmtl/queries/{folder}/{name}.scm", env!("CARGO_MANIFEST_DIR"));
    let language = Grammar::of(parsed.language).table.language().into();
    let query = Query::new(&language, &std::fs::read_to_string(path).unwrap()).unwrap();
    let mut parser = Parser::new();
    parser.set_language(&language).unwrap();
    let (tree, mut cursor, mut found) = (parser.parse(&*parsed.text, None).unwrap(), QueryCursor::new(), Vec::new());
    cursor.matches(&query, tree.root_node(), parsed.text.as_bytes()).for_each(|it| {
        found.extend(it.captures.iter().map(|capture| (it.pattern_index, capture.node.start_byte(), capture.index)));
    });
    found.sort_unstable();
    found.into_iter().map(|(_, start, index)| (start, query.capture_names()[index as usize].into())).collect()
}

/// The words of a text, each with its highlight.
fn highlighted(parsed: &Parsed) -> Vec<String> {
    let captures = captures("highlights", parsed);
    let all = parsed.tokens.iter().map(|it| format!("{}@{}", it.text(&parsed.text), captures[&it.span.start]));
    all.filter(|shown| shown.starts_with(char::is_alphabetic)).collect()
}

#[test]
fn names_are_highlighted_by_their_place() {
    assert_eq!(
        highlighted(&super::specification("def d = exists a. F f(a) & o(F)[a] & alive[a];")).join(" "),
        "def@keyword.function d@function exists@keyword a@variable.parameter F@keyword.operator f@function.call \
         a@variable o@property F@variable a@variable.parameter alive@variable.builtin a@variable.parameter"
    );
    assert_eq!(
        highlighted(&super::model("final state state { p }; final -> s sync go reset x;")).join(" "),
        "final@keyword.modifier state@keyword state@label p@property final@label s@label sync@keyword go@function \
         reset@keyword x@variable"
    );
    assert_eq!(
        highlighted(&super::model("var ok: bool = if !P.s then bit(if, max) else true;")).join(" "),
        "var@keyword ok@variable bool@type.builtin if@keyword.conditional P@module s@label then@keyword.conditional \
         bit@function.builtin if@variable max@variable else@keyword.conditional true@boolean"
    );
    assert_eq!(
        highlighted(&super::specification("def d = initial min(1)[a] < min(initial, 2);")).join(" "),
        "def@keyword.function d@function initial@keyword.operator min@property a@variable.parameter \
         min@function.builtin initial@variable"
    );
}

#[test]
fn every_token_is_highlighted_and_long_declarations_fold_and_indent() {
    for language in [Language::Model, Language::Specification] {
        let text: String = examples().iter().filter(|it| it.language == language).map(|it| &*it.text).collect();
        let parsed = crate::syntax::parse(language, text);
        let [highlights, folds, indents] = ["highlights", "folds", "indents"].map(|name| captures(name, &parsed));
        for token in &parsed.tokens {
            assert!(highlights.contains_key(&token.span.start), "{}", token.text(&parsed.text));
        }
        for declaration in parsed.declarations.iter().filter(|it| parsed.text[it.span.range()].contains('\n')) {
            assert_eq!(folds[&declaration.span.start], "fold");
            assert_eq!(indents[&declaration.kind.block().map_or(declaration.span, |it| it.span).start], "indent.begin");
        }
    }
}
