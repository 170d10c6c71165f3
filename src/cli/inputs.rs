//! Reads and analyses the files of a call, and the models that they name. Each file is read once.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::slice;
use std::sync::Arc;

use super::document::{Document, Located};
use super::overrides::{Override, Overrides};
use super::terminal::shown;
use super::{Failure, files};
use crate::analysis::{
    self, AnalysedProperty, ModelAnalysis, ModelFormat, ModelInput, ParsedSpec, SpecAnalysis, SpecOptions,
};
use crate::source::{self, Code, Decoded, Diagnostic, ReadError, Span};
use crate::syntax::Language;

pub struct File<A> {
    pub document: Document,
    /// The error is what kept the file from being analysed at all.
    pub analysis: Result<A, Diagnostic>,
}

pub type ModelFile = File<Arc<ModelAnalysis>>;

pub enum Input {
    Model(Arc<ModelFile>),
    Specification { file: Box<File<SpecAnalysis>>, model: Option<Arc<ModelFile>> },
}

impl Input {
    pub fn document(&self) -> &Document {
        match self {
            Self::Model(file) => &file.document,
            Self::Specification { file, .. } => &file.document,
        }
    }

    pub fn diagnostics(&self) -> impl Iterator<Item = Located<'_>> {
        let diagnostics = match self {
            Self::Model(file) => file.analysis.as_ref().map(|analysis| &analysis.diagnostics[..]),
            Self::Specification { file, .. } => file.analysis.as_ref().map(|analysis| &analysis.diagnostics[..]),
        };
        diagnostics.unwrap_or_else(slice::from_ref).iter().map(|diagnostic| self.locate(diagnostic))
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics().any(|located| located.diagnostic.is_error())
    }

    /// Places a diagnostic about this file.
    pub fn locate<'a>(&'a self, diagnostic: &'a Diagnostic) -> Located<'a> {
        let model = match self {
            Self::Model(_) => None,
            Self::Specification { model, .. } => model.as_ref().map(|model| &model.document),
        };
        Located { diagnostic, document: self.document(), model }
    }

    pub fn properties(&self) -> &[AnalysedProperty] {
        match self {
            Self::Model(_) => &[],
            Self::Specification { file, .. } => file.analysis.as_ref().map_or(&[], |analysis| &analysis.properties),
        }
    }
}

/// The files in the order given, with each model before the first specification that names it.
pub fn load(paths: &[PathBuf], options: SpecOptions, overrides: &[Override]) -> Result<Vec<Input>, Failure> {
    let overrides = Overrides::new(overrides);
    let mut loader = Loader { inputs: Vec::new(), models: HashMap::new(), specifications: HashSet::new(), overrides };
    for path in paths {
        let loaded = match (Language::of_path(path), ModelFormat::of(path)) {
            (Some(Language::Specification), _) => loader.specification(path, options),
            (None, ModelFormat::Native) => {
                let kinds = "a specification (.hcmtl) or a model (.ta, .tck, .xml)";
                return Err(Failure::new(format!("{} is not named like {kinds}", shown(path))));
            }
            _ => loader.model(path).map(drop),
        };
        match loaded {
            Err(error) if error.code() == Code::TooLarge => {
                // With no text, it makes no difference which kind of file it was to be.
                let file = File { document: Document::new(path, String::new()), analysis: Err(past_the_limit(&error)) };
                loader.inputs.push(Input::Specification { file: Box::new(file), model: None });
            }
            other => other.map_err(|error| Failure::cannot("read", path, error))?,
        }
    }
    // An error may be what hides a constant, and then the error is the thing to show. But no verdict may be taken for
    // one about the new value.
    let gives_verdicts = loader.inputs.iter().flat_map(Input::properties).any(|it| it.property.is_some());
    if gives_verdicts || !loader.inputs.iter().any(Input::has_errors) {
        loader.overrides.require_declared()?;
    }
    Ok(loader.inputs)
}

/// Fails, and suggests what was meant, unless some input has a property of this name.
pub fn require_property(inputs: &[Input], name: &str) -> Result<(), Failure> {
    let names = || inputs.iter().flat_map(Input::properties).map(|property| property.name.as_str());
    if names().any(|known| known == name) {
        return Ok(());
    }
    let nearest = names().min_by_key(|known| strsim::damerau_levenshtein(known, name));
    let hint =
        nearest.map_or("; these files have no properties at all".into(), |near| format!("; the nearest is `{near}`"));
    Err(Failure::new(format!("there is no property named `{name}`{hint}")))
}

struct Loader<'a> {
    inputs: Vec<Input>,
    models: HashMap<PathBuf, Arc<ModelFile>>,
    specifications: HashSet<PathBuf>,
    overrides: Overrides<'a>,
}

impl Loader<'_> {
    fn model(&mut self, path: &Path) -> Result<Arc<ModelFile>, ReadError> {
        let identity = files::identity(path);
        if let Some(known) = self.models.get(&identity) {
            return Ok(known.clone());
        }
        let format = ModelFormat::of(path);
        let language = (format == ModelFormat::Native).then_some(Language::Model);
        let file = Arc::new(self.read(path, language, |_, text| Arc::new(analysis::analyse_model(text, format)))?);
        self.models.insert(identity, file.clone());
        self.inputs.push(Input::Model(file.clone()));
        Ok(file)
    }

    fn specification(&mut self, path: &Path, options: SpecOptions) -> Result<(), ReadError> {
        let identity = files::identity(path);
        if !self.specifications.insert(identity.clone()) {
            return Ok(());
        }
        let folder = files::folder_of(if path.is_symlink() { &identity } else { path });
        let mut model = None;
        let file = self.read(path, Some(Language::Specification), |loader, text| {
            let parsed = ParsedSpec::new(text);
            let input = match parsed.model_path().map(|name| folder.join(name)) {
                None => ModelInput::Unnamed,
                Some(path) => match loader.model(&path) {
                    Ok(file) => match model.insert(file).analysis.clone() {
                        Ok(analysis) => ModelInput::Analysed { path, analysis },
                        Err(error) => ModelInput::Unreadable { path, error },
                    },
                    Err(error) if error.code() == Code::TooLarge => {
                        ModelInput::Unreadable { path, error: past_the_limit(&error) }
                    }
                    Err(error) => ModelInput::NotFound(error.to_string()),
                },
            };
            analysis::analyse_spec(parsed, input, options)
        })?;
        self.inputs.push(Input::Specification { file: Box::new(file), model });
        Ok(())
    }

    /// `language` is `None` for another tool's model.
    fn read<A>(
        &mut self,
        path: &Path,
        language: Option<Language>,
        analyse: impl FnOnce(&mut Self, &str) -> A,
    ) -> Result<File<A>, ReadError> {
        let Decoded { mut text, error, .. } = source::read(path)?;
        if let Some(language) = language.filter(|_| error.is_none()) {
            text = self.overrides.apply(language, text);
        }
        let analysis = error.map_or_else(|| Ok(analyse(self, &text)), Err);
        Ok(File { analysis, document: Document::new(path, text) })
    }
}

fn past_the_limit(error: &ReadError) -> Diagnostic {
    Diagnostic::new(Code::TooLarge, Span::default(), format!("cannot read this file: {error}"))
}
