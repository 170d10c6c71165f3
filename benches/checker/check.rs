//! Runs `hcmtl check`, and refuses a figure for a wrong verdict.

use std::ffi::OsStr;
use std::fmt::Debug;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use std::process::Command;

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use crate::measure::{Cost, measure};

pub const BINARY: &str = env!("CARGO_BIN_EXE_hcmtl");
/// In seconds, for a verdict that may be out of reach.
const TIMEOUT: &str = "10";
const RUNS_FOR_A_VERDICT: usize = 3;

#[derive(Deserialize)]
struct Output<E> {
    results: Vec<Outcome<E>>,
}

#[derive(Debug, Deserialize)]
struct Outcome<E> {
    verdict: String,
    seconds: f64,
    #[serde(default)]
    stats: Vec<Phase>,
    evidence: E,
}

#[derive(Debug, Deserialize)]
struct Phase {
    phase: String,
    #[serde(default)]
    answered: bool,
}

pub struct Verdict {
    pub seconds: f64,
    /// The phase that gave it.
    pub method: String,
    pub evidence: serde_json::Value,
}

#[derive(Clone, Copy)]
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

    fn command(&self) -> Command {
        let mut command = Command::new(self.binary);
        command.arg("check").arg(self.file).args(["--format", "json", "--jobs", self.jobs]).args(self.options);
        command
    }

    /// Long evidence is best ignored, since a child's peak memory starts from this process's.
    fn results<E: DeserializeOwned + Debug>(&self, output: &Path) -> Vec<Outcome<E>> {
        let Output { results } = serde_json::from_reader(BufReader::new(File::open(output).unwrap())).unwrap();
        let wrong = if self.holds { "violated" } else { "holds" };
        assert!(
            !results.is_empty() && results.iter().all(|it| it.verdict != wrong),
            "{:?}: {results:?}",
            self.command()
        );
        results
    }

    pub fn time(&self, scratch: &Path) -> Timing {
        let output = scratch.join("output");
        let process = measure(&mut self.command(), &output).expect("the binary is there");
        let results = self.results::<IgnoredAny>(&output);
        assert!(results.iter().all(|it| it.verdict != "unknown"), "{:?}: {results:?}", self.command());
        Timing { process, verdict_seconds: results.iter().map(|result| result.seconds).sum() }
    }

    /// The run of median time, for one property. `None` if it runs out of time. All runs must give the same evidence.
    pub fn verdict(&self, scratch: &Path) -> Option<Verdict> {
        let (output, mut runs) = (scratch.join("output"), Vec::new());
        for _ in 0..RUNS_FOR_A_VERDICT {
            self.command()
                .args(["--stats", "--timeout", TIMEOUT])
                .stdout(File::create(&output).unwrap())
                .status()
                .unwrap();
            runs.push(self.results::<serde_json::Value>(&output).pop().filter(|it| it.verdict != "unknown")?);
        }
        assert!(runs.iter().all(|run| run.evidence == runs[0].evidence), "{:?}", self.command());
        runs.sort_by(|left, right| left.seconds.total_cmp(&right.seconds));
        let Outcome { seconds, stats, evidence, .. } = runs.swap_remove(runs.len() / 2);
        let method = stats.into_iter().find(|it| it.answered).map(|it| it.phase);
        Some(Verdict { seconds, method: method.unwrap_or_default(), evidence })
    }
}
