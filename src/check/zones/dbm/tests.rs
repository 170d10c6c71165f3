//! Holds each operation against the points that it should contain.

use super::kernels::is_below;
use super::*;
use crate::check::zones::bound::Reach;

/// Constants are multiples of this, so that whole-number points fall into every region of two clocks.
const GRAIN: i64 = 3;
const LARGEST: i64 = 4;

fn random_zone(random: &mut fastrand::Rng) -> Dbm<i32> {
    let mut zone = Dbm::origin(3);
    for column in 1..3 {
        zone.free(column);
        assert!(zone.constrain(0, column, Bound::ZERO));
    }
    for _ in 0..random.usize(..5) {
        let bound = Bound::new(GRAIN * random.i64(-LARGEST..=LARGEST), random.bool());
        let mut tighter = zone.clone();
        if tighter.constrain(random.usize(..3), random.usize(..3), bound) {
            zone = tighter;
        }
    }
    zone
}

fn contains(zone: &Dbm<i32>, point: [i64; 3]) -> bool {
    (0..3).all(|from| (0..3).all(|to| Bound::at_most(point[from] - point[to]) <= zone.get(from, to)))
}

fn points() -> impl Iterator<Item = [i64; 3]> {
    let axis = || 0..=GRAIN * (2 * LARGEST + 2);
    axis().flat_map(move |x| axis().map(move |y| [0, x, y]))
}

fn pairs() -> impl Iterator<Item = (Dbm<i32>, Dbm<i32>)> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..300).map(move |_| (random_zone(&mut random), random_zone(&mut random)))
}

#[test]
fn a_difference_is_cut_into_disjoint_pieces() {
    for (zone, hole) in pairs() {
        let mut pieces = Vec::new();
        zone.clone().subtract(&hole, |piece| pieces.push(piece));
        for point in points() {
            let count = pieces.iter().filter(|piece| contains(piece, point)).count();
            assert_eq!(count, usize::from(contains(&zone, point) && !contains(&hole, point)));
        }
    }
}

#[test]
fn a_union_adds_no_point() {
    let mut joined = 0;
    for (zone, hole) in pairs() {
        let Some(union) = zone.exact_union(&hole) else { continue };
        joined += 1;
        assert!(points().all(|point| contains(&union, point) == (contains(&zone, point) || contains(&hole, point))));
    }
    assert!(joined > 50);
}

#[test]
fn signatures_are_ordered_exactly_when_one_zone_simulates_the_other() {
    let mut random = fastrand::Rng::with_seed(2);
    for (small, large) in pairs() {
        let mut constant = || random.choice([Reach::NEVER, 0, GRAIN, 2 * GRAIN]).unwrap();
        let reaches = [Reach::both(0), Reach { lower: constant(), upper: constant() }, Reach::both(constant())];
        let is_simulated = |point: [i64; 3]| {
            let mut better = large.clone();
            (1..3).all(|clock| {
                let (value, Reach { lower, upper }) = (point[clock], reaches[clock]);
                let floor = if value > lower { Bound::below(-lower) } else { Bound::at_most(-value) };
                better.constrain(0, clock, floor)
                    && (value > upper || better.constrain(clock, 0, Bound::at_most(value)))
            })
        };
        let (mut below, mut above) = (Vec::new(), Vec::new());
        small.write_signature(&reaches, &mut below);
        large.write_signature(&reaches, &mut above);
        assert_eq!(is_below(&below, &above), points().filter(|&point| contains(&small, point)).all(is_simulated));
    }
}

#[test]
fn waiting_strictly_leaves_the_starting_point_behind() {
    let mut zone =
        Dbm::<i32>::origin(2).arranged(&[Source::column(0), Source::column(1), Source { column: 0, offset: 2 }]);
    assert!(zone.elapse(true, &[(2, Bound::at_most(5))]));
    let inside: Vec<_> = points().filter(|&point| contains(&zone, point)).collect();
    assert_eq!(inside, [[0, 1, 3], [0, 2, 4], [0, 3, 5]]);
    assert!(!zone.elapse(true, &[(1, Bound::ZERO)]));
}
