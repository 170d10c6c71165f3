//! Finds states that the edges lead to, but that no execution gets to before the bound.

use indexmap::IndexMap;

use super::Adviser;
use super::writer::{A, Writer};
use crate::logic::{Atom, Node};
use crate::model::{LocationId, Name};

impl Adviser<'_> {
    /// One for each written state of which no instance is reached. Empty if that is not found out in time.
    pub(super) fn unreached_states(&self) -> Vec<LocationId> {
        let (model, forbidden) = (self.model, self.forbidden());
        let bases = |name: &Name| name.0.iter().map(|part| part.base.clone()).collect::<Vec<_>>();
        let mut written: IndexMap<_, Vec<LocationId>> = IndexMap::new();
        let mut is_settled = vec![true; model.locations.len()];
        model.edges.iter().for_each(|edge| is_settled[edge.target.index()] = false);
        for (index, location) in model.locations.iter().enumerate() {
            let atoms = location.labels.iter().map(|&label| Atom::Label(label)).chain([Atom::Location(index.into())]);
            is_settled[index] |= location.initial || { atoms }.any(|atom| forbidden.contains(&atom));
            let process = &model.processes[location.process.index()].name;
            written.entry((bases(process), bases(&location.name))).or_default().push(index.into());
        }
        loop {
            written.retain(|_, instances| instances.iter().all(|it| !is_settled[it.index()]));
            if written.is_empty() {
                return Vec::new();
            }
            let writer = Writer::default();
            let arrives = writer.any(written.values().flatten().map(|&it| writer.literal(Atom::Location(it), A, true)));
            match self
                .find(self.beginnings(), &writer.some_execution(writer.now_or_later(arrives), self.property.bound))
            {
                Ok(Some(execution)) => {
                    let visited = execution.steps.iter().flat_map(|step| &step.edges);
                    visited.for_each(|edge| is_settled[model.edges[edge.index()].target.index()] = true);
                }
                Ok(None) => return written.into_values().map(|instances| instances[0]).collect(),
                Err(_) => return Vec::new(),
            }
        }
    }

    /// What the property says is never true. A state with one of these is meant to be out of reach.
    fn forbidden(&self) -> Vec<Atom> {
        let formula = &self.property.formula;
        let kept =
            self.nodes().filter_map(|node| if let Node::Release(_, _, kept) = node { Some(*kept) } else { None });
        let conjuncts = kept.flat_map(|kept| formula.nodes_through(kept, |node| matches!(node, Node::And(_))));
        let atom =
            |node| if let Node::Literal { atom, positive: false, .. } = formula[node] { Some(atom) } else { None };
        conjuncts.filter_map(atom).collect()
    }
}
