//! The commands, and what they print.
//!
//! Results go to standard output. A [`Failure`], which leaves a command with no results, goes to standard error.

mod arguments;
mod check;
mod document;
mod excerpt;
mod export;
mod files;
mod fmt;
mod init;
mod inputs;
mod manual;
mod overrides;
mod quantities;
mod terminal;
mod threads;

use std::io;
use std::path::Path;
use std::process::ExitCode;

use arguments::{Arguments, Command};
use terminal::shown;

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    let result = match Arguments::of_this_process().command {
        Command::Check(arguments) => threads::on_large_stack(|| check::run(&arguments)),
        Command::Fmt(arguments) => threads::on_large_stack(|| fmt::run(&arguments)),
        Command::Init { folder } => init::run(&folder),
        Command::Export(arguments) => threads::on_large_stack(|| export::run(&arguments)),
        Command::Lsp { .. } => return crate::server::run(),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::man(),
    };
    ExitCode::from(match result {
        Ok(Status::Success) => 0,
        Ok(Status::Violated) => 1,
        Ok(Status::Error) => 2,
        Ok(Status::Unknown) => 3,
        Err(Failure::Message(message)) => {
            terminal::print_error(&message);
            2
        }
        // What a shell reports for SIGPIPE. It must not be 0, since the rest of the results were never seen.
        Err(Failure::ClosedPipe) => 141,
    })
}

/// How a command came out, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success,
    Unknown,
    /// A property is violated, or a file is not formatted.
    Violated,
    Error,
}

/// Why a command could not go on.
#[derive(Debug)]
enum Failure {
    Message(String),
    /// Whoever was reading the output has had enough.
    ClosedPipe,
}

impl Failure {
    fn new(message: impl Into<String>) -> Self {
        Self::Message(message.into())
    }

    fn cannot(action: &str, path: &Path, why: impl std::fmt::Display) -> Self {
        Self::new(format!("cannot {action} {}: {why}", shown(path)))
    }

    fn of_output(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::new(format!("cannot write the output: {error}")),
        }
    }

    /// A thread panicked, and has already said where.
    fn internal() -> Self {
        Self::new("hcmtl stopped on a fault of its own; please report it, with the files that caused it")
    }
}
