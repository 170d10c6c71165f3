//! Executions and witnesses from strings, for tests.

use super::{Execution, Step, Witness};
use crate::logic::{Node, NodeId, Property};
use crate::model::{Configuration, EdgeId, Model, Move, Rational, Stepper, Value};

/// Reads, for example, `"idle key=1 1:0 3/2+:2,4 6)"`.
///
/// Names and `variable=value` choose the start. `time:edges` is a step, which is late if a `+` follows the time. The
/// last word is the end, with its bracket. Guards and invariants are not looked at.
pub fn execution(model: &Model, text: &str) -> Execution {
    let stepper = Stepper::new(model);
    let (words, end) = text.rsplit_once(' ').unwrap_or(("", text));
    let (moves, wanted): (Vec<_>, Vec<_>) = words.split_whitespace().partition(|word| word.contains(':'));
    let mut start = stepper.initial().next().expect("the model has a start");
    wanted.into_iter().for_each(|word| choose(model, &mut start, word));
    let mut steps: Vec<Step> = Vec::new();
    for word in moves {
        let (time, edges) = word.split_once(':').unwrap();
        let edges: Vec<EdgeId> = edges.split(',').map(|edge| EdgeId(edge.parse().unwrap())).collect();
        let mut target = None;
        let mut look = |offered: Result<Move, _>| {
            target = offered.ok().filter(|it| it.edges[..] == edges).map(|it| it.target).or(target.take());
        };
        stepper.moves(steps.last().map_or(&start, |step| &step.target), &mut look).unwrap();
        let target = target.unwrap_or_else(|| panic!("there is no move {word}"));
        steps.push(Step { time: number(time.trim_end_matches('+')), late: time.ends_with('+'), edges, target });
    }
    Execution { start, steps, end: number(&end[..end.len() - 1]), end_closed: end.ends_with(']') }
}

/// Each is `"path: execution"` or `"path at time: execution"`, and branches from the one before it.
pub fn witnesses(model: &Model, property: &Property, texts: &[&str]) -> Vec<Witness> {
    let witness = |(index, text): (usize, &&str)| {
        let (head, steps) = text.split_once(": ").unwrap();
        let (path, at) = head.split_once(" at ").unwrap_or((head, "0"));
        let binds = |node: &Node| matches!(node, Node::Quantified { name, .. } if **name == *path);
        let quantifier = NodeId::from(property.formula.nodes().iter().position(binds).expect("the path is bound"));
        Witness { quantifier, parent: index.checked_sub(1), at: number(at), execution: execution(model, steps) }
    };
    texts.iter().enumerate().map(witness).collect()
}

pub fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

fn choose(model: &Model, start: &mut Configuration, word: &str) {
    if let Some((name, value)) = word.split_once('=') {
        let variable = model.variables.iter().position(|it| it.name.to_string() == name).expect("it is a variable");
        let value = value.parse().map_or_else(|_| Value::Symbol(value.into()), Value::Number);
        let slot = model.variables[variable].domain.slot_of(&value).expect("it is in the domain");
        start.0[model.processes.len() + variable] = slot;
    } else {
        let location =
            (0..model.locations.len()).find(|&it| model.show_location(it.into()) == word).expect("it is a state");
        start.0[model.locations[location].process.index()] = location as i32;
    }
}
