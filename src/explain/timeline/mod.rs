//! The paths one above the other, with only what matters to the verdict.

mod axis;
pub mod svg;
pub mod text;

use indexmap::IndexSet;
use unicode_width::UnicodeWidthStr;

use super::escape::printable;
use super::story::{Story, Subject};
use crate::check::evidence::{Execution, Moment, Stay, Stretch, When, Witness};
use crate::logic::Atom;
use crate::model::{Model, ProcessId, Rational, Semantics};

/// Rows for each path, besides those of its states.
const MOST_SUBJECTS: usize = 6;
const MOST_ELEMENTS: usize = 2;
const MOST_PROCESSES: usize = 3;
const WIDEST_OVERHANG: usize = 14;

#[derive(Clone, Debug)]
pub struct Timeline {
    pub lanes: Vec<Lane>,
    pub mark: Option<Mark>,
    bound: Rational,
}

/// When the verdict is settled.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub when: When,
    pub truth: bool,
}

#[derive(Clone, Debug)]
pub struct Lane {
    name: String,
    /// Its place among all the paths, which chooses its colour.
    ordinal: usize,
    /// Where it branches or why it is shown, and the time at which to say so.
    caption: Option<(Rational, String)>,
    alive: Stretch,
    rows: Vec<Row>,
}

#[derive(Clone, Debug)]
struct Row {
    name: String,
    /// A proposition has runs only where it is true, and they have no text.
    runs: Vec<Run>,
}

#[derive(Clone, Debug)]
struct Run {
    stretch: Stretch,
    text: String,
}

impl Timeline {
    pub fn of(story: &Story<'_>, subjects: &[Subject], mark: Option<Mark>) -> Self {
        let model = story.model;
        let processes = processes_to_show(story, subjects);
        let lanes = story.witnesses.iter().enumerate().map(|(index, witness)| {
            let execution = &witness.execution;
            let mut rows: Vec<Row> = processes.iter().map(|&process| state_row(story, execution, process)).collect();
            let own_rows = subjects
                .iter()
                .filter(|subject| process_of(model, **subject).is_none_or(|it| !processes.contains(&it)));
            rows.extend(own_rows.map(|&subject| subject_row(story, execution, subject)));
            if rows.is_empty() {
                rows.push(subject_row(story, execution, Subject::Atom(Atom::Alive)));
            }
            let parent = witness.parent.filter(|_| witness.at > Rational::ZERO);
            let branch = parent.map(|parent| format!("branches from {}", story.distinct_name(parent)));
            let twin = witness.parent.filter(|&parent| story.witnesses[parent].execution == *execution);
            let twin = twin.map(|parent| format!("same as {}", story.distinct_name(parent)));
            let about: Vec<String> =
                branch.into_iter().chain(story.note(index).map(String::from)).chain(twin).collect();
            let caption = (!about.is_empty()).then(|| (witness.at, printable(&about.join(", ")).into_owned()));
            let name = printable(&story.distinct_name(index)).into_owned();
            Lane { name, ordinal: index, caption, alive: execution.alive(), rows }
        });
        Self { lanes: lanes.collect(), mark, bound: story.property.bound }
    }

    pub fn only(&self, lane: usize) -> Self {
        Self { lanes: vec![self.lanes[lane].clone()], mark: self.mark, bound: self.bound }
    }

    /// The columns that the texts of final instants need after the last time.
    fn overhang(&self) -> usize {
        let widths = self.rows().filter_map(Row::final_instant).map(|run| run.text.width() + 2);
        widths.max().unwrap_or(0).min(WIDEST_OVERHANG)
    }

    fn rows(&self) -> impl Iterator<Item = &Row> {
        self.lanes.iter().flat_map(|lane| &lane.rows)
    }
}

impl Row {
    fn is_a_proposition(&self) -> bool {
        self.runs.iter().all(|run| run.text.is_empty())
    }

    /// An instant has no room for its text, but the last can have it to its right.
    fn final_instant(&self) -> Option<&Run> {
        self.runs.last().filter(|run| run.stretch.is_instant() && !run.text.is_empty())
    }
}

impl Mark {
    /// The moment to look at: for a window that passes in vain, its last.
    pub fn moment(self) -> Moment {
        match self.when {
            When::Throughout(stretch) if !self.truth && !stretch.is_empty() => {
                Moment::at(stretch.to.time).max(stretch.from)
            }
            when => when.first(),
        }
    }

    fn label(self) -> &'static str {
        match (self.when, self.truth) {
            (When::At(_), false) => "fails here",
            (When::At(_), true) => "fulfilled here",
            (When::Throughout(_), false) => "never happens",
            (When::Throughout(_), true) => "holds throughout",
            (When::Somewhere(_), false) => "fails in here",
            (When::Somewhere(_), true) => "fulfilled in here",
        }
    }
}

/// The few subjects worth a row: those that the culprit rests on, and then those in which something happens.
pub fn subjects_to_show(story: &Story<'_>) -> Vec<Subject> {
    let model = story.model;
    let varies = |subject: Subject| {
        let stays = story.witnesses.iter().enumerate().flat_map(|(index, Witness { execution, .. })| {
            let first = (model.semantics != Semantics::Point).then_some(0);
            let later = story.steps_that_change(subject, index).into_iter().map(|step| step + 1);
            first.into_iter().chain(later).map(|taken| execution.stay(model.semantics, taken))
        });
        let mut values = stays.map(|stay| story.value(subject, stay));
        let first = if model.semantics == Semantics::Point { Some(false.to_string()) } else { values.next() };
        values.any(|value| Some(value) != first)
    };
    let in_facts: IndexSet<Subject> = story.culprit_subjects();
    let candidates = story.what_matters().into_iter();
    // The start of an array has a line of its own, so only a few elements that change are worth a row.
    let mut rows_by_array = vec![0; story.variables.arrays.len()];
    let has_room = |subject: &Subject| {
        let (Subject::Variable(variable) | Subject::Initial(variable)) = *subject else { return true };
        let Some((array, _)) = story.variables.place(variable) else { return true };
        let changes = *subject == Subject::Variable(variable) && story.ever_changes(variable);
        rows_by_array[array] += usize::from(changes);
        changes && rows_by_array[array] <= MOST_ELEMENTS
    };
    let candidates = candidates.filter(has_room);
    candidates.filter(|subject| in_facts.contains(subject) || varies(*subject)).take(MOST_SUBJECTS).collect()
}

fn process_of(model: &Model, subject: Subject) -> Option<ProcessId> {
    let Subject::Atom(Atom::Location(location)) = subject else { return None };
    Some(model.locations[location.index()].process)
}

/// Those whose states the formula names, or else carry its labels, or else all if they are few.
fn processes_to_show(story: &Story<'_>, subjects: &[Subject]) -> IndexSet<ProcessId> {
    let model = story.model;
    if model.processes.len() <= 2 {
        return (0..model.processes.len()).map(ProcessId::from).collect();
    }
    let mut processes: IndexSet<ProcessId> =
        subjects.iter().filter_map(|&subject| process_of(model, subject)).collect();
    if processes.is_empty() {
        let is_shown = |label: &_| subjects.contains(&Subject::Atom(Atom::Label(*label)));
        processes.extend(model.locations.iter().filter(|it| it.labels.iter().any(is_shown)).map(|it| it.process));
        processes.truncate(if processes.len() > 2 { 0 } else { 2 });
    }
    processes.truncate(if story.witnesses.len() == 1 { MOST_SUBJECTS } else { MOST_PROCESSES });
    processes.sort();
    processes
}

fn state_row(story: &Story<'_>, execution: &Execution, process: ProcessId) -> Row {
    let model = story.model;
    if model.semantics == Semantics::Point {
        return subject_row(story, execution, Subject::Atom(Atom::Event));
    }
    let state = |stay: Stay<'_>| {
        (stay.seen, model.locations[model.location_of(stay.configuration, process).index()].name.to_string())
    };
    let name = model.processes[process.index()].name.to_string();
    row(if name.is_empty() { "state" } else { &name }, execution.stays(model.semantics).map(state))
}

fn subject_row(story: &Story<'_>, execution: &Execution, subject: Subject) -> Row {
    let model = story.model;
    let runs = execution.stays(model.semantics).filter_map(|stay| match subject {
        Subject::Atom(atom) => stay.shows(model, atom).then(|| (stay.seen, String::new())),
        Subject::Variable(_) | Subject::Initial(_) => Some((stay.seen, story.value(subject, stay))),
    });
    row(&subject.name(model), runs)
}

fn row(name: &str, pieces: impl Iterator<Item = (Stretch, String)>) -> Row {
    let mut runs: Vec<Run> = Vec::new();
    for (stretch, text) in pieces.filter(|(stretch, _)| !stretch.is_empty()) {
        let text = printable(&text).into_owned();
        match runs.last_mut() {
            Some(last) if last.stretch.to == stretch.from && last.text == text => last.stretch.to = stretch.to,
            _ => runs.push(Run { stretch, text }),
        }
    }
    Row { name: printable(name).into_owned(), runs }
}
