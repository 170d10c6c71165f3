//! Expressions and conditions as plain text: native ones as they are written, and imported code approximately.

use super::show::joined;
use super::{
    Address, Cell, Comparison, Condition, Dialect, Domain, Expr, Model, Name, Operator, PathId, Unary, Value, When,
};

/// How tightly each form binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Loosest,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Atom,
}

impl Model {
    pub fn show_condition(&self, condition: &Condition) -> String {
        Writer { model: self, path_name: &numbered }.condition(condition).0
    }

    pub fn show_expr(&self, expr: &Expr) -> String {
        self.show_on_paths(expr, &numbered)
    }

    /// A side of a formula's comparison. A path whose name is empty is left out.
    pub fn show_on_paths(&self, expr: &Expr, path_name: &dyn Fn(PathId) -> String) -> String {
        Writer { model: self, path_name }.expr(expr).0
    }
}

fn numbered(path: PathId) -> String {
    format!("path {}", path.0 + 1)
}

fn within((text, level): (String, Level), context: Level) -> String {
    if level < context { format!("({text})") } else { text }
}

struct Writer<'a> {
    model: &'a Model,
    path_name: &'a dyn Fn(PathId) -> String,
}

impl Writer<'_> {
    fn condition(&self, condition: &Condition) -> (String, Level) {
        let chain =
            |parts: &[Condition], sign, level| (joined(parts, sign, |part| within(self.condition(part), level)), level);
        match condition {
            Condition::Constant(truth) => (truth.to_string(), Level::Atom),
            Condition::Holds(expr) => self.expr(expr),
            Condition::Clock(address, comparison, bound) => {
                let clock = self.element(&self.model.clocks[address.first as usize], address);
                (format!("{clock} {comparison} {}", self.at(bound, Level::Sum)), Level::Comparison)
            }
            Condition::All(parts) | Condition::Any(parts) if parts.is_empty() => {
                (matches!(condition, Condition::All(_)).to_string(), Level::Atom)
            }
            Condition::All(parts) => chain(parts, " & ", Level::And),
            Condition::Any(parts) => chain(parts, " | ", Level::Or),
            Condition::Written(text, _) => (text.to_string(), Level::And),
        }
    }

    fn at(&self, expr: &Expr, context: Level) -> String {
        within(self.expr(expr), context)
    }

    fn whole(&self, expr: &Expr) -> String {
        self.expr(expr).0
    }

    fn expr(&self, expr: &Expr) -> (String, Level) {
        match expr {
            Expr::Constant(Value::Number(number)) if !number.is_integer() => (number.to_string(), Level::Product),
            Expr::Constant(value) => (value.to_string(), Level::Atom),
            Expr::Read(cell) => (self.cell(cell), Level::Atom),
            Expr::On(path, when, cell) => {
                let (word, path) = (if *when == When::Initial { "initial " } else { "" }, (self.path_name)(*path));
                let path = if path.is_empty() { path } else { format!("[{path}]") };
                (format!("{word}{}{path}", self.cell(cell)), Level::Atom)
            }
            Expr::Write(cell, value) => {
                let value = match value.as_int() {
                    Some(truth @ (0 | 1)) if self.is_boolean(cell) => (truth == 1).to_string(),
                    _ => self.whole(value),
                };
                (format!("{} = {value}", self.cell(cell)), Level::Loosest)
            }
            Expr::SetClock(address, value) => {
                let clock = self.element(&self.model.clocks[address.first as usize], address);
                (format!("{clock} = {}", self.whole(value)), Level::Loosest)
            }
            Expr::Unary(Unary::Negate, operand) => (format!("-{}", self.at(operand, Level::Atom)), Level::Atom),
            Expr::Unary(Unary::Absolute, operand) => (format!("abs({})", self.whole(operand)), Level::Atom),
            Expr::Binary(operator, dialect, left, right) => self.binary(*operator, *dialect, left, right),
            Expr::Test(condition) => self.condition(condition),
            Expr::Within(_, _, value) => self.expr(value),
            Expr::If(parts) => {
                let [test, then, otherwise] = parts.each_ref().map(|part| self.whole(part));
                (format!("if {test} then {then} else {otherwise}"), Level::Loosest)
            }
            Expr::While(test, body) => {
                (format!("while ({}) {{ {} }}", self.whole(test), self.whole(body)), Level::Loosest)
            }
            Expr::Sequence(parts) => (joined(parts, "; ", |part| self.whole(part)), Level::Loosest),
            Expr::Call(_) => ("call(…)".into(), Level::Atom),
            Expr::Return(value) => (format!("return {}", self.whole(value)), Level::Loosest),
        }
    }

    fn binary(&self, operator: Operator, dialect: Dialect, left: &Expr, right: &Expr) -> (String, Level) {
        let is_flag = match left {
            Expr::Read(cell) | Expr::On(_, _, cell) => self.is_boolean(cell),
            other => matches!(other, Expr::Test(_)),
        };
        let in_c = |sign| (sign, Level::Loosest, [Level::Atom; 2]);
        let sign = operator.spelling();
        let (sign, level, [before, after]) = match (operator, dialect) {
            (Operator::Compare(comparison @ (Comparison::Equal | Comparison::NotEqual)), _)
                if is_flag && matches!(right.as_int(), Some(0 | 1)) =>
            {
                let sign = if (comparison == Comparison::Equal) == (right.as_int() == Some(1)) { "" } else { "!" };
                return (format!("{sign}{}", self.at(left, Level::Atom)), Level::Atom);
            }
            (Operator::Compare(_), _) => (sign, Level::Comparison, [Level::Sum; 2]),
            (Operator::Add | Operator::Subtract, _) => (sign, Level::Sum, [Level::Sum, Level::Product]),
            (Operator::Multiply | Operator::Divide | Operator::Remainder, _) => {
                (sign, Level::Product, [Level::Product, Level::Atom])
            }
            (Operator::BitAnd, Dialect::C) => in_c("&"),
            (Operator::BitOr, Dialect::C) => in_c("|"),
            (Operator::BitXor, Dialect::C) => in_c("^"),
            (Operator::ShiftLeft, Dialect::C) => in_c("<<"),
            (Operator::ShiftRight, Dialect::C) => in_c(">>"),
            _ => return (format!("{sign}({}, {})", self.whole(left), self.whole(right)), Level::Atom),
        };
        (format!("{} {sign} {}", self.at(left, before), self.at(right, after)), level)
    }

    fn is_boolean(&self, cell: &Cell) -> bool {
        let variable = match cell {
            Cell::Variable(address) => Some(address.first as usize),
            Cell::Member(family, _) => self.model.families[family.index()].members.values().next().map(|it| it.index()),
            Cell::Local(_) | Cell::Entry(..) => None,
            Cell::At(_) => return true,
        };
        variable.is_some_and(|variable| self.model.variables[variable].domain == Domain::Boolean)
    }

    fn cell(&self, cell: &Cell) -> String {
        match cell {
            Cell::Variable(address) => self.element(&self.model.variables[address.first as usize].name, address),
            Cell::Member(family, indices) => {
                format!("{}({})", self.model.families[family.index()].name, joined(indices, ",", |it| self.whole(it)))
            }
            Cell::Local(address) => self.element(&Name::plain("local"), address),
            Cell::Entry(table, address) if address.subscripts.is_empty() => {
                format!("{}({})", table.name(), address.first)
            }
            Cell::Entry(table, address) => self.element(table.name(), address),
            Cell::At(location) => self.model.show_location(*location),
        }
    }

    /// The name of the first element, with the subscripts in place of its last indices.
    fn element(&self, first: &Name, address: &Address) -> String {
        let mut name = first.clone();
        let mut subscripts = address.subscripts.iter().map(|it| Value::Symbol(self.whole(&it.index).into())).rev();
        let indices = name.0.iter_mut().flat_map(|part| &mut part.indices).rev();
        indices.zip(&mut subscripts).for_each(|(index, subscript)| *index = subscript);
        name.0.last_mut().into_iter().for_each(|last| last.indices.extend(subscripts.by_ref().rev()));
        name.to_string()
    }
}
