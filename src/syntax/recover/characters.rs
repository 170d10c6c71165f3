//! Characters of neither language. Most come from a paper, a word processor or another keyboard layout.

use super::message::{quoted, with_fix, with_replacement};
use crate::source::{Code, Diagnostic};
use crate::syntax::{Token, TokenKind};

/// Characters, what they are, and what to write instead.
const LOOK_ALIKES: &[(&str, &str, &str)] = &[
    ("−–—‐‑‒", "a typeset dash or minus sign", "-"),
    ("×∗⋅·", "a typeset multiplication sign", "*"),
    ("÷∕⁄", "a typeset division sign", "/"),
    ("⇒⟹⟶➔➝⊃", "a typeset arrow", "->"),
    ("⇔⟺⟷≡", "a typeset equivalence", "<->"),
    ("◇◊♢⋄⬦♦", "the diamond that papers write for \"eventually\"", "F"),
    ("□◻☐▢⬜■", "the box that papers write for \"always\"", "G"),
    ("⊤", "the sign that papers write for truth", "true"),
    ("⊥", "the sign that papers write for falsity", "false"),
    ("∈", "the sign for membership", "in"),
    ("⩽≦", "a typeset comparison", "<="),
    ("⩾≧", "a typeset comparison", ">="),
    ("≔≜", "a typeset sign for definition", "="),
    ("…⋯‥", "a typeset ellipsis", ".."),
    ("~∼", "not an operator here", "!"),
    ("∣", "a typeset bar", "|"),
    ("⋀", "a typeset conjunction", "&"),
    ("⋁", "a typeset disjunction", "|"),
    ("∅", "the sign for the empty set", "{}"),
    ("\u{37e}", "a Greek question mark", ";"),
];

pub fn recognize(token: Token, source: &str) -> Option<Diagnostic> {
    let text = token.text(source);
    let first = text.chars().next().filter(|_| token.kind == TokenKind::Unknown)?;
    let error = |message: &str| Diagnostic::new(Code::Syntax, token.span, message);
    let shown = format!("{} (U+{:04X})", quoted(text), u32::from(first));
    let replace =
        |what: &str, plain: &str| with_replacement(error(&format!("{shown} is {what}; write `{plain}`")), plain);
    if let Some((_, what, plain)) = LOOK_ALIKES.iter().find(|(characters, ..)| characters.contains(first)) {
        return Some(replace(what, plain));
    }
    let shifted =
        |from: char, to: char| char::from_u32(u32::from(first) - u32::from(from) + u32::from(to)).map(String::from);
    Some(match first {
        '/' => {
            let mut opening = error("this comment is never closed; expected `*/`");
            opening.span.end = opening.span.start + "/*".len();
            opening
        }
        '"' => with_replacement(error("this file name is never closed; expected `\"`"), &format!("{text}\"")),
        '\'' | '“' | '”' | '„' | '‘' | '«' if text.len() > first.len_utf8() => {
            let mut inside = text.chars();
            inside.next().and(inside.next_back());
            let which = if first == '\'' { "single quotes" } else { "curly quotes, as a word processor writes them" };
            let diagnostic = error(&format!("these are {which}; a file name takes straight double quotes, `\"`"));
            with_replacement(diagnostic, &format!("\"{}\"", inside.as_str()))
        }
        '“' | '”' | '„' | '«' | '»' => replace("a curly quote", "\""),
        '\'' | '’' | '′' => error("a name cannot have a prime; write `a2` for `a'`"),
        '₀'..='₉' => replace("a subscript", &shifted('₀', '0')?),
        '！'..='～' => replace("a full-width character", &shifted('！', '!')?),
        '²' | '³' | '¹' | '^' => error(&format!(
            "{} is no operator; write `pow(a, b)` for a power, `bitxor(a, b)` for bits, or `&` for \"and\"",
            quoted(text)
        )),
        '\\' | '$' => error(&format!(
            "{} looks like LaTeX; write `forall`, `exists`, `&`, `|`, `!`, `F` and `G`, or ∀ ∃ ∧ ∨ ¬",
            quoted(text)
        )),
        '#' => with_replacement(error("a comment starts with `//`, not with `#`"), "//"),
        '\u{1b}' => error("this starts a terminal's colour code (U+001B); save the text without colours"),
        '\u{fffd}' => error("a character was lost here (U+FFFD), probably when the file was saved in another encoding"),
        _ if is_invisible(first) => {
            let message = format!(
                "there is an invisible character here (U+{:04X}), as often in pasted text; delete it",
                u32::from(first)
            );
            with_fix(error(&message), "Remove the invisible character".into(), "")
        }
        _ => error(&format!("{shown} has no meaning outside a comment")),
    })
}

fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
}
