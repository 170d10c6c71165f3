//! Visits the parts of expressions.

use rustc_hash::FxHashSet;

use super::{Cell, Condition, Expr, Model, PathId, VariableId};

/// The same methods for reading and for changing.
macro_rules! operand_visitors {
    ($name:ident $(, $mutable:tt)?) => {
        impl Expr {
            /// Visits the expressions directly inside, indices too, in the order in which they run.
            pub fn $name<'e>(&'e $($mutable)? self, visit: &mut dyn FnMut(&'e $($mutable)? Expr)) {
                match self {
                    Expr::Constant(_) | Expr::Call(_) => {}
                    Expr::Read(cell) | Expr::On(_, _, cell) => cell.$name(visit),
                    Expr::Write(cell, value) => {
                        cell.$name(visit);
                        visit(value);
                    }
                    Expr::SetClock(address, value) => {
                        (&$($mutable)? address.subscripts).into_iter().for_each(|it| visit(&$($mutable)? it.index));
                        visit(value);
                    }
                    Expr::Unary(_, only) | Expr::Within(_, _, only) | Expr::Return(only) => visit(only),
                    Expr::Binary(_, _, first, second) | Expr::While(first, second) => {
                        visit(first);
                        visit(second);
                    }
                    Expr::Test(condition) => condition.$name(visit),
                    Expr::If(parts) => (&$($mutable)? **parts).into_iter().for_each(visit),
                    Expr::Sequence(parts) => parts.into_iter().for_each(visit),
                }
            }
        }

        impl Cell {
            /// Visits the indices.
            pub fn $name<'e>(&'e $($mutable)? self, visit: &mut dyn FnMut(&'e $($mutable)? Expr)) {
                match self {
                    Cell::Variable(address) | Cell::Local(address) | Cell::Entry(_, address) => {
                        (&$($mutable)? address.subscripts).into_iter().for_each(|it| visit(&$($mutable)? it.index));
                    }
                    Cell::Member(_, indices) => indices.into_iter().for_each(visit),
                    Cell::At(_) => {}
                }
            }
        }

        impl Condition {
            /// Visits the outermost expressions of every part.
            pub fn $name<'e>(&'e $($mutable)? self, visit: &mut dyn FnMut(&'e $($mutable)? Expr)) {
                match self {
                    Condition::Constant(_) => {}
                    Condition::Holds(expr) => visit(expr),
                    Condition::Clock(address, _, bound) => {
                        (&$($mutable)? address.subscripts).into_iter().for_each(|it| visit(&$($mutable)? it.index));
                        visit(bound);
                    }
                    Condition::All(parts) | Condition::Any(parts) => {
                        parts.into_iter().for_each(|part| part.$name(visit));
                    }
                    Condition::Written(_, meaning) => meaning.$name(visit),
                }
            }
        }
    };
}

operand_visitors!(each_operand);
operand_visitors!(each_operand_mut, mut);

impl Expr {
    /// Visits the expression and all within it, from the outside in. It does not enter the functions that are called.
    pub fn walk<'e>(&'e self, visit: &mut dyn FnMut(&'e Expr)) {
        visit(self);
        self.each_operand(&mut |operand| operand.walk(visit));
    }

    /// Like [`walk`](Self::walk), but from the inside out, so that what `change` puts in is not visited.
    pub fn rewrite(&mut self, change: &mut dyn FnMut(&mut Expr)) {
        self.each_operand_mut(&mut |operand| operand.rewrite(change));
        change(self);
    }

    /// Calls `visit` with every path that the expression names, perhaps more than once.
    pub fn each_path(&self, visit: &mut impl FnMut(PathId)) {
        self.walk(&mut |part| {
            if let Expr::On(path, ..) = part {
                visit(*path);
            }
        });
    }
}

impl Cell {
    /// Every variable that it may stand for.
    pub fn variables(&self, model: &Model) -> Vec<VariableId> {
        match self {
            Cell::Variable(address) => address.positions().into_iter().map(VariableId::from).collect(),
            Cell::Member(family, _) => model.families[family.index()].members.values().copied().collect(),
            Cell::Local(_) | Cell::Entry(..) | Cell::At(_) => Vec::new(),
        }
    }
}

impl Model {
    /// By variable: whether any update may write it.
    pub fn written_variables(&self) -> Vec<bool> {
        self.variables_written_by(self.edges.iter().flat_map(|edge| &edge.updates).map(|statement| &statement.effect))
    }

    /// By variable: whether this code may write it, or any function.
    pub fn variables_written_by<'e>(&'e self, updates: impl Iterator<Item = &'e Expr>) -> Vec<bool> {
        let mut cells = FxHashSet::default();
        for code in updates.chain(&self.functions) {
            code.walk(&mut |part| {
                if let Expr::Write(cell, _) = part {
                    cells.insert(cell);
                }
            });
        }
        let mut is_written = vec![false; self.variables.len()];
        cells.into_iter().flat_map(|cell| cell.variables(self)).for_each(|it| is_written[it.index()] = true);
        is_written
    }
}
