//! Inner paths on models with many processes, or with many ways to mimic the outer path.

use std::path::{Path, PathBuf};

use crate::check::Check;
use crate::marked::Marked;
use crate::time;

const SIZES: [u32; 6] = [2, 4, 6, 8, 10, 12];

fn baseline() -> Option<PathBuf> {
    std::env::var_os("HCMTL_BASELINE").map(PathBuf::from)
}

pub fn concurrency(scratch: &Path) {
    let sizes: String = SIZES.iter().map(|size| format!(" {size} |")).collect();
    let (heading, rule) = if baseline().is_some() { (" The baseline's largest |", "--:|") } else { ("", "") };
    println!("| Model | Property |{sizes} Settled by |{heading}\n|---|---|{}---|{rule}", "--:|".repeat(SIZES.len()));
    for marked in Marked::all_in("concurrent") {
        let options = &["--property", &marked.property];
        let (mut cells, mut method, mut largest, mut is_able) = (String::new(), String::new(), "none".into(), true);
        for size in SIZES {
            let file = marked.with_size(size, scratch);
            let check = Check { options, ..Check::of(&file, marked.holds) };
            let verdict = check.verdict(scratch);
            cells += &format!(" {} |", verdict.as_ref().map_or("–".into(), |it| time(it.seconds)));
            method = verdict.map_or(method, |it| it.method);
            if let Some(binary) = baseline().filter(|_| is_able) {
                let earlier = Check { binary: binary.as_os_str(), ..check }.verdict(scratch);
                is_able = earlier.is_some();
                largest = earlier.map_or(largest, |it| format!("{size}, in {}", time(it.seconds)));
            }
        }
        let compared = baseline().map_or(String::new(), |_| format!(" {largest} |"));
        println!("| {} | {} |{cells} {method} |{compared}", marked.model(), marked.property);
    }
}

pub fn mimicry(scratch: &Path) {
    let (heading, rule) = if baseline().is_some() { (" The baseline's |", "--:|") } else { ("", "") };
    println!("| Model | Property | Verdict | Settled by |{heading}\n|---|---|--:|---|{rule}");
    for marked in Marked::all_in("mimicry") {
        let check = Check { options: &["--property", &marked.property], ..Check::of(&marked.file, marked.holds) };
        let verdict = check.verdict(scratch).expect("it is decided");
        let compared = baseline().map_or(String::new(), |binary| {
            let earlier = Check { binary: binary.as_os_str(), ..check }.verdict(scratch);
            format!(" {} |", earlier.map_or("–".into(), |it| time(it.seconds)))
        });
        println!(
            "| {} | {} | {} | {} |{compared}",
            marked.model(),
            marked.property,
            time(verdict.seconds),
            verdict.method
        );
    }
}
