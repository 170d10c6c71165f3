//! The parts of a model by their full names, such as `P(1).check(2)`.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::evaluate::{Binding, Set, Sort};
use super::names::Names;
use crate::import::NamedConstant;
use crate::model::{ClockId, FamilyId, LocationId, Model, Name, ProcessId, PropositionId, Rational, Value, VariableId};

#[derive(Debug, Default)]
pub struct Catalog {
    pub processes: FxHashMap<Name, ProcessId>,
    pub locations: FxHashMap<Name, LocationId>,
    pub clocks: FxHashMap<Name, ClockId>,
    pub variables: FxHashMap<Name, (VariableId, Sort)>,
    pub families: FxHashMap<Name, (FamilyId, Sort)>,
    pub propositions: FxHashMap<Name, PropositionId>,
    /// Those of an imported model, which may have indices and owners.
    pub constants: FxHashMap<Name, Value>,
    /// The sets that the model's text spells out.
    pub sets: FxHashSet<Set>,
    /// Worked out when a specification first needs it.
    pub numbers: OnceLock<Numbers>,
    pub is_imported: bool,
}

impl Catalog {
    pub fn of_imported(model: &Model, constants: &[NamedConstant]) -> Self {
        fn numbered<Id: From<usize>>(names: impl Iterator<Item = Name>) -> FxHashMap<Name, Id> {
            names.enumerate().map(|(index, name)| (name, index.into())).collect()
        }
        let sort = |variable: &VariableId| Sort::of_domain(&model.variables[variable.index()].domain);
        let variables =
            model.variables.iter().zip((0..).map(VariableId)).map(|(it, id)| (it.name.clone(), (id, sort(&id))));
        let families = model.families.iter().zip((0..).map(FamilyId)).map(|(family, id)| {
            (family.name.clone(), (id, family.members.values().map(sort).reduce(Sort::widen).unwrap_or(Sort::Number)))
        });
        let locations = model.locations.iter().map(|at| within(&model.processes[at.process.index()].name, &at.name));
        Self {
            processes: numbered(model.processes.iter().map(|process| process.name.clone())),
            locations: numbered(locations),
            clocks: numbered(model.clocks.iter().cloned()),
            variables: variables.collect(),
            families: families.collect(),
            propositions: numbered(model.propositions.iter().cloned()),
            constants: constants.iter().map(|constant| (constant.name.clone(), constant.value.clone())).collect(),
            is_imported: true,
            ..Self::default()
        }
    }
}

/// The numbers that a model mentions: as an index, in a set, or as the value of a constant.
#[derive(Debug, Default)]
pub struct Numbers {
    listed: FxHashSet<Rational>,
    /// Sorted by their first number. Each reaches at least as far as the one before it.
    ranges: Vec<(i64, i64)>,
}

impl Numbers {
    pub fn of(model: &Model, catalog: &Catalog, names: &Names) -> Self {
        let mut numbers = Self::default();
        let declared = catalog.locations.keys().chain(&model.propositions).chain(&model.actions).chain(&model.clocks);
        let declared = declared.chain(catalog.variables.keys());
        numbers.list(declared.flat_map(|name| &name.0).flat_map(|part| &part.indices));
        numbers.list(names.values.iter().enumerate().filter_map(|(index, binding)| match binding {
            Some(Binding::Value(value)) if names.is_inherited(index.into()) => Some(value),
            _ => None,
        }));
        for set in &catalog.sets {
            match set {
                Set::Range(low, high) => numbers.ranges.push((*low, *high)),
                Set::Listed(members) => numbers.list(members.iter()),
            }
        }
        numbers.ranges.sort_unstable();
        let mut reach = i64::MIN;
        for (_, high) in &mut numbers.ranges {
            reach = reach.max(*high);
            *high = reach;
        }
        numbers
    }

    pub fn contains(&self, number: Rational) -> bool {
        let started = &self.ranges[..self.ranges.partition_point(|&(low, _)| low <= *number.numer())];
        let is_in_range = number.is_integer() && started.last().is_some_and(|&(_, high)| *number.numer() <= high);
        is_in_range || self.listed.contains(&number)
    }

    fn list<'a>(&mut self, values: impl Iterator<Item = &'a Value>) {
        self.listed.extend(values.filter_map(|value| match value {
            Value::Number(number) => Some(*number),
            Value::Symbol(_) => None,
        }));
    }
}

/// The full name of a member.
pub fn within(owner: &Name, member: &Name) -> Name {
    Name([owner.0.as_slice(), &member.0].concat())
}
