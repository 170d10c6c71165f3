//! Verdicts that come from the edges of an operator's window: it leaves out the present, and stops at the bound.

use rustc_hash::FxHashSet;

use super::Adviser;
use super::derive::Derivation;
use crate::check::evidence::{Blame, Moment};
use crate::logic::{Interval, Node, NodeId, Quantifier};
use crate::model::{Arithmetic, Rational, Semantics};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EarlierStop {
    pub operator: NodeId,
    pub interval: Interval,
}

impl Adviser<'_> {
    /// For a verdict without evidence: the operators read at time 0, if it turns when they look at that time alone.
    pub(super) fn operators_blind_to_zero(&self, truth: bool) -> Vec<NodeId> {
        let formula = &self.property.formula;
        let unpinned = if truth { Quantifier::Forall } else { Quantifier::Exists };
        let is_boolean = |node: &Node| matches!(node, Node::And(_) | Node::Or(_) | Node::Implies { .. });
        let is_fact =
            |node: NodeId| matches!(formula[node], Node::Literal { .. } | Node::Compare(..) | Node::Constant(_));
        let stays_at_zero = |node: &Node| {
            is_boolean(node) || matches!(node, Node::Quantified { quantifier, .. } if *quantifier == unpinned)
        };
        let mut derived = Derivation::from(self.property);
        let mut operators = Vec::new();
        let at_zero = formula.nodes_through(self.property.root, stays_at_zero);
        let asked_at_zero: FxHashSet<&Node> = at_zero.iter().map(|&node| &formula[node]).collect();
        for &node in &at_zero {
            let ((true, Node::Release(interval, _, operand)) | (false, Node::Until(interval, _, operand))) =
                (truth, &formula[node])
            else {
                continue;
            };
            let parts = formula.nodes_through(*operand, is_boolean);
            let is_cheap = parts.iter().all(|&part| is_fact(part) || is_boolean(&formula[part]));
            // Whoever writes `φ & G φ` has thought of the present.
            let is_covered = parts.iter().all(|&part| !is_fact(part) || asked_at_zero.contains(&formula[part]));
            if is_cheap && !is_covered && interval.low_closed && interval.low == Rational::ZERO {
                let now = derived.copy(*operand);
                derived.replace(node, now);
                operators.push(node);
            }
        }
        // Between events every proposition is false, so in point semantics time 0 would nearly always differ.
        let applies = !operators.is_empty() && self.model.semantics != Semantics::Point;
        let turns = applies
            && self
                .allowance
                .brief_options()
                .and_then(|options| self.ask_within(self.model, &derived.finish_whole(), &options))
                .is_some_and(|(now, _)| now != truth);
        if turns { operators } else { Vec::new() }
    }

    /// For a violation in a window that passes the bound: where the `G` around it must stop for the property to hold.
    pub(super) fn earlier_stop(&self, blame: &Blame) -> Option<EarlierStop> {
        let formula = &self.property.formula;
        let window = blame.culprit.window.filter(|window| window.cut_short)?;
        let (operator, _) = blame.inside.filter(|&(_, read_at)| read_at == Moment::ZERO)?;
        let (Node::Until(inner, ..), Node::Release(outer, left, right)) =
            (&formula[window.operator], &formula[operator])
        else {
            return None;
        };
        let stop =
            Arithmetic::Subtract.apply(self.property.bound, inner.high?).ok().filter(|&stop| stop > outer.low)?;
        let interval = Interval { high: Some(stop), high_closed: false, ..*outer };
        let mut derived = Derivation::from(self.property);
        let shorter = Node::Release(interval, derived.copy(*left), derived.copy(*right));
        let shorter = derived.add(shorter);
        derived.replace(operator, shorter);
        let (holds, _) = self.ask(&derived.finish_whole())?;
        holds.then_some(EarlierStop { operator, interval })
    }
}
