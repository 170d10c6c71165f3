//! The syntax of both languages, as owned trees with byte spans.
//!
//! The trees say what was written, not whether it makes sense: a `process` inside a `process`, a number where a
//! formula belongs, or `on` in interval semantics are for the analysis to refuse.
//!
//! Broken text still gives a tree. What had to be made up to complete a declaration has an empty span, and is an
//! [`ExprKind::Error`] or an [`Ident`] that [is missing](Ident::is_missing). A diagnostic has then been reported.

use std::sync::Arc;

use crate::model::{Arithmetic, Comparison, Rational};
use crate::source::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declaration {
    pub kind: DeclarationKind,
    /// From the first token to the `;` or `}`, without the documentation.
    pub span: Span,
    /// The `///` lines above it, without their slashes.
    pub doc: Option<Arc<str>>,
    /// It has a syntax error, so its parts are a guess: good for declaring names and for completion, but not for
    /// further diagnostics. For a block this speaks of the header alone.
    pub broken: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DeclarationKind {
    // In both languages.
    Const {
        name: Ident,
        value: Expr,
    },
    Set {
        name: Ident,
        members: Set,
    },

    // In models.
    Semantics(Word<Semantics>),
    Clocks(Vec<Indexed>),
    Props(Vec<Indexed>),
    Var(Box<Var>),
    State(Box<State>),
    Edge(Box<Edge>),
    For {
        binders: Binders,
        body: Block,
    },
    Process {
        name: Indexed,
        body: Block,
    },

    // In specifications.
    Model(Quoted),
    Bound(Expr),
    Runs(Word<Runs>),
    Def(Def),
    Property(Property),

    /// Text that is no declaration at all. It might have been meant to declare anything.
    Error,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ident {
    pub text: Arc<str>,
    pub span: Span,
}

/// A keyword that stands for one of a few choices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word<T> {
    pub value: T,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quoted {
    /// What stands between the quotes. There are no escapes.
    pub text: Arc<str>,
    /// Includes the quotes.
    pub span: Span,
}

/// `idle` or `check(i, j + 1)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Indexed {
    pub name: Ident,
    pub indices: Vec<Expr>,
    pub span: Span,
}

/// A part of a state or an edge, such as `when x < 1`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause<T> {
    pub value: T,
    /// Includes the keyword or the braces.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub declarations: Vec<Declaration>,
    /// Includes the braces.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Semantics {
    Interval,
    Point,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Runs {
    Any,
    Full,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Var {
    pub name: Indexed,
    pub domain: Set,
    /// `None` for `any`.
    pub initial: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    pub modifiers: Vec<Word<Modifier>>,
    pub name: Indexed,
    pub labels: Option<Clause<Vec<Indexed>>>,
    pub invariant: Option<Clause<Expr>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier {
    Initial,
    Final,
    Urgent,
    Committed,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    pub source: Indexed,
    pub target: Indexed,
    /// `on { p, q }`
    pub event: Option<Clause<Vec<Indexed>>>,
    pub sync: Option<Clause<Indexed>>,
    /// `when …`
    pub guard: Option<Clause<Expr>>,
    /// `do …`
    pub assignments: Option<Clause<Vec<Assignment>>>,
    pub resets: Option<Clause<Vec<Indexed>>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment {
    pub target: Indexed,
    pub value: Expr,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Def {
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub body: Expr,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Property {
    pub name: Ident,
    pub bound: Option<Box<Expr>>,
    pub body: Expr,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Set {
    pub kind: SetKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SetKind {
    /// Missing if no set was written.
    Named(Ident),
    /// `{A, B}`, perhaps empty.
    Listed(Vec<Expr>),
    /// `1..N`
    Range(Box<Expr>, Box<Expr>),
}

/// `v in S, w in T where c`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binders {
    pub bindings: Vec<Binding>,
    pub filter: Option<Box<Expr>>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding {
    pub name: Ident,
    pub set: Set,
}

/// A value, a condition or a formula. Which of them `f(x)` or `(n)` is depends on what the names mean.
///
/// No expression is nested deeper than [`MAX_DEPTH`](super::MAX_DEPTH).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ExprKind {
    Number(Rational),
    /// Only where a condition or a formula is needed. Elsewhere `true` and `false` are names: `{true, false}`.
    Bool(bool),
    Reference(Reference),
    Parenthesized(Box<Expr>),
    Minus(Box<Expr>),
    Arithmetic {
        operator: Word<Arithmetic>,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    Compare {
        operator: Word<Comparison>,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// A whole chain: two operands or more.
    And(Vec<Expr>),
    /// A whole chain: two operands or more.
    Or(Vec<Expr>),
    Not {
        operator: Span,
        operand: Box<Expr>,
    },
    /// `if c then e else f`
    Conditional {
        condition: Box<Expr>,
        consequence: Box<Expr>,
        alternative: Box<Expr>,
    },
    /// `[1, 2, 5]`, only as the value of a `const` or a row of another table. Never empty.
    Table(Vec<Expr>),
    /// `1..N` or `{A, B}`, only as an index in the declaration of a variable.
    Set(Box<Set>),

    // In specifications only.
    /// `initial n[a]`
    Initial(Box<Expr>),
    Implies {
        operator: Span,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    Iff {
        operator: Span,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// `F I φ` or `G I φ`
    Temporal {
        operator: Word<Temporal>,
        interval: Option<Box<Interval>>,
        operand: Box<Expr>,
    },
    /// `φ U I ψ` or `φ R I ψ`
    Until {
        operator: Word<Until>,
        interval: Option<Box<Interval>>,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// `forall a, b. φ` or `exists a. φ`
    Quantified {
        quantifier: Word<Quantifier>,
        paths: Vec<Ident>,
        body: Box<Expr>,
    },
    /// `all v in S: φ` or `any v in S: φ`
    Fold {
        operator: Word<Fold>,
        binders: Box<Binders>,
        body: Box<Expr>,
    },

    Error,
}

/// Any use of a name: `N`, `slot(i)`, `same(a, b)`, `alive[a]`, `o(v)[a]` or `P(1).s.f(2)[a]`.
///
/// In a model it has no path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    /// Never empty.
    pub parts: Vec<Indexed>,
    pub path: Option<Ident>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Temporal {
    Eventually,
    Always,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Until {
    Until,
    Release,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Forall,
    Exists,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fold {
    All,
    Any,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval {
    pub low: Expr,
    pub low_closed: bool,
    /// `None` for `inf`, which only `)` can follow.
    pub high: Option<Expr>,
    pub high_closed: bool,
    pub span: Span,
}

impl DeclarationKind {
    /// The body of a `for` or a `process`.
    pub fn block(&self) -> Option<&Block> {
        if let Self::For { body, .. } | Self::Process { body, .. } = self { Some(body) } else { None }
    }

    pub(super) fn block_mut(&mut self) -> Option<&mut Block> {
        if let Self::For { body, .. } | Self::Process { body, .. } = self { Some(body) } else { None }
    }
}

impl Ident {
    /// Whether it stands in for a name that is not written yet.
    pub fn is_missing(&self) -> bool {
        self.text.is_empty()
    }
}

impl State {
    /// Where `modifier` is written, if it is.
    pub fn modifier(&self, modifier: Modifier) -> Option<Span> {
        self.modifiers.iter().find(|word| word.value == modifier).map(|word| word.span)
    }
}

impl Reference {
    /// What follows the last dot, if there is one.
    pub fn last(&self) -> &Indexed {
        self.parts.last().expect("a reference has a part")
    }

    /// The reference without its `[…]`.
    pub fn name_span(&self) -> Span {
        self.parts[0].span.cover(self.last().span)
    }

    /// The name, if there is nothing else: no index, no dot and no path.
    pub fn as_plain(&self) -> Option<&Ident> {
        match (self.parts.as_slice(), &self.path) {
            ([only], None) if only.indices.is_empty() => Some(&only.name),
            _ => None,
        }
    }
}

impl Expr {
    /// The name, if the expression is nothing else.
    pub fn as_plain(&self) -> Option<&Ident> {
        if let ExprKind::Reference(reference) = &self.kind { reference.as_plain() } else { None }
    }

    /// What is left without the brackets around it.
    pub fn unparenthesized(&self) -> &Expr {
        let mut expr = self;
        while let ExprKind::Parenthesized(inner) = &expr.kind {
            expr = inner;
        }
        expr
    }
}
