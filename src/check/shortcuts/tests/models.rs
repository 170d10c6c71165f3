//! Random networks of like processes `P1`, `P2`… around a hub `H`, in each format, and random single automata.

use fastrand::Rng;

use crate::analysis::ModelFormat;

pub const STATES: usize = 3;

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// In all text, `@` stands for the number of a process.
#[derive(Clone)]
struct Automaton {
    /// Urgency and invariant.
    states: Vec<(&'static str, &'static str)>,
    edges: Vec<Edge>,
}

#[derive(Clone)]
struct Edge {
    ends: [usize; 2],
    meeting: Meeting,
    guard: Vec<&'static str>,
    updates: Vec<&'static str>,
    resets: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Meeting {
    None,
    /// Of the hub with one process, on one of two channels. In UPPAAL the second is urgent.
    Pair(u8),
    /// A shared action, a broadcast, or a vector of weak partners.
    All,
}

fn edge(rng: &mut Rng, ends: [usize; 2], is_hub: bool) -> Edge {
    let meeting = match rng.u8(..if is_hub { 8 } else { 14 }) {
        0..=2 => Meeting::Pair(0),
        3 => Meeting::Pair(1),
        4 => Meeting::All,
        _ => Meeting::None,
    };
    let (mut guard, mut updates, knows_a_process) = (vec![], vec![], !is_hub || matches!(meeting, Meeting::Pair(_)));
    let timed: &[_] =
        if is_hub { &["y>=1", "y<=1", "y==2", "y>0"] } else { &["x@>=1", "x@>1", "x@<=1", "x@==2", "x@<2", "y<=1"] };
    guard.extend((meeting != Meeting::Pair(1) && rng.bool()).then(|| pick(rng, timed)));
    guard.extend((rng.u8(..5) == 0).then(|| pick(rng, &["id==0", "id!=0", "h==1", "h==0", "n<2", "seen[id]==0"])));
    updates.extend((rng.u8(..4) == 0).then(|| pick(rng, &["id=0", "id=0", "n=n+1", "n=h", "seen[id]=1"])));
    if knows_a_process {
        guard.extend((rng.u8(..6) == 0).then(|| pick(rng, &["id==@", "id!=@", "seen[@]==1", "own@==1"])));
        updates.extend((rng.u8(..4) == 0).then(|| pick(rng, &["id=@", "id=@", "own@=1-own@", "n=own@"])));
    }
    let resets = (rng.u8(..5) < 3).then(|| if is_hub || rng.u8(..12) == 0 { "y" } else { "x@" });
    Edge { ends, meeting, guard, updates, resets }
}

fn automaton(rng: &mut Rng, is_hub: bool) -> Automaton {
    let invariants: &[_] = if is_hub { &["", "", "y<=2"] } else { &["", "", "x@<=2", "x@<=1", "x@<2"] };
    let state = |index| match rng.u8(..12) {
        _ if index == 0 && rng.u8(..6) > 0 => ("", ""),
        0 if index > 0 => (pick(rng, &["urgent", "committed", "committed"]), ""),
        _ => ("", pick(rng, invariants)),
    };
    let states = (0..STATES).map(state).collect();
    let mut ends: Vec<_> = (0..STATES).map(|source| [source, (source + 1) % STATES]).collect();
    ends.extend((0..rng.u8(..3)).map(|_| [rng.usize(..STATES), rng.usize(..STATES)]));
    Automaton { states, edges: ends.into_iter().map(|ends| edge(rng, ends, is_hub)).collect() }
}

/// Sometimes the hub visits the others in turn, and sometimes one of those differs from the rest in one edge.
pub fn network(rng: &mut Rng, format: ModelFormat, count: usize) -> String {
    let (mut hub, mut member) = (automaton(rng, true), automaton(rng, false));
    if rng.u8(..3) == 0 {
        // The members are clients, which share next to nothing with a hub that has a secret.
        let is_private = |code: &&str| !code.contains(['h', 'y']) && (code.starts_with(['x', 'o']) || *code == "id=@");
        for edge in &mut member.edges {
            edge.guard.retain(is_private);
            edge.updates.retain(is_private);
        }
        hub.edges[rng.usize(..STATES)].guard.push(pick(rng, &["h==0", "h==1"]));
        let twin = hub.edges[rng.usize(..STATES)].clone();
        hub.edges.push(Edge { guard: twin.guard.iter().copied().filter(|it| !it.contains('h')).collect(), ..twin });
    }
    let mut members = vec![member; count];
    if rng.u8(..3) == 0 {
        let plain = Edge { ends: [1, 1], meeting: Meeting::Pair(0), guard: vec![], updates: vec![], resets: None };
        hub.edges.retain(|edge| edge.ends[0] != 1);
        hub.edges.push(Edge { guard: vec!["turn==@"], updates: vec!["turn=turn+1"], ..plain.clone() });
        let guard = vec![pick(rng, &[["turn==3", "turn==4"][count - 2], "turn==3", "turn==2"])];
        hub.edges.push(Edge { ends: [1, 2], meeting: Meeting::None, guard, updates: vec!["turn=1"], ..plain });
    }
    if rng.u8(..4) == 0 {
        let (odd, place) = (rng.usize(..count), rng.usize(..STATES));
        members[odd].edges[place] = edge(rng, members[odd].edges[place].ends, false);
    }
    let members = (1..).zip(members).map(|(number, it)| (format!("P{number}"), it, number..=number));
    let processes: Vec<_> = [("H".to_owned(), hub, 1..=count)].into_iter().chain(members).collect();
    let has_finals = rng.u8(..6) == 0;
    let process = |(name, automaton, numbers): &(String, Automaton, std::ops::RangeInclusive<usize>)| {
        let write = match format {
            ModelFormat::Native => native,
            ModelFormat::Uppaal => uppaal,
            ModelFormat::TChecker => tchecker,
        };
        let [opening, edges, closing] = write(name, automaton, has_finals);
        let mut lines: Vec<_> =
            numbers.clone().flat_map(|it| edges.lines().map(move |line| line.replace('@', &it.to_string()))).collect();
        lines.sort_by_key(|line| edges.lines().position(|it| it == line));
        lines.dedup();
        format!("{}\n{}\n{closing}\n", opening.replace('@', &numbers.start().to_string()), lines.join("\n"))
    };
    let body: String = processes.iter().map(process).collect();
    let each = |text: &str| (1..=count).map(|number| text.replace('@', &number.to_string())).collect::<String>();
    let size = count + 1;
    match format {
        ModelFormat::Native => {
            let own = each("clock x@; var own@: 0..1 = 0;\n");
            let shared =
                format!("var id: 0..{count} = 0; var n: 0..2 = 0; var h: 0..1 = any; var seen(0..{count}): 0..1 = 0;");
            format!("clock y; var turn: 1..4 = 1; {shared}\n{own}{}", body.replace('[', "(").replace(']', ")"))
        }
        ModelFormat::Uppaal => format!(
            "<nta><declaration>clock y; int[0,{count}] id; int[0,2] n; int[1,4] turn = 1; int[0,1] h; int[0,1] seen[{size}]; {} \
            chan c0[{size}]; urgent chan c1[{size}]; broadcast chan every;</declaration>\n{body}<system>system H{};</system></nta>",
            each("clock x@; int[0,1] own@;"),
            each(", P@")
        ),
        ModelFormat::TChecker => format!(
            "system:s\nevent:tau\nevent:every\nclock:1:y\nint:1:0:{count}:0:id\nint:1:0:2:0:n\nint:1:1:4:1:turn\nint:1:0:1:0:h\n\
            int:{size}:0:1:0:seen\n{}{body}{}sync:H#every{}\n",
            each("clock:1:x@\nint:1:0:1:0:own@\nevent:c0_@\nevent:c1_@\n"),
            each("sync:H#c0_@:P@#c0_@\nsync:H#c1_@:P@#c1_@\n"),
            each(":P@#every?")
        )
        .replace('#', "@"),
    }
}

impl Edge {
    fn action(&self) -> Option<String> {
        match self.meeting {
            Meeting::None => None,
            Meeting::Pair(channel) => Some(format!("c{channel}_@")),
            Meeting::All => Some("every".into()),
        }
    }

    fn assignments(&self, separator: &str) -> String {
        let updates = self.updates.iter().map(|it| it.to_string());
        updates.chain(self.resets.map(|clock| format!("{clock}=0"))).collect::<Vec<_>>().join(separator)
    }
}

fn after(word: &str, text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("{word}{text}") }
}

/// Every process but the hub carries `busy` in `s1`.
fn native(name: &str, automaton: &Automaton, has_finals: bool) -> [String; 3] {
    let state = |(index, (urgency, invariant)): (usize, &(&str, &str))| {
        let marks =
            [if index == 0 { "initial" } else { "" }, if has_finals && index != 1 { "final" } else { "" }, urgency];
        let label = if index == 1 && name != "H" { "{ busy }" } else { "" };
        format!("{} state s{index} {label}{};\n", marks.join(" "), after(" invariant ", invariant))
    };
    let edge = |edge: &Edge| {
        let (sync, guard) =
            (after(" sync ", &edge.action().unwrap_or_default()), after(" when ", &edge.guard.join(" & ")));
        let (updates, resets) = (after(" do ", &edge.updates.join(", ")), after(" reset ", edge.resets.unwrap_or("")));
        format!("s{} -> s{}{sync}{guard}{updates}{resets};\n", edge.ends[0], edge.ends[1])
    };
    let states: String = automaton.states.iter().enumerate().map(state).collect();
    [format!("process {name} {{\n{states}"), automaton.edges.iter().map(edge).collect(), "}".into()]
}

fn uppaal(name: &str, automaton: &Automaton, _: bool) -> [String; 3] {
    let label = |kind: &str, code: &str| format!("<label kind='{kind}'>{}</label>", code.replace('<', "&lt;"));
    let state = |(index, (urgency, invariant)): (usize, &(&str, &str))| {
        let urgency = if urgency.is_empty() { String::new() } else { format!("<{urgency}/>") };
        format!("<location id='s{index}'><name>s{index}</name>{}{urgency}</location>\n", label("invariant", invariant))
    };
    let edge = |edge: &Edge| {
        let sync = match (edge.meeting, name == "H") {
            (Meeting::None, _) => String::new(),
            (Meeting::Pair(channel), is_hub) => format!("c{channel}[@]{}", if is_hub { '?' } else { '!' }),
            (Meeting::All, is_hub) => format!("every{}", if is_hub { '!' } else { '?' }),
        };
        let guard = label("guard", &edge.guard.join(" and "));
        let labels = [guard, label("synchronisation", &sync), label("assignment", &edge.assignments(", "))].concat();
        format!("<transition><source ref='s{}'/><target ref='s{}'/>{labels}</transition>\n", edge.ends[0], edge.ends[1])
    };
    let states: String = automaton.states.iter().enumerate().map(state).collect();
    let opening = format!("<template><name>{name}</name>\n{states}<init ref='s0'/>");
    [opening, automaton.edges.iter().map(edge).collect(), "</template>".into()]
}

fn tchecker(name: &str, automaton: &Automaton, _: bool) -> [String; 3] {
    let listed = |parts: &[String]| parts.iter().filter(|it| !it.is_empty()).cloned().collect::<Vec<_>>().join(" : ");
    let state = |(index, (urgency, invariant)): (usize, &(&str, &str))| {
        let marks = [if index == 0 { "initial" } else { "" }, urgency]
            .map(|it| if it.is_empty() { it.into() } else { format!("{it}:") });
        let label = after("labels:", if index == 1 && name != "H" { "busy" } else { "" });
        format!(
            "location:{name}:s{index}{{{}}}\n",
            listed(&[&marks[..], &[after("invariant:", invariant), label]].concat())
        )
    };
    let edge = |edge: &Edge| {
        // A weak partner cannot have a guard.
        let guard = if edge.meeting == Meeting::All && name != "H" { &[][..] } else { &edge.guard };
        let attributes = listed(&[after("provided:", &guard.join("&&")), after("do:", &edge.assignments(";"))]);
        format!(
            "edge:{name}:s{}:s{}:{}{{{attributes}}}\n",
            edge.ends[0],
            edge.ends[1],
            edge.action().unwrap_or("tau".into())
        )
    };
    let states: String = automaton.states.iter().enumerate().map(state).collect();
    [format!("process:{name}\n{states}"), automaton.edges.iter().map(edge).collect(), String::new()]
}

/// With the propositions `p` and `q`.
pub fn single_automaton(rng: &mut Rng, has_events: bool) -> String {
    let (count, has_finals) = (rng.usize(3..=4), rng.u8(..5) == 0);
    let mut text = format!("{} clock x, y; prop p, q;\n", if has_events { "semantics point;" } else { "" });
    for index in 0..count {
        let initial = if index == 0 || !has_events && rng.u8(..12) == 0 { "initial " } else { "" };
        let (accepting, labels) =
            (if has_finals && rng.bool() { "final " } else { "" }, pick(rng, &["", "{ p }", "{ q }", "{ p }"]));
        let invariant = pick(rng, &["", "", "x <= 2", "x < 2", "y <= 1", "x > 0", "x <= 0"]);
        let invariant = after(" invariant ", if index > 0 || rng.u8(..4) == 0 { invariant } else { "" });
        let rest = if has_events { String::new() } else { format!("{labels}{invariant}") };
        text += &format!("{initial}{accepting}state s{index} {rest};\n");
    }
    for edge in 0..count + rng.usize(..3) {
        let (source, target) =
            if edge < count { (edge, (edge + 1) % count) } else { (rng.usize(..count), rng.usize(..count)) };
        let event = if has_events { pick(rng, &["", " on { p }", " on { q }"]) } else { "" };
        let guard =
            after(" when ", pick(rng, &["", "", "x >= 1", "x > 1", "x >= 1", "x == 2", "y >= 1", "y < 1", "x <= 1"]));
        text += &format!(
            "s{source} -> s{target}{event}{guard}{};\n",
            after(" reset ", pick(rng, &["", "x", "x", "y", "x, y"]))
        );
    }
    text
}
