//! Whether one of some guards is true, whatever the variables hold.

use indexmap::IndexMap;

use crate::model::{Comparison, Condition, Domain, Expr, Model, Operator, Rational, Value};

const MOST_CASES: usize = 1024;
const ZERO: Expr = Expr::Constant(Value::Number(Rational::ZERO));

/// What is compared: a value of which all that matters is where it lies among constants, or else a difference.
#[derive(PartialEq, Eq, Hash)]
enum Quantity<'m> {
    Value(&'m Expr),
    Difference(&'m Expr, &'m Expr),
}

/// Quantities are taken to be independent, so a yes is certain. No part of a guard may fail.
///
/// `clock_is_right` says whether a comparison of a clock is sure to be true.
pub fn one_is_true(model: &Model, guards: &[&Condition], clock_is_right: &dyn Fn(&Condition) -> bool) -> bool {
    let mut cases = Cases { model, clock_is_right, values: IndexMap::new() };
    guards.iter().for_each(|guard| cases.collect(guard));
    let count = cases.values.values().try_fold(1, |count: usize, values| count.checked_mul(values.len()));
    let Some(count) = count.filter(|&count| count <= MOST_CASES) else { return false };
    (0..count).all(|case| guards.iter().any(|guard| cases.is_true(guard, case)))
}

struct Cases<'m> {
    model: &'m Model,
    clock_is_right: &'m dyn Fn(&Condition) -> bool,
    /// Those that each quantity must be tried with.
    values: IndexMap<Quantity<'m>, Vec<Value>>,
}

enum Test<'m> {
    Compares(Quantity<'m>, Comparison, Value),
    Is(bool, &'m Condition),
}

impl<'m> Cases<'m> {
    fn test(&self, expr: &'m Expr) -> Test<'m> {
        let (comparison, left, right) = match expr {
            Expr::Binary(Operator::Compare(comparison), _, left, right) => (*comparison, &**left, &**right),
            _ => (Comparison::NotEqual, expr, &ZERO),
        };
        match (left, right) {
            (Expr::Test(inner), _) if *right == ZERO && comparison == Comparison::Equal => Test::Is(false, inner),
            (Expr::Test(inner), _) if *right == ZERO && comparison == Comparison::NotEqual => Test::Is(true, inner),
            (_, Expr::Constant(constant)) if self.domain(left).is_some() => {
                Test::Compares(Quantity::Value(left), comparison, constant.clone())
            }
            _ => Test::Compares(Quantity::Difference(left, right), comparison, 0.into()),
        }
    }

    fn domain(&self, expr: &Expr) -> Option<&'m Domain> {
        let Expr::Read(cell) = expr else { return None };
        let mut domains = cell.variables(self.model).into_iter().map(|it| &self.model.variables[it.index()].domain);
        domains.next().filter(|first| domains.all(|other| other == *first))
    }

    fn collect(&mut self, condition: &'m Condition) {
        match condition {
            Condition::Constant(_) | Condition::Clock(..) => {}
            Condition::All(parts) | Condition::Any(parts) => parts.iter().for_each(|part| self.collect(part)),
            Condition::Written(_, meaning) => self.collect(meaning),
            Condition::Holds(expr) => match self.test(expr) {
                Test::Is(_, inner) => self.collect(inner),
                Test::Compares(quantity, _, constant) => {
                    let domain = if let Quantity::Value(read) = quantity { self.domain(read) } else { None };
                    let values = self.values.entry(quantity).or_default();
                    values.extend(around(&constant, domain.unwrap_or(&Domain::Range(-1, 1))));
                    values.sort();
                    values.dedup();
                }
            },
        }
    }

    /// A case counts through the values of every quantity, the first fastest.
    fn is_true(&self, condition: &'m Condition, case: usize) -> bool {
        match condition {
            Condition::Constant(truth) => *truth,
            Condition::Clock(..) => (self.clock_is_right)(condition),
            Condition::All(parts) => parts.iter().all(|part| self.is_true(part, case)),
            Condition::Any(parts) => parts.iter().any(|part| self.is_true(part, case)),
            Condition::Written(_, meaning) => self.is_true(meaning, case),
            Condition::Holds(expr) => match self.test(expr) {
                Test::Is(truth, inner) => self.is_true(inner, case) == truth,
                Test::Compares(quantity, comparison, constant) => {
                    let (place, _, values) = self.values.get_full(&quantity).expect("it has been collected");
                    let stride: usize = self.values.values().take(place).map(Vec::len).product();
                    let value = &values[case / stride % values.len()];
                    let are_numbers = matches!((value, &constant), (Value::Number(_), Value::Number(_)));
                    let needs_no_order = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
                    (are_numbers || needs_no_order) && comparison.holds(value, &constant)
                }
            },
        }
    }
}

/// Values of the domain on each side of the constant, and at it.
fn around(constant: &Value, domain: &Domain) -> Vec<Value> {
    let (first, last) = domain.slots();
    let middle = match (domain, constant) {
        (Domain::Listed(values), _) => return values.clone(),
        (_, Value::Number(number)) => number.to_integer(),
        (_, Value::Symbol(_)) => 0,
    };
    [-1, 0, 1].map(|step| middle.saturating_add(step).clamp(first.into(), last.into()).into()).into()
}
