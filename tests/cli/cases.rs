//! Files with known answers, in tests/cases, tests/import and examples.
//!
//! `// expect: VERDICT` on the line above a property gives its verdict. `// expect: CODE` at the end of a line gives a
//! diagnostic that must be reported there. No other error may be reported.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{BINARY, Run, files_below, repository};

const MARK: &str = "// expect: ";

#[derive(Default)]
struct Expected {
    /// `PROPERTY VERDICT`.
    verdicts: BTreeSet<String>,
    /// `LINE CODE`.
    diagnostics: BTreeSet<String>,
}

fn expected(text: &str) -> Expected {
    let mut expected = Expected::default();
    let lines: Vec<_> = text.lines().collect();
    for (index, line) in lines.iter().enumerate() {
        match line.split_once(MARK) {
            Some(("", verdict)) => {
                let property = lines[index + 1].strip_prefix("property ").and_then(|rest| rest.split(' ').next());
                expected.verdicts.insert(format!("{} {verdict}", property.expect("a property follows its verdict")));
            }
            Some((_, code)) => drop(expected.diagnostics.insert(format!("{} {code}", index + 1))),
            None => {}
        }
    }
    expected
}

/// Checks a file, and panics unless the result is what its marks say.
pub fn confirm(file: &Path) -> Run {
    let expected = expected(&fs::read_to_string(file).unwrap());
    // Real-sized examples are slow in a debug build, and a busy machine must not turn a verdict into `unknown`.
    let run = Run::of(Command::new(BINARY).args(["check", "--format", "json", "--timeout", "900"]).arg(file));
    let name = file.display();

    let verdicts = BTreeSet::from_iter(run.verdicts());
    assert!(expected.verdicts.is_subset(&verdicts), "{name}: expected {:?}, got {verdicts:?}", expected.verdicts);

    let rows = run.rows("diagnostics", &["file", "severity", "line", "code"]);
    let here = |severity: &str| -> BTreeSet<_> {
        rows.iter().filter_map(|row| row.strip_prefix(&format!("{name} {severity} "))).map(String::from).collect()
    };
    let (errors, warnings) = (here("error"), here("warning"));
    assert!(errors.is_subset(&expected.diagnostics), "{name}: unexpected errors in {:#}", run.json()["diagnostics"]);
    assert!(expected.diagnostics.is_subset(&(&errors | &warnings)), "{name}: only {rows:?} were reported");

    let any = |verdict| verdicts.iter().any(|row| row.ends_with(verdict));
    let causes = [(!errors.is_empty(), 2), (any(" violated"), 1), (any(" unknown"), 3)];
    run.exits(causes.into_iter().find_map(|(applies, status)| applies.then_some(status)).unwrap_or(0))
}

fn marked_files(folder: &str) -> Vec<PathBuf> {
    let mut files = files_below(&repository().join(folder));
    files.retain(|file| file.extension().is_some_and(|extension| extension == "hcmtl" || extension == "ta"));
    files.retain(|file| fs::read_to_string(file).unwrap().contains(MARK));
    assert!(!files.is_empty(), "there are no cases in {folder}");
    files
}

macro_rules! folders {
    ($($folder:ident),*) => {$(
        #[test]
        fn $folder() {
            for file in marked_files(concat!("tests/cases/", stringify!($folder))) {
                confirm(&file);
            }
        }
    )*};
}

folders!(data, diagnostics, network, random, random_zeno, semantics, traps, zeno);

#[test]
fn concurrent_models_and_inner_paths_that_mimic() {
    for file in ["concurrent", "mimicry"].iter().flat_map(|folder| marked_files(&format!("benches/models/{folder}"))) {
        confirm(&file);
    }
}

#[test]
fn evidence_is_the_same_on_every_run_and_with_any_number_of_cores() {
    let file = repository().join("benches/models/concurrent/crossing.hcmtl");
    let evidence = |jobs| {
        let arguments = ["check", "--format", "json", "--property", "others_are_hidden", "--jobs", jobs];
        Run::of(Command::new(BINARY).args(arguments).arg(&file)).exits(1).json()["results"][0]["evidence"].clone()
    };
    let first = evidence("1");
    assert!(first.as_array().is_some_and(|executions| !executions.is_empty()), "{first}");
    ["1", "2", "8", "8"].into_iter().for_each(|jobs| assert_eq!(evidence(jobs), first));
}

#[test]
fn imported_models() {
    for file in marked_files("tests/import") {
        confirm(&file);
    }
}

#[test]
fn examples_have_their_verdicts_and_no_warnings() {
    for file in marked_files("examples") {
        let run = confirm(&file);
        assert!(run.codes().is_empty(), "{}: {:#}", file.display(), run.json()["diagnostics"]);
        match file.file_stem().and_then(|stem| stem.to_str()) {
            Some("secure") => drop(run.exits(0)),
            Some("broken") => drop(run.exits(1)),
            _ => {}
        }
    }
}

#[test]
fn examples_are_formatted() {
    Run::of(Command::new(BINARY).args(["fmt", "--check"]).arg(repository().join("examples"))).exits(0);
}
