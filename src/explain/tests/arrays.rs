//! Secrets of real size.

use insta::assert_snapshot;
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::Case;
use crate::explain::{Picture, ReportEntry, report};

const TOKEN: &str = "\
for i in 1..32 { var guess(i): 0..255 = any; var token(i): 0..255 = any; }
process Server {
  clock x;
  var at: 1..32 = 1;
  initial state compare { busy } invariant x <= 2;
  state done;
  compare -> compare when x == 2 & guess(at) == token(at) & at < 32 do at = at + 1 reset x;
  compare -> done when x == 2 & guess(at) == token(at) & at == 32;
  compare -> done when x == 2 & guess(at) != token(at);
}";

const POWER: &str = "\
for i in 1..2048 { var key(i): 0..1 = any; }
process Power {
  clock x;
  var at: 1..2048 = 1;
  initial state square { busy } invariant x <= 2;
  state multiply { busy } invariant x <= 3;
  committed state step { busy };
  state done;
  square -> multiply when x == 2 & key(at) == 1 reset x;
  square -> step when x == 2 & key(at) == 0;
  multiply -> step when x == 3;
  step -> square when at < 2048 do at = at + 1 reset x;
  step -> done when at == 2048;
}";

/// The guess is right on a, and wrong from byte 20 on b.
fn token(byte: fn(usize) -> usize) -> Case {
    let run = |wrong: usize| {
        let start =
            (1..=32).map(|i| format!("guess({i})={} token({i})={} ", byte(i), byte(i) ^ usize::from(i == wrong)));
        let edge = |i| if i == wrong { 2 } else { usize::from(i == 32) };
        start.chain((1..=wrong.min(32)).map(|i| format!("{}:{} ", 2 * i, edge(i)))).collect::<String>()
    };
    let text = "bound 66; runs full;
property it = forall a, b. (all i in 1..32: guess(i)[a] == guess(i)[b]) & (all i in 1..19: token(i)[a] == token(i)[b])
  -> G (busy[a] <-> busy[b]);";
    Case::with(TOKEN, text, false, &[&format!("a: {}66)", run(33)), &format!("b: {}66)", run(20))])
}

fn power_run(path: &str, bit: fn(usize) -> bool) -> String {
    let (mut words, mut time) = (format!("{path}: "), 0);
    for i in 1..=2048 {
        let steps =
            if bit(i) { format!("key({i})=1 {}:0 {}:2", time + 2, time + 5) } else { format!("{}:1", time + 2) };
        time += if bit(i) { 5 } else { 2 };
        words += &format!("{steps} {time}:{} ", if i < 2048 { 3 } else { 4 });
    }
    words + "10242)"
}

/// The keys differ in their last bit, and the premise compares all the others at every time.
fn power() -> Case {
    let text = "bound 10242; runs full;
property it = forall a, b. (G all i in 1..2047: key(i)[a] == key(i)[b]) -> G (busy[a] <-> busy[b]);";
    Case::with(POWER, text, false, &[&power_run("a", |_| false), &power_run("b", |i| i == 2048)])
}

#[test]
fn a_token_is_one_line_of_hex() {
    assert_snapshot!("token", token(|_| 0).terminal(100));
    let case = token(|i| i * 73 % 256);
    assert_snapshot!("token_in_a_hover", case.explanation().markdown(case.source(), Picture::Text));
    for width in [44, 45, 57, 80, 200] {
        let text = case.terminal(width);
        assert!(text.lines().all(|line| line.width() <= width) && text.contains("^^"), "at {width}:\n{text}");
    }
}

#[test]
fn every_view_of_a_long_key_is_short() {
    let case = power();
    let explanation = case.explanation();
    assert_snapshot!("key", explanation.terminal(case.source(), 100, false));
    assert!(explanation.lines(case.source(), 100).len() < 60);
    assert!(explanation.markdown(case.source(), Picture::Image).len() < 30_000);
    let page = report(&[ReportEntry { file: "it.hcmtl", source: case.source(), explanation: &explanation }], false);
    assert!(page.len() < 40_000 && page.contains("0×2047"));

    let trace = explanation.trace().unwrap();
    let last = trace.panel_values(&trace.paths[1]).pop().unwrap();
    let last: Vec<_> = last.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    assert_eq!(last, ["Power.at = 2048", "key(1..2048) = bits 0×2047 1"]);

    let json = serde_json::to_value(explanation.json()).unwrap();
    let path = &json["evidence"][1];
    assert_eq!((&path["abridged"], &path["segments"][0]["values"]["key(2048)"]), (&json!(true), &json!("1")));
    assert_eq!(
        (&path["segments"][1]["values"], &path["segments"][2]["values"]),
        (&json!({}), &json!({"Power.at": "2"}))
    );
}

#[test]
fn json_has_every_value_in_every_segment_while_that_is_small() {
    let json = serde_json::to_value(token(|i| i).explanation().json()).unwrap();
    let (path, last) = (&json["evidence"][1], &json["evidence"][1]["segments"][20]["values"]);
    assert_eq!(
        (&path["abridged"], &last["token(20)"], &last["Server.at"]),
        (&json!(false), &json!("21"), &json!("20"))
    );
}

#[test]
fn keys_that_differ_all_over() {
    let text = "bound 10242; runs full;\nproperty it = forall a, b. G (busy[a] <-> busy[b]);";
    let paths = [power_run("a", |i| i * i % 7 < 2), power_run("b", |i| i > 900 && i % 5 == 0 || i * i % 7 < 2)];
    let case = Case::with(POWER, text, false, &[&paths[0], &paths[1]]);
    let explanation = case.explanation();
    assert_snapshot!("keys", explanation.terminal(case.source(), 100, false));
    assert!(explanation.plain_text(case.source(), 80).lines().count() < 100);
}

#[test]
fn the_sentence_names_the_data_that_parts_the_paths() {
    let fork = |guards: [&str; 2], paths: [&str; 2]| {
        let model = format!(
            "var n: 0..9 = any; var m: 0..9 = any; for i in 0..1 {{ var v(i): 0..9 = any; }}
             process P {{ clock x; initial state s {{ p }}; state t; s -> t when {}; s -> t when {}; }}",
            guards[0], guards[1]
        );
        let case = Case::with(&model, "bound 9; property it = forall a, b. G (p[a] <-> p[b]);", false, &paths);
        case.explanation().sentence().split_once("; they part in P.s, where ").map(|(_, words)| words.to_owned())
    };
    let says = |guards, paths, words: &str| assert_eq!(fork(guards, paths).as_deref(), Some(words));
    says(["n > m", "n <= m"], ["a: n=1 1:0 9)", "b: n=1 m=1 2:1 9)"], "m is less than n on a, and not on b.");
    says(["n <= m", "n > m"], ["a: 1:0 9)", "b: n=1 2:1 9)"], "n is greater than m on b, and not on a.");
    says(["v(n) != 0", "true"], ["a: 1:1 9)", "b: v(0)=7 2:0 9)"], "v(0) is 0 on a and 7 on b.");
    says(["v(n) == m", "true"], ["a: v(1)=1 1:0 9)", "b: n=1 v(1)=1 9)"], "v(n) equals m on a, and not on b.");
    says(["v(n) != m", "true"], ["a: m=1 1:0 9)", "b: n=5 m=1 9)"], "`v(n) != m` is true on a, and not on b.");
    says(["x == n + 1", "false"], ["a: 1:0 9)", "b: n=2 3:0 9)"], "`n + 1` is 1 on a and 3 on b.");
    assert_eq!(fork(["n < 5", "m < 5"], ["a: 1:0 9)", "b: n=1 2:1 9)"]), None);
}

#[test]
fn a_choice_of_the_secret_is_not_yet_where_the_paths_part() {
    let model = "var known: bool = false;
        process P { initial state setup; state s { p }; state t; for i in 0..1 { setup -> s do known = i == 1; } s -> t when !known; }";
    let case = Case::with(
        model,
        "bound 9; property it = forall a, b. G (p[a] <-> p[b]);",
        false,
        &["a: 0:0 1:2 9)", "b: 0:1 9)"],
    );
    assert!(case.explanation().sentence().ends_with("they part in P.s, where known is false on a and true on b."));
}
