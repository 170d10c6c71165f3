//! Builds formulas in a normal form, so that those which differ only in the order of their parts get one id.
//!
//! Every simplification keeps the meaning exactly.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Atom, Formula, Interval, Node, NodeId, PathId, Quantifier, Runs};
use crate::model::{Comparison, Dialect, Domain, Expr, Model, Operator, Semantics, Value};

/// When either a formula or its `!` is sure to be true.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Decided {
    Always,
    /// And at no other time.
    WhileAlive(PathId),
    NotSure,
}

pub struct Builder<'m> {
    model: &'m Model,
    runs: Runs,
    nodes: IndexSet<Node, FxBuildHasher>,
    /// By node.
    decided: Vec<Decided>,
    opposites: FxHashMap<NodeId, NodeId>,
}

impl<'m> Builder<'m> {
    pub fn new(model: &'m Model, runs: Runs) -> Self {
        Self { model, runs, nodes: IndexSet::default(), decided: Vec::new(), opposites: FxHashMap::default() }
    }

    /// The nodes that `root` rests on, and its place among them.
    pub fn finish(&self, root: NodeId) -> (Formula, NodeId) {
        let mut formula = Formula::default();
        let root = self.copy((root, 0), &mut formula, &mut FxHashMap::default());
        (formula, root)
    }

    /// A node is copied once for each number of quantifiers above it.
    fn copy(&self, key: (NodeId, u32), into: &mut Formula, known: &mut FxHashMap<(NodeId, u32), NodeId>) -> NodeId {
        if let Some(&copy) = known.get(&key) {
            return copy;
        }
        let mut node = self.nodes[key.0.index()].clone();
        let depth = key.1 + u32::from(matches!(node, Node::Quantified { .. }));
        node.parts_mut().into_iter().for_each(|part| *part = self.copy((*part, depth), into, known));
        *known.entry(key).or_insert(into.add(node))
    }

    pub fn truth(&self, node: NodeId) -> Option<bool> {
        if let Node::Constant(truth) = self.nodes[node.index()] { Some(truth) } else { None }
    }

    pub fn constant(&mut self, truth: bool) -> NodeId {
        self.add(Node::Constant(truth))
    }

    pub fn alive(&mut self, path: PathId, positive: bool) -> NodeId {
        match self.runs {
            Runs::Full => self.constant(positive),
            Runs::Any => self.add(Node::Literal { atom: Atom::Alive, path, positive }),
        }
    }

    /// A constant, a literal or a comparison.
    pub fn fact(&mut self, fact: Node) -> NodeId {
        match fact {
            Node::Literal { atom: Atom::Alive, path, positive } => self.alive(path, positive),
            Node::Compare(comparison, Expr::Constant(ref left), Expr::Constant(ref right)) => {
                self.constant(Operator::Compare(comparison).apply(Dialect::Exact, left, right) == Ok(1.into()))
            }
            Node::Compare(comparison, ref left, ref right) if left == right => {
                match (comparison.holds(&0, &0), self.decidedness(&fact)) {
                    (false, _) => self.constant(false),
                    (true, Decided::Always) => self.constant(true),
                    (true, Decided::WhileAlive(path)) => self.alive(path, true),
                    (true, Decided::NotSure) => self.add(fact),
                }
            }
            _ => self.add(fact),
        }
    }

    /// A conjunction if `all`, else a disjunction.
    pub fn junction(&mut self, all: bool, parts: impl IntoIterator<Item = NodeId>) -> NodeId {
        let mut flat: Vec<_> = parts.into_iter().flat_map(|part| self.parts(all, part)).collect();
        if let Some(&decisive) = flat.iter().find(|&&part| self.truth(part).is_some()) {
            return decisive;
        }
        flat.sort_unstable();
        flat.dedup();
        for &part in &flat {
            let opposite = self.opposite(part);
            let against = self.parts(all, opposite);
            match self.decided[part.index()] {
                _ if against.iter().any(|it| flat.binary_search(it).is_err()) => {}
                decided if all || decided == Decided::Always => return self.constant(!all),
                Decided::WhileAlive(path) => {
                    let (alive, rest) = (self.alive(path, true), flat.iter().copied());
                    let rest: Vec<_> = rest.filter(|it| *it != part && !against.contains(it)).chain([alive]).collect();
                    return self.junction(all, rest);
                }
                _ => {}
            }
        }
        match flat[..] {
            [] => self.constant(all),
            [only] => only,
            _ => self.add(if all { Node::And(flat) } else { Node::Or(flat) }),
        }
    }

    /// An until, or else a release.
    pub fn temporal(&mut self, until: bool, interval: Interval, [left, right]: [NodeId; 2]) -> NodeId {
        match until {
            _ if self.truth(right) == Some(!until) => right,
            true => self.add(Node::Until(interval, left, right)),
            false => self.add(Node::Release(interval, left, right)),
        }
    }

    pub fn quantified(&mut self, quantifier: Quantifier, body: NodeId) -> NodeId {
        match self.truth(body) == Some(quantifier == Quantifier::Forall) {
            true => body,
            false => self.add(Node::Quantified { quantifier, name: "a".into(), body }),
        }
    }

    fn parts(&self, all: bool, node: NodeId) -> Vec<NodeId> {
        match (&self.nodes[node.index()], all) {
            (Node::And(parts), true) | (Node::Or(parts), false) => parts.clone(),
            (&Node::Constant(truth), _) if truth == all => Vec::new(),
            _ => vec![node],
        }
    }

    /// With a `!` pushed in.
    fn opposite(&mut self, id: NodeId) -> NodeId {
        if let Some(&known) = self.opposites.get(&id) {
            return known;
        }
        let mut node = self.nodes[id.index()].clone();
        node.parts_mut().into_iter().for_each(|part| *part = self.opposite(*part));
        if let Node::And(parts) | Node::Or(parts) = &mut node {
            parts.sort_unstable();
        }
        let opposite = self.add(match node {
            Node::Constant(truth) => Node::Constant(!truth),
            Node::Literal { atom, path, positive } => Node::Literal { atom, path, positive: !positive },
            Node::Compare(comparison, left, right) => Node::Compare(comparison.opposite(), left, right),
            Node::And(parts) => Node::Or(parts),
            Node::Or(parts) => Node::And(parts),
            Node::Until(interval, left, right) => Node::Release(interval, left, right),
            Node::Release(interval, left, right) => Node::Until(interval, left, right),
            Node::Quantified { quantifier, name, body } => Node::Quantified { quantifier: !quantifier, name, body },
            Node::Implies { .. } => unreachable!("it is built as a disjunction"),
        });
        self.opposites.extend([(id, opposite), (opposite, id)]);
        opposite
    }

    fn add(&mut self, node: Node) -> NodeId {
        let (index, is_new) = self.nodes.insert_full(node);
        if is_new {
            self.decided.push(self.decidedness(&self.nodes[index]));
        }
        index.into()
    }

    fn decidedness(&self, node: &Node) -> Decided {
        let on = |path| if self.runs == Runs::Full { Decided::Always } else { Decided::WhileAlive(path) };
        let common = |each: Vec<Decided>| match each.first() {
            Some(&first) if each.iter().all(|&it| it == first) => first,
            _ => Decided::NotSure,
        };
        let of_operands = || common(node.operands().iter().map(|part| self.decided[part.index()]).collect());
        match node {
            Node::Constant(_) | Node::Literal { atom: Atom::Alive | Atom::Event, .. } => Decided::Always,
            Node::Literal { .. } if self.model.semantics == Semantics::Point => Decided::NotSure,
            Node::Literal { path, .. } => on(*path),
            Node::Compare(comparison, left, right) => {
                let (is_equality, mut each) = (matches!(comparison, Comparison::Equal | Comparison::NotEqual), vec![]);
                [left, right].iter().for_each(|side| side.each_path(&mut |path| each.push(on(path))));
                let has_values = [left, right].iter().all(|side| self.has_a_value(side, !is_equality));
                if has_values { common(each) } else { Decided::NotSure }
            }
            Node::And(_) | Node::Or(_) => of_operands(),
            _ if of_operands() == Decided::Always => Decided::Always,
            _ => Decided::NotSure,
        }
    }

    /// Whether a term cannot fail, and is a number if it `must_count`.
    fn has_a_value(&self, term: &Expr, must_count: bool) -> bool {
        let suits = |value: &Value| !must_count || matches!(value, Value::Number(_));
        match term {
            Expr::Constant(value) => suits(value),
            Expr::On(_, _, cell) => cell.fixed_variable().is_some_and(|variable| {
                !matches!(&self.model.variables[variable.index()].domain, Domain::Listed(all) if !all.iter().all(suits))
            }),
            Expr::Binary(Operator::Add | Operator::Subtract, _, left, right) => {
                self.has_a_value(left, true) && self.has_a_value(right, true)
            }
            _ => false,
        }
    }
}
