//! Editor features. Each is a plain function from analysed files and a byte offset to plain data.
//!
//! What is already written is looked up in the analysis's [`Names`]. What is being written is read from the tokens
//! before the cursor ([`cursor`]), since the tree of a broken declaration is only a guess.

mod branching;
mod completion;
mod cursor;
mod definition;
mod fixes;
mod folding;
mod glossary;
mod hints;
mod hover;
mod instances;
mod outline;
mod references;
mod rename;
mod signature;
#[cfg(test)]
mod tests;
mod tokens;
mod tree;
mod wording;

pub use completion::{CompletionKind, completions};
pub use definition::definition;
pub use fixes::fixes;
pub use folding::folds;
pub use hints::inlay_hints;
pub use hover::{Subject, hover};
pub use outline::{OutlineItem, outline};
pub use references::{highlights, references};
pub use rename::{prepare_rename, rename};
pub use signature::signature;
pub use tokens::{Token, TokenKind, tokens};

pub use crate::analysis::{Builtin, Kind, Role};
use crate::analysis::{EntityId, ModelAnalysis, Names, SpecAnalysis, fixed_value};
use crate::model::{Model, Semantics, Value};
use crate::syntax::Parsed;
use crate::syntax::ast::Expr;

/// An analysed file of either kind. A specification knows the model that it was analysed against.
#[derive(Clone, Copy)]
pub enum File<'a> {
    Model(&'a ModelAnalysis),
    Spec(&'a SpecAnalysis),
}

/// A model, and the specifications that were analysed against it.
pub struct Project<'a> {
    pub model: Option<&'a ModelAnalysis>,
    pub specs: Vec<&'a SpecAnalysis>,
}

/// A file of a [`Project`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FileId {
    Model,
    Spec(usize),
}

impl<'a> File<'a> {
    fn names(self) -> &'a Names {
        match self {
            Self::Model(model) => &model.names,
            Self::Spec(spec) => &spec.names,
        }
    }

    fn text(self) -> &'a str {
        match self {
            Self::Model(model) => &model.text,
            Self::Spec(spec) => &spec.parsed.text,
        }
    }

    /// `None` for another tool's format.
    fn parsed(self) -> Option<&'a Parsed> {
        match self {
            Self::Model(model) => model.parsed.as_deref(),
            Self::Spec(spec) => Some(&spec.parsed),
        }
    }

    fn is_spec(self) -> bool {
        matches!(self, Self::Spec(_))
    }

    /// The file itself, or the one that a specification names.
    fn model_file(self) -> Option<&'a ModelAnalysis> {
        match self {
            Self::Model(model) => Some(model),
            Self::Spec(spec) => spec.model_analysis.as_deref(),
        }
    }

    /// `None` if the model is missing or has errors.
    fn model(self) -> Option<&'a Model> {
        self.model_file()?.model.as_deref()
    }

    fn semantics(self) -> Option<Semantics> {
        self.model().map(|model| model.semantics)
    }

    /// The file that declares an entity.
    fn home_of(self, id: EntityId) -> File<'a> {
        self.model_file().filter(|_| self.names().is_inherited(id)).map_or(self, File::Model)
    }

    /// `None` if it has errors, or depends on a loop variable or a parameter.
    fn value_of(self, expr: &Expr) -> Option<Value> {
        fixed_value(self.text(), self.names(), expr)
    }
}

impl<'a> Project<'a> {
    fn file(&self, id: FileId) -> Option<File<'a>> {
        match id {
            FileId::Model => self.model.map(File::Model),
            FileId::Spec(index) => self.specs.get(index).copied().map(File::Spec),
        }
    }

    /// The files in which an entity of the file `origin` can be named, the model first.
    fn files_that_see(&self, origin: FileId, entity: EntityId) -> Vec<(FileId, File<'a>)> {
        let is_shared = origin == FileId::Model || self.file(origin).is_some_and(|it| it.names().is_inherited(entity));
        let all = std::iter::once(FileId::Model).chain((0..self.specs.len()).map(FileId::Spec));
        all.filter(|&id| is_shared || id == origin).filter_map(|id| Some((id, self.file(id)?))).collect()
    }
}
