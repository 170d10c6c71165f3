use super::{Case, LAMP, SERVER, opacity, timing_leak};
use crate::check::Verdict;
use crate::source::{Code, Diagnostic, Fix};

const BOOT: &str = "clock x; initial state boot { raw } invariant x <= 0; final state up { ready }; boot -> up;";

/// Each related place, as its text and the message.
fn related(case: &Case, diagnostic: &Diagnostic) -> Vec<String> {
    let text = |in_the_model: bool| if in_the_model { &case.model_text } else { &case.text };
    let show = |it: &crate::source::Related| {
        format!("{} | {}", text(it.file.is_some())[it.span.range()].trim_end_matches(';'), it.message)
    };
    diagnostic.related.iter().map(show).collect()
}

/// Applies the fix, and checks that it gives this text, that verdict, and no warning.
#[track_caller]
fn repairs(case: &Case, fix: &Fix, expected: &str, verdict: Verdict) {
    let mut text = case.text.clone();
    fix.edits.iter().rev().for_each(|edit| text.replace_range(edit.span.range(), &edit.text));
    assert_eq!(text, expected);
    let repaired = Case::checked(&case.model_text, &text);
    assert_eq!(repaired.outcome.verdict, verdict);
    assert_eq!(repaired.explanation().warnings(repaired.source()), []);
}

#[track_caller]
fn only_warning(case: &Case, code: Code) -> Diagnostic {
    let mut warnings = case.explanation().warnings(case.source());
    assert_eq!(warnings.iter().map(|warning| warning.code).collect::<Vec<_>>(), [code]);
    warnings.remove(0)
}

#[test]
fn a_violation_links_to_the_subformula_and_to_the_edges_where_the_paths_part() {
    let case = timing_leak();
    let violation = case.explanation().violation(case.source()).unwrap();
    assert_eq!((&case.text[violation.span.range()], violation.code), ("no_leak", Code::Violated));
    let places = related(&case, &violation);
    assert_eq!(places[0], "busy[a] <-> busy[b] | To blame: false at 1.");
    assert!(places[1].starts_with("compare -> tell") && places[1].ends_with("b takes this edge at 1."), "{places:?}");

    let case = opacity();
    let places = related(&case, &case.explanation().violation(case.source()).unwrap());
    assert_eq!(places[..2], ["o(v)[a] <-> o(v)[b] | To blame: false at 2.", "alike(a, b) | It is used here."]);
    assert!(places.last().unwrap().ends_with("b cannot take this edge at time 2."), "{places:?}");
}

#[test]
fn a_negated_atom_is_called_true_only_where_it_is() {
    let blamed = |run| {
        let case = Case::with(LAMP, "bound 4; property it = forall a. G !lit[a];", false, &[run]);
        related(&case, &case.explanation().violation(case.source()).unwrap()).remove(0)
    };
    assert_eq!(blamed("a: 1:0 4)"), "lit[a] | To blame: true at 1.");
    assert_eq!(blamed("a: 1)"), "lit[a] | To blame: its negation is false at 1.");
}

#[test]
fn an_early_end_is_cured_by_full_runs_or_by_a_guard() {
    let text = "bound 4; // seconds\r\nproperty it = forall a. G (lit[a] | dark[a]);";
    let lamp = LAMP.replace("state off", "state off { dark }");
    let case = Case::with(&lamp, text, false, &["a: 1]"]).advised();
    let fixes = only_warning(&case, Code::EndsEarly).fixes;
    repairs(&case, &fixes[0], &text.replace("\r\n", "\r\nruns full;\r\n"), Verdict::Holds);
    repairs(&case, &fixes[1], &text.replace("G (", "G (alive[a] -> "), Verdict::Holds);

    let text = "bound 4; runs any; property it = forall a. G[0,3] (lit[a] <-> !dark[a]);";
    let case = Case::with(&lamp, text, false, &["a: 1]"]).advised();
    let fixes = only_warning(&case, Code::EndsEarly).fixes;
    repairs(&case, &fixes[0], &text.replace("any", "full"), Verdict::Holds);
    repairs(&case, &fixes[1], &text.replace("] (", "] (alive[a] -> (").replace(");", "));"), Verdict::Holds);
}

#[test]
fn an_early_end_that_hides_a_real_violation_says_so() {
    let case =
        Case::with(SERVER, "bound 8; property it = forall a. G[4,5] o(reply)[a];", false, &["a: 1:0 2:2 3]"]).advised();
    assert_eq!(case.explanation().warnings(case.source()), []);
    assert!(
        case.terminal(200).contains("a ends early here, but the property is also violated under `runs full`, where")
    );
}

#[test]
fn the_present_can_be_included() {
    let text = "bound 3; runs full; property it = forall a. F raw[a];";
    let case = Case::with(BOOT, text, false, &["a: 0+:0 3)"]);
    let fixes = case.explanation().violation(case.source()).unwrap().fixes;
    repairs(&case, &fixes[0], &text.replace("F raw[a]", "(raw[a] | F raw[a])"), Verdict::Holds);

    let text = "bound 3; runs full; property it = forall a. G[0,2] (ready[a] & !raw[a]);";
    let case = Case::checked(BOOT, text);
    assert!(case.terminal(200).contains("`G` looks strictly ahead"));
    let expected = text.replace("G[0,2]", "((ready[a] & !raw[a]) & G[0,2]").replace(");", "));");
    repairs(&case, &case.explanation().suggestions(case.source())[0], &expected, Verdict::Violated);
}

#[test]
fn a_def_is_not_rewritten_for_the_sake_of_one_property() {
    let text = "bound 3; runs full; def soon(a) = F raw[a]; property it = forall a. soon(a);";
    let case = Case::with(BOOT, text, false, &["a: 0+:0 3)"]);
    assert!(case.terminal(200).contains("`F` looks strictly ahead"));
    assert_eq!(case.explanation().violation(case.source()).unwrap().fixes, []);
}

#[test]
fn a_window_past_the_bound_is_cured_by_stopping_earlier() {
    let model = "clock x; initial state idle; state busy { asked } invariant x <= 2; state done { answered };
                 idle -> busy when x > 0 reset x; busy -> done;";
    for written in ["G", "G [0, inf)"] {
        let text = format!("bound 8; runs full; property it = forall a. {written} (asked[a] -> F[0,3] answered[a]);");
        let case = Case::with(model, &text, false, &["a: 7:0 8)"]).advised();
        assert!(case.terminal(200).contains("It fails only because time runs out"));
        let fixes = case.explanation().violation(case.source()).unwrap().fixes;
        repairs(&case, &fixes[0], &text.replace(written, "G[0,5)"), Verdict::Holds);
    }
}

#[test]
fn a_vacuous_property_is_cured_by_a_larger_bound() {
    let model = "clock x; initial state busy; final state done { end }; busy -> done when x >= 5;";
    let text = "bound 4; runs full; property it = forall a. F end[a];";
    let case = Case::checked(model, text);
    assert_eq!(case.explanation().sentence(), "It holds only because no accepting execution fits the bound 4.");
    repairs(&case, &only_warning(&case, Code::Vacuous).fixes[0], &text.replace('4', "8"), Verdict::Holds);
}

#[test]
fn an_idle_premise_is_shown_where_it_is_written() {
    let case = Case::checked(BOOT, "bound 3; runs full; property it = forall a. G (raw[a] -> ready[a]);");
    assert_eq!(&case.text[only_warning(&case, Code::IdlePremise).span.range()], "raw[a]");
    let text = "bound 3; runs full; def step(a) = raw[a] -> ready[a]; property it = forall a. G step(a);";
    let case = Case::checked(BOOT, text);
    let warning = only_warning(&case, Code::IdlePremise);
    assert_eq!(
        (&case.text[warning.span.range()], related(&case, &warning)),
        ("step(a)", vec!["raw[a] | This is never true.".into()])
    );
}

#[test]
fn a_dropped_move_is_named_with_its_time() {
    let model = "var n: 0..1 = 0; process P { clock x; initial state s invariant x <= 2; s -> s when x == 2 do n = n + 1 reset x; }";
    let case = Case::checked(model, "bound 5; property it = forall a. alive[a];");
    let warning = only_warning(&case, Code::OutOfRange);
    assert!(
        warning.message.starts_with("at time 4 the move `P: s -> s` is dropped, because it would set n to 2"),
        "{}",
        warning.message
    );
    assert!(related(&case, &warning)[0].starts_with("s -> s"));
}
