//! Turns a question into goals: gives each path a slot, and moves what no guess can settle under `Refute`.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::tree::{Fact, Tree, TreeId, Trees};
use super::{Binder, Entry, Goal, GoalId, Goals, Opening, PredicateId, Predicates, Slot, Slots, Window};
use crate::check::data::{Choice, Depth, Reader};
use crate::check::zones::bound::{Bound, Side};
use crate::check::zones::scale::Scale;
use crate::check::{Budget, Question, Stop};
use crate::logic::{Node, NodeId};
use crate::model::{Expr, Semantics};

/// The goals whose root can be met exactly when the question's formula has the truth that is sought.
pub fn compile(
    question: Question<'_>,
    scale: Scale,
    choice: Option<&Choice<'_>>,
    budget: &Budget,
) -> Result<Goals, Stop> {
    let mut trees = Trees::new(question.formula, scale, question.model.semantics == Semantics::Point);
    let tree = trees.translate(question.root, 0);
    let tree = if question.sought() { tree } else { trees.negate(tree) };
    let goals = Goals {
        entries: Vec::new(),
        predicates: Predicates::new(),
        root: GoalId(0),
        opening: None,
        slot_count: 0,
        copied: Slots::NONE,
        copies_clocks: false,
        read_later: Slots::NONE,
        readers: Vec::new(),
    };
    let (interned, known_predicates, slots, free_slot, paths_at_zero, parents) = Default::default();
    let mut compiler = Compiler {
        question,
        choice,
        budget,
        trees,
        goals,
        interned,
        known_predicates,
        slots,
        free_slot,
        paths_at_zero,
        parents,
    };
    compiler.goals.root = compiler.goal(tree, Setting { scope: &[], later: false, depth: 0 })?;
    compiler.goals.read_later |= compiler.parents;
    compiler.keep_for_branches();
    compiler.goals.opening = compiler.opening();
    Ok(compiler.goals)
}

struct Compiler<'a> {
    question: Question<'a>,
    choice: Option<&'a Choice<'a>>,
    budget: &'a Budget<'a>,
    trees: Trees<'a>,
    goals: Goals,
    interned: FxHashMap<Goal, GoalId>,
    known_predicates: FxHashMap<(TreeId, Vec<Slot>, bool, Depth), PredicateId>,
    /// A member's set relates its data to its owner's, so with wide variables each depth has slots of its own.
    slots: IndexSet<(Depth, usize), FxBuildHasher>,
    free_slot: usize,
    /// How many quantifiers are read at time 0.
    paths_at_zero: usize,
    /// The paths that any other branches from.
    parents: Slots,
}

/// What surrounds a subformula.
#[derive(Clone, Copy)]
struct Setting<'s> {
    /// The slot of each path in scope, outermost first.
    scope: &'s [Slot],
    /// Whether it is read after time 0.
    later: bool,
    /// How many refutations it lies in.
    depth: Depth,
}

impl Compiler<'_> {
    fn goal(&mut self, tree: TreeId, setting: Setting<'_>) -> Result<GoalId, Stop> {
        self.budget.poll()?;
        let later = Setting { later: true, ..setting };
        let goal = match self.trees[tree].clone() {
            Tree::Junction(all, _) if !self.trees.is_present(tree) => self.junction(all, tree, setting)?,
            Tree::Fact(..) | Tree::Junction(..) => Goal::Test(self.predicate(tree, setting)),
            Tree::Temporal(true, window, hold, target) => {
                let (hold, rest) = self.trees.split_present(true, hold);
                let watch = rest.map(|rest| self.watch(rest, later)).transpose()?;
                Goal::Until { window, hold: self.predicate(hold, later), watch, target: self.goal(target, later)? }
            }
            Tree::Temporal(false, window, stop, keep) if self.trees.is_present(stop) => {
                let (keep, rest) = self.trees.split_present(true, keep);
                let mut parts = Vec::new();
                if keep != self.trees.constant(true) {
                    let (stop, keep) = (self.predicate(stop, later), self.predicate(keep, later));
                    parts.push(self.add(Goal::Release { window, stop, keep }));
                }
                if let Some(rest) = rest {
                    let release = self.trees.temporal(false, window, stop, rest);
                    let opposite = self.opposite(release, setting)?;
                    parts.push(self.add(Goal::Refute(opposite)));
                }
                Goal::All(parts)
            }
            Tree::Quantified(true, node, body) => {
                let slot = self.take_slot(node, setting.depth)?;
                self.paths_at_zero += usize::from(!setting.later);
                let branches = setting.later || self.question.model.shares_starts();
                let parent = setting.scope.last().copied();
                self.parents |= parent.filter(|_| branches).map_or(Slots::NONE, Slots::of);
                if let Some(parent) = parent.filter(|_| setting.depth > 0 && branches) {
                    self.goals.copied |= Slots::of(parent);
                    self.goals.copies_clocks |= setting.later;
                }
                let scope = &[setting.scope, &[slot]].concat();
                let is_inner = self.question.formula[node].quantifier() != Some(self.question.outer());
                Goal::Exists(Binder { node, slot, parent, is_inner }, self.goal(body, Setting { scope, ..setting })?)
            }
            Tree::Temporal(false, ..) | Tree::Quantified(false, ..) => Goal::Refute(self.opposite(tree, setting)?),
        };
        Ok(self.add(goal))
    }

    fn junction(&mut self, all: bool, tree: TreeId, setting: Setting<'_>) -> Result<Goal, Stop> {
        let (present, _) = self.trees.split_present(all, tree);
        let present = self.predicate(present, setting);
        let mut goals = vec![self.add(Goal::Test(present))];
        let Tree::Junction(_, parts) = self.trees[tree].clone() else { unreachable!("only junctions get here") };
        let (first_free, mut last_free) = (self.free_slot, self.free_slot);
        for part in parts {
            if !self.trees.is_present(part) {
                // Only one side of a disjunction is ever taken, so the sides can share slots.
                self.free_slot = if all { last_free } else { first_free };
                goals.push(self.goal(part, setting)?);
                last_free = last_free.max(self.free_slot);
            }
        }
        self.free_slot = last_free;
        Ok(if all { Goal::All(goals) } else { Goal::Any(goals) })
    }

    /// The goal of an agent that looks for the opposite of `tree`. Its slots are its own.
    fn opposite(&mut self, tree: TreeId, setting: Setting<'_>) -> Result<GoalId, Stop> {
        let (opposite, free_slot) = (self.trees.negate(tree), self.free_slot);
        let goal = self.goal(opposite, Setting { depth: setting.depth + 1, ..setting });
        self.free_slot = free_slot;
        goal
    }

    /// `F !hold`. It is not interned, since its until calls it off by its id.
    fn watch(&mut self, hold: TreeId, setting: Setting<'_>) -> Result<GoalId, Stop> {
        let target = self.opposite(hold, setting)?;
        let watch = self.push(Goal::Until { window: Window::ALWAYS, hold: PredicateId::TRUE, watch: None, target });
        self.goals.entries[watch.index()].is_watch = true;
        Ok(watch)
    }

    fn take_slot(&mut self, quantifier: NodeId, depth: Depth) -> Result<Slot, Stop> {
        let (slot, is_new) = self.slots.insert_full((self.choice.map_or(0, |_| depth), self.free_slot));
        if slot == Slots::CAPACITY {
            return Err(Stop::Declined(format!("it follows at most {} paths at once", Slots::CAPACITY)));
        }
        if let Node::Quantified { name, .. } = &self.question.formula[quantifier]
            && is_new
        {
            self.goals.readers.push(Reader { name: name.to_string(), depth, ..Reader::default() });
        }
        (self.free_slot, self.goals.slot_count) = (self.free_slot + 1, self.slots.len());
        Ok(slot as Slot)
    }

    fn predicate(&mut self, tree: TreeId, setting: Setting<'_>) -> PredicateId {
        let Setting { scope, later, depth } = setting;
        let key = (tree, scope.to_vec(), later, depth);
        if let Some(&known) = self.known_predicates.get(&key) {
            return known;
        }
        let predicate = match self.trees[tree].clone() {
            Tree::Fact(truth, Fact::Literal { atom, path, positive }) => {
                self.goals.predicates.literal(truth, atom, scope[path.index()], positive, later)
            }
            Tree::Fact(truth, Fact::Comparison(node)) => {
                let Node::Compare(comparison, left, right) = &self.question.formula[node] else {
                    unreachable!("the fact was made from a comparison")
                };
                let reads_sets = self.note_wide_reads(left, setting) | self.note_wide_reads(right, setting);
                let (model, wide) = ((self.question.model, self.choice), reads_sets.then_some(node));
                self.goals.predicates.comparison(model, (truth, wide), (*comparison, left, right), scope, later)
            }
            Tree::Junction(all, parts) => {
                let parts = parts.into_iter().map(|part| self.predicate(part, setting)).collect();
                self.goals.predicates.junction(all, parts)
            }
            Tree::Temporal(..) | Tree::Quantified(..) => unreachable!("the present states decide this tree"),
        };
        self.goals.read_later |= if later { self.goals.predicates.reads(predicate) } else { Slots::NONE };
        self.known_predicates.insert(key, predicate);
        predicate
    }

    /// Says whether the term has any.
    fn note_wide_reads(&mut self, term: &Expr, setting: Setting<'_>) -> bool {
        let (Some(choice), mut has_any) = (self.choice, false) else { return false };
        term.walk(&mut |part| {
            let Expr::On(path, _, cell) = part else { return };
            let reader = &mut self.goals.readers[usize::from(setting.scope[path.index()])];
            for variable in cell.variables(self.question.model).into_iter().filter(|&it| choice.is_wide(it)) {
                let is_shared = reader.depth < setting.depth;
                reader.at_any_time.grow_and_insert(variable.index());
                reader.kept.extend((setting.later || is_shared).then_some(variable.index()));
                reader.shared.extend(is_shared.then_some(variable.index()));
                has_any = true;
            }
        });
        has_any
    }

    /// A branch starts with its parent's values.
    fn keep_for_branches(&mut self) {
        let Some(choice) = self.choice else { return };
        let (Goals { readers, copied, .. }, mut read) = (&mut self.goals, FixedBitSet::new());
        readers.iter().for_each(|reader| read.union_with(&reader.at_any_time));
        self.parents.iter().for_each(|slot| readers[usize::from(slot)].kept.union_with(&read));
        for slot in copied.iter() {
            let reader = &mut readers[usize::from(slot)];
            reader.shared = choice.wide.iter().map(|variable| variable.index()).collect();
            reader.kept.clone_from(&reader.shared);
        }
    }

    fn opening(&mut self) -> Option<Opening> {
        let (mut binders, mut body) = (Vec::new(), self.goals.root);
        while let Goal::Exists(binder, inner) = self.goals[body] {
            binders.push(binder);
            body = inner;
        }
        if self.question.model.semantics != Semantics::Network
            || binders.is_empty()
            || binders.len() < self.paths_at_zero
        {
            return None;
        }
        let (now, later) = match self.goals[body] {
            Goal::Test(PredicateId::TRUE) => return Some(Opening { binders, until: None }),
            Goal::Any(ref parts) if parts.len() == 2 => (Some(parts[0]), parts[1]),
            _ => (None, body),
        };
        // An until that is owed before an instant can be met at that instant, which is what `φ | F φ` allows.
        let (window, target) = match (now, &self.goals[later]) {
            (None, &Goal::Until { window, hold: PredicateId::TRUE, watch: None, target }) => {
                (Window { opens: window.opens.or(Some(Side::Lower(Bound::below(0)))), ..window }, target)
            }
            (Some(now), &Goal::Until { window, hold: PredicateId::TRUE, watch: None, target })
                if now == target && window.opens.is_none() =>
            {
                (window, target)
            }
            _ => (Window { opens: None, closes: Some(Side::Upper(Bound::ZERO)) }, body),
        };
        let until = self.add(Goal::Until { window, hold: PredicateId::TRUE, watch: None, target });
        Some(Opening { binders, until: Some(until) })
    }

    fn add(&mut self, goal: Goal) -> GoalId {
        if let Some(&known) = self.interned.get(&goal) {
            return known;
        }
        let id = self.push(goal.clone());
        self.interned.insert(goal, id);
        id
    }

    fn push(&mut self, goal: Goal) -> GoalId {
        let Goals { entries, predicates, .. } = &mut self.goals;
        let entry = |id: GoalId| &entries[id.index()];
        let (mut necessary, mut sufficient) = (PredicateId::TRUE, PredicateId::FALSE);
        let (reads, is_finite) = match goal {
            Goal::Test(predicate) => {
                (necessary, sufficient) = (predicate, predicate);
                (predicates.reads(predicate), true)
            }
            Goal::All(ref parts) | Goal::Any(ref parts) => {
                let (all, parts) = (matches!(goal, Goal::All(_)), parts.iter().map(|&part| entry(part)));
                necessary = predicates.junction(all, parts.clone().map(|part| part.necessary).collect());
                sufficient = predicates.junction(all, parts.clone().map(|part| part.sufficient).collect());
                parts.fold((Slots::NONE, true), |(reads, finite), part| (reads | part.reads, finite && part.is_finite))
            }
            Goal::Exists(binder, body) => {
                let parent = binder.parent.map_or(Slots::NONE, Slots::of);
                (entry(body).reads.without(Slots::of(binder.slot)) | parent, entry(body).is_finite)
            }
            Goal::Refute(opposite) => (entry(opposite).reads, false),
            Goal::Until { hold, watch, target, .. } => {
                let watched = watch.map_or(Slots::NONE, |watch| entry(watch).reads);
                (predicates.reads(hold) | watched | entry(target).reads, watch.is_none() && entry(target).is_finite)
            }
            Goal::Release { stop, keep, .. } => (predicates.reads(stop) | predicates.reads(keep), false),
        };
        let is_discrete = match goal {
            Goal::Test(predicate) => !predicates.reads_sets(predicate),
            Goal::All(ref parts) | Goal::Any(ref parts) => parts.iter().all(|&part| entry(part).is_discrete),
            Goal::Exists(..) => false,
            Goal::Refute(opposite) => entry(opposite).is_discrete,
            Goal::Until { window, hold, watch, target } => {
                (window == Window::ALWAYS && !predicates.reads_sets(hold))
                    && watch.into_iter().chain([target]).all(|part| entry(part).is_discrete)
            }
            Goal::Release { window, stop, keep } => {
                window == Window::ALWAYS && !predicates.reads_sets(stop) && !predicates.reads_sets(keep)
            }
        };
        entries.push(Entry { goal, reads, necessary, sufficient, is_finite, is_discrete, is_watch: false });
        GoalId::from(entries.len() - 1)
    }
}
