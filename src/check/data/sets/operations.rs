//! Works out operations on sets, a layer at a time.

use smallvec::smallvec;

use super::{Bits, Branches, Layer, Rank, Set, Sets};
use crate::check::data::diagrams::Bdd;

/// About sets that are neither equal, nor plain from one of them alone.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Question {
    And(Set, Set),
    Or(Set, Set),
    Minus(Set, Set),
    /// The answer is `ALL` for yes.
    Includes(Set, Set),
    Exists(Set, Bits),
}

impl Sets {
    pub(super) fn answer(&self, question: Question) -> Set {
        if let Some(&known) = self.answers.borrow().get(&question) {
            return known;
        }
        let answer = self.diagrams().as_one_piece(|| self.work_out(question));
        self.answers.borrow_mut().insert(question, answer);
        answer
    }

    fn work_out(&self, question: Question) -> Set {
        let ((first, last), [own, theirs]) = match question {
            Question::Exists(set, bits) => return self.exists(set, bits),
            Question::And(a, b) | Question::Or(a, b) | Question::Minus(a, b) | Question::Includes(a, b) => {
                self.align(a, b)
            }
        };
        let branches = match question {
            Question::And(..) => self.overlaps(&own, &theirs, Self::and),
            Question::Or(..) => self.union(&own, &theirs),
            Question::Minus(..) => {
                let mut branches = self.overlaps(&own, &theirs, Self::minus);
                self.beyond(&own, &theirs).for_each(|branch| self.add(&mut branches, branch));
                branches
            }
            _ => return if self.covers(&own, &theirs) { Set::ALL } else { Set::NONE },
        };
        self.intern(Layer { first, last, branches })
    }

    fn add(&self, branches: &mut Branches, (diagram, rest): (Bdd, Set)) {
        match branches.iter_mut().find(|(_, known)| *known == rest) {
            Some((known, _)) => *known = self.diagrams().or(*known, diagram),
            None => branches.extend((diagram != Bdd::FALSE && !rest.is_empty()).then_some((diagram, rest))),
        }
    }

    /// Where both have a branch.
    fn overlaps(&self, own: &Branches, theirs: &Branches, join: fn(&Self, Set, Set) -> Set) -> Branches {
        let mut branches = Branches::new();
        for (&(f, rest), &(g, other)) in own.iter().flat_map(|own| theirs.iter().map(move |it| (own, it))) {
            // The diagrams are often large, and equal rests often settle it.
            let settled = (rest == other).then(|| join(self, rest, other));
            let both = if settled == Some(Set::NONE) { Bdd::FALSE } else { self.diagrams().and(f, g) };
            if both != Bdd::FALSE {
                self.add(&mut branches, (both, settled.unwrap_or_else(|| join(self, rest, other))));
            }
        }
        branches
    }

    /// Where only the first has a branch.
    fn beyond(&self, own: &Branches, theirs: &Branches) -> impl Iterator<Item = (Bdd, Set)> {
        own.iter().map(|&(f, rest)| (theirs.iter().fold(f, |f, &(g, _)| self.diagrams().minus(f, g)), rest))
    }

    fn union(&self, own: &Branches, theirs: &Branches) -> Branches {
        if let (&[(f, rest)], &[(g, other)]) = (&own[..], &theirs[..])
            && rest == other
        {
            return smallvec![(self.diagrams().or(f, g), rest)];
        }
        let mut branches = self.overlaps(own, theirs, Self::or);
        self.beyond(own, theirs).chain(self.beyond(theirs, own)).for_each(|branch| self.add(&mut branches, branch));
        branches
    }

    fn covers(&self, outer: &Branches, inner: &Branches) -> bool {
        let has_rest = |&(f, rest): &(Bdd, Set), &(g, larger): &(Bdd, Set)| {
            rest == larger || outer.len() > 1 && self.diagrams().and(f, g) == Bdd::FALSE || self.includes(larger, rest)
        };
        self.beyond(inner, outer).all(|(f, _)| f == Bdd::FALSE)
            && inner.iter().all(|own| outer.iter().all(|theirs| has_rest(own, theirs)))
    }

    fn exists(&self, set: Set, bits: Bits) -> Set {
        let layer = self.layer(set).expect("the constant sets have been dealt with");
        let branches = layer.branches.iter().fold(Branches::new(), |earlier, &(diagram, rest)| {
            let cube = self.cube_for((diagram, layer.last), bits);
            let diagram = cube.map_or(diagram, |cube| self.diagrams().exists(diagram, cube));
            self.union(&earlier, &smallvec![(diagram, self.forget(rest, bits))])
        });
        self.intern(Layer { branches, ..layer })
    }

    /// Leaves out the levels above the diagram's own, which would be passed over one by one.
    fn cube_for(&self, (diagram, last): (Bdd, Rank), bits: Bits) -> Option<Bdd> {
        let known = self.bits.borrow();
        let (levels, cubes) = known.get_index(bits.index()).filter(|(_, cubes)| cubes.first <= last)?;
        let top = self.diagrams().top(diagram)?;
        cubes.from.get(levels.partition_point(|&level| level < top)).copied()
    }

    /// The first layers of two sets, merged until they cover the same ranks.
    fn align(&self, left: Set, right: Set) -> ((Rank, Rank), [Branches; 2]) {
        let first = self.first_rank(left).into_iter().chain(self.first_rank(right)).min().expect("one has a layer");
        let (mut last, mut sides) = (first, [left, right].map(|set| smallvec![(Bdd::TRUE, set)]));
        while self.take_in(&mut sides[0], &mut last) | self.take_in(&mut sides[1], &mut last) {}
        ((first, last), sides)
    }

    /// Takes in the next layer of each branch, if that starts by `last`. Says whether any did.
    fn take_in(&self, branches: &mut Branches, last: &mut Rank) -> bool {
        let reach = *last;
        let is_next = |rest: Set| self.first_rank(rest).is_some_and(|first| first <= reach);
        if !branches.iter().any(|&(_, rest)| is_next(rest)) {
            return false;
        }
        for (diagram, rest) in std::mem::take(branches) {
            let Some(layer) = self.layer(rest).filter(|_| is_next(rest)) else {
                self.add(branches, (diagram, rest));
                continue;
            };
            *last = layer.last.max(*last);
            layer.branches.iter().for_each(|&(it, rest)| self.add(branches, (self.diagrams().and(diagram, it), rest)));
        }
        true
    }
}
