//! What the name or operator under the cursor means.

mod carriers;
mod names;
mod operators;
mod parts;

use super::signature::Signature;
use super::{Builtin, File, glossary, tree};
use crate::logic::NodeId;
use crate::source::Span;
use crate::syntax::ast::{DeclarationKind, ExprKind};
use crate::syntax::{Parsed, Token, TokenKind};

#[derive(Debug, Default)]
pub struct Hover {
    pub span: Span,
    /// The declaration, to be shown as code. May be empty.
    pub code: String,
    /// Plain text, in which only `backticks` around names and code are markup. The user's comments are not here.
    pub notes: Vec<String>,
    /// The user's `///` comment.
    pub documentation: Option<String>,
    pub subject: Option<Subject>,
}

/// Something of which a verdict has more to say. Properties are numbered as in their specification.
#[derive(Debug, PartialEq, Eq)]
pub enum Subject {
    Property(usize),
    /// The quantified nodes that this path variable became, in each property that has any.
    Path(Vec<(usize, Vec<NodeId>)>),
}

pub fn hover(file: File, offset: usize) -> Option<Hover> {
    let parsed = file.parsed()?;
    let at = |offset| {
        let token = tree::token_by(parsed, offset).filter(|token| offset < token.span.end)?;
        of_token(file, parsed, token)
    };
    // A cursor just after a word is still on it.
    at(offset).or_else(|| at(offset.checked_sub(1)?))
}

fn of_token(file: File, parsed: &Parsed, token: Token) -> Option<Hover> {
    if let [mention, ..] = file.names().mentions_in(token.span) {
        return Some(names::describe(file, *mention));
    }
    if let Some(builtin) = file.names().builtin_at(token.span) {
        let code = if let Builtin::Function(function) = builtin {
            Signature::of_function(function).label
        } else {
            String::new()
        };
        return Some(Hover {
            span: token.span,
            code,
            notes: vec![glossary::of_builtin(builtin).into()],
            ..Hover::default()
        });
    }
    let declaration = tree::declaration_at(parsed, token.span.start)?;
    let expr = tree::expressions_around(declaration, token.span).last();
    if let Some(hover) = expr.and_then(|expr| operators::describe(file, parsed, expr, token.span)) {
        return Some(hover);
    }
    let word = token.text(&parsed.text);
    let meaning = |word| glossary::meaning(parsed.language, word).map(String::from);
    let note = match (token.kind, &declaration.kind, expr.map(|expr| &expr.kind)) {
        (TokenKind::String, DeclarationKind::Model(_), _) => parts::summary(file.model()?),
        (TokenKind::Keyword, DeclarationKind::Runs(_), _) => meaning("runs")?,
        (TokenKind::Keyword, ..) => meaning(word)?,
        (TokenKind::Name, _, Some(ExprKind::Reference(_))) if matches!(word, "alive" | "event") => meaning(word)?,
        _ => return None,
    };
    Some(Hover { span: token.span, notes: vec![note], ..Hover::default() })
}
