//! The propositions, states and variables that a claim is about.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::Story;
use crate::check::evidence::{Claim, Moment, Stay, When};
use crate::logic::{Atom, Node, NodeId, PathId};
use crate::model::{self, Cell, Configuration, Expr, Model, VariableId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    Atom(Atom),
    Variable(VariableId),
    /// What a variable that changes started with.
    Initial(VariableId),
}

impl Subject {
    pub fn name(self, model: &Model) -> String {
        match self {
            Subject::Atom(Atom::Label(label)) => model.propositions[label.index()].to_string(),
            Subject::Atom(Atom::Location(location)) => model.show_location(location),
            Subject::Atom(Atom::Alive) => "alive".into(),
            Subject::Atom(Atom::Event) => "event".into(),
            Subject::Variable(variable) => model.variables[variable.index()].name.to_string(),
            Subject::Initial(variable) => format!("initial {}", model.variables[variable.index()].name),
        }
    }

    /// `alive` and `event` speak of the execution itself, and not of anything in the model.
    pub fn is_built_in(self) -> bool {
        matches!(self, Subject::Atom(Atom::Alive | Atom::Event))
    }
}

/// The variables that do not have one value in all of these.
pub fn differing(model: &Model, configurations: &[&Configuration]) -> impl Iterator<Item = VariableId> + use<> {
    let differences = configurations.windows(2).flat_map(|pair| model.differing_variables(pair[0], pair[1]));
    differences.collect::<BTreeSet<_>>().into_iter()
}

impl<'a> Story<'a> {
    pub(super) fn seen(&self, witness: usize, moment: Moment) -> Option<Stay<'a>> {
        self.witnesses[witness].execution.seen_at(self.model.semantics, moment)
    }

    pub fn value(&self, subject: Subject, stay: Stay<'_>) -> String {
        match subject {
            Subject::Atom(atom) => stay.shows(self.model, atom).to_string(),
            Subject::Variable(variable) => self.value_of(stay.configuration, variable),
            Subject::Initial(variable) => self.value_of(stay.as_of(model::When::Initial), variable),
        }
    }

    pub(super) fn value_of(&self, configuration: &Configuration, variable: VariableId) -> String {
        self.variables.spell(variable, &self.model.value_of(configuration, variable))
    }

    /// The places of the steps of a witness that may change the subject, in order.
    pub fn steps_that_change(&self, subject: Subject, witness: usize) -> Vec<usize> {
        match subject {
            Subject::Atom(_) => (0..self.witnesses[witness].execution.steps.len()).collect(),
            Subject::Variable(variable) => self.changes[witness].of_variable(variable).to_vec(),
            Subject::Initial(_) => Vec::new(),
        }
    }

    pub fn ever_changes(&self, variable: VariableId) -> bool {
        self.changes.iter().any(|changes| !changes.of_variable(variable).is_empty())
    }

    /// The witnesses of these readings, in order, if there are two.
    pub(super) fn compared_pair(&self, readings: &IndexSet<(Subject, usize)>) -> Option<[usize; 2]> {
        let witnesses: BTreeSet<usize> = readings.iter().map(|&(_, witness)| witness).collect();
        Vec::from_iter(witnesses).try_into().ok()
    }

    /// What these facts of a claim read, each with its witness.
    pub(super) fn readings(&self, claim: &Claim, facts: &[NodeId]) -> IndexSet<(Subject, usize)> {
        let scope = self.scope(claim);
        let subjects = self.subjects(claim, facts).into_iter();
        subjects.filter_map(|(subject, path)| Some((subject, *scope.get(path.index())?))).collect()
    }

    /// It reads only propositions, at one moment, and each of them is true or false then.
    pub fn is_two_valued(&self, claim: &Claim) -> bool {
        let When::At(moment) = claim.when else { return false };
        !claim.reads.is_empty()
            && claim.reads.iter().all(|&node| matches!(self.property.formula[node], Node::Literal { .. }))
            && self.readings(claim, &claim.reads).iter().all(|&(_, witness)| self.seen(witness, moment).is_some())
    }

    pub fn culprit_subjects(&self) -> IndexSet<Subject> {
        self.subjects(self.focus(), &self.focus().facts).into_iter().map(|(subject, _)| subject).collect()
    }

    /// What matters to the verdict, the most important first.
    pub fn what_matters(&self) -> IndexSet<Subject> {
        let of = |claim: &Claim, nodes: &[NodeId]| self.subjects(claim, nodes).into_iter().map(|(subject, _)| subject);
        let mut subjects = self.culprit_subjects();
        subjects.extend(self.secrets().take(2));
        // Where the paths are compared on many things, the first few would be an arbitrary choice.
        subjects.extend(self.claims().filter(|claim| claim.facts.len() <= 3).flat_map(|claim| of(claim, &claim.facts)));
        for claim in self.claims() {
            subjects.extend(of(claim, &self.property.formula.nodes_under(claim.node)));
        }
        subjects.retain(|subject| !subject.is_built_in());
        subjects
    }

    /// The variables that do not start the same on every path, or else those that the moves of time 0 set apart.
    /// Arrays have lines of their own.
    fn secrets(&self) -> impl Iterator<Item = Subject> {
        let starts: Vec<_> = self.witnesses.iter().map(|witness| &witness.execution.start).collect();
        let first_seen = (0..self.witnesses.len()).filter_map(|witness| self.seen(witness, Moment::ZERO));
        let first_seen: Vec<_> = first_seen.map(|stay| stay.configuration).collect();
        let secrets: Vec<_> = differing(self.model, &starts).collect();
        let secrets = if secrets.is_empty() { differing(self.model, &first_seen).collect() } else { secrets };
        secrets.into_iter().filter(|&it| self.variables.place(it).is_none()).map(Subject::Variable)
    }

    fn subjects(&self, claim: &Claim, nodes: &[NodeId]) -> Vec<(Subject, PathId)> {
        let scope = self.scope(claim);
        let paths = |path: PathId, when| Some(self.seen(*scope.get(path.index())?, claim.when.first())?.as_of(when));
        let mut found = Vec::new();
        for &node in nodes {
            match &self.property.formula[node] {
                Node::Literal { atom, path, .. } => found.push((Subject::Atom(*atom), *path)),
                Node::Compare(_, left, right) => [left, right].into_iter().for_each(|side| {
                    side.walk(&mut |part| match part {
                        Expr::On(path, _, Cell::At(location)) => {
                            found.push((Subject::Atom(Atom::Location(*location)), *path));
                        }
                        Expr::On(path, when, cell) => {
                            let subject = |variable| match when {
                                model::When::Initial if self.ever_changes(variable) => Subject::Initial(variable),
                                _ => Subject::Variable(variable),
                            };
                            found.extend(self.model.variable_on(cell, &paths).map(|it| (subject(it), *path)));
                        }
                        _ => {}
                    });
                }),
                _ => {}
            }
        }
        found
    }
}
