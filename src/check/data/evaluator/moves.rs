//! The moves of a configuration whose wide variables may have any values.

use smallvec::SmallVec;

use super::term::Term;
use super::{Evaluator, Frame, Guard, NOT_SET};
use crate::check::data::diagrams::Bdd;
use crate::check::data::layout::Bank;
use crate::check::data::sets::Set;
use crate::check::{Site, Stop};
use crate::model::{
    Address, Cell, Channels, ClockCondition, EdgeId, Expr, Fault, Interpreter, Move, Stepper, Value, VariableId,
};

/// A move, for some of the data. Its target says nothing of the wide variables.
pub struct Offer {
    pub step: Move,
    /// The edge whose update fails, if the move is dropped. It then leads nowhere.
    pub culprit: Option<EdgeId>,
    pub requires: Set,
    /// Each wide variable that is written, with how its next value follows from the present ones.
    pub assigned: Vec<(VariableId, Bdd)>,
}

/// The data for which a configuration has one invariant, and lets time pass or does not.
pub struct Variant {
    pub requires: Set,
    pub invariant: ClockCondition,
    pub is_frozen: bool,
}

struct Mover<'a> {
    evaluator: Evaluator<'a>,
    offers: Vec<Offer>,
    wants_drops: bool,
}

impl<'a> Evaluator<'a> {
    /// Those that all zeros allow come first.
    pub fn offers(self, stepper: &'a Stepper<'a>, wants_drops: bool) -> Result<Vec<Offer>, Stop> {
        let (data, source) = (self.data, self.source(0));
        let mut mover = Mover { evaluator: self, offers: Vec::new(), wants_drops };
        stepper.make_moves(source, &mut mover)?;
        mover.offers.sort_by_cached_key(|offer| !data.sets.contains(offer.requires, &data.wide().zeros));
        data.check().map(|()| mover.offers)
    }

    pub fn variants(mut self, stepper: &'a Stepper<'a>) -> Result<Vec<Variant>, Stop> {
        let (data, diagrams, source, mut whole) = (self.data, self.diagrams, self.source(0), Guard::constant(true));
        for location in self.model.locations_of(source) {
            self.site = Some(Site::Invariant(location));
            whole = whole.and(&self.condition(&self.model.locations[location.index()].invariant)?, diagrams);
        }
        let mut mover = Mover { evaluator: self, offers: Vec::new(), wants_drops: false };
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
    fn offer_drop(&mut self, edges: &[EdgeId], culprit: EdgeId, (guard, within): (&Guard, Bdd)) {
        let (data, diagrams, source) = (self.evaluator.data, self.evaluator.diagrams, self.evaluator.source(0));
        for (there, guard) in guard.cases().filter(|_| self.wants_drops) {
            let step =
                Move { edges: edges.into(), guard: guard.clone(), resets: SmallVec::new(), target: source.clone() };
            let requires = data.sets.of_step(diagrams.and(*there, within));
            self.offers.extend((!requires.is_empty()).then_some(Offer {
                step,
                culprit: Some(culprit),
                requires,
                assigned: Vec::new(),
            }));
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
        let step = |guard: &ClockCondition| Move {
            edges: edges.into(),
            guard: guard.clone(),
            resets: SmallVec::new(),
            target: target.clone(),
        };
        let mut moves: Vec<_> =
            guard.cases().map(|(there, guard)| (step(guard), diagrams.and(*there, frame.reached))).collect();
        moves.retain(|&(_, there)| there != Bdd::FALSE);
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
        let offer = |(step, there)| Offer {
            step,
            culprit: None,
            requires: data.sets.of_step(there),
            assigned: assigned.clone(),
        };
        self.offers.extend(moves.into_iter().map(offer));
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
