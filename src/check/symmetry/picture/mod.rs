//! A network as a coloured graph, each of whose automorphisms is a symmetry of the network's behaviour.
//!
//! So all that bears on behaviour must be in the graph, and nothing else should be: no name, and no label.

mod code;

use std::collections::BTreeMap;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::smallvec;

use super::graph::{Arcs, Graph, Vertex};
use super::ordering::{Occasion, ordered_pairs, ordered_partners};
use super::sorts::{Holder, Sorts};
use crate::model::{
    ActionId, Comparison, Dialect, Domain, Edge, Expr, FunctionId, Model, Operator, ProcessId, Start, Storage,
    Synchronisation, Unary, Urgency, Value, VariableId,
};

/// What has an identity of its own. Any other vertex stands for its colour and its arcs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Process(ProcessId),
    Location(usize),
    Clock(usize),
    Variable(usize),
    Local(usize),
    Channel(usize),
    Action(ActionId),
    /// A process's part in the sync vectors that name an event.
    Port(ProcessId, ActionId),
    Function(FunctionId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Colour {
    Part(std::mem::Discriminant<Part>),
    /// Whether it is initial, and whether it is final.
    Location(bool, bool, Urgency),
    /// With the values that the model spells out, which are all that can be permuted.
    Sort(Vec<Value>),
    /// Whether it is a symbol, and whether a local could hold it.
    Name(bool, bool),
    Rigid(Value),
    Domain(Domain),
    /// Whether it sends, is a broadcast, and is urgent.
    Channel(bool, bool, bool),
    Partner {
        weak: bool,
    },
    Truth(bool),
    Clock(Comparison),
    Unary(Unary),
    Binary(Operator, Dialect),
    Form(&'static str),
}

pub struct Picture {
    pub graph: Graph,
    pub parts: FxHashMap<Part, Vertex>,
    /// By edge. Equal edges share one.
    pub edges: Vec<Vertex>,
    /// By variable, unless it is rigid.
    pub sorts: Vec<Option<usize>>,
    /// By sort.
    pub names: BTreeMap<usize, BTreeMap<Value, Vertex>>,
}

/// What one drawing learns for the next.
#[derive(Default)]
struct Lessons {
    sorts: Sorts,
    arrays: IndexSet<code::Array, FxBuildHasher>,
    /// The functions whose results are used.
    valued: FxHashSet<FunctionId>,
}

struct Painter<'a> {
    model: &'a Model,
    lessons: &'a mut Lessons,
    graph: Graph,
    palette: IndexSet<Colour, FxBuildHasher>,
    parts: FxHashMap<Part, Vertex>,
    terms: FxHashMap<(u32, Arcs), Vertex>,
    arrays: FxHashMap<usize, Vertex>,
    sorts: IndexMap<usize, Vertex, FxBuildHasher>,
    names: BTreeMap<usize, BTreeMap<Value, Vertex>>,
    domains: IndexMap<(usize, Domain), Vertex, FxBuildHasher>,
    function: Option<FunctionId>,
}

impl Picture {
    pub fn of(model: &Model) -> Self {
        let mut lessons = Lessons::default();
        // The first drawing only finds out which sorts are one.
        Painter::new(model, &mut lessons).paint();
        Painter::new(model, &mut lessons).paint()
    }
}

impl<'a> Painter<'a> {
    fn new(model: &'a Model, lessons: &'a mut Lessons) -> Self {
        let (graph, palette, parts, terms, arrays, sorts, names, domains, function) = Default::default();
        Self { model, lessons, graph, palette, parts, terms, arrays, sorts, names, domains, function }
    }

    fn paint(mut self) -> Picture {
        let model = self.model;
        (0..model.clocks.len()).for_each(|clock| _ = self.part(Part::Clock(clock)));
        (0..model.variables.len()).for_each(|variable| self.variable(variable.into()));
        for (index, location) in model.locations.iter().enumerate() {
            let (vertex, colour) = (
                self.part(Part::Location(index)),
                Colour::Location(location.initial, location.accepting, location.urgency),
            );
            self.graph.colours[vertex.index()] = self.colour(colour);
            let parts = [self.part(Part::Process(location.process)), self.condition(&location.invariant)];
            self.graph.arcs[vertex.index()] = (0..).zip(parts).collect();
        }
        let edges = model.edges.iter().enumerate().map(|(index, it)| self.edge(it, model.process_of(index.into())));
        let edges = edges.collect();
        self.joint_moves();
        // Callers come first, so that it is known whose results are used.
        for (index, body) in model.functions.iter().enumerate().rev() {
            self.function = Some(index.into());
            let (vertex, body) = (self.part(Part::Function(index.into())), self.expr(body, self.result()));
            self.graph.arcs[vertex.index()].push((0, body));
        }
        self.close_sorts();
        let sort_of = |variable: usize| self.lessons.sorts.of(Holder::Variable(variable.into()));
        let sorts = (0..model.variables.len()).map(sort_of).collect();
        Picture { graph: self.graph, parts: self.parts, edges, sorts, names: self.names }
    }

    fn variable(&mut self, id: VariableId) {
        let (variable, holder) = (&self.model.variables[id.index()], Holder::Variable(id));
        let start = match &variable.start {
            Start::Value(value) => self.value(value, holder),
            Start::Any => self.form("any", []),
            Start::SameAs(original) => {
                self.lessons.sorts.unite(holder, Holder::Variable(*original));
                self.part(Part::Variable(original.index()))
            }
        };
        let (vertex, domain) = (self.part(Part::Variable(id.index())), self.domain(&variable.domain, holder));
        self.graph.arcs[vertex.index()] = smallvec![(0, domain), (1, start)];
    }

    fn edge(&mut self, edge: &Edge, process: ProcessId) -> Vertex {
        let sync = match &edge.sync {
            Synchronisation::Alone => self.form("alone", []),
            Synchronisation::Shared(action) => self.part(Part::Action(*action)),
            Synchronisation::Event(action) => self.port(process, *action),
            Synchronisation::Channel(usage) => {
                let channel = self.address(&usage.channel, code::Kind::Channel);
                self.term(Colour::Channel(usage.sends, usage.broadcast, usage.urgent), [channel])
            }
        };
        let mut parts = [edge.source, edge.target].map(|it| self.part(Part::Location(it.index()))).to_vec();
        parts.extend([sync, self.condition(&edge.guard)]);
        let code: Vec<_> = edge.updates.iter().flat_map(|update| update.effect.statements()).collect();
        for run in
            code.chunk_by(|earlier, later| set_to_a_constant(earlier).is_some() && set_to_a_constant(later).is_some())
        {
            let mut drawn: Vec<_> = run.iter().map(|code| self.expr(code, None)).collect();
            // The order in which different things are set to constants makes no difference.
            if run.iter().filter_map(|code| set_to_a_constant(code)).collect::<FxHashSet<_>>().len() == run.len() {
                drawn = vec![self.unordered("at once", drawn)];
            }
            parts.extend(drawn);
        }
        self.form("edge", parts)
    }

    fn port(&mut self, process: ProcessId, action: ActionId) -> Vertex {
        let (port, process) = (self.part(Part::Port(process, action)), self.part(Part::Process(process)));
        self.graph.arcs[port.index()] = smallvec![(0, process)];
        port
    }

    fn joint_moves(&mut self) {
        for (vector, ordered) in self.model.sync_vectors.iter().zip(ordered_partners(self.model)) {
            let partners = vector.iter().map(|partner| {
                let port = self.port(partner.process, partner.action);
                self.term(Colour::Partner { weak: partner.weak }, [port])
            });
            let partners: Vec<_> = partners.collect();
            let orders = ordered.iter().map(|pair| self.form("before", pair.map(|place| partners[place])));
            let parts = orders.chain(partners.iter().copied()).collect();
            self.unordered("vector", parts);
        }
        for (occasion, [earlier, later]) in ordered_pairs(self.model) {
            let occasion = match occasion {
                Occasion::Action(action) => Part::Action(action),
                Occasion::Broadcast(channel) => Part::Channel(channel),
            };
            let parts = [occasion, Part::Process(earlier), Part::Process(later)].map(|part| self.part(part));
            self.form("before", parts);
        }
    }

    fn value(&mut self, value: &Value, holder: Holder) -> Vertex {
        let Some(sort) = self.lessons.sorts.of(holder) else { return self.term(Colour::Rigid(value.clone()), []) };
        if let Some(&known) = self.names.get(&sort).and_then(|names| names.get(value)) {
            return known;
        }
        let is_int = Domain::Range(i32::MIN, i32::MAX).slot_of(value).is_some();
        let (colour, of_sort) = (self.colour(Colour::Name(matches!(value, Value::Symbol(_)), is_int)), self.sort(sort));
        let vertex = self.graph.add(colour, smallvec![(0, of_sort)]);
        self.names.entry(sort).or_default().insert(value.clone(), vertex);
        vertex
    }

    fn domain(&mut self, domain: &Domain, holder: Holder) -> Vertex {
        let Some(sort) = self.lessons.sorts.of(holder) else { return self.term(Colour::Domain(domain.clone()), []) };
        let (colour, of_sort) = (self.colour(Colour::Domain(domain.clone())), self.sort(sort));
        *self.domains.entry((sort, domain.clone())).or_insert_with(|| self.graph.add(colour, smallvec![(0, of_sort)]))
    }

    fn sort(&mut self, sort: usize) -> Vertex {
        *self.sorts.entry(sort).or_insert_with(|| self.graph.add(0, Arcs::new()))
    }

    /// Only now is it known which values of each sort are spelt out.
    fn close_sorts(&mut self) {
        for (sort, vertex) in std::mem::take(&mut self.sorts) {
            let values = self.names.entry(sort).or_default().keys().cloned().collect();
            self.graph.colours[vertex.index()] = self.colour(Colour::Sort(values));
        }
        for ((sort, domain), vertex) in &self.domains {
            let inside = self.names[sort].iter().filter(|(value, _)| domain.slot_of(value).is_some());
            self.graph.arcs[vertex.index()].extend(inside.map(|(_, &name)| (1, name)));
        }
    }

    fn colour(&mut self, colour: Colour) -> u32 {
        self.palette.insert_full(colour).0 as u32
    }

    fn part(&mut self, part: Part) -> Vertex {
        let colour = self.colour(Colour::Part(std::mem::discriminant(&part)));
        *self.parts.entry(part).or_insert_with(|| self.graph.add(colour, Arcs::new()))
    }

    fn form(&mut self, name: &'static str, operands: impl IntoIterator<Item = Vertex>) -> Vertex {
        self.term(Colour::Form(name), operands)
    }

    fn term(&mut self, colour: Colour, operands: impl IntoIterator<Item = Vertex>) -> Vertex {
        self.with_arcs(colour, (0..).zip(operands).collect())
    }

    fn unordered(&mut self, name: &'static str, operands: Vec<Vertex>) -> Vertex {
        let mut arcs: Arcs = operands.into_iter().map(|operand| (0, operand)).collect();
        arcs.sort_unstable();
        arcs.dedup();
        self.with_arcs(Colour::Form(name), arcs)
    }

    fn with_arcs(&mut self, colour: Colour, arcs: Arcs) -> Vertex {
        let colour = self.colour(colour);
        *self.terms.entry((colour, arcs)).or_insert_with_key(|(colour, arcs)| self.graph.add(*colour, arcs.clone()))
    }
}

fn set_to_a_constant(code: &Expr) -> Option<Storage> {
    match code {
        Expr::Write(cell, value) if matches!(**value, Expr::Constant(_)) => {
            cell.fixed_variable().map(Storage::Variable)
        }
        Expr::SetClock(clock, value) if matches!(**value, Expr::Constant(_)) => {
            Some(Storage::Clock(clock.fixed()?.into()))
        }
        _ => None,
    }
}
