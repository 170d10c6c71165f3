//! Whole checks: the choice of engine, the budgets, and each short cut of `zones` where it must not be taken.

mod wide;

use std::time::Duration;

use super::zones::find_dropped_move;
use super::*;
use crate::analysis::fixture;
use crate::model::Fault;

const TOGGLE: &str = "initial state dark; state lit { p }; dark -> lit; lit -> dark;";
/// A zone search would have to remember every switch of the last time unit.
const DELAY: &str = "forall a. exists b. G(0,2) (p[b] <-> F[1,1] p[a])";

fn outcomes(model: &str, specification: &str, options: Options, cancellation: &Cancellation) -> Vec<Outcome> {
    let (model, properties) = fixture::elaborate(model, specification);
    properties.iter().map(|property| check(&model, property, &options, cancellation)).collect()
}

fn outcome(model: &str, specification: &str, options: Options) -> Outcome {
    outcomes(model, specification, options, &Cancellation::default()).remove(0)
}

fn by(engine: Engine) -> Options {
    Options { engine: Some(engine), ..Options::default() }
}

/// Each property's name says its verdict.
#[track_caller]
fn zones_decides(model: &str, specification: &str) {
    let names = specification.split("property ").skip(1);
    let outcomes = outcomes(model, specification, by(Engine::Zones), &Cancellation::default());
    assert!(!outcomes.is_empty());
    for (name, outcome) in names.zip(outcomes) {
        assert_eq!(
            outcome.verdict,
            if name.starts_with("holds") { Verdict::Holds } else { Verdict::Violated },
            "{name}"
        );
    }
}

#[test]
fn auto_names_the_engine_that_answered() {
    let answer = |formula| {
        let outcome = outcome(TOGGLE, &format!("bound 3; runs full; property it = {formula};"), Options::default());
        (outcome.verdict, outcome.engine)
    };
    assert_eq!(answer(DELAY), (Verdict::Holds, Engine::Mso));
    let long = outcome(TOGGLE, "bound 100000; runs full; property it = forall a. G[0,99999] p[a];", Options::default());
    assert_eq!((long.verdict, long.engine), (Verdict::Violated, Engine::Zones));
}

#[test]
fn zones_keeps_to_its_budgets_and_to_cancellation() {
    let specification = format!("bound 3; runs full; property it = {DELAY};");
    let brief = Options { timeout: Some(Duration::from_millis(20)), ..by(Engine::Zones) };
    assert_eq!(outcome(TOGGLE, &specification, brief).verdict, Verdict::Unknown(Stop::OutOfTime));
    let small = Options { memory: 50_000, timeout: None, ..by(Engine::Zones) };
    assert_eq!(outcome(TOGGLE, &specification, small).verdict, Verdict::Unknown(Stop::OutOfMemory));
    let cancellation = Cancellation::default();
    cancellation.cancel();
    let cancelled = outcomes(TOGGLE, &specification, Options::default(), &cancellation);
    assert_eq!(cancelled[0].verdict, Verdict::Unknown(Stop::Cancelled));
}

#[test]
fn a_witness_that_has_been_found_is_written_out_and_replayed_whatever_is_left_of_the_budget() {
    let budget = Budget::new(Cancellation::default(), Some(std::time::Instant::now()), 0);
    assert_eq!((budget.without_limits(|| budget.reserve(1)), budget.reserve(1)), (Ok(()), Err(Stop::OutOfMemory)));

    // The search never looks at the second disjunct, and the replay of that takes several times the memory allowed.
    let model = "clock x; initial state s invariant x < 1; state t { p } invariant x < 1;
        s -> t when x == 1 reset x; t -> s when x == 1 reset x;";
    let specification = "bound 200; runs full; property it = exists a. true | any i in 1..400: F[i/400,i/400] p[a];";
    let outcome = outcome(model, specification, Options { memory: 4 << 20, ..by(Engine::Zones) });
    assert_eq!((outcome.verdict, outcome.evidence[0].execution.steps.len()), (Verdict::Holds, 199));
}

#[test]
fn a_state_with_very_many_moves_keeps_to_the_memory_budget() {
    let verdict = |count, edges, engine| {
        let model =
            format!("for i in 1..{count} {{ process P(i) {{ clock x; initial state s invariant x <= 3; {edges} }} }}");
        let options = Options { memory: 1 << 20, timeout: None, ..by(engine) };
        let outcome = outcome(&model, "bound 5; property it = forall a. G (alive[a] -> P(1).s[a]);", options);
        assert!(outcome.phases.iter().all(|phase| phase.peak_bytes < 2 << 20), "{:?}", outcome.phases);
        outcome.verdict
    };
    let choices = "s -> s sync go when x < 1; s -> s sync go when x < 2;";
    assert_eq!(verdict(14, choices, Engine::Zones), Verdict::Unknown(Stop::OutOfMemory));
    assert_eq!(verdict(14, choices, Engine::Mso), Verdict::Unknown(Stop::OutOfMemory));
}

#[test]
fn zones_declines_very_many_clocks() {
    let model = &format!(
        "for i in 1..900 {{ clock x(i); }} initial state s invariant {};",
        (1..=900).map(|i| format!("x({i}) <= 3")).collect::<Vec<_>>().join(" & ")
    );
    let outcome = outcome(model, "bound 5; property it = forall a. G alive[a];", by(Engine::Zones));
    assert!(matches!(outcome.verdict, Verdict::Unknown(Stop::Declined(_))), "{:?}", outcome.verdict);
}

#[test]
fn a_part_that_stays_unknown_does_not_hide_one_that_settles_the_property() {
    let small = Options { memory: 100_000, timeout: None, ..by(Engine::Zones) };
    let verdict =
        |other| outcome(TOGGLE, &format!("bound 3; runs full; property it = ({DELAY}) & {other};"), small).verdict;
    assert_eq!(verdict("forall a. G p[a]"), Verdict::Violated);
    assert_eq!(verdict("exists a. G p[a]"), Verdict::Unknown(Stop::OutOfMemory));
}

#[test]
fn the_cost_of_an_answer_that_does_not_depend_on_the_bound_does_not_either() {
    let model = "clock x; initial state idle invariant x <= 3; state work { busy } invariant x <= 2;
        idle -> work when x >= 1 reset x; work -> idle when x >= 1 reset x;";
    let states = |bound: u32| {
        let specification =
            format!("bound {bound}; runs full; property it = forall a. exists b. G (busy[a] <-> busy[b]);");
        let outcome = outcome(model, &specification, by(Engine::Zones));
        assert_eq!(outcome.verdict, Verdict::Holds);
        outcome.phases.iter().map(|phase| phase.states).sum::<u64>()
    };
    assert_eq!(states(1000), states(1_000_000_000));
}

#[test]
fn a_branch_that_runs_into_a_timelock_is_no_witness() {
    // From `trap`, time can pass for 7 units and no more, however often the path loops.
    let model = "clock x, y; initial state safe; state trap { p } invariant x <= 2 & y <= 7;
        safe -> trap reset x, y; trap -> trap when x == 2 reset x;";
    zones_decides(
        model,
        "bound 20; runs full;
        property violated_early = forall a. G[0,1] exists b. F[0,5] p[b] & G[0,1] (p[a] | !p[a]);
        property violated_alone = forall a. G[0,1] exists b. F[0,5] p[b];
        property holds_late = forall a. G[8,19] exists b. F[0,5] p[b];
        property violated_just_before = forall a. G[8,19] exists b. F[0,5) p[b];",
    );
}

#[test]
fn a_member_that_repeats_itself_in_a_long_gap_keeps_its_phase() {
    // The marked side is busy only at even times, and the other at one whole time of its choice.
    let model = "clock x; initial state start invariant x <= 0;
        state wait; state once { busy } invariant x <= 0; state done;
        state tick { marked } invariant x <= 2; state tock { marked, busy } invariant x <= 0; state over { marked };
        start -> wait; wait -> once when x == WHEN reset x; once -> done;
        start -> tick; tick -> tick when x == 2 reset x; tick -> tock when x == 2 reset x; tock -> over;";
    for (when, verdict) in [(300, "holds"), (301, "violated")] {
        let formula = "forall a. F busy[a] -> exists b. G (marked[b] & (busy[a] <-> busy[b]))";
        let model = format!("const WHEN = {when}; clock y; {model} once -> done when y >= 1;");
        zones_decides(&model, &format!("bound 310; runs full; property {verdict} = {formula};"));
    }
}

#[test]
fn an_inner_path_with_endless_deadlines_keeps_only_those_that_matter() {
    zones_decides(
        "clock x; initial state dark; state lit { p }; dark -> lit when x >= 3; lit -> dark;",
        "bound 20; runs full;
        property holds = forall a. exists b. G[0,15] (p[a] -> F[0,2] p[b]);
        property violated = forall a. exists b. G[0,15] (!p[a] -> F[0,2] p[b]);",
    );
}

#[test]
fn what_must_hold_on_the_way_to_an_until_need_not_hold_after_it() {
    zones_decides(
        "initial state s { q };",
        "bound 5;
        property holds = exists a. (F[4,4] true) U q[a];
        property holds_for_all = forall a. (F[4,4] true) U true;
        property violated = exists a. (F[4,4] true) U(1,2) q[a];",
    );
}

#[test]
fn merged_states_still_give_evidence_with_the_real_values() {
    let model = "var secret: 0..7 = any; process P { clock x; initial state work { busy } invariant x <= 2; state done;
        work -> done when x == 2 | x == 1 & secret == 5; }";
    zones_decides(
        model,
        "bound 4; runs full;
        property violated = forall a, b. G (busy[a] <-> busy[b]);
        property holds = forall a, b. secret[a] != 5 & secret[b] != 5 -> G (busy[a] <-> busy[b]);
        property holds_deniable = forall a. secret[a] != 5 -> exists b. secret[a] != secret[b] & G (busy[a] <-> busy[b]);",
    );
}

#[test]
fn a_network_that_can_do_very_much_at_time_zero_still_shows_a_near_witness() {
    let model = "for i in 1..40 { process P(i) { initial state off; state on; off -> on; } }";
    zones_decides(
        model,
        "bound 5; runs full;
        property violated_one = forall a. !P(1).on[a] & G !P(1).on[a];
        property violated_two = forall a, b. G (P(1).on[a] <-> P(1).on[b]);",
    );
}

#[test]
fn a_survey_that_reaches_the_target_only_after_the_bound_is_not_believed() {
    let model = "var n: 0..9 = 0; process P { clock x; initial state s; s -> s when x >= 1 do n = n + 1 reset x; }";
    zones_decides(
        model,
        "bound 9;
        property violated_by_the_bound = exists a. F n[a] == 9;
        property holds = exists a. F n[a] == 8;
        property violated_by_the_window = exists a. F[0,8) n[a] == 8;
        property holds_in_the_window = exists a. F[0,8] n[a] == 8;",
    );
}

#[test]
fn finds_a_dropped_move_only_if_it_comes_before_the_bound() {
    let text = "var n: 0..2 = 0; process P { clock x; initial state s; s -> s when x >= 2 do n = n + 1 reset x; }";
    let (model, budget) = (fixture::model(text), Budget::new(Cancellation::default(), None, usize::MAX));
    assert!(find_dropped_move(&model, 6.into(), &budget).unwrap().is_none());
    let found = find_dropped_move(&model, 7.into(), &budget).unwrap().unwrap();
    assert_eq!((found.lead_up.steps.len(), found.lead_up.end), (2, 6.into()));
    assert!(matches!(found.dropped.fault, Fault::ValueOutOfRange(_, value) if value == 3.into()));
}
