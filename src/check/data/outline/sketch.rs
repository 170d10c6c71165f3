//! Runs code with only a few variables known, to see which wide ones it may touch.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::check::data::Choice;
use crate::model::{Address, Cell, Condition, Expr, Model, NoValue, Operator, Value, VariableId};

/// After so many rounds, a loop forgets all that its body changes.
const PATIENT_ROUNDS: usize = 1 << 13;
/// After so many steps of one sketch, every loop does.
const PATIENT_STEPS: usize = 1 << 20;
const MOST_SOURCES: usize = 4;

/// Some of the wide variables whose bits go into a value.
type Sources = SmallVec<[VariableId; MOST_SOURCES]>;

#[derive(Clone, Debug, Default, PartialEq)]
struct Guess {
    value: Option<Value>,
    sources: Sources,
}

#[derive(Clone, Default, PartialEq)]
pub struct Store {
    /// The values of the tracked variables, where they are known.
    pub tracked: Vec<Option<Value>>,
    locals: Vec<Guess>,
    /// The wide variables that have surely been written.
    pub written: FxHashSet<VariableId>,
}

/// How wide variables meet, which decides their order in the diagrams.
#[derive(Default)]
pub struct Meetings {
    /// Pairs that are compared, assigned or computed with, bit by bit.
    pub links: FxHashSet<(VariableId, VariableId)>,
    /// Those that choose from an array.
    pub selectors: FxHashSet<VariableId>,
    /// Those of them that choose what is read from an array of wide numbers.
    pub word_selectors: FxHashSet<VariableId>,
    /// The first of each array that has been read or written with an unknown index.
    arrays: FxHashSet<VariableId>,
}

pub struct Sketch<'a> {
    model: &'a Model,
    choice: &'a Choice<'a>,
    /// Sorted.
    tracked: &'a [VariableId],
    meetings: &'a mut Meetings,
    /// `None` where the code cannot get.
    pub store: Option<Store>,
    /// The wide variables that may be read before they are written.
    pub reads: Vec<VariableId>,
    pub writes: Vec<VariableId>,
    returned: Option<(Store, Guess)>,
    steps: usize,
    /// How many values have been unknown. Each may hide a failure.
    doubts: usize,
}

impl Guess {
    fn of(value: impl Into<Value>) -> Self {
        Self { value: Some(value.into()), sources: Sources::new() }
    }

    fn truth(&self) -> Option<bool> {
        self.value.as_ref().map(|value| *value != 0.into())
    }

    fn join(&mut self, other: &Self) {
        self.value.take_if(|value| other.value.as_ref() != Some(value));
        for &source in &other.sources {
            if self.sources.len() < MOST_SOURCES && !self.sources.contains(&source) {
                self.sources.push(source);
            }
        }
    }
}

impl Store {
    fn join(&mut self, other: &Self) {
        self.tracked.iter_mut().zip(&other.tracked).filter(|(own, it)| *own != *it).for_each(|(own, _)| *own = None);
        self.locals.iter_mut().zip(&other.locals).for_each(|(own, theirs)| own.join(theirs));
        self.written.retain(|variable| other.written.contains(variable));
    }
}

/// Either outcome, where each is possible.
fn join(first: Option<(Store, Guess)>, second: Option<(Store, Guess)>) -> Option<(Store, Guess)> {
    first.into_iter().chain(second).reduce(|(mut store, mut guess), other| {
        store.join(&other.0);
        guess.join(&other.1);
        (store, guess)
    })
}

impl<'a> Sketch<'a> {
    pub fn new(
        (model, choice): (&'a Model, &'a Choice<'a>),
        (tracked, values): (&'a [VariableId], Vec<Option<Value>>),
        meetings: &'a mut Meetings,
    ) -> Self {
        let store = Some(Store { tracked: values, ..Store::default() });
        let (reads, writes, returned, steps, doubts) = Default::default();
        Self { model, choice, tracked, meetings, store, reads, writes, returned, steps, doubts }
    }

    /// `None` if it may be true, or false. It leaves the store as it was, but for the locals.
    pub fn truth(&mut self, condition: &Condition) -> Option<bool> {
        let (before, doubts) = (self.store.clone(), self.doubts);
        let may_hold = match condition {
            Condition::Constant(truth) => *truth,
            Condition::Holds(expr) => self.run(expr).truth() != Some(false),
            Condition::Clock(address, _, bound) => {
                self.positions(address);
                self.run(bound);
                self.doubts += 1;
                true
            }
            Condition::All(parts) => parts.iter().all(|part| self.truth(part) != Some(false)),
            Condition::Any(parts) => parts.iter().filter(|part| self.truth(part) != Some(false)).count() > 0,
            Condition::Written(_, meaning) => self.truth(meaning) != Some(false),
        };
        let has_failed = self.store.is_none();
        self.store = self.store.take().or(before);
        if may_hold && !has_failed { (self.doubts == doubts).then_some(true) } else { Some(false) }
    }

    pub fn execute(&mut self, code: &Expr) {
        self.run(code);
    }

    pub fn compare(&mut self, left: &Expr, right: &Expr) {
        let (left, right) = (self.run(left), self.run(right));
        self.link(&left.sources, &right.sources);
    }

    /// All that the address may stand for.
    pub fn positions(&mut self, address: &Address) -> Vec<usize> {
        let mut narrowed = Address::at(address.first);
        for subscript in &address.subscripts {
            let index = self.run(&subscript.index);
            self.meetings.selectors.extend(index.sources);
            let offset = index.value.map(|value| Expr::Constant(value).as_int()?.checked_sub(subscript.low));
            match offset.map(|offset| u32::try_from(offset?).ok().filter(|&offset| offset < subscript.count)) {
                None => narrowed.subscripts.push(subscript.clone()),
                Some(Some(offset)) => narrowed.first += offset * subscript.stride,
                Some(None) => self.store = None,
            }
        }
        narrowed.positions()
    }

    fn link(&mut self, left: &[VariableId], right: &[VariableId]) {
        let pairs = left.iter().flat_map(|&left| right.iter().map(move |&right| (left.min(right), left.max(right))));
        self.meetings.links.extend(pairs.filter(|(left, right)| left != right));
    }

    fn select(&mut self, cell: &Cell) -> Vec<usize> {
        let positions = match cell {
            Cell::Variable(address) | Cell::Local(address) | Cell::Entry(_, address) => self.positions(address),
            Cell::Member(family, indices) => {
                let indices: Vec<_> = indices.iter().map(|index| self.run(index)).collect();
                self.meetings.selectors.extend(indices.iter().flat_map(|index| &index.sources));
                let members = &self.model.families[family.index()].members;
                match indices.iter().map(|index| index.value.clone()).collect::<Option<Vec<_>>>() {
                    Some(known) => Vec::from_iter(members.get(&known).map(|member| member.index())),
                    None => {
                        let fits = |(own, index): (&Value, &Guess)| index.value.as_ref().is_none_or(|it| it == own);
                        let members = members.iter().filter(|(own, _)| own.iter().zip(&indices).all(fits));
                        members.map(|(_, member)| member.index()).collect()
                    }
                }
            }
            Cell::At(location) => vec![location.index()],
        };
        self.store.take_if(|_| positions.is_empty());
        positions
    }

    /// The wide variables among those at these positions. If there are several, they must lie side by side.
    fn wide_among(&mut self, positions: &[usize]) -> Vec<VariableId> {
        let wide: Vec<_> = positions.iter().map(|&it| it.into()).filter(|&it| self.choice.is_wide(it)).collect();
        if wide.len() > 1 && self.meetings.arrays.insert(wide[0]) {
            self.link(&wide[..1], &wide[1..]);
        }
        wide
    }

    fn read(&mut self, cell: &Cell) -> Guess {
        let outer = std::mem::take(&mut self.meetings.selectors);
        let positions = self.select(cell);
        let selectors = std::mem::replace(&mut self.meetings.selectors, outer);
        let is_word = |&it: &usize| self.choice.is_wide(it.into()) && self.model.variables[it].domain.slots().1 > 1;
        if matches!(cell, Cell::Variable(_) | Cell::Member(..)) && positions.first().is_some_and(is_word) {
            self.meetings.word_selectors.extend(&selectors);
        }
        self.meetings.selectors.extend(selectors);
        let Some(store) = &self.store else { return Guess::default() };
        match (cell, &positions[..]) {
            (Cell::Local(_), _) => {
                let locals = positions.iter().map(|&it| store.locals.get(it).cloned().unwrap_or_default());
                let join = |mut all: Guess, local| {
                    all.join(&local);
                    all
                };
                locals.reduce(join).unwrap_or_default()
            }
            (Cell::Entry(table, _), &[position]) => Guess::of(table.values()[position].clone()),
            (Cell::Entry(..) | Cell::At(_), _) => Guess::default(),
            (_, &[variable]) if !self.choice.is_wide(variable.into()) => {
                let value = self.tracked.binary_search(&variable.into()).ok().and_then(|it| store.tracked[it].clone());
                Guess { value, sources: Sources::new() }
            }
            _ => {
                let wide = self.wide_among(&positions);
                let written = self.store.as_ref().map(|store| &store.written);
                self.reads.extend(wide.iter().filter(|it| !written.is_some_and(|written| written.contains(it))));
                Guess { value: None, sources: wide.first().copied().into_iter().collect() }
            }
        }
    }

    fn write(&mut self, cell: &Cell, value: &Expr) -> Guess {
        let (positions, guess) = (self.select(cell), self.run(value));
        let is_sure = positions.len() == 1;
        if let Cell::Local(_) = cell {
            for &position in &positions {
                let Some(Store { locals, .. }) = &mut self.store else { break };
                locals.resize(locals.len().max(position + 1), Guess::default());
                if is_sure { locals[position] = guess.clone() } else { locals[position].join(&guess) }
            }
            return guess;
        }
        let wide = self.wide_among(&positions);
        self.link(&wide[..wide.len().min(1)], &guess.sources);
        let Some(store) = &mut self.store else { return guess };
        for place in positions.iter().filter_map(|&variable| self.tracked.binary_search(&variable.into()).ok()) {
            store.tracked[place] = guess.value.clone().filter(|_| is_sure);
        }
        store.written.extend(wide.iter().filter(|_| is_sure));
        self.writes.extend(wide);
        guess
    }

    fn run(&mut self, expr: &Expr) -> Guess {
        let guess = if self.store.is_some() { self.run_reached(expr) } else { Guess::default() };
        self.steps += 1;
        self.doubts += usize::from(guess.value.is_none());
        guess
    }

    fn run_reached(&mut self, expr: &Expr) -> Guess {
        match expr {
            Expr::Constant(value) => Guess::of(value.clone()),
            Expr::Read(cell) | Expr::On(_, _, cell) => self.read(cell),
            Expr::Write(cell, value) => self.write(cell, value),
            Expr::SetClock(address, value) => {
                self.positions(address);
                self.run(value)
            }
            Expr::Unary(operator, operand) => match self.run(operand) {
                Guess { value: Some(Value::Number(number)), .. } => Guess::of(Value::Number(operator.apply(number))),
                other => Guess { value: None, ..other },
            },
            Expr::Binary(operator, dialect, left, right) => {
                let (mut left, right) = (self.run(left), self.run(right));
                self.link(&left.sources, &right.sources);
                let result = left.value.take().zip(right.value.as_ref()).map(|(l, r)| operator.apply(*dialect, &l, r));
                self.store.take_if(|_| matches!(result, Some(Err(NoValue::Fault(_)))));
                left.join(&right);
                left.sources.retain(|_| !matches!(operator, Operator::Compare(_)));
                Guess { value: result.and_then(Result::ok), ..left }
            }
            Expr::Test(condition) => self.truth(condition).map_or_else(Guess::default, |it| Guess::of(i64::from(it))),
            Expr::Within(_, _, value) => {
                self.doubts += 1;
                self.run(value)
            }
            Expr::If(parts) => match self.run(&parts[0]).truth() {
                Some(truth) => self.run(&parts[if truth { 1 } else { 2 }]),
                None => {
                    let before = self.store.clone();
                    let then = self.outcome(&parts[1]);
                    self.store = before;
                    let otherwise = self.outcome(&parts[2]);
                    self.resume(join(then, otherwise))
                }
            },
            Expr::While(test, body) => self.repeat(test, body),
            Expr::Sequence(parts) => parts.iter().fold(Guess::of(0), |_, part| self.run(part)),
            Expr::Call(function) => {
                let outer = self.returned.take();
                let at_the_end = self.outcome(&self.model.functions[function.index()]);
                let returned = std::mem::replace(&mut self.returned, outer);
                self.resume(join(at_the_end, returned))
            }
            Expr::Return(value) => {
                let outcome = self.outcome(value);
                self.returned = join(self.returned.take(), outcome);
                Guess::default()
            }
        }
    }

    fn outcome(&mut self, expr: &Expr) -> Option<(Store, Guess)> {
        let guess = self.run(expr);
        Some((self.store.take()?, guess))
    }

    fn resume(&mut self, outcome: Option<(Store, Guess)>) -> Guess {
        let (store, guess) = outcome.unzip();
        self.store = store;
        guess.unwrap_or_default()
    }

    fn repeat(&mut self, test: &Expr, body: &Expr) -> Guess {
        let mut left = None;
        for round in 0.. {
            let before = self.store.clone();
            let truth = self.run(test).truth();
            if truth != Some(true) {
                left = join(left, self.store.clone().map(|store| (store, Guess::of(0))));
            }
            self.store.take_if(|_| truth == Some(false));
            self.run(body);
            let (Some(before), Some(store)) = (before, &mut self.store) else { break };
            if round > PATIENT_ROUNDS || self.steps > PATIENT_STEPS {
                let after = std::mem::replace(store, before.clone());
                store.join(&after);
            }
            if *store == before {
                break;
            }
        }
        self.resume(left)
    }
}
