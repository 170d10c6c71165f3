//! The keywords that the grammar allows at the cursor, less those that the analysis would refuse.

use super::scope::Scope;
use super::{Completion, CompletionKind};
use crate::analysis::Header;
use crate::ide::cursor::{Cursor, Slot};
use crate::ide::{File, glossary};
use crate::model::Semantics;
use crate::source::Span;
use crate::syntax::ast::DeclarationKind;

pub fn keywords(cursor: &Cursor, scope: &Scope) -> Vec<Completion> {
    let allowed = cursor.parsed.keywords_at(cursor.word.start).into_iter();
    let completion = |keyword| Completion {
        documentation: glossary::meaning(cursor.parsed.language, keyword).map(Into::into),
        snippet: snippet(cursor, scope, keyword),
        ..Completion::new(keyword, CompletionKind::Keyword)
    };
    let fits = |keyword: &&str| match cursor.file {
        File::Spec(spec) => fits_specification(cursor, scope, spec.header, keyword),
        File::Model(_) => fits_model(cursor, scope, keyword),
    };
    allowed.filter(fits).map(completion).collect()
}

fn fits_specification(cursor: &Cursor, scope: &Scope, header: Header, keyword: &str) -> bool {
    let is_lacking = |line: Option<Span>| line.is_none_or(|line| line.contains(cursor.word));
    match keyword {
        "model" => is_lacking(header.model),
        "bound" if cursor.slot == Slot::Statement => is_lacking(header.bound),
        "runs" => is_lacking(header.runs) && !scope.is(Semantics::Point),
        "full" => !scope.is(Semantics::Point),
        "any" if cursor.before.len() == 1 => cursor.text_of(0) == "runs",
        // The grammar takes a formula in any brackets, and these words also as the names of values.
        "true" | "false" => cursor.slot == Slot::Formula,
        "F" | "G" | "forall" | "exists" | "all" | "any" => cursor.slot == Slot::Formula && !cursor.is_in_conditional,
        "if" => cursor.wants_value(),
        "initial" => scope.reads_variables(cursor) && scope.is(Semantics::Network),
        "U" | "R" => {
            cursor.surroundings == Slot::Formula && cursor.slot == Slot::NoKnownName && !cursor.is_in_conditional
        }
        _ => true,
    }
}

fn fits_model(cursor: &Cursor, scope: &Scope, keyword: &str) -> bool {
    let (is_point, is_network) = (scope.is(Semantics::Point), scope.is(Semantics::Network));
    let is_in_process = cursor.process().is_some();
    let is_repeated = || (0..cursor.before.len()).any(|at| cursor.text_of(at) == keyword);
    match keyword {
        "if" => cursor.wants_value(),
        "do" | "reset" if cursor.is_in_conditional => false,
        "on" => is_point,
        "invariant" | "var" => !is_point,
        "sync" | "do" => is_in_process,
        "urgent" | "committed" => is_in_process && !is_repeated(),
        "state" | "initial" | "final" => (is_in_process || !is_network) && !is_repeated(),
        "process" => !is_in_process && !is_point,
        "semantics" => {
            let mut stated =
                cursor.parsed.declarations.iter().filter(|it| matches!(it.kind, DeclarationKind::Semantics(_)));
            cursor.blocks.is_empty() && !is_network && stated.all(|line| line.span.contains(cursor.word))
        }
        _ => true,
    }
}

fn snippet(cursor: &Cursor, scope: &Scope, keyword: &str) -> Option<String> {
    let fresh = |letters: &str| letters.chars().map(String::from).find(|it| !scope.has_local(it)).unwrap_or_default();
    let rest = match keyword {
        "forall" | "exists" => &format!("${{1:{}}}. $0", fresh("abcdefgh")),
        "all" | "any" if cursor.slot == Slot::Formula => &format!("${{1:{}}} in $2: $0", fresh("vwxyz")),
        "if" => "$1 then $2 else $0",
        _ if !cursor.wants_declaration() => return None,
        "const" => "${1:N} = ${2:1};$0",
        "set" => "${1:S} = {$2};$0",
        "model" => "\"$1\";$0",
        "bound" => "${1:10};$0",
        "runs" => "${1:full};$0",
        "def" => "${1:name}(${2:a, b}) = $0;",
        "property" => "${1:name} = $0;",
        "clock" => "${1:x};$0",
        "var" => "${1:name}: ${2:0..1} = ${3:0};$0",
        "for" => &format!("${{1:{}}} in $2 {{\n\t$0\n}}", fresh("ijklmn")),
        "process" => "${1:P} {\n\tinitial state ${2:idle};\n\t$0\n}",
        _ => return None,
    };
    Some(format!("{keyword} {rest}"))
}
