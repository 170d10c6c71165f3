//! What can be read off a diagram by following its edges.

use oxidd_core::function::{BooleanFunction, Function as _};
use oxidd_core::util::Ref;
use oxidd_core::{HasLevel, Manager as _, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use super::manager::{Edge, Function, Manager};
use super::{Bdd, Diagrams, Level};

/// The level of a node, and where it leads if its variable is false and if it is true.
fn branches<'a, 'id>(manager: &'a Manager<'id>, edge: Ref<'a, Edge<'id>>) -> Option<(Level, [Ref<'a, Edge<'id>>; 2])> {
    let Node::Inner(node) = manager.get_node(edge) else { return None };
    let (high, low) = Function::cofactors_node(edge.tag(), node);
    Some((node.level(), [low, high]))
}

impl Diagrams {
    /// `None` for a constant.
    pub fn top(&self, f: Bdd) -> Option<Level> {
        self.known.borrow()[f.index()].with_manager_shared(|manager, root| Some(branches(manager, root)?.0))
    }

    /// The levels that `f` depends on, sorted.
    pub fn support(&self, f: Bdd) -> Vec<Level> {
        let mut levels = Vec::new();
        self.known.borrow()[f.index()].with_manager_shared(|manager, root| {
            let (mut pending, mut seen) = (vec![root], FxHashSet::default());
            while let Some(edge) = pending.pop() {
                if let Some((level, next)) = branches(manager, edge).filter(|_| seen.insert(edge.node_id())) {
                    levels.push(level);
                    pending.extend(next);
                }
            }
        });
        levels.sort_unstable();
        levels.dedup();
        levels
    }

    pub fn holds_at(&self, f: Bdd, point: &[bool]) -> bool {
        let known = self.known.borrow();
        known[f.index()].with_manager_shared(|manager, root| {
            let mut edge = root;
            while let Some((level, next)) = branches(manager, edge) {
                edge = next[usize::from(point[level as usize])];
            }
            edge == known[Bdd::TRUE.index()].as_edge(manager)
        })
    }

    /// The least that it costs to make `f` true at `point` by setting levels that have a `price`.
    pub fn cost(&self, f: Bdd, point: &[bool], price: &dyn Fn(Level) -> Option<u64>) -> Option<u64> {
        let known = self.known.borrow();
        known[f.index()].with_manager_shared(|manager, root| {
            let truth = known[Bdd::TRUE.index()].as_edge(manager);
            Costs { manager, truth, point, price, known: FxHashMap::default() }.of(root)
        })
    }

    /// Sets those levels, which must all be false. False if there is no way.
    #[must_use]
    pub fn satisfy(&self, f: Bdd, point: &mut [bool], price: &dyn Fn(Level) -> Option<u64>) -> bool {
        let (known, mut chosen) = (self.known.borrow(), Vec::new());
        let is_possible = known[f.index()].with_manager_shared(|manager, root| {
            let (mut edge, truth) = (root, known[Bdd::TRUE.index()].as_edge(manager));
            let mut costs = Costs { manager, truth, point, price, known: FxHashMap::default() };
            let is_possible = costs.of(edge).is_some();
            while let Some((level, next)) = branches(manager, edge).filter(|_| is_possible) {
                let is_chosen = price(level).is_some() && costs.of(next[0]) != costs.of(edge);
                chosen.extend(is_chosen.then_some(level));
                edge = next[usize::from(is_chosen || point[level as usize])];
            }
            is_possible
        });
        chosen.into_iter().for_each(|level| point[level as usize] = true);
        is_possible
    }
}

struct Costs<'a, 'id> {
    manager: &'a Manager<'id>,
    truth: Ref<'a, Edge<'id>>,
    point: &'a [bool],
    price: &'a dyn Fn(Level) -> Option<u64>,
    known: FxHashMap<Ref<'a, Edge<'id>>, Option<u64>>,
}

impl<'a, 'id> Costs<'a, 'id> {
    /// What it takes to get from here to true.
    fn of(&mut self, mut edge: Ref<'a, Edge<'id>>) -> Option<u64> {
        while let Some((level, [low, high])) = branches(self.manager, edge) {
            let Some(price) = (self.price)(level) else {
                edge = if self.point[level as usize] { high } else { low };
                continue;
            };
            if let Some(&known) = self.known.get(&edge) {
                return known;
            }
            let unset = self.of(low);
            let set = if unset.is_some_and(|cost| cost <= price) { None } else { self.of(high) };
            let cost = unset.into_iter().chain(set.map(|cost| cost.saturating_add(price))).min();
            self.known.insert(edge, cost);
            return cost;
        }
        (edge == self.truth).then_some(0)
    }
}
