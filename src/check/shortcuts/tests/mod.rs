//! Compares each short cut with the plain search, on generated files.
//!
//! `HCMTL_SEEDS=0..3000 cargo test --release --lib shortcuts -- --nocapture` gives a longer run.

mod formulas;
mod limits;
mod models;

use std::collections::BTreeMap;

use fastrand::Rng;
use formulas::Formulas;

use super::{Finding, Ladder, by_survey, confined, hunts, scans, with_proofs};
use crate::analysis::{ModelFormat, fixture};
use crate::check::symmetry::Reduction;
use crate::check::zones::survey::Party;
use crate::check::zones::{self, Plan, Sorting};
use crate::check::{Budget, Cancellation, Question, Stop, evidence};
use crate::logic::Property;
use crate::model::Model;

const PROPERTIES_PER_MODEL: usize = 10;
/// For the plain search. Polls, unlike seconds, give the same comparisons on every machine.
const MOST_POLLS: u64 = 40_000;

const FOR_NETWORKS: &[&str] = &[
    "symmetry",
    "survey",
    "scan",
    "confinement",
    "copy",
    "image",
    "blind",
    "shadow",
    "mirror",
    "localisation",
    "hunt",
    "guess",
];
const FOR_AUTOMATA: &[&str] = &["copy", "delay", "blind", "shadow"];

fn seeds(usual: u64) -> std::ops::Range<u64> {
    let chosen = std::env::var("HCMTL_SEEDS").unwrap_or(format!("0..{usual}"));
    let (first, end) = chosen.split_once("..").unwrap();
    first.parse().unwrap()..end.parse().unwrap()
}

fn question_of<'a>(model: &'a Model, Property { formula, root, bound, runs }: &'a Property) -> Question<'a> {
    Question { model, formula, root: *root, bound: *bound, runs: *runs }
}

fn by(method: &'static str, question: Question<'_>, budget: &Budget) -> Result<Finding, Stop> {
    let (plain, sorted) = [Sorting::Never, Sorting::Always].map(|sorting| Plan { sorting, ..Plan::default() }).into();
    let climb = |mut ladder: Ladder<'_>| {
        ladder.method = Some(method);
        while ladder.polls_after_a_round().is_some_and(|polls| polls < 3 * MOST_POLLS) {
            if let Some(finding) = ladder.round(budget)? {
                return Ok(finding);
            }
        }
        Err(Stop::inconclusive())
    };
    match method {
        "plain" => zones::find(question, plain, budget),
        "symmetry" if Reduction::of(question, None, budget)?.is_trivial() => Err(Stop::inconclusive()),
        "symmetry" => zones::find(question, sorted, budget),
        "confinement" => {
            let inner = confined(question).ok_or_else(Stop::inconclusive)?;
            zones::find(question, Plan { inner: Some(&inner), ..sorted }, budget)
        }
        "survey" => by_survey(question, Party::WithHelpers, budget),
        "scan" => {
            let model = &scans::unordered(question).ok_or_else(Stop::inconclusive)?;
            by_survey(Question { model, ..question }, Party::Alone, budget)
        }
        "hunt" | "guess" => climb(hunts(question)),
        _ => with_proofs(question, climb),
    }
}

/// Whether there is a witness, which is then replayed.
fn has_a_witness(method: &'static str, question: Question<'_>, property: &Property, files: &str) -> Option<bool> {
    let budget = Budget::new(Cancellation::default(), None, 1 << 30);
    let replayed = by(method, question, &budget.for_a_try(if method == "plain" { MOST_POLLS } else { 3 * MOST_POLLS }))
        .and_then(|finding| {
            let confirm = |it: &Vec<_>| evidence::confirm(question.model, property, question.sought(), it, &budget);
            finding.as_ref().map(confirm).transpose().map(|replayed| replayed.is_some())
        });
    assert!(!matches!(replayed, Err(Stop::Internal(_))), "{method}: {replayed:?}\n{files}");
    replayed.ok()
}

fn compare(
    methods: &[&'static str],
    seeds: std::ops::Range<u64>,
    generate: impl Fn(&mut Rng) -> (String, ModelFormat, usize),
) {
    let mut tally = BTreeMap::<_, [usize; 2]>::new();
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let (text, format, members) = generate(rng);
        let (bound, paths_end) = (rng.u8(3..=5), text.contains("semantics point") || rng.u8(..4) == 0);
        let mut formulas = Formulas { rng, members, has_labels: format != ModelFormat::Uppaal, paths_end };
        let header = format!("bound {bound}; runs {};", if paths_end { "any" } else { "full" });
        for _ in 0..PROPERTIES_PER_MODEL {
            let specification = format!("{header} property it = {};", formulas.closed());
            let (model, properties) = &fixture::elaborate_as(&text, format, &specification);
            let (property, files) = (&properties[0], &format!("seed {seed}\n{text}\n{specification}"));
            let question = question_of(model, property);
            let Some(expected) = has_a_witness("plain", question, property, files) else { continue };
            tally.entry("plain").or_default()[usize::from(expected)] += 1;
            for &method in methods {
                if let Some(found) = has_a_witness(method, question, property, files) {
                    assert_eq!(found, expected, "whether {method} finds a witness\n{files}");
                    tally.entry(method).or_default()[usize::from(found)] += 1;
                }
            }
        }
    }
    println!("Answers without and with a witness: {tally:?}");
    // The rarest are tested one by one in any case.
    assert!(methods.iter().filter(|method| !tally.contains_key(*method)).count() <= 1, "{tally:?}");
}

fn compare_on_networks(format: ModelFormat) {
    compare(FOR_NETWORKS, seeds(10), |rng| {
        let members = rng.usize(2..=3);
        (models::network(rng, format, members), format, members)
    });
}

#[test]
fn short_cuts_agree_with_the_plain_search_on_networks() {
    compare_on_networks(ModelFormat::Native);
}

#[test]
fn short_cuts_agree_with_the_plain_search_on_channels() {
    compare_on_networks(ModelFormat::Uppaal);
}

#[test]
fn short_cuts_agree_with_the_plain_search_on_sync_vectors() {
    compare_on_networks(ModelFormat::TChecker);
}

#[test]
fn short_cuts_agree_with_the_plain_search_on_single_automata() {
    compare(FOR_AUTOMATA, seeds(30), |rng| {
        let has_events = rng.u8(..6) == 0;
        (models::single_automaton(rng, has_events), ModelFormat::Native, 0)
    });
}
