//! Edges that have no one to synchronise with.

use super::check_model;
use crate::analysis::{ModelFormat, analyse_model};

#[test]
fn a_misspelt_action_is_offered_the_other_name() {
    let found = check_model(
        "process Client { initial state s; s -> s sync «lonely-action:requst»; s -> s sync reply; }
        process Server { initial state s; s -> s sync «lonely-action:request»; s -> s sync reply; }",
    );
    let offers: Vec<_> = found.iter().map(|warning| &warning.fixes[0].edits[0].text).collect();
    assert_eq!(offers, ["request", "requst"]);
}

#[test]
fn an_index_that_the_partner_lacks_is_reported_once() {
    let found = check_model(
        "for i in 1..4 { process User(i) { initial state s; s -> s sync «lonely-action:ask(i)»; } }
        process Desk { initial state s; for i in 1..2 { s -> s sync ask(i); } }",
    );
    assert!(found[0].message.starts_with("only `User(3)` has the action `ask(3)`"), "{}", found[0].message);
    assert_eq!(found[0].fixes, []);
}

#[test]
fn copies_of_one_process_are_partners() {
    check_model("for i in 1..2 { process P(i) { initial state s; s -> s sync tick; } }");
    check_model("process P { initial state s; s -> s sync «lonely-action:tick»; s -> s sync «lonely-action:tick»; }");
}

fn messages(text: &str, format: ModelFormat) -> Vec<String> {
    analyse_model(text, format).diagnostics.into_iter().map(|warning| warning.message).collect()
}

/// Each process has one edge, with this synchronisation.
fn uppaal(channels: &str, labels: &[&str]) -> Vec<String> {
    let template = |(index, label)| {
        format!(
            r#"<template><name>P{index}</name><location id="s{index}"/><init ref="s{index}"/>
            <transition><source ref="s{index}"/><target ref="s{index}"/>
            <label kind="synchronisation">{label}</label></transition></template>"#
        )
    };
    let templates: String = labels.iter().enumerate().map(template).collect();
    let system = (0..labels.len()).map(|index| format!("P{index}")).collect::<Vec<_>>().join(", ");
    let text = format!("<nta><declaration>{channels}</declaration>{templates}<system>system {system};</system></nta>");
    messages(&text, ModelFormat::Uppaal)
}

#[test]
fn a_channel_needs_another_process_at_its_other_end() {
    assert_eq!(
        uppaal("chan start, strat;", &["start!", "strat?"]),
        [
            "no other process receives on `start`, so this edge is never taken; did you mean `strat`?",
            "no other process sends on `strat`, so this edge is never taken; did you mean `start`?",
        ]
    );
    assert_eq!(uppaal("chan go;", &["go!", "go!"]).len(), 2);
    assert_eq!(uppaal("chan go[2];", &["go[0]!", "go[1]?"]).len(), 2);
    assert_eq!(uppaal("broadcast chan go;", &["go?"]).len(), 1);
}

#[test]
fn a_broadcast_or_a_channel_that_may_be_answered_is_not_lonely() {
    assert!(uppaal("chan go;", &["go!", "go?"]).is_empty());
    assert!(uppaal("broadcast chan go;", &["go!"]).is_empty());
    assert!(uppaal("chan go[2]; int[0,1] which;", &["go[which]!", "go[1]?"]).is_empty());
}

#[test]
fn a_sync_line_needs_an_edge_of_each_strong_partner() {
    let tchecker = |sync: &str| {
        let text = format!(
            "system:s\nevent:send\nevent:take\nevent:tkae\nprocess:A\nlocation:A:s{{initial:}}\nedge:A:s:s:send\n\
             process:B\nlocation:B:s{{initial:}}\nedge:B:s:s:take\n{sync}\n"
        );
        messages(&text, ModelFormat::TChecker)
    };
    assert_eq!(
        tchecker("sync:A@send:B@tkae"),
        ["a `sync` line needs `B` to join with `tkae`, and it has no such edge, so this edge is never taken; \
          did you mean `take`?"]
    );
    assert!(tchecker("sync:A@send:B@take").is_empty());
    assert!(tchecker("sync:A@send:B@tkae?").is_empty());
    assert!(tchecker("sync:A@send:B@tkae\nsync:A@send:B@take").is_empty());
}
