//! Sets up OxiDD so that an operation can be stopped.
//!
//! OxiDD has no such switch, but every step of an operation first asks the cache. Ours counts the steps, and once
//! told to stop it answers every question with a constant. The operation then ends at once, and its result is void.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use oxidd_cache::direct::DMApplyCache;
use oxidd_core::util::{DropWith, Own, Ref};
use oxidd_core::{ApplyCache, HasApplyCache, Manager as _, ManagerEventSubscriber, ManagerRef as _};
use oxidd_manager_index::manager::{self, DiagramRulesCons, InnerNodeCons, ManagerDataCons, TerminalManagerCons};
use oxidd_manager_index::node::fixed_arity::NodeWithLevelCons;
use oxidd_manager_index::terminal_manager::StaticTerminalManagerCons;
use oxidd_rules_bdd::complement_edge::{BCDDFunction, BCDDOp, BCDDRules, BCDDTerminal, EdgeTag};
use rustc_hash::FxHasher;

use crate::check::budget::Watch;

type Nodes = NodeWithLevelCons<2>;
type Terminals = StaticTerminalManagerCons<BCDDTerminal>;
type Node<'id> = <Nodes as InnerNodeCons<EdgeTag>>::T<'id>;
type Terminal<'id> = <Terminals as TerminalManagerCons<Nodes, EdgeTag, 1>>::T<'id>;

pub type Edge<'id> = manager::Edge<'id, Node<'id>, EdgeTag>;
pub type Manager<'id> = manager::Manager<'id, Node<'id>, EdgeTag, Terminal<'id>, BCDDRules, Cache<'id>, 1>;
pub type Handle = manager::ManagerRef<Nodes, EdgeTag, Terminals, Setup, Setup, 1>;
pub type Function = BCDDFunction<manager::Function<Nodes, EdgeTag, Terminals, Setup, Setup, 1>>;

/// Reading the clock costs as much as a few steps, and this many take well under a millisecond.
const STEPS_PER_CLOCK_READING: u64 = 2048;

/// Only the thread that owns the diagrams uses it, but OxiDD asks that it could be shared.
pub struct Meter {
    pub steps: AtomicU64,
    /// The step at which to stop.
    pub limit: AtomicU64,
    pub has_stopped: AtomicBool,
    pub watch: Watch,
}

impl Meter {
    /// False once the operation must stop.
    #[inline]
    fn step(&self) -> bool {
        let steps = self.steps.load(Relaxed) + 1;
        self.steps.store(steps, Relaxed);
        if steps.is_multiple_of(STEPS_PER_CLOCK_READING) && (steps > self.limit.load(Relaxed) || self.watch.is_over()) {
            self.has_stopped.store(true, Relaxed);
        }
        !self.has_stopped.load(Relaxed)
    }
}

pub fn new(nodes: u32, levels: u32, entries: usize, meter: Arc<Meter>) -> Handle {
    let handle: Handle = manager::new_manager(nodes, 1, 1, Cache { results: results(entries), meter });
    handle.with_manager_exclusive(|manager| manager.add_vars(levels));
    handle
}

/// Empties the cache, and gives it room for so many results.
pub fn resize_cache(handle: &Handle, entries: usize) {
    handle.with_manager_exclusive(|manager| manager.apply_cache_mut().results = results(entries));
}

type Results<'id> = DMApplyCache<Manager<'id>, BCDDOp, FxHasher, 4>;

fn results<'id>(entries: usize) -> Results<'id> {
    // SAFETY: only a `Cache` holds it, which passes on the manager's notices of each collection.
    unsafe { DMApplyCache::with_capacity(entries) }
}

pub struct Cache<'id> {
    results: Results<'id>,
    meter: Arc<Meter>,
}

impl<'id> ApplyCache<Manager<'id>, BCDDOp> for Cache<'id> {
    #[inline]
    fn get_extended<const E: usize, const N: usize>(
        &self,
        manager: &Manager<'id>,
        operator: BCDDOp,
        operands: (&[Ref<'_, Edge<'id>>], &[u32]),
    ) -> Option<([Own<Edge<'id>>; E], [u32; N])> {
        if self.meter.step() {
            return self.results.get_extended(manager, operator, operands);
        }
        let constant = |_| manager.get_terminal(BCDDTerminal).expect("the terminal takes no memory");
        Some((std::array::from_fn(constant), [0; N]))
    }

    #[inline]
    fn add_extended(
        &self,
        manager: &Manager<'id>,
        operator: BCDDOp,
        operands: (&[Ref<'_, Edge<'id>>], &[u32]),
        values: (&[Ref<'_, Edge<'id>>], &[u32]),
    ) {
        if !self.meter.has_stopped.load(Relaxed) {
            self.results.add_extended(manager, operator, operands, values);
        }
    }

    fn clear(&self, manager: &Manager<'id>) {
        self.results.clear(manager);
    }
}

impl<'id> HasApplyCache<Manager<'id>, BCDDOp> for Cache<'id> {
    type ApplyCache = Self;

    fn apply_cache(&self) -> &Self {
        self
    }

    fn apply_cache_mut(&mut self) -> &mut Self {
        self
    }
}

impl<'id> ManagerEventSubscriber<Manager<'id>> for Cache<'id> {
    fn pre_gc(&self, manager: &Manager<'id>) {
        self.results.pre_gc(manager);
    }

    unsafe fn post_gc(&self, manager: &Manager<'id>) {
        // SAFETY: the caller keeps the same contract.
        unsafe { self.results.post_gc(manager) }
    }
}

impl<'id> DropWith<Edge<'id>> for Cache<'id> {
    fn drop_with(self, drop_edge: impl Fn(Own<Edge<'id>>)) {
        self.results.drop_with(drop_edge);
    }
}

/// Names our choices to OxiDD.
pub struct Setup;

impl DiagramRulesCons<Nodes, EdgeTag, Terminals, Self, 1> for Setup {
    type T<'id> = BCDDRules;
}

impl ManagerDataCons<Nodes, EdgeTag, Terminals, Self, 1> for Setup {
    type T<'id> = Cache<'id>;
}
