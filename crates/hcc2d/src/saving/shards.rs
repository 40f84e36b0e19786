//! A folder that keeps shards between runs.
//!
//! Each shard is a file that is named after its transfer and its content. A shard has its own checksum,
//! so one that a kill cut short is ignored, and is written again when it next comes into view.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::PathBuf;

use super::{SaveError, Saver, access};
use crate::error::Error;
use crate::inbox::ShardStore;
use crate::system::Input;

/// More than any symbol holds.
const MAX_SHARD_BYTES: usize = 1 << 16;

/// The folder of `hcc2d receive --resume`. Only their owner may read the shards in it.
#[derive(Debug)]
pub struct ShardFolder(PathBuf);

impl ShardFolder {
    /// Makes the folder if need be, and checks that it takes files.
    pub fn open(path: impl Into<PathBuf>) -> Result<ShardFolder, SaveError> {
        let path = path.into();
        Saver::default().open_folder(&path).map(|()| ShardFolder(path))
    }

    fn paths_starting(&self, start: &str) -> Vec<PathBuf> {
        let names = fs::read_dir(&self.0).into_iter().flatten().flatten().map(|entry| entry.file_name());
        let is_own = |name: &String| name.starts_with(start) && name.ends_with(".shard");
        let paths = names.flat_map(|name| name.into_string()).filter(is_own).map(|name| self.0.join(name));
        paths.filter(|path| path.is_file()).collect()
    }
}

impl ShardStore for ShardFolder {
    fn kept(&mut self) -> Box<dyn Iterator<Item = Vec<u8>>> {
        // Shards are given transfer by transfer, so that a whole one is saved before the next takes any room.
        let mut paths = self.paths_starting("");
        paths.sort();
        Box::new(paths.into_iter().filter_map(|path| Input::from(path).into_bytes(MAX_SHARD_BYTES).ok()))
    }

    fn keep(&mut self, transfer_id: &str, payload: &[u8]) -> Result<(), Error> {
        let mut hasher = DefaultHasher::new();
        payload.hash(&mut hasher);
        let path = self.0.join(crate::safe_name(&format!("{transfer_id}-{:016x}.shard", hasher.finish())));
        let file = access::writing(true).create(true).truncate(true).open(&path);
        Ok(file.and_then(|mut file| file.write_all(payload)).map_err(|error| SaveError::Io(path, error))?)
    }

    fn release(&mut self, transfer_id: &str) {
        // A shard that could not be removed does no harm.
        self.paths_starting(&format!("{transfer_id}-")).iter().for_each(|path| _ = fs::remove_file(path));
    }
}
