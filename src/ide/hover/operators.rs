//! What an operator means, with the interval that it has.

use super::Hover;
use crate::ide::File;
use crate::ide::wording::{code, one_line};
use crate::model::{Rational, Semantics, Value};
use crate::source::Span;
use crate::syntax::Parsed;
use crate::syntax::ast::{Expr, ExprKind, Interval, Temporal, Until};

const NOT: &str = "A `!` is pushed in to the atoms. `!p[a]` is true only while `a` is alive, so after its end \
                   neither `p[a]` nor `!p[a]` is true.";
const NOT_IN_MODEL: &str = "True if the condition is not. That may read variables and states, but no clock.";
const IMPLIES: &str = "Short for `!φ | ψ`. Where a path that φ reads has ended, `!φ` may be false as well as φ.";
const IFF: &str = "Short for `(φ -> ψ) & (ψ -> φ)`. So `p[a] <-> p[b]` is false once either path has ended.";

/// `None` unless `token` is the operator of `expr`, or a part of its interval.
pub fn describe(file: File, parsed: &Parsed, expr: &Expr, token: Span) -> Option<Hover> {
    let plain = |span: Span, code: &str, note: &str| {
        (span == token).then(|| Hover { span, code: code.into(), notes: vec![note.into()], ..Hover::default() })
    };
    let (operator, span, interval) = match &expr.kind {
        ExprKind::Not { operator, .. } if !file.is_spec() => return plain(*operator, "!c", NOT_IN_MODEL),
        ExprKind::Not { operator, .. } => return plain(*operator, "!φ", NOT),
        ExprKind::Implies { operator, .. } => return plain(*operator, "φ -> ψ", IMPLIES),
        ExprKind::Iff { operator, .. } => return plain(*operator, "φ <-> ψ", IFF),
        ExprKind::Temporal { operator, interval, .. } => {
            let letter = if operator.value == Temporal::Eventually { Timed::Eventually } else { Timed::Always };
            (letter, operator.span, interval.as_deref())
        }
        ExprKind::Until { operator, interval, .. } => {
            let letter = if operator.value == Until::Until { Timed::Until } else { Timed::Release };
            (letter, operator.span, interval.as_deref())
        }
        _ => return None,
    };
    let span = interval.map_or(span, |interval| span.cover(interval.span));
    span.contains(token).then(|| Hover { span, ..timed(file, operator, &Window::of(file, parsed, interval)) })
}

#[derive(Clone, Copy)]
enum Timed {
    Eventually,
    Always,
    Until,
    Release,
}

fn timed(file: File, operator: Timed, window: &Window) -> Hover {
    let is_point = file.semantics() == Some(Semantics::Point);
    let moment = if is_point { "event" } else { "time" };
    let [some, every] = ["some", "every"].map(|how_many| window.moments(how_many, moment));
    let interval = &window.written;
    let (code, meaning) = match operator {
        Timed::Eventually => (format!("F{interval} φ"), format!("Eventually: φ holds {some}.")),
        Timed::Always => (format!("G{interval} φ"), format!("Always: φ holds {every}.")),
        Timed::Until => (
            format!("φ U{interval} ψ"),
            format!("Until: ψ holds {some}, and φ at every {moment} strictly between now and then."),
        ),
        Timed::Release => (
            format!("φ R{interval} ψ"),
            format!("Release: ψ holds {every}, unless φ has held at some {moment} strictly between now and then."),
        ),
    };
    let without_moments = if matches!(operator, Timed::Eventually | Timed::Until) { "false" } else { "true" };
    let mut caveats = Vec::new();
    if window.high.as_ref().is_some_and(End::is_zero) {
        caveats.push(format!("Operators look strictly ahead, so this is always {without_moments}."));
    } else {
        if window.low.is_zero() && window.low.is_closed {
            caveats.push("Operators look strictly ahead, so now does not count.".into());
        }
        caveats.push(format!("Only {moment}s before the bound count, and if none fits this is {without_moments}."));
    }
    caveats.extend(is_point.then(|| "The events are those of all paths in scope, named or not.".into()));
    Hover { code, notes: vec![meaning, caveats.join(" ")], ..Hover::default() }
}

struct Window {
    /// Empty if none is written.
    written: String,
    low: End,
    high: Option<End>,
}

struct End {
    /// `None` if it depends on a parameter or a loop variable.
    value: Option<Rational>,
    /// The value if there is one, or else the expression.
    words: String,
    is_closed: bool,
}

impl Window {
    fn of(file: File, parsed: &Parsed, interval: Option<&Interval>) -> Self {
        let Some(interval) = interval else {
            let low = End { value: Some(Rational::ZERO), words: "0".into(), is_closed: true };
            return Self { written: String::new(), low, high: None };
        };
        let end = |expr: &Expr, is_closed| match file.value_of(expr) {
            Some(Value::Number(value)) => End { value: Some(value), words: value.to_string(), is_closed },
            _ if expr.span.is_empty() => End { value: None, words: "…".into(), is_closed },
            _ => End { value: None, words: code(one_line(parsed, expr.span)), is_closed },
        };
        let high = interval.high.as_ref().map(|high| end(high, interval.high_closed));
        Self { written: one_line(parsed, interval.span), low: end(&interval.low, interval.low_closed), high }
    }

    /// Such as "at some time more than 1 and at most 3 from now".
    fn moments(&self, how_many: &str, moment: &str) -> String {
        let low = &self.low;
        if self.high.as_ref().is_some_and(|high| high.words == low.words && low.is_closed && high.is_closed) {
            return format!("at {how_many} {moment} exactly {} from now", low.words);
        }
        let from = (!low.is_zero()).then(|| low.limit("at least", "more than"));
        let to = self.high.as_ref().map(|high| high.limit("at most", "less than"));
        match (from, to) {
            (None, None) => format!("at {how_many} later {moment}"),
            (None, Some(to)) => format!("at {how_many} later {moment} {to} from now"),
            (Some(from), None) => format!("at {how_many} {moment} {from} from now"),
            (Some(from), Some(to)) => format!("at {how_many} {moment} {from} and {to} from now"),
        }
    }
}

impl End {
    fn is_zero(&self) -> bool {
        self.value == Some(Rational::ZERO)
    }

    fn limit(&self, if_closed: &str, if_open: &str) -> String {
        format!("{} {}", if self.is_closed { if_closed } else { if_open }, self.words)
    }
}
