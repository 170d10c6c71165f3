//! Finds the edges that can be taken together in one configuration.

use smallvec::SmallVec;

use super::tables::{Outgoing, Tables};
use super::{Address, ChannelUse, Configuration, EdgeId, Fault, Incomputable, LocationId, Model, Partner, Urgency};

/// Synchronisation multiplies choices, and an engine cannot be stopped while it lists them.
const MAX_MOVES: usize = 500_000;
/// Each move has a whole configuration as its target. This bounds their slots together.
const MAX_TARGET_SLOTS: usize = 50_000_000;

/// Reads guards and runs updates, on single values or on sets of them.
pub trait Interpreter<'a> {
    /// When something is allowed.
    type Guard: Clone;
    type Error: From<Incomputable>;

    fn always() -> Self::Guard;
    fn is_never(guard: &Self::Guard) -> bool;
    fn require(&self, guard: &mut Self::Guard, other: Self::Guard);
    fn complement(&self, guard: &Self::Guard) -> Self::Guard;

    fn guard(&mut self, edge: EdgeId) -> Result<Self::Guard, Self::Error>;
    /// Splits the guard of an edge by the channel that its address chooses.
    fn channels(&mut self, address: &'a Address, guard: Self::Guard) -> Result<Channels<Self::Guard>, Self::Error>;
    /// Runs the updates of the edges, in their order.
    fn make_move(&mut self, edges: &[EdgeId], guard: Self::Guard) -> Result<(), Self::Error>;
    fn drop_move(&mut self, edge: EdgeId, guard: Self::Guard, fault: Fault);
}

pub type Channels<Guard> = SmallVec<[(Result<usize, Fault>, Guard); 1]>;
type Offers<'a, Guard> = SmallVec<[Offer<'a, Guard>; 8]>;

/// What one process may do in a joint move: take an edge, or stay out.
struct Choice<Guard> {
    edge: Option<EdgeId>,
    guard: Guard,
}

/// The choices of each process that has a say in a joint move, in the order of their updates.
struct Party<Guard> {
    choices: SmallVec<[Choice<Guard>; 4]>,
    /// Where each process's choices end.
    ends: SmallVec<[usize; 4]>,
}

impl<Guard> Party<Guard> {
    fn new() -> Self {
        Self { choices: SmallVec::new(), ends: SmallVec::new() }
    }

    /// Ends the choices of one process. False if it has none.
    fn close_member(&mut self) -> bool {
        let has_choices = self.choices.len() > self.ends.last().copied().unwrap_or(0);
        self.ends.push(self.choices.len());
        has_choices
    }
}

/// An edge whose guard the variables allow, on the channel that they choose.
struct Offer<'a, Guard> {
    process: usize,
    edge: EdgeId,
    guard: Guard,
    channel: usize,
    usage: &'a ChannelUse,
}

impl<Guard: Clone> Offer<'_, Guard> {
    fn choice(&self) -> Choice<Guard> {
        Choice { edge: Some(self.edge), guard: self.guard.clone() }
    }

    fn answers(&self, sender: &Self) -> bool {
        self.channel == sender.channel && self.process != sender.process
    }
}

pub struct MoveSearch<'a, 'i, I> {
    model: &'a Model,
    tables: &'a Tables<'a>,
    locations: &'a [i32],
    interpreter: &'i mut I,
    any_committed: bool,
    tried: usize,
    most_moves: usize,
}

impl<'a, 'i, I: Interpreter<'a>> MoveSearch<'a, 'i, I> {
    pub fn new(model: &'a Model, tables: &'a Tables<'a>, source: &'a Configuration, interpreter: &'i mut I) -> Self {
        Self {
            model,
            tables,
            locations: &source.0[..model.processes.len()],
            interpreter,
            any_committed: model.locations_of(source).any(|location| is_committed(model, location)),
            tried: 0,
            most_moves: MAX_MOVES.min(MAX_TARGET_SLOTS / source.0.len().max(1)),
        }
    }

    pub fn run(&mut self) -> Result<(), I::Error> {
        let mut uses_channels = false;
        for process in 0..self.locations.len() {
            let outgoing = self.outgoing(process);
            if self.may_move_alone(process) {
                for &edge in &outgoing.alone {
                    let guard = self.interpreter.guard(edge)?;
                    if !I::is_never(&guard) {
                        self.make_move(&[edge], guard)?;
                    }
                }
            }
            for vector in outgoing.leads.iter().flat_map(|&group| &self.tables.led_vectors[group]) {
                self.vector_moves(vector)?;
            }
            uses_channels |= !outgoing.sends.is_empty();
        }
        self.tables.weak_vectors.iter().try_for_each(|vector| self.vector_moves(vector))?;
        if uses_channels { self.channel_moves() } else { Ok(()) }
    }

    /// When no urgent channel is ready. Only guards count, and an invariant may still forbid the move.
    pub fn nothing_is_urgent(&mut self) -> Result<I::Guard, I::Error> {
        let (senders, mut calm) = (self.offers(|outgoing| &outgoing.sends, |usage| usage.urgent)?, I::always());
        if senders.is_empty() {
            return Ok(calm);
        }
        let receivers = self.offers(|outgoing| &outgoing.receives, |usage| usage.urgent)?;
        for sender in &senders {
            let heard = receivers.iter().filter(|it| !sender.usage.broadcast && it.answers(sender));
            let heard = heard.map(|receiver| self.both(&sender.guard, &receiver.guard));
            for ready in heard.chain(sender.usage.broadcast.then(|| sender.guard.clone())) {
                self.interpreter.require(&mut calm, self.interpreter.complement(&ready));
            }
        }
        Ok(calm)
    }

    fn outgoing(&self, process: usize) -> &'a Outgoing<'a> {
        &self.tables.outgoing[self.locations[process] as usize]
    }

    fn may_move_alone(&self, process: usize) -> bool {
        !self.any_committed || is_committed(self.model, LocationId(self.locations[process] as u32))
    }

    fn both(&self, first: &I::Guard, second: &I::Guard) -> I::Guard {
        let mut both = first.clone();
        self.interpreter.require(&mut both, second.clone());
        both
    }

    fn vector_moves(&mut self, vector: &[Partner]) -> Result<(), I::Error> {
        if !vector.iter().any(|partner| self.may_move_alone(partner.process.index())) {
            return Ok(());
        }
        let mut members = SmallVec::<[&[EdgeId]; 4]>::new();
        for partner in vector {
            match self.outgoing(partner.process.index()).with_action(partner.action) {
                [] if partner.weak => {}
                [] => return Ok(()),
                edges => members.push(edges),
            }
        }
        if members.is_empty() {
            return Ok(());
        }
        if members.iter().all(|edges| edges.len() == 1) {
            return self.only_move(&members);
        }
        let mut party = Party::new();
        for edges in members {
            for &edge in edges {
                let guard = self.interpreter.guard(edge)?;
                if !I::is_never(&guard) {
                    party.choices.push(Choice { edge: Some(edge), guard });
                }
            }
            if !party.close_member() {
                return Ok(());
            }
        }
        self.joint_moves(&party)
    }

    /// The usual case, in which no member has a choice, and so no guard needs to be copied.
    fn only_move(&mut self, members: &[&[EdgeId]]) -> Result<(), I::Error> {
        let edges: SmallVec<[EdgeId; 8]> = members.iter().map(|edges| edges[0]).collect();
        let mut guard = I::always();
        for &edge in &edges {
            let own = self.interpreter.guard(edge)?;
            self.interpreter.require(&mut guard, own);
            if I::is_never(&guard) {
                return Ok(());
            }
        }
        self.make_move(&edges, guard)
    }

    fn channel_moves(&mut self) -> Result<(), I::Error> {
        let senders = self.offers(|outgoing| &outgoing.sends, |_| true)?;
        if senders.is_empty() {
            return Ok(());
        }
        // Most receivers wait on a channel that no one sends on, and their guards need not be read.
        let mut sent: SmallVec<[usize; 16]> = senders.iter().map(|sender| sender.channel).collect();
        sent.sort_unstable();
        let may_hear = |usage: &ChannelUse| usage.channel.fixed().is_none_or(|own| sent.binary_search(&own).is_ok());
        let mut receivers = self.offers(|outgoing| &outgoing.receives, may_hear)?;
        receivers.sort_by_key(|receiver| receiver.channel);
        for sender in &senders {
            let from_channel = &receivers[receivers.partition_point(|receiver| receiver.channel < sender.channel)..];
            let on_channel = &from_channel[..from_channel.partition_point(|other| other.channel == sender.channel)];
            if sender.usage.broadcast {
                self.joint_moves(&self.audience(sender, on_channel))?;
                continue;
            }
            for receiver in on_channel.iter().filter(|receiver| receiver.answers(sender)) {
                self.make_move(&[sender.edge, receiver.edge], self.both(&sender.guard, &receiver.guard))?;
            }
        }
        Ok(())
    }

    /// In the order of the processes. An edge whose channel index fails is reported as dropped.
    fn offers(
        &mut self,
        edges_of: impl Fn(&'a Outgoing<'a>) -> &'a [(EdgeId, &'a ChannelUse)],
        wanted: impl Fn(&ChannelUse) -> bool,
    ) -> Result<Offers<'a, I::Guard>, I::Error> {
        let mut offers = SmallVec::new();
        for process in 0..self.locations.len() {
            for &(edge, usage) in edges_of(self.outgoing(process)).iter().filter(|(_, usage)| wanted(usage)) {
                let guard = self.interpreter.guard(edge)?;
                if I::is_never(&guard) {
                    continue;
                }
                for (channel, guard) in self.interpreter.channels(&usage.channel, guard)? {
                    match channel {
                        Ok(channel) => offers.push(Offer { process, edge, guard, channel, usage }),
                        Err(fault) if self.may_move_alone(process) => self.interpreter.drop_move(edge, guard, fault),
                        Err(_) => {}
                    }
                }
            }
        }
        Ok(offers)
    }

    /// Makes a move for each way to pick one choice of every member.
    fn joint_moves(&mut self, party: &Party<I::Guard>) -> Result<(), I::Error> {
        let start_of = |member: usize| member.checked_sub(1).map_or(0, |before| party.ends[before]);
        let mut picks: SmallVec<[usize; 8]> = (0..party.ends.len()).map(start_of).collect();
        loop {
            let picked = picks.iter().map(|&pick| &party.choices[pick]);
            let edges: SmallVec<[EdgeId; 8]> = picked.clone().filter_map(|choice| choice.edge).collect();
            let mut guard = I::always();
            picked.for_each(|choice| self.interpreter.require(&mut guard, choice.guard.clone()));
            self.make_move(&edges, guard)?;

            let Some(member) = (0..picks.len()).rfind(|&member| picks[member] + 1 < party.ends[member]) else {
                return Ok(());
            };
            picks[member] += 1;
            (member + 1..picks.len()).for_each(|later| picks[later] = start_of(later));
        }
    }

    fn make_move(&mut self, edges: &[EdgeId], guard: I::Guard) -> Result<(), I::Error> {
        self.tried += 1;
        if self.tried > self.most_moves {
            return Err(Incomputable(format!("one state of the model has more than {} moves", self.most_moves)).into());
        }
        let model = self.model;
        let leaves_committed = |edge: &EdgeId| is_committed(model, model.edges[edge.index()].source);
        if I::is_never(&guard) || self.any_committed && !edges.iter().any(leaves_committed) {
            return Ok(());
        }
        self.interpreter.make_move(edges, guard)
    }

    /// A process stays out of a broadcast only at those times when none of its receiving edges is enabled.
    fn audience(&self, sender: &Offer<'_, I::Guard>, on_channel: &[Offer<'_, I::Guard>]) -> Party<I::Guard> {
        let mut party = Party::new();
        party.choices.push(sender.choice());
        party.close_member();
        for offers in on_channel.chunk_by(|a, b| a.process == b.process).filter(|offers| offers[0].answers(sender)) {
            party.choices.extend(offers.iter().map(Offer::choice));
            let mut deaf = I::always();
            offers.iter().for_each(|it| self.interpreter.require(&mut deaf, self.interpreter.complement(&it.guard)));
            if !I::is_never(&deaf) {
                party.choices.push(Choice { edge: None, guard: deaf });
            }
            party.close_member();
        }
        party
    }
}

fn is_committed(model: &Model, location: LocationId) -> bool {
    model.locations[location.index()].urgency == Urgency::Committed
}
