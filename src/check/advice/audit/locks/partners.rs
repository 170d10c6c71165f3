//! Which edges of other processes an edge may be taken with.

use std::collections::BTreeMap;

use crate::model::{ChannelUse, EdgeId, LocationId, Model, Partner, ProcessId, Synchronisation};

/// One way to synchronise: an edge from each of these.
pub type Meeting = Vec<Seat>;

pub struct Seat {
    pub edges: Vec<EdgeId>,
    /// The move goes ahead without it if none of the edges is there to be taken.
    pub is_optional: bool,
}

pub struct Partners<'m> {
    model: &'m Model,
    /// By location.
    exits: Vec<Vec<EdgeId>>,
    /// By edge.
    meetings: Vec<Vec<Meeting>>,
}

impl<'m> Partners<'m> {
    pub fn of(model: &'m Model) -> Self {
        let mut exits = vec![Vec::new(); model.locations.len()];
        model.edges.iter().enumerate().for_each(|(index, edge)| exits[edge.source.index()].push(index.into()));
        let mut partners = Self { model, exits, meetings: Vec::new() };
        partners.meetings = (0..model.edges.len()).map(|edge| partners.find(edge.into())).collect();
        partners
    }

    pub fn exits(&self, location: LocationId) -> &[EdgeId] {
        &self.exits[location.index()]
    }

    pub fn meetings(&self, edge: EdgeId) -> &[Meeting] {
        &self.meetings[edge.index()]
    }

    pub fn any_of(&self, edge: EdgeId, test: impl Fn(EdgeId) -> bool) -> bool {
        self.meetings(edge).iter().flatten().flat_map(|seat| &seat.edges).copied().any(test)
    }

    fn find(&self, edge: EdgeId) -> Vec<Meeting> {
        let (own, sync) = (self.model.process_of(edge), &self.model.edges[edge.index()].sync);
        let seat = |edges, is_optional| Seat { edges, is_optional };
        match sync {
            Synchronisation::Alone => vec![Vec::new()],
            Synchronisation::Shared(_) => {
                vec![self.by_process(own, |other| other == sync).into_values().map(|it| seat(it, false)).collect()]
            }
            Synchronisation::Event(action) => {
                let vectors = self.model.sync_vectors.iter();
                let with_it =
                    vectors.filter(|vector| vector.iter().any(|it| (it.process, it.action) == (own, *action)));
                let meeting = |vector: &Vec<Partner>| {
                    let others = vector.iter().filter(|partner| partner.process != own).map(|partner| {
                        let mut edges = self.by_process(own, |other| *other == Synchronisation::Event(partner.action));
                        seat(edges.remove(&partner.process).unwrap_or_default(), partner.weak)
                    });
                    others.collect()
                };
                let meetings: Vec<Meeting> = with_it.map(meeting).collect();
                if meetings.is_empty() { vec![Vec::new()] } else { meetings }
            }
            Synchronisation::Channel(usage) => {
                let channels = usage.channel.positions();
                let on_it = |sends: bool| {
                    let fits = |other: &ChannelUse| {
                        other.sends == sends && other.channel.positions().iter().any(|it| channels.contains(it))
                    };
                    let edges =
                        self.by_process(own, |other| matches!(other, Synchronisation::Channel(other) if fits(other)));
                    edges.into_values().flatten().collect()
                };
                let needed = (!usage.broadcast || !usage.sends).then(|| seat(on_it(!usage.sends), false));
                vec![needed.into_iter().chain(usage.broadcast.then(|| seat(on_it(false), true))).collect()]
            }
        }
    }

    fn by_process(
        &self,
        except: ProcessId,
        fits: impl Fn(&Synchronisation) -> bool,
    ) -> BTreeMap<ProcessId, Vec<EdgeId>> {
        let mut found: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for edge in (0..self.model.edges.len()).map(EdgeId::from).filter(|it| fits(&self.model.edges[it.index()].sync))
        {
            found.entry(self.model.process_of(edge)).or_default().push(edge);
        }
        found.remove(&except);
        found
    }
}
