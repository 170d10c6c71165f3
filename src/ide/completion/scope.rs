//! The names that are visible at the cursor.

use indexmap::IndexMap;

use crate::analysis::{Entity, EntityId, Names, Namespace, Usage};
use crate::ide::cursor::{Cursor, List, Slot};
use crate::ide::wording::is_identifier;
use crate::ide::{Kind, tree};
use crate::model::Semantics;
use crate::syntax::ast::{self, DeclarationKind, Ident};

pub struct Scope<'a> {
    /// Innermost first, without those that are hidden.
    pub locals: Vec<Local<'a>>,
    /// The members of the process around the cursor, then the file's own names, then those of its model.
    pub declared: Vec<(EntityId, &'a Entity)>,
    /// `None` for a specification whose model has errors.
    pub semantics: Option<Semantics>,
    names: &'a Names,
    process: Option<EntityId>,
}

/// In half-written text, the analysis may not have seen it.
pub struct Local<'a> {
    pub name: &'a str,
    pub kind: Kind,
    pub id: Option<EntityId>,
    /// `None` for a parameter that could still be anything.
    pub usage: Option<Usage>,
}

impl<'a> Scope<'a> {
    pub fn at(cursor: &Cursor<'a>) -> Self {
        let names = cursor.file.names();
        let process = cursor.process().and_then(|name| names.find(Namespace::Process, None, &name.text));
        let mut scope =
            Self { locals: locals(cursor), declared: Vec::new(), semantics: semantics(cursor), names, process };
        let mut declared: Vec<_> = names.entities().filter(|&(id, it)| scope.sees(cursor, id, it)).collect();
        declared.sort_by_key(|&(id, entity)| (entity.owner.is_none(), names.is_inherited(id)));
        scope.declared = declared;
        scope
    }

    fn sees(&self, cursor: &Cursor, id: EntityId, entity: &Entity) -> bool {
        let is_member = entity.owner.is_some();
        if entity.scope.is_some() || (is_member && entity.owner != self.process) || !is_identifier(&entity.name) {
            return false;
        }
        let namespace = entity.kind.namespace();
        let is_hidden = (namespace == Namespace::Value && self.has_local(&entity.name))
            || (!is_member
                && self.process.is_some()
                && self.names.find(namespace, self.process, &entity.name).is_some());
        if self.names.is_inherited(id) {
            return !is_hidden;
        }
        let comes_too_late = matches!(entity.kind, Kind::Constant | Kind::Set | Kind::Def)
            && entity.span.start >= cursor.statement_start();
        // A label or a symbol is declared by its first mention, which may be the very word that is being typed.
        let is_being_typed = entity.span == cursor.word
            && self.names.mentions().iter().all(|mention| mention.entity != id || mention.span == cursor.word);
        !is_hidden && !comes_too_late && !is_being_typed
    }

    pub fn has_local(&self, name: &str) -> bool {
        self.locals.iter().any(|local| local.name == name)
    }

    pub fn is(&self, semantics: Semantics) -> bool {
        self.semantics == Some(semantics)
    }

    /// The locals that can stand for this, innermost first.
    pub fn locals_for(&self, usage: Usage) -> impl Iterator<Item = &Local<'a>> {
        self.locals.iter().filter(move |local| local.usage.is_none_or(|own| own == usage))
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = EntityId> {
        self.declared.iter().filter(move |(_, entity)| entity.kind == kind).map(|&(id, _)| id)
    }

    /// Whether the value at the cursor may read variables. Only the index of a variable or a table may.
    pub fn reads_variables(&self, cursor: &Cursor) -> bool {
        let takes_any = |list: &List| {
            let heads = self.resolve(&cursor.chain(list.head));
            cursor.function(list).is_some()
                || heads.iter().any(|&it| matches!(self.names[it].kind, Kind::Variable | Kind::Constant))
        };
        matches!(cursor.reach(), Slot::Formula | Slot::Quantity)
            && (cursor.slot != Slot::Item || cursor.open_lists.last().is_some_and(takes_any))
    }

    /// Everything that a dotted name could mean. A process and a variable, say, may share a name.
    pub fn resolve(&self, chain: &[&str]) -> Vec<EntityId> {
        use Namespace::*;
        let members = |owners: Vec<Option<EntityId>>, name: &&str| {
            let places =
                owners.into_iter().flat_map(|owner| [Process, Value, State, Proposition, Action].map(|it| (it, owner)));
            places.filter_map(|(namespace, owner)| self.names.find(namespace, owner, name)).map(Some).collect()
        };
        let outermost = self.process.map(Some).into_iter().chain([None]).collect();
        chain.iter().fold(outermost, members).into_iter().flatten().collect()
    }
}

fn locals<'a>(cursor: &Cursor<'a>) -> Vec<Local<'a>> {
    let names = cursor.file.names();
    let mut written = Vec::new();
    let mut add = |kind, name: &'a Ident| written.push((kind, &*name.text, name.span));
    for outer in &cursor.blocks {
        if let DeclarationKind::For { binders, .. } = &outer.kind {
            binders.bindings.iter().for_each(|binding| add(Kind::LoopVariable, &binding.name));
        }
        let inside = outer.kind.block().into_iter().flat_map(|block| &block.declarations);
        for declaration in inside.take_while(|it| it.span.start < cursor.statement_start()) {
            match &declaration.kind {
                DeclarationKind::Const { name, .. } => add(Kind::Constant, name),
                DeclarationKind::Set { name, .. } => add(Kind::Set, name),
                _ => {}
            }
        }
    }
    written.extend(cursor.locals.iter().map(|&(kind, token)| (kind, token.text(&cursor.parsed.text), token.span)));

    let mut visible = IndexMap::new();
    for (kind, name, span) in written.into_iter().rev().filter(|(_, name, _)| !name.is_empty()) {
        let id = names.mentions_in(span).first().map(|mention| mention.entity).filter(|&id| names[id].span == span);
        let usage = match kind {
            Kind::Parameter => id.and_then(|id| parameter_usage(cursor, id)),
            Kind::Path => Some(Usage::Path),
            Kind::Set => Some(Usage::Set),
            _ => Some(Usage::Value),
        };
        visible.entry(name).or_insert(Local { name, kind, id, usage });
    }
    visible.into_values().collect()
}

/// The word that is being typed may happen to spell a parameter, and then says nothing of what that is.
fn parameter_usage(cursor: &Cursor, id: EntityId) -> Option<Usage> {
    let names = cursor.file.names();
    let mut uses = names.mentions_in(names[id].scope?).iter().filter(|mention| mention.entity == id);
    names[id].usage().filter(|_| uses.any(|mention| mention.span != cursor.word))
}

/// A model that is being edited mostly has errors, so its text has to tell.
fn semantics(cursor: &Cursor) -> Option<Semantics> {
    if cursor.file.is_spec() {
        return cursor.file.semantics();
    }
    let stated = tree::all_declarations(cursor.parsed).find_map(|declaration| match &declaration.kind {
        DeclarationKind::Process { .. } => Some(Semantics::Network),
        DeclarationKind::Semantics(word) if word.value == ast::Semantics::Point => Some(Semantics::Point),
        _ => None,
    });
    Some(stated.unwrap_or_default())
}
