//! The model's names as formulas and conditions spell them: `o(v)[a]`, `P(1).n[a]` or `table(2)`.

use super::Resolver;
use super::unknown::Wanted;
use crate::analysis::names::{EntityId, Kind, Namespace, Role};
use crate::analysis::repair::replace;
use crate::analysis::report::Annotate;
use crate::logic::Atom;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::ast::Reference;

/// The atom, if this is `alive[…]` or `event[…]`.
pub fn builtin_atom(reference: &Reference) -> Option<Atom> {
    match reference.parts.as_slice() {
        [only] if only.indices.is_empty() && reference.path.is_some() => builtin_named(&only.name.text),
        _ => None,
    }
}

pub(super) fn builtin_named(name: &str) -> Option<Atom> {
    match name {
        "alive" => Some(Atom::Alive),
        "event" => Some(Atom::Event),
        _ => None,
    }
}

impl<'a> Resolver<'a> {
    /// A reference with a path or a dot, where a formula is needed.
    pub(super) fn member_atom(&mut self, reference: &'a Reference, span: Span) {
        reference.parts.iter().for_each(|part| self.values(&part.indices));
        let found = if builtin_atom(reference).is_some() { None } else { self.member(reference, Wanted::Atom) };
        found.into_iter().for_each(|id| self.check_arity(reference.last(), id));
        match (&reference.path, found) {
            (Some(path), _) => self.path(path),
            (None, Some(_)) => self.path_is_missing(Code::Type, span),
            (None, None) => {}
        }
    }

    /// A reference with a path or a dot, where a value is needed.
    pub(super) fn member_value(
        &mut self,
        reference: &'a Reference,
        span: Span,
        wanted: fn(Option<EntityId>) -> Wanted,
    ) -> Option<EntityId> {
        let found = self.member(reference, wanted);
        let Some(path) = &reference.path else { return found };
        self.path(path);
        if found.is_some_and(|id| self.names[id].kind == Kind::Constant) {
            let last = reference.last();
            let brackets = Span::new(last.span.end, span.end);
            let message =
                format!("`{}` is a constant, the same on every path; remove `[{}]`", last.name.text, path.text);
            self.report.add(Diagnostic::new(Code::Type, span, message).fix("Remove the path", replace(brackets, "")));
        }
        found
    }

    /// The names with a dot in a model, now that every process has declared its states.
    pub(super) fn resolve_pending_states(&mut self) {
        for (reference, muted) in std::mem::take(&mut self.pending_states) {
            self.report.muted = muted;
            let Some(id) = self.member(reference, Wanted::Atom) else { continue };
            let (last, kind) = (reference.last(), self.names[id].kind);
            if kind == Kind::State {
                self.check_arity(last, id);
                continue;
            }
            let message = format!(
                "`{}` is {} of a process, but only states can be named from outside; declare it at the top of the file",
                last.name.text,
                kind.with_article()
            );
            self.report.say(Code::Type, reference.name_span(), message);
        }
        self.report.muted = false;
    }

    /// Follows the dots, and returns what the last part names. The number of its indices is the caller's to check.
    fn member(&mut self, reference: &'a Reference, wanted: fn(Option<EntityId>) -> Wanted) -> Option<EntityId> {
        let mut owner = None;
        for (position, part) in reference.parts.iter().enumerate() {
            let text = &part.name.text;
            let find = |&namespace: &Namespace| self.names.find(namespace, owner, text);
            let next = reference.parts.get(position + 1);
            let found = match (next, wanted(owner)) {
                (Some(next), _) => self.find_owner(owner, text, &next.name.text),
                // A single automaton's states cannot be named, but an imported Boolean can.
                (None, Wanted::Atom(None)) => [Namespace::Proposition, Namespace::Value].iter().find_map(find),
                (None, Wanted::Atom(_)) => {
                    [Namespace::State, Namespace::Proposition, Namespace::Value].iter().find_map(find)
                }
                (None, _) => find(&Namespace::Value),
            };
            // A symbol may share its name with a proposition that is still to be written.
            let Some(id) = found.filter(|&id| self.names[id].kind != Kind::Symbol) else {
                let is_head = next.is_some() && owner.is_none();
                self.unknown(&part.name, if is_head { Wanted::Declared(Kind::Process) } else { wanted(owner) });
                return None;
            };
            self.mention(&part.name, id, Role::Read);
            if next.is_some() {
                self.check_arity(part, id);
            }
            owner = Some(id);
        }
        owner
    }

    /// What a name before a dot refers to. Of namesakes, the one that has the member is meant.
    fn find_owner(&self, owner: Option<EntityId>, name: &str, member: &str) -> Option<EntityId> {
        const DOTTED: [Namespace; 4] = [Namespace::Process, Namespace::Value, Namespace::State, Namespace::Proposition];
        let has_member = |id| DOTTED.iter().any(|&namespace| self.names.find(namespace, Some(id), member).is_some());
        let namesakes = DOTTED.iter().filter_map(|&namespace| self.names.find(namespace, owner, name));
        namesakes.min_by_key(|&id| !has_member(id))
    }
}
