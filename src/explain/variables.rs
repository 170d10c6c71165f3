//! The model's variables as a reader takes them in: long rows of them are arrays.

use std::ops::RangeInclusive;

use indexmap::IndexMap;

use crate::model::{Domain, Model, Name, Value, VariableId};

/// Fewer elements are read more easily one by one.
const SHORTEST_ARRAY: usize = 5;

#[derive(Clone, Debug)]
pub struct Variables {
    names: Vec<String>,
    is_boolean: Vec<bool>,
    pub arrays: Vec<Array>,
    /// By variable: its array, and its place in that.
    places: Vec<Option<(usize, usize)>>,
}

/// Variables with one domain, whose names differ only in a last index that counts up by one.
#[derive(Clone, Debug)]
pub struct Array {
    /// Without that index.
    stem: Name,
    first_index: i64,
    pub members: Vec<VariableId>,
    pub notation: Notation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Bits,
    /// With this many digits.
    Hex(usize),
    Plain,
}

impl Variables {
    pub fn of(model: &Model) -> Self {
        let mut rows: IndexMap<Name, Vec<(i64, VariableId)>> = IndexMap::new();
        for (id, variable) in model.variables.iter().enumerate() {
            let mut stem = variable.name.clone();
            if let Some(Value::Number(index)) = stem.0.last_mut().and_then(|part| part.indices.pop())
                && index.is_integer()
            {
                rows.entry(stem).or_default().push((index.to_integer(), id.into()));
            }
        }
        let arrays: Vec<Array> = rows.into_iter().filter_map(|(stem, row)| Array::of(model, stem, row)).collect();
        let mut places = vec![None; model.variables.len()];
        for (index, array) in arrays.iter().enumerate() {
            array.members.iter().enumerate().for_each(|(place, member)| places[member.index()] = Some((index, place)));
        }
        Self {
            names: model.variables.iter().map(|variable| variable.name.to_string()).collect(),
            is_boolean: model.variables.iter().map(|variable| variable.domain == Domain::Boolean).collect(),
            arrays,
            places,
        }
    }

    pub fn all(&self) -> impl ExactSizeIterator<Item = VariableId> + use<> {
        (0..self.names.len()).map(VariableId::from)
    }

    pub fn name(&self, variable: VariableId) -> &str {
        &self.names[variable.index()]
    }

    /// For a program.
    pub fn show(&self, variable: VariableId, value: &Value) -> String {
        if self.is_boolean[variable.index()] { (*value != Value::from(0)).to_string() } else { value.to_string() }
    }

    /// For a reader, who must be able to find an element's value in the line of its array.
    pub fn spell(&self, variable: VariableId, value: &Value) -> String {
        match self.place(variable).map(|(array, _)| self.arrays[array].notation) {
            Some(hex @ Notation::Hex(_)) if *value > Value::from(9) => format!("0x{}", hex.show(value)),
            _ => self.show(variable, value),
        }
    }

    /// Its array, by its place in `arrays`, and its own place in that.
    pub fn place(&self, variable: VariableId) -> Option<(usize, usize)> {
        self.places[variable.index()]
    }

    /// Keeps the elements of one array together, in the order of their indices.
    pub fn grouped(&self, variables: impl IntoIterator<Item = VariableId>) -> Vec<Group<'_>> {
        let mut groups: IndexMap<Result<usize, VariableId>, Vec<usize>> = IndexMap::new();
        for variable in variables {
            let place = self.place(variable);
            groups.entry(place.map(|it| it.0).ok_or(variable)).or_default().extend(place.map(|it| it.1));
        }
        let group = |(key, mut places): (Result<usize, _>, Vec<usize>)| {
            places.sort_unstable();
            key.map_or_else(Group::Single, |array| Group::Elements(&self.arrays[array], places))
        };
        groups.into_iter().map(group).collect()
    }
}

pub enum Group<'v> {
    Single(VariableId),
    /// At least one place.
    Elements(&'v Array, Vec<usize>),
}

impl Array {
    fn of(model: &Model, stem: Name, mut row: Vec<(i64, VariableId)>) -> Option<Self> {
        row.sort_unstable();
        let domain = |variable: VariableId| &model.variables[variable.index()].domain;
        let follows = |pair: &[(i64, VariableId)]| pair[0].0 + 1 == pair[1].0 && domain(pair[0].1) == domain(pair[1].1);
        if row.len() < SHORTEST_ARRAY || !row.windows(2).all(follows) {
            return None;
        }
        let notation = Notation::of(domain(row[0].1));
        Some(Self { stem, first_index: row[0].0, members: row.into_iter().map(|(_, it)| it).collect(), notation })
    }

    /// Picks its own from the values of all variables.
    pub fn values(&self, of_all: &[Value]) -> Vec<Value> {
        self.members.iter().map(|member| of_all[member.index()].clone()).collect()
    }

    /// `key(1..32)`.
    pub fn name(&self) -> String {
        self.name_of(0..=self.members.len() - 1)
    }

    /// `key(3..7)`, or `key(3)`.
    pub fn name_of(&self, places: RangeInclusive<usize>) -> String {
        let [first, last] = [places.start(), places.end()].map(|&place| self.first_index + place as i64);
        let index = if first == last { first.into() } else { Value::Symbol(format!("{first}..{last}").into()) };
        let mut name = self.stem.clone();
        name.0.last_mut().into_iter().for_each(|part| part.indices.push(index.clone()));
        name.to_string()
    }
}

impl Notation {
    fn of(domain: &Domain) -> Self {
        match domain {
            Domain::Boolean | Domain::Range(0, 1) => Notation::Bits,
            Domain::Range(0, 0xFF) => Notation::Hex(2),
            Domain::Range(0, 0xFFFF) => Notation::Hex(4),
            Domain::Range(0, 0xFF_FFFF) => Notation::Hex(6),
            _ => Notation::Plain,
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Notation::Bits => "bits",
            Notation::Hex(_) => "hex",
            Notation::Plain => "",
        }
    }

    pub fn show(self, value: &Value) -> String {
        match (self, value) {
            (Notation::Hex(digits), Value::Number(number)) => format!("{:0digits$x}", number.to_integer()),
            _ => value.to_string(),
        }
    }
}
