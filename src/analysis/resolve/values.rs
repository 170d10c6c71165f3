//! Names in values, sets, conditions and loop headers, which both languages share.

use super::unknown::Wanted;
use super::{Resolver, declared};
use crate::analysis::builtins::Builtin;
use crate::analysis::names::{Detail, Entity, EntityId, Kind, Namespace, Role, Usage};
use crate::analysis::report::Annotate;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::Language;
use crate::syntax::ast::{Binders, Declaration, DeclarationKind, Expr, ExprKind, Ident, Indexed, Set, SetKind};

impl<'a> Resolver<'a> {
    /// Declares the file's constants and sets up front, so that a use that comes too early is not taken for a symbol.
    pub(super) fn declare_constants(&mut self) {
        for declaration in &self.parsed.declarations {
            self.report.muted = declaration.broken;
            match &declaration.kind {
                DeclarationKind::Const { name, .. } => self.declare_unique(Kind::Constant, name, declaration),
                DeclarationKind::Set { name, .. } => self.declare_unique(Kind::Set, name, declaration),
                _ => None,
            };
        }
    }

    /// Declares a constant or a set that is visible in the rest of its block.
    pub(super) fn declare_in_block(&mut self, declaration: &Declaration, block: Span, siblings: usize) {
        let (kind, name) = match &declaration.kind {
            DeclarationKind::Const { name, .. } => (Kind::Constant, name),
            DeclarationKind::Set { name, .. } => (Kind::Set, name),
            _ => return,
        };
        let member = self.find_declared(Namespace::Value, &name.text).filter(|id| self.members.contains(id));
        if let Some(member) = member.filter(|_| self.process.is_some()) {
            self.duplicate(name, kind, member);
        }
        let scope = Span::new(declaration.span.end, block.end);
        self.declare_sibling(name, declared(kind, name, declaration), scope, siblings);
    }

    /// A value or a condition. Anything else is refused when it is evaluated.
    pub(super) fn value(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Number(_) | ExprKind::Bool(_) | ExprKind::Error => {}
            ExprKind::Reference(_) | ExprKind::Initial(_) => self.named(expr, Wanted::Quantity, false),
            ExprKind::Compare { left, right, .. } => [left, right].into_iter().for_each(|side| self.side(side)),
            ExprKind::Conditional { condition, consequence, alternative } => {
                self.condition(condition);
                self.value(consequence);
                self.value(alternative);
            }
            ExprKind::Table(entries) => self.values(entries),
            ExprKind::Set(set) => self.set(set, expr.span),
            ExprKind::Parenthesized(inner) | ExprKind::Minus(inner) => self.value(inner),
            ExprKind::Arithmetic { left, right, .. } => [left, right].into_iter().for_each(|side| self.value(side)),
            ExprKind::Not { operand, .. } => self.condition(operand),
            ExprKind::Implies { left, right, .. } | ExprKind::Iff { left, right, .. } => {
                [left, right].into_iter().for_each(|side| self.condition(side));
            }
            ExprKind::And(operands) | ExprKind::Or(operands) => operands.iter().for_each(|it| self.condition(it)),
            ExprKind::Temporal { .. }
            | ExprKind::Until { .. }
            | ExprKind::Quantified { .. }
            | ExprKind::Fold { .. } => {
                self.report.say(Code::Type, expr.span, "this is a formula, but a value is needed here");
            }
        }
    }

    pub(super) fn values(&mut self, exprs: &'a [Expr]) {
        exprs.iter().for_each(|expr| self.value(expr));
    }

    /// A part of a value that is true or false. In a specification it may be a state or a proposition.
    fn condition(&mut self, expr: &'a Expr) {
        let expr = expr.unparenthesized();
        match &expr.kind {
            ExprKind::Reference(reference) if reference.path.is_some() => self.member_atom(reference, expr.span),
            ExprKind::Reference(_) => self.named(expr, Wanted::Atom, false),
            _ => self.value(expr),
        }
    }

    /// A side of a comparison, which may be a whole array.
    fn side(&mut self, expr: &'a Expr) {
        match expr.unparenthesized() {
            named @ Expr { kind: ExprKind::Reference(_) | ExprKind::Initial(_), .. } => {
                self.named(named, Wanted::Quantity, true)
            }
            other => self.value(other),
        }
    }

    /// A reference, with or without `initial`.
    fn named(&mut self, expr: &'a Expr, wanted: fn(Option<EntityId>) -> Wanted, may_be_array: bool) {
        let (written, is_initial) = if let ExprKind::Initial(it) = &expr.kind { (&**it, true) } else { (expr, false) };
        let ExprKind::Reference(reference) = &written.kind else { return };
        reference.parts.iter().for_each(|part| self.values(&part.indices));
        let found = match (reference.parts.as_slice(), &reference.path) {
            ([only], None) => self.value_name(only),
            _ if self.parsed.language == Language::Model => {
                return self.pending_states.push((reference, self.report.muted));
            }
            _ => self.member_value(reference, written.span, wanted),
        };
        let last = reference.last();
        if let Some(id) = found.filter(|&id| !(may_be_array && self.names.is_whole_array(id, last))) {
            self.check_arity(last, id);
        }
        let is_builtin = || found.is_none() && reference.path.is_none() && Builtin::named(&last.name.text).is_some();
        if is_initial && (found.is_some_and(|id| self.names[id].kind != Kind::Variable) || is_builtin()) {
            let message = format!("`initial` needs a variable, as in `initial n[a]`, but `{}` is none", last.name.text);
            self.report.say(Code::Type, expr.span, message);
        }
    }

    fn value_name(&mut self, part: &'a Indexed) -> Option<EntityId> {
        let found = self.find_value(&part.name.text);
        match found {
            Some(id) => self.use_as(&part.name, id, Usage::Value),
            None => self.unknown_value(part),
        }
        found
    }

    /// Members of a set, or indices in a declaration: a name that means nothing else becomes a symbol.
    pub(super) fn introduce(&mut self, exprs: &'a [Expr], declaration: Span) {
        for expr in exprs {
            match plain_name(expr).filter(|name| self.find_value(&name.text).is_none()) {
                Some(name) if !self.lacks_model && !self.doubtful_constant(name) => {
                    self.add(name, Entity { declaration, ..Entity::new(Kind::Symbol, name) });
                }
                Some(_) => self.is_tainted = true,
                None => self.value(expr),
            }
        }
    }

    /// Whether text that could not be parsed may have been meant to declare it. It is no symbol then.
    fn doubtful_constant(&self, name: &Ident) -> bool {
        !self.report.muted && self.doubts.may_be_constant(&name.text)
    }

    pub(super) fn set(&mut self, set: &'a Set, declaration: Span) {
        match &set.kind {
            SetKind::Named(name) => match self.find_value(&name.text) {
                Some(id) => self.use_as(name, id, Usage::Set),
                None => self.unknown(name, Wanted::Set),
            },
            SetKind::Listed(members) => members.iter().for_each(|member| self.set_member(member, declaration)),
            SetKind::Range(low, high) => {
                self.value(low);
                self.value(high);
            }
        }
    }

    fn set_member(&mut self, member: &'a Expr, declaration: Span) {
        let found = plain_name(member).and_then(|name| Some((name, self.find_value(&name.text)?)));
        match found.filter(|&(_, id)| matches!(self.names[id].kind, Kind::Clock | Kind::Variable)) {
            Some((name, id)) => {
                let (text, what) = (&name.text, self.names[id].kind.with_article());
                let message =
                    format!("a set holds constants and symbols, but `{text}` is already {what}; choose another name");
                self.report.say(Code::DuplicateName, name.span, message);
            }
            None => self.introduce(std::slice::from_ref(member), declaration),
        }
    }

    /// Brings the loop variables into scope, up to the offset `end`.
    pub(super) fn binders(&mut self, binders: &'a Binders, end: usize) {
        let siblings = self.locals.len();
        for binding in &binders.bindings {
            let declaration = binding.name.span.cover(binding.set.span);
            self.set(&binding.set, declaration);
            let entity = Entity { declaration, ..Entity::new(Kind::LoopVariable, &binding.name) };
            self.declare_sibling(&binding.name, entity, Span::new(declaration.end, end), siblings);
        }
        if let Some(filter) = &binders.filter {
            self.value(filter);
        }
    }

    /// Records a use of a value. A parameter's first use decides what it stands for.
    pub(super) fn use_as(&mut self, name: &Ident, id: EntityId, wanted: Usage) {
        self.mention(name, id, Role::Read);
        let entity = &self.names[id];
        let is_declared_here = matches!(entity.kind, Kind::Constant | Kind::Set) && !self.names.is_inherited(id);
        if is_declared_here && name.span.start < entity.declaration.end {
            return self.used_too_early(name, id);
        }
        let (text, needed) = (&name.text, wanted.with_article());
        let message = match (entity.kind, entity.usage()) {
            (_, Some(usage)) if usage == wanted => return,
            (Kind::Clock | Kind::Variable, _) if wanted == Usage::Value => return,
            (Kind::Parameter, None) => return self.names[id].detail = Detail::Parameter(Some(wanted)),
            (Kind::Parameter, Some(usage)) => {
                format!("`{text}` is used as {} earlier in this def, so it cannot be {needed}", usage.with_article())
            }
            (kind, _) => format!("`{text}` is {}, but {needed} is needed here", kind.with_article()),
        };
        self.report.say(Code::Type, name.span, message);
    }

    pub(super) fn used_too_early(&mut self, name: &Ident, id: EntityId) {
        let (text, entity) = (&name.text, &self.names[id]);
        let diagnostic = if entity.declaration.contains(name.span) {
            Diagnostic::new(Code::UnknownName, name.span, format!("`{text}` cannot be used in its own definition"))
        } else {
            let message =
                format!("the {} `{text}` is declared further down; move it above its use", entity.kind.noun());
            Diagnostic::new(Code::UnknownName, name.span, message).see(entity.span, "declared here")
        };
        self.report.add(diagnostic);
    }

    pub(super) fn check_arity(&mut self, part: &Indexed, id: EntityId) {
        let (entity, given) = (&self.names[id], part.indices.len());
        let arities = if entity.arities.is_empty() { &[0] } else { entity.arities.as_slice() };
        if arities.contains(&given) {
            return;
        }
        if self.lacks_model && self.names.is_inherited(id) || self.doubts.may_be_declared(&entity.name) {
            self.is_tainted = true;
            return;
        }
        let takes = match arities {
            [0] => "no index".to_owned(),
            [1] => "1 index".to_owned(),
            _ => format!("{} indices", arities.iter().map(usize::to_string).collect::<Vec<_>>().join(" or ")),
        };
        let given = if given == 0 { "none".to_owned() } else { given.to_string() };
        let mut message = format!("the {} `{}` takes {takes}, but has {given} here", entity.kind.noun(), entity.name);
        if matches!(Builtin::named(&entity.name), Some(Builtin::Function(it)) if it.parameters().len() == part.indices.len())
            && entity.kind.namespace() == Namespace::Value
        {
            message += "; it hides the built-in function, so rename it to use that";
        }
        self.report.say(Code::Arity, part.span, message);
    }
}

pub(super) fn plain_name(expr: &Expr) -> Option<&Ident> {
    expr.unparenthesized().as_plain()
}
