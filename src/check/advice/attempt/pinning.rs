//! Spells given executions out as formulas, so that an engine searches only among their branches.

use super::Failure;
use crate::check::advice::derive::Derivation;
use crate::check::evidence::{Execution, Moment};
use crate::logic::{Atom, Interval, Node, NodeId, PathId, Quantifier};
use crate::model::{Arithmetic, Cell, Comparison, Expr, Model, PropositionId, Rational, Semantics, VariableId, When};

/// Of states and values in all. A longer formula would take too long to decide.
const MOST_FACTS: usize = 50_000;

/// "Some paths look like those in scope at the failure, and a branch satisfies `body`", and that branch's quantifier.
pub fn some_branch(
    derived: &mut Derivation<'_>,
    model: &Model,
    failure: &Failure,
    body: NodeId,
) -> Option<(NodeId, NodeId)> {
    let (paths, is_written) = (failure.paths(), model.written_variables());
    let (mut whole, mut branch, mut now) = (body, None, None);
    for depth in (0..=paths.len()).rev() {
        let at = paths.get(depth).map_or(failure.at, |path| path.at);
        // Quantifiers that are read at one time stay side by side, since every engine gives evidence for those.
        if now != Some(at) {
            let mut parts = vec![now.map_or(Some(whole), |later| Some(derived.add_after(delay(at, later)?, whole)))?];
            for (outer, path) in paths.iter().enumerate().filter(|(_, path)| path.at == at) {
                let mut pin =
                    Pin { derived, model, path: outer.into(), execution: &path.execution, is_written: &is_written };
                parts.push(pin.from(at)?);
            }
            (whole, now) = (derived.add(Node::And(parts)), Some(at));
        }
        whole = derived.add(Node::Quantified { quantifier: Quantifier::Exists, name: "pinned".into(), body: whole });
        branch = branch.or(Some(whole));
    }
    Some((whole, branch?))
}

struct Pin<'a, 'p> {
    derived: &'a mut Derivation<'p>,
    model: &'a Model,
    path: PathId,
    execution: &'a Execution,
    /// By variable. The others need to be pinned only once.
    is_written: &'a [bool],
}

impl Pin<'_, '_> {
    /// Each change is timed from the one before, so that the engine needs no clock for those still to come.
    fn from(&mut self, start: Rational) -> Option<NodeId> {
        let changes = self.execution.steps.iter().map(|step| step.time).chain([self.execution.end]);
        let mut times = vec![start];
        times.extend(changes.filter(|&time| start < time && time < self.derived.original.bound));
        times.dedup();
        let changing = self.model.processes.len() + self.is_written.iter().filter(|&&it| it).count();
        if times.len() * (changing + 4) > MOST_FACTS {
            return None;
        }
        let mut rest: Option<(Rational, NodeId)> = None;
        for &time in times.iter().rev() {
            let mut parts = vec![self.sight(Moment::at(time), time == start)];
            let mut meanwhile = Interval::UNBOUNDED;
            if let Some((next, node)) = rest {
                meanwhile.high = Some(delay(time, next)?);
                parts.push(self.derived.add_after(delay(time, next)?, node));
            }
            let (never, seen) = (self.derived.add(Node::Constant(false)), self.sight(Moment::after(time), false));
            parts.push(self.derived.add(Node::Release(meanwhile, never, seen)));
            rest = Some((time, self.derived.add(Node::And(parts))));
        }
        rest.map(|(_, node)| node)
    }

    /// All that can be seen of the path at a moment.
    fn sight(&mut self, moment: Moment, is_first: bool) -> NodeId {
        let (model, path) = (self.model, self.path);
        let has_events = model.semantics == Semantics::Point;
        let literal = |atom, positive| Node::Literal { atom, path, positive };
        let Some(stay) = self.execution.seen_at(model.semantics, moment) else {
            return self.derived.add(literal(if has_events { Atom::Event } else { Atom::Alive }, false));
        };
        let states = model.locations_of(stay.configuration).map(|location| literal(Atom::Location(location), true));
        let pinned = (0..model.variables.len()).filter(|&variable| is_first || self.is_written[variable]);
        let values = pinned.map(VariableId::from).map(|variable| {
            let value = Expr::Constant(model.value_of(stay.configuration, variable));
            Node::Compare(Comparison::Equal, Expr::On(path, When::Now, Cell::variable(variable)), value)
        });
        let labels =
            (0..model.propositions.len()).filter(|_| has_events).map(|it| Atom::Label(PropositionId::from(it)));
        let event = labels.map(|label| literal(label, stay.shows(model, label)));
        let facts = states.chain(values).chain(event).chain(has_events.then(|| literal(Atom::Event, true)));
        let facts = facts.map(|fact| self.derived.add(fact)).collect();
        self.derived.add(Node::And(facts))
    }
}

fn delay(from: Rational, to: Rational) -> Option<Rational> {
    Arithmetic::Subtract.apply(to, from).ok()
}
