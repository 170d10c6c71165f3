//! Nests a file's statements into blocks, and gives each declaration its documentation.

use std::sync::Arc;

use super::ast::Declaration;
use super::input::Input;
use super::statements::Statement;
use super::{Token, TokenKind};
use crate::source::{Code, Diagnostic, Edit, Fix, Related, Span, line_ending};

pub fn nest(
    input: Input<'_>,
    comments: &[Token],
    statements: Vec<Statement>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Declaration> {
    let mut never_closed = never_closed(&statements).into_iter().peekable();
    let mut nesting = Nesting { input, top: Vec::with_capacity(statements.len()), open: Vec::new(), diagnostics };
    // Counting braces tells that one is missing, but blames the outermost block. Indentation tells which it is.
    let mut missing_braces = 0;
    for Statement { tokens, declaration } in statements {
        while missing_braces > 0 && nesting.is_outside(tokens.start, declaration.is_none()) {
            nesting.close_without_brace();
            missing_braces -= 1;
        }
        missing_braces += usize::from(never_closed.next_if_eq(&tokens.start).is_some());
        let Some(mut declaration) = declaration else {
            nesting.close(input.tokens[tokens.start].span.end);
            continue;
        };
        declaration.doc = documentation(input, comments, tokens.start);
        if let Some(block) = declaration.kind.block_mut() {
            let last = input.tokens[tokens.end - 1];
            block.span = if last.kind == TokenKind::OpenBrace { last.span } else { Span::empty(last.span.end) };
            nesting.open.push(OpenBlock { header: declaration, first_token: tokens.start, inside: Vec::new() });
        } else {
            nesting.add(declaration);
        }
    }
    (0..missing_braces).for_each(|_| nesting.close_without_brace());
    nesting.top
}

/// The first tokens of the headers that no `}` matches.
fn never_closed(statements: &[Statement]) -> Vec<usize> {
    let mut open = Vec::new();
    for statement in statements {
        match &statement.declaration {
            Some(declaration) => open.extend(declaration.kind.block().map(|_| statement.tokens.start)),
            None => open.truncate(open.len() - 1),
        }
    }
    open
}

struct OpenBlock {
    header: Declaration,
    first_token: usize,
    inside: Vec<Declaration>,
}

struct Nesting<'a> {
    input: Input<'a>,
    top: Vec<Declaration>,
    open: Vec<OpenBlock>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Nesting<'_> {
    fn add(&mut self, declaration: Declaration) {
        self.open.last_mut().map_or(&mut self.top, |block| &mut block.inside).push(declaration);
    }

    /// Whether the indentation of the statement at token `at` puts it after the end of the innermost block.
    fn is_outside(&self, at: usize, is_brace: bool) -> bool {
        let (input, Some(block)) = (self.input, self.open.last()) else { return false };
        let (column, margin) = (input.column(at), input.column(block.first_token));
        let is_indented = block.inside.first().is_none_or(|first| {
            input.column(input.tokens.partition_point(|token| token.span.start < first.span.start)) > margin
        });
        input.starts_line(at) && (column < margin || (column == margin && !is_brace && is_indented))
    }

    fn close(&mut self, end: usize) {
        let OpenBlock { mut header, inside, .. } = self.open.pop().expect("a `}` is a statement only in a block");
        let block = header.kind.block_mut().expect("only headers open blocks");
        (block.declarations, block.span.end, header.span.end) = (inside, end, end);
        self.add(header);
    }

    fn close_without_brace(&mut self) {
        let block = self.open.last().expect("more blocks are open than braces are missing");
        let last = block.inside.last().unwrap_or(&block.header);
        let end = last.span.end;
        // A broken statement has been reported, and may well be where the brace went.
        let was_reported = self.diagnostics.iter().any(|reported| reported.span.end == end);
        if !block.header.broken && !ends_broken(last) && !was_reported {
            self.diagnostics.push(missing_brace(self.input, block.first_token, end));
        }
        self.close(end);
    }
}

fn ends_broken(declaration: &Declaration) -> bool {
    declaration.broken || declaration.kind.block().and_then(|block| block.declarations.last()).is_some_and(ends_broken)
}

fn missing_brace(input: Input<'_>, header: usize, offset: usize) -> Diagnostic {
    let (keyword, span) = (input.tokens[header], Span::empty(offset));
    let message = format!("expected `}}` to close the `{}` block", input.text(header));
    let text = format!("{}{}}}", line_ending(input.text), " ".repeat(input.column(header)));
    Diagnostic {
        related: vec![Related { file: None, span: keyword.span, message: "the block starts here".into() }],
        fixes: vec![Fix::new("Insert `}`", vec![Edit { span, text }])],
        ..Diagnostic::new(Code::Syntax, span, message)
    }
}

/// The `///` comments between the token at `at` and the line of the token before it.
fn documentation(input: Input<'_>, comments: &[Token], at: usize) -> Option<Arc<str>> {
    let after = at.checked_sub(1).map_or(0, |previous| input.tokens[previous].span.end);
    let lines: Vec<&str> = comments[comments.partition_point(|comment| comment.span.start < after)..]
        .iter()
        .take_while(|comment| comment.span.start < input.tokens[at].span.start)
        .filter(|comment| comment.kind == TokenKind::DocComment)
        .filter(|comment| at == 0 || input.text[after..comment.span.start].contains(['\r', '\n']))
        .map(|comment| &comment.text(input.text)["///".len()..])
        .map(|line| line.strip_prefix(' ').unwrap_or(line).trim_end())
        .collect();
    (!lines.is_empty()).then(|| lines.join("\n").into())
}
