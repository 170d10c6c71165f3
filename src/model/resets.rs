//! The clocks that an edge sets, whichever way its code goes.

use std::collections::BTreeSet;

use super::{ClockId, Edge, Expr, Model};

/// What the code that has been walked so far does on every path.
#[derive(Clone, Default)]
struct Effect {
    clocks: BTreeSet<ClockId>,
    /// A `return` may have been taken, so what follows is not sure to run.
    may_have_left: bool,
}

impl Effect {
    fn set(&mut self, clocks: impl IntoIterator<Item = ClockId>) {
        if !self.may_have_left {
            self.clocks.extend(clocks);
        }
    }

    fn then_either(&mut self, first: Self, second: Self) {
        self.set(first.clocks.intersection(&second.clocks).copied());
        self.may_have_left |= first.may_have_left || second.may_have_left;
    }
}

pub struct SureResets {
    by_function: Vec<BTreeSet<ClockId>>,
}

impl SureResets {
    pub fn new(model: &Model) -> Self {
        let mut resets = Self { by_function: Vec::new() };
        for body in &model.functions {
            resets.by_function.push(resets.effect_of(body).clocks);
        }
        resets
    }

    /// Sorted.
    pub fn of_edge(&self, edge: &Edge) -> Vec<ClockId> {
        let mut effect = Effect::default();
        edge.updates.iter().for_each(|statement| self.walk(&statement.effect, &mut effect));
        Vec::from_iter(effect.clocks)
    }

    fn effect_of(&self, code: &Expr) -> Effect {
        let mut effect = Effect::default();
        self.walk(code, &mut effect);
        effect
    }

    /// Subscripts are passed over: they hold no `return`, and to miss a clock is safe.
    fn walk(&self, code: &Expr, effect: &mut Effect) {
        match code {
            Expr::Constant(_) | Expr::Read(_) | Expr::On(..) | Expr::Test(_) => {}
            Expr::Write(_, value) | Expr::Unary(_, value) | Expr::Within(_, _, value) => self.walk(value, effect),
            Expr::SetClock(address, value) => {
                self.walk(value, effect);
                effect.set(address.fixed().map(ClockId::from));
            }
            Expr::Binary(_, _, left, right) => [left, right].into_iter().for_each(|side| self.walk(side, effect)),
            Expr::If(parts) => {
                self.walk(&parts[0], effect);
                effect.then_either(self.effect_of(&parts[1]), self.effect_of(&parts[2]));
            }
            Expr::While(test, body) => {
                self.walk(test, effect);
                effect.then_either(self.effect_of(body), Effect::default());
            }
            Expr::Sequence(parts) => parts.iter().for_each(|part| self.walk(part, effect)),
            Expr::Call(function) => effect.set(self.by_function[function.index()].iter().copied()),
            Expr::Return(value) => {
                self.walk(value, effect);
                effect.may_have_left = true;
            }
        }
    }
}
