//! How far a shadow is from doing just what the outer path does. This only steers it, and no verdict rests on it.

use crate::model::{ClockId, Configuration, EdgeId, Footprint, Model, ProcessId, Storage};

pub struct Likeness<'a> {
    model: &'a Model,
    /// By process, location and edge of the outer path: what the shadow has in its place.
    processes: &'a [ProcessId],
    locations: Vec<usize>,
    edges: Vec<usize>,
    /// By clock of the shadow: the outer path's.
    pub mates: Vec<ClockId>,
}

impl<'a> Likeness<'a> {
    /// The parts of two processes are matched in their order.
    pub fn new(model: &'a Model, processes: &'a [ProcessId]) -> Self {
        let matched = |owners: Vec<Option<ProcessId>>| {
            let mut owned = vec![Vec::new(); processes.len()];
            owners
                .iter()
                .enumerate()
                .for_each(|(part, owner)| owner.iter().for_each(|it| owned[it.index()].push(part)));
            let mut images: Vec<_> = (0..owners.len()).collect();
            for (own, partner) in owned.iter().zip(processes) {
                own.iter().zip(&owned[partner.index()]).for_each(|(&part, &image)| images[part] = image);
            }
            images
        };
        let locations = matched(model.locations.iter().map(|location| Some(location.process)).collect());
        let edges = matched((0..model.edges.len()).map(|edge| Some(model.process_of(edge.into()))).collect());
        let owners = Footprint::owners(model);
        let clocks =
            matched((0..model.clocks.len()).map(|it| owners.get(&Storage::Clock(it.into())).copied()).collect());
        let mut mates: Vec<_> = (0..clocks.len()).map(ClockId::from).collect();
        clocks.into_iter().enumerate().for_each(|(clock, image)| mates[image] = clock.into());
        Self { model, processes, locations, edges, mates }
    }

    /// How many processes are elsewhere, and how many variables differ.
    pub fn of_configurations(&self, outer: &Configuration, own: &Configuration) -> [usize; 2] {
        let images = self.model.locations_of(outer).map(|location| self.locations[location.index()]);
        let actual = self.processes.iter().map(|&partner| self.model.location_of(own, partner).index());
        let elsewhere = images.zip(actual).filter(|(image, actual)| image != actual);
        [elsewhere.count(), self.model.differing_variables(outer, own).count()]
    }

    /// How many processes, and how many edges, take part in only one of two moves.
    pub fn of_moves(&self, outer: &[EdgeId], own: &[EdgeId]) -> [usize; 2] {
        let process = |edge: EdgeId| self.model.process_of(edge);
        let unmatched = |are_alike: &dyn Fn(EdgeId, EdgeId) -> bool| {
            let matched = outer.iter().filter(|&&edge| own.iter().any(|&other| are_alike(edge, other))).count();
            (outer.len() + own.len()).saturating_sub(2 * matched)
        };
        [
            unmatched(&|edge, other| self.processes[process(edge).index()] == process(other)),
            unmatched(&|edge, other| self.edges[edge.index()] == other.index()),
        ]
    }
}
