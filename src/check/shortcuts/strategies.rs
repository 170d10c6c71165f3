//! Strategies for inner paths. If one always does, there is no need to follow all that they could have done.

use rustc_hash::FxHashMap;

use super::localise::{Cast, Kept};
use super::naming::Naming;
use super::substitution::{Copying, Fate, Substitution};
use super::{Finding, Rung, alternates, leading_paths, rule_out};
use crate::check::symmetry::{Automorphism, Symmetries, lookalikes};
use crate::check::zones::survey::{self, Manner, Party, Safety};
use crate::check::zones::{self, Plan};
use crate::check::{Budget, Question, Stop};
use crate::logic::{Node, NodeId, PathId};
use crate::model::{Arithmetic, ClockUsage, ProcessId, Rational, Semantics};

const MOST_EXCHANGES: usize = 6;
const MOST_DELAYS: usize = 4;
/// How many followers a shadow has at its first try, at its second, and where few processes may move.
const FOLLOWERS: [usize; 3] = [1, 8, 48];
/// A shadow tries each start against each.
const MOST_STARTS: u64 = 1 << 9;

pub fn all(question: Question<'_>) -> Vec<Rung<'_>> {
    if !alternates(question) {
        return Vec::new();
    }
    let originals = || (0..leading_paths(question)).rev().map(PathId::from);
    let copies = originals().flat_map(|original| {
        let copy = Copying { original: Some(original), ..Copying::default() };
        [
            Rung::new("copy", move |budget| with_copies(question, &|_| Fate::Copied(copy), budget)),
            Rung::new("image", move |budget| with_images(question, original, budget)),
        ]
    });
    let delayed = delays(question).into_iter().map(|delay| {
        Rung::new("delay", move |budget| {
            let can_be_cut_anywhere =
                question.model.is_final_everywhere() && question.model.semantics != Semantics::Point;
            needs(can_be_cut_anywhere && zones::can_start_late(question, budget)?)?;
            with_copies(question, &|_| Fate::Copied(Copying { delay, ..Copying::default() }), budget)
        })
    });
    let shadow = |followers, moving: Option<Kept>| {
        Rung::new("shadow", move |budget| with_shadow(question, (followers, moving.as_ref()), budget))
    };
    let cast = Cast::of(question, &Naming::new(question.model));
    let exchanges = exchanges(question, &cast);
    let with = |pairs: Vec<_>| Rung::new("image", move |budget| with_exchanges(question, &pairs, budget));
    let exchanged =
        exchanges.iter().take(1).map(|&pair| vec![pair]).chain((exchanges.len() > 1).then(|| exchanges.clone()));
    let exchanged = exchanged.map(with).collect();
    let mut few = &cast.named | &cast.hubs;
    few.difference_with(&cast.resting);
    let shadows = [shadow(FOLLOWERS[0], None), shadow(FOLLOWERS[1], None), shadow(FOLLOWERS[2], Some(few))];
    let blind = Rung::new("blind", move |budget| with_one_for_all(question, budget));
    [copies.collect(), exchanged, delayed.collect(), vec![blind], shadows.into()].map(Rung::Any).into()
}

/// Each with its path.
fn inner_quantifiers(question: Question<'_>) -> impl Iterator<Item = (NodeId, PathId)> {
    let nodes = question.formula.nodes_in_scope(question.root).into_iter();
    let inner = nodes.filter(move |(node, _)| question.formula[*node].quantifier() == Some(!question.outer()));
    inner.map(|(node, above)| (node, above.len().into()))
}

fn with_copies<'a>(
    question: Question<'a>,
    of_inner: &'a dyn Fn(NodeId) -> Fate<'a>,
    budget: &Budget,
) -> Result<Finding, Stop> {
    let Question { model, formula, root, bound, runs } = question;
    let is_outer = |node| formula[node].quantifier() == Some(question.outer());
    let fate = |node, _| if is_outer(node) { Fate::Kept } else { of_inner(node) };
    let (formula, root) =
        Substitution::apply((model, bound, runs), (formula, root), &fate).ok_or_else(Stop::inconclusive)?;
    if let Node::Constant(truth) = formula[root] {
        return (truth != question.sought()).then_some(None).ok_or_else(Stop::inconclusive);
    }
    let easier = Question { formula: &formula, root, ..question };
    rule_out(easier, Plan { lists_values: zones::lists_values(easier), ..Plan::default() }, budget)
}

/// Each inner path is the `original` with like processes exchanged, as the formula pairs them.
fn with_images(question: Question<'_>, original: PathId, budget: &Budget) -> Result<Finding, Stop> {
    let symmetries = Symmetries::of(question.model, budget)?.ok_or_else(Stop::inconclusive)?;
    let (naming, mut images) = (Naming::new(question.model), FxHashMap::<NodeId, Automorphism>::default());
    for (node, path) in inner_quantifiers(question) {
        let partners = naming.partners(question.formula, node, [original, path]);
        let all: Vec<_> = (0..).zip(partners).map(|(process, partner)| [partner, ProcessId(process)]).collect();
        let moved: Vec<_> = all.iter().copied().filter(|[from, to]| from != to).collect();
        // In a ring, no exchange keeps the others, and any one pair says how far to turn.
        for pairs in [&all[..], &moved, moved.first().map_or(&[], std::slice::from_ref)] {
            if !moved.is_empty() && !images.contains_key(&node) {
                images.extend(symmetries.mapping(pairs, budget)?.map(|image| (node, image)));
            }
        }
    }
    needs(!images.is_empty())?;
    with_copies(
        question,
        &|node| Fate::Copied(Copying { original: Some(original), by: images.get(&node), ..Copying::default() }),
        budget,
    )
}

/// Pairs of like processes, of which the formula names the first.
fn exchanges(question: Question<'_>, cast: &Cast) -> Vec<[ProcessId; 2]> {
    let (named, mut pairs) = (&cast.named | &cast.resting, Vec::new());
    for class in lookalikes(question.model) {
        for &own in class.iter().filter(|own| named.contains(own.index())) {
            pairs.extend(
                class.iter().filter(|other| **other > own || !named.contains(other.index())).map(|&it| [own, it]),
            );
        }
    }
    pairs.truncate(MOST_EXCHANGES);
    pairs
}

/// Each inner path is the one around it, as it is or with one of these pairs exchanged.
fn with_exchanges(question: Question<'_>, pairs: &[[ProcessId; 2]], budget: &Budget) -> Result<Finding, Stop> {
    let symmetries = Symmetries::of(question.model, budget)?.ok_or_else(Stop::inconclusive)?;
    let swaps = pairs
        .iter()
        .filter_map(|&pair| symmetries.swapping(pair, budget).transpose())
        .collect::<Result<Vec<_>, _>>()?;
    needs(!swaps.is_empty())?;
    let copies: Vec<_> = swaps.iter().map(Some).chain([None]).map(|by| Copying { by, ..Copying::default() }).collect();
    with_copies(question, &|_| Fate::OneOf(&copies), budget)
}

/// How late the formula first looks, and that less one of the model's own delays.
fn delays(question: Question<'_>) -> Vec<Rational> {
    let lows =
        question.formula.nodes_under(question.root).into_iter().filter_map(|node| match question.formula[node] {
            Node::Until(interval, ..) | Node::Release(interval, ..) => {
                Some(interval.low).filter(|&it| it > Rational::ZERO)
            }
            _ => None,
        });
    let Some(first) = lows.min() else { return Vec::new() };
    let reads = ClockUsage::of(question.model, question.bound).map(|usage| usage.guards).unwrap_or_default();
    let mut own: Vec<_> =
        reads.into_iter().flatten().map(|(.., delay)| delay).filter(|&it| it > Rational::ZERO).collect();
    own.sort_unstable();
    own.dedup();
    let shorter = own.into_iter().rev().filter_map(|own| Arithmetic::Subtract.apply(first, own).ok());
    [first].into_iter().chain(shorter).filter(|&it| it > Rational::ZERO).take(MOST_DELAYS).collect()
}

/// The same inner path, whatever the outer ones do.
fn with_one_for_all(question: Question<'_>, budget: &Budget) -> Result<Finding, Stop> {
    let Question { model, formula, root, bound, runs } = question;
    let has_one_start = model.locations.iter().filter(|location| location.initial).count() == 1;
    needs(model.semantics != Semantics::Point && (has_one_start || !model.shares_starts()))?;
    let leading = leading_paths(question);
    let fate = |_, depth| if depth < leading { Fate::Ignored(question.sought()) } else { Fate::Kept };
    let (formula, root) =
        Substitution::apply((model, bound, runs), (formula, root), &fate).ok_or_else(Stop::inconclusive)?;
    needs(formula[root].quantifier() == Some(!question.outer()))?;
    // A demand that cannot be met is seldom met just because its window is empty, and to find that out takes long.
    let (wanted, body) = (!question.sought(), formula[root].operands()[0]);
    let is_hopeless =
        |part: NodeId| formula[part].operands().last().is_some_and(|&it| formula[it] == Node::Constant(!wanted));
    needs(!formula.flattened(wanted, body).into_iter().any(is_hopeless))?;
    let found = zones::find(Question { formula: &formula, root, ..question }, Plan::default(), budget)?;
    found.map(|_| None).ok_or_else(Stop::inconclusive)
}

fn with_shadow(
    question: Question<'_>,
    (followers, moving): (usize, Option<&Kept>),
    budget: &Budget,
) -> Result<Finding, Stop> {
    let safety = Safety::with_inner_path(question).ok_or_else(Stop::inconclusive)?;
    needs(question.model.start_values() <= MOST_STARTS)?;
    let partners = &Naming::new(question.model).partners(question.formula, question.root, [PathId(0), PathId(1)]);
    let party = Party::WithShadow(Manner { model: question.model, partners, followers, moving });
    survey::rule_out(question, &safety, party, budget).map(|()| None)
}

fn needs(condition: bool) -> Result<(), Stop> {
    if condition { Ok(()) } else { Err(Stop::inconclusive()) }
}
