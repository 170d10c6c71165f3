//! An explanation as Markdown, for a hover.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::escape::{markdown, markdown_block, markdown_code, shorten};
use super::excerpt::Excerpt;
use super::styled::{self};
use super::table::{Extent, Table};
use super::terminal::table_with_starts;
use super::timeline::{Timeline, svg, text};
use super::{Explanation, Path, Source, Trace};
use crate::check::Verdict;
use crate::logic::NodeId;
use crate::model::Rational;
use crate::source::Span;

/// Editors wrap or cut a hover that is wider.
const WIDTH: usize = 76;
const ROWS: Extent = Extent { most: 12, most_unfolded: 12, after_focus: 2 };
const LONGEST_EXCERPT: usize = 60;

/// How a timeline is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Picture {
    Text,
    /// SVG in a `data:` URI.
    Image,
}

impl Explanation {
    pub fn markdown(&self, source: Source<'_>, picture: Picture) -> String {
        let mut blocks = vec![self.opening.markdown()];
        blocks.extend(self.pointer_to_stop(source).map(|pointer| markdown(&pointer)));
        blocks.extend(self.excerpt(source).map(|Excerpt { line, parts: [_, marked, _], label }| {
            let marked = markdown_code(&shorten(&marked, LONGEST_EXCERPT));
            format!("Marked on line {line}: {marked}, {}.", markdown(&label))
        }));
        blocks.extend(self.executions.as_ref().map(|executions| self.timeline_block(&executions.timeline, picture)));
        let remarks: Vec<String> = self.remarks.iter().map(|remark| format!("- {}", remark.text.markdown())).collect();
        blocks.extend((!remarks.is_empty()).then(|| remarks.join("\n")));
        let examples = self.remarks.iter().filter_map(|remark| remark.example.as_ref());
        blocks.extend(examples.map(|example| markdown_block(&styled::render(&example.lines(WIDTH), false))));
        blocks.extend(
            self.executions.as_ref().map(|it| self.table_block(&it.trace, &Vec::from_iter(&it.trace.paths), &it.table)),
        );
        blocks.join("\n\n")
    }

    /// The execution of the path that is bound at `binder`, if one is shown.
    pub fn path_markdown(&self, source: Source<'_>, binder: Span, picture: Picture) -> Option<String> {
        let executions = self.executions.as_ref()?;
        let is_bound_there = |node: &NodeId| source.property.origins[node.index()].binder == Some(binder);
        let index = executions.quantifiers.iter().position(is_bound_there)?;
        let path = &executions.trace.paths[index];
        let role = match (&path.note, &self.verdict) {
            (Some(note), _) => format!("that {note}"),
            (None, Verdict::Holds) => "in the witness".into(),
            (None, _) => "in the counterexample".into(),
        };
        let parent = path.branches_from.as_ref().filter(|_| path.at > Rational::ZERO);
        let branch = parent.map(|parent| format!(", which branches from {} at {}", markdown_code(parent), path.at));
        let heading = format!("The {} {role}{}:", markdown_code(&path.name), branch.unwrap_or_default());
        let table =
            Table::of(&executions.trace, &[path], self.bound, executions.timeline.mark.map(|mark| mark.moment()));
        Some(
            [
                heading,
                self.timeline_block(&executions.timeline.only(index), picture),
                self.table_block(&executions.trace, &[path], &table),
            ]
            .join("\n\n"),
        )
    }

    fn timeline_block(&self, timeline: &Timeline, picture: Picture) -> String {
        match picture {
            Picture::Text => markdown_block(&styled::render(&text::draw(timeline, WIDTH), false)),
            Picture::Image => {
                let image = svg::draw(timeline, WIDTH, self.sentence(), svg::STYLE);
                format!("![timeline](data:image/svg+xml;base64,{})", STANDARD.encode(image))
            }
        }
    }

    fn table_block(&self, trace: &Trace, paths: &[&Path], table: &Table) -> String {
        let lines = table_with_starts((trace, paths), table, WIDTH, ROWS, self.verdict == Verdict::Holds);
        markdown_block(&styled::render(&lines, false))
    }
}
