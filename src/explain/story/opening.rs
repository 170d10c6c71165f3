//! The one sentence with which every explanation opens.

use super::{Attempt, Story};
use crate::check::advice::Advice;
use crate::check::evidence::{Blame, Claim, Moment, When};
use crate::check::{Outcome, Stop};
use crate::explain::escape::{printable, shorten};
use crate::explain::prose::{self, Prose, grouped};
use crate::logic::{Atom, Node, Property};

/// The sentence keeps this many of the claims that lead up to the culprit, the nearest ones.
const MOST_GIVENS: usize = 3;
const LONGEST_EXPRESSION: usize = 96;

impl Story<'_> {
    pub fn opening(&self, advice: &Advice) -> Prose {
        let bound = self.property.bound;
        Prose::sentence(&match self.retelling() {
            _ if advice.audit.vacuity.is_some() => {
                let verdict = if self.truth { "holds only" } else { "is violated" };
                format!("it {verdict} because no accepting execution fits the bound {bound}")
            }
            _ if self.witnesses.is_empty() && self.truth => format!("nothing breaks it up to the bound {bound}"),
            Some(words) if self.witnesses.is_empty() => format!("up to the bound {bound}, {words}"),
            Some(words) => {
                let fork = || self.fork().filter(|_| !self.truth).map(|fork| format!("; {fork}"));
                words + &self.early_end_in_the_window().or_else(fork).unwrap_or_default()
            }
            None => format!("the formula is {} whatever an execution does", self.truth),
        })
    }

    /// The blame in words, without a capital or a full stop.
    pub(super) fn retelling(&self) -> Option<String> {
        self.tell(self.blame, if self.truth { "and" } else { "but" })
    }

    fn tell(&self, blame: &Blame, joint: &str) -> Option<String> {
        let mut told = None;
        let mut clauses = Vec::new();
        let mut givens: Vec<&Claim> = blame.givens.iter().filter(|claim| !self.only_says_alive(claim)).collect();
        // That paths are not seen at a time is said once, and by the culprit if it rests on that too.
        givens.push(&blame.culprit);
        givens.reverse();
        givens.dedup_by(|one, other| {
            one.when == other.when && self.only_says_unseen(one) && self.only_says_unseen(other)
        });
        givens.reverse();
        givens.pop();
        for claim in &givens[givens.len().saturating_sub(MOST_GIVENS)..] {
            if let Some(clause) = self.clause(claim, told) {
                clauses.push(clause);
                told = Some(claim.when);
            }
        }
        let culprit = match &blame.example {
            Some(example) => self.closest(&blame.culprit, example, told),
            None => self.clause(&blame.culprit, told),
        };
        let last = culprit.or_else(|| clauses.pop())?;
        Some(if clauses.is_empty() { last } else { format!("{}, {joint} {last}", clauses.join(", ")) })
    }

    fn closest(&self, claim: &Claim, example: &Blame, told: Option<When>) -> Option<String> {
        let (branch, parent) = (self.path(self.witnesses.len() - 1), self.path(claim.witness?));
        let verdict = match claim.when.first() {
            moment if moment == Moment::ZERO => format!("no {branch} works for this {}", self.paths_in_scope(claim)),
            _ if told == Some(claim.when) => format!("no branch {branch} from there works"),
            moment => format!("no branch {branch} of {parent} works {}", prose::at_time(moment)),
        };
        Some(match self.tell(example, "and") {
            Some(words) if self.attempt == Some(Attempt::BestFound) => {
                format!("{verdict}: with the one shown, for instance, {words}")
            }
            Some(words) => format!("{verdict}: even with the one that keeps up longest, {words}"),
            None => verdict,
        })
    }

    fn early_end_in_the_window(&self) -> Option<String> {
        let is_a_wait = matches!(self.blame.culprit.when, When::Throughout(_)) && !self.truth;
        let ended = self.ended_path().filter(|_| is_a_wait)?;
        Some(format!(", and {} ends at {}", self.path(ended), self.witnesses[ended].execution.end))
    }

    fn only_says_unseen(&self, claim: &Claim) -> bool {
        let is_unseen = |&(_, witness): &(_, usize)| self.seen(witness, claim.when.first()).is_none();
        matches!(claim.when, When::At(_))
            && !claim.facts.is_empty()
            && self.readings(claim, &claim.facts).iter().all(is_unseen)
    }

    fn only_says_alive(&self, claim: &Claim) -> bool {
        let says_alive = |&node| match self.property.formula[node] {
            Node::Literal { atom: Atom::Alive | Atom::Event, positive, .. } => positive == self.truth,
            _ => false,
        };
        matches!(claim.when, When::At(_)) && !claim.facts.is_empty() && claim.facts.iter().all(says_alive)
    }
}

/// Why the verdict is `unknown`, what was large, and how far the property could be decided.
pub fn no_verdict(property: &Property, stop: &Stop, outcome: &Outcome, advice: &Advice) -> Prose {
    let mut words = match stop {
        Stop::TooWide { expression, .. } => format!(
            "{} relates too many values to be checked. Give the variables that it reads smaller ranges, or fixed values",
            prose::code(shorten(expression, LONGEST_EXPRESSION))
        ),
        _ => printable(&stop.to_string()).into_owned(),
    };
    let costliest = match stop {
        Stop::OutOfTime => outcome.phases.iter().max_by_key(|phase| phase.elapsed),
        Stop::OutOfMemory => outcome.phases.iter().max_by_key(|phase| phase.peak_bytes),
        _ => None,
    };
    if let Some(phase) = costliest {
        words += &format!(". Most of it went to {}", prose::code(phase.name));
        let states = (phase.states > 0).then(|| format!("reached {} states", grouped(phase.states)));
        let largest = (!phase.largest.is_empty()).then(|| format!("held {}", printable(&phase.largest)));
        let sizes: Vec<String> = states.into_iter().chain(largest).collect();
        if !sizes.is_empty() {
            words += &format!(", which {}", sizes.join(" and "));
        }
    }
    if let Some((smaller, truth)) = advice.smaller_bound {
        let (verdict, bound) = (if truth { "holds" } else { "is violated" }, property.bound);
        words += &format!(". At the smaller bound {smaller} it {verdict}, which is no verdict for the bound {bound}");
    }
    Prose::sentence(&words)
}
