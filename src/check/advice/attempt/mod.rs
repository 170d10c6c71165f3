//! Where no branch satisfies an `exists`: the branch that keeps up longest.
//!
//! The search starts from the parent, which is one of its own branches, and asks the engines for one that lasts longer
//! until there is none. Every answer is replayed, so a fault here can cost an illustration, but cannot falsify one.

mod demands;
mod pinning;
mod recording;
mod timing;

use super::Adviser;
use super::derive::Derivation;
use crate::check::evidence::{self, Blame, Execution, Moment, Step, When, Witness};
use crate::logic::{Node, NodeId, Quantifier};
use crate::model::{Arithmetic, Rational, Semantics};
use recording::Recording;

/// In dense time there may be no longest, and only ever longer ones.
const MOST_IMPROVEMENTS: usize = 24;
const MOST_FINE_IMPROVEMENTS: usize = 3;
const MOST_EXCHANGES: usize = 4;

/// What to show where every branch fails.
#[derive(Clone, Debug)]
pub struct ClosestAttempt {
    /// Evidence for the violation, which need not be the engine's, and then the branch.
    pub witnesses: Vec<Witness>,
    /// Otherwise the search was cut short, and some branch may keep up longer.
    pub is_longest: bool,
}

/// An `exists` that is false at a known time, on known executions.
struct Failure {
    witnesses: Vec<Witness>,
    quantifier: NodeId,
    parent: usize,
    at: Rational,
}

struct Attempt {
    /// The evidence, and then the branch.
    witnesses: Vec<Witness>,
    lost: Moment,
}

struct Search<'a> {
    adviser: &'a Adviser<'a>,
    failure: Failure,
    body: NodeId,
    recording: Option<Recording<'a>>,
}

impl Failure {
    /// Those in scope, from the outside in.
    fn paths(&self) -> Vec<&Witness> {
        let chain = std::iter::successors(Some(self.parent), |&index| self.witnesses[index].parent);
        let mut paths: Vec<_> = chain.map(|index| &self.witnesses[index]).collect();
        paths.reverse();
        paths
    }
}

impl Adviser<'_> {
    pub(super) fn closest_attempt(&self, witnesses: &[Witness], blame: &Blame) -> Option<ClosestAttempt> {
        let (formula, claim) = (&self.property.formula, &blame.culprit);
        let failure = match (&formula[claim.node], claim.when) {
            (Node::Quantified { .. }, When::At(moment)) => Failure {
                witnesses: witnesses.to_vec(),
                quantifier: claim.node,
                parent: claim.witness?,
                at: moment.time,
            },
            (_, When::At(_) | When::Somewhere(_)) => self.time_a_failure(claim.node)?,
            (_, When::Throughout(_)) => return None,
        };
        let Node::Quantified { quantifier: Quantifier::Exists, body, .. } = formula[failure.quantifier] else {
            return None;
        };
        // With further quantifiers, how long a branch keeps up cannot be told by looking at it.
        let is_plain = |node| !matches!(formula[node], Node::Quantified { .. });
        if !formula.nodes_under(body).into_iter().all(is_plain) {
            return None;
        }
        let recording = Recording::of(self.model, self.property, &failure, body);
        let search = Search { adviser: self, failure, body, recording };
        let (best, is_longest) = search.longest()?;
        // That some branch fails at once tells nothing, unless all do.
        let tells_something = is_longest || best.lost > Moment::at(search.failure.at);
        let Attempt { witnesses, .. } = if is_longest { search.most_telling(best) } else { best };
        (tells_something && search.culprit(&witnesses).is_some()).then_some(ClosestAttempt { witnesses, is_longest })
    }
}

impl Search<'_> {
    /// Takes turns between the least step forward, which most often ends the search, and a leap: first to the
    /// parent's last step, since the engines stop soon after a failure, and then half of the way that is left.
    /// With the best branch comes whether the search has ended.
    fn longest(&self) -> Option<(Attempt, bool)> {
        let Failure { witnesses, parent, .. } = &self.failure;
        let mut best = self.judge(witnesses[*parent].execution.clone())?;
        let bound = Moment::at(self.adviser.property.bound);
        let last_step = witnesses[*parent].execution.steps.last().map(Step::moment);
        let (mut out_of_reach, mut fine_steps) = (Moment::after(bound.time), 0);
        for turn in 0..MOST_IMPROVEMENTS {
            let leap = last_step.filter(|_| turn == 1).unwrap_or_else(|| whole_number_between(best.lost, out_of_reach));
            let leap = Some(leap).filter(|&leap| turn % 2 == 1 && best.lost < leap && leap < out_of_reach);
            let goal = leap.map_or_else(|| best.least_step(), Some)?.min(bound);
            if goal <= best.lost || goal >= out_of_reach || fine_steps == MOST_FINE_IMPROVEMENTS {
                return Some((best, true));
            }
            match self.branch_that_lasts(goal, &[]) {
                Some(Some(better)) => {
                    fine_steps = if better.lost.time.floor() == best.lost.time.floor() { fine_steps + 1 } else { 0 };
                    best = better;
                }
                Some(None) => out_of_reach = goal,
                None => break,
            }
        }
        Some((best, false))
    }

    /// Of the branches that last as long, one that meets what `best` fails, and so on. That the parent differs too
    /// little from itself tells nothing, while a branch that does differ shows what gives it away. Nor does
    /// it tell much to last to the bound by putting off every `F`.
    fn most_telling(&self, mut best: Attempt) -> Attempt {
        let parent = &self.failure.witnesses[self.failure.parent].execution;
        let tells_little = |best: &Attempt| {
            best.lost == Moment::at(self.adviser.property.bound)
                || best.witnesses.last().is_some_and(|branch| branch.execution == *parent)
        };
        let mut to_meet = Vec::new();
        while to_meet.len() < MOST_EXCHANGES
            && tells_little(&best)
            && let Some(culprit) = self.culprit(&best.witnesses)
            && let Some(part) = demands::conjunct_with(&self.adviser.property.formula, self.body, culprit)
        {
            to_meet.push(part);
            let Some(Some(other)) = self.branch_that_lasts(best.lost, &to_meet) else { break };
            best = other;
        }
        best
    }

    /// `None` if that is unknown, and `Some(None)` if there is none.
    fn branch_that_lasts(&self, until: Moment, to_meet: &[demands::Conjunct]) -> Option<Option<Attempt>> {
        let mut derived = Derivation::from(self.adviser.property);
        self.recording.iter().for_each(|recording| recording.substitute(&mut derived));
        let mut parts = vec![demands::not_lost_before(&mut derived, self.body, self.failure.at, until)?];
        parts.extend(to_meet.iter().map(|conjunct| conjunct.copy_into(&mut derived)));
        let body = derived.add(Node::And(parts));
        let found = match &self.recording {
            Some(recording) => self.beside_recording(recording, derived, body)?,
            None => self.beside_pinned(derived, body)?,
        };
        let Some(execution) = found else { return Some(None) };
        self.judge(execution).filter(|attempt| attempt.lost >= until).map(Some)
    }

    fn beside_recording(
        &self,
        recording: &Recording<'_>,
        mut derived: Derivation<'_>,
        body: NodeId,
    ) -> Option<Option<Execution>> {
        let root = derived.add(Node::Quantified { quantifier: Quantifier::Exists, name: "b".into(), body });
        let options = self.adviser.allowance.options()?;
        let (_, mut found) = self.adviser.ask_within(&recording.model, &derived.finish(root), &options)?;
        found.iter_mut().for_each(|witness| recording.strip(&mut witness.execution));
        Some(found.pop().map(|witness| witness.execution))
    }

    fn beside_pinned(&self, mut derived: Derivation<'_>, body: NodeId) -> Option<Option<Execution>> {
        let (model, Failure { witnesses, parent, at, .. }) = (self.adviser.model, &self.failure);
        let (root, branch) = pinning::some_branch(&mut derived, model, &self.failure, body)?;
        let (exists, found) = self.adviser.ask(&derived.finish(root))?;
        if !exists {
            return Some(None);
        }
        let mut execution = found.into_iter().find(|witness| witness.quantifier == branch)?.execution;
        // The engine's parent only looks like ours.
        if model.semantics != Semantics::Network || *at > Rational::ZERO {
            let (parent, now) = (&witnesses[*parent].execution, Moment::at(*at));
            execution.steps.splice(..execution.steps_by(now).len(), parent.steps_by(now).iter().cloned());
            execution.start = parent.start.clone();
        }
        Some(Some(execution))
    }

    fn judge(&self, execution: Execution) -> Option<Attempt> {
        let (Adviser { model, property, allowance, .. }, Failure { quantifier, parent, at, .. }) =
            (self.adviser, &self.failure);
        let mut witnesses = self.failure.witnesses.clone();
        witnesses.push(Witness { quantifier: *quantifier, parent: Some(*parent), at: *at, execution });
        let budget = allowance.for_replay();
        evidence::confirm_illustrated(model, property, false, &witnesses, &budget).ok()?;
        Some(Attempt {
            lost: evidence::last_is_lost_at(model, property, &witnesses, self.body, &budget).ok()?,
            witnesses,
        })
    }

    /// What the branch fails. `None` if the blame does not come to rest on the branch.
    fn culprit(&self, witnesses: &[Witness]) -> Option<NodeId> {
        let Adviser { model, property, allowance, .. } = self.adviser;
        let claim = evidence::blame(model, property, false, witnesses, &allowance.for_replay()).ok()?.example?.culprit;
        Some(claim.window.map_or(claim.node, |window| window.operator))
    }
}

impl Attempt {
    /// Past the instant at which it is lost, or else half as far as any two of its times can be apart.
    fn least_step(&self) -> Option<Moment> {
        if !self.lost.just_after {
            return Some(Moment::after(self.lost.time));
        }
        let steps = self.witnesses.iter().flat_map(|witness| &witness.execution.steps);
        let finest = steps.map(|step| *step.time.denom()).fold(*self.lost.time.denom(), i64::max);
        Arithmetic::Add.apply(self.lost.time, Rational::new(1, finest.checked_mul(2)?)).ok().map(Moment::at)
    }
}

fn whole_number_between(low: Moment, high: Moment) -> Moment {
    Moment::at(i64::midpoint(low.time.to_integer(), high.time.ceil().to_integer()).into())
}
