//! The folder of `receive --resume`, which keeps shards between runs.
//!
//! Each shard is a file named after its content. A shard has its own checksum, so one that a kill
//! cut short is ignored, and written again when it next comes into view.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::{Path, PathBuf};

use hcc2d::{Input, Shard};

use super::problem::Problem;
use super::saving;
use crate::access::Access;

/// More than any symbol holds.
const MAX_SHARD_BYTES: usize = 1 << 16;

pub struct ShardFolder(PathBuf);

impl ShardFolder {
    /// Makes the folder if need be, and checks that it takes files.
    pub fn open(path: &Path) -> Result<ShardFolder, Problem> {
        saving::open_folder(path).map(|()| ShardFolder(path.into()))
    }

    pub fn payloads(&self) -> impl Iterator<Item = Vec<u8>> + use<> {
        self.paths().filter_map(|path| Input::from(path).into_bytes(MAX_SHARD_BYTES).ok())
    }

    pub fn keep(&self, payload: &[u8]) -> Result<(), Problem> {
        let (Ok(shard), mut hasher) = (Shard::parse_any_size(payload), DefaultHasher::new()) else {
            return Ok(());
        };
        payload.hash(&mut hasher);
        let path = self.0.join(format!("{}-{:016x}.shard", shard.transfer_id(), hasher.finish()));
        let file = Access::Private.open_options().create(true).truncate(true).open(&path);
        file.and_then(|mut file| file.write_all(payload)).map_err(|error| Problem::io("write", &path, &error))
    }

    /// Removes the shards of the transfer that `payload` belongs to.
    pub fn clear(&self, payload: &[u8]) {
        let Ok(id) = Shard::parse_any_size(payload).map(|shard| shard.transfer_id()) else { return };
        let is_own =
            |path: &PathBuf| path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(&id));
        // The file is already saved, so a shard that stays does no harm.
        self.paths().filter(is_own).for_each(|path| _ = fs::remove_file(path));
    }

    fn paths(&self) -> impl Iterator<Item = PathBuf> + use<> {
        let paths = fs::read_dir(&self.0).into_iter().flatten().flatten().map(|entry| entry.path());
        paths.filter(|path| path.extension().is_some_and(|extension| extension == "shard") && path.is_file())
    }
}
