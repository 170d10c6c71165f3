//! Each test is a model and a specification, one of which marks the cursor with `$`.

mod completion;
mod data;
mod display;
mod examples;
mod fixes;
mod hover;
mod navigation;
mod rename;
mod robustness;

use std::sync::Arc;

use super::{File, FileId, Project};
use crate::analysis::{ModelAnalysis, ModelFormat, SpecAnalysis, fixture};
use crate::source::{Edit, Span};

const AUTOMATON: &str = "\
/// How long a miss takes.
const MISS = 1 + 2;
set Level = {H, L};
clock x;
prop alarm;

/// Nothing has happened yet.
initial state idle invariant x <= 0;
state hit { busy, o(H) } invariant x < 1;
state miss { busy, o(L) } invariant x < MISS;
for i in 1..2 { state done(i) { open }; }

idle -> hit;
idle -> miss reset x;
hit -> done(1) when x == 1;
miss -> done(2) when x == MISS;
";

const NETWORK: &str = "\
const N = 2;
set Mode = {Off, On};
var mode: Mode = Off;
var turn: 0..N = 0;
for i in 1..N {
  var flag(i): 0..1 = any;
  process P(i) {
    clock x;
    var tries: 0..3 = 0;
    initial state idle;
    state critical { inside } invariant x <= 1;
    idle -> critical sync go when turn == 0 do turn = i, tries = 1 reset x;
  }
}
process Gate {
  initial state shut;
  shut -> shut sync go do mode = On;
}
";

const EVENTS: &str = "semantics point; initial state s; state t; s -> t on { ping }; t -> s on { ping, pong };";

const TCHECKER: &str = include_str!("../../../tests/import/alarm.tck");
const UPPAAL: &str = include_str!("../../../tests/import/printer.xml");

struct Fixture {
    model: Arc<ModelAnalysis>,
    spec: SpecAnalysis,
    /// The file with the cursor, or else the specification.
    origin: FileId,
    offset: usize,
}

impl Fixture {
    fn new(model: &str, spec: &str) -> Self {
        let format = match model {
            TCHECKER => ModelFormat::TChecker,
            UPPAAL => ModelFormat::Uppaal,
            _ => ModelFormat::Native,
        };
        let in_model = model.find('$').map(|offset| (FileId::Model, offset));
        let (origin, offset) = in_model.unwrap_or((FileId::Spec(0), spec.find('$').unwrap_or(0)));
        let (model, spec) = fixture::analyse(&model.replacen('$', "", 1), format, &spec.replacen('$', "", 1));
        Self { model, spec, origin, offset }
    }

    fn project(&self) -> Project<'_> {
        Project { model: Some(&self.model), specs: vec![&self.spec] }
    }

    fn file(&self) -> File<'_> {
        self.project().file(self.origin).unwrap()
    }
}

/// A model with `marked`, less its `$`, replaced by `marked`.
fn marking(model: &str, marked: &str) -> String {
    let plain = marked.replace('$', "");
    assert!(model.contains(&plain), "the model has no `{plain}`");
    model.replacen(&plain, marked, 1)
}

/// The line that a span starts on, with the span in `«…»`.
fn line_marking(text: &str, span: Span) -> String {
    let before = text[..span.start].rsplit('\n').next().unwrap();
    let after = text[span.end..].split('\n').next().unwrap();
    format!("{before}«{}»{after}", &text[span.range()]).trim().into()
}

fn apply(text: &str, edits: &[Edit]) -> String {
    let (mut text, mut edits) = (text.to_owned(), edits.to_vec());
    edits.sort_by_key(|edit| edit.span);
    edits.iter().rev().for_each(|edit| text.replace_range(edit.span.range(), &edit.text));
    text
}
