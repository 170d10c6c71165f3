//! An explanation as lines of text, for a terminal or an editor's buffer.

use indexmap::IndexSet;
use unicode_width::UnicodeWidthStr;

use super::diagnostics::fixes_of;
use super::escape::shorten;
use super::excerpt::Excerpt;
use super::prose::Prose;
use super::story::Remark;
use super::styled::{self, StyledLine, Tone, wrap};
use super::table::{Extent, Place, Shown, Table};
use super::{Explanation, Path, Source, Trace, starts, timeline};
use crate::check::Verdict;
use crate::source::{Code, LineIndex, Span};

const NARROWEST: usize = 44;
/// Longer lines of prose are hard to read.
const WIDEST_PROSE: usize = 110;
const SOME_ROWS: Extent = Extent { most: 24, most_unfolded: 24, after_focus: 3 };
const ALL_ROWS: Extent = Extent { most: usize::MAX, most_unfolded: 1_000, after_focus: usize::MAX };
const GUTTER: usize = 3;

pub struct Line {
    pub text: String,
    /// In the model.
    pub place: Option<Span>,
}

impl Explanation {
    /// Without the warnings, which are diagnostics. Empty if the verdict says it all.
    pub fn terminal(&self, source: Source<'_>, width: usize, colour: bool) -> String {
        if self.verdict == Verdict::Holds && self.executions.is_none() && self.notes().next().is_none() {
            return String::new();
        }
        let width = width.max(NARROWEST);
        let with_pointer = |note| remark_lines(note, source, width).into_iter().chain(pointer_to_model(note, source));
        styled::render(&self.styled(source, width, SOME_ROWS, self.notes().flat_map(with_pointer).collect()), colour)
    }

    /// The executions that go with a warning.
    pub fn example(&self, code: Code, width: usize, colour: bool) -> Option<String> {
        let example = self.remarks.iter().find(|remark| remark.code == Some(code))?.example.as_ref()?;
        Some(styled::render(&example.lines(width.max(NARROWEST)), colour))
    }

    /// With the warnings, and with every row of the table but the repetitions of a very long one.
    pub fn lines(&self, source: Source<'_>, width: usize) -> Vec<Line> {
        let width = width.max(NARROWEST);
        let remarks = self.remarks.iter().flat_map(|remark| remark_lines(remark, source, width)).collect();
        let lines = self.styled(source, width, ALL_ROWS, remarks);
        lines
            .iter()
            .map(|line| Line { text: line.render(false), place: line.place.map(|it| source.span_of(it)) })
            .collect()
    }

    /// With the warnings, for a hover that cannot show Markdown.
    pub fn plain_text(&self, source: Source<'_>, width: usize) -> String {
        let remarks = self.remarks.iter().flat_map(|remark| remark_lines(remark, source, width)).collect();
        styled::render(&self.styled(source, width, SOME_ROWS, remarks), false).trim_end().into()
    }

    fn styled(&self, source: Source<'_>, width: usize, rows: Extent, remarks: Vec<StyledLine>) -> Vec<StyledLine> {
        let sentence = self.opening.wrapped(width.min(WIDEST_PROSE));
        let mut blocks = vec![sentence.iter().map(|line| StyledLine::new(Tone::Strong, line)).collect()];
        blocks.extend(self.excerpt(source).map(|excerpt| self.excerpt_lines(&excerpt, width)));
        let pointer = self.pointer_to_stop(source).into_iter().flat_map(|pointer| wrap(&pointer, width, &[]));
        blocks.push(pointer.map(|line| StyledLine::new(Tone::Plain, &line)).collect());
        if let Some(executions) = &self.executions {
            blocks.push(timeline::text::draw(&executions.timeline, width));
            blocks.push(starts::lines(&executions.trace, &Vec::from_iter(&executions.trace.paths), width));
            blocks.push(table_lines(&executions.table, width, rows, self.verdict == Verdict::Holds));
        }
        blocks.push(remarks);
        blocks.retain(|block: &Vec<StyledLine>| !block.is_empty());
        blocks.join(&StyledLine::default())
    }

    fn excerpt_lines(&self, excerpt: &Excerpt, width: usize) -> Vec<StyledLine> {
        let (number, tone) = (format!("{} │ ", excerpt.line), Tone::verdict(self.verdict == Verdict::Holds));
        let [before, marked, after] = excerpt.fitted(width - number.width());
        let (indent, carets) = (number.width() + before.width(), "^".repeat(marked.width().max(1)));
        let gutter = || StyledLine::new(Tone::Faint, &format!("{:>1$}", "│ ", number.width()));
        let code = StyledLine::new(Tone::Faint, &number)
            .with(Tone::Plain, &before)
            .with(tone, &marked)
            .with(Tone::Plain, &after);
        let pointer = gutter().padded(indent).with(tone, &carets);
        if indent + carets.len() + excerpt.label.width() < width {
            return vec![code, pointer.with(tone, " ").with(tone, &excerpt.label)];
        }
        let label = shorten(&excerpt.label, width - number.width());
        vec![code, pointer, gutter().padded(indent.min(width - label.width())).with(tone, &label)]
    }
}

fn remark_lines(remark: &Remark, source: Source<'_>, width: usize) -> Vec<StyledLine> {
    let place = remark.places.last().map(|&(place, _)| place);
    let paragraph = |word: &str, text: &Prose| {
        let lead = format!("{word}: ");
        let line = |(index, text): (usize, String)| {
            let line = StyledLine::new(Tone::Strong, if index == 0 { &lead } else { "" });
            StyledLine { place, ..line.padded(lead.len()).with(Tone::Plain, &text) }
        };
        text.wrapped(width.min(WIDEST_PROSE) - lead.len()).into_iter().enumerate().map(line).collect::<Vec<_>>()
    };
    let mut lines = paragraph(if remark.code.is_some() { "warning" } else { "note" }, &remark.text);
    lines.extend(
        fixes_of(remark, source).flat_map(|fix| paragraph("help", &Prose::sentence(&super::printable(&fix.title)))),
    );
    for example in remark.example.iter().map(|example| example.lines(width)) {
        lines.extend([vec![StyledLine::default()], example, vec![StyledLine::default()]].concat());
    }
    lines
}

/// `--> model.ta:12, 14`, for the edges that a remark is about.
fn pointer_to_model(remark: &Remark, source: Source<'_>) -> Option<StyledLine> {
    remark.places.first()?;
    let index = LineIndex::new(source.model_text);
    let line_of = |&(place, _): &(Place, _)| index.line_of(source.span_of(place).start) + 1;
    let lines: IndexSet<String> = remark.places.iter().map(|place| line_of(place).to_string()).collect();
    let (path, lines) = (source.model_path.to_string_lossy(), Vec::from_iter(lines).join(", "));
    Some(StyledLine::new(Tone::Faint, &format!("  --> {}:{lines}", super::printable(&path))))
}

/// The table, under the long arrays with which its paths start.
pub(super) fn table_with_starts(
    (trace, paths): (&Trace, &[&Path]),
    table: &Table,
    width: usize,
    extent: Extent,
    truth: bool,
) -> Vec<StyledLine> {
    let mut lines = starts::lines(trace, paths, width);
    lines.extend((!lines.is_empty()).then(StyledLine::default));
    lines.extend(table_lines(table, width, extent, truth));
    lines
}

fn table_lines(table: &Table, width: usize, extent: Extent, truth: bool) -> Vec<StyledLine> {
    let shown = table.shown(extent);
    let rows = || shown.iter().filter_map(|it| if let Shown::Row { row, .. } = it { Some(*row) } else { None });
    let first = rows().map(|row| row.time.len()).max().unwrap_or(0).max("time".len()) + 2 + GUTTER;
    let widest = |column: usize| {
        let cells = rows().filter_map(|row| row.cells[column].as_deref());
        cells.chain([&*table.headings[column]]).map(str::width).max().unwrap_or(0) + GUTTER
    };
    let widths = share((0..table.headings.len()).map(widest).collect(), (width + GUTTER).saturating_sub(first));
    let lay_out = |lead: StyledLine, cells: Vec<(Tone, &str)>| {
        let wrapped = cells.iter().zip(&widths).map(|((_, text), width)| wrap(text, width - GUTTER, &[", ", "; "]));
        let wrapped: Vec<Vec<String>> = wrapped.collect();
        let line = |index: usize| {
            let (mut line, mut column) = (if index == 0 { lead.clone() } else { StyledLine::default() }, first);
            for ((cell, (tone, _)), width) in wrapped.iter().zip(&cells).zip(&widths) {
                line = line.padded(column).with(*tone, cell.get(index).map_or("", String::as_str));
                column += width;
            }
            StyledLine { place: lead.place, ..line }
        };
        (0..wrapped.iter().map(Vec::len).max().unwrap_or(1)).map(line).collect::<Vec<_>>()
    };
    let headings = table.headings.iter().enumerate().map(|(ordinal, heading)| (Tone::Path(ordinal), &**heading));
    let mut lines = lay_out(StyledLine::new(Tone::Faint, "  time"), headings.collect());
    for entry in &shown {
        match *entry {
            Shown::Gap(ref words) => {
                lines.push(StyledLine::new(Tone::Faint, &format!("  {}", shorten(words, width - 2))))
            }
            Shown::Row { row, is_focus } => {
                let (tone, pointer) = if is_focus { (Tone::verdict(truth), "> ") } else { (Tone::Plain, "  ") };
                let lead = StyledLine { place: row.place, ..StyledLine::new(tone, pointer).with(tone, &row.time) };
                let cells =
                    row.cells.iter().map(|cell| cell.as_deref().map_or((Tone::Faint, "·"), |it| (Tone::Plain, it)));
                lines.extend(lay_out(lead, cells.collect()));
            }
        }
    }
    lines
}

/// Narrows the widest columns until all fit in `room`, but not so far that they cannot be read.
fn share(wanted: Vec<usize>, room: usize) -> Vec<usize> {
    const NARROWEST_COLUMN: usize = 12 + GUTTER;
    let fits = |limit: &usize| wanted.iter().map(|width| width.min(limit)).sum::<usize>() <= room;
    let limit = (NARROWEST_COLUMN..=room).rev().find(fits).unwrap_or(NARROWEST_COLUMN);
    wanted.into_iter().map(|width| width.min(limit)).collect()
}
