//! The rules for one program's files.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::SaveError;
use super::inputs::Inputs;
use super::partial::Partials;

/// How files are written. By default none is replaced, and none is private.
///
/// A file is written under a hidden name, and renamed once it is whole. If the process is killed before
/// that, the next saver to write in that folder removes it.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Saver {
    pub(super) replaces: bool,
    pub(super) is_private: bool,
    inputs: Arc<Inputs>,
    partials: Arc<Mutex<Partials>>,
}

impl Saver {
    /// Sets whether a file that exists is replaced.
    pub fn replacing(self, replaces: bool) -> Saver {
        Saver { replaces, ..self }
    }

    /// Sets whether only its owner may read a new file. What replaces a private file is always private.
    pub fn private(self, is_private: bool) -> Saver {
        Saver { is_private, ..self }
    }

    /// Sets the files that are never replaced, under any of their names. A folder stands for the pictures below
    /// it, and `-` for standard input.
    pub fn sparing(self, inputs: impl IntoIterator<Item: Into<PathBuf>>) -> Saver {
        Saver { inputs: Inputs::new(inputs.into_iter().map(Into::into).collect()).into(), ..self }
    }

    /// Fails if a file at `path` may not be replaced.
    pub fn check_free(&self, path: &Path) -> Result<(), SaveError> {
        match path.symlink_metadata() {
            Err(_) => Ok(()),
            Ok(found) if found.is_dir() => {
                Err(SaveError::Io(path.into(), io::Error::new(io::ErrorKind::IsADirectory, "it is a folder")))
            }
            Ok(_) if self.inputs.contains(path) => Err(SaveError::IsInput(path.into())),
            Ok(_) if self.replaces => Ok(()),
            Ok(_) => Err(SaveError::Exists(path.into())),
        }
    }

    /// For the handler of a signal that ends the process. It waits for a batch that is being committed, and
    /// removes the unfinished files of this saver and its clones. They wait while the result is held.
    pub fn abandon(&self) -> impl Sized + '_ {
        let mut partials = self.partials();
        partials.paths.drain().for_each(|path| _ = std::fs::remove_file(path));
        partials
    }

    pub(super) fn partials(&self) -> MutexGuard<'_, Partials> {
        self.partials.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
