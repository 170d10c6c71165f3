//! A property to check, and what came of it.

use std::borrow::Cow;

use crate::analysis::AnalysedProperty;
use crate::check::{Engine, Outcome, Verdict};
use crate::cli::Status;
use crate::cli::document::{Document, Located};
use crate::cli::inputs::Input;
use crate::explain::{Explanation, Source, printable};
use crate::logic::Property;
use crate::model::Model;
use crate::source::{Diagnostic, Related};

pub struct Task<'a> {
    pub input: &'a Input,
    pub declaration: &'a AnalysedProperty,
    pub model: &'a Model,
    pub property: &'a Property,
    pub source: Source<'a>,
}

impl<'a> Task<'a> {
    /// One for each property that is free of errors, and has one of the names if there are any.
    pub fn all_in(input: &'a Input, names: &[String]) -> impl Iterator<Item = Self> {
        let wanted = input.properties().iter().filter(|property| names.is_empty() || names.contains(&property.name));
        wanted.filter_map(move |declaration| Self::new(input, declaration))
    }

    fn new(input: &'a Input, declaration: &'a AnalysedProperty) -> Option<Self> {
        let Input::Specification { file, model: Some(model_file) } = input else { return None };
        let specification = file.analysis.as_ref().ok()?;
        let source = Source {
            text: &file.document.text,
            header: &specification.header,
            property: declaration,
            model_path: &model_file.document.path,
            model_text: &model_file.document.text,
            model_spans: &model_file.analysis.as_ref().ok()?.spans,
        };
        let (model, property) = (specification.model.as_deref()?, declaration.property.as_deref()?);
        Some(Self { input, declaration, model, property, source })
    }

    pub fn name(&self) -> Cow<'a, str> {
        printable(&self.declaration.name)
    }
}

pub struct Finding<'a> {
    pub task: &'a Task<'a>,
    pub outcome: Outcome,
    pub explanation: Explanation,
    warnings: Vec<Diagnostic>,
    stopped_at: Option<Related>,
}

impl<'a> Finding<'a> {
    pub fn new(task: &'a Task<'a>, outcome: Outcome, explanation: Explanation) -> Self {
        let (warnings, stopped_at) = (explanation.warnings(task.source), explanation.stopped_at(task.source));
        Self { task, outcome, explanation, warnings, stopped_at }
    }

    pub fn warnings(&self) -> impl Iterator<Item = Located<'_>> {
        self.warnings.iter().map(|warning| self.task.input.locate(warning))
    }

    /// The place of the expression that is to blame for an unknown verdict.
    pub fn stopped_at(&self) -> Option<(&Document, &Related)> {
        let place = self.stopped_at.as_ref()?;
        match self.task.input {
            Input::Specification { model: Some(model), .. } if place.file.is_some() => Some((&model.document, place)),
            input => Some((input.document(), place)),
        }
    }

    pub fn status(&self) -> Status {
        match self.outcome.verdict {
            Verdict::Holds => Status::Success,
            Verdict::Violated => Status::Violated,
            Verdict::Unknown(_) => Status::Unknown,
        }
    }
}

/// Those of the files, and then those of the checker.
pub fn all_diagnostics<'a>(inputs: &'a [Input], findings: &'a [Finding<'a>]) -> impl Iterator<Item = Located<'a>> {
    inputs.iter().flat_map(Input::diagnostics).chain(findings.iter().flat_map(Finding::warnings))
}

pub fn verdict_name(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::Holds => "holds",
        Verdict::Violated => "violated",
        Verdict::Unknown(_) => "unknown",
    }
}

pub fn engine_name(engine: Engine) -> &'static str {
    match engine {
        Engine::Zones => "zones",
        Engine::Mso => "mso",
    }
}
