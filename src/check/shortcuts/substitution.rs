//! Takes quantifiers out of a formula, by saying what their paths are.

use rustc_hash::FxHashMap;

use crate::check::symmetry::{Automorphism, Binding, Renamer};
use crate::logic::{Builder, Formula, Interval, Node, NodeId, PathId, Quantifier, Runs};
use crate::model::{Arithmetic, Expr, Model, Rational, Value, VariableId};

/// What becomes of a quantifier.
#[derive(Clone, Copy)]
pub enum Fate<'a> {
    Kept,
    /// Its path is a copy of another. That makes an `exists` harder to meet, and a `forall` easier.
    Copied(Copying<'a>),
    /// The same, with whichever of these does best.
    OneOf(&'a [Copying<'a>]),
    /// All that the formula says of its path is taken to have this truth.
    Ignored(bool),
    /// The formula reads only these variables of its path, and they have these values.
    Known(&'a [(VariableId, Value)]),
}

/// The default is the path around it, as it is. Anything else is possible only at time 0.
#[derive(Clone, Copy, Default)]
pub struct Copying<'a> {
    /// One of the paths that are kept.
    pub original: Option<PathId>,
    /// Maps the copy to the original.
    pub by: Option<&'a Automorphism>,
    /// How long the copy waits at its start. The model must allow that.
    pub delay: Rational,
}

#[derive(Clone, Copy)]
struct Path<'a> {
    binding: Binding<'a>,
    delay: Rational,
    /// Unless it is kept or copied.
    gone: Option<Fate<'a>>,
}

/// When a node is read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Moment {
    is_later: bool,
    /// The latest time, and whether it is included. It is followed only once a path is delayed.
    latest: Option<(Rational, bool)>,
    /// Whether an operator above it has been moved back by a delay.
    is_shifted: bool,
}

pub struct Substitution<'a> {
    formula: &'a Formula,
    bound: Rational,
    /// By quantifier, and the number of those around it.
    fate: &'a dyn Fn(NodeId, usize) -> Fate<'a>,
    renamer: Renamer<'a>,
    builder: Builder<'a>,
    scope: Vec<Path<'a>>,
    /// How many of the paths in scope are kept.
    kept: usize,
    known: FxHashMap<(NodeId, Moment), NodeId>,
}

impl<'a> Substitution<'a> {
    /// The simplified formula and its root. `None` if the logic cannot say it.
    pub fn apply(
        (model, bound, runs): (&'a Model, Rational, Runs),
        (formula, root): (&'a Formula, NodeId),
        fate: &'a dyn Fn(NodeId, usize) -> Fate<'a>,
    ) -> Option<(Formula, NodeId)> {
        let (renamer, builder, known) = (Renamer::new(model), Builder::new(model, runs), FxHashMap::default());
        let mut substitution = Self { formula, bound, fate, renamer, builder, scope: Vec::new(), kept: 0, known };
        let start = Moment { is_later: false, latest: Some((Rational::ZERO, true)), is_shifted: false };
        let root = substitution.node(root, start)?;
        Some(substitution.builder.finish(root))
    }

    fn node(&mut self, id: NodeId, moment: Moment) -> Option<NodeId> {
        if let Some(&known) = self.known.get(&(id, moment)) {
            return Some(known);
        }
        let node = &self.formula[id];
        let new = match (node, node.as_junction()) {
            (_, Some((all, parts))) => {
                let parts = parts.into_iter().map(|part| self.node(part, moment)).collect::<Option<Vec<_>>>()?;
                self.builder.junction(all, parts)
            }
            (&Node::Until(interval, left, right), _) => self.operator((true, interval), [left, right], moment)?,
            (&Node::Release(interval, left, right), _) => self.operator((false, interval), [left, right], moment)?,
            (&Node::Quantified { quantifier, body, .. }, _) => match (self.fate)(id, self.scope.len()) {
                Fate::OneOf(copies) => {
                    let each =
                        copies.iter().map(|&copy| self.quantified((Fate::Copied(copy), quantifier), body, moment));
                    let each: Vec<_> = each.flatten().collect();
                    self.builder.junction(quantifier == Quantifier::Forall, each)
                }
                fate => self.quantified((fate, quantifier), body, moment)?,
            },
            _ => self.fact(node, moment)?,
        };
        self.known.insert((id, moment), new);
        Some(new)
    }

    fn fact(&mut self, fact: &Node, moment: Moment) -> Option<NodeId> {
        let mut paths = Vec::new();
        fact.each_path(&mut |path| paths.push(self.scope[path.index()]));
        let mut fact = fact.clone();
        match paths.iter().find_map(|path| path.gone) {
            Some(Fate::Ignored(truth)) => return Some(self.builder.constant(truth)),
            Some(_) => self.put_in_known_values(&mut fact),
            None => {}
        }
        paths.iter().all(|path| moment.is_shifted || path.delay == Rational::ZERO).then_some(())?;
        let bindings: Vec<_> = self.scope.iter().map(|path| path.binding).collect();
        Some(self.builder.fact(self.renamer.fact(&fact, &bindings)?))
    }

    fn put_in_known_values(&self, fact: &mut Node) {
        let Node::Compare(_, left, right) = fact else { return };
        let mut put_in = |part: &mut Expr| {
            if let Expr::On(path, _, cell) = part
                && let Some(Fate::Known(values)) = self.scope[path.index()].gone
                && let Some((_, value)) = values.iter().find(|(variable, _)| cell.fixed_variable() == Some(*variable))
            {
                *part = Expr::Constant(value.clone());
            }
        };
        [left, right].into_iter().for_each(|side| side.rewrite(&mut put_in));
    }

    fn operator(
        &mut self,
        (until, interval): (bool, Interval),
        [left, right]: [NodeId; 2],
        moment: Moment,
    ) -> Option<NodeId> {
        let has_a_delay = self.scope.iter().any(|path| path.delay > Rational::ZERO);
        let latest = moment.latest.zip(interval.high).filter(|_| has_a_delay).and_then(|((time, closed), high)| {
            Some((Arithmetic::Add.apply(time, high).ok()?, closed && interval.high_closed))
        });
        let is_plain = self.formula[left] == Node::Constant(until) && has_a_delay && !moment.is_shifted;
        let delay = is_plain.then(|| self.delay_in(right)).flatten().filter(|&delay| delay <= interval.low);
        let inside = Moment { is_later: true, latest, is_shifted: moment.is_shifted || delay.is_some() };
        // The bound would cut the window of the copy shorter than that of the original.
        if inside.is_shifted && latest.is_none_or(|latest| latest > (self.bound, false)) {
            return None;
        }
        let operands = [self.node(left, inside)?, self.node(right, inside)?];
        let Some(delay) = delay else { return Some(self.builder.temporal(until, interval, operands)) };
        let [low, high] = [interval.low, interval.high?].map(|end| Arithmetic::Subtract.apply(end, delay).ok());
        let earlier = Interval { low: low?, high: Some(high?), ..interval };
        let now = (earlier.low == Rational::ZERO && earlier.low_closed).then_some(operands[1]);
        let ahead = (high > Some(Rational::ZERO)).then(|| self.builder.temporal(until, earlier, operands));
        Some(self.builder.junction(!until, now.into_iter().chain(ahead)))
    }

    /// The delay of all paths that a formula reads, if they have one.
    fn delay_in(&self, root: NodeId) -> Option<Rational> {
        let mut delays = Vec::new();
        for node in self.formula.nodes_under(root).into_iter().map(|node| &self.formula[node]) {
            node.quantifier().is_none().then_some(())?;
            node.each_path(&mut |path| delays.push(self.scope[path.index()].delay));
        }
        delays.first().copied().filter(|&first| first > Rational::ZERO && delays.iter().all(|&it| it == first))
    }

    fn quantified(
        &mut self,
        (fate, quantifier): (Fate<'a>, Quantifier),
        body: NodeId,
        moment: Moment,
    ) -> Option<NodeId> {
        let own = PathId::from(self.kept);
        let plain = |path, by| Path { binding: Binding { path, by }, delay: Rational::ZERO, gone: None };
        let path = match (fate, self.scope.last().copied()) {
            (Fate::Kept, _) if !moment.is_later => plain(own, None),
            (Fate::Ignored(_) | Fate::Known(_), _) if !moment.is_later => Path { gone: Some(fate), ..plain(own, None) },
            (Fate::Copied(Copying { original, by, delay }), _) if !moment.is_later => {
                let original = original.map(PathId::index).or(self.kept.checked_sub(1)).filter(|&it| it < self.kept)?;
                Path { delay, ..plain(original.into(), by) }
            }
            (_, Some(parent)) if parent.delay > Rational::ZERO || parent.gone.is_some() => return None,
            // The branches of an image are the images of the branches.
            (Fate::Kept, Some(parent)) if parent.binding.path.index() + 1 == self.kept => plain(own, parent.binding.by),
            (Fate::Copied(_), Some(parent)) => parent,
            _ => return None,
        };
        let is_kept = matches!(fate, Fate::Kept);
        self.scope.push(path);
        self.kept += usize::from(is_kept);
        // The same quantifier may be read at time 0 and later, with two paths.
        let outside = std::mem::take(&mut self.known);
        let body = self.node(body, moment);
        self.known = outside;
        self.kept -= usize::from(is_kept);
        self.scope.pop();
        if is_kept {
            return Some(self.builder.quantified(quantifier, body?));
        }
        // A path that has ended has no branches.
        let exists = quantifier == Quantifier::Exists;
        let alive = moment.is_later.then(|| self.builder.alive(path.binding.path, exists));
        Some(self.builder.junction(exists, alive.into_iter().chain([body?])))
    }
}
