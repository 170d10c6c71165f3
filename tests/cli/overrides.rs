//! `--set NAME=VALUE`.

use crate::support::Folder;

fn folder() -> Folder {
    let folder = Folder::empty();
    folder.write(
        "timer.ta",
        "const DELAY = [1,\n  2];\nconst SLOW = false;\nconst WAIT = DELAY(if SLOW then 1 else 0);\nclock x;\n\
         initial state off invariant x <= WAIT;\nstate lit { on };\noff -> lit when x == WAIT;\n",
    );
    folder.write(
        "timer.hcmtl",
        "model \"timer.ta\";\nconst LIMIT = 3/2;\nbound 9;\nruns full;\nproperty soon = forall a. F[0,LIMIT] on[a];\n",
    );
    folder
}

#[test]
fn a_constant_of_either_file_can_be_set() {
    let folder = folder();
    for (flags, status) in [
        ("", 0),
        ("--set LIMIT=0.5", 1),
        ("--set SLOW=true", 1),
        ("--set SLOW=true --set LIMIT=0x3", 0),
        ("--set DELAY=[4,1]", 1),
        ("--set WAIT=7 --set WAIT=1/2", 0),
    ] {
        assert_eq!(folder.run(&format!("check timer.hcmtl {flags}")).status, status, "{flags}");
    }
    folder.run("export timer.ta --format dot --set WAIT=7").exits(0).prints("x == 7");
}

#[test]
fn a_fault_that_a_value_causes_keeps_its_line() {
    let run = folder().run("check timer.ta --set DELAY=[1] --set SLOW=true --format json").exits(2);
    assert_eq!(run.rows("diagnostics", &["line", "code"]), ["4 unknown-name"]);
}

#[test]
fn a_wrong_name_or_value_is_an_error_in_the_call() {
    let folder = folder();
    folder.run("check timer.hcmtl --set LIMT=1").refuses("the nearest is `LIMIT`");
    folder.run("check timer.hcmtl --set x=1").refuses("cannot set `x`");
    for argument in ["LIMIT", "LIMIT=", "=1", "LIMIT=1;x", "LIMIT=1//"] {
        folder.run(&format!("check timer.hcmtl --set {argument}")).refuses("expected NAME=VALUE");
    }
}

#[test]
fn an_error_elsewhere_does_not_let_a_wrong_name_pass() {
    let folder = folder();
    folder.write("broken.ta", "cnst SIZE = 3;\n");
    folder.run("check . --set SLOWW=true").refuses("the nearest is `SLOW`");
    folder.run("check broken.ta --set SIZE=4").exits(2).prints("syntax");
}
