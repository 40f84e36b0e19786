//! Random mixes of transfers over several runs, held to a model that knows nothing of how the inbox works.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use fastrand::Rng;
use hcc2d::{Inbox, NamedFile, Notice, Room};

use crate::{DAY, Disk, forged, noise, sealed, sender};

const LIMIT: usize = 4000;
const PASSPHRASES: [&str; 2] = ["first", "second"];

/// One version of a file. Those of one name are in order of age.
struct Sending {
    id: String,
    plain: NamedFile,
    sent: NamedFile,
    passphrase: Option<&'static str>,
    payloads: Vec<Vec<u8>>,
    needed: usize,
    /// Whether forged shards of it may be among the kept ones.
    is_poisoned: bool,
}

impl Sending {
    fn new(number: usize, names: usize, random: &mut Rng) -> Sending {
        let size = if random.u8(..12) == 0 { LIMIT + 1 } else { random.usize(1200..2500) };
        let variety = [15, 255][random.usize(..2)];
        let content = noise(size, random).into_iter().map(|byte| byte & variety).collect();
        let plain = NamedFile::new(format!("{}.bin", random.usize(..names)), content);
        let passphrase = PASSPHRASES.get(random.usize(..5)).copied();
        let sent = passphrase.map_or(plain.clone(), |passphrase| sealed(&plain, passphrase));
        let sender = sender(number as u64 * 2 * DAY).max_data_shards(random.usize(6..30));
        let transfer = sender.split(&sent).unwrap();
        let (id, payloads, needed) = (transfer.id(), transfer.payloads().collect(), transfer.data_shards());
        Sending { id, plain, sent, passphrase, payloads, needed, is_poisoned: false }
    }

    /// The payloads that one run sees of it, and whether they are forged.
    fn showing(&self, random: &mut Rng) -> (Vec<Vec<u8>>, bool) {
        let some = |count, random: &mut Rng| random.choose_multiple(self.payloads.clone(), count);
        match (random.u8(..9), self.is_poisoned) {
            (0..=2, _) => (Vec::new(), false),
            // One pass pushes the forged shards out, and the next brings the file.
            (3, _) | (_, true) => ([&self.payloads[..], &self.payloads[..]].concat(), false),
            (4, _) => (some(1, random), false),
            (5, _) => (self.payloads.iter().map(|payload| forged(payload)).collect(), true),
            _ => (some(random.usize(2..=self.payloads.len()), random), false),
        }
    }
}

/// How many of `payloads` count towards their file: of each group, the different ones up to its need.
fn worth(payloads: &[Vec<u8>]) -> usize {
    let mut groups = BTreeMap::<_, BTreeSet<u8>>::new();
    for payload in payloads {
        let header = NamedFile::from_hcc2df(payload).unwrap().content;
        groups.entry((header[53], usize::from(header[55]))).or_default().insert(header[57]);
    }
    groups.iter().map(|(&(_, needed), indices)| indices.len().min(needed)).sum()
}

/// What must become of one transfer in one run.
struct Expected {
    is_seen: bool,
    is_known: bool,
    is_whole: bool,
    /// Only one of its shards has ever been seen.
    is_stray: bool,
    fails_checksum: bool,
    worth: usize,
}

/// Mixes the lists, and keeps the order within each.
fn interleaved(mut lists: Vec<Vec<Vec<u8>>>, random: &mut Rng) -> Vec<Vec<u8>> {
    let mut turns: Vec<usize> = (0..lists.len()).flat_map(|list| vec![list; lists[list].len()]).collect();
    random.shuffle(&mut turns);
    turns.into_iter().map(|list| lists[list].remove(0)).collect()
}

/// Returns whether the run was a success, unless it was killed.
fn run(sendings: &mut [Sending], disk: &Disk, random: &mut Rng) -> Option<bool> {
    let passphrase = PASSPHRASES.get(random.usize(..4)).copied();
    let (can_save, keeping_fails) = (random.u8(..8) > 0, [0.0, 0.0, 0.3, 1.0][random.usize(..4)]);
    let files = disk.failing(if can_save { 0.0 } else { 1.0 }, random);
    let inbox = Inbox::new(files, Room::default().max_file_bytes(LIMIT));
    let mut inbox =
        passphrase.into_iter().fold(inbox, Inbox::passphrase).keeping(disk.failing(keeping_fails, random));

    let (mut lists, mut expected) = (vec![vec![b"no shard".to_vec()]], Vec::new());
    for sending in sendings.iter_mut() {
        let (kept, (shown, is_forged)) = (disk.shards_of(&sending.id), sending.showing(random));
        let (fits, all) = (sending.sent.content.len() <= LIMIT, worth(&[&kept[..], &shown[..]].concat()));
        let is_whole = fits && (worth(&kept) == sending.needed || (all == sending.needed && !is_forged));
        let fails_checksum = fits && is_forged && !is_whole;
        let (is_seen, is_known, is_stray) = (!shown.is_empty(), all > 0, fits && all == 1);
        expected.push(Expected { is_seen, is_known, is_whole, is_stray, fails_checksum, worth: all });
        sending.is_poisoned = !is_whole && (sending.is_poisoned || fails_checksum);
        // A shard that was misread fails its own checksum.
        let mut misread = sending.payloads[0].clone();
        *misread.last_mut().unwrap() ^= 0x55;
        lists.extend([shown, vec![misread; random.usize(..2)]]);
    }
    let mut notices = Vec::new();
    for (payload, second) in interleaved(lists, random).iter().zip(0..) {
        let time = Duration::from_secs(second);
        notices.extend(inbox.take(payload, Some(time)).notices);
        assert!(!inbox.is_done(time), "a film is read to its end");
    }
    let verdict = (random.u8(..6) > 0).then(|| inbox.finish());

    let (mut saved, mut is_spoilt) = (disk.take_files(), false);
    for (number, (sending, own)) in sendings.iter().zip(&expected).enumerate() {
        let is_opened = sending.passphrase.is_none() || sending.passphrase == passphrase;
        let is_refused = own.is_seen && !is_opened && passphrase.is_some();
        let kept = worth(&disk.shards_of(&sending.id));
        if own.is_whole && can_save {
            let file = if is_opened { &sending.plain } else { &sending.sent };
            saved.remove(
                saved.iter().position(|got| got == file).expect("a file with enough shards is saved"),
            );
            assert!(kept == 0 || !is_opened && (is_refused || verdict.is_none()), "its shards are released");
        } else if own.fails_checksum {
            assert!(kept < sending.needed, "forged shards do not spoil the next run");
        } else if keeping_fails == 0.0 && sending.sent.content.len() <= LIMIT {
            assert_eq!(kept, own.worth, "the shards of a file that is not saved are kept");
        }
        if own.fails_checksum || (own.is_seen && sending.sent.content.len() > LIMIT) {
            let cause = if own.fails_checksum { "fails its checksum" } else { "larger than the limit" };
            let is_told = |notice: &Notice| {
                matches!(notice, Notice::Warning(told) | Notice::Failed(told)
                    if told.transfer_id.as_ref() == Some(&sending.id) && told.error.to_string().contains(cause))
            };
            assert!(notices.iter().any(is_told), "the user hears that it {cause}");
        }

        let is_whole_version =
            |&other: &usize| expected[other].is_whole && sendings[other].plain.name == sending.plain.name;
        let latest_whole = (0..sendings.len()).rfind(is_whole_version);
        is_spoilt |= match (own.is_whole, latest_whole) {
            (true, _) => !can_save || is_refused,
            (false, Some(whole)) => own.is_known && whole < number,
            (false, None) => own.is_seen && !own.is_stray,
        };
    }
    assert_eq!(saved, [], "nothing else is saved");
    let is_success = !is_spoilt && expected.iter().any(|own| own.is_seen && own.is_whole);
    verdict.map(|verdict| {
        assert_eq!(verdict.is_success(), is_success, "the verdict is {verdict:#?}");
        is_success
    })
}

#[test]
fn what_has_enough_shards_is_saved_and_only_a_whole_run_is_a_success() {
    let mut verdicts = Vec::new();
    for seed in 0..400 {
        let random = &mut Rng::with_seed(seed);
        let count = if seed % 20 == 0 { 40 } else { random.usize(1..=4) };
        let names = random.usize(1..=count);
        let mut sendings: Vec<_> = (0..count).map(|number| Sending::new(number, names, random)).collect();
        let disk = Disk::default();
        println!("seed {seed}");
        verdicts.extend((0..4).filter_map(|_| run(&mut sendings, &disk, random)));
    }
    let successes = verdicts.iter().filter(|is_success| **is_success).count();
    assert!(successes > 200 && verdicts.len() - successes > 200, "{successes} of {}", verdicts.len());
}
