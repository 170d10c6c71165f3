use super::*;
use crate::ide::completion::Completion;
use crate::ide::signature::signature;
use crate::ide::{CompletionKind, completions};

fn items(model: &str, spec: &str) -> Vec<Completion> {
    let fixture = Fixture::new(model, spec);
    completions(fixture.file(), fixture.offset).items
}

fn labels(items: Vec<Completion>, is_wanted: fn(CompletionKind) -> bool) -> String {
    items.into_iter().filter(|item| is_wanted(item.kind)).map(|item| item.label).collect::<Vec<_>>().join(" ")
}

/// Less the functions and `if`, which any value can start with.
fn everything(model: &str, spec: &str) -> String {
    let mut items = items(model, spec);
    items.retain(|item| item.label != "if");
    labels(items, |kind| kind != CompletionKind::Function)
}

fn names(model: &str, spec: &str) -> String {
    labels(items(model, spec), |kind| matches!(kind, CompletionKind::Name(_)))
}

fn keywords(model: &str, spec: &str) -> String {
    let mut keywords = items(model, spec);
    keywords.sort_by(|one, other| one.label.cmp(&other.label));
    labels(keywords, |kind| kind == CompletionKind::Keyword)
}

fn inserted(model: &str, spec: &str, label: &str) -> String {
    let item = items(model, spec).into_iter().find(|item| item.label == label).expect(label);
    item.snippet.unwrap_or(item.text)
}

/// The names after a line is added to the process `P`.
fn names_in_process(line: &str) -> String {
    names(&NETWORK.replace("    initial state idle;", &format!("    initial state idle;\n    {line}")), "")
}

#[test]
fn square_brackets_take_only_the_paths_in_scope() {
    for (spec, expected) in [
        ("property p = forall a, b. open[$", "b a"),
        ("property p = forall a, b. open[$];", "b a"),
        ("property p = ∀a. ∃b. G (o(H)[$\nproperty q = forall c. open[c];", "b a"),
        ("property p = forall a. (exists b. open[b]) & open[$", "a"),
        ("property p = forall a. open[$] & exists b. open[b];", "a"),
        ("property p = forall a. all v in Level: F[0,1) o(v)[$", "a"),
        ("property p = forall first. open[f$i];", "first"),
        ("property p = forall a. & & /* forall b. */ open[$", "a"),
        ("def d(a, v, b) = o(v)[a] & open[$", "b a"),
        ("def d(a, v) = forall v. open[$", "v a"),
        ("property q = forall c. open[c];\nproperty p = open[$", ""),
    ] {
        assert_eq!(everything(AUTOMATON, spec), expected, "{spec}");
    }
}

#[test]
fn a_formula_starts_with_an_earlier_def_or_what_the_model_shows() {
    let spec = "def early = true; def own = $; def late = true;";
    assert_eq!(names(AUTOMATON, spec), "early alarm busy o open MISS");
    assert_eq!(keywords(AUTOMATON, spec), "F G alive all any exists false forall if true");
    assert!(keywords(EVENTS, spec).contains("event"));
    for start in
        ["F", "F[0,1)", "G (1,2]", "F (", "open[a] U[1,inf)", "!", "open[a] ->", "any v in {1, 2} where v > 1:"]
    {
        assert!(names(AUTOMATON, &format!("property p = forall a. {start} $")).starts_with("alarm busy"), "{start}");
    }
}

#[test]
fn after_an_operand_come_only_operators() {
    assert_eq!(everything(AUTOMATON, "property p = forall a. open[a] $"), "U R");
    assert_eq!(everything(AUTOMATON, "property p = forall a. all v $"), "in");
    assert_eq!(everything(AUTOMATON, "property p $"), "bound");
    assert_eq!(everything(AUTOMATON, "runs $"), "any full");
    assert_eq!(everything(AUTOMATON, "property p = all i in 1..2 where i > 1 $"), "");
}

#[test]
fn nothing_is_offered_for_new_names_or_outside_code() {
    for spec in [
        "property $",
        "def d(a, $",
        "property p = forall a, $",
        "property p = forall a.$",
        "property p = all v in Level, $",
        "const N = 1$",
        "const N = 1.$",
        "// forall a. open[$",
        "/* $ */",
        "model \"ca$",
        "model \"$\";",
    ] {
        assert_eq!(everything(AUTOMATON, spec), "", "{spec}");
    }
}

#[test]
fn intervals_and_sets_take_what_is_constant() {
    assert_eq!(everything(AUTOMATON, "const D = 1; property p = forall a. F[$"), "D MISS");
    assert_eq!(everything(AUTOMATON, "property p = forall a. all i in 1..2: F (0, $"), "i MISS inf");
    assert_eq!(everything(AUTOMATON, "property p = all v in $"), "Level MISS");
    assert_eq!(everything(AUTOMATON, "const A = 1; const B = $; const C = 1;"), "A MISS H L");
}

#[test]
fn indices_that_the_model_uses_come_first() {
    assert_eq!(everything(AUTOMATON, "property p = forall a. all v in Level: o($"), "v H L MISS");
    assert_eq!(everything(NETWORK, "property p = forall a. P($"), "1 2 N Off On");
}

#[test]
fn arguments_fit_their_parameters() {
    let call = |arguments| {
        let def = "def d(p, v, S) = all w in S: o(w)[p] & o(v)[p];";
        everything(AUTOMATON, &format!("{def} property p = forall a. d({arguments}"))
    };
    assert_eq!([call("$"), call("a, $"), call("a, (1), $"), call("a, H, Level, $")], ["a", "MISS H L", "Level", ""]);
}

#[test]
fn a_network_offers_its_processes_and_their_members() {
    let formula = |start| names(NETWORK, &format!("property p = forall a. {start}"));
    assert_eq!(formula("$"), "inside mode turn flag P Gate P(…).tries P(…).idle P(…).critical Gate.shut N");
    assert_eq!(formula("P(N - (1)).$"), "idle critical tries");
    assert_eq!(formula("Gate.s$[a];"), "shut");
    assert_eq!(formula("mode[a] == $"), "Off On mode turn flag N P P(…).tries");
    assert_eq!(names(NETWORK, "property p = forall a.Gate.$"), "shut");
}

#[test]
fn imported_models_offer_their_processes_locations_and_variables() {
    assert_eq!(everything(TCHECKER, "property p = forall a. Siren.$"), "off armed loud");
    assert!(names(TCHECKER, "property p = forall a. $").starts_with("tripping noise turn trips order Sensors Siren"));
    assert_eq!(everything(UPPAAL, "property p = forall a. queue(0).$"), "owner pages");
    assert!(everything(UPPAAL, "property p = forall a. User(0).$").contains("Queued Served"));
    assert!(everything(UPPAAL, "property p = forall a. User($").starts_with("0 1 2 "));
    assert_eq!(inserted(UPPAAL, "property p = forall a. $", "queue"), "queue($1)");
}

#[test]
fn a_name_brings_its_indices_and_its_path() {
    let [one, two] = ["property p = forall a. $", "def d(x, y) = open[x] & open[y]; property p = forall a, b. $"];
    assert_eq!(inserted(AUTOMATON, one, "open"), "open[a]");
    assert_eq!(inserted(AUTOMATON, two, "o"), "o($1)[${2:a}]");
    assert_eq!(inserted(AUTOMATON, two, "d"), "d(${1:a}, ${2:b})");
    assert_eq!(inserted(AUTOMATON, two, "exists"), "exists ${1:c}. $0");
    assert_eq!(inserted(NETWORK, one, "P(…).critical"), "P($1).critical[a]");
    assert_eq!(inserted(AUTOMATON, "property p = forall a. bu$[a];", "open"), "open");
}

#[test]
fn an_item_replaces_the_whole_word_and_shows_its_value_and_comment() {
    let fixture = Fixture::new(AUTOMATON, "bound MI$X;");
    let found = completions(fixture.file(), fixture.offset);
    assert_eq!(line_marking(fixture.file().text(), found.replace), "bound «MIX»;");
    let Completion { detail, documentation, .. } = &found.items[0];
    assert_eq!((detail.as_deref(), documentation.as_deref()), (Some("constant = 3"), Some("How long a miss takes.")));
}

#[test]
fn what_follows_the_cursor_is_kept() {
    let fixture = Fixture::new(AUTOMATON, "$property p = true;");
    assert_eq!(completions(fixture.file(), fixture.offset).replace, Span::empty(0));
    assert_eq!(inserted(AUTOMATON, "de$", "def"), "def ${1:name}(${2:a, b}) = $0;");
    assert_eq!(inserted(AUTOMATON, "de$ p = true;", "def"), "def");
}

#[test]
fn each_clause_of_an_edge_takes_its_own_kind() {
    for (line, expected) in [
        ("$", "idle critical"),
        ("idle -> $", "idle critical"),
        ("idle -> idle sync $", "go"),
        ("idle -> idle when $", "x tries mode turn flag i N Off On P Gate P(…).idle P(…).critical Gate.shut"),
        ("idle -> idle when !P(1).$", "idle critical"),
        ("idle -> idle when x > 1 & mode == $", "Off On x tries mode turn flag i N"),
        ("idle -> idle when x < $", "tries mode turn flag i N Off On"),
        ("idle -> idle when N < $", "x tries mode turn flag i N Off On"),
        ("idle -> idle do $", "tries mode turn flag"),
        ("idle -> idle do turn = $", "tries mode turn flag i N Off On"),
        ("idle -> idle do turn = 1, $", "tries mode turn flag"),
        ("idle -> idle do flag($", "i tries mode turn flag N Off On"),
        ("idle -> idle reset $;", "x"),
        ("state s { ins$ };", "inside"),
        ("state $", ""),
        ("const K = 1; var v: $", "Mode K i N"),
    ] {
        assert_eq!(names_in_process(line), expected, "{line}");
    }
}

#[test]
fn a_block_keeps_its_names_to_itself_even_before_it_is_closed() {
    assert_eq!(names(&format!("{NETWORK}const K = $"), ""), "N Off On");
    assert_eq!(names("for i in 1..2 {\n  for j in 1..i {\n    state s($", ""), "j i");
    assert_eq!(names("for i in 1..2 { for j in 1..i { } state s($", ""), "i");
    assert_eq!(names("process P {\n  initial state s;\n  $", ""), "s");
    assert_eq!(names("process P { initial state s; }\n$", ""), "");
}

#[test]
fn keywords_suit_the_semantics_and_the_place() {
    assert_eq!(keywords("state s; s -> s $", ""), "reset when");
    assert_eq!(keywords("semantics point; state s; s -> s $", ""), "on reset when");
    assert_eq!(keywords("process P { state s; s -> s sync go $ }", ""), "do reset when");
    assert_eq!(keywords("initial $", ""), "final state");
    assert_eq!(keywords("process P { state s; }\n$", ""), "clock const for process prop set var");
    assert_eq!(keywords(AUTOMATON, "model \"m.ta\"; bound 1;\n$"), "const def property runs set");
}

#[test]
fn every_pattern_is_a_property_without_a_diagnostic() {
    let model = "prop busy, input, seen, secret, trigger, response, waiting, good; initial state s;";
    let patterns = items(model, "$").into_iter().filter(|item| item.kind == CompletionKind::Pattern);
    let text: Vec<_> = patterns.map(|pattern| pattern.text).collect();
    let spec = Fixture::new(model, &format!("bound 10;\n{}", text.join("\n"))).spec;
    assert_eq!((spec.diagnostics, spec.properties.len()), (Vec::new(), 7));
}

#[test]
fn signature_help_follows_the_argument_being_written() {
    let def = "/// Seen alike.\ndef same(a, b, v) = o(v)[a] <-> o(v)[b];\n";
    let active = |call| {
        let fixture = Fixture::new(AUTOMATON, &format!("{def}property p = forall a, b. {call}"));
        let found = signature(fixture.file(), fixture.offset)?;
        assert_eq!(found.label, "same(a: path, b: path, v: value)");
        assert_eq!(found.documentation.as_deref(), Some("Seen alike."));
        Some(found.parameters.get(found.active).map_or("none", |range| &found.label[range.clone()]).to_owned())
    };
    for (call, expected) in [
        ("same($", Some("a: path")),
        ("G same(a, b$, H);", Some("b: path")),
        ("same(a, b, f(1, $", Some("v: value")),
        ("same(a, b, H, $", Some("none")),
        ("same$(a, b, H);", None),
        ("same(a, b, H) & o($", None),
    ] {
        assert_eq!(active(call).as_deref(), expected, "{call}");
    }
    let declaring = Fixture::new(AUTOMATON, "def same(a, $b) = true;");
    assert_eq!(signature(declaring.file(), declaring.offset), None);
}
