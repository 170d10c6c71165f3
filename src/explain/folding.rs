//! Finds the stretches of a table in which the same few rows come round again and again.

use std::ops::Range;

/// A longer round would not be seen as one.
const LONGEST_ROUND: usize = 16;
/// A fold takes a line of its own, and must save more than that.
const FEWEST_FOLDED: usize = 6;

/// Rows that repeat the `round` before them a whole number of times.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fold {
    pub rows: Range<usize>,
    pub round: usize,
}

/// The folds within `rows`, in order. The first round of each is left outside it, and so is the last.
pub fn folds<T: PartialEq>(shapes: &[T], rows: Range<usize>) -> Vec<Fold> {
    let (mut folds, mut start) = (Vec::new(), rows.start);
    while start < rows.end {
        let fold_with = |round: usize| {
            let repeated = (start + round..rows.end).take_while(|&row| shapes[row] == shapes[row - round]).count();
            let folded = (repeated / round).saturating_sub(1) * round;
            let is_worth_it = folded >= FEWEST_FOLDED.max(2 * round);
            is_worth_it.then_some(Fold { rows: start + round..start + round + folded, round })
        };
        let fold = (1..=LONGEST_ROUND).find_map(fold_with);
        start = fold.as_ref().map_or(start + 1, |fold| fold.rows.end);
        folds.extend(fold);
    }
    folds
}

#[cfg(test)]
mod tests {
    use super::*;

    fn folded(text: &str) -> Vec<(Range<usize>, usize)> {
        folds(text.as_bytes(), 0..text.len()).into_iter().map(|fold| (fold.rows, fold.round)).collect()
    }

    #[test]
    fn folds_whole_rounds_between_the_first_and_the_last() {
        assert_eq!(folded("sabcabcabcabcabcabe"), [(4..13, 3)]);
        assert_eq!(folded("aaaaaaaaxbcbcbcbcbc"), [(1..7, 1), (11..17, 2)]);
        assert_eq!(folded("abababab"), []);
    }
}
