//! A record of all that was done to a region, from which exact times and values can be chosen.

use std::rc::Rc;

use smallvec::SmallVec;

use super::Region;
use crate::check::Stop;
use crate::check::data::{Bits, Data, Point, Set};
use crate::check::zones::dbm::{Dbm, Source, Word};
use crate::check::zones::interner::ListId;
use crate::check::zones::rules::Event;

/// Each zone or set is the one just before the operation.
#[derive(Clone, Debug)]
pub enum Mark<W> {
    Arranged(Dbm<W>, Vec<Source>),
    Elapsed {
        zone: Dbm<W>,
        strictly: bool,
    },
    Forgot {
        before: Set,
        bits: Bits,
    },
    Happened(ListId<Event>),
    /// With a region that was reached in another way.
    United(Region<W>, Trail<W>),
}

impl<W: Word> Mark<W> {
    pub fn zone(&self) -> Option<&Dbm<W>> {
        match self {
            Mark::Arranged(zone, _) | Mark::Elapsed { zone, .. } => Some(zone),
            Mark::Forgot { .. } | Mark::Happened(_) | Mark::United(..) => None,
        }
    }

    /// The valuations from which the operation leads into `aim`.
    pub fn before(&self, aim: Dbm<W>) -> Option<Dbm<W>> {
        let Some(mut earlier) = self.zone().cloned() else { return Some(aim) };
        let is_possible = match *self {
            Mark::Arranged(_, ref sources) => earlier.lead_to(&aim, sources),
            Mark::Elapsed { strictly, .. } => earlier.wait_for(&aim, strictly),
            _ => unreachable!("no other mark has a zone"),
        };
        is_possible.then_some(earlier)
    }
}

/// A list that its successors share, newest first.
#[derive(Clone, Debug)]
pub struct Trail<W>(Option<Rc<Link<W>>>);

#[derive(Debug)]
struct Link<W> {
    mark: Option<Mark<W>>,
    earlier: Trail<W>,
}

impl<W> Drop for Link<W> {
    /// A trail can be too long to be dropped by recursion.
    fn drop(&mut self) {
        let unlink = |link: &mut Self, pending: &mut SmallVec<[_; 4]>| {
            pending.extend(link.earlier.0.take().and_then(Rc::into_inner));
            if let Some(Mark::United(_, other)) = &mut link.mark {
                pending.extend(other.0.take().and_then(Rc::into_inner));
            }
        };
        let mut pending = SmallVec::new();
        unlink(self, &mut pending);
        while let Some(mut link) = pending.pop() {
            unlink(&mut link, &mut pending);
        }
    }
}

impl<W: Word> Trail<W> {
    /// Records nothing.
    pub const NONE: Self = Self(None);

    pub fn recording() -> Self {
        Self(Some(Rc::new(Link { mark: None, earlier: Self::NONE })))
    }

    pub fn push(&mut self, mark: impl FnOnce() -> Mark<W>) {
        if self.0.is_some() {
            *self = Self(Some(Rc::new(Link { mark: Some(mark()), earlier: self.clone() })));
        }
    }

    /// One way that ends in `last`, oldest mark first, and the data with which it starts.
    ///
    /// It calls `happened` with each event and the data at that time, newest first.
    pub fn way_to(
        &self,
        last: &Region<W>,
        data: &Data<'_>,
        mut happened: impl FnMut(ListId<Event>, &Point) -> Result<(), Stop>,
    ) -> Result<(Vec<Mark<W>>, Point), Stop> {
        let (mut trail, mut marks) = (self, Vec::new());
        let (mut aim, mut point) = (last.zone.clone(), data.plainest(last.data)?);
        while let Some(Link { mark: Some(mark), earlier }) = trail.0.as_deref() {
            trail = earlier;
            match mark {
                Mark::United(region, other) => {
                    if let Some(inside) = aim.intersection(&region.zone).filter(|_| data.contains(region.data, &point))
                    {
                        (aim, trail) = (inside, other);
                    }
                }
                &Mark::Forgot { before, bits } => data.recall(before, bits, &mut point)?,
                &Mark::Happened(events) => {
                    happened(events, &point)?;
                    marks.push(mark.clone());
                }
                _ => {
                    aim =
                        mark.before(aim).ok_or_else(|| Stop::Internal("no times fit the zones of a witness".into()))?;
                    marks.push(mark.clone());
                }
            }
        }
        marks.reverse();
        Ok((marks, point))
    }
}
