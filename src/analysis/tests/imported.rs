//! How formulas name the parts of other tools' models.

use super::{check_file, normal_form};
use crate::analysis::ModelFormat::{TChecker, Uppaal};

const TCK: &str = "system:s
event:tau
int:1:0:3:0:id
int:2:0:1:0:slot
clock:1:x
process:P1
location:P1:idle{initial:}
location:P1:cs{labels:busy,zone.inner}
edge:P1:idle:cs:tau{provided:x<1}
";

const XML: &str = r#"<nta>
<declaration>const int N = 2; const int delay[2] = {5, 7}; bool open; bool seen[2]; bool alive;
struct { int[0,3] size; bool full; } box;</declaration>
<template><name>Train</name><parameter>const int[0,1] id</parameter><declaration>int[0,3] list[2]; clock x;</declaration>
<location id="a"><name>Cross</name></location><init ref="a"/></template>
<system>system Train;</system></nta>"#;

#[test]
fn locations_labels_constants_and_variables() {
    for (model, format, written, expected) in [
        (TCK, TChecker, "P1.cs[a] & busy[a] & zone.inner[a]", "(P1.cs[0] & busy[0] & zone.inner[0])"),
        (TCK, TChecker, "slot(id[a])[a] < slot(1)[a]", "slot(id[0])[0] < slot(1)[0]"),
        (XML, Uppaal, "F[N,delay(1)] Train(N - 1).Cross[a]", "F[2,7] Train(1).Cross[0]"),
        (XML, Uppaal, "Train(0).list(1)[a] == box.size[a]", "Train(0).list(1)[0] == box.size[0]"),
        (XML, Uppaal, "open[a] & !seen(1)[a] & box.full[a]", "(open[0] != 0 & seen(1)[0] == 0 & box.full[0] != 0)"),
        (
            XML,
            Uppaal,
            "open[a] == true & open[a] + 1 == initial box.size[a]",
            "(open[0] == 1 & (open[0] + 1) == initial box.size[0])",
        ),
        (
            XML,
            Uppaal,
            "Train(0).list[a] != seen[a]",
            "(Train(0).list(0)[0] != seen(0)[0] | Train(0).list(1)[0] != seen(1)[0])",
        ),
        (XML, Uppaal, "seen(box.size[a])[a]", "seen(box.size[0])[0] != 0"),
    ] {
        assert_eq!(normal_form(model, format, &format!("property p = forall a. {written};")), format!("∀ {expected}"));
    }
}

#[test]
fn what_the_model_lacks_is_an_error() {
    for (model, format, marked) in [
        (TCK, TChecker, "«unknown-name:zone»[a] & P1.«unknown-name:sc»[a] & «unknown-name:slot(2)»[a] == 0"),
        (TCK, TChecker, "«type:id[a]» & «type:x[a]» < 1"),
        (XML, Uppaal, "«unknown-name:Train(2).Cross»[a] & F[0,«unknown-name:delay(2)»] «unknown-name:box»[a]"),
        (XML, Uppaal, "«type:Train(0).x[a]» < 1 & «duplicate-name:alive»[a] & alive[a] == 1"),
    ] {
        check_file(model, format, &format!("bound 9; property p = forall a. {marked};"));
    }
}
