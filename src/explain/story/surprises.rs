//! The checker's warnings, and notes on the corners of the logic that surprise people, where they bite.

use super::{Remark, Story, blind_spots, formula};
use crate::check::Budget;
use crate::check::advice::{Advice, EarlierStop, FullRuns, Vacuity};
use crate::check::evidence::{self, When, Witness};
use crate::check::zones::ReachedDrop;
use crate::explain::fixes::{Remedy, all_alive};
use crate::explain::prose::{self, code};
use crate::logic::{Node, NodeId, Property, Runs};
use crate::source::Code;

impl Story<'_> {
    pub fn surprises(&self, advice: &Advice, budget: &Budget) -> Vec<Remark> {
        let (mut remarks, audit) = (Vec::new(), &advice.audit);
        remarks.extend(audit.vacuity.map(|vacuity| self.vacuous(vacuity)));
        remarks.extend(audit.triviality.map(blind_spots::trivial));
        remarks.extend(audit.time_lock.as_ref().map(|lock| self.time_lock(lock)));
        remarks.extend(audit.never_final.as_ref().map(|lost| self.never_final(lost)));
        remarks.extend(audit.shared_start.as_ref().map(|violation| self.shared_start(violation, budget)));
        remarks.extend(audit.never_seen.as_ref().map(|unseen| self.never_seen(unseen)));
        remarks.extend(audit.never_changes.as_ref().map(|constancy| self.never_changes(constancy)));
        remarks.extend(advice.instant_only.as_ref().map(|openings| self.instant_only(openings)));
        remarks.extend(self.early_end(advice.full_runs.as_ref(), budget));
        remarks.extend(self.looks_ahead(&advice.blind_to_zero));
        remarks.extend(self.out_of_time(advice.earlier_stop));
        remarks.extend(audit.idle_premises.iter().map(|implications| idle_premise(implications)));
        remarks.extend(audit.dropped_move.as_ref().map(|dropped| self.out_of_range(dropped)));
        remarks.extend(self.doubts(advice));
        remarks
    }

    fn vacuous(&self, vacuity: Vacuity) -> Remark {
        let Property { bound, runs, .. } = self.property;
        let fits = if *runs == Runs::Full { "lasts up to" } else { "ends before" };
        let (cure, remedies) = match vacuity {
            Vacuity::FitsUnderAnyRuns => {
                (format!("Under {} some count", code("runs any")), vec![Remedy::Runs(Runs::Any)])
            }
            Vacuity::FitsBound(larger) => (format!("One fits the bound {larger}"), vec![Remedy::Bound(larger)]),
            Vacuity::NoCureFound => ("See that a final state can be reached".into(), Vec::new()),
        };
        let (forall, exists) = (code("forall"), code("exists"));
        let text = format!(
            "no accepting execution {fits} the bound {bound}, so every {forall} holds and no {exists} does. {cure}"
        );
        Remark { remedies, ..Remark::warning(Code::Vacuous, &text) }
    }

    /// The witness whose end the culprit rests on.
    pub(super) fn ended_path(&self) -> Option<usize> {
        let claim = &self.blame.culprit;
        let read = self.readings(claim, &claim.facts).into_iter().map(|(_, witness)| witness);
        let parent = claim.witness.filter(|_| matches!(self.property.formula[claim.node], Node::Quantified { .. }));
        read.chain(parent).find(|&witness| {
            let end = self.witnesses[witness].execution.alive().to;
            if let When::At(moment) = claim.when { end <= moment } else { end < claim.when.last() }
        })
    }

    fn early_end(&self, full_runs: Option<&FullRuns>, budget: &Budget) -> Option<Remark> {
        let ended = self.ended_path();
        let claim = &self.blame.culprit;
        let mut read: Vec<usize> = self.readings(claim, &claim.reads).into_iter().map(|(_, witness)| witness).collect();
        read.extend(ended);
        read.sort_unstable();
        read.dedup();
        let paths: Vec<String> = read.into_iter().map(|witness| self.written_name(witness).into()).collect();
        let alive = code(format!("{} ->", if paths.is_empty() { "alive[…]".into() } else { all_alive(&paths) }));
        let guarded = self.blame.inside.filter(|_| ended.is_some() && matches!(claim.when, When::At(_)));
        let guard = guarded.map(|(operator, _)| Remedy::WhileAlive(operator, paths));
        let remedies = [Remedy::Runs(Runs::Full)].into_iter().chain(guard).collect();
        let runs_full = code("runs full");
        match full_runs? {
            FullRuns::Holds => {
                let text = format!(
                    "it fails only because an execution may end early, and then neither {} nor {} is true. It holds under \
                     {runs_full}; other cures are a {} state, or {alive}",
                    code("p"),
                    code("!p"),
                    code("final")
                );
                Some(Remark { remedies, ..Remark::warning(Code::EndsEarly, &text) })
            }
            FullRuns::Violated(witnesses) => {
                let mut text = format!(
                    "{} ends early here, but the property is also violated under {runs_full}",
                    self.path(ended?)
                );
                text.extend(self.retold_with(self.truth, witnesses, budget).map(|words| format!(", where {words}")));
                Some(Remark { remedies, ..Remark::new(&text) })
            }
        }
    }

    pub(super) fn retold_with(&self, truth: bool, witnesses: &[Witness], budget: &Budget) -> Option<String> {
        let blame = evidence::blame(self.model, self.property, truth, witnesses, budget).ok()?;
        Story::new(self.model, self.property, truth, witnesses, &blame).retelling()
    }

    fn looks_ahead(&self, blind_to_zero: &[NodeId]) -> Option<Remark> {
        let in_evidence = self.blame.culprit.window.filter(|window| window.differs_now);
        let (operators, now) = match in_evidence {
            Some(window) => (vec![window.operator], window.read_at),
            None => (blind_to_zero.to_vec(), evidence::Moment::ZERO),
        };
        let letter = match &self.property.formula[*operators.first()?] {
            Node::Until(_, left, _) if self.property.formula[*left] == Node::Constant(true) => 'F',
            Node::Release(_, left, _) if self.property.formula[*left] == Node::Constant(false) => 'G',
            Node::Until(..) => 'U',
            _ => 'R',
        };
        let (letter, now, missed) = (code(letter), prose::at(now), !self.truth);
        let text = match in_evidence {
            Some(_) => {
                format!("{letter} looks strictly ahead, so it does not count that its operand is {missed} {now} itself")
            }
            None => {
                let verdict = if self.truth { "be violated" } else { "hold" };
                format!(
                    "{letter} looks strictly ahead, and says nothing about time 0. If it did, the property would {verdict}"
                )
            }
        };
        Some(Remark { remedies: vec![Remedy::IncludeNow(operators)], ..Remark::new(&text) })
    }

    fn out_of_time(&self, earlier_stop: Option<EarlierStop>) -> Option<Remark> {
        let claim = &self.blame.culprit;
        let window = claim.window.filter(|window| window.cut_short && !self.truth)?;
        let (operator, now, bound) =
            (self.quote(window.operator, claim), prose::at_time(window.read_at), self.property.bound);
        let text = format!("{now} the window of {operator} runs past the bound {bound}");
        Some(match earlier_stop {
            Some(EarlierStop { operator, interval }) => {
                let interval = formula::interval(&interval);
                let shorter = code(format!("G{interval}"));
                let text = format!("{text}. It fails only because time runs out: with {shorter} around it, it holds");
                Remark { remedies: vec![Remedy::Interval(operator, interval)], ..Remark::new(&text) }
            }
            None => Remark::new(&format!("{text}, so it may be that time simply runs out")),
        })
    }

    fn out_of_range(&self, ReachedDrop { dropped, lead_up }: &ReachedDrop) -> Remark {
        let (taken, fault) = (code(self.model.show_move(&dropped.edges)), self.model.show_fault(&dropped.fault));
        let fault = crate::explain::printable(&fault);
        let text = format!(
            "at time {} the move {taken} is dropped, because it would {fault}. The verdict leaves it out",
            lead_up.end
        );
        let mut remark = Remark::warning(Code::OutOfRange, &text);
        remark.point_at(&[dropped.culprit], &format!("this edge would {fault}"));
        remark
    }
}

fn idle_premise(implications: &[NodeId]) -> Remark {
    let text =
        format!("the left side of a {} is never true where it is read, so its right side is never tested", code("->"));
    Remark { implications: implications.to_vec(), ..Remark::warning(Code::IdlePremise, &text) }
}
