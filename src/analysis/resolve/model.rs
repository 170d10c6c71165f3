//! The names in a `.ta` file.

use super::unknown::Wanted;
use super::{Resolver, declared};
use crate::analysis::names::{Entity, EntityId, Kind, Names, Namespace, Role, Usage};
use crate::analysis::repair::declare_before;
use crate::analysis::report::{Annotate, Report, excerpt};
use crate::source::{Code, Span};
use crate::syntax::Parsed;
use crate::syntax::ast::{Block, Clause, Declaration, DeclarationKind, Edge, Expr, ExprKind, Ident, Indexed};

pub fn resolve_model(parsed: &Parsed, report: &mut Report) -> Names {
    let mut resolver = Resolver::new(parsed, Names::default(), report);
    resolver.declare_constants();
    resolver.declare_members(&parsed.declarations);
    resolver.declare_props(&parsed.declarations);
    for declaration in &parsed.declarations {
        resolver.model_declaration(declaration, declaration.span.start);
    }
    resolver.resolve_pending();
    resolver.resolve_pending_states();
    resolver.warn_of_unused_clocks();
    resolver.names.finish();
    resolver.names
}

impl<'a> Resolver<'a> {
    /// Declares what the file or a process holds before any of it is read, since order is free.
    fn declare_members(&mut self, declarations: &[Declaration]) {
        for declaration in declarations {
            self.report.muted = declaration.broken;
            let (kind, names) = match &declaration.kind {
                DeclarationKind::Clocks(clocks) => (Kind::Clock, clocks.as_slice()),
                DeclarationKind::Var(var) => (Kind::Variable, std::slice::from_ref(&var.name)),
                DeclarationKind::State(state) => (Kind::State, std::slice::from_ref(&state.name)),
                DeclarationKind::Process { name, .. } => (Kind::Process, std::slice::from_ref(name)),
                DeclarationKind::For { body, .. } => {
                    self.declare_members(&body.declarations);
                    continue;
                }
                _ => continue,
            };
            let owner = self.process.filter(|_| kind != Kind::Process);
            for name in names {
                let id = self.declare_instance(kind, owner, name, declaration, Role::Declaration);
                self.members.extend(id);
            }
        }
    }

    /// A `prop` is its proposition's declaration wherever it stands.
    fn declare_props(&mut self, declarations: &[Declaration]) {
        for declaration in declarations {
            self.report.muted = declaration.broken;
            match &declaration.kind {
                DeclarationKind::Props(names) => names.iter().for_each(|name| {
                    self.declare_instance(Kind::Proposition, None, name, declaration, Role::Declaration);
                }),
                DeclarationKind::For { body, .. } | DeclarationKind::Process { body, .. } => {
                    self.declare_props(&body.declarations);
                }
                _ => {}
            }
        }
    }

    /// Declares a name that several declarations may share, each with its own indices. The first mention of such a
    /// name is its declaration, and a later one has the role `later`.
    fn declare_instance(
        &mut self,
        kind: Kind,
        owner: Option<EntityId>,
        instance: &Indexed,
        declaration: &Declaration,
        later: Role,
    ) -> Option<EntityId> {
        let name = &instance.name;
        let id = match self.names.find(kind.namespace(), owner, &name.text) {
            Some(id) if self.names[id].kind == kind => {
                self.mention(name, id, later);
                id
            }
            Some(other) => {
                self.duplicate(name, kind, other);
                return None;
            }
            None => {
                self.check_formulas_can_tell(kind, owner, name);
                let mut entity = Entity { owner, ..declared(kind, name, declaration) };
                if later != Role::Declaration {
                    // The comment speaks of the state or the edge, not of its label or action.
                    entity.doc = None;
                }
                self.add(name, entity)?
            }
        };
        self.names[id].allow_arity(instance.indices.len());
        Some(id)
    }

    fn check_formulas_can_tell(&mut self, kind: Kind, owner: Option<EntityId>, name: &Ident) {
        let rival = match (kind, owner) {
            (Kind::Variable, None) => Kind::Proposition,
            (Kind::Variable, Some(_)) => Kind::State,
            (Kind::Proposition, _) | (Kind::State, Some(_)) => Kind::Variable,
            _ => return,
        };
        let found = self.names.find(rival.namespace(), owner, &name.text);
        if let Some(other) = found.filter(|&id| self.names[id].kind == rival) {
            self.duplicate(name, kind, other);
        }
    }

    /// `anchor` is where a fix may add a declaration: in the same process, and outside every loop within it.
    fn model_declaration(&mut self, declaration: &'a Declaration, anchor: usize) {
        self.report.muted = declaration.broken;
        let span = declaration.span;
        match &declaration.kind {
            DeclarationKind::Const { value, .. } => self.value(value),
            DeclarationKind::Set { members, .. } => self.set(members, span),
            DeclarationKind::Clocks(names) | DeclarationKind::Props(names) => {
                names.iter().for_each(|name| self.introduce(&name.indices, span));
            }
            DeclarationKind::Var(var) => {
                var.name.indices.iter().for_each(|index| self.dimension(index, span));
                if !self.builtin_domain(&var.domain) {
                    self.set(&var.domain, span);
                }
                var.initial.iter().for_each(|initial| self.value(initial));
            }
            DeclarationKind::State(state) => {
                self.introduce(&state.name.indices, span);
                items(&state.labels).iter().for_each(|label| self.tag(Kind::Proposition, label, declaration));
                state.invariant.iter().for_each(|invariant| self.value(&invariant.value));
            }
            DeclarationKind::Edge(edge) => self.edge(edge, declaration, anchor),
            DeclarationKind::For { binders, body } => {
                let outer = self.locals.len();
                self.binders(binders, body.span.end);
                self.block(body, Some(anchor));
                self.locals.truncate(outer);
            }
            DeclarationKind::Process { name, body } => {
                self.introduce(&name.indices, name.span);
                let process = self.names.find(Namespace::Process, None, &name.name.text);
                // A process whose name is not written yet still keeps its members to itself.
                let nameless = || Entity { scope: Some(Span::default()), ..Entity::new(Kind::Process, &name.name) };
                let process = process.unwrap_or_else(|| self.names.add(nameless()));
                let outer = (self.process.replace(process), std::mem::take(&mut self.members));
                self.declare_members(&body.declarations);
                self.block(body, None);
                (self.process, self.members) = outer;
            }
            _ => {}
        }
    }

    fn block(&mut self, block: &'a Block, anchor: Option<usize>) {
        let outer = self.locals.len();
        for declaration in &block.declarations {
            self.model_declaration(declaration, anchor.unwrap_or(declaration.span.start));
            self.declare_in_block(declaration, block.span, outer);
        }
        self.locals.truncate(outer);
    }

    /// An index in the declaration of a variable.
    fn dimension(&mut self, index: &'a Expr, declaration: Span) {
        let named = index.as_plain().and_then(|name| Some((name, self.find_value(&name.text)?)));
        match (&index.kind, named) {
            (ExprKind::Set(set), _) => self.set(set, declaration),
            (_, Some((name, id))) if self.names[id].kind == Kind::Set => self.use_as(name, id, Usage::Set),
            _ => self.introduce(std::slice::from_ref(index), declaration),
        }
    }

    /// A label or an action, which needs no declaration.
    fn tag(&mut self, kind: Kind, tag: &'a Indexed, declaration: &Declaration) {
        self.introduce(&tag.indices, declaration.span);
        self.declare_instance(kind, None, tag, declaration, Role::Read);
    }

    fn edge(&mut self, edge: &'a Edge, declaration: &Declaration, anchor: usize) {
        self.instance(Kind::State, &edge.source, anchor);
        self.instance(Kind::State, &edge.target, anchor);
        items(&edge.event).iter().for_each(|label| self.tag(Kind::Proposition, label, declaration));
        edge.sync.iter().for_each(|action| self.tag(Kind::Action, &action.value, declaration));
        edge.guard.iter().for_each(|guard| self.value(&guard.value));
        for assignment in items(&edge.assignments) {
            self.instance(Kind::Variable, &assignment.target, anchor);
            self.value(&assignment.value);
        }
        items(&edge.resets).iter().for_each(|clock| self.instance(Kind::Clock, clock, anchor));
    }

    /// An end of an edge, a variable that it assigns, or a clock that it resets.
    fn instance(&mut self, kind: Kind, instance: &'a Indexed, anchor: usize) {
        self.values(&instance.indices);
        let (name, text) = (&instance.name, &instance.name.text);
        let (found, role) = match kind {
            Kind::State => (self.find_declared(Namespace::State, text), Role::Read),
            _ => (self.find_value(text), Role::Write),
        };
        let Some(id) = found else {
            let Some(mut diagnostic) = self.describe_unknown(name, Wanted::Declared(kind)) else { return };
            let is_fixed = instance.indices.is_empty() || self.locals.is_empty();
            if kind != Kind::Variable && is_fixed && self.report.may_search() {
                let (noun, written) = (kind.noun(), &self.parsed.text[instance.span.range()]);
                let edit = declare_before(&self.parsed.text, anchor, &format!("{noun} {written};"));
                diagnostic = diagnostic.fix(format!("Declare the {noun} `{}`", excerpt(written)), edit);
            }
            self.report.add(diagnostic);
            return;
        };
        self.mention(name, id, role);
        let message = match (self.names[id].kind, kind) {
            (found, _) if found == kind => return self.check_arity(instance, id),
            (Kind::Clock, _) => format!("`{text}` is a clock, which can only be set to 0: write `reset {text}`"),
            (Kind::Variable, _) => format!("`{text}` is a variable, not a clock: write `do {text} = …`"),
            (found, _) => format!("`{text}` is {}, which cannot change", found.with_article()),
        };
        self.report.say(Code::Type, name.span, message);
    }

    fn warn_of_unused_clocks(&mut self) {
        let clocks = self.names.entities().filter(|&(id, entity)| entity.kind == Kind::Clock && self.is_unused(id));
        for (span, name) in clocks.map(|(_, clock)| (clock.span, clock.name.clone())).collect::<Vec<_>>() {
            let message = format!("no guard or invariant reads the clock `{name}`; remove it");
            self.report.say(Code::Unused, span, message);
        }
    }
}

/// The items of a clause that may be left out.
pub fn items<T>(clause: &Option<Clause<Vec<T>>>) -> &[T] {
    clause.as_ref().map_or(&[], |clause| &clause.value)
}
