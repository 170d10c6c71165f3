//! Turns parsed code into a model: resolves names, checks types, lays variables out, and folds constants.

mod assign;
mod build;
mod call;
mod condition;
mod declare;
mod expr;
mod instance;
mod place;
mod scope;
mod statement;
mod types;

use std::collections::BTreeMap;

pub use condition::Role;
pub use instance::Argument;
pub use scope::Viewpoint;

use super::Dialect;
use super::ast::Expr;
use crate::import::errors::{Result, mistyped};
use crate::import::limits::EXPANSION;
use crate::import::{Imported, ModelSpans, NamedConstant};
use crate::model::{Edge, Expr as Code, Family, Location, LocationId, Model, Name, Process, ProcessId, Semantics};
use crate::source::{self, Diagnostic, Span};

/// Labels never run at the same time, so they share these first few locals.
const LABEL_LOCALS: u32 = 32;

pub struct Lowering {
    pub model: Model,
    pub spans: ModelSpans,
    constants: Vec<NamedConstant>,
    dialect: Dialect,
    scopes: scope::Scopes,
    calls: call::Calls,
    /// The process whose names are being declared. Empty for global ones.
    owner: Name,
    channels: u32,
    locals: u32,
    label_locals: u32,
    touches: Touches,
    spent: usize,
    depth: usize,
}

/// What the code that has been lowered does besides yielding a value.
#[derive(Clone, Copy, Default)]
struct Touches {
    reads_state: bool,
    writes_state: bool,
    /// The outermost scope of any local that it names.
    local_scope: Option<usize>,
    call_depth: usize,
}

impl Touches {
    fn include(&mut self, other: Self) {
        self.reads_state |= other.reads_state;
        self.writes_state |= other.writes_state;
        self.local_scope = self.local_scope.into_iter().chain(other.local_scope).min();
        self.call_depth = self.call_depth.max(other.call_depth);
    }
}

impl Lowering {
    pub fn new(dialect: Dialect) -> Self {
        Self {
            model: Model { semantics: Semantics::Network, ..Model::default() },
            spans: ModelSpans::default(),
            constants: Vec::new(),
            dialect,
            scopes: scope::Scopes::new(),
            calls: call::Calls::default(),
            owner: Name::default(),
            channels: 0,
            locals: LABEL_LOCALS,
            label_locals: 0,
            touches: Touches::default(),
            spent: 0,
            depth: 0,
        }
    }

    /// What has been declared so far is built in: it may be declared again, and formulas cannot name it.
    pub fn end_prelude(&mut self) {
        self.constants.clear();
        self.scopes.enter(self.scopes.viewpoint());
    }

    /// Later declarations belong to this process.
    pub fn add_process(&mut self, name: Name, span: Span) -> ProcessId {
        self.owner = name.clone();
        self.model.processes.push(Process { name });
        self.spans.processes.push(span);
        ProcessId::from(self.model.processes.len() - 1)
    }

    pub fn add_location(&mut self, location: Location, span: Span) -> Result<LocationId> {
        self.spend(4, span)?;
        self.model.locations.push(location);
        self.spans.locations.push(span);
        Ok(LocationId::from(self.model.locations.len() - 1))
    }

    pub fn add_edge(&mut self, edge: Edge, span: Span) -> Result<()> {
        self.spend(4, span)?;
        self.model.edges.push(edge);
        self.spans.edges.push(span);
        Ok(())
    }

    pub fn finish(mut self) -> Imported {
        let mut families = BTreeMap::<Name, BTreeMap<_, _>>::new();
        for (index, variable) in self.model.variables.iter().enumerate() {
            let mut name = variable.name.clone();
            let indices = name.0.last_mut().map(|part| std::mem::take(&mut part.indices)).unwrap_or_default();
            if !indices.is_empty() {
                families.entry(name).or_default().insert(indices, index.into());
            }
        }
        self.model.families = families.into_iter().map(|(name, members)| Family { name, members }).collect();
        Imported { model: self.model, spans: self.spans, constants: self.constants }
    }

    /// Counts work and memory, in units of about one node of code.
    pub fn spend(&mut self, parts: usize, span: Span) -> Result<()> {
        self.spent = self.spent.saturating_add(parts);
        EXPANSION.check(self.spent, span)
    }

    /// The parsers bound the depth of one function, but a function is lowered from within its caller.
    fn deeper<T>(&mut self, lower: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        let lowered = lower(self);
        self.depth -= 1;
        lowered
    }

    fn fresh_locals(&mut self, count: u32, span: Span) -> Result<u32> {
        self.spend(count as usize, span)?;
        let fits_label = !self.calls.in_function() && self.label_locals + count <= LABEL_LOCALS;
        let used = if fits_label { &mut self.label_locals } else { &mut self.locals };
        *used += count;
        Ok(*used - count)
    }

    fn observe<T>(&mut self, lower: impl FnOnce(&mut Self) -> Result<T>) -> Result<(T, Touches)> {
        let before = std::mem::take(&mut self.touches);
        let lowered = lower(self);
        let touches = self.touches;
        self.touches.include(before);
        Ok((lowered?, touches))
    }

    /// Lowers a guard, an invariant or a channel.
    fn without_effects<T>(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.label_locals = 0;
        let (lowered, touches) = self.observe(lower)?;
        if touches.writes_state {
            return Err(mistyped(span, "this changes a variable or a clock, which only an update may do"));
        }
        Ok(lowered)
    }

    fn constant(&mut self, expr: &Expr) -> Result<i32> {
        let code = self.known_in_advance(expr.span, |this| this.value(expr))?;
        self.compute(&code, expr.span)
    }

    fn known_in_advance<T>(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (lowered, touches) = self.observe(lower)?;
        let names_outer_local = touches.local_scope.is_some_and(|scope| scope < self.scopes.depth());
        if touches.reads_state || touches.writes_state || names_outer_local {
            return Err(mistyped(span, "this must be a constant, but it depends on a variable"));
        }
        Ok(lowered)
    }

    fn compute(&mut self, code: &Code, span: Span) -> Result<i32> {
        let (value, steps) = self
            .model
            .compute(code)
            .map_err(|why| Diagnostic::new(source::Code::TooLarge, span, format!("this has no value: {}", why.0)))?;
        self.spend(steps, span)?;
        value.map_err(|fault| mistyped(span, format!("this has no value: it would {}", self.model.show_fault(&fault))))
    }
}
