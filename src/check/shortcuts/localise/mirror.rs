//! A strategy for a system whose secret is known to few of its processes: the inner path copies all the others.
//!
//! Those others are the *background*. They are loosened on every path, and each step of theirs that bears on the rest
//! is written to a log. If the inner path can keep the same log as the outer one, then the background can do in it
//! exactly what it does in the outer one, and so does not have to be searched.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Kept;
use super::loosen::Loosening;
use crate::check::Question;
use crate::check::shortcuts::substitution::{Fate, Substitution};
use crate::logic::{Atom, Formula, Interval, Node, NodeId, PathId, Quantifier, Runs};
use crate::model::{
    Cell, ClockId, Comparison, Condition, Domain, Edge, EdgeId, Expr, Footprint, Model, Name, Operator, Start,
    Statement, Storage, Synchronisation, Urgency, Variable, VariableId, When,
};

/// At one instant. After more, the log reads `OVERFLOWN`, and the strategy fails.
const MOST_ENTRIES: u32 = 4;
const OVERFLOWN: i32 = -1;

/// Those that touch a variable which may start with any value.
pub fn keepers_of_secrets(model: &Model) -> Kept {
    let is_secret =
        |storage| matches!(storage, Storage::Variable(it) if model.variables[it.index()].start == Start::Any);
    let mut keepers = Kept::with_capacity(model.processes.len());
    let footprints = Footprint::of_processes(model);
    keepers.extend((0..footprints.len()).filter(|&process| footprints[process].touched().any(is_secret)));
    keepers
}

/// A network and a formula that have a witness if the question has. The one inner path must be chosen at time 0.
pub fn mirrored(question: Question<'_>, kept: &Kept, original: PathId) -> Option<(Model, Formula, NodeId)> {
    (question.runs == Runs::Full).then_some(())?;
    let mut loosening = Loosening::new(question, kept);
    loosening.close_both_ways();
    let logged = logged_edges(&loosening)?;
    let (model, log) = with_a_log(&loosening, &logged)?;
    let (mut formula, root) = tied(question, &loosening, original, (&model, log))?;
    let is_favoured = question.outer() == Quantifier::Exists;
    loosening.give_the_benefit(&mut formula, root, |_| Some(is_favoured));
    Some((model, formula, root))
}

/// One edge for each move of the background that bears on the rest. `None` if the two are too closely bound up.
fn logged_edges(loosening: &Loosening<'_>) -> Option<Vec<EdgeId>> {
    let model = loosening.model;
    let is_shared = |footprint: Footprint| footprint.meets(&loosening.exact);
    let is_committed = |edge: &Edge| model.locations[edge.source.index()].urgency == Urgency::Committed;
    for (_, location) in model.locations.iter().enumerate().filter(|(index, _)| !loosening.is_kept((*index).into())) {
        let is_free =
            location.urgency != Urgency::Committed && !is_shared(Footprint::of_condition(model, &location.invariant));
        is_free.then_some(())?;
    }
    let (mut logged, meetings) = (Vec::new(), Meetings::of(model));
    for (index, edge) in model.edges.iter().enumerate().filter(|(_, edge)| !loosening.is_kept(edge.source)) {
        let mut footprint = Footprint::of_condition(model, &edge.guard);
        edge.updates.iter().for_each(|update| footprint.add_code(model, &update.effect));
        footprint.add_channel(model, edge);
        let (partners, is_shared) = (meetings.partners(index.into())?, is_shared(footprint));
        let (kept, others): (Vec<_>, Vec<_>) = partners.into_iter().partition(|it| loosening.is_kept(it.source));
        if kept.is_empty() && !is_shared {
            continue;
        }
        // The background must be free to make its own moves between those that are logged.
        let is_plain = !kept.iter().copied().chain([edge]).any(|it| it.is_felt_when_enabled() || is_committed(it));
        let is_first =
            others.iter().all(|other| model.locations[other.source.index()].process > model.process_of(index.into()));
        let has_one_way = others.is_empty() || !matches!(edge.sync, Synchronisation::Channel(_));
        (is_plain && has_one_way && (is_first || !is_shared)).then_some(())?;
        logged.extend(is_first.then_some(EdgeId::from(index)));
    }
    Some(logged)
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Meeting {
    Action(usize),
    Vector(usize),
    /// With whether it is the sending end.
    Channel(usize, bool),
}

/// The edges that may take part in each kind of joint move.
struct Meetings<'m> {
    model: &'m Model,
    edges: FxHashMap<Meeting, Vec<&'m Edge>>,
}

impl<'m> Meetings<'m> {
    fn of(model: &'m Model) -> Self {
        let mut edges = FxHashMap::<_, Vec<_>>::default();
        for (index, edge) in model.edges.iter().enumerate() {
            meetings(model, index.into()).into_iter().for_each(|it| edges.entry(it).or_default().push(edge));
        }
        Self { model, edges }
    }

    /// The edges of other processes. `None` unless the edge alone says what kind of move it is part of.
    fn partners(&self, edge: EdgeId) -> Option<Vec<&'m Edge>> {
        let meeting = match meetings(self.model, edge)[..] {
            [] => return Some(Vec::new()),
            [Meeting::Vector(it)] if self.model.sync_vectors[it].iter().any(|partner| partner.weak) => return None,
            [Meeting::Channel(channel, sends)] => Meeting::Channel(channel, !sends),
            [only] => only,
            _ => return None,
        };
        let process = |edge: &Edge| self.model.locations[edge.source.index()].process;
        let partners = self.edges.get(&meeting).into_iter().flatten().copied();
        Some(partners.filter(|other| process(other) != self.model.process_of(edge)).collect())
    }
}

fn meetings(model: &Model, edge: EdgeId) -> Vec<Meeting> {
    let process = model.process_of(edge);
    match &model.edges[edge.index()].sync {
        Synchronisation::Alone => Vec::new(),
        Synchronisation::Shared(action) => vec![Meeting::Action(action.index())],
        Synchronisation::Event(action) => {
            let has_a_part = |vector: &usize| {
                model.sync_vectors[*vector].iter().any(|it| (it.process, it.action) == (process, *action))
            };
            (0..model.sync_vectors.len()).filter(has_a_part).map(Meeting::Vector).collect()
        }
        Synchronisation::Channel(usage) => {
            usage.channel.positions().into_iter().map(|it| Meeting::Channel(it, usage.sends)).collect()
        }
    }
}

/// The log has the steps of the latest instant that had any, as digits. Beside it, a flag changes with each such instant.
fn with_a_log(loosening: &Loosening<'_>, logged: &[EdgeId]) -> Option<(Model, [VariableId; 2])> {
    let (mut model, whole) = (loosening.network(), loosening.model);
    let loops: FxHashSet<_> = logged.iter().flat_map(|edge| loosening.loops_for(&whole.edges[edge.index()])).collect();
    let base = i32::try_from(loops.len() + 1).ok()?;
    let full = (2..=MOST_ENTRIES).rev().find_map(|entries| base.checked_pow(entries))?;
    let (since, [log, flag]) =
        (ClockId::from(model.clocks.len()), [0, 1].map(|it| VariableId::from(model.variables.len() + it)));
    model.clocks.push(Name::plain("since"));
    for domain in [Domain::Range(OVERFLOWN, full), Domain::Boolean] {
        model.variables.push(Variable { name: Name::plain("log"), domain, start: Start::Value(0.into()) });
    }
    let (read, number) = (|variable| Expr::Read(Cell::variable(variable)), Expr::number);
    let assign = |variable, value| Statement::assign(Cell::variable(variable), value);
    let mut digits = 1..;
    for edge in std::mem::take(&mut model.edges) {
        if !loops.contains(&edge) {
            model.edges.push(edge);
            continue;
        }
        let digit = digits.next()?;
        let longer =
            Expr::exact(Operator::Add, Expr::exact(Operator::Multiply, read(log), number(base)), number(digit));
        let has_room = Expr::Test(Box::new(Condition::All(vec![
            Condition::compare(Comparison::GreaterOrEqual, read(log), number(0)),
            Condition::compare(Comparison::Less, read(log), number(full / base)),
        ])));
        let append = vec![assign(log, Expr::If(Box::new([has_room, longer, number(OVERFLOWN)])))];
        let flip = Expr::exact(Operator::Subtract, number(1), read(flag));
        let begin = vec![assign(log, number(digit)), assign(flag, flip), Statement::reset(since)];
        for (comparison, updates) in [(Comparison::LessOrEqual, append), (Comparison::Greater, begin)] {
            let guard = Condition::All(vec![edge.guard.clone(), Condition::Clock(since.into(), comparison, number(0))]);
            model.edges.push(Edge { guard, updates: [edge.updates.clone(), updates].concat(), ..edge.clone() });
        }
    }
    Some((model, [log, flag]))
}

/// The formula in which the inner path keeps the log of the `original`, and so has its background.
fn tied(
    question: Question<'_>,
    loosening: &Loosening<'_>,
    original: PathId,
    (model, log): (&Model, [VariableId; 2]),
) -> Option<(Formula, NodeId)> {
    let (nodes, wanted) = (question.formula.nodes_in_scope(question.root), !question.sought());
    let inner = nodes.iter().filter(|(node, _)| question.formula[*node].quantifier() == Some(!question.outer()));
    let [(quantifier, above)] = inner.collect::<Vec<_>>()[..] else { return None };
    let (own, mut formula) = (PathId::from(above.len()), Formula::default());

    let mut compare = |comparison: Comparison, left, right| {
        formula.add(Node::Compare(if wanted { comparison } else { comparison.opposite() }, left, right))
    };
    let on = |path, variable| Expr::On(path, When::Now, Cell::variable(variable));
    let mut demands =
        log.map(|variable| compare(Comparison::Equal, on(original, variable), on(own, variable))).to_vec();
    demands.push(compare(Comparison::NotEqual, on(original, log[0]), Expr::number(OVERFLOWN)));
    let both = |parts| if wanted { Node::And(parts) } else { Node::Or(parts) };
    let (never, same) = (formula.add(Node::Constant(!wanted)), formula.add(both(demands)));
    let always = formula.add(if wanted { Node::Release } else { Node::Until }(Interval::UNBOUNDED, never, same));

    let (carriers, inside) =
        (question.model.carriers_of_labels(), FxHashSet::from_iter(question.formula.nodes_under(*quantifier)));
    let mut copies = Vec::<NodeId>::new();
    for (index, mut node) in question.formula.nodes().iter().cloned().enumerate() {
        node.parts_mut().into_iter().for_each(|part| *part = copies[part.index()]);
        match &mut node {
            Node::Quantified { body, .. } if index == quantifier.index() => {
                *body = formula.add(both(vec![*body, always]))
            }
            Node::Literal { atom, path, .. } if *path == own && inside.contains(&index.into()) => {
                let locations = match *atom {
                    Atom::Location(location) => &[location][..],
                    Atom::Label(label) => &carriers[label.index()],
                    Atom::Alive | Atom::Event => &[],
                };
                *path = if locations.iter().any(|&it| loosening.is_kept(it)) { own } else { original };
            }
            _ => {}
        }
        copies.push(formula.add(node));
    }
    let (formula, root) = Substitution::apply(
        (model, question.bound, question.runs),
        (&formula, copies[question.root.index()]),
        &|_, _| Fate::Kept,
    )?;
    formula[root].quantifier().map(|_| (formula, root))
}
