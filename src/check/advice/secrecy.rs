//! Finds a premise that leaves two paths nothing to differ in, and so no secret to leak.

use super::Adviser;
use super::derive::Derivation;
use super::writer::{A, B};
use crate::logic::{Atom, Interval, Node, NodeId, Property, Quantifier};
use crate::model::{Cell, Comparison, Expr, When};

const EARLY: i64 = 32;

impl Adviser<'_> {
    pub(super) fn premise_hides_nothing(&self) -> bool {
        let Some(conclusion) = self.conclusion_about_two_paths() else { return false };
        let mut derived = Derivation::from(self.property);
        let mut alike = Vec::new();
        for atom in (0..self.model.locations.len()).map(|location| Atom::Location(location.into())) {
            let sides =
                [(A, false), (B, true)].map(|(path, positive)| derived.add(Node::Literal { atom, path, positive }));
            alike.push(derived.add(Node::Or(sides.into())));
        }
        for variable in 0..self.model.variables.len() {
            let [left, right] = [A, B].map(|path| Expr::On(path, When::Now, Cell::variable(variable.into())));
            alike.push(derived.add(Node::Compare(Comparison::Equal, left, right)));
        }
        let mut ways =
            Vec::from([A, B].map(|path| derived.add(Node::Literal { atom: Atom::Alive, path, positive: false })));
        ways.push(derived.add(Node::And(alike)));
        let (now, never) = (derived.add(Node::Or(ways)), derived.add(Node::Constant(false)));
        let later = derived.add(Node::Release(Interval::UNBOUNDED, never, now));
        let always = derived.add(Node::And(vec![now, later]));
        derived.replace(conclusion, always);
        let alike = derived.finish_whole();
        // A difference most often shows at once, and executions to a far bound are costly to build.
        let sooner = Property { bound: alike.bound.min(EARLY.into()), ..alike.clone() };
        [sooner, alike].iter().all(|property| matches!(self.ask(property), Some((true, _))))
    }

    /// The ψ of `forall a, b. φ -> ψ`, or of `forall a, b. G (φ -> ψ)`, if it looks ahead.
    fn conclusion_about_two_paths(&self) -> Option<NodeId> {
        let formula = &self.property.formula;
        let body_of = |node| match formula[node] {
            Node::Quantified { quantifier: Quantifier::Forall, body, .. } => Some(body),
            _ => None,
        };
        let body = body_of(body_of(self.property.root)?)?;
        let inner = if let Node::Release(_, _, kept) = formula[body] { kept } else { body };
        let Node::Implies { conclusion, .. } = formula[inner] else { return None };
        let looks_ahead =
            formula.nodes_under(conclusion).into_iter().any(|it| matches!(formula[it], Node::Release(..)));
        looks_ahead.then_some(conclusion)
    }
}
