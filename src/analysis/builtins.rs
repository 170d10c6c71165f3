//! The names that need no declaration. A value of the user's own hides one.

use crate::model::Operator;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    /// `bool`
    Bool,
    Truth(bool),
    Function(Function),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Min,
    Max,
    Abs,
    Div,
    Pow,
    Bit,
    BitAnd,
    BitOr,
    BitXor,
    Shl,
    Shr,
}

impl Builtin {
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::Bool, Self::Truth(true), Self::Truth(false)].into_iter().chain(Function::ALL.map(Self::Function))
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|builtin| builtin.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Bool => "bool",
            Self::Truth(true) => "true",
            Self::Truth(false) => "false",
            Self::Function(function) => function.name(),
        }
    }
}

impl Function {
    pub const ALL: [Self; 11] = {
        use Function::*;
        [Min, Max, Abs, Div, Pow, Bit, BitAnd, BitOr, BitXor, Shl, Shr]
    };

    /// `None` for `abs`, which has a single operand.
    pub fn operator(self) -> Option<Operator> {
        Some(match self {
            Self::Abs => return None,
            Self::Min => Operator::Minimum,
            Self::Max => Operator::Maximum,
            Self::Div => Operator::FlooredDivide,
            Self::Pow => Operator::Power,
            Self::Bit => Operator::Bit,
            Self::BitAnd => Operator::BitAnd,
            Self::BitOr => Operator::BitOr,
            Self::BitXor => Operator::BitXor,
            Self::Shl => Operator::ShiftLeft,
            Self::Shr => Operator::ShiftRight,
        })
    }

    pub fn name(self) -> &'static str {
        self.operator().map_or("abs", Operator::spelling)
    }

    pub fn parameters(self) -> &'static [&'static str] {
        match self {
            Self::Abs => &["a"],
            Self::Bit => &["v", "i"],
            Self::Shl | Self::Shr => &["v", "n"],
            _ => &["a", "b"],
        }
    }
}
