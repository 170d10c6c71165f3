//! The control flow of a few processes: their locations and their indices, with all else unknown.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::sketch::{Meetings, Sketch};
use crate::check::data::Choice;
use crate::check::{Budget, Stop};
use crate::model::{Configuration, EdgeId, LocationId, Model, ProcessId, Start, Synchronisation, Variable, VariableId};

const MOST_NODES: usize = 1 << 18;
/// Each node has a bit for each variable.
const MOST_BITS: usize = 1 << 29;

/// The location of each process, then the slot of each tracked variable.
type Key = SmallVec<[i32; 4]>;

/// Processes that share the variables that are tracked. No other process writes those.
#[derive(Clone)]
pub struct Team {
    pub processes: Vec<ProcessId>,
    /// Sorted.
    pub tracked: Vec<VariableId>,
}

#[derive(Default)]
struct Node {
    reads: Vec<VariableId>,
    /// Each with the wide variables that are surely written on the way there.
    next: Vec<(usize, Vec<VariableId>)>,
}

pub struct Graph {
    team: Team,
    keys: IndexSet<Key, FxBuildHasher>,
    /// By node: the wide variables that the team may read before it writes them.
    live: Vec<FixedBitSet>,
    /// By node: its place in a postorder. Only a step back to the head of a loop raises it.
    ahead: Vec<u32>,
    /// The wide variables, each time with the fewest steps that lead to a use of it.
    pub uses: Vec<(VariableId, u32)>,
    /// The most steps that it takes to get to a node.
    pub depth: u32,
}

pub struct Surveyor<'a> {
    pub model: &'a Model,
    pub choice: &'a Choice<'a>,
    /// By location.
    pub outgoing: Vec<Vec<EdgeId>>,
    pub meetings: Meetings,
    pub budget: &'a Budget<'a>,
}

impl Graph {
    fn node(&self, model: &Model, configuration: &Configuration) -> usize {
        let Team { processes, tracked } = &self.team;
        let slots =
            processes.iter().map(|it| it.index()).chain(tracked.iter().map(|it| model.processes.len() + it.index()));
        let key: Key = slots.map(|slot| configuration.0[slot]).collect();
        self.keys.get_index_of(&key).expect("an outline has all that the model can reach")
    }

    pub fn at(&self, model: &Model, configuration: &Configuration) -> (&FixedBitSet, u32) {
        let node = self.node(model, configuration);
        (&self.live[node], self.ahead[node])
    }
}

/// Every list that has one value of each range. `None` if there are too many.
fn combinations(options: Vec<Vec<(i32, i32)>>) -> Option<Vec<Key>> {
    options.into_iter().try_fold(vec![Key::new()], |keys, ranges| {
        let count: u64 = ranges.iter().map(|&(first, last)| u64::from(last.abs_diff(first)) + 1).sum();
        let values = || ranges.iter().flat_map(|&(first, last)| first..=last);
        let longer = |key: &Key, value| key.iter().copied().chain([value]).collect();
        (count * keys.len() as u64 <= MOST_NODES as u64)
            .then(|| keys.iter().flat_map(|key| values().map(move |value| longer(key, value))).collect())
    })
}

impl Surveyor<'_> {
    /// `None` if the graph would be too large, which it never is for one process that tracks nothing.
    pub fn graph(&mut self, team: Team) -> Result<Option<Graph>, Stop> {
        let model = self.model;
        let Some(first) = combinations(self.starts(&team)) else { return Ok(None) };
        let most = if team.tracked.is_empty() { usize::MAX } else { MOST_NODES.min(MOST_BITS / model.variables.len()) };
        let mut keys: IndexSet<_, _> = first.into_iter().collect();
        let (mut nodes, mut depths, mut uses) = (Vec::new(), vec![0; keys.len()], Vec::new());
        let mut is_used = FixedBitSet::with_capacity(model.variables.len());
        while let Some(key) = keys.get_index(nodes.len()).cloned() {
            self.budget.poll()?;
            let (depth, mut written) = (depths[nodes.len()], Vec::new());
            let node = self.explore(&team, &key, &mut keys, &mut written);
            let Some(node) = node.filter(|_| keys.len() <= most) else { return Ok(None) };
            uses.extend(node.reads.iter().chain(&written).filter(|it| !is_used.put(it.index())).map(|&it| (it, depth)));
            depths.resize(keys.len(), depth + 1);
            nodes.push(node);
        }
        let order = postorder(&nodes);
        let mut ahead = vec![0; nodes.len()];
        order.iter().zip(0..).for_each(|(&node, place)| ahead[node] = place);
        let live = self.liveness(&nodes, order)?;
        Ok(Some(Graph { team, keys, live, ahead, uses, depth: depths.last().copied().unwrap_or(0) }))
    }

    fn starts(&self, team: &Team) -> Vec<Vec<(i32, i32)>> {
        let initial = |process: &ProcessId| {
            let locations = (0..).zip(&self.model.locations).filter(|(_, it)| it.initial && it.process == *process);
            locations.map(|(slot, _)| (slot, slot)).collect()
        };
        let values = |variable: &VariableId| match &self.model.variables[variable.index()] {
            variable @ Variable { start: Start::Value(_), .. } => Vec::from_iter(variable.start_slots()),
            variable => vec![variable.domain.slots()],
        };
        team.processes.iter().map(initial).chain(team.tracked.iter().map(values)).collect()
    }

    fn explore(
        &mut self,
        team: &Team,
        key: &Key,
        keys: &mut IndexSet<Key, FxBuildHasher>,
        written: &mut Vec<VariableId>,
    ) -> Option<Node> {
        let (model, mut node) = (self.model, Node::default());
        let (locations, slots) = key.split_at(team.processes.len());
        let value = |(it, &slot): (&VariableId, &i32)| Some(model.variables[it.index()].domain.value_at(slot));
        let values = team.tracked.iter().zip(slots).map(value).collect();
        let mut sketch = Sketch::new((model, self.choice), (&team.tracked, values), &mut self.meetings);
        let before = sketch.store.clone();
        for (process, location) in locations.iter().map(|&slot| LocationId(slot as u32)).enumerate() {
            sketch.store.clone_from(&before);
            sketch.truth(&model.locations[location.index()].invariant);
            for edge in self.outgoing[location.index()].iter().map(|edge| &model.edges[edge.index()]) {
                sketch.store.clone_from(&before);
                // The guards of a joint move are read before any of its updates, and here its edges come one by one.
                let may_follow_another = team.processes.len() > 1 && edge.sync != Synchronisation::Alone;
                if sketch.truth(&edge.guard) == Some(false) && !may_follow_another {
                    continue;
                }
                if let Synchronisation::Channel(usage) = &edge.sync {
                    sketch.positions(&usage.channel);
                    sketch.store.clone_from(&before);
                }
                edge.updates.iter().for_each(|statement| sketch.execute(&statement.effect));
                let Some(store) = sketch.store.take() else { continue };
                let mut options: Vec<_> = locations.iter().map(|&slot| vec![(slot, slot)]).collect();
                options[process] = vec![(edge.target.0 as i32, edge.target.0 as i32)];
                for (variable, value) in team.tracked.iter().zip(store.tracked) {
                    let domain = &model.variables[variable.index()].domain;
                    let only = |value| domain.slot_of(&value).map(|slot| (slot, slot));
                    options.push(Vec::from_iter(value.map_or(Some(domain.slots()), only)));
                }
                let targets = combinations(options)?.into_iter().map(|target| keys.insert_full(target).0);
                node.next.extend(targets.map(|target| (target, store.written.iter().copied().collect())));
            }
        }
        (node.reads, *written) = (sketch.reads, sketch.writes);
        node.reads.sort_unstable();
        node.reads.dedup();
        Some(node)
    }

    fn liveness(&self, nodes: &[Node], order: Vec<usize>) -> Result<Vec<FixedBitSet>, Stop> {
        let mut earlier = vec![SmallVec::<[usize; 2]>::new(); nodes.len()];
        for (index, node) in nodes.iter().enumerate() {
            node.next.iter().for_each(|&(target, _)| earlier[target].push(index));
        }
        let mut live = vec![FixedBitSet::with_capacity(self.model.variables.len()); nodes.len()];
        let (mut pending, mut is_pending) = (VecDeque::from(order), vec![true; nodes.len()]);
        while let Some(index) = pending.pop_front() {
            self.budget.poll()?;
            is_pending[index] = false;
            let mut here = live[index].clone();
            here.extend(nodes[index].reads.iter().map(|variable| variable.index()));
            for (target, written) in &nodes[index].next {
                let mut later = live[*target].clone();
                written.iter().for_each(|variable| later.remove(variable.index()));
                here.union_with(&later);
            }
            if here != live[index] {
                live[index] = here;
                pending.extend(earlier[index].iter().filter(|&&it| !std::mem::replace(&mut is_pending[it], true)));
            }
        }
        Ok(live)
    }
}

/// Each node after all that it leads to, except around loops.
fn postorder(nodes: &[Node]) -> Vec<usize> {
    let (mut order, mut is_seen, mut stack) = (Vec::new(), vec![false; nodes.len()], Vec::new());
    for root in 0..nodes.len() {
        stack.extend((!std::mem::replace(&mut is_seen[root], true)).then_some((root, 0)));
        while let Some((node, done)) = stack.pop() {
            let Some(&(target, _)) = nodes[node].next.get(done) else {
                order.push(node);
                continue;
            };
            stack.push((node, done + 1));
            stack.extend((!std::mem::replace(&mut is_seen[target], true)).then_some((target, 0)));
        }
    }
    order
}
