//! The hover of a name: its declaration, its documentation, and what is known of it.

use super::{Hover, Subject, carriers, parts};
use crate::analysis::{Binding, Entity, EntityId, Mention, SpecAnalysis, Table};
use crate::ide::branching::branchings;
use crate::ide::instances::{dotted_path, instances, written_indices};
use crate::ide::wording::{code, code_list, excerpt, one_line};
use crate::ide::{File, Kind, Role, tree};
use crate::logic::NodeId;
use crate::model::Value;
use crate::source::Span;
use crate::syntax::ast::DeclarationKind;

pub fn describe(file: File, mention: Mention) -> Hover {
    let (id, names) = (mention.entity, file.names());
    let (entity, home) = (&names[id], file.home_of(id));
    let mut hover = Hover {
        span: mention.span,
        code: declaration(home, id),
        documentation: entity.doc.as_deref().map(Into::into),
        ..Hover::default()
    };
    match entity.kind {
        Kind::Constant if home.parsed().is_none() => {
            let found = instances(file, id, &written_indices(file, mention.span));
            hover.code = parts::constants(file, &found).unwrap_or(hover.code);
        }
        Kind::Constant | Kind::Set => hover.notes.extend(value(file, mention, &hover.code)),
        Kind::Symbol => hover.notes.push(symbol(file, entity)),
        Kind::LoopVariable => hover.notes.push(loop_variable(file, entity)),
        Kind::Parameter => hover.notes.push(parameter(entity)),
        Kind::Path => {
            let branching = branchings(file, Span::empty(entity.span.end));
            hover.notes.extend(branching.iter().map(|branching| branching.describe(file.semantics())));
        }
        Kind::Proposition => hover.notes = carriers::describe(file, mention),
        Kind::State | Kind::Variable | Kind::Clock | Kind::Process | Kind::Action => {
            let found = instances(file, id, &written_indices(file, mention.span));
            match (home.parsed(), found.first().and_then(|first| first.span)) {
                (None, _) => hover.code = parts::declaration(file, id, &found).unwrap_or(hover.code),
                (Some(_), _) if mention.role == Role::Declaration => {
                    declared_at(home, entity, mention.span, &mut hover)
                }
                (Some(_), Some(span)) => declared_at(home, entity, span, &mut hover),
                (Some(_), None) => {}
            }
            hover.notes = parts::describe(file, id, &found);
        }
        Kind::Def | Kind::Property => {}
    }
    if let File::Spec(spec) = file {
        hover.subject = subject(spec, entity);
    }
    hover
}

/// As it is written, without a body that would be too much.
fn declaration(home: File, id: EntityId) -> String {
    let entity = &home.names()[id];
    if let Kind::Proposition | Kind::Action = entity.kind {
        let keyword = if entity.kind == Kind::Action { "sync" } else { "prop" };
        let indices = if entity.arities.contains(&0) { "" } else { "(…)" };
        return format!("{keyword} {}{indices}", dotted_path(home.names(), id).join("."));
    }
    let Some(parsed) = home.parsed() else { return dotted_path(home.names(), id).join(".") };
    let with_indices = || {
        let written = tree::parts_up_to(parsed, entity.span).and_then(<[_]>::last);
        one_line(parsed, written.map_or(entity.span, |written| written.span))
    };
    match entity.kind {
        Kind::Symbol => entity.name.to_string(),
        Kind::Clock => format!("clock {}", with_indices()),
        Kind::Process => format!("process {}", with_indices()),
        Kind::Path => one_line(parsed, entity.declaration) + ".",
        Kind::LoopVariable => one_line(parsed, entity.declaration),
        Kind::Property | Kind::Parameter => {
            let equals = tree::tokens_in(parsed, entity.declaration).iter().find(|it| it.text(home.text()) == "=");
            one_line(parsed, Span::new(entity.declaration.start, equals.map_or(entity.span.end, |it| it.span.start)))
        }
        _ => excerpt(home.text(), entity.declaration),
    }
}

/// Of the declarations that share a name, shows the one at `span`.
fn declared_at(home: File, entity: &Entity, span: Span, hover: &mut Hover) {
    let Some(declaration) = home.parsed().and_then(|parsed| tree::declaration_at(parsed, span.start)) else { return };
    if matches!(entity.kind, Kind::State | Kind::Variable) {
        hover.code = excerpt(home.text(), declaration.span);
        hover.documentation = declaration.doc.as_deref().map(Into::into).or(hover.documentation.take());
    }
}

/// Nothing if the declaration spells it out already, or if each turn of a loop may have another.
fn value(file: File, mention: Mention, declaration: &str) -> Option<String> {
    let names = file.names();
    let (value, sentence) = match (&names.values[mention.entity.index()], names[mention.entity].scope) {
        (Some(Binding::Set(set)), None) => (set.to_string(), "Its members are"),
        (Some(Binding::Value(value)), None) => (value.to_string(), "Its value is"),
        (Some(Binding::Truth(truth)), None) => (truth.to_string(), "Its value is"),
        (Some(Binding::Table(table)), None) => return Some(entries(file, mention, table)),
        _ => return None,
    };
    (!declaration.ends_with(&format!("= {value};"))).then(|| format!("{sentence} {}.", code(value)))
}

/// The entry that is read, if its indices are constant.
fn entries(file: File, mention: Mention, table: &Table) -> String {
    let indices = written_indices(file, mention.span).pop().and_then(|it| it.into_iter().collect::<Option<Vec<_>>>());
    match indices.and_then(|indices| table.spell(&indices)) {
        Some(entry) => format!("This entry is {}.", code(entry)),
        None => format!("A table, indexed by {}.", code(table.ranges())),
    }
}

fn symbol(file: File, symbol: &Entity) -> String {
    let (names, value) = (file.names(), Value::Symbol(symbol.name.clone()));
    let has_it = |id: EntityId| matches!(&names.values[id.index()], Some(Binding::Set(set)) if set.contains(&value));
    let sets = names
        .entities()
        .filter(|&(id, it)| it.kind == Kind::Set && it.scope.is_none() && has_it(id))
        .map(|(_, set)| &set.name);
    match code_list(sets) {
        sets if sets.is_empty() => "A symbol. It is in no named set.".into(),
        sets => format!("A symbol, in {sets}."),
    }
}

fn loop_variable(file: File, variable: &Entity) -> String {
    let names = file.names();
    let set = names.mentions_in(variable.declaration).iter().find(|it| names[it.entity].kind == Kind::Set);
    match set.filter(|set| names[set.entity].scope.is_none()).and_then(|set| names.values[set.entity.index()].as_ref())
    {
        Some(Binding::Set(set)) => format!("A loop variable, which takes each value in {}.", code(set)),
        _ => "A loop variable.".into(),
    }
}

fn parameter(parameter: &Entity) -> String {
    match parameter.usage() {
        Some(usage) => format!("The parameter `{}` stands for {}.", parameter.name, usage.with_article()),
        None => format!("The def does not use the parameter `{}`.", parameter.name),
    }
}

fn subject(spec: &SpecAnalysis, entity: &Entity) -> Option<Subject> {
    if entity.kind == Kind::Property {
        return spec.properties.iter().position(|it| it.name_span == entity.span).map(Subject::Property);
    }
    if entity.kind != Kind::Path {
        return None;
    }
    let declaration = tree::declaration_at(&spec.parsed, entity.span.start)?;
    let is_in_def = matches!(declaration.kind, DeclarationKind::Def(_));
    let candidates = spec.properties.iter().enumerate().filter(|(_, it)| is_in_def || it.span == declaration.span);
    let uses = candidates.map(|(index, property)| {
        let nodes = property.origins.iter().enumerate().filter(|(_, origin)| origin.binder == Some(entity.span));
        (index, nodes.map(|(node, _)| NodeId::from(node)).collect::<Vec<_>>())
    });
    Some(Subject::Path(uses.filter(|(_, nodes)| !nodes.is_empty()).collect()))
}
