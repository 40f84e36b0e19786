//! Transfers that are kept on disk.

use std::io::{self, Seek, SeekFrom, Write};

use hcc2d_stream::{
    Content, NamedFile, Packed, ReceiveError, Receiver, Room, SendError, Sender, Shard, Step,
};

fn noise(length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    fastrand::Rng::with_seed(28).fill(&mut bytes);
    bytes
}

#[test]
fn a_receiver_restores_lost_shards_from_disk_and_names_what_stops_it() {
    let (file, folder) = (NamedFile::new("a.bin", noise(9 << 20)), tempfile::tempdir().unwrap());
    let transfer = Sender::new(11_000).max_data_shards(20).split(&file).unwrap();
    let receive = |room| {
        let (mut receiver, mut payloads) = (Receiver::new(room), transfer.payloads().skip(100));
        payloads.find_map(|payload| receiver.add(Shard::parse(&payload).unwrap()).transpose()).unwrap()
    };
    assert!(receive(Room::on_disk(folder.path())) == Ok(file));
    let missing = Room::on_disk(folder.path().join("missing"));
    assert_eq!(receive(missing), Err(ReceiveError::Disk(io::ErrorKind::NotFound)));
    assert_eq!(receive(Room::default().max_file_bytes(1000)), Err(ReceiveError::OverLimit(1000)));
}

#[test]
fn transfers_that_fill_the_memory_go_to_disk_or_are_named() {
    let (content, folder) = (noise(7 << 20), tempfile::tempdir().unwrap());
    let packed = Packed::new("a", &Content::from_bytes(content, &Room::default()).unwrap()).unwrap();
    let mut receivers =
        [Room::default(), Room::on_disk(folder.path())].map(|room| (Receiver::new(room), Vec::new()));
    for number in 0..20 {
        let sender = Sender::new(16_000).parity_ratio(0.0).identity([number; 4], std::time::UNIX_EPOCH);
        for payload in sender.transfer(&packed).unwrap().payloads().skip(1) {
            for (receiver, dropped) in &mut receivers {
                if let Step::Needed(others) = receiver.take(&Shard::parse(&payload).unwrap()).unwrap() {
                    dropped.extend(others.into_iter().map(|progress| progress.transfer_id[..2].to_owned()));
                }
            }
        }
    }
    assert_eq!(receivers.map(|(_, dropped)| dropped.join(" ")), ["00 01", ""]);
}

#[test]
fn a_sender_stops_at_the_bytes_that_have_changed() {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(&noise(100_000)).unwrap();
    let content = Content::open(file.try_clone().unwrap(), &Room::default()).unwrap();
    let transfer = Sender::new(10_116).transfer(&Packed::new("a.bin", &content).unwrap()).unwrap();
    assert!((0..17).all(|number| transfer.read_payload(number).is_ok()));

    file.seek(SeekFrom::Start(55_555)).and_then(|_| file.write_all(b"other")).unwrap();
    let errors = [0, 5, 10].map(|number| transfer.read_payload(number).err());
    assert_eq!(errors, [None, Some(SendError::Changed), Some(SendError::Changed)]);
    file.set_len(90_000).unwrap();
    assert_eq!(transfer.read_payload(9), Err(SendError::Changed));
}
