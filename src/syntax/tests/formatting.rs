use super::{examples, model, specification};
use crate::syntax::{Parsed, format};

#[track_caller]
fn check(parse: fn(&str) -> Parsed, untidy: &str, tidy: &str) {
    assert_eq!(format(&parse(untidy)).unwrap(), tidy);
    assert_eq!(format(&parse(tidy)).unwrap(), tidy);
}

#[test]
fn the_examples_are_in_the_standard_layout() {
    for example in examples() {
        assert_eq!(format(&example).as_deref(), Some(&*example.text));
    }
}

#[test]
fn spaces_in_a_model() {
    check(model, "set S={ A ,B };var n ( 1 ) :0 .. N-1=- 1;", "set S = {A, B};\nvar n(1): 0..N - 1 = -1;\n");
    check(
        model,
        "state s{p,o( 1 )}invariant(x<=3/2)|x>N/2;",
        "state s { p, o(1) } invariant (x <= 3/2) | x > N / 2;\n",
    );
    check(model, "a->b on{ }do n=n- -1 reset x\n;", "a -> b on {} do n = n - -1 reset x;\n");
}

#[test]
fn spaces_in_data() {
    check(model, "const T=[ [1,- 2] ,[0xF,3]];", "const T = [[1, -2], [0xF, 3]];\n");
    check(model, "var v( {A,B} ,1 .. 3):bool=false;", "var v({A, B}, 1..3): bool = false;\n");
    check(
        model,
        "a->b when! P (1) . s do n=if(m)>1 then-1 else(2);",
        "a -> b when !P(1).s do n = if (m) > 1 then -1 else (2);\n",
    );
    check(model, "a->b do n=if (m)-if -1;", "a -> b do n = if(m) - if - 1;\n");
    check(
        specification,
        "def d=F (if N>1 then 1 else 2, 3)initial  n [a]==initial [a];",
        "def d = F(if N > 1 then 1 else 2,3) initial n[a] == initial[a];\n",
    );
}

#[test]
fn spaces_in_a_formula() {
    let formula = |untidy, tidy| check(specification, &format!("def d={untidy};"), &format!("def d = {tidy};\n"));
    formula("forall a ,b .G [ 0 , f(1,2) )! P (1) . p [a]", "forall a, b. G[0,f(1, 2)) !P(1).p[a]");
    formula("F (0, inf)(p)U(1,2]-1<n[a]", "F(0,inf) (p) U(1,2] -1 < n[a]");
    formula("F(all v in{1,2},w in S :p)&G(same(a,b))", "F (all v in {1, 2}, w in S: p) & G (same(a, b))");
    formula("∀ π.¬ G .p[π]→o (F) [π]", "∀π. ¬G.p[π] → o(F)[π]");
}

#[test]
fn blocks_are_indented_unless_they_are_on_one_line() {
    check(
        model,
        "\n\nprocess P\n{\n\n\tclock x;for i in S{state s(i);}\n\n\n\nfor i in S{ }\n// last\n\n}\n\n",
        "process P {\n  clock x;\n  for i in S { state s(i); }\n\n  for i in S {}\n  // last\n}\n",
    );
}

#[test]
fn later_lines_keep_their_breaks_and_their_relative_indentation() {
    check(
        specification,
        "def d =\nforall a. G (\n      p\n      // why\n      & q\n         )\n| r;",
        "def d =\n  forall a. G (\n    p\n    // why\n    & q\n  )\n  | r;\n",
    );
    check(specification, "set S = {\nA,\nB\n    };", "set S = {\n  A,\n  B\n};\n");
}

#[test]
fn comments_stay_where_they_are() {
    check(
        model,
        "  /* a\n   b */ clock/*c*/x// d  \n;clock y;/// e\n/// f\nclock z;",
        "/* a\n   b */ clock /*c*/ x // d\n  ;\nclock y; /// e\n/// f\nclock z;\n",
    );
    check(model, "clock x,y;   // one\nclock   z;   // two\n", "clock x, y;  // one\nclock z;     // two\n");
}

#[test]
fn each_line_keeps_its_ending() {
    check(model, "clock x;clock y;\r\n\r\nclock z;", "clock x;\r\nclock y;\r\n\r\nclock z;\r\n");
    check(model, "clock x; \rclock y;\nclock z;\r\n", "clock x;\rclock y;\nclock z;\r\n");
    check(model, " \n", "");
}

#[test]
fn broken_text_is_not_formatted() {
    assert_eq!(format(&model("clock  x")), None);
}
