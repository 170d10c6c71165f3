//! What is under the cursor, and what the verdicts add to that.

use tower_lsp_server::ls_types::{Hover, HoverContents, HoverParams};

use crate::explain::Picture;
use crate::ide::{self, Subject};
use crate::logic::NodeId;
use crate::server::markup::Markup;
use crate::server::session::Session;
use crate::server::workspace::SpecFile;
use crate::server::{rehearsal, wording};

/// The columns that a plain-text timeline is laid out for.
const WIDTH: usize = 80;

/// A path variable in a `def` can belong to many properties, and a hover has room for a few.
const MOST_EXECUTIONS: usize = 3;

pub fn handle(session: &Session, params: HoverParams) -> Option<Hover> {
    rehearsal::panic_if_asked("hover");
    let (snapshot, offset) = super::cursor(session, params.text_document_position_params)?;
    let hover = ide::hover(snapshot.analysed(), offset)?;
    let mut markup = Markup::new(session.abilities.hover_markdown);
    let spec = snapshot.spec();
    // A verdict comes first, because an editor shows only the top of a long hover.
    if let (Some(spec), Some(Subject::Property(index))) = (spec, &hover.subject) {
        add_verdict(&mut markup, session, spec, *index);
    }
    markup.code(if spec.is_some() { "hcmtl" } else { "ta" }, &hover.code);
    hover.documentation.iter().chain(&hover.notes).for_each(|text| markup.prose(text));
    if let (Some(spec), Some(Subject::Path(uses))) = (spec, &hover.subject) {
        add_executions(&mut markup, session, spec, uses);
    }
    let range = Some(snapshot.file().text.range(hover.span));
    Some(Hover { contents: HoverContents::Markup(markup.finish()), range })
}

fn add_verdict(markup: &mut Markup, session: &Session, spec: &SpecFile, property: usize) {
    let state = session.verdicts.state(spec, property);
    markup.strong(&wording::title(spec, property, state));
    match state.explanation().zip(spec.source(property)) {
        Some((explanation, source)) if session.abilities.hover_markdown => {
            markup.verbatim(explanation.markdown(source, picture(session)));
        }
        Some((explanation, source)) => markup.verbatim(explanation.plain_text(source, WIDTH)),
        None => markup.prose(&wording::sentence(spec, property, state).unwrap_or_default()),
    }
}

fn add_executions(markup: &mut Markup, session: &Session, spec: &SpecFile, uses: &[(usize, Vec<NodeId>)]) {
    let executions = uses.iter().filter_map(|(index, nodes)| {
        let property = &spec.analysis.properties[*index];
        let state = session.verdicts.state(spec, *index);
        let binder = property.origins[nodes.first()?.index()].binder?;
        let execution = state.explanation()?.path_markdown(spec.source(*index)?, binder, picture(session))?;
        Some((format!("{}: {}", property.name, state.word()), execution))
    });
    for (heading, execution) in executions.take(MOST_EXECUTIONS) {
        markup.strong(&heading);
        markup.verbatim(execution);
    }
}

fn picture(session: &Session) -> Picture {
    if session.abilities.hover_images && session.abilities.hover_markdown { Picture::Image } else { Picture::Text }
}
