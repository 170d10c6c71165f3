//! The executions side by side: a column for each path, and a row for each time at which one of them changes.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::array_line::one_line;
use super::escape::printable;
use super::folding::{self, Fold};
use super::variables::{Array, Group, Variables};
use super::{Path, Segment, Trace, prose};
use crate::check::evidence::{Moment, Stretch};
use crate::model::{EdgeId, LocationId, Rational, Semantics, Value, VariableId};

/// A network's first row lists at most this many states, and as many values.
const MOST_AT_THE_START: usize = 12;
const MOST_CHANGES: usize = 24;
/// Where more elements of an array change, they are written as one line.
const MOST_ELEMENTS: usize = 3;
const WIDEST_ARRAY: usize = 28;
/// The rows on either side of the focus that are never folded.
const NEAR_FOCUS: usize = 3;

#[derive(Debug)]
pub struct Table {
    pub headings: Vec<String>,
    pub rows: Vec<Row>,
    /// The row in which the property fails, or is fulfilled.
    pub focus: Option<usize>,
}

#[derive(Debug)]
pub struct Row {
    pub time: String,
    /// By path. `None` where nothing changes.
    pub cells: Vec<Option<String>>,
    pub place: Option<Place>,
    /// By path: the edges that it takes. Rows with the same ones are alike, whatever their times and values.
    edges: Vec<Vec<EdgeId>>,
}

#[derive(Clone, Copy, Debug)]
pub enum Place {
    State(LocationId),
    Edge(EdgeId),
}

/// How much of a table to show.
#[derive(Clone, Copy)]
pub struct Extent {
    pub most: usize,
    /// A table with more rows has its repetitions folded.
    pub most_unfolded: usize,
    pub after_focus: usize,
}

pub enum Shown<'t> {
    Row {
        row: &'t Row,
        is_focus: bool,
    },
    /// Says what is left out.
    Gap(String),
}

/// What one path has in a row.
struct Entry {
    key: Key,
    text: String,
    place: Option<Place>,
    edges: Vec<EdgeId>,
}

/// A moment, and which of the moves at that moment. The start of a network is its move 0.
type Key = (Moment, usize);

impl Table {
    pub fn of(trace: &Trace, paths: &[&Path], bound: Rational, focus: Option<Moment>) -> Self {
        let mut rows: BTreeMap<Key, Row> = BTreeMap::new();
        for (column, path) in paths.iter().enumerate() {
            for Entry { key, text, place, edges } in entries(trace, path, paths[0], bound) {
                let (cells, unmoved) = (vec![None; paths.len()], vec![Vec::new(); paths.len()]);
                let row = rows.entry(key).or_insert(Row { time: String::new(), cells, place: None, edges: unmoved });
                row.cells[column] = Some(printable(&text).into_owned());
                row.edges[column] = edges;
                row.place = row.place.or(place);
            }
        }
        let keys: Vec<Key> = rows.keys().copied().collect();
        let ends = keys.iter().skip(1).map(|&(moment, _)| moment).chain([Moment::at(bound)]);
        let label = |(((from, order), row), to): ((Key, Row), Moment)| {
            let time = match trace.semantics {
                Semantics::Interval => prose::interval(Stretch { from, to }),
                Semantics::Network if (from, order) == (Moment::ZERO, 0) => "start".into(),
                _ if from.just_after => format!("after {}", from.time),
                _ => from.time.to_string(),
            };
            Row { time, ..row }
        };
        Self {
            headings: paths.iter().map(|path| heading(path)).collect(),
            focus: focus.and_then(|focus| keys.partition_point(|&(moment, _)| moment <= focus).checked_sub(1)),
            rows: rows.into_iter().zip(ends).map(label).collect(),
        }
    }

    /// The rows that are asked for: the first few, those that lead up to the focus, and those just after it.
    pub fn shown(&self, Extent { most, most_unfolded, after_focus }: Extent) -> Vec<Shown<'_>> {
        let lines = self.folded(most_unfolded);
        let focus = self.focus.map(|focus| lines.partition_point(|line| line.rows.end <= focus));
        let until = focus.map_or(most, |focus| (focus + 1).saturating_add(after_focus)).min(lines.len());
        let since = if until > most { until - (most - most / 4) } else { 0 };
        let is_kept = |index: usize| index < until && (index < most / 4 || index >= since) || index == lines.len();
        let is_shown = |index: usize| is_kept(index) || index > 0 && is_kept(index - 1) && is_kept(index + 1);
        let gap = |rows: usize| Shown::Gap(format!("… {} more rows", prose::grouped(rows as u64)));
        let (mut shown, mut left_out) = (Vec::new(), 0);
        for (index, Fold { rows, round }) in lines.iter().enumerate() {
            // A fold means nothing without the round that it repeats.
            if !(index - round..=index).all(is_shown) {
                left_out += rows.len();
                continue;
            }
            shown.extend((left_out > 0).then(|| gap(std::mem::take(&mut left_out))));
            let times = || prose::grouped((rows.len() / round) as u64);
            shown.push(match round {
                0 => Shown::Row { row: &self.rows[rows.start], is_focus: self.focus == Some(rows.start) },
                1 => Shown::Gap(format!("… as the row above, {} more times", times())),
                _ => Shown::Gap(format!("… as the {round} rows above, {} more times", times())),
            });
        }
        shown.extend((left_out > 0).then(|| gap(left_out)));
        shown
    }

    /// All the rows in order. One that stands alone has a round of 0.
    fn folded(&self, most_unfolded: usize) -> Vec<Fold> {
        let (count, shapes) = (self.rows.len(), Vec::from_iter(self.rows.iter().map(|row| &row.edges)));
        let near = self.focus.map_or(count..count, |it| it.saturating_sub(NEAR_FOCUS)..it + 1 + NEAR_FOCUS);
        let foldable = [0..near.start, near.end..count].into_iter().filter(|_| count > most_unfolded);
        let alone = |row: usize| Fold { rows: row..row + 1, round: 0 };
        let (mut lines, mut next) = (Vec::new(), 0);
        for fold in foldable.flat_map(|rows| folding::folds(&shapes, rows)) {
            lines.extend((next..fold.rows.start).map(alone));
            next = fold.rows.end;
            lines.push(fold);
        }
        lines.extend((next..count).map(alone));
        lines
    }
}

fn heading(path: &Path) -> String {
    let branch = path.branches_from.as_ref().filter(|_| path.at > Rational::ZERO);
    let branch = branch.map(|parent| format!("from {parent} at {}", path.at));
    let about: Vec<String> = branch.into_iter().chain(path.note.clone()).collect();
    printable(&if about.is_empty() { path.name.clone() } else { format!("{} ({})", path.name, about.join(", ")) })
        .into()
}

fn entries(trace: &Trace, path: &Path, leftmost: &Path, bound: Rational) -> Vec<Entry> {
    let (mut entries, mut values) = (Vec::new(), path.start.clone());
    for (index, segment) in path.segments.iter().enumerate() {
        segment.update(&mut values);
        let before = index.checked_sub(1).map(|index| &path.segments[index]);
        let text = match (trace.semantics, before) {
            (Semantics::Point, _) => with_labels(&segment.edges[0].0, segment),
            (Semantics::Interval, _) => with_labels(&segment.states[0].0, segment),
            (Semantics::Network, None) if path.name != leftmost.name => start_beside(&trace.variables, path, leftmost),
            (Semantics::Network, None) => start_of(trace, path),
            (Semantics::Network, Some(before)) => move_between(&trace.variables, before, segment, &values),
        };
        let mover = if trace.semantics == Semantics::Point { Some(segment) } else { before };
        let edges: Vec<EdgeId> = mover.iter().flat_map(|mover| &mover.edges).map(|&(_, edge)| edge).collect();
        let state = || segment.states.first().map(|&(_, state)| Place::State(state));
        let place = edges.first().map(|&edge| Place::Edge(edge)).or_else(state);
        entries.push(Entry { key: next_key(&entries, segment.stretch().from), text, place, edges });
    }
    let end = path.segments.last().map(|last| last.stretch().to);
    if let Some(end) = end.filter(|&end| end < Moment::at(bound) && trace.semantics != Semantics::Point)
        && let Some(ending) = path.ending
    {
        entries.push(Entry { key: next_key(&entries, end), text: ending.into(), place: None, edges: Vec::new() });
    }
    entries
}

fn next_key(entries: &[Entry], moment: Moment) -> Key {
    (moment, entries.last().filter(|last| last.key.0 == moment).map_or(0, |last| last.key.1 + 1))
}

fn with_labels(text: &str, segment: &Segment) -> String {
    if segment.labels.is_empty() { text.into() } else { format!("{text} {{{}}}", segment.labels.join(", ")) }
}

/// Without the arrays, which have lines of their own above the table.
fn start_of(trace: &Trace, path: &Path) -> String {
    let (variables, states) = (&trace.variables, &path.segments[0].states);
    let single: Vec<VariableId> = variables.all().filter(|&variable| variables.place(variable).is_none()).collect();
    let is_watched = |variable| trace.watched.iter().any(|name| name == variables.name(variable));
    let listed = single.iter().copied().filter(|&variable| single.len() <= MOST_AT_THE_START || is_watched(variable));
    let mut parts: Vec<String> = states.iter().take(MOST_AT_THE_START).map(|(state, _)| state.clone()).collect();
    parts.extend(listed.map(|variable| assignment(variables, variable, &path.start)));
    let is_whole = parts.len() == states.len() + single.len();
    parts.join(", ") + if is_whole { "" } else { ", …" }
}

/// Only what sets it apart, which is most often the secret.
fn start_beside(variables: &Variables, path: &Path, other: &Path) -> String {
    let states = path.segments[0].states.iter().zip(&other.segments[0].states).filter(|(own, theirs)| own != theirs);
    let differing = variables.all().filter(|variable| path.start[variable.index()] != other.start[variable.index()]);
    let values =
        assignments(variables, differing, &path.start, |array, places| format!("{} as above", array.name_of(places)));
    let parts: Vec<String> = states.map(|((state, _), _)| state.clone()).chain(values).collect();
    let but = if parts.is_empty() { "" } else { ", but " };
    format!("as {}{but}{}", other.name, prose::list(parts, MOST_AT_THE_START))
}

fn move_between(variables: &Variables, before: &Segment, after: &Segment, values: &[Value]) -> String {
    let mut text = before.edges.iter().map(|(edge, _)| &**edge).collect::<Vec<_>>().join(", ");
    text.extend(before.action.as_ref().map(|action| format!(" ({action})")));
    let changes =
        assignments(variables, after.changes.iter().map(|&(variable, _)| variable), values, |array, places| {
            let line = one_line(array.notation, &array.values(values)[places.clone()], WIDEST_ARRAY);
            format!("{} = {line}", array.name_of(places))
        });
    match changes.len() {
        0 => text,
        1..=MOST_CHANGES => format!("{text}; {}", changes.join(", ")),
        _ => format!("{text}; {}", prose::list(changes, MOST_CHANGES)),
    }
}

/// Many elements of one array are told together, as the `stretch` from the first to the last.
fn assignments(
    variables: &Variables,
    which: impl Iterator<Item = VariableId>,
    values: &[Value],
    stretch: impl Fn(&Array, RangeInclusive<usize>) -> String,
) -> Vec<String> {
    let written = |group| match group {
        Group::Single(variable) => vec![assignment(variables, variable, values)],
        Group::Elements(array, places) if places.len() <= MOST_ELEMENTS => {
            places.into_iter().map(|place| assignment(variables, array.members[place], values)).collect()
        }
        Group::Elements(array, places) => vec![stretch(array, places[0]..=places[places.len() - 1])],
    };
    variables.grouped(which).into_iter().flat_map(written).collect()
}

fn assignment(variables: &Variables, variable: VariableId, values: &[Value]) -> String {
    format!("{} = {}", variables.name(variable), variables.spell(variable, &values[variable.index()]))
}
