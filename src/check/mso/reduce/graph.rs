//! The configurations that a model could reach if its clocks allowed everything.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::check::mso::bulk::Bulk;
use crate::check::{Budget, Stop};
use crate::model::{ClockCondition, ClockId, Configuration, EdgeId, Model, Rational, Stepper};

/// More would only fill the memory, and take long to do so.
const MOST_STARTS: u64 = 1 << 26;

pub struct Graph {
    pub configurations: Vec<Configuration>,
    /// One for each configuration.
    pub vertices: Vec<Vertex>,
    /// The first so many configurations are the initial ones.
    pub initial: usize,
}

pub struct Vertex {
    pub invariant: ClockCondition,
    pub frozen: bool,
    pub arcs: Vec<Arc>,
}

pub struct Arc {
    pub hop: Hop,
    pub guard: ClockCondition,
    pub resets: Vec<(ClockId, Rational)>,
}

/// A move of the model, as evidence reports it.
#[derive(Clone, Debug)]
pub struct Hop {
    pub edges: Vec<EdgeId>,
    /// The index of a configuration.
    pub target: usize,
}

impl Graph {
    pub fn of(model: &Model, budget: &Budget) -> Result<Bulk<Self>, Stop> {
        if model.start_values() > MOST_STARTS {
            return Err(Stop::Declined(
                "`mso` lists the values of variables one by one, and there are too many".into(),
            ));
        }
        let stepper = Stepper::new(model);
        let mut found = Bulk::new(IndexSet::<Configuration, FxBuildHasher>::default());
        for configuration in stepper.initial() {
            budget.poll()?;
            found.insert(configuration);
        }
        let initial = found.len();
        let mut vertices = Bulk::new(Vec::new());
        while let Some(configuration) = found.get_index(vertices.len()).cloned() {
            budget.reserve(0)?;
            let mut arcs = Vec::new();
            budget.each_move(&stepper, &configuration, |outcome| {
                arcs.extend(outcome.ok().map(|step| Arc {
                    hop: Hop { edges: step.edges.to_vec(), target: found.insert_full(step.target).0 },
                    guard: step.guard,
                    resets: step.resets.to_vec(),
                }));
            })?;
            let (invariant, frozen) = (stepper.invariant(&configuration)?, stepper.is_frozen(&configuration)?);
            vertices.push(Vertex { invariant, frozen, arcs });
        }
        Ok(vertices.map(|vertices| Self { configurations: found.take().into_iter().collect(), vertices, initial }))
    }
}
