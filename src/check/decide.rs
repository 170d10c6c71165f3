//! Splits a property into questions, puts each to the engines, and has the evidence confirmed.

use std::time::Instant;

use super::engines::Engines;
use super::evidence::{self, Witness};
use super::initial::WithCopies;
use super::{Answer, Budget, Cancellation, Engine, Options, Outcome, Question, Stop, Verdict, race};
use crate::logic::{Node, NodeId, Property};
use crate::model::Model;

/// Decides a property on the calling thread, whose stack must be [`STACK_SIZE`](super::STACK_SIZE). Never panics.
pub fn check(model: &Model, property: &Property, options: &Options, cancellation: &Cancellation) -> Outcome {
    let started = Instant::now();
    let deadline = options.timeout.and_then(|limit| started.checked_add(limit));
    let mut engines = Engines::new(options, cancellation, deadline);
    let answer = race::guarded(|| ask(&mut engines, model, property)).and_then(|answer| {
        // A verdict is not thrown away for the time that its replay takes.
        let budget = Budget::new(cancellation.clone(), None, usize::MAX);
        race::guarded(|| evidence::confirm(model, property, answer.truth, &answer.witnesses, &budget)).map(|()| answer)
    });
    let (verdict, evidence) = match answer {
        Ok(answer) => (if answer.truth { Verdict::Holds } else { Verdict::Violated }, answer.witnesses),
        Err(stop) => (Verdict::Unknown(stop), Vec::new()),
    };
    let engine = options.engine.unwrap_or(if engines.mso_has_answered { Engine::Mso } else { Engine::Zones });
    Outcome { verdict, engine, evidence, elapsed: started.elapsed(), phases: engines.phases }
}

fn ask(engines: &mut Engines<'_>, model: &Model, property: &Property) -> Result<Answer, Stop> {
    if let Some(plain) = WithCopies::of(model, property)? {
        let (model, property) = plain.parts();
        let mut answer = ask(engines, model, property)?;
        plain.strip(&mut answer.witnesses);
        return Ok(answer);
    }
    let Property { ref formula, root, bound, runs } = *property;
    combine(property, root, &mut |root| engines.ask(Question { model, formula, root, bound, runs }))
}

fn combine(
    property: &Property,
    node: NodeId,
    ask: &mut dyn FnMut(NodeId) -> Result<Answer, Stop>,
) -> Result<Answer, Stop> {
    let (decisive, parts) = match &property.formula[node] {
        Node::Constant(truth) => return Ok(Answer { truth: *truth, witnesses: Vec::new() }),
        Node::And(parts) => (false, parts.clone()),
        Node::Or(parts) => (true, parts.clone()),
        Node::Implies { unless, conclusion, .. } => (true, vec![*unless, *conclusion]),
        _ => return ask(node),
    };
    let (mut witnesses, mut first_stop) = (Vec::new(), None);
    for part in parts {
        match combine(property, part, ask) {
            Ok(answer) if answer.truth == decisive => return Ok(answer),
            Ok(answer) => {
                let offset = witnesses.len();
                let moved = |witness: Witness| Witness { parent: witness.parent.map(|it| it + offset), ..witness };
                witnesses.extend(answer.witnesses.into_iter().map(moved));
            }
            Err(stop @ (Stop::Cancelled | Stop::OutOfTime)) => return Err(stop),
            // A later part may still settle the whole.
            Err(stop) => first_stop = first_stop.or(Some(stop)),
        }
    }
    first_stop.map_or(Ok(Answer { truth: !decisive, witnesses }), Err)
}
