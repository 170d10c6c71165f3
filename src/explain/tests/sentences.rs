use std::time::Duration;

use super::{Case, LAMP, PIN, SERVER, opacity, timing_leak};
use crate::check::{Phase, Site, Stop, Verdict};
use crate::explain::Picture;
use crate::logic::NodeId;
use crate::model::{EdgeId, LocationId};

#[track_caller]
fn says(model: &str, formula: &str, truth: bool, paths: &[&str], expected: &str) {
    let case = Case::with(model, &format!("bound 8; property it = {formula};"), truth, paths);
    assert_eq!(case.explanation().sentence(), expected);
}

#[test]
fn what_two_paths_agree_on_and_where_they_differ() {
    assert_eq!(
        timing_leak().explanation().sentence(),
        "a and b agree on guess at time 0, but at 1 busy is true on a and false on b; they part in \
         Checker.compare, where secret equals guess on a, and not on b."
    );
    let paths = ["a: 1:0 3:2 8)", "b: 1:1 3:3 8)"];
    let formula = "forall a, b. (G all v in Seen: o(v)[a] <-> o(v)[b]) -> G (cached[a] <-> cached[b])";
    says(SERVER, formula, false, &paths, "a and b agree on o(…) after 0, but at 3 cached is true on a and false on b.");
    let formula = "forall a, b. G (o(reply)[a] <-> o(reply)[b]) -> G (cached[a] <-> cached[b])";
    says(
        SERVER,
        formula,
        false,
        &paths,
        "a and b agree on o(reply) after 0, but at 3 cached is true on a and false on b.",
    );
}

#[test]
fn a_path_that_has_ended_agrees_with_nothing() {
    let formula = "forall a, b. G (lit[a] <-> lit[b])";
    says(
        LAMP,
        formula,
        false,
        &["a: 8)", "b: 2]"],
        "Just after time 2 lit is false on a, and b has ended, so `!lit[b] | lit[a]` is false.",
    );
    let expected = "At time 2 a has ended, so `!lit[a]` is false.";
    says(LAMP, "forall a. G (lit[a] -> !lit[a])", false, &["a: 2)"], expected);
    says(LAMP, "forall a. G exists b. alive[b]", false, &["a: 2)"], "At time 2 a has ended, so it has no branch b.");
}

#[test]
fn the_first_failure_is_the_one_told() {
    let formula = "forall a. G[4,5] !lit[a] & G[1,2] !lit[a]";
    says(LAMP, formula, false, &["a: 3/2+:0 8)"], "Just after time 3/2 lit is true on a.");
}

#[test]
fn windows_that_pass_in_vain() {
    let formula = "forall a. G (lit[a] -> F[1,2] !lit[a])";
    says(LAMP, formula, false, &["a: 1:0 8)"], "At time 1 lit is true on a, but lit stays true on a in [2,3].");
    says(LAMP, "forall a. F lit[a]", false, &["a: 8)"], "lit is never true on a after 0.");
    says(LAMP, "forall a. F lit[a]", false, &["a: 3]"], "lit is never true on a after 0, and a ends at 3.");
    says(
        LAMP,
        "forall a. F[9,10] lit[a]",
        false,
        &["a: 8)"],
        "At time 0 `F[9,10] lit[a]` has no time to look at, so it is false.",
    );
    let formula = "forall a. !o(request)[a] U o(reply)[a]";
    says(
        SERVER,
        formula,
        false,
        &["a: 1:0 2:2 8)"],
        "o(reply) is never true on a in (0,1], but at 1 o(request) is true on a.",
    );
}

#[test]
fn values_and_states_of_a_network() {
    let run = ["a: guess=0 secret=1 1:0,3 1:2 8)"];
    says(PIN, "forall a. G (alive[a] -> tries[a] < 1)", false, &run, "At time 1 tries is 1 on a.");
    let formula = "forall a. G (!Checker.done[a] | !User.told[a])";
    says(PIN, formula, false, &run, "At time 1 Checker.done and User.told are true on a.");
}

#[test]
fn witnesses() {
    let formula = "exists a. !cached[a] U (o(reply)[a] & G cached[a])";
    let expected = "cached stays false on a in (0,2), at 2 o(reply) is true on a, and cached stays true on a after 2.";
    says(SERVER, formula, true, &["a: 1:0 2:2 8)"], expected);
}

#[test]
fn events_of_another_path() {
    let model = "semantics point; initial state s; s -> s on { tick };";
    says(
        model,
        "forall a, b. G tick[a]",
        false,
        &["a: 1:0 3:0 3]", "b: 2:0 2]"],
        "At time 2 a has no event, so `tick[a]` is false.",
    );
}

#[test]
fn quantifiers_that_no_execution_pins_down() {
    says(
        LAMP,
        "exists a. F (lit[a] & !lit[a])",
        false,
        &[],
        "Up to the bound 8, no execution a satisfies `F (lit[a] & !lit[a])`.",
    );
    says(LAMP, "forall a. alive[a]", true, &[], "Nothing breaks it up to the bound 8.");
    let formula = "forall a. G[0,2] (o(request)[a] -> exists b. F cached[b])";
    let expected = "At some time in [1,2] no branch b of a satisfies `F cached[b]`.";
    says(SERVER, formula, false, &["a: 1:1 3:3 8)"], expected);
    let expected = "At time 2 o(request) is true on a, but no branch b of a satisfies `F cached[b]`.";
    says(SERVER, formula, false, &["a: 2:1 4:3 8)"], expected);
}

#[test]
fn a_branch_that_gives_up_only_to_reach_a_final_state_says_so() {
    let model = "process P { clock x; initial state idle; state busy; idle -> busy reset x; busy -> idle when x >= 1; }
        process Q { initial state open; final state closed; open -> closed when P.busy; }";
    let text = Case::checked(model, "bound 4; runs full; property it = forall a. exists b. G P.idle[b];").terminal(200);
    assert!(
        text.contains("b must give up: only executions that get to a final state count, and Q.open is not"),
        "{text}"
    );
}

#[test]
fn the_branch_that_keeps_up_longest() {
    let expected = "No b works for this a: even with the one that keeps up longest, at time 2 o(request) is false on a and true on b.";
    assert_eq!(opacity().explanation().sentence(), expected);

    let mut case = opacity();
    case.advice.closest_attempt.iter_mut().for_each(|attempt| attempt.is_longest = false);
    let text = case.terminal(100);
    assert!(text.starts_with("No b works for this a: with the one shown, for instance, at time 2"), "{text}");
    assert!(!text.contains("longest") && !text.contains("must give up"), "{text}");
}

#[test]
fn a_long_subformula_is_pointed_at_and_never_cut_off() {
    let formula = "forall a. F (G !lit[a] & all i in 1..9: G[i,i] (lit[a] | !lit[a]))";
    let expected = "What is awaited after 0 never comes (for instance, just after time 3 lit is true on a).";
    says(LAMP, formula, false, &["a: 3:0 8)"], expected);
    let expected = "What is required after 0 stays true.";
    says(LAMP, "exists a. G all i in 1..9: G[i,i] !lit[a]", true, &["a: 8)"], expected);
}

#[test]
fn a_path_that_waits_in_vain_may_be_stuck() {
    let model = "clock x; initial state s; state t; state u { done }; s -> t; t -> u when x <= 2;";
    let remarks =
        |run| Case::with(model, "bound 8; property it = forall a. F done[a];", false, &[run]).explanation().remarks();
    assert_eq!(remarks("a: 3:0 8)"), ["From 3 on, a is stuck in t: the clocks never allow `t -> u when x <= 2`."]);
    assert_eq!(remarks("a: 2:0 8)"), [""; 0]);
}

#[test]
fn edges_that_look_alike_are_told_apart_by_their_values() {
    let model = "var n: 0..1 = 0; process P { initial state s; state t; for i in 0..1 { s -> t do n = i; } }";
    let case =
        Case::with(model, "bound 4; property it = forall a, b. G n[a] == n[b];", false, &["a: 1:0 4)", "b: 1:1 4)"]);
    let expected =
        "a and b part ways at 1: a takes `P: s -> t`, and b another such edge, after which n is 0 on a and 1 on b.";
    assert_eq!(case.explanation().remarks(), [expected]);
}

#[test]
fn no_verdict() {
    let mut case = Case::new(LAMP, "bound 80; property it = forall a. G lit[a];", Verdict::Unknown(Stop::OutOfTime));
    let phase = |name, seconds, states, largest: &str| Phase {
        has_answered: false,
        name,
        elapsed: Duration::from_secs(seconds),
        states,
        peak_bytes: 0,
        largest: largest.into(),
    };
    case.outcome.phases = vec![phase("prepare", 1, 0, ""), phase("search", 9, 1_204_007, "up to 14 clocks in a zone")];
    case.advice.smaller_bound = Some((12.into(), true));
    assert_eq!(
        case.explanation().sentence(),
        "The time budget ran out. Most of it went to `search`, which reached 1,204,007 states and held up to 14 clocks \
         in a zone. At the smaller bound 12 it holds, which is no verdict for the bound 80."
    );
    let json = serde_json::to_value(case.explanation().json()).unwrap();
    assert_eq!(json["decided_at_smaller_bound"], serde_json::json!({"bound": "12", "verdict": "holds"}));
}

#[test]
fn an_expression_that_is_too_wide_is_named_with_its_line() {
    let text = "bound 8;\nproperty it = forall a. G tries[a] < 1;";
    let stopped_at = |site| {
        let stop = Stop::TooWide { site, expression: "guess * secret".into() };
        let case = Case::new(PIN, text, Verdict::Unknown(stop));
        let (reason, hover) =
            (case.explanation().reason(case.source()), case.explanation().markdown(case.source(), Picture::Text));
        assert!(hover.starts_with("`guess * secret` relates too many values"), "{hover}");
        assert_eq!(hover.contains("on line"), site.is_some());
        assert_eq!(case.terminal(80).contains("on line"), site.is_some());
        reason.unwrap().strip_prefix("`guess * secret` relates too many values").unwrap().to_owned()
    };
    assert_eq!(stopped_at(Some(Site::Edge(EdgeId(1)))), ", on line 10 of model.ta");
    assert_eq!(stopped_at(Some(Site::Invariant(LocationId(0)))), ", on line 6 of model.ta");
    assert_eq!(stopped_at(Some(Site::Node(NodeId(1)))), ", on line 2 of the specification");
    assert_eq!(stopped_at(None), "");
}

#[test]
fn an_initial_value_is_told_apart_from_the_present_one() {
    let run = ["a: guess=0 secret=1 1:0,3 1:2 8)"];
    let expected = "At time 1 tries is 1 on a, and initial tries is 0 on a.";
    says(PIN, "forall a. G tries[a] == initial tries[a]", false, &run, expected);
}

#[test]
fn a_boolean_variable_is_quoted_as_a_proposition() {
    let model = "var ok: bool = false; process P { initial state s; }";
    says(model, "forall a. F ok[a]", false, &["a: 8)"], "`ok[a]` is never true after 0.");
}

#[test]
fn of_three_paths_the_two_that_are_compared_are_set_side_by_side() {
    let text = "bound 5; runs full; property it = forall a, c. exists b. secret[b] == secret[c] & guess[b] == guess[a] & G (busy[a] <-> busy[b]);";
    let (slow, fast) = ("3:1,3 3:2 5)", "secret=1 1:0,3 1:2 5)");
    let paths = [format!("a: {slow}"), format!("c: {fast}"), format!("b: {fast}")];
    let explanation =
        Case::with(PIN, text, false, &paths.each_ref().map(String::as_str)).last_as_attempt().explanation();
    assert!(explanation.sentence().starts_with("No b works for this a and c: "), "{}", explanation.sentence());
    let partings: Vec<_> = explanation.remarks().into_iter().filter(|it| it.contains("part ways")).collect();
    assert!(matches!(&partings[..], [only] if only.starts_with("a and b part ways at 1")), "{partings:?}");
}
