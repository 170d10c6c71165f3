//! What this server adds to LSP. docs/protocol.md describes it, and clients depend on every name here.

use serde::{Deserialize, Serialize};
use tower_lsp_server::ls_types::notification::Notification;
use tower_lsp_server::ls_types::{Location, Range, Uri};

pub const CHECK: &str = "hcmtl.check";
pub const CANCEL: &str = "hcmtl.cancel";
/// Offered only to a client that cannot take an edit in a code action.
pub const APPLY_FIX: &str = "hcmtl.applyFix";
pub const TRACE: &str = "hcmtl/trace";

/// What a command is about.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Target {
    pub uri: Option<Uri>,
    pub property: Option<String>,
}

pub enum PropertiesChanged {}

impl Notification for PropertiesChanged {
    const METHOD: &'static str = "hcmtl/properties";
    type Params = PropertiesParams;
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct PropertiesParams {
    pub uri: Uri,
    pub version: Option<i32>,
    pub properties: Vec<Property>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Property {
    pub name: String,
    pub range: Range,
    pub name_range: Range,
    pub state: String,
    pub title: String,
    pub bound: Option<String>,
    pub seconds: Option<f64>,
    pub sentence: Option<String>,
    pub has_trace: bool,
    /// The parts of the title that keep the verdict from being taken at its word.
    pub caveats: Vec<String>,
}

#[derive(Deserialize)]
pub struct TraceParams {
    pub uri: Uri,
    pub property: String,
    pub width: Option<usize>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Trace {
    pub property: String,
    pub state: &'static str,
    pub bound: Time,
    pub sentence: String,
    pub remarks: Vec<String>,
    pub lines: Vec<Part>,
    pub paths: Vec<Path>,
    pub moment: Option<Time>,
    pub just_after: bool,
    pub watched: Vec<String>,
}

#[derive(Serialize)]
pub struct Time {
    pub text: String,
    pub value: f64,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Path {
    pub name: String,
    pub branches_from: Option<String>,
    pub at: Time,
    pub note: Option<String>,
    pub segments: Vec<Segment>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Segment {
    pub from: Time,
    pub from_closed: bool,
    pub to: Time,
    pub to_closed: bool,
    pub states: Vec<Part>,
    pub labels: Vec<String>,
    pub values: Vec<NamedValue>,
    pub edges: Vec<Part>,
}

#[derive(Serialize)]
pub struct NamedValue {
    pub name: String,
    pub value: String,
}

/// Some text, and the place in the model that it speaks of.
#[derive(Serialize)]
pub struct Part {
    pub text: String,
    pub location: Option<Location>,
}
