//! What the background threads do. Advice has threads of its own, so that it never holds up a verdict.

use std::io;
use std::num::NonZero;
use std::sync::Arc;
use std::thread;

use super::Key;
use super::pool::Pool;
use crate::check::advice::{self, Advice, Patience};
use crate::check::{self, Cancellation, Outcome};
use crate::explain::Explanation;
use crate::panics;
use crate::server::rehearsal;

/// Each check may use its whole memory budget, so a large machine is not given over to them.
const MOST_CHECKS_AT_ONCE: usize = 4;

pub struct Finding {
    pub outcome: Outcome,
    pub explanation: Explanation,
    /// Whether the explanation has had the benefit of the extra checks.
    pub advised: bool,
}

/// The end of one run, on its way back from the thread that did it.
pub struct Report {
    pub(super) key: Key,
    pub(super) run: u64,
    /// The error is the message of a panic.
    pub(super) result: Result<Finding, String>,
}

impl Report {
    pub fn crash(&self) -> Option<&str> {
        self.result.as_ref().err().map(String::as_str)
    }
}

type Deliver = Arc<dyn Fn(Report) + Send + Sync>;

pub struct Workers {
    checkers: Pool,
    advisers: Pool,
    deliver: Deliver,
}

impl Workers {
    pub fn new(deliver: impl Fn(Report) + Send + Sync + 'static) -> io::Result<Self> {
        let cores = thread::available_parallelism().map_or(1, NonZero::get);
        Ok(Self {
            checkers: Pool::new("check", cores.min(MOST_CHECKS_AT_ONCE), 10)?,
            advisers: Pool::new("advice", 1, 12)?,
            deliver: Arc::new(deliver),
        })
    }

    pub fn check(&self, key: Key, run: u64, cancellation: Cancellation) {
        let work = self.reporting(key, run, |key, flag| {
            rehearsal::panic_if_asked("check");
            let outcome = check::check(&key.model.0, &key.property, &key.options, flag);
            let explanation = Explanation::new(&key.model.0, &key.property, &outcome, &Advice::default());
            Finding { outcome, explanation, advised: false }
        });
        self.checkers.submit(cancellation, work);
    }

    pub fn advise(&self, key: Key, run: u64, cancellation: Cancellation, finding: Arc<Finding>) {
        let work = self.reporting(key, run, move |key, flag| {
            rehearsal::panic_if_asked("advice");
            let advice =
                advice::advise(&key.model.0, &key.property, &finding.outcome, (&key.options, Patience::Long), flag);
            let explanation = Explanation::new(&key.model.0, &key.property, &finding.outcome, &advice);
            let outcome = finding.outcome.without_evidence();
            Finding { outcome, explanation, advised: true }
        });
        self.advisers.submit(cancellation, work);
    }

    /// A job that delivers what `find` gives, unless it was interrupted.
    fn reporting<F>(&self, key: Key, run: u64, find: F) -> impl Fn(&Cancellation) -> bool + Send + use<F>
    where
        F: Fn(&Key, &Cancellation) -> Finding + Send,
    {
        let deliver = self.deliver.clone();
        move |flag| {
            let result = panics::catch(|| find(&key, flag));
            let done = !flag.is_cancelled();
            if done {
                deliver(Report { key: key.clone(), run, result });
            }
            done
        }
    }
}
