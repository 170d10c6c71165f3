//! Colours for names. Only the protocol's own types are used, so that every theme has a colour for each.

use tower_lsp_server::ls_types::{
    Position, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens, SemanticTokensLegend,
    SemanticTokensParams, SemanticTokensResult,
};

use crate::ide::{self, Builtin, Kind, Role, Token, TokenKind};
use crate::server::session::Session;

const TYPES: [&str; 9] =
    ["parameter", "variable", "enum", "enumMember", "class", "property", "event", "namespace", "function"];

const MODIFIERS: [&str; 8] =
    ["declaration", "modification", "readonly", "path0", "path1", "path2", "path3", "defaultLibrary"];

/// Deeper paths use these modifiers again, in turn.
const PATHS: &[&str] = MODIFIERS.split_at(7).0.split_at(3).1;

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(SemanticTokenType::new).into(),
        token_modifiers: MODIFIERS.map(SemanticTokenModifier::new).into(),
    }
}

pub fn handle(session: &Session, params: SemanticTokensParams) -> Option<SemanticTokensResult> {
    let snapshot = session.workspace.snapshot(&params.text_document.uri)?;
    let mut previous = Position::default();
    let data = ide::tokens(snapshot.analysed()).into_iter().map(|token| {
        let range = snapshot.file().text.range(token.span);
        let delta_line = range.start.line - previous.line;
        let delta_start = range.start.character - if delta_line == 0 { previous.character } else { 0 };
        previous = range.start;
        let (token_type, token_modifiers_bitset) = classify(&token);
        let length = range.end.character - range.start.character;
        SemanticToken { delta_line, delta_start, length, token_type, token_modifiers_bitset }
    });
    Some(SemanticTokens { result_id: None, data: data.collect() }.into())
}

fn classify(token: &Token) -> (u32, u32) {
    let (name, modifier) = match token.kind {
        TokenKind::Path(depth) => ("parameter", Some(PATHS[depth as usize % PATHS.len()])),
        TokenKind::Builtin(Builtin::Function(_)) => ("function", Some("defaultLibrary")),
        TokenKind::Builtin(_) => ("enum", Some("defaultLibrary")),
        TokenKind::Name(kind) => match kind {
            Kind::Path | Kind::Parameter => ("parameter", None),
            Kind::Constant | Kind::LoopVariable => ("variable", Some("readonly")),
            Kind::Clock | Kind::Variable => ("variable", None),
            Kind::Set => ("enum", None),
            Kind::Symbol => ("enumMember", None),
            Kind::State => ("class", None),
            Kind::Proposition => ("property", None),
            Kind::Action => ("event", None),
            Kind::Process => ("namespace", None),
            Kind::Def | Kind::Property => ("function", None),
        },
    };
    let role = match token.role {
        Role::Declaration => Some("declaration"),
        Role::Write => Some("modification"),
        Role::Read => None,
    };
    let index = |names: &[&str], name| names.iter().position(|known| *known == name).expect("it is in the legend");
    (index(&TYPES, name) as u32, modifier.into_iter().chain(role).map(|name| 1 << index(&MODIFIERS, name)).sum())
}
