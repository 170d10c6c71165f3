//! Every feature at every offset of broken files. None may panic, or break a promise that an editor relies on.

use super::*;
use crate::ide::{self, OutlineItem};

const SPECIFICATION: &str = "\
model \"m.ta\"; bound 2 * N; runs full;
set S = {1, 2}; /* größe */
/// Alike.
def same(a, π, T) = all i in T where i > 0: P(i).tries[a] == flag(turn[π])[π];
property p bound 3 = ∀a. ∃b. same(a, b, S) → ¬inside[a] U(0,inf) G[1,N] (mode[b] != On <-> alive[b]);
def d(a) = flag[a] == initial flag[a] | min(T(0), 0x1) < if ok[a] then 1 else 2;
";

const SMALL_NETWORK: &str = "\
const N = 2; set Mode = {Off, On};
var mode: Mode = Off; var turn: 1..N = any; var ok: bool = true; var v(Mode, 0..1): bool = any; const T = [1];
for i in 1..N where i > 0 {
  const K = i; var flag(i): 0..1 = 0; // größe
  process P(i) {
    clock x; var tries: 0..3 = 0;
    initial state s { inside } invariant x <= K;
    s -> s sync go(i) when mode == On & !P(1).s do flag(turn) = if ok then abs(T(turn)) else 1 reset x;
  }
}
";

const FRAGMENTS: &[&str] = &[
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ";",
    ".",
    "..",
    ":",
    "=",
    "->",
    "\"",
    "/*",
    "//",
    "\r",
    "\n",
    "`",
    "𝑝",
    "∞",
    " F ",
    " U ",
    " forall ",
    " all ",
    " if ",
    " then ",
    " else ",
    " initial ",
    " in ",
    " def ",
    " property ",
    " process ",
    " for ",
    " state ",
    " P ",
    " N ",
    "0",
];

/// `HCMTL_MANGLINGS` sets another number for a longer run.
fn manglings() -> u64 {
    std::env::var("HCMTL_MANGLINGS").map_or(40, |count| count.parse().expect("it is a number"))
}

fn offsets(text: &str) -> impl Iterator<Item = usize> {
    (0..=text.len()).filter(|&offset| text.is_char_boundary(offset))
}

fn mangled(text: &str, random: &mut fastrand::Rng) -> String {
    let mut characters: Vec<_> = text.chars().collect();
    for _ in 0..random.usize(1..6) {
        let start = random.usize(..=characters.len());
        let end = characters.len().min(start + [0, 1, 3, 20, 400][random.usize(..5)]);
        let fragment = if random.bool() { FRAGMENTS[random.usize(..FRAGMENTS.len())] } else { "" };
        characters.splice(start..end, fragment.chars());
    }
    characters.into_iter().collect()
}

fn assert_nested(items: &[OutlineItem], outer: Span) {
    for item in items {
        assert!(!item.name.is_empty() && outer.contains(item.span) && item.span.contains(item.name_span), "{item:?}");
        assert_nested(&item.children, item.span);
    }
}

fn ask_about_file(file: File) {
    let text = file.text();
    let whole = Span::new(0, text.len());
    assert_nested(&ide::outline(file), whole);
    assert!(ide::folds(file).iter().all(|fold| text[fold.span.range()].contains(['\r', '\n'])));
    assert!(ide::inlay_hints(file, whole).iter().all(|hint| text.is_char_boundary(hint.offset)));
    let tokens = ide::tokens(file);
    assert!(tokens.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start), "{tokens:?}");
    assert!(tokens.iter().all(|token| ide::wording::is_identifier(&text[token.span.range()])), "{tokens:?}");
}

fn ask_at(project: &Project, id: FileId, offset: usize) {
    let file = project.file(id).unwrap();
    let text = file.text();
    let is_at_cursor = |span: Span| span.touches(offset) && text.get(span.range()).is_some();
    let completions = ide::completions(file, offset);
    assert!(is_at_cursor(completions.replace) && !text[completions.replace.range()].contains(['\r', '\n']));
    assert!(completions.items.iter().all(|item| !item.label.is_empty() && !item.text.contains('$')));
    if let Some(hover) = ide::hover(file, offset) {
        assert!(is_at_cursor(hover.span), "{hover:?}");
        assert!(hover.notes.iter().all(|note| note.matches('`').count() % 2 == 0 && !note.contains(['\r', '\n'])));
    }
    if let Some(signature) = ide::signature(file, offset) {
        assert!(signature.parameters.iter().all(|range| signature.label.get(range.clone()).is_some()));
    }
    let references = ide::references(project, id, offset);
    assert_eq!(references.iter().filter(|it| it.file == id).count(), ide::highlights(file, offset).len());
    let Ok(name) = ide::prepare_rename(file, offset) else { return };
    let definition = ide::definition(file, offset).expect("what can be renamed is declared");
    let home = if definition.in_model { project.file(FileId::Model).unwrap() } else { file };
    assert!(!definition.targets.is_empty());
    assert!(definition.targets.iter().all(|target| home.text()[target.range()] == text[name.range()]));
    // A rename analyses the files again, so once for each name is enough.
    if !definition.in_model && definition.targets[0].start == offset {
        match ide::rename(project, id, offset, "fresh") {
            Ok(changes) => assert_eq!(changes.iter().map(|(_, edits)| edits.len()).sum::<usize>(), references.len()),
            Err(why) => assert!(!why.is_empty()),
        }
    }
}

fn ask(model: &str, spec: &str, id: FileId, is_asked: impl Fn(usize) -> bool) {
    // Shown only if the test fails.
    println!("--- model\n{model}\n--- specification\n{spec}");
    let fixture = Fixture::new(model, spec);
    let project = fixture.project();
    let file = project.file(id).unwrap();
    ask_about_file(file);
    offsets(file.text()).filter(|&offset| is_asked(offset)).for_each(|offset| ask_at(&project, id, offset));
}

#[test]
fn files_as_they_are_typed() {
    let is_near = |end: usize| move |offset| offset + 12 >= end || end.is_multiple_of(16);
    for end in offsets(SPECIFICATION) {
        ask(SMALL_NETWORK, &SPECIFICATION[..end], FileId::Spec(0), is_near(end));
    }
    for end in offsets(SMALL_NETWORK) {
        ask(&SMALL_NETWORK[..end], SPECIFICATION, FileId::Model, is_near(end));
    }
}

#[test]
fn mangled_files() {
    for seed in 0..manglings() {
        let mut random = fastrand::Rng::with_seed(seed);
        let (model, spec) = (mangled(SMALL_NETWORK, &mut random), mangled(SPECIFICATION, &mut random));
        ask(&model, SPECIFICATION, FileId::Model, |_| true);
        ask(if random.bool() { &model } else { SMALL_NETWORK }, &spec, FileId::Spec(0), |_| true);
    }
}

#[test]
fn imported_models_and_their_specifications() {
    ask(TCHECKER, include_str!("../../../tests/import/alarm.hcmtl"), FileId::Spec(0), |_| true);
    ask(UPPAAL, include_str!("../../../tests/import/printer.hcmtl"), FileId::Spec(0), |_| true);
    ask(TCHECKER, "", FileId::Model, |_| true);
}
