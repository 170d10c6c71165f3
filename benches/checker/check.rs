//! Runs `hcmtl check`, and refuses a figure for a wrong verdict.

use std::ffi::OsStr;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use std::process::Command;

use serde::Deserialize;

use crate::measure::{Cost, measure};

const BINARY: &str = env!("CARGO_BIN_EXE_hcmtl");

#[derive(Deserialize)]
struct Output {
    results: Vec<Outcome>,
}

#[derive(Debug, Deserialize)]
struct Outcome {
    verdict: String,
    seconds: f64,
}

pub struct Check<'a> {
    pub binary: &'a OsStr,
    pub file: &'a Path,
    pub jobs: &'a str,
    pub options: &'a [&'a str],
    pub holds: bool,
}

pub struct Timing {
    /// Of the whole process, with reading, explaining and the extra checks.
    pub process: Cost,
    /// What the last run took for its verdicts, with the replay of their evidence.
    pub verdict_seconds: f64,
}

impl<'a> Check<'a> {
    pub fn of(file: &'a Path, holds: bool) -> Self {
        Self { binary: BINARY.as_ref(), file, jobs: "1", options: &[], holds }
    }

    pub fn time(&self, scratch: &Path) -> Timing {
        let (mut command, output) = (Command::new(self.binary), scratch.join("output"));
        command.arg("check").arg(self.file).args(["--format", "json", "--jobs", self.jobs]).args(self.options);
        let process = measure(&mut command, &output).expect("the binary is there");
        let Output { results } = serde_json::from_reader(BufReader::new(File::open(output).unwrap())).unwrap();
        let expected = if self.holds { "holds" } else { "violated" };
        assert!(!results.is_empty() && results.iter().all(|it| it.verdict == expected), "{command:?}: {results:?}");
        Timing { process, verdict_seconds: results.iter().map(|result| result.seconds).sum() }
    }
}
