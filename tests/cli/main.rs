//! The command line, through the real binary.

mod cases;
mod check;
mod docs;
mod export;
mod fmt;
mod formats;
mod limits;
mod mistakes;
mod mutants;
mod overrides;
mod saved_files;
mod setup;
mod support;
#[cfg(unix)]
mod terminal;
