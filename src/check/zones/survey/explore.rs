//! The search of a survey. A state is a zone with a key: a configuration, and then all that a shadow remembers.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::thread::{self, Builder};

use smallvec::SmallVec;

use super::frontier::{Frontier, Queues};
use super::passed::Passed;
use super::safety::Safety;
use super::shadow::Shadow;
use super::steps::{Limits, Step, Steps};
use crate::check::race::guarded;
use crate::check::tuning::TUNING;
use crate::check::zones::bound::{Bound, Limit, Reach, Side};
use crate::check::zones::dbm::{Arrangement, Block, Dbm, Source, Word, checked_columns};
use crate::check::{Budget, STACK_SIZE, Stop, cores, memory_cap};
use crate::model::{ClockId, Configuration, Semantics};

type Subject<'a> = (&'a Steps<'a>, &'a Safety<'a>, Option<&'a Shadow<'a>>);

pub struct Survey<'a, W> {
    steps: &'a Steps<'a>,
    safety: &'a Safety<'a>,
    shadow: Option<&'a Shadow<'a>>,
    deadline: Option<Side>,
    passed: Passed<W>,
    frontier: Frontier<W>,
}

/// One thread's part. The columns of a zone are zero, the time if there is a deadline, and the live clocks.
struct Worker<'s, W> {
    survey: &'s Survey<'s, W>,
    budget: &'s Budget<'s>,
    found: Queues<W>,
    /// By clock: its column in the state that is being expanded, or 0 if it has none.
    source_columns: Vec<u32>,
    /// The same for the state that is being made.
    columns: Vec<u32>,
    /// By clock.
    live: Vec<Reach>,
    /// By column.
    reaches: Vec<Reach>,
    signature: Vec<Block<W>>,
}

impl<W: Word> Survey<'_, W> {
    pub fn run((steps, safety, shadow): Subject<'_>, with_helpers: bool, budget: &Budget) -> Result<(), Stop> {
        let helpers = if with_helpers && memory_cap().is_none() { cores::count() - 1 } else { 0 };
        let deadline = safety.deadline.map(|time| Side::Upper(Bound::at_most(steps.scale.ticks(time))));
        let (passed, frontier) = (Passed::new(helpers > 0), Frontier::default());
        let survey = &Survey::<W> { steps, safety, shadow, deadline, passed, frontier };
        let outcome = thread::scope(|scope| {
            let mut helpers = 0..helpers;
            survey.work(true, budget, &mut || {
                if helpers.next().is_some() {
                    let companion = budget.companion();
                    // A helper that cannot be started only leaves more for the others.
                    let help = move || survey.work(false, &companion.begin(), &mut || {});
                    _ = Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, help);
                }
            })
        });
        budget.end_phase(
            if shadow.is_some() { "shadow" } else { "survey" },
            survey.passed.states() as u64,
            String::new(),
        );
        outcome
    }

    fn work(&self, is_first: bool, budget: &Budget, call_for_help: &mut dyn FnMut()) -> Result<(), Stop> {
        let clocks = self.steps.model().clocks.len();
        let (found, reaches, signature) = Default::default();
        let (source_columns, columns, live) = (vec![0; clocks], vec![0; clocks], vec![Reach::UNREAD; clocks]);
        let mut worker = Worker { survey: self, budget, found, source_columns, columns, live, reaches, signature };
        let outcome = guarded(|| {
            if is_first {
                worker.start()?;
            }
            worker.go_on(call_for_help)
        });
        outcome.inspect_err(|stop| self.frontier.fail(stop))
    }
}

impl<W: Word> Worker<'_, W> {
    fn start(&mut self) -> Result<(), Stop> {
        for start in self.survey.steps.stepper.initial() {
            self.budget.poll()?;
            self.lay_out(&start);
            let Some((zone, is_frozen)) = self.enter(&start, Dbm::origin(checked_columns(self.reaches.len())?))? else {
                continue;
            };
            let memory = self.survey.shadow.map(|shadow| shadow.start(&start, self.budget)).transpose()?;
            self.keep((&start, &[&start.0[..], &memory.unwrap_or_default()].concat()), &zone, is_frozen)?;
        }
        Ok(())
    }

    fn go_on(&mut self, call_for_help: &mut dyn FnMut()) -> Result<(), Stop> {
        let model = self.survey.steps.model();
        let mut source = Configuration(vec![0; model.processes.len() + model.variables.len()].into());
        let (mut key, mut expanded, mut was_busy) = (Vec::new(), 0_usize, false);
        while let Some(parcel) = self.survey.frontier.exchange(&mut self.found, was_busy, self.budget)? {
            was_busy = true;
            for (ticket, zone) in parcel.states() {
                if self.survey.passed.redeem(ticket, &mut key) {
                    let (configuration, memory) = key.split_at(source.0.len());
                    source.0.copy_from_slice(configuration);
                    self.expand((&source, memory), &zone())?;
                    expanded += 1;
                    expanded.is_multiple_of(TUNING.states_per_helper).then(&mut *call_for_help);
                }
            }
            self.found.reuse(parcel);
        }
        Ok(())
    }

    fn expand(&mut self, (source, memory): (&Configuration, &[i32]), zone: &Dbm<W>) -> Result<(), Stop> {
        let (Survey { steps, shadow, .. }, options) = (self.survey, OnceCell::new());
        self.lay_out(source);
        std::mem::swap(&mut self.columns, &mut self.source_columns);
        steps.each(source, |mut step| {
            self.budget.poll()?;
            let Some(guarded) = self.guarded(zone, &step) else { return Ok(()) };
            let unsorted = shadow.map(|_| step.clone());
            let swaps = steps.reduction.sort(&mut step.target, &mut step.resets);
            self.lay_out(&step.target);
            let sources = self.sources(&step, |clock| steps.reduction.origin(clock, &swaps));
            checked_columns(sources.len())?;
            let Some((zone, is_frozen)) = self.enter(&step.target, guarded.arranged(&sources))? else { return Ok(()) };
            let Some((shadow, unsorted)) = shadow.zip(unsorted) else {
                return self.keep((&step.target, &step.target.0), &zone, is_frozen);
            };
            let options = options.get_or_init(|| shadow.options(source, memory)).as_ref().map_err(Stop::clone)?;
            let memory = shadow.follow(options, &unsorted, &swaps, self.budget)?;
            self.keep((&step.target, &[&step.target.0[..], &memory].concat()), &zone, is_frozen)
        })
    }

    fn guarded<'z>(&self, zone: &'z Dbm<W>, step: &Step) -> Option<Cow<'z, Dbm<W>>> {
        let mut limits = step.guard.iter().map(|&limit| on_column(&self.source_columns, limit));
        let mut guarded = Cow::Borrowed(zone);
        (limits.clone().all(|limit| zone.allows(limit))
            && limits.all(|limit| zone.implies(limit) || guarded.to_mut().limit(limit)))
        .then_some(guarded)
    }

    /// Gives a column to each live clock.
    fn lay_out(&mut self, configuration: &Configuration) {
        let Survey { steps, deadline, .. } = self.survey;
        for location in steps.model().locations_of(configuration) {
            for live in steps.reaches.at(location) {
                self.live[live.clock as usize] = live.reach.join(self.live[live.clock as usize]);
            }
        }
        self.reaches.clear();
        self.reaches.push(Reach::both(0));
        self.reaches.extend(deadline.map(Reach::of));
        for (column, reach) in self.columns.iter_mut().zip(&mut self.live) {
            *column = 0;
            if *reach != Reach::UNREAD {
                *column = self.reaches.len() as u32;
                self.reaches.push(std::mem::replace(reach, Reach::UNREAD));
            }
        }
    }

    /// A clock that was dead may be anything, and so gets the column of zero.
    fn sources(&self, step: &Step, origin: impl Fn(ClockId) -> ClockId) -> Arrangement {
        let mut sources = Arrangement::from_elem(Source::column(0), self.reaches.len());
        if self.survey.deadline.is_some() {
            sources[1] = Source::column(1);
        }
        for (clock, &column) in self.columns.iter().enumerate().filter(|(_, column)| **column > 0) {
            sources[column as usize].column = self.source_columns[origin(ClockId(clock as u32)).index()] as usize;
        }
        for &(clock, offset) in step.resets.iter().filter(|(clock, _)| self.columns[clock.index()] > 0) {
            sources[self.columns[clock.index()] as usize] = Source { column: 0, offset };
        }
        sources
    }

    /// The zone of the whole stay, if there can be one, and whether that takes no time.
    fn enter(&self, configuration: &Configuration, mut zone: Dbm<W>) -> Result<Option<(Dbm<W>, bool)>, Stop> {
        let (Survey { steps, deadline, .. }, mut invariant) = (self.survey, Limits::new());
        if steps.invariant(configuration, &mut invariant)?.is_none() {
            return Ok(None);
        }
        // A single automaton may switch at an open end of its stay.
        let has_open_ends = steps.model().semantics == Semantics::Interval;
        let invariant = invariant.iter().map(|&limit| on_column(&self.columns, limit));
        let mut ceilings = SmallVec::<[_; 16]>::new();
        for Limit { clock, side } in invariant.chain(deadline.map(|side| Limit { clock: 1, side })) {
            let side = if has_open_ends { side.closed() } else { side };
            if !zone.limit(Limit { clock, side }) {
                return Ok(None);
            }
            if let Side::Upper(bound) = side {
                ceilings.push((clock as usize, bound));
            }
        }
        let is_frozen = steps.stepper.is_frozen(configuration)?;
        assert!(is_frozen || zone.elapse(false, &ceilings), "the zone is under the ceilings");
        Ok(Some((zone, is_frozen)))
    }

    fn keep(
        &mut self,
        (configuration, key): (&Configuration, &[i32]),
        zone: &Dbm<W>,
        is_frozen: bool,
    ) -> Result<(), Stop> {
        let Survey { safety, shadow, passed, .. } = self.survey;
        let is_greatest = zone.write_signature(&self.reaches, &mut self.signature);
        let Some(admission) = passed.admit(key, &self.signature) else { return Ok(()) };
        let is_asked = admission.is_first && shadow.is_none() && safety.sees(is_frozen);
        if !zone.is_in_range() || is_asked && !safety.holds(&[configuration])? {
            return Err(Stop::inconclusive());
        }
        // What nothing could cover goes first, and so does what had best overtake (after Herbreteau and Tran, 2015).
        self.found.push(admission.ticket, zone, is_greatest || admission.overtakes);
        Ok(())
    }
}

fn on_column(columns: &[u32], limit: Limit) -> Limit {
    assert!(columns[limit.clock as usize] > 0, "a clock that is read is live");
    Limit { clock: columns[limit.clock as usize], ..limit }
}
