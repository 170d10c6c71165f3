//! Whole checks of models whose values are far too many to list.

use super::*;

const TOKEN: &str = "var guess(1..16): 0..255 = any; var token(1..16): 0..255 = any;
    process P { clock x; var at: 1..16 = 16; initial state compare { busy } invariant x <= 1; state done;
    compare -> compare when x == 1 & guess(at) == token(at) & at > 1 do at = at - 1 reset x;
    compare -> done when x == 1 & (guess(at) != token(at) | at == 1); }";

const PRODUCT: &str = "var p: 0..0xFFFFFF = any; var q: 0..0xFFFFFF = any; var r: 0..0xFFFFFF = any;
    process P { clock x; initial state work { busy } invariant x <= 2; state done;
    work -> done when x == 2 | x == 1 & p * q == r; }";
const SAME_TIMING: &str = "bound 4; runs full; property it = forall a, b. G (busy[a] <-> busy[b]);";

#[test]
fn a_token_is_decided_with_and_without_alternation() {
    zones_decides(
        TOKEN,
        "bound 18; runs full;
        def same_view(a, b) = guess[a] == guess[b] & G (busy[a] <-> busy[b]);
        property violated = forall a, b. guess[a] == guess[b] -> same_view(a, b);
        property holds_for_the_last_compared = forall a. exists b. same_view(a, b) & token(1)[a] != token(1)[b];
        property violated_for_the_next = forall a. exists b. same_view(a, b) & token(2)[a] != token(2)[b];
        property violated_non_interference = forall a, c. exists b. token[b] == token[c] & same_view(a, b);
        property holds_by_one_start_in_very_many = exists a. G[0,16) busy[a] & token(9)[a] == 200;",
    );
}

#[test]
fn variables_that_nothing_reads_add_no_state() {
    let states = |model: &str| {
        let outcome = outcome(model, SAME_TIMING, Options::default());
        assert_eq!(outcome.verdict, Verdict::Violated);
        outcome.phases.iter().map(|phase| phase.states).sum::<u64>()
    };
    let model = "var secret: 0..1 = any; process P { clock x; initial state work { busy } invariant x <= 2; state done;
        work -> done when x == 1 + secret; }";
    assert_eq!(states(&format!("var unread(1..500): 0..65535 = any; {model}")), states(model));
}

#[test]
fn a_product_of_wide_variables_is_named() {
    let verdict = outcome(PRODUCT, SAME_TIMING, Options { timeout: None, ..Options::default() }).verdict;
    let Verdict::Unknown(Stop::TooWide { site, expression }) = verdict else { panic!("{verdict:?}") };
    assert_eq!((site, &*expression), (Some(Site::Edge(0.into())), "p * q"));
}

/// The product is one piece of work, which left to itself ends as `TooWide`.
#[test]
fn budgets_and_cancellation_stop_an_operation_on_diagrams() {
    let brief = Options { timeout: Some(Duration::from_millis(30)), ..Options::default() };
    assert_eq!(outcome(PRODUCT, SAME_TIMING, brief).verdict, Verdict::Unknown(Stop::OutOfTime));
    let small = Options { memory: 2 << 20, timeout: None, ..Options::default() };
    assert_eq!(outcome(PRODUCT, SAME_TIMING, small).verdict, Verdict::Unknown(Stop::OutOfMemory));

    let ((model, properties), cancellation) = (fixture::elaborate(PRODUCT, SAME_TIMING), Cancellation::default());
    let verdict = std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(30));
            cancellation.cancel();
        });
        check(&model, &properties[0], &Options::default(), &cancellation).verdict
    });
    assert_eq!(verdict, Verdict::Unknown(Stop::Cancelled));
}

#[test]
fn a_path_that_only_lends_its_start_must_still_have_an_execution() {
    // No execution that starts with 7 gets to the bound, so only the others need a match.
    let model = "var key: 0..65535 = any; process P { clock x; initial state work invariant x <= 2; state done;
        work -> done when key != 7; }";
    zones_decides(
        model,
        "bound 5; runs full;
        property holds = forall a, c. exists b. key[b] == key[c] & G (P.done[a] <-> P.done[b]);
        property holds_without_it = forall a, c. key[c] == 7 -> G P.work[a];
        property violated = forall a, c. key[c] == 8 -> G P.work[a];",
    );
}

#[test]
fn finds_the_few_values_for_which_a_move_is_dropped() {
    let text = "var n: 0..65535 = any; var m: 0..65535 = any; var sum: 0..LIMIT = 0;
        process P { clock x; initial state s; state t; s -> t when x >= 1 do sum = n + m; }";
    let budget = Budget::new(Cancellation::default(), None, 1 << 30);
    let found = |limit: u32| {
        find_dropped_move(&fixture::model(&format!("const LIMIT = {limit}; {text}")), 3.into(), &budget).unwrap()
    };
    assert!(found(131_070).is_none());
    let fault = found(131_069).unwrap().dropped.fault;
    assert!(matches!(fault, Fault::ValueOutOfRange(_, value) if value == 131_070.into()));
}

#[test]
fn mso_declines_at_once_to_list_a_wide_secret() {
    let model = "for i in 1..8 { var key(i): 0..255 = any; } process P { initial state s { p } invariant key(1) + key(2) + key(3) + key(4) > 0; }";
    let verdict = outcome(model, "bound 2; property it = forall a. G p[a];", by(Engine::Mso)).verdict;
    assert!(matches!(verdict, Verdict::Unknown(Stop::Declined(_))), "{verdict:?}");
}
