//! The inbox, with stores in memory that can be made to fail.

mod cases;
mod property;

use std::collections::BTreeMap;
use std::io::{Read, Write};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};

use fastrand::Rng;
use hcc2d::{Error, ErrorKind, FileStore, NamedFile, Sender, ShardStore};

const DAY: u64 = 86_400;

/// Both stores. Clones share what they hold, as runs share a disk.
#[derive(Clone, Default)]
struct Disk {
    files: Arc<Mutex<Vec<NamedFile>>>,
    shards: Arc<Mutex<BTreeMap<String, Vec<Vec<u8>>>>>,
    /// The chance that a write fails, and the dice for it.
    failure: Option<(f64, Rng)>,
}

impl Disk {
    fn failing(&self, chance: f64, random: &mut Rng) -> Disk {
        Disk { failure: Some((chance, random.fork())), ..self.clone() }
    }

    fn write(&mut self) -> Result<(), Error> {
        let fails = self.failure.as_mut().is_some_and(|(chance, random)| random.f64() < *chance);
        if fails { Err(Error::new(ErrorKind::Unavailable, "the disk is full")) } else { Ok(()) }
    }

    fn shards_of(&self, transfer_id: &str) -> Vec<Vec<u8>> {
        self.shards.lock().unwrap().get(transfer_id).cloned().unwrap_or_default()
    }

    fn take_files(&self) -> Vec<NamedFile> {
        std::mem::take(&mut self.files.lock().unwrap())
    }
}

impl FileStore for Disk {
    fn save(&mut self, name: &str, content: &mut dyn Read) -> Result<PathBuf, Error> {
        let mut bytes = Vec::new();
        content.read_to_end(&mut bytes)?;
        self.write()?;
        self.files.lock().unwrap().push(NamedFile::new(name, bytes));
        Ok(name.into())
    }
}

impl ShardStore for Disk {
    fn kept(&mut self) -> Box<dyn Iterator<Item = Vec<u8>>> {
        Box::new(self.shards.lock().unwrap().clone().into_values().flatten())
    }

    fn keep(&mut self, transfer_id: &str, payload: &[u8]) -> Result<(), Error> {
        self.write()?;
        self.shards.lock().unwrap().entry(transfer_id.into()).or_default().push(payload.into());
        Ok(())
    }

    fn release(&mut self, transfer_id: &str) {
        self.shards.lock().unwrap().remove(transfer_id);
    }
}

fn noise(length: usize, random: &mut Rng) -> Vec<u8> {
    (0..length).map(|_| random.u8(..)).collect()
}

/// As `hcc2d::encrypt`, but with any passphrase and almost no work.
fn sealed(file: &NamedFile, passphrase: &str) -> NamedFile {
    let mut recipient = age::scrypt::Recipient::new(passphrase.into());
    recipient.set_work_factor(2);
    let encryptor = age::Encryptor::with_recipients([&recipient as &dyn age::Recipient].into_iter());
    let mut writer = encryptor.unwrap().wrap_output(Vec::new()).unwrap();
    writer.write_all(&file.content).unwrap();
    NamedFile::new(format!("{}.age", file.name), writer.finish().unwrap())
}

fn time(seconds: u64) -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::from_secs(seconds)
}

/// One of our senders, whose shards have 100 bytes.
fn sender(start: u64) -> Sender {
    Sender::new(216).resumable(time(start))
}

/// The shard with a wrong byte, and a checksum of its own that is right.
fn forged(payload: &[u8]) -> Vec<u8> {
    let NamedFile { name, mut content, .. } = NamedFile::from_hcc2df(payload).unwrap();
    content[71] ^= 1;
    content[67..71].fill(0);
    let checksum = crc32fast::hash(&content);
    content[67..71].copy_from_slice(&checksum.to_le_bytes());
    NamedFile::new(name, content).to_hcc2df().unwrap()
}
