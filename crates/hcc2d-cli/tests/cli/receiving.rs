//! `receive` with several transfers, several inputs, and a resume folder.

use hcc2d::text::sha256;
use hcc2d::{NamedFile, Sender};

use crate::{Sandbox, random_bytes};

/// Files `a` and `b`, of five data shards each, as nine frames each in `fa` and `fb`.
fn two_transfers() -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, size) in [("a", 1500), ("b", 1501)] {
        sandbox.write(name, random_bytes(size));
        sandbox.run(&format!("send {name} --frames f{name} --version 8 --scale 4")).ok();
    }
    sandbox
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs ffmpeg"]
fn a_film_of_two_transfers_is_read_to_its_end_and_a_bad_one_stops_nothing() {
    let sandbox = two_transfers();
    let film = "ffmpeg -v error -f image2pipe -framerate 12 -i - -c:v ffv1";
    sandbox
        .shell(&format!("cat fa/* fb/* | {film} two.mkv && cat fa/* fb/*[12].png | {film} short.mkv"))
        .ok();
    sandbox.run("receive two.mkv --output-dir both --threads 1").ok();
    sandbox.run("receive --video two.mkv --output-dir video").ok();
    sandbox.run("receive two.mkv --output-dir first --once").ok();
    assert_eq!(["both", "video", "first"].map(|folder| sandbox.list(folder).join(" ")), ["a b", "a b", "a"]);
    sandbox.run("receive short.mkv --output-dir short").says(1, "error: \"b\" is incomplete");

    sandbox.write("bad.mkv", &sandbox.read("two.mkv")[..100]);
    sandbox.run("receive bad.mkv two.mkv --output-dir out").says(0, "bad.mkv: cannot read the video");
    assert_eq!(sandbox.list("out"), ["a", "b"]);
    sandbox.run("receive bad.mkv").says(2, "bad.mkv: cannot read the video");
}

#[test]
fn the_json_has_one_line_for_each_transfer() {
    let sandbox = two_transfers();
    let run = sandbox.run("receive fa fb/00001.png fb/00002.png --output-dir out --json --threads 2");
    let [saved, failed] = &run.json()[..] else { panic!("{run:?}") };
    assert_eq!((run.status, &saved["status"], &saved["size"]), (1, &"saved".into(), &1500.into()));
    assert_eq!(saved["sha256"], sha256(&sandbox.read(saved["path"].as_str().unwrap())));
    assert_eq!((&failed["status"], &failed["file_name"]), (&"failed".into(), &"b".into()));

    // One shard of another file is a stray, and `--once` asks for no more than one file.
    sandbox.run("receive fa fb/00001.png --output-dir out").says(0, "warning: \"b\" is incomplete");
    sandbox.run("receive fb/00001.png fb/00002.png fa fb --output-dir out --once").ok();
    assert_eq!(sandbox.list("out"), ["a"]);
}

#[test]
fn a_file_is_saved_though_its_last_shard_cannot_be_kept() {
    let sandbox = two_transfers();
    sandbox.run("receive fa/00005.png --resume kept --output-dir out").says(1, "incomplete");
    let last = sandbox.path("kept").join(&sandbox.list("kept")[0]);
    std::fs::remove_file(&last).and_then(|()| std::fs::create_dir(&last)).unwrap();
    sandbox.run("receive fa --resume kept --output-dir out").says(0, "some shards of \"a\" are not kept");
    assert!(sandbox.read("out/a") == sandbox.read("a"));
}

#[test]
fn forty_interleaved_transfers_are_all_saved() {
    let sandbox = Sandbox::new();
    for number in 0..40 {
        let file = NamedFile::new(format!("{number}.bin"), random_bytes(60 + number));
        for (index, payload) in
            Sender::new(166).parity_ratio(0.0).split(&file).unwrap().payloads().enumerate()
        {
            sandbox.symbol(format!("in/{index}-{number}.png"), payload);
        }
    }
    sandbox.run("receive in --output-dir out").ok();
    assert_eq!(sandbox.list("out").len(), 40);
}

#[test]
fn a_gif_of_more_tiles_than_are_followed_restores() {
    let sandbox = Sandbox::new();
    sandbox.write("a", random_bytes(60_000));
    sandbox.run("send a --mode qr --version 10 --tiles 12x12 --gif a.gif --scale 3 --parity-ratio 0").ok();
    sandbox.run("receive a.gif --output-dir out").ok();
    assert!(sandbox.read("out/a") == sandbox.read("a"));
}

#[cfg(all(feature = "encryption", target_os = "linux"))]
#[test]
fn an_encrypted_file_of_an_earlier_run_makes_no_later_one_a_success() {
    let sandbox = two_transfers();
    sandbox.write("right", "right");
    sandbox.write("wrong", "wrong");
    sandbox.run("send a --encrypt --passphrase-file right --frames fe --version 8 --scale 3").ok();
    sandbox.run("receive fe --resume kept --output-dir out").says(0, "out/a.age is encrypted");
    assert_eq!(sandbox.list("kept"), [""; 0]);

    // After a wrong passphrase the shards stay, as they did in every case with earlier releases.
    let leave = || {
        sandbox.run("receive fe --resume kept --output-dir out --passphrase-file wrong").says(2, "is wrong")
    };
    leave();
    sandbox.run("receive --resume kept --output-dir out --camera 999").says(2, "there is no camera 999");
    leave();
    sandbox.run("receive fb/00001.png --resume kept --output-dir out").says(1, "error: \"b\" is incomplete");
    leave();
    sandbox.run("receive fb --resume kept --output-dir out --passphrase-file wrong").says(0, "saved out/b");
    assert_eq!(sandbox.list("kept"), [""; 0]);

    sandbox.run("receive out/a.age --output-dir out").says(2, "--passphrase-file");
    sandbox.run("receive out/a.age --output-dir out --passphrase-file right").says(0, "saved out/a ");
    assert!(sandbox.read("out/a") == sandbox.read("a"));
}

#[cfg(feature = "encryption")]
#[test]
fn both_ends_speak_of_a_new_key_and_an_old_plain_file_does_not_pass_for_the_encrypted_one() {
    let sandbox = two_transfers();
    sandbox.write("words", "words");
    for folder in ["first", "second"] {
        let run =
            sandbox.run(&format!("send a --encrypt --passphrase-file words --frames {folder} --version 8"));
        run.says(0, "after a restart the receiver must start afresh");
        run.says(0, "encrypt the file once");
    }
    sandbox.run("receive fa first/00001.png --output-dir out").says(1, "\"a.age\" (made");

    sandbox.run("receive first/00001.png first/00002.png --resume kept").says(1, "incomplete");
    let run = sandbox.run("receive second/00003.png second/00004.png --resume kept");
    run.says(1, "encrypted again with a new key");
    run.says(1, "encrypt the file once");
}
