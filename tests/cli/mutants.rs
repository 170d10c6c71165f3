//! One small slip in a broken example turns its leak's verdict to `holds`. The user must then be told why.

use std::fs;

use crate::support::{Folder, Run, repository};

/// Checks the example's first property that was violated, with the first `old` in this file made `new`.
#[track_caller]
fn mutant(file: &str, old: &str, new: &str) -> Run {
    let (example, name) = file.split_once('/').unwrap();
    let folder = Folder::empty();
    for entry in fs::read_dir(repository().join("examples").join(example)).unwrap().map(Result::unwrap) {
        folder.write(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    let text = folder.read(name);
    assert!(text.contains(old), "{file} has no `{old}`");
    folder.write(name, text.replacen(old, new, 1));
    let specification = folder.read("broken.hcmtl");
    let property = specification.split("// expect: violated\nproperty ").nth(1).unwrap().split(' ').next().unwrap();
    let run = folder.run(&format!("check broken.hcmtl --property {property} --deny-warnings --format json"));
    assert_eq!(run.json()["results"][0]["verdict"], "holds", "{}", run.out);
    run
}

#[test]
fn a_slip_that_hides_a_leak_gets_a_warning() {
    for (file, old, new, code) in [
        ("password/broken.ta", "compare -> rejected when x == STEP", "compare -> rejected when x > STEP", "time-lock"),
        ("password/broken.ta", "compare { busy }", "compare", "never-seen"),
        ("password/broken.hcmtl", "busy[a] <-> busy[b]", "busy[a] <-> busy[a]", "trivial"),
        ("timing-attack/broken.hcmtl", "bound 10;", "bound 10 / 4;", "never-final"),
        (
            "timing-attack/broken.ta",
            "high_bit(guess, secret) { running } invariant x < 2",
            "high_bit(guess, secret) invariant x > 2",
            "time-lock",
        ),
        ("uppaal-login/broken.xml", "x &lt;= HASH", "x &lt; HASH", "time-lock"),
        ("uppaal-login/broken.hcmtl", "bound 8;", "bound 1;", "never-changes"),
        ("scheduler/broken.ta", "secret: 0..1", "secret: 1..1", "trivial"),
        ("fischer/broken.ta", "const N = 2;", "const N = 1;", "trivial"),
        ("unlinkability/broken.hcmtl", "talks(1)[b]", "talks(2)[b]", "trivial"),
    ] {
        let run = mutant(file, old, new);
        assert!(run.codes().iter().any(|found| found.ends_with(code)), "{file} with `{new}`: {:?}", run.codes());
        run.exits(2);
    }
}

#[test]
fn a_slip_that_a_sound_model_may_share_gets_a_note() {
    for (file, old, new, words) in [
        ("fischer/broken.ta", "var lock: 0..N = 0;", "var lock: 0..N = 1;", "No execution gets to P(1).request"),
        ("fischer/broken.hcmtl", "bound 10;", "bound 10 / 4;", "It is violated at the bound 5"),
        ("multi-execution/broken.ta", "for secret in 0..1", "for secret in 1..1", "there is no secret to leak"),
    ] {
        mutant(file, old, new).prints(words);
    }
}

#[test]
fn a_lock_for_one_value_of_one_byte_is_found_among_all_passwords() {
    let (old, new) = ("guess(at) != password(at) do", "guess(at) != password(at) & password(7) != 0x2A do");
    let folder = Folder::empty();
    for name in ["secure.ta", "secure.hcmtl"] {
        folder.write(
            name,
            fs::read_to_string(repository().join("examples/password").join(name)).unwrap().replace(old, new),
        );
    }
    let run = folder.run("check secure.hcmtl --property no_timing_leak --deny-warnings --format json").exits(2);
    let example = &run.json()["results"][0]["warning_examples"][0];
    assert_eq!(example["code"], "time-lock");
    assert_eq!(example["paths"][0]["segments"][0]["values"]["password(7)"], "42");
    run.prints("`password(7) = 0x2a`, so the verdict");
}
