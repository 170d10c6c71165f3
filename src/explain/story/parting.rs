//! What in the model lies behind a verdict: where the executions part, and the step that brings on the culprit.

use indexmap::IndexSet;

use super::claims::MOST_NAMED;
use super::subject::differing;
use super::{Remark, Story, Subject};
use crate::check::Budget;
use crate::check::evidence::{Step, When};
use crate::explain::escape::shorten;
use crate::explain::names::within_process;
use crate::explain::prose::{self, Prose, code, grouped, list, name};
use crate::explain::table::Place;
use crate::explain::variables::Group;
use crate::logic::Node;
use crate::model::{Condition, Configuration, EdgeId, Rational, Semantics};

pub(super) const LONGEST_MOVE: usize = 96;
const MOST_PARTINGS: usize = 2;

/// A step of a witness, by their places.
type Taken = (usize, usize);

impl Story<'_> {
    pub fn causes(&self, budget: &Budget) -> Vec<Remark> {
        let mut remarks = Vec::from_iter(self.start());
        let mut told = Vec::new();
        let branches = self.witnesses.iter().enumerate().filter_map(|(index, witness)| Some([witness.parent?, index]));
        let compared = self.compared_pair(&self.readings(self.focus(), &self.focus().reads));
        // At time 0 in a network a parent is only the path that was bound last, and is no closer than any other.
        let is_related = |[_, branch]: &[usize; 2]| {
            compared.is_none()
                || self.model.semantics != Semantics::Network
                || self.witnesses[*branch].at > Rational::ZERO
        };
        let pairs: IndexSet<_> = compared.into_iter().chain(branches.rev().filter(is_related)).collect();
        for (remark, steps) in pairs.into_iter().filter_map(|pair| self.parting(pair)).take(MOST_PARTINGS) {
            remarks.push(remark);
            told.extend(steps);
        }
        remarks.extend(self.turning_step(&told));
        remarks.extend(self.obstacle(budget));
        remarks.extend(self.dead_end(budget));
        remarks
    }

    fn start(&self) -> Option<Remark> {
        let starts: Vec<_> = self.witnesses.iter().map(|witness| &witness.execution.start).enumerate().collect();
        Some(Remark::new(&format!("they start differently: {}", self.differences(&starts)?)))
    }

    /// "n is 0 on a and 1 on b", for each variable that differs among these witnesses' configurations.
    fn differences(&self, among: &[(usize, &Configuration)]) -> Option<String> {
        let values = |variable| {
            let value =
                move |&(witness, it): &(usize, _)| (Subject::Variable(variable), witness, self.value_of(it, variable));
            among.iter().map(value)
        };
        let configurations: Vec<_> = among.iter().map(|&(_, configuration)| configuration).collect();
        let (mut named, mut counted) = (Vec::new(), Vec::new());
        for group in self.variables.grouped(differing(self.model, &configurations)) {
            match group {
                Group::Single(variable) => named.push(variable),
                Group::Elements(array, places) if places.len() <= MOST_NAMED => {
                    named.extend(places.into_iter().map(|place| array.members[place]));
                }
                Group::Elements(array, places) if places.len() == array.members.len() => {
                    counted.push(format!("all of {}", name(array.name())));
                }
                Group::Elements(array, places) => {
                    counted.push(format!("{} of {}", grouped(places.len() as u64), name(array.name())));
                }
            }
        }
        let mut told = self.tell_values(named.into_iter().flat_map(values).collect());
        told.extend((!counted.is_empty()).then(|| format!("{} differ", list(counted, MOST_NAMED))));
        (!told.is_empty()).then(|| told.join(", and "))
    }

    fn parting(&self, pair: [usize; 2]) -> Option<(Remark, Vec<Taken>)> {
        let [one, other] = pair.map(|witness| &self.witnesses[witness].execution.steps);
        let same = |(one, other): &(&Step, &Step)| one.moment() == other.moment() && one.edges == other.edges;
        let index = one.iter().zip(other).take_while(same).count();
        let mut next: Vec<Taken> =
            pair.into_iter().map(|witness| (witness, index)).filter(|&it| self.step(it).is_some()).collect();
        next.sort_by_key(|&taken| self.step(taken).map(Step::moment));
        let (first, step) = (next.first()?.0, self.step(*next.first()?)?);
        let focus = self.focus();
        let is_concrete = !matches!(self.property.formula[focus.node], Node::Quantified { .. });
        // What comes after the culprit is not among its causes.
        if is_concrete && step.moment() > focus.when.last() {
            return None;
        }
        let second = if first == pair[0] { pair[1] } else { pair[0] };
        let (path, moment) = (self.path(second), step.moment());
        let otherwise = match self.step((second, index)) {
            Some(later) if later.moment() == moment && self.show_move(&later.edges) == self.show_move(&step.edges) => {
                let values = self.differences(&[(first, &step.target), (second, &later.target)]);
                let values = values.map(|values| format!(", after which {values}")).unwrap_or_default();
                format!("and {path} another such edge{values}")
            }
            Some(later) if later.moment() == moment => format!("and {path} takes {}", self.show_move(&later.edges)),
            Some(later) if later.edges == step.edges => {
                format!("and {path} takes it only {}", prose::at(later.moment()))
            }
            _ => {
                next.truncate(1);
                let ends = !self.witnesses[second].execution.alive().contains(moment);
                format!("while {path} {}", if ends { "has ended" } else { "waits" })
            }
        };
        let (both, taken) = (pair.map(|witness| self.path(witness)).join(" and "), self.show_move(&step.edges));
        let text = format!("{both} part ways {}: {} takes {taken}, {otherwise}", prose::at(moment), self.path(first));
        let places = next.iter().flat_map(|&taken| self.places(taken)).collect();
        Some((Remark { places, ..Remark::new(&text) }, next))
    }

    /// The last step that changes something on which the culprit rests, unless it has been `told` already.
    fn turning_step(&self, told: &[Taken]) -> Option<Remark> {
        let claim = self.focus();
        let When::At(moment) = claim.when else { return None };
        let last_change = |(subject, witness): (Subject, usize)| {
            let now = self.value(subject, self.seen(witness, moment)?);
            let execution = &self.witnesses[witness].execution;
            let taken = execution.steps_by(moment).len();
            // Stay n is the one that step n ends.
            let differs = |&step: &usize| self.value(subject, execution.stay(self.model.semantics, step)) != now;
            let index = match self.model.semantics {
                Semantics::Point => taken.checked_sub(1)?,
                _ => self.steps_that_change(subject, witness).into_iter().filter(|&it| it < taken).rfind(differs)?,
            };
            Some((execution.steps[index].moment(), (witness, index), subject, now))
        };
        let readings = self.readings(claim, &claim.facts).into_iter().filter(|(subject, _)| !subject.is_built_in());
        let (moment, taken, subject, value) = readings.filter_map(last_change).max_by_key(|it| (it.0, it.1))?;
        let step = self.step(taken).filter(|_| !told.contains(&taken))?;
        let subject_name = name(subject.name(self.model));
        let effect = match subject {
            Subject::Variable(_) | Subject::Initial(_) => format!("sets {subject_name} to {}", name(value)),
            Subject::Atom(_) => format!("makes {subject_name} {value}"),
        };
        let (path, taken_move) = (self.path(taken.0), self.show_move(&step.edges));
        let text = format!("{path} takes {taken_move} {}, which {effect}", prose::at(moment));
        Some(Remark { places: self.places(taken), ..Remark::new(&text) })
    }

    fn step(&self, (witness, index): Taken) -> Option<&Step> {
        self.witnesses[witness].execution.steps.get(index)
    }

    fn places(&self, taken: Taken) -> Vec<(Place, Prose)> {
        let Some(step) = self.step(taken) else { return Vec::new() };
        let note = Prose::sentence(&format!("{} takes this edge {}", self.path(taken.0), prose::at(step.moment())));
        step.edges.iter().map(|&edge| (Place::Edge(edge), note.clone())).collect()
    }

    /// With its guards if they are short, since a guard is most often what has to change.
    pub(super) fn show_move(&self, edges: &[EdgeId]) -> String {
        let guard_of = |&edge: &EdgeId| {
            let guard = Some(&self.model.edges[edge.index()].guard).filter(|&it| *it != Condition::Constant(true))?;
            let text = self.model.show_condition(guard);
            Some(if edges.len() == 1 { within_process(self.model, self.model.process_of(edge), &text) } else { text })
        };
        let (bare, guards) = (self.model.show_move(edges), edges.iter().filter_map(guard_of).collect::<Vec<_>>());
        let whole = format!("{bare} when {}", guards.join(", "));
        code(if guards.is_empty() || whole.len() > LONGEST_MOVE { shorten(&bare, LONGEST_MOVE) } else { whole.into() })
    }
}
