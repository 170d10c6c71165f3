//! Finds time-locks by brute force, on a grid of times. That is exact for a model whose constraints are all closed.

use rustc_hash::FxHashSet;

use super::BOUND;
use crate::check::evidence::Execution;
use crate::model::{ClockCondition, ClockUsage, Configuration, Model, Move, Rational, Stepper};

/// Steps of the grid in one unit of time.
const FINENESS: i64 = 2;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct State {
    configuration: Configuration,
    clocks: Vec<Rational>,
    time: Rational,
}

pub struct Grid<'m> {
    pub stepper: Stepper<'m>,
    pub step: Rational,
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
        let mut take = |offered: Result<Move, _>| {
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

    pub fn can_last(&self, state: State) -> bool {
        self.reachable(vec![state]).iter().any(|state| state.time >= BOUND.into())
    }

    /// After so many of the steps, at this time.
    pub fn state_in(&self, execution: &Execution, taken: usize, time: Rational) -> State {
        let (mut state, model) = (self.start(execution.start.clone()), self.stepper.model);
        let resets = ClockUsage::of(model, BOUND.into()).unwrap().surely_set;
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
pub fn gravity_on_the_grid(model: &Model) -> Option<usize> {
    let grid = Grid { stepper: Stepper::new(model), step: Rational::new(1, FINENESS) };
    let starts: Vec<_> = grid.stepper.initial().map(|start| grid.start(start)).collect();
    let states = grid.reachable(starts.clone());
    let lasting = grid.lasting(&states);
    let dooms = |state: &State| state.time < BOUND.into() && grid.moved(state).iter().any(|it| !lasting.contains(it));
    let losses =
        [true, lasting.len() < states.len(), lasting.iter().any(dooms), starts.iter().any(|it| !lasting.contains(it))];
    losses.iter().rposition(|&is_there| is_there).filter(|_| !lasting.is_empty())
}
