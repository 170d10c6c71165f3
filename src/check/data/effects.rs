//! What a move, a start or an end does to the data of a path.
//!
//! Each is worked out once for the first slot, and then moved to the others as they need it.

use std::rc::Rc;

use fixedbitset::FixedBitSet;

use super::diagrams::Bdd;
use super::layout::Bank;
use super::sets::{Bits, Set};
use super::words::Word;
use super::{Data, Point, Slot};
use crate::check::Stop;
use crate::model::{Configuration, EdgeId, Start, Variable, VariableId, index_type};

index_type!(EffectId);

/// If more variables die at once, all the dead are forgotten. Many moves can then share the work.
const MOST_FORGOTTEN_BY_NAME: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Change {
    Require(Set),
    Forget(Bits),
    /// Gives its next value to a variable that members may depend on.
    Overwrite(Slot, VariableId),
}

/// Moves a value to other bits, which must be free: by requiring `equal`, and then forgetting `from`.
#[derive(Clone, Copy)]
pub struct Renaming {
    pub equal: Set,
    pub from: Bits,
}

/// All that [`Change::Overwrite`] needs.
pub struct Overwrite {
    /// What the members cannot see. They do see the next values.
    pub hidden: Bits,
    /// From the present value to the spare copy.
    pub retire: Renaming,
    pub spare: Bits,
    /// From the next value to the present one.
    pub commit: Renaming,
    /// For each bit of the present value, where it is set.
    pub ones: Vec<Set>,
}

/// One of the moves that differ only in what they do with the wide variables.
pub struct Way {
    pub edges: Vec<EdgeId>,
    pub requires: Bdd,
    /// Each wide variable that is written, with how its next value follows from the present ones.
    pub assigned: Vec<(VariableId, Bdd)>,
}

pub struct Effect {
    /// All write the same variables.
    ways: Rc<[Way]>,
    /// What the target asks of the data, after the move.
    ensures: Set,
    /// The variables that may be read from the source on, and from the target on.
    live: [Rc<FixedBitSet>; 2],
}

pub type Applied = (Set, Rc<[Change]>);

impl Data<'_> {
    pub fn add_effect(&self, ways: Rc<[Way]>, ensures: Set, live: [Rc<FixedBitSet>; 2]) -> EffectId {
        let mut effects = self.wide().effects.borrow_mut();
        effects.push(Effect { ways, ensures, live });
        (effects.len() - 1).into()
    }

    /// What the data must be, and what then becomes of it. With no slot, it is for a path that has yet to be seen.
    pub fn effect_on(&self, effect: EffectId, slot: Option<Slot>) -> Applied {
        let mut known = self.wide().applied.borrow_mut();
        known
            .entry((effect, slot))
            .or_insert_with(|| self.apply(&self.wide().effects.borrow()[effect.index()], slot))
            .clone()
    }

    fn apply(&self, Effect { ways, ensures, live: [before, after] }: &Effect, slot: Option<Slot>) -> Applied {
        let (wide, own, mut changes) = (self.wide(), slot.unwrap_or(0), Vec::new());
        let is_shared =
            |variable: &VariableId| slot.is_some() && wide.readers[usize::from(own)].shared.contains(variable.index());
        let mut needed = self.kept(slot).clone();
        needed.union_with(after);
        let mut stale: FixedBitSet = before.difference(&needed).collect();
        if stale.count_ones(..) > MOST_FORGOTTEN_BY_NAME {
            stale = wide.all.difference(&needed).collect();
        }
        let assigned: Vec<_> =
            ways[0].assigned.iter().map(|it| it.0).filter(|it| needed.contains(it.index())).collect();
        if !assigned.is_empty() {
            changes.push(Change::Require(self.moved(self.relation(ways, &assigned), own)));
        }
        let (shared, private): (Vec<_>, Vec<_>) = assigned.into_iter().partition(is_shared);
        changes.extend(self.forgetting(&stale, own));
        if !private.is_empty() {
            let commit = self.renaming(&private, [Bank::Next, Bank::Now(own)]);
            let old = self.bits(private.iter().copied(), Bank::Now(own));
            changes.extend([Change::Forget(old), Change::Require(commit.equal), Change::Forget(commit.from)]);
        }
        changes.extend(shared.into_iter().map(|variable| Change::Overwrite(own, variable)));
        changes.extend((*ensures != Set::ALL).then(|| Change::Require(self.moved(*ensures, own))));
        let requires = self.sets.of_step(self.sets.diagrams().union(ways.iter().map(|way| way.requires)));
        (self.moved(requires, own), changes.into())
    }

    /// How the next values of these variables follow from the present ones.
    fn relation(&self, ways: &[Way], variables: &[VariableId]) -> Set {
        let diagrams = self.sets.diagrams();
        let of_way = |way: &Way| {
            let parts = way.assigned.iter().filter(|(variable, _)| variables.binary_search(variable).is_ok());
            parts.fold(if ways.len() > 1 { way.requires } else { Bdd::TRUE }, |all, &(_, it)| diagrams.and(all, it))
        };
        self.sets.of_step(diagrams.union(ways.iter().map(of_way)))
    }

    /// The edges of a move that leads from the present values of a point to its next ones.
    pub fn edges_taken(&self, effect: EffectId, slot: Option<Slot>, point: &Point) -> Result<Vec<EdgeId>, Stop> {
        let Effect { ways, live: [_, after], .. } = &self.wide().effects.borrow()[effect.index()];
        if let [only] = &ways[..] {
            return Ok(only.edges.clone());
        }
        let point = self.of_slot(point, slot.unwrap_or(0));
        let is_needed =
            |variable: VariableId| after.contains(variable.index()) || self.kept(slot).contains(variable.index());
        let fits = |way: &&Way| {
            self.holds_at(way.requires, &point)
                && way
                    .assigned
                    .iter()
                    .all(|&(variable, relation)| !is_needed(variable) || self.holds_at(relation, &point))
        };
        let way =
            ways.iter().find(fits).ok_or_else(|| Stop::Internal("no move fits the values of a witness".into()))?;
        Ok(way.edges.clone())
    }

    fn moved(&self, set: Set, slot: Slot) -> Set {
        let (wide, mut known) = (self.wide(), self.wide().moved.borrow_mut());
        if slot == 0 {
            set
        } else {
            self.sets.renamed(set, &|it| wide.layout.moved(it, slot), known.entry(slot).or_default())
        }
    }

    pub(super) fn bits(&self, variables: impl Iterator<Item = VariableId>, bank: Bank) -> Bits {
        self.sets.bits(variables.flat_map(|variable| self.wide().layout.levels(variable, bank)).collect())
    }

    fn forgetting(&self, variables: &FixedBitSet, slot: Slot) -> Option<Change> {
        let mut known = self.wide().forgotten.borrow_mut();
        let bits = || self.bits(variables.ones().map(VariableId::from), Bank::Now(slot));
        (!variables.is_clear()).then(|| Change::Forget(*known.entry((variables.clone(), slot)).or_insert_with(bits)))
    }

    fn equal(&self, [(first, from), (second, to)]: [(VariableId, Bank); 2]) -> Bdd {
        let (layout, diagrams) = (&self.wide().layout, self.sets.diagrams());
        let same =
            |lower, (from, to)| diagrams.and(lower, diagrams.iff(diagrams.variable(from), diagrams.variable(to)));
        layout.levels(first, from).zip(layout.levels(second, to)).fold(Bdd::TRUE, same)
    }

    fn renaming(&self, variables: &[VariableId], [from, to]: [Bank; 2]) -> Renaming {
        let parts = variables.iter().map(|&variable| self.sets.of(self.equal([(variable, from), (variable, to)])));
        Renaming { equal: self.sets.junction(true, parts.collect()), from: self.bits(variables.iter().copied(), from) }
    }

    pub fn overwrite(&self, slot: Slot, variable: VariableId) -> Rc<Overwrite> {
        let (wide, now) = (self.wide(), Bank::Now(slot));
        let prepare = || Overwrite {
            hidden: self.levels_at(wide.readers[usize::from(slot)].depth).private,
            retire: self.renaming(&[variable], [now, Bank::Past(slot)]),
            spare: self.bits([variable].into_iter(), Bank::Past(slot)),
            commit: self.renaming(&[variable], [Bank::Next, now]),
            ones: wide.layout.levels(variable, now).map(|it| self.sets.of(self.sets.diagrams().variable(it))).collect(),
        };
        wide.overwrites.borrow_mut().entry((slot, variable)).or_insert_with(|| prepare().into()).clone()
    }

    /// Where the wide variables of the first slot have values that they may start with.
    pub fn initial(&self, configuration: &Configuration) -> Set {
        let Some(wide) = &self.wide else { return Set::ALL };
        let mut needed = self.kept(None).clone();
        needed.union_with(&self.live(configuration).0);
        let start = |variable: VariableId| match self.model.variables[variable.index()] {
            Variable { start: Start::SameAs(original), .. } if needed.contains(original.index()) => {
                self.equal([(variable, Bank::Now(0)), (original, Bank::Now(0))])
            }
            Variable { start: Start::SameAs(original), .. } => self.starts_like(variable, original),
            _ => self.starts_like(variable, variable),
        };
        let parts = needed.ones().map(|variable| self.sets.of(start(variable.into())));
        let can_start = wide.choice.wide.iter().all(|it| self.model.variables[it.index()].start_slots().is_some());
        self.sets.junction(true, parts.chain([self.sets.of(Bdd::constant(can_start))]).collect())
    }

    /// Where a variable has a value that the `pattern` may start with.
    fn starts_like(&self, variable: VariableId, pattern: VariableId) -> Bdd {
        let (layout, diagrams, cell) = (&self.wide().layout, self.sets.diagrams(), (variable, Bank::Now(0)));
        match self.model.variables[pattern.index()].start_slots() {
            Some((first, last)) if first == last => {
                let code = layout.code(self.model, cell, |level| diagrams.variable(level));
                diagrams.same_bits(&code, &Word::constant(first.into()))
            }
            _ => layout.is_valid(self.model, cell, diagrams),
        }
    }

    /// The data of a path that has yet to be seen, in its slot. Then what can be forgotten once it has been.
    pub fn start_on(&self, set: Set, live: Option<&FixedBitSet>, slot: Slot) -> (Set, Option<Change>) {
        let Some(live) = live else { return (set, None) };
        let unneeded = self.kept(None).difference(self.kept(Some(slot))).filter(|&it| !live.contains(it));
        (self.moved(set, slot), self.forgetting(&unneeded.collect(), slot))
    }

    /// Where two paths agree on all that can still be read.
    pub fn same(&self, live: Option<&FixedBitSet>, slots: [Slot; 2]) -> Set {
        let Some(live) = live else { return Set::ALL };
        let variables: Vec<_> = live.union(self.kept(Some(slots[1]))).map(VariableId::from).collect();
        self.renaming(&variables, slots.map(Bank::Now)).equal
    }

    /// For a path that is no longer followed.
    pub fn end_of(&self, slot: Slot) -> Option<Change> {
        let wide = self.wide.as_ref()?;
        self.forgetting(&wide.all.difference(&wide.readers[usize::from(slot)].shared).collect(), slot)
    }
}
