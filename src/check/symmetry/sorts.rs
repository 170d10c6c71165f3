//! Which values are mere names, as in Ip and Dill's scalarsets (1996).
//!
//! Holders between which values flow have one *sort*. If its values are only copied, tested for equality and used as
//! indices, they can be permuted. Any other use makes the sort *rigid*.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::check::partition::Partition;
use crate::model::{FunctionId, VariableId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Holder {
    Rigid,
    Variable(VariableId),
    Local(usize),
    Result(FunctionId),
    /// One dimension of an array, by the array's number.
    Index(usize, usize),
}

#[derive(Default)]
pub struct Sorts {
    holders: IndexSet<Holder, FxBuildHasher>,
    partition: Partition,
}

impl Sorts {
    pub fn unite(&mut self, first: Holder, second: Holder) {
        let (first, second) = (self.number(first), self.number(second));
        self.partition.unite(first, second);
    }

    /// A number for the holder's sort, or `None` if that is rigid.
    pub fn of(&mut self, holder: Holder) -> Option<usize> {
        let [own, rigid] = [holder, Holder::Rigid].map(|it| self.number(it)).map(|it| self.partition.root(it));
        (own != rigid).then_some(own)
    }

    fn number(&mut self, holder: Holder) -> usize {
        let (number, is_new) = self.holders.insert_full(holder);
        if is_new {
            self.partition.push();
        }
        number
    }
}
