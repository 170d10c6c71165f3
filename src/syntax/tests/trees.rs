//! The trees of valid and of broken text.

use super::{model, specification};
use crate::syntax::ast::{Declaration, DeclarationKind, Expr, ExprKind};
use crate::syntax::grammar::{Grammar, is_word};
use crate::syntax::{Language, Parsed, TokenKind, parse};

/// The text of `expr`, with each operation in `‹›`.
fn grouped(expr: &Expr, text: &str) -> String {
    use ExprKind::*;
    let operands: Vec<&Expr> = match &expr.kind {
        Number(_) | Bool(_) | Reference(_) | Table(_) | Set(_) | Error => return text[expr.span.range()].into(),
        Parenthesized(inner) => return grouped(inner, text),
        Conditional { condition, consequence, alternative } => vec![condition, consequence, alternative],
        Minus(operand) | Initial(operand) | Not { operand, .. } | Temporal { operand, .. } => vec![operand],
        Quantified { body, .. } | Fold { body, .. } => vec![body],
        Arithmetic { left, right, .. } | Compare { left, right, .. } | Until { left, right, .. } => vec![left, right],
        Implies { left, right, .. } | Iff { left, right, .. } => vec![left, right],
        And(operands) | Or(operands) => operands.iter().collect(),
    };
    let (mut shown, mut at) = (String::from("‹"), expr.span.start);
    for operand in operands {
        shown.extend([&text[at..operand.span.start], &grouped(operand, text)]);
        at = operand.span.end;
    }
    shown + &text[at..expr.span.end] + "›"
}

fn body(parsed: &Parsed) -> &Expr {
    let DeclarationKind::Def(def) = &parsed.declarations[0].kind else { panic!("not a `def`: {}", parsed.text) };
    &def.body
}

#[test]
fn operators_group_as_the_manual_says() {
    for expected in [
        "‹p <-> ‹q -> ‹r | ‹s & ‹t U ‹!u››››››",
        "‹‹‹‹‹‹!p› U q› & r› | s› -> t› <-> u›",
        "‹p -> ‹q -> r››",
        "‹p U ‹q R[1,2) r››",
        "‹‹p <-> q› <-> r›",
        "‹p & q && r ∧ s›",
        "‹‹F p› U ‹G(0,inf) ‹!q›››",
        "‹p & ‹G ‹forall a, b. ‹q <-> r››››",
        "‹p U ‹!‹any v in S where v != 1: ‹q | r››››",
        "‹!‹‹‹‹-1› - 2› + ‹‹3 * n[a]› % 4›› <= P(1).n[b]››",
        "‹F ‹n[a] == F››",
        "‹F ‹‹-1› < n[a]››",
        "‹‹G.n[a] + all[a]› == 1›",
        "‹‹‹initial n[a]› % 2› == ‹initial P.k(1)[b]››",
        "‹‹n[a] == ‹1 + ‹if ‹p | q› then 2 else ‹3 * 4›››› & r›",
        "‹‹if ‹‹-1› < n› then ‹if p then 1 else 2› else ‹if q then 3 else 4›› < 5›",
        "‹‹if - 1› < if(n)›",
        "‹initial U if›",
    ] {
        let parsed = specification(&format!("def d = {};", expected.replace(['‹', '›'], "")));
        assert_eq!(parsed.diagnostics, []);
        assert_eq!(grouped(body(&parsed), &parsed.text), expected);
    }
}

#[test]
fn a_round_bracket_opens_an_interval_only_before_a_value_and_a_comma() {
    for (formula, has_interval) in [
        ("F (0,1) p", true),
        ("F ((1 + N) * 2, f(1, 2)] p", true),
        ("F (F,G) p", true),
        ("F (forall a, b. p)", false),
        ("F (all v in S, w in T: p)", false),
        ("F (same(a, b))", false),
        ("F (N) < 1", false),
    ] {
        let parsed = specification(&format!("def d = {formula};"));
        assert_eq!(parsed.diagnostics, [], "{formula}");
        assert!(
            matches!(&body(&parsed).kind, ExprKind::Temporal { interval, .. } if interval.is_some() == has_interval)
        );
    }
}

#[test]
fn every_keyword_is_a_name_where_it_cannot_be_confused() {
    let in_model = "const # = 1; set # = {#}; clock #; prop #(#); var #: # = 1 + #; state # { # } invariant 0 < #; \
                    # -> # on { # } sync # when 0 < # do # = # reset #; for # in #, # in {#} where 0 < # {} process # {}";
    let in_specification = "const # = -#; set # = {#, (# - 1) * 2}; def #(#) = forall #. o(#, # + 1)[#] & P.#[#] == # \
                            & F[#,1] all # in # where 0 < #: d(#); property # bound # = true;";
    for (language, template) in [(Language::Model, in_model), (Language::Specification, in_specification)] {
        for keyword in Grammar::of(language).terminals.iter().filter(|terminal| is_word(terminal)) {
            let parsed = parse(language, template.replace('#', keyword));
            assert_eq!(parsed.diagnostics, [], "{keyword}");
            let keywords = |parsed: &Parsed| parsed.tokens.iter().filter(|it| it.kind == TokenKind::Keyword).count();
            assert_eq!(keywords(&parsed), keywords(&parse(language, template.replace('#', "x"))));
        }
    }
}

#[test]
fn a_later_then_decides_what_if_is_however_often_it_is_in_doubt() {
    let keywords = |text: &str| {
        let parsed = model(text);
        assert_eq!(parsed.diagnostics, [], "{text}");
        parsed.tokens.iter().filter(|it| it.kind == TokenKind::Keyword && it.text(text) == "if").count()
    };
    assert_eq!(keywords(&format!("const N = {}0;", "if(1) + if - ".repeat(100))), 0);
    assert_eq!(keywords(&format!("const N = {}0{};", "if(".repeat(100), ")".repeat(100))), 0);
    assert_eq!(keywords(&format!("const N = {}0;", "if (n) - 1 > 0 then 1 else ".repeat(100))), 100);
    assert_eq!(keywords(&format!("const N = {}0{};", "if (".repeat(100), ") > 0 then 1 else 0".repeat(100))), 100);
    assert_eq!(keywords("const N = if if(1) > if - 1 then if(2) else if(3);"), 1);
}

#[test]
fn hexadecimals_are_whole_numbers() {
    assert_eq!(body(&specification("def d = 0x1fF;")).kind, ExprKind::Number(511.into()));
}

#[test]
fn decimals_are_exact() {
    let parsed = specification("def d = 0.150;");
    assert_eq!(body(&parsed).kind, ExprKind::Number(crate::model::Rational::new(3, 20)));
}

#[test]
fn documentation_is_the_triple_slashes_above() {
    let parsed = model("/// One\r\n// not this\r\n///  two \r\nclock x; /// nor this\n//// nor this\nclock y;");
    let docs: Vec<_> = parsed.declarations.iter().map(|declaration| declaration.doc.as_deref()).collect();
    assert_eq!(docs, [Some("One\n two"), None]);
}

/// The first word of each declaration, with `?` if it is broken and `??` if nothing of it could be read.
fn outline(declarations: &[Declaration], text: &str) -> String {
    let show = |declaration: &Declaration| {
        let word = text[declaration.span.range()].split_whitespace().next().unwrap();
        let marks = usize::from(declaration.broken) + usize::from(declaration.kind == DeclarationKind::Error);
        let block = declaration.kind.block().map(|block| format!("[{}]", outline(&block.declarations, text)));
        format!("{word}{}{}", "?".repeat(marks), block.unwrap_or_default())
    };
    declarations.iter().map(show).collect::<Vec<_>>().join(" ")
}

#[test]
fn broken_text_keeps_its_outline() {
    for (text, expected) in [
        ("clock\nstate a;", "clock? state"),
        ("state a { p\nstate b;", "state? state"),
        ("a ->\nb -> c;", "a? b"),
        ("@ $;\nclock x;", "@?? clock"),
        ("process P {\n  state a\n}\nclock x;", "process[state?] clock"),
        ("process P {\n  state a;\n\nprocess Q {\n  state b;\n}", "process[state] process[state]"),
        ("process P {\n  for i in S {\n    state a;\n  state b;\n}", "process[for[state] state]"),
        ("for i in {\n  state a;\n}\nclock x;", "for?[state] clock"),
        ("process P\n  state a;\n}\nclock x;", "process?[state] clock"),
    ] {
        let parsed = model(text);
        assert_eq!((outline(&parsed.declarations, text).as_str(), parsed.diagnostics.len()), (expected, 1), "{text}");
    }
}

#[test]
fn the_keywords_at_a_place_come_from_the_grammar() {
    let at_end = |parse: fn(&str) -> Parsed, text: &str| parse(text).keywords_at(text.len());
    assert_eq!(at_end(model, "process P { a -> b when x > 1 re"), ["do", "reset"]);
    assert_eq!(at_end(model, "semantics "), ["interval", "point"]);
    assert_eq!(at_end(specification, "def d = p[a] "), ["U", "R"]);
    assert_eq!(at_end(specification, "def d = o("), ["initial", "if"]);
    assert_eq!(at_end(model, "const N = if (n) "), ["then"]);
    assert!(at_end(specification, "bound 3;\n").contains(&"property"));
}
