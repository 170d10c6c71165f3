//! Places and edges where some variables are wide.
//!
//! A configuration has one place for each invariant that its wide variables can give it.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Drops, LiveClock, PlaceId, Places};
use crate::check::Stop;
use crate::check::data::{Data, Evaluator, Set};
use crate::check::zones::conjunction::Conjunction;
use crate::check::zones::interner::ListId;
use crate::model::{Configuration, EdgeId, Model};

/// The places of a configuration, each with the data for which a path is there.
pub type Variants = SmallVec<[(PlaceId, Set); 1]>;

#[derive(Default)]
pub struct Tables {
    /// The slots of a configuration that a key holds.
    narrow: Vec<usize>,
    /// By place.
    pub live: Vec<Rc<FixedBitSet>>,
    variants: FxHashMap<(Box<[i32]>, Option<EdgeId>), Variants>,
}

impl Tables {
    pub fn new(model: &Model, data: &Data<'_>) -> Self {
        if !data.is_symbolic() {
            return Self::default();
        }
        let is_narrow = |variable: &usize| data.wide_variables().binary_search(&(*variable).into()).is_err();
        let variables = (0..model.variables.len()).filter(is_narrow).map(|variable| model.processes.len() + variable);
        Self {
            narrow: (0..model.processes.len()).chain(variables).collect(),
            live: vec![Rc::default()],
            ..Self::default()
        }
    }

    /// The wide variables are given zeros, which mean nothing.
    pub fn expanded(&self, key: &[i32], length: usize) -> Configuration {
        let mut slots = vec![0; length];
        self.narrow.iter().zip(key).for_each(|(&slot, &value)| slots[slot] = value);
        Configuration(slots.into())
    }
}

impl Places<'_> {
    pub fn variants(&mut self, configuration: &Configuration, event: Option<EdgeId>) -> Result<Variants, Stop> {
        if !self.data.is_symbolic() {
            return Ok(Variants::from_elem((self.place_of((configuration, false), event)?, Set::ALL), 1));
        }
        let key = (self.wide.narrow.iter().map(|&slot| configuration.0[slot]).collect(), event);
        if let Some(known) = self.wide.variants.get(&key) {
            return Ok(known.clone());
        }
        let resting = if event.is_some() { self.variants(configuration, None)? } else { Variants::new() };
        let (found, mut variants) =
            (Evaluator::new(self.data, &[Some(configuration)]).variants(&self.outer.stepper)?, Variants::new());
        let (live, ahead) = self.data.live(configuration);
        let clocks = self.live_clocks(configuration, false);
        for variant in &found {
            let pieces = Conjunction::alternatives(&variant.invariant, &self.scale)?;
            if !can_occur(&pieces, &self.clocks[clocks]) {
                continue;
            }
            let id = PlaceId::from(self.count());
            let (unique, after) =
                (self.keys.intern(&[&key.0[..], &[id.0 as i32]].concat()), resting.get(variants.len()).map(|it| it.0));
            self.add_place((unique, configuration, false), (event, after), (&pieces, clocks, variant.is_frozen));
            self.places[id.index()].ahead = ahead;
            self.wide.live.push(live.clone());
            variants.push((id, variant.requires));
        }
        self.wide.variants.insert(key, variants.clone());
        Ok(variants)
    }

    pub(super) fn add_edges_with_effects(&mut self, place: PlaceId) -> Result<(), Stop> {
        let (data, source) = (self.data, self.configuration(place));
        for offer in
            Evaluator::new(data, &[Some(&source)]).offers(&self.outer.stepper, self.drops == Drops::AreEvents)?
        {
            data.check()?;
            let guards = Conjunction::alternatives(&offer.step.guard, &self.scale)?;
            if !can_occur(&guards, &self.clocks[self[place].clocks]) {
                continue;
            }
            for (target, ensures) in self.variants(&offer.step.target, offer.culprit)? {
                let live = [place, target].map(|place| self.wide.live[place.index()].clone());
                let effect = data.add_effect(offer.ways.clone(), ensures, live);
                self.add_edges(&offer.step, &guards, (target, ListId::EMPTY), Some(effect));
            }
        }
        Ok(())
    }
}

/// A condition is worked out for every value that the variables are declared with, but the live clocks only for those
/// that they can take. So one that reads another clock is for values that never occur.
fn can_occur(alternatives: &[Conjunction], live: &[LiveClock]) -> bool {
    alternatives.iter().flat_map(Conjunction::limits).all(|limit| live.iter().any(|it| it.clock == limit.clock))
}
