use base64::Engine;
use insta::assert_snapshot;
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::{Case, LAMP, PIN, SERVER, opacity, timing_leak};
use crate::analysis::fixture::model;
use crate::explain::{Picture, ReportEntry, dot, report};

fn later_branch() -> Case {
    let text = "bound 8; runs full;\nproperty it = forall a. G[0,3] (o(request)[a] -> forall b. F[0,3] o(reply)[b]);";
    Case::with(SERVER, text, false, &["a: 1:1 3+:3 8)", "b at 2: 1:1 6:3 8)"])
}

fn events() -> Case {
    let model = "semantics point; initial state s; state t; s -> t on { ask }; t -> s on { answer }; t -> t;";
    let text = "bound 8;\nproperty it = forall a. G (ask[a] -> F[0,2] answer[a]);";
    Case::with(model, text, false, &["a: 1/2:0 1:1 2:0 3:2 5:1 5]"])
}

/// Two paths of 200 segments, which differ for a moment near the middle.
fn long() -> Case {
    let blinks = |late: u32| -> String {
        (1..=100)
            .map(|turn| format!("{}:0 {}{}:1 ", 3 * turn, 3 * turn + 1, if turn == late { "+" } else { "" }))
            .collect()
    };
    let text = "bound 400; runs full;\nproperty it = forall a, b. G (lit[a] <-> lit[b]);";
    Case::with(LAMP, text, false, &[&format!("a: {}400)", blinks(0)), &format!("b: {}400)", blinks(60))])
}

fn image(case: &Case) -> String {
    let markdown = case.explanation().markdown(case.source(), Picture::Image);
    let encoded = markdown.split_once("base64,").unwrap().1.split_once(')').unwrap().0;
    String::from_utf8(base64::engine::general_purpose::STANDARD.decode(encoded).unwrap()).unwrap()
}

#[test]
fn terminal() {
    assert_snapshot!("attempt", opacity().terminal(100));
    assert_snapshot!("network", timing_leak().terminal(100));
    assert_snapshot!("later_branch", later_branch().terminal(100));
    assert_snapshot!("events", events().terminal(100));
    assert_snapshot!("long", long().terminal(100));
}

#[test]
fn every_line_fits_every_width() {
    for case in [opacity(), timing_leak(), later_branch(), events(), long()] {
        let explanation = case.explanation();
        for width in [0, 44, 45, 50, 61, 80, 133, 300] {
            let text = explanation.terminal(case.source(), width, false);
            assert!(text.lines().all(|line| line.width() <= width.max(44)), "at {width}:\n{text}");
            assert!(text.contains("fails here") || text.contains("never happens"), "at {width}:\n{text}");
        }
    }
}

#[test]
fn colour_adds_nothing_but_colour() {
    let case = opacity();
    let coloured = case.explanation().terminal(case.source(), 100, true);
    assert!(coloured.contains('\u{1b}'));
    assert_eq!(anstream::adapter::strip_str(&coloured).to_string(), case.terminal(100));
}

#[test]
fn a_plain_holds_needs_no_words() {
    assert_eq!(Case::with(LAMP, "bound 3; property it = forall a. alive[a];", true, &[]).terminal(80), "");
}

#[test]
fn the_lines_of_a_buffer_have_every_row_and_lead_to_the_model() {
    let case = long();
    let lines = case.explanation().lines(case.source(), 100);
    let places: Vec<&str> = lines.iter().filter_map(|line| Some(&case.model_text[line.place?.range()])).collect();
    assert!(places.len() > 200);
    assert!(
        places[0].contains("off") && places[1].contains("off -> on") && places[2].contains("on -> off"),
        "{places:?}"
    );
}

#[test]
fn hover() {
    let case = later_branch();
    assert_snapshot!("hover", case.explanation().markdown(case.source(), Picture::Text));
    let binder = |name: &str| {
        let start = case.text.find(&format!("forall {name}")).unwrap() + "forall ".len();
        crate::source::Span::new(start, start + 1)
    };
    assert_snapshot!(
        "hover_on_a_path",
        case.explanation().path_markdown(case.source(), binder("b"), Picture::Text).unwrap()
    );
    assert_eq!(case.explanation().path_markdown(case.source(), Default::default(), Picture::Text), None);
}

#[test]
fn pictures() {
    assert_snapshot!("picture", image(&later_branch()));
    // A hover of more than 100,000 characters is cut short by VS Code.
    let case = long();
    assert!(case.explanation().markdown(case.source(), Picture::Image).len() < 30_000);
    for case in [opacity(), timing_leak(), events(), long()] {
        roxmltree::Document::parse(&image(&case)).unwrap();
    }
}

#[test]
fn json_keeps_what_only_explains_out_of_the_evidence() {
    let json = serde_json::to_value(opacity().explanation().json()).unwrap();
    let segments = json!([
        {"state": "idle", "labels": [], "from": "0", "from_closed": true, "to": "1", "to_closed": false, "edge": 0},
        {"state": "cache", "labels": ["o(request)"], "from": "1", "from_closed": true, "to": "2", "to_closed": false, "edge": 2},
        {"state": "hit", "labels": ["o(reply)", "cached"], "from": "2", "from_closed": true, "to": "8", "to_closed": false, "edge": null},
    ]);
    assert_eq!(json["evidence"], json!([{"path": "a", "branches_from": null, "at": "0", "segments": segments}]));
    assert_eq!(
        (&json["illustrations"][0]["path"], &json["illustrations"][0]["branches_from"]),
        (&json!("b"), &json!("a"))
    );
}

#[test]
fn json_of_an_event_and_of_a_network() {
    let json = serde_json::to_value(events().explanation().json()).unwrap();
    let event = json!({"state": "t", "labels": ["ask"], "from": "1/2", "from_closed": true, "to": "1/2", "to_closed": true, "edge": 0});
    assert_eq!(json["evidence"][0]["segments"][0], event);
    let json = serde_json::to_value(timing_leak().explanation().json()).unwrap();
    let segments = &json["evidence"][1]["segments"];
    let edges = json!([{"process": "Checker", "edge": 0}, {"process": "User", "edge": 3}]);
    assert_eq!(segments[0]["move"], json!({"action": "answer", "edges": edges}));
    assert_eq!(segments[1]["states"], json!({"Checker": "tell", "User": "told"}));
    assert_eq!(segments[1]["values"], json!({"guess": "0", "secret": "1", "tries": "1"}));
    assert_eq!(
        (&segments[1]["from"], &segments[1]["to"], &segments[1]["to_closed"]),
        (&json!("1"), &json!("1"), &json!(false))
    );
}

#[test]
fn the_report_is_one_page_that_loads_nothing() {
    let cases = [opacity(), Case::with(LAMP, "bound 3; property fine = forall a. alive[a];", true, &[])];
    let explanations = cases.each_ref().map(Case::explanation);
    let entry = |index: usize| ReportEntry {
        file: "spec.hcmtl",
        source: cases[index].source(),
        explanation: &explanations[index],
    };
    let page = report(&[entry(0), entry(1)], false);
    assert!(!page.contains("was not checked") && report(&[entry(1)], true).contains("was not checked"));
    assert!(!page.contains("<script") && !page.contains("src=") && !page.contains("url(") && !page.contains("<link"));
    let (before, rest) = page.split_once("<body>").unwrap().1.split_once("<svg").unwrap();
    assert_snapshot!("report", format!("{before}(timeline){}", rest.split_once("</svg>").unwrap().1));
}

#[test]
fn graphs() {
    assert_snapshot!("automaton", dot(&model(SERVER)));
    assert_snapshot!("processes", dot(&model(PIN)));
}
