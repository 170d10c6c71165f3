//! What the elaborated model says of its states, variables, clocks, processes and actions.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use crate::analysis::EntityId;
use crate::explain::list;
use crate::ide::instances::{Instance, dotted_path};
use crate::ide::wording::{code, code_list, counted, first_lines};
use crate::ide::{File, Kind};
use crate::model::{Condition, Domain, Location, Model, Semantics, Start, Synchronisation, Urgency, Variable};

/// Such as "A network of 2 processes, with 5 states, 6 edges and 1 clock."
pub fn summary(model: &Model) -> String {
    let what = match model.semantics {
        Semantics::Interval => "One automaton in interval semantics".into(),
        Semantics::Point => "One automaton in point semantics".into(),
        Semantics::Network => format!("A network of {}", counted(model.processes.len(), "process", "processes")),
    };
    let counts = [
        (model.locations.len(), "state", "states"),
        (model.edges.len(), "edge", "edges"),
        (model.clocks.len(), "clock", "clocks"),
        (model.variables.len(), "variable", "variables"),
    ];
    let present = counts.into_iter().filter(|&(count, ..)| count > 0);
    format!("{what}, with {}.", list(present.map(|(count, one, several)| counted(count, one, several)).collect(), 4))
}

pub fn describe(file: File, id: EntityId, found: &[Instance]) -> Vec<String> {
    let names = file.names();
    let entity = &names[id];
    let mut notes = Vec::new();
    if let Some(owner) = entity.owner.map(|owner| &names[owner]).filter(|owner| !owner.name.is_empty()) {
        let noun = entity.kind.with_article().replacen('a', "A", 1);
        notes.push(format!("{noun} of {}.", code(&owner.name)));
    }
    let Some(model) = file.model() else { return notes };
    let positions: FxHashSet<_> = found.iter().map(|instance| instance.position).collect();
    if entity.kind == Kind::Action {
        notes.extend(partners(model, &positions));
    }
    if found.len() > 1 {
        notes.push(format!("It stands for {}.", code_list(found.iter().map(|instance| &instance.name))));
    }
    if entity.kind == Kind::Process {
        let states = model.locations.iter().filter(|state| positions.contains(&state.process.index()));
        let states: IndexSet<_> = states.map(|state| &state.name).collect();
        notes.extend((!states.is_empty()).then(|| format!("Its states: {}.", code_list(states))));
    }
    notes
}

/// Which processes must all move for an action. With several instances each has partners of its own.
fn partners(model: &Model, actions: &FxHashSet<usize>) -> Option<String> {
    let edges = model.edges.iter().filter(|edge| match edge.sync {
        Synchronisation::Shared(action) => actions.contains(&action.index()),
        _ => false,
    });
    let processes: IndexSet<_> = edges.map(|edge| model.locations[edge.source.index()].process).collect();
    let names = code_list(processes.iter().map(|process| &model.processes[process.index()].name));
    match (processes.len(), actions.len()) {
        (0, _) => None,
        (1, _) => Some(format!("Only {names} has this action, so it moves alone.")),
        (_, 1) => Some(format!("{names} take it together.")),
        _ => Some(format!("{names} have edges with it.")),
    }
}

/// A part of an imported model, as a `.ta` file would declare it. Structs have no such form.
pub fn declaration(file: File, id: EntityId, found: &[Instance]) -> Option<String> {
    let (model, kind) = (file.model()?, file.names()[id].kind);
    let first = found.first().filter(|first| first.name.0.len() == dotted_path(file.names(), id).len())?;
    Some(match kind {
        Kind::State => state(model, &model.locations[first.position]),
        Kind::Variable => variable(&model.variables[first.position]),
        _ => format!("{} {}", kind.noun(), first.name),
    })
}

/// Constants of an imported model, a line for each.
pub fn constants(file: File, found: &[Instance]) -> Option<String> {
    let all = file.model_file().filter(|_| !found.is_empty())?.imported_constants();
    Some(first_lines(found.iter().map(|it| format!("const {} = {};", it.name, all[it.position].1))))
}

fn state(model: &Model, state: &Location) -> String {
    let initial = if state.initial { "initial " } else { "" };
    let urgency = match state.urgency {
        Urgency::Relaxed => "",
        Urgency::Urgent => "urgent ",
        Urgency::Committed => "committed ",
    };
    let mut text = format!("{initial}{urgency}state {}", state.name);
    let labels: Vec<_> = state.labels.iter().map(|label| model.propositions[label.index()].to_string()).collect();
    if !labels.is_empty() {
        text += &format!(" {{ {} }}", labels.join(", "));
    }
    if state.invariant != Condition::Constant(true) {
        text += &format!(" invariant {}", model.show_condition(&state.invariant));
    }
    text + ";"
}

fn variable(Variable { name, domain, start }: &Variable) -> String {
    let domain = match domain {
        Domain::Range(low, high) => format!("{low}..{high}"),
        Domain::Listed(values) => {
            format!("{{{}}}", values.iter().map(|it| it.to_string()).collect::<Vec<_>>().join(", "))
        }
        Domain::Boolean => "bool".into(),
    };
    let start = if let Start::Value(value) = start { value.to_string() } else { "any".into() };
    format!("var {name}: {domain} = {start};")
}
