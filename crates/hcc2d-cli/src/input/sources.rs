//! What a command reads. No output may replace it, or show it to more people.

use std::path::{Path, PathBuf};

use hcc2d::Input;
use same_file::Handle;

use super::paths::is_standard_stream;
use crate::access::Access;

/// Files, folders of pictures, and `-`.
#[derive(Clone, Default)]
pub struct Sources(Vec<PathBuf>);

impl Sources {
    pub fn new<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Sources {
        Sources(paths.into_iter().cloned().collect())
    }

    /// Whether the file at `path` is one of them, under any name.
    pub fn contains(&self, path: &Path) -> bool {
        // Opening a named pipe would wait for its other end.
        let Some(file) = path.is_file().then(|| Handle::from_path(path).ok()).flatten() else { return false };
        self.0.iter().any(|source| match source {
            _ if is_standard_stream(source) => Handle::stdin().is_ok_and(|input| input == file),
            _ if source.is_dir() => is_below(path, source) && Input::from(path).is_picture(),
            _ => source.is_file() && Handle::from_path(source).is_ok_and(|input| input == file),
        })
    }
}

fn is_below(path: &Path, folder: &Path) -> bool {
    path.canonicalize().is_ok_and(|path| folder.canonicalize().is_ok_and(|folder| path.starts_with(folder)))
}

/// Who may read what is made from `source`: its owner alone, unless everyone may read the source.
pub fn access_for(source: &Path) -> Access {
    let found = match is_standard_stream(source) {
        true => Handle::stdin().and_then(|input| input.as_file().metadata()),
        false => source.metadata(),
    };
    found.map_or(Access::Usual, |found| Access::like(&found))
}
