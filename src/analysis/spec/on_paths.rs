//! How a formula reads the model: each variable, state and proposition on a path.

use super::parts::Shape;
use crate::analysis::catalog::{Catalog, Numbers};
use crate::analysis::evaluate::{Binding, Evaluator, Home, Reader, is_set, joined};
use crate::analysis::names::{Kind, Namespace};
use crate::analysis::report::{Failed, Fallible};
use crate::analysis::resolve::builtin_atom;
use crate::logic::{Atom, PathId};
use crate::model::{self, Cell, Comparison, Condition, Domain, LocationId, Model, Name, Semantics, Value, When};
use crate::source::{Code, Span};
use crate::syntax::ast::{Expr, Ident, Reference};

/// `None` if the model is missing or has errors.
pub struct OnPaths<'a>(pub Option<(&'a Model, &'a Catalog)>);

impl Reader for OnPaths<'_> {
    fn home(&self, evaluator: &mut Evaluator, reference: &Reference, span: Span) -> Fallible<Home<'_>> {
        require_path(evaluator, reference, span)?;
        let owners = &reference.parts[..reference.parts.len() - 1];
        let owner = evaluator.name(owners)?;
        let (model, catalog) =
            self.0.filter(|_| owners.iter().all(|it| evaluator.names.has_arity(it))).ok_or(Failed)?;
        Ok(Home { model, catalog, owner, path: Some(path_of(evaluator, reference)?) })
    }

    fn atom(&self, evaluator: &mut Evaluator, reference: &Reference, span: Span) -> Fallible<Condition> {
        require_path(evaluator, reference, span)?;
        let literal = self.literal(evaluator, reference)?;
        let (model, _) = self.0.ok_or(Failed)?;
        let at = |path, location| model::Expr::On(path, When::Now, Cell::At(location));
        let (path, carriers) = match literal {
            Shape::Literal(Atom::Location(location), path) => (path, vec![location]),
            Shape::Literal(Atom::Label(label), path) if model.semantics == Semantics::Network => {
                evaluator.spend(model.locations.len())?;
                let carriers = model.locations.iter().enumerate().filter(|(_, state)| state.labels.contains(&label));
                (path, carriers.map(|(location, _)| location.into()).collect())
            }
            Shape::Absent(_, path) if model.semantics == Semantics::Network => (path, Vec::new()),
            _ => {
                let message = "inside a value, only the variables, states and labels of a network can be read; say it \
                               with `&`, `|` and `->` around the comparison";
                return Err(evaluator.report.say(Code::Type, span, message));
            }
        };
        if carriers.is_empty() {
            // Never true, but the comparison around it must still name the path, to be false once that has ended.
            return Ok(Condition::compare(Comparison::Less, at(path, LocationId(0)), model::Expr::number(0)));
        }
        Ok(joined(carriers.into_iter().map(|location| is_set(at(path, location))).collect(), true))
    }
}

impl OnPaths<'_> {
    /// A state, a proposition, `alive` or `event`.
    pub fn literal(&self, evaluator: &mut Evaluator, reference: &Reference) -> Fallible<Shape> {
        if let Some(atom) = builtin_atom(reference) {
            self.check_builtin(evaluator, atom, &reference.parts[0].name)?;
            return Ok(Shape::Literal(atom, path_of(evaluator, reference)?));
        }
        let last = &reference.last().name;
        let kind = evaluator.names.kind_of(last).filter(|_| reference.path.is_some()).ok_or(Failed)?;
        if !matches!(kind, Kind::Proposition | Kind::State) {
            let message = format!("`{}` is {}, which a formula cannot read on a path", last.text, kind.with_article());
            return Err(evaluator.report.say(Code::Type, last.span, message));
        }
        let name = evaluator.name(&reference.parts)?;
        let (model, catalog) = self.0.ok_or(Failed)?;
        let atom = match kind {
            Kind::State => catalog.locations.get(&name).copied().map(Atom::Location),
            _ => catalog.propositions.get(&name).copied().map(Atom::Label),
        };
        match atom {
            Some(atom) => Ok(Shape::Literal(atom, path_of(evaluator, reference)?)),
            None if !reference.parts.iter().all(|part| evaluator.names.has_arity(part)) => Err(Failed),
            None if kind == Kind::State || catalog.is_imported => {
                Err(evaluator.missing(kind, &name, reference.name_span()))
            }
            None => self.absent(evaluator, model, catalog, reference, &name),
        }
    }

    fn check_builtin(&self, evaluator: &mut Evaluator, atom: Atom, written: &Ident) -> Fallible<()> {
        let Some((model, catalog)) = self.0 else { return Ok(()) };
        let name = Name::plain(&written.text);
        let variable = catalog.variables.get(&name).map(|(variable, _)| &model.variables[variable.index()]);
        if catalog.propositions.contains_key(&name) || variable.is_some_and(|it| it.domain == Domain::Boolean) {
            let message =
                format!("`{name}[…]` has a meaning of its own, but the model has a `{name}` too; rename it there");
            return Err(evaluator.report.say(Code::DuplicateName, written.span, message));
        }
        if atom == Atom::Event && model.semantics != Semantics::Point {
            let message = "`event` needs a model with `semantics point;`; this one is observed continuously, so use \
                           `alive` or a label";
            return Err(evaluator.report.say(Code::WrongSemantics, written.span, message));
        }
        Ok(())
    }

    /// An instance of a proposition that nothing carries.
    fn absent(
        &self,
        evaluator: &mut Evaluator,
        model: &Model,
        catalog: &Catalog,
        reference: &Reference,
        name: &Name,
    ) -> Fallible<Shape> {
        let names = evaluator.names;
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
                return Err(evaluator.say(Code::UnknownName, *span, message));
            }
        }
        let present = if model.semantics == Semantics::Point { Atom::Event } else { Atom::Alive };
        Ok(Shape::Absent(present, path_of(evaluator, reference)?))
    }
}

fn require_path(evaluator: &mut Evaluator, reference: &Reference, span: Span) -> Fallible<()> {
    if reference.path.is_some() {
        return Ok(());
    }
    let noun = evaluator.names.kind_of(&reference.last().name).ok_or(Failed)?.noun();
    let message = format!("say on which path to read the {noun}: `{}[…]`", evaluator.written(span));
    Err(evaluator.report.say(Code::Type, span, message))
}

fn path_of(evaluator: &Evaluator, reference: &Reference) -> Fallible<PathId> {
    match evaluator.binding(reference.path.as_ref().ok_or(Failed)?)? {
        Binding::Path(path) => Ok(*path),
        _ => Err(Failed),
    }
}
