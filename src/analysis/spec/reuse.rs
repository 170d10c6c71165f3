//! Keeps expanded properties from one version of a specification to the next.
//!
//! A declaration is *unchanged* if its text and its model are the same as before, its names were and are free of
//! errors, and it reads the same constants, sets and `def`s, all unchanged themselves. It then expands to what it did
//! before, so only the places that its nodes came from need to move.

use std::collections::BTreeMap;
use std::mem;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::names::{EntityId, Kind, Names, Role};
use crate::analysis::{ModelAnalysis, NodeOrigin};
use crate::logic::Property;
use crate::source::Span;
use crate::syntax::ast::{Declaration, DeclarationKind};

/// What an analysis of a specification leaves for the next. It only ever saves time, whichever file it came from.
#[derive(Default)]
pub struct Expansions {
    model: Option<Arc<ModelAnalysis>>,
    /// By the text of the declaration.
    entries: FxHashMap<Box<str>, Entry>,
}

struct Entry {
    start: usize,
    /// How often it mentions the file's constants, sets and `def`s. A name that stops being one is missed here.
    reads: usize,
    /// How often it uses a built-in name. One that a new symbol hides is missed here.
    builtins: usize,
    expansion: Option<Expansion>,
}

#[derive(Clone)]
pub struct Expansion {
    pub property: Arc<Property>,
    pub origins: Arc<[NodeOrigin]>,
    /// What it took to expand.
    pub steps: usize,
}

/// Carries entries over, as the declarations of the new version are visited in order.
pub struct Reuse<'a> {
    text: &'a str,
    names: &'a Names,
    earlier: FxHashMap<Box<str>, Entry>,
    kept: Expansions,
    unchanged: FxHashSet<EntityId>,
    /// Where each unchanged `def` starts now, by where it did before.
    def_starts: BTreeMap<usize, usize>,
}

impl<'a> Reuse<'a> {
    pub fn new(earlier: Expansions, text: &'a str, names: &'a Names, model: &Arc<ModelAnalysis>) -> Self {
        let has_same_model = earlier.model.is_some_and(|earlier| Arc::ptr_eq(&earlier, model));
        let earlier = if has_same_model { earlier.entries } else { FxHashMap::default() };
        let mut kept = Expansions { model: Some(model.clone()), entries: FxHashMap::default() };
        kept.entries.reserve(earlier.len());
        Self { text, names, earlier, kept, unchanged: FxHashSet::default(), def_starts: BTreeMap::new() }
    }

    pub fn finish(self) -> Expansions {
        self.kept
    }

    /// Visits a declaration whose names have no errors, and returns its expansion if it is an unchanged property.
    pub fn visit(&mut self, declaration: &Declaration) -> Option<Expansion> {
        let (span, text) = (declaration.span, &self.text[declaration.span.range()]);
        let (mut reads, mut reads_unchanged) = (0, true);
        for mention in self.names.mentions_in(span).iter().filter(|mention| mention.role == Role::Read) {
            let id = mention.entity;
            if !self.names.is_inherited(id) && matches!(self.names[id].kind, Kind::Constant | Kind::Set | Kind::Def) {
                reads += 1;
                reads_unchanged &= self.unchanged.contains(&id);
            }
        }
        let builtins = self.names.builtins_in(span).len();
        let is_unchanged = |entry: &Entry| reads_unchanged && entry.reads == reads && entry.builtins == builtins;
        let found = self.earlier.remove_entry(text).filter(|(_, entry)| is_unchanged(entry));
        let Some((key, mut entry)) = found else {
            self.kept.entries.insert(text.into(), Entry { start: span.start, reads, builtins, expansion: None });
            return None;
        };
        let earlier_start = mem::replace(&mut entry.start, span.start);
        match &declaration.kind {
            DeclarationKind::Const { name, .. } | DeclarationKind::Set { name, .. } => {
                self.unchanged.extend(self.names.resolved(name));
            }
            DeclarationKind::Def(def) => {
                self.unchanged.extend(self.names.resolved(&def.name));
                self.def_starts.insert(earlier_start, span.start);
            }
            _ => {}
        }
        if let Some(expansion) = &mut entry.expansion {
            self.move_origins(Arc::make_mut(&mut expansion.origins), (earlier_start, span.start));
        }
        let expansion = entry.expansion.clone();
        self.kept.entries.insert(key, entry);
        expansion
    }

    /// Remembers the expansion of a property, if it has been visited.
    pub fn keep(&mut self, declaration: Span, expansion: &Expansion) {
        let entry = self.kept.entries.get_mut(&self.text[declaration.range()]);
        if let Some(entry) = entry.filter(|entry| entry.start == declaration.start) {
            entry.expansion = Some(expansion.clone());
        }
    }

    /// `property` is where it started, and where it starts now.
    fn move_origins(&self, origins: &mut [NodeOrigin], property: (usize, usize)) {
        let shift = |span: &mut Span, (from, to): (usize, usize)| {
            *span = Span::new(span.start - from + to, span.end - from + to);
        };
        for NodeOrigin { span, call, binder, interval, .. } in origins {
            let home = call.as_mut().map_or(property, |call| {
                shift(call, property);
                let def = self.def_starts.range(..=span.start).next_back();
                def.map(|(&from, &to)| (from, to)).expect("an unchanged property calls only unchanged defs")
            });
            [Some(span), binder.as_mut(), interval.as_mut()].into_iter().flatten().for_each(|span| shift(span, home));
        }
    }
}
