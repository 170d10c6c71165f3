//! Tells the client what has changed, and only that.
//!
//! The diagnostics of an edit go out at once. Verdicts can come by the thousand, so they go out in rounds, with a pause
//! after each that grows with what it cost. In a file of ordinary size that pause cannot be noticed.

pub mod diagnostics;
mod progress;

use std::mem;
use std::time::{Duration, Instant};

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use tower_lsp_server::ls_types::notification::PublishDiagnostics;
use tower_lsp_server::ls_types::request::{CodeLensRefresh, SemanticTokensRefresh};
use tower_lsp_server::ls_types::{Diagnostic, PublishDiagnosticsParams, Uri};

use super::capabilities::Abilities;
use super::protocol::{PropertiesChanged, PropertiesParams, Property};
use super::transport::Outbox;
use super::verdicts::Verdicts;
use super::wording;
use super::workspace::{Document, Snapshot, SpecFile, Workspace};
use crate::panics;
pub use progress::Progress;

const PAUSE_PER_COST: u32 = 20;
const LONGEST_PAUSE: Duration = Duration::from_millis(250);

/// What is published from.
pub struct View<'a> {
    pub workspace: &'a Workspace,
    pub verdicts: &'a Verdicts,
    pub abilities: &'a Abilities,
}

pub struct Publisher {
    outbox: Outbox,
    sent: FxHashMap<Uri, Sent>,
    /// Documents with a new analysis, whose diagnostics have not gone out.
    analysed: IndexSet<Uri>,
    /// Documents whose properties the next round must look at.
    edited: IndexSet<Uri>,
    /// Whether the next round must look at everything.
    states_changed: bool,
    next_round: Instant,
}

/// What the client was last told about a document.
#[derive(Default)]
struct Sent {
    version: Option<i32>,
    diagnostics: Vec<Diagnostic>,
    properties: Option<PropertiesParams>,
    /// Whether the client asked for those too, and not just for the lenses that say the same.
    notified: bool,
    /// Whether its analysis has changed without an edit, which the client cannot know.
    model_changed: bool,
}

impl Publisher {
    pub fn new(outbox: Outbox) -> Self {
        let (sent, analysed, edited) = Default::default();
        Self { outbox, sent, analysed, edited, states_changed: false, next_round: Instant::now() }
    }

    pub fn analysis_changed(&mut self, uri: Uri) {
        self.analysed.insert(uri);
    }

    pub fn states_changed(&mut self) {
        self.states_changed = true;
    }

    pub fn hurry(&mut self) {
        self.next_round = Instant::now();
    }

    pub fn withdraw(&mut self, uri: &Uri) {
        self.analysed.shift_remove(uri);
        self.edited.shift_remove(uri);
        let Some(sent) = self.sent.remove(uri) else { return };
        self.outbox.notify::<PublishDiagnostics>(&PublishDiagnosticsParams::new(uri.clone(), Vec::new(), None));
        if let Some(last) = sent.properties.filter(|_| sent.notified) {
            self.outbox.notify::<PropertiesChanged>(&PropertiesParams { properties: Vec::new(), ..last });
        }
    }

    /// Returns when to be called again, if something is left to say.
    pub fn publish(&mut self, view: &View) -> Option<Instant> {
        for uri in mem::take(&mut self.analysed) {
            let Some(document) = view.workspace.document(&uri) else { continue };
            self.send_diagnostics(view, document, true);
            if document.is_spec() {
                self.edited.insert(uri);
            }
        }
        if !self.states_changed && self.edited.is_empty() {
            return None;
        }
        let started = Instant::now();
        if started < self.next_round {
            return Some(self.next_round);
        }
        self.round(view);
        self.next_round = Instant::now() + (started.elapsed() * PAUSE_PER_COST).min(LONGEST_PAUSE);
        None
    }

    fn round(&mut self, view: &View) {
        let mut uris = mem::take(&mut self.edited);
        let states_changed = mem::take(&mut self.states_changed);
        if states_changed {
            uris.extend(view.workspace.specs().map(|spec| spec.file.uri.clone()));
        }
        let (mut lenses_changed, mut tokens_changed) = (false, false);
        for document in uris.iter().filter_map(|uri| view.workspace.document(uri)) {
            if states_changed {
                self.send_diagnostics(view, document, false);
            }
            lenses_changed |= self.send_properties(view, document);
            tokens_changed |= self.sent.get_mut(&document.file.uri).is_some_and(|s| mem::take(&mut s.model_changed));
        }
        if lenses_changed && view.abilities.lens_refresh {
            self.outbox.tell::<CodeLensRefresh>(None);
        }
        if tokens_changed && view.abilities.tokens_refresh {
            self.outbox.tell::<SemanticTokensRefresh>(None);
        }
    }

    fn send_diagnostics(&mut self, view: &View, document: &Document, newly_analysed: bool) {
        let file = &document.file;
        if document.language.is_none() && document.snapshot.is_none() && !self.sent.contains_key(&file.uri) {
            return;
        }
        let sent = self.sent.entry(file.uri.clone()).or_default();
        let diagnostics = document.snapshot.as_ref().map_or_else(Vec::new, |snapshot| {
            let from_checks = panics::catch(|| snapshot.spec().map(|spec| view.verdicts.diagnostics(spec)));
            let from_checks = from_checks.map_err(|crash| self.outbox.log_error(format!("internal error: {crash}")));
            let all = snapshot.diagnostics().iter().chain(from_checks.iter().flatten().flatten());
            all.map(|diagnostic| diagnostics::convert(diagnostic, snapshot, view.abilities)).collect()
        });
        if newly_analysed || diagnostics != sent.diagnostics {
            let params = PublishDiagnosticsParams::new(file.uri.clone(), diagnostics, file.version);
            self.outbox.notify::<PublishDiagnostics>(&params);
            sent.model_changed |= newly_analysed && sent.version == file.version;
            (sent.diagnostics, sent.version) = (params.diagnostics, file.version);
        }
    }

    /// Returns whether a lens has changed in more than its place.
    fn send_properties(&mut self, view: &View, document: &Document) -> bool {
        let spec = document.snapshot.as_ref().and_then(Snapshot::spec);
        let properties = spec.map_or_else(Vec::new, |spec| properties(spec, view.verdicts));
        let params = PropertiesParams { uri: document.file.uri.clone(), version: document.file.version, properties };
        let sent = self.sent.entry(params.uri.clone()).or_default();
        if view.abilities.properties_notification && sent.properties.as_ref() != Some(&params) {
            self.outbox.notify::<PropertiesChanged>(&params);
            sent.notified = true;
        }
        let before = sent.properties.iter().flat_map(|before| &before.properties).map(lens);
        let changed = before.ne(params.properties.iter().map(lens));
        sent.properties = Some(params);
        changed
    }
}

fn lens(property: &Property) -> (&str, &str) {
    (&property.name, &property.title)
}

fn properties(spec: &SpecFile, verdicts: &Verdicts) -> Vec<Property> {
    let text = &spec.file.text;
    let properties = spec.analysis.properties.iter().zip(verdicts.states(spec)).enumerate();
    properties
        .map(|(index, (property, state))| Property {
            name: property.name.clone(),
            range: text.range(property.span),
            name_range: text.range(property.name_span),
            state: state.word().into(),
            title: wording::title(spec, index, state),
            bound: property.property.as_ref().map(|property| property.bound.to_string()),
            seconds: state.elapsed().map(|elapsed| elapsed.as_secs_f64()),
            sentence: wording::sentence(spec, index, state),
            has_trace: state.has_trace(),
            caveats: wording::caveats(spec, index, state),
        })
        .collect()
}
