//! Numbers, united into classes.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

#[derive(Default)]
pub struct Partition {
    parents: Vec<usize>,
}

impl Partition {
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count).collect() }
    }

    /// Adds the next number, in a class of its own.
    pub fn push(&mut self) {
        self.parents.push(self.parents.len());
    }

    /// The same for all members of a class.
    pub fn root(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }

    pub fn unite(&mut self, first: usize, second: usize) {
        let (first, second) = (self.root(first), self.root(second));
        self.parents[first] = second;
    }

    /// Sorts these members into their classes, in the order in which they come.
    pub fn classes(&mut self, members: impl Iterator<Item = usize>) -> Vec<Vec<usize>> {
        let mut classes = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
        members.for_each(|member| classes.entry(self.root(member)).or_default().push(member));
        classes.into_values().collect()
    }
}
