//! What the verdict would be at another bound.

use super::Adviser;
use crate::logic::Property;
use crate::model::{Arithmetic, Rational};

/// Larger bounds are tried at these multiples of the property's own.
const LARGER: [i64; 3] = [2, 8, 64];

impl Adviser<'_> {
    pub(super) fn larger_bounds(&self) -> impl Iterator<Item = Rational> {
        LARGER.iter().filter_map(|&factor| Arithmetic::Multiply.apply(self.property.bound, factor.into()).ok())
    }

    /// For a property that holds: a larger bound at which it does not, if one is found quickly.
    pub(super) fn violating_bound(&self) -> Option<Rational> {
        for bound in self.larger_bounds() {
            let longer = Property { bound, ..self.property.clone() };
            if let (false, witnesses) = self.ask(&longer)? {
                return (!witnesses.is_empty()).then_some(bound);
            }
        }
        None
    }

    /// Doubles a whole bound from 1 while that can be decided, and then halves the gap to the first that cannot.
    pub(super) fn largest_decidable_bound(&self) -> Option<(Rational, bool)> {
        let (mut decided, mut undecided) = (0, self.property.bound.ceil().to_integer());
        let (mut best, runs) = (None, self.property.runs);
        while undecided - decided > 1 && self.allowance.options().is_some() {
            let next = decided + decided.clamp(1, (undecided - decided) / 2);
            match self.ask(&Property { bound: next.into(), ..self.property.clone() }) {
                Some((truth, witnesses)) => {
                    // A verdict at a bound that no execution fits would only mislead.
                    let fits =
                        !witnesses.is_empty() || self.has_an_execution(self.model, next.into(), runs) == Some(true);
                    (decided, best) = (next, fits.then_some((next.into(), truth)).or(best));
                }
                None => undecided = next,
            }
        }
        best
    }
}
