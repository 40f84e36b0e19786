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

/// Runs `arguments` on a terminal, and answers each prompt that starts with the first of a pair.
fn on_terminal(sandbox: &Sandbox, command: &str, answers: &[(&str, &str)]) -> crate::Run {
    let steps = answers.iter().map(|(prompt, answer)| {
        format!("until grep -qs \"{prompt}\" log; do sleep 0.1; done; sleep 0.3; echo {answer};")
    });
    let typist: String = steps.collect();
    sandbox.shell(&format!("rm -f log; timeout 100 sh -c '{typist}' | script -qefc \"{command}\" log"))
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
#[ignore = "needs age, Ghostscript and a pseudo-terminal"]
fn the_age_program_opens_a_backup_whose_sheets_hide_the_checksum() {
    let sandbox = with_key();
    let send = "$H send key.bin --encrypt --pdf a.pdf";
    assert_eq!(on_terminal(&sandbox, send, &[("Passphrase", "sesame"), ("again", "sesami")]).status, 2);
    assert!(!sandbox.path("a.pdf").exists());
    on_terminal(&sandbox, send, &[("Passphrase", "sesame"), ("again", "sesame")]).ok();

    let text = sandbox.shell("gs -q -sDEVICE=txtwrite -o - a.pdf").text();
    assert!(text.contains("Encrypted") && !text.contains(&sandbox.shell("sha256sum key.bin").text()[..16]));
    sandbox.run("receive a.pdf").says(0, "age --decrypt");
    on_terminal(&sandbox, "age --decrypt --output by-age key.bin.age", &[("passphrase", "sesame")]).ok();
    assert!(sandbox.read("by-age") == sandbox.read("key.bin"));

    let answers = [("Passphrase", "sesami"), ("is wrong", "sesame")];
    on_terminal(&sandbox, "$H receive a.pdf --output-dir out", &answers).ok();
    assert_eq!(sandbox.list("out"), ["key.bin"]);
}
