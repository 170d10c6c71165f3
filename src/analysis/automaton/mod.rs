//! Elaborates a `.ta` file into a [`Model`].
//!
//! The loops are unrolled three times: to count, so that a limit is met before anything is built; to declare; and to
//! connect, since an edge or an invariant may name what is declared further down.

mod arrays;
mod conditions;
mod connect;
mod declare;
mod graph;
mod shape;

use arrays::Dimensions;
use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{Catalog, within};
use super::doubts::names_in;
use super::evaluate::{Evaluator, Unrolling};
use super::limits::{MAX_DECLARATIONS, MAX_STEPS, spelled};
use super::names::Names;
use super::partners::{self, ActionUse};
use super::report::{Failed, Fallible, Report};
use crate::import::ModelSpans;
use crate::model::{ActionId, Model, Name, Process, ProcessId, PropositionId, Semantics};
use crate::source::Span;
use crate::syntax::Parsed;
use crate::syntax::ast::{Block, Declaration, DeclarationKind};

pub struct Built {
    /// `None` if the file has errors.
    pub model: Option<Model>,
    pub spans: ModelSpans,
    pub catalog: Catalog,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    Count,
    Declare,
    Connect,
}

struct Builder<'a> {
    evaluator: Evaluator<'a>,
    model: Model,
    spans: ModelSpans,
    catalog: Catalog,
    actions: FxHashMap<Name, ActionId>,
    action_uses: Vec<ActionUse>,
    /// Where each proposition that a `prop` declares is declared.
    props: FxHashMap<PropositionId, Span>,
    /// Where the declaration of each state starts.
    state_starts: Vec<usize>,
    /// The process that is being read. A single automaton is always in its only one.
    process: Option<ProcessId>,
    /// The ends of each edge, whatever else is wrong with it.
    arrows: Vec<graph::Arrow>,
    count: usize,
    /// The declarations that failed in some turn of their loops.
    failed: FxHashSet<Span>,
    /// Whether one of those may have been meant as a state, or as an edge that `arrows` lacks.
    lacks_states: bool,
    lacks_arrows: bool,
}

/// Also fills in the values of `names`.
pub fn build(parsed: &Parsed, names: &mut Names, report: &mut Report) -> Built {
    let semantics = shape::check(parsed, report);
    let mut builder = Builder {
        evaluator: Evaluator::new(&parsed.text, names, std::mem::take(report)),
        model: Model { semantics, ..Model::default() },
        spans: ModelSpans::default(),
        catalog: Catalog::default(),
        actions: FxHashMap::default(),
        action_uses: Vec::new(),
        props: FxHashMap::default(),
        state_starts: Vec::new(),
        process: None,
        arrows: Vec::new(),
        count: 0,
        failed: FxHashSet::default(),
        lacks_states: false,
        lacks_arrows: false,
    };
    if semantics != Semantics::Network {
        builder.model.processes.push(Process { name: Name::default() });
        builder.spans.processes.push(Span::default());
        builder.process = Some(ProcessId(0));
    }
    builder.run(parsed);

    let Builder { evaluator, model, spans, mut catalog, failed, .. } = builder;
    let Evaluator { report: finished, bindings, sets, .. } = evaluator;
    (*report, names.values, catalog.sets) = (finished, bindings, sets);
    let has_errors = report.error_count() > 0;
    assert!(has_errors || failed.is_empty(), "a declaration was left out of the model, and no error says why");
    Built { model: (!has_errors).then_some(model), spans, catalog }
}

impl<'a> Builder<'a> {
    fn run(&mut self, parsed: &'a Parsed) {
        for pass in [Pass::Count, Pass::Declare, Pass::Connect] {
            self.evaluator.allow(MAX_STEPS);
            self.evaluator.incomplete = self.failed.iter().flat_map(|&span| names_in(parsed, span)).collect();
            for declaration in &parsed.declarations {
                self.evaluator.blame = match &declaration.kind {
                    DeclarationKind::For { binders, .. } => binders.span,
                    DeclarationKind::Process { name, .. } => name.span,
                    _ => declaration.span,
                };
                self.visit(declaration, pass);
            }
            if self.evaluator.is_exhausted() {
                return;
            }
        }
        graph::settle_final_states(&mut self.model);
        let Self { model, spans, evaluator: Evaluator { text, report, .. }, .. } = self;
        if !self.lacks_states
            && graph::check_initial_states(model, spans, &self.state_starts, report)
            && !self.lacks_arrows
        {
            graph::warn_of_unreachable_states(model, &mut self.arrows, spans, text, report);
        }
        if self.failed.is_empty() && model.semantics == Semantics::Network {
            partners::warn_of_lonely_actions(model, &self.action_uses, report);
        }
    }

    /// Returns whether every declaration in it succeeded.
    fn block(&mut self, block: &Block, pass: Pass) -> bool {
        block.declarations.iter().filter(|declaration| !self.visit(declaration, pass)).count() == 0
    }

    /// Returns whether the declaration, and all that is in it, succeeded.
    fn visit(&mut self, declaration: &Declaration, pass: Pass) -> bool {
        let outcome = self.evaluator.spend(1).and_then(|()| self.descend(declaration, pass));
        if outcome.is_err() && self.failed.insert(declaration.span) {
            match declaration.kind {
                // `initial idle;` reads as a broken edge.
                DeclarationKind::Edge(_) => self.lacks_states |= declaration.broken,
                // An invariant has no bearing on the graph.
                DeclarationKind::State(_) => self.lacks_states |= pass != Pass::Connect,
                DeclarationKind::For { .. } | DeclarationKind::Process { .. } | DeclarationKind::Error => {
                    self.lacks_states = true;
                }
                _ => {}
            }
        }
        outcome.unwrap_or(false)
    }

    fn descend(&mut self, declaration: &Declaration, pass: Pass) -> Fallible<bool> {
        match &declaration.kind {
            _ if declaration.broken => Err(Failed),
            DeclarationKind::For { binders, body } => {
                let (mut unrolling, mut is_whole) = (Unrolling::new(binders), true);
                while unrolling.advance(&mut self.evaluator)? {
                    if !self.block(body, pass) {
                        is_whole = false;
                        self.evaluator.forgive_turn()?;
                    }
                }
                Ok(is_whole)
            }
            DeclarationKind::Process { name, body } => {
                let process = match pass {
                    Pass::Count => self.count(1).map(|()| None)?,
                    Pass::Declare => Some(self.declare_process(name)?),
                    Pass::Connect => Some(self.find_process(name)?),
                };
                let outer = std::mem::replace(&mut self.process, process);
                let is_whole = self.block(body, pass);
                self.process = outer;
                Ok(is_whole)
            }
            _ => self.declaration(declaration, pass).map(|()| true),
        }
    }

    fn declaration(&mut self, declaration: &Declaration, pass: Pass) -> Fallible<()> {
        match (&declaration.kind, pass) {
            (DeclarationKind::Const { .. } | DeclarationKind::Set { .. }, _) => {
                self.evaluator.define(declaration, true)
            }
            (DeclarationKind::Clocks(names) | DeclarationKind::Props(names), Pass::Count) => self.count(names.len()),
            (DeclarationKind::Var(var), Pass::Count) => {
                Dimensions::of(&mut self.evaluator, &var.name).and_then(|dimensions| self.count(dimensions.size()))
            }
            (_, Pass::Count) => self.count(1),
            (DeclarationKind::Clocks(clocks), Pass::Declare) => self.declare_clocks(clocks),
            (DeclarationKind::Props(props), Pass::Declare) => self.declare_props(props),
            (DeclarationKind::Var(var), Pass::Declare) => self.declare_variable(var),
            (DeclarationKind::State(state), Pass::Declare) => self.declare_state(state, declaration.span),
            (DeclarationKind::State(state), Pass::Connect) => self.invariant(state),
            (DeclarationKind::Edge(edge), Pass::Connect) => self.edge(edge, declaration.span),
            _ => Ok(()),
        }
    }

    fn count(&mut self, declarations: usize) -> Fallible<()> {
        self.count = self.count.saturating_add(declarations);
        if self.count <= MAX_DECLARATIONS {
            return Ok(());
        }
        let limit = spelled(MAX_DECLARATIONS);
        Err(self.evaluator.too_large(format!(
            "with its loops unrolled, the model has more than {limit} states, edges and other declarations; use \
             smaller sets, or a process with variables"
        )))
    }

    /// The name as a member of the process that is being read, if any is.
    fn in_process(&mut self, name: &Name) -> Fallible<Name> {
        let owner = self.process.map(|process| self.evaluator.copy(&self.model.processes[process.index()].name));
        Ok(within(&owner.transpose()?.unwrap_or_default(), name))
    }

    /// Fails only for a state or an edge outside every process of a network, which has been reported.
    fn current_process(&self) -> Fallible<ProcessId> {
        self.process.ok_or(Failed)
    }
}
