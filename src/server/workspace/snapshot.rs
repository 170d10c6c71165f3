//! One version of a file, with its analysis.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use tower_lsp_server::ls_types::{Location, TextEdit, Uri};

use crate::analysis::{
    self, Expansions, ModelAnalysis, ModelFormat, ModelInput, ParsedSpec, SpecAnalysis, SpecOptions,
};
use crate::server::text::Text;
use crate::source::{Diagnostic, Edit, Span};
use crate::syntax::{self, Language, Parsed};
use crate::{explain, ide};

/// A file's text, under the name by which the client knows it.
#[derive(Clone)]
pub struct File {
    pub uri: Uri,
    /// Canonical. `None` for a buffer that is not a file on disk.
    pub path: Option<PathBuf>,
    /// `None` if it was read from disk.
    pub version: Option<i32>,
    pub text: Text,
}

#[derive(Clone)]
pub enum Snapshot {
    Model(Rc<ModelFile>),
    Spec(Rc<SpecFile>),
}

pub struct ModelFile {
    pub file: File,
    pub analysis: Arc<ModelAnalysis>,
}

pub struct SpecFile {
    pub file: File,
    pub analysis: SpecAnalysis,
    /// What it was analysed against. `None` if it names no model.
    pub model: Option<NamedModel>,
}

#[derive(Clone)]
pub struct NamedModel {
    /// As the specification spells it, joined to its folder.
    pub path: PathBuf,
    pub found: Found,
}

#[derive(Clone)]
pub enum Found {
    Model(Rc<ModelFile>),
    /// The file is there, but this error kept it from being analysed.
    Unreadable(Rc<(File, Diagnostic)>),
    /// Says why.
    Nothing(String),
}

impl File {
    pub fn location(&self, span: Span) -> Location {
        Location::new(self.uri.clone(), self.text.range(span))
    }

    pub fn edits(&self, edits: &[Edit]) -> Vec<TextEdit> {
        edits.iter().map(|edit| TextEdit::new(self.text.range(edit.span), edit.text.clone())).collect()
    }

    /// Reads again only what differs from `earlier`, which is quickest if nothing else holds that.
    pub(super) fn parse(&self, language: Language, earlier: Option<Arc<Parsed>>) -> Arc<Parsed> {
        let text = self.text.contents();
        Arc::new(match earlier {
            Some(earlier) => Arc::unwrap_or_clone(earlier).into_reparsed(text),
            None => syntax::parse(language, text),
        })
    }
}

impl Snapshot {
    pub fn file(&self) -> &File {
        match self {
            Self::Model(model) => &model.file,
            Self::Spec(spec) => &spec.file,
        }
    }

    pub fn analysed(&self) -> ide::File<'_> {
        match self {
            Self::Model(model) => ide::File::Model(&model.analysis),
            Self::Spec(spec) => ide::File::Spec(&spec.analysis),
        }
    }

    /// `None` in another tool's format.
    pub fn parsed(&self) -> Option<&Arc<Parsed>> {
        match self {
            Self::Model(model) => model.analysis.parsed.as_ref(),
            Self::Spec(spec) => Some(&spec.analysis.parsed),
        }
    }

    pub fn spec(&self) -> Option<&Rc<SpecFile>> {
        match self {
            Self::Model(_) => None,
            Self::Spec(spec) => Some(spec),
        }
    }

    /// Those that need no checker.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        match self {
            Self::Model(model) => &model.analysis.diagnostics,
            Self::Spec(spec) => &spec.analysis.diagnostics,
        }
    }
}

impl ModelFile {
    pub(super) fn new(file: File, format: ModelFormat, earlier: Option<Arc<Parsed>>) -> Self {
        let analysis = match format {
            ModelFormat::Native => analysis::analyse_parsed_model(file.parse(Language::Model, earlier)),
            _ => analysis::analyse_model(&file.text.contents(), format),
        };
        Self { file, analysis: Arc::new(analysis) }
    }
}

impl SpecFile {
    /// `find_model` is given what the `model` line says.
    pub(super) fn new(
        file: File,
        parsed: Arc<Parsed>,
        earlier: &mut Expansions,
        find_model: impl FnOnce(&str) -> Option<NamedModel>,
    ) -> Self {
        let spec = ParsedSpec(parsed);
        let model = spec.model_path().and_then(find_model);
        let input = model.as_ref().map_or(ModelInput::Unnamed, NamedModel::input);
        Self { file, analysis: analysis::reanalyse_spec(spec, input, SpecOptions::default(), earlier), model }
    }

    /// The text of its model, if that could be read.
    pub fn model_file(&self) -> Option<&File> {
        match &self.model.as_ref()?.found {
            Found::Model(model) => Some(&model.file),
            Found::Unreadable(unreadable) => Some(&unreadable.0),
            Found::Nothing(_) => None,
        }
    }

    pub fn analysed_model(&self) -> Option<&Rc<ModelFile>> {
        match &self.model.as_ref()?.found {
            Found::Model(model) => Some(model),
            _ => None,
        }
    }

    /// Ties an explanation of the property with this index to the text as it is now.
    pub fn source(&self, property: usize) -> Option<explain::Source<'_>> {
        Some(explain::Source {
            text: &self.analysis.parsed.text,
            header: &self.analysis.header,
            property: self.analysis.properties.get(property)?,
            model_path: &self.model.as_ref()?.path,
            model_text: &self.analysed_model()?.analysis.text,
            model_spans: &self.analysed_model()?.analysis.spans,
        })
    }
}

impl NamedModel {
    fn input(&self) -> ModelInput {
        let path = self.path.clone();
        match &self.found {
            Found::Model(model) => ModelInput::Analysed { path, analysis: model.analysis.clone() },
            Found::Unreadable(unreadable) => ModelInput::Unreadable { path, error: unreadable.1.clone() },
            Found::Nothing(why) => ModelInput::NotFound(why.clone()),
        }
    }
}

impl PartialEq for Found {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Model(one), Self::Model(other)) => Rc::ptr_eq(one, other),
            (Self::Unreadable(one), Self::Unreadable(other)) => Rc::ptr_eq(one, other),
            (Self::Nothing(one), Self::Nothing(other)) => one == other,
            _ => false,
        }
    }
}
