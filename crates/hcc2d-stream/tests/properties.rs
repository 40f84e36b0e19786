//! Seeded properties of whole transfers.

use std::time::SystemTime;

use fastrand::Rng;
use hcc2d_stream::{NamedFile, ReceiveError, Receiver, SendError, Sender, Shard, ShardError, Step};

fn random_file(random: &mut Rng) -> NamedFile {
    let variety = [3, 255][random.usize(..2)];
    NamedFile::new("data.bin", (0..random.usize(1..6000)).map(|_| random.u8(..=variety)).collect())
}

fn random_payloads(random: &mut Rng, file: &NamedFile) -> Vec<Vec<u8>> {
    let sender = Sender::new(random.usize(130..500))
        .parity_ratio(random.f64() * 2.0)
        .max_data_shards(random.usize(1..=255));
    sender.identity([1, 2, 3, 4], SystemTime::UNIX_EPOCH).split(file).unwrap().payloads().collect()
}

fn content(payload: &[u8]) -> Vec<u8> {
    NamedFile::from_hcc2df(payload).unwrap().content
}

/// The payload with its content changed, and its own checksum made right again.
fn forged(payload: &[u8], change: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut content = content(payload);
    change(&mut content);
    content[67..71].fill(0);
    let checksum = crc32fast::hash(&content);
    content[67..71].copy_from_slice(&checksum.to_le_bytes());
    NamedFile::new("forged", content).to_hcc2df().unwrap()
}

fn receive(receiver: &mut Receiver, payloads: &[Vec<u8>]) -> Vec<NamedFile> {
    payloads.iter().filter_map(|payload| receiver.add(Shard::parse(payload).ok()?).ok()?).collect()
}

#[test]
fn any_k_shards_of_each_group_restore_the_file_and_fewer_do_not() {
    let mut random = Rng::with_seed(1);
    for _ in 0..150 {
        let file = random_file(&mut random);
        let mut payloads = random_payloads(&mut random, &file);
        random.shuffle(&mut payloads);
        let mut taken = std::collections::HashMap::new();
        payloads.retain(|payload| {
            let header = content(payload);
            let count = taken.entry([header[53], header[54]]).or_insert(0);
            *count += 1;
            *count <= header[55]
        });

        let mut receiver = Receiver::default();
        let (last, others) = payloads.split_last().unwrap();
        assert_eq!(receive(&mut receiver, &[others, others].concat()), []);
        assert!(receiver.progress().iter().all(|progress| progress.missing == 1 || !progress.is_exact));
        assert_eq!(receive(&mut receiver, &[last.clone(), last.clone()]), [file]);
    }
}

#[test]
fn interleaved_transfers_with_one_id_and_name_stay_apart() {
    let mut random = Rng::with_seed(2);
    for _ in 0..40 {
        let files = [(); 3].map(|()| random_file(&mut random));
        let mut payloads: Vec<_> = files.iter().flat_map(|file| random_payloads(&mut random, file)).collect();
        random.shuffle(&mut payloads);
        let received = receive(&mut Receiver::default(), &payloads);
        assert_eq!(received.len(), 3);
        assert!(files.iter().all(|file| received.contains(file)));
    }
}

#[test]
fn corrupt_and_contradictory_shards_never_give_a_wrong_file() {
    let mut random = Rng::with_seed(3);
    let mut restored = 0;
    for _ in 0..400 {
        let file = random_file(&mut random);
        let mut payloads = random_payloads(&mut random, &file);
        for _ in 0..random.usize(1..5) {
            let victim = payloads[random.usize(..payloads.len())].clone();
            let mut corrupt = victim.clone();
            corrupt[random.usize(..victim.len())] ^= random.u8(1..);
            let offset = random.usize(8..80);
            payloads.extend(
                Shard::parse(&victim)
                    .is_ok()
                    .then(|| forged(&victim, |content| content[offset] ^= 1 << random.u8(..8))),
            );
            payloads.push(corrupt);
        }
        random.shuffle(&mut payloads);
        let received = receive(&mut Receiver::default(), &payloads);
        assert!(received.iter().all(|got| got.content == file.content));
        restored += usize::from(!received.is_empty());
    }
    assert!(restored > 200, "only {restored} files came through");
}

#[test]
fn impossible_headers_are_named() {
    let file = NamedFile::new("a", (0..=255).collect());
    let payloads: Vec<_> = Sender::new(216).split(&file).unwrap().payloads().collect();
    let error = |offset: usize, value: u8| {
        Shard::parse(&forged(&payloads[0], |content| content[offset] = value)).unwrap_err()
    };
    assert_eq!(error(8, 3), ShardError::Version(3));
    assert_eq!(error(16, 0x7F), ShardError::TooLarge(0x7F00_0100));
    let fields = [
        (17, 2, "flag"),
        (18, 33, "file name"),
        (19, 0xFF, "file name"),
        (51, 0, "group"),
        (51, 9, "shard count"),
        (55, 0, "shard count"),
        (56, 255, "shard count"),
        (57, 5, "index"),
        (60, 1, "length"),
    ];
    for (offset, value, field) in fields {
        assert_eq!(error(offset, value), ShardError::Field(field));
    }
    assert_eq!(Shard::parse(b"hello"), Err(ShardError::NotAShard));

    let mut receiver = Receiver::default();
    let mut add = |payload: &[u8]| receiver.add(Shard::parse(payload).unwrap());
    assert_eq!(add(&forged(&payloads[0], |content| content[71] ^= 1)), Ok(None));
    assert_eq!(add(&payloads[0]), Err(ReceiveError::Contradiction));
    assert_eq!(add(&payloads[1]), Ok(None));
    assert_eq!(add(&payloads[2]), Err(ReceiveError::Checksum));
    assert_eq!(receive(&mut receiver, &payloads), [file]);
}

#[test]
fn a_flood_of_transfers_neither_grows_without_bound_nor_evicts_the_real_one() {
    let file = NamedFile::new("a", (0..=255).collect());
    let payloads: Vec<_> = Sender::new(216).split(&file).unwrap().payloads().collect();
    let flood: Vec<_> = (0..1200_u32)
        .map(|number| forged(&payloads[0], |content| content[9..13].copy_from_slice(&number.to_le_bytes())))
        .collect();
    let mut receiver = Receiver::default();
    assert_eq!(receive(&mut receiver, &[&payloads[..2], &flood].concat()), []);
    assert_eq!(receiver.progress().len(), 1000);
    assert_eq!(receive(&mut receiver, &payloads[2..3]), [file]);
}

#[test]
fn impossible_transfers_are_refused() {
    let file = NamedFile::new("a", vec![1]);
    assert_eq!(Sender::new(116).split(&file).unwrap_err(), SendError::SymbolTooSmall(116));
    assert_eq!(Sender::new(200).parity_ratio(-1.0).split(&file).unwrap_err(), SendError::ParityRatio(-1.0));
    assert_eq!(Sender::new(200).max_data_shards(0).split(&file).unwrap_err(), SendError::DataShards(0));
    assert_eq!(Sender::new(200).split(&NamedFile::new("", vec![1])).unwrap_err(), SendError::Unnamed);
}

#[test]
fn only_a_time_from_our_own_senders_counts_as_utc() {
    let mut random = Rng::with_seed(4);
    for _ in 0..100 {
        let (file, start) = (random_file(&mut random), SystemTime::UNIX_EPOCH);
        let sender = Sender::new(random.usize(130..500))
            .parity_ratio(random.f64() * 4.0)
            .max_data_shards(random.usize(1..30));
        let streamer = sender.clone().identity(random.u32(..).to_le_bytes(), start);
        for (sender, time) in [(sender.resumable(start), "00:00:00 UTC"), (streamer, "00:00:00")] {
            let (transfer, mut receiver) = (sender.split(&file).unwrap(), Receiver::default());
            let stamp = transfer.payloads().find_map(|payload| {
                let shard = Shard::parse(&payload).unwrap();
                let is_compressed = content(&payload)[17] == 1;
                assert!(shard.sent().unwrap().ends_with(if is_compressed { "00:00:00" } else { time }));
                if let Step::Whole(_, stamp) = receiver.take(&shard).unwrap() { stamp } else { None }
            });
            assert_eq!(stamp.unwrap().to_string(), format!("1970-01-01 {time}"));
        }
    }
}
