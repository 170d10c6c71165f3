//! What the paths show, in words: their values at a moment, what stays the same, and what they agree on.

use std::hash::Hash;

use indexmap::{IndexMap, IndexSet};

use super::claims::MOST_NAMED;
use super::{Story, Subject};
use crate::check::evidence::{Claim, Moment, Stretch, When};
use crate::explain::prose::{list, name};
use crate::logic::{Atom, Node};
use crate::model::Semantics;

impl Story<'_> {
    /// "a and b agree on o(…)", if the claim compares two paths on each thing that it reads, and they do agree.
    pub(super) fn agreement(&self, claim: &Claim) -> Option<String> {
        let readings = self.readings(claim, &claim.reads);
        let subjects: IndexSet<Subject> = readings.iter().map(|&(subject, _)| subject).collect();
        let [one, other] = self.compared_pair(&readings)?;
        let signs = claim.reads.iter().filter_map(|&node| match self.property.formula[node] {
            Node::Literal { atom, path, positive } => Some((atom, path, positive)),
            _ => None,
        });
        let signs: IndexSet<_> = signs.collect();
        let both_ways = signs.iter().all(|&(atom, path, positive)| signs.contains(&(atom, path, !positive)));
        let agree = both_ways
            && readings.len() == 2 * subjects.len()
            && subjects.iter().all(|&subject| self.agree_on(subject, [one, other], claim.when));
        agree.then(|| format!("{} and {} agree on {}", self.path(one), self.path(other), self.families(&subjects)))
    }

    fn agree_on(&self, subject: Subject, pair: [usize; 2], when: When) -> bool {
        let moments = match when {
            When::At(moment) => vec![moment],
            When::Throughout(stretch) => {
                let changes = |witness: usize| {
                    let execution = &self.witnesses[witness].execution;
                    let steps = self.steps_that_change(subject, witness).into_iter();
                    steps.map(|step| execution.steps[step].moment()).chain([execution.alive().to])
                };
                let first = (self.model.semantics != Semantics::Point).then_some(stretch.from);
                pair.into_iter().flat_map(changes).chain(first).filter(|&moment| stretch.contains(moment)).collect()
            }
            When::Somewhere(_) => Vec::new(),
        };
        let agree_at = |&moment: &Moment| {
            let [one, other] = pair.map(|witness| Some(self.value(subject, self.seen(witness, moment)?)));
            one.is_some() && one == other
        };
        !moments.is_empty() && moments.iter().all(agree_at)
    }

    /// `o(…)` stands for every `o` in the model.
    fn families(&self, subjects: &IndexSet<Subject>) -> String {
        let family_of =
            |full: &str| full.strip_suffix(')').and_then(|it| it.rsplit_once('(')).map(|(base, _)| base.to_owned());
        let mut groups: IndexMap<Option<String>, Vec<Subject>> = IndexMap::new();
        for &subject in subjects {
            groups.entry(family_of(&subject.name(self.model))).or_default().push(subject);
        }
        let declared = self.model.propositions.iter().chain(self.model.variables.iter().map(|variable| &variable.name));
        let mut sizes: IndexMap<Option<String>, usize> = IndexMap::new();
        declared.for_each(|it| *sizes.entry(family_of(&it.to_string())).or_default() += 1);
        let names = groups.into_iter().flat_map(|(family, members)| match &family {
            Some(base) if members.len() > 1 && sizes.get(&family) == Some(&members.len()) => {
                vec![name(format!("{base}(…)"))]
            }
            _ => self.names(&members),
        });
        list(names.collect(), MOST_NAMED)
    }

    /// With `key(1..31)` for a stretch of an array, if that lets a list name them all.
    fn names(&self, subjects: &[Subject]) -> Vec<String> {
        let place = |subject: &Subject| match *subject {
            Subject::Variable(variable) => self.variables.place(variable).map(|it| ("", it)),
            Subject::Initial(variable) => self.variables.place(variable).map(|it| ("initial ", it)),
            Subject::Atom(_) => None,
        };
        let mut sorted = subjects.to_vec();
        sorted.sort_by_key(place);
        let next = |subject: &Subject| place(subject).map(|(word, (array, place))| (word, (array, place + 1)));
        let stretches: Vec<_> =
            sorted.chunk_by(|one, other| next(one).is_some() && next(one) == place(other)).collect();
        if subjects.len() <= MOST_NAMED || stretches.len() > MOST_NAMED {
            return subjects.iter().map(|subject| name(subject.name(self.model))).collect();
        }
        let whole = |stretch: &[Subject]| match place(&stretch[0]) {
            Some((word, (array, first))) => {
                format!("{word}{}", self.variables.arrays[array].name_of(first..=first + stretch.len() - 1))
            }
            None => stretch[0].name(self.model),
        };
        stretches.into_iter().map(whole).map(name).collect()
    }

    pub(super) fn values(&self, claim: &Claim, moment: Moment) -> Option<String> {
        let (mut absences, mut presences) = (IndexSet::new(), IndexSet::new());
        let mut seen = Vec::new();
        for (subject, witness) in self.readings(claim, &claim.facts) {
            let path = self.path(witness);
            let is_alive = self.witnesses[witness].execution.alive().contains(moment);
            match (subject, self.seen(witness, moment)) {
                _ if !is_alive => _ = absences.insert(format!("{path} has ended")),
                (Subject::Atom(Atom::Alive), _) => _ = presences.insert(format!("{path} is alive")),
                (_, None) => _ = absences.insert(format!("{path} has no event")),
                (Subject::Atom(Atom::Event), _) => _ = presences.insert(format!("{path} has an event")),
                (_, Some(stay)) => seen.push((subject, witness, self.value(subject, stay))),
            }
        }
        // That an absence should matter is what surprises people, so its consequence is spelled out.
        let consequence = (!absences.is_empty() && !self.truth && self.is_culprit(claim))
            .then(|| format!(", so {}", self.whole(claim)));
        let mut parts = self.tell_values(seen);
        parts.extend(absences);
        if parts.is_empty() {
            parts.extend(presences);
        }
        (!parts.is_empty()).then(|| parts.join(", and ") + &consequence.unwrap_or_default())
    }

    /// "p and q are true on a and false on b".
    pub(super) fn tell_values(&self, mut seen: Vec<(Subject, usize, String)>) -> Vec<String> {
        let mut by_subject: IndexMap<Subject, IndexMap<String, Vec<String>>> =
            seen.iter().map(|&(subject, ..)| (subject, IndexMap::new())).collect();
        seen.sort_by_key(|&(_, witness, _)| witness);
        for (subject, witness, value) in seen {
            let value = if matches!(subject, Subject::Atom(_)) { value } else { name(value) };
            by_subject[&subject].entry(value).or_default().push(self.path(witness));
        }
        let predicates = by_subject.into_iter().map(|(subject, values)| {
            let on = values.into_iter().map(|(value, paths)| format!("{value} on {}", list(paths, MOST_NAMED)));
            (subject, list(on.collect(), MOST_NAMED))
        });
        tell_alike(predicates, |subjects| self.names(&subjects), ["is", "are"])
    }

    /// "p is never true on a", or "p stays true on a and b".
    pub(super) fn constancy(&self, claim: &Claim, stretch: Stretch) -> String {
        let scope = self.scope(claim);
        let facts = if claim.facts.is_empty() { std::slice::from_ref(&claim.node) } else { &claim.facts };
        let mut paths: IndexMap<(String, bool, bool), IndexSet<String>> = IndexMap::new();
        for &node in facts {
            let Node::Literal { atom, path, positive } = self.property.formula[node] else {
                paths.entry((self.quote(node, claim), self.truth, true)).or_default();
                continue;
            };
            // "Never false" is "true", unless the path has ended or is between events.
            let is_seen = self.model.semantics != Semantics::Point
                && stretch.to <= self.witnesses[scope[path.index()]].execution.alive().to;
            let (stays, value) =
                if !self.truth && !positive && is_seen { (true, true) } else { (self.truth, positive) };
            let subject = name(Subject::Atom(atom).name(self.model));
            paths.entry((subject, stays, value)).or_default().insert(self.path(scope[path.index()]));
        }
        let tell = |wanted: bool, verbs| {
            let alike = paths.iter().filter(|((_, stays, _), _)| *stays == wanted);
            let predicates = alike.map(|((subject, _, value), paths)| {
                let on = if paths.is_empty() {
                    String::new()
                } else {
                    format!(" on {}", list(paths.iter().cloned().collect(), MOST_NAMED))
                };
                (subject.clone(), format!("{value}{on}"))
            });
            tell_alike(predicates, |names| names, verbs)
        };
        let only_at_events = self.truth && self.model.semantics == Semantics::Point;
        let stays = if stretch.is_instant() || only_at_events { ["is", "are"] } else { ["stays", "stay"] };
        let never = if stretch.is_instant() { ["is not", "are not"] } else { ["is never", "are never"] };
        let words = [tell(true, stays), tell(false, never)].concat().join(" and ");
        words + if only_at_events { " at every event" } else { "" }
    }
}

/// Says each predicate once, of all the subjects that have it.
fn tell_alike<S: Hash + Eq>(
    predicates: impl Iterator<Item = (S, String)>,
    names: impl Fn(Vec<S>) -> Vec<String>,
    [singular, plural]: [&str; 2],
) -> Vec<String> {
    let mut alike: IndexMap<String, IndexSet<S>> = IndexMap::new();
    for (subject, predicate) in predicates {
        alike.entry(predicate).or_default().insert(subject);
    }
    let untold: usize = alike.values().skip(MOST_NAMED).map(IndexSet::len).sum();
    let tell = |(predicate, subjects): (String, IndexSet<S>)| {
        let verb = if subjects.len() == 1 { singular } else { plural };
        format!("{} {verb} {predicate}", list(names(subjects.into_iter().collect()), MOST_NAMED))
    };
    alike
        .into_iter()
        .take(MOST_NAMED)
        .map(tell)
        .chain((untold > 0).then(|| format!("so on for {untold} more")))
        .collect()
}
