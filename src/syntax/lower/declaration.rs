//! Declarations, sets and loop variables.

use tree_sitter::Node;

use super::{Lowering, field};
use crate::source::Span;
use crate::syntax::ast::{
    Assignment, Binders, Binding, Block, Clause, DeclarationKind, Def, Edge, Modifier, Property, Quoted, Runs,
    Semantics, Set, SetKind, State, Var, Word,
};

impl Lowering<'_> {
    pub(super) fn declaration(&mut self, node: Node<'_>) -> DeclarationKind {
        use DeclarationKind as Kind;
        let part = |name| field(node, name);
        let optional = |name| node.child_by_field_name(name);
        match node.kind() {
            "const_declaration" => Kind::Const { name: self.ident(part("name")), value: self.expr(part("value")) },
            "set_declaration" => Kind::Set { name: self.ident(part("name")), members: self.set(part("members")) },
            "semantics_declaration" => Kind::Semantics(self.word(part("choice"), |word| match word {
                "point" => Semantics::Point,
                _ => Semantics::Interval,
            })),
            "clock_declaration" => Kind::Clocks(self.each(node, Self::indexed)),
            "prop_declaration" => Kind::Props(self.each(node, Self::indexed)),
            "var_declaration" => Kind::Var(Box::new(Var {
                name: self.indexed(part("name")),
                domain: self.set(part("domain")),
                initial: optional("value").map(|value| self.expr(value)),
            })),
            "state_declaration" => Kind::State(Box::new(self.state(node))),
            "edge_declaration" => Kind::Edge(Box::new(self.edge(node))),
            "for_declaration" => Kind::For { binders: self.binders(part("binders")), body: empty_block() },
            "process_declaration" => Kind::Process { name: self.indexed(part("name")), body: empty_block() },
            "model_declaration" => Kind::Model(Quoted {
                text: self.text(part("file")).trim_matches('"').into(),
                span: self.span(part("file")),
            }),
            "bound_declaration" => Kind::Bound(self.expr(part("value"))),
            "runs_declaration" => {
                Kind::Runs(self.word(part("choice"), |word| if word == "full" { Runs::Full } else { Runs::Any }))
            }
            "def_declaration" => Kind::Def(Def {
                name: self.ident(part("name")),
                parameters: optional("parameters").map(|list| self.each(list, Self::ident)).unwrap_or_default(),
                body: self.expr(part("body")),
            }),
            "property_declaration" => Kind::Property(Property {
                name: self.ident(part("name")),
                bound: optional("bound").map(|bound| Box::new(self.expr(bound))),
                body: self.expr(part("body")),
            }),
            other => unreachable!("the grammars have no declaration `{other}`"),
        }
    }

    fn state(&mut self, node: Node<'_>) -> State {
        State {
            modifiers: self.each_in(node, "modifier", Self::modifier),
            name: self.indexed(field(node, "name")),
            labels: self.clause(node, "labels", |this, labels| this.each(labels, Self::indexed)),
            invariant: self.clause(node, "invariant", |this, invariant| this.condition(field(invariant, "condition"))),
        }
    }

    fn modifier(&mut self, node: Node<'_>) -> Word<Modifier> {
        self.word(node, |word| match word {
            "initial" => Modifier::Initial,
            "final" => Modifier::Final,
            "urgent" => Modifier::Urgent,
            _ => Modifier::Committed,
        })
    }

    fn edge(&mut self, node: Node<'_>) -> Edge {
        Edge {
            source: self.indexed(field(node, "source")),
            target: self.indexed(field(node, "target")),
            event: self.clause(node, "event", |this, event| this.each(field(event, "labels"), Self::indexed)),
            sync: self.clause(node, "sync", |this, sync| this.indexed(field(sync, "action"))),
            guard: self.clause(node, "guard", |this, guard| this.condition(field(guard, "condition"))),
            assignments: self.clause(node, "assignments", |this, list| this.each(list, Self::assignment)),
            resets: self.clause(node, "resets", |this, list| this.each(list, Self::indexed)),
        }
    }

    fn assignment(&mut self, node: Node<'_>) -> Assignment {
        Assignment { target: self.indexed(field(node, "target")), value: self.expr(field(node, "value")) }
    }

    fn clause<T>(&mut self, parent: Node<'_>, name: &str, lower: fn(&mut Self, Node<'_>) -> T) -> Option<Clause<T>> {
        parent.child_by_field_name(name).map(|node| Clause { value: lower(self, node), span: self.span(node) })
    }

    pub(super) fn binders(&mut self, node: Node<'_>) -> Binders {
        Binders {
            bindings: self.each_in(node, "binding", |this, binding| Binding {
                name: this.ident(field(binding, "name")),
                set: this.set(field(binding, "set")),
            }),
            filter: node.child_by_field_name("filter").map(|filter| Box::new(self.condition(filter))),
            span: self.span(node),
        }
    }

    pub(super) fn set(&mut self, node: Node<'_>) -> Set {
        let kind = match node.kind() {
            "enumeration" => SetKind::Listed(self.each(node, Self::expr)),
            "range" => SetKind::Range(self.boxed(node, "low"), self.boxed(node, "high")),
            _ => SetKind::Named(self.ident(node)),
        };
        Set { kind, span: self.span(node) }
    }
}

fn empty_block() -> Block {
    Block { declarations: Vec::new(), span: Span::default() }
}
