//! `send --encrypt`, and what `receive` makes of it.

use crate::{Sandbox, random_bytes};

const FRAMES: &str = "--frames frames --version 10 --scale 3";

fn with_key() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("key.bin", random_bytes(900));
    sandbox.write("right", "grüne Tür\r\nsecond line\n");
    sandbox.write("wrong", "grüne Tor\n");
    sandbox
}

#[test]
fn a_wrong_passphrase_loses_nothing() {
    let sandbox = with_key();
    sandbox.run(&format!("send key.bin --encrypt --passphrase-file right {FRAMES}")).says(0, "stay visible");
    sandbox
        .run("receive frames --resume kept --output-dir out --passphrase-file wrong")
        .says(2, "passphrase is wrong");
    assert_eq!(sandbox.list("out"), ["key.bin.age"]);
    sandbox.run("receive --resume kept --output-dir again --passphrase-file right").says(0, "saved");
    assert_eq!(sandbox.list("again"), ["key.bin"]);
    assert!(sandbox.read("again/key.bin") == sandbox.read("key.bin"));
    assert!(sandbox.list("kept").is_empty());

    // What an earlier run saved is the user's to remove.
    sandbox.run("receive frames --output-dir out --passphrase-file right").ok();
    assert_eq!(sandbox.list("out"), ["key.bin", "key.bin.age"]);
}

#[test]
fn a_passphrase_comes_from_a_file_or_a_terminal_and_only_with_encrypt() {
    let sandbox = with_key();
    sandbox.run(&format!("send key.bin --encrypt {FRAMES}")).says(2, "--passphrase-file");
    sandbox.run(&format!("send key.bin --passphrase-file right {FRAMES}")).says(2, "--encrypt");
    sandbox.run(&format!("send - --encrypt --passphrase-file - {FRAMES}")).says(2, "cannot both");
    assert_eq!(sandbox.list("."), ["key.bin", "right", "wrong"]);
}

#[test]
#[cfg(unix)]
#[ignore = "needs age, Ghostscript and a pseudo-terminal"]
fn the_age_program_opens_a_backup_whose_sheets_hide_the_checksum() {
    let sandbox = with_key();
    let send = "$H send key.bin --encrypt --pdf a.pdf";
    assert_eq!(sandbox.on_terminal(send, &[("Passphrase", "sesame"), ("again", "sesami")]).status, 2);
    assert!(!sandbox.path("a.pdf").exists());
    sandbox.on_terminal(send, &[("Passphrase", "sesame"), ("again", "sesame")]).ok();

    let text = sandbox.shell("gs -q -sDEVICE=txtwrite -o - a.pdf").text();
    assert!(
        text.contains("Encrypted") && !text.contains(&hcc2d::text::sha256(&sandbox.read("key.bin"))[..16])
    );
    sandbox.run("receive a.pdf").says(0, "age --decrypt");
    sandbox.on_terminal("age --decrypt --output by-age key.bin.age", &[("passphrase", "sesame")]).ok();
    assert!(sandbox.read("by-age") == sandbox.read("key.bin"));

    let answers = [("Passphrase", "sesami"), ("is wrong", "sesame")];
    sandbox.on_terminal("$H receive a.pdf --output-dir out", &answers).ok();
    assert_eq!(sandbox.list("out"), ["key.bin"]);
}

#[test]
#[cfg(unix)]
#[ignore = "needs age and a pseudo-terminal"]
fn the_prompt_changes_nothing_that_is_typed() {
    let sandbox = with_key();
    let send = format!("$H send key.bin --encrypt {FRAMES}");
    for (typed, cause) in
        [(r"a\tb", "has a tab"), (r"T\374r", "not typed as UTF-8"), (r"a\003", "interrupted")]
    {
        let run = sandbox.on_terminal(
            &send,
            &[("Passphrase", typed), ("again", typed)][..1 + usize::from(cause != "interrupted")],
        );
        assert!(run.status != 0 && String::from_utf8_lossy(&run.stdout).contains(cause), "{run:?}");
    }
    sandbox.write("tab", "a\tb\n");
    sandbox.shell(&format!("{send} --passphrase-file tab")).says(2, "has a tab");

    // What age has encrypted opens: in armor, with a tab, and typed on a Latin-1 terminal.
    for (chosen, typed) in [(r"a\tb", r"a\tb"), ("Tür", r"T\374r")] {
        sandbox.shell("rm -rf frames out key.bin.age").ok();
        let age = "age --passphrase --armor --output key.bin.age key.bin";
        sandbox.on_terminal(age, &[("Enter", chosen), ("Confirm", chosen)]).ok();
        assert!(!sandbox.run(&format!("send key.bin.age {FRAMES}")).stderr.contains("new key"));
        sandbox.on_terminal("$H receive frames --output-dir out", &[("Passphrase", typed)]).ok();
        assert!(sandbox.list("out") == ["key.bin"] && sandbox.read("out/key.bin") == sandbox.read("key.bin"));
    }
}
