//! Makes a broken statement valid: by changing single tokens where that lets the parser go on, as Burke and Fisher
//! do, and otherwise by dropping the rest and closing what is open.

use crate::source::Span;
use crate::syntax::grammar::{NAME, NUMBER, STRING, is_word};
use crate::syntax::input::{Ending, Input};
use crate::syntax::limits::MAX_STATEMENT_TOKENS;
use crate::syntax::prefix::Prefix;
use crate::syntax::{Language, TokenKind};

const MAX_CHANGES: usize = 8;

/// A change is trusted if this many tokens fit after it, and is judged by at most `HORIZON` of them.
const CONFIRMATION: usize = 3;
const HORIZON: usize = 48;

/// Taking the first of these that fits leads from anywhere in a statement to its end.
const CLOSERS: [&str; 19] = [
    ";", ")", "]", "}", ":", "=", "in", "state", "..", NAME, "then", "else", "->", ".", "{", ",", STRING, "interval",
    "any",
];

/// A valid statement, made from a broken one.
pub struct Repaired {
    pub text: String,
    /// Each token's offset in `text`, and its span in the file. Those that were made up have empty spans.
    pub tokens: Vec<(usize, Span)>,
    pub ending: Ending,
}

/// A change to the token at which the parser is stuck.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    InsertBefore(&'static str),
    Delete,
    Replace(&'static str),
}

/// A broken statement, read up to its next error.
pub struct Repair<'a> {
    pub input: Input<'a>,
    pub prefix: Prefix,
    pub start: usize,
    /// The first token that does not fit.
    pub at: usize,
    pub end: usize,
    taken: Vec<(&'a str, Span)>,
}

impl<'a> Repair<'a> {
    pub fn new(input: Input<'a>, start: usize, end: usize) -> Self {
        let mut repair = Self::before(input, start, end);
        repair.advance();
        repair
    }

    fn before(input: Input<'a>, start: usize, end: usize) -> Self {
        let end = end.min(start + MAX_STATEMENT_TOKENS);
        Self { input, prefix: Prefix::new(input.grammar), start, at: start, end, taken: Vec::new() }
    }

    /// The keyword that the first word nearly is, if the statement is valid with it. A model's statement may start
    /// with any name, so there the parser stops only at the second word.
    pub fn with_keyword_respelled(input: Input<'a>, start: usize, stop: usize) -> Option<(&'static str, Self)> {
        if stop > start + 1 || !input.is(start, TokenKind::Name) {
            return None;
        }
        let prefix = Prefix::new(input.grammar);
        prefix.expected().filter(|keyword| resembles(input.text(start), keyword)).find_map(|keyword| {
            let mut repair = Self::before(input, start, input.tokens.len());
            repair.apply(Change::Replace(keyword));
            repair.prefix.ending.map(|_| (keyword, repair))
        })
    }

    /// Whether the statement stops too early, as opposed to having a token that does not fit.
    pub fn is_unfinished(&self) -> bool {
        self.at == self.end || (self.at + 1 == self.end && self.input.is(self.at, TokenKind::Semicolon))
    }

    /// Whether `terminal` can come next, leaving aside that a first keyword could be the name of a state.
    pub fn is_likely(&self, terminal: &str) -> bool {
        let is_after_keyword = self.taken.len() == 1 && self.input.is(self.start, TokenKind::Keyword);
        self.prefix.accepts(terminal) && !(is_after_keyword && matches!(terminal, "->" | "→"))
    }

    /// The first token on the shortest way to the end of the statement.
    pub fn closer(&self) -> Option<&'static str> {
        let fits = |terminal: &str| self.is_likely(terminal);
        // After a name, `.` and `{` go further in and not out. The one exception is the `{` that ends a header.
        let leads_out = |terminal: &&str| match *terminal {
            "." => !fits("[") && !fits("+"),
            ".." => !fits("{") && !fits(","),
            _ => true,
        };
        CLOSERS.into_iter().filter(leads_out).find(|terminal| fits(terminal))
    }

    /// The changes that let the parser get furthest, likeliest first. Empty if none is to be trusted.
    pub fn best_changes(&self) -> Vec<Change> {
        let found = self.input.text(self.at);
        let mut terminals: Vec<_> = self
            .prefix
            .expected()
            .filter(|terminal| {
                terminal.is_ascii() && self.is_likely(terminal) && !matches!(*terminal, NUMBER | "&&" | "||")
            })
            .collect();
        terminals.sort_by_key(|terminal| CLOSERS.iter().position(|closer| closer == terminal).unwrap_or(CLOSERS.len()));
        let respellings = terminals.iter().copied().filter(|terminal| resembles(found, terminal));
        // These would make sense of almost any two names in a row.
        let is_far_fetched = |terminal: &str| match self.input.grammar.language {
            Language::Model => matches!(terminal, "if" | "."),
            Language::Specification => matches!(terminal, "if" | "initial"),
        };
        let guesses = terminals.iter().copied().filter(|terminal| !is_far_fetched(terminal));
        let insertions = guesses.clone().filter(|_| !self.input.is(self.at, TokenKind::Unknown));
        let changes = (respellings.map(Change::Replace))
            .chain(insertions.map(Change::InsertBefore))
            .chain([Change::Delete])
            .chain(guesses.map(Change::Replace));
        let judged: Vec<_> = changes.filter_map(|change| Some((change, self.progress_after(change)?))).collect();
        let best = judged.iter().map(|&(_, progress)| progress).max();
        judged.into_iter().filter(|&(_, progress)| Some(progress) == best).map(|(change, _)| change).collect()
    }

    /// The token that the parser then reaches, and whether that ends the statement.
    fn progress_after(&self, change: Change) -> Option<(usize, bool)> {
        let mut prefix = self.prefix.clone();
        let (terminal, next) = change.effect(self.at);
        terminal.into_iter().for_each(|terminal| _ = prefix.take(terminal));
        let stop = prefix.run(self.input, next, self.end.min(self.at + HORIZON));
        (stop >= self.end.min(next + CONFIRMATION)).then_some((stop, prefix.ending.is_some()))
    }

    pub fn complete(mut self) -> Option<Repaired> {
        let first_error = self.at;
        for _ in 0..MAX_CHANGES {
            if self.prefix.ending.is_some() || self.prefix.is_too_deep() || self.is_unfinished() {
                break;
            }
            let Some(&change) = self.best_changes().first() else { break };
            self.apply(change);
        }
        if !self.shows_its_kind(first_error) {
            return None;
        }
        let ending = loop {
            match self.prefix.ending {
                Some(ending) => break ending,
                None => self.make_up(self.closer()?, self.gap()),
            }
        };
        let (mut text, mut tokens) = (String::new(), Vec::new());
        for (spelling, span) in self.taken {
            tokens.push((text.len(), span));
            text.extend([spelling, " "]);
        }
        Some(Repaired { text, tokens, ending })
    }

    /// Whether the kind of declaration was written. Any lone word could be made into an edge, or given a keyword.
    fn shows_its_kind(&self, first_error: usize) -> bool {
        let is_written = |&(_, span): &(&str, Span)| !span.is_empty();
        let has_arrow = (self.start..self.at).any(|at| self.input.is(at, TokenKind::Arrow));
        let has_keyword =
            self.taken.first().is_some_and(|first| is_written(first) && self.input.grammar.is_keyword(first.0));
        let is_edge = self.taken.get(1).is_some_and(|second| matches!(second.0, "(" | "->" | "→"));
        first_error > self.start && (has_arrow || (has_keyword && !is_edge))
    }

    fn apply(&mut self, change: Change) {
        let (terminal, next) = change.effect(self.at);
        if let Some(terminal) = terminal {
            let stands_in = matches!(change, Change::Replace(_)) && !matches!(terminal, NAME | STRING);
            self.make_up(terminal, if stands_in { self.input.tokens[self.at].span } else { self.gap() });
        }
        self.at = next;
        self.advance();
    }

    fn advance(&mut self) {
        let (input, from) = (self.input, self.at);
        self.at = self.prefix.run(input, from, self.end);
        self.taken.extend(input.tokens[from..self.at].iter().map(|token| (token.text(input.text), token.span)));
    }

    fn make_up(&mut self, terminal: &'static str, span: Span) {
        self.prefix.take(terminal);
        self.taken.push((terminal, span));
    }

    /// The place of a missing token: the end of the one before it.
    pub fn gap(&self) -> Span {
        Span::empty(self.taken.last().map_or(self.input.tokens[self.start].span.start, |(_, span)| span.end))
    }
}

impl Change {
    /// The terminal that it adds at token `at`, and the token that comes next.
    fn effect(self, at: usize) -> (Option<&'static str>, usize) {
        match self {
            Self::InsertBefore(terminal) => (Some(terminal), at),
            Self::Delete => (None, at + 1),
            Self::Replace(terminal) => (Some(terminal), at + 1),
        }
    }
}

/// Whether `word` looks like a mistyped `keyword`.
pub fn resembles(word: &str, keyword: &str) -> bool {
    let allowed = match keyword.len() {
        0..=2 => 0,
        3..=6 => 1,
        _ => 2,
    };
    is_word(word)
        && is_word(keyword)
        && word.len().abs_diff(keyword.len()) <= allowed
        && strsim::osa_distance(&word.to_lowercase(), &keyword.to_lowercase()) <= allowed
}
