//! Splits a question by who is to blame: `G (busy -> φ)` holds if it does for each process that can be busy.

use crate::check::Question;
use crate::logic::{Atom, Formula, Node, NodeId};
use crate::model::LocationId;

const MOST_CASES: usize = 256;
/// A formula can share its parts in so many ways that going through all of them would take too long.
const MOST_VISITS: usize = 1 << 14;

struct Splitter<'a> {
    question: Question<'a>,
    formula: Formula,
    carriers: Vec<Vec<LocationId>>,
    visits: usize,
}

/// Roots such that the question has a witness only if one of them has.
pub fn of(question: Question<'_>) -> (Formula, Vec<NodeId>) {
    let (formula, carriers) = (question.formula.clone(), question.model.carriers_of_labels());
    let mut splitter = Splitter { question, formula, carriers, visits: 0 };
    let roots = splitter.split(question.root);
    (splitter.formula, roots)
}

impl Splitter<'_> {
    fn split(&mut self, id: NodeId) -> Vec<NodeId> {
        let (node, wanted) = (&self.question.formula[id], !self.question.sought());
        self.visits += 1;
        let cases = match (node, node.as_junction()) {
            _ if self.visits > MOST_VISITS => Vec::new(),
            (_, Some((all, parts))) if all == wanted => parts.into_iter().flat_map(|part| self.split(part)).collect(),
            (_, Some((all, parts))) => {
                let each: Vec<_> = parts.iter().map(|&part| self.split(part)).collect();
                let chosen = (0..parts.len()).rev().max_by_key(|&place| each[place].len()).unwrap_or(0);
                let with = |&case: &NodeId| {
                    let parts = [&parts[..chosen], &[case], &parts[chosen + 1..]].concat();
                    self.formula.add(if all { Node::And(parts) } else { Node::Or(parts) })
                };
                each.get(chosen).into_iter().flatten().map(with).collect()
            }
            (Node::Release(..), _) if wanted => self.split_last_operand(node),
            (Node::Until(..), _) if !wanted => self.split_last_operand(node),
            (Node::Quantified { quantifier, .. }, _) if *quantifier == self.question.outer() => {
                self.split_last_operand(node)
            }
            (&Node::Literal { atom: Atom::Label(label), path, positive }, _) if positive != wanted => {
                let at = |&location: &LocationId| Node::Literal { atom: Atom::Location(location), path, positive };
                self.carriers[label.index()].iter().map(|it| self.formula.add(at(it))).collect()
            }
            _ => Vec::new(),
        };
        if (2..=MOST_CASES).contains(&cases.len()) { cases } else { vec![id] }
    }

    fn split_last_operand(&mut self, node: &Node) -> Vec<NodeId> {
        let cases = node.operands().pop().map(|last| self.split(last)).unwrap_or_default();
        let with = |case| {
            let mut copy = node.clone();
            copy.parts_mut().pop().into_iter().for_each(|last| *last = case);
            self.formula.add(copy)
        };
        cases.into_iter().map(with).collect()
    }
}
