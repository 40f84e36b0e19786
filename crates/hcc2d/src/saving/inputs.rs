//! The files that no output may replace.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use same_file::Handle;

/// Files, folders of pictures, and `-`.
#[derive(Debug, Default)]
pub(super) struct Inputs {
    paths: Vec<PathBuf>,
    /// They are looked up once, and only if an output exists already.
    found: OnceLock<Found>,
}

#[derive(Debug)]
struct Found {
    files: HashSet<u64>,
    folders: HashSet<PathBuf>,
}

impl Inputs {
    pub fn new(paths: Vec<PathBuf>) -> Inputs {
        Inputs { paths, found: OnceLock::new() }
    }

    /// Whether the file at `path` is one of them, under any name.
    pub fn contains(&self, path: &Path) -> bool {
        let Found { files, folders } = self.found.get_or_init(|| self.look_up());
        let is_below = |whole: PathBuf| whole.ancestors().any(|folder| folders.contains(folder));
        identity_of(path).is_some_and(|file| files.contains(&file))
            || (path.is_file() && path.canonicalize().is_ok_and(is_below) && crate::system::is_picture(path))
    }

    fn look_up(&self) -> Found {
        let file = |path: &PathBuf| match is_standard_input(path) {
            true => identity(Handle::stdin()),
            false => identity_of(path),
        };
        let folders = self.paths.iter().filter(|path| path.is_dir()).flat_map(|path| path.canonicalize());
        Found { files: self.paths.iter().filter_map(file).collect(), folders: folders.collect() }
    }
}

pub(super) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A number that all the names of one ordinary file share. Other kinds of file get none, as opening a named
/// pipe would block.
pub(super) fn identity_of(path: &Path) -> Option<u64> {
    path.is_file().then(|| identity(Handle::from_path(path)))?
}

/// Only the hash is kept, because a handle holds its file open and there may be thousands.
fn identity(file: io::Result<Handle>) -> Option<u64> {
    let mut hasher = DefaultHasher::new();
    file.ok()?.hash(&mut hasher);
    Some(hasher.finish())
}
