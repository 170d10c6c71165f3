//! Decides a reduced question by building its automata straight from the system and the claims.

mod cases;
mod compile;
mod conditions;
mod encoding;
mod lane;
mod layers;
mod marks;
mod regions;
mod replay;
mod runs;
mod tracks;
mod witnesses;

use cases::Case;
use compile::Compiler;
use encoding::Encoding;
use replay::Solution;

use super::automata::Workshop;
use super::reduce::Reduced;
use crate::check::Stop;
use crate::check::evidence::Witness;

/// Executions that make the root claim true, each a branch of the one before. The leading `exists` all have one.
pub fn satisfy(reduced: &Reduced, workshop: &Workshop<'_>) -> Result<Option<Vec<Witness>>, Stop> {
    let encoding = Encoding::new(reduced, workshop.budget)?;
    if encoding.layers[0].entries.is_empty() {
        return Ok(None);
    }
    let found = search(reduced, &encoding, workshop);
    workshop.end_phase("automata", encoding.layers.len());
    let Some((case, solution)) = found? else { return Ok(None) };
    let traces =
        workshop.budget.without_limits(|| replay::replay(&encoding, &case.paths, &solution, workshop.budget))?;
    witnesses::witnesses(&traces, reduced).map(Some)
}

fn search(
    reduced: &Reduced,
    encoding: &Encoding<'_>,
    workshop: &Workshop<'_>,
) -> Result<Option<(Case, Solution)>, Stop> {
    let mut compiler = Compiler::new(workshop, encoding, &reduced.claims);
    for case in cases::cases(&reduced.claims, reduced.root, encoding.layers.len(), workshop.budget)? {
        let Some(conditions) = compiler.conditions(&case)? else { continue };
        if let Some(word) = workshop.search(&conditions)? {
            return Ok(Some((case, Solution { word, read: conditions::tracks_read(&conditions) })));
        }
    }
    Ok(None)
}
