//! Turns a remedy into edits of a `.ta` file as it now stands.

use super::Source;
use crate::check::advice::Opening;
use crate::model::{Comparison, LocationId, Rational};
use crate::source::{Edit, Fix, Span, line_ending};
use crate::syntax::ast::{Declaration, DeclarationKind, Expr, ExprKind, Modifier, State};
use crate::syntax::{self, Language};

#[derive(Clone, Debug)]
pub enum ModelRemedy {
    /// Each with the name of its clock.
    Open(Vec<(Opening, String)>),
    /// Lets the clock of this name get as far as this in the state.
    Widen(LocationId, String, Rational),
    /// Takes `urgent` or `committed` off the state.
    Relax(LocationId),
    /// Puts a state of no length before the initial ones, which are named. It needs the name of any clock.
    CommonStart { name: String, clock: String, starts: Vec<(LocationId, String)> },
}

/// `clock < limit` or `clock <= limit`, as it is written.
struct Deadline<'a> {
    sign: Span,
    limit: &'a Expr,
}

impl ModelRemedy {
    /// `None` for another tool's file, and where the text does not have the shape that the edit needs.
    pub fn fix(&self, source: Source<'_>) -> Option<Fix> {
        Language::of_path(source.model_path)?;
        let (text, parsed) = (source.model_text, syntax::parse(Language::Model, source.model_text));
        let state =
            |location: LocationId| find_state(&parsed.declarations, source.model_spans.locations[location.index()]);
        let deadline = |location, clock: &str| deadline_in(&state(location)?.invariant.as_ref()?.value, clock);
        let edit = |span, text: &str| Edit { span, text: text.into() };
        let number = |deadline: &Deadline<'_>, value: Rational| {
            matches!(deadline.limit.kind, ExprKind::Number(_)).then(|| edit(deadline.limit.span, &value.to_string()))
        };
        let without = |state: &State, is_unwanted: fn(Modifier) -> bool| {
            let word = state.modifiers.iter().find(|word| is_unwanted(word.value))?.span;
            Some(edit(Span::new(word.start, text.len() - text[word.end..].trim_start().len()), ""))
        };
        let (title, mut edits) = match self {
            Self::Open(openings) => {
                let mut edits = Vec::new();
                for (Opening { location, written, limit, .. }, clock) in openings {
                    let Some(written) = written else {
                        let state = state(*location).filter(|state| state.invariant.is_none())?;
                        let end = state.labels.as_ref().map_or(state.name.span, |labels| labels.span).end;
                        edits.push(edit(Span::empty(end), &format!(" invariant {clock} < {limit}")));
                        continue;
                    };
                    let deadline = deadline(*location, clock)?;
                    edits.push(edit(deadline.sign, "<"));
                    edits.extend(if limit == written { None } else { Some(number(&deadline, *limit)?) });
                }
                (format!("Open the invariant{} with `<`", if openings.len() == 1 { "" } else { "s" }), edits)
            }
            Self::Widen(location, clock, limit) => {
                let (deadline, name) = (deadline(*location, clock)?, &text[state(*location)?.name.span.range()]);
                // Only a network needs to get to the limit itself.
                let sign = has_a_process(&parsed.declarations).then(|| edit(deadline.sign, "<="));
                let edits = sign.into_iter().chain([number(&deadline, *limit)?]).collect();
                (format!("Let `{name}` last until `{clock}` is {limit}"), edits)
            }
            Self::Relax(location) => {
                let state = state(*location)?;
                let edit = without(state, |it| matches!(it, Modifier::Urgent | Modifier::Committed))?;
                (format!("Let time pass in `{}`", &text[state.name.span.range()]), vec![edit])
            }
            Self::CommonStart { name, clock, starts } => {
                let (mut edits, newline) = (Vec::new(), line_ending(text));
                let mut lines = format!("{newline}initial state {name} invariant {clock} <= 0;{newline}");
                for (location, start) in starts {
                    edits.push(without(state(*location)?, |it| it == Modifier::Initial)?);
                    lines += &format!("{name} -> {start};{newline}");
                }
                edits.push(edit(Span::empty(text.len()), &lines));
                ("Begin in one state, and choose from there".into(), edits)
            }
        };
        edits.sort_by_key(|edit| edit.span);
        edits.dedup();
        let are_apart =
            edits.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start && pair[0].span != pair[1].span);
        are_apart.then(|| Fix { in_model: true, ..Fix::new(title, edits) })
    }
}

fn find_state(declarations: &[Declaration], name: Span) -> Option<&State> {
    let declaration = declarations.iter().find(|declaration| declaration.span.contains(name))?;
    match &declaration.kind {
        DeclarationKind::State(state) => Some(state),
        DeclarationKind::For { body, .. } | DeclarationKind::Process { body, .. } => {
            find_state(&body.declarations, name)
        }
        _ => None,
    }
}

fn has_a_process(declarations: &[Declaration]) -> bool {
    declarations.iter().any(|declaration| match &declaration.kind {
        DeclarationKind::For { body, .. } => has_a_process(&body.declarations),
        kind => matches!(kind, DeclarationKind::Process { .. }),
    })
}

/// `None` unless there is exactly one for a clock of this name, whatever its indices.
fn deadline_in<'a>(invariant: &'a Expr, clock: &str) -> Option<Deadline<'a>> {
    match &invariant.kind {
        ExprKind::Parenthesized(inner) => deadline_in(inner, clock),
        ExprKind::And(parts) => {
            let mut found = parts.iter().filter_map(|part| deadline_in(part, clock));
            found.next().filter(|_| found.next().is_none())
        }
        ExprKind::Compare { operator, left, right } => {
            let is_upper = matches!(operator.value, Comparison::Less | Comparison::LessOrEqual);
            let is_the_clock =
                matches!(&left.kind, ExprKind::Reference(reference) if *reference.parts[0].name.text == *clock);
            (is_upper && is_the_clock).then_some(Deadline { sign: operator.span, limit: right })
        }
        _ => None,
    }
}
