//! Input past a limit is `too-large`, and input within it is not.

use super::{LAMP, check_formula, check_model, check_spec, checkable, errors, on_large_stack};
use crate::analysis::fixture::analyse;
use crate::analysis::limits::*;
use crate::analysis::{ModelFormat, analyse_model};
use crate::source::Code;

fn repeated(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(line).collect()
}

#[test]
fn loops() {
    check_model("initial state s; for «too-large:i in -9223372036854775807..9223372036854775807» { }");
    check_model("initial state s; for «too-large:i in 1..1000, j in 1..1001» { s -> s; }");
    check_model("initial state s; for «too-large:i in 1..9» { for j in 1..1000000000 where false { } }");
    check_model("set Wide = 1..1000000000000; initial state s;");
    let spec = check_spec(LAMP, "property «too-large:p» = all i in 1..1000000000: true; property q = true;");
    assert_eq!(checkable(&spec), ["q"]);
}

#[test]
fn a_def_that_doubles_sixty_times() {
    let defs = repeated(60, |n| format!("def d{n}(a) = F d{0}(a) & G d{0}(a);", n - 1));
    let spec = check_spec(
        LAMP,
        &format!(
            "def d0(a) = light[a]; {defs} property p = forall a. «too-large:d60(a)»; property q = forall a. d9(a);"
        ),
    );
    assert_eq!(checkable(&spec), ["q"]);
}

#[test]
fn equivalences_that_double_sixty_times() {
    on_large_stack(|| {
        let chain = |length| ["light[a]", "!light[a]"].repeat(length)[..length].join(" <-> ");
        let (long, short) = (chain(61), chain(12));
        check_spec(LAMP, &format!("property «too-large:p» = forall a. {long}; property q = forall a. {short};"));
    });
}

#[test]
fn defs_that_nest_too_deeply() {
    on_large_stack(|| {
        let defs = repeated(MAX_FORMULA_DEPTH, |n| format!("def d{n} = d{};", n - 1));
        let last = format!("d{MAX_FORMULA_DEPTH}");
        check_spec(LAMP, &format!("def d0 = true; {defs} property p = «too-large:{last}»; property q = d900;"));
    });
}

#[test]
fn many_large_properties() {
    let count = 2 * MAX_STEPS / MAX_PROPERTY_STEPS;
    let bodies =
        repeated(count, |n| format!("property p{n} = all i in 1..{}, j in 1..9 / 0: true;", MAX_PROPERTY_STEPS - 99));
    let (_, spec) = analyse(LAMP, ModelFormat::Native, &format!("bound 1; {bodies}"));
    assert_eq!(errors(&spec.diagnostics), [vec![Code::Type; count / 2 + 1], vec![Code::TooLarge]].concat());
}

#[test]
fn too_many_local_names() {
    let paths = repeated(MAX_LOCALS, |n| format!("a{n}, "));
    check_formula(LAMP, &format!("forall {paths}«too-large:last». true"));
}

#[test]
fn arithmetic_never_wraps() {
    let most = i64::MAX;
    for written in [format!("{most} + 1"), format!("-{most} - 1"), format!("{most} * 2"), format!("1/{most} / 2")] {
        check_model(&format!("const C = «too-large:{written}»; initial state s(C);"));
    }
    let squares =
        repeated(60, |n| format!("const C{n} = C{0} * C{0};", n - 1)).replace("C5 * C5", "«too-large:C5 * C5»");
    check_model(&format!("const C0 = 2; {squares} initial state s;"));
    check_model("var n: «too-large:0..2147483648» = 0; var m: 0..2147483647 = any; process P { initial state s; }");
}

#[test]
fn long_names_count_towards_the_steps() {
    let name = "s".repeat(150_000);
    check_model(&format!("initial state s({name}); for «too-large:i in 1..9000 where {name} == {name}» {{ }}"));
}

#[test]
fn a_fault_in_every_turn_of_a_long_loop_is_reported_once() {
    check_model("initial state s(0); for i in 1..20000 { s(0) -> «unknown-name:s(i)»; }");
    check_formula(LAMP, "forall a. all i in 1..4000000: F«empty-interval:[i,0]» light[a]");
}

#[test]
fn a_message_quotes_little_of_a_long_text() {
    let sum = vec!["1"; 40].join(" +\n");
    let found = analyse_model(&format!("initial state s invariant {sum};"), ModelFormat::Native).diagnostics;
    assert_eq!(found[0].message, "`1 +…` is not true or false; compare it: `1 +… != 0`");
}

#[test]
fn the_manual_states_each_limit() {
    let manual = include_str!("../../../docs/limits.md");
    for (subject, limit) in [
        ("Declarations", MAX_DECLARATIONS),
        ("Steps for one file", MAX_STEPS),
        ("Steps for one property", MAX_PROPERTY_STEPS),
        ("Operators and atoms", MAX_FORMULA_SIZE),
        ("Depth", MAX_FORMULA_DEPTH),
        ("Local names", MAX_LOCALS),
        ("Nesting of an expression", crate::syntax::MAX_DEPTH),
        ("Size of a file", crate::source::MAX_FILE_BYTES >> 20),
    ] {
        let row = format!("| {subject} | {} ", spelled(limit));
        assert!(manual.contains(&row), "docs/limits.md lacks `{row}`");
    }
}

#[test]
fn the_manual_has_an_entry_for_each_code() {
    let manual = include_str!("../../../docs/diagnostics.md");
    for code in Code::ALL {
        assert!(manual.lines().any(|line| line == format!("### {}", code.name())), "no entry for {}", code.name());
    }
}
