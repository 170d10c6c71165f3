//! Where the order of processes matters: in a joint move, their updates run in the order of their declaration, or of a sync vector.

use std::collections::BTreeMap;

use crate::model::{ActionId, Footprint, Model, Partner, ProcessId, Synchronisation};

/// What brings edges together in the order of their processes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Occasion {
    Action(ActionId),
    Broadcast(usize),
}

/// The pairs of processes, the earlier first, whose updates might give another result in the other order.
pub fn ordered_pairs(model: &Model) -> Vec<(Occasion, [ProcessId; 2])> {
    let mut footprints = BTreeMap::<Occasion, BTreeMap<ProcessId, Footprint>>::new();
    for (index, edge) in model.edges.iter().enumerate().filter(|(_, edge)| !edge.updates.is_empty()) {
        let occasions = match &edge.sync {
            Synchronisation::Shared(action) => vec![Occasion::Action(*action)],
            Synchronisation::Channel(usage) if usage.broadcast && !usage.sends => {
                usage.channel.positions().into_iter().map(Occasion::Broadcast).collect()
            }
            _ => Vec::new(),
        };
        for occasion in occasions {
            let footprint = footprints.entry(occasion).or_default().entry(model.process_of(index.into())).or_default();
            edge.updates.iter().for_each(|update| footprint.add_code(model, &update.effect));
        }
    }
    let mut pairs = Vec::new();
    for (&occasion, partners) in &footprints {
        for (place, (&later, own)) in partners.iter().enumerate() {
            let earlier = partners.iter().take(place).filter(|(_, other)| clash(own, other));
            pairs.extend(earlier.map(|(&earlier, _)| (occasion, [earlier, later])));
        }
    }
    pairs
}

/// By sync vector: the same for the places of its partners.
pub fn ordered_partners(model: &Model) -> Vec<Vec<[usize; 2]>> {
    let mut footprints = BTreeMap::<_, Footprint>::new();
    for (index, edge) in model.edges.iter().enumerate() {
        if let Synchronisation::Event(action) = edge.sync {
            let footprint = footprints.entry((model.process_of(index.into()), action)).or_default();
            edge.updates.iter().for_each(|update| footprint.add_code(model, &update.effect));
        }
    }
    let pairs = |vector: &Vec<Partner>| {
        let of = |place: usize| footprints.get(&(vector[place].process, vector[place].action));
        let pairs = (0..vector.len()).flat_map(|later| (0..later).map(move |earlier| [earlier, later]));
        pairs
            .filter(|&[earlier, later]| of(earlier).zip(of(later)).is_some_and(|(one, other)| clash(one, other)))
            .collect()
    };
    model.sync_vectors.iter().map(pairs).collect()
}

fn clash(one: &Footprint, other: &Footprint) -> bool {
    let disturbs = |one: &Footprint, other: &Footprint| other.touched().any(|it| one.written.contains(&it));
    disturbs(one, other) || disturbs(other, one)
}
