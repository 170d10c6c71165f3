//! Follows the start of a statement, token by token. It takes any tokens at all, and any closing bracket matches any
//! opening one, as in `[0,1)`.

use super::{List, Slot};
use crate::analysis::Names;
use crate::ide::{File, Kind};
use crate::syntax::{Token, TokenKind};

/// How things stand after the last token. The fields are those of [`Cursor`](super::Cursor).
pub struct Reading {
    pub slot: Slot,
    pub surroundings: Slot,
    pub is_in_interval: bool,
    pub is_in_conditional: bool,
    pub open_lists: Vec<List>,
    pub locals: Vec<(Kind, Token)>,
}

pub fn read(file: File, tokens: &[Token]) -> Reading {
    let (text, names, is_spec, current) = (file.text(), file.names(), file.is_spec(), Level::new(Slot::NoKnownName, 0));
    let (next, name_within) = (Slot::Statement, Slot::NoKnownName);
    let mut reader =
        Reader { text, names, tokens, is_spec, next, name_within, current, outer: Vec::new(), locals: Vec::new() };
    (0..tokens.len()).for_each(|at| reader.take(at));
    let open_lists = reader.outer.iter().chain([&reader.current]).filter_map(|level| level.list).collect();
    Reading {
        slot: reader.next,
        surroundings: reader.current.slot,
        is_in_interval: reader.current.is_interval(),
        is_in_conditional: reader.outer.iter().chain([&reader.current]).any(|level| level.branches.is_some()),
        open_lists,
        locals: reader.locals,
    }
}

/// The statement, one pair of brackets in it, or what lies between an `if` and its `else`.
#[derive(Clone, Copy)]
struct Level {
    /// What an operand or an item is here.
    slot: Slot,
    /// What the clause is that a comma returns to, as from an assigned value to the next variable.
    after_comma: Option<Slot>,
    list: Option<List>,
    /// How many locals there were when it opened.
    locals: usize,
    /// A loop variable whose set is being written, which cannot name it.
    waiting: Option<(Kind, Token)>,
    /// It follows a temporal operator.
    is_timed: bool,
    /// After an `if`, what its two values are.
    branches: Option<Slot>,
}

impl Level {
    fn new(slot: Slot, locals: usize) -> Self {
        Self { slot, after_comma: None, list: None, locals, waiting: None, is_timed: false, branches: None }
    }

    fn is_interval(self) -> bool {
        self.is_timed && self.slot == Slot::Constant
    }
}

struct Reader<'a> {
    text: &'a str,
    names: &'a Names,
    tokens: &'a [Token],
    is_spec: bool,
    next: Slot,
    /// What the latest name stands in.
    name_within: Slot,
    current: Level,
    outer: Vec<Level>,
    locals: Vec<(Kind, Token)>,
}

impl Reader<'_> {
    fn take(&mut self, at: usize) {
        use TokenKind::*;
        let token = self.tokens[at];
        let slot = self.current.slot;
        self.next = match token.kind {
            Keyword if self.is_reserved_here(at) => self.keyword(at),
            Name if self.is_unfinished_keyword(token) => self.keyword(at),
            Name | Keyword => {
                if let Slot::Binder(kind) = self.next {
                    self.locals.push((kind, token));
                }
                self.name_within = self.next;
                Slot::NoKnownName
            }
            OpenParen | OpenBracket | OpenBrace => self.open(at),
            CloseParen | CloseBracket | CloseBrace => self.close(),
            Comma => self.comma(),
            Dot if slot == Slot::Binder(Kind::Path) => self.enter(Slot::Formula),
            Dot if at > 0 && self.tokens[at - 1].kind != Number => Slot::Member(at),
            Colon => self.enter(if self.is_spec { Slot::Formula } else { Slot::Set }),
            Assign => self.assign(),
            Arrow if !self.is_spec => self.enter(Slot::Declared(Kind::State)),
            Comparison | Plus | Minus | Star | Slash | Percent | DotDot => value_in(slot),
            Not | And | Or | Arrow | Iff => slot,
            Dot | Number | String | Semicolon | Comment | DocComment | Unknown => Slot::NoKnownName,
        };
    }

    /// In broken text the parser may not have said which keywords are names. Where only a name fits, any word is one.
    fn is_reserved_here(&self, at: usize) -> bool {
        let is_naming = matches!(self.next, Slot::Binder(_) | Slot::Member(_) | Slot::Path | Slot::Declared(_));
        let is_owner = self.tokens.get(at + 1).is_some_and(|next| next.kind == TokenKind::Dot);
        !(is_naming || (is_owner && self.next == Slot::Formula))
    }

    /// With nothing after it yet, an `if` or an `initial` is parsed as a name, but as one that names nothing.
    fn is_unfinished_keyword(&self, token: Token) -> bool {
        let word = token.text(self.text);
        let starts_value =
            matches!(self.next, Slot::Formula | Slot::Condition | Slot::Quantity | Slot::Constant | Slot::Item);
        starts_value
            && (word == "if" || (word == "initial" && self.is_spec))
            && self.names.mentions_in(token.span).is_empty()
    }

    fn keyword(&mut self, at: usize) -> Slot {
        let previous = self.previous(at);
        match self.tokens[at].text(self.text) {
            "F" | "G" | "U" | "R" => self.current.slot,
            "if" => self.open_conditional(),
            "then" => self.enter(self.current.branches.unwrap_or(Slot::NoKnownName)),
            "else" => self.current.branches.inspect(|_| _ = self.close()).unwrap_or(Slot::NoKnownName),
            "initial" if self.is_spec => Slot::Declared(Kind::Variable),
            "true" | "false" | "inf" | "∞" => Slot::NoKnownName,
            "forall" | "exists" | "∀" | "∃" => self.enter(Slot::Binder(Kind::Path)),
            "all" | "any" if self.current.slot == Slot::Formula => self.enter(Slot::Binder(Kind::LoopVariable)),
            "for" => self.enter(Slot::Binder(Kind::LoopVariable)),
            "in" => {
                self.current.waiting = self.locals.pop_if(|last| Some(last.1) == previous);
                self.enter_within_item(Slot::Set)
            }
            "where" | "bound" => self.enter(Slot::Constant),
            "invariant" | "when" => self.enter(Slot::Condition),
            "sync" => self.enter(Slot::Declared(Kind::Action)),
            "do" => self.enter(Slot::Declared(Kind::Variable)),
            "reset" => self.enter(Slot::Declared(Kind::Clock)),
            _ => self.enter(Slot::NoKnownName),
        }
    }

    fn open_conditional(&mut self) -> Slot {
        let branches = value_in(self.next);
        let slot = if self.is_spec && branches == Slot::Quantity { Slot::Formula } else { branches };
        let level = Level { branches: Some(branches), ..Level::new(slot, self.locals.len()) };
        self.outer.push(std::mem::replace(&mut self.current, level));
        slot
    }

    fn previous(&self, at: usize) -> Option<Token> {
        self.tokens[..at].last().copied()
    }

    fn enter(&mut self, slot: Slot) -> Slot {
        self.locals.extend(self.current.waiting.take());
        (self.current.slot, self.current.after_comma) = (slot, None);
        slot
    }

    fn enter_within_item(&mut self, slot: Slot) -> Slot {
        (self.current.slot, self.current.after_comma) = (slot, Some(self.current.slot));
        slot
    }

    fn assign(&mut self) -> Slot {
        match self.tokens[0].text(self.text) {
            _ if self.current.slot == Slot::Declared(Kind::Variable) => self.enter_within_item(Slot::Quantity),
            "def" | "property" if self.is_spec => self.enter(Slot::Formula),
            "set" => self.enter(Slot::Set),
            _ => self.enter(Slot::Constant),
        }
    }

    fn comma(&mut self) -> Slot {
        if let Some(list) = &mut self.current.list {
            list.position += 1;
        }
        match self.current.after_comma {
            Some(slot) => self.enter(slot),
            // `F (1,` opens an interval after all.
            None if self.current.is_timed && self.current.slot == Slot::Formula => self.enter(Slot::Constant),
            None => self.current.slot,
        }
    }

    fn open(&mut self, at: usize) -> Slot {
        let previous = self.previous(at);
        let is_after_word = previous.is_some_and(|it| matches!(it.kind, TokenKind::Name | TokenKind::Keyword));
        let is_after_name = is_after_word && self.next == Slot::NoKnownName;
        let is_timed = !is_after_name && previous.is_some_and(|it| matches!(it.text(self.text), "F" | "G" | "U" | "R"));
        let mut list = None;
        let slot = match self.tokens[at].kind {
            TokenKind::OpenBracket if is_timed || self.next == Slot::Constant => Slot::Constant,
            TokenKind::OpenBracket if self.is_spec => Slot::Path,
            TokenKind::OpenBracket => Slot::NoKnownName,
            TokenKind::OpenBrace if self.is_spec || matches!(self.next, Slot::Set | Slot::Item) => Slot::Constant,
            TokenKind::OpenBrace => Slot::Declared(Kind::Proposition),
            _ if at == 2 && self.is_spec && self.tokens[0].text(self.text) == "def" => Slot::Binder(Kind::Parameter),
            _ if is_after_name => {
                list = Some(List { head: at - 1, position: 0, within: self.name_within });
                Slot::Item
            }
            _ => self.next,
        };
        let level = Level { list, is_timed, ..Level::new(slot, self.locals.len()) };
        self.outer.push(std::mem::replace(&mut self.current, level));
        slot
    }

    fn close(&mut self) -> Slot {
        let Some(outer) = self.outer.pop() else { return Slot::NoKnownName };
        let closed = std::mem::replace(&mut self.current, outer);
        if closed.slot != Slot::Binder(Kind::Parameter) {
            self.locals.truncate(closed.locals);
        }
        if closed.is_interval() { self.current.slot } else { Slot::NoKnownName }
    }
}

/// What an operand of arithmetic is, in a place that asks for `slot`.
fn value_in(slot: Slot) -> Slot {
    match slot {
        Slot::Formula => Slot::Quantity,
        Slot::Set => Slot::Constant,
        _ => slot,
    }
}
