//! `--set NAME=VALUE`.
//!
//! The value is written into the text as it is read. So it can be whatever a `const` can, and a diagnostic shows the
//! declaration as it was checked.

use std::str::FromStr;

use super::Failure;
use crate::source::{LineIndex, Span, line_ending};
use crate::syntax::ast::{Declaration, DeclarationKind};
use crate::syntax::{self, Language};

#[derive(Clone, Debug)]
pub struct Override {
    name: String,
    value: String,
}

impl FromStr for Override {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, such as SIZE=32")?;
        let (name, value) = (name.trim(), value.split_whitespace().collect::<Vec<_>>().join(" "));
        let parsed = syntax::parse(Language::Model, format!("const {name} = {value};"));
        let is_sound = parsed.diagnostics.is_empty() && !parsed.tokens.iter().any(|token| token.is_comment());
        match &parsed.declarations[..] {
            [Declaration { kind: DeclarationKind::Const { .. }, .. }] if is_sound => {
                Ok(Self { name: name.into(), value })
            }
            _ => Err("expected NAME=VALUE, with a value that a `const` could have, such as 32, 1/2, 0xFF or [1,2,5]"),
        }
    }
}

/// The overrides of a call, and the constants of the files that they have been applied to.
pub struct Overrides<'a> {
    list: &'a [Override],
    declared: Vec<String>,
}

impl<'a> Overrides<'a> {
    pub fn new(list: &'a [Override]) -> Self {
        Self { list, declared: Vec::new() }
    }

    /// The text with the new values, and with everything on the line that it was on. Of two for a name, the last counts.
    pub fn apply(&mut self, language: Language, mut text: String) -> String {
        if self.list.is_empty() {
            return text;
        }
        for declaration in syntax::parse(language, &*text).declarations.iter().rev() {
            let DeclarationKind::Const { name, value } = &declaration.kind else { continue };
            self.declared.push(name.text.to_string());
            if let Some(new) = self.list.iter().rfind(|it| *it.name == *name.text).filter(|_| !declaration.broken) {
                replace_keeping_lines(&mut text, value.span, &new.value);
            }
        }
        text
    }

    /// Fails, and suggests what was meant, unless each name has been met.
    pub fn require_declared(&self) -> Result<(), Failure> {
        let Some(Override { name, .. }) = self.list.iter().find(|it| !self.declared.contains(&it.name)) else {
            return Ok(());
        };
        let nearest = self.declared.iter().min_by_key(|known| strsim::damerau_levenshtein(known, name));
        let hint = nearest.map_or("these files have none at all".into(), |near| format!("the nearest is `{near}`"));
        Err(Failure::new(format!(
            "cannot set `{name}`: no .hcmtl or .ta file here has a top-level `const` of that name; {hint}"
        )))
    }
}

fn replace_keeping_lines(text: &mut String, span: Span, new: &str) {
    let old = &text[span.range()];
    let breaks = line_ending(old).repeat(LineIndex::new(old).line_of(old.len()));
    text.replace_range(span.range(), &(new.to_owned() + &breaks));
}
