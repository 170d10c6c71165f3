//! A renaming of a network's parts that maps its executions onto its executions.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::graph::Vertex;
use super::picture::{Part, Picture};
use crate::model::{ClockId, Configuration, EdgeId, LocationId, Model, Value, VariableId};

/// Each list gives the image of each item.
#[derive(Debug)]
pub struct Automorphism {
    pub locations: Vec<LocationId>,
    pub clocks: Vec<ClockId>,
    /// For each edge, one of which it is the image. Equal edges have the same one, so this is no permutation.
    pub edge_origins: Vec<EdgeId>,
    /// With the values that change on the way, and their images.
    pub variables: Vec<(VariableId, Vec<(Value, Value)>)>,
    /// For the slots of a configuration that may change, in their order.
    transfers: Vec<Transfer>,
}

#[derive(Debug)]
struct Transfer {
    to: usize,
    from: usize,
    /// For a variable, the contents that change. For a process, the images of locations serve.
    changes: Option<Vec<(i32, i32)>>,
}

impl Automorphism {
    /// From the `images` of the vertices of a model's picture.
    pub(super) fn new(model: &Model, picture: &Picture, images: &[Vertex]) -> Self {
        fn images_of<T: From<usize>>(vertices: impl Iterator<Item = Vertex> + Clone, images: &[Vertex]) -> Vec<T> {
            let numbers: FxHashMap<_, _> = vertices.clone().zip(0..).collect();
            vertices.map(|vertex| T::from(numbers[&images[vertex.index()]])).collect()
        }
        let parts = |count, part: fn(usize) -> Part| (0..count).map(move |index| picture.parts[&part(index)]);
        let names =
            picture.names.values().flatten().map(|(value, vertex)| (vertex, value)).collect::<FxHashMap<_, _>>();
        let changed_values = |sort: &Option<usize>| {
            let own = sort.iter().flat_map(|sort| &picture.names[sort]);
            let pairs = own.map(|(value, vertex)| (value.clone(), names[&images[vertex.index()]].clone()));
            pairs.filter(|(value, image)| value != image).collect()
        };
        let variables = images_of(parts(model.variables.len(), Part::Variable), images);
        let mut origins = images.to_vec();
        images.iter().enumerate().for_each(|(vertex, image)| origins[image.index()] = vertex.into());
        let mut automorphism = Self {
            locations: images_of(parts(model.locations.len(), Part::Location), images),
            clocks: images_of(parts(model.clocks.len(), Part::Clock), images),
            edge_origins: images_of(picture.edges.iter().copied(), &origins),
            variables: variables.into_iter().zip(picture.sorts.iter().map(changed_values)).collect(),
            transfers: Vec::new(),
        };
        automorphism.transfers = automorphism.list_transfers(model);
        automorphism
    }

    fn list_transfers(&self, model: &Model) -> Vec<Transfer> {
        let process = |location: usize| model.locations[location].process.index();
        let moved = self.locations.iter().enumerate().filter(|(location, image)| *location != image.index());
        let mut transfers: Vec<_> =
            moved.map(|(from, to)| Transfer { to: process(to.index()), from: process(from), changes: None }).collect();
        for (variable, (image, values)) in self.variables.iter().enumerate() {
            let domain = &model.variables[variable].domain;
            let changes: Vec<_> =
                values.iter().filter_map(|(value, image)| domain.slot_of(value).zip(domain.slot_of(image))).collect();
            if variable != image.index() || !changes.is_empty() {
                let [to, from] = [image.index(), variable].map(|it| model.processes.len() + it);
                transfers.push(Transfer { to, from, changes: Some(changes) });
            }
        }
        transfers.sort_by_key(|transfer| transfer.to);
        transfers.dedup_by_key(|transfer| transfer.to);
        transfers
    }

    #[inline]
    fn content(&self, transfer: &Transfer, configuration: &Configuration) -> i32 {
        let old = configuration.0[transfer.from];
        match &transfer.changes {
            None => self.locations[old as usize].0 as i32,
            Some(changes) => changes.iter().find(|(from, _)| *from == old).map_or(old, |&(_, new)| new),
        }
    }

    /// How the image of a configuration compares with it.
    #[inline]
    pub fn compare_image(&self, configuration: &Configuration) -> Ordering {
        let mut orders = self.transfers.iter().map(|it| self.content(it, configuration).cmp(&configuration.0[it.to]));
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }

    pub fn apply(&self, configuration: &mut Configuration) {
        let contents: SmallVec<[i32; 16]> = self.transfers.iter().map(|it| self.content(it, configuration)).collect();
        self.transfers.iter().zip(contents).for_each(|(transfer, content)| configuration.0[transfer.to] = content);
    }
}
