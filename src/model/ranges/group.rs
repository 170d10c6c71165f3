//! The cells that an index can choose from.

use std::sync::Arc;

use crate::model::{Address, Cell, Expr, FamilyId, Model, Subscript, Table};

/// What a position counts in.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Store {
    Variables,
    Locals,
    Table(Arc<Table>),
}

/// The same for all uses of an array, whatever their indices, so that its elements are visited once for all of them.
#[derive(PartialEq, Eq, Hash)]
pub enum Group {
    Family(FamilyId),
    /// Its indices are blanked.
    Array(Store, Address),
}

/// What a cell may stand for.
pub enum Choice {
    One(Store, usize),
    Among(Group),
    Location,
}

impl Choice {
    pub fn of(cell: &Cell) -> Self {
        let (store, address) = match cell {
            Cell::Variable(address) => (Store::Variables, address),
            Cell::Local(address) => (Store::Locals, address),
            Cell::Entry(table, address) => (Store::Table(table.clone()), address),
            Cell::Member(family, _) => return Self::Among(Group::Family(*family)),
            Cell::At(_) => return Self::Location,
        };
        if let Some(position) = address.fixed() {
            return Self::One(store, position);
        }
        let blanked = address.subscripts.iter().map(|subscript| Subscript { index: Expr::number(0), ..*subscript });
        Self::Among(Group::Array(store, Address { first: address.first, subscripts: blanked.collect() }))
    }
}

impl Group {
    pub fn cells(&self, model: &Model) -> (Store, Vec<usize>) {
        match self {
            Self::Family(family) => {
                (Store::Variables, model.families[family.index()].members.values().map(|id| id.index()).collect())
            }
            Self::Array(store, address) => (store.clone(), address.positions()),
        }
    }

    /// False only if the variable is not in it.
    pub fn may_hold(&self, model: &Model, variable: usize) -> bool {
        match self {
            Self::Family(family) => {
                let indices = model.variables[variable].name.0.last().map_or(&[][..], |part| &part.indices);
                model.families[family.index()].members.get(indices) == Some(&variable.into())
            }
            Self::Array(Store::Variables, Address { first, subscripts }) => {
                let length: u32 = subscripts.iter().map(|subscript| (subscript.count - 1) * subscript.stride).sum();
                (*first as usize..=(first + length) as usize).contains(&variable)
            }
            Self::Array(..) => false,
        }
    }
}
