//! A test of diagnostics is a text in which `«code:…»` marks each one, on its exact span.

mod data;
mod data_faults;
mod fixes;
mod formulas;
mod imported;
mod limits;
mod model_faults;
mod models;
mod mutations;
mod names;
mod partners;
mod reuse;
mod show;
mod spec_faults;

use std::cmp::Reverse;

use super::fixture::{analyse, elaborate_as};
use super::{ModelFormat, SpecAnalysis, analyse_model};
use crate::source::{Code, Diagnostic};

const LAMP: &str = "const TOP = 3;
set Level = {dim, bright};
clock x;
prop broken, fuse(7);
initial state off;
for v in Level {
  state lit(v) { light, level(v) } invariant x <= TOP;
  off -> lit(v) when x >= 1 reset x;
  lit(v) -> off;
}
for i in 1..2, j in 4..5 where i + 3 == j { off -> socket(i); state socket(i) { plug(i, j) }; }
";

const TICKS: &str = "semantics point; set S = {near, far}; initial state s; s -> s on { tick, at(near) };";

const NETWORK: &str = "const N = 2;
var id: 0..N = 0;
var mode: {calm, busy} = calm;
for i in 1..N { var secret(i): 0..1 = any; }
for i in 1..N {
  process P(i) {
    clock x;
    var n: 0..3 = 0;
    initial state idle;
    state critical { inside } invariant x <= 2;
    idle -> critical when id == 0 do id = i reset x;
  }
}
";

fn unmarked(marked: &str) -> String {
    let pieces = marked.split('«').enumerate();
    let pieces = pieces.map(|(index, piece)| if index == 0 { piece } else { piece.split_once(':').unwrap().1 });
    pieces.collect::<String>().replace('»', "")
}

fn with_marks(text: &str, diagnostics: &[Diagnostic]) -> String {
    let mut marks = Vec::new();
    for Diagnostic { code, span, .. } in diagnostics {
        let opening = format!("«{}:{}", code.name(), if span.is_empty() { "»" } else { "" });
        marks.push((span.start, 1, Reverse(span.end), opening));
        marks.extend((!span.is_empty()).then(|| (span.end, 0, Reverse(span.start), "»".to_owned())));
    }
    marks.sort();
    marks.iter().rev().fold(text.to_owned(), |mut text, (offset, .., mark)| {
        text.insert_str(*offset, mark);
        text
    })
}

#[track_caller]
fn assert_marks(marked: &str, diagnostics: &[Diagnostic]) {
    let (found, messages) = (with_marks(&unmarked(marked), diagnostics), diagnostics.iter().map(|it| &it.message));
    assert!(found == marked, "expected:\n{marked}\nfound:\n{found}\n{:#?}", Vec::from_iter(messages));
}

#[track_caller]
fn check_model(marked: &str) -> Vec<Diagnostic> {
    let analysis = analyse_model(&unmarked(marked), ModelFormat::Native);
    assert_marks(marked, &analysis.diagnostics);
    assert_eq!(analysis.model.is_none(), analysis.diagnostics.iter().any(Diagnostic::is_error));
    analysis.diagnostics
}

#[track_caller]
fn check_file(model: &str, format: ModelFormat, marked: &str) -> SpecAnalysis {
    let (_, spec) = analyse(model, format, &unmarked(marked));
    assert_marks(marked, &spec.diagnostics);
    spec
}

/// The declarations get a bound of 10.
#[track_caller]
fn check_spec(model: &str, marked: &str) -> SpecAnalysis {
    check_file(model, ModelFormat::Native, &format!("bound 10; {marked}"))
}

#[track_caller]
fn check_formula(model: &str, marked: &str) -> SpecAnalysis {
    check_spec(model, &format!("property p = {marked};"))
}

/// The normal form of the last property.
#[track_caller]
fn normal_form(model: &str, format: ModelFormat, declarations: &str) -> String {
    let (model, properties) = elaborate_as(model, format, &format!("bound 10; {declarations}"));
    show::property(&model, properties.last().unwrap())
}

/// The names of the properties that can be checked.
fn checkable(spec: &SpecAnalysis) -> Vec<&str> {
    spec.properties.iter().filter(|it| it.property.is_some()).map(|it| &*it.name).collect()
}

fn errors(diagnostics: &[Diagnostic]) -> Vec<Code> {
    diagnostics.iter().filter(|it| it.is_error()).map(|it| it.code).collect()
}

/// The product analyses on such a stack too.
fn on_large_stack(test: fn()) {
    std::thread::Builder::new().stack_size(crate::check::STACK_SIZE).spawn(test).unwrap().join().unwrap();
}
