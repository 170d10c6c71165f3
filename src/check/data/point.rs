//! One value for every bit, chosen from the end of a witness back to its start.

use super::diagrams::Bdd;
use super::layout::Bank;
use super::sets::{Bits, Set};
use super::words::Word;
use super::{Change, Data, Slot};
use crate::check::Stop;
use crate::model::{Configuration, Start, VariableId};

/// By level.
#[derive(Clone, Debug, Default)]
pub struct Point(Vec<bool>);

impl Data<'_> {
    /// The point of the set that has the smallest values.
    pub fn plainest(&self, set: Set) -> Result<Point, Stop> {
        let Some(wide) = &self.wide else { return Ok(Point::default()) };
        let mut point = Point(wide.zeros.clone());
        self.recall(set, self.sets.bits((0..point.0.len() as u32).collect()), &mut point)?;
        Ok(point)
    }

    pub fn contains(&self, set: Set, point: &Point) -> bool {
        self.sets.contains(set, &point.0)
    }

    pub(super) fn holds_at(&self, diagram: Bdd, point: &Point) -> bool {
        self.sets.diagrams().holds_at(diagram, &point.0)
    }

    /// Undoes the forgetting of `bits` from a set, with the smallest values that fit.
    pub fn recall(&self, before: Set, bits: Bits, point: &mut Point) -> Result<(), Stop> {
        self.check()?;
        let is_found = self.sets.recall(before, bits, &mut point.0, |level| self.wide().layout.weight(level));
        is_found.then_some(()).ok_or_else(|| Stop::Internal("no values fit the sets of a witness".into()))
    }

    /// What the changes make of a set that no member depends on. Tells `forgets` of each set before it does.
    pub fn changed(&self, set: Set, changes: &[Change], mut forgets: impl FnMut(Set, Bits)) -> Set {
        changes.iter().fold(set, |set, change| match *change {
            Change::Require(other) => self.sets.and(set, other),
            Change::Forget(bits) => {
                forgets(set, bits);
                self.sets.forget(set, bits)
            }
            Change::Overwrite(..) => unreachable!("no member depends on it"),
        })
    }

    /// The point that has the values of `slot` in the first one.
    pub fn of_slot(&self, point: &Point, slot: Slot) -> Point {
        let mut moved = point.clone();
        for &variable in self.wide_variables() {
            let levels = |slot| self.wide().layout.levels(variable, Bank::Now(slot));
            levels(0).zip(levels(slot)).for_each(|(to, from)| moved.0[to as usize] = point.0[from as usize]);
        }
        moved
    }

    fn code_at(&self, point: &Point, cell: (VariableId, Bank)) -> Word {
        self.wide().layout.code(self.model, cell, |level| Bdd::constant(point.0[level as usize]))
    }

    /// Where a slot has the point's values for all that the formula reads.
    pub fn looking_like(&self, point: &Point, slot: Slot) -> Set {
        let diagrams = self.sets.diagrams();
        let same = |variable: usize| {
            let cell = (variable.into(), Bank::Now(slot));
            let code = self.wide().layout.code(self.model, cell, |level| diagrams.variable(level));
            self.sets.of(diagrams.same_bits(&code, &self.code_at(point, cell)))
        };
        self.sets.junction(true, self.kept(None).ones().map(same).collect())
    }

    /// Gives the wide variables of an initial configuration the values of the first slot.
    pub fn fill_in(&self, start: &mut Configuration, point: &Point) {
        if self.wide.is_none() {
            return;
        }
        let mut needed = self.kept(None).clone();
        needed.union_with(&self.live(start).0);
        let slots = &mut start.0[self.model.processes.len()..];
        let code = |it: VariableId| self.code_at(point, (it, Bank::Now(0))).known().expect("its bits are known") as i32;
        for &variable in self.wide_variables() {
            let (first, last) = self.model.variables[variable.index()].start_slots().expect("the path has started");
            slots[variable.index()] =
                if needed.contains(variable.index()) { code(variable) } else { 0.clamp(first, last) };
        }
        // A copy may be read where its original is not.
        for &copy in self.wide_variables() {
            if let Start::SameAs(original) = self.model.variables[copy.index()].start {
                let [from, to] = if needed.contains(copy.index()) { [copy, original] } else { [original, copy] };
                slots[to.index()] = slots[from.index()];
            }
        }
    }
}
