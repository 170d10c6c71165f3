//! One clause for each claim of the blame, such as "at 2 run is true on a and false on b".

use super::{Story, formula};
use crate::check::evidence::{Claim, Moment, Stretch, When};
use crate::explain::prose::{self, code, list, name};
use crate::logic::{Node, NodeId, Quantifier};

/// How many things a clause names before it counts the rest.
pub(super) const MOST_NAMED: usize = 3;

impl Story<'_> {
    /// `None` if there is nothing worth saying. The time is left out if it is the one that was `told` last.
    pub(super) fn clause(&self, claim: &Claim, told: Option<When>) -> Option<String> {
        let time = match (told, claim.when) {
            (None, When::At(moment)) => prose::at_time(moment),
            (_, when) if told == Some(when) => String::new(),
            (_, when) => self.time(when),
        };
        let (words, time_leads) = match (&self.property.formula[claim.node], claim.when) {
            (_, When::Throughout(stretch)) if stretch.is_empty() => return Some(self.empty_window(claim)),
            (Node::Constant(_), When::At(_)) => return None,
            (Node::Quantified { .. }, When::At(_) | When::Somewhere(_)) => {
                let is_leading = claim.when == When::At(Moment::ZERO);
                return Some(if is_leading || time.is_empty() {
                    self.branches(claim)
                } else {
                    format!("{time} {}", self.branches(claim))
                });
            }
            (_, when) => match (self.agreement(claim), when) {
                (Some(agreement), _) => (agreement, false),
                (None, _) if claim.facts.is_empty() && self.write(claim.node, claim, &[]).is_none() => {
                    return self.is_culprit(claim).then(|| self.too_long_to_quote(claim, &time));
                }
                (None, When::At(moment)) => (self.values(claim, moment).unwrap_or_else(|| self.whole(claim)), true),
                (None, When::Throughout(stretch)) => (self.constancy(claim, stretch), false),
                (None, When::Somewhere(_)) => (self.whole(claim), true),
            },
        };
        Some(if time_leads { format!("{time} {words}") } else { format!("{words} {time}") }.trim_matches(' ').into())
    }

    pub fn time(&self, when: When) -> String {
        match when {
            When::At(moment) => prose::at(moment),
            When::Somewhere(stretch) => format!("at some time {}", self.time(When::Throughout(stretch))),
            When::Throughout(stretch) if stretch.is_instant() => prose::at(stretch.from),
            When::Throughout(Stretch { from, to }) if to == Moment::at(self.property.bound) => {
                if from.just_after {
                    format!("after {}", from.time)
                } else {
                    format!("from {} on", from.time)
                }
            }
            When::Throughout(stretch) => format!("in {}", name(prose::interval(stretch))),
        }
    }

    pub(super) fn write(&self, node: NodeId, claim: &Claim, inner_paths: &[&str]) -> Option<String> {
        let outer_paths = self.scope(claim).into_iter().map(|witness| self.distinct_name(witness));
        let paths = outer_paths.chain(inner_paths.iter().map(|&path| path.to_owned())).collect();
        formula::write(self.model, &self.property.formula, node, paths)
    }

    pub(super) fn quote(&self, node: NodeId, claim: &Claim) -> String {
        // A formula that is cut off in its expanded form is not one that its author would know again.
        let instead = if self.is_culprit(claim) { "the marked subformula" } else { "a subformula" };
        self.write(node, claim, &[]).map_or_else(|| instead.into(), code)
    }

    fn too_long_to_quote(&self, claim: &Claim, time: &str) -> String {
        let instance = claim.instance.as_ref().map(|instance| &instance.culprit);
        let instance = instance.filter(|it| self.is_two_valued(it)).and_then(|it| self.clause(it, None));
        let instance = instance.map(|words| format!(" (for instance, {words})")).unwrap_or_default();
        match claim.when {
            When::Throughout(_) if self.truth => format!("what is required {time} stays true"),
            When::Throughout(_) => format!("what is awaited {time} never comes{instance}"),
            When::At(_) | When::Somewhere(_) => format!("{time} {}", self.whole(claim)).trim_start().into(),
        }
    }

    pub(super) fn whole(&self, claim: &Claim) -> String {
        format!("{} is {}", self.quote(claim.node, claim), self.truth)
    }

    fn empty_window(&self, claim: &Claim) -> String {
        let (operator, now) = claim.window.map_or((claim.node, claim.when.first()), |it| (it.operator, it.read_at));
        format!(
            "{} {} has no time to look at, so it is {}",
            prose::at_time(now),
            self.quote(operator, claim),
            self.truth
        )
    }

    /// A quantifier for which no execution is pinned down.
    fn branches(&self, claim: &Claim) -> String {
        let formula = &self.property.formula;
        let Node::Quantified { quantifier: kind, .. } = formula[claim.node] else { return self.whole(claim) };
        let (mut names, mut rest) = (Vec::new(), claim.node);
        while let Node::Quantified { quantifier, name, body } = &formula[rest]
            && *quantifier == kind
        {
            names.push(&**name);
            rest = *body;
        }
        if let Some(parent) = claim.witness
            && !self.witnesses[parent].execution.alive().contains(claim.when.first())
        {
            return format!("{} has ended, so it has no branch {}", self.path(parent), name(names[0]));
        }
        let paths = list(names.iter().map(name).collect(), MOST_NAMED);
        let chosen = match claim.witness {
            Some(parent) if claim.when != When::At(Moment::ZERO) && names.len() == 1 => {
                format!("branch {paths} of {}", self.path(parent))
            }
            _ if names.len() == 1 => format!("execution {paths}"),
            _ => format!("choice of {paths}"),
        };
        let body = self.write(rest, claim, &names).map_or_else(|| "the formula".into(), code);
        let (how_many, verb) = match (kind, self.truth) {
            (Quantifier::Exists, false) => ("no", "satisfies"),
            (Quantifier::Exists, true) => ("some", "satisfies"),
            (Quantifier::Forall, false) => ("some", "breaks"),
            (Quantifier::Forall, true) => ("every", "satisfies"),
        };
        let names_its_parent = claim.witness.is_none() || chosen.starts_with("branch");
        let given = if names_its_parent { String::new() } else { format!("for this {}, ", self.paths_in_scope(claim)) };
        format!("{given}{how_many} {chosen} {verb} {body}")
    }

    pub(super) fn paths_in_scope(&self, claim: &Claim) -> String {
        list(self.scope(claim).into_iter().map(|witness| self.path(witness)).collect(), MOST_NAMED)
    }

    pub(super) fn is_culprit(&self, claim: &Claim) -> bool {
        std::ptr::eq(claim, self.focus())
    }
}
