//! When each wide variable is used, element by element, and with which others.
//!
//! It follows each process by itself, with the indices that it counts with. Processes that share an index are
//! followed together. So it can tell that `key(3)` is never read again once `at` is 4.

mod graph;
mod sketch;

use fixedbitset::FixedBitSet;
use graph::{Graph, Surveyor, Team};
pub use sketch::Meetings;
use sketch::Sketch;

use super::Choice;
use super::sets::Rank;
use crate::check::partition::Partition;
use crate::check::{Budget, Stop};
use crate::logic::{Formula, Node};
use crate::model::{Configuration, Expr, Model, Start, Synchronisation, VariableId};

pub struct Outline {
    graphs: Vec<Graph>,
    pub meetings: Meetings,
    /// By variable.
    pub ranks: Vec<Rank>,
}

impl Outline {
    pub fn of(model: &Model, formula: &Formula, choice: &Choice<'_>, budget: &Budget<'_>) -> Result<Self, Stop> {
        let mut outgoing = vec![Vec::new(); model.locations.len()];
        model.edges.iter().enumerate().for_each(|(index, edge)| outgoing[edge.source.index()].push(index.into()));
        let mut surveyor = Surveyor { model, choice, outgoing, meetings: Meetings::default(), budget };
        let (indices, counters) = (choice.indices(), choice.counters());
        let (mut graphs, mut pending) = (Vec::new(), (0..model.processes.len()).collect::<Vec<_>>());
        // Where a graph is too large, the next round tracks less.
        for tracked in [[&indices[..], &counters].concat(), indices, Vec::new()] {
            for team in teams(model, choice, &std::mem::take(&mut pending), tracked) {
                match surveyor.graph(team.clone())? {
                    Some(graph) => graphs.push(graph),
                    None => pending.extend(team.processes.iter().map(|process| process.index())),
                }
            }
        }
        let mut meetings = surveyor.meetings;
        for node in formula.nodes() {
            if let Node::Compare(_, left, right) = node {
                Sketch::new((model, choice), (&[], Vec::new()), &mut meetings).compare(left, right);
            }
        }
        for (copy, variable) in model.variables.iter().enumerate().filter(|(it, _)| choice.is_wide((*it).into())) {
            if let Start::SameAs(original) = variable.start {
                meetings.links.insert((original, copy.into()));
            }
        }
        Ok(Self { ranks: ranks(model, &graphs), graphs, meetings })
    }

    /// The wide variables that may be read from here on, and a number that falls as the processes get on.
    pub fn at(&self, model: &Model, configuration: &Configuration) -> (FixedBitSet, u32) {
        let (mut live, mut ahead) = (FixedBitSet::with_capacity(model.variables.len()), 0u32);
        for (own, own_ahead) in self.graphs.iter().map(|graph| graph.at(model, configuration)) {
            live.union_with(own);
            ahead = ahead.saturating_add(own_ahead);
        }
        (live, ahead)
    }

    pub fn length(&self) -> u32 {
        self.graphs.iter().map(|graph| graph.depth).max().unwrap_or(0)
    }
}

/// Puts together those of the `processes` that use the same one of the `tracked` variables, if any writes it.
fn teams(model: &Model, choice: &Choice<'_>, processes: &[usize], mut tracked: Vec<VariableId>) -> Vec<Team> {
    tracked.sort_unstable();
    tracked.dedup();
    let mut used = vec![FixedBitSet::with_capacity(model.variables.len()); model.processes.len()];
    for location in &model.locations {
        location.invariant.each_operand(&mut |code| note_uses(model, code, &mut used[location.process.index()]));
    }
    let mut is_written = FixedBitSet::with_capacity(model.variables.len());
    for (index, edge) in model.edges.iter().enumerate() {
        let mut note = |code: &Expr| note_uses(model, code, &mut used[model.process_of(index.into()).index()]);
        edge.guard.each_operand(&mut |code| note(code));
        edge.updates.iter().for_each(|statement| note(&statement.effect));
        if let Synchronisation::Channel(usage) = &edge.sync {
            usage.channel.subscripts.iter().for_each(|subscript| note(&subscript.index));
        }
        is_written.extend(choice.flows.footprints[index].writes.iter().map(|variable| variable.index()));
    }
    let mut partition = Partition::new(model.processes.len());
    for variable in tracked.iter().filter(|variable| is_written[variable.index()]) {
        let users: Vec<_> = (0..used.len()).filter(|&process| used[process][variable.index()]).collect();
        users.windows(2).for_each(|pair| partition.unite(pair[0], pair[1]));
    }
    let team = |members: Vec<usize>| Team {
        tracked: tracked
            .iter()
            .copied()
            .filter(|it| members.iter().any(|&process| used[process][it.index()]))
            .collect(),
        processes: members.into_iter().map(Into::into).collect(),
    };
    partition.classes(processes.iter().copied()).into_iter().map(team).collect()
}

fn note_uses(model: &Model, code: &Expr, used: &mut FixedBitSet) {
    let (mut pending, mut is_entered) = (vec![code], FixedBitSet::with_capacity(model.functions.len()));
    while let Some(code) = pending.pop() {
        code.walk(&mut |part| match part {
            Expr::Read(cell) | Expr::Write(cell, _) => used.extend(cell.variables(model).iter().map(|it| it.index())),
            Expr::Call(function) if !is_entered.put(function.index()) => {
                pending.push(&model.functions[function.index()])
            }
            _ => {}
        });
    }
}

/// By the fewest steps to a use. Each variable that the model never uses has a rank of its own after those.
fn ranks(model: &Model, graphs: &[Graph]) -> Vec<Rank> {
    let unused = graphs.iter().map(|graph| graph.depth + 1).max().unwrap_or(0);
    let mut ranks: Vec<_> = (unused..).take(model.variables.len()).collect();
    for &(variable, depth) in graphs.iter().flat_map(|graph| &graph.uses) {
        ranks[variable.index()] = depth.min(ranks[variable.index()]);
    }
    for (copy, variable) in model.variables.iter().enumerate() {
        if let Start::SameAs(original) = variable.start {
            ranks[copy] = ranks[original.index()];
        }
    }
    ranks
}
