//! Runs the model's code on all values of the wide variables at once. It mirrors the model's own machine.

mod guard;
mod moves;
mod term;

use std::collections::BTreeMap;

pub use guard::Guard;
use term::{Outcome, Term, whole};

use super::diagrams::{Bdd, Diagrams};
use super::layout::Bank;
use super::words::Word;
use super::{Data, Set, Slot, Wide};
use crate::check::{Site, Stop};
use crate::model::{
    Address, Cell, ClockId, Comparison, Configuration, Dialect, Domain, Expr, Model, Operator, Unary, Value, VariableId,
};

/// As in the model's machine, but each step costs more.
const MOST_STEPS: usize = 1_000_000;

/// What the code has done so far.
#[derive(Clone)]
struct Frame {
    /// The data for which it gets here. For other data, the rest means nothing.
    reached: Bdd,
    variables: BTreeMap<VariableId, Term>,
    locals: Vec<Term>,
    /// A clock that has not been set has a negative number.
    clocks: BTreeMap<ClockId, Term>,
}

const NOT_SET: i64 = -1;

pub struct Evaluator<'a> {
    data: &'a Data<'a>,
    model: &'a Model,
    wide: &'a Wide<'a>,
    diagrams: &'a Diagrams,
    /// The narrow variables of each slot. The model's own code reads the first.
    sources: &'a [Option<&'a Configuration>],
    frame: Frame,
    /// How the function that is running has returned so far.
    returned: Option<(Frame, Term)>,
    site: Option<Site>,
    steps: usize,
}

/// Positions, each with the data for which it is chosen.
type Positions = Vec<(usize, Bdd)>;

impl Frame {
    fn new(reached: Bdd) -> Self {
        Self { reached, variables: BTreeMap::new(), locals: Vec::new(), clocks: BTreeMap::new() }
    }
}

impl<'a> Evaluator<'a> {
    pub fn new(data: &'a Data<'a>, sources: &'a [Option<&'a Configuration>]) -> Self {
        let (model, wide, diagrams) = (data.model, data.wide(), data.sets.diagrams());
        Self {
            data,
            model,
            wide,
            diagrams,
            sources,
            frame: Frame::new(Bdd::TRUE),
            returned: None,
            site: None,
            steps: 0,
        }
    }

    /// Where a formula's comparison is true, or where it is not.
    pub fn compare(
        mut self,
        site: Site,
        (truth, comparison): (bool, Comparison),
        sides: [&'a Expr; 2],
    ) -> Result<Set, Stop> {
        self.site = Some(site);
        let (left, right) = (self.run(sides[0])?, self.run(sides[1])?);
        let show = || Expr::compare(comparison, sides[0].clone(), sides[1].clone());
        let result = self.operate((Operator::Compare(comparison), Dialect::Exact), [&left, &right], show)?;
        let holds = self.diagrams.and(self.diagrams.truth(&result), self.frame.reached);
        Ok(self.data.sets.of(if truth { holds } else { self.diagrams.not(holds) }))
    }

    fn cases(&self, term: &Term) -> Vec<(Value, Bdd)> {
        self.diagrams.cases(term, self.frame.reached)
    }

    /// The code fails where this is false.
    fn require(&mut self, truth: Bdd) {
        self.frame.reached = self.diagrams.and(self.frame.reached, truth);
    }

    fn forbid_overflow(&self, overflows: Bdd) -> Result<(), Stop> {
        match self.diagrams.and(self.frame.reached, overflows) {
            Bdd::FALSE => Ok(()),
            _ => Err(Stop::Declined("the model may compute a number too large to hold".into())),
        }
    }

    fn run(&mut self, expr: &'a Expr) -> Result<Term, Stop> {
        self.steps += 1;
        self.data.check()?;
        if self.steps > MOST_STEPS {
            return Err(Stop::Declined(format!("the model's code takes more than {MOST_STEPS} steps in one state")));
        }
        if self.frame.reached == Bdd::FALSE {
            return Ok(0.into());
        }
        let (diagrams, show) = (self.diagrams, || expr.clone());
        Ok(match expr {
            Expr::Constant(value) => Term::Known(value.clone()),
            Expr::Read(cell) => self.read(cell, 0, expr)?,
            Expr::On(path, _, cell) => self.read(cell, path.0 as Slot, expr)?,
            Expr::Write(cell, value) => {
                let (positions, value) = (self.select(cell)?, self.run(value)?);
                positions.into_iter().try_for_each(|(position, there)| self.write((cell, position), there, &value))?;
                value
            }
            Expr::SetClock(address, value) => {
                let (clocks, value) = (self.locate(address)?, self.run(value)?);
                let at_least = (Operator::Compare(Comparison::GreaterOrEqual), Dialect::Exact);
                let is_a_time = self.operate(at_least, [&value, &0.into()], show)?;
                self.require(diagrams.truth(&is_a_time));
                for (clock, there) in clocks {
                    let known = self.frame.clocks.entry(clock.into()).or_insert(NOT_SET.into());
                    *known = diagrams.either(there, &value, known);
                }
                value
            }
            Expr::Unary(operator, operand) => {
                let operand = self.run(operand)?;
                let negated = self.operate((Operator::Subtract, Dialect::Exact), [&0.into(), &operand], show)?;
                match (operator, operand.word()) {
                    (Unary::Negate, _) => negated,
                    (Unary::Absolute, Some(word)) => diagrams.absolute(&word).into(),
                    _ => self.operate((Operator::Maximum, Dialect::Exact), [&operand, &negated], show)?,
                }
            }
            Expr::Binary(operator, dialect, left, right) => {
                let (left, right) = (self.run(left)?, self.run(right)?);
                self.operate((*operator, *dialect), [&left, &right], show)?
            }
            Expr::Test(condition) => self.test(condition)?,
            Expr::Within(low, high, value) => {
                let value = self.run(value)?;
                let word = self.int(&value)?;
                self.require(diagrams.is_within(&word, (*low).into(), (*high).into()));
                word.narrowed((*low).into(), (*high).into()).into()
            }
            Expr::If(parts) => self.branch(parts)?,
            Expr::While(test, body) => self.repeat(test, body)?,
            Expr::Sequence(parts) => parts.iter().try_fold(0.into(), |_, part| self.run(part))?,
            Expr::Call(function) => {
                let outer = self.returned.take();
                let value = self.run(&self.model.functions[function.index()])?;
                let returned = std::mem::replace(&mut self.returned, outer);
                self.join(returned.map(|(frame, value)| (frame.reached, frame, value)), value)
            }
            Expr::Return(value) => {
                let value = self.run(value)?;
                let (value, earlier) = (self.int(&value)?.into(), self.returned.take());
                let value = self.join(earlier.map(|(frame, value)| (frame.reached, frame, value)), value);
                self.returned = Some((std::mem::replace(&mut self.frame, Frame::new(Bdd::FALSE)), value));
                0.into()
            }
        })
    }

    fn operate(
        &mut self,
        operator: (Operator, Dialect),
        operands: [&Term; 2],
        show: impl FnOnce() -> Expr,
    ) -> Result<Term, Stop> {
        let work = || self.diagrams.operate(operator, operands, self.frame.reached);
        let Outcome { term, fails, overflows } = self.data.on_account_of((self.site, show), work)?;
        self.forbid_overflow(overflows)?;
        self.require(self.diagrams.not(fails));
        Ok(term)
    }

    /// As imported code holds it.
    fn int(&self, term: &Term) -> Result<Word, Stop> {
        let (low, high) = (i32::MIN.into(), i32::MAX.into());
        let (word, is_whole) = self.whole_part(term);
        self.forbid_overflow(
            self.diagrams.not(self.diagrams.and(is_whole, self.diagrams.is_within(&word, low, high))),
        )?;
        Ok(word.narrowed(low, high))
    }

    /// The term where it is a whole number, and where that is.
    fn whole_part(&self, term: &Term) -> (Word, Bdd) {
        term.word().map_or_else(|| self.translated(term, whole), |word| (word, Bdd::TRUE))
    }

    /// The number that stands for each value of the term, and where there is one.
    fn translated(&self, term: &Term, number: impl Fn(&Value) -> Option<i128>) -> (Word, Bdd) {
        let numbers = self.cases(term).into_iter().filter_map(|(value, there)| Some((number(&value)?, there)));
        let options: Vec<_> = numbers.map(|(number, there)| (Word::constant(number).into(), there)).collect();
        let there = self.diagrams.union(options.iter().map(|&(_, there)| there));
        (self.diagrams.one_of(options).word().expect("the options are whole"), there)
    }

    /// The code of a value in a domain, and where it has one.
    fn encode(&self, term: &Term, domain: &Domain) -> (Word, Bdd) {
        if let Domain::Listed(_) = domain {
            return self.translated(term, |value| domain.slot_of(value).map(i128::from));
        }
        let ((word, is_whole), (low, high)) = (self.whole_part(term), super::layout::codes(domain));
        (word.narrowed(low, high), self.diagrams.and(is_whole, self.diagrams.is_within(&word, low, high)))
    }

    fn decode(&self, code: Word, domain: &Domain) -> Term {
        let Domain::Listed(values) = domain else { return code.into() };
        let cases = self.diagrams.values(&code, Bdd::TRUE, usize::MAX).unwrap_or_default();
        self.diagrams
            .one_of(cases.into_iter().map(|(code, it)| (Term::Known(values[code as usize].clone()), it)).collect())
    }

    fn branch(&mut self, [test, then, otherwise]: &'a [Expr; 3]) -> Result<Term, Stop> {
        let (diagrams, test) = (self.diagrams, self.run(test)?);
        let (truth, reached) = (diagrams.truth(&test), self.frame.reached);
        match (diagrams.and(reached, truth), diagrams.minus(reached, truth)) {
            (_, Bdd::FALSE) => self.run(then),
            (Bdd::FALSE, _) => self.run(otherwise),
            (inside, outside) => {
                let mut other = Frame { reached: outside, ..self.frame.clone() };
                self.frame.reached = inside;
                let first = self.run(then)?;
                std::mem::swap(&mut self.frame, &mut other);
                let second = self.run(otherwise)?;
                Ok(self.join(Some((truth, other, first)), second))
            }
        }
    }

    fn repeat(&mut self, test: &'a Expr, body: &'a Expr) -> Result<Term, Stop> {
        let (diagrams, mut left) = (self.diagrams, None);
        loop {
            let truth = diagrams.truth(&self.run(test)?);
            let (inside, outside) =
                (diagrams.and(self.frame.reached, truth), diagrams.minus(self.frame.reached, truth));
            let staying = (inside != Bdd::FALSE).then(|| Frame { reached: inside, ..self.frame.clone() });
            self.frame.reached = outside;
            self.join(left.take().map(|frame: Frame| (frame.reached, frame, 0.into())), 0.into());
            let Some(staying) = staying else { return Ok(0.into()) };
            left = Some(std::mem::replace(&mut self.frame, staying));
            self.run(body)?;
        }
    }

    /// Takes in another way to get here, with a test that tells it from the present one. Returns the value of both.
    fn join(&mut self, other: Option<(Bdd, Frame, Term)>, own_value: Term) -> Term {
        let Some((test, other, value)) = other.filter(|(_, frame, _)| frame.reached != Bdd::FALSE) else {
            return own_value;
        };
        let (diagrams, own) = (self.diagrams, std::mem::replace(&mut self.frame, Frame::new(Bdd::FALSE)));
        if own.reached == Bdd::FALSE {
            self.frame = other;
            return value;
        }
        let mut both = Frame::new(diagrams.or(own.reached, other.reached));
        for &variable in own.variables.keys().chain(other.variables.keys()) {
            let value =
                |frame: &Frame| frame.variables.get(&variable).cloned().unwrap_or_else(|| self.stored(variable, 0));
            both.variables.entry(variable).or_insert_with(|| diagrams.either(test, &value(&other), &value(&own)));
        }
        for &clock in own.clocks.keys().chain(other.clocks.keys()) {
            let value = |frame: &Frame| frame.clocks.get(&clock).cloned().unwrap_or(NOT_SET.into());
            both.clocks.insert(clock, diagrams.either(test, &value(&other), &value(&own)));
        }
        both.locals = other.locals.iter().zip(&own.locals).map(|(it, own)| diagrams.either(test, it, own)).collect();
        both.locals.extend([other.locals, own.locals].into_iter().flat_map({
            let shared = both.locals.len();
            move |locals| locals.into_iter().skip(shared)
        }));
        self.frame = both;
        diagrams.either(test, &value, &own_value)
    }

    fn locate(&mut self, address: &'a Address) -> Result<Positions, Stop> {
        let (diagrams, mut positions) = (self.diagrams, vec![(address.first as usize, Bdd::TRUE)]);
        for subscript in &address.subscripts {
            let (index, low) = (self.run(&subscript.index)?, i128::from(subscript.low));
            let ((index, is_whole), high) = (self.whole_part(&index), low + i128::from(subscript.count) - 1);
            self.require(diagrams.and(is_whole, diagrams.is_within(&index, low, high)));
            let offset =
                |value: &Value| (whole(value).expect("it is a word") - low) as usize * subscript.stride as usize;
            let indices = self.cases(&index.narrowed(low, high).into());
            let indices = indices.iter().filter(|(value, _)| whole(value).is_some_and(|it| (low..=high).contains(&it)));
            let pairs = positions.iter().flat_map(|earlier| indices.clone().map(move |index| (earlier, index)));
            positions = pairs
                .map(|(&(start, here), (value, there))| (start + offset(value), diagrams.and(here, *there)))
                .collect();
        }
        Ok(positions)
    }

    fn select(&mut self, cell: &'a Cell) -> Result<Positions, Stop> {
        let (family, indices) = match cell {
            Cell::Variable(address) | Cell::Local(address) | Cell::Entry(_, address) => return self.locate(address),
            Cell::At(location) => return Ok(vec![(location.index(), Bdd::TRUE)]),
            Cell::Member(family, indices) => (&self.model.families[family.index()], indices),
        };
        let (diagrams, mut chosen) = (self.diagrams, vec![(Vec::new(), Bdd::TRUE)]);
        for index in indices {
            let index = self.run(index)?;
            let values = self.cases(&index);
            let pairs = chosen.iter().flat_map(|earlier| values.iter().map(move |value| (earlier, value)));
            let longer = |(earlier, value): (&(Vec<Value>, Bdd), &(Value, Bdd))| {
                ([&earlier.0[..], std::slice::from_ref(&value.0)].concat(), diagrams.and(earlier.1, value.1))
            };
            let begins_a_member = |(start, _): &(Vec<Value>, Bdd)| {
                family.members.range(start.clone()..).next().is_some_and(|(indices, _)| indices.starts_with(start))
            };
            chosen = pairs.map(longer).filter(begins_a_member).collect();
        }
        let members = chosen.iter().filter_map(|(indices, there)| Some((family.members.get(indices)?.index(), *there)));
        let positions: Positions = members.collect();
        self.require(diagrams.union(positions.iter().map(|&(_, there)| there)));
        Ok(positions)
    }

    /// What a variable held before the code ran.
    fn stored(&self, variable: VariableId, slot: Slot) -> Term {
        if !self.wide.choice.is_wide(variable) {
            return Term::Known(self.model.value_of(self.source(slot), variable));
        }
        let code =
            self.wide.layout.code(self.model, (variable, Bank::Now(slot)), |level| self.diagrams.variable(level));
        self.decode(code, &self.model.variables[variable.index()].domain)
    }

    fn source(&self, slot: Slot) -> &'a Configuration {
        self.sources[usize::from(slot)].expect("a formula is read only where its paths are alive")
    }

    fn held(&self, (cell, position): (&Cell, usize), slot: Slot) -> Term {
        match cell {
            Cell::Variable(_) | Cell::Member(..) => {
                let variable = position.into();
                self.frame.variables.get(&variable).cloned().unwrap_or_else(|| self.stored(variable, slot))
            }
            Cell::Local(_) => self.frame.locals.get(position).cloned().unwrap_or(0.into()),
            Cell::Entry(table, _) => Term::Known(table.values()[position].clone()),
            Cell::At(location) => {
                let process = self.model.locations[position].process;
                i64::from(self.model.location_of(self.source(slot), process) == *location).into()
            }
        }
    }

    fn read(&mut self, cell: &'a Cell, slot: Slot, expr: &Expr) -> Result<Term, Stop> {
        let positions = self.select(cell)?.into_iter();
        let work = || self.diagrams.one_of(positions.map(|(it, there)| (self.held((cell, it), slot), there)).collect());
        self.data.on_account_of((self.site, || expr.clone()), work)
    }

    fn write(&mut self, (cell, position): (&Cell, usize), there: Bdd, value: &Term) -> Result<(), Stop> {
        let value = if let Cell::Local(_) = cell {
            self.int(value)?.into()
        } else {
            let domain = &self.model.variables[position].domain;
            let (code, fits) = self.encode(value, domain);
            self.require(self.diagrams.or(fits, self.diagrams.not(there)));
            if let Domain::Listed(_) = domain { value.clone() } else { code.into() }
        };
        let value = if there == Bdd::TRUE {
            value
        } else {
            self.diagrams.either(there, &value, &self.held((cell, position), 0))
        };
        if let Cell::Local(_) = cell {
            self.frame.locals.resize(self.frame.locals.len().max(position + 1), 0.into());
            self.frame.locals[position] = value;
        } else {
            self.frame.variables.insert(position.into(), value);
        }
        Ok(())
    }
}
