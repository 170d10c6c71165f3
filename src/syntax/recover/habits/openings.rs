//! Statements that go wrong from their first word.

use super::Place;
use crate::source::{Code, Diagnostic};
use crate::syntax::grammar::Grammar;
use crate::syntax::input::Input;
use crate::syntax::prefix::Prefix;
use crate::syntax::recover::extent::begins_statement;
use crate::syntax::recover::message::{with_fix, with_replacement};
use crate::syntax::{Language, TokenKind};

impl Place<'_> {
    pub(super) fn opening(&self) -> Option<Diagnostic> {
        let (input, start) = (self.input, self.repair.start);
        if self.at > start + 2 || (self.at == start + 2 && input.text(start) != "const") {
            return None;
        }
        if let Some(diagnostic) = self.stray_marks() {
            return Some(diagnostic);
        }
        let is_model = input.grammar.language == Language::Model;
        let message = match (input.text(start), input.text(start + 1)) {
            ("const", "int" | "bool" | "double") if input.is(start + 2, TokenKind::Name) => {
                return Some(self.error(start + 1, "a constant has no type, unlike in UPPAAL: write `const N = 3;`"));
            }
            ("const" | "set", _) => return None,
            ("bool", _) if is_model => {
                "unlike in UPPAAL, the values come after the name: write `var ok: bool = false;`"
            }
            ("forall" | "exists" | "∀" | "∃", _) if !is_model => {
                "a formula needs a name: write `property name = …;`"
            }
            _ if !is_model => {
                let as_model = Input { grammar: Grammar::of(Language::Model), ..input };
                let is_keyword = Prefix::new(as_model.grammar).accepts(input.text(start));
                (is_keyword || (input.is(start, TokenKind::Name) && begins_statement(as_model, start, 2))).then_some(
                    "this belongs in the model, the `.ta` file; a specification names it with `model \"…\";`",
                )?
            }
            ("property" | "def" | "model" | "bound" | "runs", _) => "this belongs in a specification, a `.hcmtl` file",
            ("int", _) => "unlike in UPPAAL, a variable is declared with its values: write `var n: 0..3 = 0;`",
            ("typedef", _) => "there is no `typedef`, unlike in UPPAAL: write `set Id = 0..3;`",
            ("chan" | "broadcast", _) | ("urgent", "chan" | "broadcast") => {
                "actions are not declared, unlike UPPAAL's channels: just write `sync go` on the edges"
            }
            ("void", _) => "there are no functions, unlike in UPPAAL: write the assignments after `do` on the edge",
            ("system", _) => "there is no `system` line, unlike in UPPAAL: every `process` runs",
            ("template", _) => "for UPPAAL's template, write `for i in 1..N { process P(i) { … } }`",
            ("init", _) => "for UPPAAL's `init`, mark the state where it is declared: `initial state idle;`",
            ("commit", _) => "for UPPAAL's `commit`, mark the state where it is declared: `committed state s;`",
            ("trans" | "edge", _) => "an edge has no keyword, unlike in UPPAAL or TChecker: write `a -> b when x < 1;`",
            ("location", _) => "a location is called a state here: write `state idle;`",
            (_, "=") if input.is(start, TokenKind::Name) && input.text(start + 2) != ">" => {
                "a constant starts with `const`; assignments stand after `do` on an edge, with commas between them"
            }
            _ => return None,
        };
        Some(self.error(start, message))
    }

    /// Punctuation where a declaration should start.
    fn stray_marks(&self) -> Option<Diagnostic> {
        let start = self.repair.start;
        if self.at > start {
            return None;
        }
        let error = |marks: &str, message: &str| Some(Diagnostic::new(Code::Syntax, self.written(marks)?, message));
        let removal = |mark: &str, message| Some(with_fix(error(mark, message)?, format!("Remove `{mark}`"), ""));
        let comment = |marks: &str| {
            Some(with_replacement(error(marks, &format!("a comment starts with `//`, not with `{marks}`"))?, "//"))
        };
        let conflict = |marks| error(marks, "this marks a merge conflict; keep one side, and delete the marks");
        let semicolon = match start.checked_sub(1).map(|previous| self.input.text(previous)) {
            Some("}") => "expected a declaration; a block takes no `;` after its `}`",
            _ => "expected a declaration; this `;` ends nothing",
        };
        removal(";", semicolon)
            .or_else(|| removal("}", "expected a declaration; this `}` closes nothing"))
            .or_else(|| removal("*/", "expected a declaration; this `*/` closes nothing, as comments do not nest"))
            .or_else(|| ["--", "%"].into_iter().find_map(comment))
            .or_else(|| ["<<<<<<<", "=======", ">>>>>>>"].into_iter().find_map(conflict))
    }
}
