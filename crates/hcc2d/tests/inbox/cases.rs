//! Single rules: when to stop, clocks, keys and passphrases.

use std::time::Duration;

use base64::Engine;
use fastrand::Rng;
use hcc2d::{Inbox, NamedFile, Notice, Parcel, Room, Sender, decrypt, encrypt, is_encrypted};

use crate::{DAY, Disk, noise, sealed, sender, time};

const HOUR: u64 = 3600;

fn file(name: &str, seed: u64) -> NamedFile {
    NamedFile::new(name, noise(1000, &mut Rng::with_seed(seed)))
}

fn payloads(sender: Sender, file: &NamedFile) -> Vec<Vec<u8>> {
    sender.split(file).unwrap().payloads().collect()
}

fn inbox(disk: &Disk) -> Inbox {
    Inbox::new(disk.clone(), Room::default()).keeping(disk.clone())
}

fn feed(inbox: &mut Inbox, payloads: &[Vec<u8>]) -> String {
    told(
        &payloads
            .iter()
            .flat_map(|payload| inbox.take(payload, Some(Duration::ZERO)).notices)
            .collect::<Vec<_>>(),
    )
}

fn told(notices: &[Notice]) -> String {
    let text = |notice: &Notice| match notice {
        Notice::Saved(file) => {
            format!("saved {}, made {}", file.name, file.sent.as_deref().unwrap_or_default())
        }
        Notice::Warning(own) | Notice::Failed(own) => {
            format!("{}; {}", own.error, own.error.help().unwrap_or_default())
        }
        _ => String::new(),
    };
    notices.iter().map(|notice| text(notice) + "\n").collect()
}

#[test]
fn a_camera_stops_once_no_other_transfer_gains() {
    let [first, second] = [1, 2].map(|seed| payloads(sender(0), &file(&seed.to_string(), seed)));
    let is_done = |mut inbox: Inbox, payloads: &[Vec<u8>]| {
        feed(&mut inbox, payloads);
        [1, 9].map(|seconds| inbox.is_done(Duration::from_secs(seconds)))
    };
    let (live, mixed) = (|| inbox(&Disk::default()).live(true), [&second[..3], &first].concat());
    assert_eq!(is_done(live(), &first), [true, true]);
    assert_eq!(is_done(live(), &second[..3]), [false, false]);
    assert_eq!(is_done(live(), &mixed), [false, true]);
    assert_eq!(is_done(live().live(false), &first), [false, false]);
    assert_eq!(is_done(live().live(false).once(true), &mixed), [true, true]);
}

#[test]
fn kept_shards_spare_the_camera_only_if_they_finish_a_file_for_good() {
    let is_done = |passphrase: Option<&str>, has_other: bool| {
        let (disk, secret) = (Disk::default(), sealed(&file("a", 1), "right"));
        let other = payloads(sender(0), &file("b", 2));
        // This run is killed before its verdict.
        feed(&mut inbox(&disk), &[&payloads(sender(0), &secret), &other[..usize::from(has_other)]].concat());
        let mut next = passphrase.into_iter().fold(inbox(&disk).live(true), Inbox::passphrase);
        assert!(told(&next.resume()).contains("saved a"));
        (next.is_done(Duration::ZERO), next.finish().is_success())
    };
    assert_eq!(is_done(Some("right"), false), (true, true));
    for (passphrase, has_other) in [(Some("right"), true), (Some("wrong"), false), (None, false)] {
        assert_eq!(is_done(passphrase, has_other), (false, false));
    }
}

#[test]
fn the_streamers_local_time_is_not_taken_for_utc() {
    let streamer = |start| Sender::new(216).identity([1, 2, 3, 4], time(start));
    let outcome = |whole: Sender, unfinished: Sender| {
        let mut inbox = inbox(&Disk::default());
        let news = feed(
            &mut inbox,
            &[&payloads(whole, &file("a", 1)), &payloads(unfinished, &file("a", 2))[..4]].concat(),
        );
        (inbox.finish().is_success(), news)
    };
    // Nine hours ahead may be Tokyo's clock, and five behind New York's.
    assert_eq!(
        outcome(streamer(9 * HOUR), sender(HOUR)),
        (false, "saved a, made 1970-01-01 09:00:00\n".into())
    );
    assert!(!outcome(sender(9 * HOUR), streamer(5 * HOUR)).0);
    assert!(outcome(streamer(DAY), sender(0)).0 && outcome(sender(DAY), streamer(0)).0);
    assert_eq!(outcome(sender(1), sender(0)), (true, "saved a, made 1970-01-01 00:00:01 UTC\n".into()));
}

#[test]
fn a_long_name_is_one_file_whether_it_is_encrypted_or_not() {
    let (name, mut inbox) = (format!("{}.pdf", "x".repeat(40)), inbox(&Disk::default()));
    feed(&mut inbox, &payloads(sender(0), &file(&name, 1)));
    feed(&mut inbox, &payloads(sender(9), &sealed(&file(&name, 2), "a"))[..1]);
    assert!(told(&inbox.finish().notices).contains("a newer one"));
}

#[test]
fn a_sender_with_a_new_key_is_pointed_out_and_its_file_is_a_success() {
    let disk = Disk::default();
    let [first, second] = [0, 60].map(|start| payloads(sender(start), &sealed(&file("a", 1), "words")));
    assert_eq!(feed(&mut inbox(&disk), &first[..6]), "");
    let mut resumed = inbox(&disk).passphrase("words");
    let news = feed(&mut resumed, &second[..6]);
    assert!(news.contains("with a new key") && news.contains("encrypt the file once"), "{news}");
    feed(&mut resumed, &second);
    assert!(resumed.finish().is_success());
}

#[test]
fn a_transfer_that_is_dropped_for_room_is_named() {
    let mut inbox = inbox(&Disk::default());
    let halves =
        (0..1001).flat_map(|number| payloads(sender(0), &file(&format!("f{number}"), 1)).into_iter().take(2));
    assert!(feed(&mut inbox, &halves.collect::<Vec<_>>()).starts_with("\"f0\": dropped with 2 shards"));
}

#[test]
fn a_label_cannot_choose_where_it_is_kept() {
    let (disk, label) =
        (Disk::default(), |id: &str| format!("hcc2d backup {id} sheet 1 of 2, 3 of 6 slots: a").into());
    feed(
        &mut inbox(&disk),
        &[label("../../../../a/b/"), label("0123456789abcdef"), label("0123456789abcdef")],
    );
    assert_eq!(disk.shards.lock().unwrap().values().flatten().count(), 1);
    // Without a shard, the next run lets it go.
    inbox(&disk).resume();
    assert!(disk.shards.lock().unwrap().is_empty());
}

#[test]
fn a_passphrase_opens_a_file_however_its_letters_were_composed() {
    let (plain, composed, decomposed) = (file("a", 1), "T\u{FC}r", "Tu\u{308}r");
    for (chosen, typed) in [(composed, decomposed), (decomposed, composed), ("ab", "a\tb"), ("a\tb", "a\tb")]
    {
        assert_eq!(decrypt(&sealed(&plain, chosen), typed).as_ref(), Ok(&plain));
    }
    assert!(decrypt(&sealed(&plain, composed), "Tur").unwrap_err().needs_passphrase());
    for (passphrase, cause) in [("a\tb", "a tab"), ("T\u{FFFD}r", "UTF-8"), ("", "empty")] {
        assert!(encrypt(&plain, passphrase).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn armor_opens_as_editors_save_it() {
    let plain = file("a", 1);
    let letters = base64::prelude::BASE64_STANDARD.encode(sealed(&plain, "words").content);
    let lines = letters.as_bytes().chunks(64).map(|line| format!("{}\n", String::from_utf8_lossy(line)));
    let armor = format!(
        "-----BEGIN AGE ENCRYPTED FILE-----\n{}-----END AGE ENCRYPTED FILE-----\n",
        String::from_iter(lines)
    );
    for text in
        [armor.clone(), armor.replace('\n', "\r\n"), format!("\u{FEFF}\n {armor}\n"), armor.trim().into()]
    {
        let file = NamedFile::new("a.age", text.into());
        assert!(is_encrypted(&file));
        assert_eq!(decrypt(&file, "words").as_ref(), Ok(&plain));
    }
}

#[test]
fn the_size_of_an_encrypted_file_is_known_before_the_work() {
    for size in [0, 65_536, 65_537] {
        let parcel = Parcel::of(&NamedFile::new("a", vec![0; size]), &Room::default()).unwrap();
        assert_eq!(parcel.encrypted_size(), Ok(parcel.encrypt("words").unwrap().content.size()));
    }
}
