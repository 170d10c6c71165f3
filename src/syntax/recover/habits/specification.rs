//! Habits in a specification, from UPPAAL's queries, from papers and from other logics.

use super::Place;
use crate::source::{Code, Diagnostic};
use crate::syntax::TokenKind;
use crate::syntax::recover::message::{with_fix, with_replacement};

/// The letters of mathematical fonts, which are valid in names, and the operators that they look like.
const TYPESET_OPERATORS: [(&str, &str); 4] =
    [("𝐅𝐹𝑭ℱ𝓕𝖥𝗙𝔽", "F"), ("𝐆𝐺𝑮𝒢𝓖𝖦𝗚𝔾", "G"), ("𝐔𝑈𝑼𝒰𝓤𝖴𝗨𝕌", "U"), ("𝐑𝑅𝑹ℛ𝓡𝖱𝗥ℝ", "R")];

/// How far before an error its cause is looked for.
const LOOK_BACK: usize = 8;

impl Place<'_> {
    pub(super) fn in_specification(&self) -> Option<Diagnostic> {
        let (found, previous) = (self.input.text(self.at), self.before(1));
        if let Some(span) = ["A[]", "E<>", "A<>", "E[]"].into_iter().find_map(|query| self.written(query)) {
            let message =
                "this is a UPPAAL query: write `forall a. G p[a]` for `A[] p`, and `exists a. F p[a]` for `E<> p`";
            return Some(Diagnostic::new(Code::Syntax, span, message));
        }
        if let Some(span) = self.written("-->") {
            let message = "for UPPAAL's `p --> q`, write `forall a. G (p[a] -> F q[a])`; implication is `->`";
            return Some(Diagnostic::new(Code::Syntax, span, message));
        }
        if let Some(diagnostic) = self.typeset_operator().or_else(|| self.time_limit()).or_else(|| self.dot_after_set())
        {
            return Some(diagnostic);
        }
        // The word before was taken for the name of a `def`.
        if self.fits("(") && self.fits("&") && !self.input.tokens[self.at].kind.is_closing() && found != ";" {
            let respelled = |message, ours| Some(with_replacement(self.error(self.at - 1, message), ours));
            match previous {
                "not" => return respelled("expected `!`, which is how `not` is written here", "!"),
                "GF" => return respelled("these are two operators, which need a space between them", "G F"),
                "FG" => return respelled("these are two operators, which need a space between them", "F G"),
                "eventually" => return respelled("expected `F`, which is how `eventually` is written here", "F"),
                "always" => return respelled("expected `G`, which is how `always` is written here", "G"),
                "X" => return Some(self.error(self.at - 1, "dense time has no next instant, so there is no `X`")),
                _ => {}
            }
        }
        let is_after_paths = self.fits(".") && !self.fits("[");
        match found {
            "]" if matches!(previous, "inf" | "∞") => {
                Some(with_replacement(self.error(self.at, "expected `)`: an interval is open at infinity"), ")"))
            }
            "in" if is_after_paths => Some(self.error(
                self.at,
                "`forall` and `exists` range over executions; for the members of a set write `all v in S:` or `any v in S:`",
            )),
            "[" if previous == "]" && self.before(3) == "[" => self.array(self.at - 3),
            _ if previous == "[" && self.input.text(self.at + 1) == "]" && self.input.text(self.at + 2) == "[" => self.array(self.at - 1),
            _ if self.input.is(self.at, TokenKind::Comparison) && self.fits(")") && self.fits("+") && self.compares_bracket() => {
                Some(self.error(self.at, "a comparison is no value here; to say that two things are equally true, join them with `<->`"))
            }
            "W" if self.fits("U") => Some(self.error(self.at, "there is no weak until: write `(p U q) | G p`")),
            ")" if previous == "(" && self.before(3) == "def" => {
                Some(self.error(self.at - 1, "a `def` without parameters has no brackets: write `def safe = …;`"))
            }
            "=" if previous == "bound" && self.fits("-") => {
                Some(with_fix(self.error(self.at, "expected a value; `bound` takes no `=`"), "Remove `=`".into(), ""))
            }
            _ => None,
        }
    }

    /// Whether a bracket was opened just after `==` or `!=`, not long ago.
    fn compares_bracket(&self) -> bool {
        let opening = self.recent().find(|&at| self.input.text(at) == "(");
        opening.is_some_and(|at| matches!(self.before(self.at - at + 1), "==" | "!=" | "≠"))
    }

    fn array(&self, bracket: usize) -> Option<Diagnostic> {
        Some(self.error(bracket, "an index takes round brackets, and only the path square ones: write `slot(0)[a]`"))
    }

    /// The tokens from the error backwards. A wrong word is often taken for a name, and the error shows only later.
    fn recent(&self) -> impl Iterator<Item = usize> {
        (self.repair.start..=self.at).rev().take(LOOK_BACK)
    }

    fn typeset_operator(&self) -> Option<Diagnostic> {
        self.recent().find_map(|at| {
            let text = self.input.text(at);
            let (_, plain) = TYPESET_OPERATORS.iter().find(|(letters, _)| letters.contains(text))?;
            let message =
                format!("`{text}` is a letter of a mathematical font, as pasted from a paper; write `{plain}`");
            Some(with_replacement(self.error(at, &message), plain))
        })
    }

    /// `F<=5`, `F_[0,5]`, `F[5]` or `F[0..5]`.
    fn time_limit(&self) -> Option<Diagnostic> {
        let is_operator = |text: &str| matches!(text, "F" | "G" | "U" | "R");
        let is_comparison = |at| self.input.is(at, TokenKind::Comparison);
        let culprit = self.recent().take(4).find(|&at| {
            let is_limit = is_comparison(at + 1) && (at + 1 == self.at || self.input.is(at + 2, TokenKind::Number));
            let text = self.input.text(at);
            at < self.at && is_operator(text) && is_limit || text.strip_suffix('_').is_some_and(is_operator)
        });
        let has_one_end = self.fits(",") && !self.fits(")") && self.before(2) == "[";
        let culprit = culprit.or((has_one_end && matches!(self.input.text(self.at), "]" | "..")).then_some(self.at))?;
        Some(self.error(culprit, "expected an interval with both its ends, such as `F[0,5]` or `G(2,inf)`"))
    }

    /// In `all v in S. p[a]`, all that follows `in` reads as one name.
    fn dot_after_set(&self) -> Option<Diagnostic> {
        let is_after_set = |&at: &usize| self.input.text(at) == "." && at >= 2 && self.input.text(at - 2) == "in";
        let dot = self
            .recent()
            .find(is_after_set)
            .or((self.fits(":") && self.input.text(self.at) == ".").then_some(self.at))?;
        Some(with_replacement(self.error(dot, "expected `:`, which follows the set of `all` or `any`"), ":"))
    }
}
