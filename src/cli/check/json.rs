//! `--format json`. Its fields are a promise: they may be added to, and never renamed or removed.

use std::borrow::Cow;
use std::time::Duration;

use serde::Serialize;

use super::task::{self, Finding, engine_name, verdict_name};
use crate::check::Phase;
use crate::cli::document::{Document, Located};
use crate::cli::inputs::Input;
use crate::cli::{Failure, terminal};
use crate::source::Span;

pub fn print(inputs: &[Input], findings: &[Finding<'_>], with_statistics: bool) -> Result<(), Failure> {
    #[derive(Serialize)]
    struct Output<R, D> {
        results: Vec<R>,
        diagnostics: Vec<D>,
    }
    terminal::print_json(&Output {
        results: findings.iter().map(|finding| result(finding, with_statistics)).collect(),
        diagnostics: task::all_diagnostics(inputs, findings).map(diagnostic).collect(),
    })
}

fn result<'a>(finding: &'a Finding<'a>, with_statistics: bool) -> impl Serialize {
    #[derive(Serialize)]
    struct Result<'a, E, P> {
        file: Cow<'a, str>,
        line: usize,
        property: &'a str,
        verdict: &'static str,
        bound: String,
        engine: &'static str,
        seconds: f64,
        reason: Option<String>,
        stopped_at: Option<Remark<'a>>,
        #[serde(flatten)]
        explanation: E,
        #[serde(skip_serializing_if = "Option::is_none")]
        stats: Option<Vec<P>>,
    }
    let Finding { task, outcome, explanation, .. } = finding;
    let document = task.input.document();
    Result {
        file: document.path.to_string_lossy(),
        line: document.place(task.declaration.name_span.start).line,
        property: &task.declaration.name,
        verdict: verdict_name(&outcome.verdict),
        bound: task.property.bound.to_string(),
        engine: engine_name(outcome.engine),
        seconds: seconds(outcome.elapsed),
        reason: explanation.reason(task.source),
        stopped_at: finding.stopped_at().map(|(document, place)| Remark::new(document, place.span, &place.message)),
        explanation: explanation.json(),
        stats: with_statistics.then(|| outcome.phases.iter().map(phase).collect()),
    }
}

fn phase(phase: &Phase) -> impl Serialize {
    #[derive(Serialize)]
    struct Cost<'a> {
        phase: &'a str,
        states: u64,
        seconds: f64,
        bytes: usize,
        answered: bool,
    }
    Cost {
        phase: phase.name,
        states: phase.states,
        seconds: seconds(phase.elapsed),
        bytes: phase.peak_bytes,
        answered: phase.has_answered,
    }
}

/// Rounded once, so that it prints with nine decimals at most.
fn seconds(duration: Duration) -> f64 {
    duration.as_nanos() as f64 / 1e9
}

fn diagnostic(located: Located<'_>) -> impl Serialize {
    #[derive(Serialize)]
    struct Diagnostic<'a> {
        #[serde(flatten)]
        remark: Remark<'a>,
        severity: &'static str,
        code: &'static str,
        related: Vec<Remark<'a>>,
    }
    Diagnostic {
        remark: Remark::new(located.document, located.diagnostic.span, &located.diagnostic.message),
        severity: located.severity(),
        code: located.diagnostic.code.name(),
        related: located.related().map(|(document, other)| Remark::new(document, other.span, &other.message)).collect(),
    }
}

/// A message about a place.
#[derive(Serialize)]
struct Remark<'a> {
    file: Cow<'a, str>,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    message: &'a str,
}

impl<'a> Remark<'a> {
    fn new(document: &'a Document, span: Span, message: &'a str) -> Self {
        let (file, start, end) =
            (document.path.to_string_lossy(), document.place(span.start), document.place(span.end));
        Self { file, line: start.line, column: start.column, end_line: end.line, end_column: end.column, message }
    }
}
