//! Constants that are lists of values, or lists of such lists.

use std::sync::Arc;

use super::{Constants, Evaluator, Operand, Reader, Sort};
use crate::analysis::limits::STEPS_TO_KEEP;
use crate::analysis::report::{Failed, Fallible, gather};
use crate::model::{self, Address, Cell, Name, Subscript, Value};
use crate::source::Code;
use crate::syntax::ast::{Expr, ExprKind, Ident, Indexed};

#[derive(Debug)]
pub struct Table {
    /// Row by row.
    entries: Arc<model::Table>,
    /// How many values each index has. They count from 0.
    lengths: Vec<u32>,
    sort: Sort,
}

impl Table {
    /// Such as `0..3, 0..1`.
    pub fn ranges(&self) -> String {
        self.lengths.iter().map(|length| format!("0..{}", length - 1)).collect::<Vec<_>>().join(", ")
    }

    /// An entry as it would be written.
    pub fn spell(&self, indices: &[Value]) -> Option<String> {
        Some(match self.at(self.position(indices)?) {
            Operand::Truth(truth) => truth.to_string(),
            entry => entry.stored()?.to_string(),
        })
    }

    /// Each entry with its indices, in their order.
    pub(super) fn elements(&self) -> impl ExactSizeIterator<Item = (Vec<Value>, Operand)> {
        (0..self.entries.values().len() as u32).map(|position| {
            let indices = self.strides().map(|(length, stride)| i64::from(position / stride % length).into());
            (indices.collect(), self.at(position))
        })
    }

    /// For each index, how many values it has, and how far apart their entries are.
    fn strides(&self) -> impl Iterator<Item = (u32, u32)> {
        self.lengths.iter().scan(self.entries.values().len() as u32, |stride, &length| {
            *stride /= length;
            Some((length, *stride))
        })
    }

    fn position(&self, indices: &[Value]) -> Option<u32> {
        let offsets = indices.iter().zip(self.strides()).map(|(index, (length, stride))| match index {
            Value::Number(it) if it.is_integer() => {
                u32::try_from(*it.numer()).ok().filter(|&it| it < length).map(|it| it * stride)
            }
            _ => None,
        });
        offsets.sum::<Option<u32>>().filter(|_| indices.len() == self.lengths.len())
    }

    fn at(&self, position: u32) -> Operand {
        let value = &self.entries.values()[position as usize];
        if self.sort == Sort::Truth { Operand::Truth(*value != 0.into()) } else { Operand::Known(value.clone()) }
    }
}

/// The lengths of a table, of its first row, of that row's first, and so on. Empty for a single value.
pub fn lengths(written: &Expr) -> Vec<u32> {
    let mut lengths = Vec::new();
    let mut first = Some(written);
    while let Some(Expr { kind: ExprKind::Table(items), .. }) = first {
        lengths.push(items.len() as u32);
        first = items.first();
    }
    lengths
}

impl Evaluator<'_> {
    pub(super) fn table(&mut self, name: &Ident, written: &Expr) -> Fallible<Table> {
        let (lengths, mut items) = (lengths(written), vec![written]);
        for &length in &lengths {
            items = gather(items.into_iter().map(|item| self.row(item, length)))?.into_iter().flatten().collect();
        }
        let entries = gather(items.iter().map(|item| self.operand(item, &Constants)))?;
        self.spend(entries.len() * STEPS_TO_KEEP)?;
        let mut sort = entries.first().ok_or(Failed)?.sort();
        for (entry, item) in entries.iter().zip(items) {
            let message = "either all the entries of a table are true or false, or none is";
            sort = sort.join(entry.sort()).ok_or_else(|| self.say(Code::Type, item.span, message))?;
        }
        let values = entries.iter().filter_map(Operand::stored).collect();
        Ok(Table { entries: model::Table::new(Name::plain(&name.text), values), lengths, sort })
    }

    fn row<'e>(&mut self, written: &'e Expr, length: u32) -> Fallible<&'e [Expr]> {
        match &written.kind {
            ExprKind::Table(items) if items.len() == length as usize => Ok(items),
            _ => {
                let message =
                    format!("the rows of a table are equally long, so this must be a row of {length}, as the first is");
                Err(self.report.say(Code::Type, written.span, message))
            }
        }
    }

    pub(super) fn entry(&mut self, table: &Table, part: &Indexed, reader: &dyn Reader) -> Fallible<Operand> {
        if part.indices.len() != table.lengths.len() {
            return Err(Failed);
        }
        let indices = gather(part.indices.iter().map(|index| self.numeric(index, reader)))?;
        if let Some(known) = indices.iter().map(Operand::stored).collect::<Option<Vec<_>>>() {
            if let Some(position) = table.position(&known) {
                return Ok(table.at(position));
            }
            if !(reader.tolerates_range() && self.varies(part.span)) {
                let (entry, ranges) =
                    (model::NamePart { base: part.name.text.clone(), indices: known }, table.ranges());
                let message = format!("there is no entry `{entry}`; the table is indexed by {ranges}");
                return Err(self.say(Code::UnknownName, part.span, message));
            }
        }
        let subscripts = indices.into_iter().zip(table.strides());
        let subscripts =
            subscripts.map(|(index, (count, stride))| Subscript { index: index.into_expr(), low: 0, count, stride });
        let cell = Cell::Entry(table.entries.clone(), Address { first: 0, subscripts: subscripts.collect() });
        Ok(Operand::Varying(model::Expr::Read(cell), table.sort))
    }
}
