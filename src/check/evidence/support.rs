//! Evaluates a formula on given executions, as sets of times.
//!
//! A subformula *supports* the verdict at a time if it has the verdict's truth value there. Formulas are in
//! negation-normal form, so reading a violated one is reading its dual, and one set of rules serves both verdicts.
//! A quantifier ranges over executions that are not at hand, so each subformula gets two sets: the times at which it
//! is `shown` to support the verdict, and those at which that is `possible`. Only `possible` can refute a verdict.

use std::cell::{self, OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::times::Times;
use super::{Changes, Execution, Moment, Step, Stretch, Witness, require};
use crate::check::{Budget, Stop};
use crate::logic::{Atom, Interval, Node, NodeId, PathId, Property, Quantifier};
use crate::model::{Cell, Comparison, Expr, Model, Semantics, When};

/// Past so many stretches in all, a large support is kept only if several nodes ask for it.
const MOST_STRETCHES_KEPT: usize = 1 << 20;
const FEW_STRETCHES: usize = 16;
/// The parts of a junction are joined so many at a time.
const PARTS_AT_ONCE: usize = 32;

pub struct Support {
    pub shown: Times,
    pub possible: Times,
}

/// The executions that the paths in scope stand for: a witness, and those that it branches from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scope {
    pub witness: Option<usize>,
    /// Further paths are in scope, and stand for that same witness.
    repeated: bool,
}

impl Scope {
    pub const OUTERMOST: Self = Self { witness: None, repeated: false };

    pub fn of(witness: usize) -> Self {
        Self { witness: Some(witness), repeated: false }
    }
}

/// What it takes for a node to support the verdict.
pub enum Demand<'f> {
    Fact,
    AnyPart(Vec<NodeId>),
    EveryPart(Vec<NodeId>),
    /// The second at some time of the window, and the first until then.
    Sometime(&'f Interval, NodeId, NodeId),
    /// The second at every time of the window, unless the first has come before.
    Throughout(&'f Interval, NodeId, NodeId),
    AnyBranch(NodeId),
    EveryBranch(NodeId),
}

pub struct Evaluator<'a> {
    pub property: &'a Property,
    pub truth: bool,
    pub budget: &'a Budget<'a>,
    pub universe: Stretch,
    model: &'a Model,
    witnesses: &'a [Witness],
    /// By witness.
    changes: Vec<OnceCell<Changes>>,
    known: RefCell<FxHashMap<(NodeId, Scope), Rc<Support>>>,
    stretches_kept: cell::Cell<usize>,
    /// By node: how many others rest on it.
    parents: OnceCell<Vec<u32>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(
        model: &'a Model,
        property: &'a Property,
        truth: bool,
        witnesses: &'a [Witness],
        budget: &'a Budget<'a>,
    ) -> Self {
        let universe = Stretch { from: Moment::ZERO, to: Moment::at(property.bound) };
        let changes = witnesses.iter().map(|_| OnceCell::new()).collect();
        let (known, stretches_kept, parents) = Default::default();
        Self { model, property, truth, witnesses, budget, universe, changes, known, stretches_kept, parents }
    }

    pub fn demand(&self, node: NodeId) -> Demand<'a> {
        let parts = |every, parts| if every { Demand::EveryPart(parts) } else { Demand::AnyPart(parts) };
        match &self.property.formula[node] {
            Node::Constant(_) | Node::Literal { .. } | Node::Compare(..) => Demand::Fact,
            Node::And(all) => parts(self.truth, all.clone()),
            Node::Or(any) => parts(!self.truth, any.clone()),
            Node::Implies { unless, conclusion, .. } => parts(!self.truth, vec![*unless, *conclusion]),
            whole @ (Node::Until(interval, left, right) | Node::Release(interval, left, right)) => {
                let sometime = matches!(whole, Node::Until(..)) == self.truth;
                (if sometime { Demand::Sometime } else { Demand::Throughout })(interval, *left, *right)
            }
            Node::Quantified { quantifier, body, .. } => {
                let any = (*quantifier == Quantifier::Exists) == self.truth;
                (if any { Demand::AnyBranch } else { Demand::EveryBranch })(*body)
            }
        }
    }

    pub fn support(&self, node: NodeId, scope: Scope) -> Result<Rc<Support>, Stop> {
        if let Some(known) = self.known.borrow().get(&(node, scope)) {
            return Ok(known.clone());
        }
        self.budget.poll()?;
        let each =
            |parts: &[NodeId]| parts.iter().map(|&part| self.support(part, scope)).collect::<Result<Vec<_>, _>>();
        let not = |times: &Times| times.complement(self.universe);
        let support = Rc::new(match self.demand(node) {
            Demand::Fact => {
                let truth = self.times_true(node, scope)?;
                let shown = if self.truth { truth } else { not(&truth) };
                Support { possible: shown.clone(), shown }
            }
            Demand::AnyPart(parts) => self.junction(&parts, scope, |sets| Times::union(sets))?,
            Demand::EveryPart(parts) => {
                self.junction(&parts, scope, |sets| Times::intersection(sets, self.universe))?
            }
            Demand::Sometime(interval, left, right) => {
                both_ways(&each(&[left, right])?, |sets| self.until(interval, sets[0], sets[1], scope))?
            }
            Demand::Throughout(interval, left, right) => both_ways(&each(&[left, right])?, |sets| {
                Ok(not(&self.until(interval, &not(sets[0]), &not(sets[1]), scope)?))
            })?,
            Demand::AnyBranch(body) => self.any_branch(node, body, scope)?,
            Demand::EveryBranch(body) => self.every_branch(node, body, scope)?,
        });
        let size = support.shown.stretches() + support.possible.stretches();
        if size <= FEW_STRETCHES || self.stretches_kept.get() < MOST_STRETCHES_KEPT || self.is_shared(node) {
            self.stretches_kept.set(self.stretches_kept.get() + size);
            self.known.borrow_mut().insert((node, scope), support.clone());
        }
        Ok(support)
    }

    fn is_shared(&self, node: NodeId) -> bool {
        let parents = self.parents.get_or_init(|| {
            let nodes = self.property.formula.nodes();
            let mut parents = vec![0; nodes.len()];
            nodes.iter().flat_map(Node::operands).for_each(|part| parents[part.index()] += 1);
            parents
        });
        parents[node.index()] > 1
    }

    fn junction(&self, parts: &[NodeId], scope: Scope, rule: impl Fn(Vec<&Times>) -> Times) -> Result<Support, Stop> {
        let join = |supports: &[Rc<Support>]| both_ways(supports, |sets| Ok(rule(sets)));
        let mut supports = Vec::new();
        for &part in parts {
            if supports.len() == PARTS_AT_ONCE {
                supports = vec![Rc::new(join(&supports)?)];
            }
            supports.push(self.support(part, scope)?);
        }
        join(&supports)
    }

    /// The witnesses for this quantifier, with the times at which they are chosen.
    pub fn choices(&self, node: NodeId, scope: Scope) -> impl Iterator<Item = (usize, Moment)> {
        let fits = move |it: &Witness| it.quantifier == node && it.parent == scope.witness && !scope.repeated;
        self.witnesses.iter().enumerate().filter(move |(_, it)| fits(it)).map(|(index, it)| (index, Moment::at(it.at)))
    }

    /// The times that operators range over.
    pub fn observed(&self, scope: Scope) -> Times {
        if self.model.semantics != Semantics::Point {
            return self.universe.into();
        }
        self.steps(scope).map(|step| Stretch::instant(step.time)).collect()
    }

    /// The last step in `stretch` of a path in scope, or else the first time in it that operators range over.
    pub fn last_change(&self, scope: Scope, stretch: Stretch) -> Option<Moment> {
        let last = self.steps(scope).map(Step::moment).filter(|&moment| stretch.contains(moment)).max();
        last.or_else(|| self.observed(scope).within(stretch).next().map(|part| part.from))
    }

    fn until(&self, interval: &Interval, left: &Times, right: &Times, scope: Scope) -> Result<Times, Stop> {
        let observed = self.observed(scope);
        let goal = Times::intersection([right, &observed], self.universe);
        Times::union([left, &observed.complement(self.universe)]).until(interval, &goal)
    }

    fn any_branch(&self, node: NodeId, body: NodeId, scope: Scope) -> Result<Support, Stop> {
        let shown = self.times_chosen(node, body, scope)?;
        let possible = match scope.witness {
            Some(parent) if scope.repeated || !self.leads(node, parent) => {
                self.witnesses[parent].execution.alive().into()
            }
            _ => shown.clone(),
        };
        Ok(Support { shown, possible })
    }

    /// Whether only quantifiers of its kind stand above this one, so that the verdict must come with an execution for it.
    fn leads(&self, node: NodeId, parent: usize) -> bool {
        let parent = &self.witnesses[parent];
        matches!(self.demand(parent.quantifier), Demand::AnyBranch(body) if body == node)
            && parent.parent.is_none_or(|outer| self.leads(parent.quantifier, outer))
    }

    fn every_branch(&self, node: NodeId, body: NodeId, scope: Scope) -> Result<Support, Stop> {
        let illustrated = self.times_chosen(node, body, scope)?;
        let Some(parent) = scope.witness else {
            return Ok(Support { shown: illustrated, possible: self.universe.into() });
        };
        // A path that has ended has no branches. Any other is one of its own.
        let ended = Times::from(self.witnesses[parent].execution.alive()).complement(self.universe);
        let on_itself = self.support(body, Scope { repeated: true, ..scope })?;
        Ok(Support {
            possible: Times::union([&ended, &on_itself.possible]),
            shown: Times::union([&ended, &illustrated]),
        })
    }

    /// The times of this quantifier's witnesses, each of which must be able to support the verdict.
    fn times_chosen(&self, node: NodeId, body: NodeId, scope: Scope) -> Result<Times, Stop> {
        let confirm = |(index, at): (usize, Moment)| {
            let possible = self.support(body, Scope::of(index))?.possible.contains(at);
            require(possible, || format!("the formula is not {} on it at {}", self.truth, at.time))?;
            Ok(Stretch::instant(at.time))
        };
        self.choices(node, scope).map(confirm).collect()
    }

    /// The witnesses, from the outside in.
    fn paths(&self, scope: Scope) -> Vec<usize> {
        let mut paths: Vec<_> = std::iter::successors(scope.witness, |&index| self.witnesses[index].parent).collect();
        paths.reverse();
        paths
    }

    fn steps(&self, scope: Scope) -> impl Iterator<Item = &'a Step> {
        self.paths(scope).into_iter().flat_map(|witness| &self.witnesses[witness].execution.steps)
    }

    fn times_true(&self, node: NodeId, scope: Scope) -> Result<Times, Stop> {
        let paths = self.paths(scope);
        let witness_of = |path: PathId| paths[path.index().min(paths.len() - 1)];
        Ok(match &self.property.formula[node] {
            Node::Literal { atom, path, positive } => {
                self.literal(*atom, &self.witnesses[witness_of(*path)].execution, *positive)
            }
            Node::Compare(comparison, left, right) => self.comparison(*comparison, [left, right], &witness_of)?,
            Node::Constant(true) => self.universe.into(),
            _ => Times::default(),
        })
    }

    fn literal(&self, atom: Atom, execution: &Execution, positive: bool) -> Times {
        let stays = execution.stays(self.model.semantics);
        let two_valued = |times: Times| if positive { times } else { times.complement(self.universe) };
        match atom {
            Atom::Alive => two_valued(execution.alive().into()),
            Atom::Event => two_valued(stays.map(|stay| stay.seen).collect()),
            Atom::Label(_) | Atom::Location(_) => {
                stays.filter(|stay| stay.shows(self.model, atom) == positive).map(|stay| stay.seen).collect()
            }
        }
    }

    fn comparison(
        &self,
        comparison: Comparison,
        sides: [&Expr; 2],
        witness_of: &impl Fn(PathId) -> usize,
    ) -> Result<Times, Stop> {
        let mut cuts = vec![self.universe.from, self.universe.to];
        for side in sides {
            side.walk(&mut |part| {
                if let Expr::On(path, when, cell) = part {
                    self.cut_at_changes(witness_of(*path), *when, cell, &mut cuts);
                }
            });
        }
        cuts.sort();
        cuts.dedup();
        let mut found = Vec::new();
        for pair in cuts.windows(2) {
            self.budget.poll()?;
            let seen = |path, when| {
                Some(self.witnesses[witness_of(path)].execution.seen_at(self.model.semantics, pair[0])?.as_of(when))
            };
            if self.model.compare_on(comparison, sides, &seen)? {
                found.push(Stretch { from: pair[0], to: pair[1] });
            }
        }
        Ok(found.into_iter().collect())
    }

    /// Adds the moments at which a witness ends, or may change what the cell holds.
    fn cut_at_changes(&self, witness: usize, when: When, cell: &Cell, cuts: &mut Vec<Moment>) {
        let execution = &self.witnesses[witness].execution;
        cuts.push(execution.alive().to);
        if when == When::Initial {
            return;
        }
        let changes = self.changes[witness].get_or_init(|| Changes::of(self.model, execution));
        cuts.extend(changes.of_cell(self.model, cell).map(|step| execution.steps[step].moment()));
    }
}

/// Applies one monotone rule to the parts' `shown` sets, and to their `possible` ones.
fn both_ways(parts: &[Rc<Support>], rule: impl Fn(Vec<&Times>) -> Result<Times, Stop>) -> Result<Support, Stop> {
    let shown = rule(parts.iter().map(|part| &part.shown).collect())?;
    let is_exact = parts.iter().all(|part| part.shown == part.possible);
    let possible = if is_exact { shown.clone() } else { rule(parts.iter().map(|part| &part.possible).collect())? };
    Ok(Support { shown, possible })
}
