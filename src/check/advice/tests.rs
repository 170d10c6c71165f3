use std::time::Duration;

use super::{Advice, FullRuns, Patience, Vacuity, advise};
use crate::analysis::fixture::elaborate;
use crate::check::evidence::fixture;
use crate::check::{Cancellation, Engine, Options, Outcome, Stop, Verdict, check};
use crate::model::{EdgeId, Fault, Rational};

const LAMP: &str = "
    clock x; prop broken;
    initial state off { dark } invariant x <= 2;
    state on { lit };
    off -> on when x >= 1;";

const SLOW: &str = "clock x; initial state busy; final state done invariant x <= 6; busy -> done when x >= 5;";

/// The advice on a verdict that seems to have taken long, so that no allowance runs out on a busy machine.
#[track_caller]
fn advice_on(verdict: Verdict, model: &str, spec: &str) -> Advice {
    let (model, properties) = elaborate(model, spec);
    let (options, cancellation) = (Options { timeout: None, ..Options::default() }, Cancellation::default());
    let outcome = match verdict {
        Verdict::Unknown(_) => undecided(verdict),
        _ => {
            let outcome = check(&model, &properties[0], &options, &cancellation);
            assert_eq!(outcome.verdict, verdict);
            outcome
        }
    };
    advise(
        &model,
        &properties[0],
        &Outcome { elapsed: Duration::from_secs(60), ..outcome },
        (&options, Patience::Short),
        &cancellation,
    )
}

fn undecided(verdict: Verdict) -> Outcome {
    Outcome { verdict, engine: Engine::Zones, evidence: Vec::new(), elapsed: Duration::ZERO, phases: Vec::new() }
}

#[test]
fn says_when_no_execution_fits_and_what_would_let_one() {
    let vacuity = |verdict, model, spec: &str| advice_on(verdict, model, spec).audit.vacuity;
    let Some(Vacuity::FitsBound(larger)) =
        vacuity(Verdict::Holds, SLOW, "bound 4; property p = forall a. G !alive[a];")
    else {
        panic!("a larger bound helps");
    };
    assert_eq!(vacuity(Verdict::Holds, SLOW, &format!("bound {larger}; property p = forall a. alive[a];")), None);
    let full = "bound 9; runs full; property p = exists a. alive[a];";
    assert_eq!(vacuity(Verdict::Violated, SLOW, full), Some(Vacuity::FitsUnderAnyRuns));
    let (stuck, spec) = ("initial state s; final state t; t -> s;", "bound 1; property p = forall a. !alive[a];");
    assert_eq!(vacuity(Verdict::Holds, stuck, spec), Some(Vacuity::NoCureFound));
    assert_eq!(vacuity(Verdict::Holds, stuck, "bound 1; property p = true;"), None);
}

#[test]
fn says_whether_a_violation_survives_full_runs() {
    let under_full = |model, spec| advice_on(Verdict::Violated, model, spec).full_runs;
    assert!(matches!(
        under_full(LAMP, "bound 4; property p = forall a. G (lit[a] -> !dark[a]);"),
        Some(FullRuns::Holds)
    ));
    assert!(matches!(under_full(LAMP, "bound 4; property p = forall a. G dark[a];"), Some(FullRuns::Violated(_))));
    assert!(under_full(LAMP, "bound 4; runs full; property p = forall a. G dark[a];").is_none());
    assert!(under_full(LAMP, "bound 4; property p = exists a. F broken[a];").is_none());
    // No execution lasts to 9, so `runs full` would cure nothing.
    assert!(under_full(SLOW, "bound 9; property p = forall a. G alive[a];").is_none());
}

#[test]
fn finds_premises_that_are_never_true_where_they_are_read() {
    let idle = |formula: &str| {
        advice_on(Verdict::Holds, LAMP, &format!("bound 4; runs full; property p = {formula};"))
            .audit
            .idle_premises
            .len()
    };
    assert_eq!(idle("forall a. G (lit[a] & dark[a] -> broken[a])"), 1);
    assert_eq!(idle("forall a. G (lit[a] -> !dark[a])"), 0);
    assert_eq!(idle("forall a. lit[a] -> broken[a]"), 1);
    assert_eq!(idle("forall a. G[0,1) (lit[a] -> broken[a])"), 1);
    assert_eq!(idle("forall a. G[0,1] (lit[a] -> !broken[a])"), 0);
    assert_eq!(idle("forall a. G ((lit[a] -> !dark[a]) & (lit[a] & dark[a] -> broken[a]))"), 1);
    assert_eq!(idle("forall a. G (lit[a] & dark[a] <-> broken[a])"), 0);
    assert_eq!(idle("forall a. G (lit[a] -> forall b. F broken[b] -> dark[b])"), 1);
}

#[test]
fn a_loop_of_implications_is_idle_only_if_all_of_them_are() {
    let model = "initial state s { o(1), ok }; state t { o(2) };  t -> s;";
    let spec = "bound 2; runs full; property p = forall a. G all i in 1..2: o(i)[a] -> ok[a];";
    assert!(advice_on(Verdict::Holds, model, spec).audit.idle_premises.is_empty());
}

#[test]
fn finds_operators_whose_verdict_rests_on_leaving_out_time_zero() {
    let model = "clock x; initial state boot { raw } invariant x <= 0; final state up { ready }; boot -> up;";
    let blind = |verdict, formula: &str| {
        advice_on(verdict, model, &format!("bound 3; runs full; property p = {formula};")).blind_to_zero.len()
    };
    assert_eq!(blind(Verdict::Holds, "forall a. G ready[a]"), 1);
    assert_eq!(blind(Verdict::Holds, "forall a. G(0,3) ready[a]"), 0);
    assert_eq!(blind(Verdict::Holds, "forall a. G (ready[a] | raw[a])"), 0);
    assert_eq!(blind(Verdict::Violated, "exists a. F raw[a]"), 1);
    assert_eq!(blind(Verdict::Holds, "forall a. raw[a] & G ready[a]"), 1);
    assert_eq!(blind(Verdict::Holds, "forall a. ready[a] | G ready[a]"), 0);
    assert_eq!(blind(Verdict::Violated, "exists a. F (raw[a] & ready[a])"), 0);
}

#[test]
fn finds_where_to_stop_so_that_every_window_fits_the_bound() {
    let model = "clock x; initial state idle; state busy { asked } invariant x <= 2; state done { answered };
                 idle -> busy when x > 0 reset x; busy -> done;";
    let stop = |formula: &str| {
        let advice = advice_on(Verdict::Violated, model, &format!("bound 8; runs full; property p = {formula};"));
        advice.earlier_stop.and_then(|stop| stop.interval.high)
    };
    assert_eq!(stop("forall a. G (asked[a] -> F[0,3] answered[a])"), Some(Rational::from(5)));
    assert_eq!(stop("forall a. G (asked[a] -> F[0,1] answered[a])"), None);
}

#[test]
fn finds_a_dropped_move_only_if_it_is_reached_before_the_bound() {
    let model = "var n: 0..2 = 0; process P { clock x; initial state s invariant x <= 1; s -> s when x == 1 do n = n + 1 reset x; }";
    let dropped = |bound| {
        advice_on(Verdict::Holds, model, &format!("bound {bound}; property p = forall a. alive[a];")).audit.dropped_move
    };
    let found = dropped(4).expect("the third move overflows");
    assert_eq!((found.lead_up.end, found.dropped.culprit), (Rational::from(3), EdgeId(0)));
    assert!(matches!(found.dropped.fault, Fault::ValueOutOfRange(..)));
    assert!(dropped(3).is_none());
}

/// The attempt's branching time, and its edges with their times.
fn attempt(model: &str, spec: &str) -> String {
    let mut closest = advice_on(Verdict::Violated, model, spec).closest_attempt.expect("there are branches");
    assert!(closest.is_longest);
    let attempt = closest.witnesses.pop().unwrap();
    let steps = attempt.execution.steps.iter().map(|step| format!(" {}:{}", step.time, step.edges[0].0));
    format!("at {}{}", attempt.at, steps.collect::<String>())
}

#[test]
fn finds_the_branch_that_keeps_up_longest() {
    let model = "clock x; initial state start invariant x <= 0;
                 state long { secret } invariant x < 900; state short invariant x < 1; state middling invariant x < 737;
                 final state done { reply };
                 start -> long; start -> short; start -> middling;
                 long -> done when x == 900; short -> done when x == 1; middling -> done when x >= 2;";
    let spec = "bound 1000; runs full; property p = forall a. exists b. G ((reply[a] <-> reply[b]) & !secret[b]);";
    assert_eq!(attempt(model, spec), "at 0 0:2 737:5");
}

#[test]
fn of_branches_that_last_as_long_the_one_that_differs_is_shown() {
    let model =
        "clock x; initial state start invariant x <= 0; state cache invariant x < 1; state disk invariant x < 2;
                 final state hit { reply, cached }; final state miss { reply };
                 start -> cache; start -> disk; cache -> hit when x == 1; disk -> miss when x == 2;";
    let spec = "bound 4; runs full; property p = forall a. exists b. G ((reply[a] <-> reply[b]) & !cached[b]);";
    assert_eq!(attempt(model, spec), "at 0 0:1 2:3");
}

#[test]
fn finds_the_branch_in_a_network_and_among_events() {
    let network = "var key: 1..3 = any; process P { clock x; initial state s { busy } invariant x <= key;
                   state t; s -> t when x == key; }";
    let spec =
        "bound 5; runs full; property p = forall a. key[a] == 3 -> exists b. key[b] != 3 & G (busy[a] <-> busy[b]);";
    assert_eq!(attempt(network, spec), "at 0 2:0");
    let events = "semantics point; clock x; initial state s; state t; state u; final state end;
                  s -> t on { p, secret } when x == 1; t -> end on { p } when x == 3;
                  s -> u on { p } when x == 1; u -> end on { p } when x == 4; s -> end on { p } when x == 2;";
    assert_eq!(
        attempt(events, "bound 5; property p = forall a. exists b. G (p[a] & p[b] & !secret[b]);"),
        "at 0 1:2 4:3"
    );
}

#[test]
fn finds_the_branch_that_follows_changing_values_longest() {
    let model = "var step: 1..3 = any; var n: 0..20 = 0; var list(0..1): 0..1 = 0;
                 process P { clock x; initial state s invariant x <= 1;
                   s -> s when x == 1 & (step == 1 | n < step) do n = n + 1 reset x;
                   s -> s when x == 1 & step > 1 & n >= step reset x; }";
    let lasts = |alike: &str| {
        let formula = format!("forall a. step[a] == 1 -> exists b. initial step[b] != step[a] & G {alike}");
        attempt(model, &format!("bound 5; runs full; property p = {formula};"))
    };
    for alike in ["n[a] == n[b]", "n[b] - initial n[a] >= n[a]", "n[a] + list(n[b] % 2)[a] == n[b]"] {
        assert_eq!(lasts(alike), "at 0 1:0 2:0 3:0 4:1", "{alike}");
    }
}

#[test]
fn finds_when_a_branch_is_missing_if_the_evidence_does_not_say() {
    let model = "clock x; initial state open; state shut { done }; open -> shut when x <= 2;";
    let found = attempt(model, "bound 9; runs full; property p = forall a. G[0,3] exists b. F done[b];");
    let at: Rational = found.strip_prefix("at ").unwrap().parse().expect("it takes no edge");
    assert!(Rational::from(2) < at && at <= Rational::from(3), "{found}");
}

#[test]
fn a_spent_budget_leads_to_a_smaller_bound() {
    let smaller = |stop, spec| advice_on(Verdict::Unknown(stop), LAMP, spec).smaller_bound;
    let spec = "bound 11; runs full; property p = forall a. G (dark[a] | lit[a]);";
    assert_eq!(smaller(Stop::OutOfTime, spec), Some((Rational::from(10), true)));
    assert_eq!(
        smaller(Stop::OutOfMemory, "bound 7/2; property p = forall a. G dark[a];"),
        Some((Rational::from(3), false))
    );
    assert_eq!(smaller(Stop::Cancelled, spec), None);
    let vacuous_below_6 = "bound 6; property p = forall a. G alive[a];";
    assert_eq!(advice_on(Verdict::Unknown(Stop::OutOfTime), SLOW, vacuous_below_6).smaller_bound, None);
}

#[test]
fn nothing_runs_once_cancelled() {
    let (model, properties) = elaborate(SLOW, "bound 4; property p = forall a. G !alive[a];");
    let cancellation = Cancellation::default();
    cancellation.cancel();
    let advice = advise(
        &model,
        &properties[0],
        &undecided(Verdict::Holds),
        (&Options::default(), Patience::Short),
        &cancellation,
    );
    assert_eq!(advice.audit.vacuity, None);
}

#[test]
fn keeps_only_the_differences_that_the_violation_needs() {
    let model = "var key(1..6): 0..3 = any; process P { clock x; initial state s { busy } invariant x <= 2; state t;
                 s -> t when x == 1 & key(2) + key(5) == 6; s -> t when x == 2 & key(2) + key(5) < 6; }";
    let simplified = |formula: &str, slow: &str| {
        let (model, properties) = elaborate(model, &format!("bound 3; property p = {formula};"));
        let fast = "a: key(1)=1 key(2)=3 key(3)=2 key(5)=3 key(6)=1 1:0 3)";
        let evidence = fixture::witnesses(&model, &properties[0], &[fast, slow]);
        let outcome = Outcome { evidence, elapsed: Duration::from_secs(60), ..undecided(Verdict::Violated) };
        let options = Options { timeout: None, ..Options::default() };
        let simpler = advise(&model, &properties[0], &outcome, (&options, Patience::Short), &Cancellation::default())
            .simpler_evidence?;
        let differing = model.differing_variables(&simpler[0].execution.start, &simpler[1].execution.start);
        Some(differing.map(|variable| model.variables[variable.index()].name.to_string()).collect::<Vec<_>>())
    };
    let formula = "forall a, b. G (busy[a] <-> busy[b])";
    assert_eq!(simplified(formula, "b: key(4)=2 2:1 3)").unwrap(), ["key(2)"]);
    assert_eq!(simplified(formula, "b: 2:1 5/2)"), None);
}

#[test]
fn a_search_that_is_cut_short_still_has_its_best_branch() {
    let model = "var key: 1..3 = any; process P { clock x; initial state s { busy } invariant x <= key; state t; s -> t when x == key; }";
    let (model, properties) = elaborate(
        model,
        "bound 5; runs full; property p = forall a, c. exists b. key[b] == key[c] & G (busy[a] <-> busy[b]);",
    );
    let evidence = fixture::witnesses(&model, &properties[0], &["a: key=2 2:0 5)", "c: key=3 3:0 5)"]);
    let outcome = Outcome { evidence, ..undecided(Verdict::Violated) };
    let no_time = Options { timeout: Some(Duration::ZERO), ..Options::default() };
    let closest = advise(&model, &properties[0], &outcome, (&no_time, Patience::Short), &Cancellation::default())
        .closest_attempt
        .unwrap();
    assert!(!closest.is_longest && closest.witnesses[2].execution == closest.witnesses[1].execution);
}
