//! Finds written implications whose premise is never true.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::audit::any_execution_meets;
use super::derive::Derivation;
use super::{Adviser, Check};
use crate::logic::{Atom, Formula, Interval, Node, NodeId, Quantifier, Runs};
use crate::model::Name;

impl Adviser<'_> {
    pub(super) fn idle_premises(&self, unmade: &mut Vec<Check>) -> Vec<Vec<NodeId>> {
        let formula = &self.property.formula;
        // A loop makes many implications out of one that was written, and that one is idle only if all of them are.
        let mut alike: IndexMap<_, Vec<NodeId>> = IndexMap::new();
        for node in formula.nodes_under(self.property.root) {
            if let Node::Implies { premise, conclusion, .. } = formula[node] {
                if self.allowance.options().is_none() {
                    unmade.push(Check::IdlePremise);
                    return Vec::new();
                }
                alike.entry([premise, conclusion].map(|side| self.vocabulary(side))).or_default().push(node);
            }
        }
        let mut idle = Vec::new();
        for mut implications in alike.into_values() {
            implications.sort();
            let derived = Derivation::from(self.property);
            let mut search = Search { formula, implications: &implications, derived, known: FxHashMap::default() };
            let Some(root) = search.reaches_a_premise(self.property.root) else { continue };
            let is_met = search.derived.finish(root);
            // The usual premise says that two paths have the same inputs, and a path has the same as itself.
            if is_met.runs == Runs::Full && any_execution_meets(self.model, &is_met) {
                continue;
            }
            match self.ask(&is_met) {
                Some((true, _)) => {}
                Some((false, _)) => idle.push(implications),
                None if unmade.contains(&Check::IdlePremise) => {}
                None => unmade.push(Check::IdlePremise),
            }
        }
        idle
    }

    /// The propositions and states that a subformula names, without their indices.
    fn vocabulary(&self, root: NodeId) -> BTreeSet<(&str, bool)> {
        fn base(name: &Name) -> &str {
            name.0.last().map_or("", |part| &part.base)
        }
        let formula = &self.property.formula;
        let word = |node| match formula[node] {
            Node::Literal { atom: Atom::Label(id), positive, .. } => {
                Some((base(&self.model.propositions[id.index()]), positive))
            }
            Node::Literal { atom: Atom::Location(id), positive, .. } => {
                Some((base(&self.model.locations[id.index()].name), positive))
            }
            Node::Literal { positive, .. } => Some(("", positive)),
            _ => None,
        };
        formula.nodes_under(root).into_iter().filter_map(word).collect()
    }
}

struct Search<'p> {
    formula: &'p Formula,
    implications: &'p [NodeId],
    derived: Derivation<'p>,
    known: FxHashMap<NodeId, Option<NodeId>>,
}

impl Search<'_> {
    /// A formula that says that a premise is true somewhere that `node` reads it. `None` if it reads none.
    fn reaches_a_premise(&mut self, node: NodeId) -> Option<NodeId> {
        if let Some(&known) = self.known.get(&node) {
            return known;
        }
        let mut ways = Vec::new();
        match &self.formula[node] {
            Node::Until(interval, left, right) | Node::Release(interval, left, right) => {
                let before = Interval { high: interval.high, ..Interval::UNBOUNDED };
                for (window, side) in [(before, *left), (*interval, *right)] {
                    if let Some(goal) = self.reaches_a_premise(side) {
                        let always = self.derived.add(Node::Constant(true));
                        ways.push(self.derived.add(Node::Until(window, always, goal)));
                    }
                }
            }
            Node::Quantified { name, body, .. } => {
                let body = self.reaches_a_premise(*body);
                let exists = |body| Node::Quantified { quantifier: Quantifier::Exists, name: name.clone(), body };
                ways.extend(body.map(|body| self.derived.add(exists(body))));
            }
            other => ways.extend(other.operands().into_iter().filter_map(|part| self.reaches_a_premise(part))),
        }
        if let Node::Implies { premise, .. } = self.formula[node]
            && self.implications.binary_search(&node).is_ok()
        {
            ways.push(self.derived.copy(premise));
        }
        let any = if ways.len() > 1 { Some(self.derived.add(Node::Or(ways))) } else { ways.pop() };
        self.known.insert(node, any);
        any
    }
}
