//! What the grammar allows after the start of a statement, looked up in the generated parser's table.
//!
//! This serves error messages and completion. It knows no rule of either language, builds nothing, and has no say in
//! what is valid. An LR table never takes a token that no valid text could have there, so it gives the exact place of
//! an error and exactly the tokens that were expected. Tree-sitter's own recovery tells neither.

use smallvec::{SmallVec, smallvec};
use tree_sitter_hcmtl::{Action, ParseTable};

use super::grammar::{Grammar, NAME, NUMBER, STRING, is_word};
use super::input::{Ending, Input};
use super::{MAX_DEPTH, TokenKind};

/// No level of an expression keeps more than this many states on the stack.
const STATES_PER_LEVEL: usize = 6;

/// How many readings are followed at once. There is more than one only after `if (` or `if -`.
const MAX_READINGS: usize = 8;

/// The states of the table that one reading of some tokens leads through.
type Stack = SmallVec<[u16; 32]>;

/// What a terminal does to a stack: how many states stay, and the two that follow them.
type Step = (usize, [u16; 2]);

/// Some tokens that a statement can start with.
#[derive(Clone)]
pub struct Prefix {
    grammar: &'static Grammar,
    /// Never empty.
    readings: SmallVec<[Stack; 1]>,
    pub ending: Option<Ending>,
}

impl Prefix {
    pub fn new(grammar: &'static Grammar) -> Self {
        Self { grammar, readings: smallvec![smallvec![ParseTable::START]], ending: None }
    }

    pub fn is_too_deep(&self) -> bool {
        self.readings.iter().all(|stack| stack.len() > STATES_PER_LEVEL * MAX_DEPTH)
    }

    pub fn accepts(&self, terminal: &str) -> bool {
        self.ending.is_none() && self.readings.iter().any(|stack| !self.steps(stack, terminal).is_empty())
    }

    pub fn expected(&self) -> impl Iterator<Item = &'static str> {
        self.grammar.terminals.iter().copied().filter(|terminal| self.accepts(terminal))
    }

    /// Takes `terminal`, or returns false and stays as it is.
    pub fn take(&mut self, terminal: &str) -> bool {
        self.take_first(&[terminal])
    }

    /// Takes, in each reading, the first of `terminals` that fits it.
    fn take_first(&mut self, terminals: &[&str]) -> bool {
        let first_steps = |stack| terminals.iter().map(|it| self.steps(stack, it)).find(|steps| !steps.is_empty());
        let steps: SmallVec<[_; 1]> = self.readings.iter().map(first_steps).collect();
        if steps.iter().all(Option::is_none) {
            return false;
        }
        for (stack, steps) in std::mem::take(&mut self.readings).into_iter().zip(steps) {
            let Some(steps) = steps else { continue };
            for (mut stack, (kept, pushed)) in std::iter::repeat_n(stack, steps.len()).zip(steps) {
                stack.truncate(kept);
                stack.extend(pushed);
                if !self.readings.contains(&stack) {
                    self.readings.push(stack);
                }
            }
        }
        if self.readings.len() > MAX_READINGS {
            // Those in the middle go: a text takes `if` either as a name or as a keyword, and seldom as both.
            self.readings.sort_by_key(SmallVec::len);
            self.readings.drain(MAX_READINGS / 2..self.readings.len() - MAX_READINGS / 2);
        }
        self.ending = match terminals[0] {
            ";" => Some(Ending::Semicolon),
            "{" if self.accepts("state") => Some(Ending::Brace),
            _ => None,
        };
        true
    }

    /// Takes the tokens from `start` until the statement ends, one does not fit, or `limit` is reached. Returns the
    /// index of the first that it did not take.
    pub fn run(&mut self, input: Input<'_>, start: usize, limit: usize) -> usize {
        let limit = limit.min(input.tokens.len());
        let mut at = start;
        while at < limit && self.ending.is_none() && !self.is_too_deep() && self.take_token(input, at) {
            at += 1;
        }
        at
    }

    fn take_token(&mut self, input: Input<'_>, at: usize) -> bool {
        let text = input.text(at);
        match input.tokens[at].kind {
            TokenKind::Name => self.take(NAME),
            TokenKind::Number => self.take(NUMBER),
            TokenKind::String => self.take(STRING),
            // As in tree-sitter, a word is a keyword only where that keyword can stand.
            TokenKind::Keyword if is_word(text) => self.take_first(&[text, NAME]),
            _ => self.take(text),
        }
    }

    /// Each way in which `stack` can take `terminal`.
    fn steps(&self, stack: &Stack, terminal: &str) -> SmallVec<[Step; 2]> {
        let (table, mut steps) = (self.grammar.table, SmallVec::new());
        let Some(terminal) = self.grammar.symbol(terminal) else { return steps };
        let mut waiting: SmallVec<[_; 2]> = smallvec![(stack.len() - 1, stack[stack.len() - 1])];
        while let Some((kept, top)) = waiting.pop() {
            for action in table.actions(top, terminal) {
                match action {
                    Action::Shift(next) => steps.push((kept, [top, next])),
                    // Only the rule for a whole file can be empty, so the stack never grows here.
                    Action::Reduce { symbol, child_count } => {
                        let kept = kept + 1 - usize::from(child_count);
                        if let Some(Action::Shift(next)) = table.actions(stack[kept - 1], symbol).next() {
                            waiting.push((kept, next));
                        }
                    }
                }
            }
        }
        steps
    }
}
