//! Writes a short subformula as it stands once `def`s and loops are expanded.

use super::Subject;
use crate::logic::{Formula, Interval, Node, NodeId, Quantifier};
use crate::model::{Expr, Model};

/// Anything longer does not belong in a sentence.
const LONGEST: usize = 72;

/// How tightly each form binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Quantifier,
    Iff,
    Implies,
    Or,
    And,
    Binary,
}

/// `paths` names the paths in scope, from the outside in. `None` if it is too long.
pub fn write(model: &Model, formula: &Formula, node: NodeId, paths: Vec<String>) -> Option<String> {
    let mut writer = Writer { model, formula, paths, text: String::new() };
    writer.node(node, Level::Quantifier);
    Some(writer.text).filter(|text| text.chars().count() <= LONGEST)
}

/// Empty for `[0,inf)`.
pub fn interval(interval: &Interval) -> String {
    if *interval == Interval::UNBOUNDED {
        return String::new();
    }
    let high = interval.high.map_or("inf".into(), |high| high.to_string());
    let (open, close) = (if interval.low_closed { '[' } else { '(' }, if interval.high_closed { ']' } else { ')' });
    format!("{open}{},{high}{close}", interval.low)
}

struct Writer<'a> {
    model: &'a Model,
    formula: &'a Formula,
    paths: Vec<String>,
    text: String,
}

impl Writer<'_> {
    fn node(&mut self, node: NodeId, context: Level) {
        if self.text.len() > 4 * LONGEST {
            return;
        }
        match &self.formula[node] {
            Node::Constant(truth) => self.text += &truth.to_string(),
            Node::Literal { atom, path, positive } => {
                let (sign, name) = (if *positive { "" } else { "!" }, Subject::Atom(*atom).name(self.model));
                self.text += &format!("{sign}{name}[{}]", self.paths[path.index()]);
            }
            Node::Compare(comparison, left, right) => {
                let whole = Expr::compare(*comparison, left.clone(), right.clone());
                self.text += &self.model.show_on_paths(&whole, &|path| self.paths[path.index()].clone());
            }
            Node::And(parts) => match self.equivalence(parts) {
                Some(sides) => self.joined(&sides, " <-> ", Level::Iff, context),
                None => self.joined(parts, " & ", Level::And, context),
            },
            Node::Or(parts) => self.joined(parts, " | ", Level::Or, context),
            Node::Implies { premise, conclusion, .. } => {
                self.joined(&[*premise, *conclusion], " -> ", Level::Implies, context)
            }
            whole @ (Node::Until(window, left, right) | Node::Release(window, left, right)) => {
                let is_until = matches!(whole, Node::Until(..));
                let (unary, binary) = if is_until { ('F', 'U') } else { ('G', 'R') };
                if self.formula[*left] == Node::Constant(is_until) {
                    self.text += &format!("{unary}{} ", interval(window));
                    self.node(*right, Level::Binary);
                } else {
                    self.joined(&[*left, *right], &format!(" {binary}{} ", interval(window)), Level::Binary, context);
                }
            }
            Node::Quantified { quantifier, name, body } => {
                let word = if *quantifier == Quantifier::Exists { "exists" } else { "forall" };
                let (open, close) = if context > Level::Quantifier { ("(", ")") } else { ("", "") };
                self.text += &format!("{open}{word} {name}. ");
                self.paths.push(name.to_string());
                self.node(*body, Level::Quantifier);
                self.paths.pop();
                self.text += close;
            }
        }
    }

    /// In brackets unless it binds more tightly than its `context`.
    fn joined(&mut self, parts: &[NodeId], separator: &str, level: Level, context: Level) {
        let (open, close) = if level <= context { ("(", ")") } else { ("", "") };
        self.text += open;
        for (index, &part) in parts.iter().enumerate() {
            self.text += if index == 0 { "" } else { separator };
            self.node(part, level);
        }
        self.text += close;
    }

    /// The two sides, if these parts are what `<->` between two literals expands to.
    fn equivalence(&self, parts: &[NodeId]) -> Option<[NodeId; 2]> {
        let [Node::Or(forth), Node::Or(back)] = <[NodeId; 2]>::try_from(parts).ok()?.map(|part| &self.formula[part])
        else {
            return None;
        };
        let (&[not_left, right], &[not_right, left]) = (&forth[..], &back[..]) else { return None };
        let opposed = |one: NodeId, other: NodeId| match self.formula[one] {
            Node::Literal { atom, path, positive } => {
                self.formula[other] == Node::Literal { atom, path, positive: !positive }
            }
            _ => false,
        };
        (opposed(left, not_left) && opposed(right, not_right)).then_some([left, right])
    }
}
