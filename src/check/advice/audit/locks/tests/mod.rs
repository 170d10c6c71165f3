//! Compares each way of finding time-locks with a slower one, on generated models.

mod grid;
mod models;

use std::time::Duration;

use fastrand::Rng;

use super::super::Loss;
use super::{Doom, lets_time_go_on};
use crate::analysis::fixture::elaborate;
use crate::check::advice::{Adviser, Allowance, Patience};
use crate::check::{Budget, Cancellation, Engine, Options, Outcome, Verdict, evidence};
use crate::logic::Property;
use crate::model::{Model, Rational, Semantics, Stepper};
use grid::{Grid, gravity_on_the_grid};

const BOUND: i64 = 5;

/// `HCMTL_SEEDS=0..5000` gives a longer run.
fn seeds() -> std::ops::Range<u64> {
    let chosen = std::env::var("HCMTL_SEEDS").unwrap_or("0..120".into());
    let (first, end) = chosen.split_once("..").unwrap();
    first.parse().unwrap()..end.parse().unwrap()
}

fn lasting(text: &str) -> (Model, Property) {
    let (model, mut properties) =
        elaborate(text, &format!("bound {BOUND}; runs full; property p = forall a. F alive[a];"));
    (model, properties.remove(0))
}

fn with_adviser<T>(model: &Model, property: &Property, ask: impl FnOnce(Adviser<'_>) -> T) -> T {
    let (verdict, engine, elapsed, cancellation) =
        (Verdict::Holds, Engine::Zones, Duration::ZERO, Cancellation::default());
    let outcome = Outcome { verdict, engine, evidence: Vec::new(), elapsed, phases: Vec::new() };
    let allowance =
        Allowance::for_audit(Patience::Full, &outcome, &Options { timeout: None, ..Options::default() }, &cancellation);
    ask(Adviser { model, property, allowance, beginnings: Default::default() })
}

#[test]
fn every_loss_on_a_grid_is_reported_and_every_one_reported_is_real() {
    let mut reported = [0; 4];
    for seed in seeds() {
        let mut rng = Rng::with_seed(seed);
        let text = models::network(&mut rng);
        let (mut model, property) = lasting(&text);
        models::vary_synchronisation(&mut model, &mut rng);
        let audit = with_adviser(&model, &property, |adviser| adviser.audit(&[]));
        let expected = gravity_on_the_grid(&model);
        assert_eq!((audit.vacuity.is_some(), &audit.unmade[..]), (expected.is_none(), &[][..]), "seed {seed}:\n{text}");
        let Some(expected) = expected else { continue };
        let gravity = audit.time_lock.map_or(0, |lock| {
            let budget = Budget::new(Cancellation::default(), None, usize::MAX);
            assert_eq!(evidence::confirm_prefix(&model, &lock.execution, &budget), Ok(()), "seed {seed}:\n{text}");
            let times = lock.execution.steps.iter().map(|step| step.time).chain([lock.doomed_at]);
            let fineness = times.fold(1, |fineness: i64, time| (time * fineness).denom() * fineness);
            let grid = Grid { stepper: Stepper::new(&model), step: Rational::new(1, fineness) };
            let lasts_after = |taken| grid.can_last(grid.state_in(&lock.execution, taken, lock.doomed_at));
            let (gravity, is_real) = match lock.loss {
                Loss::Start(_) => (3, !lasts_after(0)),
                Loss::Move(step) => (2, lasts_after(step) && !lasts_after(step + 1)),
                Loss::Opening | Loss::Delay => {
                    (1, !lasts_after(lock.execution.steps.partition_point(|step| step.time <= lock.doomed_at)))
                }
            };
            assert!(is_real && lock.lock.is_some(), "seed {seed}: {lock:?}\n{text}");
            gravity
        });
        assert!(gravity >= expected.min(2), "seed {seed}: {gravity} for {expected}\n{text}");
        reported[gravity] += 1;
    }
    assert!(reported.iter().all(|&count| count >= 2), "{reported:?}");
}

#[test]
fn the_shortcuts_clear_only_models_in_which_nothing_is_doomed() {
    let mut cleared = [0; 3];
    for seed in seeds() {
        let mut rng = Rng::with_seed(seed);
        let strict = models::network(&mut rng)
            .replace("x <= 2", "x < 2")
            .replace("x <= 1 +", "x < 1 +")
            .replace("x >= 1", "x > 1");
        for text in [strict, models::automaton(&mut rng)] {
            let (mut model, property) = lasting(&text);
            models::vary_synchronisation(&mut model, &mut rng);
            with_adviser(&model, &property, |adviser| {
                let is_a_network = model.semantics == Semantics::Network;
                let never_stalls =
                    is_a_network && adviser.stall() == Ok(None) && matches!(adviser.dropped_move(), Ok(None));
                let way =
                    if lets_time_go_on(&model) { Some(usize::from(is_a_network)) } else { never_stalls.then_some(2) };
                if let Some(way) = way {
                    // A single automaton may be doomed by keeping the last instant of a stay, which loses nothing.
                    let doomed = match is_a_network {
                        true => adviser.doomed_state(Doom::StopsSoon),
                        false => adviser.lost_start_or_move().map(|lost| lost.map(|(_, lead_up)| lead_up)),
                    };
                    assert_eq!(doomed, Ok(None), "seed {seed}:\n{text}");
                    cleared[way] += 1;
                }
            });
        }
    }
    assert!(cleared.iter().all(|&count| count >= 2), "{cleared:?}");
}
