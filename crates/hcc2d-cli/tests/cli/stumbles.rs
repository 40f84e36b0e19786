//! What people try first.

use crate::{Sandbox, random_bytes};

#[test]
fn a_backup_goes_down_a_pipe_and_under_any_name() {
    let sandbox = Sandbox::new();
    let pdf = sandbox
        .feed("send - --name key.txt --pdf - --paper A4 --for SCANNER --palette Model2", b"a key")
        .ok();
    assert!(pdf.starts_with(b"%PDF") && sandbox.list(".").is_empty());
    sandbox.feed("send - --name key.txt --frames named", b"a key").ok();
    sandbox.run("receive named").says(0, "saved ./key.txt");
    sandbox.feed("send - --frames unnamed", b"a key").says(0, "--name");
}

#[test]
fn named_values_ignore_letter_case() {
    let sandbox = Sandbox::new();
    sandbox.run("encode --text a --mode QR --ec-level m --compaction Bytes --file-format RAW a.png").ok();
    assert_eq!(sandbox.run("decode a.png --effort FAST --classifier Euclidean --formats Qr").text(), "a");
    assert!(sandbox.run("completions BASH").text().contains("hcc2d"));
}

#[test]
fn what_cannot_succeed_is_refused_before_the_work() {
    let sandbox = Sandbox::new();
    sandbox.write("a", random_bytes(100));
    let cases = [
        ("send a --pdf out.png", "must end in .pdf"),
        ("send a --gif out.pdf", "must end in .gif"),
        ("test-sheet out.png", "must end in .pdf"),
        ("send a --pdf missing/out.pdf", "cannot write missing/out.pdf"),
        ("send a --pdf out.pdf --module-size 0.03", "too small"),
        ("decode missing.png -o missing/out", "cannot write missing/out"),
    ];
    for (command, message) in cases {
        let run = sandbox.run(command);
        run.says(2, message);
        assert!(
            run.stderr.starts_with("error") && run.stderr.matches("error").count() == 1,
            "{}",
            run.stderr
        );
    }
    assert_eq!(sandbox.list("."), ["a"]);
}

#[test]
fn receive_names_the_picture_that_failed() {
    let sandbox = Sandbox::new();
    sandbox.write("glare.png", include_bytes!("../../../../fixtures/faults/other/shard-in-glare.png"));
    image::GrayImage::new(99, 99).save(sandbox.path("blank.png")).unwrap();
    let run = sandbox.run("receive blank.png glare.png");
    run.says(1, "blank.png: no symbol found\nhelp: show the whole symbol");
    run.says(1, "glare.png: found a symbol");
    run.says(1, "help: flatten it and avoid glare");
}

#[test]
fn every_command_has_an_example_and_likely_guesses_lead_to_it() {
    let sandbox = Sandbox::new();
    for command in
        ["encode", "decode", "scan", "send", "receive", "test-sheet", "capacity", "completions", "man"]
    {
        assert!(sandbox.run(&format!("{command} --help")).text().contains(&format!("\n  hcc2d {command}")));
    }
    sandbox.run("backup key.txt").says(2, "hcc2d send FILE --pdf");
    sandbox.run("restore").says(2, "hcc2d receive");
}
