//! How a name is shown in the list, and what choosing it inserts.

use super::scope::{Local, Scope};
use super::{Completion, CompletionKind};
use crate::analysis::{Binding, Entity, EntityId, Names, Usage};
use crate::ide::cursor::Cursor;
use crate::ide::signature::Signature;
use crate::ide::{Kind, glossary};
use crate::syntax::Language;
use rustc_hash::FxHashSet;

pub struct Items<'a> {
    names: &'a Names,
    is_spec: bool,
    /// Indices, a path or a dot follow the word already, so only the name is wanted.
    is_continued: bool,
    /// The paths in scope, outermost first.
    paths: Vec<&'a str>,
    /// The entities that have members.
    owners: FxHashSet<EntityId>,
}

/// Text to insert, with its placeholders numbered as they come.
#[derive(Default)]
struct Snippet {
    text: String,
    placeholders: usize,
}

impl<'a> Items<'a> {
    pub fn new(cursor: &Cursor<'a>, scope: &Scope<'a>) -> Self {
        let names = cursor.file.names();
        let mut paths: Vec<_> = scope.locals_for(Usage::Path).map(|local| local.name).collect();
        paths.reverse();
        let owners = names.entities().filter_map(|(_, entity)| entity.owner).collect();
        let is_continued = cursor.rest().starts_with(['(', '[', '.']);
        Self { names, is_spec: cursor.file.is_spec(), is_continued, paths, owners }
    }

    pub fn local(&self, local: &Local) -> Completion {
        Completion {
            detail: Some(local.kind.noun().into()),
            documentation: local.id.and_then(|id| self.names[id].doc.as_deref()).map(Into::into),
            ..Completion::new(local.name, CompletionKind::Name(local.kind))
        }
    }

    pub fn entity(&self, id: EntityId) -> Completion {
        self.completion(Snippet::default(), self.names[id].name.to_string(), id)
    }

    /// A member with its process in front.
    pub fn member(&self, process: EntityId, id: EntityId) -> Completion {
        let (process, member) = (&self.names[process], &self.names[id].name);
        let mut prefix = Snippet { text: process.name.to_string(), placeholders: 0 };
        prefix.list(vec![""; arity(process)]);
        prefix.text.push('.');
        let [shown, inserted] = if arity(process) == 0 { ["", ""] } else { ["(…)", "()"] };
        Completion {
            text: format!("{}{inserted}.{member}", process.name),
            ..self.completion(prefix, format!("{}{shown}.{member}", process.name), id)
        }
    }

    /// `alive` or `event`.
    pub fn builtin(&self, name: &str) -> Completion {
        let mut snippet = Snippet { text: name.into(), placeholders: 0 };
        self.add_path(&mut snippet);
        Completion {
            documentation: glossary::meaning(Language::Specification, name).map(Into::into),
            snippet: (!self.is_continued).then_some(snippet.text),
            ..Completion::new(name, CompletionKind::Keyword)
        }
    }

    fn completion(&self, mut snippet: Snippet, label: String, id: EntityId) -> Completion {
        let entity = &self.names[id];
        snippet.text += &entity.name;
        if !self.is_continued {
            snippet.list(self.defaults(entity));
            let is_read_on_path = matches!(entity.kind, Kind::Proposition | Kind::State | Kind::Variable);
            if self.is_spec && is_read_on_path && !self.owners.contains(&id) {
                self.add_path(&mut snippet);
            }
        }
        Completion {
            detail: Some(self.detail(id)),
            documentation: entity.doc.as_deref().map(Into::into),
            snippet: (snippet.text != label).then_some(snippet.text),
            ..Completion::new(label, CompletionKind::Name(entity.kind))
        }
    }

    /// One for each index or argument. A `def` is offered the innermost paths, in their order.
    fn defaults(&self, entity: &Entity) -> Vec<&str> {
        if entity.kind != Kind::Def {
            return vec![""; arity(entity)];
        }
        let parameters = entity.parameters().iter().map(|&id| &self.names[id]);
        let is_path = |parameter: &&Entity| parameter.usage() == Some(Usage::Path);
        let mut paths =
            self.paths[self.paths.len().saturating_sub(parameters.clone().filter(is_path).count())..].iter();
        parameters.map(|it| is_path(&it).then(|| paths.next().copied()).flatten().unwrap_or(&it.name)).collect()
    }

    fn add_path(&self, snippet: &mut Snippet) {
        snippet.text.push('[');
        match self.paths.as_slice() {
            [only] => snippet.text += only,
            paths => snippet.placeholder(paths.first().copied().unwrap_or_default()),
        }
        snippet.text.push(']');
    }

    fn detail(&self, id: EntityId) -> String {
        let entity = &self.names[id];
        let noun = entity.kind.noun();
        match (entity.kind, &self.names.values[id.index()]) {
            (Kind::Def, _) => Signature::of(self.names, entity).label,
            (Kind::Constant, Some(Binding::Value(value))) => format!("{noun} = {value}"),
            (Kind::Constant, Some(Binding::Table(table))) => format!("table over {}", table.ranges()),
            (Kind::Set, Some(Binding::Set(set))) => format!("{noun} = {set}"),
            _ => noun.into(),
        }
    }
}

impl Snippet {
    fn list(&mut self, defaults: Vec<&str>) {
        for (position, default) in defaults.iter().enumerate() {
            self.text += if position == 0 { "(" } else { ", " };
            self.placeholder(default);
        }
        self.text += if defaults.is_empty() { "" } else { ")" };
    }

    fn placeholder(&mut self, default: &str) {
        self.placeholders += 1;
        let number = self.placeholders;
        self.text += &if default.is_empty() { format!("${number}") } else { format!("${{{number}:{default}}}") };
    }
}

/// The fewest indices that it takes.
fn arity(entity: &Entity) -> usize {
    entity.arities.iter().copied().min().unwrap_or(0)
}
