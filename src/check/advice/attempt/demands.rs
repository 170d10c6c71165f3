//! Weaker forms of a formula that no branch satisfies.

use crate::check::advice::derive::Derivation;
use crate::check::evidence::{Moment, Stretch};
use crate::logic::{Formula, Interval, Node, NodeId};
use crate::model::{Arithmetic, Rational};

/// Says that `node`, read at `now`, is not lost before `limit`: its `G`s stop there, and its `F`s may still be open.
pub fn not_lost_before(derived: &mut Derivation<'_>, node: NodeId, now: Rational, limit: Moment) -> Option<NodeId> {
    let property = derived.original;
    let window = |interval| Stretch::ahead(Moment::at(now), interval, Moment::at(property.bound)).ok();
    let mut each = |node| -> Option<Vec<NodeId>> {
        Node::operands(node).into_iter().map(|part| not_lost_before(derived, part, now, limit)).collect()
    };
    let weaker = match &property.formula[node] {
        _ if limit <= Moment::at(now) => Node::Constant(true),
        whole @ Node::And(_) => Node::And(each(whole)?),
        whole @ (Node::Or(_) | Node::Implies { .. }) => Node::Or(each(whole)?),
        Node::Release(interval, left, right) => {
            let (left, right) = (derived.copy(*left), derived.copy(*right));
            release_before(window(interval)?, now, limit, left, right)?
        }
        Node::Until(interval, left, _) if window(interval)?.to >= limit => {
            let (never, left) = (derived.add(Node::Constant(false)), derived.copy(*left));
            let waits = derived.add(release_before(window(&Interval::UNBOUNDED)?, now, limit, never, left)?);
            Node::Or(vec![waits, derived.copy(node)])
        }
        _ => return Some(derived.copy(node)),
    };
    Some(derived.add(weaker))
}

fn release_before(window: Stretch, now: Rational, limit: Moment, left: NodeId, right: NodeId) -> Option<Node> {
    let Stretch { from, to } = Stretch { to: window.to.min(limit), ..window };
    if from >= to {
        return Some(Node::Constant(true));
    }
    let [low, high] = [from, to].map(|end| Arithmetic::Subtract.apply(end.time, now).ok());
    let interval = Interval { low: low?, low_closed: !from.just_after, high: Some(high?), high_closed: to.just_after };
    Some(Node::Release(interval, left, right))
}

/// A part of a conjunction, once `G (φ & ψ)` is read as `G φ & G ψ`.
pub struct Conjunct {
    /// From the outside in, each with its left operand.
    releases: Vec<(Interval, NodeId)>,
    node: NodeId,
}

/// The conjunct of `whole` in which `culprit` stands. `None` if there are no others.
pub fn conjunct_with(formula: &Formula, whole: NodeId, culprit: NodeId) -> Option<Conjunct> {
    let has_culprit = |&node: &NodeId| formula.nodes_under(node).contains(&culprit);
    let (mut conjunct, mut has_others) = (Conjunct { releases: Vec::new(), node: whole }, false);
    loop {
        conjunct.node = match &formula[conjunct.node] {
            Node::And(parts) if conjunct.node != culprit => {
                has_others |= parts.len() > 1;
                parts.iter().copied().find(has_culprit)?
            }
            Node::Release(interval, left, right) if has_culprit(right) => {
                conjunct.releases.push((*interval, *left));
                *right
            }
            _ => return has_others.then_some(conjunct),
        };
    }
}

impl Conjunct {
    pub fn copy_into(&self, derived: &mut Derivation<'_>) -> NodeId {
        self.releases.iter().rev().fold(derived.copy(self.node), |right, &(interval, left)| {
            let left = derived.copy(left);
            derived.add(Node::Release(interval, left, right))
        })
    }
}
