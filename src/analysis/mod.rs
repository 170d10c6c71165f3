//! Names, scopes and diagnostics. Elaborates text into a [`Model`](crate::model::Model) and its properties.
//!
//! Nothing here reads a file: the caller asks a specification which model it names, and supplies it.
//!
//! `resolve` links each written name to what it refers to, once, even in broken text. `automaton` and `spec` then
//! unroll loops and expand `def`s, with the help of `evaluate`. Whatever fails has been reported exactly once.

mod automaton;
mod builtins;
mod catalog;
mod doubts;
mod evaluate;
#[cfg(test)]
pub mod fixture;
mod imported;
mod limits;
mod names;
mod partners;
mod repair;
mod report;
mod resolve;
mod results;
mod spec;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use builtins::{Builtin, Function};
use catalog::Catalog;
use evaluate::Evaluator;
pub use evaluate::{Binding, Table};
pub use names::{Detail, Entity, EntityId, Kind, Mention, Names, Namespace, Role, Usage};
use report::Report;
pub use results::{
    AnalysedProperty, Header, ModelAnalysis, ModelFormat, ModelInput, NodeOrigin, SpecAnalysis, SpecOptions,
};
pub use spec::Expansions;

use crate::import::{self, Imported, ModelSpans};
use crate::model::Value;
use crate::source::Diagnostic;
use crate::syntax::ast::{DeclarationKind, Expr};
use crate::syntax::{self, Language, Parsed};

/// A specification that has been parsed, but not yet read against its model.
pub struct ParsedSpec(pub Arc<Parsed>);

impl ParsedSpec {
    pub fn new(text: &str) -> Self {
        Self(Arc::new(syntax::parse(Language::Specification, text)))
    }

    /// The file that the `model` line names, relative to the specification.
    pub fn model_path(&self) -> Option<&str> {
        let path = self.0.declarations.iter().find_map(|declaration| match &declaration.kind {
            DeclarationKind::Model(path) => Some(&*path.text),
            _ => None,
        });
        path.filter(|path| !path.is_empty())
    }
}

pub fn analyse_model(text: &str, format: ModelFormat) -> ModelAnalysis {
    match format {
        ModelFormat::Native => analyse_parsed_model(Arc::new(syntax::parse(Language::Model, text))),
        ModelFormat::TChecker => analyse_imported(text, import::tchecker::read(text)),
        ModelFormat::Uppaal => analyse_imported(text, import::uppaal::read(text)),
    }
}

/// Analyses a `.ta` file.
pub fn analyse_parsed_model(parsed: Arc<Parsed>) -> ModelAnalysis {
    let mut report = Report::starting_with(&parsed.diagnostics);
    let mut names = resolve::resolve_model(&parsed, &mut report);
    let automaton::Built { model, spans, catalog } = automaton::build(&parsed, &mut names, &mut report);
    ModelAnalysis {
        diagnostics: report.finish(),
        model: model.map(Arc::new),
        spans,
        text: parsed.text.clone(),
        parsed: Some(parsed),
        names: Arc::new(names),
        catalog,
    }
}

fn analyse_imported(text: &str, read: Result<Imported, Vec<Diagnostic>>) -> ModelAnalysis {
    let (diagnostics, model, spans, names, catalog) = match read {
        Ok(imported) => {
            let catalog = Catalog::of_imported(&imported.model, &imported.constants);
            let names = imported::names(&imported, &catalog);
            let warnings = partners::edges_without_partners(&imported.model, &imported.spans);
            (warnings, Some(Arc::new(imported.model)), imported.spans, names, catalog)
        }
        Err(errors) => (errors, None, ModelSpans::default(), Names::default(), Catalog::default()),
    };
    ModelAnalysis { diagnostics, model, spans, text: text.into(), parsed: None, names: Arc::new(names), catalog }
}

pub fn analyse_spec(spec: ParsedSpec, model: ModelInput, options: SpecOptions) -> SpecAnalysis {
    spec::analyse(spec.0, model, options, None)
}

/// The same as [`analyse_spec`], but expands only the properties that have changed since `earlier` was last passed.
pub fn reanalyse_spec(
    spec: ParsedSpec,
    model: ModelInput,
    options: SpecOptions,
    earlier: &mut Expansions,
) -> SpecAnalysis {
    spec::analyse(spec.0, model, options, Some(earlier))
}

/// The value of an expression that is the same wherever it is reached. `None` if it has errors or reads a local name.
pub fn fixed_value(text: &str, names: &Names, expr: &Expr) -> Option<Value> {
    let mut evaluator = Evaluator::new(text, names, Report::default());
    evaluator.allow(limits::MAX_PROPERTY_STEPS);
    if evaluator.varies(expr.span) { None } else { evaluator.constant(expr).ok() }
}
