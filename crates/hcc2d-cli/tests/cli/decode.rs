//! `decode`: batches, JSON, and where payloads go.

use hcc2d::{Mode, NamedFile};
use image::RgbImage;
use serde_json::json;

use crate::{PHOTO, Sandbox, picture};

#[test]
fn the_readmes_photo_decodes() {
    let sandbox = Sandbox::new();
    let run = sandbox.feed("decode -", &std::fs::read(PHOTO).unwrap());
    assert_eq!(run.stderr, "");
    assert_eq!(run.text(), "Hello from HCC2D! This photo is simulated: no camera took it.");
}

#[test]
fn json_has_the_promised_fields() {
    let sandbox = Sandbox::new();
    sandbox.write("note.txt", "hi");
    sandbox.run("encode --input-file note.txt --mode hanxin --ec-level L2 --mask 3 --scale 10 a.png").ok();
    let line = &sandbox.run("decode --json a.png").json()[0];
    assert_eq!((&line["path"], &line["error"]), (&json!("a.png"), &json!(null)));
    let expected = json!({
        "format": "hanxin", "version": 2, "ec_level": "L2", "mask": 3, "corrected": 0, "page": 1,
        "payload_base64": "SENDMkRGAQAIbm90ZS50eHRoaQ==", "text": null, "file": {"name": "note.txt", "content_base64": "aGk="},
    });
    expected
        .as_object()
        .unwrap()
        .iter()
        .for_each(|(key, value)| assert_eq!(line["symbols"][0].get(key), Some(value), "{key}"));
    let corners: Vec<[f64; 2]> = serde_json::from_value(line["symbols"][0]["corners"].clone()).unwrap();
    assert_eq!(
        corners.iter().map(|corner| corner.map(f64::round)).collect::<Vec<_>>(),
        [[40., 40.], [290., 40.], [290., 290.], [40., 290.]]
    );
}

#[test]
fn a_batch_keeps_its_order_and_survives_bad_files() {
    let sandbox = Sandbox::new();
    (0..50).for_each(|number| sandbox.symbol(format!("in/{number:02}.png"), number.to_string()));
    sandbox.write("in/notes.md", "not a picture");
    sandbox.write("broken.png", "\u{89}PNG");
    RgbImage::new(50, 50).save(sandbox.path("blank.png")).unwrap();

    let run = sandbox.run("decode --json --threads 3 broken.png in missing.png blank.png");
    let lines = run.json();
    assert_eq!((run.status, lines.len()), (2, 53));
    (0..50).for_each(|number| assert_eq!(lines[number + 1]["symbols"][0]["text"], number.to_string()));
    assert!(
        [0, 51, 52]
            .iter()
            .all(|&index| lines[index]["error"].is_string() && lines[index]["symbols"] == json!([]))
    );

    sandbox.run("decode in/00.png blank.png").says(1, "blank.png: no symbol found");
    assert_eq!(sandbox.run("decode in/01.png in/02.png").text(), "1\n2\n");
    assert_eq!(
        sandbox.feed("decode --paths-from -", b"\xEF\xBB\xBFin/03.png\r\n\r\nin/04.png").text(),
        "3\n4\n"
    );
    assert_eq!(sandbox.feed("decode -0 --paths-from -", b"in/05.png\0").text(), "5");
    sandbox.run("decode --formats qr,hanxin in/01.png").says(1, "no symbol found");
}

#[test]
fn a_colour_symbol_in_a_grey_picture_is_named_as_such() {
    let sandbox = Sandbox::new();
    let mut grey = image::imageops::grayscale(&picture(Mode::Hcc2d8, "grey"));
    grey.iter_mut().for_each(|level| *level &= 0x80);
    grey.save(sandbox.path("grey.png")).unwrap();
    sandbox.run("decode grey.png --annotate marks.png").says(1, "a colour symbol in a grey picture");
    assert!(image::open(sandbox.path("marks.png")).unwrap().width() >= grey.width());
    sandbox.run("decode grey.png --annotate marks.png").says(2, "already exists");
}

#[test]
fn saved_payloads_never_replace_or_lose_a_file() {
    let sandbox = Sandbox::new();
    let named = |content: &str| NamedFile::new("a.txt", content.into()).to_hcc2df().unwrap();
    sandbox.symbol("one.png", named("one"));
    sandbox.symbol("two.png", named("two"));
    sandbox.symbol("plain.png", "plain");

    sandbox.run("decode one.png two.png one.png plain.png --output-dir out").ok();
    assert_eq!(sandbox.list("out"), ["a-2.txt", "a.txt", "plain.txt"]);
    sandbox.run("decode two.png --output-dir out").says(2, "already exists");
    assert_eq!(sandbox.read("out/a.txt"), b"one");
    sandbox.run("decode two.png --output-dir out --force").ok();
    assert_eq!(sandbox.read("out/a.txt"), b"two");

    sandbox.run("decode one.png two.png -o single").says(2, "more than one payload");
    assert!(sandbox.run("decode one.png -o single").ok().is_empty());
    sandbox.run("decode two.png -o single").says(2, "already exists");
    assert_eq!(sandbox.read("single"), b"one");
    sandbox.run("decode one.png --output-dir single/below").says(2, "cannot write in single/below");
}

#[test]
fn structured_append_is_joined_across_files() {
    let sandbox = Sandbox::new();
    sandbox.run("encode --mode qr --structured-append 3 --text abcdefghi part.png").ok();
    assert_eq!(sandbox.run("decode part-3.png part-1.png part-2.png").text(), "abcdefghi");
    assert_eq!(
        sandbox.run("decode --json part-3.png part-1.png part-2.png").json()[2]["joined"][0]["text"],
        "abcdefghi"
    );
    sandbox.run("decode part-3.png part-1.png").says(0, "cannot be joined from part 1, 3");
    sandbox.run("decode part-1.png -o whole").says(1, "cannot be joined");
    assert!(!sandbox.path("whole").exists());
}

#[test]
fn text_keeps_its_character_set_unless_utf8_is_asked_for() {
    let sandbox = Sandbox::new();
    sandbox.run("encode --mode qr --eci 3 --text Grüße a.png").ok();
    assert_eq!(sandbox.run("decode a.png").ok(), b"Gr\xFC\xDFe");
    assert_eq!(sandbox.run("decode --utf8 a.png").text(), "Grüße");
}

#[test]
fn a_character_set_can_be_given_in_place_of_the_guess() {
    let sandbox = Sandbox::new();
    sandbox.symbol("a.png", b"caf\xE9");
    let charset = |flags: &str| {
        sandbox.run(&format!("decode --json {flags} a.png")).json()[0]["symbols"][0]["charset"].clone()
    };
    assert_eq!(charset(""), json!({"name": "ISO-8859-1", "guessed": true}));
    assert_eq!(charset("--charset cp1251"), json!({"name": "windows-1251", "guessed": false}));
    assert_eq!(sandbox.run("decode --utf8 --charset cp1251 a.png").text(), "cafй");
    sandbox.run("decode --charset utf-8 a.png").says(0, "not valid UTF-8 text");
    sandbox.run("decode --charset klingon a.png").says(2, "unknown character set");
}

#[cfg(target_os = "linux")]
#[test]
fn odd_names_closed_pipes_and_full_disks_are_handled() {
    use std::os::unix::ffi::OsStrExt;
    let sandbox = Sandbox::new();
    sandbox.symbol(std::ffi::OsStr::from_bytes(b"in/caf\xE9.png"), "x".repeat(1500));
    assert_eq!(sandbox.run("decode --json in").json()[0]["path"], "in/caf\u{FFFD}.png");

    let cut_short = sandbox.shell("{ yes in | $H decode --paths-from -; echo $? >&2; } | head -c 3");
    assert_eq!((&cut_short.stdout[..], &*cut_short.stderr), (&b"xxx"[..], "0\n"));
    sandbox.shell("$H decode in > /dev/full").says(2, "No space left on device");
    sandbox.shell("trap '' XFSZ; ulimit -f 1; $H decode in --output-dir out").says(2, "cannot write out/");
    assert_eq!(sandbox.list("out"), [""; 0]);
    sandbox.run("decode in --output-dir /proc").says(2, "cannot write in /proc");
}

/// PowerShell 5 writes its files in UTF-16.
#[test]
fn a_list_of_paths_may_be_in_utf_16() {
    let sandbox = Sandbox::new();
    sandbox.symbol("grüße.png", "found");
    let list: Vec<u8> = "\u{FEFF}grüße.png\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    sandbox.write("list.txt", list);
    assert_eq!(sandbox.run("decode --paths-from list.txt").text(), "found");
}
