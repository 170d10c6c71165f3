//! Draws conditions and expressions, and unites the sorts between which they let values flow.

use std::sync::Arc;

use super::{Colour, Painter, Part};
use crate::check::symmetry::graph::Vertex;
use crate::check::symmetry::sorts::Holder;
use crate::model::{Address, Cell, Comparison, Condition, Domain, Expr, FamilyId, Operator, Table, Value};

/// What an address counts.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Kind {
    Clock,
    Channel,
    Variable,
    Local,
    Entry(Arc<Table>),
}

/// The things among which some indices choose.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Array {
    Family(FamilyId),
    /// Its first position, and the lowest index, the count and the stride of each dimension.
    Strided(Kind, u32, Vec<(i32, u32, u32)>),
}

impl Kind {
    fn holder(&self, position: usize) -> Holder {
        match self {
            Kind::Variable => Holder::Variable(position.into()),
            Kind::Local => Holder::Local(position),
            Kind::Clock | Kind::Channel | Kind::Entry(_) => Holder::Rigid,
        }
    }
}

impl Painter<'_> {
    pub(super) fn condition(&mut self, condition: &Condition) -> Vertex {
        match condition {
            Condition::Constant(truth) => self.term(Colour::Truth(*truth), []),
            Condition::Holds(expr) => {
                let operand = self.number(expr);
                self.form("holds", [operand])
            }
            Condition::Clock(address, comparison, bound) => {
                let operands = [self.address(address, Kind::Clock), self.number(bound)];
                self.term(Colour::Clock(*comparison), operands)
            }
            Condition::All(parts) | Condition::Any(parts) => {
                let parts = parts.iter().map(|part| self.condition(part)).collect();
                self.unordered(if matches!(condition, Condition::All(_)) { "and" } else { "or" }, parts)
            }
            Condition::Written(_, meaning) => self.condition(meaning),
        }
    }

    /// Where the result of the function that is being drawn goes, if anywhere.
    pub(super) fn result(&self) -> Option<Holder> {
        self.function.filter(|function| self.lessons.valued.contains(function)).map(Holder::Result)
    }

    fn number(&mut self, expr: &Expr) -> Vertex {
        self.expr(expr, Some(Holder::Rigid))
    }

    /// Its value goes `into` a holder, or nowhere.
    pub(super) fn expr(&mut self, expr: &Expr, into: Option<Holder>) -> Vertex {
        let own = self.source(expr);
        if let (Some(own), Some(into)) = (own, into) {
            self.lessons.sorts.unite(own, into);
        }
        let holder = into.or(own).unwrap_or(Holder::Rigid);
        let (colour, operands) = match expr {
            Expr::Constant(value) => return self.value(value, holder),
            Expr::Read(cell) => (Colour::Form("read"), vec![self.cell(cell)]),
            Expr::On(..) => unreachable!("a model names no path"),
            Expr::Write(cell, value) => (Colour::Form("write"), vec![self.cell(cell), self.expr(value, own)]),
            Expr::SetClock(clock, value) => {
                (Colour::Form("set"), vec![self.address(clock, Kind::Clock), self.number(value)])
            }
            Expr::Unary(operator, operand) => (Colour::Unary(*operator), vec![self.number(operand)]),
            Expr::Binary(operator, dialect, left, right) => {
                let is_equality = matches!(operator, Operator::Compare(Comparison::Equal | Comparison::NotEqual));
                let both = self.source(left).or(self.source(right)).filter(|_| is_equality).or(Some(Holder::Rigid));
                (Colour::Binary(*operator, *dialect), vec![self.expr(left, both), self.expr(right, both)])
            }
            Expr::Test(condition) => (Colour::Form("test"), vec![self.condition(condition)]),
            Expr::Within(low, high, value) => {
                let domain = self.domain(&Domain::Range(*low, *high), holder);
                (Colour::Form("within"), vec![domain, self.expr(value, Some(holder))])
            }
            Expr::If(parts) => {
                let [test, then, otherwise] = &**parts;
                (Colour::Form("if"), vec![self.number(test), self.expr(then, into), self.expr(otherwise, into)])
            }
            Expr::While(test, body) => (Colour::Form("while"), vec![self.number(test), self.expr(body, None)]),
            Expr::Sequence(parts) => {
                let part = |(place, part)| self.expr(part, into.filter(|_| place == parts.len()));
                (Colour::Form("sequence"), (1..).zip(parts).map(part).collect())
            }
            Expr::Call(function) => {
                self.lessons.valued.extend(into.map(|_| *function));
                (Colour::Form("call"), vec![self.part(Part::Function(*function))])
            }
            Expr::Return(value) => (Colour::Form("return"), vec![self.expr(value, self.result())]),
        };
        self.term(colour, operands)
    }

    /// A holder that the value comes from. `None` if it is a constant, which suits any, or if there is no value.
    fn source(&self, expr: &Expr) -> Option<Holder> {
        match expr {
            Expr::Constant(_) | Expr::Return(_) => None,
            Expr::Read(cell) | Expr::Write(cell, _) => Some(match cell {
                Cell::Variable(address) => Holder::Variable((address.first as usize).into()),
                Cell::Local(address) => Holder::Local(address.first as usize),
                Cell::Member(family, _) => self.model.families[family.index()]
                    .members
                    .values()
                    .next()
                    .map_or(Holder::Rigid, |it| Holder::Variable(*it)),
                Cell::Entry(..) | Cell::At(_) => Holder::Rigid,
            }),
            Expr::Within(_, _, value) => self.source(value),
            Expr::If(parts) => self.source(&parts[1]).or_else(|| self.source(&parts[2])),
            Expr::Sequence(parts) => parts.last().map_or(Some(Holder::Rigid), |last| self.source(last)),
            Expr::Call(function) => Some(Holder::Result(*function)),
            Expr::On(..)
            | Expr::SetClock(..)
            | Expr::Unary(..)
            | Expr::Binary(..)
            | Expr::Test(_)
            | Expr::While(..) => Some(Holder::Rigid),
        }
    }

    fn cell(&mut self, cell: &Cell) -> Vertex {
        match cell {
            Cell::Variable(address) => self.address(address, Kind::Variable),
            Cell::Local(address) => self.address(address, Kind::Local),
            Cell::Entry(table, address) => self.address(address, Kind::Entry(table.clone())),
            Cell::Member(family, indices) => self.element(Array::Family(*family), indices.iter()),
            Cell::At(location) => self.part(Part::Location(location.index())),
        }
    }

    pub(super) fn address(&mut self, address: &Address, kind: Kind) -> Vertex {
        if let Some(position) = address.fixed() {
            return self.item(&kind, position);
        }
        let dimensions = address.subscripts.iter().map(|it| (it.low, it.count, it.stride)).collect();
        self.element(Array::Strided(kind, address.first, dimensions), address.subscripts.iter().map(|it| &it.index))
    }

    fn item(&mut self, kind: &Kind, position: usize) -> Vertex {
        match kind {
            Kind::Clock => self.part(Part::Clock(position)),
            Kind::Channel => self.part(Part::Channel(position)),
            Kind::Variable => self.part(Part::Variable(position)),
            Kind::Local => self.part(Part::Local(position)),
            Kind::Entry(table) => self.value(&table.values()[position], Holder::Rigid),
        }
    }

    fn element<'e>(&mut self, array: Array, indices: impl Iterator<Item = &'e Expr>) -> Vertex {
        let number = self.lessons.arrays.insert_full(array).0;
        let mut operands = vec![self.array(number)];
        operands.extend(indices.enumerate().map(|(place, it)| self.expr(it, Some(Holder::Index(number, place)))));
        self.form("element", operands)
    }

    fn array(&mut self, number: usize) -> Vertex {
        if let Some(&known) = self.arrays.get(&number) {
            return known;
        }
        let (kind, items) = self.items(self.lessons.arrays[number].clone());
        let entries = items.iter().map(|(indices, position)| {
            self.lessons.sorts.unite(kind.holder(*position), kind.holder(items[0].1));
            let mut operands = vec![self.item(&kind, *position)];
            operands.extend(indices.iter().enumerate().map(|(place, it)| self.value(it, Holder::Index(number, place))));
            self.form("entry", operands)
        });
        let entries = entries.collect();
        let vertex = self.unordered("array", entries);
        self.arrays.insert(number, vertex);
        vertex
    }

    /// Each position with its indices.
    fn items(&self, array: Array) -> (Kind, Vec<(Vec<Value>, usize)>) {
        match array {
            Array::Family(family) => {
                let members = self.model.families[family.index()].members.iter();
                (Kind::Variable, members.map(|(indices, member)| (indices.clone(), member.index())).collect())
            }
            Array::Strided(kind, first, dimensions) => {
                let mut items = vec![(Vec::new(), first as usize)];
                for (low, count, stride) in dimensions {
                    let steps = |(indices, position): (Vec<Value>, usize)| {
                        (0..count).map(move |step| {
                            let index = Value::from(i64::from(low) + i64::from(step));
                            ([&indices[..], &[index]].concat(), position + step as usize * stride as usize)
                        })
                    };
                    items = items.into_iter().flat_map(steps).collect();
                }
                (kind, items)
            }
        }
    }
}
