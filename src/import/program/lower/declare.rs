//! Declarations of variables, constants, clocks, channels and types.

use super::assign::Contents;
use super::place::{Place, Store};
use super::scope::Entity;
use super::types::{Leaf, Qualified, Shape, Type};
use super::{Lowering, build};
use crate::import::NamedConstant;
use crate::import::errors::{Result, mistyped, unsupported};
use crate::import::program::ast::{Declaration, Declarator, Ident, Initialiser, Variables};
use crate::model::{Domain, Expr as Code, Name, Start, Table, Variable};
use crate::source::Span;

impl Lowering {
    /// A declaration outside any function.
    pub fn declare(&mut self, declaration: &Declaration) -> Result<()> {
        match declaration {
            Declaration::Variables(variables) => self.each_declared(variables, |this, declarator, declared| {
                let values = this.start_values(&declared, declarator)?;
                this.allocate(&declarator.name, declared, &values)
            }),
            Declaration::Types(types) => self.each_declared(types, |this, declarator, declared| {
                this.scopes.define(&declarator.name, Entity::Type(declared))
            }),
            Declaration::Function(function) => self.declare_function(function),
        }
    }

    /// TChecker's `int` or, with no range, its `clock`. It is an array unless `count` is 1.
    pub fn declare_flat(&mut self, name: &Ident, count: i32, range: Option<(i32, i32)>, start: i32) -> Result<()> {
        let leaf = Type::from(range.map_or(Leaf::Clock, |(low, high)| Leaf::Int(low, high)));
        let of = if count == 1 { leaf } else { leaf.array(0, count.saturating_sub(1), name.span)? };
        let values = vec![start; of.size as usize];
        self.allocate(name, Qualified { of, constant: false }, &values)
    }

    /// Yields the code that initialises the locals.
    pub(super) fn declare_locally(&mut self, declaration: &Declaration) -> Result<Code> {
        let mut code = Vec::new();
        match declaration {
            Declaration::Variables(variables) => self.each_declared(variables, |this, declarator, declared| {
                code.extend(this.declare_local(declarator, declared)?);
                Ok(())
            })?,
            _ => self.declare(declaration)?,
        }
        Ok(build::sequence(code))
    }

    fn each_declared(
        &mut self,
        variables: &Variables,
        mut declare: impl FnMut(&mut Self, &Declarator, Qualified) -> Result<()>,
    ) -> Result<()> {
        let base = self.resolve_type(&variables.of)?;
        variables.declarators.iter().try_for_each(|declarator| {
            self.spend(1, declarator.name.span)?;
            let of = self.with_dimensions(&base.of, &declarator.dimensions)?;
            declare(self, declarator, Qualified { of, constant: base.constant })
        })
    }

    fn declare_local(&mut self, declarator: &Declarator, declared: Qualified) -> Result<Vec<Code>> {
        let (name, Qualified { of, constant }) = (&declarator.name, declared);
        if !of.first_leaf().is_number() {
            return Err(mistyped(name.span, "a function cannot declare a clock or a channel"));
        }
        let local = self.local(of.clone(), name.span)?;
        let mut contents = Contents::default();
        let Some(initialiser) = &declarator.initialiser else {
            let slots = local.address.first..local.address.first + of.size;
            self.scopes.define(name, Entity::Place(local))?;
            return Ok(slots.map(|slot| build::write_local(slot, Code::number(0))).collect());
        };
        self.initial_contents(&of, initialiser, &mut contents)?;
        if let (true, Some(leaf), [value @ Code::Constant(_)]) = (constant, of.leaf(), &contents.leaves[..])
            && let Some(number) = leaf.admit(value.clone()).as_int()
        {
            self.define_number(name, number)?;
            return Ok(Vec::new());
        }
        contents.setup.push(self.write(&local, contents.leaves));
        self.scopes.define(name, Entity::Place(Place { read_only: constant, ..local }))?;
        Ok(contents.setup)
    }

    fn initial_contents(&mut self, of: &Type, initialiser: &Initialiser, contents: &mut Contents) -> Result<()> {
        let (items, span) = match initialiser {
            Initialiser::List(items, span) => (items, *span),
            Initialiser::Expr(expr) => {
                let Contents { setup, leaves } = self.contents_of(of, expr)?;
                contents.setup.extend(setup);
                contents.leaves.extend(leaves);
                return Ok(());
            }
        };
        let parts: Vec<&Type> = match &of.shape {
            Shape::Array { element, count, .. } => vec![element; *count as usize],
            Shape::Struct(fields) => fields.iter().map(|(_, field)| field).collect(),
            Shape::Leaf(_) => return Err(mistyped(span, "expected a number, but this is a list")),
        };
        if parts.len() != items.len() {
            return Err(mistyped(
                span,
                format!("expected {} values in this list, but found {}", parts.len(), items.len()),
            ));
        }
        parts.into_iter().zip(items).try_for_each(|(part, item)| self.initial_contents(part, item, contents))
    }

    fn start_values(&mut self, declared: &Qualified, declarator: &Declarator) -> Result<Vec<i32>> {
        let span = declarator.name.span;
        let mut contents = Contents::default();
        match &declarator.initialiser {
            None if declared.constant => return Err(mistyped(span, "a constant needs a value")),
            // UPPAAL's manual does not say where such a variable starts.
            None if admitted(&declared.of, &vec![0; declared.of.size as usize], &declarator.name).is_err() => {
                let features = "variables with no initialiser and a range that leaves out 0";
                return Err(unsupported(span, features, "give it a start value"));
            }
            None => return Ok(vec![0; declared.of.size as usize]),
            Some(_) if declared.of.first_leaf() == Leaf::Clock => {
                return Err(unsupported(span, "start values for clocks", "set the clock on a first, committed edge"));
            }
            Some(written) => {
                self.known_in_advance(span, |this| this.initial_contents(&declared.of, written, &mut contents))?
            }
        }
        self.compute_contents(contents, span)
    }

    pub(super) fn compute_contents(&mut self, contents: Contents, span: Span) -> Result<Vec<i32>> {
        let mut compute = |leaf| {
            self.spend(contents.setup.len(), span)?;
            self.compute(&build::after(contents.setup.clone(), leaf), span)
        };
        contents.leaves.into_iter().map(&mut compute).collect()
    }

    /// Adds something to the model and to the scope.
    pub(super) fn allocate(&mut self, name: &Ident, declared: Qualified, values: &[i32]) -> Result<()> {
        self.spend(declared.of.naming_cost(), name.span)?;
        let Qualified { of, constant } = declared;
        let mut names = Vec::new();
        let own_name = Name::dotted(&name.text).0;
        of.name_leaves(Name(self.owner.0.iter().cloned().chain(own_name).collect()), &mut names);
        let (store, first) = match of.first_leaf() {
            Leaf::Channel { .. } => {
                self.channels += of.size;
                (Store::Variables, (self.channels - of.size) as usize)
            }
            Leaf::Clock => {
                self.spans.clocks.extend(names.iter().map(|_| name.span));
                self.model.clocks.extend(names);
                (Store::Variables, self.model.clocks.len() - values.len())
            }
            _ if constant => {
                let values = admitted(&of, values, name)?;
                let named = names.into_iter().zip(&values);
                let named = named.map(|(leaf, &value)| (leaf, i64::from(value).into()));
                self.constants.extend(named.map(|(leaf, value)| NamedConstant { name: leaf, value, span: name.span }));
                return self.define_constant(name, of, &values);
            }
            _ => {
                for ((leaf_name, leaf), start) in names.into_iter().zip(of.leaves()).zip(admitted(&of, values, name)?) {
                    let domain =
                        if let Leaf::Int(low, high) = leaf { Domain::Range(low, high) } else { Domain::Boolean };
                    self.model.variables.push(Variable {
                        name: leaf_name,
                        domain,
                        start: Start::Value(i64::from(start).into()),
                    });
                    self.spans.variables.push(name.span);
                }
                (Store::Variables, self.model.variables.len() - values.len())
            }
        };
        self.scopes.define(name, Entity::Place(Place::new(of, store, first as u32)))
    }

    pub(super) fn define_constant(&mut self, name: &Ident, of: Type, values: &[i32]) -> Result<()> {
        if of.leaf().is_some() {
            return self.define_number(name, values[0]);
        }
        self.spend(values.len(), name.span)?;
        let table = Table::new(Name::plain(&name.text), values.iter().map(|&value| i64::from(value).into()).collect());
        self.scopes.define(name, Entity::Place(Place::new(of, Store::Constants(table), 0)))
    }
}

pub fn admitted(of: &Type, values: &[i32], name: &Ident) -> Result<Vec<i32>> {
    let admit = |(leaf, &value): (Leaf, &i32)| match leaf {
        Leaf::Int(low, high) if !(low..=high).contains(&value) => {
            let message = format!("`{}` starts at {value}; give it a value from {low} to {high}", name.text);
            Err(mistyped(name.span, message))
        }
        Leaf::Bool => Ok(i32::from(value != 0)),
        _ => Ok(value),
    };
    of.leaves().into_iter().zip(values).map(admit).collect()
}
