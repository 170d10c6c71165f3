//! The executions of an explanation as plain data, in the user's names.

use super::array_line::one_line;
use super::story::Story;
use super::variables::{Array, Variables};
use crate::check::evidence::{Execution, Moment, Stay, Step, Stretch};
use crate::model::{Configuration, EdgeId, LocationId, Model, Rational, Semantics, Value, VariableId};

/// A panel lists the elements of an array up to this length, and has one line for a longer one.
const LONGEST_LISTED_ARRAY: usize = 16;
const WIDEST_ARRAY: usize = 72;

#[derive(Debug)]
pub struct Trace {
    pub semantics: Semantics,
    /// When the property fails, or is fulfilled.
    pub moment: Option<Moment>,
    /// The labels and variables that matter.
    pub watched: Vec<String>,
    pub processes: Vec<String>,
    pub paths: Vec<Path>,
    pub(super) variables: Variables,
    /// How many ways there are for them to start.
    pub(super) start_values: u64,
}

#[derive(Debug)]
pub struct Path {
    pub name: String,
    pub branches_from: Option<String>,
    pub at: Rational,
    /// Set if the path is shown only to explain.
    pub note: Option<String>,
    /// What to say where it ends before the bound.
    pub(super) ending: Option<&'static str>,
    /// By variable.
    pub(super) start: Vec<Value>,
    pub segments: Vec<Segment>,
}

/// A stay, or in point semantics an event. In a network it is empty if it is left at the instant that it is entered.
#[derive(Debug)]
pub struct Segment {
    pub from: Rational,
    pub from_closed: bool,
    pub to: Rational,
    pub to_closed: bool,
    /// One for each process.
    pub states: Vec<(String, LocationId)>,
    pub labels: Vec<String>,
    /// The variables that differ from the segment before. To hold them all would take the square of a secret's length.
    pub(super) changes: Vec<(VariableId, Value)>,
    /// Those that end the stay, or the one that is the event.
    pub edges: Vec<(String, EdgeId)>,
    /// The process of each of those edges, by its place in [`Trace::processes`].
    pub movers: Vec<usize>,
    /// What they synchronise on.
    pub action: Option<String>,
}

impl Segment {
    pub(super) fn stretch(&self) -> Stretch {
        let from = Moment { time: self.from, just_after: !self.from_closed };
        Stretch { from, to: Moment { time: self.to, just_after: self.to_closed } }
    }

    /// Takes the values of the segment before to those of this one.
    pub(super) fn update(&self, values: &mut [Value]) {
        self.changes.iter().for_each(|(variable, value)| values[variable.index()] = value.clone());
    }
}

impl Path {
    fn of(story: &Story<'_>, execution: &Execution) -> Self {
        Self {
            name: String::new(),
            branches_from: None,
            at: Rational::ZERO,
            note: None,
            ending: Some("(ended)"),
            start: story.variables.all().map(|it| story.model.value_of(&execution.start, it)).collect(),
            segments: segments(story.model, execution),
        }
    }
}

impl Trace {
    pub(super) fn of(story: &Story<'_>, moment: Option<Moment>, watched: Vec<String>) -> Self {
        let paths = story.witnesses.iter().enumerate().map(|(index, witness)| Path {
            name: story.distinct_name(index),
            branches_from: witness.parent.map(|parent| story.distinct_name(parent)),
            at: witness.at,
            note: story.note(index).map(String::from),
            ..Path::of(story, &witness.execution)
        });
        Self::of_paths(story, paths.collect(), moment, watched)
    }

    /// An execution that belongs to no quantifier.
    pub(super) fn of_one(story: &Story<'_>, execution: &Execution, ending: Option<&'static str>) -> Self {
        let path = Path { name: "example".into(), ending, ..Path::of(story, execution) };
        Self::of_paths(story, vec![path], None, Vec::new())
    }

    fn of_paths(story: &Story<'_>, paths: Vec<Path>, moment: Option<Moment>, watched: Vec<String>) -> Self {
        let processes = story.model.processes.iter().map(|process| process.name.to_string()).collect();
        let (variables, start_values) = (story.variables.clone(), story.model.start_values());
        Self { semantics: story.model.semantics, moment, watched, processes, paths, variables, start_values }
    }

    /// By segment: names and values for a panel. A long array is one value, but for the elements that are watched.
    pub fn panel_values(&self, path: &Path) -> Vec<Vec<(String, String)>> {
        let variables = &self.variables;
        let is_long = |array: &Array| array.members.len() > LONGEST_LISTED_ARRAY;
        let is_listed = |&variable: &VariableId| {
            variables.place(variable).is_none_or(|(array, _)| !is_long(&variables.arrays[array]))
                || self.watched.iter().any(|name| name == variables.name(variable))
        };
        let listed: Vec<VariableId> = variables.all().filter(is_listed).collect();
        let (mut values, mut lines) = (path.start.clone(), vec![None; variables.arrays.len()]);
        let of_segment = |segment: &Segment| {
            segment.update(&mut values);
            segment.changes.iter().filter_map(|it| variables.place(it.0)).for_each(|(array, _)| lines[array] = None);
            let mut named: Vec<_> =
                listed.iter().map(|&it| (variables.name(it).into(), variables.show(it, &values[it.index()]))).collect();
            for (array, line) in variables.arrays.iter().zip(&mut lines).filter(|(array, _)| is_long(array)) {
                let write = || (array.name(), one_line(array.notation, &array.values(&values), WIDEST_ARRAY));
                named.push(line.get_or_insert_with(write).clone());
            }
            named
        };
        path.segments.iter().map(of_segment).collect()
    }
}

fn segments(model: &Model, execution: &Execution) -> Vec<Segment> {
    // Stay n ends with step n, and event n is step n.
    let steps = execution.steps.iter().map(Some).chain([None]);
    let mut before = &execution.start;
    let stays = execution.stays(model.semantics).zip(steps);
    stays.map(|(stay, step)| segment(model, std::mem::replace(&mut before, stay.configuration), stay, step)).collect()
}

fn segment(model: &Model, before: &Configuration, stay: Stay<'_>, step: Option<&Step>) -> Segment {
    let edges = step.map_or(&[][..], |step| &step.edges);
    let locations = || model.locations_of(stay.configuration);
    let mut labels: Vec<_> = match model.semantics {
        Semantics::Point => edges.iter().flat_map(|edge| &model.edges[edge.index()].event).collect(),
        _ => locations().flat_map(|location| &model.locations[location.index()].labels).collect(),
    };
    labels.sort();
    labels.dedup();
    let changed = model.differing_variables(before, stay.configuration);
    Segment {
        from: stay.seen.from.time,
        from_closed: !stay.seen.from.just_after,
        to: stay.seen.to.time,
        to_closed: stay.seen.to.just_after,
        states: locations().map(|location| (model.show_location(location), location)).collect(),
        labels: labels.into_iter().map(|label| model.propositions[label.index()].to_string()).collect(),
        changes: changed.map(|variable| (variable, model.value_of(stay.configuration, variable))).collect(),
        edges: edges.iter().map(|&edge| (model.show_edge(edge), edge)).collect(),
        movers: edges.iter().map(|&edge| model.process_of(edge).index()).collect(),
        action: edges.first().and_then(|&edge| model.show_sync(edge)),
    }
}
