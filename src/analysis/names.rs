//! Everything that a file declares, and every place where it is mentioned.
//!
//! An entity is a name as it is written, whatever its indices: `s(1)` and `s(2)` are one entity.

use std::hash::BuildHasher;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::builtins::Builtin;
use super::evaluate::Binding;
use crate::model::{Value, index_type};
use crate::source::Span;
use crate::syntax::ast::{Ident, Indexed};

index_type!(
    /// A specification's entities are numbered after those of its model.
    EntityId
);

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Constant,
    Set,
    Symbol,
    Clock,
    Variable,
    State,
    Proposition,
    Action,
    Process,
    Def,
    Property,
    Path,
    Parameter,
    LoopVariable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Value,
    State,
    Proposition,
    Action,
    Process,
    Def,
    Property,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Declaration,
    Read,
    /// An assignment or a reset.
    Write,
}

/// How a `def` uses a parameter, and so what a call must pass for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Value,
    Set,
    Path,
}

#[derive(Debug)]
pub struct Entity {
    pub kind: Kind,
    pub name: Arc<str>,
    /// The process, or the imported struct, that it is a member of.
    pub owner: Option<EntityId>,
    /// The name in its first declaration.
    pub span: Span,
    /// The whole of that declaration.
    pub declaration: Span,
    /// Where a local name is visible. `None` for one that is visible throughout its file or its owner.
    pub scope: Option<Span>,
    pub doc: Option<Arc<str>>,
    /// Each number of indices with which it is declared.
    pub arities: SmallVec<[usize; 2]>,
    pub detail: Detail,
}

#[derive(Debug)]
pub enum Detail {
    None,
    /// `parent` is the nearest path that is quantified around it in the same declaration.
    Path {
        parent: Option<EntityId>,
    },
    /// `None` if the `def` does not use it.
    Parameter(Option<Usage>),
    Def {
        parameters: Vec<EntityId>,
    },
    /// A constant that is written as a table.
    Table,
}

#[derive(Clone, Copy, Debug)]
pub struct Mention {
    pub span: Span,
    pub entity: EntityId,
    pub role: Role,
}

#[derive(Debug, Default)]
pub struct Names {
    /// A specification sees its model's names.
    inherited: Option<Arc<Names>>,
    inherited_count: usize,
    entities: Vec<Entity>,
    /// The entities that are not local, by namespace, owner and name.
    table: HashTable<EntityId>,
    /// In the order of the file, once [`Names::finish`] has been called.
    mentions: Vec<Mention>,
    /// Where built-in names are used, likewise in order.
    builtins: Vec<(Span, Builtin)>,
    /// The values of constants, sets and symbols, by entity, the model's included.
    pub values: Vec<Option<Binding>>,
}

impl Kind {
    pub fn namespace(self) -> Namespace {
        match self {
            Self::State => Namespace::State,
            Self::Proposition => Namespace::Proposition,
            Self::Action => Namespace::Action,
            Self::Process => Namespace::Process,
            Self::Def => Namespace::Def,
            Self::Property => Namespace::Property,
            _ => Namespace::Value,
        }
    }

    pub fn noun(self) -> &'static str {
        self.with_article().split_once(' ').map_or("", |(_, noun)| noun)
    }

    pub fn with_article(self) -> &'static str {
        match self {
            Self::Constant => "a constant",
            Self::Set => "a set",
            Self::Symbol => "a symbol",
            Self::Clock => "a clock",
            Self::Variable => "a variable",
            Self::State => "a state",
            Self::Proposition => "a proposition",
            Self::Action => "an action",
            Self::Process => "a process",
            Self::Def => "a def",
            Self::Property => "a property",
            Self::Path => "a path variable",
            Self::Parameter => "a parameter",
            Self::LoopVariable => "a loop variable",
        }
    }
}

impl Usage {
    pub fn with_article(self) -> &'static str {
        match self {
            Self::Value => "a value",
            Self::Set => "a set",
            Self::Path => "a path",
        }
    }
}

impl Entity {
    pub fn new(kind: Kind, name: &Ident) -> Self {
        Self {
            kind,
            name: name.text.clone(),
            owner: None,
            span: name.span,
            declaration: name.span,
            scope: None,
            doc: None,
            arities: SmallVec::new(),
            detail: Detail::None,
        }
    }

    /// What it can be passed as or used as. `None` for a parameter that is free to be anything, or for no value.
    pub fn usage(&self) -> Option<Usage> {
        match (self.kind, &self.detail) {
            (_, Detail::Parameter(usage)) => *usage,
            (Kind::Constant | Kind::Symbol | Kind::LoopVariable, _) => Some(Usage::Value),
            (Kind::Set, _) => Some(Usage::Set),
            (Kind::Path, _) => Some(Usage::Path),
            _ => None,
        }
    }

    pub fn parameters(&self) -> &[EntityId] {
        match &self.detail {
            Detail::Def { parameters } => parameters,
            _ => &[],
        }
    }

    pub fn allow_arity(&mut self, arity: usize) {
        if !self.arities.contains(&arity) {
            self.arities.push(arity);
        }
    }

    fn key(&self) -> (Namespace, Option<EntityId>, &str) {
        (self.kind.namespace(), self.owner, &self.name)
    }
}

impl Names {
    pub fn inheriting(model: Arc<Names>) -> Self {
        Self { inherited_count: model.count(), values: model.values.clone(), inherited: Some(model), ..Self::default() }
    }

    pub fn count(&self) -> usize {
        self.inherited_count + self.entities.len()
    }

    /// Whether a specification has it from its model.
    pub fn is_inherited(&self, id: EntityId) -> bool {
        id.index() < self.inherited_count
    }

    pub fn add(&mut self, entity: Entity) -> EntityId {
        let id = EntityId::from(self.count());
        let listed = entity.scope.is_none();
        self.entities.push(entity);
        if listed {
            let hash = |id: &EntityId| FxBuildHasher.hash_one(self.entities[id.index() - self.inherited_count].key());
            self.table.insert_unique(hash(&id), id, hash);
        }
        id
    }

    /// Finds a name that is not local.
    pub fn find(&self, namespace: Namespace, owner: Option<EntityId>, name: &str) -> Option<EntityId> {
        let key = (namespace, owner, name);
        let own = self.table.find(FxBuildHasher.hash_one(key), |&id| self[id].key() == key);
        own.copied().or_else(|| self.inherited.as_ref()?.find(namespace, owner, name))
    }

    /// All entities, the model's first.
    pub fn entities(&self) -> impl DoubleEndedIterator<Item = (EntityId, &Entity)> {
        (0..self.count()).map(EntityId::from).map(|id| (id, &self[id]))
    }

    pub fn mention(&mut self, span: Span, entity: EntityId, role: Role) {
        self.mentions.push(Mention { span, entity, role });
    }

    pub fn mention_builtin(&mut self, span: Span, builtin: Builtin) {
        self.builtins.push((span, builtin));
    }

    pub fn finish(&mut self) {
        self.builtins.sort_by_key(|(span, _)| span.start);
        self.mentions.sort_by_key(|mention| mention.span.start);
        let symbol = |entity: &Entity| Binding::Value(Value::Symbol(entity.name.clone()));
        self.values.extend(self.entities.iter().map(|entity| (entity.kind == Kind::Symbol).then(|| symbol(entity))));
    }

    pub fn mentions(&self) -> &[Mention] {
        &self.mentions
    }

    pub fn mentions_in(&self, span: Span) -> &[Mention] {
        let [first, end] = [span.start, span.end].map(|at| self.mentions.partition_point(|m| m.span.start < at));
        &self.mentions[first..end]
    }

    /// The mention that a cursor is in, or at either end of.
    pub fn mention_at(&self, offset: usize) -> Option<Mention> {
        let before = &self.mentions[..self.mentions.partition_point(|mention| mention.span.start <= offset)];
        before.last().copied().filter(|mention| mention.span.touches(offset))
    }

    /// What a written name refers to. `None` only if it is built in, or if an error has been reported.
    pub fn resolved(&self, name: &Ident) -> Option<EntityId> {
        self.mention_at(name.span.start).filter(|mention| mention.span == name.span).map(|mention| mention.entity)
    }

    pub fn builtins(&self) -> &[(Span, Builtin)] {
        &self.builtins
    }

    pub fn builtins_in(&self, span: Span) -> &[(Span, Builtin)] {
        let [first, end] = [span.start, span.end].map(|at| self.builtins.partition_point(|(it, _)| it.start < at));
        &self.builtins[first..end]
    }

    pub fn builtin_at(&self, name: Span) -> Option<Builtin> {
        self.builtins_in(name).first().map(|&(_, builtin)| builtin)
    }

    /// Whether `part` has a number of indices that its name is declared with. If not, that has been reported.
    pub fn has_arity(&self, part: &Indexed) -> bool {
        self.resolved(&part.name).is_some_and(|id| self[id].arities.contains(&part.indices.len()))
    }

    /// Whether `part`, which names `id`, stands for all the elements of an array or a table.
    pub fn is_whole_array(&self, id: EntityId, part: &Indexed) -> bool {
        let Entity { kind, arities, detail, .. } = &self[id];
        part.indices.is_empty() && (*kind == Kind::Variable || matches!(detail, Detail::Table)) && !arities.contains(&0)
    }

    pub fn kind_of(&self, name: &Ident) -> Option<Kind> {
        self.resolved(name).map(|id| self[id].kind)
    }
}

impl Index<EntityId> for Names {
    type Output = Entity;

    fn index(&self, id: EntityId) -> &Entity {
        match &self.inherited {
            Some(model) if self.is_inherited(id) => &model[id],
            _ => &self.entities[id.index() - self.inherited_count],
        }
    }
}

/// Only for the file's own entities.
impl IndexMut<EntityId> for Names {
    fn index_mut(&mut self, id: EntityId) -> &mut Entity {
        &mut self.entities[id.index() - self.inherited_count]
    }
}
