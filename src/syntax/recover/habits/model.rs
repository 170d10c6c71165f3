//! Habits in a model, most of them from UPPAAL.

use super::Place;
use crate::source::Diagnostic;
use crate::syntax::TokenKind;
use crate::syntax::grammar::NAME;
use crate::syntax::recover::message::with_replacement;

const EDGE_CLAUSES: [&str; 5] = ["on", "sync", "when", "do", "reset"];

const VARIABLE: &str =
    "expected a variable's values and then its first one: write `var n: 0..3 = 0;`, or `= any` to start with any";

impl Place<'_> {
    pub(super) fn in_model(&self) -> Option<Diagnostic> {
        let (found, keyword) = (self.input.text(self.at), self.input.text(self.repair.start));
        let (previous, next) = (self.before(1), self.input.text(self.at + 1));
        let is_in_edge = (self.repair.start..self.at).any(|at| self.input.is(at, TokenKind::Arrow));
        let is_in_labels = self.fits("}") && !self.fits("+") && !self.fits(NAME);
        let message = match found {
            "!" | "?" if self.fits("when") && self.before(1) != "->" => {
                "an action has no `!` or `?`, unlike in UPPAAL: all processes with a `sync go` edge move together"
            }
            _ if previous == "not" && self.fits("&") => {
                let message = "expected `!`, which is how `not` is written here";
                return Some(with_replacement(self.error(self.at - 1, message), "!"));
            }
            "{" if self.fits("on") => {
                "an edge has no braces, unlike in UPPAAL: write `a -> b sync go when x > 1 do n = 0 reset x;`, or `on { p }` for an event"
            }
            "[" if previous == "int" => return Some(self.error(self.at - 1, VARIABLE)),
            "=" | ";" if keyword == "var" && (self.fits(":") || self.fits("=")) => VARIABLE,
            _ if keyword == "for" && self.input.text(self.repair.start + 1) == "(" && !is_in_edge => {
                "a loop has no brackets, unlike in UPPAAL: write `for i in 1..3 { … }`"
            }
            "initial" | "final" | "urgent" | "committed" if self.fits("invariant") => {
                "this word comes first: write `initial state s;` or `final state s;`"
            }
            "{" if !is_in_edge && keyword != "var" && self.fits("&") && self.fits(";") => {
                "the labels come before the invariant: write `state s { p } invariant x <= 3;`"
            }
            "," if self.fits("&") && self.fits(";") && keyword != "var" => {
                return Some(with_replacement(self.error(self.at, "expected `&`, which joins conditions"), " &"));
            }
            "[" if keyword == "var" && self.fits("(") && self.fits(":") => {
                "an array is declared with its indices, unlike in UPPAAL: write `var slot(0..3): 0..1 = 0;`"
            }
            "[" if keyword == "var" && previous == "=" => {
                "all elements of an array start alike: write one value, or `for i in 0..2 { var slot(i): 0..9 = TABLE(i); }`"
            }
            "[" if self.fits("(") && !self.fits(NAME) => {
                "an index takes round brackets, unlike in UPPAAL: write `slot(i)`"
            }
            "+" | "-" | "*" if self.fits("=") && is_in_edge && (next == found || next == "=") => {
                "there is no `++` or `+=`, unlike in UPPAAL: write `n = n + 1`"
            }
            "=" if is_in_edge && self.fits(",") && !self.fits("+") => {
                "`reset` lists clocks and sets them to 0: write `reset x, y`, and assign to variables after `do`"
            }
            "," if self.fits("invariant") && !self.fits("+") => {
                "each state has a declaration of its own, unlike in UPPAAL: write `state a; state b;`"
            }
            _ if is_in_labels && self.input.is(self.at, TokenKind::Comparison) && !is_in_edge => {
                "a state's braces hold its labels, unlike in UPPAAL: write `state s invariant x <= 3;`"
            }
            _ if keyword == "process" && ((previous, found) == ("(", ")") || matches!(previous, "const" | "int")) => {
                "a process has no parameters, unlike in UPPAAL: write `process P { … }`, or `for i in 1..N { process P(i) { … } }`"
            }
            _ if found.starts_with('\'') && next != ";" && self.fits("<=") => {
                "clocks have no rates, unlike UPPAAL's stopwatches"
            }
            _ if is_in_edge && EDGE_CLAUSES.contains(&found) && self.fits(";") => {
                "the parts of an edge come once each, in the order `on`, `sync`, `when`, `do`, `reset`"
            }
            _ => return None,
        };
        Some(self.error(self.at, message))
    }
}
