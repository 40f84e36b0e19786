//! The hidden files that hold an output until it is whole, and the removal of those that were left behind.
//!
//! The files of one batch are `.hcc2d-TOKEN-N.partial`. Number 0 is empty, and is locked while the batch
//! lives. The system unlocks it when the process dies, so a later run can tell which files have no owner.

use std::collections::HashSet;
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};

use super::access;

const PREFIX: &str = ".hcc2d-";
const SUFFIX: &str = ".partial";

/// A new lock is lost only if another process clears the folder at that very moment.
const MAX_TRIES: usize = 10;

/// The state that all clones of one saver share.
#[derive(Debug, Default)]
pub(super) struct Partials {
    pub paths: HashSet<PathBuf>,
    /// Each folder is cleared once, as listing it for each saved file would take quadratic time.
    cleared_folders: HashSet<PathBuf>,
}

/// Ownership of the hidden files of one token, which lasts while its lock is held.
#[derive(Debug)]
pub(super) struct Claim {
    folder: PathBuf,
    token: u64,
    _lock: File,
}

impl Claim {
    pub fn path(&self, number: usize) -> PathBuf {
        path_of(&self.folder, self.token, number)
    }
}

impl Partials {
    pub fn claim(&mut self, folder: &Path) -> io::Result<Claim> {
        if self.cleared_folders.insert(folder.into()) {
            remove_orphans(folder);
        }
        for _ in 0..MAX_TRIES {
            // The process id is mixed in, because a forked child has the random state of its parent.
            let token = RandomState::new().hash_one(std::process::id());
            let path = path_of(folder, token, 0);
            let lock = self.create(&path, true)?;
            // A disk without locks is fine, as no other process can take the files for orphans there either.
            if !matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock)) && path.exists() {
                return Ok(Claim { folder: folder.into(), token, _lock: lock });
            }
            self.remove(&path);
        }
        Err(io::ErrorKind::ResourceBusy.into())
    }

    pub fn create(&mut self, path: &Path, is_private: bool) -> io::Result<File> {
        let file = access::writing(is_private).create_new(true).open(path)?;
        self.paths.insert(path.into());
        Ok(file)
    }

    /// If a file cannot be removed now, a later run removes it as an orphan.
    pub fn remove(&mut self, path: &Path) {
        if self.paths.remove(path) {
            let _ = fs::remove_file(path);
        }
    }
}

fn path_of(folder: &Path, token: u64, number: usize) -> PathBuf {
    folder.join(format!("{PREFIX}{token:016x}-{number}{SUFFIX}"))
}

fn token_of(path: &Path) -> Option<u64> {
    let name = path.file_name()?.to_str()?;
    let (token, number) = name.strip_prefix(PREFIX)?.strip_suffix(SUFFIX)?.split_once('-')?;
    u64::from_str_radix(token, 16).ok().filter(|_| token.len() == 16 && number.parse::<usize>().is_ok())
}

fn remove_orphans(folder: &Path) {
    for path in fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()) {
        let Some(lock_path) = token_of(&path).map(|token| path_of(folder, token, 0)) else { continue };
        let lock = match lock_path.symlink_metadata() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            // Opening a named pipe would wait for its other end.
            Ok(found) if found.is_file() => match access::writing(true).open(&lock_path) {
                Ok(lock) if lock.try_lock().is_ok() => Some(lock),
                _ => continue,
            },
            _ => continue,
        };
        let _ = fs::remove_file(&path);
        drop(lock);
    }
}
