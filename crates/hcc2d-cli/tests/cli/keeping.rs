//! Nothing is lost or leaked by what a command writes.

use std::os::unix::fs::PermissionsExt;
use std::time::{Duration, SystemTime};

use hcc2d::text::sha256;
use hcc2d::{Broadcast, NamedFile, SendOptions, Style};

use crate::{Sandbox, random_bytes};

#[test]
fn no_output_replaces_an_input() {
    let sandbox = Sandbox::new();
    sandbox.write("doc.pdf", "mine");
    sandbox.write("f/00001.png", "mine");
    sandbox.write("p-1.png", "mine");
    sandbox
        .shell("ln -s doc.pdf link.pdf; mkdir in; $H encode --text x --name a.png in/a.png; cp in/a.png copy")
        .ok();
    let commands = [
        "send doc.pdf --pdf ./doc.pdf --force",
        "send link.pdf --pdf doc.pdf --force",
        "send - --name a --pdf doc.pdf --force < doc.pdf",
        "send f/00001.png --frames f --force",
        "encode --input-file p-1.png --mode qr --structured-append 2 p.png",
        "encode p-1.png < p-1.png",
        "decode in/a.png -o in/a.png --force",
        "decode in/a.png --annotate in/a.png --force",
        "decode in --output-dir in --force",
        "decode --paths-from - --output-dir in --force <<E\nin/a.png\nE",
    ];
    commands.iter().for_each(|command| sandbox.shell(&format!("$H {command}")).says(2, "is an input file"));
    assert!(["doc.pdf", "f/00001.png", "p-1.png"].iter().all(|name| sandbox.read(name) == b"mine"));
    assert_eq!(sandbox.read("in/a.png"), sandbox.read("copy"));
}

#[test]
fn what_comes_from_a_private_file_is_private() {
    let sandbox = Sandbox::new();
    sandbox.write("key", random_bytes(700));
    let script = "umask 022; chmod 600 key; echo hello > note
        $H send key --pdf key.pdf --gif key.gif --frames f --version 8 && $H encode --input-file key key.png &&
        $H decode key.png -o copy --annotate marked.png && $H decode key.png --output-dir decoded &&
        $H send note --gif note.gif && $H receive note.gif --output-dir out && ! $H receive f/00001.png --resume kept";
    sandbox.shell(script).ok();
    let mode = |name: &str| sandbox.path(name).metadata().unwrap().permissions().mode() & 0o777;
    let shard = format!("kept/{}", sandbox.list("kept")[0]);
    for name in [
        "key.pdf",
        "key.gif",
        "f/00001.png",
        "key.png",
        "copy",
        "marked.png",
        "decoded/key",
        "out/note",
        &shard,
    ] {
        assert_eq!(mode(name), 0o600, "{name}");
    }
    assert_eq!(mode("note.gif"), 0o644);
}

#[test]
fn no_frame_of_an_earlier_file_stays_and_no_other_picture_goes() {
    let sandbox = Sandbox::new();
    sandbox.write("secret", random_bytes(1500));
    sandbox.write("note", "hello");
    sandbox.run("send secret --frames f --version 8").ok();
    sandbox.symbol("f/00777.png", "not a frame");
    sandbox.shell("rm f/0000[12].png; $H send note --frames f").says(2, "already exists");
    sandbox.run("send note --frames f --force").ok();
    assert_eq!(sandbox.list("f"), ["00001.png", "00002.png", "00777.png"]);
}

/// Writes the frames of a file, sent on a day of January 1970, as `FOLDER/0.png` and so on.
fn send(sandbox: &Sandbox, folder: &str, file: &NamedFile, day: u64) {
    let mut options = SendOptions::default();
    (options.version, options.start) =
        (8, Some(SystemTime::UNIX_EPOCH + Duration::from_secs((day - 1) * 86_400)));
    let broadcast = Broadcast::new(file, &options).unwrap();
    for number in 0..broadcast.screen_count() {
        let png = broadcast.screen(number).unwrap().to_png(&Style::default().scale(3)).unwrap();
        sandbox.write(format!("{folder}/{number}.png"), png);
    }
}

#[test]
fn an_old_file_does_not_pass_for_a_newer_one_that_is_incomplete() {
    let (sandbox, old) = (Sandbox::new(), NamedFile::new("a.bin", random_bytes(1000)));
    send(&sandbox, "old", &old, 1);
    send(&sandbox, "new", &NamedFile::new("a.bin", random_bytes(1200)), 2);
    let run = sandbox.run("receive old new/0.png --output-dir out");
    run.says(1, "(made 1970-01-01 00:00:00 UTC, 1,000 bytes, CRC-32 ");
    run.says(1, "a newer one (made 1970-01-02 00:00:00 UTC, 1,200 bytes, CRC-32 ");
    run.says(1, &format!("SHA-256 {}", sha256(&old.content)));
    sandbox.run("receive new old/0.png --output-dir other").says(0, "is incomplete");
}

#[test]
fn an_existing_file_does_not_stop_a_restore() {
    let sandbox = Sandbox::new();
    for name in ["a", "b", "c"] {
        send(&sandbox, &format!("in/{name}"), &NamedFile::new(name, random_bytes(500)), 1);
    }
    sandbox.write("out/a", random_bytes(500));
    sandbox.write("out/b", "something else");
    sandbox.run("receive in --output-dir out").says(2, "out/b already exists");
    assert_eq!(
        [sandbox.read("out/b"), sandbox.read("out/c")],
        [b"something else".to_vec(), random_bytes(500)]
    );
    sandbox.run("receive in/a in/c --output-dir out").says(0, "saved out/a");
}

#[test]
fn ctrl_c_ends_every_command_alike_and_leaves_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("big", random_bytes(8 << 20));
    sandbox.shell("mkfifo pipe").ok();
    // Each command is interrupted once the second part, which waits for it to be at work, has returned.
    let cases = [
        ("decode pipe", "exec 3> pipe"),
        ("receive pipe", "exec 3> pipe"),
        ("encode --input-file pipe a.png", "exec 3> pipe"),
        ("send big --frames f", "until [ $(ls -A f | wc -l) -gt 2 ]; do sleep 0.05; done"),
        ("send big --gif a.gif", "until [ -n \"$(find . -name '.hcc2d-*' -size +0)\" ]; do sleep 0.05; done"),
        ("send big --terminal > shown", "until [ -s shown ]; do sleep 0.05; done"),
    ];
    for (command, wait) in cases {
        sandbox.shell(&format!("$H {command} & {wait}; kill -INT $!; wait $!")).says(130, "interrupted");
    }
    assert_eq!(
        (sandbox.list("."), sandbox.list("f").len()),
        (["big", "f", "pipe", "shown"].map(String::from).into(), 0)
    );
}
