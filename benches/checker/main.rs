//! Times `hcmtl check`, and prints the tables of docs/performance.md.
//!
//! Run it with `cargo bench --bench checker [TABLE…]`. It compares with TChecker if `tck-reach` is on the PATH, with
//! another build of hcmtl if `HCMTL_BASELINE` is its path, and with any checker of `.hcmtl` files in `HCMTL_PEER`.

mod alternation;
mod check;
mod families;
mod marked;
mod measure;
mod protocols;
mod secrets;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use check::Check;
use families::{FAMILIES, Family};
use marked::Marked;
use measure::{Cost, measure};
use protocols::{PROTOCOLS, Protocol};

const MANY_PROPERTIES: usize = 40;

type Table = fn(&Path);
const TABLES: &[(&str, Table)] = &[
    ("growth", |scratch| growth(scratch, FAMILIES, std::env::var_os("HCMTL_BASELINE").map(PathBuf::from))),
    ("secrets", real_secrets),
    ("secret-growth", |scratch| growth(scratch, secrets::FAMILIES, None)),
    ("concurrency", alternation::concurrency),
    ("mimicry", alternation::mimicry),
    ("reachability", reachability),
    ("small", small_files),
    ("cores", cores),
];

fn main() {
    let scratch = tempfile::tempdir().unwrap();
    let named: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for (name, table) in TABLES.iter().filter(|(name, _)| named.is_empty() || named.iter().any(|it| it == name)) {
        println!("\n{name}\n");
        table(scratch.path());
    }
}

fn write_family(scratch: &Path, family: &Family, size: u32, properties: &[String]) -> PathBuf {
    fs::write(scratch.join("m.ta"), format!("const SIZE = {size};\n{}\n", family.model.concat())).unwrap();
    let properties = properties.iter().enumerate().map(|(index, it)| format!("property p{index} {it};\n"));
    let file = scratch.join("m.hcmtl");
    fs::write(&file, format!("model \"m.ta\";\nruns full;\n{}", properties.collect::<String>())).unwrap();
    file
}

fn growth(scratch: &Path, families: &[Family], baseline: Option<PathBuf>) {
    let (heading, rule) = if baseline.is_some() { (" Times as fast as the baseline |", "--:|") } else { ("", "") };
    println!("| Work | Size | Verdict | Process | Memory | Growth in time | Growth in memory |{heading}");
    println!("|---|---|--:|--:|--:|--:|--:|{rule}");
    for family in families {
        let mut smaller = None::<Cost>;
        for &size in family.sizes {
            let file = write_family(scratch, family, size, &[family.property.into()]);
            let check = Check::of(&file, family.holds);
            let timing = check.time(scratch);
            let (verdict, cost) = (time(timing.verdict_seconds), timing.process);
            let growth = smaller.as_ref().map_or(" | ".into(), |smaller| ratios(&cost, smaller));
            let compared = baseline.as_ref().map_or(String::new(), |binary| {
                let earlier = Check { binary: binary.as_os_str(), ..check }.time(scratch).process;
                format!(" {:.2} |", earlier.seconds / cost.seconds)
            });
            let name = if smaller.is_none() { family.name } else { "" };
            println!("| {name} | {} {size} | {verdict} | {} | {growth} |{compared}", family.measure, figures(&cost));
            smaller = Some(cost);
        }
    }
}

/// Each property by itself.
fn real_secrets(scratch: &Path) {
    println!("| Model | Property | Verdict | Process | Memory |\n|---|---|--:|--:|--:|");
    for marked in Marked::all_in("secrets") {
        let Marked { file, property, holds } = &marked;
        let timing = Check { options: &["--property", property], ..Check::of(file, *holds) }.time(scratch);
        println!(
            "| {} | {property} | {} | {} |",
            marked.model(),
            time(timing.verdict_seconds),
            figures(&timing.process)
        );
    }
}

/// Each file in a process of its own.
fn small_files(scratch: &Path) {
    let (mut marked, output) = (Marked::all_in("security"), scratch.join("output"));
    let (properties, mut verdicts) = (marked.len(), 0.);
    marked.dedup_by(|left, right| left.file == right.file);
    let each = |run: &mut dyn FnMut(&Marked) -> f64| marked.iter().map(run).sum::<f64>();
    let own = each(&mut |it| {
        let timing = Check { jobs: "2", ..Check::of(&it.file, it.holds) }.time(scratch);
        verdicts += timing.verdict_seconds;
        timing.process.seconds
    });
    let starts = each(&mut |_| measure(Command::new(check::BINARY).arg("--version"), &output).unwrap().seconds);
    let compared = std::env::var_os("HCMTL_PEER").map_or("no `HCMTL_PEER` |".into(), |peer| {
        let seconds =
            each(&mut |it| measure(Command::new(&peer).arg(&it.file), &output).expect("it can be run").seconds);
        format!("{} | {:.0}", time(seconds), seconds / own)
    });
    println!(
        "| Files | Properties | Processes | Of that, starting | Verdicts | The peer's processes | Times as fast |"
    );
    println!("|--:|--:|--:|--:|--:|--:|--:|");
    println!(
        "| {} | {properties} | {} | {} | {} | {compared} |",
        marked.len(),
        time(own),
        time(starts),
        time(verdicts)
    );
}

fn write_protocol(scratch: &Path, protocol: &Protocol) -> PathBuf {
    let (file, mut model) = (scratch.join("m.hcmtl"), String::new());
    let meet = protocol.labels.split(',').map(|label| format!("{label}[a]")).collect::<Vec<_>>().join(" & ");
    fs::write(&file, format!("model \"m.tck\";\nproperty meet bound 10000 = exists a. ({meet}) | F ({meet});\n"))
        .unwrap();
    (protocol.write)(protocol.processes, &mut model).unwrap();
    fs::write(scratch.join("m.tck"), model).unwrap();
    file
}

fn reachability(scratch: &Path) {
    println!("| Protocol | Time | Memory | TChecker's time | TChecker's memory | Times as fast | Times as small |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for protocol in PROTOCOLS {
        let file = write_protocol(scratch, protocol);
        let cost = Check::of(&file, false).time(scratch).process;
        let (mut command, output) = (Command::new("tck-reach"), scratch.join("output"));
        command.current_dir(scratch).args(["-a", "covreach", "-l", protocol.labels, "m.tck"]);
        let compared = measure(&mut command, &output).map_or("no `tck-reach` | | |".into(), |peer| {
            assert!(fs::read_to_string(output).unwrap().contains("REACHABLE false"));
            format!("{} | {}", figures(&peer), ratios(&peer, &cost))
        });
        println!("| {}, {} processes | {} | {compared} |", protocol.name, protocol.processes, figures(&cost));
    }
}

fn cores(scratch: &Path) {
    println!("| Work | One core | Two cores | Times as fast |\n|---|--:|--:|--:|");
    let row =
        |work: &str, [one, two]: [f64; 2]| println!("| {work} | {} | {} | {:.1} |", time(one), time(two), one / two);
    let one_property = |work: &str, check: Check<'_>| {
        let [one, two] = ["1", "2"].map(|jobs| Check { jobs, ..check }.verdict(scratch).expect("it is decided"));
        assert_eq!(one.evidence, two.evidence);
        row(work, [one.seconds, two.seconds]);
    };
    let file = write_protocol(scratch, &protocols::HARD);
    one_property(
        &format!("{}, {} processes", protocols::HARD.name, protocols::HARD.processes),
        Check::of(&file, false),
    );
    let named = |folder, model, property: &str| {
        Marked::all_in(folder).into_iter().find(|it| (it.model(), &it.property[..]) == (model, property)).unwrap()
    };
    let clients = named("concurrent", "clients", "key_is_opaque");
    one_property("key_is_opaque, 6 clients", Check::of(&clients.with_size(6, scratch), true));
    for marked in [named("secrets", "power_even", "constant_time"), named("secrets", "jitter_skip", "noninterference")]
    {
        let check = Check { options: &["--property", &marked.property], ..Check::of(&marked.file, marked.holds) };
        one_property(&format!("{}, {}", marked.model(), marked.property), check);
    }

    let family = FAMILIES.iter().find(|family| family.name == "late leak").unwrap();
    let property = |index| family.property.replace("SIZE", &format!("(SIZE + {index})"));
    let file = write_family(scratch, family, 100, &(0..MANY_PROPERTIES).map(property).collect::<Vec<_>>());
    let seconds = ["1", "2"].map(|jobs| Check { jobs, ..Check::of(&file, family.holds) }.time(scratch).process.seconds);
    row(&format!("{MANY_PROPERTIES} properties in one file"), seconds);
}

fn time(seconds: f64) -> String {
    if seconds < 1.0 { format!("{:.0} ms", seconds * 1e3) } else { format!("{seconds:.1} s") }
}

fn figures(cost: &Cost) -> String {
    format!("{} | {:.0} MB", time(cost.seconds), cost.megabytes)
}

fn ratios(cost: &Cost, base: &Cost) -> String {
    format!("{:.1} | {:.1}", cost.seconds / base.seconds, cost.megabytes / base.megabytes)
}
