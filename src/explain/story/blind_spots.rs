//! The warnings that a verdict rests on what the logic does not look at, or on a corner of what it does.

use super::claims::MOST_NAMED;
use super::{Remark, Story, Subject, formula};
use crate::check::Budget;
use crate::check::advice::{Compared, Constancy, FirstChange, Opening, Sought, Triviality, Unseen};
use crate::check::evidence::Witness;
use crate::explain::fixes::Remedy;
use crate::explain::model_fixes::ModelRemedy;
use crate::explain::prose::{Prose, code, list, name};
use crate::explain::table::Place;
use crate::explain::variables::Group;
use crate::logic::{Node, NodeId};
use crate::model::{ClockId, LocationId, Semantics, Urgency};
use crate::source::Code;

impl Story<'_> {
    pub(super) fn shared_start(&self, violation: &[Witness], budget: &Budget) -> Remark {
        let is_initial = |&location: &LocationId| self.model.locations[location.index()].initial;
        let starts: Vec<_> = (0..self.model.locations.len()).map(LocationId::from).filter(is_initial).collect();
        let (shared, cure) = match self.model.semantics {
            Semantics::Point => ("their event at time 0".into(), "Let the first event come later"),
            _ => (
                format!(
                    "their initial state, so {} are never compared",
                    list(starts.iter().map(|&it| self.state(it)).collect(), MOST_NAMED)
                ),
                "Begin in one state and choose with an edge, or choose with a variable in a network",
            ),
        };
        let mut text = format!("nested paths share {shared}. If they could begin apart, it would be violated");
        text.extend(self.retold_with(false, violation, budget).map(|words| format!(": {words}")));
        let mut remark = Remark::warning(Code::SharedStart, &format!("{text}. {cure}"));
        remark.example = (!violation.is_empty()).then(|| self.example(violation));
        if self.model.semantics == Semantics::Interval && !self.model.clocks.is_empty() {
            let is_free = |name: &String| self.model.locations.iter().all(|it| it.name.to_string() != *name);
            let name = (0..).map(|count| format!("start{}", "_".repeat(count))).find(is_free).unwrap_or_default();
            let starts = starts.into_iter().map(|start| (start, self.model.show_location(start))).collect();
            remark.remedies.push(Remedy::InModel(ModelRemedy::CommonStart {
                name,
                clock: self.model.clocks[0].to_string(),
                starts,
            }));
        }
        remark
    }

    pub(super) fn never_seen(&self, Unseen { sought, execution }: &Unseen) -> Remark {
        let what = match *sought {
            Sought::Change(variable) => format!("{} differs from its start", name(self.variables.name(variable))),
            Sought::Value(variable, _) => {
                format!(
                    "{} is {}",
                    name(self.variables.name(variable)),
                    self.value_of(execution.last_configuration(), variable)
                )
            }
            Sought::Failure(node) => match &self.property.formula[node] {
                Node::Literal { atom, positive, .. } => {
                    format!("{} is {}", name(Subject::Atom(*atom).name(self.model)), !positive)
                }
                _ => match formula::write(self.model, &self.property.formula, node, self.paths_above(node)) {
                    Some(written) => format!("{} is false", code(written)),
                    None => "what it forbids is so".into(),
                },
            },
        };
        let is_frozen = |location: &LocationId| self.model.locations[location.index()].urgency != Urgency::Relaxed;
        let frozen: Vec<_> = self.model.locations_of(execution.last_configuration()).filter(is_frozen).collect();
        let text = format!(
            "a property sees only how each instant ends, and {what} only within one, as at {}. Let time pass there, \
             or keep the fact in a variable",
            execution.end
        );
        let mut remark = Remark::warning(Code::NeverSeen, &text);
        let note = Prose::sentence("no time passes here");
        remark.places.extend(frozen.iter().take(MOST_NAMED).map(|&state| (Place::State(state), note.clone())));
        if let Some(last) = execution.steps.last().filter(|_| frozen.is_empty()) {
            remark.point_at(&last.edges, "no time passes after this edge");
        }
        if let [state] = frozen[..] {
            remark.remedies.push(Remedy::InModel(ModelRemedy::Relax(state)));
        }
        Remark { example: Some(self.example_of(execution, None)), ..remark }
    }

    pub(super) fn never_changes(&self, Constancy { compared, first }: &Constancy) -> Remark {
        let (mut names, mut variables) = (Vec::new(), Vec::new());
        for subject in compared {
            match *subject {
                Compared::Atom(atom) => names.push(name(Subject::Atom(atom).name(self.model))),
                Compared::Variable(variable) => variables.push(variable),
            }
        }
        names.extend(self.variables.grouped(variables).iter().map(|group| match group {
            Group::Single(variable) => name(self.variables.name(*variable)),
            Group::Elements(array, places) if places.len() == 1 => name(array.name_of(places[0]..=places[0])),
            Group::Elements(array, _) => name(array.name()),
        }));
        let (verb, it) = if names.len() == 1 { ("s", "it") } else { ("", "one") };
        let change = if self.model.semantics == Semantics::Point { "occur" } else { "change" };
        let what = format!("it compares paths by {}, which never {change}{verb}", list(names, MOST_NAMED));
        let bound = self.property.bound;
        match first {
            FirstChange::Never => Remark::warning(
                Code::NeverChanges,
                &format!("{what}, at any bound. See that the model spells and sets {it}"),
            ),
            FirstChange::NotBefore(further) => {
                let further = if *further > bound {
                    format!(". A search as far as {further} found nothing either")
                } else {
                    String::new()
                };
                Remark::warning(
                    Code::NeverChanges,
                    &format!(
                        "{what} before the bound {bound}{further}. See that the model can get to an edge that sets {it}"
                    ),
                )
            }
            FirstChange::At { bound: larger, is_least, execution } => {
                let (first, time) = (if *is_least { " first" } else { "" }, execution.end);
                let text = format!(
                    "{what} before the bound {bound}. Something{first} does at the bound {larger}, at time {time}"
                );
                Remark {
                    remedies: vec![Remedy::Bound(*larger)],
                    example: Some(self.example_of(execution, None)),
                    ..Remark::warning(Code::NeverChanges, &text)
                }
            }
        }
    }

    pub(super) fn instant_only(&self, openings: &[Opening]) -> Remark {
        let strict = |it: &Opening| {
            format!(
                "{} in {}",
                code(format!("{} < {}", self.model.clocks[it.clock.index()], it.limit)),
                self.state(it.location)
            )
        };
        let text = format!(
            "it fails only because the instant of a transition can belong to the old state or to the new. It holds with \
             the invariant {}",
            list(openings.iter().map(strict).collect(), MOST_NAMED)
        );
        let note = Prose::sentence("this state can still be seen at the instant that it is left");
        let named = openings.iter().map(|&opening| (opening, self.base_name(opening.clock))).collect();
        Remark {
            places: openings.iter().take(MOST_NAMED).map(|it| (Place::State(it.location), note.clone())).collect(),
            remedies: vec![Remedy::InModel(ModelRemedy::Open(named))],
            ..Remark::warning(Code::InstantOnly, &text)
        }
    }

    /// Without its process and its indices.
    pub(super) fn base_name(&self, clock: ClockId) -> String {
        self.model.clocks[clock.index()].0.last().map_or_else(String::new, |part| part.base.to_string())
    }

    /// The names of the paths in scope at a node, from the outside in.
    fn paths_above(&self, node: NodeId) -> Vec<String> {
        let formula = &self.property.formula;
        let encloses = |body| formula.nodes_under(body).contains(&node);
        let name = |other: &Node| match other {
            Node::Quantified { name, body, .. } if encloses(*body) => Some(name.to_string()),
            _ => None,
        };
        formula.nodes().iter().rev().filter_map(name).collect()
    }
}

pub fn trivial(triviality: Triviality) -> Remark {
    let reason = match triviality {
        Triviality::AsWritten => {
            "it is true whatever the model does. Look for a path compared with itself, or an empty range".into()
        }
        Triviality::WithTheParent => format!(
            "it is true whatever the model does, since an {} can take the path around it. Say how the two must differ",
            code("exists")
        ),
    };
    Remark::warning(Code::Trivial, &reason)
}
