//! Quick fixes, from the analysis and from the explanations of verdicts.

use serde_json::json;
use tower_lsp_server::ls_types::{CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, Command};

use crate::ide;
use crate::server::protocol;
use crate::server::publish::diagnostics;
use crate::server::session::Session;
use crate::server::workspace::{Snapshot, SpecFile};
use crate::source::{Diagnostic, Fix, Span};

pub fn handle(session: &Session, params: CodeActionParams) -> Option<Vec<CodeActionOrCommand>> {
    let snapshot = session.workspace.snapshot(&params.text_document.uri)?;
    let admits_fixes = |kind: &CodeActionKind| [CodeActionKind::QUICKFIX, CodeActionKind::EMPTY].contains(kind);
    if params.context.only.is_some_and(|only| !only.iter().any(admits_fixes)) {
        return Some(Vec::new());
    }
    let range = snapshot.file().text.span(params.range);
    let explained = snapshot.spec().map(|spec| from_verdicts(session, spec, range)).unwrap_or_default();
    let fixes = ide::fixes(snapshot.diagnostics(), range).map(|(diagnostic, fix)| (Some(diagnostic), fix));
    let fixes = fixes.chain(explained.iter().map(|(diagnostic, fix)| (diagnostic.as_ref(), fix)));
    Some(fixes.map(|(diagnostic, fix)| action(session, snapshot, diagnostic, fix)).collect())
}

/// What a verdict suggests is offered anywhere in its property.
fn from_verdicts(session: &Session, spec: &SpecFile, range: Span) -> Vec<(Option<Diagnostic>, Fix)> {
    let mut fixes: Vec<(Option<Diagnostic>, Fix)> = Vec::new();
    for (index, property) in spec.analysis.properties.iter().enumerate() {
        let state = session.verdicts.state(spec, index);
        let Some((explanation, source)) = state.explanation().zip(spec.source(index)) else { continue };
        let touches = |span: Span| span.start <= range.end && range.start <= span.end;
        for diagnostic in explanation.violation(source).into_iter().chain(explanation.warnings(source)) {
            if touches(property.span) || touches(diagnostic.span) {
                fixes.extend(diagnostic.fixes.iter().map(|fix| (Some(diagnostic.clone()), fix.clone())));
            }
        }
        if touches(property.span) {
            fixes.extend(explanation.suggestions(source).into_iter().map(|fix| (None, fix)));
        }
    }
    fixes.dedup_by(|(_, one), (_, other)| one == other);
    fixes
}

fn action(session: &Session, snapshot: &Snapshot, diagnostic: Option<&Diagnostic>, fix: &Fix) -> CodeActionOrCommand {
    let title = fix.title.clone();
    let model = snapshot.spec().and_then(|spec| spec.model_file()).filter(|_| fix.in_model);
    let edit = super::workspace_edit(session, [(model.unwrap_or(snapshot.file()), fix.edits.as_slice())]);
    if session.abilities.applies_edits && !session.abilities.action_literals {
        return Command::new(title, protocol::APPLY_FIX.into(), Some(vec![json!(edit)])).into();
    }
    let diagnostics = diagnostic.map(|diagnostic| vec![diagnostics::convert(diagnostic, snapshot, &session.abilities)]);
    CodeAction { title, kind: Some(CodeActionKind::QUICKFIX), diagnostics, edit: Some(edit), ..Default::default() }
        .into()
}
