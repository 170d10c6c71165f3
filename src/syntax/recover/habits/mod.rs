//! Errors whose cause can be named: habits from UPPAAL, from other logics, or from the other of the two languages.

mod model;
mod openings;
mod specification;
mod spellings;

use super::repair::Repair;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::Language;
use crate::syntax::input::Input;

pub fn recognize(repair: &Repair<'_>) -> Option<Diagnostic> {
    let place = Place { repair, input: repair.input, at: repair.at };
    let in_this_language = || match repair.input.grammar.language {
        Language::Model => place.in_model(),
        Language::Specification => place.in_specification(),
    };
    let at_token =
        || place.operator().or_else(|| place.c_form()).or_else(|| place.number_or_name()).or_else(in_this_language);
    place.opening().or_else(|| (repair.at < repair.end).then(at_token).flatten())
}

/// The token that does not fit, and its surroundings.
struct Place<'a> {
    repair: &'a Repair<'a>,
    input: Input<'a>,
    at: usize,
}

impl<'a> Place<'a> {
    fn fits(&self, terminal: &str) -> bool {
        self.repair.prefix.accepts(terminal)
    }

    /// The token `back` places before this one, or nothing if the statement starts later.
    fn before(&self, back: usize) -> &'a str {
        if self.at >= self.repair.start + back { self.input.text(self.at - back) } else { "" }
    }

    fn error(&self, at: usize, message: &str) -> Diagnostic {
        Diagnostic::new(Code::Syntax, self.input.tokens[at].span, message)
    }

    /// Where `spelling` is written across this token, for operators that are several of our tokens.
    fn written(&self, spelling: &str) -> Option<Span> {
        let here = self.input.tokens[self.at].span;
        let tokens = &self.input.tokens[self.repair.start.max(self.at.saturating_sub(2))..=self.at];
        let spans = tokens.iter().map(|token| Span::new(token.span.start, token.span.start + spelling.len()));
        spans.filter(|span| span.end >= here.end).find(|span| self.input.text.get(span.range()) == Some(spelling))
    }
}
