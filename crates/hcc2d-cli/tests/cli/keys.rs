//! The sheets of a small file, which restore it in three ways.

use std::process::Command;

use base64::prelude::{BASE64_STANDARD, Engine};
use hcc2d::{Encoder, Mode, Style};

use crate::{BINARY, Sandbox, random_bytes};

/// The payloads of the first sheet: its label, the plain symbol and the shard.
fn payloads(sandbox: &Sandbox) -> Vec<Vec<u8>> {
    let line = &sandbox.run("decode --json --pages 1 key.pdf").json()[0];
    let bytes = |symbol: &serde_json::Value| {
        BASE64_STANDARD.decode(symbol["payload_base64"].as_str().unwrap()).unwrap()
    };
    line["symbols"].as_array().unwrap().iter().map(bytes).collect()
}

/// Restores from a picture of each of `payloads`, into `folder`.
fn receive(sandbox: &Sandbox, payloads: &[&Vec<u8>], folder: &str, flags: &str) -> crate::Run {
    for (number, payload) in payloads.iter().enumerate() {
        let png = Encoder::new(Mode::Qr)
            .ec_level(hcc2d::EcLevel::L)
            .encode(payload)
            .unwrap()
            .to_png(&Style::default().scale(3));
        sandbox.write(format!("{folder}-in/{number}.png"), png.unwrap());
    }
    sandbox.run(&format!("receive {folder}-in --output-dir {folder} {flags}"))
}

#[test]
fn a_key_stands_whole_on_each_sheet_and_is_restored_with_its_name() {
    for content in ["ключ\r\n".repeat(43).into_bytes(), random_bytes(2700)] {
        let sandbox = Sandbox::new();
        sandbox.write("id key", &content);
        let send = ["send", "id key", "--pdf", "key.pdf"];
        sandbox.execute(Command::new(BINARY).args(send), b"").says(0, "2 sheets, of which any one restores");
        let [label, plain, shard] = &payloads(&sandbox)[..] else { panic!("three symbols") };
        assert!(*plain == content);
        for (folder, symbols) in [
            ("a", &[label, plain][..]),
            ("b", &[plain, label]),
            ("c", &[shard]),
            ("d", &[label, plain, shard]),
        ] {
            let run = receive(&sandbox, symbols, folder, "--json");
            assert_eq!((run.status, run.json().len()), (0, 1), "{folder}: {}", run.stderr);
            assert!(sandbox.read(&format!("{folder}/id key")) == content);
        }
    }
}

#[test]
#[ignore = "needs Ghostscript"]
fn typed_lines_restore_a_key_and_a_slip_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("key.bin", random_bytes(387));
    sandbox.shell("$H send key.bin --pdf key.pdf --note 'Front desk: ask (for) the safe'").ok();
    let printed = sandbox
        .execute(Command::new("gs").args("-q -sDEVICE=txtwrite -dLastPage=1 -o - key.pdf".split(' ')), b"")
        .text();
    assert!(printed.contains("Front desk: ask (for) the safe"), "{printed}");
    let utf_16: Vec<u8> = format!("\u{FEFF}{printed}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    sandbox.write("typed.txt", utf_16);
    sandbox.run("receive typed.txt --output-dir out").says(0, "saved out/key.bin");
    assert_eq!(sandbox.read("out/key.bin"), random_bytes(387));
    sandbox.write("typed.txt", printed.replace("07: ", "07: A").replace("12: ", ""));
    sandbox
        .run("receive typed.txt --output-dir other")
        .says(1, "line 07 has a typing error, line 12 is missing");
}

#[test]
#[cfg(feature = "encryption")]
#[ignore = "needs age"]
fn an_encrypted_key_is_armor() {
    let sandbox = Sandbox::new();
    sandbox.write("key.txt", "a secret");
    sandbox.write("phrase", "a passphrase");
    sandbox.run("send key.txt --pdf key.pdf --encrypt --passphrase-file phrase").ok();
    let [label, plain, _] = &payloads(&sandbox)[..] else { panic!("three symbols") };
    receive(&sandbox, &[plain, label], "out", "--passphrase-file phrase").says(0, "saved out/key.txt ");
    assert_eq!(sandbox.read("out/key.txt"), b"a secret");
    sandbox.write("armor.age", plain);
    #[cfg(unix)]
    assert!(
        sandbox
            .on_terminal("age --decrypt armor.age", &[("passphrase", "a passphrase")])
            .text()
            .ends_with("a secret")
    );
    assert!(plain.starts_with(b"-----BEGIN AGE ENCRYPTED FILE-----\n"));
}
