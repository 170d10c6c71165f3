//! What can be written at the cursor, going by the tokens of its statement so far.
//!
//! The text after the cursor plays no part, so the answer is the same whether or not the statement is finished.

mod reader;

use reader::Reading;

use super::{File, Kind, tree};
use crate::analysis::{Builtin, Entity, Function, Namespace, Usage};
use crate::source::Span;
use crate::syntax::ast::{Block, Declaration, DeclarationKind, Ident};
use crate::syntax::{Parsed, Token, TokenKind};

pub struct Cursor<'a> {
    pub file: File<'a>,
    pub parsed: &'a Parsed,
    /// The word that the cursor is in or at the end of, or else the empty span at the cursor.
    pub word: Span,
    /// The `for`s and `process`es around it, outermost first.
    pub blocks: Vec<&'a Declaration>,
    /// The tokens of the statement before the word, without comments.
    pub before: Vec<Token>,
    pub slot: Slot,
    /// What the innermost brackets, or else the clause, hold as a whole.
    pub surroundings: Slot,
    pub is_in_interval: bool,
    /// Between an `if` and its `else`.
    pub is_in_conditional: bool,
    /// The indices or arguments that it is among, outermost first.
    pub open_lists: Vec<List>,
    /// The parameters, paths and loop variables that the statement binds around it, outermost first.
    pub locals: Vec<(Kind, Token)>,
}

/// What a place asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Statement,
    /// Punctuation, a keyword, or the name of something new.
    NoKnownName,
    /// The name of a new local.
    Binder(Kind),
    Formula,
    /// A guard or an invariant.
    Condition,
    /// A value that may read variables.
    Quantity,
    Constant,
    Set,
    Path,
    /// An item of the innermost open list.
    Item,
    /// What follows the dot at this position in [`Cursor::before`].
    Member(usize),
    /// A state, clock, variable, proposition or action, in a model. Also the variable after `initial`.
    Declared(Kind),
}

/// The brackets after a name.
#[derive(Clone, Copy)]
pub struct List {
    /// The position of the name in [`Cursor::before`].
    pub head: usize,
    /// The number of commas so far.
    pub position: usize,
    /// What the name itself stands in.
    pub within: Slot,
}

impl<'a> Cursor<'a> {
    /// `None` in a comment or a string, or in another tool's format.
    pub fn new(file: File<'a>, offset: usize) -> Option<Self> {
        let parsed = file.parsed()?;
        let word = word_at(parsed, offset)?;
        let (mut blocks, mut start) = (Vec::new(), 0);
        for declaration in tree::declarations_towards(parsed, word.start) {
            start = declaration.span.start;
            let Some(block) = declaration.kind.block().filter(|block| is_opened(parsed, block, word)) else { continue };
            // One that lacks its `}` is taken to go on until the next declaration outside it.
            if block.span.end <= word.start && is_closed(parsed, block) {
                start = block.span.end;
                break;
            }
            start = block.span.start + 1;
            blocks.push(declaration);
        }
        let tokens = tree::tokens_in(parsed, Span::new(start, word.start));
        let tokens = tokens.rsplit(|token| token.kind == TokenKind::Semicolon).next().unwrap_or_default();
        let before: Vec<_> = tokens.iter().copied().filter(|token| !token.is_comment()).collect();

        let Reading { slot, surroundings, is_in_interval, is_in_conditional, open_lists, locals } =
            reader::read(file, &before);
        Some(Self {
            file,
            parsed,
            word,
            blocks,
            before,
            slot,
            surroundings,
            is_in_interval,
            is_in_conditional,
            open_lists,
            locals,
        })
    }

    pub fn text_of(&self, position: usize) -> &'a str {
        self.before[position].text(&self.parsed.text)
    }

    pub fn statement_start(&self) -> usize {
        self.before.first().map_or(self.word.start, |first| first.span.start)
    }

    /// The text after the word.
    pub fn rest(&self) -> &'a str {
        &self.parsed.text[self.word.end..]
    }

    /// Whether a whole declaration is wanted, and not just another first word for the one on this line.
    pub fn wants_declaration(&self) -> bool {
        let rest = self.rest().trim_start_matches([' ', '\t']);
        let ends_line = rest.is_empty() || rest.starts_with(['\r', '\n']) || rest.starts_with("//");
        self.slot == Slot::Statement && (self.word.is_empty() || ends_line)
    }

    /// Whether a number can start here.
    pub fn wants_value(&self) -> bool {
        match self.slot {
            Slot::Item => self.open_lists.last().is_none_or(|list| {
                let Some(def) = self.callee(list) else { return true };
                let parameter = def.parameters().get(list.position).map(|&id| &self.file.names()[id]);
                parameter.is_some_and(|it| it.usage().is_none_or(|usage| usage == Usage::Value))
            }),
            slot => matches!(slot, Slot::Formula | Slot::Condition | Slot::Quantity | Slot::Constant),
        }
    }

    /// Whether, in a model, only a condition or a part of one can start here.
    pub fn starts_condition(&self) -> bool {
        use TokenKind::{And, Not, OpenParen, Or};
        let previous = self.before.iter().rfind(|token| token.kind != OpenParen || self.slot == Slot::Item);
        previous.is_some_and(|it| {
            matches!(it.kind, Not | And | Or) || matches!(it.text(&self.parsed.text), "when" | "invariant" | "if")
        })
    }

    /// The name of the process that it is in.
    pub fn process(&self) -> Option<&'a Ident> {
        self.blocks.iter().rev().find_map(|block| match &block.kind {
            DeclarationKind::Process { name, .. } => Some(&name.name),
            _ => None,
        })
    }

    /// The `def` whose arguments these are.
    pub fn callee(&self, list: &List) -> Option<&'a Entity> {
        let names = self.file.names();
        let id = names.find(Namespace::Def, None, self.text_of(list.head)).filter(|_| list.within == Slot::Formula)?;
        Some(&names[id])
    }

    /// The built-in function whose arguments these are.
    pub fn function(&self, list: &List) -> Option<Function> {
        let is_own = !self.file.names().mentions_in(self.before[list.head].span).is_empty();
        let is_value =
            !matches!(list.within, Slot::Statement | Slot::NoKnownName | Slot::Member(_) | Slot::Declared(_));
        match Builtin::named(self.text_of(list.head)) {
            Some(Builtin::Function(function)) if is_value && !is_own => Some(function),
            _ => None,
        }
    }

    /// What the value at the cursor may read, looking out through the arguments of functions and tables.
    pub fn reach(&self) -> Slot {
        let outermost = self.open_lists.iter().rfind(|list| list.within != Slot::Item);
        match (self.slot, outermost) {
            (Slot::Item, Some(list)) if self.callee(list).is_some() => Slot::Constant,
            (Slot::Item, Some(list)) => match list.within {
                Slot::Formula | Slot::Condition | Slot::Quantity | Slot::Member(_) => Slot::Quantity,
                Slot::Declared(Kind::Variable) => Slot::Quantity,
                _ => Slot::Constant,
            },
            (slot, _) => slot,
        }
    }

    /// The names of a dotted chain such as `P(1).s`, up to the part that ends at position `last`.
    pub fn chain(&self, last: usize) -> Vec<&'a str> {
        let (mut chain, mut depth) = (Vec::new(), 0);
        for at in (0..=last).rev() {
            match self.before[at].kind {
                TokenKind::CloseParen => depth += 1,
                TokenKind::OpenParen if depth > 0 => depth -= 1,
                _ if depth > 0 => {}
                TokenKind::Name | TokenKind::Keyword if self.binds(at) => break,
                TokenKind::Name | TokenKind::Keyword => {
                    chain.push(self.text_of(at));
                    if at == 0 || self.before[at - 1].kind != TokenKind::Dot {
                        break;
                    }
                }
                TokenKind::Dot => {}
                _ => break,
            }
        }
        chain.reverse();
        chain
    }

    fn binds(&self, position: usize) -> bool {
        self.locals.iter().any(|&(_, token)| token == self.before[position])
    }
}

fn word_at(parsed: &Parsed, offset: usize) -> Option<Span> {
    let is_word = |token: &Token| {
        matches!(token.kind, TokenKind::Name | TokenKind::Keyword | TokenKind::Number)
            && token.span.touches(offset)
            && !token.text(&parsed.text).starts_with(['∀', '∃', '∞'])
    };
    let previous = offset.checked_sub(1).and_then(|before| tree::token_by(parsed, before));
    if let Some(token) = previous.filter(|token| token.span.touches(offset)) {
        let text = token.text(&parsed.text);
        let is_closed = token.span.end == offset && (token.kind == TokenKind::String || text.ends_with("*/"));
        if text.starts_with("//") || (text.starts_with('"') || text.starts_with("/*")) && !is_closed {
            return None;
        }
    }
    Some(previous.filter(is_word).map_or(Span::empty(offset), |token| token.span))
}

/// Until its `{`, a header is still being written.
fn is_opened(parsed: &Parsed, block: &Block, before: Span) -> bool {
    block.span.start < before.start && parsed.text[block.span.range()].starts_with('{')
}

fn is_closed(parsed: &Parsed, block: &Block) -> bool {
    let ends_with_its_last = block.declarations.last().is_some_and(|last| last.span.end == block.span.end);
    !ends_with_its_last && parsed.text[block.span.range()].ends_with('}')
}
