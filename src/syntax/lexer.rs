//! Cuts any text into tokens: to divide it into statements before they are parsed, and to speak of those that do not
//! parse. A test holds these tokens against the leaves of tree-sitter's trees.

use unicode_ident::{is_xid_continue, is_xid_start};

use super::grammar::Grammar;
use super::{Token, TokenKind};
use crate::source::Span;

/// Every word that the language reserves somewhere comes out as a keyword.
pub fn tokens<'a>(grammar: &'a Grammar, text: &'a str) -> impl Iterator<Item = Token> + 'a {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let rest = text[offset..].trim_start_matches(is_space);
        let start = text.len() - rest.len();
        let (kind, length) = first_token(grammar, rest)?;
        offset = start + length;
        Some(Token { kind, span: Span::new(start, offset) })
    })
}

/// A byte-order mark can reach us inside an editor's buffer, and old Windows tools end a file with Ctrl-Z.
pub fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{1a}')
}

fn first_token(grammar: &Grammar, text: &str) -> Option<(TokenKind, usize)> {
    use TokenKind::*;
    Some(match text.as_bytes() {
        [b'/', b'/', b'/', b'/', ..] => (Comment, line_length(text)),
        [b'/', b'/', b'/', ..] => (DocComment, line_length(text)),
        [b'/', b'/', ..] => (Comment, line_length(text)),
        [b'/', b'*', ..] => text[2..].find("*/").map_or((Unknown, text.len()), |inside| (Comment, inside + 4)),
        [b'"', ..] => match quoted_length(text, &['"']) {
            Some(length) => (String, length),
            None => (Unknown, text[..line_length(text)].trim_end_matches([';', ' ']).len()),
        },
        [b'0', b'x' | b'X', digits @ ..] if digits.first().is_some_and(u8::is_ascii_hexdigit) => {
            (Number, "0x".len() + digits.iter().take_while(|byte| byte.is_ascii_hexdigit()).count())
        }
        [b'0'..=b'9', ..] => (Number, number_length(text.as_bytes())),
        [b'<', b'-', b'>', ..] => (Iff, 3),
        [b'-', b'>', ..] => (Arrow, 2),
        [b'<' | b'>' | b'=' | b'!', b'=', ..] => (Comparison, 2),
        [b'&', b'&', ..] => (And, 2),
        [b'|', b'|', ..] => (Or, 2),
        [b'.', b'.', ..] => (DotDot, 2),
        _ => match text.chars().next()? {
            first if first == '_' || is_xid_start(first) => {
                let length = text.find(|next| !is_xid_continue(next)).unwrap_or(text.len());
                (if grammar.is_keyword(&text[..length]) { Keyword } else { Name }, length)
            }
            // A string in the wrong quotes is one mistake, so it is one token.
            first @ ('“' | '”' | '„' | '‘' | '«' | '\'') => {
                (Unknown, quoted_length(text, &['”', '“', '"', '’', '»', '\'']).unwrap_or(first.len_utf8()))
            }
            first => (punctuation(first), first.len_utf8()),
        },
    })
}

fn punctuation(character: char) -> TokenKind {
    use TokenKind::*;
    match character {
        '(' => OpenParen,
        ')' => CloseParen,
        '[' => OpenBracket,
        ']' => CloseBracket,
        '{' => OpenBrace,
        '}' => CloseBrace,
        ',' => Comma,
        ';' => Semicolon,
        ':' => Colon,
        '.' => Dot,
        '=' => Assign,
        '+' => Plus,
        '-' => Minus,
        '*' => Star,
        '/' => Slash,
        '%' => Percent,
        '<' | '>' | '≤' | '≥' | '≠' => Comparison,
        '!' | '¬' => Not,
        '&' | '∧' => And,
        '|' | '∨' => Or,
        '→' => Arrow,
        '↔' => Iff,
        '∀' | '∃' | '∞' => Keyword,
        _ => Unknown,
    }
}

fn line_length(text: &str) -> usize {
    text.bytes().position(|byte| matches!(byte, b'\r' | b'\n')).unwrap_or(text.len())
}

/// The length from the opening quote to the closing one, if that is on the same line.
fn quoted_length(text: &str, closers: &[char]) -> Option<usize> {
    // Another opening quote also ends the search, or a line full of them would take quadratic time.
    let ends = |next: char| closers.contains(&next) || matches!(next, '\r' | '\n') || text.starts_with(next);
    let (at, last) = text.char_indices().skip(1).find(|&(_, next)| ends(next))?;
    closers.contains(&last).then_some(at + last.len_utf8())
}

fn number_length(bytes: &[u8]) -> usize {
    let digits = |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let whole = digits(0);
    if matches!(bytes[whole..], [b'.', b'0'..=b'9', ..]) { digits(whole + 1) } else { whole }
}
