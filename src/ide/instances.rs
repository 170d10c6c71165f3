//! The parts of an elaborated model that one written name stands for: `P(1).idle` and `P(2).idle` for `idle`.

use super::{File, Kind, tree};
use crate::analysis::{EntityId, Names};
use crate::model::{Name, NamePart, Value};
use crate::source::Span;

/// The indices of each part of a dotted name, up to the last. `None` for an index that may have any value.
pub type Indices = Vec<Vec<Option<Value>>>;

pub struct Instance {
    /// With its process, if it has one.
    pub name: Name,
    /// Its place in the model's list of things of its kind.
    pub position: usize,
    /// Where it is declared. Not known of actions and constants.
    pub span: Option<Span>,
}

/// The indices that are written with the name at a span.
pub fn written_indices(file: File, name: Span) -> Indices {
    let parts = file.parsed().and_then(|parsed| tree::parts_up_to(parsed, name)).unwrap_or_default();
    parts.iter().map(|part| part.indices.iter().map(|index| file.value_of(index)).collect()).collect()
}

/// Those that fit the indices. For an imported struct, those of its fields. None if the model has errors.
pub fn instances(file: File, id: EntityId, indices: &[Vec<Option<Value>>]) -> Vec<Instance> {
    let (Some(model), Some(analysis)) = (file.model(), file.model_file()) else { return Vec::new() };
    let (names, spans) = (file.names(), &analysis.spans);
    let bases = dotted_path(names, id);
    let mut indices = indices.to_vec();
    // A whole array is written with none.
    if let (Some(own), Kind::Variable, &[arity]) = (indices.last_mut(), names[id].kind, &*names[id].arities)
        && own.is_empty()
    {
        own.resize(arity, None);
    }
    let wanted = Wanted { bases: &bases, indices: &indices };
    let mut found = match names[id].kind {
        Kind::Process => wanted.among(model.processes.iter().map(|it| (None, &it.name)), &spans.processes),
        Kind::Variable => wanted.among(model.variables.iter().map(|it| (None, &it.name)), &spans.variables),
        Kind::Clock => wanted.among(model.clocks.iter().map(|name| (None, name)), &spans.clocks),
        Kind::Proposition => wanted.among(model.propositions.iter().map(|name| (None, name)), &spans.propositions),
        Kind::Action => wanted.among(model.actions.iter().map(|name| (None, name)), &[]),
        Kind::Constant => wanted.among(analysis.imported_constants().into_iter().map(|(name, _)| (None, name)), &[]),
        Kind::State => {
            let states = model.locations.iter().map(|it| (Some(&model.processes[it.process.index()].name), &it.name));
            wanted.among(states, &spans.locations)
        }
        _ => Vec::new(),
    };
    // A variable may have the name of a process, whose own variables then start alike.
    if found.iter().any(|instance| instance.name.0.len() == bases.len()) {
        found.retain(|instance| instance.name.0.len() == bases.len());
    }
    found
}

/// The names of its owners, outermost first, and then its own.
pub fn dotted_path(names: &Names, id: EntityId) -> Vec<&str> {
    let mut path: Vec<_> = std::iter::successors(Some(id), |&id| names[id].owner).map(|id| &*names[id].name).collect();
    path.reverse();
    path
}

struct Wanted<'a> {
    bases: &'a [&'a str],
    /// Those of the last bases. Inside a process, that of the process is not written.
    indices: &'a [Vec<Option<Value>>],
}

impl Wanted<'_> {
    /// `all` has each name, after that of its process if that is not a part of it.
    fn among<'m>(&self, all: impl Iterator<Item = (Option<&'m Name>, &'m Name)>, spans: &[Span]) -> Vec<Instance> {
        let (mut found, mut parts) = (Vec::new(), Vec::new());
        for (position, (process, name)) in all.enumerate() {
            parts.clear();
            parts.extend(process.into_iter().chain([name]).flat_map(|name| &name.0));
            if parts.get(..self.bases.len()).is_some_and(|start| self.fits(start)) {
                let name = Name(parts.iter().copied().cloned().collect());
                found.push(Instance { name, position, span: spans.get(position).copied() });
            }
        }
        found
    }

    fn fits(&self, parts: &[&NamePart]) -> bool {
        parts.iter().zip(self.bases).all(|(part, base)| *part.base == **base)
            && parts.iter().rev().zip(self.indices.iter().rev()).all(|(part, wanted)| has_indices(part, wanted))
    }
}

fn has_indices(part: &NamePart, wanted: &[Option<Value>]) -> bool {
    part.indices.len() == wanted.len()
        && part.indices.iter().zip(wanted).all(|(index, wanted)| wanted.as_ref().is_none_or(|it| it == index))
}
