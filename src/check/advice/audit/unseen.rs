//! Finds what a property looks out for, and a network has only between the moves of one instant.

use indexmap::IndexSet;

use super::constancy::{self, Compared};
use crate::check::advice::derive::is_operator;
use crate::check::advice::writer::{A, Writer};
use crate::check::advice::{Adviser, Checked, Undecided};
use crate::check::evidence::{self, Execution, Witness};
use crate::logic::{Atom, Node, NodeId, Property};
use crate::model::{Cell, Comparison, Expr, LocationId, Rational, Semantics, Start, Urgency, VariableId, When};

/// Of the variables that are compared between paths, taken together.
const MOST_VALUES: usize = 32;

#[derive(Clone, Debug)]
pub struct Unseen {
    pub sought: Sought,
    /// It ends in the configuration that is passed.
    pub execution: Execution,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sought {
    /// This part of the formula, which reads the present of one path, is false.
    Failure(NodeId),
    /// This is not what it started as.
    Change(VariableId),
    /// This has the value of this slot.
    Value(VariableId, i32),
}

impl Adviser<'_> {
    pub(super) fn never_seen(&self) -> Checked<Unseen> {
        // An execution that may end anywhere shows every configuration, as its last.
        if self.model.semantics != Semantics::Network || self.may_end_anywhere() {
            return Ok(None);
        }
        let is_written = &self.model.written_variables();
        let mut pending = self.sought(is_written);
        while !pending.is_empty() {
            let Some(execution) = self.find(self.beginnings(), &self.reaches(&pending, false, is_written))? else {
                break;
            };
            let shown = self.shown_by(&execution, &pending, false, is_written);
            let seen = self.shown_by(&execution, &shown, true, is_written);
            if let Some(&sought) = shown.iter().find(|sought| !seen.contains(sought)) {
                let Some(longer) = self.find(self.beginnings(), &self.reaches(&[sought], true, is_written))? else {
                    return Ok(Some(Unseen { sought, execution }));
                };
                let seen = self.shown_by(&longer, &pending, true, is_written);
                pending.retain(|other| *other != sought && !seen.contains(other));
            } else if shown.is_empty() {
                return Err(Undecided);
            }
            pending.retain(|sought| !seen.contains(sought));
        }
        Ok(None)
    }

    /// The failure of each fact under an operator, and of each whole that is made of facts about one path.
    fn sought(&self, is_written: &[bool]) -> Vec<Sought> {
        let formula = &self.property.formula;
        let outermost = formula.nodes_through(self.property.root, |node| !is_operator(node));
        let operators = outermost.into_iter().filter(|&node| is_operator(&formula[node]));
        let under: IndexSet<_> = operators.flat_map(|operator| formula.nodes_under(operator)).collect();
        let mut unlike = IndexSet::new();
        let mut sought = Vec::new();
        for &node in &under {
            let can_pass = match &formula[node] {
                Node::Literal { atom: atom @ (Atom::Label(_) | Atom::Location(_)), positive, .. } => {
                    self.has_an_edge(*atom, *positive)
                        && (self.has_an_edge(*atom, !positive) || !positive && self.is_read_at_zero(node))
                }
                Node::Compare(_, left, right) => {
                    let mut reads_a_written = false;
                    for side in [left, right] {
                        side.walk(&mut |part| {
                            let Expr::On(_, _, cell) = part else { return };
                            reads_a_written |= cell.variables(self.model).iter().any(|it| is_written[it.index()]);
                        });
                    }
                    reads_a_written && self.is_about_one_present(node)
                }
                _ => false,
            };
            if can_pass && unlike.insert(on_the_first_path(&formula[node])) {
                sought.push(Sought::Failure(node));
            }
        }
        if self.locations_that_are(Urgency::Urgent).next().is_some() {
            let operands =
                under.iter().filter(|&&node| is_operator(&formula[node])).flat_map(|&it| formula[it].operands());
            let wholes =
                operands.filter(|&node| !formula[node].operands().is_empty() && self.is_about_one_present(node));
            sought.extend(wholes.map(Sought::Failure));
        }
        let has_frozen_states = self.model.locations.iter().any(|location| location.urgency != Urgency::Relaxed);
        let mut values = Vec::new();
        for subject in constancy::changeable(self.model, &self.compared()) {
            if let Compared::Variable(variable) = subject {
                let (first, last) = self.model.variables[variable.index()].domain.slots();
                sought.push(Sought::Change(variable));
                values.extend((first..=last).take(MOST_VALUES + 1).map(|slot| Sought::Value(variable, slot)));
            }
        }
        sought.extend(Some(values).filter(|it| has_frozen_states && it.len() <= MOST_VALUES).into_iter().flatten());
        sought
    }

    /// Whether some edge changes the atom to this truth.
    fn has_an_edge(&self, atom: Atom, truth: bool) -> bool {
        let has = |location| constancy::shows(self.model, location, atom) == truth;
        self.model.edges.iter().any(|edge| !has(edge.source) && has(edge.target))
    }

    fn is_about_one_present(&self, root: NodeId) -> bool {
        let (formula, mut paths) = (&self.property.formula, IndexSet::new());
        for node in formula.nodes_under(root) {
            match &formula[node] {
                Node::Literal { path, .. } => paths.extend([*path]),
                Node::Compare(_, left, right) => {
                    [left, right].iter().for_each(|side| side.each_path(&mut |path| paths.extend([path])));
                }
                Node::Until(..) | Node::Release(..) | Node::Quantified { .. } => return false,
                _ => {}
            }
        }
        paths.len() == 1
    }

    fn relates_several(&self, root: NodeId, is_written: &[bool]) -> bool {
        let (formula, mut read) = (&self.property.formula, IndexSet::new());
        for node in formula.nodes_under(root) {
            constancy::each_read(self.model, &formula[node], &mut |subject, _| read.extend([subject]));
        }
        read.iter().filter(|it| !matches!(it, Compared::Variable(variable) if !is_written[variable.index()])).count()
            > 1
    }

    fn starts_with(&self, atom: Atom) -> bool {
        let mut locations = self.model.locations.iter().enumerate();
        locations.any(|(index, location)| location.initial && constancy::shows(self.model, index.into(), atom))
    }

    fn is_read_at_zero(&self, node: NodeId) -> bool {
        let formula = &self.property.formula;
        formula
            .nodes_through(self.property.root, |it| !is_operator(it))
            .into_iter()
            .any(|it| formula[it] == formula[node])
    }

    fn locations_that_are(&self, urgency: Urgency) -> impl Iterator<Item = LocationId> {
        let locations = self.model.locations.iter().enumerate();
        locations.filter(move |(_, location)| location.urgency == urgency).map(|(index, _)| index.into())
    }

    /// That an execution has one of these, and if it `must_be_seen`, keeps it to the end of an instant.
    fn reaches(&self, wanted: &[Sought], must_be_seen: bool, is_written: &[bool]) -> Property {
        let (writer, formula) = (Writer::default(), &self.property.formula);
        let (mut from_zero, mut later) = (Vec::new(), Vec::new());
        for &sought in wanted {
            match sought {
                Sought::Change(variable) => {
                    let start = Expr::On(A, When::Initial, Cell::variable(variable));
                    let start = if let Start::Value(it) = &self.model.variables[variable.index()].start {
                        Expr::Constant(it.clone())
                    } else {
                        start
                    };
                    from_zero.push(writer.value_is(variable, Comparison::NotEqual, start));
                }
                Sought::Value(variable, slot) => {
                    let value = Expr::Constant(self.model.variables[variable.index()].domain.value_at(slot));
                    if must_be_seen { &mut from_zero } else { &mut later }.push(writer.value_is(
                        variable,
                        Comparison::Equal,
                        value,
                    ));
                }
                Sought::Failure(node) => {
                    let mut parts = vec![self.failure(&writer, node)];
                    // Facts may rightly be at odds within an instant: in a committed state, or as two processes move.
                    if !must_be_seen && self.relates_several(node, is_written) {
                        let urgent = self.locations_that_are(Urgency::Urgent);
                        parts.push(writer.any(urgent.map(|it| writer.literal(Atom::Location(it), A, true))));
                    }
                    // A model that sets itself up at time 0 passes through what it is not yet.
                    let is_an_arrival = matches!(formula[node], Node::Literal { atom, positive: false, .. }
                        if !self.starts_with(atom) || self.is_read_at_zero(node));
                    if must_be_seen || is_an_arrival { &mut from_zero } else { &mut later }.push(writer.all(parts));
                }
            }
        }
        let [from_zero, later] = [from_zero, later].map(|states| writer.any(states));
        let body = match must_be_seen {
            true => writer.now_or_later(writer.seen(from_zero)),
            false => writer.any([from_zero, writer.eventually(writer.any([from_zero, later]))]),
        };
        writer.some_execution(body, self.property.bound)
    }

    /// Of the outermost path, while that is alive.
    fn failure(&self, writer: &Writer, node: NodeId) -> NodeId {
        let node = &self.property.formula[node];
        let of_the_parts = || node.operands().into_iter().map(|part| self.failure(writer, part));
        match on_the_first_path(node) {
            Node::Constant(truth) => writer.truth(!truth),
            Node::Literal { atom: Atom::Alive, positive: true, .. } => writer.truth(false),
            Node::Literal { atom, positive, .. } => writer.literal(atom, A, !positive),
            Node::Compare(comparison, left, right) => writer.add(Node::Compare(comparison.opposite(), left, right)),
            Node::And(_) => writer.any(of_the_parts()),
            _ => writer.all(of_the_parts()),
        }
    }

    fn shown_by(
        &self,
        execution: &Execution,
        wanted: &[Sought],
        must_be_seen: bool,
        is_written: &[bool],
    ) -> Vec<Sought> {
        let budget = self.allowance.for_replay();
        let (quantifier, execution) = (self.property.root, execution.clone());
        let mut witnesses = [Witness { quantifier, parent: None, at: Rational::ZERO, execution }];
        let is_shown = |sought: &Sought| {
            let property = self.reaches(&[*sought], must_be_seen, is_written);
            witnesses[0].quantifier = property.root;
            evidence::bears_out(self.model, &property, &witnesses, &budget)
        };
        wanted.iter().copied().filter(is_shown).collect()
    }
}

fn on_the_first_path(node: &Node) -> Node {
    let mut node = node.clone();
    match &mut node {
        Node::Literal { path, .. } => *path = A,
        Node::Compare(_, left, right) => {
            for side in [left, right] {
                side.rewrite(&mut |part| {
                    if let Expr::On(path, ..) = part {
                        *path = A;
                    }
                });
            }
        }
        _ => {}
    }
    node
}
