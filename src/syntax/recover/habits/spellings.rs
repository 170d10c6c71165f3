//! Operators, numbers and names that are spelled as in some other language.

use super::Place;
use crate::source::{Code, Diagnostic};
use crate::syntax::grammar::NAME;
use crate::syntax::recover::message::with_replacement;
use crate::syntax::{Language, TokenKind};

impl Place<'_> {
    /// An operator in another language's spelling.
    pub(super) fn operator(&self) -> Option<Diagnostic> {
        let in_formula = self.input.grammar.language == Language::Specification;
        let after_formula = self.fits("&");
        let after_value = self.fits("<=");
        let spellings = [
            ("<=>", "<->", in_formula),
            ("==>", "->", true),
            ("-->", "->", !in_formula),
            ("=>", "->", in_formula || self.fits("->")),
            ("=>", ">=", after_value),
            ("=<", "<=", after_value),
            (":=", "=", self.fits("=")),
            ("=", "==", after_value && self.input.text(self.at) == "="),
            ("and", "&", after_formula),
            ("or", "|", after_formula),
            ("imply", "->", after_formula && in_formula),
            ("implies", "->", after_formula && in_formula),
            ("iff", "<->", after_formula && in_formula),
            ("/\\", "&", true),
            ("\\/", "|", true),
            ("<>", "F", self.fits("F")),
            ("[]", "G", self.fits("F")),
            ("- >", "->", self.fits("->")),
            ("until", "U", self.fits("U")),
            ("release", "R", self.fits("R")),
            ("guard", "when", self.fits("when")),
            ("provided", "when", self.fits("when")),
            ("assign", "do", self.fits("do")),
            ("update", "do", self.fits("do")),
        ];
        let respelled = spellings.into_iter().filter(|&(.., applies)| applies).find_map(|(theirs, ours, _)| {
            let message = format!("expected `{ours}`, which is how `{theirs}` is written here");
            Some(with_replacement(Diagnostic::new(Code::Syntax, self.written(theirs)?, message), ours))
        });
        let is_chained = self.input.is(self.at, TokenKind::Comparison) && self.fits("+") && after_formula;
        respelled.or_else(|| is_chained.then(|| self.error(self.at, "comparisons do not chain: write `1 < x & x < 2`")))
    }

    /// An operator or a table, as C has them.
    pub(super) fn c_form(&self) -> Option<Diagnostic> {
        if self.input.text(self.at) == "{" && self.before(3) == "const" {
            return Some(self.error(
                self.at,
                "a table takes square brackets, as in `[1, 2]`; for a set, write `set` in place of `const`",
            ));
        }
        let forms = [
            ("<<", "write `shl(a, b)` for `a << b`"),
            (">>", "write `shr(a, b)` for `a >> b`"),
            ("**", "write `pow(a, b)` for `a ** b`"),
            ("?", "write `if c then e else f` for `c ? e : f`"),
        ];
        let mut fitting = forms.into_iter().filter(|&(theirs, _)| theirs != "?" || self.fits("+"));
        fitting.find_map(|(theirs, advice)| {
            Some(Diagnostic::new(Code::Syntax, self.written(theirs)?, format!("there is no `{theirs}`: {advice}")))
        })
    }

    /// What was meant for one number or one name, and is several tokens.
    pub(super) fn number_or_name(&self) -> Option<Diagnostic> {
        use TokenKind::{Comma, Dot, Keyword, Minus, Name, Number};
        let (tokens, here) = (self.input.tokens, self.input.tokens[self.at]);
        let previous = tokens[self.repair.start..self.at].last().filter(|it| it.span.end == here.span.start);
        let next = tokens.get(self.at + 1).filter(|it| it.span.start == here.span.end);
        let (fix, message) = match (previous.map(|it| it.kind), here.kind, next.map(|it| it.kind)) {
            (Some(Number), Name, _) if self.before(1) == "0" && self.input.text(self.at).starts_with(['x', 'X']) => {
                (None, "expected digits from `0` to `F` after `0x`")
            }
            (Some(Number), Name, _) => (None, "a number has no unit and no exponent"),
            (_, Number, Some(Name)) if self.fits(NAME) => (None, "a name cannot start with a digit"),
            (Some(Number), Comma, Some(Number)) if self.fits(";") => {
                (Some("."), "expected `.`: a decimal is written with a point")
            }
            (before, Dot, Some(Number)) if self.fits("-") && !self.fits("+") && before != Some(TokenKind::DotDot) => {
                (Some("0."), "expected a digit before the point")
            }
            (Some(Name), Minus, Some(Name | Keyword | Number)) => (Some("_"), "a name cannot have a hyphen; write `_`"),
            _ => return None,
        };
        let diagnostic = self.error(self.at, message);
        Some(fix.into_iter().fold(diagnostic, with_replacement))
    }
}
