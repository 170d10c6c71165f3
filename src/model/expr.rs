//! The one language of data: what native models, imported code and the comparisons of formulas compute with.
//!
//! Nothing is recursive, so importers give each local a fixed slot, and make one copy of a function for each thing
//! that its reference parameters are bound to. What an expression may touch can therefore be read off its text.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use super::{
    ClockId, Comparison, Condition, Dialect, FamilyId, FunctionId, LocationId, Name, Operator, PathId, Unary, Value,
    VariableId,
};

/// Statements are expressions too. Those with no value of their own yield 0. Operands run from left to right.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Constant(Value),
    Read(Cell),
    /// Only in formulas, which have no other reads but those of tables. An index names its own paths.
    On(PathId, When, Cell),
    /// Yields the value written. It fails outside a variable's domain.
    Write(Cell, Box<Expr>),
    /// Yields the clock's new value, and fails if that is negative.
    SetClock(Address, Box<Expr>),
    Unary(Unary, Box<Expr>),
    Binary(Operator, Dialect, Box<Expr>, Box<Expr>),
    /// 1 if the condition, which reads no clock, is true, and otherwise 0. It never fails.
    Test(Box<Condition>),
    /// Fails unless the value lies between the two numbers, inclusive.
    Within(i32, i32, Box<Expr>),
    /// Runs only the second if the first is not 0, and otherwise only the third.
    If(Box<[Expr; 3]>),
    While(Box<Expr>, Box<Expr>),
    /// Yields the value of the last.
    Sequence(Vec<Expr>),
    /// The caller has written the arguments to the function's locals.
    Call(FunctionId),
    Return(Box<Expr>),
}

/// Which configuration of a path a formula reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum When {
    Now,
    /// Before the first move.
    Initial,
}

/// Something that holds a value. Only variables and locals are ever written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Cell {
    /// The variables that one address can choose from have one domain.
    Variable(Address),
    /// A variable, chosen by indices that depend on variables. It fails if the family has no such member.
    Member(FamilyId, Vec<Expr>),
    /// A 32-bit integer that is written before it is read, and forgotten after each guard or update.
    Local(Address),
    Entry(Arc<Table>, Address),
    /// 1 if its process is in this location, and otherwise 0. Updates see the locations that the move leaves.
    At(LocationId),
}

/// A position among variables, locals, entries, clocks or channels: `first`, moved on by each subscript.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    pub first: u32,
    pub subscripts: Vec<Subscript>,
}

/// An index that depends on variables. It fails unless it is a whole number in `low..low + count`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Subscript {
    pub index: Expr,
    pub low: i32,
    pub count: u32,
    pub stride: u32,
}

/// A constant list of values. Expressions hold it themselves, since a specification can declare one too.
#[derive(Debug, PartialEq, Eq)]
pub struct Table {
    name: Name,
    values: Vec<Value>,
    /// Stands for the rest in a hash, so that a long table costs nothing where it is read.
    digest: u64,
}

impl Table {
    pub fn new(name: Name, values: Vec<Value>) -> Arc<Self> {
        let mut hasher = DefaultHasher::new();
        (&name, &values).hash(&mut hasher);
        Arc::new(Self { name, values, digest: hasher.finish() })
    }

    pub fn name(&self) -> &Name {
        &self.name
    }

    pub fn values(&self) -> &[Value] {
        &self.values
    }
}

impl Hash for Table {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.digest.hash(hasher);
    }
}

impl Expr {
    pub fn number(number: impl Into<i64>) -> Self {
        Self::Constant(number.into().into())
    }

    /// An operation of the project's own languages.
    pub fn exact(operator: Operator, left: Self, right: Self) -> Self {
        Self::Binary(operator, Dialect::Exact, Box::new(left), Box::new(right))
    }

    pub fn compare(comparison: Comparison, left: Self, right: Self) -> Self {
        Self::exact(Operator::Compare(comparison), left, right)
    }

    /// What it runs one after another, at any depth.
    pub fn statements(&self) -> Vec<&Self> {
        if let Self::Sequence(parts) = self { parts.iter().flat_map(Self::statements).collect() } else { vec![self] }
    }

    /// The value of a constant that is a 32-bit integer.
    pub fn as_int(&self) -> Option<i32> {
        match self {
            Self::Constant(Value::Number(number)) if number.is_integer() => number.to_integer().try_into().ok(),
            _ => None,
        }
    }
}

impl Cell {
    pub fn variable(variable: VariableId) -> Self {
        Self::Variable(Address::at(variable.0))
    }

    /// The variable, if it is always the same one.
    pub fn fixed_variable(&self) -> Option<VariableId> {
        match self {
            Self::Variable(address) => address.fixed().map(VariableId::from),
            _ => None,
        }
    }
}

impl Address {
    pub fn at(first: u32) -> Self {
        Self { first, subscripts: Vec::new() }
    }

    /// The position, if it depends on no variable.
    pub fn fixed(&self) -> Option<usize> {
        self.subscripts.is_empty().then_some(self.first as usize)
    }

    /// Every position that the subscripts can choose.
    pub fn positions(&self) -> Vec<usize> {
        self.subscripts.iter().fold(vec![self.first as usize], |starts, &Subscript { count, stride, .. }| {
            let offsets = (0..count as usize).map(|step| step * stride as usize);
            starts.into_iter().flat_map(|start| offsets.clone().map(move |offset| start + offset)).collect()
        })
    }
}

impl From<ClockId> for Address {
    fn from(clock: ClockId) -> Self {
        Self::at(clock.0)
    }
}
