//! Where in the files a check came to a stop, if one expression is to blame for that.

use super::escape::printable;
use super::{Explanation, Source};
use crate::check::{Site, Stop, Verdict};
use crate::source::{LineIndex, Related};

impl Explanation {
    /// Why there is no verdict, in a few words.
    pub fn reason(&self, source: Source<'_>) -> Option<String> {
        let Verdict::Unknown(stop) = &self.verdict else { return None };
        Some(self.line_of_stop(source).map_or_else(|| stop.to_string(), |line| format!("{stop}, {line}")))
    }

    pub fn stopped_at(&self, source: Source<'_>) -> Option<Related> {
        let Verdict::Unknown(Stop::TooWide { site, .. }) = &self.verdict else { return None };
        let in_model = || Some(source.model_path.to_owned());
        let (file, span) = match (*site)? {
            Site::Edge(edge) => (in_model(), *source.model_spans.edges.get(edge.index())?),
            Site::Invariant(location) => (in_model(), *source.model_spans.locations.get(location.index())?),
            Site::Node(node) => (None, source.property.origins.get(node.index())?.span),
        };
        Some(Related { file, span, message: "The expression stands here.".into() })
    }

    /// A sentence that leads to the expression.
    pub(super) fn pointer_to_stop(&self, source: Source<'_>) -> Option<String> {
        Some(format!("The expression is {}.", self.line_of_stop(source)?))
    }

    /// Such as "on line 12 of model.ta".
    fn line_of_stop(&self, source: Source<'_>) -> Option<String> {
        let Related { file, span, .. } = self.stopped_at(source)?;
        let (text, file) = match &file {
            Some(path) => (source.model_text, path.file_name().unwrap_or_default().to_string_lossy()),
            None => (source.text, "the specification".into()),
        };
        Some(format!("on line {} of {}", LineIndex::new(text).line_of(span.start) + 1, printable(&file)))
    }
}
