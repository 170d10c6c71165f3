//! Puts a recording in the place of given executions, so that an engine has only the branch to search for.
//!
//! In a network a branch at time 0 shares nothing, and under `runs full` it is alive whenever the others are. So all
//! that matters of them is what the formula reads. What never changes becomes a constant, and the rest becomes
//! variables that one more process sets at the right times.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;

use super::Failure;
use crate::check::advice::derive::Derivation;
use crate::check::advice::ghosts;
use crate::check::evidence::{Changes, Execution, Moment};
use crate::logic::{Atom, Node, NodeId, PathId, Property, Runs};
use crate::model::{
    Cell, ClockId, Comparison, Condition, Configuration, Domain, Expr, Location, Model, Name, Process, Rational,
    Semantics, Start, Statement, Value, Variable, When,
};

/// The only path of a formula over a recording.
const BRANCH: PathId = PathId(0);

pub struct Recording<'m> {
    original: &'m Model,
    /// With the process that plays it.
    pub model: Model,
    /// What stands for each literal and comparison.
    facts: Vec<(NodeId, Node)>,
}

impl<'m> Recording<'m> {
    /// `None` where the branch depends on the given executions in some other way.
    pub fn of(original: &'m Model, property: &Property, failure: &Failure, body: NodeId) -> Option<Self> {
        if original.semantics != Semantics::Network || property.runs != Runs::Full || failure.at != Rational::ZERO {
            return None;
        }
        let paths = failure.paths().into_iter().map(|it| (&it.execution, Changes::of(original, &it.execution)));
        let mut recorder =
            Recorder { original, bound: property.bound, paths: paths.collect(), signals: IndexMap::new() };
        let mut facts = Vec::new();
        for node in property.formula.nodes_under(body) {
            if let fact @ (Node::Literal { .. } | Node::Compare(..)) = &property.formula[node] {
                facts.push((node, recorder.fact(fact)?));
            }
        }
        Some(Self { original, model: recorder.into_model(), facts })
    }

    /// From now on, copies of the body speak of the recording.
    pub fn substitute(&self, derived: &mut Derivation<'_>) {
        for (node, fact) in &self.facts {
            let fact = derived.add(fact.clone());
            derived.replace(*node, fact);
        }
    }

    /// Makes it an execution of the user's model.
    pub fn strip(&self, execution: &mut Execution) {
        let (processes, variables) = (self.original.processes.len(), self.original.variables.len());
        let strip =
            |it: &mut Configuration| it.0 = [&it.0[..processes], &it.0[processes + 1..][..variables]].concat().into();
        execution.steps.retain(|step| step.edges.iter().all(|edge| edge.index() < self.original.edges.len()));
        execution.steps.iter_mut().for_each(|step| strip(&mut step.target));
        strip(&mut execution.start);
    }
}

/// A value at time 0, and then each new one with its time.
type Signal = Vec<(Rational, Value)>;

struct Recorder<'a> {
    original: &'a Model,
    bound: Rational,
    /// The given executions, from the outside in.
    paths: Vec<(&'a Execution, Changes)>,
    /// Each becomes a variable, after the model's own.
    signals: IndexMap<Signal, Expr>,
}

impl Recorder<'_> {
    fn fact(&mut self, fact: &Node) -> Option<Node> {
        let (comparison, sides) = match *fact {
            Node::Literal { atom, path, positive } if path.index() == self.paths.len() => {
                return Some(Node::Literal { atom, path: BRANCH, positive });
            }
            Node::Literal { atom, path, positive } => {
                (Comparison::Equal, [self.atom(atom, self.paths[path.index()].0)?, Expr::number(positive)])
            }
            Node::Compare(comparison, ref left, ref right) => (comparison, [self.side(left)?, self.side(right)?]),
            _ => return None,
        };
        let mut is_constant = true;
        sides.iter().for_each(|side| side.each_path(&mut |_| is_constant = false));
        if is_constant {
            return self.original.compare_on(comparison, sides.each_ref(), &|_, _| None).ok().map(Node::Constant);
        }
        let [left, right] = sides;
        Some(Node::Compare(comparison, left, right))
    }

    fn atom(&mut self, atom: Atom, execution: &Execution) -> Option<Expr> {
        let model = self.original;
        let shown = |now| Some(i64::from(execution.seen_at(model.semantics, now)?.shows(model, atom)).into());
        let signal = self.sample(execution.steps.iter().map(|step| step.time).collect(), shown)?;
        Some(self.read(signal))
    }

    fn side(&mut self, expr: &Expr) -> Option<Expr> {
        let (mut reads_given, mut reads_branch) = (false, false);
        expr.each_path(&mut |path| {
            *if path.index() < self.paths.len() { &mut reads_given } else { &mut reads_branch } = true
        });
        if reads_given && !reads_branch {
            let signal = self.values(expr)?;
            return Some(self.read(signal));
        }
        let (mut copy, mut is_whole) = (expr.clone(), true);
        if let Expr::On(path, ..) = &mut copy {
            // Otherwise the branch chooses which element of a given execution is read.
            is_whole = std::mem::replace(path, BRANCH).index() == self.paths.len();
        }
        copy.each_operand_mut(&mut |operand| match self.side(operand) {
            Some(recorded) => *operand = recorded,
            None => is_whole = false,
        });
        is_whole.then_some(copy)
    }

    fn values(&self, expr: &Expr) -> Option<Signal> {
        let mut times = BTreeSet::new();
        expr.walk(&mut |part| {
            if let Expr::On(path, When::Now, cell) = part {
                let (execution, changes) = &self.paths[path.index()];
                times.extend(changes.of_cell(self.original, cell).map(|step| execution.steps[step].time));
            }
        });
        self.sample(times, |now| {
            let seen =
                |path: PathId, when| Some(self.paths[path.index()].0.seen_at(Semantics::Network, now)?.as_of(when));
            self.original.evaluate_on(expr, &seen).ok()?
        })
    }

    /// `None` if there is a time at which it has no value.
    fn sample(&self, mut times: BTreeSet<Rational>, value: impl Fn(Moment) -> Option<Value>) -> Option<Signal> {
        times.insert(Rational::ZERO);
        let samples = times.range(..self.bound).map(|&time| Some((time, value(Moment::at(time))?)));
        let mut signal: Signal = samples.collect::<Option<_>>()?;
        signal.dedup_by(|later, earlier| later.1 == earlier.1);
        Some(signal)
    }

    fn read(&mut self, signal: Signal) -> Expr {
        if let [(_, only)] = &signal[..] {
            return Expr::Constant(only.clone());
        }
        let variable = (self.original.variables.len() + self.signals.len()).into();
        self.signals.entry(signal).or_insert(Expr::On(BRANCH, When::Now, Cell::variable(variable))).clone()
    }

    fn into_model(self) -> Model {
        let (mut model, name) = (self.original.clone(), Name::plain("recording"));
        let mut updates: BTreeMap<Rational, Vec<Statement>> = BTreeMap::new();
        for signal in self.signals.into_keys() {
            let cell = Cell::variable(model.variables.len().into());
            for (time, value) in &signal[1..] {
                updates.entry(*time).or_default().push(Statement::assign(cell.clone(), Expr::Constant(value.clone())));
            }
            let start = Start::Value(signal[0].1.clone());
            let values: BTreeSet<Value> = signal.into_iter().map(|(_, value)| value).collect();
            model.variables.push(Variable {
                name: name.clone(),
                domain: Domain::Listed(Vec::from_iter(values)),
                start,
            });
        }
        let (process, clock, first) =
            (model.processes.len().into(), ClockId::from(model.clocks.len()), model.locations.len());
        let now_is = |comparison, time| Condition::Clock(clock.into(), comparison, Expr::Constant(Value::Number(time)));
        let invariants = updates.keys().map(|&time| now_is(Comparison::LessOrEqual, time));
        model.locations.extend(invariants.chain([Condition::Constant(true)]).enumerate().map(|(place, invariant)| {
            Location {
                name: name.clone(),
                initial: place == 0,
                invariant,
                ..ghosts::location(process, (first + place).into())
            }
        }));
        model.edges.extend((first..).zip(updates).map(|(source, (time, updates))| {
            ghosts::edge([source.into(), (source + 1).into()], now_is(Comparison::Equal, time), updates)
        }));
        model.clocks.push(name.clone());
        model.processes.push(Process { name });
        model
    }
}
