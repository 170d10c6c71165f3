//! Rewrites a formula as a claim about the states of the [`System`].

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::{Claim, Claims, Scale, State, System};
use crate::check::{Budget, Question, Stop};
use crate::logic::{Atom, Interval, Node, NodeId, PathId, Quantifier, Runs};
use crate::model::{Cell, Comparison, Configuration, Expr, Semantics};

pub fn lower(question: Question<'_>, system: &System, scale: &Scale, budget: &Budget) -> Result<(Claims, Claim), Stop> {
    let claims = Claims::new(question.runs == Runs::Any);
    let mut lowering = Lowering { question, system, scale, budget, claims, done: FxHashMap::default() };
    let root = lowering.claim(question.root, 0)?;
    Ok((lowering.claims, root))
}

struct Lowering<'a> {
    question: Question<'a>,
    system: &'a System,
    scale: &'a Scale,
    budget: &'a Budget<'a>,
    claims: Claims,
    done: FxHashMap<NodeId, Claim>,
}

/// A path that a comparison reads, with its states grouped by what the comparison reads there.
type Groups = (PathId, Vec<Vec<usize>>);

impl Lowering<'_> {
    fn claim(&mut self, id: NodeId, paths: u32) -> Result<Claim, Stop> {
        if let Some(&known) = self.done.get(&id) {
            return Ok(known);
        }
        self.budget.reserve(self.system.states.len())?;
        let formula = self.question.formula;
        let mut each = |parts: &[NodeId]| parts.iter().map(|&part| self.claim(part, paths)).collect();
        let claim = match &formula[id] {
            Node::Constant(truth) => Claim::constant(*truth),
            Node::Literal { atom, path, positive } => self.literal(*atom, path.0, *positive),
            Node::Compare(comparison, left, right) => {
                self.compare(*comparison, [left, right], &self.groups([left, right])?, &mut Vec::new())?
            }
            Node::And(parts) => Result::map(each(parts), |parts: Vec<_>| self.claims.and(parts))?,
            Node::Or(parts) => Result::map(each(parts), |parts: Vec<_>| self.claims.or(parts))?,
            Node::Implies { unless, conclusion, .. } => {
                Result::map(each(&[*unless, *conclusion]), |parts: Vec<_>| self.claims.or(parts))?
            }
            Node::Until(interval, left, right) => {
                let sides = [self.claim(*left, paths)?, self.claim(*right, paths)?];
                self.until(interval, sides, paths)
            }
            Node::Release(interval, left, right) => {
                let sides = [!self.claim(*left, paths)?, !self.claim(*right, paths)?];
                !self.until(interval, sides, paths)
            }
            Node::Quantified { quantifier, name, body } => {
                let body = self.claim(*body, paths + 1)?;
                match quantifier {
                    Quantifier::Exists => self.claims.exists(paths, id, name.clone(), body),
                    Quantifier::Forall => !self.claims.exists(paths, id, name.clone(), !body),
                }
            }
        };
        self.done.insert(id, claim);
        Ok(claim)
    }

    /// In point semantics an operator sees only the instants at which some path in scope has an event.
    fn until(&mut self, interval: &Interval, [mut left, mut right]: [Claim; 2], paths: u32) -> Claim {
        if self.system.semantics == Semantics::Point {
            let events: Vec<Claim> = (0..paths).map(|path| self.literal(Atom::Event, path, true)).collect();
            let event = self.claims.or(events);
            left = self.claims.or([!event, left]);
            right = self.claims.and([event, right]);
        }
        self.claims.until(self.scale.window(interval), left, right)
    }

    fn literal(&mut self, atom: Atom, path: u32, positive: bool) -> Claim {
        let model = self.question.model;
        // `None` where neither the atom nor its negation is true.
        let value = |state: &State| {
            let configuration = &self.system.configurations[state.configuration];
            let is_seen = model.semantics != Semantics::Point || state.event.is_some();
            match (atom, state.event) {
                (Atom::Alive, _) => Some(true),
                (Atom::Event, event) => Some(event.is_some()),
                (Atom::Label(label), Some(event)) => Some(model.edges[event.index()].event.contains(&label)),
                (Atom::Label(label), None) => is_seen.then(|| model.has_label(configuration, label)),
                (Atom::Location(at), _) => is_seen.then(|| model.locations_of(configuration).any(|here| here == at)),
            }
        };
        let after_the_end = matches!(atom, Atom::Alive | Atom::Event).then_some(false);
        let values = self.system.states.iter().map(value).chain([after_the_end]);
        self.claims.is_in(path, values.map(|value| value == Some(positive)).collect())
    }

    fn configuration(&self, state: usize) -> &Configuration {
        &self.system.configurations[self.system.states[state].configuration]
    }

    /// Splits a comparison into cases, by the groups of one path after another. `chosen` has a state from each so far.
    fn compare(
        &mut self,
        comparison: Comparison,
        sides: [&Expr; 2],
        rest: &[Groups],
        chosen: &mut Vec<(PathId, usize)>,
    ) -> Result<Claim, Stop> {
        self.budget.poll()?;
        let Some(((path, groups), rest)) = rest.split_first() else {
            let seen = |path, _| chosen.iter().find(|pair| pair.0 == path).map(|pair| self.configuration(pair.1));
            return Ok(Claim::constant(self.question.model.compare_on(comparison, sides, &seen)?));
        };
        let mut cases = BTreeMap::new();
        for group in groups {
            chosen.push((*path, group[0]));
            let outcome = self.compare(comparison, sides, rest, chosen)?;
            chosen.pop();
            let states = cases.entry(outcome).or_insert_with(|| vec![false; self.system.ended() + 1]);
            group.iter().for_each(|&state| states[state] = true);
        }
        let mut parts = Vec::new();
        for (outcome, states) in cases {
            self.budget.reserve(0)?;
            let is_in = self.claims.is_in(path.0, states);
            parts.push(self.claims.and([is_in, outcome]));
        }
        Ok(self.claims.or(parts))
    }

    fn groups(&self, sides: [&Expr; 2]) -> Result<Vec<Groups>, Stop> {
        let mut readings = BTreeMap::new();
        sides.into_iter().for_each(|side| self.collect_readings(side, &mut readings));
        let group = |(path, terms): (PathId, Vec<Expr>)| {
            let mut groups = BTreeMap::<Vec<_>, Vec<usize>>::new();
            for state in 0..self.system.states.len() {
                self.budget.poll()?;
                let read = |term: &Expr| self.question.model.evaluate_on(term, &|_, _| Some(self.configuration(state)));
                groups.entry(terms.iter().map(read).collect::<Result<_, _>>()?).or_default().push(state);
            }
            Ok((path, groups.into_values().collect()))
        };
        readings.into_iter().map(group).collect()
    }

    /// The largest parts of a term that read one path each.
    fn collect_readings(&self, term: &Expr, readings: &mut BTreeMap<PathId, Vec<Expr>>) {
        let mut paths = BTreeSet::new();
        term.each_path(&mut |path| _ = paths.insert(path));
        if paths.len() <= 1 {
            return paths.into_iter().for_each(|path| readings.entry(path).or_default().push(term.clone()));
        }
        if let Expr::On(path, when, cell) = term {
            let members = cell.variables(self.question.model).into_iter();
            readings.entry(*path).or_default().extend(members.map(|it| Expr::On(*path, *when, Cell::variable(it))));
        }
        term.each_operand(&mut |operand| self.collect_readings(operand, readings));
    }
}
