//! Sets against truth tables, over six levels that lie in another order than their ranks.

use fastrand::Rng;

use super::*;
use crate::check::{Budget, Cancellation};

const RANKS: [Rank; 6] = [3, 1, 2, 0, 1, 4];

/// Bit `n` says whether the set has the point whose levels are the bits of `n`.
type Table = u64;

fn point(index: usize) -> Vec<bool> {
    (0..RANKS.len()).map(|level| index >> level & 1 == 1).collect()
}

fn table(has: impl Fn(usize) -> bool) -> Table {
    (0..64).filter(|&index| has(index)).map(|index| 1 << index).sum()
}

fn forgetting(set: Table, mask: usize) -> Table {
    table(|index| (0..64).any(|other| set >> other & 1 == 1 && other & !mask == index & !mask))
}

fn bits(sets: &Sets, mask: usize) -> Bits {
    sets.bits((0..6).filter(|level| mask >> level & 1 == 1).collect())
}

fn random(sets: &Sets, rng: &mut Rng, depth: u8) -> (Set, Table) {
    if depth == 0 {
        let (diagrams, first, second) = (sets.diagrams(), rng.u32(..6), rng.u32(..6));
        let (second, is_step) = (if rng.bool() { first } else { second }, rng.u8(..8) == 0);
        let both = diagrams.and(diagrams.variable(first), diagrams.variable(second));
        return (
            if is_step { sets.of_step(both) } else { sets.of(both) },
            table(|it| it >> first & it >> second & 1 == 1),
        );
    }
    let [(left, own), (right, theirs)] = [(); 2].map(|()| random(sets, rng, depth - 1));
    assert_eq!(sets.includes(left, right), theirs & !own == 0);
    let mask = 1 << rng.usize(..6);
    match rng.u8(..8) {
        0 | 1 => (sets.and(left, right), own & theirs),
        2..=4 => (sets.or(left, right), own | theirs),
        5 => (sets.minus(left, right), own & !theirs),
        6 => (sets.minus(Set::ALL, left), !own),
        _ => (sets.forget(left, bits(sets, mask)), forgetting(own, mask)),
    }
}

fn with_random_sets(check: impl Fn(&Sets, (Set, Table), &mut Rng)) {
    let budget = Budget::new(Cancellation::default(), None, 64 << 20);
    let (sets, mut rng) = (Sets::new(Diagrams::new(6, u64::MAX >> 1, &budget), RANKS.into()), Rng::with_seed(1));
    (0..300).for_each(|_| check(&sets, random(&sets, &mut rng, 4), &mut rng));
}

#[test]
fn operations_give_the_right_points() {
    with_random_sets(|sets, (set, expected), _| {
        assert_eq!(table(|index| sets.contains(set, &point(index))), expected);
        assert_eq!((set == Set::NONE, set == Set::ALL), (expected == 0, expected == Table::MAX));
    });
}

#[test]
fn forgotten_bits_come_back_with_the_least_value_that_fits() {
    with_random_sets(|sets, (set, points), rng| {
        let (mask, start) = (rng.usize(..64), rng.usize(..64));
        if let Some(least) = (0..64).find(|index| points >> index & 1 == 1 && index & !mask == start & !mask) {
            let mut found = point(start);
            assert!(sets.recall(set, bits(sets, mask), &mut found, |level| 1 << level));
            assert_eq!(found, point(least));
        }
    });
}
