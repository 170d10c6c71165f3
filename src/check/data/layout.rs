//! Gives each bit of each copy of each wide variable its level in the diagrams.
//!
//! Variables that meet lie side by side, bit by bit from the highest, and so do the copies of a variable. What the
//! model gets to later lies higher, so that a step changes only the top of a diagram.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;

use super::diagrams::{Bdd, Diagrams, Level};
use super::outline::Outline;
use super::sets::Rank;
use super::words::{Word, magnitude_bits};
use super::{Choice, Slot};
use crate::check::partition::Partition;
use crate::model::{Domain, Model, VariableId};

/// A variable that meets more others than this is a hub.
const MOST_LINKS: usize = 8;

/// A copy of all wide variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bank {
    Now(Slot),
    /// What is being assigned.
    Next,
    /// An earlier value, which members still depend on.
    Past(Slot),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// All variables that meet, even through others, are interleaved. Best for sums and for running differences.
    Interleaved,
    /// Hubs come first, whole. Elements of one array lie apart. Best where each element is tested by itself.
    HubsFirst,
}

#[derive(Clone, Copy)]
struct Bit {
    place: u8,
    copy: u8,
}

pub struct Layout {
    slots: usize,
    /// By variable and place: the level of the first copy.
    first_levels: Vec<Vec<Level>>,
    /// Those that have banks other than `Now`.
    pub is_written: FixedBitSet,
    /// Those that are best never forgotten. "Some element has this value" is huge where elements are interleaved.
    pub lasting: FixedBitSet,
    /// By level.
    bits: Vec<Bit>,
    pub ranks: Vec<Rank>,
}

/// The least and the greatest code. A value's code is its slot in a configuration.
pub fn codes(domain: &Domain) -> (i128, i128) {
    let (first, last) = domain.slots();
    (first.into(), last.into())
}

fn width(domain: &Domain) -> usize {
    match codes(domain) {
        (low, high) if low >= high => 0,
        (low, high) => magnitude_bits(low, high) + usize::from(low < 0 && high >= 0),
    }
}

impl Layout {
    pub fn new(model: &Model, choice: &Choice<'_>, outline: &Outline, slots: usize, order: Order) -> Self {
        let written = choice.flows.footprints.iter().flat_map(|footprint| &footprint.writes);
        let is_written: FixedBitSet = written.map(|variable| variable.index()).collect();
        let mut first_levels = vec![Vec::new(); model.variables.len()];
        choice
            .wide
            .iter()
            .for_each(|it| first_levels[it.index()] = vec![0; width(&model.variables[it.index()].domain)]);
        let (mut bits, mut ranks) = (Vec::new(), Vec::new());
        for block in blocks(model, choice, outline, order) {
            let widest = block.iter().map(|&variable| first_levels[variable].len()).max().unwrap_or(0);
            for (place, &variable) in (0..widest).rev().flat_map(|place| block.iter().map(move |it| (place, it))) {
                let Some(first) = first_levels[variable].get_mut(place) else { continue };
                *first = bits.len() as Level;
                let copies = if is_written.contains(variable) { 2 * slots + 1 } else { slots };
                bits.extend((0..copies).map(|copy| Bit { place: place as u8, copy: copy as u8 }));
                ranks.resize(bits.len(), outline.ranks[variable]);
            }
        }
        let stands_alone = |variable: &usize| choice.flows.variables[choice.flows.holder_of[*variable]].len() == 1;
        let selectors = outline.meetings.word_selectors.iter().map(|variable| variable.index());
        let lasting = selectors.filter(|variable| order == Order::Interleaved && stands_alone(variable)).collect();
        Self { slots, first_levels, is_written, lasting, bits, ranks }
    }

    /// From the lowest bit. None if the variable has no such copy.
    pub fn levels(&self, variable: VariableId, bank: Bank) -> impl Iterator<Item = Level> {
        let (copy, exists) = match bank {
            Bank::Now(slot) => (slot.into(), true),
            Bank::Next => (self.slots, self.is_written.contains(variable.index())),
            Bank::Past(slot) => (self.slots + 1 + usize::from(slot), self.is_written.contains(variable.index())),
        };
        self.first_levels[variable.index()].iter().filter(move |_| exists).map(move |first| first + copy as Level)
    }

    /// Where a level goes if the first slot becomes `slot`.
    pub fn moved(&self, level: Level, slot: Slot) -> Level {
        level + if self.bits[level as usize].copy == 0 { slot.into() } else { 0 }
    }

    /// What it adds to a value when it is set.
    pub fn weight(&self, level: Level) -> u64 {
        1 << self.bits[level as usize].place
    }

    /// The code of a variable, as the given `bit` of each of its levels makes it.
    pub fn code(&self, model: &Model, (variable, bank): (VariableId, Bank), bit: impl Fn(Level) -> Bdd) -> Word {
        let ((low, high), mut levels) = (codes(&model.variables[variable.index()].domain), self.levels(variable, bank));
        Word::new(low, high.max(low), |_| bit(levels.next().expect("it has a level for each bit")))
    }

    /// Where the bits of a variable are the code of some value.
    pub fn is_valid(&self, model: &Model, (variable, bank): (VariableId, Bank), diagrams: &Diagrams) -> Bdd {
        let (low, high) = codes(&model.variables[variable.index()].domain);
        let (most, mut levels) = ((1 << magnitude_bits(low, high)) - 1, self.levels(variable, bank));
        if low >= high {
            return Bdd::constant(low == high);
        }
        let bit = |_| diagrams.variable(levels.next().expect("it has a level for each bit"));
        diagrams.is_within(
            &Word::new(if low < 0 { !most } else { 0 }, if high < 0 { -1 } else { most }, bit),
            low,
            high,
        )
    }
}

impl Outline {
    pub fn has_two_orders(&self, model: &Model, choice: &Choice<'_>) -> bool {
        blocks(model, choice, self, Order::Interleaved) != blocks(model, choice, self, Order::HubsFirst)
    }
}

/// The variables to be interleaved, from the top.
fn blocks(model: &Model, choice: &Choice<'_>, outline: &Outline, order: Order) -> Vec<Vec<usize>> {
    let (meetings, mut links) = (&outline.meetings, vec![0; model.variables.len()]);
    let is_apart = |(first, second): (VariableId, VariableId)| {
        choice.flows.holder_of[first.index()] == choice.flows.holder_of[second.index()]
            && outline.ranks[first.index()] != outline.ranks[second.index()]
    };
    meetings.links.iter().flat_map(|&(first, second)| [first, second]).for_each(|it| links[it.index()] += 1);
    let is_hub = |variable: usize| order == Order::HubsFirst && links[variable] > MOST_LINKS;
    let mut partition = Partition::new(model.variables.len());
    for &(first, second) in &meetings.links {
        if order == Order::Interleaved || is_hub(first.index()) == is_hub(second.index()) && !is_apart((first, second))
        {
            partition.unite(first.index(), second.index());
        }
    }
    let mut variables: Vec<_> = choice.wide.iter().map(|variable| variable.index()).collect();
    let goes_first = |variable: usize| is_hub(variable) || meetings.selectors.contains(&variable.into());
    variables.sort_by_key(|&variable| Reverse((goes_first(variable), outline.ranks[variable])));
    partition.classes(variables.into_iter())
}
