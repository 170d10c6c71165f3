//! Elaborates a `.hcmtl` file into properties.

mod atoms;
mod expand;
mod header;
mod normal_form;
mod on_paths;
mod parts;
mod reuse;

use std::sync::Arc;

use expand::Expander;
use header::Settings;
pub use reuse::Expansions;
use reuse::{Expansion, Reuse};
use rustc_hash::FxHashSet;

use super::evaluate::Evaluator;
use super::limits::{MAX_PROPERTY_STEPS, MAX_STEPS, spelled};
use super::names::Names;
use super::repair::{declare_after, declare_before};
use super::report::{Annotate, Failed, Fallible, Report};
use super::resolve::resolve_spec;
use super::{AnalysedProperty, ModelInput, SpecAnalysis, SpecOptions};
use crate::logic::Property;
use crate::model::Rational;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::Parsed;
use crate::syntax::ast::{self, Declaration, DeclarationKind, Expr};

pub fn analyse(
    parsed: Arc<Parsed>,
    input: ModelInput,
    options: SpecOptions,
    mut earlier: Option<&mut Expansions>,
) -> SpecAnalysis {
    let mut report = Report::starting_with(&parsed.diagnostics);
    let settings = header::read(&parsed, &input, &mut report);
    let model_analysis = match input {
        ModelInput::Analysed { analysis, .. } => Some(analysis),
        _ => None,
    };
    let model = model_analysis.as_ref().and_then(|analysis| analysis.model.clone());
    let inherited = model_analysis.as_ref().map(|analysis| Names::inheriting(analysis.names.clone()));
    let (mut names, faulty) = resolve_spec(&parsed, inherited.unwrap_or_default(), model.is_none(), &mut report);

    let sound_model = model.as_deref().zip(model_analysis.as_ref().map(|analysis| &analysis.catalog));
    let reuse = earlier.as_deref_mut().map(std::mem::take).zip(model_analysis.as_ref());
    let reuse = reuse.map(|(earlier, model)| Reuse::new(earlier, &parsed.text, &names, model));
    let mut elaborator = Elaborator {
        expander: Expander::new(Evaluator::new(&parsed.text, &names, report), sound_model),
        settings: &settings,
        options,
        faulty,
        file_bound: None,
        spent: Some(0),
        reuse,
    };
    let properties: Vec<_> = parsed.declarations.iter().filter_map(|it| elaborator.declaration(it)).collect();
    if let Some((earlier, reuse)) = earlier.zip(elaborator.reuse) {
        *earlier = reuse.finish();
    }
    let Evaluator { report, bindings, .. } = elaborator.expander.evaluator;
    names.values = bindings;
    let is_complete = properties.iter().all(|analysed| analysed.property.is_some());
    assert!(is_complete || report.error_count() > 0, "a property was left out, and no error says why");
    SpecAnalysis {
        diagnostics: report.finish(),
        model,
        header: settings.header,
        properties,
        parsed,
        names,
        model_analysis,
    }
}

struct Elaborator<'a> {
    expander: Expander<'a>,
    settings: &'a Settings,
    options: SpecOptions,
    /// Where the declarations start whose names have errors.
    faulty: FxHashSet<usize>,
    /// The file's `bound`, once it has been read.
    file_bound: Option<(Fallible<Rational>, Span)>,
    /// The steps of the declarations so far. `None` once it has been reported that they are too many.
    spent: Option<usize>,
    reuse: Option<Reuse<'a>>,
}

impl<'a> Elaborator<'a> {
    fn declaration(&mut self, declaration: &'a Declaration) -> Option<AnalysedProperty> {
        let blame = match &declaration.kind {
            DeclarationKind::Property(ast::Property { name, .. }) | DeclarationKind::Def(ast::Def { name, .. }) => {
                name.span
            }
            _ => declaration.span,
        };
        self.allow_steps(blame);
        let is_sound = self.spent.is_some() && !self.faulty.contains(&declaration.span.start);
        let earlier = self.reuse.as_mut().filter(|_| is_sound).and_then(|reuse| reuse.visit(declaration));
        let mut analysed = None;
        match &declaration.kind {
            DeclarationKind::Property(property) if !property.name.is_missing() => {
                analysed = Some(self.property(property, declaration, is_sound, earlier));
            }
            _ if declaration.broken => {}
            DeclarationKind::Def(def) => self.expander.define(def, is_sound),
            DeclarationKind::Bound(bound) => {
                let value = self.bound(bound).ok().filter(|_| is_sound).ok_or(Failed);
                self.file_bound = Some((value, bound.span));
            }
            // A failure shows in the properties that use the name.
            _ => self.expander.evaluator.define(declaration, is_sound).unwrap_or(()),
        }
        self.spent = self.spent.map(|spent| spent + self.expander.evaluator.spent());
        analysed
    }

    /// Starts on a declaration, which fails at its first step if the file has had its share.
    fn allow_steps(&mut self, blame: Span) {
        let evaluator = &mut self.expander.evaluator;
        evaluator.allow(MAX_PROPERTY_STEPS);
        evaluator.blame = blame;
        if self.spent.take_if(|spent| *spent > MAX_STEPS).is_some() {
            evaluator.too_large(format!(
                "expanding the file takes more than {} steps, so nothing is checked from here on; move the rest to \
                 another file",
                spelled(MAX_STEPS)
            ));
        } else if self.spent.is_none() {
            evaluator.exhaust();
        }
    }

    fn bound(&mut self, expr: &Expr) -> Fallible<Rational> {
        let bound = self.expander.evaluator.number(expr)?;
        if bound > Rational::ZERO {
            return Ok(bound);
        }
        let message = format!("the bound is {bound}, which leaves no time to check; make it positive");
        Err(self.expander.evaluator.report.say(Code::BadBound, expr.span, message))
    }

    fn property(
        &mut self,
        written: &'a ast::Property,
        declaration: &Declaration,
        is_sound: bool,
        earlier: Option<Expansion>,
    ) -> AnalysedProperty {
        let own_bound = written.bound.as_deref();
        let bound_span = own_bound.map(|bound| bound.span).or(self.file_bound.map(|(_, span)| span));
        let elaborated =
            if declaration.broken { Err(Failed) } else { self.elaborate(written, declaration.span, earlier) };
        let (property, origins) = elaborated.ok().filter(|_| is_sound).map(|it| (it.property, it.origins)).unzip();
        AnalysedProperty {
            name: written.name.text.to_string(),
            name_span: written.name.span,
            span: declaration.span,
            bound_span: bound_span.filter(|_| self.options.bound.is_none()),
            property,
            origins: origins.unwrap_or_default(),
        }
    }

    fn elaborate(&mut self, written: &'a ast::Property, span: Span, earlier: Option<Expansion>) -> Fallible<Expansion> {
        let in_file = written.bound.as_ref().map(|own| self.bound(own)).or(self.file_bound.map(|(bound, _)| bound));
        let bound = self.options.bound.map(Ok).or(in_file).unwrap_or_else(|| Err(self.missing_bound(written, span)));
        let range = bound.ok().zip(self.settings.runs.ok());
        if let Some(earlier) = earlier.filter(|it| range == Some((it.property.bound, it.property.runs))) {
            return self.expander.evaluator.spend(earlier.steps).map(|()| earlier);
        }

        let (spent, reported) = (self.expander.evaluator.spent(), self.expander.evaluator.report.count());
        let root = self.expander.expand(&written.body, bound.ok())?;
        let Expander { parts, evaluator, reader, .. } = &mut self.expander;
        let (formula, root, origins) = normal_form::build(parts, root, evaluator)?;
        let (bound, runs) = range.filter(|_| reader.0.is_some()).ok_or(Failed)?;
        let property = Arc::new(Property { formula, root, bound, runs });
        let expansion = Expansion { property, origins: origins.into(), steps: evaluator.spent() - spent };
        // A warning would not be given again.
        if let Some(reuse) = self.reuse.as_mut().filter(|_| evaluator.report.count() == reported) {
            reuse.keep(span, &expansion);
        }
        Ok(expansion)
    }

    fn missing_bound(&mut self, property: &ast::Property, span: Span) -> Failed {
        // A `bound` that is broken or misplaced has an error of its own.
        if self.settings.header.bound.is_some() || self.settings.has_unreadable_text {
            return Failed;
        }
        let Evaluator { text, report, .. } = &mut self.expander.evaluator;
        let name = &property.name;
        let message = format!("`{}` has no time bound; add a line such as `bound 10;` above the properties", name.text);
        let mut diagnostic = Diagnostic::new(Code::BadBound, name.span, message);
        if report.may_search() {
            let edit = match self.settings.header.model {
                Some(model) if model.end <= span.start => declare_after(text, model.end, "bound 10;"),
                _ => declare_before(text, 0, "bound 10;"),
            };
            diagnostic = diagnostic.fix("Add `bound 10;`", edit);
        }
        report.add(diagnostic)
    }
}
