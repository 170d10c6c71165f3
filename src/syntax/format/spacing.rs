//! Which neighbours on a line have a space between them.

use crate::syntax::{Token, TokenKind};

/// What a token is for, as far as that bears on the spaces around it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// Takes a space on both sides, as keywords and operators do.
    Spaced,
    /// A name, a number or a closing bracket: a bracket after it is an index, and a minus is a subtraction.
    Operand,
    /// Clings to what follows: `!`, `(`.
    Prefix,
    /// Clings to what precedes: `,`, `;`.
    Suffix,
    /// Clings to both: `..`, the dot of `P.idle`, the comma of an interval.
    Joint,
    /// Clings to what precedes, and ends an operand.
    Closing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    Plain,
    Interval,
    /// `{ p, q }`, unlike the set `{A, B}`.
    Labels,
}

pub struct Spacing<'a> {
    text: &'a str,
    tokens: &'a [Token],
    /// The last token that was not a comment.
    previous: Option<(Token, Role)>,
    brackets: Vec<Bracket>,
    /// Whether the next dot ends the path variables of a quantifier.
    in_quantifier: bool,
}

impl<'a> Spacing<'a> {
    pub fn new(text: &'a str, tokens: &'a [Token]) -> Self {
        Self { text, tokens, previous: None, brackets: Vec::new(), in_quantifier: false }
    }

    /// Moves on to the token at `at`, and tells whether a space comes before it. A landmark is the first token of a
    /// declaration, or a brace of a block.
    pub fn advance(&mut self, at: usize, is_landmark: bool) -> bool {
        let token = self.tokens[at];
        if token.is_comment() {
            return true;
        }
        let is_of_block = is_landmark && matches!(token.kind, TokenKind::OpenBrace | TokenKind::CloseBrace);
        let role = if is_of_block { Role::Spaced } else { self.role(at) };
        let Some((previous, previous_role)) = self.previous.replace((token, role)) else { return true };
        let clings = matches!(previous_role, Role::Prefix | Role::Joint)
            || matches!(role, Role::Suffix | Role::Joint | Role::Closing)
            || (previous.kind, token.kind) == (TokenKind::OpenBrace, TokenKind::CloseBrace);
        !clings || self.tokens[at - 1].is_comment()
    }

    fn role(&mut self, at: usize) -> Role {
        use TokenKind::*;
        let after_operand = matches!(self.previous, Some((_, Role::Operand | Role::Closing)));
        let token = self.tokens[at];
        match token.kind {
            Name | Number => Role::Operand,
            Keyword => {
                let word = token.text(self.text);
                self.in_quantifier = matches!(word, "forall" | "exists" | "∀" | "∃");
                if matches!(word, "∀" | "∃") { Role::Prefix } else { Role::Spaced }
            }
            OpenParen | OpenBracket if after_operand => self.open(Bracket::Plain, Role::Joint),
            OpenParen | OpenBracket if self.opens_interval(at) => self.open(Bracket::Interval, Role::Joint),
            OpenBrace if after_operand || self.follows_keyword(&["on"]) => self.open(Bracket::Labels, Role::Spaced),
            OpenParen | OpenBracket | OpenBrace => self.open(Bracket::Plain, Role::Prefix),
            CloseParen | CloseBracket | CloseBrace => match self.brackets.pop() {
                Some(Bracket::Interval) => Role::Suffix,
                Some(Bracket::Labels) => Role::Spaced,
                _ => Role::Closing,
            },
            Comma if self.brackets.last() == Some(&Bracket::Interval) => Role::Joint,
            Dot if std::mem::take(&mut self.in_quantifier) => Role::Suffix,
            Dot | DotDot => Role::Joint,
            Slash if self.is_fraction(at) => Role::Joint,
            Comma | Semicolon | Colon => Role::Suffix,
            Minus if !after_operand => Role::Prefix,
            Not => Role::Prefix,
            _ => Role::Spaced,
        }
    }

    fn open(&mut self, bracket: Bracket, role: Role) -> Role {
        self.brackets.push(bracket);
        role
    }

    fn follows_keyword(&self, words: &[&str]) -> bool {
        self.previous.is_some_and(|(it, _)| it.kind == TokenKind::Keyword && words.contains(&it.text(self.text)))
    }

    /// After a temporal operator, a bracket with a comma of its own is an interval, unless a binder claims the comma.
    fn opens_interval(&self, at: usize) -> bool {
        let mut depth = 0;
        let is_decisive = |token: &&Token| {
            depth += i32::from(token.kind.is_opening()) - i32::from(token.kind.is_closing());
            let is_of_formula =
                token.kind == TokenKind::Keyword && !matches!(token.text(self.text), "if" | "then" | "else");
            depth == 0 || is_of_formula || (depth == 1 && token.kind == TokenKind::Comma)
        };
        self.follows_keyword(&["F", "G", "U", "R"])
            && self.tokens[at..].iter().find(is_decisive).is_some_and(|token| token.kind == TokenKind::Comma)
    }

    /// Whether the author wrote two numbers as one, like `3/2`.
    fn is_fraction(&self, slash: usize) -> bool {
        let (above, below) = (self.tokens[slash - 1], self.tokens[slash + 1]);
        (above.kind, below.kind) == (TokenKind::Number, TokenKind::Number) && above.span.end + 1 == below.span.start
    }
}
