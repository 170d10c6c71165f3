//! Puts off the work on a pool for as long as its owner does nothing that the members could notice.
//!
//! To the members, all that time is one gap. So the owner leaves its pool behind, and keeps the columns that it had
//! then. The pool is taken through the whole gap once, for all the ways in which its owner may go on.

use rustc_hash::FxHashMap;

use crate::check::Stop;
use crate::check::data::Set;
use crate::check::zones::bound::Bound;
use crate::check::zones::dbm::{Arrangement, Dbm, Source, Word};
use crate::check::zones::interner::ListId;
use crate::check::zones::rules::ShapeId;
use crate::check::zones::search::successors::Horizon;
use crate::check::zones::state::{Agent, Gap, Machine, PoolRun, Trail};
use crate::model::index_type;

index_type!(BacklogId);

/// How much is done for a pool before other work gets a turn.
const EFFORT_AT_A_TIME: u64 = 1 << 10;

struct Backlog<W> {
    /// The owner, at the instant at which it left its pool.
    owner: Agent<W>,
    horizon: Horizon<W>,
    stopwatch: usize,
    /// The members at all times at which the stopwatch is within `reach`.
    members: Vec<Agent<W>>,
    reach: Option<i64>,
    /// The work towards a longer reach, with the zone of that gap.
    run: Option<(PoolRun<W>, Dbm<W>, i64)>,
}

pub struct Backlogs<W> {
    all: Vec<Backlog<W>>,
    by_owner: FxHashMap<(ShapeId, Set), Vec<BacklogId>>,
}

impl<W> Default for Backlogs<W> {
    fn default() -> Self {
        Self { all: Vec::new(), by_owner: FxHashMap::default() }
    }
}

impl<W: Word> Backlogs<W> {
    pub fn horizon(&self, id: BacklogId) -> &Horizon<W> {
        &self.all[id.index()].horizon
    }

    /// Takes the pool from an agent that is about to wait. Its own columns then follow all that it had.
    pub fn leave_pool(&mut self, machine: &mut Machine<'_>, horizon: &Horizon<W>, agent: &mut Agent<W>) -> BacklogId {
        let (stopwatch, rules) = (agent.stopwatch(), &mut machine.rules);
        let (columns, watched) = (agent.region.zone.columns(), agent.pool_reads(&rules.shapes));
        let mut owner = Agent { pool: std::mem::take(&mut agent.pool), trail: Trail::NONE, ..agent.clone() };
        (owner.region.data, owner.ceilings) = (rules.data.visible(agent.region.data, 0), ListId::EMPTY);
        let own = horizon.prefix()..horizon.prefix() + rules.shapes[agent.shape].columns;
        agent.rearrange(columns, &(0..columns).chain(own).map(Source::column).collect::<Arrangement>());

        let similar = self.by_owner.entry((owner.shape, owner.region.data)).or_default();
        let is_same = |it: &Backlog<W>| it.horizon.role == horizon.role && it.owner.is_identical_to(&owner);
        if let Some(&known) = similar.iter().find(|id| is_same(&self.all[id.index()])) {
            return known;
        }
        let scene = rules.scene_at_rest(owner.shape, horizon.prefix(), &[]);
        let horizon = horizon.with_past(columns, watched, rules.scenes.intern(&scene));
        self.all.push(Backlog { owner, horizon, stopwatch, members: Vec::new(), reach: None, run: None });
        similar.push((self.all.len() - 1).into());
        (self.all.len() - 1).into()
    }

    /// Whether the pool is known for all of the zone. If not, it does a little of that work.
    pub fn is_ready(&mut self, machine: &mut Machine<'_>, id: BacklogId, zone: &Dbm<W>) -> Result<bool, Stop> {
        let backlog = &mut self.all[id.index()];
        let needed = zone.get(backlog.stopwatch, 0).value();
        if backlog.reach < Some(needed) {
            backlog.work_towards(machine, needed)?;
        }
        Ok(backlog.reach >= Some(needed))
    }

    /// The agent with its pool, which must be ready. The columns stay as they are.
    pub fn catch_up(&self, machine: &mut Machine<'_>, id: BacklogId, mut agent: Agent<W>) -> Result<Agent<W>, Stop> {
        let (backlog, data) = (&self.all[id.index()], machine.rules.data);
        let (zone, past) = (&agent.region.zone, backlog.horizon.prefix());
        let sources: Arrangement =
            (0..zone.columns()).map(|it| Source::column(if it < past { it } else { 0 })).collect();
        let (visible, then) = (data.visible(agent.region.data, 0), zone.prefix(past));
        for member in backlog.members.iter().filter(|member| !member.region.zone.is_apart_from(&then)) {
            machine.work += 1;
            machine.rules.budget.poll()?;
            let mut member = member.clone();
            member.rearrange(past, &sources);
            (past..zone.columns()).for_each(|column| member.free(column));
            agent.pool.extend(member.within(zone).and_then(|member| member.with_data_in(visible, data)));
        }
        Ok(agent)
    }
}

impl<W: Word> Backlog<W> {
    fn work_towards(&mut self, machine: &mut Machine<'_>, needed: i64) -> Result<(), Stop> {
        let (scene, enough) = (machine.rules.scenes[self.horizon.still].to_vec(), machine.effort() + EFFORT_AT_A_TIME);
        machine.knows_the_time = true;
        let (mut run, zone, reach) = match self.run.take() {
            Some(begun) => begun,
            None => {
                // It starts again each time, and so goes at least twice as far.
                let start = self.owner.region.zone.get(self.stopwatch, 0).value();
                let reach = self.reach.map_or(needed, |reach| needed.max(2 * reach - start)).max(start + 1);
                let mut owner = self.owner.clone();
                let can_wait = machine.elapse(&mut owner, true, &self.horizon.span.prefix(2));
                let mut zone = owner.region.zone;
                assert!(can_wait && zone.constrain(self.stopwatch, 0, Bound::at_most(reach)), "its owner has waited");
                (machine.start_run(owner.pool, Gap { zone: &zone, scene: &scene })?, zone, reach)
            }
        };
        while machine.continue_run(&mut run, Gap { zone: &zone, scene: &scene })? {
            if machine.effort() > enough {
                self.run = Some((run, zone, reach));
                return Ok(());
            }
        }
        (self.members, self.reach) = (run.pool, Some(reach));
        Ok(())
    }
}
