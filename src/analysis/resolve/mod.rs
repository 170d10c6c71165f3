//! Finds what each written name refers to, and reports what is wrong whatever the values are.
//!
//! This pass visits each piece of text once, broken or not. Later passes may visit it many times, or never.

mod builtins;
mod calls;
mod formula;
mod members;
mod model;
mod negation;
mod paths;
mod spec;
mod unknown;
mod values;

pub use members::builtin_atom;
pub use model::{items, resolve_model};
use rustc_hash::FxHashSet;
pub use spec::resolve_spec;

use super::doubts::Doubts;
use super::evaluate::lengths;
use super::limits::{MAX_LOCALS, spelled};
use super::names::{Detail, Entity, EntityId, Kind, Names, Namespace, Role};
use super::report::{Annotate, Report};
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::Parsed;
use crate::syntax::ast::{Declaration, DeclarationKind, Expr, ExprKind, Ident, Reference};

struct Resolver<'a> {
    parsed: &'a Parsed,
    names: Names,
    report: &'a mut Report,
    /// The local names in scope, innermost last.
    locals: Vec<EntityId>,
    /// The process that is being read.
    process: Option<EntityId>,
    /// What this declaration of that process declares. `P(1)` and `P(2)` may be declared apart, and differ.
    members: FxHashSet<EntityId>,
    /// Which entities something reads.
    read: Vec<bool>,
    doubts: Doubts<'a>,
    /// The model cannot be read in full, so a name that it might define is no error.
    lacks_model: bool,
    /// Names that are declared twice. What reads one has no error of its own, but no clear meaning either.
    contested: FxHashSet<EntityId>,
    /// The declaration that is being read has no clear meaning, for an error that is reported elsewhere.
    is_tainted: bool,
    /// Values of a model that are not known yet. A symbol may be introduced further down.
    pending: Vec<unknown::Pending<'a>>,
    /// States of processes that a model's conditions name, each with whether its errors are muted. A process may be
    /// declared further down.
    pending_states: Vec<(&'a Reference, bool)>,
    /// Calls of a `def` that is declared further down, which may or may not lead back to the caller.
    early_calls: Vec<(&'a Ident, EntityId)>,
    /// The paths of the declaration that is being read.
    paths: paths::Paths<'a>,
}

impl<'a> Resolver<'a> {
    fn new(parsed: &'a Parsed, names: Names, report: &'a mut Report) -> Self {
        Self {
            parsed,
            names,
            report,
            locals: Vec::new(),
            process: None,
            members: FxHashSet::default(),
            read: Vec::new(),
            doubts: Doubts::of(parsed),
            lacks_model: false,
            contested: FxHashSet::default(),
            is_tainted: false,
            pending: Vec::new(),
            pending_states: Vec::new(),
            early_calls: Vec::new(),
            paths: paths::Paths::default(),
        }
    }

    fn mention(&mut self, name: &Ident, id: EntityId, role: Role) {
        self.names.mention(name.span, id, role);
        if role == Role::Read {
            self.mark_read(id);
            self.is_tainted |= self.contested.contains(&id);
        }
    }

    fn mark_read(&mut self, id: EntityId) {
        if self.read.len() <= id.index() {
            self.read.resize(id.index() + 1, false);
        }
        self.read[id.index()] = true;
    }

    /// Whether to warn that nothing reads it. A name that starts with `_` is unused on purpose.
    fn is_unused(&self, id: EntityId) -> bool {
        let name = &*self.names[id].name;
        self.read.get(id.index()) != Some(&true) && !name.starts_with('_') && !self.doubts.may_be_used(name)
    }

    /// Declares a name that only one declaration may have.
    fn declare_unique(&mut self, kind: Kind, name: &Ident, declaration: &Declaration) -> Option<EntityId> {
        // Formulas cannot read clocks, so a specification is free to reuse their names.
        let is_visible = |&id: &EntityId| !(self.names.is_inherited(id) && self.names[id].kind == Kind::Clock);
        if let Some(first) = self.names.find(kind.namespace(), None, &name.text).filter(is_visible) {
            self.duplicate(name, kind, first);
            self.contested.insert(first);
            return None;
        }
        self.add(name, declared(kind, name, declaration))
    }

    /// Declares a name that is visible until `locals` is cut back.
    fn declare_local(&mut self, name: &Ident, entity: Entity, scope: Span) -> Option<EntityId> {
        if self.locals.len() == MAX_LOCALS {
            let message = format!("more than {} local names are in scope here; use fewer", spelled(MAX_LOCALS));
            self.report.say(Code::TooLarge, name.span, message);
            self.report.muted = true;
            return None;
        }
        let id = self.add(name, Entity { scope: Some(scope), ..entity })?;
        self.locals.push(id);
        Some(id)
    }

    /// Declares a local that may hide others, but not those declared since `locals` had the length `siblings`.
    fn declare_sibling(&mut self, name: &Ident, entity: Entity, scope: Span, siblings: usize) -> Option<EntityId> {
        if let Some(&first) = self.locals[siblings..].iter().find(|&&id| self.names[id].name == name.text) {
            self.duplicate(name, entity.kind, first);
            self.mark_read(first);
        }
        self.declare_local(name, entity, scope)
    }

    fn add(&mut self, name: &Ident, entity: Entity) -> Option<EntityId> {
        (!name.is_missing()).then(|| {
            let id = self.names.add(entity);
            self.mention(name, id, Role::Declaration);
            id
        })
    }

    /// Reports whichever of the two comes later in the file.
    fn duplicate(&mut self, name: &Ident, kind: Kind, other: EntityId) {
        let (text, rival) = (&name.text, &self.names[other]);
        let diagnostic = if self.names.is_inherited(other) {
            let message =
                format!("`{text}` is already {} of the model; choose another name", rival.kind.with_article());
            Diagnostic::new(Code::DuplicateName, name.span, message)
        } else {
            let (first_kind, first, second) = if rival.span.start < name.span.start {
                (rival.kind, rival.span, name.span)
            } else {
                (kind, name.span, rival.span)
            };
            let message = format!("`{text}` is already {}; rename one of the two", first_kind.with_article());
            Diagnostic::new(Code::DuplicateName, second, message).see(first, "first declared here")
        };
        self.report.add(diagnostic);
    }

    fn find_local(&self, name: &str) -> Option<EntityId> {
        self.locals.iter().rev().copied().find(|&id| *self.names[id].name == *name)
    }

    /// Finds a member of the process that is being read, or else of the file.
    fn find_declared(&self, namespace: Namespace, name: &str) -> Option<EntityId> {
        let member = self.process.and_then(|process| self.names.find(namespace, Some(process), name));
        member.filter(|id| self.members.contains(id)).or_else(|| self.names.find(namespace, None, name))
    }

    fn find_value(&self, name: &str) -> Option<EntityId> {
        self.find_local(name).or_else(|| self.find_declared(Namespace::Value, name))
    }
}

fn declared(kind: Kind, name: &Ident, declaration: &Declaration) -> Entity {
    let mut entity = Entity { declaration: declaration.span, doc: declaration.doc.clone(), ..Entity::new(kind, name) };
    if let DeclarationKind::Const { value: table @ Expr { kind: ExprKind::Table(_), .. }, .. } = &declaration.kind {
        entity.detail = Detail::Table;
        entity.allow_arity(lengths(table).len());
    }
    entity
}
