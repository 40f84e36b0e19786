//! Why a file was not saved.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

use crate::error::{Error, ErrorKind};
use crate::text::reason;

/// Why a file was not saved. Whatever was at its path is still there.
#[derive(Debug)]
#[non_exhaustive]
pub enum SaveError {
    /// Another file has this path, and may not be replaced.
    Exists(PathBuf),
    /// The file at this path is an input.
    IsInput(PathBuf),
    /// The system refused to write this path.
    Io(PathBuf, io::Error),
    /// The system refused to make this folder, or a file in it.
    Folder(PathBuf, io::Error),
    /// The bytes could not be made.
    Content(Error),
}

impl SaveError {
    /// An error from writing `path`. If it wraps one of this crate's errors, the content failed and not the disk.
    pub fn writing(path: &Path, error: io::Error) -> SaveError {
        Error::inside(error).map_or_else(|error| SaveError::Io(path.into(), error), SaveError::Content)
    }
}

impl fmt::Display for SaveError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SaveError::Exists(path) => write!(formatter, "{} already exists", path.display()),
            SaveError::IsInput(path) => {
                write!(formatter, "{} is an input file, which would be lost", path.display())
            }
            SaveError::Io(path, cause) => {
                write!(formatter, "cannot write {}: {}", path.display(), reason(cause))
            }
            SaveError::Folder(path, cause) => {
                write!(formatter, "cannot write in {}: {}", path.display(), reason(cause))
            }
            SaveError::Content(cause) => cause.fmt(formatter),
        }
    }
}

impl std::error::Error for SaveError {}

impl From<SaveError> for Error {
    fn from(cause: SaveError) -> Error {
        let help = "choose another name or folder for the output";
        match cause {
            SaveError::Exists(_) => Error::new(ErrorKind::Unavailable, cause)
                .with_help(help)
                .with_command_help("--force replaces it"),
            SaveError::IsInput(_) => Error::new(ErrorKind::Invalid, cause).with_help(help),
            SaveError::Io(..) | SaveError::Folder(..) => Error::new(ErrorKind::Unavailable, cause),
            SaveError::Content(cause) => cause,
        }
    }
}
