//! Chooses exact times along a trail of zones: whole numbers where it can, then halves, and so on.

use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedSub, One, Zero};

use crate::check::Stop;
use crate::check::zones::bound::Bound;
use crate::check::zones::dbm::{Dbm, Source, Word};
use crate::check::zones::scale::Scale;
use crate::check::zones::state::Mark;
use crate::model::Rational;

type Time = Ratio<i128>;

/// An end of a range of times.
#[derive(Clone, Copy)]
struct End {
    time: Time,
    closed: bool,
}

/// The time of each mark, on a way that ends in `last`.
pub fn choose<W: Word>(marks: &[Mark<W>], last: Dbm<W>, scale: &Scale) -> Result<Vec<Rational>, Stop> {
    let columns = last.columns();
    let mut aims = aims(marks, last).ok_or_else(|| Stop::Internal("no times fit the zones of a witness".into()))?;
    let first_columns = marks.iter().find_map(Mark::zone).map_or(columns, Dbm::columns);
    // For each column, the time at which it read zero.
    let (mut origins, mut now) = (vec![Time::zero(); first_columns], Time::zero());
    let mut times = Vec::with_capacity(marks.len());
    for mark in marks {
        match mark {
            Mark::Happened(_) | Mark::Forgot { .. } | Mark::United(..) => {}
            Mark::Arranged(_, sources) => {
                let origin = |source: &Source| origins[source.column].checked_sub(&scale.time(source.offset));
                origins = sources.iter().map(origin).collect::<Option<_>>().ok_or_else(too_fine)?;
            }
            Mark::Elapsed { strictly, .. } => {
                let aim = aims.pop().expect("each delay has an aim");
                now = arrival(&aim, &origins, End { time: now, closed: !strictly }, scale).ok_or_else(too_fine)?;
                origins[0] = now;
            }
        }
        let parts = i64::try_from(*now.numer()).ok().zip(i64::try_from(*now.denom()).ok());
        times.push(parts.map(|(numerator, denominator)| Rational::new(numerator, denominator)).ok_or_else(too_fine)?);
    }
    Ok(times)
}

fn too_fine() -> Stop {
    Stop::Declined("the times of the evidence are too fine to hold".into())
}

/// For each delay, from the last: where it must end so that the rest of the way is possible.
fn aims<W: Word>(marks: &[Mark<W>], mut aim: Dbm<W>) -> Option<Vec<Dbm<W>>> {
    let mut aims = Vec::new();
    for mark in marks.iter().rev() {
        aims.extend(matches!(mark, Mark::Elapsed { .. }).then(|| aim.clone()));
        aim = mark.before(aim)?;
    }
    Some(aims)
}

/// The simplest time from `earliest` on at which the clocks are in `aim`.
fn arrival<W: Word>(aim: &Dbm<W>, origins: &[Time], mut earliest: End, scale: &Scale) -> Option<Time> {
    let mut latest = None::<End>;
    for (column, origin) in origins.iter().enumerate().skip(1) {
        let (floor, ceiling) = (aim.get(0, column), aim.get(column, 0));
        let low = End { time: origin.checked_add(&scale.time(-floor.value()))?, closed: floor.is_closed() };
        if (low.time, !low.closed) > (earliest.time, !earliest.closed) {
            earliest = low;
        }
        if ceiling != Bound::NONE {
            let high = End { time: origin.checked_add(&scale.time(ceiling.value()))?, closed: ceiling.is_closed() };
            if latest.is_none_or(|latest| (high.time, high.closed) < (latest.time, latest.closed)) {
                latest = Some(high);
            }
        }
    }
    Some(simplest(earliest, latest))
}

/// The first fraction in a non-empty range that the Stern–Brocot tree reaches.
fn simplest(low: End, high: Option<End>) -> Time {
    let floor = low.time.floor();
    let whole = if low.closed && low.time == floor { floor } else { floor + Time::one() };
    match high {
        Some(high) if whole > high.time || whole == high.time && !high.closed => {
            let flip = |end: End| End { time: (end.time - floor).recip(), ..end };
            floor + simplest(flip(high), (low.time != floor).then(|| flip(low))).recip()
        }
        _ => whole,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn between(low: (i128, i128, bool), high: (i128, i128, bool)) -> String {
        let end = |(numerator, denominator, closed)| End { time: Time::new(numerator, denominator), closed };
        simplest(end(low), Some(end(high))).to_string()
    }

    #[test]
    fn picks_the_smallest_denominator_and_then_the_earliest() {
        assert_eq!(between((0, 1, false), (5, 1, true)), "1");
        assert_eq!(between((2, 1, true), (5, 1, true)), "2");
        assert_eq!(between((1, 1, false), (2, 1, false)), "3/2");
        assert_eq!(between((1, 2, false), (1, 1, false)), "2/3");
        assert_eq!(between((0, 1, false), (1, 3, true)), "1/3");
        assert_eq!(between((0, 1, false), (1, 3, false)), "1/4");
        assert_eq!(between((7, 5, true), (7, 5, true)), "7/5");
    }
}
