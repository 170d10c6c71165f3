//! Finds a comparison of paths in which nothing ever happens.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::check::advice::derive::is_operator;
use crate::check::advice::writer::{A, Writer};
use crate::check::advice::{Adviser, Checked, Undecided};
use crate::check::evidence::{Execution, Moment};
use crate::logic::{Atom, Formula, Node, NodeId, PathId};
use crate::model::{
    Arithmetic, Cell, Comparison, Configuration, Expr, LocationId, Model, Rational, Semantics, Start, VariableId, When,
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

struct Watch {
    changeable: Vec<Compared>,
    usual: Configuration,
}

impl Adviser<'_> {
    pub(super) fn never_changes(&self) -> Checked<Constancy> {
        // A secret or an input that is never written is meant to stay as it is.
        let (mut compared, is_written) = (self.compared(), self.model.written_variables());
        let is_given = |it: VariableId| !is_written[it.index()] && self.model.variables[it.index()].start == Start::Any;
        compared.retain(|subject| !matches!(*subject, Compared::Variable(variable) if is_given(variable)));
        if compared.is_empty() {
            return Ok(None);
        }
        let changeable = changeable(self.model, &compared);
        if changeable.is_empty() {
            return Ok(Some(Constancy { compared, first: FirstChange::Never }));
        }
        let watch = Watch { changeable, usual: self.first_sight()? };
        if self.change(&watch, self.property.bound)?.is_some() {
            return Ok(None);
        }
        Ok(Some(Constancy { first: self.first_change(&watch), compared }))
    }

    /// What operators read on several paths. Premises only choose the paths, if anything else is read.
    pub(super) fn compared(&self) -> Vec<Compared> {
        let formula = &self.property.formula;
        let mut attempts = [false, true].into_iter().map(|with_premises| {
            let (mut compared, mut readers) = (IndexSet::new(), FxHashMap::default());
            let outermost = below(formula, self.property.root, with_premises, |node| !is_operator(node));
            for operator in outermost.into_iter().filter(|&node| is_operator(&formula[node])) {
                let mut reads = Vec::new();
                for node in below(formula, operator, with_premises, |_| true) {
                    each_read(self.model, &formula[node], &mut |subject, path| reads.push((subject, path)));
                }
                let reads_several = reads.iter().any(|(_, path)| *path != reads[0].1);
                reads.retain(|&(subject, path)| *readers.entry(subject).or_insert(path) != path || reads_several);
                compared.extend(reads.into_iter().map(|(subject, _)| subject));
            }
            compared
        });
        attempts.find(|compared| !compared.is_empty()).into_iter().flatten().collect()
    }

    /// What some execution shows just after time 0. Operators see nothing of the moves that set a model up.
    fn first_sight(&self) -> Result<Configuration, Undecided> {
        let writer = Writer::default();
        let lasts = writer.some_execution(writer.eventually(writer.alive(A, true)), self.property.bound);
        let execution = self.find(self.beginnings(), &lasts)?.ok_or(Undecided)?;
        let taken = execution.steps_by(Moment::after(Rational::ZERO));
        Ok(taken.last().map_or(&execution.start, |step| &step.target).clone())
    }

    /// An execution that shows something other than the usual, after time 0.
    fn change(&self, Watch { changeable, usual }: &Watch, bound: Rational) -> Checked<Execution> {
        let (writer, semantics) = (Writer::default(), self.model.semantics);
        let differs = |&subject: &Compared| match subject {
            Compared::Atom(atom) if semantics == Semantics::Point => writer.literal(atom, A, true),
            Compared::Atom(atom) => writer.literal(
                atom,
                A,
                !self.model.locations_of(usual).any(|location| shows(self.model, location, atom)),
            ),
            Compared::Variable(variable) => {
                writer.value_is(variable, Comparison::NotEqual, Expr::Constant(self.model.value_of(usual, variable)))
            }
        };
        let differs = writer.any(changeable.iter().map(differs));
        let is_seen = writer.eventually(if semantics == Semantics::Network { writer.seen(differs) } else { differs });
        let mut found = self.find(self.beginnings(), &writer.some_execution(is_seen, bound))?;
        if let Some(execution) = found.as_mut().filter(|execution| !execution.steps.is_empty()) {
            execution.end_with_step(execution.steps.len() - 1);
        }
        Ok(found)
    }

    fn first_change(&self, watch: &Watch) -> FirstChange {
        let mut quiet = self.property.bound;
        for factor in FURTHER {
            let Ok(further) = Arithmetic::Multiply.apply(self.property.bound.ceil(), factor.into()) else { break };
            match self.change(watch, further) {
                Ok(Some(execution)) => return self.narrow_down(watch, quiet.to_integer(), execution),
                Ok(None) => quiet = further,
                Err(_) => break,
            }
        }
        FirstChange::NotBefore(quiet)
    }

    fn narrow_down(&self, watch: &Watch, mut quiet: i64, mut execution: Execution) -> FirstChange {
        let fitting = |execution: &Execution| execution.end.to_integer() + 1;
        let mut bound = fitting(&execution);
        while bound - quiet > 1 {
            let middle = quiet + (bound - quiet) / 2;
            match self.change(watch, middle.into()) {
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
        return formula.nodes_through(root, enter);
    }
    let mut found = IndexSet::from([root]);
    let mut next = 0;
    while let Some(&node) = found.get_index(next) {
        match &formula[node] {
            Node::Implies { conclusion, .. } => found.extend([*conclusion]),
            other if enter(other) => found.extend(other.operands()),
            _ => {}
        }
        next += 1;
    }
    found.into_iter().collect()
}

pub fn each_read(model: &Model, node: &Node, visit: &mut dyn FnMut(Compared, PathId)) {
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
