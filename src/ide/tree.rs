//! Finds the parts of a syntax tree by their place.

use crate::source::Span;
use crate::syntax::ast::{Binders, Clause, Declaration, DeclarationKind, Expr, ExprKind, Indexed, Set, SetKind};
use crate::syntax::{Parsed, Token};

/// Those in blocks included, in the order of the file.
pub fn all_declarations(parsed: &Parsed) -> impl Iterator<Item = &Declaration> {
    let mut waiting: Vec<_> = parsed.declarations.iter().rev().collect();
    std::iter::from_fn(move || {
        let next = waiting.pop()?;
        waiting.extend(next.kind.block().into_iter().flat_map(|block| block.declarations.iter().rev()));
        Some(next)
    })
}

/// The last declaration that starts by `offset`, then the last such in its block, and so on.
pub fn declarations_towards(parsed: &Parsed, offset: usize) -> impl Iterator<Item = &Declaration> {
    fn last_by(declarations: &[Declaration], offset: usize) -> Option<&Declaration> {
        declarations[..declarations.partition_point(|it| it.span.start <= offset)].last()
    }
    let outermost = last_by(&parsed.declarations, offset);
    std::iter::successors(outermost, move |outer| last_by(&outer.kind.block()?.declarations, offset))
}

/// The innermost one.
pub fn declaration_at(parsed: &Parsed, offset: usize) -> Option<&Declaration> {
    declarations_towards(parsed, offset).filter(|declaration| declaration.span.touches(offset)).last()
}

/// The tokens that start in a span, comments included.
pub fn tokens_in(parsed: &Parsed, span: Span) -> &[Token] {
    let [first, end] = [span.start, span.end].map(|at| parsed.tokens.partition_point(|token| token.span.start < at));
    &parsed.tokens[first..end]
}

/// The last token that starts at or before `offset`.
pub fn token_by(parsed: &Parsed, offset: usize) -> Option<Token> {
    tokens_in(parsed, Span::new(0, offset + 1)).last().copied()
}

/// The expressions that contain a span, outermost first.
pub fn expressions_around(declaration: &Declaration, span: Span) -> impl Iterator<Item = &Expr> {
    let around = move |expr: &&Expr| expr.span.contains(span);
    let outermost = contents(declaration).1.into_iter().find(around);
    std::iter::successors(outermost, move |outer| operands(outer).into_iter().find(around))
}

/// The name at `name` with its indices, after whatever comes before its dot: `P(1)` and `s(2)` in `P(1).s(2).f`.
pub fn parts_up_to(parsed: &Parsed, name: Span) -> Option<&[Indexed]> {
    let declaration = declaration_at(parsed, name.start)?;
    let references = expressions_around(declaration, name).filter_map(|expr| match &expr.kind {
        ExprKind::Reference(reference) => Some(reference.parts.as_slice()),
        _ => None,
    });
    let mut candidates = contents(declaration).0.into_iter().map(std::slice::from_ref).chain(references);
    candidates.find_map(|parts| Some(&parts[..=parts.iter().position(|part| part.name.span == name)?]))
}

/// The expressions directly inside one, in the order of the text.
pub fn operands(expr: &Expr) -> Vec<&Expr> {
    use ExprKind::*;
    match &expr.kind {
        Number(_) | Bool(_) | Error => Vec::new(),
        Reference(reference) => reference.parts.iter().flat_map(|part| &part.indices).collect(),
        Parenthesized(only)
        | Minus(only)
        | Initial(only)
        | Not { operand: only, .. }
        | Quantified { body: only, .. } => vec![only],
        Arithmetic { left, right, .. }
        | Compare { left, right, .. }
        | Implies { left, right, .. }
        | Iff { left, right, .. } => vec![left, right],
        And(operands) | Or(operands) | Table(operands) => operands.iter().collect(),
        Conditional { condition, consequence, alternative } => vec![condition, consequence, alternative],
        Set(set) => in_set(set),
        Temporal { interval, operand, .. } => {
            interval.iter().flat_map(|it| std::iter::once(&it.low).chain(&it.high)).chain([&**operand]).collect()
        }
        Until { interval, left, right, .. } => {
            let ends = interval.iter().flat_map(|it| std::iter::once(&it.low).chain(&it.high));
            std::iter::once(&**left).chain(ends).chain([&**right]).collect()
        }
        Fold { binders, body, .. } => in_binders(binders).chain([&**body]).collect(),
    }
}

/// The indexed names and the outermost expressions of a declaration, without those in its block.
fn contents(declaration: &Declaration) -> (Vec<&Indexed>, Vec<&Expr>) {
    use DeclarationKind::*;
    let (names, mut expressions): (Vec<&Indexed>, Vec<&Expr>) = match &declaration.kind {
        Const { value, .. } | Bound(value) => (Vec::new(), vec![value]),
        Set { members, .. } => (Vec::new(), in_set(members)),
        Clocks(names) | Props(names) => (names.iter().collect(), Vec::new()),
        Var(var) => (vec![&var.name], in_set(&var.domain).into_iter().chain(&var.initial).collect()),
        State(state) => {
            (items(&state.labels).chain([&state.name]).collect(), state.invariant.iter().map(|it| &it.value).collect())
        }
        Edge(edge) => {
            let targets = items(&edge.assignments).map(|assignment| &assignment.target);
            let listed = items(&edge.event).chain(items(&edge.resets)).chain(edge.sync.iter().map(|it| &it.value));
            let values = items(&edge.assignments).map(|assignment| &assignment.value);
            (
                [&edge.source, &edge.target].into_iter().chain(listed).chain(targets).collect(),
                edge.guard.iter().map(|guard| &guard.value).chain(values).collect(),
            )
        }
        For { binders, .. } => (Vec::new(), in_binders(binders).collect()),
        Process { name, .. } => (vec![name], Vec::new()),
        Def(def) => (Vec::new(), vec![&def.body]),
        Property(property) => (Vec::new(), property.bound.as_deref().into_iter().chain([&property.body]).collect()),
        Semantics(_) | Model(_) | Runs(_) | Error => (Vec::new(), Vec::new()),
    };
    expressions.extend(names.iter().flat_map(|name| &name.indices));
    (names, expressions)
}

/// The items of a clause that may be left out.
pub fn items<T>(clause: &Option<Clause<Vec<T>>>) -> impl Iterator<Item = &T> {
    clause.iter().flat_map(|clause| &clause.value)
}

fn in_binders(binders: &Binders) -> impl Iterator<Item = &Expr> {
    binders.bindings.iter().flat_map(|binding| in_set(&binding.set)).chain(binders.filter.as_deref())
}

fn in_set(set: &Set) -> Vec<&Expr> {
    match &set.kind {
        SetKind::Named(_) => Vec::new(),
        SetKind::Listed(members) => members.iter().collect(),
        SetKind::Range(low, high) => vec![low, high],
    }
}
