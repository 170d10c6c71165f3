//! Puts a verdict, its blame and the advice into words. Nothing here knows a place in a file.

mod blind_spots;
mod claims;
mod doubts;
mod fork;
mod formula;
mod losses;
mod obstacles;
mod opening;
mod parting;
mod subject;
mod surprises;
mod values;

pub use doubts::code_of;
pub use opening::no_verdict;
pub use subject::Subject;

use std::sync::Arc;

use super::Trace;
use super::example::Example;
use super::fixes::Remedy;
use super::prose::{self, Prose};
use super::table::Place;
use super::variables::Variables;
use crate::check::evidence::{Blame, Changes, Claim, Execution, Moment, Witness};
use crate::logic::{Node, NodeId, Property};
use crate::model::{EdgeId, Model};
use crate::source::Code;

/// Something more to say about a verdict.
#[derive(Clone, Debug, Default)]
pub struct Remark {
    pub text: Prose,
    /// Set if it is a warning.
    pub code: Option<Code>,
    /// For a note that casts doubt on the verdict, a few words to put beside that.
    pub caveat: Option<String>,
    /// The implications that it is about.
    pub implications: Vec<NodeId>,
    /// The states and edges that it is about, each with a few words.
    pub places: Vec<(Place, Prose)>,
    pub example: Option<Arc<Example>>,
    pub remedies: Vec<Remedy>,
}

impl Remark {
    fn new(marked: &str) -> Self {
        Self { text: Prose::sentence(marked), ..Self::default() }
    }

    fn warning(code: Code, marked: &str) -> Self {
        Self { code: Some(code), ..Self::new(marked) }
    }

    fn point_at(&mut self, edges: &[EdgeId], marked: &str) {
        self.places.extend(edges.iter().map(|&edge| (Place::Edge(edge), Prose::sentence(marked))));
    }
}

/// What is known of a branch that is shown only to explain.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attempt {
    Longest,
    BestFound,
}

/// A verdict with the executions to show for it.
pub struct Story<'a> {
    pub model: &'a Model,
    pub property: &'a Property,
    pub truth: bool,
    /// The evidence, and then any execution that is shown only to explain.
    pub witnesses: &'a [Witness],
    pub blame: &'a Blame,
    /// Set if the last witness is such a one.
    pub attempt: Option<Attempt>,
    pub variables: Variables,
    /// By witness.
    changes: Vec<Changes>,
}

impl<'a> Story<'a> {
    pub fn new(
        model: &'a Model,
        property: &'a Property,
        truth: bool,
        witnesses: &'a [Witness],
        blame: &'a Blame,
    ) -> Self {
        let changes = witnesses.iter().map(|witness| Changes::of(model, &witness.execution)).collect();
        Self { model, property, truth, witnesses, blame, attempt: None, variables: Variables::of(model), changes }
    }

    /// The claim that the reader should look at: that of the example, if there is one.
    pub fn focus(&self) -> &'a Claim {
        &self.blame.example.as_deref().unwrap_or(self.blame).culprit
    }

    /// Every claim, from the focus backwards.
    pub fn claims(&self) -> impl Iterator<Item = &'a Claim> {
        let blames = self.blame.example.as_deref().into_iter().chain([self.blame]);
        let blames = self.focus().instance.as_deref().into_iter().chain(blames);
        blames.flat_map(|blame| std::iter::once(&blame.culprit).chain(blame.givens.iter().rev()))
    }

    /// Why a witness is shown, if it is no part of the evidence.
    pub fn note(&self, witness: usize) -> Option<&'static str> {
        Some(match self.attempt.filter(|_| witness + 1 == self.witnesses.len())? {
            Attempt::Longest => "keeps up longest",
            Attempt::BestFound => "came closest in a short search",
        })
    }

    /// As it is written in its quantifier.
    pub fn written_name(&self, witness: usize) -> &'a str {
        match &self.property.formula[self.witnesses[witness].quantifier] {
            Node::Quantified { name, .. } => name,
            _ => "",
        }
    }

    /// With a prime for each earlier path of the same name.
    pub fn distinct_name(&self, witness: usize) -> String {
        let name = self.written_name(witness);
        format!("{name}{}", "'".repeat((0..witness).filter(|&earlier| self.written_name(earlier) == name).count()))
    }

    /// Other executions for the property's quantifiers.
    fn example(&self, witnesses: &[Witness]) -> Arc<Example> {
        let story = Story::new(self.model, self.property, self.truth, witnesses, self.blame);
        Arc::new(Example::new(Trace::of(&story, None, Vec::new()), self.property.bound, None))
    }

    /// The beginning of an execution, whose end is what matters.
    fn example_of(&self, execution: &Execution, ending: Option<&'static str>) -> Arc<Example> {
        let focus = if ending.is_some() { execution.alive().to } else { Moment::at(execution.end) };
        Arc::new(Example::new(Trace::of_one(self, execution, ending), self.property.bound, Some(focus)))
    }

    fn path(&self, witness: usize) -> String {
        prose::name(self.distinct_name(witness))
    }

    /// The witness of each path in scope, from the outside in.
    fn scope(&self, claim: &Claim) -> Vec<usize> {
        let mut scope: Vec<usize> =
            std::iter::successors(claim.witness, |&index| self.witnesses[index].parent).collect();
        scope.reverse();
        scope
    }
}
