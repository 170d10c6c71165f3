//! What is shown of a whole file: its outline, folds, tokens and hints.

use super::*;
use crate::ide::{OutlineItem, TokenKind, folds, inlay_hints, outline, tokens};

fn outlined(items: &[OutlineItem]) -> String {
    let show = |item: &OutlineItem| {
        let detail = item.detail.as_ref().map_or(String::new(), |detail| format!(" <{detail}>"));
        let children =
            if item.children.is_empty() { String::new() } else { format!(" [{}]", outlined(&item.children)) };
        format!("{}{detail}{children}", item.name)
    };
    items.iter().map(show).collect::<Vec<_>>().join(", ")
}

#[test]
fn the_outline_nests_members_and_sees_through_loops() {
    let fixture = Fixture::new(NETWORK, "def d(a, b) = true; property p bound 2 * N = ; property = ");
    assert_eq!(
        outlined(&outline(File::Model(&fixture.model))),
        "N <2>, Mode <{Off, On}>, mode <Mode>, turn <0..N>, flag(i) <0..1>, \
         P(i) [x, tries <0..3>, idle <initial>, critical [inside]], Gate [shut <initial>]"
    );
    assert_eq!(outlined(&outline(fixture.file())), "d <(a, b)>, p <bound 2 * N>");
}

#[test]
fn blocks_long_declarations_and_runs_of_comments_fold() {
    let text = "// one\n// two\n/// doc\nprocess P {\n  state s; // alone\n  // too\n  s -> s\n    reset x;\n}\n/*\n*/\nprocess Q {\n}";
    for ending in ["\n", "\r\n", "\r"] {
        let text = text.replace('\n', ending);
        let fixture = Fixture::new(&text, "");
        let line = |offset| text[..offset].matches(ending).count() + 1;
        let found = folds(File::Model(&fixture.model)).into_iter();
        let found: Vec<_> = found.map(|fold| (line(fold.span.start), line(fold.span.end), fold.is_comment)).collect();
        assert_eq!(found, [(1, 2, true), (4, 8, false), (7, 8, false), (10, 11, true)]);
    }
}

#[test]
fn tokens_number_paths_by_how_many_are_in_scope() {
    let spec = "def d(p, v, q) = o(v)[p] & exists r. open[q] & open[r];\n\
                property n = forall a. (exists b. d(b, H, a)) & exists c. busy[c];";
    let fixture = Fixture::new(AUTOMATON, spec);
    let show = |token: crate::ide::Token| match token.kind {
        TokenKind::Path(depth) => format!("{}{depth}", &spec[token.span.range()]),
        TokenKind::Name(kind) => format!("{kind:?}"),
        TokenKind::Builtin(builtin) => format!("{builtin:?}"),
    };
    assert_eq!(
        tokens(fixture.file()).into_iter().map(show).collect::<Vec<_>>().join(" "),
        "Def p0 Parameter q1 Proposition Parameter p0 r2 Proposition q1 Proposition r2 \
         Property a0 b1 Def b1 Symbol a0 c1 Proposition c1"
    );
}

/// The first line, with its hints in `«…»`.
fn hinted(model: &str, spec: &str) -> String {
    let line = spec.lines().next().unwrap();
    let fixture = Fixture::new(model, spec);
    let hints = inlay_hints(fixture.file(), Span::new(0, line.len())).into_iter();
    apply(
        line,
        &hints.map(|it| Edit { span: Span::empty(it.offset), text: format!("«{}»", it.label) }).collect::<Vec<_>>(),
    )
}

#[test]
fn hints_name_the_path_that_a_quantifier_branches_from() {
    for (model, expected) in [
        (AUTOMATON, "property p = forall a, b«from a». (F exists c«from b». true) & exists d«from b». G ("),
        (NETWORK, "property p = forall a, b. G exists c«from b», d«from c». true;"),
    ] {
        let spec: String = expected.split(['«', '»']).step_by(2).collect();
        assert_eq!(hinted(model, &format!("{spec}\nproperty q = forall a. F exists b. true;")), expected);
    }
}

#[test]
fn a_hint_in_a_def_goes_by_its_calls() {
    let hint = |calls| hinted(AUTOMATON, &format!("def d = exists b. true;\n{calls}"));
    assert_eq!(hint("property p = d;"), "def d = exists b. true;");
    assert_eq!(hint("def e = F d; property p = forall a. e & d;"), "def d = exists b«from a». true;");
    assert_eq!(hint("property p = forall a. d & exists c. d;"), "def d = exists b«from the caller's path». true;");
}
