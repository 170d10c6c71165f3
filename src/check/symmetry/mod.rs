//! Symmetries of a network: found from its text, and proved before they are used.

mod automorphism;
mod graph;
mod ordering;
mod picture;
mod reduction;
mod renaming;
mod sorts;

pub use automorphism::Automorphism;
use graph::Shades;
use picture::{Part, Picture};
pub use reduction::{Reduction, Swaps};
pub use renaming::{Binding, Renamer};

use super::{Budget, Stop};
use crate::model::{Model, ProcessId, Semantics};

pub struct Symmetries<'m> {
    model: &'m Model,
    picture: Picture,
    shades: Shades,
}

/// The processes of a network, by their numbers of locations and edges. Only within a class can they be exchanged.
pub fn lookalikes(model: &Model) -> Vec<Vec<ProcessId>> {
    let mut sizes = vec![(0, 0); model.processes.len()];
    model.locations.iter().for_each(|location| sizes[location.process.index()].0 += 1);
    (0..model.edges.len()).for_each(|edge| sizes[model.process_of(edge.into()).index()].1 += 1);
    let mut processes: Vec<_> = (0..model.processes.len()).map(ProcessId::from).collect();
    processes.sort_by_key(|process| sizes[process.index()]);
    processes.chunk_by(|left, right| sizes[left.index()] == sizes[right.index()]).map(<[_]>::to_vec).collect()
}

pub fn has_lookalikes(model: &Model) -> bool {
    model.semantics == Semantics::Network && lookalikes(model).len() < model.processes.len()
}

impl<'m> Symmetries<'m> {
    /// `None` if no two processes look alike.
    pub fn of(model: &'m Model, budget: &Budget) -> Result<Option<Self>, Stop> {
        if !has_lookalikes(model) {
            return Ok(None);
        }
        let picture = Picture::of(model);
        Ok(Some(Self { model, shades: picture.graph.shades(budget)?, picture }))
    }

    /// False if no automorphism maps one to the other.
    fn are_alike(&self, processes: [ProcessId; 2]) -> bool {
        let [first, second] = processes.map(|it| self.shades[self.picture.parts[&Part::Process(it)].index()]);
        first == second
    }

    /// One that maps the first process of each pair to the second, if it can be found.
    pub fn mapping(&self, pairs: &[[ProcessId; 2]], budget: &Budget) -> Result<Option<Automorphism>, Stop> {
        let pairs = pairs.iter().map(|pair| pair.map(|process| self.picture.parts[&Part::Process(process)]).into());
        let images = self.picture.graph.automorphism(&self.shades, &pairs.collect::<Vec<_>>(), budget)?;
        Ok(images.map(|images| Automorphism::new(self.model, &self.picture, &images)))
    }

    /// One that exchanges two processes, and keeps the others.
    pub fn swapping(&self, [first, second]: [ProcessId; 2], budget: &Budget) -> Result<Option<Automorphism>, Stop> {
        let mut pairs: Vec<_> = (0..self.model.processes.len()).map(|process| [process.into(); 2]).collect();
        (pairs[first.index()][1], pairs[second.index()][1]) = (second, first);
        self.mapping(&pairs, budget)
    }

    /// What one search for an automorphism costs, roughly.
    fn size(&self) -> usize {
        self.picture.graph.colours.len()
    }
}
