//! Completion that knows its place.

mod builtins;
mod keywords;
mod name_items;
mod names;
mod patterns;
mod scope;
mod snippet;

use super::cursor::{Cursor, Slot};
use super::{File, Kind, tree};
use crate::source::Span;
use crate::syntax::TokenKind;
use scope::Scope;

#[derive(Debug)]
pub struct Completions {
    /// The word that an item replaces. It contains the cursor.
    pub replace: Span,
    /// Best first. The client filters them by what has been typed.
    pub items: Vec<Completion>,
}

#[derive(Debug)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: Option<String>,
    /// Markdown.
    pub documentation: Option<String>,
    /// What to insert in a client that has no snippets.
    pub text: String,
    /// What to insert in one that has.
    pub snippet: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CompletionKind {
    Name(Kind),
    Function,
    Keyword,
    Pattern,
}

pub fn completions(file: File, offset: usize) -> Completions {
    let Some(cursor) = Cursor::new(file, offset).filter(|cursor| !is_unwelcome(cursor)) else {
        return Completions { replace: Span::empty(offset), items: Vec::new() };
    };
    let scope = Scope::at(&cursor);
    let mut items = names::names(&cursor, &scope);
    items.extend(builtins::builtins(&cursor, &scope));
    items.extend(keywords::keywords(&cursor, &scope));
    items.extend(patterns::patterns(&cursor, scope.semantics));
    Completions { replace: cursor.word, items }
}

/// Editors ask after every `.`, and then Enter would take an item where a new line was meant.
fn is_unwelcome(cursor: &Cursor) -> bool {
    let is_number = tree::tokens_in(cursor.parsed, cursor.word).iter().any(|token| token.kind == TokenKind::Number);
    let ends_quantifier = cursor.before.last().is_some_and(|last| {
        last.kind == TokenKind::Dot && last.span.end == cursor.word.end && !matches!(cursor.slot, Slot::Member(_))
    });
    is_number || ends_quantifier
}

impl Completion {
    /// One that inserts its label.
    fn new(label: impl Into<String>, kind: CompletionKind) -> Self {
        let label = label.into();
        Self { text: label.clone(), label, kind, detail: None, documentation: None, snippet: None }
    }
}
