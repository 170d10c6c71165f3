//! One self-contained HTML page with the verdicts and their explanations. It has no script, and loads nothing.

use indexmap::IndexSet;

use super::escape::xml;
use super::table::{Extent, Shown, Table};
use super::timeline::svg;
use super::{Explanation, Source, starts};
use crate::check::Verdict;
use crate::source::Code;

const STYLE: &str = include_str!("report.css");
const TIMELINE_COLUMNS: usize = 124;
/// A longer table starts folded.
const MOST_OPEN_ROWS: usize = 16;
const ROWS: Extent = Extent { most: 2_000, most_unfolded: 200, after_focus: 500 };
const CAVEAT: &str =
    "<p class=\"warning\">The input has errors. Any property that they touch was not checked, and is not listed.</p>\n";

pub struct ReportEntry<'a> {
    pub file: &'a str,
    pub source: Source<'a>,
    pub explanation: &'a Explanation,
}

pub fn report(entries: &[ReportEntry<'_>], input_has_errors: bool) -> String {
    let count = |word| (entries.iter().filter(|entry| verdict_of(entry) == word).count(), word);
    let counts = ["violated", "unknown", "holds"].map(count).into_iter().filter(|&(count, _)| count > 0);
    let counts =
        counts.map(|(count, word)| format!("{count} {}", if word == "holds" && count > 1 { "hold" } else { word }));
    let counts = if entries.is_empty() { "No properties".into() } else { counts.collect::<Vec<_>>().join(", ") };
    let caveat = if input_has_errors { CAVEAT } else { "" };
    let index: String = entries.iter().enumerate().map(index_row).collect();
    let sections: String = entries.iter().enumerate().map(section).collect();
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>hcmtl report: {counts}</title>\n<style>\n{STYLE}{timeline_style}</style>\n</head>\n<body>\n\
         <h1>hcmtl report</h1>\n<p class=\"about\">{counts}. Each verdict covers the executions up to its bound. In a \
         timeline, a filled dot is an instant that is included, a hollow dot is one that is not, and time is not to \
         scale.</p>\n{caveat}<table>\n<tr><th>Verdict</th><th>Property</th><th>Bound</th><th>File</th></tr>\n{index}</table>\n\
         {sections}</body>\n</html>\n",
        timeline_style = svg::STYLE,
    )
}

fn verdict_of(entry: &ReportEntry<'_>) -> &'static str {
    match entry.explanation.verdict {
        Verdict::Holds => "holds",
        Verdict::Violated => "violated",
        Verdict::Unknown(_) => "unknown",
    }
}

fn index_row((number, entry): (usize, &ReportEntry<'_>)) -> String {
    let (verdict, name, file) = (verdict_of(entry), xml(&entry.source.property.name), xml(entry.file));
    // Someone who reads no further must not take a vacuous `holds` for a real one.
    let codes: IndexSet<_> =
        entry.explanation.remarks.iter().filter_map(|remark| remark.code).map(Code::name).collect();
    let warnings: String = codes.iter().map(|code| format!(" <span class=\"warning\">({code})</span>")).collect();
    format!(
        "<tr class=\"{verdict}\"><td class=\"verdict\">{verdict}{warnings}</td>\
         <td><a href=\"#property-{number}\">{name}</a></td><td>{}</td><td>{file}</td></tr>\n",
        entry.explanation.bound
    )
}

fn section((number, entry): (usize, &ReportEntry<'_>)) -> String {
    let ReportEntry { file, source, explanation } = *entry;
    let verdict = verdict_of(entry);
    let mut html = format!(
        "<section id=\"property-{number}\" class=\"{verdict}\">\n<h2>{} <span class=\"verdict\">{verdict}</span></h2>\n\
         <p class=\"about\">{}, bound {}</p>\n<p class=\"sentence\">{}</p>\n<pre>{}</pre>\n",
        xml(&source.property.name),
        xml(file),
        explanation.bound,
        explanation.opening.html(),
        marked_source(explanation, source),
    );
    html.extend(explanation.pointer_to_stop(source).map(|pointer| format!("<p>{}</p>\n", xml(&pointer))));
    if let Some(executions) = &explanation.executions {
        html += &svg::draw(&executions.timeline, TIMELINE_COLUMNS, explanation.sentence(), "");
        let arrays = starts::lines(&executions.trace, &Vec::from_iter(&executions.trace.paths), TIMELINE_COLUMNS);
        if !arrays.is_empty() {
            let lines: Vec<String> = arrays.iter().map(|line| xml(&line.render(false))).collect();
            html += &format!("\n<pre>{}</pre>", lines.join("\n"));
        }
    }
    if !explanation.remarks.is_empty() {
        html += "\n<ul>\n";
        for remark in &explanation.remarks {
            let code = remark.code.map(|code| format!("<span class=\"warning\">{}:</span> ", code.name()));
            let example = remark.example.as_ref().map(|example| table(&example.table)).unwrap_or_default();
            html += &format!("<li>{}{}{example}</li>\n", code.unwrap_or_default(), remark.text.html());
        }
        html += "</ul>\n";
    }
    html.extend(explanation.executions.as_ref().map(|executions| table(&executions.table)));
    html + "</section>\n"
}

/// The property with the subformula to blame marked, and the line of the `def` if that is where it stands.
fn marked_source(explanation: &Explanation, source: Source<'_>) -> String {
    let text = |from: usize, to: usize| {
        let lines = source.text[from..to].replace("\r\n", "\n").replace('\t', "  ");
        lines.split(['\n', '\r']).map(xml).collect::<Vec<_>>().join("\n")
    };
    let whole = source.property.span;
    let origin = explanation.culprit.as_ref().map(|culprit| source.property.origins[culprit.node.index()]);
    let marked = origin.map(|origin| origin.call.unwrap_or(origin.span)).filter(|&span| whole.contains(span));
    let (Some(marked), Some(excerpt)) = (marked, explanation.excerpt(source)) else {
        return text(whole.start, whole.end);
    };
    let mark = |inside: String| format!("<mark title=\"{}\">{inside}</mark>", xml(&excerpt.label));
    let property =
        text(whole.start, marked.start) + &mark(text(marked.start, marked.end)) + &text(marked.end, whole.end);
    let [before, inside, after] = excerpt.parts.each_ref().map(|part| xml(part));
    if origin.is_some_and(|origin| origin.call.is_some()) {
        format!("{before}{}{after}\n\n{property}", mark(inside))
    } else {
        property
    }
}

fn table(table: &Table) -> String {
    let headings: String = table.headings.iter().map(|heading| format!("<th>{}</th>", xml(heading))).collect();
    let row = |shown| match shown {
        Shown::Gap(words) => format!("<tr><td colspan=\"{}\">{words}</td></tr>\n", table.headings.len() + 1),
        Shown::Row { row, is_focus } => {
            let cells: String =
                row.cells.iter().map(|cell| format!("<td>{}</td>", xml(cell.as_deref().unwrap_or("·")))).collect();
            format!("<tr{}><td>{}</td>{cells}</tr>\n", if is_focus { " class=\"focus\"" } else { "" }, row.time)
        }
    };
    format!(
        "<details{}><summary>Step by step</summary>\n<table class=\"executions\">\n<tr><th>time</th>{headings}</tr>\n\
         {}</table>\n</details>\n",
        if table.rows.len() <= MOST_OPEN_ROWS { " open" } else { "" },
        table.shown(ROWS).into_iter().map(row).collect::<String>()
    )
}
