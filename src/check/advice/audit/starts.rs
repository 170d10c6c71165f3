//! Finds a verdict that rests on nested paths sharing their start, as they do in a single automaton.

use crate::check::advice::{Adviser, Checked, Undecided};
use crate::check::evidence::Witness;
use crate::model::{Comparison, Condition, Edge, Model, Rational, Semantics};

use super::locks::constant_bound;

impl Adviser<'_> {
    pub(super) fn shared_start(&self) -> Checked<Vec<Witness>> {
        if !has_a_choice_of_start(self.model) || !self.has_nested_paths() {
            return Ok(None);
        }
        let apart = Model { paths_start_apart: true, ..self.model.clone() };
        let (holds, witnesses) = self.ask_of(&apart, self.property).ok_or(Undecided)?;
        Ok((!holds).then_some(witnesses))
    }
}

fn has_a_choice_of_start(model: &Model) -> bool {
    let is_initial = |edge: &&Edge| model.locations[edge.source.index()].initial;
    match model.semantics {
        Semantics::Network => false,
        Semantics::Interval => model.locations.iter().filter(|location| location.initial).count() > 1,
        // An event that may also come later is an input like any other. One that must come at 0 is a start.
        Semantics::Point => {
            let mut first = model.edges.iter().filter(is_initial);
            first.clone().count() > 1 && first.all(|edge| is_only_at_zero(&edge.guard))
        }
    }
}

fn is_only_at_zero(guard: &Condition) -> bool {
    match guard {
        Condition::All(parts) => parts.iter().any(is_only_at_zero),
        _ => {
            matches!(constant_bound(guard), Some((_, Comparison::Equal | Comparison::LessOrEqual, limit)) if limit == Rational::ZERO)
        }
    }
}
