//! The data that sends two paths different ways, such as "token(1) equals guess(1) on a, and not on b".
//!
//! Each process is followed through its own edges, whatever their times and whatever the others do in between.

use super::Story;
use crate::check::evidence::Moment;
use crate::explain::escape::shorten;
use crate::explain::names::within_process;
use crate::explain::prose::{code, name};
use crate::model::{Cell, Comparison, Condition, Configuration, EdgeId, Expr, Operator, ProcessId, Value};

const LONGEST_EXPRESSION: usize = 60;

/// An edge that a process takes, and the configuration in which its guard is read.
#[derive(Clone, Copy)]
struct Turn<'a> {
    edge: EdgeId,
    moment: Moment,
    from: &'a Configuration,
}

/// One process at the same point of its way on two paths.
#[derive(Clone, Copy)]
struct Fork<'s> {
    story: &'s Story<'s>,
    process: ProcessId,
    /// Each witness, with its configuration. The first takes the edge in question.
    sides: [(usize, &'s Configuration); 2],
}

impl<'a> Story<'a> {
    /// A clause on the two paths that the culprit compares. `None` unless data parts them before it.
    pub(super) fn fork(&self) -> Option<String> {
        let claim = self.focus();
        let pair = self.compared_pair(&self.readings(claim, &claim.reads))?;
        let [one, other] = pair.map(|witness| self.turns(witness));
        let of_process = |(one, other): (&Vec<Turn<'a>>, &Vec<Turn<'a>>)| self.first_fork(pair, [one, other]);
        let (moment, words) = one.iter().zip(&other).filter_map(of_process).min_by_key(|(moment, _)| *moment)?;
        (moment <= claim.when.last()).then_some(words)
    }

    /// By process.
    fn turns(&self, witness: usize) -> Vec<Vec<Turn<'a>>> {
        let execution = &self.witnesses[witness].execution;
        let (mut turns, mut from) = (vec![Vec::new(); self.model.processes.len()], &execution.start);
        for step in &execution.steps {
            for &edge in &step.edges {
                turns[self.model.process_of(edge).index()].push(Turn { edge, moment: step.moment(), from });
            }
            from = &step.target;
        }
        turns
    }

    /// The configuration of a witness whose process has made `taken` turns: at `moment` if it is there then, and
    /// otherwise when it moves on.
    fn waiting(&self, witness: usize, turns: &[Turn<'a>], taken: usize, moment: Moment) -> Option<&'a Configuration> {
        let (last, next) = (turns[..taken].last(), turns.get(taken));
        if last.is_none_or(|last| last.moment <= moment) && next.is_none_or(|next| next.moment > moment) {
            return self.seen(witness, moment).map(|stay| stay.configuration);
        }
        next.map(|next| next.from)
    }

    fn first_fork(&self, pair: [usize; 2], turns: [&[Turn<'a>]; 2]) -> Option<(Moment, String)> {
        for place in 0..turns[0].len().max(turns[1].len()) {
            let next = turns.map(|turns| turns.get(place));
            let is_same_edge = next[0].map(|turn| turn.edge) == next[1].map(|turn| turn.edge);
            let tell = |own: usize| {
                let (turn, other) = (next[own]?, pair[1 - own]);
                let theirs = self.waiting(other, turns[1 - own], place, turn.moment)?;
                let process = self.model.process_of(turn.edge);
                let (edge, state) = (&self.model.edges[turn.edge.index()], self.model.location_of(theirs, process));
                let fork = Fork { story: self, process, sides: [(pair[own], turn.from), (other, theirs)] };
                let words = match next[1 - own] {
                    _ if state != edge.source => None,
                    Some(theirs) if is_same_edge && theirs.moment == turn.moment => None,
                    _ if is_same_edge => {
                        fork.bound(&edge.guard).or_else(|| fork.bound(&self.model.locations[state.index()].invariant))
                    }
                    _ => fork.test(&edge.guard),
                }?;
                Some(format!("they part in {}, where {words}", name(self.model.show_location(state))))
            };
            let words = tell(0).or_else(|| tell(1));
            // Edges with the same ends may only choose a value, as UPPAAL's `select` does, and the ways go on together.
            let [one, other] = next.map(|turn| turn.map(|turn| self.model.edges[turn.edge.index()].target));
            if words.is_some() || one != other {
                return next.into_iter().flatten().map(|turn| turn.moment).min().zip(words);
            }
        }
        None
    }
}

impl Fork<'_> {
    /// The part of a guard that the data allows on the first path, and forbids on the second.
    fn test(&self, guard: &Condition) -> Option<String> {
        if self.sides.map(|(_, it)| self.story.model.allows(guard, it)) != [Some(true), Some(false)] {
            return None;
        }
        match guard {
            Condition::All(parts) | Condition::Any(parts) => parts.iter().find_map(|part| self.test(part)),
            Condition::Holds(Expr::Test(inner)) => self.test(inner),
            Condition::Holds(expr) if is_plain(expr) => Some(self.comparison(expr)),
            Condition::Written(text, meaning) => {
                self.test(meaning).or_else(|| Some(self.only_on(0, &format!("{} is true", self.quote(text)))))
            }
            Condition::Holds(_) | Condition::Clock(..) | Condition::Constant(_) => None,
        }
    }

    /// A bound on a clock that the data sets differently.
    fn bound(&self, condition: &Condition) -> Option<String> {
        match condition {
            Condition::All(parts) | Condition::Any(parts) => parts.iter().find_map(|part| self.bound(part)),
            Condition::Written(_, meaning) => self.bound(meaning),
            Condition::Clock(_, _, bound) if is_plain(bound) => self.both_values(bound),
            Condition::Holds(_) | Condition::Clock(..) | Condition::Constant(_) => None,
        }
    }

    fn comparison(&self, test: &Expr) -> String {
        let whole = || self.only_on(0, &format!("{} is true", self.term(test)));
        let Expr::Binary(Operator::Compare(comparison), _, left, right) = test else {
            return self.both_values(test).filter(|_| matches!(test, Expr::Read(_))).unwrap_or_else(whole);
        };
        // What differs is the subject of the clause.
        let is_mirrored = self.common_value(left).is_some();
        let (comparison, left, right) =
            if is_mirrored { (comparison.mirrored(), right, left) } else { (*comparison, left, right) };
        let (side, verb) = match comparison {
            Comparison::Equal | Comparison::NotEqual if matches!(**right, Expr::Constant(_)) => {
                return self.both_values(left).unwrap_or_else(whole);
            }
            // A side that fails makes every comparison false, so "equals" would not follow.
            _ if [left, right].iter().any(|it| self.values(it).contains(&None)) => return whole(),
            Comparison::Equal => (0, "equals"),
            Comparison::NotEqual => (1, "equals"),
            Comparison::Less => (0, "is less than"),
            Comparison::LessOrEqual => (1, "is greater than"),
            Comparison::Greater => (0, "is greater than"),
            Comparison::GreaterOrEqual => (1, "is less than"),
        };
        self.only_on(side, &format!("{} {verb} {}", self.term(left), self.term(right)))
    }

    fn only_on(&self, side: usize, words: &str) -> String {
        let [own, other] = [side, 1 - side].map(|side| self.story.path(self.sides[side].0));
        format!("{words} on {own}, and not on {other}")
    }

    /// "key(1) is 0 on a and 1 on b", if it differs.
    fn both_values(&self, expr: &Expr) -> Option<String> {
        let [Some(one), Some(other)] = self.values(expr) else { return None };
        if one == other {
            return None;
        }
        let model = self.story.model;
        let told = |side: usize, value: Value| {
            let (witness, configuration) = self.sides[side];
            let value = match expr {
                Expr::Read(Cell::At(_)) => Some((value != Value::from(0)).to_string()),
                Expr::Read(cell) => {
                    model.variable_in(cell, configuration).map(|it| self.story.value_of(configuration, it))
                }
                _ => None,
            }
            .unwrap_or_else(|| value.to_string());
            (witness, format!("{} on {}", name(value), self.story.path(witness)))
        };
        let mut told = [told(0, one), told(1, other)];
        told.sort();
        Some(format!("{} is {} and {}", self.term(expr), told[0].1, told[1].1))
    }

    fn values(&self, expr: &Expr) -> [Option<Value>; 2] {
        self.sides.map(|(_, configuration)| self.story.model.evaluate_in(expr, configuration))
    }

    fn common_value(&self, expr: &Expr) -> Option<Value> {
        let [one, other] = self.values(expr);
        one.filter(|one| Some(one) == other.as_ref())
    }

    /// With each index that is the same on both paths worked out.
    fn term(&self, expr: &Expr) -> String {
        let mut known = expr.clone();
        known.rewrite(&mut |part| {
            if let Expr::Read(cell) = part {
                cell.each_operand_mut(&mut |index| {
                    if let Some(value) = self.common_value(index) {
                        *index = Expr::Constant(value);
                    }
                });
            }
        });
        let text = self.story.model.show_expr(&known);
        let is_a_word = matches!(known, Expr::Read(_) | Expr::Constant(_)) && !text.contains(' ');
        if is_a_word { name(text) } else { self.quote(&text) }
    }

    fn quote(&self, text: &str) -> String {
        code(shorten(&within_process(self.story.model, self.process, text), LONGEST_EXPRESSION))
    }
}

/// Each part of it has a value by itself, and can be shown as it was written.
fn is_plain(expr: &Expr) -> bool {
    let mut is_plain = true;
    expr.walk(&mut |part| {
        is_plain &= match part {
            Expr::Read(cell) => !matches!(cell, Cell::Local(_)),
            Expr::Constant(_) | Expr::Unary(..) | Expr::Binary(..) | Expr::Test(_) | Expr::If(_) => true,
            _ => false,
        }
    });
    is_plain
}
