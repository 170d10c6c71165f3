//! Sorts like processes after each move, so that a search meets few configurations of each orbit (Hendriks et al.,
//! "Adding symmetry reduction to Uppaal", 2003).
//!
//! Each path is sorted by itself, and anew at each move. So a swap is used only if it keeps, on any one path, the truth
//! of all that the formula asks of a single instant. The sorted network is then bisimilar to the real one.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::{Automorphism, Renamer, Symmetries, lookalikes};
use crate::check::evidence::Execution;
use crate::check::{Budget, Question, Stop};
use crate::logic::{Builder, Quantifier};
use crate::model::{ClockId, Configuration, EdgeId, Move, ProcessId, Stepper};

/// The searches for swaps may together refine this many vertices.
const MOST_WORK: usize = 1 << 19;

/// In a ring all processes are alike, and no two can be swapped.
const MOST_ROWS_TRIED: usize = 3;

/// The swaps that were made, by their numbers and in their order.
pub type Swaps = SmallVec<[u16; 8]>;

#[derive(Default)]
pub struct Reduction {
    /// Each exchanges two neighbours in a row of like processes.
    swaps: Vec<Automorphism>,
    /// By swap: what each clock is the image of.
    origins: Vec<Vec<ClockId>>,
}

impl Reduction {
    /// For the paths of one kind of quantifier, or of both.
    pub fn of(question: Question<'_>, kind: Option<Quantifier>, budget: &Budget) -> Result<Self, Stop> {
        let Some(symmetries) = Symmetries::of(question.model, budget)? else { return Ok(Self::default()) };
        let (renamer, parts) = (Renamer::new(question.model), question.formula.instant_parts(question.root));
        let (mut builder, mut attempts) =
            (Builder::new(question.model, question.runs), 0..MOST_WORK / symmetries.size());
        let mut keeps_each_instant = |swap: &Automorphism| {
            parts.iter().all(|part| {
                let mut with = |renamed| renamer.instant_part((question.formula, part), renamed, &mut builder);
                let paths = part.quantifiers.iter().enumerate().filter(|(_, own)| kind.is_none_or(|it| it == **own));
                let unchanged = with(None);
                paths.into_iter().all(|(path, _)| with(Some((path, swap))) == unchanged)
            })
        };
        let mut rows = Vec::<(ProcessId, Vec<Automorphism>)>::new();
        for class in lookalikes(question.model) {
            let first_row = rows.len();
            'processes: for process in class {
                let alike =
                    rows[first_row..].iter_mut().rev().filter(|(last, _)| symmetries.are_alike([*last, process]));
                for ((last, swaps), _) in alike.take(MOST_ROWS_TRIED).zip(&mut attempts) {
                    if let Some(swap) = symmetries.swapping([*last, process], budget)?
                        && keeps_each_instant(&swap)
                    {
                        *last = process;
                        swaps.push(swap);
                        continue 'processes;
                    }
                }
                rows.push((process, Vec::new()));
            }
        }
        let swaps: Vec<_> = rows.into_iter().flat_map(|(_, swaps)| swaps).collect();
        let origins = swaps.iter().map(|swap| {
            let mut origins = swap.clocks.clone();
            swap.clocks.iter().enumerate().for_each(|(clock, image)| origins[image.index()] = clock.into());
            origins
        });
        Ok(Self { origins: origins.collect(), swaps })
    }

    pub fn size(&self) -> usize {
        self.swaps.len()
    }

    pub fn is_trivial(&self) -> bool {
        self.swaps.is_empty()
    }

    /// Renames the target of a move and its resets. Among equals, the process with the youngest clock comes first.
    #[inline]
    pub fn sort(&self, target: &mut Configuration, resets: &mut [(ClockId, impl Sized)]) -> Swaps {
        let (mut made, mut next) = (Swaps::new(), 0);
        while let Some(swap) = self.swaps.get(next) {
            if swap.compare_image(target).then_with(|| compare_resets(swap, resets)).is_ge() {
                next += 1;
                continue;
            }
            swap.apply(target);
            resets.iter_mut().for_each(|(clock, _)| *clock = swap.clocks[clock.index()]);
            made.push(next as u16);
            next = next.saturating_sub(1);
        }
        made
    }

    pub fn swap(&self, number: u16) -> &Automorphism {
        &self.swaps[usize::from(number)]
    }

    /// What a clock was called before the swaps.
    pub fn origin(&self, clock: ClockId, swaps: &Swaps) -> ClockId {
        swaps.iter().rev().fold(clock, |clock, &swap| self.origins[usize::from(swap)][clock.index()])
    }

    /// Turns an execution of the sorted network into one of the real one.
    pub fn unsort(&self, stepper: &Stepper<'_>, execution: &mut Execution) -> Result<(), Stop> {
        let (mut sorted, mut real) = (execution.start.clone(), execution.start.clone());
        // By edge of the sorted network, the real one.
        let mut frame: Vec<EdgeId> = (0..stepper.model.edges.len()).map(EdgeId::from).collect();
        for step in &mut execution.steps {
            let edges: Vec<_> = step.edges.iter().map(|edge| frame[edge.index()]).collect();
            let (mut taken, made) = (find_move(stepper, &sorted, &step.edges)?, find_move(stepper, &real, &edges)?);
            let swaps =
                taken.as_mut().map_or_else(|_| Swaps::new(), |taken| self.sort(&mut taken.target, &mut taken.resets));
            for swap in swaps.into_iter().map(|swap| self.swap(swap)) {
                frame = swap.edge_origins.iter().map(|origin| frame[origin.index()]).collect();
            }
            let made = made.unwrap_or_else(|dropped| dropped);
            (sorted, real) = (taken.unwrap_or_else(|dropped| dropped).target, made.target);
            (step.edges, step.target) = (made.edges.to_vec(), real.clone());
        }
        Ok(())
    }
}

fn compare_resets(swap: &Automorphism, resets: &[(ClockId, impl Sized)]) -> Ordering {
    let sum = |rename: &dyn Fn(ClockId) -> ClockId| resets.iter().map(|(it, _)| rename(*it).index()).sum::<usize>();
    sum(&|clock| swap.clocks[clock.index()]).cmp(&sum(&|clock| clock))
}

/// The move of these edges, in whatever order. One that is dropped is an `Err`, and leads nowhere.
fn find_move(stepper: &Stepper<'_>, source: &Configuration, edges: &[EdgeId]) -> Result<Result<Move, Move>, Stop> {
    let mut found = None;
    stepper.moves(source, &mut |offered| {
        let offered = offered.map_err(|dropped| dropped.staying_in(source));
        let (Ok(Move { edges: own, .. }) | Err(Move { edges: own, .. })) = &offered;
        if own.len() == edges.len() && own.iter().all(|edge| edges.contains(edge)) {
            found.get_or_insert(offered);
        }
    })?;
    found.ok_or_else(|| Stop::Internal("a move has no image under a symmetry".into()))
}
