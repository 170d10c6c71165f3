//! Classical protocols in TChecker's format. In each, some labels are never true together.

use std::fmt::Write;

pub struct Protocol {
    pub name: &'static str,
    pub processes: u32,
    pub labels: &'static str,
    pub write: fn(u32, &mut String) -> std::fmt::Result,
}

const TWO: &str = "first,second";

pub const PROTOCOLS: &[Protocol] = &[
    Protocol { name: "Fischer's mutex", processes: 9, labels: TWO, write: |count, text| fischer(count, 0, text) },
    Protocol { name: "CSMA/CD", processes: 9, labels: "first,second,third", write: collisions },
    Protocol { name: "level crossing", processes: 6, labels: TWO, write: crossing },
    Protocol { processes: 9, ..HARD },
];

/// No two of its processes are alike.
pub const HARD: Protocol = Protocol {
    name: "Fischer's mutex, uneven",
    processes: 10,
    labels: TWO,
    write: |count, text| fischer(count, 1, text),
};

fn label(process: u32) -> &'static str {
    ["labels:first", "labels:second", "labels:third"].get(process as usize - 1).unwrap_or(&"")
}

/// Each process is slower than the one before by the `spread`.
fn fischer(processes: u32, spread: u32, text: &mut String) -> std::fmt::Result {
    writeln!(text, "system:fischer\nevent:step\nint:1:0:{processes}:0:owner")?;
    (1..=processes).try_for_each(|i| {
        let (claim, pause) = (5 + spread * i, 5 + spread * (processes + i));
        writeln!(
            text,
            "process:P{i}
clock:1:x{i}
location:P{i}:rest{{initial:}}
location:P{i}:claim{{invariant:x{i}<={claim}}}
location:P{i}:pause{{}}
location:P{i}:inside{{{}}}
edge:P{i}:rest:claim:step{{provided:owner==0 : do:x{i}=0}}
edge:P{i}:claim:pause:step{{do:owner={i};x{i}=0}}
edge:P{i}:pause:claim:step{{provided:owner==0 : do:x{i}=0}}
edge:P{i}:pause:inside:step{{provided:owner=={i} && x{i}>{pause}}}
edge:P{i}:inside:rest:step{{do:owner=0}}",
            label(i)
        )
    })
}

/// Trains draw tickets as they come near, and cross in the order of their tickets.
fn crossing(trains: u32, text: &mut String) -> std::fmt::Result {
    writeln!(text, "system:crossing\nevent:step\nint:1:0:{trains}:0:drawn\nint:1:0:{trains}:0:served")?;
    (1..=trains).try_for_each(|i| {
        writeln!(
            text,
            "process:T{i}
clock:1:x{i}
int:1:0:{trains}:0:ticket{i}
location:T{i}:far{{initial:}}
location:T{i}:near{{invariant:x{i}<=8}}
location:T{i}:halted{{}}
location:T{i}:crossing{{invariant:x{i}<=4{}{}}}
edge:T{i}:far:near:step{{provided:x{i}>=6 : do:ticket{i}=drawn;drawn=(drawn+1)%{trains};x{i}=0}}
edge:T{i}:near:halted:step{{provided:x{i}>=5 && ticket{i}!=served}}
edge:T{i}:near:crossing:step{{provided:x{i}>=5 && ticket{i}==served : do:x{i}=0;ticket{i}=0}}
edge:T{i}:halted:crossing:step{{provided:ticket{i}==served : do:x{i}=0;ticket{i}=0}}
edge:T{i}:crossing:far:step{{provided:x{i}>=2 : do:served=(served+1)%{trains};x{i}=0}}",
            if label(i).is_empty() { "" } else { " : " },
            label(i)
        )
    })
}

/// Stations share a wire. After a collision the wire jams each of them in turn, so no three ever send at once.
fn collisions(stations: u32, text: &mut String) -> std::fmt::Result {
    let done = stations + 1;
    writeln!(
        text,
        "system:collisions\nevent:step\nevent:send\nevent:sense\nevent:finish\nevent:jam
process:Wire
int:1:1:{done}:1:next
clock:1:y
location:Wire:quiet{{initial:}}
location:Wire:carrying{{}}
location:Wire:garbled{{invariant:y<26}}
location:Wire:jamming{{committed:}}
edge:Wire:quiet:carrying:send{{do:y=0}}
edge:Wire:carrying:carrying:sense{{provided:y>=26}}
edge:Wire:carrying:quiet:finish{{do:y=0}}
edge:Wire:carrying:garbled:send{{provided:y<26 : do:y=0}}
edge:Wire:garbled:jamming:step{{provided:y<26}}
edge:Wire:jamming:quiet:step{{provided:next=={done} && y<26 : do:next=1;y=0}}"
    )?;
    (1..=stations).try_for_each(|i| {
        writeln!(
            text,
            "event:jam{i}
edge:Wire:jamming:jamming:jam{i}{{provided:next=={i} : do:next=next+1}}
process:S{i}
clock:1:x{i}
location:S{i}:silent{{initial:}}
location:S{i}:sending{{invariant:x{i}<=808{}{}}}
location:S{i}:backing{{invariant:x{i}<52}}
edge:S{i}:silent:sending:send{{do:x{i}=0}}
edge:S{i}:backing:sending:send{{provided:x{i}<52 : do:x{i}=0}}
edge:S{i}:sending:silent:finish{{provided:x{i}==808 : do:x{i}=0}}
edge:S{i}:silent:backing:sense{{do:x{i}=0}}
edge:S{i}:backing:backing:sense{{provided:x{i}<52 : do:x{i}=0}}
edge:S{i}:silent:silent:jam{{do:x{i}=0}}
edge:S{i}:silent:backing:jam{{do:x{i}=0}}
edge:S{i}:sending:backing:jam{{provided:x{i}<26 : do:x{i}=0}}
edge:S{i}:backing:backing:jam{{provided:x{i}<52 : do:x{i}=0}}
sync:Wire@send:S{i}@send
sync:Wire@sense:S{i}@sense
sync:Wire@finish:S{i}@finish
sync:Wire@jam{i}:S{i}@jam",
            if label(i).is_empty() { "" } else { " : " },
            label(i)
        )
    })
}
