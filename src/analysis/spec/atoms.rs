//! The leaves of a formula: atoms, comparisons and intervals.

use super::expand::Expander;
use super::parts::Shape;
use crate::analysis::catalog::{Catalog, Numbers};
use crate::analysis::evaluate::{Access, Binding, Compared, Evaluator, Sort, Variables};
use crate::analysis::names::{Kind, Namespace};
use crate::analysis::repair::insert;
use crate::analysis::report::{Annotate, Failed, Fallible};
use crate::analysis::resolve::builtin;
use crate::logic::{Atom, Interval, PathId};
use crate::model::{Arithmetic, Cell, Comparison, Domain, Expr as Term, Model, Name, Rational, Semantics, Value, When};
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::ast::{self, Expr, Ident, Reference, Word};

/// The model's variables, each read on a path.
struct OnPaths<'a>(Option<&'a Catalog>);

impl Variables for OnPaths<'_> {
    type Term = Term;

    fn read(&self, evaluator: &mut Evaluator, reference: &Reference, span: Span) -> Fallible<(Term, Sort)> {
        if reference.path.is_none() {
            let written = evaluator.written(span);
            let message = format!("say on which path to read the variable: `{written}[…]`");
            return Err(evaluator.report.say(Code::Type, span, message));
        }
        let (last, owners) = reference.parts.split_last().ok_or(Failed)?;
        let owner = evaluator.name(owners)?;
        let catalog = self.0.filter(|_| is_well_formed(evaluator, reference)).ok_or(Failed)?;
        let (access, sort) = evaluator.access(catalog, owner, last, name_span(reference), self)?;
        let path = path_of(evaluator, reference)?;
        Ok(match access {
            Access::Variable(variable) => (Term::On(path, When::Now, Cell::variable(variable)), sort),
            Access::Member(family, indices) => (Term::On(path, When::Now, Cell::Member(family, indices)), sort),
        })
    }

    fn constant(value: Value) -> Term {
        Term::Constant(value)
    }

    fn arithmetic(operator: Arithmetic, left: Term, right: Term) -> Term {
        Term::exact(operator.into(), left, right)
    }
}

fn path_of(evaluator: &Evaluator, reference: &Reference) -> Fallible<PathId> {
    match evaluator.binding(reference.path.as_ref().ok_or(Failed)?)? {
        Binding::Path(path) => Ok(*path),
        _ => Err(Failed),
    }
}

/// The reference without its `[…]`.
fn name_span(reference: &Reference) -> Span {
    reference.parts.iter().map(|part| part.span).reduce(Span::cover).unwrap_or_default()
}

/// Whether each part has a number of indices that it may have. If not, that has been reported.
fn is_well_formed(evaluator: &Evaluator, reference: &Reference) -> bool {
    let names = evaluator.names;
    let mut parts = reference.parts.iter();
    parts.all(|part| names.resolved(&part.name).is_some_and(|id| names[id].arities.contains(&part.indices.len())))
}

impl Expander<'_> {
    pub(super) fn atom(&mut self, reference: &Reference, span: Span) -> Fallible<Shape> {
        if let Some(atom) = builtin(reference) {
            self.check_builtin(atom, &reference.parts[0].name)?;
            return Ok(Shape::Literal(atom, path_of(&self.evaluator, reference)?));
        }
        let last = reference.parts.last().filter(|_| reference.path.is_some()).ok_or(Failed)?;
        let kind = self.evaluator.names.kind_of(&last.name).ok_or(Failed)?;
        match kind {
            Kind::Proposition | Kind::State => {}
            Kind::Variable => return self.boolean(reference, span),
            _ => {
                let message =
                    format!("`{}` is {}, which a formula cannot read on a path", last.name.text, kind.with_article());
                return Err(self.evaluator.report.say(Code::Type, last.name.span, message));
            }
        }
        let name = self.evaluator.name(&reference.parts)?;
        let (model, catalog) = self.model.ok_or(Failed)?;
        let atom = match kind {
            Kind::State => catalog.locations.get(&name).copied().map(Atom::Location),
            _ => catalog.propositions.get(&name).copied().map(Atom::Label),
        };
        match atom {
            Some(atom) => Ok(Shape::Literal(atom, path_of(&self.evaluator, reference)?)),
            None if !is_well_formed(&self.evaluator, reference) => Err(Failed),
            None if kind == Kind::State || catalog.is_imported => {
                Err(self.evaluator.missing(kind, &name, name_span(reference)))
            }
            None => self.absent(model, catalog, reference, &name),
        }
    }

    fn check_builtin(&mut self, atom: Atom, written: &Ident) -> Fallible<()> {
        let Some((model, catalog)) = self.model else { return Ok(()) };
        let name = Name::plain(&written.text);
        let variable = catalog.variables.get(&name).map(|(variable, _)| &model.variables[variable.index()]);
        if catalog.propositions.contains_key(&name) || variable.is_some_and(|it| it.domain == Domain::Boolean) {
            let message =
                format!("`{name}[…]` has a meaning of its own, but the model has a `{name}` too; rename it there");
            return Err(self.evaluator.report.say(Code::DuplicateName, written.span, message));
        }
        if atom == Atom::Event && model.semantics != Semantics::Point {
            let message = "`event` needs a model with `semantics point;`; this one is observed continuously, so use \
                           `alive` or a label";
            return Err(self.evaluator.report.say(Code::WrongSemantics, written.span, message));
        }
        Ok(())
    }

    /// An instance of a proposition that nothing carries.
    fn absent(&mut self, model: &Model, catalog: &Catalog, reference: &Reference, name: &Name) -> Fallible<Shape> {
        let names = self.evaluator.names;
        let written = reference.parts.iter().flat_map(|part| &part.indices);
        for (index, Expr { span, .. }) in name.0.iter().flat_map(|part| &part.indices).zip(written) {
            let is_known = match index {
                Value::Symbol(it) => names.find(Namespace::Value, None, it).is_some_and(|id| names.is_inherited(id)),
                Value::Number(it) => catalog.numbers.get_or_init(|| Numbers::of(model, catalog, names)).contains(*it),
            };
            if !is_known {
                let message = format!(
                    "the model never mentions `{index}`, so it has no `{name}`; check the index, or declare the \
                     proposition there with `prop {name};`"
                );
                return Err(self.evaluator.say(Code::UnknownName, *span, message));
            }
        }
        let present = if model.semantics == Semantics::Point { Atom::Event } else { Atom::Alive };
        Ok(Shape::Absent(present, path_of(&self.evaluator, reference)?))
    }

    /// A variable that stands as a proposition.
    fn boolean(&mut self, reference: &Reference, span: Span) -> Fallible<Shape> {
        let (model, catalog) = self.model.ok_or(Failed)?;
        let (term, sort) = OnPaths(Some(catalog)).read(&mut self.evaluator, reference, span)?;
        let variable = match &term {
            Term::On(_, _, Cell::Member(family, _)) => model.families[family.index()].members.values().next().copied(),
            Term::On(_, _, cell) => cell.fixed_variable(),
            _ => None,
        };
        if variable.is_some_and(|variable| model.variables[variable.index()].domain == Domain::Boolean) {
            return Ok(Shape::Compare(Comparison::NotEqual, Box::new((term, Term::Constant(0.into())))));
        }
        let written = self.evaluator.written(span);
        let message = format!("`{written}` is a value, not true or false; compare it: `{written} == …`");
        let mut diagnostic = Diagnostic::new(Code::Type, span, message);
        if sort == Sort::Number {
            diagnostic = diagnostic.fix("Compare with 0", insert(span.end, " != 0"));
        }
        Err(self.evaluator.report.add(diagnostic))
    }

    pub(super) fn comparison(&mut self, operator: Word<Comparison>, left: &Expr, right: &Expr) -> Fallible<Shape> {
        let variables = OnPaths(self.model.map(|(_, catalog)| catalog));
        Ok(match self.evaluator.compare(operator, left, right, &variables)? {
            Compared::Known(truth) => Shape::Constant(truth),
            Compared::Varying(left, right) => Shape::Compare(operator.value, Box::new((left, right))),
        })
    }

    pub(super) fn interval(&mut self, written: Option<&ast::Interval>, is_until: bool) -> Fallible<Interval> {
        let Some(&ast::Interval { ref low, low_closed, ref high, high_closed, span }) = written else {
            return Ok(Interval::UNBOUNDED);
        };
        let (low, high) = (self.evaluator.number(low), high.as_ref().map(|it| self.evaluator.number(it)).transpose());
        let (low, high) = (low?, high?);
        let fault = match high {
            _ if low < Rational::ZERO => {
                Some(format!("this interval starts at {low}, but operators only look ahead; start at 0 or later"))
            }
            Some(high) if high < low => Some(format!(
                "this interval is empty: it starts at {low}, but ends at {high}; put the smaller end first"
            )),
            Some(high) if high == low && !(low_closed && high_closed) => {
                Some(format!("this interval is empty; write `[{low},{low}]` for a single instant"))
            }
            _ => None,
        };
        if let Some(message) = fault {
            return Err(self.evaluator.say(Code::EmptyInterval, span, message));
        }
        let always = if is_until { "false" } else { "true" };
        if high == Some(Rational::ZERO) {
            let message = format!(
                "operators look strictly ahead, so with `[0,0]` this is always {always}; to speak of now, leave the \
                 operator out"
            );
            self.evaluator.say(Code::ZeroWindow, span, message);
        } else if let Some(bound) = self.bound.filter(|&bound| low >= bound) {
            let message = format!(
                "this interval starts at {low}, but time ends before the bound {bound}, so the operator is always \
                 {always}; raise the bound"
            );
            self.evaluator.say(Code::BeyondBound, span, message);
        }
        Ok(Interval { low, low_closed, high, high_closed })
    }
}
