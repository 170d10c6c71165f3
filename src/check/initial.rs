//! Turns reads of a path's initial values into plain reads, so that no engine has to know of them.
//!
//! A variable that is never written still has its initial value. Any other gets a copy that starts as it does and is
//! never written. A branch shares the copies with its parent exactly when it shares the start.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Stop;
use super::evidence::Witness;
use crate::logic::{Formula, Node, Property};
use crate::model::{Cell, Configuration, Expr, Family, FamilyId, Model, Name, Start, Variable, VariableId, When};

/// A model and a property with the same verdict as the user's. Every id of theirs keeps its meaning.
pub struct WithCopies {
    model: Model,
    property: Property,
    /// The length of a configuration of the user's model.
    own_slots: usize,
}

impl WithCopies {
    /// `None` if the property reads no initial value.
    pub fn of(model: &Model, property: &Property) -> Result<Option<Self>, Stop> {
        let cells = cells_read_initially(&property.formula);
        if cells.is_empty() {
            return Ok(None);
        }
        if cells.iter().any(|cell| matches!(cell, Cell::At(_))) {
            return Err(Stop::Declined("only a variable has an initial value".into()));
        }
        let mut copier = Copier::new(model, &cells);
        let mut formula = Formula::default();
        for mut node in property.formula.nodes().iter().cloned() {
            if let Node::Compare(_, left, right) = &mut node {
                [left, right].into_iter().for_each(|side| side.rewrite(&mut |part| copier.redirect(part)));
            }
            formula.add(node);
        }
        let own_slots = model.processes.len() + model.variables.len();
        Ok(Some(Self { model: copier.model, property: Property { formula, ..*property }, own_slots }))
    }

    pub fn parts(&self) -> (&Model, &Property) {
        (&self.model, &self.property)
    }

    /// Makes them executions of the user's model.
    pub fn strip(&self, witnesses: &mut [Witness]) {
        let strip = |configuration: &mut Configuration| configuration.0 = configuration.0[..self.own_slots].into();
        for Witness { execution, .. } in witnesses {
            strip(&mut execution.start);
            execution.steps.iter_mut().for_each(|step| strip(&mut step.target));
        }
    }
}

fn cells_read_initially(formula: &Formula) -> FxHashSet<&Cell> {
    let mut cells = FxHashSet::default();
    for node in formula.nodes() {
        let Node::Compare(_, left, right) = node else { continue };
        for side in [left, right] {
            side.walk(&mut |part| {
                if let Expr::On(_, When::Initial, cell) = part {
                    cells.insert(cell);
                }
            });
        }
    }
    cells
}

struct Copier {
    model: Model,
    copies: BTreeMap<VariableId, VariableId>,
    families: FxHashMap<FamilyId, FamilyId>,
}

impl Copier {
    fn new(original: &Model, cells: &FxHashSet<&Cell>) -> Self {
        let is_written = original.written_variables();
        let mut copied = BTreeSet::new();
        for cell in cells {
            let mut variables = cell.variables(original);
            variables.retain(|variable| is_written[variable.index()]);
            copied.extend(variables);
        }
        // An address counts on from its first variable, so its copies must lie as the originals do. To copy those of
        // one address can draw in another that overlaps it.
        let spans: BTreeSet<_> = cells.iter().filter_map(|cell| span(cell)).collect();
        let is_partly_copied = |copied: &BTreeSet<_>, &(first, last): &(VariableId, VariableId)| {
            (1..=last.index() - first.index()).contains(&copied.range(first..=last).count())
        };
        while let Some((first, last)) = spans.iter().find(|span| is_partly_copied(&copied, span)) {
            copied.extend((first.0..=last.0).map(VariableId));
        }
        let mut model = original.clone();
        let mut copies = BTreeMap::new();
        for variable in copied {
            let Variable { name, domain, start } = original.variables[variable.index()].clone();
            let start = if start == Start::Any { Start::SameAs(variable) } else { start };
            copies.insert(variable, model.variables.len().into());
            model.variables.push(Variable { name: initial(name), domain, start });
        }
        Self { model, copies, families: FxHashMap::default() }
    }

    fn redirect(&mut self, part: &mut Expr) {
        let Expr::On(_, when @ When::Initial, cell) = part else { return };
        *when = When::Now;
        match cell {
            Cell::Variable(address) => address.first = self.copy_of(VariableId(address.first)).0,
            Cell::Member(family, _) => *family = self.copy_of_family(*family),
            Cell::Local(_) | Cell::Entry(..) | Cell::At(_) => {}
        }
    }

    fn copy_of(&self, variable: VariableId) -> VariableId {
        self.copies.get(&variable).copied().unwrap_or(variable)
    }

    fn copy_of_family(&mut self, family: FamilyId) -> FamilyId {
        if let Some(&known) = self.families.get(&family) {
            return known;
        }
        let Family { name, mut members } = self.model.families[family.index()].clone();
        members.values_mut().for_each(|member| *member = self.copy_of(*member));
        let mut copy = family;
        if members != self.model.families[family.index()].members {
            copy = self.model.families.len().into();
            self.model.families.push(Family { name: initial(name), members });
        }
        self.families.insert(family, copy);
        copy
    }
}

/// The first and the last variable that an address with subscripts can choose.
fn span(cell: &Cell) -> Option<(VariableId, VariableId)> {
    let Cell::Variable(address) = cell else { return None };
    let last = address.positions().into_iter().max().filter(|_| address.fixed().is_none())?;
    Some((VariableId(address.first), last.into()))
}

/// So that a message about a copy reads as the formula does.
fn initial(mut name: Name) -> Name {
    name.0.first_mut().into_iter().for_each(|part| part.base = format!("initial {}", part.base).into());
    name
}

#[cfg(test)]
mod tests {
    use crate::analysis::{ModelFormat, fixture};
    use crate::check::{Cancellation, Engine, Options, Verdict, check};

    const SHIFT: &str = "
        var n: 0..2 = any;
        var fixed: 0..1 = any;
        for i in 0..1 { var cell(i): 0..1 = any; }
        process P {
          clock x;
          initial state first invariant x <= 0;
          state second invariant x <= 1;
          state done;
          first -> second do n = (n + 1) % 3;
          second -> done when x == 1 do cell(1) = 0;
        }";

    #[track_caller]
    fn decides(model: &str, format: ModelFormat, formula: &str, verdict: Verdict) {
        let specification = format!("bound 2; runs full; property it = {formula};");
        let (model, properties) = fixture::elaborate_as(model, format, &specification);
        for engine in [Engine::Zones, Engine::Mso] {
            let options = Options { engine: Some(engine), ..Options::default() };
            let outcome = check(&model, &properties[0], &options, &Cancellation::default());
            assert_eq!(outcome.verdict, verdict, "{engine:?}: {formula}");
        }
    }

    #[test]
    fn an_initial_value_outlasts_every_write() {
        let decides = |formula, verdict| decides(SHIFT, ModelFormat::Native, formula, verdict);
        decides("forall a. n[a] == (initial n[a] + 1) % 3 & G n[a] == (initial n[a] + 1) % 3", Verdict::Holds);
        decides("forall a. n[a] == initial n[a]", Verdict::Violated);
        decides("forall a. G fixed[a] == initial fixed[a]", Verdict::Holds);
        decides("forall a. G (fixed[a] == 0 -> cell(fixed[a])[a] == initial cell(fixed[a])[a])", Verdict::Holds);
        decides("forall a. G cell(fixed[a])[a] == initial cell(fixed[a])[a]", Verdict::Violated);
    }

    #[test]
    fn only_a_branch_at_time_zero_can_start_otherwise() {
        let decides = |formula, verdict| decides(SHIFT, ModelFormat::Native, formula, verdict);
        decides("forall a. exists b. initial cell(1)[a] != initial cell(1)[b]", Verdict::Holds);
        decides("forall a. G[1,2) forall b. initial cell(1)[a] == initial cell(1)[b]", Verdict::Holds);
        decides(
            "exists a, b. G[1,2) (cell(1)[a] == cell(1)[b] & initial cell(1)[a] != initial cell(1)[b])",
            Verdict::Holds,
        );
    }

    #[test]
    fn an_imported_array_keeps_its_initial_values() {
        let model = "system:s\nevent:e\nint:3:0:5:4:list\nint:1:0:2:0:at\nprocess:P\nlocation:P:l{initial:}\n\
                     edge:P:l:l:e{provided:at<2:do:list[1]=0;at=at+1}\n";
        decides(model, ModelFormat::TChecker, "forall a. G initial list(at[a])[a] == 4", Verdict::Holds);
        decides(model, ModelFormat::TChecker, "forall a. G list(at[a])[a] == 4", Verdict::Violated);
    }
}
