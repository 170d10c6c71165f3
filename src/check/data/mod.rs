//! The values of wide variables, kept as sets beside the zones.
//!
//! Each path has a *slot*, with its own copy of every wide variable. One set relates all the paths of an agent.

mod choice;
mod diagrams;
mod effects;
mod evaluator;
mod flows;
mod layout;
mod outline;
mod point;
mod sets;
mod words;

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

pub use choice::{Choice, Values, without_unread_choices};
use diagrams::{Diagrams, Failure};
pub use effects::{Change, EffectId, Overwrite, Renaming};
pub use evaluator::Evaluator;
use fixedbitset::FixedBitSet;
pub use layout::Order;
use layout::{Bank, Layout};
pub use outline::Outline;
pub use point::Point;
use rustc_hash::{FxHashMap, FxHashSet};
pub use sets::{Bits, Set, Sets};

use super::{Budget, Site, Stop};
use crate::model::{Configuration, Expr, Model, PathId, VariableId};

/// Where a path is kept. Quantifiers that can be alive in one agent together have different slots.
pub type Slot = u8;
/// How many agents an agent is a member of.
pub type Depth = u32;

/// What the formula reads of the path in one slot, by variable.
#[derive(Clone, Default)]
pub struct Reader {
    /// The name of a quantifier that uses the slot.
    pub name: String,
    /// Of the agents that follow the path.
    pub depth: Depth,
    pub at_any_time: FixedBitSet,
    /// After time 0, or by members.
    pub kept: FixedBitSet,
    /// By members.
    pub shared: FixedBitSet,
}

/// The levels of the agents at one depth.
#[derive(Clone, Copy)]
struct Levels {
    own: Bits,
    /// Those that their members cannot see.
    private: Bits,
    private_or_next: Bits,
}

struct Wide<'a> {
    choice: &'a Choice<'a>,
    outline: &'a Outline,
    layout: Layout,
    /// By slot.
    readers: Vec<Reader>,
    /// The wide variables, and those of them that the formula reads.
    all: FixedBitSet,
    in_formula: FixedBitSet,
    /// Whether the formula may read them at any time.
    keeps_all: Cell<bool>,
    zeros: Vec<bool>,
    /// By depth.
    levels: Vec<OnceCell<Levels>>,
    live_sets: RefCell<FxHashSet<Rc<FixedBitSet>>>,
    effects: RefCell<Vec<effects::Effect>>,
    applied: RefCell<FxHashMap<(EffectId, Option<Slot>), effects::Applied>>,
    moved: RefCell<FxHashMap<Slot, FxHashMap<Set, Set>>>,
    forgotten: RefCell<FxHashMap<(FixedBitSet, Slot), Bits>>,
    overwrites: RefCell<FxHashMap<(Slot, VariableId), Rc<Overwrite>>>,
    /// The expression that has taken the most steps, with their number.
    costliest: RefCell<Option<(u64, Option<Site>, Expr)>>,
}

pub struct Data<'a> {
    pub sets: Sets,
    model: &'a Model,
    budget: &'a Budget<'a>,
    wide: Option<Wide<'a>>,
}

impl<'a> Data<'a> {
    /// With no wide variable.
    pub fn listed(model: &'a Model, budget: &'a Budget<'a>) -> Self {
        Self { sets: Sets::default(), model, budget, wide: None }
    }

    pub fn symbolic(
        (model, choice, outline): (&'a Model, &'a Choice<'a>, &'a Outline),
        readers: Vec<Reader>,
        (order, patience): (Order, u64),
        budget: &'a Budget<'a>,
    ) -> Self {
        let mut layout = Layout::new(model, choice, outline, readers.len().max(1), order);
        let (ranks, mut in_formula) = (std::mem::take(&mut layout.ranks), FixedBitSet::new());
        readers.iter().for_each(|reader| in_formula.union_with(&reader.at_any_time));
        let depths = readers.iter().map(|reader| reader.depth as usize + 1).max().unwrap_or(0);
        let wide = Wide {
            choice,
            outline,
            layout,
            readers,
            all: choice.wide.iter().map(|variable| variable.index()).collect(),
            in_formula,
            keeps_all: Cell::new(false),
            zeros: vec![false; ranks.len()],
            levels: vec![OnceCell::new(); depths + 1],
            live_sets: RefCell::default(),
            effects: RefCell::default(),
            applied: RefCell::default(),
            moved: RefCell::default(),
            forgotten: RefCell::default(),
            overwrites: RefCell::default(),
            costliest: RefCell::default(),
        };
        Self {
            sets: Sets::new(Diagrams::new(ranks.len() as u32, patience, budget), ranks),
            model,
            budget,
            wide: Some(wide),
        }
    }

    pub fn is_symbolic(&self) -> bool {
        self.wide.is_some()
    }

    fn wide(&self) -> &Wide<'a> {
        self.wide.as_ref().expect("only wide variables lead here")
    }

    /// Sorted.
    pub fn wide_variables(&self) -> &[VariableId] {
        self.wide.as_ref().map_or(&[], |wide| &wide.choice.wide)
    }

    /// How many steps it takes at least to get through the wide variables, if there are any.
    pub fn length(&self) -> Option<u32> {
        self.wide.as_ref().map(|wide| wide.outline.length())
    }

    /// The wide variables that the model may read from here on, and a number that falls as it gets on.
    pub fn live(&self, configuration: &Configuration) -> (Rc<FixedBitSet>, u32) {
        let (mut live, ahead) = self.wide().outline.at(self.model, configuration);
        live.union_with(&self.wide().layout.lasting);
        let mut known = self.wide().live_sets.borrow_mut();
        let live = known.get(&live).cloned().unwrap_or_else(|| Rc::new(live));
        known.insert(live.clone());
        (live, ahead)
    }

    /// From now on, no path forgets what the formula reads of any.
    pub fn keep_all_that_is_read(&self) {
        self.wide.iter().for_each(|wide| wide.keeps_all.set(true));
    }

    /// What the formula may yet read of a slot, or of a path that has yet to be seen.
    fn kept(&self, slot: Option<Slot>) -> &FixedBitSet {
        let wide = self.wide();
        match slot.map(|slot| &wide.readers[usize::from(slot)].kept) {
            Some(kept) if !wide.keeps_all.get() || wide.in_formula.is_subset(kept) => kept,
            _ => &wide.in_formula,
        }
    }

    fn levels_at(&self, depth: Depth) -> Levels {
        let wide = self.wide();
        *wide.levels[(depth as usize).min(wide.levels.len() - 1)].get_or_init(|| {
            let (mut own, mut private) = (Vec::new(), Vec::new());
            for (slot, reader) in (0..).zip(&wide.readers).filter(|(_, reader)| reader.depth == depth) {
                for &variable in &wide.choice.wide {
                    let now = || wide.layout.levels(variable, Bank::Now(slot));
                    own.extend(now().chain(wide.layout.levels(variable, Bank::Past(slot))));
                    private.extend(now().filter(|_| !reader.shared.contains(variable.index())));
                }
            }
            let next = wide.choice.wide.iter().flat_map(|&variable| wide.layout.levels(variable, Bank::Next));
            let private_or_next = self.sets.bits(private.iter().copied().chain(next).collect());
            Levels { own: self.sets.bits(own), private: self.sets.bits(private), private_or_next }
        })
    }

    /// What the members of an agent can see of its set.
    #[inline]
    pub fn visible(&self, set: Set, depth: Depth) -> Set {
        if set == Set::ALL || self.wide.is_none() {
            set
        } else {
            self.sets.forget(set, self.levels_at(depth).private_or_next)
        }
    }

    /// The values of its ancestors for which a member with this set is there.
    #[inline]
    pub fn projected(&self, set: Set, depth: Depth) -> Set {
        if set == Set::ALL || self.wide.is_none() { set } else { self.sets.forget(set, self.levels_at(depth).own) }
    }

    /// A measure of the time spent on diagrams.
    pub fn steps(&self) -> u64 {
        if self.is_symbolic() { self.sets.diagrams().steps() } else { 0 }
    }

    /// In words that follow "it held".
    pub fn describe_size(&self) -> Option<String> {
        self.is_symbolic().then(|| format!("{} nodes of decision diagrams", self.sets.diagrams().nodes()))
    }

    /// No set may be believed unless this succeeds afterwards.
    pub fn check(&self) -> Result<(), Stop> {
        self.failure().map_or_else(|| self.budget.poll(), Err)
    }

    pub fn failure(&self) -> Option<Stop> {
        let wide = self.wide.as_ref()?;
        Some(match (self.sets.diagrams().failure()?, &*wide.costliest.borrow()) {
            (Failure::Interrupted, _) => self.budget.reserve(0).err().unwrap_or(Stop::OutOfTime),
            (Failure::BlowUp, Some((_, site, expr))) => {
                let name = |slot: PathId| wide.readers[slot.index()].name.clone();
                Stop::TooWide { site: *site, expression: self.model.show_on_paths(expr, &name) }
            }
            (Failure::OutOfNodes | Failure::BlowUp, _) => Stop::OutOfMemory,
        })
    }

    /// Does the work of one expression, which gets the blame if diagrams blow up and it has cost the most.
    fn on_account_of<T>(
        &self,
        (site, expr): (Option<Site>, impl FnOnce() -> Expr),
        work: impl FnOnce() -> T,
    ) -> Result<T, Stop> {
        self.check()?;
        let (diagrams, before) = (self.sets.diagrams(), self.steps());
        let result = diagrams.as_one_piece(work);
        let steps = if diagrams.failure().is_some() { u64::MAX } else { self.steps() - before };
        if steps > self.wide().costliest.borrow().as_ref().map_or(0, |(most, ..)| *most) {
            self.wide().costliest.replace(Some((steps, site, expr())));
        }
        self.check().map(|()| result)
    }
}
