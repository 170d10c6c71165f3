//! Turns a remedy into edits of the specification as it now stands.

use super::Source;
use super::model_fixes::ModelRemedy;
use crate::logic::{NodeId, Runs};
use crate::model::Rational;
use crate::source::{Edit, Fix, Span, line_ending};

#[derive(Clone, Debug)]
pub enum Remedy {
    Runs(Runs),
    Bound(Rational),
    /// Puts `alive[a] & alive[b] ->` before the operand of a `G`.
    WhileAlive(NodeId, Vec<String>),
    /// Makes each `F` or `G` also look at the present.
    IncludeNow(Vec<NodeId>),
    /// Gives a `G` this interval.
    Interval(NodeId, String),
    InModel(ModelRemedy),
}

/// An `F` or a `G` as it is written.
struct Operator<'a> {
    letter: char,
    span: Span,
    /// Empty, and just after the letter, if none is written.
    interval: Span,
    operand: &'a str,
}

impl Remedy {
    /// `None` where the text does not have the shape that the edit needs.
    pub fn fix(&self, source: Source<'_>) -> Option<Fix> {
        let edit = |span, text| vec![Edit { span, text }];
        let (title, edits) = match self {
            Remedy::InModel(remedy) => return remedy.fix(source),
            Remedy::Runs(runs) => {
                let line = if *runs == Runs::Full { "runs full;" } else { "runs any;" };
                let edits = match (source.header.runs, source.header.bound.or(source.header.model)) {
                    (Some(span), _) => edit(span, line.into()),
                    (None, before) => {
                        edit(end_of_line(source.text, before?), format!("{}{line}", line_ending(source.text)))
                    }
                };
                (format!("Use `{line}` in this file"), edits)
            }
            Remedy::Bound(bound) => {
                (format!("Raise the bound to {bound}"), edit(source.property.bound_span?, bound.to_string()))
            }
            Remedy::WhileAlive(node, paths) => {
                let written = in_the_property(source, *node)
                    .filter(|it| it.letter == 'G' && !is_negated(source, *node))
                    .filter(|it| paths.iter().all(|path| is_in_scope(source, path, it.span)))?;
                // `<->` binds more loosely than `->`, so it keeps its brackets.
                let is_loose = written.operand.contains("<->") || written.operand.contains('↔');
                let operand = if is_loose { written.operand } else { without_brackets(written.operand) };
                let span = Span::new(written.span.end - written.operand.len(), written.span.end);
                let guard = all_alive(paths);
                (format!("Require it only while `{guard}`"), edit(span, format!("({guard} -> {operand})")))
            }
            Remedy::IncludeNow(nodes) => {
                let mut edits = nodes.iter().map(|&node| include_now(source, node)).collect::<Option<Vec<_>>>()?;
                edits.sort_by_key(|edit| edit.span);
                edits.dedup();
                ("Include the present moment".into(), edits)
            }
            Remedy::Interval(node, interval) => {
                let written = in_the_property(source, *node)?;
                (format!("Stop in time: `{}{interval}`", written.letter), edit(written.interval, interval.clone()))
            }
        };
        Some(Fix::new(title, edits))
    }
}

pub fn all_alive(paths: &[String]) -> String {
    paths.iter().map(|path| format!("alive[{path}]")).collect::<Vec<_>>().join(" & ")
}

fn include_now(source: Source<'_>, node: NodeId) -> Option<Edit> {
    let Operator { letter, span, operand, .. } = in_the_property(source, node)?;
    let is_closed = !operand.contains([' ', '\n', '.', ':']) || without_brackets(operand) != operand;
    let now = if is_closed { operand.to_owned() } else { format!("({operand})") };
    let joint = if letter == 'G' { '&' } else { '|' };
    Some(Edit { span, text: format!("({now} {joint} {})", &source.text[span.range()]) })
}

fn is_negated(source: Source<'_>, node: NodeId) -> bool {
    source.property.origins[node.index()].negated
}

fn is_in_scope(source: Source<'_>, path: &str, span: Span) -> bool {
    let mut binders =
        source.property.origins.iter().filter(|origin| origin.call.is_none() && origin.span.contains(span));
    binders.any(|origin| origin.binder.is_some_and(|binder| &source.text[binder.range()] == path))
}

/// An operator in a `def` is left alone, since other properties may rest on it.
fn in_the_property(source: Source<'_>, node: NodeId) -> Option<Operator<'_>> {
    let origin = source.property.origins.get(node.index()).filter(|origin| origin.call.is_none())?;
    let (span, interval) = (origin.span, origin.interval?);
    source.text.get(span.range()).filter(|text| !text.contains("//") && !text.contains("/*"))?;
    let letter =
        source.text[span.start..interval.start].trim_end().parse().ok().filter(|it| matches!(it, 'F' | 'G'))?;
    let operand = source.text[interval.end..span.end].trim_start();
    Some(Operator { letter, span, interval: Span::new(span.start + 1, interval.end), operand })
}

/// Up to the bracket, of either shape, that closes the one with which `text` starts.
fn bracketed_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let closes = |c: char| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        depth == 0
    };
    text.find(closes).filter(|&last| last > 0).map(|last| last + 1)
}

fn without_brackets(text: &str) -> &str {
    if text.starts_with('(') && bracketed_length(text) == Some(text.len()) { &text[1..text.len() - 1] } else { text }
}

/// After a comment that ends the line, so that the comment stays with what it is about.
fn end_of_line(text: &str, declaration: Span) -> Span {
    let rest = text[declaration.end..].split(['\n', '\r']).next().unwrap_or_default();
    Span::empty(declaration.end + if rest.trim_start().starts_with("//") { rest.len() } else { 0 })
}
