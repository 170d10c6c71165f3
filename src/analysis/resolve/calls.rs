//! Calls of `def`s, and their arguments.

use rustc_hash::FxHashSet;

use super::Resolver;
use super::builtins::arguments_mismatch;
use super::members::builtin_named;
use super::unknown::Wanted;
use super::values::plain_name;
use crate::analysis::builtins::Builtin;
use crate::analysis::names::{Detail, EntityId, Kind, Namespace, Role, Usage};
use crate::analysis::report::Annotate;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::ast::{Expr, Ident, Indexed};

impl<'a> Resolver<'a> {
    /// Whether a name that stands as a formula is to be read as a value: a constant may be true or false, and a
    /// function's result is better refused as a number than as an unknown `def`.
    pub(super) fn is_value_and_no_def(&self, name: &Ident) -> bool {
        let is_other = |namespace| self.names.find(namespace, None, &name.text).is_some();
        let is_value = match self.find_value(&name.text) {
            Some(id) => self.names[id].kind == Kind::Constant,
            None => matches!(Builtin::named(&name.text), Some(Builtin::Function(_))),
        };
        is_value && !is_other(Namespace::Def) && !is_other(Namespace::Proposition)
    }

    pub(super) fn call(&mut self, call: &'a Indexed) {
        let (name, text) = (&call.name, &call.name.text);
        let Some(id) = self.names.find(Namespace::Def, None, text) else {
            self.not_a_def(call);
            return call.indices.iter().for_each(|argument| self.argument(argument, None));
        };
        self.mention(name, id, Role::Read);
        let def = &self.names[id];
        let mut usages: Vec<_> = def.parameters().iter().map(|&parameter| self.names[parameter].usage()).collect();
        if def.declaration.contains(name.span) {
            self.report_recursion(name, &format!("`{text}` calls itself"));
        } else if name.span.start < def.declaration.start {
            self.early_calls.extend((!self.report.muted).then_some((name, id)));
        } else if usages.len() != call.indices.len() {
            self.report_arguments(call, id);
            usages.clear();
        } else if let Some(&summary) = self.paths.defs.get(&id) {
            if summary.unquantified {
                self.needs_quantifier(call.span);
            }
            if summary.branches {
                self.branch(summary.unquantified);
            }
        }
        for (position, argument) in call.indices.iter().enumerate() {
            self.argument(argument, usages.get(position).copied().flatten());
        }
    }

    /// Needs every mention of the file, in order.
    pub(super) fn report_early_call(&mut self, name: &Ident, def: EntityId) {
        if self.report.may_search() && self.leads_to(def, name.span) {
            self.report_recursion(name, &format!("`{}` leads back to the def that calls it", name.text));
        } else {
            self.used_too_early(name, def);
        }
    }

    /// Whether expanding the `def` would come to the text at `span`.
    fn leads_to(&self, def: EntityId, span: Span) -> bool {
        let (mut seen, mut frontier) = (FxHashSet::from_iter([def]), vec![def]);
        while let Some(def) = frontier.pop() {
            let declaration = self.names[def].declaration;
            if declaration.contains(span) {
                return true;
            }
            let mentioned = self.names.mentions_in(declaration).iter().map(|mention| mention.entity);
            frontier.extend(mentioned.filter(|&id| self.names[id].kind == Kind::Def && seen.insert(id)));
        }
        false
    }

    fn report_recursion(&mut self, call: &Ident, problem: &str) {
        let message = format!("{problem}, so it would never finish expanding; say it with `F`, `G` or `U`");
        self.report.say(Code::RecursiveDef, call.span, message);
    }

    fn report_arguments(&mut self, call: &Indexed, id: EntityId) {
        let def = &self.names[id];
        if self.doubts.may_be_declared(&def.name) {
            self.is_tainted = true;
            return;
        }
        let parameters: Vec<_> = def.parameters().iter().map(|&parameter| &*self.names[parameter].name).collect();
        let message = arguments_mismatch(&def.name, &parameters, call.indices.len());
        self.report.add(Diagnostic::new(Code::Arity, call.span, message).see(def.span, "declared here"));
    }

    fn not_a_def(&mut self, call: &Indexed) {
        let (name, text) = (&call.name, &call.name.text);
        let proposition = self.names.find(Namespace::Proposition, None, text);
        match proposition.or_else(|| self.find_value(text)) {
            Some(id) => {
                self.mention(name, id, Role::Read);
                let kind = self.names[id].kind;
                let passes_path = call.indices.last().and_then(plain_name).and_then(|it| self.find_local(&it.text));
                if !matches!(kind, Kind::Proposition | Kind::Variable) {
                    let message = format!("`{text}` is {}, but a formula is needed here", kind.with_article());
                    self.report.say(Code::Type, name.span, message);
                } else if passes_path.is_some_and(|last| self.names[last].usage() != Some(Usage::Value)) {
                    let message = format!("there is no def `{text}`; a path goes in square brackets: `{text}[…]`");
                    self.report.say(Code::UnknownName, name.span, message);
                } else {
                    self.path_is_missing(Code::UnknownName, call.span);
                }
            }
            None if builtin_named(text).is_some() && call.indices.is_empty() => {
                self.path_is_missing(Code::UnknownName, call.span)
            }
            None => self.unknown(name, Wanted::Declared(Kind::Def)),
        }
    }

    /// `usage` is `None` if anything will do.
    fn argument(&mut self, argument: &'a Expr, usage: Option<Usage>) {
        match (plain_name(argument).map(|name| (name, self.find_value(&name.text))), usage) {
            (Some((_, Some(id))), None | Some(Usage::Value)) if matches!(self.names[id].detail, Detail::Table) => {
                self.value(argument)
            }
            (Some((name, Some(id))), Some(usage)) => self.use_as(name, id, usage),
            (Some((name, Some(id))), None) if self.names[id].scope.is_some() => self.mention(name, id, Role::Read),
            (Some((name, Some(id))), None) => self.use_as(name, id, self.names[id].usage().unwrap_or(Usage::Value)),
            (Some((name, None)), Some(Usage::Path)) => self.path(name),
            (Some((name, None)), Some(Usage::Set)) => self.unknown(name, Wanted::Set),
            (None, Some(usage @ (Usage::Path | Usage::Set))) => {
                self.value(argument);
                let message = format!("this is a value, but the def needs {} here", usage.with_article());
                self.report.say(Code::Type, argument.span, message);
            }
            _ => self.value(argument),
        }
    }
}
