//! An imported model can have any text for a name, and a file any name at all.

use base64::Engine;

use super::timing_leak;
use crate::explain::{Explanation, Picture, ReportEntry, dot, escape, report};
use crate::model::{Model, Name};

const HOSTILE: &str = "<b>&\"'```[x](y)\\N\n\u{1b}[2J\u{202e}\u{1}\u{3}宽";

fn renamed(model: &Model) -> Model {
    let mut model = model.clone();
    let processes = model.processes.iter_mut().map(|process| &mut process.name);
    let locations = model.locations.iter_mut().map(|location| &mut location.name);
    let variables = model.variables.iter_mut().map(|variable| &mut variable.name);
    let others = model.propositions.iter_mut().chain(&mut model.actions).chain(&mut model.clocks);
    for (index, name) in processes.chain(locations).chain(variables).chain(others).enumerate() {
        *name = Name::plain(&format!("{HOSTILE}{index}"));
    }
    model
}

fn steers_a_terminal(text: &str) -> bool {
    text.contains(|c: char| c != '\n' && c.is_control() || c == '\u{202e}')
}

#[test]
fn names_stay_text_everywhere() {
    let case = timing_leak();
    let model = renamed(case.model());
    let explanation = Explanation::new(&model, case.property(), &case.outcome, &case.advice);

    assert!(explanation.sentence().contains("\\u{1b}[2J\\u{202e}") && !explanation.sentence().contains('\n'));
    assert!(!steers_a_terminal(&explanation.terminal(case.source(), 100, false)));
    assert!(explanation.violation(case.source()).unwrap().related.iter().all(|it| !steers_a_terminal(&it.message)));

    let markdown = explanation.markdown(case.source(), Picture::Image);
    assert!(!steers_a_terminal(&markdown));
    let outside_code: String = markdown.split("````").step_by(2).collect();
    assert!(!outside_code.contains("<b>") && !outside_code.contains("[x]"), "{outside_code}");

    let encoded = markdown.split_once("base64,").unwrap().1.split_once(')').unwrap().0;
    let image = String::from_utf8(base64::engine::general_purpose::STANDARD.decode(encoded).unwrap()).unwrap();
    let image = roxmltree::Document::parse(&image).unwrap();
    assert!(image.descendants().all(|node| !node.has_tag_name("b")));
    assert!(image.descendants().filter_map(|node| node.text()).any(|text| text.starts_with("<b>&\"'")));

    let page = report(&[ReportEntry { file: HOSTILE, source: case.source(), explanation: &explanation }], false);
    assert!(!page.contains("<b>") && page.contains("&lt;b&gt;&amp;&quot;&#39;") && !steers_a_terminal(&page));

    let json = serde_json::to_value(explanation.json()).unwrap();
    assert_eq!(json["evidence"][0]["segments"][0]["labels"][0], model.propositions[0].to_string());

    let graph = dot(&model);
    let unescaped_quotes = |line: &str| line.replace("\\\\", "").replace("\\\"", "").matches('"').count();
    assert!(graph.lines().all(|line| unescaped_quotes(line) <= 2) && !graph.replace("\\\\", "").contains("\\N"));
}

#[test]
fn markdown_cannot_be_opened_or_closed_from_inside() {
    assert_eq!(escape::markdown("a_b *c* <i> [l](u)"), "a\\_b \\*c\\* \\<i\\> \\[l\\](u)");
    assert_eq!(escape::markdown_code("`a"), "`` `a ``");
    assert_eq!(escape::markdown_block("```\n"), "````text\n```\n````");
}
