//! The arrays as the paths start with them: one line for each version, with marks where they differ.

use indexmap::IndexMap;
use unicode_width::UnicodeWidthStr;

use super::array_line::{self, Aligned};
use super::escape::{printable, shorten};
use super::prose::grouped;
use super::styled::{StyledLine, Tone};
use super::variables::Array;
use super::{Path, Trace};
use crate::model::Value;

const MOST_ARRAYS: usize = 6;
const GUTTER: usize = 2;

struct Versions<'t> {
    array: &'t Array,
    /// Each with the names of the paths that have it.
    versions: Vec<(Vec<Value>, String)>,
    /// The places at which they are not all the same.
    differences: Vec<usize>,
}

/// Empty if the model has no arrays.
pub fn lines(trace: &Trace, paths: &[&Path], width: usize) -> Vec<StyledLine> {
    let mut arrays: Vec<_> = trace.variables.arrays.iter().map(|array| Versions::of(array, paths)).collect();
    if arrays.is_empty() {
        return Vec::new();
    }
    let left_out = arrays.len().saturating_sub(MOST_ARRAYS);
    if left_out > 0 {
        let is_blank = |it: &Versions<'_>| it.versions[0].0.iter().all(|value| *value == Value::from(0));
        arrays.sort_by_key(|it| (it.versions.len() == 1, is_blank(it)));
        arrays.truncate(MOST_ARRAYS);
    }
    let names = arrays.iter().map(|it| printable(&it.array.name()).width()).max().unwrap_or(0).min(width / 4);
    let owners = arrays.iter().flat_map(|it| &it.versions).map(|it| it.1.width()).max().unwrap_or(0).min(width / 6);
    let notations = arrays.iter().map(|it| it.array.notation.word().len()).max().unwrap_or(0);
    let mut lines = vec![StyledLine::new(Tone::Faint, "  at the start")];
    for own in &arrays {
        // An array that is the same on all paths is most often compared with one that is not, element by element.
        let alike = arrays.iter().filter(|other| other.array.members.len() == own.array.members.len());
        let focus = [own].into_iter().chain(alike).find_map(|it| it.differences.first().copied());
        lines.extend(own.lines([names, owners, notations], focus.unwrap_or(0), width));
    }
    lines.extend((left_out > 0).then(|| StyledLine::new(Tone::Faint, &format!("  … and {left_out} more"))));
    lines
}

impl<'t> Versions<'t> {
    fn of(array: &'t Array, paths: &[&Path]) -> Self {
        let mut owners: IndexMap<Vec<Value>, Vec<&str>> = IndexMap::new();
        for path in paths {
            owners.entry(array.values(&path.start)).or_default().push(&path.name);
        }
        let named = |(values, names): (_, Vec<&str>)| (values, printable(&names.join(", ")).into_owned());
        let versions: Vec<_> = owners.into_iter().map(named).collect();
        let differs = |&place: &usize| versions.iter().any(|(values, _)| values[place] != versions[0].0[place]);
        Self { array, differences: (0..array.members.len()).filter(differs).collect(), versions }
    }

    fn lines(&self, [names, owners, notations]: [usize; 3], focus: usize, width: usize) -> Vec<StyledLine> {
        let owners_at = GUTTER + names + GUTTER;
        let notation_at = owners_at + owners + GUTTER;
        let values_at = notation_at + if notations == 0 { 0 } else { notations + GUTTER };
        let (versions, room) = (Vec::from_iter(self.versions.iter().map(|it| &it.0[..])), width - values_at);
        let Aligned { lines, marks } = array_line::aligned(self.array.notation, &versions, focus, room);
        let line = |(index, (values, (_, paths))): (usize, (&String, &(_, String)))| {
            let (name, notation) =
                if index == 0 { (self.array.name(), self.array.notation.word()) } else { Default::default() };
            let line = StyledLine::default().padded(GUTTER).with(Tone::Plain, &shorten(&printable(&name), names));
            let line = line.padded(owners_at).with(Tone::Strong, &shorten(paths, owners));
            line.padded(notation_at).with(Tone::Faint, notation).padded(values_at).with(Tone::Plain, values)
        };
        let mut lines: Vec<_> = lines.iter().zip(&self.versions).enumerate().map(line).collect();
        if let Some(caption) = self.caption() {
            let together = format!("{marks} {caption}");
            let texts = if together.width() <= room { vec![together] } else { vec![marks, caption] };
            let pointer =
                |text: &String| StyledLine::default().padded(values_at).with(Tone::Strong, &shorten(text, room));
            lines.extend(texts.iter().map(pointer));
        }
        lines
    }

    /// Where elements are left out, a mark alone does not tell which one it stands under.
    fn caption(&self) -> Option<String> {
        let places = &self.differences;
        let (&first, &last) = places.first().zip(places.last())?;
        let caption = if places.len() == last + 1 - first {
            self.array.name_of(first..=last)
        } else if places.len() == 2 {
            format!("{} and {}", self.array.name_of(first..=first), self.array.name_of(last..=last))
        } else {
            format!("{} and {} more", self.array.name_of(first..=first), grouped(places.len() as u64 - 1))
        };
        Some(printable(&caption).into_owned())
    }
}
