//! Networks in the project's own language, seen through the stepper.

use super::ranges::Values;
use super::*;
use crate::analysis::fixture::model;

/// Each move from the first start, with the values after it, or with why it is dropped.
fn first_moves(model: &Model) -> Vec<String> {
    let stepper = Stepper::new(model);
    let mut moves = Vec::new();
    let listed = stepper.moves(&stepper.initial().next().unwrap(), &mut |made| {
        moves.push(match made {
            Ok(made) => {
                let values = (0..model.variables.len()).map(|index| model.value_of(&made.target, index.into()));
                values.fold(model.show_move(&made.edges), |text, value| format!("{text} {value}"))
            }
            Err(dropped) => model.show_fault(&dropped.fault),
        });
    });
    listed.map(|()| moves).unwrap()
}

fn with_edges(variables: &str, edges: &str) -> Model {
    model(&format!("{variables} process P {{ clock x; initial state s; {edges} }}"))
}

#[test]
fn every_start_is_listed_once() {
    let model = with_edges("var n: 1..2 = any; var k: 0..5 = 3; var c: {R, G, B} = any;", "state t; initial state u;");
    let starts: Vec<_> = Stepper::new(&model).initial().collect();
    assert_eq!(starts.len(), 12);
    assert!(starts.is_sorted_by(|a, b| a < b));
    assert_eq!((&*starts[0].0, &*starts[11].0), (&[0, 1, 3, 0][..], &[2, 2, 3, 2][..]));
}

#[test]
fn an_action_needs_every_process_that_has_it_anywhere() {
    let with = |edge: &str| {
        first_moves(&model(&format!(
            "var n: 0..99 = 0;
            process P {{ initial state s; s -> s sync go when n == 0 do n = n * 10 + 1; }}
            process Q {{ initial state s; state t; {edge} }}"
        )))
    };
    assert_eq!(with("s -> t sync go when n == 0 do n = n * 10 + 2;"), ["P: s -> s, Q: s -> t (go) 12"]);
    assert_eq!(with("t -> s sync go;"), [""; 0]);
    assert_eq!(with(""), ["P: s -> s (go) 1"]);
}

#[test]
fn arithmetic_is_exact_and_a_failure_drops_the_move() {
    let variables = "var n: -9..9 = -1; var f: {0, 1/2} = 0; for i in 0..1 { var v(i): 0..1 = 0; }";
    let update = |update: &str| first_moves(&with_edges(variables, &format!("s -> s do {update};"))).concat();
    assert_eq!(update("n = n % 3, f = 1 / n, v(n / 2) = 1"), "P: s -> s 2 1/2 0 1");
    assert_eq!(update("n = n / 2"), "set n to -1/2, outside its range");
    assert_eq!(update("v(n) = 1"), "use an index that is out of range");
    assert_eq!(update("n = 1 / f"), "divide by zero");
}

#[test]
fn only_the_comparison_that_fails_is_false() {
    let moves = |guard: &str| first_moves(&with_edges("var n: 0..1 = 0;", &format!("s -> s when {guard};"))).len();
    assert_eq!(
        [moves("1 / n == 1"), moves("1 / n != 1"), moves("x < 1 / n"), moves("1 / n == 1 | n == 0")],
        [0, 0, 0, 1]
    );
}

#[test]
fn bounds_that_say_nothing_are_folded_away() {
    let model = with_edges("var n: -1..1 = -1;", "initial state t invariant x > n & x != n + 1 & (x < 0 | x >= 0);");
    let stepper = Stepper::new(&model);
    let invariant = stepper.invariant(&stepper.initial().last().unwrap());
    assert_eq!(invariant, Ok(ClockCondition::Bound(0.into(), Comparison::Greater, Rational::ZERO)));
}

#[test]
fn the_unit_divides_every_bound() {
    let model = with_edges("var n: 1..3 = any;", "s -> s when x < 2 / n & x >= 0.5 reset x;");
    let usage = ClockUsage::of(&model, i64::MAX.into()).unwrap();
    assert_eq!(usage.unit, Some(Rational::new(1, 6)));
    let reads = [(0.into(), Comparison::Less, 2.into()), (0.into(), Comparison::GreaterOrEqual, Rational::new(1, 2))];
    assert_eq!(usage.guards[0], reads);
    assert!(ClockUsage::of(&with_edges("var n: 1..1000 = any;", "s -> s when x < 1 / n;"), i64::MAX.into()).is_err());
    assert_eq!(ClockUsage::of(&with_edges("", "s -> s when x > 0;"), i64::MAX.into()).unwrap().unit, None);
}

#[test]
fn a_comparison_that_cannot_change_before_the_horizon_is_left_out() {
    let model = with_edges("var n: 1..9 = any;", "s -> s when x < 4 & x < 5.5 & x > n;");
    let usage = ClockUsage::of(&model, 5.into()).unwrap();
    assert_eq!(usage.guards[0], [(0.into(), Comparison::Less, 4.into()), (0.into(), Comparison::Greater, 9.into())]);
    assert_eq!(usage.unit, Some(Rational::ONE));
}

#[test]
fn a_move_can_be_dropped_only_if_a_value_may_leave_its_range() {
    let variables = "var a: 0..1 = 0; var b: 0..1 = any; for i in 0..1 { var v(i): 0..2 = 2 * i; }";
    let may_drop = |edge| with_edges(variables, edge).may_drop_moves();
    assert!(!may_drop("s -> s do a = b, b = 1 - a;"));
    assert!(may_drop("s -> s do a = b + 1;"));
    assert!(may_drop("s -> s do a = v(b);"));
    assert!(!may_drop("s -> s do v(a) = v(b);"));
    assert!(may_drop("s -> s do v(a) = v(b + 1);"));
}

#[test]
fn a_bound_covers_what_is_written_through_an_index() {
    let variables = "var n: 0..1 = any; for i in 0..1 { var v(i): 0..9 = 0; var w(i): 0..9 = 0; }";
    let model = with_edges(variables, "s -> s when x < w(1); s -> s do w(n) = v(n) + 2; s -> s do v(0) = 4;");
    assert_eq!(ClockUsage::of(&model, i64::MAX.into()).unwrap().guards[0], [(0.into(), Comparison::Less, 6.into())]);
}

#[test]
fn clauses_are_shown_with_the_brackets_that_they_need() {
    let model =
        with_edges("var n: 0..9 = 0;", "s -> s sync go when (x < 1 | n == 2) & n > 0 do n = 9 - (n - 1) * 2 reset x;");
    let clauses = ["sync go", "when (P.x < 1 | n == 2) & n > 0", "do n = 9 - (n - 1) * 2", "reset P.x"];
    assert_eq!(model.show_clauses(0.into()), clauses);
}

/// How `n = value` is shown, and what the move does.
fn assigned(value: Expr) -> (String, String) {
    let mut model = with_edges("var n: -99..99 = 0; var k: 0..9 = 2;", "state t; s -> t;");
    model.edges[0].updates = vec![Statement::assign(Cell::variable(0.into()), value)];
    (model.show_clauses(0.into()).concat(), first_moves(&model).concat())
}

#[test]
fn tables_choices_and_locations_are_values() {
    let k = || Expr::Read(Cell::variable(1.into()));
    let entry = |index| {
        let table = Table::new(Name::plain("COST"), vec![1.into(), Value::Number(Rational::new(1, 2)), 5.into()]);
        let subscripts = vec![Subscript { index, low: 0, count: 3, stride: 1 }];
        Expr::Read(Cell::Entry(table, Address { first: 0, subscripts }))
    };
    let choice = |condition| Expr::If(Box::new([Expr::Test(Box::new(condition)), k(), entry(Expr::number(7))]));
    let failing = Expr::exact(Operator::Divide, k(), Expr::number(0));
    let at = |location: usize| Expr::Read(Cell::At(location.into()));
    let distance = Expr::Unary(Unary::Absolute, Box::new(Expr::exact(Operator::Subtract, k(), entry(k()))));
    for (value, text, outcome) in [
        (entry(k()), "do n = COST(k)", "P: s -> t 5 2"),
        (Expr::exact(Operator::ShiftLeft, distance, k()), "do n = shl(abs(k - COST(k)), k)", "P: s -> t 12 2"),
        (choice(Condition::Holds(at(0))), "do n = if P.s then k else COST(7)", "P: s -> t 2 2"),
        (
            choice(Condition::compare(Comparison::Equal, at(0), Expr::number(0))),
            "do n = if !P.s then k else COST(7)",
            "use an index that is out of range",
        ),
        (
            Expr::Test(Box::new(Condition::compare(Comparison::NotEqual, failing, k()))),
            "do n = k / 0 != k",
            "P: s -> t 0 2",
        ),
    ] {
        assert_eq!(assigned(value), (text.into(), outcome.into()));
    }
}

#[test]
fn a_copy_starts_as_its_original() {
    let mut model = with_edges("var n: 1..2 = any; var copy: 1..2 = any;", "");
    model.variables[1].start = Start::SameAs(0.into());
    let starts: Vec<_> = Stepper::new(&model).initial().map(|start| start.0.to_vec()).collect();
    assert_eq!(starts, [[0, 1, 1], [0, 2, 2]]);
}

#[test]
fn the_range_of_an_operation_holds_all_its_results() {
    use Operator::*;
    let operators = [
        Add,
        Subtract,
        Multiply,
        Divide,
        Remainder,
        FlooredDivide,
        Power,
        Bit,
        BitAnd,
        BitOr,
        BitXor,
        ShiftLeft,
        ShiftRight,
        Minimum,
        Maximum,
    ];
    let numbers = |low: i64, high: i64, parts: i64| (low..=high).map(|it| Rational::new(it, parts)).collect::<Vec<_>>();
    let sets = [
        numbers(0, 5, 1),
        numbers(-4, 3, 1),
        numbers(2, 9, 1),
        numbers(-7, -2, 1),
        numbers(-3, 5, 2),
        numbers(1, 4, 3),
    ];
    let range = |set: &[Rational]| Values::join_all(set.iter().copied().map(Values::exactly));
    for (dialect, sets) in [(Dialect::Exact, &sets[..]), (Dialect::C, &sets[..4])] {
        for (operator, left, right) in operators
            .iter()
            .flat_map(|it| sets.iter().flat_map(move |left| sets.iter().map(move |right| (it, left, right))))
        {
            let range = range(left).operate(*operator, dialect, range(right));
            for (&a, &b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
                if let Ok(result) = operator.on_numbers(dialect, a, b) {
                    let joined = range.join(Values::exactly(result));
                    assert_eq!(joined, range, "{a} {operator:?} {b} in {dialect:?}");
                }
            }
        }
    }
}
