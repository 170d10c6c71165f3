//! Takes formulas apart.

use rustc_hash::FxHashSet;

use super::{Formula, Node, NodeId, PathId, Quantifier};
use crate::model::{Footprint, Model};

/// A junction of formulas that one instant decides.
pub struct InstantPart {
    /// Those above it, from the outside in.
    pub quantifiers: Vec<Quantifier>,
    pub all: bool,
    pub nodes: Vec<NodeId>,
}

impl Node {
    /// Whether it is a conjunction rather than a disjunction, and its parts.
    pub fn as_junction(&self) -> Option<(bool, Vec<NodeId>)> {
        match self {
            Node::And(parts) => Some((true, parts.clone())),
            Node::Or(parts) => Some((false, parts.clone())),
            Node::Implies { unless, conclusion, .. } => Some((false, vec![*unless, *conclusion])),
            _ => None,
        }
    }

    pub fn quantifier(&self) -> Option<Quantifier> {
        if let Node::Quantified { quantifier, .. } = self { Some(*quantifier) } else { None }
    }

    /// Every node that it names.
    pub fn parts_mut(&mut self) -> Vec<&mut NodeId> {
        match self {
            Node::Constant(_) | Node::Literal { .. } | Node::Compare(..) => Vec::new(),
            Node::And(parts) | Node::Or(parts) => parts.iter_mut().collect(),
            Node::Implies { premise, unless, conclusion } => vec![premise, unless, conclusion],
            Node::Until(_, left, right) | Node::Release(_, left, right) => vec![left, right],
            Node::Quantified { body, .. } => vec![body],
        }
    }

    /// Calls `visit` with each path that a literal or a comparison names, perhaps more than once.
    pub fn each_path(&self, visit: &mut impl FnMut(PathId)) {
        match self {
            Node::Literal { path, .. } => visit(*path),
            Node::Compare(_, left, right) => [left, right].iter().for_each(|side| side.each_path(visit)),
            _ => {}
        }
    }

    /// The nodes that its truth rests on.
    pub fn operands(&self) -> Vec<NodeId> {
        match *self {
            Node::Until(_, left, right) | Node::Release(_, left, right) => vec![left, right],
            Node::Quantified { body, .. } => vec![body],
            _ => self.as_junction().map_or_else(Vec::new, |(_, parts)| parts),
        }
    }
}

impl Formula {
    /// The nodes at and below `root` that its truth rests on, each once, parents before their first children.
    pub fn nodes_under(&self, root: NodeId) -> Vec<NodeId> {
        self.nodes_through(root, |_| true)
    }

    /// The same, going down only through those to `enter`.
    pub fn nodes_through(&self, root: NodeId, enter: impl Fn(&Node) -> bool) -> Vec<NodeId> {
        let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![root]);
        while let Some(node) = pending.pop() {
            if seen.insert(node) {
                found.push(node);
                pending.extend(self[node].operands().into_iter().rev().filter(|_| enter(&self[node])));
            }
        }
        found
    }

    /// What its comparisons read.
    pub fn footprint(&self, model: &Model) -> Footprint {
        let mut footprint = Footprint::default();
        for node in &self.nodes {
            if let Node::Compare(_, left, right) = node {
                [left, right].iter().for_each(|side| footprint.add_code(model, side));
            }
        }
        footprint
    }

    /// By node: whether it has neither operator nor quantifier, so that one instant decides it.
    pub fn present_nodes(&self) -> Vec<bool> {
        let mut is_present = Vec::<bool>::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let looks_further = matches!(node, Node::Until(..) | Node::Release(..) | Node::Quantified { .. });
            is_present.push(!looks_further && node.operands().iter().all(|part| is_present[part.index()]));
        }
        is_present
    }

    /// The conjuncts of a formula if `all`, else its disjuncts, at any depth.
    pub fn flattened(&self, all: bool, root: NodeId) -> Vec<NodeId> {
        let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![root]);
        while let Some(node) = pending.pop() {
            match self[node].as_junction() {
                _ if !seen.insert(node) => {}
                Some((kind, parts)) if kind == all => pending.extend(parts.into_iter().rev()),
                _ => found.push(node),
            }
        }
        found
    }

    /// Like [`nodes_under`](Self::nodes_under), each with the quantifiers between `root` and it, from the outside in.
    pub fn nodes_in_scope(&self, root: NodeId) -> Vec<(NodeId, Vec<Quantifier>)> {
        let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![(root, Vec::new())]);
        while let Some((node, above)) = pending.pop() {
            if seen.insert(node) {
                let inside = [&above[..], self[node].quantifier().as_slice()].concat();
                pending.extend(self[node].operands().into_iter().rev().map(|part| (part, inside.clone())));
                found.push((node, above));
            }
        }
        found
    }

    /// The largest parts of a closed formula that one instant decides.
    pub fn instant_parts(&self, root: NodeId) -> Vec<InstantPart> {
        let (is_present, mut seen) = (self.present_nodes(), FxHashSet::default());
        let (mut found, mut pending) = (Vec::new(), vec![(root, Vec::new())]);
        while let Some((node, mut quantifiers)) = pending.pop() {
            match self[node].as_junction() {
                _ if !seen.insert(node) => {}
                _ if is_present[node.index()] => found.push(InstantPart { quantifiers, all: true, nodes: vec![node] }),
                Some((all, _)) => {
                    let (nodes, rest) = self.flattened(all, node).into_iter().partition(|it| is_present[it.index()]);
                    pending.extend(Vec::into_iter(rest).map(|part| (part, quantifiers.clone())));
                    found.push(InstantPart { quantifiers, all, nodes });
                }
                None => {
                    quantifiers.extend(self[node].quantifier());
                    pending.extend(self[node].operands().into_iter().map(|part| (part, quantifiers.clone())));
                }
            }
        }
        found
    }
}
