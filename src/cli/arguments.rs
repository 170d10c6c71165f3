//! The commands and their flags. The doc comments here are the help text, the completions and the man page.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::error::{ContextKind, ContextValue};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use super::overrides::Override;
use super::quantities::{self, Timeout};
use crate::check::{Engine, Options};
use crate::explain::printable;
use crate::model::Rational;

pub const EXIT_STATUSES: &str = "\
Exit status:
  0  every property holds
  1  a property is violated, or `fmt --check` would change a file
  2  there is an error in the input or in the call
  3  no property is violated, but one is unknown";

/// Finds timing leaks, and other flaws that show only when executions are compared
///
/// Describe a real-time system as a timed automaton (.ta), and state its properties in HCMTL* (.hcmtl). hcmtl decides
/// each property exactly, in dense time, up to a time bound. Start with `hcmtl init`.
#[derive(Parser)]
#[command(name = "hcmtl", bin_name = "hcmtl", version, after_help = EXIT_STATUSES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

impl Arguments {
    /// Exits after printing help, or the complaint about a wrong call.
    pub fn of_this_process() -> Self {
        Self::try_parse().unwrap_or_else(|error| {
            // The complaint quotes the arguments, so have it made again from ones that are safe to print.
            let safe = std::env::args_os().map(|argument| printable(&argument.to_string_lossy()).into_owned());
            with_tip(Self::try_parse_from(safe).err().unwrap_or(error)).exit()
        })
    }
}

/// Helps someone who typed `hcmtl FILE`.
fn with_tip(mut error: clap::Error) -> clap::Error {
    if let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand)
        && Path::new(word).exists()
    {
        let tip = format!("to check it, run 'hcmtl check {word}'");
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}

#[derive(Subcommand)]
pub enum Command {
    /// Decide the properties in specifications, and report mistakes in models
    #[command(after_help = EXIT_STATUSES)]
    Check(Check),
    /// Lay out models and specifications in the standard way
    Fmt(Fmt),
    /// Write a small model and specification to start from
    Init {
        /// The folder to write them in, which is made if it is missing
        #[arg(default_value = ".", value_name = "DIR", value_hint = ValueHint::DirPath)]
        folder: PathBuf,
    },
    /// Print a model as a graph, or a property as a formula of MSO
    Export(Export),
    /// Run the language server on standard input and output
    Lsp {
        /// Accepted for the clients that pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
        #[arg(long = "clientProcessId", hide = true)]
        client_process_id: Option<String>,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
}

#[derive(Args)]
pub struct Check {
    /// Specifications (.hcmtl), models (.ta, .tck, .xml), or folders to search for .hcmtl and .ta files
    #[arg(required = true, value_name = "FILE|DIR")]
    pub paths: Vec<PathBuf>,
    /// Check only the properties of this name; may be repeated
    #[arg(long = "property", value_name = "NAME")]
    pub properties: Vec<String>,
    /// Use this time bound instead of every bound in the files, such as 12, 2.5 or 7/3
    #[arg(long, value_name = "N", value_parser = quantities::bound, allow_negative_numbers = true)]
    pub bound: Option<Rational>,
    /// Give a top-level `const` of a specification or a .ta model this value instead; may be repeated
    #[arg(long = "set", value_name = "NAME=VALUE")]
    pub overrides: Vec<Override>,
    /// Give up on a property after this long, or never with `inf`
    #[arg(long, value_name = "SECONDS", default_value_t = Timeout(Options::default().timeout))]
    #[arg(allow_negative_numbers = true)]
    timeout: Timeout,
    /// Give up on a property that needs more memory than this, in megabytes or with a unit, such as 4G
    #[arg(long, value_name = "SIZE", value_parser = quantities::memory, allow_negative_numbers = true)]
    #[arg(default_value = "2G")]
    memory: usize,
    /// How to decide the properties
    #[arg(long, value_enum, default_value_t)]
    engine: EngineChoice,
    /// Use this many cores, for several properties at once or for one [default: all]
    #[arg(long, short, value_name = "N", value_parser = quantities::jobs, allow_negative_numbers = true)]
    pub jobs: Option<NonZeroUsize>,
    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// Exit with status 2 if there is any warning
    #[arg(long)]
    pub deny_warnings: bool,
    /// Also print the states, time and memory of each phase of each check
    #[arg(long)]
    pub stats: bool,
    /// Also write the verdicts and their timelines as one self-contained web page
    #[arg(long, value_name = "FILE.html", value_hint = ValueHint::FilePath)]
    pub report: Option<PathBuf>,
}

impl Check {
    pub fn options(&self) -> Options {
        let engine = match self.engine {
            EngineChoice::Auto => None,
            EngineChoice::Zones => Some(Engine::Zones),
            EngineChoice::Mso => Some(Engine::Mso),
        };
        Options { engine, timeout: self.timeout.0, memory: self.memory }
    }
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum EngineChoice {
    /// The first exact answer from either engine
    #[default]
    Auto,
    /// A symbolic search, which is fast, but may decline a formula or never end
    Zones,
    /// The complete decision procedure, which suits small bounds
    Mso,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// For people
    #[default]
    Text,
    /// For programs
    Json,
    /// SARIF 2.1.0, for code scanning
    Sarif,
}

#[derive(Args)]
pub struct Fmt {
    /// Models (.ta), specifications (.hcmtl), or folders to search for them
    #[arg(required = true, value_name = "FILE|DIR")]
    pub paths: Vec<PathBuf>,
    /// Change nothing, and list the files that would change
    #[arg(long)]
    pub check: bool,
}

#[derive(Args)]
pub struct Export {
    /// A specification, or for `dot` also a model
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// What to print
    #[arg(long, value_enum)]
    pub format: ExportFormat,
    /// The property to print, if the specification has more than one
    #[arg(long, value_name = "NAME")]
    pub property: Option<String>,
    /// Use this time bound instead of the property's
    #[arg(long, value_name = "N", value_parser = quantities::bound, allow_negative_numbers = true)]
    pub bound: Option<Rational>,
    /// Give a top-level `const` of a specification or a .ta model this value instead; may be repeated
    #[arg(long = "set", value_name = "NAME=VALUE")]
    pub overrides: Vec<Override>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ExportFormat {
    /// The property and its model as a formula of MSO(<,+1), for a reader
    Mso,
    /// The same question as input for MONA
    Mona,
    /// The model as a graph for Graphviz
    Dot,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_defaults_are_the_checkers() {
        let Command::Check(check) = Arguments::parse_from(["hcmtl", "check", "a.hcmtl"]).command else { panic!() };
        assert_eq!(check.options(), Options::default());
    }
}
