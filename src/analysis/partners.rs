//! Edges that are written to synchronise, and have no one to do it with.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::repair::{nearest, replace};
use super::report::{Annotate, Report};
use crate::import::ModelSpans;
use crate::model::{ActionId, ChannelUse, EdgeId, Model, Partner, ProcessId, Synchronisation};
use crate::source::{Code, Diagnostic, Span};

/// Where an edge of a `.ta` file names its action.
pub struct ActionUse {
    pub action: ActionId,
    pub span: Span,
    /// Without the indices.
    pub base: Span,
}

/// In a `.ta` file such an edge is taken alone.
pub fn warn_of_lonely_actions(model: &Model, uses: &[ActionUse], report: &mut Report) {
    let users = model.users_of_actions();
    for &ActionUse { action, span, base } in uses {
        let only_user = users.get(&action).filter(|users| users.len() == 1).and_then(|users| users.first());
        let Some(&process) = only_user else { continue };
        if !report.is_news(Code::LonelyAction, span) {
            continue;
        }
        let (name, owner) = (&model.actions[action.index()], &model.processes[process.index()].name);
        let of_others = users.iter().filter(|(_, users)| users.iter().any(|&it| it != process));
        let bases = of_others.map(|(action, _)| &*model.actions[action.index()].0[0].base);
        let near = report.may_search().then(|| nearest(&name.0[0].base, bases)).flatten();
        let cure = near.map_or("give another process an edge with it, or remove the `sync`".into(), |near| {
            format!("did you mean `{near}`?")
        });
        let message = format!("only `{owner}` has the action `{name}`, so this edge waits for no one; {cure}");
        let warning = Diagnostic::new(Code::LonelyAction, span, message);
        report.add(match near {
            Some(near) => warning.fix(format!("Change to `{near}`"), replace(base, near)),
            None => warning,
        });
    }
}

/// In another tool's model such an edge is never taken. One that is made many times is reported if all of them are.
pub fn edges_without_partners(model: &Model, spans: &ModelSpans) -> Vec<Diagnostic> {
    let partners = Partners::of(model);
    let mut written = BTreeMap::<Span, Vec<EdgeId>>::new();
    spans.edges.iter().enumerate().for_each(|(edge, &span)| written.entry(span).or_default().push(edge.into()));
    let mut report = Report::default();
    for (span, edges) in written {
        if edges.iter().all(|&edge| partners.lack(edge).is_some())
            && let Some(lack) = partners.lack(edges[0])
        {
            let message = partners.describe(edges[0], lack, report.may_search());
            report.say(Code::LonelyAction, span, message);
        }
    }
    report.finish()
}

#[derive(Clone, Copy)]
enum Lack<'m> {
    /// No other process is at the other end.
    Channel(&'m ChannelUse),
    /// Each sync vector of the edge needs an event that its process has no edge for, such as this.
    Event(Partner),
}

struct Partners<'m> {
    model: &'m Model,
    /// By channel, and whether they send: up to two of the processes that may use it so.
    ends: FxHashMap<(usize, bool), Vec<ProcessId>>,
    /// For each event of a process that is in a vector: a partner that is missing, unless some vector has them all.
    vectors: FxHashMap<(ProcessId, ActionId), Option<Partner>>,
}

impl<'m> Partners<'m> {
    fn of(model: &'m Model) -> Self {
        let (mut ends, mut events, mut seen) =
            (FxHashMap::<_, Vec<_>>::default(), FxHashSet::default(), FxHashSet::default());
        for (index, edge) in model.edges.iter().enumerate() {
            let process = model.process_of(index.into());
            match &edge.sync {
                Synchronisation::Channel(usage) if seen.insert((process, usage)) => {
                    for channel in usage.channel.positions() {
                        let users = ends.entry((channel, usage.sends)).or_default();
                        users.extend((users.len() < 2 && !users.contains(&process)).then_some(process));
                    }
                }
                Synchronisation::Event(action) => _ = events.insert((process, *action)),
                _ => {}
            }
        }
        let mut vectors = FxHashMap::default();
        for vector in &model.sync_vectors {
            let missing = vector.iter().copied().find(|it| !it.weak && !events.contains(&(it.process, it.action)));
            for partner in vector {
                let known = vectors.entry((partner.process, partner.action)).or_insert(missing);
                *known = missing.and(*known);
            }
        }
        Self { model, ends, vectors }
    }

    fn lack(&self, edge: EdgeId) -> Option<Lack<'m>> {
        let process = self.model.process_of(edge);
        match &self.model.edges[edge.index()].sync {
            // A broadcast needs no audience.
            Synchronisation::Channel(usage) if !(usage.broadcast && usage.sends) => {
                let channels = usage.channel.positions().into_iter();
                let mut others = channels.filter_map(|channel| self.ends.get(&(channel, !usage.sends))).flatten();
                others.all(|&other| other == process).then_some(Lack::Channel(usage))
            }
            Synchronisation::Event(action) => self.vectors.get(&(process, *action))?.map(Lack::Event),
            _ => None,
        }
    }

    fn describe(&self, edge: EdgeId, lack: Lack<'m>, may_search: bool) -> String {
        let (model, own) = (self.model, self.model.process_of(edge));
        let edges = || model.edges.iter().enumerate().map(|(id, edge)| (model.process_of(id.into()), &edge.sync));
        let (what, near) = match lack {
            Lack::Channel(usage) => {
                let name =
                    |usage: &'m ChannelUse| usage.written.split(['[', '!', '?']).next().unwrap_or_default().trim();
                let answers = edges().filter_map(|(process, sync)| match sync {
                    Synchronisation::Channel(other) if other.sends != usage.sends && process != own => {
                        Some(name(other))
                    }
                    _ => None,
                });
                let verb = if usage.sends { "receives" } else { "sends" };
                let what = format!("no other process {verb} on `{}`", usage.written.trim_end_matches(['!', '?']));
                (what, may_search.then(|| nearest(name(usage), answers)).flatten())
            }
            Lack::Event(Partner { process, action, .. }) => {
                let (owner, event) = (&model.processes[process.index()].name, &model.actions[action.index()]);
                let its_own = edges().filter_map(|(other, sync)| match sync {
                    Synchronisation::Event(action) if other == process => {
                        Some(&*model.actions[action.index()].0[0].base)
                    }
                    _ => None,
                });
                let what = format!("a `sync` line needs `{owner}` to join with `{event}`, and it has no such edge");
                (what, may_search.then(|| nearest(&event.0[0].base, its_own)).flatten())
            }
        };
        let cure = near.map_or("give it a partner, or remove it".into(), |near| format!("did you mean `{near}`?"));
        format!("{what}, so this edge is never taken; {cure}")
    }
}
