//! `hcmtl export`. Standard output carries the export alone, so errors in the files go to standard error.

use std::slice;

use super::arguments::{Export, ExportFormat};
use super::inputs::{self, Input};
use super::{Failure, Status, excerpt, terminal, threads};
use crate::analysis::{AnalysedProperty, SpecOptions};
use crate::check::{Budget, Cancellation, Options, mso};
use crate::explain;
use crate::model::Model;

pub fn run(arguments: &Export) -> Result<Status, Failure> {
    let cannot = |why: &str| Failure::cannot("export", &arguments.file, why);
    if arguments.file.is_dir() {
        return Err(cannot("it is a folder"));
    }
    let inputs =
        inputs::load(slice::from_ref(&arguments.file), SpecOptions { bound: arguments.bound }, &arguments.overrides)?;
    let errors = inputs.iter().flat_map(Input::diagnostics).filter(|located| located.diagnostic.is_error());
    errors.for_each(|error| terminal::print_aside(&(excerpt::render(error) + "\n")));
    let model = model(&inputs).filter(|_| !inputs.iter().any(Input::has_errors));
    let model = model.ok_or_else(|| cannot("it has errors"))?;

    let translate = match arguments.format {
        ExportFormat::Dot => return print(&explain::dot(model)),
        ExportFormat::Mso => mso::export_formula,
        ExportFormat::Mona => mso::export_mona,
    };
    let property = property(&inputs, arguments)?.property.as_ref().ok_or_else(|| cannot("it has errors"))?;
    let (_, memory) = threads::fit_under_cap(1, Options::default().memory);
    let budget = Budget::new(Cancellation::default(), None, memory);
    print(&translate(model, property, &budget).map_err(|stop| cannot(&format!("{stop}; try a smaller --bound")))?)
}

fn model(inputs: &[Input]) -> Option<&Model> {
    match inputs.first()? {
        Input::Model(file) => file.analysis.as_ref().ok()?.model.as_deref(),
        Input::Specification { .. } => None,
    }
}

fn property<'a>(inputs: &'a [Input], arguments: &Export) -> Result<&'a AnalysedProperty, Failure> {
    let cannot = |why: &str| Failure::cannot("export", &arguments.file, why);
    let Some(specification @ Input::Specification { .. }) = inputs.last() else {
        return Err(cannot("this format needs a specification, and a model can only be exported as `dot`"));
    };
    if let Some(name) = &arguments.property {
        inputs::require_property(inputs, name)?;
    }
    let is_wanted =
        |property: &&AnalysedProperty| arguments.property.as_ref().is_none_or(|name| *name == property.name);
    let mut wanted = specification.properties().iter().filter(is_wanted);
    match (wanted.next(), wanted.next()) {
        (Some(only), None) => Ok(only),
        (Some(first), Some(_)) => {
            Err(cannot(&format!("it has several properties; pick one, as in `--property {}`", first.name)))
        }
        (None, _) => Err(cannot("it has no property")),
    }
}

fn print(export: &str) -> Result<Status, Failure> {
    terminal::print_verbatim(export.as_bytes())?;
    Ok(Status::Success)
}
