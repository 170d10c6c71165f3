//! Lets a loop that visits like processes in the order of a counter visit them in any order.
//!
//! That leaves more executions, and makes the processes symmetric. The counter becomes a flag for each visit still due.

use std::collections::BTreeSet;

use crate::check::Question;
use crate::model::{
    Cell, Comparison, Condition, Domain, Edge, Expr, Footprint, Model, Name, Operator, Start, Statement, Storage,
    Value, Variable, VariableId,
};

const MOST_VISITS: usize = 64;

/// What an edge does with a counter.
#[derive(Default)]
struct Part {
    tested_for: Option<i32>,
    advances: bool,
    rewinds: bool,
}

/// The network with its first such loop set free, if it has one.
pub fn unordered(question: Question<'_>) -> Option<Model> {
    let (model, mut counters) = (question.model, BTreeSet::new());
    for code in model.edges.iter().flat_map(statements) {
        counters.extend(written(code).filter(|&(counter, value)| is_next(value, counter)).map(|(counter, _)| counter));
    }
    counters.first()?;
    let (read, owners) = (question.formula.footprint(model).read, Footprint::owners(model));
    let is_private = |storage: Storage| owners.contains_key(&storage) && !read.contains(&storage);
    counters.into_iter().filter(|&it| is_private(Storage::Variable(it))).find_map(|it| without(model, it))
}

fn without(model: &Model, counter: VariableId) -> Option<Model> {
    let Start::Value(start) = &model.variables[counter.index()].start else { return None };
    let (first, mut freed) = (Expr::Constant(start.clone()).as_int()?, model.clone());
    let parts = freed.edges.iter_mut().map(|edge| take_part(edge, counter, first)).collect::<Option<Vec<_>>>()?;
    let visits: BTreeSet<_> = parts.iter().filter(|part| part.advances).filter_map(|part| part.tested_for).collect();
    let is_used =
        Footprint::of_processes(&freed).iter().flat_map(Footprint::touched).any(|it| it == Storage::Variable(counter));
    let is_copied = model.variables.iter().any(|variable| variable.start == Start::SameAs(counter));
    let is_a_scan =
        (2..=MOST_VISITS).contains(&visits.len()) && visits.iter().copied().eq((first..).take(visits.len()));
    (is_a_scan && !is_used && !is_copied).then_some(())?;

    let flags: Vec<_> = (model.variables.len()..).take(visits.len()).map(|it| Cell::variable(it.into())).collect();
    let flag = Variable { name: Name::plain("due"), domain: Domain::Boolean, start: Start::Value(1.into()) };
    freed.variables.extend(vec![flag; flags.len()]);
    let is = |flag: &Cell, value| Condition::compare(Comparison::Equal, Expr::Read(flag.clone()), Expr::number(value));
    for (edge, part) in freed.edges.iter_mut().zip(parts) {
        let visit =
            part.tested_for.map(|value| usize::try_from(i64::from(value) - i64::from(first)).unwrap_or(usize::MAX));
        let tests = match visit {
            None => Vec::new(),
            Some(visit) if visit < flags.len() => vec![is(&flags[visit], 1)],
            Some(visit) if visit == flags.len() => flags.iter().map(|flag| is(flag, 0)).collect(),
            Some(_) => vec![Condition::Constant(false)],
        };
        edge.guard = Condition::All([tests, vec![edge.guard.clone()]].concat());
        let done =
            visit.filter(|_| part.advances).map(|visit| Statement::assign(flags[visit].clone(), Expr::number(0)));
        let due = flags.iter().filter(|_| part.rewinds).map(|flag| Statement::assign(flag.clone(), Expr::number(1)));
        edge.updates.extend(done.into_iter().chain(due));
    }
    Some(freed)
}

/// Takes the plain uses of the counter out of an edge. `None` if they are not those of a scan.
fn take_part(edge: &mut Edge, counter: VariableId, first: i32) -> Option<Part> {
    let (mut part, mut conjuncts) = (Part::default(), edge.guard.conjuncts().into_iter().cloned().collect::<Vec<_>>());
    if let Some(place) = conjuncts.iter().position(|conjunct| tested_value(conjunct, counter).is_some()) {
        // A weaker guard would hear more broadcasts, or stop time more often.
        (!edge.is_felt_when_enabled()).then_some(())?;
        part.tested_for = tested_value(&conjuncts.remove(place), counter);
        edge.guard = Condition::All(conjuncts);
    }
    let mut rest = Vec::new();
    for code in statements(edge) {
        match written(code).filter(|(variable, _)| *variable == counter) {
            None => rest.push(Statement { effect: code.clone(), written: None }),
            Some(_) if part.advances || part.rewinds => return None,
            Some((_, value)) if value.as_int() == Some(first) => part.rewinds = true,
            Some((_, value)) if is_next(value, counter) && part.tested_for.is_some() => part.advances = true,
            Some(_) => return None,
        }
    }
    edge.updates = rest;
    Some(part)
}

fn statements(edge: &Edge) -> Vec<&Expr> {
    edge.updates.iter().flat_map(|update| update.effect.statements()).collect()
}

fn written(code: &Expr) -> Option<(VariableId, &Expr)> {
    let Expr::Write(cell, value) = code else { return None };
    Some((cell.fixed_variable()?, value))
}

fn reads(code: &Expr, counter: VariableId) -> bool {
    matches!(code, Expr::Read(cell) if cell.fixed_variable() == Some(counter))
}

fn is_next(code: &Expr, counter: VariableId) -> bool {
    matches!(code, Expr::Binary(Operator::Add, _, old, step) if reads(old, counter) && **step == Expr::Constant(Value::from(1)))
}

fn tested_value(condition: &Condition, counter: VariableId) -> Option<i32> {
    match condition {
        Condition::Holds(Expr::Binary(Operator::Compare(Comparison::Equal), _, left, right))
            if reads(left, counter) =>
        {
            right.as_int()
        }
        _ => None,
    }
}
