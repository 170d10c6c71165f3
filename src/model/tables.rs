//! A model's edges, sorted by their source and by how they synchronise.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{ActionId, ChannelUse, EdgeId, Model, Partner, ProcessId, Synchronisation};

pub struct Tables<'m> {
    /// By location.
    pub outgoing: Vec<Outgoing<'m>>,
    /// The model's vectors and those of its shared actions, grouped by their first strong partner.
    pub led_vectors: Vec<Vec<Vec<Partner>>>,
    /// The vectors that have no strong partner.
    pub weak_vectors: Vec<Vec<Partner>>,
    pub has_urgent_channels: bool,
}

#[derive(Clone, Default)]
pub struct Outgoing<'m> {
    pub alone: Vec<EdgeId>,
    /// Sorted by action.
    by_action: Vec<(ActionId, Vec<EdgeId>)>,
    /// The groups of `led_vectors` whose leader has an edge here.
    pub leads: Vec<usize>,
    pub sends: Vec<(EdgeId, &'m ChannelUse)>,
    pub receives: Vec<(EdgeId, &'m ChannelUse)>,
}

impl Outgoing<'_> {
    pub fn with_action(&self, action: ActionId) -> &[EdgeId] {
        let found = self.by_action.binary_search_by_key(&action, |(action, _)| *action);
        found.map_or(&[], |place| &self.by_action[place].1)
    }
}

impl<'m> Tables<'m> {
    pub fn new(model: &'m Model) -> Self {
        let mut tables = Self {
            outgoing: vec![Outgoing::default(); model.locations.len()],
            led_vectors: Vec::new(),
            weak_vectors: Vec::new(),
            has_urgent_channels: false,
        };
        let mut synchronised = FxHashSet::default();
        let mut group_of_leader = FxHashMap::default();
        for vector in model.sync_vectors.iter().cloned().chain(vectors_of_shared_actions(model)) {
            synchronised.extend(vector.iter().map(|partner| (partner.process, partner.action)));
            let Some(leader) = vector.iter().find(|partner| !partner.weak) else {
                tables.weak_vectors.push(vector);
                continue;
            };
            let group = *group_of_leader.entry((leader.process, leader.action)).or_insert_with(|| {
                tables.led_vectors.push(Vec::new());
                tables.led_vectors.len() - 1
            });
            tables.led_vectors[group].push(vector);
        }

        let mut by_source_and_action = BTreeMap::<_, Vec<EdgeId>>::new();
        for (index, edge) in model.edges.iter().enumerate() {
            let (id, outgoing) = (EdgeId::from(index), &mut tables.outgoing[edge.source.index()]);
            match &edge.sync {
                Synchronisation::Shared(action) | Synchronisation::Event(action)
                    if synchronised.contains(&(model.process_of(id), *action)) =>
                {
                    by_source_and_action.entry((edge.source, *action)).or_default().push(id);
                }
                Synchronisation::Alone | Synchronisation::Shared(_) | Synchronisation::Event(_) => {
                    outgoing.alone.push(id);
                }
                Synchronisation::Channel(channel) => {
                    tables.has_urgent_channels |= channel.urgent;
                    if channel.sends { &mut outgoing.sends } else { &mut outgoing.receives }.push((id, channel));
                }
            }
        }
        for ((source, action), edges) in by_source_and_action {
            let outgoing = &mut tables.outgoing[source.index()];
            outgoing.leads.extend(group_of_leader.get(&(model.locations[source.index()].process, action)));
            outgoing.by_action.push((action, edges));
        }
        tables
    }
}

impl Model {
    /// The processes that take part in each shared action.
    pub fn users_of_actions(&self) -> BTreeMap<ActionId, BTreeSet<ProcessId>> {
        let mut users = BTreeMap::<_, BTreeSet<_>>::new();
        for edge in &self.edges {
            if let Synchronisation::Shared(action) = edge.sync {
                users.entry(action).or_default().insert(self.locations[edge.source.index()].process);
            }
        }
        users
    }
}

fn vectors_of_shared_actions(model: &Model) -> impl Iterator<Item = Vec<Partner>> {
    model.users_of_actions().into_iter().map(|(action, processes)| {
        processes.into_iter().map(|process| Partner { process, action, weak: false }).collect()
    })
}
