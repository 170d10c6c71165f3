//! Edit, save, and read the verdict.

use serde_json::{Value, json};

use crate::editor::{Editor, items, rich_capabilities, slice, strings};
use crate::fixtures::*;

#[test]
fn a_leak_is_found_explained_and_repaired() {
    let mut editor = checked();
    let lenses = editor.lenses(SPEC);
    assert!(lenses[0].starts_with("violated · bound 10 · ") && lenses[0].ends_with('s'), "{lenses:?}");
    let violation = &editor.wait_for_codes(SPEC, &["violated"])[0];
    assert!(items(&violation["relatedInformation"]).iter().any(|place| place["location"]["uri"] == editor.uri(MODEL)));
    let hover = editor.hover(SPEC, "$constant_time");
    assert!(hover.contains("violated") && hover.contains("reply") && !hover.contains("data:image"), "{hover}");

    editor.open(MODEL);
    editor.edit(MODEL, "MISS = 3", "MISS = 1");
    editor.wait_for_states(SPEC, &["stale", "stale"]);
    editor.wait_for_codes(SPEC, &[]);
    let hover = editor.hover(SPEC, "$constant_time");
    assert!(hover.contains("stale") && !hover.contains("violated"), "{hover}");
    assert_eq!(editor.request("hcmtl/trace", target(&editor, "constant_time")), Value::Null);

    editor.save(MODEL);
    editor.wait_for_states(SPEC, REPAIRED);
    assert_eq!(editor.lens_words(SPEC), REPAIRED);
    assert!(editor.all("workspace/codeLens/refresh").count() >= 2);
}

#[test]
fn the_notification_describes_each_property() {
    let mut editor = checked();
    let properties = editor.wait_for_states(SPEC, LEAKY);
    assert_eq!(slice(SPEC_TEXT, &properties[1]["range"]), "property answers =\n  forall c. F reply[c];");
    assert_eq!(slice(SPEC_TEXT, &properties[1]["nameRange"]), "answers");
    assert_eq!((&properties[0]["bound"], &properties[0]["hasTrace"]), (&json!("10"), &json!(true)));
    assert!(properties[0]["seconds"].is_f64() && properties[0]["sentence"].as_str().unwrap().contains("reply"));

    editor.close(SPEC);
    editor.wait_for_states(SPEC, &[]);
    editor.wait_for_codes(SPEC, &[]);
}

#[test]
fn only_what_an_edit_could_change_goes_stale_and_undo_restores_it() {
    let mut editor = checked();
    editor.edit(SPEC, "F reply[c]", "F[0,2] reply[c]");
    assert_eq!(editor.lens_words(SPEC), ["violated", "stale"]);
    editor.edit(SPEC, "F[0,2] reply[c]", "F[0,2] reply[");
    assert_eq!(editor.lenses(SPEC)[1], "stale · the property has errors");
    editor.edit(SPEC, "F[0,2] reply[", "F reply[c]");
    assert_eq!(editor.lens_words(SPEC), LEAKY);
    editor.edit(SPEC, "bound 10", "bound 11");
    assert_eq!(editor.lens_words(SPEC), ["stale", "stale"]);
}

#[test]
fn editing_a_comment_or_one_property_checks_nothing_else_again() {
    let mut editor = checked();
    let seconds = editor.wait_for_states(SPEC, LEAKY)[0]["seconds"].clone();
    editor.open(MODEL);
    editor.edit(MODEL, "How long", "The time that");
    editor.save(MODEL);
    editor.edit(SPEC, "bound 10;", "// moved\nbound 10;");
    editor.edit(SPEC, "F reply[c]", "F[0,2] reply[c]");
    editor.save(SPEC);
    assert_eq!(editor.wait_for_states(SPEC, &["violated", "violated"])[0]["seconds"], seconds);
    let violations = editor.wait_for_codes(SPEC, &["violated", "violated"]);
    assert_eq!(slice(&editor.text(SPEC), &violations[0]["range"]), "constant_time");
}

#[test]
fn clicking_a_lens_checks_that_property_again() {
    let mut editor = checked();
    let lens = editor.request("textDocument/codeLens", editor.document(SPEC))[1]["command"].clone();
    editor.heard.clear();
    editor.command(lens["command"].as_str().unwrap(), lens["arguments"][0].clone()).unwrap();
    assert!(
        editor.all("hcmtl/properties").any(|news| strings(&news["properties"], "state") == ["violated", "checking"])
    );
    editor.wait_for_states(SPEC, LEAKY);
}

#[test]
fn a_command_that_can_do_nothing_says_why() {
    let mut editor = checked();
    let mut refusal = |target| editor.command("hcmtl.check", target).unwrap_err()["message"].to_string();
    assert!(refusal(json!({"property": "absent"})).contains("no property `absent`"));
    assert!(refusal(json!({"uri": "file:///absent.hcmtl"})).contains("Open a specification"));
    assert!(refusal(json!(7)).contains("Wrong argument"));
}

#[test]
fn a_client_can_ask_for_images_and_for_its_own_trace_command() {
    let options = json!({"hoverImages": true, "traceCommand": "mine.show"});
    let mut editor = Editor::start_with(CACHE, rich_capabilities(), options);
    editor.open(SPEC);
    editor.wait_for_states(SPEC, LEAKY);
    assert!(editor.hover(SPEC, "$constant_time").contains("data:image/svg+xml;base64,"));
    let lenses = editor.request("textDocument/codeLens", editor.document(SPEC));
    let commands: Vec<_> = items(&lenses).iter().map(|lens| &lens["command"]["command"]).collect();
    assert_eq!(commands, ["mine.show", "hcmtl.check", "hcmtl.check"]);
    assert_eq!(lenses[0]["command"]["arguments"], json!([target(&editor, "constant_time")]));
}

#[test]
fn hover_on_a_path_variable_shows_its_quantifier_and_its_execution() {
    let mut editor = checked();
    let hovers = [editor.hover(SPEC, "agree($a, b)"), editor.hover(SPEC, "agree(a, $b)")];
    assert!(hovers.iter().all(|hover| hover.contains("forall") && hover.contains("done")), "{hovers:?}");
    assert_ne!(hovers[0].contains("miss"), hovers[1].contains("miss"), "{hovers:?}");
}

#[test]
fn a_trace_leads_into_the_model() {
    let mut editor = checked();
    let trace = editor.request("hcmtl/trace", target(&editor, "constant_time"));
    assert_eq!((&trace["state"], &trace["bound"]), (&json!("violated"), &json!({"text": "10", "value": 10.0})));
    assert_eq!(strings(&trace["paths"], "name"), ["a", "b"]);
    assert!(items(&trace["remarks"]).iter().any(|remark| remark.as_str().unwrap().contains("idle -> miss")), "{trace}");
    assert_eq!(trace["watched"], json!(["reply"]));
    assert!((1.0..3.0).contains(&trace["moment"]["value"].as_f64().unwrap()));

    let segments = items(&trace["paths"][0]["segments"]);
    let (state, edge) = (&segments.last().unwrap()["states"][0], &segments[0]["edges"][0]);
    assert_eq!((&state["text"], &state["location"]["uri"]), (&json!("done"), &json!(editor.uri(MODEL))));
    assert!(slice(MODEL_TEXT, &state["location"]["range"]).contains("done"));
    assert!(slice(MODEL_TEXT, &edge["location"]["range"]).starts_with("idle ->"));
    assert!(items(&trace["lines"]).iter().any(|line| line["location"]["uri"] == editor.uri(MODEL)));
}

#[test]
fn a_trace_tells_failing_at_an_instant_from_failing_just_after_it() {
    let mut editor = checked();
    for (formula, just_after) in [("G[0.5,1] !busy[c]", false), ("G(0.5,1] !busy[c]", true)] {
        editor.open_text(SPEC, "hcmtl", &SPEC_TEXT.replace("F reply[c]", formula));
        editor.wait_for_states(SPEC, &["violated", "violated"]);
        let trace = editor.request("hcmtl/trace", target(&editor, "answers"));
        assert_eq!((&trace["moment"]["text"], &trace["justAfter"]), (&json!("1/2"), &json!(just_after)));
    }
}

#[test]
fn the_text_of_a_trace_fits_the_width_that_is_asked_for() {
    let mut editor = checked();
    let mut widest = |width: usize| {
        let mut params = target(&editor, "constant_time");
        params["width"] = width.into();
        let trace = editor.request("hcmtl/trace", params);
        strings(&trace["lines"], "text").iter().map(|line| line.chars().count()).max().unwrap()
    };
    assert!(widest(50) <= 50 && widest(usize::MAX) > 50);
}

#[test]
fn advice_follows_the_verdict_with_a_fix_that_works() {
    let mut editor = Editor::start(&[
        ("lamp.ta", "initial state on { lit };"),
        (SPEC, "model \"lamp.ta\";\nbound 5;\nproperty stays_lit = forall a. G lit[a];\n"),
    ]);
    editor.open(SPEC);
    let warning = editor.wait_for_codes(SPEC, &["violated", "ends-early"])[1].clone();
    let params =
        json!({"textDocument": {"uri": editor.uri(SPEC)}, "range": warning["range"], "context": {"diagnostics": []}});
    let actions = editor.request("textDocument/codeAction", params);
    let fix = items(&actions).iter().find(|action| action["title"].as_str().unwrap().contains("runs full")).unwrap();
    editor.apply(SPEC, &fix["edit"]["documentChanges"][0]["edits"]);
    editor.save(SPEC);
    editor.wait_for_states(SPEC, &["holds"]);
}

#[test]
fn a_client_with_no_capabilities_gets_plain_text_and_no_requests() {
    let mut editor = Editor::start_with(CACHE, json!({}), Value::Null);
    editor.open(SPEC);
    let violation = &editor.wait_for_codes(SPEC, &["violated"])[0];
    assert_eq!(violation.get("relatedInformation"), None);
    let hover = editor.request_at("textDocument/hover", SPEC, "$constant_time")["contents"].clone();
    let text = hover["value"].as_str().unwrap();
    assert!(hover["kind"] == "plaintext" && text.contains("reply") && !text.contains("```"), "{hover}");
    assert_eq!(editor.lens_words(SPEC)[0], "violated");
    assert!(editor.heard.iter().all(|message| message["method"] == "textDocument/publishDiagnostics"));
}

fn target(editor: &Editor, property: &str) -> Value {
    json!({"uri": editor.uri(SPEC), "property": property})
}

#[test]
fn a_warning_is_in_the_lens_and_its_fix_edits_the_model() {
    let model = "var slow: 0..1 = any;\nprocess P {\n  clock x;\n  initial state work { busy } invariant x <= 3;\n  \
                 state done;\n  work -> done when x == 2 + 2 * slow;\n}\n";
    let spec = "model \"p.ta\";\nbound 8;\nruns full;\nproperty even = forall a, b. G (busy[a] <-> busy[b]);\n";
    let mut editor = Editor::start(&[("p.ta", model), (SPEC, spec)]);
    editor.open("p.ta");
    editor.open(SPEC);
    let warning = editor.wait_for_codes(SPEC, &["time-lock"])[0].clone();
    editor.wait_until("the caveat", |editor| {
        let verdicts = editor.latest("hcmtl/properties", SPEC);
        verdicts.is_some_and(|it| it["properties"][0]["caveats"] == json!(["warning: time-lock"]))
    });
    let first = editor.all("hcmtl/properties").map(|it| &it["properties"][0]).find(|it| it["state"] == "holds");
    assert_ne!(first.unwrap()["caveats"], json!([]), "the lens was bare before the checks were made");
    assert!(editor.lenses(SPEC)[0].ends_with("s · warning: time-lock"));
    assert!(editor.hover(SPEC, "$even").contains("(time stops)"));

    let params =
        json!({"textDocument": {"uri": editor.uri(SPEC)}, "range": warning["range"], "context": {"diagnostics": []}});
    let change = editor.request("textDocument/codeAction", params)[0]["edit"]["documentChanges"][0].clone();
    assert_eq!(change["textDocument"]["uri"], editor.uri("p.ta"));
    editor.apply("p.ta", &change["edits"]);
    editor.save("p.ta");
    editor.wait_for_states(SPEC, &["violated"]);
}
