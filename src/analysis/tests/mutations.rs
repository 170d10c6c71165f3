//! Text with words dropped, doubled or exchanged. Analysis asserts that nothing is left out without an error.

use super::data::DATA;
use super::{LAMP, NETWORK, TICKS};
use crate::analysis::ModelFormat;
use crate::analysis::fixture::analyse;
use crate::source::Diagnostic;
use crate::syntax::{Language, parse};

const FILES: [(&str, &str); 5] = [
    (
        LAMP,
        "model \"m.ta\"; bound TOP; runs full; const D = TOP / 2; set Seen = {dim, 7};
         def same(S, a, b) = G[0,D] all v in S where v != 1: level(v)[a] <-> level(v)[b];
         def soon(n) = n > 0 -> F(0,n] exists c. !plug(n, 4)[c];
         property p bound 2 * D = forall a. exists b. same(Seen, a, b) & !(soon(1) U alive[a]);",
    ),
    (TICKS, "model \"m.ta\"; bound 2; property p = forall a, b. any v in S: at(v)[a] R[1,inf) event[b] | tick[a];"),
    (
        NETWORK,
        "model \"m.ta\"; bound 5; def owns(i, a) = P(i).critical[a] -> id[a] == i & mode[a] != busy;
         property p = forall a. all i in 1..N: G owns(i, a) | secret(id[a])[a] + 1 < P(i).n[a] | inside[a];",
    ),
    (
        DATA,
        "model \"m.ta\"; bound COST(1); const T = [[1, 2], [3, 4]]; const B = true; def is(v, a) = ok[a] == v;
         property p = forall a, b. key[a] == initial copy[b] & B & seen(who[a])[b] | is(false, a) | late[a] != late[b]
           | initial ok[a] | min(T(n[a], 1), abs(Other.own[b])) < if Other.idle[a] & !calm[b] then 0xF else n[b];",
    ),
    (
        "set S = {A, B}; const T = [1, 2]; const C = (1 < 2); var k(0..1): 0..3 = any; var s(S, 1..2): bool = true;
         var ok: bool = false; process P { clock x; var n: 0..1 = 0; initial state p invariant x <= T(n);
           p -> p when !(Q(1).q | k == T) & ok & C do ok = n > 0, k(n) = if s(A, 1) then shl(n, 1) else abs(n); }
         process Q(1) { initial state q; }",
        "model \"m.ta\"; bound 2; property p = forall a. k[a] == T | ok[a];",
    ),
];

fn mutated(random: &mut fastrand::Rng, language: Language, text: &str) -> String {
    let tokens = parse(language, text).tokens;
    let mut words: Vec<_> = tokens.iter().map(|token| (token.kind, token.text(text))).collect();
    for _ in 0..random.usize(1..3) {
        let (at, other) = (random.usize(..words.len()), words[random.usize(..words.len())]);
        match random.u8(..8) {
            0 => drop(words.remove(at)),
            1 => words.insert(at, other),
            // A word of the same kind tends to keep the syntax intact, and so reaches further.
            _ => {
                words[at] =
                    random.choice(Vec::from_iter(words.iter().filter(|it| it.0 == words[at].0))).copied().unwrap()
            }
        }
    }
    words.iter().map(|(_, word)| *word).collect::<Vec<_>>().join(" ")
}

fn assert_spans_fit(text: &str, diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        let edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits).map(|edit| edit.span);
        assert!(edits.chain([diagnostic.span]).all(|span| text.get(span.range()).is_some()), "{text}");
    }
}

#[test]
fn whatever_is_left_out_has_an_error() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut sound = 0;
    for (model, spec) in FILES.into_iter().cycle().take(1000) {
        let (model, spec) = if random.bool() {
            (mutated(&mut random, Language::Model, model), spec.to_owned())
        } else {
            (model.to_owned(), mutated(&mut random, Language::Specification, spec))
        };
        let analysed = std::panic::catch_unwind(|| analyse(&model, ModelFormat::Native, &spec));
        let (of_model, of_spec) = analysed.unwrap_or_else(|_| panic!("{model}\n{spec}"));
        assert_spans_fit(&model, &of_model.diagnostics);
        assert_spans_fit(&spec, &of_spec.diagnostics);
        sound += of_spec.properties.iter().filter(|it| it.property.is_some()).count();
    }
    assert!(sound > 30, "only {sound} mutants were sound");
}
