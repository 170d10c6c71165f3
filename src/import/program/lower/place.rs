//! Things that have an address: variables, constant tables, clocks, channels, and their parts.

use std::sync::Arc;

use super::types::{Leaf, Shape, Type};
use super::{Lowering, build};
use crate::import::errors::{Result, mistyped, unknown};
use crate::import::program::Dialect;
use crate::import::program::ast::Ident;
use crate::model::{Address, Cell, Expr as Code, Subscript, Table};
use crate::source::Span;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Store {
    Variables,
    Locals,
    Constants(Arc<Table>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Place {
    pub of: Type,
    /// Clocks and channels are numbered on their own, and count as variables.
    pub store: Store,
    pub address: Address,
    pub read_only: bool,
    /// Runs before the place is used. It makes a function's result, or the locals that the subscripts read.
    pub setup: Vec<Code>,
}

impl Place {
    pub fn new(of: Type, store: Store, first: u32) -> Self {
        let read_only = matches!(store, Store::Constants(_));
        Self { of, store, address: Address::at(first), read_only, setup: Vec::new() }
    }

    fn address_of(&self, leaf: u32) -> Address {
        Address { first: self.address.first + leaf, ..self.address.clone() }
    }

    fn cell(&self, leaf: u32) -> Cell {
        match &self.store {
            Store::Variables => Cell::Variable(self.address_of(leaf)),
            Store::Locals => Cell::Local(self.address_of(leaf)),
            Store::Constants(table) => Cell::Entry(table.clone(), self.address_of(leaf)),
        }
    }

    pub fn field(mut self, name: &Ident) -> Result<Self> {
        let Shape::Struct(fields) = self.of.shape else {
            return Err(mistyped(name.span, format!("only a struct has fields such as `{}`", name.text)));
        };
        let position = fields.iter().position(|(field, _)| *field == name.text);
        let known = fields.iter().map(|(field, _)| &**field);
        let position = position.ok_or_else(|| unknown(name.span, "field", &name.text, known))?;
        self.address.first += fields[..position].iter().map(|(_, before)| before.size).sum::<u32>();
        Ok(Self { of: fields[position].1.clone(), ..self })
    }
}

impl Lowering {
    pub(super) fn local(&mut self, of: Type, span: Span) -> Result<Place> {
        let first = self.fresh_locals(of.size, span)?;
        Ok(Place::new(of, Store::Locals, first))
    }

    /// A constant index that is out of range is kept: a guard may well prevent it from ever being used.
    pub(super) fn element(&mut self, mut array: Place, index: Code, span: Span) -> Result<Place> {
        let (of, low, count) = match array.of.shape {
            Shape::Array { element, low, count } => ((*element).clone(), low, count),
            Shape::Leaf(leaf) if self.dialect == Dialect::TChecker => (leaf.into(), 0, 1),
            _ => return Err(mistyped(span, "only an array can be indexed")),
        };
        match index.as_int() {
            Some(number) if number >= low && number.abs_diff(low) < count => {
                array.address.first += number.abs_diff(low) * of.size;
            }
            _ => array.address.subscripts.push(Subscript { index, low, count, stride: of.size }),
        }
        // The analyses of a model list each clock that a subscript can choose, and glance at each variable.
        let candidates: usize = array.address.subscripts.iter().map(|subscript| subscript.count as usize).product();
        self.spend(if of.first_leaf() == Leaf::Clock { candidates } else { candidates / 64 }, span)?;
        Ok(Place { of, ..array })
    }

    /// Computes the subscripts once, so that the place can be used several times.
    pub(super) fn pinned(&mut self, mut place: Place, span: Span) -> Result<Place> {
        for subscript in &mut place.address.subscripts {
            let slot = self.fresh_locals(1, span)?;
            place
                .setup
                .push(build::write_local(slot, std::mem::replace(&mut subscript.index, build::read_local(slot))));
        }
        Ok(place)
    }

    /// Leaves the place's setup to the caller.
    pub(super) fn read(&mut self, place: &Place, leaf: u32) -> Code {
        self.touches.reads_state |= place.store == Store::Variables;
        match (&place.store, place.address.fixed()) {
            (Store::Constants(table), Some(first)) => Code::Constant(table.values()[first + leaf as usize].clone()),
            _ => Code::Read(place.cell(leaf)),
        }
    }

    /// Writes each leaf. It leaves the place's setup to the caller.
    pub(super) fn write(&mut self, place: &Place, values: Vec<Code>) -> Code {
        self.touches.writes_state |= place.store == Store::Variables;
        build::sequence((0..).zip(place.of.leaves()).zip(values).map(|((leaf, kind), value)| {
            let cell = place.cell(leaf);
            match (kind, &place.store) {
                (Leaf::Clock, _) => Code::SetClock(place.address_of(leaf), Box::new(value)),
                // The machine checks a variable's range itself, and can then name the variable.
                (Leaf::Int(..), Store::Variables) => Code::Write(cell, Box::new(value)),
                _ => Code::Write(cell, Box::new(kind.admit(value))),
            }
        }))
    }
}
