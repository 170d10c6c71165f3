//! Finds out when an `exists` under a `G` fails. The evidence does not say, since it pins no branch down.

use super::Failure;
use crate::check::advice::Adviser;
use crate::check::advice::derive::Derivation;
use crate::check::evidence::Witness;
use crate::logic::{Node, NodeId, Quantifier};

impl Adviser<'_> {
    /// Asks again with `| forall z. false` after each `exists` under `top`. That changes nothing while the parent is
    /// alive, but the evidence must now have a `z`, which branches at the time in question.
    pub(super) fn time_a_failure(&self, top: NodeId) -> Option<Failure> {
        let formula = &self.property.formula;
        let mut derived = Derivation::from(self.property);
        let mut markers = Vec::new();
        for node in formula.nodes_through(top, |node| !matches!(node, Node::Quantified { .. })) {
            if let Node::Quantified { quantifier: Quantifier::Exists, .. } = formula[node] {
                let (copy, body) = (derived.copy(node), derived.add(Node::Constant(false)));
                let marker = derived.add(Node::Quantified { quantifier: Quantifier::Forall, name: "z".into(), body });
                let marked = derived.add(Node::Or(vec![copy, marker]));
                derived.replace(node, marked);
                markers.push((marker, node));
            }
        }
        markers.first()?;
        let root = derived.copy(self.property.root);
        let originals = derived.originals();
        let (false, found) = self.ask(&derived.finish(root))? else { return None };

        let (mut witnesses, mut places, mut marked) = (Vec::new(), Vec::<usize>::new(), None);
        for witness in found {
            let parent = witness.parent.map(|parent| places[parent]);
            places.push(witnesses.len());
            match markers.iter().find(|&&(marker, _)| marker == witness.quantifier) {
                Some(&(_, quantifier)) => marked = marked.or(Some((quantifier, parent?, witness.at))),
                None => witnesses.push(Witness { quantifier: *originals.get(&witness.quantifier)?, parent, ..witness }),
            }
        }
        marked.map(|(quantifier, parent, at)| Failure { witnesses, quantifier, parent, at })
    }
}
