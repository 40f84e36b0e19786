//! Transfers that are kept on disk.

use std::io::{self, Write};
use std::time::SystemTime;

use hcc2d_stream::{NamedFile, ReceiveError, Receiver, SendError, Sender, Shard, Spill, Store, StoredFile};

fn noise(length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    fastrand::Rng::with_seed(28).fill(&mut bytes);
    bytes
}

#[test]
fn a_receiver_restores_lost_shards_from_disk_and_reports_a_full_one() {
    let file = NamedFile::new("a.bin", noise(9 << 20));
    let transfer = Sender::new(11_000).max_data_shards(20).split(&file).unwrap();
    let receive = |create| {
        let mut receiver = Receiver::spilling(Spill { folder: std::env::temp_dir(), create });
        let mut payloads = transfer.payloads().skip(100);
        payloads.find_map(|payload| receiver.add(Shard::parse(&payload).unwrap()).transpose())
    };
    assert!(receive(|folder| tempfile::tempfile_in(folder)) == Some(Ok(file)));
    let full = io::ErrorKind::StorageFull;
    assert_eq!(receive(|_| Err(io::ErrorKind::StorageFull.into())), Some(Err(ReceiveError::Disk(full))));
}

#[test]
fn a_sender_stops_when_its_file_changes() {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(&noise(5000)).unwrap();
    let stored =
        StoredFile { name: "a.bin".into(), content: Store::of_file(file.try_clone().unwrap()).unwrap() };
    let transfer = Sender::new(999).split_any_size(&stored, None).unwrap();
    assert!(transfer.read_payload(0).unwrap().is_some());
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    assert!(matches!(transfer.read_payload(1), Err(SendError::Disk(cause)) if cause.contains("changed")));
}
