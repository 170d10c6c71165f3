//! The warnings on a verdict that misleads: what they say of each shape of slip, and that their fixes work.

use super::Case;
use crate::check::Verdict;
use crate::check::advice::{Advice, Patience, advise};
use crate::check::{Cancellation, Options};
use crate::source::Diagnostic;

const EVEN: &str = "bound 8; runs full; property p = forall a, b. G (busy[a] <-> busy[b]);";

impl Case {
    fn warnings(&self) -> Vec<Diagnostic> {
        self.explanation().warnings(self.source())
    }

    #[track_caller]
    fn warns(self, code: &str, words: &str) -> Self {
        let warnings = self.warnings();
        let found: Vec<_> = warnings.iter().map(|it| (it.code.name(), it.message.as_str())).collect();
        assert!(matches!(found[..], [(only, message)] if only == code && message.contains(words)), "{found:#?}");
        self
    }

    #[track_caller]
    fn notes(self, words: &str) {
        let remarks = self.explanation().remarks();
        assert!(self.warnings().is_empty() && remarks.iter().any(|it| it.contains(words)), "{remarks:#?}");
    }

    #[track_caller]
    fn is_bare(&self, verdict: Verdict) {
        let explanation = self.explanation();
        assert!(self.warnings().is_empty() && explanation.caveats().next().is_none(), "{:#?}", explanation.remarks());
        assert_eq!(self.outcome.verdict, verdict);
    }

    #[track_caller]
    fn fixed(self) -> Self {
        let fix = self.warnings()[0].fixes[0].clone();
        let (mut model, mut text) = (self.model_text, self.text);
        for edit in fix.edits.iter().rev() {
            if fix.in_model { &mut model } else { &mut text }.replace_range(edit.span.range(), &edit.text);
        }
        Self::checked(&model, &text)
    }
}

#[test]
fn a_start_that_stops_time_is_named_by_the_values_that_matter() {
    let model = "var salt: 0..255 = any; var key(1..4): 0..255 = any;
        process P { clock x; initial state w { busy } invariant x < 3; state d;
          w -> d when key(3) != 77 & x == 2; w -> d when key(3) == 77 & x == 5; }";
    let case = Case::checked(model, EVEN).warns("time-lock", "every execution that starts with `key(3) = 77`, so");
    assert!(case.fixed().outcome.verdict == Verdict::Violated);
}

#[test]
fn a_move_that_stops_time_is_named() {
    let plain = "clock x; initial state s { busy } invariant x < 1; state fast { busy } invariant x < 2;
        state slow { busy } invariant x < 3; state d;
        s -> fast when x == 1; s -> slow when x == 1; fast -> d when x == 2; slow -> d when x == 4;";
    let case = Case::checked(plain, EVEN).warns("time-lock", "takes `s -> slow when x == 1`");
    case.fixed().is_bare(Verdict::Violated);

    // Until the request, which need never come, nothing is wrong.
    let optional = "var secret: 0..1 = any;
        process P { clock x; initial state idle; committed state decide; state done { served };
          idle -> decide when x >= 1; decide -> done when secret == 0; }";
    Case::checked(optional, "bound 8; runs full; property p = forall a. G (served[a] -> secret[a] == 0);").warns(
        "time-lock",
        "P.decide is committed, and `P: decide -> done when secret == 0` cannot be taken with `secret = 1`",
    );
}

#[test]
fn a_partner_that_is_never_ready_stops_time() {
    let model = "var secret: 0..1 = any;
        process S { clock x; initial state w { busy } invariant x <= 2 + secret; state d;
          w -> d when secret == 0 & x == 2; w -> d sync log when secret == 1 & x == 3; }
        process L { clock y; initial state ready; state gone; ready -> gone sync log when y <= 1; }";
    Case::checked(model, EVEN).warns("time-lock", "starts with `secret = 1`");
}

#[test]
fn a_lock_is_harmless_where_an_execution_is_meant_to_end() {
    let model =
        "process P { clock x; initial state w { busy } invariant x <= 2; final urgent state d; w -> d when x == 2; }";
    let text = "bound 8; property p = forall a, b. G (alive[a] & alive[b] -> (P.w[a] <-> P.w[b]));";
    let case = Case::checked(model, text);
    assert!(case.outcome.verdict == Verdict::Holds && case.advice.audit.time_lock.is_none());
}

#[test]
fn a_lock_cuts_a_comparison_short_under_runs_any() {
    let model = "var secret: 0..1 = any;
        process P { clock x; initial state w invariant x <= 1; urgent state stuck; state b { busy };
          w -> stuck when x == 1 & secret == 1; w -> b when x == 1 & secret == 0; }";
    let text = "bound 8; property p = forall a, b. G (F alive[a] & F alive[b] -> (busy[a] <-> busy[b]));";
    Case::checked(model, text).warns("time-lock", "so nothing after that is compared");
}

#[test]
fn waiting_past_the_last_chance_is_only_a_note() {
    let model = "process P { clock x; initial state w { busy } invariant x <= 3; state d; w -> d when x == 2; }";
    Case::checked(model, EVEN).notes("Time stops in an execution that is still waiting");
}

#[test]
fn a_start_or_an_edge_that_finishes_too_late_is_named() {
    let network = "var secret: 0..1 = any;
        process P { clock x; initial state w { busy } invariant x <= 2 + 9 * secret; final state d;
          w -> d when x == 2 + 9 * secret; }";
    let case = Case::checked(network, EVEN).warns("never-final", "no execution that starts with `secret = 1`");
    case.fixed().is_bare(Verdict::Violated);

    let events = "semantics point; clock x; initial state s; state fast; state slow; final state d;
        s -> fast on { ask } when x == 1; s -> slow on { ask } when x == 1;
        fast -> d on { reply } when x == 2; slow -> d on { reply } when x == 9;";
    let text = "bound 8; property p = forall a, b. G (reply[a] <-> reply[b]);";
    Case::checked(events, text).warns("never-final", "takes `s -> slow").fixed().is_bare(Verdict::Violated);
}

#[test]
fn starts_that_would_differ_are_compared() {
    let model = |slow: u32| {
        format!(
            "clock x; for k in 0..1 {{ initial state w(k) {{ busy }} invariant x < 2 + {slow} * k;
               w(k) -> d when x == 2 + {slow} * k; }} state d;"
        )
    };
    let case = Case::checked(&model(1), EVEN).warns("shared-start", "w(0) and w(1) are never compared");
    assert_eq!(case.fixed().outcome.verdict, Verdict::Violated);
    Case::checked(&model(0), EVEN).is_bare(Verdict::Holds);

    let opacity = "bound 8; runs full; property p = forall a. G (busy[a] -> forall b. F !busy[b]);";
    Case::checked(&model(1), opacity).is_bare(Verdict::Holds);

    let events = "semantics point; clock x; initial state s; state l; state r; final state d;
        s -> l when x == 0; s -> r when x == 0; l -> d on { reply } when x == 1; r -> d on { reply } when x == 2;";
    Case::checked(events, "bound 8; property p = forall a, b. G (reply[a] <-> reply[b]);")
        .warns("shared-start", "their event at time 0");
}

#[test]
fn what_is_passed_within_an_instant_is_named() {
    let model = "var secret: 0..1 = any; var out: 0..1 = 0;
        process P { clock x; initial state w { calm } invariant x <= 1 + secret; urgent state flash { lit }; state d { calm };
          w -> flash when x == 1 + secret do out = 1; flash -> d do out = 0; }";
    let checked = |body: &str| Case::checked(model, &format!("bound 8; runs full; property p = {body};"));
    checked("forall a, b. G (lit[a] <-> lit[b])").warns("never-seen", "lit is true only within one, as at 1");
    checked("forall a, b. G out[a] == out[b]").warns("never-seen", "out differs from its start");
    checked("forall a. G calm[a]").warns("never-seen", "calm is false");
    checked("forall a. G out[a] == 0").warns("never-seen", "`out[a] == 0` is false");
    checked("forall a. G !P.flash[a]").warns("never-seen", "P.flash").fixed().is_bare(Verdict::Violated);
}

#[test]
fn facts_that_are_seen_apart_may_be_passed_together() {
    let model = "process P { clock x; initial state a { open } invariant x <= 1; urgent state both { open, armed };
        state b { armed }; a -> both when x == 1; both -> b; }";
    Case::checked(model, "bound 8; runs full; property p = forall a. G (!open[a] | !armed[a]);")
        .warns("never-seen", "`!open[a] | !armed[a]` is false");
}

#[test]
fn setting_up_and_handing_over_within_an_instant_are_no_slips() {
    let model = "var ready: 0..1 = 0;
        process P { clock x; initial committed state boot; state a { up, left } invariant x <= 2; state b { up };
          boot -> a do ready = 1; a -> b when x == 2; }
        process Q { clock y; initial state a invariant y <= 2; state b { right }; a -> b when y == 2; }";
    for body in ["G (up[a] & ready[a] == 1)", "G (!left[a] | !right[a])"] {
        Case::checked(model, &format!("bound 8; runs full; property p = forall a. {body};")).is_bare(Verdict::Holds);
    }
}

#[test]
fn a_comparison_in_which_nothing_happens_gives_the_first_change() {
    let model = "var secret: 0..1 = any; var out: 0..1 = 0; var spare: 0..1 = 0;
        process P { clock x; initial state idle invariant x <= 1; state w { asked } invariant x <= 5000 + secret; state d;
          idle -> w when x == 1; w -> d when x == 5000 + secret do out = 1; }";
    let checked = |body: &str| Case::checked(model, &format!("bound 8; runs full; property p = forall a, b. {body};"));
    let case = checked("G (asked[a] <-> asked[b]) -> G out[a] == out[b]");
    let case = case.warns("never-changes", "Something first does at the bound 5001, at time 5000").fixed();
    assert!(case.text.contains("bound 5001;"));
    checked("G out[a] == out[b]").warns("never-changes", "by out,").fixed().is_bare(Verdict::Violated);
    checked("G spare[a] == spare[b]").warns("never-changes", "at any bound");
}

#[test]
fn only_the_invariants_that_matter_are_opened() {
    let model = "clock x; initial state a { busy } invariant x <= 1; state b { busy } invariant x <= 3; state d;
        a -> b when x == 1 reset x; b -> d when x == 2;";
    let case = Case::checked(model, EVEN).warns("instant-only", "the invariant `x < 2` in b").fixed();
    assert!(case.model_text.contains("x <= 1;") && case.model_text.contains("x < 2;"), "{}", case.model_text);
    case.is_bare(Verdict::Holds);
}

#[test]
fn a_real_difference_is_not_put_down_to_an_instant() {
    let jitter = "clock x; initial state a { busy } invariant x <= 2; state d; a -> d when x >= 1;";
    Case::checked(jitter, EVEN).is_bare(Verdict::Violated);
    let pulse = "clock x; initial state a invariant x <= 2; state p { busy } invariant x <= 2; state d;
        a -> p when x == 2; a -> d when x == 2; p -> d;";
    Case::checked(pulse, EVEN).is_bare(Verdict::Violated);
}

#[test]
fn what_a_sound_model_may_also_have_is_a_note() {
    let model = "var secret: 0..1 = any;
        process P { clock x; initial state i invariant x <= 1; state w { busy } invariant x <= 10 + secret; state d; state e;
          i -> w when x == 1; w -> d when x == 10 + secret; w -> e when x == 12; }";
    Case::checked(model, EVEN).notes("It is violated at the bound 16");
    let checked = |body: &str| Case::checked(model, &format!("bound 16; runs full; property p = {body};"));
    checked("forall a. F busy[a]").notes("No execution gets to P.e before the bound 16");
    checked("forall a. G !P.e[a]").is_bare(Verdict::Holds);
    checked("forall a, b. secret[a] == secret[b] -> G (busy[a] <-> busy[b])").notes("there is no secret to leak");
}

#[test]
fn checks_that_run_out_of_time_are_listed() {
    let model = "var secret: 0..1 = any;
        process P { clock x; initial state w { busy } invariant x <= 2; state d; w -> d when x == 2 & secret == 0; }";
    let mut case = Case::checked(model, EVEN);
    let no_time = Options { timeout: Some(Default::default()), ..Options::default() };
    case.advice =
        advise(case.model(), case.property(), &case.outcome, (&no_time, Patience::Full), &Cancellation::default());
    assert_eq!(Vec::from_iter(case.explanation().caveats()), ["not checked for vacuous, never-changes, time-lock"]);
    case.advice = Advice::none_made(&Verdict::Holds);
    case.notes("It was not checked for `vacuous`, `time-lock`");
}

#[test]
fn a_start_that_breaks_an_invariant_is_named() {
    let network = "var secret: 0..1 = any;
        process P { clock x; initial state w { busy } invariant x <= 2 - 3 * secret; state d; w -> d when x == 2; }";
    Case::checked(network, EVEN).warns("time-lock", "there is no execution that starts with `secret = 1`");
    let plain = "clock x; initial state w { busy } invariant x < 2; initial state v invariant x < 0; state d;
        w -> d when x == 2; v -> d;";
    Case::checked(plain, EVEN).warns("time-lock", "there is no execution that starts in v");
}

#[test]
fn a_secret_that_is_picked_at_time_0_hides_no_slip() {
    let model = |done: &str, wait: u32| {
        format!(
            "var n: 0..3 = 0; var slow: 0..1 = 0; process P {{ clock x; initial urgent state i; state w {{ busy }} invariant x <= {wait} + 20 * slow;
               {done} state d; i -> i when n < 3 do n = n + 1; i -> w do slow = (if n == 3 then 1 else 0); w -> d when x == {wait} + 20 * slow; }}"
        )
    };
    Case::checked(&model("", 30), EVEN).warns("never-changes", "at the bound 31");
    Case::checked(&model("final", 2), EVEN).warns("never-final", "that makes these moves at time 0");
    let apart = "bound 8; runs full; property p = forall a, b. (F P.d[a]) <-> (F P.d[b]);";
    Case::checked(&model("", 30), apart).warns("never-changes", "by P.d,");
    let kept = "bound 8; runs full; property p = forall a. G forall b. n[a] == n[b];";
    assert!(Case::checked(&model("", 1), kept).warnings().is_empty());
}

#[test]
fn a_value_that_is_overwritten_at_once_is_named() {
    let model = "var secret: 1..2 = any; var out: 0..3 = 0; var rest: 0..3 = 3;
        process P { clock x; initial urgent state boot { raw }; state w invariant x <= 1; committed state m; state d;
          boot -> w; w -> m when x == 1 do out = secret; m -> d do out = 3, rest = 0; }";
    let checked = |body: &str| Case::checked(model, &format!("bound 8; runs full; property p = {body};"));
    checked("forall a, b. G out[a] == out[b]").warns("never-seen", "out is ");
    checked("forall a. !raw[a] & G !raw[a]").warns("never-seen", "raw is true");
    checked("forall a. G out[a] + rest[a] == 3").is_bare(Verdict::Holds);
    checked("forall a, b. out[a] == out[b]").notes("at time 0 alone");
}

#[test]
fn an_invariant_is_opened_or_added_under_either_kind_of_runs() {
    let unbounded = "clock x; initial state w { busy }; final state d; w -> d when x == 2;";
    Case::checked(unbounded, EVEN).warns("instant-only", "`x < 2` in w").fixed().is_bare(Verdict::Holds);
    let closed = "clock x; initial state w { busy } invariant x <= 2; state d; w -> d when x == 2;";
    let guarded = "bound 8; property p = forall a, b. G (alive[a] & alive[b] -> (busy[a] <-> busy[b]));";
    Case::checked(closed, guarded).warns("instant-only", "`x < 2` in w").fixed().is_bare(Verdict::Holds);
}

#[test]
fn a_path_that_has_only_just_arrived_is_not_stuck() {
    let model = "process C { clock x; initial state idle; state wait { busy } invariant x <= 3;
        idle -> wait reset x; wait -> idle when x == 3; }";
    let case = Case::checked(model, "bound 8; runs full; property p = forall a. G[0,4] (busy[a] -> F[0,3] !busy[a]);");
    assert_eq!(case.outcome.verdict, Verdict::Violated);
    assert!(!case.explanation().remarks().concat().contains("stuck"));
}
