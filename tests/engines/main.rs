//! The two engines check each other, and the laws of the logic check both, on seeded random files.
//!
//! `HCMTL_SEEDS=100..5000 cargo test --release --test engines` runs other seeds. A failure prints its files.

mod data;
mod formulas;
mod models;

use std::fs;
use std::ops::Range;
use std::process::Command;

use fastrand::Rng;
use formulas::Formulas;
use models::Kind;
use serde_json::Value;

const KINDS: [Kind; 3] = [Kind::Interval, Kind::Point, Kind::Network];
const PROPERTIES_PER_MODEL: usize = 8;
/// `zones`, with the short cuts for large files taken on small ones.
const STRAINED: &str = "strained";
/// `zones`, with nearly all variables in sets.
const SETS: &str = "sets";
const STRAINED_SETS: &str = "strained sets";
const LISTS: &str = "lists";

fn seeds(usual: u64) -> Range<u64> {
    let Ok(range) = std::env::var("HCMTL_SEEDS") else { return 0..usual };
    let (first, end) = range.split_once("..").expect("HCMTL_SEEDS is a range such as 0..100");
    first.parse().unwrap()..end.parse().unwrap()
}

#[derive(Clone)]
struct Case {
    kind: Kind,
    /// The value of the constant that all times are multiples of.
    unit: &'static str,
    model: Vec<String>,
    bound: u8,
    runs: &'static str,
    properties: Vec<String>,
}

impl Case {
    fn random(seed: u64, kind: Kind) -> Self {
        let mut rng = Rng::with_seed(3 * seed + kind as u64);
        let model = models::model(&mut rng, kind);
        let longest = if KINDS.contains(&kind) { 14 } else { 7 };
        let bound = if rng.f32() < 0.3 { rng.u8(5..=longest) } else { rng.u8(2..=4) };
        let runs = if kind != Kind::Point && rng.bool() { "full" } else { "any" };
        let mut formulas = Formulas { rng: &mut rng, kind };
        Self {
            kind,
            unit: "1",
            model,
            bound,
            runs,
            properties: (0..PROPERTIES_PER_MODEL).map(|_| formulas.closed()).collect(),
        }
    }

    fn files(&self) -> [String; 2] {
        let properties = self.properties.iter().enumerate().map(|(index, it)| format!("property f{index} = {it};\n"));
        let mut units = [format!("const K = {};\n", self.unit), String::new()];
        units.rotate_left(usize::from(self.kind == Kind::Uppaal));
        let [in_model, in_specification] = units;
        let (name, Self { bound, runs, .. }) = (self.model_name(), self);
        let header = format!("model \"{name}\";\n{in_specification}bound {bound}*K;\nruns {runs};\n");
        [format!("{in_model}{}\n", self.model.join("\n")), header + &properties.collect::<String>()]
    }

    fn model_name(&self) -> &'static str {
        if self.kind == Kind::Uppaal { "m.xml" } else { "m.ta" }
    }

    /// Whether each property holds. Only a budget that runs out may leave that open.
    fn decide(&self, engine: &str) -> Vec<Option<bool>> {
        let (folder, [model, specification]) = (tempfile::tempdir().unwrap(), self.files());
        fs::write(folder.path().join(self.model_name()), &model).unwrap();
        fs::write(folder.path().join("m.hcmtl"), &specification).unwrap();
        let timeout = if cfg!(debug_assertions) { "1" } else { "0.2" };
        let mut command = Command::new(env!("CARGO_BIN_EXE_hcmtl"));
        let (engine, strain): (_, &[_]) = match engine {
            STRAINED => ("zones", &[("HCMTL_STRAIN", "1")]),
            SETS | LISTS => ("zones", &[("HCMTL_VALUES", engine)]),
            STRAINED_SETS => ("zones", &[("HCMTL_STRAIN", "1"), ("HCMTL_VALUES", SETS)]),
            _ => (engine, &[]),
        };
        command.envs(strain.iter().copied()).args([
            "check",
            "m.hcmtl",
            "--format",
            "json",
            "--jobs",
            "1",
            "--engine",
            engine,
            "--timeout",
            timeout,
        ]);
        let output = command.current_dir(folder.path()).output().unwrap();
        let (out, err) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
        let context = format!("{engine}, {strain:?}:\n{model}\n{specification}\n{err}");
        assert!(matches!(output.status.code(), Some(0 | 1 | 3)) && err.is_empty(), "{context}{out}");
        let verdict = |result: &Value| {
            let reason = result["reason"].as_str();
            assert!(
                reason.is_none_or(|it| it.contains("budget ran out")),
                "{} {reason:?} from {context}",
                result["property"]
            );
            reason.is_none().then(|| result["verdict"] == "holds")
        };
        serde_json::from_str::<Value>(&out).unwrap()["results"].as_array().unwrap().iter().map(verdict).collect()
    }
}

/// Counts the comparisons, so that a test cannot pass because nothing was decided.
#[derive(Debug, Default)]
struct Tally {
    holds: usize,
    violated: usize,
    undecided: usize,
}

impl Tally {
    fn compare(&mut self, case: &Case, expected: &[Option<bool>], found: &[Option<bool>]) {
        assert_eq!((expected.len(), found.len()), (case.properties.len(), case.properties.len()));
        for (index, (expected, found)) in expected.iter().zip(found).enumerate() {
            match expected.zip(*found) {
                None => self.undecided += 1,
                Some((true, true)) => self.holds += 1,
                Some((false, false)) => self.violated += 1,
                Some(verdicts) => panic!("f{index} gives {verdicts:?}:\n{}", case.files().join("\n")),
            }
        }
    }

    fn assert_telling(&self) {
        println!("{self:?}");
        assert!(self.holds > 0 && self.violated > 0 && self.holds + self.violated > 2 * self.undecided, "{self:?}");
    }
}

fn engines_agree(kind: Kind) {
    let mut tally = Tally::default();
    for case in seeds(12).map(|seed| Case::random(seed, kind)) {
        let expected = case.decide("mso");
        let ways = ["zones", STRAINED].into_iter().chain((kind == Kind::Network).then_some(SETS));
        ways.for_each(|engine| tally.compare(&case, &expected, &case.decide(engine)));
    }
    tally.assert_telling();
}

#[test]
fn engines_agree_in_interval_semantics() {
    engines_agree(Kind::Interval);
}

#[test]
fn engines_agree_in_point_semantics() {
    engines_agree(Kind::Point);
}

#[test]
fn engines_agree_on_networks() {
    engines_agree(Kind::Network);
}

fn sets_agree_with_lists(kind: Kind) {
    let mut tally = Tally::default();
    for case in seeds(12).map(|seed| Case::random(seed, kind)) {
        let expected = case.decide(LISTS);
        [SETS, STRAINED_SETS].iter().for_each(|engine| tally.compare(&case, &expected, &case.decide(engine)));
    }
    tally.assert_telling();
}

#[test]
fn sets_agree_with_lists_on_arrays_and_arithmetic() {
    sets_agree_with_lists(Kind::Data);
}

#[test]
fn sets_agree_with_lists_on_functions_and_channels() {
    sets_agree_with_lists(Kind::Uppaal);
}

#[test]
fn a_gap_that_is_cut_short_goes_on_after_its_pool_has_died() {
    let cases = [
        ("initial state s invariant x <= 2; state t; s -> t;", "full", "exists a. G(0,2) G[0,1) G(1,2] (!q[a] | q[a])"),
        (
            "semantics point; initial state s; state t; s -> t on { q } when x == 0; s -> s on { q } when x >= 2;",
            "any",
            "exists a. forall b. !q[a] | !event[b] R(1,3) q[a]",
        ),
    ];
    for (model, runs, formula) in cases {
        let (model, properties) = (vec![format!("clock x; prop q; {model}")], vec![formula.into()]);
        assert_eq!(
            Case { kind: Kind::Interval, unit: "1", model, bound: 11, runs, properties }.decide(STRAINED),
            [Some(true)],
            "{formula}"
        );
    }
}

#[test]
fn a_clock_bound_that_a_variable_never_gives_is_not_read() {
    let cases = [
        ("initial state s invariant x <= n(1); s -> s", false),
        ("initial state s; state u; s -> u; u -> t when x <= n(1)", true),
    ];
    for (states, reached) in cases {
        let process = format!("process P {{ clock x; state t; {states} do n(0) = k; }}");
        let model = vec!["var k: 0..9 = any; var n(0..1): 0..9 = 9;".into(), process];
        let properties = vec!["exists a. F P.t[a]".into()];
        let case = Case { kind: Kind::Data, unit: "1", model, bound: 4, runs: "full", properties };
        assert_eq!(case.decide(SETS), [Some(reached)], "{states}");
    }
}

fn keeps_every_verdict(engines: &[&str], change: impl Fn(&mut Case, Kind)) {
    let mut tally = Tally::default();
    for (seed, kind) in seeds(2).flat_map(|seed| KINDS.map(|kind| (seed, kind))) {
        let mut case = Case::random(seed, kind);
        let before = case.decide("auto");
        change(&mut case, kind);
        engines.iter().for_each(|engine| tally.compare(&case, &before, &case.decide(engine)));
    }
    tally.assert_telling();
}

#[test]
fn scaling_all_times_keeps_the_verdict() {
    keeps_every_verdict(&["zones", "mso"], |case, _| case.unit = "7/3");
}

#[test]
fn renaming_and_reordering_keep_the_verdict() {
    keeps_every_verdict(&["zones", "mso"], |case, _| {
        case.model.reverse();
        for line in case.model.iter_mut().chain(&mut case.properties) {
            *line = line.replace("s0", "zero").replace("s1", "s0").replace("zero", "s1");
        }
    });
}

/// Its invariant makes the ticks so fine that zones need 64 bits.
#[test]
fn an_unreachable_state_keeps_the_verdict() {
    keeps_every_verdict(&["zones"], |case, kind| {
        let edge = "state lost; lost -> s0 when x < K/10000019;";
        match kind {
            Kind::Network => {
                case.model.iter_mut().for_each(|line| *line = line.replace("P {", &format!("P {{ {edge}")))
            }
            _ => case.model.push(edge.into()),
        }
    });
}

#[test]
fn a_path_can_be_copied_and_no_formula_holds_with_its_negation() {
    let mut opposites = 0;
    for (seed, kind) in seeds(3).flat_map(|seed| KINDS.map(|kind| (seed, kind))) {
        let mut case = Case::random(seed, kind);
        case.properties = case.properties.iter().take(4).flat_map(|it| [it.clone(), format!("!({it})")]).collect();
        if kind != Kind::Point {
            case.runs = "full";
            case.properties.push("forall a. exists b. G (p[a] <-> p[b])".into());
        }
        for verdicts in ["zones", "mso"].map(|engine| case.decide(engine)) {
            let (pairs, copy) = verdicts.as_chunks::<2>();
            assert!(!pairs.contains(&[Some(true); 2]) && copy != [Some(false)], "{}", case.files().join("\n"));
            opposites += pairs.iter().filter(|pair| pair.contains(&Some(true))).count();
        }
    }
    assert!(opposites > 0);
}
