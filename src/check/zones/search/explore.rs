//! One search over the states of the outermost agent, a step at a time.

use std::collections::BinaryHeap;

use super::Progress;
use super::evidence::Accepted;
use super::passed::Passed;
use super::successors::{Horizon, State};
use super::waiting::Waiting;
use crate::check::Stop;
use crate::check::data::Data;
use crate::check::zones::bound::Bound;
use crate::check::zones::dbm::Word;
use crate::check::zones::rules::Role;
use crate::check::zones::state::{Agent, Machine, Trail};

/// Keeps no zone: evidence is found by making the successors again.
struct Node {
    parent: Option<u32>,
    /// Its place among its parent's successors.
    choice: u32,
    /// It would be accepted if the bound came now, or descends from such a node, so we hurry it towards the bound.
    is_promising: bool,
}

#[derive(Clone, Copy, Default)]
pub struct Largest {
    pub clocks: usize,
    pub members: usize,
}

pub struct Search<W> {
    pub horizon: Horizon<W>,
    nodes: Vec<Node>,
    passed: Passed<W>,
    waiting: Waiting<State<W>>,
    /// By how late they can be.
    promising: BinaryHeap<(Bound, u32)>,
    steps: u64,
    pub work: u64,
    pub largest: Largest,
}

impl<W: Word> Search<W> {
    pub fn new(machine: &Machine<'_>, role: Role) -> Self {
        let (nodes, passed, waiting, promising, largest) = Default::default();
        Self { horizon: Horizon::new(machine, role), nodes, passed, waiting, promising, steps: 0, work: 0, largest }
    }

    pub fn states(&self) -> usize {
        self.nodes.len()
    }

    pub fn step(&mut self, machine: &mut Machine<'_>) -> Result<Progress<u32>, Stop> {
        let work_before = machine.work;
        self.steps += 1;
        let (parent, successors) = if self.steps == 1 {
            (None, self.horizon.first_states(machine, Trail::NONE)?)
        } else if let Some((node, state)) = self.next() {
            (Some(node), self.horizon.successors(machine, &state)?)
        } else {
            return Ok(Progress::Exhausted);
        };
        for (choice, state) in (0..).zip(successors) {
            if !state.agent.is_in_range() {
                return Ok(Progress::Inconclusive);
            }
            if let Some(found) = self.visit(machine, state, parent, choice)? {
                return Ok(Progress::Found(found));
            }
        }
        self.work += 1 + machine.work - work_before;
        Ok(Progress::Going)
    }

    fn next(&mut self) -> Option<(u32, Box<State<W>>)> {
        while self.steps.is_multiple_of(2)
            && let Some((_, id)) = self.promising.pop()
        {
            if let Some(state) = self.waiting.take(id) {
                return Some((id, state));
            }
        }
        self.waiting.pop()
    }

    /// Adds a state unless it is covered. Returns its node if it is accepted.
    fn visit(
        &mut self,
        machine: &mut Machine<'_>,
        state: State<W>,
        parent: Option<u32>,
        choice: u32,
    ) -> Result<Option<u32>, Stop> {
        let (id, agent) = (self.waiting.next_id(), &state.agent);
        let Some(insertion) = self.passed.insert(machine, &self.horizon, &state, id)? else { return Ok(None) };
        self.largest = self.largest.max(Largest::of(agent));
        let accepted = agent.accepted(&machine.rules)?;
        let is_promising = !accepted.is_empty() || parent.is_some_and(|it| self.nodes[it as usize].is_promising);
        self.promising.extend(is_promising.then(|| (self.horizon.lateness(&agent.region.zone), id)));
        self.nodes.push(Node { parent, choice, is_promising });
        self.waiting.push(state, insertion);
        Ok(self.horizon.at_the_bound(accepted).map(|_| id))
    }

    /// Makes the steps to an accepted node again, this time with a trail.
    pub fn retrace(&self, machine: &mut Machine<'_>, node: u32) -> Result<Accepted<W>, Stop> {
        let ancestors = std::iter::successors(Some(node), |&node| self.nodes[node as usize].parent);
        let mut choices: Vec<_> = ancestors.map(|node| self.nodes[node as usize].choice).collect();
        let first = choices.pop().expect("the node itself is among them");
        let mut state = self.horizon.first_states(machine, Trail::recording())?.swap_remove(first as usize);
        for choice in choices.into_iter().rev() {
            state = self.horizon.successors(machine, &state)?.swap_remove(choice as usize);
        }
        let region = self.horizon.at_the_bound(state.agent.accepted(&machine.rules)?).expect("it was accepted before");
        Ok(Accepted { region, trail: state.agent.trail })
    }
}

impl Largest {
    pub fn of<W: Word>(agent: &Agent<W>) -> Self {
        Self { clocks: agent.region.zone.columns() - 1, members: agent.population() }
    }

    pub fn max(self, other: Self) -> Self {
        Self { clocks: self.clocks.max(other.clocks), members: self.members.max(other.members) }
    }

    /// In words that follow "it held".
    pub fn describe(self, data: &Data<'_>) -> String {
        let Self { clocks, members } = self;
        let parts = [
            (clocks > 1).then(|| format!("up to {clocks} clocks in a zone")),
            (members > 1).then(|| format!("up to {members} ways at once for inner paths and obligations to go on")),
            data.describe_size(),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", and ")
    }
}
