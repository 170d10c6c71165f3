//! Each short cut where it must answer, and beside it the nearest model or formula on which it must not.

use super::{has_a_witness, question_of};
use crate::analysis::{ModelFormat, fixture};

/// Each property's name starts with what the method must say: `holds`, `violated` or `nothing`.
#[track_caller]
fn says_of(method: &'static str, (model, format): (&str, ModelFormat), specification: &str) {
    let (model, properties) = &fixture::elaborate_as(model, format, specification);
    for (name, property) in specification.split("property ").skip(1).zip(properties) {
        let question = question_of(model, property);
        let said = match has_a_witness(method, question, property, name) {
            None => "nothing",
            Some(found) if found == question.sought() => "holds",
            Some(_) => "violated",
        };
        assert!(name.starts_with(said), "{method} says {said} of {name}");
    }
}

#[track_caller]
fn says(method: &'static str, model: &str, specification: &str) {
    says_of(method, (model, ModelFormat::Native), specification);
}

fn workers(count: usize, shortest: &str) -> String {
    format!(
        "for i in 1..{count} {{ process P(i) {{ clock x; initial state idle; state work {{ busy }} invariant x <= 3;
            idle -> work reset x; work -> idle when x >= {shortest}; }} }}"
    )
}

#[test]
fn a_copy_does_only_while_the_original_lasts() {
    says(
        "copy",
        "initial state dark; state lit { p }; dark -> lit; lit -> dark;",
        "bound 3;
        property holds = forall a. exists b. G (alive[a] -> (p[a] <-> p[b]));
        property holds_for_branches = forall a. G (alive[a] -> !p[a] | exists b. p[b]);
        property nothing_after_the_end = forall a. exists b. G (p[a] <-> p[b]);
        property nothing_without_a_parent = forall a. G exists b. true;",
    );
}

#[test]
fn an_image_needs_processes_that_are_just_alike() {
    let swap = "forall a. exists b. G (P(1).work[a] <-> P(2).work[b])";
    says("image", &workers(3, "2"), &format!("bound 9; runs full; property holds = {swap};"));
    says("image", &workers(3, "i"), &format!("bound 9; runs full; property nothing = {swap};"));
}

#[test]
fn an_image_is_tried_where_the_formula_pairs_no_processes() {
    let lock = "var taken: 0..1 = 0; for i in 1..3 { process P(i) { initial state idle; state work { busy };
        idle -> work when taken == 0 do taken = 1; work -> idle do taken = 0; } }";
    let opaque = "forall a. exists b. G (busy[a] <-> busy[b]) & G (P(1).work[a] -> !P(1).work[b])";
    says("image", lock, &format!("bound 3; runs full; property holds = {opaque};"));
    says("image", &workers(3, "2"), &format!("bound 3; runs full; property nothing = {opaque};"));
}

#[test]
fn a_guess_is_believed_only_if_no_inner_path_of_the_whole_network_answers_it() {
    says(
        "guess",
        &workers(3, "2"),
        "bound 4; runs full;
        property violated = forall a. exists b. G (P(1).work[a] <-> P(1).idle[b]) & G (P(1).work[a] -> !busy[b]);
        property nothing = forall a. exists b. G P(1).idle[b] & G (P(1).work[a] -> busy[b]);",
    );
}

#[test]
fn an_image_turns_a_ring() {
    let ring = "var token(0): 0..1 = any; var token(1): 0..1 = any; var token(2): 0..1 = any;
        for i in 0..2 { process P(i) { clock x; initial state s; state t;
            s -> t when token(i) == 1 reset x; t -> s when x >= 1 do token(i) = 0, token((i + 1) % 3) = 1; } }";
    says("image", ring, "bound 9; runs full; property holds = forall a. exists b. G (P(0).t[a] <-> P(1).t[b]);");
}

#[test]
fn the_order_of_updates_in_a_joint_move_breaks_a_symmetry() {
    let model = |sync: &str| {
        format!(
            "var last: 0..2 = 0; for i in 1..2 {{ process P(i) {{ initial state s; state t; state won;
            s -> t {sync} do last = i; t -> won when last == i; }} }}"
        )
    };
    let swap = "forall a. exists b. G (P(2).won[a] <-> P(1).won[b])";
    says("image", &model(""), &format!("bound 2; runs full; property holds = {swap};"));
    says("image", &model("sync go"), &format!("bound 2; runs full; property nothing = {swap};"));
}

#[test]
fn a_delay_needs_a_start_that_can_wait_and_room_before_the_bound() {
    let model = |guard| format!("clock x; initial state s; state t {{ p }}; s -> t when {guard};");
    let later = |until| format!("forall a. exists b. G{until} (p[a] <-> F[2,2] p[b])");
    let (fits, is_cut) = (later("[0,3)"), later("[0,3]"));
    says(
        "delay",
        &model("x >= 1"),
        &format!("bound 5; runs full; property holds = {fits}; property nothing = {is_cut};"),
    );
    says("delay", &model("x == 1"), &format!("bound 5; runs full; property nothing = {fits};"));
}

#[test]
fn one_inner_path_serves_all_only_if_they_start_alike() {
    let property =
        |name| format!("bound 9; runs full; property {name} = forall a. exists b. G[0,5] (p[a] -> F[1,2] q[b]);");
    let model = "initial state s { p }; state t { q }; s -> t;";
    says("blind", model, &property("holds"));
    says("blind", &format!("{model} initial state stuck {{ p }};"), &property("nothing"));
}

const SERVER: &str = "var key: 0..1 = any;
    process S { clock y; initial state idle; committed state pick; state one invariant y <= 2; state two invariant y <= SLOW;
        for i in 1..2 { idle -> pick sync ask(i) reset y; one -> idle sync done(i) when y >= 1; two -> idle sync done(i) when y >= 1; }
        pick -> one when key == 0; pick -> two when key == 1; }
    for i in 1..2 { process C(i) { initial state out; state in_hand; out -> in_hand sync ask(i); in_hand -> out sync done(i); } }";
const OPAQUE: &str = "forall a. exists b. key[a] != key[b] & G (C(1).in_hand[a] <-> C(1).in_hand[b])";

#[test]
fn a_shadow_or_a_mirror_needs_branches_that_take_as_long() {
    let lent = "forall a, c. exists b. key[b] == key[c] & G (C(1).in_hand[a] <-> C(1).in_hand[b])";
    for (method, (slow, name)) in
        ["shadow", "mirror"].into_iter().flat_map(|it| [(it, (2, "holds")), (it, (3, "nothing"))])
    {
        let properties = format!("bound 4; runs full; property {name} = {OPAQUE}; property {name}_too = {lent};");
        says(method, &format!("const SLOW = {slow}; {SERVER}"), &properties);
    }
}

#[test]
fn a_mirror_notices_a_client_that_reads_the_secret() {
    let server = SERVER.replace("in_hand -> out sync done(i);", "in_hand -> out sync done(i) when mood == 0;");
    let model =
        format!("const SLOW = 2; var mood: 0..1 = 0; {}", server.replace("when key == 1", "when key == 1 do mood = 1"));
    says("mirror", &model, &format!("bound 4; runs full; property nothing = {OPAQUE};"));
}

#[test]
fn localisation_takes_each_process_by_itself_and_believes_no_witness() {
    says(
        "localisation",
        &workers(12, "2"),
        "bound 20; runs full;
        property holds = forall a. G[0,9] all i in 1..12: P(i).work[a] -> F[0,3] P(i).idle[a] | F[3,3] P(i).work[a];
        property holds_for_a_label = forall a. G[0,9] (busy[a] -> F[0,1] busy[a]);
        property nothing = forall a. G[0,9] (busy[a] -> F[0,4] !busy[a]);",
    );
}

#[test]
fn a_process_that_must_hear_a_broadcast_is_not_held() {
    let template = |name: &str, sync: &str| {
        format!("<template><name>{name}</name><location id='s'><name>s</name></location><location id='t'><name>t</name></location>
            <init ref='s'/><transition><source ref='s'/><target ref='t'/><label kind='synchronisation'>{sync}</label></transition></template>")
    };
    let templates = [template("A", "all!"), template("B", "all?"), template("C", "all?")].concat();
    let model =
        format!("<nta><declaration>broadcast chan all;</declaration>{templates}<system>system A, B, C;</system></nta>");
    let property =
        |name| format!("bound 2; runs full; property {name} = forall a. exists b. (G C.s[b]) & G (A.t[a] <-> A.t[b]);");
    says_of("localisation", (&model, ModelFormat::Uppaal), &property("nothing"));
    says_of("hunt", (&model, ModelFormat::Uppaal), &property("violated"));
}

#[test]
fn a_hunt_finds_a_witness_among_many_and_invents_none() {
    says(
        "hunt",
        &workers(30, "2"),
        "bound 9; runs full;
        property violated = forall a. exists b. (G all i in 2..30: P(i).idle[b]) & G (busy[a] <-> busy[b]) & G (P(1).idle[a] -> P(1).idle[b]);
        property nothing = forall a. exists b. G P(1).idle[b] & G (P(1).work[a] -> busy[b]);",
    );
}

#[test]
fn a_process_that_can_return_at_once_is_not_confined() {
    let model = |guard| {
        format!(
            "var n: 0..1 = 0; process P {{ clock x; initial state home; state away;
            home -> away do n = 1 reset x; away -> home when {guard}; }}"
        )
    };
    let property =
        |name| format!("bound 3; runs full; property {name} = forall a. exists b. (G P.home[b]) & G n[a] == n[b];");
    says("confinement", &model("x > 0"), &property("violated"));
    says("confinement", &model("x >= 0"), &property("nothing"));
}

#[test]
fn a_scan_in_any_order_proves_only_what_does_not_rest_on_the_order() {
    says(
        "scan",
        "process H { var next: 1..4 = 1; initial state scan; state over; scan -> over when next == 4;
            for i in 1..3 { scan -> scan sync tell(i) when next == i do next = next + 1; } }
        for i in 1..3 { process P(i) { initial state s; state told; s -> told sync tell(i); } }",
        "bound 3; runs full;
        property holds = forall a. G (H.over[a] -> P(2).told[a]);
        property nothing = forall a. G (P(2).told[a] -> P(1).told[a]);",
    );
}

#[test]
fn sorted_processes_give_evidence_under_their_own_names() {
    says(
        "symmetry",
        &workers(4, "2"),
        "bound 9; runs full; property holds = exists a. F (P(1).idle[a] & G[0,7] busy[a] & F[1,1] all i in 2..4: P(i).work[a]);",
    );
}

#[test]
fn an_edge_that_is_written_twice_is_still_turned_back_into_the_real_one() {
    let model = workers(3, "2").replace("idle -> work reset x;", "idle -> work reset x; idle -> work reset x;");
    says("symmetry", &model, "bound 9; runs full; property holds = exists a. F all i in 1..3: P(i).work[a];");
}
