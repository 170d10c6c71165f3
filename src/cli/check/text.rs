//! Results as people read them.

use std::collections::BTreeSet;

use super::task::{self, Finding, Task, engine_name, verdict_name};
use super::transcript::Block;
use crate::check::{Options, Outcome, Phase, Stop, Verdict};
use crate::cli::document::Located;
use crate::cli::inputs::Input;
use crate::cli::quantities::{counted, duration, size};
use crate::cli::terminal::{self, BAD, DOUBTFUL, FAINT, GOOD, STRONG, shown};
use crate::cli::{Status, excerpt};

const INDENT: &str = "    ";

/// A file's diagnostics, and then the heading for its verdicts.
pub fn file(input: &Input, has_verdicts: bool) -> Vec<Block> {
    let heading = || Block::Line(format!("{STRONG}{}{STRONG:#}\n", shown(&input.document().path)));
    input.diagnostics().map(diagnostic).chain(has_verdicts.then(heading)).collect()
}

pub fn verdict(task: &Task<'_>, outcome: &Outcome, with_statistics: bool) -> Vec<Block> {
    let style = match outcome.verdict {
        Verdict::Holds => GOOD,
        Verdict::Violated => BAD,
        Verdict::Unknown(_) => DOUBTFUL,
    };
    let (verdict, name, bound) = (verdict_name(&outcome.verdict), task.name(), task.property.bound);
    let details = format!("bound {bound}, {}, {}", engine_name(outcome.engine), duration(outcome.elapsed));
    let mut blocks =
        vec![Block::Line(format!("  {style}{verdict:<8}{style:#}  {name}  {FAINT}({details}){FAINT:#}\n"))];
    if with_statistics && !outcome.phases.is_empty() {
        blocks.push(Block::Paragraph(statistics(&outcome.phases)));
    }
    blocks
}

/// What goes under a verdict: why it is so, and the checker's warnings.
pub fn explanation(finding: &Finding<'_>) -> Vec<Block> {
    let width = terminal::width() - INDENT.len();
    let text = finding.explanation.terminal(finding.task.source, width, terminal::has_colour());
    let indented = |line: &str| if line.is_empty() { "\n".into() } else { format!("{INDENT}{line}\n") };
    let paragraph = |text: String| Block::Paragraph(text.lines().map(indented).collect());
    let mut blocks = Vec::from_iter((!text.is_empty()).then(|| paragraph(text)));
    for warning in finding.warnings() {
        blocks.push(diagnostic(warning));
        blocks
            .extend(finding.explanation.example(warning.diagnostic.code, width, terminal::has_colour()).map(paragraph));
    }
    blocks
}

pub fn summary(inputs: &[Input], findings: &[Finding<'_>], options: &Options) -> Vec<Block> {
    let verdicts = |status| findings.iter().filter(|finding| finding.status() == status).count();
    let (errors, warnings): (Vec<_>, Vec<_>) =
        task::all_diagnostics(inputs, findings).partition(|located| located.diagnostic.is_error());
    let counts = [
        (GOOD, verdicts(Status::Success), "holds", "hold"),
        (BAD, verdicts(Status::Violated), "violated", "violated"),
        (DOUBTFUL, verdicts(Status::Unknown), "unknown", "unknown"),
        (BAD, errors.len(), "error", "errors"),
        (DOUBTFUL, warnings.len(), "warning", "warnings"),
    ];
    let mut parts = Vec::new();
    if findings.is_empty() && errors.is_empty() {
        parts.push("No errors, and no properties to check".to_owned());
    }
    for (style, count, one, several) in counts.into_iter().filter(|&(_, count, ..)| count > 0) {
        parts.push(format!("{style}{}{style:#}", counted(count, one, several)));
    }
    let cures: BTreeSet<_> = findings.iter().filter_map(|finding| cure(&finding.outcome.verdict, options)).collect();
    let help: String = cures.iter().map(|cure| format!("{STRONG}help:{STRONG:#} {cure}\n")).collect();
    vec![Block::Paragraph(format!("{help}{}\n", parts.join(", ")))]
}

/// The flag that may turn an unknown verdict into a known one.
fn cure(verdict: &Verdict, options: &Options) -> Option<&'static str> {
    match verdict {
        Verdict::Unknown(Stop::OutOfTime) => Some("allow more time with --timeout, or try a smaller --bound"),
        Verdict::Unknown(Stop::OutOfMemory) => Some("allow more memory with --memory, or try a smaller --bound"),
        Verdict::Unknown(Stop::Declined(_)) if options.engine.is_some() => {
            Some("leave out --engine to try both engines")
        }
        _ => None,
    }
}

fn diagnostic(located: Located<'_>) -> Block {
    Block::Paragraph(excerpt::render(located))
}

fn statistics(phases: &[Phase]) -> String {
    let width = phases.iter().map(|phase| phase.name.len()).fold("phase".len(), usize::max);
    let row = |[name, states, time, memory, largest]: [&str; 5]| {
        let row = format!("{name:<width$}  {states:>10}  {time:>8}  {memory:>9}  {largest}");
        format!("{INDENT}{}\n", row.trim_end())
    };
    let rows = phases.iter().map(|phase| {
        let remarks = [if phase.has_answered { "answered" } else { "" }, &phase.largest];
        let remarks = remarks.into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join("; ");
        row([phase.name, &phase.states.to_string(), &duration(phase.elapsed), &size(phase.peak_bytes), &remarks])
    });
    std::iter::once(row(["phase", "states", "time", "memory", ""])).chain(rows).collect()
}
