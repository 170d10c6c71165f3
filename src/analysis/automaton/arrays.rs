//! The variables that one `var` declares.

use crate::analysis::evaluate::{Evaluator, Set};
use crate::analysis::names::Kind;
use crate::analysis::report::{Fallible, gather};
use crate::model::Value;
use crate::syntax::ast::{self, ExprKind, Indexed, SetKind};

/// The values of each index. An index that is written as a value has just that one.
pub struct Dimensions(Vec<Set>);

impl Dimensions {
    pub fn of(evaluator: &mut Evaluator, written: &Indexed) -> Fallible<Self> {
        let sets = written.indices.iter().map(|index| match (&index.kind, index.as_plain()) {
            (ExprKind::Set(set), _) => evaluator.set(set),
            (_, Some(name)) if evaluator.names.kind_of(name) == Some(Kind::Set) => {
                evaluator.set(&ast::Set { kind: SetKind::Named(name.clone()), span: index.span })
            }
            _ => evaluator.constant(index).map(|only| Set::Listed([only].into())),
        });
        gather(sets).map(Self)
    }

    pub fn size(&self) -> usize {
        self.0.iter().map(Set::size).fold(1, usize::saturating_mul)
    }

    /// The indices of each variable. The last changes fastest.
    pub fn elements(&self) -> impl Iterator<Item = Vec<Value>> {
        (0..self.size()).map(|position| {
            let mut stride = self.size();
            let index = |set: &Set| {
                stride /= set.size();
                set.get(position / stride % set.size())
            };
            self.0.iter().filter_map(index).collect()
        })
    }
}
