//! Collects diagnostics, each once, and at the call if a `def` is being expanded.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use crate::source::{Code, Diagnostic, Edit, Fix, Related, Span};

/// There is no result, and a diagnostic says why: here, or where something that this depends on is declared.
#[derive(Clone, Copy, Debug)]
pub struct Failed;

pub type Fallible<T> = Result<T, Failed>;

/// How many errors of a file get a search through all names, so that many errors still take linear time.
const SEARCHES: usize = 100;

/// How many characters of the user's text a message quotes.
const QUOTED: usize = 60;

#[derive(Default)]
pub struct Report {
    diagnostics: Vec<Diagnostic>,
    seen: FxHashSet<(Code, Span)>,
    errors: usize,
    searches: usize,
    /// Set inside a declaration with a syntax error, whose parts are only a guess.
    pub muted: bool,
    /// The outermost call that is being expanded.
    pub call: Option<Span>,
}

impl Report {
    pub fn starting_with(diagnostics: &[Diagnostic]) -> Self {
        Self { diagnostics: diagnostics.to_vec(), errors: diagnostics.len(), ..Self::default() }
    }

    pub fn add(&mut self, mut diagnostic: Diagnostic) -> Failed {
        self.errors += usize::from(diagnostic.is_error());
        if !self.is_news(diagnostic.code, diagnostic.span) {
            return Failed;
        }
        if let Some(call) = self.call {
            let message = format!("in this call, {}", diagnostic.message);
            diagnostic = Diagnostic::new(diagnostic.code, call, message).see(diagnostic.span, "here, in the def");
        }
        self.seen.insert((diagnostic.code, diagnostic.span));
        self.diagnostics.push(diagnostic);
        Failed
    }

    pub fn say(&mut self, code: Code, span: Span, message: impl Into<String>) -> Failed {
        self.add(Diagnostic::new(code, span, message))
    }

    /// Whether such a diagnostic would be kept. A loop meets the same fault many times.
    pub fn is_news(&self, code: Code, span: Span) -> bool {
        !self.muted && [Some(span), self.call].into_iter().flatten().all(|span| !self.seen.contains(&(code, span)))
    }

    /// Counts muted and repeated errors too, so it grows whenever something is wrong.
    pub fn error_count(&self) -> usize {
        self.errors
    }

    /// How many diagnostics have been kept, warnings included.
    pub fn count(&self) -> usize {
        self.diagnostics.len()
    }

    pub fn may_search(&mut self) -> bool {
        self.searches += usize::from(!self.muted);
        !self.muted && self.searches <= SEARCHES
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        self.diagnostics
    }
}

/// Adds to a diagnostic as it is built.
pub trait Annotate {
    fn see(self, span: Span, message: &str) -> Self;
    fn fix(self, title: impl Into<String>, edit: Edit) -> Self;
}

impl Annotate for Diagnostic {
    fn see(mut self, span: Span, message: &str) -> Self {
        self.related.push(Related { file: None, span, message: message.into() });
        self
    }

    fn fix(mut self, title: impl Into<String>, edit: Edit) -> Self {
        self.fixes.push(Fix::new(title, vec![edit]));
        self
    }
}

/// The user's text as a message quotes it: short, and on one line.
pub fn excerpt(written: &str) -> Cow<'_, str> {
    match written.char_indices().enumerate().find(|&(count, (_, it))| count == QUOTED || matches!(it, '\n' | '\r')) {
        Some((_, (end, _))) => format!("{}…", written[..end].trim_end()).into(),
        None => written.into(),
    }
}

/// Collects results without stopping at a failure, so that every item gets to report its own.
pub fn gather<T>(results: impl Iterator<Item = Fallible<T>>) -> Fallible<Vec<T>> {
    let mut failed = false;
    let mut items = Vec::with_capacity(results.size_hint().0);
    results.for_each(|result| match result {
        Ok(item) => items.push(item),
        Err(Failed) => failed = true,
    });
    if failed { Err(Failed) } else { Ok(items) }
}
