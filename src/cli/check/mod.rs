//! `hcmtl check`.

mod json;
mod pool;
mod sarif;
mod task;
mod text;
mod transcript;

use std::fs;
use std::num::NonZeroUsize;
use std::path::Path;

use super::arguments::{Check, Format};
use super::inputs::{self, Input};
use super::{Failure, Status, files, threads};
use crate::analysis::SpecOptions;
use crate::check::advice::{self, Advice, Patience};
use crate::check::{self, Cancellation, Options};
use crate::explain::{self, Explanation, ReportEntry};
use task::{Finding, Task};
use transcript::{Block, Stage, Transcript};

pub fn run(arguments: &Check) -> Result<Status, Failure> {
    if let Some(path) = &arguments.report {
        admit_report(path)?;
    }
    let paths = files::find(&arguments.paths)?;
    // The inputs and the findings last until the process ends, which frees them faster than dropping them would.
    let inputs = &*inputs::load(&paths, SpecOptions { bound: arguments.bound }, &arguments.overrides)?.leak();
    let has_errors = inputs.iter().any(Input::has_errors);
    // An error may be what hides a property, and then the error is the thing to show.
    if !has_errors {
        arguments.properties.iter().try_for_each(|name| inputs::require_property(inputs, name))?;
    }
    let tasks: Vec<_> = inputs.iter().flat_map(|input| Task::all_in(input, &arguments.properties)).collect();
    arguments.jobs.into_iter().for_each(check::use_cores);
    let (jobs, memory) = threads::fit_under_cap(thread_count(arguments.jobs, tasks.len()), arguments.options().memory);
    let options = Options { memory, ..arguments.options() };
    let call = Call { arguments, options, tasks: &tasks, transcript: Transcript::new(&tasks) };
    call.introduce(inputs)?;
    let decide = |index, cancellation: &_| call.decide(index, cancellation);
    let findings = &*call.transcript.with_progress(|| pool::map(tasks.len(), jobs, decide))?.leak();

    // Neither the report nor the output is lost for a failure to write the other.
    let reported = arguments.report.as_ref().map_or(Ok(()), |path| write_report(path, findings, has_errors));
    match arguments.format {
        Format::Text => call.say(tasks.len(), Stage::Done, || text::summary(inputs, findings, &options))?,
        Format::Json => json::print(inputs, findings, arguments.stats)?,
        Format::Sarif => sarif::print(inputs, findings)?,
    }
    reported?;
    let fails = has_errors || (arguments.deny_warnings && task::all_diagnostics(inputs, findings).next().is_some());
    Ok(if fails { Status::Error } else { findings.iter().map(Finding::status).max().unwrap_or(Status::Success) })
}

/// What the checking threads share.
struct Call<'a> {
    arguments: &'a Check,
    options: Options,
    /// In the order of the inputs.
    tasks: &'a [Task<'a>],
    transcript: Transcript<'a>,
}

impl<'a> Call<'a> {
    /// Puts each file's diagnostics before its first verdict.
    fn introduce(&self, inputs: &[Input]) -> Result<(), Failure> {
        let mut first = 0;
        for input in inputs {
            let count = self.tasks[first..].iter().take_while(|task| std::ptr::eq(task.input, input)).count();
            self.say(first, Stage::Checking, || text::file(input, count > 0))?;
            first += count;
        }
        Ok(())
    }

    /// The explanation needs further checks, and the verdict is shown without waiting for those.
    fn decide(&self, index: usize, cancellation: &Cancellation) -> Result<Finding<'a>, Failure> {
        let task @ Task { model, property, .. } = &self.tasks[index];
        let outcome = check::check(model, property, &self.options, cancellation);
        self.say(index, Stage::Explaining, || text::verdict(task, &outcome, self.arguments.stats))?;
        let explain = |advice| Ok(Explanation::new(model, property, &outcome, &advice));
        let patience = if self.arguments.deny_warnings { Patience::Full } else { Patience::Short };
        let advised = || explain(advice::advise(model, property, &outcome, (&self.options, patience), cancellation));
        // A fault in the further checks must not cost the verdict its evidence.
        let explanation = threads::without_panic(advised).or_else(|_| explain(Advice::none_made(&outcome.verdict)))?;
        let finding = Finding::new(task, outcome.without_evidence(), explanation);
        self.say(index, Stage::Done, || text::explanation(&finding))?;
        Ok(finding)
    }

    /// Only text is printed along the way. The other formats still have their progress followed.
    fn say(&self, index: usize, stage: Stage, blocks: impl FnOnce() -> Vec<Block>) -> Result<(), Failure> {
        self.transcript.add(index, stage, if self.arguments.format == Format::Text { blocks() } else { Vec::new() })
    }
}

/// Counting the cores reads several system files, which a call with one property need not wait for.
fn thread_count(wanted: Option<NonZeroUsize>, tasks: usize) -> usize {
    if tasks <= 1 {
        return 1;
    }
    wanted.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get).min(tasks)
}

/// Refuses a path before the checks, rather than after them. Insisting on `.html` protects the inputs from a slip.
fn admit_report(path: &Path) -> Result<(), Failure> {
    let folder = files::folder_of(path);
    if !path.extension().is_some_and(|extension| ["html", "htm"].iter().any(|it| extension.eq_ignore_ascii_case(it))) {
        Err(Failure::cannot("write a report to", path, "its name must end in .html"))
    } else if !folder.as_os_str().is_empty() && !folder.is_dir() {
        Err(Failure::cannot("write a report to", path, "there is no such folder"))
    } else if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        Err(Failure::cannot("write a report to", path, "it is not a regular file"))
    } else {
        Ok(())
    }
}

fn write_report(path: &Path, findings: &[Finding<'_>], has_errors: bool) -> Result<(), Failure> {
    let files: Vec<_> = findings.iter().map(|finding| finding.task.input.document().path.to_string_lossy()).collect();
    let entries: Vec<_> = std::iter::zip(&files, findings)
        .map(|(file, finding)| ReportEntry { file, source: finding.task.source, explanation: &finding.explanation })
        .collect();
    fs::write(path, explain::report(&entries, has_errors))
        .map_err(|error| Failure::cannot("write a report to", path, error))
}
