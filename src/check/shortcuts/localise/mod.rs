//! Checks a network by a few of its processes, and then by more (Kurshan's localisation reduction, 1994).
//!
//! On some paths the other processes are *held* where they start, which leaves fewer executions. On the rest they are
//! *loosened*, which leaves more. With the outer paths loosened, no witness is lost. With them held, none is invented.

mod cases;
mod cast;
mod hold;
mod loosen;
mod mirror;
mod pin;

use std::borrow::Cow;

pub use cast::Cast;
use fixedbitset::FixedBitSet;
pub use hold::confined;

use super::naming::Naming;
use super::{Finding, Rung, alternates, branches_later, leading_paths, more_symmetric, quantifiers, rule_out};
use crate::check::zones::{self, Plan};
use crate::check::{Budget, Question, Stop};
use crate::logic::{PathId, Runs};
use crate::model::{Model, Semantics};

/// Holding and loosening cannot be cancelled, and take time with the square of this.
const MOST_EDGES: usize = 4096;

/// By process.
pub type Kept = FixedBitSet;

pub fn proof(question: Question<'_>) -> Option<Rung<'_>> {
    let lists_values = applies(question)?;
    let (formula, roots) = cases::of(question);
    let (formula, naming) = (std::rc::Rc::new(formula), Naming::new(question.model));
    let case = |root| {
        let cast = Cast::of(Question { formula: &formula, root, ..question }, &naming);
        let rung = |loosens: bool, kept: Kept| {
            let (formula, mut moving) = (formula.clone(), kept.clone());
            moving.difference_with(&cast.resting);
            Rung::new("localisation", move |budget| {
                let case = Question { formula: &formula, root, ..question };
                prove(case, (loosens.then_some(&kept), &moving), lists_values, budget)
            })
        };
        Rung::Any(rungs(question, &cast.for_proofs(), rung))
    };
    Some(Rung::All(roots.into_iter().map(case).collect()))
}

pub fn hunts(question: Question<'_>) -> Vec<Rung<'_>> {
    if applies(question) != Some(true) {
        return Vec::new();
    }
    let cast = Cast::of(question, &Naming::new(question.model));
    let rung = |loosens, kept: Kept| Rung::new("hunt", move |budget| hunt(question, (&kept, loosens), budget));
    let mut hunts = rungs(question, &cast.for_hunts(), rung);
    // Outer paths all follow one model, so only one can be pinned.
    let has_one_outer_path = quantifiers(question).filter(|&it| it == question.outer()).count() == 1;
    if alternates(question) && has_one_outer_path && question.runs == Runs::Full {
        let guess = |kept: Kept| Rung::new("guess", move |budget| guess(question, &kept, budget));
        hunts.insert(0, Rung::Any(cast.for_hunts().into_iter().map(guess).collect()));
    }
    hunts
}

/// The inner path copies all processes but a few: those that know a secret, and then those that have no like too.
pub fn mirrors(question: Question<'_>) -> Rung<'_> {
    if !can_be_taken_apart(question.model) || !alternates(question) || branches_later(question) {
        return Rung::Any(Vec::new());
    }
    let (keepers, cast) =
        (mirror::keepers_of_secrets(question.model), Cast::of(question, &Naming::new(question.model)));
    let mut selections = vec![keepers.clone(), &keepers | &cast.hubs];
    selections.retain(|kept| !kept.is_clear() && !kept.is_full());
    selections.dedup();
    let rung = |kept: Kept, original: PathId| {
        Rung::new("mirror", move |budget| {
            let (model, formula, root) = mirror::mirrored(question, &kept, original).ok_or_else(Stop::inconclusive)?;
            rule_out(Question { model: &model, formula: &formula, root, ..question }, Plan::default(), budget)
        })
    };
    let with_each_original = |kept: Kept| (0..leading_paths(question)).map(move |path| rung(kept.clone(), path.into()));
    Rung::Any(selections.into_iter().flat_map(with_each_original).collect())
}

fn can_be_taken_apart(model: &Model) -> bool {
    model.semantics == Semantics::Network && model.edges.len() <= MOST_EDGES
}

/// If it does, whether values are listed. Two models cannot share their sets, nor can a branch change its model.
fn applies(question: Question<'_>) -> Option<bool> {
    (can_be_taken_apart(question.model) && question.model.processes.len() > 1).then_some(())?;
    let lists_values = zones::lists_values(question);
    (!alternates(question) || lists_values && !branches_later(question)).then_some(lists_values)
}

/// Where some paths are held, the others are tried both loosened and as they are.
fn rungs<'a>(question: Question<'_>, selections: &[Kept], rung: impl Fn(bool, Kept) -> Rung<'a>) -> Vec<Rung<'a>> {
    let ladder = |loosens| Rung::Any(selections.iter().map(|kept| rung(loosens, kept.clone())).collect());
    [true].into_iter().chain(alternates(question).then_some(false)).map(ladder).collect()
}

/// Outer paths have the processes that are `kept`, or all. Inner ones have those that are `moving`.
fn prove(
    question: Question<'_>,
    (kept, moving): (Option<&Kept>, &Kept),
    lists_values: bool,
    budget: &Budget,
) -> Result<Finding, Stop> {
    let (outer, formula) = match kept {
        Some(kept) => loosen::loosened(question, question.outer(), kept),
        None => (more_symmetric(question, budget)?.unwrap_or_else(|| question.model.clone()), question.formula.clone()),
    };
    let mut inner = alternates(question).then(|| hold::held(question.model, moving));
    inner.iter_mut().for_each(|inner| pad(inner, &outer));
    let plan = Plan { inner: inner.as_ref(), lists_values, ..Plan::default() };
    rule_out(Question { model: &outer, formula: &formula, ..question }, plan, budget)
}

/// Held processes keep their edges, so a witness is one of the whole network as it stands.
fn hunt(question: Question<'_>, (kept, loosens): (&Kept, bool), budget: &Budget) -> Result<Finding, Stop> {
    let outer = hold::held(question.model, kept);
    let (mut inner, mut formula) = (None::<Cow<'_, Model>>, Cow::Borrowed(question.formula));
    if alternates(question) {
        let exact = confined(question).map_or(Cow::Borrowed(question.model), Cow::Owned);
        inner = Some(if loosens {
            let kept = kept | &hold::restricted_processes(question.model, &exact);
            let loosened = loosen::loosened(Question { model: &exact, ..question }, !question.outer(), &kept);
            formula = Cow::Owned(loosened.1);
            Cow::Owned(loosened.0)
        } else {
            exact
        });
    }
    let plan = Plan { inner: inner.as_deref(), lists_values: true, ..Plan::default() };
    let found = zones::find(Question { model: &outer, formula: &formula, ..question }, plan, budget)?;
    found.map(Some).ok_or_else(Stop::inconclusive)
}

/// Finds a witness with the others held on all paths, and then tries every inner path against that one execution.
fn guess(question: Question<'_>, kept: &Kept, budget: &Budget) -> Result<Finding, Stop> {
    let plan = Plan { lists_values: true, ..Plan::default() };
    let witnesses = zones::find(Question { model: &hold::held(question.model, kept), ..question }, plan, budget)?;
    let Some([only]) = witnesses.as_deref() else { return Err(Stop::inconclusive()) };
    let (outer, mut inner) =
        (pin::pinned(question.model, &only.execution), confined(question).unwrap_or_else(|| question.model.clone()));
    pad(&mut inner, &outer);
    zones::find(Question { model: &outer, ..question }, Plan { inner: Some(&inner), ..plan }, budget)?
        .ok_or_else(Stop::inconclusive)?;
    Ok(witnesses)
}

/// Gives a network the clocks and variables that have been added to another.
fn pad(model: &mut Model, other: &Model) {
    model.clocks.extend_from_slice(&other.clocks[model.clocks.len()..]);
    model.variables.extend_from_slice(&other.variables[model.variables.len()..]);
}
