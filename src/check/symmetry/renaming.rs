//! Restates the facts of a formula for other paths, or for their images under automorphisms.

use rustc_hash::FxHashMap;

use super::Automorphism;
use crate::logic::{Atom, Builder, Formula, InstantPart, Node, NodeId, PathId};
use crate::model::{Cell, Comparison, Expr, LocationId, Model, PropositionId, Value};

/// What stands for a path: another, which is its image if there is an automorphism.
#[derive(Clone, Copy)]
pub struct Binding<'a> {
    pub path: PathId,
    pub by: Option<&'a Automorphism>,
}

pub struct Renamer<'m> {
    model: &'m Model,
    /// By label.
    carriers: Vec<Vec<LocationId>>,
}

impl<'m> Renamer<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self { model, carriers: model.carriers_of_labels() }
    }

    /// A constant, a literal or a comparison, with a binding for each path. `None` if the logic cannot say that.
    pub fn fact(&self, fact: &Node, scope: &[Binding<'_>]) -> Option<Node> {
        match *fact {
            Node::Literal { atom, path, positive } => {
                let Binding { path, by } = scope[path.index()];
                let atom = match (atom, by) {
                    (Atom::Label(label), Some(by)) => Atom::Label(self.label(label, by)?),
                    (Atom::Location(location), Some(by)) => Atom::Location(by.locations[location.index()]),
                    _ => atom,
                };
                Some(Node::Literal { atom, path, positive })
            }
            Node::Compare(comparison, ref left, ref right) => self.comparison(comparison, [left, right], scope),
            _ => Some(fact.clone()),
        }
    }

    /// One that is carried by just the images of this one's carriers.
    fn label(&self, label: PropositionId, by: &Automorphism) -> Option<PropositionId> {
        let mut images: Vec<_> = self.carriers[label.index()].iter().map(|it| by.locations[it.index()]).collect();
        images.sort_unstable();
        let mut labels = [label.index()].into_iter().chain(0..self.carriers.len());
        labels.find(|&other| self.carriers[other] == images).map(PropositionId::from)
    }

    fn comparison(&self, comparison: Comparison, sides: [&Expr; 2], scope: &[Binding<'_>]) -> Option<Node> {
        if let [Expr::On(path, when, cell), Expr::Constant(value)] | [Expr::Constant(value), Expr::On(path, when, cell)] =
            sides
            && let (Comparison::Equal | Comparison::NotEqual, Some(variable)) = (comparison, cell.fixed_variable())
        {
            let Binding { path, by } = scope[path.index()];
            let (variable, changes) = by.map_or((variable, &[][..]), |by| {
                let (image, changes) = &by.variables[variable.index()];
                (*image, changes)
            });
            let value = changes.iter().find(|(old, _)| old == value).map_or(value, |(_, new)| new);
            let read = Expr::On(path, *when, Cell::variable(variable));
            return Some(Node::Compare(comparison, read, Expr::Constant(value.clone())));
        }
        Some(Node::Compare(comparison, self.term(sides[0], scope)?, self.term(sides[1], scope)?))
    }

    fn term(&self, term: &Expr, scope: &[Binding<'_>]) -> Option<Expr> {
        let (mut term, mut is_whole) = (term.clone(), true);
        term.rewrite(&mut |part| {
            let Expr::On(path, _, cell) = part else { return };
            let Binding { path: new, by } = scope[path.index()];
            *path = new;
            let Some(by) = by else { return };
            if let Cell::At(location) = cell {
                *location = by.locations[location.index()];
            } else if let Some(variable) = cell.fixed_variable() {
                let (image, changes) = &by.variables[variable.index()];
                *cell = Cell::variable(*image);
                *part = preimage(part, changes);
            } else {
                let mut variables = cell.variables(self.model).into_iter();
                is_whole &= variables.all(|it| by.variables[it.index()] == (it, Vec::new()));
            }
        });
        is_whole.then_some(term)
    }

    /// The part in normal form, with one path perhaps replaced by its image.
    pub fn instant_part(
        &self,
        (formula, part): (&Formula, &InstantPart),
        renamed: Option<(usize, &Automorphism)>,
        builder: &mut Builder<'_>,
    ) -> Option<NodeId> {
        let binding = |path: usize| Binding { path: path.into(), by: renamed.filter(|it| it.0 == path).map(|it| it.1) };
        let (scope, mut copies) = ((0..part.quantifiers.len()).map(binding).collect::<Vec<_>>(), FxHashMap::default());
        let mut nodes: Vec<_> = part.nodes.iter().flat_map(|&node| formula.nodes_under(node)).collect();
        nodes.sort_unstable();
        for node in nodes {
            let copy = match formula[node].as_junction() {
                Some((all, parts)) => builder.junction(all, parts.iter().map(|part| copies[part])),
                None => builder.fact(self.fact(&formula[node], &scope)?),
            };
            copies.insert(node, copy);
        }
        Some(builder.junction(part.all, part.nodes.iter().map(|node| copies[node])))
    }
}

/// The value whose image `read` yields.
fn preimage(read: &Expr, changes: &[(Value, Value)]) -> Expr {
    changes.iter().fold(read.clone(), |otherwise, (old, new)| {
        let test = Expr::compare(Comparison::Equal, read.clone(), Expr::Constant(new.clone()));
        Expr::If(Box::new([test, Expr::Constant(old.clone()), otherwise]))
    })
}
