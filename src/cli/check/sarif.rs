//! `--format sarif`: SARIF 2.1.0, in which a result is something to look at. So a property that holds has none.

use std::path::Path;

use indexmap::IndexSet;
use serde_json::{Value, json};

use super::task::{self, Finding};
use crate::check::Verdict;
use crate::cli::document::{Document, Located};
use crate::cli::inputs::Input;
use crate::cli::{Failure, files, terminal};
use crate::source::{Related, Span};

pub fn print(inputs: &[Input], findings: &[Finding<'_>]) -> Result<(), Failure> {
    let mut log = Log::default();
    task::all_diagnostics(inputs, findings).for_each(|located| log.add_diagnostic(located));
    for finding @ Finding { task, outcome, explanation, .. } in findings {
        if let Some(violation) = explanation.violation(task.source) {
            log.add_diagnostic(task.input.locate(&violation));
        } else if let Verdict::Unknown(_) = outcome.verdict {
            let text = format!("`{}` is unknown. {}", task.declaration.name, explanation.sentence());
            log.add(
                "unknown",
                "warning",
                &text,
                location(task.input.document(), task.declaration.name_span),
                related_locations(finding.stopped_at().into_iter()),
            );
        }
    }
    let rules: Vec<_> = log.rules.iter().map(|id| json!({ "id": id })).collect();
    terminal::print_json(&json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "hcmtl", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "columnKind": "unicodeCodePoints",
            "newlineSequences": ["\r\n", "\n", "\r"],
            "results": log.results,
        }],
    }))
}

#[derive(Default)]
struct Log {
    rules: IndexSet<&'static str>,
    results: Vec<Value>,
}

impl Log {
    fn add_diagnostic(&mut self, located: Located<'_>) {
        let Located { diagnostic, document, .. } = located;
        let place = location(document, diagnostic.span);
        self.add(
            diagnostic.code.name(),
            located.severity(),
            &diagnostic.message,
            place,
            related_locations(located.related()),
        );
    }

    fn add(&mut self, rule: &'static str, level: &str, text: &str, location: Value, related: Vec<Value>) {
        self.results.push(json!({
            "ruleId": rule,
            "ruleIndex": self.rules.insert_full(rule).0,
            "level": level,
            "message": message(text),
            "locations": [location],
            "relatedLocations": related,
        }));
    }
}

fn related_locations<'a>(places: impl Iterator<Item = (&'a Document, &'a Related)>) -> Vec<Value> {
    let numbered = |(id, (document, related)): (usize, (&Document, &Related))| {
        let mut location = location(document, related.span);
        location["id"] = id.into();
        location["message"] = message(&related.message);
        location
    };
    places.enumerate().map(numbered).collect()
}

/// In a SARIF message `[text](target)` is a link, which the user's text must not be able to make.
fn message(text: &str) -> Value {
    json!({ "text": text.replace("](", "] (") })
}

fn location(document: &Document, span: Span) -> Value {
    let (start, end) = (document.place(span.start), document.place(span.end));
    json!({
        "physicalLocation": {
            "artifactLocation": { "uri": uri(&document.path) },
            "region": {
                "startLine": start.line,
                "startColumn": start.column,
                "endLine": end.line,
                "endColumn": end.column,
            },
        },
    })
}

/// Relative to the working folder where possible, because code scanning looks files up from the top of a repository.
fn uri(path: &Path) -> String {
    let real = files::identity(path);
    let inside = real.strip_prefix(files::identity(Path::new("."))).ok();
    let mut uri = String::from(match inside {
        Some(_) => "",
        None if real.starts_with("/") => "file://",
        None => "file:///",
    });
    for &byte in inside.unwrap_or(&real).as_os_str().as_encoded_bytes() {
        match byte {
            _ if std::path::is_separator(byte.into()) => uri.push('/'),
            b':' if inside.is_none() => uri.push(':'),
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'.' | b'_' | b'~' => uri.push(byte.into()),
            _ => uri += &format!("%{byte:02X}"),
        }
    }
    uri
}
