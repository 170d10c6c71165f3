//! Small random models, of which many stop time.

use std::fmt::Write;

use fastrand::Rng;

use crate::model::{Address, ChannelUse, Condition, Model, Partner, Synchronisation};

pub fn network(rng: &mut Rng) -> String {
    let mut text = String::from("var secret: 0..1 = any; var turn: 0..1 = 0;\n");
    let is_tidy = rng.bool();
    for process in 0..rng.usize(1..=2) {
        writeln!(text, "process P{process} {{ clock x;").unwrap();
        for state in 0..3 {
            let kind = if state == 0 { "initial" } else { pick(rng, &["", "", "", "", "urgent", "committed"]) };
            let invariant = pick(
                rng,
                &["", "", "invariant x <= 1", "invariant x <= 2", "invariant x <= 1 + secret", "invariant x <= turn"],
            );
            writeln!(text, "{kind} state s{state} {invariant};").unwrap();
        }
        for edge in 0..rng.usize(3..=5) {
            let (source, target) = (edge % 3, rng.usize(0..3));
            let sync = if is_tidy { "" } else { pick(rng, &["", "", "", "sync go"]) };
            let clock = pick(rng, &["true", "true", "x >= 1", "x == 1", "x <= 1", "x >= 2"]);
            let data = if is_tidy { "true" } else { pick(rng, &["true", "true", "secret == 0", "turn == 1"]) };
            let (update, reset) = (
                pick(rng, &["", "", "", "do turn = 1 - turn", "do turn = turn + 1"]),
                pick(rng, &["", "reset x", "reset x"]),
            );
            writeln!(text, "s{source} -> s{target} {sync} when {clock} & {data} {update} {reset};").unwrap();
        }
        text += "}\n";
    }
    text
}

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}

pub fn automaton(rng: &mut Rng) -> String {
    let mut text = String::from("clock x, y;\n");
    for state in 0..3 {
        let invariant = pick(
            rng,
            &["", "invariant x <= 0", "invariant x <= 1", "invariant x < 1", "invariant x < 2", "invariant y <= 2"],
        );
        writeln!(text, "{} state s{state} {invariant};", if state == 0 { "initial" } else { "" }).unwrap();
    }
    for edge in 0..rng.usize(3..=5) {
        let (guard, reset) =
            (pick(rng, &["true", "true", "x >= 1", "x > 1", "x < 2"]), pick(rng, &["", "reset x", "reset x, y"]));
        writeln!(text, "s{} -> s{} when {guard} {reset};", edge % 3, rng.usize(0..3)).unwrap();
    }
    text
}

/// Turns the action of two processes into a channel or a sync vector, as another tool's file would have it.
pub fn vary_synchronisation(model: &mut Model, rng: &mut Rng) {
    let (kind, [broadcast, urgent]) = (rng.usize(..3), [rng.bool(), rng.usize(..3) == 0]);
    if model.processes.len() < 2 || model.actions.is_empty() || kind == 0 {
        return;
    }
    let partner = |process: usize, weak| Partner { process: process.into(), action: 0.into(), weak };
    model.sync_vectors.extend((kind == 1).then(|| vec![partner(0, false), partner(1, broadcast)]));
    for edge in model.edges.iter_mut().filter(|edge| edge.sync != Synchronisation::Alone) {
        if kind == 1 {
            edge.sync = Synchronisation::Event(0.into());
            continue;
        }
        let sends = model.locations[edge.source.index()].process.index() == 0;
        if urgent || broadcast && !sends {
            edge.guard = Condition::Constant(true);
        }
        edge.sync = Synchronisation::Channel(Box::new(ChannelUse {
            written: "go".into(),
            channel: Address::at(0),
            sends,
            broadcast,
            urgent,
        }));
    }
}
