//! Turns a verdict into what a user reads.
//!
//! An [`Explanation`] is worked out once, and holds no place in any file, so it stays good for as long as the verdict
//! does. The terminal, the hover, the diagnostics, the JSON and the report are all views of it.

mod array_line;
mod diagnostics;
mod dot;
mod escape;
mod example;
mod excerpt;
mod fixes;
mod folding;
mod json;
mod markdown;
mod model_fixes;
mod names;
mod prose;
mod report;
mod starts;
mod stopped;
mod story;
mod styled;
mod table;
mod terminal;
#[cfg(test)]
mod tests;
mod timeline;
mod trace;
mod variables;

pub use dot::dot;
pub use escape::{printable, shorten};
pub use markdown::Picture;
pub use prose::list;
pub use report::{ReportEntry, report};
pub use trace::{Path, Segment, Trace};

use crate::analysis::{AnalysedProperty, Header};
use crate::check::advice::Advice;
use crate::check::evidence::{self, Moment, When};
use crate::check::{Budget, Cancellation, Outcome, Verdict};
use crate::import::ModelSpans;
use crate::logic::{Node, NodeId, Property};
use crate::model::{Model, Rational};
use crate::source::{Code, Span};
use prose::Prose;
use story::{Attempt, Remark, Story};
use table::Place;
use table::Table;
use timeline::{Mark, Timeline};

/// Where a property and its model are written, as the files now stand.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    /// The specification's.
    pub text: &'a str,
    pub header: &'a Header,
    pub property: &'a AnalysedProperty,
    pub model_path: &'a std::path::Path,
    pub model_text: &'a str,
    pub model_spans: &'a ModelSpans,
}

impl Source<'_> {
    fn span_of(&self, place: Place) -> Span {
        match place {
            Place::State(location) => self.model_spans.locations[location.index()],
            Place::Edge(edge) => self.model_spans.edges[edge.index()],
        }
    }
}

#[derive(Debug)]
pub struct Explanation {
    verdict: Verdict,
    bound: Rational,
    opening: Prose,
    /// The opening as plain text.
    sentence: String,
    culprit: Option<Culprit>,
    remarks: Vec<Remark>,
    executions: Option<Executions>,
    smaller_bound: Option<(Rational, bool)>,
    violating_bound: Option<Rational>,
    /// The warnings that there was no time to look for.
    unchecked: Vec<Code>,
}

/// The subformula to blame.
#[derive(Debug)]
struct Culprit {
    node: NodeId,
    truth: bool,
    /// Its negation has the other truth value, which fails where a path has ended.
    is_two_valued: bool,
    /// Such as "at 2".
    time: String,
}

/// Three views of the same executions.
#[derive(Debug)]
struct Executions {
    trace: Trace,
    timeline: Timeline,
    table: Table,
    /// By path.
    quantifiers: Vec<NodeId>,
}

impl Explanation {
    /// Evaluates the formula on the evidence, so the thread's stack must be [`STACK_SIZE`](crate::check::STACK_SIZE).
    pub fn new(model: &Model, property: &Property, outcome: &Outcome, advice: &Advice) -> Self {
        let bare = |opening: Prose| Self {
            verdict: outcome.verdict.clone(),
            bound: property.bound,
            sentence: opening.plain(),
            opening,
            culprit: None,
            remarks: Vec::new(),
            executions: None,
            smaller_bound: advice.smaller_bound,
            violating_bound: advice.violating_bound,
            unchecked: advice.audit.unmade.iter().map(|&check| story::code_of(check)).collect(),
        };
        if let Verdict::Unknown(stop) = &outcome.verdict {
            return bare(story::no_verdict(property, stop, outcome, advice));
        }
        let truth = outcome.verdict == Verdict::Holds;
        let attempt = advice.closest_attempt.as_ref();
        let witnesses =
            attempt.map(|it| &it.witnesses).or(advice.simpler_evidence.as_ref()).unwrap_or(&outcome.evidence);
        let budget = Budget::new(Cancellation::default(), None, usize::MAX);
        let blame = match evidence::blame(model, property, truth, witnesses, &budget) {
            Ok(blame) => blame,
            Err(stop) => {
                return bare(Prose::sentence(&format!("it cannot be explained: {}", printable(&stop.to_string()))));
            }
        };
        let mut story = Story::new(model, property, truth, witnesses, &blame);
        story.attempt = attempt.map(|it| if it.is_longest { Attempt::Longest } else { Attempt::BestFound });
        let has_culprit =
            advice.audit.vacuity.is_none() && (!witnesses.is_empty() || !truth && blame.culprit.node != property.root);
        Self {
            culprit: has_culprit.then(|| Culprit::of(&story)),
            remarks: [story.causes(&budget), story.surprises(advice, &budget)].concat(),
            executions: (!witnesses.is_empty()).then(|| Executions::of(&story)),
            ..bare(story.opening(advice))
        }
    }

    pub fn sentence(&self) -> &str {
        &self.sentence
    }

    pub fn trace(&self) -> Option<&Trace> {
        self.executions.as_ref().map(|executions| &executions.trace)
    }

    /// The notes and the warnings, as plain text.
    pub fn remarks(&self) -> Vec<String> {
        self.remarks.iter().map(|remark| remark.text.plain()).collect()
    }

    /// A few words for each note that casts doubt on the verdict.
    pub fn caveats(&self) -> impl Iterator<Item = &str> {
        self.remarks.iter().filter_map(|remark| remark.caveat.as_deref())
    }

    /// The remarks that are not warnings.
    fn notes(&self) -> impl Iterator<Item = &Remark> {
        self.remarks.iter().filter(|remark| remark.code.is_none())
    }
}

impl Culprit {
    fn of(story: &Story<'_>) -> Self {
        let claim = story.focus();
        let (node, time) = match (claim.window, claim.when) {
            (Some(window), When::Throughout(_)) => (window.operator, prose::at(window.read_at)),
            _ => (claim.node, prose::plain(&story.time(claim.when))),
        };
        Self { node, truth: story.truth, is_two_valued: story.is_two_valued(claim), time }
    }

    /// Such as "false at 2", of the subformula as it is written.
    fn label(&self, source: Source<'_>) -> String {
        match (source.property.origins[self.node.index()].negated, self.is_two_valued) {
            (false, _) => format!("{} {}", self.truth, self.time),
            (true, true) => format!("{} {}", !self.truth, self.time),
            (true, false) => format!("its negation is {} {}", self.truth, self.time),
        }
    }
}

impl Executions {
    fn of(story: &Story<'_>) -> Self {
        let claim = story.focus();
        let when = match (claim.when, claim.window) {
            (When::Throughout(stretch), Some(window)) if stretch.is_empty() => When::At(window.read_at),
            (when, _) => when,
        };
        let has_no_moment = matches!(story.property.formula[claim.node], Node::Quantified { .. } | Node::Constant(_));
        let mark = (!has_no_moment || when != When::At(Moment::ZERO)).then_some(Mark { when, truth: story.truth });
        let (subjects, moment) = (timeline::subjects_to_show(story), mark.map(Mark::moment));
        let watched = subjects.iter().map(|subject| subject.name(story.model)).collect();
        let trace = Trace::of(story, moment, watched);
        Self {
            timeline: Timeline::of(story, &subjects, mark),
            table: Table::of(&trace, &Vec::from_iter(&trace.paths), story.property.bound, moment),
            quantifiers: story.witnesses.iter().map(|witness| witness.quantifier).collect(),
            trace,
        }
    }
}
