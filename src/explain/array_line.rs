//! The values of an array on one line. Several versions of it come out aligned, with marks where they differ.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::escape::{printable, shorten};
use super::variables::Notation;
use crate::model::Value;

pub struct Aligned {
    /// One for each version.
    pub lines: Vec<String>,
    pub marks: String,
}

/// Elements that are written with no space between them.
struct Piece {
    places: Range<usize>,
    /// Each version has one value throughout, which is written once, as in `00×31`.
    is_run: bool,
}

/// Such as `hex 01 00×31`.
pub fn one_line(notation: Notation, values: &[Value], width: usize) -> String {
    format!("{} {}", notation.word(), aligned(notation, &[values], 0, width).lines[0]).trim_start().into()
}

/// What does not fit gives way to `…`. The element at `focus` and the two ends stay longest.
pub fn aligned(notation: Notation, versions: &[&[Value]], focus: usize, width: usize) -> Aligned {
    let most_together = match notation {
        Notation::Bits => 8,
        // The spaces between elements are given up only to make room.
        Notation::Hex(digits) if pieces(notation, versions, 1).len() * (digits + 2) > width => 8 / digits,
        Notation::Hex(_) | Notation::Plain => 1,
    };
    let pieces = pieces(notation, versions, most_together);
    let differs = |place: usize| versions.iter().any(|version| version[place] != versions[0][place]);
    let focus = pieces.partition_point(|piece| piece.places.end <= focus);
    // The last text of each is that of the marks.
    let written = |index: usize| (index, write(notation, versions, &pieces[index], &differs));
    let around = (1..pieces.len()).flat_map(|step| [Some(focus + step), focus.checked_sub(step)]).flatten();
    let mut kept = vec![written(focus)];
    for wish in [0, pieces.len() - 1].into_iter().chain(around).filter(|&wish| wish < pieces.len()) {
        let Err(place) = kept.binary_search_by_key(&wish, |(index, _)| *index) else { continue };
        kept.insert(place, written(wish));
        if join(&kept, pieces.len(), 0, "…").width() > width {
            kept.remove(place);
            break;
        }
    }
    let line = |version, gap| shorten(join(&kept, pieces.len(), version, gap).trim_end(), width).into_owned();
    Aligned { lines: (0..versions.len()).map(|it| line(it, "…")).collect(), marks: line(versions.len(), " ") }
}

fn pieces(notation: Notation, versions: &[&[Value]], most_together: usize) -> Vec<Piece> {
    let shortest_run = if notation == Notation::Bits { 12 } else { 4 };
    let (mut pieces, mut start) = (Vec::<Piece>::new(), 0);
    while start < versions[0].len() {
        let repeats = |&place: &usize| versions.iter().all(|version| version[place] == version[start]);
        let length = (start..versions[0].len()).take_while(repeats).count();
        let is_run = length >= shortest_run;
        let end = start + if is_run { length } else { 1 };
        match pieces.last_mut() {
            Some(last) if !is_run && !last.is_run && last.places.len() < most_together => last.places.end = end,
            _ => pieces.push(Piece { places: start..end, is_run }),
        }
        start = end;
    }
    pieces
}

/// A text for each version and one of marks, all equally wide.
fn write(notation: Notation, versions: &[&[Value]], piece: &Piece, differs: &dyn Fn(usize) -> bool) -> Vec<String> {
    let mut texts = vec![String::new(); versions.len() + 1];
    let times = if piece.is_run { format!("×{}", piece.places.len()) } else { String::new() };
    for place in piece.places.clone().take(if piece.is_run { 1 } else { usize::MAX }) {
        let show = |version: &&[Value]| printable(&notation.show(&version[place])).into_owned() + &times;
        let mut cells: Vec<String> = versions.iter().map(show).collect();
        let widest = cells.iter().map(|cell| cell.width()).max().unwrap_or(0);
        cells.push(if differs(place) { "^".repeat(widest) } else { String::new() });
        for (text, cell) in texts.iter_mut().zip(cells) {
            *text += &(" ".repeat(widest - cell.width()) + &cell);
        }
    }
    texts
}

fn join(kept: &[(usize, Vec<String>)], count: usize, version: usize, gap: &str) -> String {
    let (mut words, mut next) = (Vec::new(), 0);
    for (index, texts) in kept {
        words.extend((*index > next).then_some(gap));
        words.push(&texts[version]);
        next = index + 1;
    }
    words.extend((next < count).then_some(gap));
    words.join(" ")
}
