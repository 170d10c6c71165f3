//! The executions behind a verdict, for a client that shows them in a buffer or a panel.

use num_traits::ToPrimitive;

use crate::explain;
use crate::model::Rational;
use crate::server::protocol::{NamedValue, Part, Path, Segment, Time, Trace, TraceParams};
use crate::server::session::Session;
use crate::server::workspace::ModelFile;
use crate::source::Span;

/// The columns that the text is laid out for, unless the client says, and the most that it can ask for.
const USUAL_WIDTH: usize = 100;
const GREATEST_WIDTH: usize = 1000;

pub fn handle(session: &Session, TraceParams { uri, property: name, width }: TraceParams) -> Option<Trace> {
    let spec = session.workspace.snapshot(&uri)?.spec()?;
    let index = spec.analysis.properties.iter().position(|property| property.name == name)?;
    let state = session.verdicts.state(spec, index);
    let explanation = state.explanation()?;
    let trace = explanation.trace()?;
    let model = spec.analysed_model()?;
    let lines = explanation.lines(spec.source(index)?, width.unwrap_or(USUAL_WIDTH).min(GREATEST_WIDTH));
    Some(Trace {
        property: name,
        state: state.word(),
        bound: time(spec.analysis.properties[index].property.as_ref()?.bound),
        sentence: explanation.sentence().into(),
        remarks: explanation.remarks(),
        lines: lines.iter().map(|line| part(&line.text, line.place.as_ref(), model)).collect(),
        paths: trace.paths.iter().map(|shown| path(trace, shown, model)).collect(),
        moment: trace.moment.map(|moment| time(moment.time)),
        just_after: trace.moment.is_some_and(|moment| moment.just_after),
        watched: trace.watched.clone(),
    })
}

fn path(trace: &explain::Trace, path: &explain::Path, model: &ModelFile) -> Path {
    let segments = path.segments.iter().zip(trace.panel_values(path));
    Path {
        name: path.name.clone(),
        branches_from: path.branches_from.clone(),
        at: time(path.at),
        note: path.note.clone(),
        segments: segments.map(|(shown, values)| segment(shown, values, model)).collect(),
    }
}

fn segment(segment: &explain::Segment, values: Vec<(String, String)>, model: &ModelFile) -> Segment {
    let spans = &model.analysis.spans;
    Segment {
        from: time(segment.from),
        from_closed: segment.from_closed,
        to: time(segment.to),
        to_closed: segment.to_closed,
        states: segment.states.iter().map(|(text, id)| part(text, spans.locations.get(id.index()), model)).collect(),
        labels: segment.labels.clone(),
        values: values.into_iter().map(|(name, value)| NamedValue { name, value }).collect(),
        edges: segment.edges.iter().map(|(text, id)| part(text, spans.edges.get(id.index()), model)).collect(),
    }
}

fn part(text: &str, place: Option<&Span>, model: &ModelFile) -> Part {
    Part { text: text.into(), location: place.map(|&span| model.file.location(span)) }
}

fn time(time: Rational) -> Time {
    Time { text: time.to_string(), value: time.to_f64().unwrap_or_default() }
}
