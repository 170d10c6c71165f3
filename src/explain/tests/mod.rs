//! The executions are written out in each test, so that nothing here depends on which of many an engine picks.

mod arrays;
mod diagnostics;
mod generated;
mod sentences;
mod users_text;
mod views;
mod warnings;

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::{Explanation, Source};
use crate::analysis::fixture::analyse;
use crate::analysis::{ModelAnalysis, ModelFormat, SpecAnalysis};
use crate::check::advice::{Advice, ClosestAttempt, Patience, advise};
use crate::check::evidence::{confirm_illustrated, fixture};
use crate::check::{Budget, Cancellation, Engine, Options, Outcome, Verdict, check};
use crate::logic::Property;
use crate::model::Model;

const SERVER: &str = "\
set Seen = {request, reply};
clock x;
initial state idle invariant x <= 4;
state cache { o(request) } invariant x <= 3;
state disk { o(request) } invariant x <= 5;
final state hit { o(reply), cached };
final state miss { o(reply) };
idle -> cache when x >= 1 reset x;
idle -> disk when x >= 1 reset x;
cache -> hit when x >= 1;
disk -> miss when x >= 2;
";

const PIN: &str = "\
var guess: 0..1 = any;
var secret: 0..1 = any;
var tries: 0..3 = 0;
process Checker {
  clock x;
  initial state compare { busy } invariant x <= 3;
  committed state tell;
  state done;
  compare -> tell sync answer when x == 1 & guess != secret do tries = tries + 1;
  compare -> tell sync answer when x == 3 & guess == secret;
  tell -> done;
}
process User {
  initial state wait;
  state told;
  wait -> told sync answer;
}
";

const LAMP: &str = "initial state off; state on { lit }; off -> on; on -> off;";

/// A specification's first property, with a verdict.
struct Case {
    model_text: String,
    text: String,
    model: Arc<ModelAnalysis>,
    spec: SpecAnalysis,
    outcome: Outcome,
    advice: Advice,
}

impl Case {
    fn new(model_text: &str, text: &str, verdict: Verdict) -> Self {
        let (model, spec) = analyse(model_text, ModelFormat::Native, text);
        let errors: Vec<_> = model.diagnostics.iter().chain(&spec.diagnostics).filter(|it| it.is_error()).collect();
        assert!(errors.is_empty(), "{errors:?} in {text}");
        let outcome = Outcome {
            verdict,
            engine: Engine::Zones,
            evidence: Vec::new(),
            elapsed: Duration::ZERO,
            phases: Vec::new(),
        };
        Self { model_text: model_text.into(), text: text.into(), model, spec, outcome, advice: Advice::default() }
    }

    /// With these executions, in the words of [`fixture::witnesses`].
    #[track_caller]
    fn with(model: &str, text: &str, truth: bool, paths: &[&str]) -> Self {
        let mut case = Self::new(model, text, if truth { Verdict::Holds } else { Verdict::Violated });
        case.outcome.evidence = fixture::witnesses(case.model(), case.property(), paths);
        let budget = Budget::new(Cancellation::default(), None, usize::MAX);
        confirm_illustrated(case.model(), case.property(), truth, &case.outcome.evidence, &budget).unwrap();
        case
    }

    /// With what the engines and the extra checks make of it.
    fn checked(model: &str, text: &str) -> Self {
        let mut case = Self::new(model, text, Verdict::Holds);
        case.outcome = check(case.model(), case.property(), &Options::default(), &Cancellation::default());
        case.advised()
    }

    /// The verdict seems to have taken long, so that no allowance runs out on a busy machine.
    fn advised(mut self) -> Self {
        self.outcome.elapsed = Duration::from_secs(30);
        self.advice = advise(
            self.model(),
            self.property(),
            &self.outcome,
            (&Options::default(), Patience::Full),
            &Cancellation::default(),
        );
        self
    }

    fn last_as_attempt(mut self) -> Self {
        self.advice.closest_attempt =
            Some(ClosestAttempt { witnesses: self.outcome.evidence.clone(), is_longest: true });
        self.outcome.evidence.pop();
        self
    }

    fn model(&self) -> &Model {
        self.model.model.as_deref().unwrap()
    }

    fn property(&self) -> &Property {
        self.spec.properties[0].property.as_deref().unwrap()
    }

    fn source(&self) -> Source<'_> {
        Source {
            text: &self.text,
            header: &self.spec.header,
            property: &self.spec.properties[0],
            model_path: Path::new("model.ta"),
            model_text: &self.model_text,
            model_spans: &self.model.spans,
        }
    }

    fn explanation(&self) -> Explanation {
        Explanation::new(self.model(), self.property(), &self.outcome, &self.advice)
    }

    fn terminal(&self, width: usize) -> String {
        self.explanation().terminal(self.source(), width, false)
    }
}

fn opacity() -> Case {
    let text = "\
bound 8; runs full;
def alike(a, b) = all v in Seen: o(v)[a] <-> o(v)[b];
property opaque = forall a. exists b. G (alike(a, b) & !cached[b]);";
    Case::with(SERVER, text, false, &["a: 1:0 2:2 8)", "b: 1:1 3:3 8)"]).last_as_attempt()
}

fn timing_leak() -> Case {
    let text = "bound 5; runs full;\nproperty no_leak = forall a, b. guess[a] == guess[b] -> G (busy[a] <-> busy[b]);";
    Case::with(PIN, text, false, &["a: guess=0 secret=0 3:1,3 3:2 5)", "b: guess=0 secret=1 1:0,3 1:2 5)"])
}
