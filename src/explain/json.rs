//! The fields that an explanation adds to a result in JSON. Their names and meanings are stable.

use serde::{Serialize, Serializer};

use super::story::Remark;
use super::{Explanation, Path, Segment, Trace};
use crate::model::{Semantics, Value, VariableId};

/// Every variable in every segment is the square of a secret's length. An execution with more values than this is
/// abridged, but only if the secret is too wide to list, so that the output for all other models stays as it is.
const MOST_VALUES: usize = 1_000_000;
const MOST_LISTED_STARTS: u64 = 1 << 32;

#[derive(Serialize)]
struct Fields<'a> {
    evidence: Vec<JsonPath<'a>>,
    explanation: &'a str,
    notes: Vec<String>,
    illustrations: Vec<JsonPath<'a>>,
    decided_at_smaller_bound: Option<SmallerBound>,
    violated_at_larger_bound: Option<String>,
    not_checked_for: Vec<&'static str>,
    warning_examples: Vec<WarningExample<'a>>,
}

#[derive(Serialize)]
struct WarningExample<'a> {
    code: &'static str,
    paths: Vec<JsonPath<'a>>,
}

#[derive(Serialize)]
struct SmallerBound {
    bound: String,
    verdict: &'static str,
}

#[derive(Serialize)]
struct JsonPath<'a> {
    path: &'a str,
    branches_from: Option<&'a str>,
    at: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    abridged: Option<bool>,
    segments: Segments<'a>,
}

/// Each is made only when it is written.
struct Segments<'a> {
    trace: &'a Trace,
    path: &'a Path,
    is_abridged: bool,
}

#[derive(Serialize)]
struct JsonSegment<'a> {
    state: String,
    labels: &'a [String],
    from: String,
    from_closed: bool,
    to: String,
    to_closed: bool,
    edge: Option<u32>,
    #[serde(flatten)]
    network: Option<NetworkFields<'a>>,
}

#[derive(Serialize)]
struct NetworkFields<'a> {
    #[serde(serialize_with = "as_object")]
    states: Vec<(&'a str, &'a str)>,
    #[serde(serialize_with = "as_object")]
    values: Vec<(&'a str, String)>,
    #[serde(rename = "move")]
    taken: Option<JsonMove<'a>>,
}

#[derive(Serialize)]
struct JsonMove<'a> {
    action: Option<&'a str>,
    edges: Vec<JsonEdge<'a>>,
}

#[derive(Serialize)]
struct JsonEdge<'a> {
    process: &'a str,
    edge: u32,
}

impl Explanation {
    pub fn json(&self) -> impl Serialize {
        let paths = |is_evidence: bool| {
            let Some(trace) = self.trace() else { return Vec::new() };
            trace.paths.iter().filter(|it| it.note.is_none() == is_evidence).map(|it| path(trace, it)).collect()
        };
        Fields {
            evidence: paths(true),
            explanation: self.sentence(),
            notes: self.notes().map(|note| note.text.plain()).collect(),
            illustrations: paths(false),
            decided_at_smaller_bound: self.smaller_bound.map(|(bound, truth)| SmallerBound {
                bound: bound.to_string(),
                verdict: if truth { "holds" } else { "violated" },
            }),
            violated_at_larger_bound: self.violating_bound.map(|bound| bound.to_string()),
            not_checked_for: self.unchecked.iter().map(|code| code.name()).collect(),
            warning_examples: self.remarks.iter().filter_map(warning_example).collect(),
        }
    }
}

fn warning_example(remark: &Remark) -> Option<WarningExample<'_>> {
    let trace = &remark.example.as_ref()?.trace;
    Some(WarningExample { code: remark.code?.name(), paths: trace.paths.iter().map(|it| path(trace, it)).collect() })
}

fn path<'a>(trace: &'a Trace, path: &'a Path) -> JsonPath<'a> {
    // Primes tell paths of one name apart for a reader. Here the order does.
    let written = |name: &'a String| name.trim_end_matches('\'');
    let is_abridged = trace.start_values > MOST_LISTED_STARTS && path.start.len() * path.segments.len() > MOST_VALUES;
    JsonPath {
        path: written(&path.name),
        branches_from: path.branches_from.as_ref().map(written),
        at: path.at.to_string(),
        abridged: (trace.semantics == Semantics::Network).then_some(is_abridged),
        segments: Segments { trace, path, is_abridged },
    }
}

impl Serialize for Segments<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { trace, path, is_abridged } = *self;
        let mut values = path.start.clone();
        serializer.collect_seq(path.segments.iter().enumerate().map(|(index, shown)| {
            shown.update(&mut values);
            let named = |variable: VariableId, value: &Value| {
                (trace.variables.name(variable), trace.variables.show(variable, value))
            };
            let listed = if is_abridged && index > 0 {
                shown.changes.iter().map(|(variable, value)| named(*variable, value)).collect()
            } else {
                trace.variables.all().zip(&values).map(|(variable, value)| named(variable, value)).collect()
            };
            segment(trace, shown, listed)
        }))
    }
}

fn segment<'a>(trace: &'a Trace, segment: &'a Segment, values: Vec<(&'a str, String)>) -> JsonSegment<'a> {
    JsonSegment {
        state: segment.states.iter().map(|(state, _)| &**state).collect::<Vec<_>>().join(", "),
        labels: &segment.labels,
        from: segment.from.to_string(),
        from_closed: segment.from_closed,
        to: segment.to.to_string(),
        to_closed: segment.to_closed,
        edge: segment.edges.first().map(|(_, edge)| edge.0),
        network: (trace.semantics == Semantics::Network).then(|| network_fields(trace, segment, values)),
    }
}

fn network_fields<'a>(trace: &'a Trace, segment: &'a Segment, values: Vec<(&'a str, String)>) -> NetworkFields<'a> {
    let states = trace.processes.iter().zip(&segment.states).map(|(process, (state, _))| {
        (&**process, state.strip_prefix(process).and_then(|rest| rest.strip_prefix('.')).unwrap_or(state))
    });
    let edges = segment.movers.iter().zip(&segment.edges);
    let edges: Vec<_> =
        edges.map(|(&mover, (_, edge))| JsonEdge { process: &trace.processes[mover], edge: edge.0 }).collect();
    NetworkFields {
        states: states.collect(),
        values,
        taken: (!edges.is_empty()).then_some(JsonMove { action: segment.action.as_deref(), edges }),
    }
}

fn as_object<S: Serializer>(pairs: &[(&str, impl Serialize)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}
