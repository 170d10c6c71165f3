//! How the state of a property is put in a lens, a hover or a status bar.

use std::time::Duration;

use indexmap::IndexSet;

use super::verdicts::State;
use super::workspace::SpecFile;
use crate::check::{Stop, Verdict};
use crate::source::Code;

/// Such as "violated · bound 12 · 4 ms". It never has the word of a verdict that is not current.
pub fn title(spec: &SpecFile, property: usize, state: State) -> String {
    let mut title = String::from(if let State::Unchecked = state { "not checked" } else { state.word() });
    let mut add = |part: &str| title.extend([" · ", part]);
    match &spec.analysis.properties[property].property {
        Some(property) => add(&format!("bound {}", property.bound)),
        None => add(obstacle(spec)),
    }
    if let Some(elapsed) = state.elapsed() {
        add(&duration(elapsed));
    }
    if let Some(stop) = state.stop() {
        add(match stop {
            Stop::Cancelled => "cancelled",
            Stop::OutOfTime => "out of time",
            Stop::OutOfMemory => "out of memory",
            Stop::Declined(_) => "the engine declines",
            Stop::TooWide { .. } => "too many values",
            Stop::Internal(_) => "internal error",
        });
    }
    caveats(spec, property, state).iter().for_each(|caveat| add(caveat));
    title
}

/// What keeps a verdict from being taken at its word. A `holds` has none only if every check for a warning was made.
pub fn caveats(spec: &SpecFile, property: usize, state: State) -> Vec<String> {
    let (State::Found(finding), Some(source)) = (state, spec.source(property)) else { return Vec::new() };
    let (explanation, holds) = (&finding.explanation, finding.outcome.verdict == Verdict::Holds);
    let written = spec.analysis.diagnostics.iter().filter(|it| source.property.span.contains(it.span));
    let warnings: IndexSet<_> =
        explanation.warning_codes(source).chain(written.filter(|_| holds).map(|it| it.code)).map(Code::name).collect();
    let mut caveats =
        Vec::from_iter((!warnings.is_empty()).then(|| format!("warning: {}", Vec::from_iter(warnings).join(", "))));
    caveats.extend(explanation.caveats().map(String::from));
    caveats.extend((holds && !finding.advised).then(|| "not yet checked for warnings".into()));
    caveats
}

pub fn sentence(spec: &SpecFile, property: usize, state: State) -> Option<String> {
    match state {
        _ if spec.analysis.properties[property].property.is_none() => {
            Some(format!("It cannot be checked, because {}.", obstacle(spec)))
        }
        State::Found(finding) => Some(finding.explanation.sentence().to_owned()),
        State::Stopped(stop) => Some(format!("There is no verdict: {stop}.")),
        State::Stale => Some("Something that it depends on has changed since it was last checked.".into()),
        State::Unchecked | State::Checking => None,
    }
}

/// Why a property of this specification cannot be checked.
pub fn obstacle(spec: &SpecFile) -> &'static str {
    match (&spec.analysis.model, spec.model_file()) {
        (Some(_), _) => "the property has errors",
        (None, Some(_)) => "the model has errors",
        (None, None) => "the model is missing",
    }
}

fn duration(elapsed: Duration) -> String {
    match elapsed.as_millis() {
        0 => "<1 ms".into(),
        milliseconds @ 1..1000 => format!("{milliseconds} ms"),
        _ => format!("{:.1} s", elapsed.as_secs_f64()),
    }
}
