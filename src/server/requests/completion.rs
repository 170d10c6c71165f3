//! Completion.

use tower_lsp_server::ls_types::{
    CompletionItem, CompletionItemKind, CompletionParams, CompletionResponse, Documentation, InsertTextFormat, TextEdit,
};

use crate::ide::{self, CompletionKind, Kind};
use crate::server::markup::Markup;
use crate::server::session::Session;
use crate::server::workspace::SpecFile;
use crate::source::Span;

pub fn handle(session: &Session, params: CompletionParams) -> Option<CompletionResponse> {
    let (snapshot, offset) = super::cursor(session, params.text_document_position)?;
    if let Some(files) = snapshot.spec().and_then(|spec| model_files(session, spec, offset)) {
        return Some(CompletionResponse::Array(files));
    }
    // These two open a file's name or a folder's, and elsewhere nothing.
    if matches!(params.context.and_then(|context| context.trigger_character).as_deref(), Some("\"" | "/")) {
        return None;
    }
    let completions = ide::completions(snapshot.analysed(), offset);
    let range = snapshot.file().text.range(completions.replace);
    let items = completions.items.into_iter().enumerate().map(|(rank, item)| {
        let snippet = item.snippet.filter(|_| session.abilities.snippets);
        CompletionItem {
            label: item.label,
            kind: Some(kind(item.kind)),
            detail: item.detail,
            documentation: item.documentation.map(|text| documentation(session, text)),
            sort_text: Some(format!("{rank:06}")),
            insert_text_format: snippet.is_some().then_some(InsertTextFormat::SNIPPET),
            text_edit: Some(TextEdit::new(range, snippet.unwrap_or(item.text)).into()),
            ..Default::default()
        }
    });
    Some(CompletionResponse::Array(items.collect()))
}

/// The models and folders that can follow, if the cursor is in the string of the `model` line.
fn model_files(session: &Session, spec: &SpecFile, offset: usize) -> Option<Vec<CompletionItem>> {
    let (before, after) = spec.analysis.parsed.text.split_at(offset);
    let (keyword, typed) = before.rsplit(['\n', '\r']).next()?.rsplit_once('"')?;
    if keyword.trim_start_matches('\u{feff}').trim() != "model" {
        return None;
    }
    let (folder, begun) = typed.split_at(typed.rfind('/').map_or(0, |slash| slash + 1));
    let rest = after.find(['"', '/', ';', '\n', '\r']).unwrap_or(after.len());
    let range = spec.file.text.range(Span::new(offset - begun.len(), offset + rest));
    let items = session.workspace.models_in(&spec.file, folder).into_iter().map(|name| CompletionItem {
        kind: Some(CompletionItemKind::FILE),
        text_edit: Some(TextEdit::new(range, name.clone()).into()),
        label: name,
        ..Default::default()
    });
    Some(items.collect())
}

fn documentation(session: &Session, text: String) -> Documentation {
    if !session.abilities.completion_markdown {
        return Documentation::String(text);
    }
    let mut markup = Markup::new(true);
    markup.prose(&text);
    Documentation::MarkupContent(markup.finish())
}

/// Only kinds from the protocol's first version, which every client knows.
fn kind(kind: CompletionKind) -> CompletionItemKind {
    match kind {
        CompletionKind::Keyword => CompletionItemKind::KEYWORD,
        CompletionKind::Function => CompletionItemKind::FUNCTION,
        CompletionKind::Pattern => CompletionItemKind::SNIPPET,
        CompletionKind::Name(kind) => match kind {
            Kind::Constant | Kind::Symbol => CompletionItemKind::VALUE,
            Kind::Set => CompletionItemKind::ENUM,
            Kind::Clock | Kind::Variable | Kind::Path | Kind::Parameter | Kind::LoopVariable => {
                CompletionItemKind::VARIABLE
            }
            Kind::State => CompletionItemKind::CLASS,
            Kind::Proposition => CompletionItemKind::PROPERTY,
            Kind::Action => CompletionItemKind::METHOD,
            Kind::Process => CompletionItemKind::MODULE,
            Kind::Def | Kind::Property => CompletionItemKind::FUNCTION,
        },
    }
}
