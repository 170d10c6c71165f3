//! Comparisons of two values, or of two whole arrays.

use super::{Binding, Evaluator, Operand, Reader, Sort};
use crate::analysis::limits::STEPS_TO_KEEP;
use crate::analysis::names::Kind;
use crate::analysis::report::{Failed, Fallible};
use crate::model::{self, Cell, Comparison, NamePart, Value, When};
use crate::source::{Code, Span};
use crate::syntax::ast::{Expr, ExprKind, Reference};

pub enum Compared {
    Known(bool),
    /// What is left to compare, which is at least one pair. `!=` needs one of them to differ, and `==` none.
    Pairs(Vec<(model::Expr, model::Expr)>),
}

/// The elements of an array or a table, in the order of their indices.
type Elements = Vec<(Vec<Value>, Operand)>;

impl Evaluator<'_> {
    pub fn compare(&mut self, comparison: Comparison, sides: [&Expr; 2], reader: &dyn Reader) -> Fallible<Compared> {
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        let span = sides[0].span.cover(sides[1].span);
        let pairs = match sides.map(|side| self.whole_array(side)) {
            [None, None] => {
                let read = if is_equality { Self::operand } else { Self::numeric };
                let [first, second] = sides.map(|side| read(self, side, reader));
                return self.compare_pairs(comparison, [(first?, second?)], span);
            }
            [Some(first), Some(second)] if is_equality => {
                let [first, second] = [first, second].map(|(array, when)| self.elements(array, when, reader));
                self.paired([first?, second?], sides)?
            }
            [Some(_), Some(_)] => {
                let message = "whole arrays compare only with `==` and `!=`; give each an index";
                return Err(self.report.say(Code::Type, span, message));
            }
            [Some((array, _)), None] | [None, Some((array, _))] => return Err(self.lone_array(array)),
        };
        self.compare_pairs(comparison, pairs, span)
    }

    fn compare_pairs(
        &mut self,
        comparison: Comparison,
        pairs: impl IntoIterator<Item = (Operand, Operand)>,
        span: Span,
    ) -> Fallible<Compared> {
        let (decisive, mut kept) = (comparison == Comparison::NotEqual, Vec::new());
        for (first, second) in pairs {
            self.require_comparable(first.sort(), second.sort(), span)?;
            match first.stored().zip(second.stored()) {
                Some((first, second)) if comparison.holds(&first, &second) == decisive => {
                    return Ok(Compared::Known(decisive));
                }
                Some(_) => {}
                None => kept.push((first.into_expr(), second.into_expr())),
            }
        }
        Ok(if kept.is_empty() { Compared::Known(!decisive) } else { Compared::Pairs(kept) })
    }

    fn require_comparable(&mut self, first: Sort, second: Sort, span: Span) -> Fallible<()> {
        // A loop may run over a set that has both numbers and symbols.
        if !first.excludes(second) || first.join(second).is_some() && self.varies(span) {
            return Ok(());
        }
        let (first, second) = (first.with_article(), second.with_article());
        Err(self.say(Code::Type, span, format!("this compares {first} with {second}, which are never equal")))
    }

    /// Fails, with an error, if `side` is a whole array. It is compared with a single value.
    pub fn require_single(&mut self, side: &Expr) -> Fallible<()> {
        self.whole_array(side).map_or(Ok(()), |(array, _)| Err(self.lone_array(array)))
    }

    fn lone_array(&mut self, array: &Reference) -> Failed {
        let written = self.written(array.name_span());
        let message =
            format!("`{written}` is a whole array, but the other side is not; name an element: `{written}(…)`");
        self.report.say(Code::Type, array.name_span(), message)
    }

    fn whole_array<'e>(&self, side: &'e Expr) -> Option<(&'e Reference, When)> {
        let (side, when) = match &side.unparenthesized().kind {
            ExprKind::Initial(variable) => (&variable.kind, When::Initial),
            other => (other, When::Now),
        };
        let ExprKind::Reference(reference) = side else { return None };
        let id = self.names.resolved(&reference.last().name)?;
        self.names.is_whole_array(id, reference.last()).then_some((reference, when))
    }

    fn elements(&mut self, array: &Reference, when: When, reader: &dyn Reader) -> Fallible<Elements> {
        let written = &array.last().name;
        if self.names.kind_of(written) != Some(Kind::Variable) {
            let Binding::Table(table) = self.binding(written)?.clone() else { return Err(Failed) };
            self.spend(table.elements().len() * STEPS_TO_KEEP)?;
            return Ok(table.elements().collect());
        }
        let span = array.name_span();
        let home = reader.home(self, array, span)?;
        let mut name = home.owner.clone();
        name.0.push(NamePart { base: written.text.clone(), indices: Vec::new() });
        let &(family, sort) =
            home.catalog.families.get(&name).ok_or_else(|| self.missing(Kind::Variable, &name, span))?;
        if self.incomplete.contains(&*written.text) {
            return Err(Failed);
        }
        let members = &home.model.families[family.index()].members;
        self.spend(members.len() * STEPS_TO_KEEP)?;
        let element = |variable| Operand::Varying(home.read(when, Cell::variable(variable)), sort);
        Ok(members.iter().map(|(indices, &variable)| (indices.clone(), element(variable))).collect())
    }

    fn paired(&mut self, arrays: [Elements; 2], sides: [&Expr; 2]) -> Fallible<Vec<(Operand, Operand)>> {
        for (own, other) in [(0, 1), (1, 0)] {
            let is_shared = |indices: &Vec<Value>| arrays[other].binary_search_by(|(it, _)| it.cmp(indices)).is_ok();
            if let Some((indices, _)) = arrays[own].iter().find(|(indices, _)| !is_shared(indices)) {
                let indices = NamePart { base: "".into(), indices: indices.clone() };
                let (own, other) = (self.written(sides[own].span), self.written(sides[other].span));
                let message = format!(
                    "whole arrays must have the same indices, but `{own}` has an element `{indices}` and `{other}` has not"
                );
                return Err(self.say(Code::Type, sides[0].span.cover(sides[1].span), message));
            }
        }
        let [first, second] = arrays.map(|elements| elements.into_iter().map(|(_, element)| element));
        Ok(first.zip(second).collect())
    }
}
