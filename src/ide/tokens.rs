//! Semantic tokens: what each name is, and which path a path variable is.

use super::{File, Kind, Role};
use crate::analysis::{Builtin, Detail, Names, Usage};
use crate::source::Span;

/// A name. Tokens come in the order of the file, never overlap, and never cross a line.
#[derive(Debug, PartialEq, Eq)]
pub struct Token {
    pub span: Span,
    pub kind: TokenKind,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A path variable, or a parameter that stands for one, with the number of paths in scope before it.
    Path(u32),
    /// Never [`Kind::Path`].
    Name(Kind),
    /// A built-in function, or `bool`.
    Builtin(Builtin),
}

pub fn tokens(file: File) -> Vec<Token> {
    if file.parsed().is_none() {
        return Vec::new();
    }
    let kinds = kinds(file.names());
    let mentions = file.names().mentions().iter();
    let declared = mentions.map(|it| Token { span: it.span, kind: kinds[it.entity.index()], role: it.role });
    // The protocol has no type for `true` and `false`, so they keep the colour that the editor's grammar gives them.
    let builtins = file.names().builtins().iter().filter(|(_, builtin)| !matches!(builtin, Builtin::Truth(_)));
    let builtins = builtins.map(|&(span, builtin)| Token { span, kind: TokenKind::Builtin(builtin), role: Role::Read });
    let mut tokens: Vec<_> = declared.chain(builtins).collect();
    tokens.sort_by_key(|token| token.span.start);
    tokens
}

/// By entity. A `def`'s parameters come just before its paths, and each path after its parent.
fn kinds(names: &Names) -> Vec<TokenKind> {
    let mut kinds = Vec::with_capacity(names.count());
    let (mut def, mut path_parameters) = (Span::default(), 0);
    for (_, entity) in names.entities() {
        if !def.contains(entity.span) || (entity.kind == Kind::Parameter && def != entity.declaration) {
            (def, path_parameters) = (entity.declaration, 0);
        }
        let depth = match entity.detail {
            Detail::Parameter(Some(Usage::Path)) => {
                path_parameters += 1;
                Some(path_parameters - 1)
            }
            Detail::Path { parent, .. } => match parent.map(|parent| kinds[parent.index()]) {
                Some(TokenKind::Path(outer)) => Some(outer + 1),
                _ => Some(path_parameters),
            },
            _ => None,
        };
        kinds.push(depth.map_or(TokenKind::Name(entity.kind), TokenKind::Path));
    }
    kinds
}
