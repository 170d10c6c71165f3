//! Formulas that the present states of the paths decide, and the features of a state that they read.

use std::cell::RefCell;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::{Slot, Slots};
use crate::check::data::{Choice, Evaluator, Set};
use crate::check::zones::paths::{PlaceId, Places};
use crate::check::{Site, Stop};
use crate::logic::{Atom, NodeId, PathId};
use crate::model::{Cell, Comparison, Domain, Expr, Model, Value, VariableId, index_type};

index_type!(PredicateId);

/// One number that the formula can see of a state. An atom is 1 or 0, or `UNSEEN` when neither literal is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Feature {
    Atom(Atom),
    Variable(VariableId),
}

pub const UNSEEN: i32 = -1;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Predicate {
    /// That the feature has this value, or that it does not.
    Is {
        truth: bool,
        slot: Slot,
        feature: usize,
        value: i32,
    },
    /// That a comparison of stored values is true, or that it is not.
    Compare {
        truth: bool,
        comparison: Comparison,
        left: Operand,
        right: Operand,
    },
    /// The same for any other comparison. Its paths are slots.
    Compute {
        truth: bool,
        comparison: Comparison,
        left: Expr,
        right: Expr,
        /// Where it stands, if it reads a wide variable.
        wide: Option<NodeId>,
    },
    Junction {
        all: bool,
        parts: Vec<PredicateId>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Operand {
    Constant(i64),
    Feature(Slot, usize),
}

/// Where each path is, by slot, so far as that is known.
#[derive(Clone, Copy)]
pub struct Sight<'a> {
    pub places: &'a [PlaceId],
    /// A slot of which only so many features, from the first, are known.
    pub partly: Option<(Slot, usize)>,
}

type Lookalikes = SmallVec<[PlaceId; 4]>;

pub struct Predicates {
    nodes: IndexSet<Predicate, FxBuildHasher>,
    /// By predicate: the paths that it reads, and whether it reads a wide variable.
    reads: Vec<(Slots, bool)>,
    /// For those that do, by where their paths seem to be.
    known_sets: RefCell<FxHashMap<(PredicateId, Lookalikes), Set>>,
    pub features: IndexSet<Feature, FxBuildHasher>,
    /// By feature: whether it is read after time 0.
    pub read_later: Vec<bool>,
}

impl PredicateId {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);
}

impl Predicates {
    pub fn new() -> Self {
        let (nodes, reads, known_sets, features, read_later) = Default::default();
        let mut predicates = Self { nodes, reads, known_sets, features, read_later };
        for all in [false, true] {
            predicates.add(Predicate::Junction { all, parts: Vec::new() }, Slots::NONE);
        }
        // So that an ended path never looks like a live one.
        predicates.feature(Feature::Atom(Atom::Alive), true);
        predicates
    }

    pub fn reads(&self, id: PredicateId) -> Slots {
        self.reads[id.index()].0
    }

    #[inline]
    pub fn reads_sets(&self, id: PredicateId) -> bool {
        self.reads[id.index()].1
    }

    pub fn literal(&mut self, truth: bool, atom: Atom, slot: Slot, positive: bool, later: bool) -> PredicateId {
        let feature = self.feature(Feature::Atom(atom), later);
        self.add(Predicate::Is { truth, slot, feature, value: positive.into() }, Slots::of(slot))
    }

    /// A comparison whose paths stand in the slots that `scope` lists.
    pub fn comparison(
        &mut self,
        (model, choice): (&Model, Option<&Choice<'_>>),
        (truth, wide): (bool, Option<NodeId>),
        (comparison, left, right): (Comparison, &Expr, &Expr),
        scope: &[Slot],
        later: bool,
    ) -> PredicateId {
        let mut reads = Slots::NONE;
        let [left, right] = [left, right].map(|term| self.in_slots((model, choice), term, scope, later, &mut reads));
        let predicate = match (self.operand(model, &left), self.operand(model, &right)) {
            (Some(left), Some(right)) if wide.is_none() => Predicate::Compare { truth, comparison, left, right },
            _ => Predicate::Compute { truth, comparison, left, right, wide },
        };
        self.add(predicate, reads)
    }

    fn in_slots(
        &mut self,
        (model, choice): (&Model, Option<&Choice<'_>>),
        term: &Expr,
        scope: &[Slot],
        later: bool,
        reads: &mut Slots,
    ) -> Expr {
        let mut term = term.clone();
        term.rewrite(&mut |part| {
            let Expr::On(path, _, cell) = part else { return };
            *reads |= Slots::of(scope[path.index()]);
            *path = PathId(scope[path.index()].into());
            if let Cell::At(location) = cell {
                self.feature(Feature::Atom(Atom::Location(*location)), later);
            }
            for variable in
                cell.variables(model).into_iter().filter(|&it| !choice.is_some_and(|choice| choice.is_wide(it)))
            {
                self.feature(Feature::Variable(variable), later);
            }
        });
        term
    }

    /// A term that is a whole number as it is stored.
    fn operand(&self, model: &Model, term: &Expr) -> Option<Operand> {
        match term {
            Expr::Constant(Value::Number(number)) if number.is_integer() => Some(Operand::Constant(*number.numer())),
            Expr::On(slot, _, cell) => {
                let is_plain = |it: &VariableId| !matches!(model.variables[it.index()].domain, Domain::Listed(_));
                let feature = Feature::Variable(cell.fixed_variable().filter(is_plain)?);
                Some(Operand::Feature(slot.0 as Slot, self.features.get_index_of(&feature)?))
            }
            _ => None,
        }
    }

    pub fn junction(&mut self, all: bool, mut parts: Vec<PredicateId>) -> PredicateId {
        let (neutral, decisive) = (PredicateId(all.into()), PredicateId((!all).into()));
        parts.retain(|&part| part != neutral);
        match parts[..] {
            [only] => only,
            _ if parts.contains(&decisive) => decisive,
            _ => {
                let reads = parts.iter().fold(Slots::NONE, |reads, &part| reads | self.reads(part));
                self.add(Predicate::Junction { all, parts }, reads)
            }
        }
    }

    fn feature(&mut self, feature: Feature, later: bool) -> usize {
        let (index, _) = self.features.insert_full(feature);
        self.read_later.resize(self.features.len(), false);
        self.read_later[index] |= later;
        index
    }

    fn add(&mut self, predicate: Predicate, reads: Slots) -> PredicateId {
        let reads_sets = match &predicate {
            Predicate::Compute { wide, .. } => wide.is_some(),
            Predicate::Junction { parts, .. } => parts.iter().any(|&part| self.reads_sets(part)),
            Predicate::Is { .. } | Predicate::Compare { .. } => false,
        };
        let (index, is_new) = self.nodes.insert_full(predicate);
        self.reads.extend(is_new.then_some((reads, reads_sets)));
        index.into()
    }

    /// Whether a predicate is sure to be true where the paths stand at `at`.
    pub fn holds(&self, id: PredicateId, table: &Places<'_>, at: &[PlaceId]) -> Result<bool, Stop> {
        Ok(self.evaluate(id, table, Sight { places: at, partly: None })? == Some(true))
    }

    /// The data for which a predicate is true where the paths stand at `at`.
    #[inline]
    pub fn where_true(&self, id: PredicateId, table: &Places<'_>, at: &[PlaceId]) -> Result<Set, Stop> {
        if !self.reads_sets(id) {
            return Ok(if self.holds(id, table, at)? { Set::ALL } else { Set::NONE });
        }
        let key = (id, self.reads(id).iter().map(|slot| table.lookalike(at[usize::from(slot)])).collect());
        if let Some(&known) = self.known_sets.borrow().get(&key) {
            return Ok(known);
        }
        let set = self.work_out_set(id, table, at)?;
        self.known_sets.borrow_mut().insert(key, set);
        Ok(set)
    }

    fn work_out_set(&self, id: PredicateId, table: &Places<'_>, at: &[PlaceId]) -> Result<Set, Stop> {
        let (data, reads) = (table.data, self.reads(id));
        if let Some(truth) = self.evaluate(id, table, Sight { places: at, partly: None })? {
            return Ok(if truth { Set::ALL } else { Set::NONE });
        }
        match self.nodes[id.index()] {
            Predicate::Compute { truth, comparison, ref left, ref right, wide: Some(node) } => {
                let seen = (0..).zip(at).map(|(slot, &place)| reads.contains(slot).then(|| table.configuration(place)));
                let seen: Vec<_> = seen.collect();
                let seen: Vec<_> = seen.iter().map(Option::as_ref).collect();
                Evaluator::new(data, &seen).compare(Site::Node(node), (truth, comparison), [left, right])
            }
            Predicate::Junction { all, ref parts } => {
                let parts = parts.iter().map(|&part| self.where_true(part, table, at)).collect::<Result<_, _>>()?;
                Ok(data.sets.junction(all, parts))
            }
            _ => unreachable!("no other predicate reads a wide variable"),
        }
    }

    /// `None` if it depends on what is not known, or on a wide variable.
    pub fn evaluate(&self, id: PredicateId, table: &Places<'_>, sight: Sight<'_>) -> Result<Option<bool>, Stop> {
        let place = |slot: Slot| sight.places[usize::from(slot)];
        let read = |slot: Slot, feature: usize| {
            let hidden = sight.partly.is_some_and(|(partial, known)| slot == partial && feature >= known);
            (place(slot) != PlaceId::UNKNOWN && !hidden).then(|| table.view(place(slot))[feature])
        };
        let has_ended = || self.reads(id).iter().any(|slot| place(slot) == PlaceId::ENDED);
        Ok(match self.nodes[id.index()] {
            Predicate::Is { truth, slot, feature, value } => read(slot, feature).map(|seen| (seen == value) == truth),
            Predicate::Compare { truth, .. } | Predicate::Compute { truth, .. } if has_ended() => Some(!truth),
            Predicate::Compare { truth, comparison, left, right } => {
                let value = |operand| match operand {
                    Operand::Constant(number) => Some(number),
                    Operand::Feature(slot, feature) => read(slot, feature).map(i64::from),
                };
                value(left).zip(value(right)).map(|(left, right)| comparison.holds(&left, &right) == truth)
            }
            Predicate::Compute { wide, .. }
                if wide.is_some()
                    || self.reads(id).iter().any(|slot| read(slot, self.features.len() - 1).is_none()) =>
            {
                None
            }
            Predicate::Compute { truth, comparison, ref left, ref right, .. } => {
                let seen: Vec<_> = self.reads(id).iter().map(|slot| (slot, table.configuration(place(slot)))).collect();
                let of = |path: PathId, _| seen.iter().find(|(slot, _)| u32::from(*slot) == path.0).map(|(_, at)| at);
                Some(table.model().compare_on(comparison, [left, right], &of)? == truth)
            }
            Predicate::Junction { all, ref parts } => {
                let mut result = Some(all);
                for &part in parts {
                    match self.evaluate(part, table, sight)? {
                        Some(truth) if truth != all => return Ok(Some(truth)),
                        Some(_) => {}
                        None => result = None,
                    }
                }
                result
            }
        })
    }
}
