//! Which processes a formula speaks of. This only guides the short cuts, and no verdict rests on it.

use rustc_hash::FxHashMap;

use crate::check::symmetry::lookalikes;
use crate::logic::{Atom, Formula, Node, NodeId, PathId};
use crate::model::{Expr, Footprint, LocationId, Model, ProcessId, Storage};

pub struct Naming<'m> {
    model: &'m Model,
    carriers: Vec<Vec<LocationId>>,
    owners: FxHashMap<Storage, ProcessId>,
}

/// The processes that a part of a formula names on one path.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Named {
    None,
    One(ProcessId),
    Several,
}

impl Named {
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Named::None, only) | (only, Named::None) => only,
            _ if self == other => self,
            _ => Named::Several,
        }
    }
}

impl<'m> Naming<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self { model, carriers: model.carriers_of_labels(), owners: Footprint::owners(model) }
    }

    /// Those whose states or own variables a fact reads. A label that several processes carry names none.
    pub fn in_fact(&self, fact: &Node) -> Vec<(PathId, ProcessId)> {
        let (process, mut named) = (|location: &LocationId| self.model.locations[location.index()].process, Vec::new());
        match fact {
            Node::Literal { atom: Atom::Location(location), path, .. } => named.push((*path, process(location))),
            Node::Literal { atom: Atom::Label(label), path, .. } => {
                let carriers = self.carriers[label.index()].iter().map(|it| Named::One(process(it)));
                if let Named::One(only) = carriers.fold(Named::None, Named::and) {
                    named.push((*path, only));
                }
            }
            Node::Compare(_, left, right) => [left, right].iter().for_each(|side| {
                side.walk(&mut |part| {
                    let Expr::On(path, _, cell) = part else { return };
                    let owner = cell.fixed_variable().and_then(|it| self.owners.get(&Storage::Variable(it)));
                    named.extend(owner.map(|&owner| (*path, owner)));
                });
            }),
            _ => {}
        }
        named
    }

    /// By process of the first path: the like process of the second that the formula sets beside it, or else some other.
    pub fn partners(&self, formula: &Formula, body: NodeId, paths: [PathId; 2]) -> Vec<ProcessId> {
        let (classes, mut named, mut nodes) = (lookalikes(self.model), FxHashMap::default(), formula.nodes_under(body));
        let mut partners = vec![None; self.model.processes.len()];
        nodes.sort_unstable();
        for node in nodes {
            let (own, operands) = (self.in_fact(&formula[node]), formula[node].operands());
            let sides = [0, 1].map(|side| {
                let own = own.iter().filter(|(path, _)| *path == paths[side]).map(|&(_, it)| Named::One(it));
                let below = operands.iter().map(|part| named.get(part).map_or(Named::None, |it: &[Named; 2]| it[side]));
                own.chain(below).fold(Named::None, Named::and)
            });
            if let [Named::One(first), Named::One(second)] = sides
                && !partners.contains(&Some(second))
                && classes.iter().any(|class| class.contains(&first) && class.contains(&second))
            {
                partners[first.index()].get_or_insert(second);
            }
            named.insert(node, sides);
        }
        // The end of each chain of partners gets its beginning.
        let earlier = |process: &ProcessId| partners.iter().position(|it| *it == Some(*process)).map(ProcessId::from);
        let beginning = |end: usize| std::iter::successors(Some(end.into()), earlier).last();
        (0..partners.len()).filter_map(|process| partners[process].or_else(|| beginning(process))).collect()
    }
}
