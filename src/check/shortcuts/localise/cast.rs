//! Which processes to keep first. No verdict rests on the choice.

use rustc_hash::FxHashSet;

use super::Kept;
use crate::check::Question;
use crate::check::shortcuts::naming::Naming;
use crate::check::symmetry::lookalikes;
use crate::logic::{Atom, Node, Quantifier};
use crate::model::Model;

/// How many processes are kept beside those that must be.
const MORE_PROCESSES: [usize; 9] = [0, 1, 2, 3, 4, 6, 8, 12, 16];
/// A junction of facts about so many processes speaks of a crowd, and of no one in it.
const CROWD: usize = 3;

pub struct Cast {
    /// Those that the formula speaks of.
    pub named: Kept,
    /// Those of which it asks only what they do by staying where they start, on an inner path.
    pub resting: Kept,
    /// Those that have no like.
    pub hubs: Kept,
    /// The rest, with those in crowds first, and one of each kind in turn.
    extras: Vec<usize>,
}

impl Cast {
    pub fn of(question: Question<'_>, naming: &Naming<'_>) -> Self {
        let Question { model, formula, .. } = question;
        let [mut named, mut resting, mut hubs, mut crowds, mut moving] =
            [(); 5].map(|()| Kept::with_capacity(model.processes.len()));
        let (nodes, mut in_a_crowd) = (formula.nodes_in_scope(question.root), FxHashSet::default());
        for (node, quantifiers) in &nodes {
            let Some((all, _)) = formula[*node].as_junction() else { continue };
            let is_asked_of_each = all != question.sought();
            let mut facts = formula.flattened(all, *node);
            facts.retain(|&it| !(is_asked_of_each && is_at_rest(question, &formula[it], quantifiers)));
            let members: FxHashSet<_> =
                facts.iter().flat_map(|&it| naming.in_fact(&formula[it])).map(|it| it.1).collect();
            in_a_crowd.extend(facts.into_iter().filter(|_| members.len() >= CROWD));
        }
        for (node, quantifiers) in &nodes {
            for (path, process) in naming.in_fact(&formula[*node]) {
                if in_a_crowd.contains(node) {
                    crowds.insert(process.index());
                } else if is_at_rest(question, &formula[*node], quantifiers) {
                    resting.insert(process.index());
                } else {
                    named.insert(process.index());
                    moving.extend((quantifiers[path.index()] != question.outer()).then_some(process.index()));
                }
            }
        }
        let mut extras = Vec::new();
        for class in lookalikes(model) {
            match class[..] {
                [only] => hubs.insert(only.index()),
                _ => extras.extend(class.iter().map(|it| it.index()).filter(|&it| !named.contains(it)).enumerate()),
            }
        }
        extras.sort_unstable_by_key(|&(turn, process)| (!crowds.contains(process), turn, process));
        resting.difference_with(&moving);
        resting.difference_with(&hubs);
        Self { named, resting, hubs, extras: extras.into_iter().map(|(_, process)| process).collect() }
    }

    /// A proof needs all that are named.
    pub fn for_proofs(&self) -> Vec<Kept> {
        let extras: Vec<_> = self.extras.iter().copied().filter(|&it| !self.resting.contains(it)).collect();
        growing(vec![self.named.clone()], &self.named | &self.hubs, &extras)
    }

    /// A witness may not, and those that rest on an inner path are the first to suspect.
    pub fn for_hunts(&self) -> Vec<Kept> {
        let mut extras = self.extras.clone();
        extras.sort_by_key(|&it| !self.resting.contains(it));
        let named = self.named.difference(&self.hubs);
        growing(Vec::new(), self.hubs.clone(), &named.chain(extras).collect::<Vec<_>>())
    }
}

/// Ever more of the processes, but never all.
fn growing(mut selections: Vec<Kept>, least: Kept, extras: &[usize]) -> Vec<Kept> {
    selections.extend(MORE_PROCESSES.map(|more| {
        let mut kept = least.clone();
        kept.extend(extras.iter().copied().take(more));
        kept
    }));
    selections.retain(|kept| !kept.is_clear() && !kept.is_full());
    selections.dedup();
    selections
}

/// Whether it is a literal about an inner path, which is as that path would have it at the start.
fn is_at_rest(question: Question<'_>, fact: &Node, quantifiers: &[Quantifier]) -> bool {
    let &Node::Literal { atom, path, positive } = fact else { return false };
    quantifiers[path.index()] != question.outer() && (is_initial(question.model, atom) == positive) != question.sought()
}

fn is_initial(model: &Model, atom: Atom) -> bool {
    match atom {
        Atom::Location(location) => model.locations[location.index()].initial,
        Atom::Label(label) => model.locations.iter().any(|it| it.initial && it.labels.contains(&label)),
        Atom::Alive | Atom::Event => true,
    }
}
