//! The built-in names that fit at the cursor, less those that a name of the user's own hides.

use super::scope::Scope;
use super::{Completion, CompletionKind};
use crate::analysis::{Builtin, Function, Namespace};
use crate::ide::cursor::{Cursor, Slot};
use crate::ide::glossary;
use crate::ide::signature::Signature;
use crate::syntax::TokenKind::{Assign, Colon};

pub fn builtins(cursor: &Cursor, scope: &Scope) -> Vec<Completion> {
    let is_var = !cursor.before.is_empty() && cursor.text_of(0) == "var";
    let previous = cursor.before.last().map(|token| token.kind);
    // Where a formula starts, the two are keywords.
    let takes_truth = match cursor.slot {
        Slot::Condition | Slot::Quantity => {
            let follows = |words: &[&str]| words.contains(&cursor.text_of(cursor.before.len() - 1));
            cursor.starts_condition() || follows(&["==", "!=", "≠", "=", "then", "else"])
        }
        _ => is_var && previous == Some(Assign),
    };
    let mut fitting = Vec::new();
    fitting.extend((is_var && previous == Some(Colon)).then_some(Builtin::Bool));
    fitting.extend([true, false].map(Builtin::Truth).into_iter().filter(|_| takes_truth));
    fitting.extend(Function::ALL.map(Builtin::Function).into_iter().filter(|_| cursor.wants_value()));

    let is_hidden = |name: &str| {
        let mut values = scope.declared.iter().filter(|(_, entity)| entity.kind.namespace() == Namespace::Value);
        scope.has_local(name) || values.any(|(_, entity)| *entity.name == *name)
    };
    fitting.into_iter().filter(|it| !is_hidden(it.name())).map(|builtin| completion(cursor, builtin)).collect()
}

fn completion(cursor: &Cursor, builtin: Builtin) -> Completion {
    let (name, documentation) = (builtin.name(), Some(glossary::of_builtin(builtin).into()));
    let Builtin::Function(function) = builtin else {
        return Completion { documentation, ..Completion::new(name, CompletionKind::Keyword) };
    };
    let placeholders = function.parameters().iter().zip(1..).map(|(name, number)| format!("${{{number}:{name}}}"));
    let snippet = format!("{name}({})", placeholders.collect::<Vec<_>>().join(", "));
    Completion {
        detail: Some(Signature::of_function(function).label),
        documentation,
        snippet: (!cursor.rest().starts_with('(')).then_some(snippet),
        ..Completion::new(name, CompletionKind::Function)
    }
}
