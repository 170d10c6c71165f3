//! Leaves a network more executions: a process that is not kept does what it can to the others, in any order.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Kept;
use crate::check::Question;
use crate::logic::{Atom, Formula, Node, NodeId, Quantifier};
use crate::model::{
    Condition, Edge, Footprint, LocationId, Model, Start, Statement, Storage, Synchronisation, Urgency, VariableId,
};

/// The network for the paths of one `kind`, and a formula that gives them the benefit of every doubt.
pub fn loosened(question: Question<'_>, kind: Quantifier, kept: &Kept) -> (Model, Formula) {
    let (loosening, mut formula) = (Loosening::new(question, kept), question.formula.clone());
    loosening.give_the_benefit(&mut formula, question.root, |own| (own == kind).then_some(kind == Quantifier::Exists));
    (loosening.network(), formula)
}

pub struct Loosening<'m> {
    pub model: &'m Model,
    kept: Kept,
    /// By process.
    homes: Vec<LocationId>,
    /// What has the values that it has in the whole network.
    pub exact: FxHashSet<Storage>,
}

impl<'m> Loosening<'m> {
    pub fn new(Question { model, formula, .. }: Question<'m>, kept: &Kept) -> Self {
        let (by_process, of_formula, mut kept) =
            (Footprint::of_processes(model), formula.footprint(model), kept.clone());
        for storage in by_process.iter().chain([&of_formula]).flat_map(|footprint| &footprint.read) {
            if let Storage::Location(location) = storage {
                kept.insert(model.locations[location.index()].process.index());
            }
        }
        let read = kept.ones().map(|process| &by_process[process]).chain([&of_formula]).flat_map(|it| &it.read);
        let mut homes = vec![LocationId(0); model.processes.len()];
        model.locations.iter().enumerate().rev().for_each(|(index, it)| homes[it.process.index()] = index.into());
        let mut loosening = Self { model, exact: read.copied().collect(), homes, kept };
        loosening.add_sources();
        loosening
    }

    pub fn is_kept(&self, location: LocationId) -> bool {
        self.kept.contains(self.model.locations[location.index()].process.index())
    }

    /// Makes so much exact that nothing else can depend on the processes that are kept.
    pub fn close_both_ways(&mut self) {
        let (model, mut flows) = (self.model, Vec::new());
        let by_process = Footprint::of_processes(model);
        self.exact.extend(self.kept.ones().flat_map(|process| &by_process[process].written));
        let kept_locations = (0..model.locations.len()).map(LocationId::from).filter(|&it| self.is_kept(it));
        self.exact.extend(kept_locations.map(Storage::Location).collect::<Vec<_>>());
        for edge in model.edges.iter().filter(|edge| !self.is_kept(edge.source)) {
            flows.extend(edge.updates.iter().map(|update| Footprint::of_code(model, &update.effect)));
            flows.extend(edge.guard.conjuncts().into_iter().map(|it| Footprint::of_condition(model, it)));
        }
        while let Some(place) = flows.iter().position(|flow| flow.meets(&self.exact)) {
            let flow = flows.swap_remove(place);
            self.exact.extend(flow.read.into_iter().chain(flow.written));
        }
    }

    /// Whatever is exact needs all that it is computed from.
    fn add_sources(&mut self) {
        let (model, mut flows) = (self.model, Vec::new());
        for edge in
            model.edges.iter().filter(|edge| !self.kept.contains(model.locations[edge.source.index()].process.index()))
        {
            let mut channel = Footprint::default();
            channel.add_channel(model, edge);
            self.exact.extend(channel.read);
            flows.extend(edge.updates.iter().map(|update| Footprint::of_code(model, &update.effect)));
        }
        for (index, variable) in model.variables.iter().enumerate() {
            if let Start::SameAs(original) = variable.start {
                self.exact.extend([original, index.into()].map(Storage::Variable));
            }
        }
        while let Some(place) = flows.iter().position(|flow| !flow.written.is_disjoint(&self.exact)) {
            self.exact.extend(flows.swap_remove(place).read);
        }
    }

    pub fn network(&self) -> Model {
        let (model, mut network) = (self.model, self.model.clone());
        let is_committed = |index: &usize| model.locations[*index].urgency == Urgency::Committed;
        // A committed process may move while another is committed.
        let has_intruders = (0..model.locations.len()).filter(is_committed).any(|it| !self.is_kept(it.into()));
        for (index, location) in network.locations.iter_mut().enumerate() {
            if !self.is_kept(index.into()) {
                location.initial = self.home(index.into()).index() == index;
                (location.accepting, location.urgency) = (true, Urgency::Relaxed);
                (location.labels, location.invariant) = (Vec::new(), Condition::Constant(true));
            } else if has_intruders && is_committed(&index) {
                location.urgency = Urgency::Urgent;
            }
        }
        for (index, variable) in network.variables.iter_mut().enumerate() {
            let is_exact = self.exact.contains(&Storage::Variable(VariableId::from(index)));
            if let (Start::Any, false, Some((first, _))) = (&variable.start, is_exact, variable.start_slots()) {
                variable.start = Start::Value(variable.domain.value_at(first));
            }
        }
        let mut edges = IndexSet::<_, FxBuildHasher>::default();
        for edge in &model.edges {
            match self.is_kept(edge.source) {
                true => _ = edges.insert(edge.clone()),
                false => edges.extend(self.loops_for(edge)),
            }
        }
        Model { edges: edges.into_iter().collect(), ..network }
    }

    /// The one location that is left of a process that is not kept.
    fn home(&self, location: LocationId) -> LocationId {
        self.homes[self.model.locations[location.index()].process.index()]
    }

    /// What stands for an edge of a process that is not kept.
    pub fn loops_for(&self, edge: &Edge) -> impl Iterator<Item = Edge> {
        let (model, home, mut sync) = (self.model, self.home(edge.source), edge.sync.clone());
        let may_stay_out = match &mut sync {
            Synchronisation::Channel(usage) => {
                usage.urgent = false;
                usage.broadcast && !usage.sends
            }
            Synchronisation::Event(action) => {
                let (mut partners, own) = (model.sync_vectors.iter().flatten(), model.locations[home.index()].process);
                partners.any(|partner| partner.weak && (partner.process, partner.action) == (own, *action))
            }
            Synchronisation::Alone | Synchronisation::Shared(_) => false,
        };
        let matters = |update: &&Statement| {
            let Footprint { read, written, .. } = Footprint::of_code(model, &update.effect);
            // One that writes nothing may still fail.
            if written.is_empty() { read.is_subset(&self.exact) } else { !written.is_disjoint(&self.exact) }
        };
        let updates: Vec<_> = edge.updates.iter().filter(matters).cloned().collect();
        let is_blind = !Footprint::of_condition(model, &edge.guard).meets(&self.exact);
        let is_idle = updates.is_empty() && (may_stay_out || sync == Synchronisation::Alone && is_blind);
        let idle =
            Edge { source: home, target: home, sync, event: vec![], guard: Condition::Constant(true), updates: vec![] };
        let active = (!is_idle).then(|| Edge { guard: self.weakened(&edge.guard), updates, ..idle.clone() });
        active.into_iter().chain(may_stay_out.then_some(idle))
    }

    fn weakened(&self, condition: &Condition) -> Condition {
        let is_known = |storage: &Storage| {
            matches!(storage, Storage::Local(_) | Storage::Location(_)) || self.exact.contains(storage)
        };
        let each = |parts: &[Condition]| parts.iter().map(|part| self.weakened(part)).collect::<Vec<_>>();
        match condition {
            Condition::All(parts) => Condition::All(each(parts)),
            Condition::Any(parts) => Condition::Any(each(parts)),
            Condition::Written(_, meaning) => self.weakened(meaning),
            _ if Footprint::of_condition(self.model, condition).read.iter().all(is_known) => condition.clone(),
            _ => Condition::Constant(true),
        }
    }

    /// Gives the literals about loosened processes the truth that is `favoured` for the kind of their path, if any is.
    pub fn give_the_benefit(&self, formula: &mut Formula, root: NodeId, favoured: impl Fn(Quantifier) -> Option<bool>) {
        let carriers = self.model.carriers_of_labels();
        for (node, quantifiers) in formula.nodes_in_scope(root) {
            let Node::Literal { atom, path, positive } = formula[node] else { continue };
            let Some(favoured) = favoured(quantifiers[path.index()]) else { continue };
            let is_in_doubt = match atom {
                Atom::Location(location) => !self.is_kept(location),
                // The other way round, it is enough that the loosened processes carry no labels.
                Atom::Label(label) => {
                    positive == favoured && carriers[label.index()].iter().any(|&it| !self.is_kept(it))
                }
                Atom::Alive | Atom::Event => false,
            };
            if is_in_doubt {
                let alive = Node::Literal { atom: Atom::Alive, path, positive: true };
                formula.replace(node, if favoured { alive } else { Node::Constant(false) });
            }
        }
    }
}
