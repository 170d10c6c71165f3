//! Adds processes, states, clocks, variables and propositions to the model.

use std::collections::hash_map::Entry;

use super::{Builder, Dimensions};
use crate::analysis::builtins::Builtin;
use crate::analysis::evaluate::{Constants, Set, Sort};
use crate::analysis::limits::STEPS_TO_KEEP;
use crate::analysis::names::Kind;
use crate::analysis::report::{Annotate, Failed, Fallible, gather};
use crate::analysis::resolve::items;
use crate::model::{
    Condition, Domain, Family, Location, Name, NamePart, Process, ProcessId, PropositionId, Start, Urgency, Variable,
    VariableId,
};
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::ast::{self, Indexed, Modifier, State, Var};

impl Builder<'_> {
    /// A name with its indices computed, without its process.
    pub(super) fn instance(&mut self, written: &Indexed) -> Fallible<Name> {
        self.evaluator.name(std::slice::from_ref(written))
    }

    fn duplicate(&mut self, kind: Kind, name: &Name, span: Span, first: Span) -> Failed {
        let what = format!("the {} `{name}`", kind.noun());
        let diagnostic = if first == span {
            let message = format!("each turn of the loop declares {what} again; index it by the loop's variables");
            Diagnostic::new(Code::DuplicateName, span, message)
        } else {
            let message = format!("{what} is already declared; rename or remove one of the two");
            Diagnostic::new(Code::DuplicateName, span, message).see(first, "first declared here")
        };
        self.evaluator.report.add(diagnostic)
    }

    pub(super) fn declare_process(&mut self, written: &Indexed) -> Fallible<ProcessId> {
        let name = self.instance(written)?;
        if let Some(first) = self.catalog.processes.get(&name) {
            return Err(self.duplicate(Kind::Process, &name, written.span, self.spans.processes[first.index()]));
        }
        let id = self.model.processes.len().into();
        self.catalog.processes.insert(name.clone(), id);
        self.model.processes.push(Process { name });
        self.spans.processes.push(written.span);
        Ok(id)
    }

    pub(super) fn find_process(&mut self, written: &Indexed) -> Fallible<ProcessId> {
        let name = self.instance(written)?;
        self.catalog.processes.get(&name).copied().ok_or(Failed)
    }

    pub(super) fn declare_clocks(&mut self, clocks: &[Indexed]) -> Fallible<()> {
        gather(clocks.iter().map(|written| {
            let name = self.instance(written).and_then(|name| self.in_process(&name))?;
            if let Some(first) = self.catalog.clocks.get(&name) {
                return Err(self.duplicate(Kind::Clock, &name, written.span, self.spans.clocks[first.index()]));
            }
            self.catalog.clocks.insert(name.clone(), self.model.clocks.len().into());
            self.model.clocks.push(name);
            self.spans.clocks.push(written.span);
            Ok(())
        }))
        .map(drop)
    }

    /// A `prop` inside a loop or a process may repeat itself, since propositions belong to the whole model.
    pub(super) fn declare_props(&mut self, props: &[Indexed]) -> Fallible<()> {
        gather(props.iter().map(|written| {
            let id = self.proposition(written)?;
            let first = *self.props.entry(id).or_insert(written.span);
            self.spans.propositions[id.index()] = first;
            if first == written.span {
                return Ok(());
            }
            let name = self.model.propositions[id.index()].clone();
            Err(self.duplicate(Kind::Proposition, &name, written.span, first))
        }))
        .map(drop)
    }

    fn proposition(&mut self, written: &Indexed) -> Fallible<PropositionId> {
        self.evaluator.spend(1)?;
        let name = self.instance(written)?;
        Ok(match self.catalog.propositions.entry(name) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                self.evaluator.spend(4 * STEPS_TO_KEEP)?;
                self.model.propositions.push(new.key().clone());
                self.spans.propositions.push(written.span);
                *new.insert((self.model.propositions.len() - 1).into())
            }
        })
    }

    /// Sorted, each once.
    pub(super) fn propositions(&mut self, written: &[Indexed]) -> Fallible<Vec<PropositionId>> {
        let mut propositions = gather(written.iter().map(|label| self.proposition(label)))?;
        propositions.sort();
        propositions.dedup();
        Ok(propositions)
    }

    pub(super) fn declare_state(&mut self, state: &State, span: Span) -> Fallible<()> {
        let (name, labels) = (self.instance(&state.name), self.propositions(items(&state.labels)));
        let (name, labels, process) = (name?, labels?, self.current_process()?);
        let full_name = self.in_process(&name)?;
        if let Some(first) = self.catalog.locations.get(&full_name) {
            return Err(self.duplicate(Kind::State, &name, state.name.span, self.spans.locations[first.index()]));
        }
        let is = |modifier| state.modifier(modifier).is_some();
        let urgency = match (is(Modifier::Committed), is(Modifier::Urgent)) {
            (true, _) => Urgency::Committed,
            (false, true) => Urgency::Urgent,
            (false, false) => Urgency::Relaxed,
        };
        self.catalog.locations.insert(full_name, self.model.locations.len().into());
        self.model.locations.push(Location {
            name,
            process,
            initial: is(Modifier::Initial),
            accepting: is(Modifier::Final),
            urgency,
            labels,
            invariant: Condition::Constant(true),
        });
        self.spans.locations.push(state.name.span);
        self.state_starts.push(span.start);
        Ok(())
    }

    pub(super) fn declare_variable(&mut self, var: &Var) -> Fallible<()> {
        let (dimensions, values) = (Dimensions::of(&mut self.evaluator, &var.name), self.domain(&var.domain));
        let (dimensions, (domain, values)) = (dimensions?, values?);
        let sort = Sort::of_domain(&domain);
        let start = self.start(var, &values, sort)?;
        let weight = if let Domain::Listed(members) = &domain { members.len() * STEPS_TO_KEEP } else { 0 };
        for indices in dimensions.elements() {
            self.evaluator.spend(weight)?;
            let name = self.evaluator.copy(&Name(vec![NamePart { base: var.name.name.text.clone(), indices }]))?;
            let name = self.in_process(&name)?;
            if let Some((first, _)) = self.catalog.variables.get(&name) {
                return Err(self.duplicate(Kind::Variable, &name, var.name.span, self.spans.variables[first.index()]));
            }
            let id = self.model.variables.len().into();
            self.join_family(name.clone(), id, sort);
            self.catalog.variables.insert(name.clone(), (id, sort));
            self.model.variables.push(Variable { name, domain: domain.clone(), start: start.clone() });
            self.spans.variables.push(var.name.span);
        }
        Ok(())
    }

    fn start(&mut self, var: &Var, values: &Set, sort: Sort) -> Fallible<Start> {
        let Some(written) = &var.initial else {
            if values.size() == 1 {
                self.evaluator.say(Code::Trivial, var.name.span, "`any` has only one value to choose from");
            }
            return Ok(Start::Any);
        };
        let value = match sort {
            Sort::Flag => {
                self.evaluator.assigned(var.name.name.span, sort, written, &Constants)?.stored().ok_or(Failed)?
            }
            _ => self.evaluator.constant(written)?,
        };
        if values.contains(&value) {
            return Ok(Start::Value(value));
        }
        let name = self.evaluator.written(var.name.span);
        let message = format!("`{name}` cannot start at {value}; choose a value in {values}, or `any`");
        Err(self.evaluator.say(Code::Type, written.span, message))
    }

    fn domain(&mut self, written: &ast::Set) -> Fallible<(Domain, Set)> {
        if matches!(&written.kind, ast::SetKind::Named(name) if self.evaluator.names.builtin_at(name.span) == Some(Builtin::Bool))
        {
            return Ok((Domain::Boolean, Set::Range(0, 1)));
        }
        let values = self.evaluator.set(written)?;
        let domain = match &values {
            _ if values.size() == 0 => {
                let message = format!("{values} is empty; give the variable at least one value");
                return Err(self.evaluator.say(Code::Type, written.span, message));
            }
            Set::Range(low, high) => match (i32::try_from(*low), i32::try_from(*high)) {
                (Ok(low), Ok(high)) => Domain::Range(low, high),
                _ => {
                    let message = format!("a variable's range must lie within {}..{}", i32::MIN, i32::MAX);
                    return Err(self.evaluator.say(Code::TooLarge, written.span, message));
                }
            },
            Set::Listed(members) => self.evaluator.spend(members.len()).map(|()| Domain::Listed(members.to_vec()))?,
        };
        Ok((domain, values))
    }

    fn join_family(&mut self, mut name: Name, variable: VariableId, sort: Sort) {
        let indices = name.0.last_mut().map(|last| std::mem::take(&mut last.indices)).unwrap_or_default();
        if indices.is_empty() {
            return;
        }
        let (family, family_sort) = self.catalog.families.entry(name).or_insert_with_key(|name| {
            self.model.families.push(Family { name: name.clone(), members: Default::default() });
            ((self.model.families.len() - 1).into(), sort)
        });
        *family_sort = family_sort.widen(sort);
        self.model.families[family.index()].members.insert(indices, variable);
    }
}
