//! Times `hcmtl check`, and prints the tables of docs/performance.md.
//!
//! Run it with `cargo bench --bench checker [TABLE…]`. It compares with TChecker if `tck-reach` is on the PATH, and with
//! another build of hcmtl if `HCMTL_BASELINE` is its path.

mod check;
mod families;
mod measure;
mod protocols;
mod secrets;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use check::Check;
use families::{FAMILIES, Family};
use measure::{Cost, measure};
use protocols::PROTOCOLS;

const MANY_PROPERTIES: usize = 40;

type Table = fn(&Path);
const TABLES: &[(&str, Table)] = &[
    ("growth", |scratch| growth(scratch, FAMILIES, std::env::var_os("HCMTL_BASELINE").map(PathBuf::from))),
    ("secrets", real_secrets),
    ("secret-growth", |scratch| growth(scratch, secrets::FAMILIES, None)),
    ("reachability", reachability),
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
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/models/secrets");
    let mut files: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "hcmtl"));
    files.sort();
    for file in files {
        let mut model = file.file_stem().unwrap().to_str().unwrap();
        for marked in fs::read_to_string(&file).unwrap().split("// expect: ").skip(1) {
            let words: Vec<_> = marked.split_whitespace().collect();
            let [verdict, "property", name, ..] = words[..] else { panic!("a property follows each mark") };
            let timing = Check { options: &["--property", name], ..Check::of(&file, verdict == "holds") }.time(scratch);
            let (verdict, process) = (time(timing.verdict_seconds), figures(&timing.process));
            println!("| {} | {name} | {verdict} | {process} |", std::mem::take(&mut model));
        }
    }
}

fn reachability(scratch: &Path) {
    println!("| Protocol | Time | Memory | TChecker's time | TChecker's memory | Times as fast | Times as small |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    let (meet, file) = ("(first[a] & second[a])", scratch.join("m.hcmtl"));
    fs::write(&file, format!("model \"m.tck\";\nproperty meet bound 10000 = exists a. {meet} | F {meet};\n")).unwrap();
    for protocol in PROTOCOLS {
        let mut model = String::new();
        (protocol.write)(protocol.processes, &mut model).unwrap();
        fs::write(scratch.join("m.tck"), model).unwrap();
        let cost = Check::of(&file, false).time(scratch).process;
        let (mut command, output) = (Command::new("tck-reach"), scratch.join("output"));
        command.current_dir(scratch).args(["-a", "covreach", "-l", "first,second", "m.tck"]);
        let compared = measure(&mut command, &output).map_or("no `tck-reach` | | |".into(), |peer| {
            assert!(fs::read_to_string(output).unwrap().contains("REACHABLE false"));
            format!("{} | {}", figures(&peer), ratios(&peer, &cost))
        });
        println!("| {}, {} processes | {} | {compared} |", protocol.name, protocol.processes, figures(&cost));
    }
}

fn cores(scratch: &Path) {
    let family = FAMILIES.iter().find(|family| family.name == "delayed copy").unwrap();
    let property = |index| family.property.replace("SIZE", &format!("(SIZE + {index})"));
    let file = write_family(scratch, family, 30, &(0..MANY_PROPERTIES).map(property).collect::<Vec<_>>());
    let [one, two] =
        ["1", "2"].map(|jobs| Check { jobs, ..Check::of(&file, family.holds) }.time(scratch).process.seconds);
    println!("| File | One job | Two jobs | Times as fast |\n|---|--:|--:|--:|");
    println!("| {MANY_PROPERTIES} properties | {} | {} | {:.1} |", time(one), time(two), one / two);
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
