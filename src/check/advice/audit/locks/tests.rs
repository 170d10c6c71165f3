//! Compares the search for time-locks with brute force, on generated models whose constraints are all closed.
//!
//! In such a model, whatever can last from a state on a grid of times can do so on that grid.

use std::fmt::Write;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::super::Loss;
use super::lets_time_go_on;
use crate::analysis::fixture::elaborate;
use crate::check::advice::{Patience, advise};
use crate::check::evidence::{self, Execution};
use crate::check::{Budget, Cancellation, Engine, Options, Outcome, Verdict};
use crate::model::{ClockCondition, Configuration, Model, Rational, Stepper};

const BOUND: i64 = 5;
/// Steps of the grid in one unit of time.
const FINENESS: i64 = 2;

fn network(rng: &mut Rng) -> String {
    let mut text = String::from("var secret: 0..1 = any; var turn: 0..1 = 0;\n");
    let is_tidy = rng.bool();
    for process in 0..rng.usize(1..=2) {
        writeln!(text, "process P{process} {{ clock x;").unwrap();
        for state in 0..3 {
            let kind = if state == 0 { "initial" } else { pick(rng, &["", "", "", "", "urgent", "committed"]) };
            let invariant = pick(rng, &["", "", "invariant x <= 1", "invariant x <= 2", "invariant x <= 1 + secret"]);
            writeln!(text, "{kind} state s{state} {invariant};").unwrap();
        }
        for edge in 0..rng.usize(3..=5) {
            let (source, target) = (edge % 3, rng.usize(0..3));
            let sync = if is_tidy { "" } else { pick(rng, &["", "", "", "sync go"]) };
            let clock = pick(rng, &["true", "true", "x >= 1", "x == 1", "x <= 1", "x >= 2"]);
            let data = if is_tidy { "true" } else { pick(rng, &["true", "true", "secret == 0", "turn == 1"]) };
            let (update, reset) = (pick(rng, &["", "", "do turn = 1 - turn"]), pick(rng, &["", "reset x", "reset x"]));
            writeln!(text, "s{source} -> s{target} {sync} when {clock} & {data} {update} {reset};").unwrap();
        }
        text += "}\n";
    }
    text
}

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    configuration: Configuration,
    clocks: Vec<Rational>,
    time: Rational,
}

struct Grid<'m> {
    stepper: Stepper<'m>,
    step: Rational,
}

impl Grid<'_> {
    fn is_valid(&self, state: &State) -> bool {
        is_true(&self.stepper.invariant(&state.configuration).unwrap(), &state.clocks)
    }

    fn start(&self, configuration: Configuration) -> State {
        State { configuration, clocks: vec![Rational::ZERO; self.stepper.model.clocks.len()], time: Rational::ZERO }
    }

    fn moved(&self, state: &State) -> Vec<State> {
        let mut next = Vec::new();
        let mut take = |offered: Result<crate::model::Move, _>| {
            let Some(offered) = offered.ok().filter(|it| is_true(&it.guard, &state.clocks)) else { return };
            let mut clocks = state.clocks.clone();
            offered.resets.iter().for_each(|&(clock, value)| clocks[clock.index()] = value);
            next.push(State { configuration: offered.target, clocks, time: state.time });
        };
        self.stepper.moves(&state.configuration, &mut take).unwrap();
        next.retain(|state| self.is_valid(state));
        next
    }

    fn delayed(&self, state: &State) -> Option<State> {
        let clocks = state.clocks.iter().map(|clock| clock + self.step).collect();
        let later = State { clocks, time: state.time + self.step, ..state.clone() };
        (!self.stepper.is_frozen(&state.configuration).unwrap() && self.is_valid(&later)).then_some(later)
    }

    fn reachable(&self, from: Vec<State>) -> FxHashSet<State> {
        let (mut seen, mut pending) = (FxHashSet::default(), from);
        while let Some(state) = pending.pop() {
            if seen.insert(state.clone()) && state.time < BOUND.into() {
                pending.extend(self.moved(&state).into_iter().chain(self.delayed(&state)));
            }
        }
        seen
    }

    /// Those of the states, which must have all their successors among them, that can get to the bound.
    fn lasting(&self, states: &FxHashSet<State>) -> FxHashSet<State> {
        let successors = |state| (state, self.moved(state).into_iter().chain(self.delayed(state)).collect::<Vec<_>>());
        let mut graph: Vec<_> = states.iter().map(successors).collect();
        graph.sort_by_key(|(state, _)| std::cmp::Reverse(state.time));
        let (mut lasting, mut size) = (FxHashSet::default(), None);
        while size.replace(lasting.len()) != Some(lasting.len()) {
            for (state, next) in &graph {
                if state.time >= BOUND.into() || next.iter().any(|next| lasting.contains(next)) {
                    lasting.insert((*state).clone());
                }
            }
        }
        lasting
    }

    fn can_last(&self, state: State) -> bool {
        self.reachable(vec![state]).iter().any(|state| state.time >= BOUND.into())
    }

    /// After so many of the steps, at this time.
    fn state_in(&self, execution: &Execution, taken: usize, time: Rational) -> State {
        let (mut state, model) = (self.start(execution.start.clone()), self.stepper.model);
        let resets = crate::model::ClockUsage::of(model, BOUND.into()).unwrap().surely_set;
        state.clocks.fill(time);
        for step in &execution.steps[..taken] {
            step.edges
                .iter()
                .flat_map(|edge| &resets[edge.index()])
                .for_each(|it| state.clocks[it.index()] = time - step.time);
            state.configuration = step.target.clone();
        }
        State { time, ..state }
    }
}

fn is_true(condition: &ClockCondition, clocks: &[Rational]) -> bool {
    match condition {
        ClockCondition::Constant(truth) => *truth,
        ClockCondition::All(parts) => parts.iter().all(|part| is_true(part, clocks)),
        ClockCondition::Any(parts) => parts.iter().any(|part| is_true(part, clocks)),
        ClockCondition::Bound(clock, comparison, bound) => comparison.holds(&clocks[clock.index()], bound),
    }
}

/// The gravest loss on the grid: 3 for a start, 2 for a move, 1 for a delay. `None` if nothing lasts.
fn gravity_on_the_grid(model: &Model) -> Option<usize> {
    let grid = Grid { stepper: Stepper::new(model), step: Rational::new(1, FINENESS) };
    let starts: Vec<_> = grid.stepper.initial().map(|start| grid.start(start)).collect();
    let states = grid.reachable(starts.clone());
    let lasting = grid.lasting(&states);
    let dooms = |state: &State| state.time < BOUND.into() && grid.moved(state).iter().any(|it| !lasting.contains(it));
    let losses =
        [true, lasting.len() < states.len(), lasting.iter().any(dooms), starts.iter().any(|it| !lasting.contains(it))];
    losses.iter().rposition(|&is_there| is_there).filter(|_| !lasting.is_empty())
}

#[test]
fn every_loss_on_a_grid_is_reported_and_every_one_reported_is_real() {
    let (mut reported, mut proofs) = ([0; 4], 0);
    let seeds = std::env::var("HCMTL_LOCK_SEEDS").map_or(120, |count| count.parse().unwrap());
    for seed in 0..seeds {
        let text = network(&mut Rng::with_seed(seed));
        let (model, properties) =
            elaborate(&text, &format!("bound {BOUND}; runs full; property p = forall a. F alive[a];"));
        let (verdict, engine, elapsed) = (Verdict::Holds, Engine::Zones, Default::default());
        let outcome = Outcome { verdict, engine, evidence: Vec::new(), elapsed, phases: Vec::new() };
        let audit =
            advise(&model, &properties[0], &outcome, (&Options::default(), Patience::Full), &Cancellation::default())
                .audit;
        let expected = gravity_on_the_grid(&model);
        assert_eq!((audit.vacuity.is_some(), &audit.unmade[..]), (expected.is_none(), &[][..]), "seed {seed}:\n{text}");
        let Some(expected) = expected else { continue };
        proofs += usize::from(lets_time_go_on(&model));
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
                Loss::Delay => {
                    (1, !lasts_after(lock.execution.steps.partition_point(|step| step.time <= lock.doomed_at)))
                }
            };
            assert!(is_real && lock.lock.is_some(), "seed {seed}: {lock:?}\n{text}");
            gravity
        });
        assert!(gravity >= expected, "seed {seed}: {gravity} for {expected}\n{text}");
        reported[gravity] += 1;
    }
    assert!(reported.iter().all(|&count| count >= 2) && proofs >= 2, "{reported:?}, {proofs}");
}
