//! The `violated` diagnostic and the checker's warnings, at their places in the files.

use super::story::Remark;
use super::{Explanation, Source};
use crate::check::Verdict;
use crate::logic::{Node, NodeId};
use crate::source::{Code, Diagnostic, Fix, Related, Span};

impl Explanation {
    pub fn violation(&self, source: Source<'_>) -> Option<Diagnostic> {
        if self.verdict != Verdict::Violated {
            return None;
        }
        let here = |span, message| Related { file: None, span, message };
        let mut related = Vec::new();
        if let Some(culprit) = &self.culprit {
            let origin = source.property.origins[culprit.node.index()];
            related.push(here(origin.span, format!("To blame: {}.", culprit.label(source))));
            related.extend(origin.call.map(|call| here(call, "It is used here.".into())));
        }
        related.extend(self.notes().flat_map(|note| places_of(note, source)));
        let fixes = self.notes().flat_map(|note| fixes_of(note, source)).collect();
        Some(Diagnostic {
            related,
            fixes,
            ..Diagnostic::new(Code::Violated, source.property.name_span, self.sentence())
        })
    }

    pub fn warnings(&self, source: Source<'_>) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for remark in &self.remarks {
            let Some(code) = remark.code else { continue };
            for (span, inside) in places_to_warn(remark, source) {
                let inside = inside.map(|span| Related { file: None, span, message: "This is never true.".into() });
                let related = inside.into_iter().chain(places_of(remark, source)).collect();
                let fixes = fixes_of(remark, source).collect();
                warnings.push(Diagnostic {
                    related,
                    fixes,
                    ..Diagnostic::new(code, span, as_message(&remark.text.plain()))
                });
            }
        }
        warnings
    }

    /// Those of the [`warnings`](Self::warnings), without the cost of their fixes, which may parse the model.
    pub fn warning_codes(&self, source: Source<'_>) -> impl Iterator<Item = Code> {
        self.remarks.iter().filter_map(move |remark| remark.code.filter(|_| !places_to_warn(remark, source).is_empty()))
    }

    /// The fixes that belong to no diagnostic, because the property holds.
    pub fn suggestions(&self, source: Source<'_>) -> Vec<Fix> {
        self.notes().filter(|_| self.verdict == Verdict::Holds).flat_map(|note| fixes_of(note, source)).collect()
    }
}

/// Other diagnostics start in lower case, and have no full stop.
fn as_message(sentence: &str) -> String {
    let mut letters = sentence.trim_end_matches('.').chars();
    letters.next().map(|first| first.to_ascii_lowercase()).into_iter().chain(letters).collect()
}

pub(super) fn fixes_of(remark: &Remark, source: Source<'_>) -> impl Iterator<Item = Fix> {
    remark.remedies.iter().filter_map(move |remedy| remedy.fix(source))
}

fn places_of(remark: &Remark, source: Source<'_>) -> impl Iterator<Item = Related> {
    remark.places.iter().map(move |(place, note)| Related {
        file: Some(source.model_path.to_owned()),
        span: source.span_of(*place),
        message: note.plain(),
    })
}

fn places_to_warn(remark: &Remark, source: Source<'_>) -> Vec<(Span, Option<Span>)> {
    if remark.implications.is_empty() {
        vec![(source.property.name_span, None)]
    } else {
        idle_places(&remark.implications, source)
    }
}

/// Each written premise of which every instance is idle: its place in the property, and in a `def` if it is in one.
fn idle_places(idle: &[NodeId], source: Source<'_>) -> Vec<(Span, Option<Span>)> {
    let Some(property) = &source.property.property else { return Vec::new() };
    let origins = &source.property.origins;
    let (mut places, mut busy) = (Vec::new(), Vec::new());
    for (index, node) in property.formula.nodes().iter().enumerate() {
        if let Node::Implies { premise, .. } = node {
            let (whole, left) = (origins[index], origins[premise.index()]);
            let written = [Some(left.span), left.call].into_iter().flatten().find(|&span| whole.span.contains(span));
            let span = written.unwrap_or(whole.span);
            let place = whole.call.map_or((span, None), |call| (call, Some(span)));
            if idle.binary_search(&NodeId::from(index)).is_ok() { &mut places } else { &mut busy }.push(place);
        }
    }
    places.sort();
    places.dedup();
    places.retain(|place| !busy.contains(place));
    places
}
