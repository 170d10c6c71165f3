//! Signature help inside the arguments of a `def` or a built-in function.

use std::ops::Range;

use super::cursor::Cursor;
use super::{File, glossary};
use crate::analysis::{Builtin, Entity, Function, Names};

#[derive(Debug, PartialEq, Eq)]
pub struct Signature {
    pub label: String,
    /// Bytes of `label`.
    pub parameters: Vec<Range<usize>>,
    /// May be past the last parameter.
    pub active: usize,
    /// The user's `///` comment, or what a built-in function does.
    pub documentation: Option<String>,
}

pub fn signature(file: File, offset: usize) -> Option<Signature> {
    let cursor = Cursor::new(file, offset)?;
    cursor.open_lists.iter().rev().find_map(|list| {
        let of_def = cursor.callee(list).map(|def| Signature::of(file.names(), def));
        let signature = of_def.or_else(|| cursor.function(list).map(Signature::of_function))?;
        Some(Signature { active: list.position, ..signature })
    })
}

impl Signature {
    /// Such as `sees(a: path, v: value)`.
    pub(super) fn of(names: &Names, def: &Entity) -> Self {
        let parameters = def.parameters().iter().map(|&id| &names[id]).map(|parameter| match parameter.usage() {
            Some(usage) => format!("{}{}", parameter.name, usage.with_article().replacen("a ", ": ", 1)),
            None => parameter.name.to_string(),
        });
        Self::new(&def.name, parameters, def.doc.as_deref())
    }

    pub(super) fn of_function(function: Function) -> Self {
        Self::new(function.name(), function.parameters(), Some(glossary::of_builtin(Builtin::Function(function))))
    }

    fn new(name: &str, written: impl IntoIterator<Item = impl AsRef<str>>, documentation: Option<&str>) -> Self {
        let (mut label, mut parameters) = (name.to_owned(), Vec::new());
        for parameter in written {
            label += if parameters.is_empty() { "(" } else { ", " };
            let start = label.len();
            label += parameter.as_ref();
            parameters.push(start..label.len());
        }
        label += if parameters.is_empty() { "" } else { ")" };
        Self { label, parameters, active: 0, documentation: documentation.map(Into::into) }
    }
}
