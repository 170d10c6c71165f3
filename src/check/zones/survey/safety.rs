//! A condition on single configurations which, if it always holds, leaves a question no witness.

use rustc_hash::FxHashMap;

use crate::check::{Question, Stop};
use crate::logic::{Atom, Node, NodeId, PathId, Runs};
use crate::model::{Arithmetic, Configuration, Footprint, Rational, Semantics, Storage};

/// A formula can share its parts in so many ways that the tree of its tests would be far larger.
const MOST_TESTS: usize = 1 << 14;

enum Test {
    /// That it has the truth which no witness shows.
    Fact(NodeId),
    Junction(bool, Vec<Test>),
    /// The first, which cannot change while the paths last, or else the second.
    Excused(Box<[Test; 2]>),
}

const NEVER: Test = Test::Junction(false, Vec::new());

pub struct Safety<'a> {
    question: Question<'a>,
    test: Test,
    /// The time after which the condition no longer matters.
    pub deadline: Option<Rational>,
}

struct Reader<'a> {
    question: Question<'a>,
    has_inner_path: bool,
    is_present: Vec<bool>,
    is_written: Vec<bool>,
    are_constant: FxHashMap<NodeId, bool>,
    tests: usize,
}

impl<'a> Safety<'a> {
    /// For a formula about one path.
    pub fn of_one_path(question: Question<'a>) -> Option<Self> {
        Self::of(question, false).filter(|_| question.model.semantics == Semantics::Network)
    }

    /// For a formula about one path, and an inner one that is chosen at time 0.
    pub fn with_inner_path(question: Question<'a>) -> Option<Self> {
        Some(Self { deadline: None, ..Self::of(question, true)? })
    }

    fn of(question: Question<'a>, has_inner_path: bool) -> Option<Self> {
        let Question { model, formula, runs, .. } = question;
        let (is_present, is_written, are_constant) =
            (formula.present_nodes(), model.written_variables(), Default::default());
        let mut reader = Reader { question, has_inner_path, is_present, is_written, are_constant, tests: 0 };
        let (test, deadline) = reader.strengthen(formula[question.root].operands()[0], 1, false)?;
        let safety = Self { question, test, deadline: deadline.filter(|it| *it < question.bound) };
        let outlasts_the_paths = runs == Runs::Full || safety.passes(&safety.test, None) == Ok(true);
        (model.semantics != Semantics::Point && outlasts_the_paths).then_some(safety)
    }

    /// Whether a configuration can be seen, and so must meet the condition.
    pub fn sees(&self, is_frozen: bool) -> bool {
        !is_frozen || self.question.runs == Runs::Any
    }

    /// With a configuration for each path.
    pub fn holds(&self, paths: &[&Configuration]) -> Result<bool, Stop> {
        self.passes(&self.test, Some(paths))
    }

    /// With no `paths`, they have all ended.
    fn passes(&self, test: &Test, paths: Option<&[&Configuration]>) -> Result<bool, Stop> {
        match test {
            Test::Fact(node) => Ok(self.is_true(*node, paths)? != self.question.sought()),
            Test::Junction(all, parts) => {
                let decisive = parts.iter().map(|part| self.passes(part, paths)).find(|it| *it != Ok(*all));
                decisive.unwrap_or(Ok(*all))
            }
            Test::Excused(parts) => {
                Ok(paths.is_some() && self.passes(&parts[0], paths)? || self.passes(&parts[1], paths)?)
            }
        }
    }

    fn is_true(&self, fact: NodeId, paths: Option<&[&Configuration]>) -> Result<bool, Stop> {
        let (model, at) = (self.question.model, |path: PathId| paths.map(|all| all[path.index()]));
        Ok(match self.question.formula[fact] {
            Node::Constant(truth) => truth,
            Node::Literal { atom, path, positive } => match (atom, at(path)) {
                (Atom::Alive, at) => at.is_some() == positive,
                (Atom::Event, _) => !positive,
                (_, None) => false,
                (Atom::Label(label), Some(at)) => model.has_label(at, label) == positive,
                (Atom::Location(location), Some(at)) => {
                    (model.location_of(at, model.locations[location.index()].process) == location) == positive
                }
            },
            Node::Compare(comparison, ref left, ref right) => {
                model.compare_on(comparison, [left, right], &|path, _| at(path))?
            }
            _ => unreachable!("no other node is a fact"),
        })
    }
}

impl Reader<'_> {
    /// A test which, if it always passes, always gives the node the wanted truth. With how far the node looks ahead.
    fn strengthen(&mut self, node: NodeId, depth: usize, later: bool) -> Option<(Test, Option<Rational>)> {
        let (formula, wanted) = (self.question.formula, !self.question.sought());
        self.tests += 1;
        match (&formula[node], formula[node].as_junction()) {
            _ if self.tests > MOST_TESTS => None,
            (_, Some((kind, _))) if kind == wanted => {
                let parts = formula.flattened(kind, node).into_iter().map(|part| self.strengthen(part, depth, later));
                let (tests, reaches): (_, Vec<_>) = parts.collect::<Option<Vec<_>>>()?.into_iter().unzip();
                let reach = reaches.into_iter().try_fold(Rational::ZERO, |most, reach| Some(most.max(reach?)));
                Some((Test::Junction(true, tests), reach))
            }
            (_, Some((kind, _))) => self.one_of(formula.flattened(kind, node), depth, later),
            (whole @ (&Node::Until(interval, _, kept) | &Node::Release(interval, _, kept)), _) => {
                (matches!(whole, Node::Release(..)) == wanted).then_some(())?;
                let (test, reach) = self.strengthen(kept, depth, true)?;
                Some((test, interval.high.zip(reach).and_then(|(high, more)| Arithmetic::Add.apply(high, more).ok())))
            }
            (&Node::Quantified { quantifier, body, .. }, _) => {
                (quantifier != self.question.outer() && self.has_inner_path && depth == 1 && !later).then_some(())?;
                self.strengthen(body, depth + 1, later)
            }
            _ => Some((Test::Fact(node), Some(Rational::ZERO))),
        }
    }

    /// A part that looks ahead cannot take turns with another, unless that one never changes.
    fn one_of(&mut self, parts: Vec<NodeId>, depth: usize, later: bool) -> Option<(Test, Option<Rational>)> {
        let (mut present, ahead): (Vec<_>, Vec<_>) = parts.into_iter().partition(|it| self.is_present[it.index()]);
        let lasting = ahead.into_iter().find_map(|part| self.strengthen(part, depth, later));
        present.retain(|&part| lasting.is_none() || self.is_constant(part));
        let tests = present.iter().map(|&part| Some(self.strengthen(part, depth, later)?.0)).collect::<Option<_>>();
        let any = tests.map_or(NEVER, |tests| Test::Junction(false, tests));
        match lasting {
            Some((test, reach)) => Some((Test::Excused(Box::new([any, test])), reach)),
            None => (!present.is_empty()).then_some((any, Some(Rational::ZERO))),
        }
    }

    /// For as long as the paths last.
    fn is_constant(&mut self, node: NodeId) -> bool {
        if let Some(&known) = self.are_constant.get(&node) {
            return known;
        }
        let is_constant = match &self.question.formula[node] {
            Node::Literal { .. } => false,
            Node::Compare(_, left, right) => [left, right].iter().all(|side| {
                let is_fixed = |it: &Storage| matches!(it, Storage::Variable(id) if !self.is_written[id.index()]);
                Footprint::of_code(self.question.model, side).read.iter().all(is_fixed)
            }),
            other => self.is_present[node.index()] && other.operands().into_iter().all(|part| self.is_constant(part)),
        };
        *self.are_constant.entry(node).or_insert(is_constant)
    }
}
