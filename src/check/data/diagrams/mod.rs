//! Binary decision diagrams (Bryant, 1986), within a budget.
//!
//! No operation reports a failure. After the first, each gives `FALSE` at once, and [`Diagrams::failure`] says what
//! went wrong. Whoever draws a conclusion from a diagram must ask that first.

mod manager;
mod walk;

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use indexmap::IndexSet;
use manager::{Function, Handle, Meter};
use oxidd_core::function::{BooleanFunction, BooleanFunctionQuant};
use oxidd_core::util::AllocResult;
use oxidd_core::{Manager as _, ManagerRef as _};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::check::Budget;
use crate::model::index_type;

index_type!(
    /// Two are equal exactly when their functions are. It lives as long as its [`Diagrams`].
    Bdd
);

/// The place of a Boolean variable in the order, from the top.
pub type Level = u32;

impl Bdd {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn constant(truth: bool) -> Self {
        Self(truth.into())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The time ran out, or the check was cancelled.
    Interrupted,
    OutOfNodes,
    /// One operation, or one piece of work, took too many steps.
    BlowUp,
}

const BYTES_PER_NODE: usize = 16;
/// The nodes may take one part in this many of the memory. Their tables, which the budget sees, take as much again.
const MEMORY_PARTS: usize = 4;
const MOST_NODES: usize = 1 << 28;
const FIRST_CACHE: usize = 1 << 13;
const LARGEST_CACHE: usize = 1 << 21;
/// The cache grows once it has been asked this many times for each entry, or once by a single operation.
const STEPS_PER_ENTRY: u64 = 64;

pub struct Diagrams {
    known: RefCell<IndexSet<Function, FxBuildHasher>>,
    handle: Handle,
    meter: Arc<Meter>,
    /// How many entries the cache has, and may have.
    cache: Cell<(usize, usize)>,
    /// How many steps one operation may take.
    patience: u64,
    /// By level, once they have been asked for.
    variables: RefCell<Vec<Bdd>>,
    /// The step at which the present piece of work has taken too long.
    allowance: Cell<u64>,
    failure: Cell<Option<Failure>>,
}

impl Diagrams {
    pub fn new(levels: u32, patience: u64, budget: &Budget) -> Self {
        let (steps, limit, has_stopped) = Default::default();
        let meter = Arc::new(Meter { steps, limit, has_stopped, watch: budget.watch() });
        let nodes = (budget.memory() / MEMORY_PARTS / BYTES_PER_NODE).min(MOST_NODES);
        // The nodes are allocated at once, but take memory only as they are used.
        budget.overlook(nodes * BYTES_PER_NODE);
        let handle = manager::new(nodes as u32, levels, FIRST_CACHE, meter.clone());
        let constants = handle.with_manager_shared(|manager| [Function::f(manager), Function::t(manager)]);
        Self {
            known: RefCell::new(constants.into_iter().collect()),
            handle,
            meter,
            cache: Cell::new((FIRST_CACHE, LARGEST_CACHE.min(nodes / 8))),
            patience,
            variables: RefCell::new(vec![Bdd::FALSE; levels as usize]),
            allowance: Cell::new(u64::MAX),
            failure: Cell::new(None),
        }
    }

    pub fn failure(&self) -> Option<Failure> {
        self.failure.get()
    }

    pub fn fail(&self, failure: Failure) {
        self.failure.set(self.failure().or(Some(failure)));
    }

    /// A measure of the time spent so far.
    pub fn steps(&self) -> u64 {
        self.meter.steps.load(Relaxed)
    }

    pub fn nodes(&self) -> usize {
        self.handle.with_manager_shared(|manager| manager.num_inner_nodes())
    }

    /// Allows all the operations of `work` together only as many steps as a single one.
    pub fn as_one_piece<T>(&self, work: impl FnOnce() -> T) -> T {
        let outer = self.allowance.replace(self.allowance.get().min(self.steps() + self.patience));
        let result = work();
        self.allowance.set(outer);
        result
    }

    pub fn variable(&self, level: Level) -> Bdd {
        let variable = &mut self.variables.borrow_mut()[level as usize];
        if *variable == Bdd::FALSE {
            *variable = self.apply([], |[]| self.handle.with_manager_shared(|manager| Function::var(manager, level)));
        }
        *variable
    }

    pub fn not(&self, f: Bdd) -> Bdd {
        match f {
            Bdd::FALSE => Bdd::TRUE,
            Bdd::TRUE => Bdd::FALSE,
            _ => self.apply([f], |[f]| f.not()),
        }
    }

    pub fn and(&self, f: Bdd, g: Bdd) -> Bdd {
        match (f, g) {
            (Bdd::FALSE, _) | (_, Bdd::FALSE) => Bdd::FALSE,
            (Bdd::TRUE, only) | (only, Bdd::TRUE) => only,
            _ => self.apply([f, g], |[f, g]| f.and(g)),
        }
    }

    pub fn or(&self, f: Bdd, g: Bdd) -> Bdd {
        match (f, g) {
            (Bdd::TRUE, _) | (_, Bdd::TRUE) => Bdd::TRUE,
            (Bdd::FALSE, only) | (only, Bdd::FALSE) => only,
            _ => self.apply([f, g], |[f, g]| f.or(g)),
        }
    }

    /// Neighbours are joined first, since they are mostly alike.
    pub fn union(&self, parts: impl Iterator<Item = Bdd>) -> Bdd {
        let mut parts: SmallVec<[Bdd; 4]> = parts.collect();
        while parts.len() > 1 {
            parts = parts.chunks(2).map(|pair| pair.iter().fold(Bdd::FALSE, |all, &part| self.or(all, part))).collect();
        }
        parts.pop().unwrap_or(Bdd::FALSE)
    }

    /// `f` and not `g`.
    pub fn minus(&self, f: Bdd, g: Bdd) -> Bdd {
        match (f, g) {
            (Bdd::FALSE, _) | (_, Bdd::TRUE) => Bdd::FALSE,
            (only, Bdd::FALSE) => only,
            _ if f == g => Bdd::FALSE,
            _ => self.apply([f, g], |[f, g]| g.imp_strict(f)),
        }
    }

    pub fn xor(&self, f: Bdd, g: Bdd) -> Bdd {
        match (f, g) {
            (Bdd::FALSE, only) | (only, Bdd::FALSE) => only,
            _ => self.apply([f, g], |[f, g]| f.xor(g)),
        }
    }

    pub fn iff(&self, f: Bdd, g: Bdd) -> Bdd {
        match (f, g) {
            (Bdd::TRUE, only) | (only, Bdd::TRUE) => only,
            _ => self.apply([f, g], |[f, g]| f.equiv(g)),
        }
    }

    pub fn ite(&self, test: Bdd, then: Bdd, otherwise: Bdd) -> Bdd {
        match test {
            Bdd::FALSE => otherwise,
            _ if test == Bdd::TRUE || then == otherwise => then,
            _ => self.apply([test, then, otherwise], |[test, then, otherwise]| test.ite(then, otherwise)),
        }
    }

    /// The same function of other variables.
    pub fn renamed(&self, f: Bdd, new_level: &dyn Fn(Level) -> Level, known: &mut FxHashMap<Bdd, Bdd>) -> Bdd {
        let Some(level) = self.top(f).filter(|_| self.failure().is_none()) else { return f };
        if let Some(&renamed) = known.get(&f) {
            return renamed;
        }
        let branches = [Function::cofactor_true, Function::cofactor_false].map(|cofactor| {
            let branch = self.apply([f], |[f]| Ok(cofactor(f).expect("it is no constant")));
            self.renamed(branch, new_level, known)
        });
        let renamed = self.ite(self.variable(new_level(level)), branches[0], branches[1]);
        known.insert(f, renamed);
        renamed
    }

    /// Quantifies the variables of `cube`, which is their conjunction.
    pub fn exists(&self, f: Bdd, cube: Bdd) -> Bdd {
        self.apply([f, cube], |[f, cube]| f.exists(cube))
    }

    fn apply<const N: usize>(
        &self,
        operands: [Bdd; N],
        operation: impl Fn([&Function; N]) -> AllocResult<Function>,
    ) -> Bdd {
        let allowance = self.allowance.get().min(self.steps() + self.patience);
        while self.failure().is_none() {
            // With too small a cache an operation can take exponential time, so a long one starts again with more.
            let (entries, most_entries) = self.cache.get();
            let outgrown = (entries as u64 * STEPS_PER_ENTRY).min(self.steps() + entries as u64);
            let outgrown = if entries < most_entries { outgrown } else { u64::MAX };
            self.meter.limit.store(allowance.min(outgrown), Relaxed);
            let mut known = self.known.borrow_mut();
            let result = operation(operands.map(|operand| &known[operand.index()]));
            let has_stopped = self.meter.has_stopped.load(Relaxed);
            self.meter.has_stopped.store(false, Relaxed);
            match result {
                Err(_) => self.fail(Failure::OutOfNodes),
                Ok(function) if !has_stopped => return known.insert_full(function).0.into(),
                Ok(_) if self.meter.watch.is_over() => self.fail(Failure::Interrupted),
                Ok(_) if self.steps() > allowance => self.fail(Failure::BlowUp),
                Ok(_) => {
                    self.cache.set((entries * 4, most_entries));
                    manager::resize_cache(&self.handle, entries * 4);
                }
            }
        }
        Bdd::FALSE
    }
}
