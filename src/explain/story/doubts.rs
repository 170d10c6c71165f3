//! Notes on a `holds` that a sound model may also get, and that are therefore no warnings.

use super::claims::MOST_NAMED;
use super::{Remark, Story};
use crate::check::advice::{Advice, Check};
use crate::explain::fixes::Remedy;
use crate::explain::prose::{Prose, code, list};
use crate::explain::table::Place;
use crate::model::{LocationId, Rational};
use crate::source::Code;

impl Story<'_> {
    pub(super) fn doubts(&self, advice: &Advice) -> impl Iterator<Item = Remark> {
        let doubts = [
            advice.violating_bound.map(violated_later),
            self.unreached(&advice.unreached_states),
            advice.premise_hides_nothing.then(nothing_hidden),
            advice.reads_only_the_start.then(only_the_start),
            unmade(&advice.audit.unmade),
        ];
        doubts.into_iter().flatten()
    }

    fn unreached(&self, states: &[LocationId]) -> Option<Remark> {
        let names = list(states.iter().map(|&state| self.state(state)).collect(), MOST_NAMED);
        let text = format!("no execution gets to {names} before the bound {}", self.property.bound);
        let note = Prose::sentence("no execution gets here");
        let places = states.iter().take(MOST_NAMED).map(|&state| (Place::State(state), note.clone())).collect();
        (!states.is_empty()).then(|| Remark { places, ..doubt("a state is never reached", &text) })
    }
}

fn doubt(caveat: &str, marked: &str) -> Remark {
    Remark { caveat: Some(caveat.into()), ..Remark::new(marked) }
}

fn violated_later(bound: Rational) -> Remark {
    let text = format!("it is violated at the bound {bound}, so this bound hides what comes later");
    Remark { remedies: vec![Remedy::Bound(bound)], ..doubt(&format!("fails at bound {bound}"), &text) }
}

fn nothing_hidden() -> Remark {
    let text = "two executions that meet its premise are the same in every state and variable, so there is no secret to \
                leak. See that the model has one, and that the premise leaves it free";
    doubt("no secret differs", text)
}

fn only_the_start() -> Remark {
    doubt(
        "only time 0",
        &format!("it has no operator, so it compares the paths at time 0 alone. Is a {} missing?", code("G")),
    )
}

fn unmade(checks: &[Check]) -> Option<Remark> {
    let names: Vec<_> = checks.iter().map(|&check| code_of(check).name()).collect();
    let text =
        format!("it was not checked for {}, which took too long", list(names.iter().map(code).collect(), names.len()));
    (!checks.is_empty()).then(|| doubt(&format!("not checked for {}", names.join(", ")), &text))
}

pub fn code_of(check: Check) -> Code {
    match check {
        Check::Vacuity => Code::Vacuous,
        Check::TimeLock => Code::TimeLock,
        Check::NeverFinal => Code::NeverFinal,
        Check::SharedStart => Code::SharedStart,
        Check::NeverSeen => Code::NeverSeen,
        Check::NeverChanges => Code::NeverChanges,
        Check::IdlePremise => Code::IdlePremise,
        Check::DroppedMove => Code::OutOfRange,
    }
}
