//! The names that fit at the cursor, likeliest first.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::name_items::Items;
use super::scope::Scope;
use super::{Completion, CompletionKind};
use crate::analysis::{Binding, EntityId, Usage};
use crate::ide::Kind;
use crate::ide::cursor::{Cursor, List, Slot};
use crate::ide::instances::{dotted_path, instances};
use crate::ide::tree;
use crate::ide::wording::is_identifier;
use crate::model::{Semantics, Value};
use crate::source::Span;
use crate::syntax::TokenKind;
use crate::syntax::ast::DeclarationKind;

pub fn names(cursor: &Cursor, scope: &Scope) -> Vec<Completion> {
    let mut offer = Offer { cursor, scope, make: Items::new(cursor, scope), items: Vec::new() };
    match cursor.slot {
        Slot::NoKnownName | Slot::Binder(_) => {}
        Slot::Statement if cursor.file.is_spec() => {}
        Slot::Statement => offer.declared(Kind::State),
        Slot::Declared(kind) => {
            offer.declared(kind);
            if cursor.file.is_spec() {
                offer.through_processes(&[kind]);
            }
        }
        Slot::Path => offer.locals(Usage::Path),
        Slot::Formula => offer.formulas(),
        Slot::Condition => {
            offer.compared_values();
            if !offer.compares_a_clock() {
                offer.declared(Kind::Clock);
            }
            offer.quantities();
        }
        Slot::Quantity => {
            offer.compared_values();
            offer.quantities();
        }
        Slot::Constant => offer.constants(),
        Slot::Set => {
            offer.sets();
            offer.numbers();
        }
        Slot::Item => cursor.open_lists.last().into_iter().for_each(|list| offer.item(list)),
        Slot::Member(dot) => offer.members(dot),
    }
    let mut seen = FxHashSet::default();
    offer.items.retain(|item| seen.insert((item.label.clone(), item.kind)));
    offer.items
}

/// A long range of numbers is easier to type than to pick from.
const MOST_KNOWN_VALUES: usize = 50;

struct Offer<'a> {
    cursor: &'a Cursor<'a>,
    scope: &'a Scope<'a>,
    make: Items<'a>,
    items: Vec<Completion>,
}

impl Offer<'_> {
    fn declared(&mut self, kind: Kind) {
        self.items.extend(self.scope.of_kind(kind).map(|id| self.make.entity(id)));
    }

    fn locals(&mut self, usage: Usage) {
        self.items.extend(self.scope.locals_for(usage).map(|local| self.make.local(local)));
    }

    fn sets(&mut self) {
        self.locals(Usage::Set);
        self.declared(Kind::Set);
    }

    fn numbers(&mut self) {
        self.locals(Usage::Value);
        self.declared(Kind::Constant);
    }

    fn constants(&mut self) {
        self.numbers();
        if !self.cursor.is_in_interval {
            self.declared(Kind::Symbol);
        }
    }

    fn quantities(&mut self) {
        self.declared(Kind::Variable);
        self.constants();
        if self.cursor.file.is_spec() {
            self.through_processes(&[Kind::Variable]);
        } else if self.cursor.starts_condition() {
            self.through_processes(&[Kind::State]);
        }
    }

    fn formulas(&mut self) {
        if !self.cursor.is_in_conditional {
            self.declared(Kind::Def);
        }
        self.declared(Kind::Proposition);
        self.declared(Kind::Variable);
        self.through_processes(&[Kind::State, Kind::Variable]);
        if !self.cursor.is_in_conditional {
            self.items.push(self.make.builtin("alive"));
            self.items.extend(self.scope.is(Semantics::Point).then(|| self.make.builtin("event")));
        }
        self.numbers();
    }

    /// The processes that have such members, and the members in full, so that typing `crit` finds `P(…).critical`.
    fn through_processes(&mut self, kinds: &[Kind]) {
        let names = self.cursor.file.names();
        let processes: FxHashSet<_> = self.scope.of_kind(Kind::Process).collect();
        let members = names.entities().filter(|(_, it)| kinds.contains(&it.kind) && is_identifier(&it.name));
        let members: Vec<_> =
            members.filter_map(|(id, it)| Some((it.owner.filter(|owner| processes.contains(owner))?, id))).collect();
        let owners: IndexSet<_> = members.iter().map(|&(owner, _)| owner).collect();
        self.items.extend(owners.into_iter().map(|id| self.make.entity(id)));
        self.items.extend(members.into_iter().map(|(owner, id)| self.make.member(owner, id)));
    }

    fn members(&mut self, dot: usize) {
        let owners = self.scope.resolve(&self.cursor.chain(dot - 1));
        let is_readable = |kind| if self.cursor.file.is_spec() { kind != Kind::Clock } else { kind == Kind::State };
        let members = self.cursor.file.names().entities().filter(|(_, it)| {
            it.owner.is_some_and(|owner| owners.contains(&owner)) && is_readable(it.kind) && is_identifier(&it.name)
        });
        let mut members: Vec<_> = members.collect();
        members.sort_by_key(|(_, member)| member.kind != Kind::State);
        self.items.extend(members.into_iter().map(|(id, _)| self.make.entity(id)));
    }

    fn item(&mut self, list: &List) {
        let names = self.cursor.file.names();
        let Some(def) = self.cursor.callee(list) else { return self.index(list) };
        match def.parameters().get(list.position).map(|&parameter| names[parameter].usage()) {
            Some(Some(Usage::Path)) => self.locals(Usage::Path),
            Some(Some(Usage::Set)) => self.sets(),
            Some(Some(Usage::Value)) => self.constants(),
            Some(None) => {
                self.locals(Usage::Path);
                self.constants();
                self.sets();
            }
            None => {}
        }
    }

    fn index(&mut self, list: &List) {
        let (file, heads) = (self.cursor.file, self.scope.resolve(&self.cursor.chain(list.head)));
        self.locals(Usage::Value);
        let in_model = heads.iter().flat_map(|&head| {
            let part = dotted_path(file.names(), head).len() - 1;
            instances(file, head, &[])
                .into_iter()
                .filter_map(move |it| it.name.0[part].indices.get(list.position).cloned())
        });
        self.known_values(in_model);
        if self.scope.reads_variables(self.cursor) {
            self.quantities()
        } else {
            self.constants()
        }
        if list.head == 1 && self.cursor.text_of(0) == "var" {
            self.sets();
        }
    }

    /// After `mode ==` or `do mode =`, the symbols that the variable can hold.
    fn compared_values(&mut self) {
        let Some(variable) = self.compared_variable() else { return };
        // The declaration tells even while the model has errors, as it has when one of its guards is being typed.
        let file = self.cursor.file.home_of(variable);
        let (home, declaration) = (file.names(), file.names()[variable].declaration);
        let values = file.parsed().and_then(|parsed| match &tree::declaration_at(parsed, declaration.start)?.kind {
            DeclarationKind::Var(var) => Some(Span::new(var.domain.span.start, declaration.end)),
            _ => None,
        });
        let named = home.mentions_in(values.unwrap_or(declaration)).iter().map(|mention| mention.entity);
        let symbols = named.flat_map(|id| match (home[id].kind, &home.values[id.index()]) {
            (Kind::Symbol, _) => vec![Value::Symbol(home[id].name.clone())],
            (Kind::Set, Some(Binding::Set(set))) => (0..MOST_KNOWN_VALUES).map_while(|at| set.get(at)).collect(),
            _ => Vec::new(),
        });
        self.known_values(symbols.filter(|value| matches!(value, Value::Symbol(_))));
    }

    /// A second clock in the comparison would be an error.
    fn compares_a_clock(&self) -> bool {
        let (cursor, names) = (self.cursor, self.cursor.file.names());
        let starts_one =
            |at: &usize| matches!(cursor.before[*at].kind, TokenKind::And | TokenKind::Or | TokenKind::Keyword);
        let mut comparison = (0..cursor.before.len()).rev().take_while(|at| !starts_one(at));
        comparison.any(|at| self.scope.of_kind(Kind::Clock).any(|clock| *names[clock].name == *cursor.text_of(at)))
    }

    fn compared_variable(&self) -> Option<EntityId> {
        let kinds: Vec<_> = self.cursor.before.iter().rev().take(4).map(|token| token.kind).collect();
        let after_name = match kinds.as_slice() {
            [TokenKind::Comparison, TokenKind::CloseBracket, _, TokenKind::OpenBracket] => 4,
            [TokenKind::Comparison | TokenKind::Assign, ..] => 1,
            _ => return None,
        };
        let chain = self.cursor.chain(self.cursor.before.len().checked_sub(after_name + 1)?);
        self.scope.resolve(&chain).into_iter().find(|&id| self.cursor.file.names()[id].kind == Kind::Variable)
    }

    fn known_values(&mut self, values: impl Iterator<Item = Value>) {
        let values: IndexSet<_> = values.collect();
        for value in values.into_iter().take(MOST_KNOWN_VALUES) {
            match value {
                Value::Number(_) => {
                    self.items.push(Completion::new(value.to_string(), CompletionKind::Name(Kind::Constant)))
                }
                Value::Symbol(symbol) => {
                    let visible =
                        self.scope.declared.iter().find(|(_, it)| it.kind == Kind::Symbol && it.name == symbol);
                    self.items.extend(visible.map(|&(id, _)| self.make.entity(id)));
                }
            }
        }
    }
}
