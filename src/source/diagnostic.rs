//! Errors and warnings, with their stable codes.

use std::path::PathBuf;

use super::Span;

macro_rules! codes {
    ($($severity:ident { $($code:ident = $name:literal,)* })*) => {
        /// The kind of a diagnostic. Its name is stable across releases.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Code { $($($code,)*)* }

        impl Code {
            #[cfg(test)]
            pub const ALL: &[Code] = &[$($(Code::$code,)*)*];

            pub fn name(self) -> &'static str {
                match self { $($(Code::$code => $name,)*)* }
            }

            pub fn severity(self) -> Severity {
                match self { $($(Code::$code => Severity::$severity,)*)* }
            }
        }
    };
}

codes! {
    Error {
        Syntax = "syntax",
        UnboundPath = "unbound-path",
        ShadowedPath = "shadowed-path",
        UnquantifiedOperator = "unquantified-operator",
        UnknownName = "unknown-name",
        DuplicateName = "duplicate-name",
        Arity = "arity",
        Type = "type",
        RecursiveDef = "recursive-def",
        EmptyInterval = "empty-interval",
        BadBound = "bad-bound",
        ModelNotFound = "model-not-found",
        ModelHasErrors = "model-has-errors",
        NoInitialState = "no-initial-state",
        DiagonalConstraint = "diagonal-constraint",
        MixedInvariant = "mixed-invariant",
        WrongSemantics = "wrong-semantics",
        Unsupported = "unsupported",
        TooLarge = "too-large",
        Encoding = "encoding",
        Violated = "violated",
    }
    Warning {
        NotNnf = "not-nnf",
        Unused = "unused",
        BeyondBound = "beyond-bound",
        ZeroWindow = "zero-window",
        UnreachableState = "unreachable-state",
        Vacuous = "vacuous",
        EndsEarly = "ends-early",
        OutOfRange = "out-of-range",
        IdlePremise = "idle-premise",
        LonelyAction = "lonely-action",
        Trivial = "trivial",
        TimeLock = "time-lock",
        NeverFinal = "never-final",
        SharedStart = "shared-start",
        NeverSeen = "never-seen",
        NeverChanges = "never-changes",
        InstantOnly = "instant-only",
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Severity {
    Error,
    Warning,
}

/// Something to tell the user about a place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub span: Span,
    /// What is wrong, and what to do about it.
    pub message: String,
    pub related: Vec<Related>,
    pub fixes: Vec<Fix>,
}

/// Another place that helps to understand a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    /// `None` for the diagnostic's own file.
    pub file: Option<PathBuf>,
    pub span: Span,
    pub message: String,
}

/// A repair, made of edits to one file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
    /// Set if that is not the diagnostic's own file, but the model that it names.
    pub in_model: bool,
}

impl Fix {
    pub fn new(title: impl Into<String>, edits: Vec<Edit>) -> Self {
        Self { title: title.into(), edits, in_model: false }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self { code, span, message: message.into(), related: Vec::new(), fixes: Vec::new() }
    }

    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }
}
