//! `send` and `receive`, by way of files.

use crate::{Sandbox, random_bytes};

#[test]
fn two_mebibytes_survive_the_loss_of_a_quarter_of_the_frames() {
    let (sandbox, content) = (Sandbox::new(), random_bytes(2 << 20));
    sandbox.write("big.bin", &content);
    assert_eq!(sandbox.run("send big.bin --frames frames --scale 3").stderr, "");
    let mut frames = sandbox.list("frames");
    fastrand::Rng::with_seed(1).shuffle(&mut frames);
    frames[..frames.len() / 4]
        .iter()
        .for_each(|name| std::fs::remove_file(sandbox.path("frames").join(name)).unwrap());
    sandbox.run("receive frames --output-dir out").says(0, "saved out/big.bin");
    assert!(sandbox.read("out/big.bin") == content);
}

#[test]
fn missing_shards_are_counted_and_no_file_is_written() {
    let sandbox = Sandbox::new();
    sandbox.write("a.bin", random_bytes(1500));
    sandbox.run("send a.bin --frames frames --version 8 --scale 3").ok();
    assert_eq!(sandbox.list("frames").len(), 9);
    sandbox
        .run("receive frames/00009.png frames/00002.png frames/00002.png --output-dir out")
        .says(1, "3 shards are missing, of 5");
    assert_eq!(sandbox.list("out"), [""; 0]);

    sandbox.run("decode frames/00001.png").says(0, "`hcc2d receive`");
    sandbox.run("receive frames").says(2, "a.bin already exists");
    sandbox.run("receive frames --force").says(0, "saved");
    sandbox.run("send a.bin --frames frames --version 8").says(2, "already exists");
}

#[cfg(feature = "documents")]
#[test]
fn a_paper_copy_is_received() {
    let sandbox = Sandbox::new();
    sandbox.write("a.bin", random_bytes(4000));
    sandbox.run("send a.bin --pdf copy.pdf --mode hcc2d4 --version 12").ok();
    sandbox.run("receive copy.pdf --output-dir out").ok();
    assert_eq!(sandbox.read("out/a.bin"), sandbox.read("a.bin"));
}

#[cfg(feature = "documents")]
#[test]
fn a_paper_copy_too_long_to_be_opened_in_one_piece_gets_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("a.bin", random_bytes(12_000));
    let flags = "--force --mode qr --version 8 --pdf copy.pdf";
    sandbox.run(&format!("send a.bin {flags} --module-size 3")).says(0, "must be split");
    assert_eq!(sandbox.run(&format!("send a.bin {flags} --module-size 1")).stderr, "");
}

#[test]
fn what_cannot_be_sent_is_explained() {
    let sandbox = Sandbox::new();
    sandbox.write("empty", "");
    sandbox.write("zeros", vec![0; 3 << 20]);
    sandbox.run("send empty --frames out").says(2, "the file is empty");
    sandbox.run("send zeros --frames out --version 2").says(2, "choose a higher --version");
    sandbox.run("send zeros --pdf out.pdf --module-size 3").says(2, "does not fit on the page");
    sandbox.run("send zeros").says(2, "--frames DIR");
    assert_eq!(sandbox.list("."), ["empty", "zeros"]);
    sandbox.run("send zeros --frames out").says(0, "the official phone app refuses");
}
