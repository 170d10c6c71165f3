//! Models and formulas as text. A path is shown as its number, since that is what the checker goes by.

use crate::logic::{Atom, Interval, Node, NodeId, Property, Quantifier};
use crate::model::{Condition, Expr, Model, Urgency};

pub fn states(model: &Model) -> Vec<String> {
    let lines = model.locations.iter().enumerate().map(|(index, state)| {
        let labels: Vec<_> = state.labels.iter().map(|label| model.propositions[label.index()].to_string()).collect();
        let words = [
            (state.initial, "initial".to_owned()),
            (state.accepting, "final".to_owned()),
            (state.urgency != Urgency::Relaxed, format!("{:?}", state.urgency).to_lowercase()),
            (true, model.show_location(index.into())),
            (!labels.is_empty(), format!("{{{}}}", labels.join(" "))),
            (state.invariant != Condition::Constant(true), model.show_condition(&state.invariant)),
        ];
        words.into_iter().filter_map(|(applies, word)| applies.then_some(word)).collect::<Vec<_>>().join(" ")
    });
    lines.collect()
}

pub fn edges(model: &Model) -> Vec<String> {
    let line = |edge| [vec![model.show_edge(edge)], model.show_clauses(edge)].concat().join(" ");
    (0..model.edges.len()).map(|index| line(index.into())).collect()
}

pub fn property(model: &Model, property: &Property) -> String {
    node(model, property, property.root)
}

fn node(model: &Model, property: &Property, id: NodeId) -> String {
    let show = |id: &NodeId| node(model, property, *id);
    let chain = |ids: &[NodeId], operator| format!("({})", ids.iter().map(show).collect::<Vec<_>>().join(operator));
    let timed = |[prefix, infix]: [&str; 2], unit, window, left: &NodeId, right| {
        if property.formula[*left] == Node::Constant(unit) {
            format!("{prefix}{} {}", interval(window), show(right))
        } else {
            format!("({} {infix}{} {})", show(left), interval(window), show(right))
        }
    };
    match &property.formula[id] {
        Node::Constant(truth) => truth.to_string(),
        Node::Literal { atom, path, positive } => {
            let name = match atom {
                Atom::Label(label) => model.propositions[label.index()].to_string(),
                Atom::Location(location) => model.show_location(*location),
                Atom::Alive => "alive".to_owned(),
                Atom::Event => "event".to_owned(),
            };
            format!("{}{name}[{}]", if *positive { "" } else { "!" }, path.0)
        }
        Node::Compare(comparison, left, right) => format!("{} {comparison} {}", term(model, left), term(model, right)),
        Node::And(operands) => chain(operands, " & "),
        Node::Or(operands) => chain(operands, " | "),
        Node::Implies { unless, conclusion, .. } => chain(&[*unless, *conclusion], " | "),
        Node::Until(window, left, right) => timed(["F", "U"], true, window, left, right),
        Node::Release(window, left, right) => timed(["G", "R"], false, window, left, right),
        Node::Quantified { quantifier: Quantifier::Forall, body, .. } => format!("∀ {}", show(body)),
        Node::Quantified { quantifier: Quantifier::Exists, body, .. } => format!("∃ {}", show(body)),
    }
}

fn interval(interval: &Interval) -> String {
    if *interval == Interval::UNBOUNDED {
        return String::new();
    }
    let Interval { low, low_closed, high, high_closed } = interval;
    let high = high.map_or("inf".to_owned(), |high| high.to_string());
    format!("{}{low},{high}{}", if *low_closed { '[' } else { '(' }, if *high_closed { ']' } else { ')' })
}

fn term(model: &Model, shown: &Expr) -> String {
    let text = model.show_on_paths(shown, &|path| path.0.to_string());
    if matches!(shown, Expr::Binary(..)) { format!("({text})") } else { text }
}
