//! Names that refer to nothing, and what the user may have meant.

use super::Resolver;
use crate::analysis::builtins::Builtin;
use crate::analysis::names::{Entity, EntityId, Kind, Namespace, Usage};
use crate::analysis::repair::{nearest, replace};
use crate::analysis::report::Annotate;
use crate::source::{Code, Diagnostic};
use crate::syntax::Language;
use crate::syntax::ast::{Ident, Indexed};

/// What a place in the text asks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Value,
    Set,
    /// A clock, variable or state in the process that is being read, or a process, or a `def`.
    Declared(Kind),
    /// What a formula can read as true or false, in this owner or at the top level.
    Atom(Option<EntityId>),
    /// What a formula can compare, likewise.
    Quantity(Option<EntityId>),
}

/// A value that a model uses before anything has introduced it, with the scope that it was looked up in.
pub(super) struct Pending<'a> {
    part: &'a Indexed,
    locals: Vec<EntityId>,
    process: Option<EntityId>,
    muted: bool,
}

/// How many of the innermost local names are remembered for a suggestion.
const REMEMBERED_LOCALS: usize = 8;

impl<'a> Resolver<'a> {
    pub(super) fn unknown_value(&mut self, part: &'a Indexed) {
        if self.parsed.language == Language::Specification {
            return self.undeclared_value(part);
        }
        let locals = self.locals[self.locals.len().saturating_sub(REMEMBERED_LOCALS)..].to_vec();
        self.pending.push(Pending { part, locals, process: self.process, muted: self.report.muted });
    }

    /// Looks again, now that every symbol has been introduced.
    pub(super) fn resolve_pending(&mut self) {
        for Pending { part, locals, process, muted } in std::mem::take(&mut self.pending) {
            (self.locals, self.process, self.report.muted) = (locals, process, muted);
            match self.names.find(Namespace::Value, None, &part.name.text) {
                Some(id) => {
                    self.use_as(&part.name, id, Usage::Value);
                    self.check_arity(part, id);
                }
                None => self.undeclared_value(part),
            }
        }
        self.report.muted = false;
    }

    fn undeclared_value(&mut self, part: &Indexed) {
        if !self.builtin_value(part) {
            self.unknown(&part.name, Wanted::Value);
        }
    }

    pub(super) fn unknown(&mut self, name: &Ident, wanted: Wanted) {
        if let Some(diagnostic) = self.describe_unknown(name, wanted) {
            self.report.add(diagnostic);
        }
    }

    /// `None` if another error explains why the name is unknown.
    pub(super) fn describe_unknown(&mut self, name: &Ident, wanted: Wanted) -> Option<Diagnostic> {
        let text = &*name.text;
        let model_might_define = self.lacks_model && wanted != Wanted::Declared(Kind::Def);
        if name.is_missing() || model_might_define || self.doubts.may_be_declared(text) {
            self.is_tainted = true;
            return None;
        }
        let problem = self.problem(text, wanted);
        let say = |advice: &str| Diagnostic::new(Code::UnknownName, name.span, format!("{problem}; {advice}"));
        if self.report.may_search() {
            if let Some(advice) = self.namesake(text, wanted).or_else(|| misplaced_builtin(text, wanted)) {
                return Some(say(&advice));
            }
            let locals = self.locals.iter().rev().map(|&id| &self.names[id]);
            let others = self.names.entities().map(|(_, entity)| entity).filter(|entity| entity.scope.is_none());
            let candidates = locals.chain(others).filter(|entity| self.fits(entity, wanted));
            let builtins = Builtin::all().filter(|builtin| match builtin {
                Builtin::Bool => wanted == Wanted::Set && self.parsed.language == Language::Model,
                Builtin::Truth(_) => wanted == Wanted::Value,
                Builtin::Function(_) => wanted == Wanted::Value && self.parsed.text[name.span.end..].starts_with('('),
            });
            if let Some(near) =
                nearest(text, candidates.map(|entity| &*entity.name).chain(builtins.map(|it| it.name())))
            {
                let diagnostic = say(&format!("did you mean `{near}`?"));
                return Some(diagnostic.fix(format!("Change to `{near}`"), replace(name.span, near)));
            }
        }
        Some(say(&self.advice(text, wanted)))
    }

    fn problem(&self, name: &str, wanted: Wanted) -> String {
        let named = |id: EntityId| (&self.names[id].name, self.names[id].kind == Kind::Process);
        match wanted {
            Wanted::Value if self.parsed.language == Language::Model => {
                format!("there is no clock, variable, constant or symbol `{name}`")
            }
            Wanted::Value => format!("`{name}` is no constant, and the model never mentions it"),
            Wanted::Set => format!("there is no set `{name}`"),
            Wanted::Declared(kind) => format!("there is no {} `{name}`", kind.noun()),
            Wanted::Atom(None) => format!("the model has no proposition `{name}`"),
            Wanted::Quantity(None) => format!("the model has no variable `{name}`"),
            Wanted::Atom(Some(owner)) | Wanted::Quantity(Some(owner)) => match named(owner) {
                (owner, true) if matches!(wanted, Wanted::Atom(_)) => format!("`{owner}` has no state `{name}`"),
                (owner, true) => format!("`{owner}` has no variable `{name}`"),
                (owner, false) => format!("`{owner}` has no member `{name}`"),
            },
        }
    }

    fn advice(&self, name: &str, wanted: Wanted) -> String {
        match wanted {
            Wanted::Value if self.parsed.language == Language::Model => "declare it".into(),
            Wanted::Value => format!("check the spelling, or declare it with `const {name} = …;`"),
            Wanted::Set => format!("declare it above, with `set {name} = {{…}};`"),
            Wanted::Declared(Kind::Def) => format!("declare it above, with `def {name} = …;`"),
            Wanted::Declared(Kind::Clock) => format!("declare it with `clock {name};`"),
            Wanted::Declared(Kind::Variable) => format!("declare it with `var {name}: 0..1 = 0;`"),
            Wanted::Declared(Kind::State) => format!("declare it with `state {name};`"),
            Wanted::Atom(None) => "label a state or an edge with it".into(),
            Wanted::Declared(_) | Wanted::Atom(_) | Wanted::Quantity(_) => "check the name in the model".into(),
        }
    }

    /// What to do if the name is spelled right, but is that of something else.
    fn namesake(&self, name: &str, wanted: Wanted) -> Option<String> {
        let in_spec = self.parsed.language == Language::Specification;
        let namesakes = self.names.entities().filter(|(_, entity)| *entity.name == *name && entity.scope.is_none());
        namesakes.map(|(_, entity)| entity).find_map(|entity| {
            let what = entity.kind.with_article();
            let owner = entity.owner.map(|owner| &self.names[owner]).filter(|owner| owner.kind == Kind::Process);
            Some(match (entity.kind, owner, wanted) {
                (Kind::Clock, _, _) if in_spec => "it is a clock, which formulas cannot read".into(),
                (Kind::State, Some(_), Wanted::Quantity(Some(_))) if wanted == Wanted::Quantity(entity.owner) => {
                    "it is a state, which is true or false and has no value to compare".into()
                }
                (_, Some(owner), Wanted::Atom(None) | Wanted::Quantity(None) | Wanted::Value) if in_spec => {
                    let indices = if owner.arities.contains(&0) { "" } else { "(…)" };
                    format!("it is {what} of a process, so write `{}{indices}.{name}`", owner.name)
                }
                (Kind::Clock | Kind::Variable, Some(owner), Wanted::Value | Wanted::Declared(_)) if !in_spec => {
                    format!("the {} of that name is local to `{}`", entity.kind.noun(), owner.name)
                }
                (Kind::State, Some(owner), Wanted::Value) => {
                    let indices = if owner.arities.contains(&0) { "" } else { "(…)" };
                    format!("it is a state, so write `{}{indices}.{name}`", owner.name)
                }
                (Kind::State, None, Wanted::Atom(None)) => {
                    format!("it is a state, and formulas read labels: write `state {name} {{ {name} }}` in the model")
                }
                (Kind::Proposition | Kind::Variable, None, Wanted::Atom(Some(_)) | Wanted::Quantity(Some(_))) => {
                    format!("it is {what} of the whole model, so leave out the process")
                }
                (Kind::Proposition, None, Wanted::Quantity(None) | Wanted::Value) if in_spec => {
                    "it is a proposition, which has no value: compare propositions with `<->`".into()
                }
                (Kind::Def, _, Wanted::Atom(None)) => format!("it is a def, so call it as `{name}(…)`"),
                _ => return None,
            })
        })
    }

    fn fits(&self, entity: &Entity, wanted: Wanted) -> bool {
        let is_near = entity.owner.is_none() || entity.owner == self.process;
        let is_in_model = self.parsed.language == Language::Model;
        match wanted {
            Wanted::Value => {
                let is_readable = is_in_model && matches!(entity.kind, Kind::Clock | Kind::Variable);
                is_near && (is_readable || entity.kind == Kind::Parameter || entity.usage() == Some(Usage::Value))
            }
            Wanted::Set => entity.usage() == Some(Usage::Set),
            Wanted::Declared(kind) => is_near && entity.kind == kind,
            Wanted::Atom(None) => entity.owner.is_none() && matches!(entity.kind, Kind::Proposition | Kind::Variable),
            Wanted::Atom(owner) => entity.owner == owner && entity.kind != Kind::Clock,
            Wanted::Quantity(owner) => entity.owner == owner && entity.kind == Kind::Variable,
        }
    }
}

/// What to do if the name is that of a built-in, which cannot stand here.
fn misplaced_builtin(name: &str, wanted: Wanted) -> Option<String> {
    match (Builtin::named(name)?, wanted) {
        (Builtin::Bool, Wanted::Set | Wanted::Value) => {
            Some("it is only for a variable: `var ok: bool = false;`".into())
        }
        (Builtin::Function(function), Wanted::Value) => {
            Some(format!("declare it, or call the function: `{name}({})`", function.parameters().join(", ")))
        }
        (Builtin::Function(_), Wanted::Atom(None) | Wanted::Quantity(None)) => {
            Some(format!("for the function, put the path on its arguments: `{name}(n[a], …)`"))
        }
        _ => None,
    }
}
