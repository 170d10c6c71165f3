//! The keywords that can be written at a place, straight from the grammar.

use super::ast::Declaration;
use super::grammar::{Grammar, is_word};
use super::input::Input;
use super::prefix::Prefix;
use super::{Parsed, Token, TokenKind};

impl Parsed {
    /// The keywords that the grammar allows at `offset`, in place of the word that is being typed there.
    pub fn keywords_at(&self, offset: usize) -> Vec<&'static str> {
        let start = last_statement_before(&self.declarations, offset);
        let is_finished = |token: &&Token| {
            token.span.end < offset
                || (token.span.end == offset && !matches!(token.kind, TokenKind::Name | TokenKind::Keyword))
        };
        let from_start = &self.tokens[self.tokens.partition_point(|token| token.span.start < start)..];
        let mut tokens: Vec<Token> =
            from_start.iter().take_while(is_finished).filter(|token| !token.is_comment()).copied().collect();
        // Until its `then` is written, an `if` may have been parsed as a name.
        tokens.iter_mut().filter(|it| it.text(&self.text) == "if").for_each(|it| it.kind = TokenKind::Keyword);

        let input = Input { grammar: Grammar::of(self.language), text: &self.text, tokens: &tokens };
        let mut prefix = Prefix::new(input.grammar);
        let is_inside = prefix.run(input, 0, tokens.len()) == tokens.len() && prefix.ending.is_none();
        if !is_inside {
            if !tokens.last().is_some_and(|last| matches!(last.text(&self.text), ";" | "{" | "}")) {
                return Vec::new();
            }
            prefix = Prefix::new(input.grammar);
        }
        prefix.expected().filter(|terminal| is_word(terminal)).collect()
    }
}

/// Where the last statement starts that starts at or before `offset`.
fn last_statement_before(mut declarations: &[Declaration], offset: usize) -> usize {
    let mut start = 0;
    while let Some(last) = declarations[..declarations.partition_point(|it| it.span.start <= offset)].last() {
        start = last.span.start;
        declarations = last.kind.block().map_or(&[], |block| &block.declarations);
    }
    start
}
