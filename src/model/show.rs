//! Parts of a model as plain text in the user's names. Callers escape it for wherever it goes.

use super::{Condition, EdgeId, Expr, Fault, LocationId, Model, Operator, Statement, Synchronisation};

pub(super) fn joined<T>(items: impl IntoIterator<Item = T>, separator: &str, show: impl Fn(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(separator)
}

impl Model {
    /// `P(1).idle`, or `idle` in a single automaton.
    pub fn show_location(&self, location: LocationId) -> String {
        let location = &self.locations[location.index()];
        let process = &self.processes[location.process.index()].name;
        if process.0.is_empty() { location.name.to_string() } else { format!("{process}.{}", location.name) }
    }

    /// `P(1): idle -> busy`, or `idle -> busy` in a single automaton.
    pub fn show_edge(&self, edge: EdgeId) -> String {
        let process = &self.processes[self.process_of(edge).index()].name;
        let edge = &self.edges[edge.index()];
        let [source, target] = [edge.source, edge.target].map(|end| &self.locations[end.index()].name);
        if process.0.is_empty() { format!("{source} -> {target}") } else { format!("{process}: {source} -> {target}") }
    }

    /// Those of `on {…}`, `sync …`, `when …`, `do …` and `reset …` that the edge has.
    pub fn show_clauses(&self, id: EdgeId) -> Vec<String> {
        let edge = &self.edges[id.index()];
        let events = joined(&edge.event, ", ", |event| self.propositions[event.index()].to_string());
        let (resets, assignments): (Vec<_>, Vec<_>) = edge
            .updates
            .iter()
            .partition(|update| matches!(update, Statement { effect: Expr::SetClock(..), written: None }));
        let clauses = [
            ("on", if events.is_empty() { events } else { format!("{{ {events} }}") }),
            ("sync", self.show_sync(id).unwrap_or_default()),
            (
                "when",
                if edge.guard == Condition::Constant(true) { String::new() } else { self.show_condition(&edge.guard) },
            ),
            ("do", joined(assignments, ", ", |update| self.show_statement(update))),
            ("reset", joined(resets, ", ", |update| self.show_statement(update))),
        ];
        clauses.into_iter().filter(|(_, text)| !text.is_empty()).map(|(word, text)| format!("{word} {text}")).collect()
    }

    /// The action, event or channel: `go(1)`, `appr[2]!`.
    pub fn show_sync(&self, edge: EdgeId) -> Option<String> {
        match &self.edges[edge.index()].sync {
            Synchronisation::Alone => None,
            Synchronisation::Shared(action) | Synchronisation::Event(action) => {
                Some(self.actions[action.index()].to_string())
            }
            Synchronisation::Channel(usage) => Some(usage.written.to_string()),
        }
    }

    /// `P: idle -> busy, Q: free -> taken (go)`.
    pub fn show_move(&self, edges: &[EdgeId]) -> String {
        let steps = joined(edges, ", ", |&edge| self.show_edge(edge));
        match edges.first().and_then(|&edge| self.show_sync(edge)) {
            Some(sync) => format!("{steps} ({sync})"),
            None => steps,
        }
    }

    /// Words that follow "it would", such as "divide by zero".
    pub fn show_fault(&self, fault: &Fault) -> String {
        match fault {
            Fault::ValueOutOfRange(variable, value) => {
                format!("set {} to {value}, outside its range", self.variables[variable.index()].name)
            }
            Fault::IndexOutOfRange => "use an index that is out of range".into(),
            Fault::DivisionByZero => "divide by zero".into(),
            Fault::NotANumber => "do arithmetic on a symbol".into(),
            Fault::LocalOutOfRange(value) => {
                format!("give a local variable, a parameter or a result the value {value}, outside its range")
            }
            Fault::NegativeClock(clock) => format!("set the clock {} below zero", self.clocks[clock.index()]),
            Fault::NegativeShift => "shift by a negative count".into(),
            Fault::NotNatural(operator, operand) => {
                let (name, role) =
                    (operator.spelling(), if *operator == Operator::Power { "exponent" } else { "value" });
                format!("give `{name}` the {role} {operand}, which is not a whole number from 0 up")
            }
        }
    }

    fn show_statement(&self, statement: &Statement) -> String {
        match (&statement.written, &statement.effect) {
            (Some(text), _) => text.to_string(),
            (None, Expr::SetClock(clock, _)) => self.clocks[clock.first as usize].to_string(),
            (None, effect) => self.show_expr(effect),
        }
    }
}
