//! `hcmtl check`: what gets checked, under which flags, and with which exit status.

use crate::support::{Folder, HOLDS, LAMP, VIOLATED};

#[test]
fn the_exit_status_is_the_gravest_result() {
    const MISTAKE: &str = "property typo = forall a. F onn[a];\n";
    let status =
        |properties: &[&str]| Folder::slow(properties).run("check lamp.hcmtl --engine mso --timeout 0.1").status;
    assert_eq!(Folder::lamp(&[HOLDS]).run("check lamp.hcmtl").status, 0);
    assert_eq!(status(&["property trivial = true;\n"]), 3);
    assert_eq!(status(&["property absurd = false;\n"]), 1);
    assert_eq!(status(&["property absurd = false;\n", MISTAKE]), 2);
}

#[test]
fn warnings_fail_a_check_only_when_they_are_denied() {
    let statuses =
        |folder: Folder| ["", " --deny-warnings"].map(|option| folder.run(&format!("check lamp.hcmtl{option}")).status);
    assert_eq!(statuses(Folder::lamp(&[HOLDS])), [0, 0]);
    assert_eq!(statuses(Folder::lamp(&[HOLDS, "def spare(a) = on[a];\n"])), [0, 2]);
    assert_eq!(statuses(Folder::lamp(&["property idle = forall a. G (on[a] & !on[a] -> false);\n"])), [0, 2]);
    let lonely = Folder::lamp(&[HOLDS]);
    lonely.write("lamp.ta", "process Lamp { initial state lit { on }; lit -> lit sync flick; }\n");
    assert_eq!(statuses(lonely), [0, 2]);
}

#[test]
fn sound_properties_are_checked_beside_broken_ones() {
    let folder = Folder::lamp(&[HOLDS, "property broken = forall a. F (on[a];\n", VIOLATED]);
    let run = folder.run("check lamp.hcmtl --format json").exits(2);
    assert_eq!(run.verdicts(), ["comes_on holds", "in_step violated"]);
    assert_eq!(run.rows("diagnostics", &["line", "code"]), ["5 syntax"]);
}

#[test]
fn a_model_gets_diagnostics_only() {
    let folder = Folder::lamp(&[VIOLATED]);
    folder.run("check lamp.ta").exits(0);
    folder.write("lamp.ta", LAMP.replace("-> lit", "-> lot"));
    let run = folder.run("check lamp.ta --format json").exits(2);
    assert!(run.verdicts().is_empty());
    assert!(run.codes().contains(&"unknown-name".into()));
}

#[test]
fn a_shared_models_errors_are_reported_once() {
    let folder = Folder::lamp(&[HOLDS]);
    folder.write("lamp.ta", format!("{LAMP}lit -> nowhere;\n"));
    folder.write("more/other.hcmtl", "model \"../lamp.ta\";\n");
    let run = folder.run("check lamp.hcmtl ./lamp.hcmtl lamp.ta more --format json").exits(2);
    let other = format!("more{}other.hcmtl model-has-errors", std::path::MAIN_SEPARATOR);
    assert_eq!(
        run.rows("diagnostics", &["file", "code"]),
        ["lamp.ta unknown-name", "lamp.hcmtl model-has-errors", &other]
    );
}

#[test]
fn folders_are_searched_in_order_without_hidden_or_foreign_files() {
    let folder = Folder::lamp(&[VIOLATED]);
    folder.write("a/deep/first.hcmtl", format!("model \"../../lamp.ta\"; bound 4; runs full;\n{HOLDS}"));
    for ignored in [".git/old.hcmtl", ".backup.ta", "pom.xml", "notes.txt"] {
        folder.write(ignored, "not a model");
    }
    assert_eq!(folder.run("check . --format json").exits(1).verdicts(), ["comes_on holds", "in_step violated"]);
}

#[cfg(unix)]
#[test]
fn a_link_finds_the_model_beside_its_target_and_a_loop_of_links_is_harmless() {
    let folder = Folder::lamp(&[HOLDS]);
    folder.shell("mkdir links && ln -s ../lamp.hcmtl links/link.hcmtl && ln -s . links/loop").exits(0);
    assert_eq!(folder.run("check links --format json").exits(0).verdicts(), ["comes_on holds"]);
}

#[test]
fn properties_are_picked_by_name() {
    let folder = Folder::lamp(&[HOLDS, VIOLATED, "property third = true;\n"]);
    let run = folder.run("check lamp.hcmtl --property third --property comes_on --format json").exits(0);
    assert_eq!(run.verdicts(), ["comes_on holds", "third holds"]);
}

#[test]
fn the_bound_flag_overrides_every_bound() {
    let folder = Folder::lamp(&[VIOLATED, "property own bound 3 = exists a. F on[a];\n"]);
    let bounds =
        |flags| folder.run(&format!("check lamp.hcmtl --format json {flags}")).rows("results", &["bound", "verdict"]);
    assert_eq!(bounds(""), ["4 violated", "3 holds"]);
    assert_eq!(bounds("--bound 0.5"), ["1/2 holds", "1/2 violated"]);
}

#[test]
fn the_engine_can_be_chosen() {
    let folder = Folder::lamp(&[HOLDS, VIOLATED]);
    for engine in ["zones", "mso"] {
        let run = folder.run(&format!("check lamp.hcmtl --format json --engine {engine}")).exits(1);
        assert_eq!(
            run.rows("results", &["engine", "verdict"]),
            [format!("{engine} holds"), format!("{engine} violated")]
        );
    }
}

#[test]
fn an_unknown_verdict_names_the_budget_that_ran_out() {
    let folder = Folder::slow(&[]);
    for (flag, budget) in [("--timeout 0.05", "time"), ("--memory 100K", "memory")] {
        let run = folder.run(&format!("check lamp.hcmtl --format json --engine mso {flag}")).exits(3);
        assert!(run.rows("results", &["reason"])[0].contains(budget), "{run:?}");
        folder.run(&format!("check lamp.hcmtl --engine mso {flag}")).prints(&format!("help: allow more {budget} with"));
    }
}

#[test]
fn results_come_in_order_on_any_number_of_threads() {
    let property = |n| format!("property p{n} = forall a. F[0,{n}/10] on[a];\n");
    let folder = Folder::lamp(&[&(1..=40).map(property).collect::<String>()]);
    let expected: Vec<_> = (1..=40).map(|n| format!("p{n} {}", if n > 20 { "holds" } else { "violated" })).collect();
    for jobs in [1, 7, 1000] {
        assert_eq!(folder.run(&format!("check lamp.hcmtl --format json --jobs {jobs}")).verdicts(), expected);
    }
}

#[test]
fn text_keeps_its_order_when_a_later_property_ends_first() {
    let folder = Folder::slow(&[]);
    folder.write("more.hcmtl", "model \"lamp.ta\"; bound 1;\ndef spare = true;\nproperty quick = true;\n");
    let text = folder.run("check lamp.hcmtl more.hcmtl --engine mso --timeout 0.2 --jobs 2").exits(3).out;
    let parts = ["lamp.hcmtl\n  unknown ", "ran out", "warning[unused]", "\nmore.hcmtl\n  holds ", "1 unknown"];
    assert!(parts.map(|part| text.find(part).expect(part)).is_sorted(), "{text}");
}

#[test]
fn statistics_are_given_on_request() {
    let folder = Folder::lamp(&[VIOLATED]);
    assert!(!folder.run("check lamp.hcmtl").out.contains("memory"));
    folder.run("check lamp.hcmtl --stats").prints("states").prints("memory");
    assert!(folder.run("check lamp.hcmtl --format json").json()["results"][0].get("stats").is_none());
    let output = folder.run("check lamp.hcmtl --format json --stats").json();
    let phases = output["results"][0]["stats"].as_array().unwrap();
    assert!(phases.iter().any(|phase| phase["states"].as_u64().unwrap() > 0), "{phases:?}");
}

#[test]
fn the_report_holds_every_verdict() {
    let folder = Folder::lamp(&[HOLDS, VIOLATED]);
    folder.run("check lamp.hcmtl --report out.html").exits(1).prints("in_step");
    let page = folder.read("out.html");
    for part in ["<html", "comes_on", "in_step", "<svg"] {
        assert!(page.contains(part), "no {part} in the report");
    }
}
