//! Computes constants, sets and loops, and folds what is constant in any other expression.

mod comparisons;
mod conditions;
mod loops;
mod operands;
mod references;
mod sets;
mod sorts;
mod tables;

use std::borrow::Cow;
use std::fmt::Write;
use std::sync::Arc;

pub use comparisons::Compared;
pub use conditions::joined;
pub use loops::Unrolling;
pub use references::{Constants, Home, Reader};
use rustc_hash::{FxHashMap, FxHashSet};
pub use sets::Set;
pub use sorts::{Operand, Sort, is_set};
pub use tables::{Table, lengths};

use super::limits::{BYTES_PER_STEP, spelled};
use super::names::{EntityId, Kind, Names, Usage};
use super::report::{Failed, Fallible, Report, excerpt, gather};
use crate::logic::PathId;
use crate::model::{Name, NamePart, Rational, Value};
use crate::source::{Code, Span};
use crate::syntax::ast::{Declaration, DeclarationKind, Expr, ExprKind, Ident, Indexed};

/// What a name stands for at the moment. Nothing is recursive, so an entity has one binding at a time.
#[derive(Clone, Debug)]
pub enum Binding {
    Value(Value),
    Truth(bool),
    Table(Arc<Table>),
    Set(Set),
    Path(PathId),
}

pub struct Evaluator<'a> {
    pub text: &'a str,
    pub names: &'a Names,
    pub report: Report,
    /// By entity. `None` for a name whose definition failed, or a parameter of a `def` that no one is calling.
    pub bindings: Vec<Option<Binding>>,
    /// Those of an imported model.
    pub constants: Option<&'a FxHashMap<Name, Value>>,
    /// Every set that has been spelled out.
    pub sets: FxHashSet<Set>,
    /// The names in declarations that failed. It is no news that an instance of one is missing.
    pub incomplete: FxHashSet<&'a str>,
    /// Set behind a guard that could not be computed. Loop variables and parameters then have no values, since the
    /// guard may have been there to keep some out.
    pub hides_locals: bool,
    /// Where to report that a limit is passed.
    pub blame: Span,
    allowance: usize,
    spent: usize,
    exhausted: bool,
    failed_turns: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(text: &'a str, names: &'a Names, report: Report) -> Self {
        Self {
            text,
            names,
            report,
            bindings: names.values.clone(),
            constants: None,
            sets: FxHashSet::default(),
            incomplete: FxHashSet::default(),
            hides_locals: false,
            blame: Span::default(),
            allowance: 0,
            spent: 0,
            exhausted: false,
            failed_turns: 0,
        }
    }

    /// Starts a piece of work that may take this many steps.
    pub fn allow(&mut self, steps: usize) {
        (self.allowance, self.spent, self.exhausted, self.failed_turns) = (steps, 0, false, 0);
    }

    pub fn spent(&self) -> usize {
        self.spent
    }

    pub fn is_exhausted(&self) -> bool {
        self.exhausted
    }

    /// Ends the piece of work, for a reason that has been reported.
    pub fn exhaust(&mut self) {
        self.exhausted = true;
    }

    pub fn spend(&mut self, steps: usize) -> Fallible<()> {
        if self.exhausted {
            return Err(Failed);
        }
        if steps > self.allowance - self.spent {
            let limit = spelled(self.allowance);
            return Err(self.too_large(format!("expanding this takes more than {limit} steps; use smaller sets")));
        }
        self.spent += steps;
        Ok(())
    }

    /// Reports a limit, and ends the piece of work.
    pub fn too_large(&mut self, message: String) -> Failed {
        if !std::mem::replace(&mut self.exhausted, true) {
            let call = self.report.call.take();
            self.report.say(Code::TooLarge, call.unwrap_or(self.blame), message);
            self.report.call = call;
        }
        Failed
    }

    /// Reports a fault, with the values of the loop variables and parameters at `span`.
    pub fn say(&mut self, code: Code, span: Span, message: impl Into<String>) -> Failed {
        let mut message = message.into();
        if self.report.is_news(code, span) {
            let mut locals: Vec<_> = self.locals_in(span).collect();
            locals.sort();
            locals.dedup();
            let values = locals.into_iter().filter_map(|id| match &self.bindings[id.index()] {
                Some(Binding::Value(value)) => Some(format!("{} = {value}", self.names[id].name)),
                _ => None,
            });
            let values = values.collect::<Vec<_>>().join(", ");
            if !values.is_empty() {
                let _ = write!(message, " (with {values})");
            }
        }
        self.report.say(code, span, message)
    }

    /// Reports that a name is declared, but not with these indices.
    pub fn missing(&mut self, kind: Kind, name: &Name, span: Span) -> Failed {
        if name.0.iter().any(|part| self.incomplete.contains(&*part.base)) {
            return Failed;
        }
        let hint = if self.varies(span) { "narrow the loop, or check the indices" } else { "check the indices" };
        self.say(Code::UnknownName, span, format!("there is no {} `{name}`; {hint}", kind.noun()))
    }

    fn locals_in(&self, span: Span) -> impl Iterator<Item = EntityId> {
        let mentioned = self.names.mentions_in(span).iter().map(|mention| mention.entity);
        mentioned.filter(|&id| self.is_local_value(id))
    }

    fn is_local_value(&self, id: EntityId) -> bool {
        self.names[id].scope.is_some() && self.names[id].usage() != Some(Usage::Path)
    }

    /// Whether the text at `span` may have another value in another turn of a loop, or in another call.
    pub fn varies(&self, span: Span) -> bool {
        self.locals_in(span).next().is_some()
    }

    /// The text at `span`, for a message.
    pub fn written(&self, span: Span) -> Cow<'a, str> {
        excerpt(&self.text[span.range()])
    }

    pub fn bind(&mut self, name: &Ident, binding: Option<Binding>) {
        if let Some(id) = self.names.resolved(name) {
            self.bindings[id.index()] = binding;
        }
    }

    pub fn binding(&self, name: &Ident) -> Fallible<&Binding> {
        self.names.resolved(name).and_then(|id| self.binding_of(id)).ok_or(Failed)
    }

    fn binding_of(&self, id: EntityId) -> Option<&Binding> {
        self.bindings[id.index()].as_ref().filter(|_| !(self.hides_locals && self.is_local_value(id)))
    }

    /// Evaluates a `const` or a `set`, and ignores any other declaration. Only a sound one gives its name a value.
    pub fn define(&mut self, declaration: &Declaration, is_sound: bool) -> Fallible<()> {
        let (name, binding) = match &declaration.kind {
            DeclarationKind::Const { name, value } => match value.kind {
                ExprKind::Table(_) => (name, self.table(name, value).map(|table| Binding::Table(table.into()))),
                _ => (name, self.single(value)),
            },
            DeclarationKind::Set { name, members } => (name, self.set(members).map(Binding::Set)),
            _ => return Ok(()),
        };
        self.bind(name, binding.clone().ok().filter(|_| is_sound));
        binding.map(drop)
    }

    /// A constant number, symbol or Boolean.
    pub fn single(&mut self, expr: &Expr) -> Fallible<Binding> {
        match self.operand(expr, &Constants)? {
            Operand::Known(value) => Ok(Binding::Value(value)),
            Operand::Truth(truth) => Ok(Binding::Truth(truth)),
            Operand::Varying(..) => unreachable!("reading a variable has failed"),
        }
    }

    pub fn constant(&mut self, expr: &Expr) -> Fallible<Value> {
        match self.single(expr)? {
            Binding::Value(value) => Ok(value),
            _ => Err(self.not_a_value(expr)),
        }
    }

    pub fn number(&mut self, expr: &Expr) -> Fallible<Rational> {
        match self.constant(expr)? {
            Value::Number(number) => Ok(number),
            Value::Symbol(_) => Err(self.not_a_number(expr.span, Sort::Symbol)),
        }
    }

    pub fn part(&mut self, part: &Indexed) -> Fallible<NamePart> {
        let indices = gather(part.indices.iter().map(|index| self.constant(index)))?;
        let part = NamePart { base: part.name.text.clone(), indices };
        self.spend(weight(&part))?;
        Ok(part)
    }

    /// A copy of a name that was computed earlier.
    pub fn copy(&mut self, name: &Name) -> Fallible<Name> {
        self.spend(name.0.iter().map(weight).sum())?;
        Ok(name.clone())
    }

    pub fn name(&mut self, parts: &[Indexed]) -> Fallible<Name> {
        gather(parts.iter().map(|part| self.part(part))).map(Name)
    }
}

/// The steps that it takes to store a name or to look it up.
fn weight(part: &NamePart) -> usize {
    part.base.len() / BYTES_PER_STEP + part.indices.iter().map(|index| 2 + length(index)).sum::<usize>()
}

/// The steps that it takes to compare a value, beyond the first.
fn length(value: &Value) -> usize {
    match value {
        Value::Number(_) => 0,
        Value::Symbol(symbol) => symbol.len() / BYTES_PER_STEP,
    }
}
