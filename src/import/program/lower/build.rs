//! Constructors of code that fold what is constant.

use crate::model::{Address, Cell, Comparison, Dialect, Expr as Code, Operator};

/// An operation that fails is kept, since it is an error only if it is reached.
pub fn binary(operator: Operator, left: Code, right: Code) -> Code {
    if let (Code::Constant(left), Code::Constant(right)) = (&left, &right)
        && let Ok(value) = operator.apply(Dialect::C, left, right)
    {
        return Code::Constant(value);
    }
    Code::Binary(operator, Dialect::C, Box::new(left), Box::new(right))
}

pub fn compare(comparison: Comparison, left: Code, right: Code) -> Code {
    binary(Operator::Compare(comparison), left, right)
}

pub fn not(code: Code) -> Code {
    match code {
        Code::Binary(Operator::Compare(comparison), _, left, right) => compare(comparison.opposite(), *left, *right),
        _ => compare(Comparison::Equal, code, Code::number(0)),
    }
}

/// 1 for anything but 0.
pub fn truth(code: Code) -> Code {
    not(not(code))
}

pub fn choose(test: Code, then: Code, otherwise: Code) -> Code {
    match test.as_int() {
        Some(0) => otherwise,
        Some(_) => then,
        None => Code::If(Box::new([test, then, otherwise])),
    }
}

pub fn within(low: i32, high: i32, code: Code) -> Code {
    match code.as_int() {
        Some(number) if (low..=high).contains(&number) => code,
        _ if (low, high) == (i32::MIN, i32::MAX) => code,
        _ => Code::Within(low, high, Box::new(code)),
    }
}

pub fn sequence(parts: impl IntoIterator<Item = Code>) -> Code {
    match <[Code; 1]>::try_from(Vec::from_iter(parts)) {
        Ok([only]) => only,
        Err(parts) => Code::Sequence(parts),
    }
}

pub fn after(setup: Vec<Code>, last: Code) -> Code {
    sequence(setup.into_iter().chain([last]))
}

pub fn repeat(test: Code, body: Code) -> Code {
    Code::While(Box::new(test), Box::new(body))
}

pub fn read_local(slot: u32) -> Code {
    Code::Read(Cell::Local(Address::at(slot)))
}

pub fn write_local(slot: u32, value: Code) -> Code {
    Code::Write(Cell::Local(Address::at(slot)), Box::new(value))
}
