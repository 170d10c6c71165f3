//! Executions that show what a remark is about. They are no part of the evidence for the verdict.

use super::Trace;
use super::styled::StyledLine;
use super::table::{Extent, Table};
use super::terminal::table_with_starts;
use crate::check::evidence::Moment;
use crate::model::Rational;

const ROWS: Extent = Extent { most: 12, most_unfolded: 12, after_focus: 3 };

#[derive(Debug)]
pub struct Example {
    pub trace: Trace,
    pub table: Table,
}

impl Example {
    pub fn new(trace: Trace, bound: Rational, focus: Option<Moment>) -> Self {
        Self { table: Table::of(&trace, &Vec::from_iter(&trace.paths), bound, focus), trace }
    }

    pub fn lines(&self, width: usize) -> Vec<StyledLine> {
        table_with_starts((&self.trace, &Vec::from_iter(&self.trace.paths)), &self.table, width, ROWS, false)
    }
}
