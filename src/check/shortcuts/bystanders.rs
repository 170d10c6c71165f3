//! Takes out an outer path that only lends its first values, as `c` does in `forall a, c. exists b. h[b] == h[c] & …`.

use std::collections::BTreeSet;

use super::leading_paths;
use super::substitution::{Fate, Substitution};
use crate::check::Question;
use crate::logic::{Formula, Node, NodeId, PathId, Runs};
use crate::model::{Expr, Start, Value, VariableId};

const MOST_CASES: usize = 256;

/// One formula for each of its values. If none has a witness, the question has none.
pub fn cases(question: Question<'_>) -> Option<Vec<(Formula, NodeId)>> {
    let (Question { model, formula, root, bound, runs }, leading) = (question, leading_paths(question));
    (leading > 1 && runs == Runs::Full).then_some(())?;
    let (path, variables) = (0..leading).rev().find_map(|path| Some((path, lent_by(question, path.into())?)))?;
    let mut cases = vec![Vec::<(VariableId, Value)>::new()];
    for id in variables {
        let variable = &model.variables[id.index()];
        let (first, last) =
            if let Start::Value(_) = variable.start { variable.start_slots()? } else { variable.domain.slots() };
        let values: Vec<_> =
            (first..=last).take(MOST_CASES + 1).map(|slot| [(id, variable.domain.value_at(slot))]).collect();
        (1..=MOST_CASES).contains(&(cases.len() * values.len())).then_some(())?;
        cases = cases.iter().flat_map(|case| values.iter().map(|value| [&case[..], value].concat())).collect();
    }
    let case = |values: &Vec<_>| {
        let fate = |_, depth| if depth == path { Fate::Known(values) } else { Fate::Kept };
        Substitution::apply((model, bound, runs), (formula, root), &fate)
    };
    let mut cases: Vec<_> = cases.iter().map(case).collect::<Option<_>>()?;
    cases.retain(|(formula, root)| formula[*root] != Node::Constant(!question.sought()));
    cases.iter().all(|(formula, root)| formula[*root].quantifier() == Some(question.outer())).then_some(cases)
}

/// The variables that are read on a path, if nothing else is and they never change.
fn lent_by(Question { model, formula, root, .. }: Question<'_>, own: PathId) -> Option<BTreeSet<VariableId>> {
    let (is_written, mut cells) = (model.written_variables(), Vec::new());
    for node in formula.nodes_under(root) {
        match &formula[node] {
            Node::Literal { path, .. } if *path == own => return None,
            Node::Compare(_, left, right) => [left, right].iter().for_each(|side| {
                side.walk(&mut |part| match part {
                    Expr::On(path, _, cell) if *path == own => cells.push(cell.fixed_variable()),
                    _ => {}
                });
            }),
            _ => {}
        }
    }
    cells.into_iter().map(|variable| variable.filter(|it| !is_written[it.index()])).collect()
}
