//! Finds a comparison of paths in which nothing ever happens.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use crate::check::advice::derive::{nodes_under, parts_of};
use crate::check::advice::writer::{A, Writer};
use crate::check::advice::{Adviser, Checked};
use crate::check::evidence::Execution;
use crate::logic::{Atom, Formula, Node, NodeId, PathId};
use crate::model::{
    Arithmetic, Cell, Comparison, Expr, Location, LocationId, Model, Rational, Semantics, Start, VariableId, When,
};

/// A change is looked for up to these multiples of the bound.
const FURTHER: [i64; 2] = [16, 1 << 20];

#[derive(Clone, Debug)]
pub struct Constancy {
    pub compared: Vec<Compared>,
    pub first: FirstChange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Compared {
    Atom(Atom),
    Variable(VariableId),
}

#[derive(Clone, Debug)]
pub enum FirstChange {
    /// No edge can change any of it.
    Never,
    NotBefore(Rational),
    /// The least whole bound that has a change, if there was time to find the least.
    At {
        bound: Rational,
        is_least: bool,
        execution: Execution,
    },
}

impl Adviser<'_> {
    pub(super) fn never_changes(&self) -> Checked<Constancy> {
        let compared = self.compared();
        if compared.is_empty() {
            return Ok(None);
        }
        let changeable = changeable(self.model, &compared);
        if changeable.is_empty() {
            return Ok(Some(Constancy { compared, first: FirstChange::Never }));
        }
        if self.change(&changeable, self.property.bound)?.is_some() {
            return Ok(None);
        }
        Ok(Some(Constancy { first: self.first_change(&changeable), compared }))
    }

    /// What is read by the operators that read several paths. Premises only choose the paths, if anything else is read.
    pub(super) fn compared(&self) -> Vec<Compared> {
        let formula = &self.property.formula;
        let is_operator = |node: &Node| matches!(node, Node::Until(..) | Node::Release(..));
        let with_premises = [false, true].map(|with_premises| {
            let mut compared = IndexSet::new();
            for operator in below(formula, self.property.root, with_premises, |node| !is_operator(node)) {
                let (mut read, mut paths) = (Vec::new(), FxHashSet::default());
                let nodes = if is_operator(&formula[operator]) {
                    below(formula, operator, with_premises, |_| true)
                } else {
                    continue;
                };
                for node in nodes {
                    each_read(self.model, &formula[node], &mut |subject, path| {
                        read.push(subject);
                        paths.insert(path);
                    });
                }
                compared.extend(read.into_iter().filter(|_| paths.len() > 1));
            }
            compared
        });
        with_premises.into_iter().find(|compared| !compared.is_empty()).into_iter().flatten().collect()
    }

    fn change(&self, changeable: &[Compared], bound: Rational) -> Checked<Execution> {
        let writer = Writer::default();
        let shows = |state| if self.model.semantics == Semantics::Network { writer.seen(state) } else { state };
        let (mut news, mut flips) = (Vec::new(), Vec::new());
        for &subject in changeable {
            match (differs_from_its_start(&writer, self.model, subject), subject) {
                (Some(differs), _) => news.push(differs),
                (None, Compared::Atom(atom)) => flips.extend([true, false].map(|first| {
                    let later = writer.eventually(shows(writer.literal(atom, A, !first)));
                    writer.all([writer.literal(atom, A, first), later])
                })),
                (None, Compared::Variable(_)) => {}
            }
        }
        flips.push(writer.now_or_later(shows(writer.any(news))));
        let mut found = self.find(self.beginnings(), &writer.some_execution(writer.any(flips), bound))?;
        if let Some(execution) = found.as_mut().filter(|execution| !execution.steps.is_empty()) {
            execution.end_with_step(execution.steps.len() - 1);
        }
        Ok(found)
    }

    fn first_change(&self, changeable: &[Compared]) -> FirstChange {
        let mut quiet = self.property.bound;
        for factor in FURTHER {
            let Ok(further) = Arithmetic::Multiply.apply(self.property.bound.ceil(), factor.into()) else { break };
            match self.change(changeable, further) {
                Ok(Some(execution)) => return self.narrow_down(changeable, quiet.to_integer(), execution),
                Ok(None) => quiet = further,
                Err(_) => break,
            }
        }
        FirstChange::NotBefore(quiet)
    }

    fn narrow_down(&self, changeable: &[Compared], mut quiet: i64, mut execution: Execution) -> FirstChange {
        let fitting = |execution: &Execution| execution.end.to_integer() + 1;
        let mut bound = fitting(&execution);
        while bound - quiet > 1 {
            let middle = quiet + (bound - quiet) / 2;
            match self.change(changeable, middle.into()) {
                Ok(Some(sooner)) => (bound, execution) = (fitting(&sooner).min(middle), sooner),
                Ok(None) => quiet = middle,
                Err(_) => break,
            }
        }
        FirstChange::At { bound: bound.into(), is_least: bound - quiet <= 1, execution }
    }
}

fn below(formula: &Formula, root: NodeId, with_premises: bool, enter: impl Fn(&Node) -> bool) -> Vec<NodeId> {
    if with_premises {
        return nodes_under(formula, root, enter);
    }
    let mut found = IndexSet::from([root]);
    let mut next = 0;
    while let Some(&node) = found.get_index(next) {
        match &formula[node] {
            Node::Implies { conclusion, .. } => found.extend([*conclusion]),
            other if enter(other) => found.extend(parts_of(other)),
            _ => {}
        }
        next += 1;
    }
    found.into_iter().collect()
}

fn each_read(model: &Model, node: &Node, visit: &mut dyn FnMut(Compared, PathId)) {
    match node {
        Node::Literal { atom: Atom::Alive, .. } => {}
        Node::Literal { atom, path, .. } => visit(Compared::Atom(*atom), *path),
        Node::Compare(_, left, right) => {
            for side in [left, right] {
                side.walk(&mut |part| match part {
                    Expr::On(path, When::Now, Cell::At(location)) => {
                        visit(Compared::Atom(Atom::Location(*location)), *path)
                    }
                    Expr::On(path, When::Now, cell) => {
                        cell.variables(model).into_iter().for_each(|it| visit(Compared::Variable(it), *path));
                    }
                    _ => {}
                });
            }
        }
        _ => {}
    }
}

/// Those that the text of some edge could change.
pub fn changeable(model: &Model, compared: &[Compared]) -> Vec<Compared> {
    let is_written = model.written_variables();
    let can_change = |subject: &Compared| match *subject {
        Compared::Variable(variable) => is_written[variable.index()],
        Compared::Atom(atom) => model.edges.iter().any(|edge| match atom {
            Atom::Label(label) if model.semantics == Semantics::Point => edge.event.contains(&label),
            Atom::Label(_) | Atom::Location(_) => shows(model, edge.source, atom) != shows(model, edge.target, atom),
            Atom::Alive | Atom::Event => true,
        }),
    };
    compared.iter().copied().filter(can_change).collect()
}

pub fn shows(model: &Model, location: LocationId, atom: Atom) -> bool {
    match atom {
        Atom::Label(label) => model.locations[location.index()].labels.contains(&label),
        Atom::Location(other) => other == location,
        Atom::Alive | Atom::Event => false,
    }
}

/// `None` for a label or a state that some starts have and others lack.
pub fn differs_from_its_start(writer: &Writer, model: &Model, subject: Compared) -> Option<NodeId> {
    match subject {
        Compared::Variable(variable) => {
            let start = match &model.variables[variable.index()].start {
                Start::Value(value) => Expr::Constant(value.clone()),
                _ => Expr::On(A, When::Initial, Cell::variable(variable)),
            };
            Some(writer.value_is(variable, Comparison::NotEqual, start))
        }
        Compared::Atom(atom) if model.semantics == Semantics::Point => Some(writer.literal(atom, A, true)),
        Compared::Atom(atom) => Some(writer.literal(atom, A, !is_true_at_the_start(model, atom)?)),
    }
}

pub fn is_true_at_the_start(model: &Model, atom: Atom) -> Option<bool> {
    let (mut may_show, mut may_lack) = (false, vec![false; model.processes.len()]);
    for (index, Location { process, .. }) in model.locations.iter().enumerate().filter(|(_, it)| it.initial) {
        *if shows(model, index.into(), atom) { &mut may_show } else { &mut may_lack[process.index()] } = true;
    }
    (may_show != may_lack.iter().all(|&lacks| lacks)).then_some(may_show)
}
