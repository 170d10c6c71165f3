//! The moves of a configuration whose wide variables may have any values.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::term::Term;
use super::{Evaluator, Frame, Guard, NOT_SET};
use crate::check::data::diagrams::Bdd;
use crate::check::data::effects::Way;
use crate::check::data::layout::Bank;
use crate::check::data::sets::Set;
use crate::check::{Site, Stop};
use crate::model::{
    Address, Cell, Channels, ClockCondition, Configuration, EdgeId, Expr, Fault, Interpreter, Move, Stepper, Value,
    VariableId,
};

/// All moves that have one guard on the clocks, and do the same but for the wide variables.
pub struct Offer {
    /// The first of them. Its target says nothing of the wide variables.
    pub step: Move,
    /// The edge whose update fails, if they are dropped. They then lead nowhere.
    pub culprit: Option<EdgeId>,
    pub ways: Rc<[Way]>,
}

/// A move with no edges, the edge that fails, and the wide variables that are written.
type Likeness = (Move, Option<EdgeId>, Vec<VariableId>);

/// The data for which a configuration has one invariant, and lets time pass or does not.
pub struct Variant {
    pub requires: Set,
    pub invariant: ClockCondition,
    pub is_frozen: bool,
}

struct Mover<'a> {
    evaluator: Evaluator<'a>,
    offers: IndexMap<Likeness, Vec<Way>, FxBuildHasher>,
    wants_drops: bool,
}

impl<'a> Evaluator<'a> {
    /// Those that all zeros allow come first.
    pub fn offers(self, stepper: &'a Stepper<'a>, wants_drops: bool) -> Result<Vec<Offer>, Stop> {
        let (data, source) = (self.data, self.source(0));
        let mut mover = Mover { evaluator: self, offers: IndexMap::default(), wants_drops };
        stepper.make_moves(source, &mut mover)?;
        let offer = |((step, culprit, _), ways): (Likeness, Vec<Way>)| Offer {
            step: Move { edges: ways[0].edges[..].into(), ..step },
            culprit,
            ways: ways.into(),
        };
        let mut offers: Vec<_> = mover.offers.into_iter().map(offer).collect();
        let allows_zeros = |way: &Way| data.sets.diagrams().holds_at(way.requires, &data.wide().zeros);
        offers.sort_by_cached_key(|offer| !offer.ways.iter().any(allows_zeros));
        data.check().map(|()| offers)
    }

    pub fn variants(mut self, stepper: &'a Stepper<'a>) -> Result<Vec<Variant>, Stop> {
        let (data, diagrams, source, mut whole) = (self.data, self.diagrams, self.source(0), Guard::constant(true));
        for location in self.model.locations_of(source) {
            self.site = Some(Site::Invariant(location));
            whole = whole.and(&self.condition(&self.model.locations[location.index()].invariant)?, diagrams);
        }
        let mut mover = Mover { evaluator: self, offers: IndexMap::default(), wants_drops: false };
        let (calm, mut variants) = (stepper.time_may_pass(source, &mut mover)?.where_possible(diagrams), Vec::new());
        for (there, invariant) in whole.cases() {
            for (there, is_frozen) in [(diagrams.and(*there, calm), false), (diagrams.minus(*there, calm), true)] {
                let variant =
                    || Variant { requires: data.sets.of_step(there), invariant: invariant.clone(), is_frozen };
                variants.extend((there != Bdd::FALSE).then(variant));
            }
        }
        data.check().map(|()| variants)
    }
}

impl Mover<'_> {
    fn add(&mut self, (mut step, requires): (Move, Bdd), culprit: Option<EdgeId>, assigned: &[(VariableId, Bdd)]) {
        if requires != Bdd::FALSE {
            let way = Way { edges: std::mem::take(&mut step.edges).into_vec(), requires, assigned: assigned.to_vec() };
            let written = assigned.iter().map(|&(variable, _)| variable).collect();
            self.offers.entry((step, culprit, written)).or_default().push(way);
        }
    }

    /// A move for each part of the guard, which leads to `target` and sets no clock.
    fn plain_moves(
        &self,
        edges: &[EdgeId],
        (guard, within): (&Guard, Bdd),
        target: &Configuration,
    ) -> Vec<(Move, Bdd)> {
        let step = |(there, guard): &(Bdd, ClockCondition)| {
            let step =
                Move { edges: edges.into(), guard: guard.clone(), resets: SmallVec::new(), target: target.clone() };
            (step, self.evaluator.diagrams.and(*there, within))
        };
        guard.cases().map(step).filter(|&(_, there)| there != Bdd::FALSE).collect()
    }

    fn offer_drop(&mut self, edges: &[EdgeId], culprit: EdgeId, when: (&Guard, Bdd)) {
        if self.wants_drops {
            let moves = self.plain_moves(edges, when, self.evaluator.source(0));
            moves.into_iter().for_each(|step| self.add(step, Some(culprit), &[]));
        }
    }

    /// Splits the moves by the value of a term that must be known.
    fn split(
        &self,
        moves: Vec<(Move, Bdd)>,
        term: &Term,
        set: impl Fn(&mut Move, Value),
    ) -> Result<Vec<(Move, Bdd)>, Stop> {
        let (diagrams, mut parts) = (self.evaluator.diagrams, Vec::new());
        for (step, here) in moves {
            let cases = diagrams.cases(term, here);
            for ((value, there), mut step) in std::iter::zip(&cases, std::iter::repeat_n(step, cases.len())) {
                self.evaluator.data.check()?;
                set(&mut step, value.clone());
                parts.push((step, diagrams.and(here, *there)));
            }
        }
        Ok(parts)
    }

    fn offer(&mut self, edges: &[EdgeId], guard: &Guard, frame: Frame) -> Result<(), Stop> {
        let Evaluator { data, model, wide, diagrams, site, .. } = self.evaluator;
        let (mut target, mut assigned) = (self.evaluator.source(0).clone(), Vec::new());
        model.follow(edges, &mut target);
        let mut moves = self.plain_moves(edges, (guard, frame.reached), &target);
        for (&clock, term) in &frame.clocks {
            moves = self.split(moves, term, |step, value| match value {
                Value::Number(time) if value != NOT_SET.into() => step.resets.push((clock, time)),
                _ => {}
            })?;
        }
        self.evaluator.frame.reached = frame.reached;
        for (&variable, term) in &frame.variables {
            let domain = &model.variables[variable.index()].domain;
            if wide.choice.is_wide(variable) {
                let next = wide.layout.code(model, (variable, Bank::Next), |level| diagrams.variable(level));
                let relate = || diagrams.same_bits(&next, &self.evaluator.encode(term, domain).0);
                let show = || Expr::Read(Cell::variable(variable));
                assigned.push((variable, data.on_account_of((site, show), relate)?));
            } else {
                let slot = model.processes.len() + variable.index();
                let set =
                    |step: &mut Move, value| step.target.0[slot] = domain.slot_of(&value).unwrap_or(domain.slots().0);
                moves = self.split(moves, term, set)?;
            }
        }
        moves.into_iter().for_each(|step| self.add(step, None, &assigned));
        Ok(())
    }
}

impl<'a> Interpreter<'a> for Mover<'a> {
    type Guard = Guard;
    type Error = Stop;

    fn always() -> Guard {
        Guard::constant(true)
    }

    fn is_never(guard: &Guard) -> bool {
        guard.cases().next().is_none()
    }

    fn require(&self, guard: &mut Guard, other: Guard) {
        *guard = guard.and(&other, self.evaluator.diagrams);
    }

    fn complement(&self, guard: &Guard) -> Guard {
        guard.complement()
    }

    fn guard(&mut self, edge: EdgeId) -> Result<Guard, Stop> {
        let evaluator = &mut self.evaluator;
        (evaluator.frame, evaluator.site) = (Frame::new(Bdd::TRUE), Some(Site::Edge(edge)));
        evaluator.condition(&evaluator.model.edges[edge.index()].guard)
    }

    fn channels(&mut self, address: &'a Address, guard: Guard) -> Result<Channels<Guard>, Stop> {
        let (diagrams, evaluator) = (self.evaluator.diagrams, &mut self.evaluator);
        evaluator.frame.reached = guard.where_possible(diagrams);
        let (positions, reached) = (evaluator.locate(address)?, evaluator.frame.reached);
        let chosen = positions.into_iter().map(|(channel, there)| (Ok(channel), diagrams.and(there, reached)));
        let parts = chosen.chain([(Err(Fault::IndexOutOfRange), diagrams.not(reached))]);
        let parts = parts.map(|(channel, there)| (channel, guard.and(&Guard::on_data(there, diagrams), diagrams)));
        Ok(parts.filter(|(_, guard)| !Self::is_never(guard)).collect())
    }

    fn make_move(&mut self, edges: &[EdgeId], guard: Guard) -> Result<(), Stop> {
        let Evaluator { model, diagrams, .. } = self.evaluator;
        self.evaluator.frame = Frame::new(guard.where_possible(diagrams));
        for &edge in edges {
            let before = self.evaluator.frame.reached;
            self.evaluator.site = Some(Site::Edge(edge));
            model.edges[edge.index()].updates.iter().try_for_each(|it| self.evaluator.run(&it.effect).map(drop))?;
            if self.wants_drops {
                self.offer_drop(edges, edge, (&guard, diagrams.minus(before, self.evaluator.frame.reached)));
            }
        }
        let frame = std::mem::replace(&mut self.evaluator.frame, Frame::new(Bdd::TRUE));
        self.offer(edges, &guard, frame)
    }

    fn drop_move(&mut self, edge: EdgeId, guard: Guard, _: Fault) {
        self.offer_drop(&[edge], edge, (&guard, Bdd::TRUE));
    }
}
