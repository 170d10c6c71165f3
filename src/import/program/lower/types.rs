//! Types, with their sizes known.

use std::rc::Rc;
use std::sync::Arc;

use super::scope::Entity;
use super::{Lowering, build};
use crate::import::errors::{Result, duplicate, mistyped, unsupported};
use crate::import::limits::{ELEMENTS, NESTING};
use crate::import::program::ast::{BaseType, Dimension, ExprKind, TypeExpr, Variables};
use crate::model::{Expr as Code, Name, NamePart};
use crate::source::Span;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Type {
    pub shape: Shape,
    /// The number of leaves.
    pub size: u32,
    depth: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    Leaf(Leaf),
    Array { element: Rc<Type>, low: i32, count: u32 },
    Struct(Rc<[(Arc<str>, Type)]>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Leaf {
    Int(i32, i32),
    Bool,
    Clock,
    Channel { urgent: bool, broadcast: bool },
}

/// A type, and whether things of it are constant.
#[derive(Clone)]
pub struct Qualified {
    pub of: Type,
    pub constant: bool,
}

impl Leaf {
    pub const ANY_INT: Self = Self::Int(i32::MIN, i32::MAX);
    const DEFAULT_INT: Self = Self::Int(i16::MIN as i32, i16::MAX as i32);

    pub fn is_number(self) -> bool {
        matches!(self, Self::Int(..) | Self::Bool)
    }

    /// The value as a leaf of this type holds it, or a failure.
    pub fn admit(self, value: Code) -> Code {
        match self {
            Self::Int(low, high) => build::within(low, high, value),
            _ => build::truth(value),
        }
    }
}

impl From<Leaf> for Type {
    fn from(leaf: Leaf) -> Self {
        Self { shape: Shape::Leaf(leaf), size: 1, depth: 0 }
    }
}

impl Type {
    fn compound(shape: Shape, size: usize, depth: usize, span: Span) -> Result<Self> {
        ELEMENTS.check(size, span)?;
        NESTING.check(depth + 1, span)?;
        Ok(Self { shape, size: size as u32, depth: depth + 1 })
    }

    pub fn array(self, low: i32, high: i32, span: Span) -> Result<Self> {
        let count = usize::try_from(i64::from(high) - i64::from(low) + 1).ok().filter(|&count| count > 0);
        let count = count.ok_or_else(|| mistyped(span, "an array needs at least one element"))?;
        let (size, depth) = (count.saturating_mul(self.size as usize), self.depth);
        Self::compound(Shape::Array { element: Rc::new(self), low, count: count as u32 }, size, depth, span)
    }

    pub fn leaf(&self) -> Option<Leaf> {
        if let Shape::Leaf(leaf) = self.shape { Some(leaf) } else { None }
    }

    /// Says what a type is made of, since clocks and channels are never mixed with anything else.
    pub fn first_leaf(&self) -> Leaf {
        match &self.shape {
            Shape::Leaf(leaf) => *leaf,
            Shape::Array { element, .. } => element.first_leaf(),
            Shape::Struct(fields) => fields[0].1.first_leaf(),
        }
    }

    pub fn leaves(&self) -> Vec<Leaf> {
        match &self.shape {
            Shape::Leaf(leaf) => vec![*leaf],
            Shape::Array { element, count, .. } => element.leaves().repeat(*count as usize),
            Shape::Struct(fields) => fields.iter().flat_map(|(_, field)| field.leaves()).collect(),
        }
    }

    /// `a[1].f` is named `a(1).f`.
    pub fn name_leaves(&self, name: Name, names: &mut Vec<Name>) {
        match &self.shape {
            Shape::Leaf(_) => names.push(name),
            Shape::Array { element, low, count } => {
                for index in (i64::from(*low)..).take(*count as usize) {
                    let mut name = name.clone();
                    name.0.last_mut().into_iter().for_each(|part| part.indices.push(index.into()));
                    element.name_leaves(name, names);
                }
            }
            Shape::Struct(fields) => {
                for (base, field) in fields.iter() {
                    let part = NamePart { base: base.clone(), indices: Vec::new() };
                    field.name_leaves(Name(name.0.iter().cloned().chain([part]).collect()), names);
                }
            }
        }
    }

    /// About how many parts the names of its leaves have together.
    pub fn naming_cost(&self) -> usize {
        self.size as usize * (4 + self.depth)
    }

    /// Whether the two differ at most in the ranges of their numbers and the kinds of their channels.
    pub fn is_like(&self, other: &Self) -> bool {
        match (&self.shape, &other.shape) {
            (Shape::Leaf(a), Shape::Leaf(b)) => {
                a.is_number() && b.is_number() || std::mem::discriminant(a) == std::mem::discriminant(b)
            }
            (Shape::Array { element: a, low, count }, Shape::Array { element: b, low: b_low, count: b_count }) => {
                (low, count) == (b_low, b_count) && a.is_like(b)
            }
            (Shape::Struct(a), Shape::Struct(b)) => {
                a.len() == b.len() && a.iter().zip(b.iter()).all(|(a, b)| a.0 == b.0 && a.1.is_like(&b.1))
            }
            _ => false,
        }
    }
}

impl Lowering {
    pub(super) fn resolve_type(&mut self, written: &TypeExpr) -> Result<Qualified> {
        self.spend(1, written.span)?;
        let of = match &written.base {
            BaseType::Int if written.constant => Leaf::ANY_INT.into(),
            BaseType::Int => Leaf::DEFAULT_INT.into(),
            BaseType::Range(low, high) => Leaf::Int(self.constant(low)?, self.constant(high)?).into(),
            BaseType::Scalar(size) => Leaf::Int(0, self.constant(size)?.saturating_sub(1)).into(),
            BaseType::Bool => Leaf::Bool.into(),
            BaseType::Clock => Leaf::Clock.into(),
            &BaseType::Channel { urgent, broadcast } => Leaf::Channel { urgent, broadcast }.into(),
            BaseType::Void => return Err(mistyped(written.span, "only a function's result can be `void`")),
            BaseType::Struct(fields) => self.struct_type(fields, written.span)?,
            BaseType::Named(name) => match self.scopes.get(name, "type")? {
                (Entity::Type(named), _) => {
                    return Ok(Qualified { of: named.of.clone(), constant: named.constant || written.constant });
                }
                _ => return Err(mistyped(name.span, format!("`{}` is not a type", name.text))),
            },
        };
        Ok(Qualified { of, constant: written.constant })
    }

    pub(super) fn with_dimensions(&mut self, element: &Type, dimensions: &[Dimension]) -> Result<Type> {
        dimensions.iter().rev().try_fold(element.clone(), |element, dimension| {
            let ((low, high), span) = match dimension {
                Dimension::Type(written) => (self.range_of(written)?, written.span),
                Dimension::Expr(expr) => match &expr.kind {
                    ExprKind::Name(name) if matches!(self.scopes.find(&name.text), Some((Entity::Type(_), _))) => {
                        let written =
                            TypeExpr { constant: false, base: BaseType::Named(name.clone()), span: expr.span };
                        (self.range_of(&written)?, expr.span)
                    }
                    _ => ((0, self.constant(expr)?.saturating_sub(1)), expr.span),
                },
            };
            element.array(low, high, span)
        })
    }

    /// The first and the last value of a type that can be counted through.
    pub fn range_of(&mut self, written: &TypeExpr) -> Result<(i32, i32)> {
        match self.resolve_type(written)?.of.leaf() {
            Some(Leaf::Int(low, high)) if low > high => {
                Err(unsupported(written.span, "empty ranges", &format!("this one runs from {low} to {high}")))
            }
            Some(leaf @ Leaf::Int(low, high)) if leaf != Leaf::ANY_INT => Ok((low, high)),
            Some(Leaf::Bool) => Ok((0, 1)),
            _ => Err(mistyped(written.span, "this must be a range such as `int[0,3]`, or a scalar set")),
        }
    }

    fn struct_type(&mut self, groups: &[Variables], span: Span) -> Result<Type> {
        let mut fields = indexmap::IndexMap::new();
        for group in groups {
            let base = self.resolve_type(&group.of)?.of;
            if !base.first_leaf().is_number() {
                return Err(unsupported(group.of.span, "clocks and channels inside a struct", "declare it on its own"));
            }
            for declarator in &group.declarators {
                let (name, field) = (&declarator.name, self.with_dimensions(&base, &declarator.dimensions)?);
                self.spend(1, name.span)?;
                if fields.insert(name.text.clone(), field).is_some() {
                    return Err(duplicate(name.span, &name.text));
                }
            }
        }
        let size = fields.values().map(|field| field.size as usize).sum();
        let depth = fields.values().map(|field| field.depth).max().unwrap_or(0);
        Type::compound(Shape::Struct(fields.into_iter().collect()), size, depth, span)
    }
}
