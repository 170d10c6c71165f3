//! The words of a syntax error: what was expected, where, and the repair if there is only one.

use super::repair::{Change, Repair, resembles};
use super::{characters, habits};
use crate::source::{Code, Diagnostic, Edit, Fix, Related, Span};
use crate::syntax::grammar::{NAME, NUMBER, STRING, is_word};
use crate::syntax::{Language, Token, TokenKind};

/// What can follow a name or a value, besides an operator, in the order in which it is listed.
const FOLLOWERS: [&str; 27] = [
    "interval",
    "point",
    "any",
    "full",
    "->",
    ".",
    "..",
    ",",
    "in",
    "where",
    "then",
    "else",
    "bound",
    ":",
    "=",
    "{",
    "invariant",
    "on",
    "sync",
    "when",
    "do",
    "reset",
    ")",
    "]",
    "}",
    ";",
    "[",
];

/// The first error of a statement.
pub fn describe(repair: &Repair<'_>) -> Diagnostic {
    let input = repair.input;
    let found = input.tokens[repair.at..repair.end].first().copied();
    if let Some(diagnostic) = habits::recognize(repair).or_else(|| characters::recognize(found?, input.text)) {
        return diagnostic;
    }
    if is_prose(repair) {
        return unexpected(&Repair::new(input, repair.start, repair.start), input.tokens[repair.start]);
    }
    let Some(found) = found.filter(|_| repair.at == repair.start || !repair.is_unfinished()) else {
        return missing(repair, repair.closer());
    };
    let text = found.text(input.text);
    match repair.best_changes()[..] {
        [Change::Replace(keyword), ..] if resembles(text, keyword) => misspelt(found, input.text, keyword),
        _ if repair.at == repair.start => unexpected(repair, found),
        [Change::InsertBefore(NAME), ..] => missing(repair, None),
        [Change::InsertBefore(_), Change::InsertBefore(_), ..] if !has_closer_first(repair) => {
            let message = format!("expected {} before {}", expected(repair), quoted(text));
            Diagnostic::new(Code::Syntax, repair.gap(), message)
        }
        [Change::InsertBefore(terminal), ..] => missing(repair, Some(terminal)),
        [Change::Delete] => with_fix(unexpected(repair, found), format!("Remove {}", quoted(text)), ""),
        [Change::Replace(terminal)] if !matches!(terminal, NAME | STRING) => {
            with_replacement(unexpected(repair, found), terminal)
        }
        _ => unexpected(repair, found),
    }
}

/// Whether nothing but a first name makes it look like an edge.
fn is_prose(repair: &Repair<'_>) -> bool {
    let Repair { input, start, at, end, .. } = *repair;
    let lacks_only_arrow = || input.is(end - 1, TokenKind::Semicolon) && end <= start + 3;
    at == start + 1
        && input.is(start, TokenKind::Name)
        && !lacks_only_arrow()
        && !(at..end).any(|later| input.is(later, TokenKind::Arrow) || input.is(later, TokenKind::Keyword))
}

/// Whether the likeliest insertion is the very token that would close what is open.
fn has_closer_first(repair: &Repair<'_>) -> bool {
    repair.closer().is_some_and(|closer| repair.best_changes().first() == Some(&Change::InsertBefore(closer)))
}

pub fn misspelt(word: Token, text: &str, keyword: &str) -> Diagnostic {
    let message = format!("expected `{keyword}`, found {}", quoted(word.text(text)));
    with_replacement(Diagnostic::new(Code::Syntax, word.span, message), keyword)
}

/// Adds the fix that puts `text` in the place of what is reported.
pub fn with_replacement(diagnostic: Diagnostic, text: &str) -> Diagnostic {
    with_fix(diagnostic, format!("Replace with {}", quoted(text)), text)
}

pub fn with_fix(mut diagnostic: Diagnostic, title: String, text: &str) -> Diagnostic {
    diagnostic.fixes.push(Fix::new(title, vec![Edit { span: diagnostic.span, text: text.into() }]));
    diagnostic
}

fn unexpected(repair: &Repair<'_>, found: Token) -> Diagnostic {
    let message = format!("expected {}, found {}", expected(repair), quoted(found.text(repair.input.text)));
    Diagnostic::new(Code::Syntax, found.span, message)
}

/// Something is left out. `terminal` is the best guess at what.
fn missing(repair: &Repair<'_>, terminal: Option<&str>) -> Diagnostic {
    let after = quoted(repair.input.text(repair.at - 1));
    let error = |what: String| Diagnostic::new(Code::Syntax, repair.gap(), format!("expected {what} after {after}"));
    if matches!(terminal, Some(")" | "]")) && repair.prefix.accepts(")") && repair.prefix.accepts("]") {
        let insert = |diagnostic, closer| with_fix(diagnostic, format!("Insert `{closer}`"), closer);
        return ["]", ")"].into_iter().fold(error("`]` or `)`".into()), insert);
    }
    let is_certain = |terminal: &&str| {
        !matches!(*terminal, STRING | "interval" | "point" | "any" | "full") && !repair.prefix.accepts(NAME)
    };
    let Some(terminal) = terminal.filter(is_certain) else { return error(expected(repair)) };
    let is_tight = matches!(terminal, ";" | ")" | "]" | "}" | "," | "." | ".." | ":" | "(" | "[");
    let text = if is_tight { terminal.into() } else { format!(" {terminal}") };
    let mut diagnostic = with_fix(error(quoted(terminal)), format!("Insert `{terminal}`"), &text);
    if matches!(terminal, ")" | "]" | "}") {
        let related = |span| Related { file: None, span, message: "this bracket is not closed".into() };
        diagnostic.related.extend(open_bracket(&repair.input.tokens[repair.start..repair.at]).map(related));
    }
    diagnostic
}

/// The innermost bracket that is still open after `tokens`. An interval may close with the other kind.
fn open_bracket(tokens: &[Token]) -> Option<Span> {
    let mut closed = 0;
    let innermost = tokens.iter().rev().find(|token| {
        closed += i32::from(token.kind.is_closing()) - i32::from(token.kind.is_opening());
        closed < 0
    });
    innermost.map(|token| token.span)
}

/// All that could come next, in a few words.
fn expected(repair: &Repair<'_>) -> String {
    let fits = |terminal: &str| repair.is_likely(terminal);
    if repair.at == repair.start {
        return match repair.input.grammar.language {
            Language::Model => "a declaration, such as `clock`, `state` or an edge `a -> b`",
            Language::Specification => "`property`, `def`, `const`, `set`, `model`, `bound` or `runs`",
        }
        .into();
    }
    if fits(NAME) {
        return operand(repair).into();
    }
    if fits(STRING) {
        return "a file name in double quotes".into();
    }
    if fits("state") {
        return "`state`".into();
    }
    let takes_operator = fits("+") || fits("&");
    let mut choices: Vec<String> = takes_operator.then(|| "an operator".into()).into_iter().collect();
    // What merely makes a name longer, or is an operator in a formula, is not worth listing.
    let is_noise =
        |terminal: &str| (takes_operator && matches!(terminal, "." | "[" | "->")) || (terminal == "," && fits("&"));
    choices.extend(FOLLOWERS.into_iter().filter(|terminal| fits(terminal) && !is_noise(terminal)).map(quoted));
    match choices.pop() {
        Some(last) if !choices.is_empty() => format!("{} or {last}", choices.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// What a name would be the start of.
fn operand(repair: &Repair<'_>) -> &'static str {
    let (input, fits) = (repair.input, |terminal: &str| repair.prefix.accepts(terminal));
    let previous = input.text(repair.at - 1);
    match input.grammar.language {
        _ if fits("any") && input.grammar.language == Language::Model => "a value or `any`",
        Language::Model if fits("!") && previous == "=" => "a value",
        Language::Specification if fits("!") && !matches!(previous, "where" | "if") => "a formula",
        _ if fits("!") => "a condition",
        _ if fits("{") && !matches!(previous, "(" | ",") => "a set (a name, `{A, B}` or `1..3`)",
        _ if fits("inf") => "a value or `inf`",
        _ if fits(NUMBER) => "a value",
        _ if input.is(repair.at - 1, TokenKind::Arrow) => "the name of a state",
        _ if matches!(previous, "[" | "forall" | "exists")
            || !is_word(previous) && input.is(repair.at - 1, TokenKind::Keyword) =>
        {
            "a path variable"
        }
        _ => "a name",
    }
}

/// A user's text in backticks: short, on one line, and with nothing that a terminal would act on.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    let shown: String = text.chars().take_while(|character| !character.is_control()).take(LONGEST).collect();
    format!("`{shown}{}`", if shown.len() < text.len() { "…" } else { "" })
}
