//! Saving files, with the exceptions that Python's own functions raise.

use std::io;
use std::path::PathBuf;

use hcc2d::saving::{Folder, SaveError, Saver};
use pyo3::exceptions::{PyFileExistsError, PyOSError};
use pyo3::prelude::*;

use crate::error::raised;

thread_local! {
    /// Each thread has its own, so that a forked child never inherits one that is locked.
    static SAVER: Saver = Saver::default();
}

pub fn saver() -> Saver {
    SAVER.with(Saver::clone)
}

pub fn os_error(py: Python, error: SaveError) -> PyErr {
    const EEXIST: i32 = 17;
    match error {
        SaveError::Exists(path) => PyFileExistsError::new_err((EEXIST, "File exists", path.into_os_string())),
        SaveError::Io(ref path, ref cause) | SaveError::Folder(ref path, ref cause) => {
            match cause.raw_os_error() {
                // Python picks the subclass by the number. Windows has numbers of its own.
                Some(number) if cfg!(unix) => {
                    PyOSError::new_err((number, hcc2d::text::reason(cause), path.clone().into_os_string()))
                }
                _ => io::Error::new(cause.kind(), error.to_string()).into(),
            }
        }
        other => raised(py, &other.into()),
    }
}

#[pyfunction]
pub fn is_private(path: PathBuf) -> bool {
    // To the library, `-` is standard input.
    hcc2d::saving::is_private(&PathBuf::from(".").join(path))
}

/// Replaces the file at `path`, unless that is `input`.
#[pyfunction]
pub fn save(
    py: Python,
    path: PathBuf,
    content: &[u8],
    private: bool,
    input: Option<PathBuf>,
) -> PyResult<()> {
    let saver = saver().replacing(true).private(private).sparing(input);
    py.detach(|| saver.save(&path, |file| file.write_all(content))).map_err(|error| os_error(py, error))
}

/// Saves under a safe form of `name`, and replaces nothing.
#[pyfunction]
pub fn save_in(py: Python, folder: PathBuf, name: &str, content: &[u8], private: bool) -> PyResult<PathBuf> {
    let saver = saver().private(private);
    py.detach(|| Folder::open(folder, saver)?.save(name, content)).map_err(|error| match error {
        SaveError::Io(path, cause) if cause.kind() == io::ErrorKind::IsADirectory => {
            os_error(py, SaveError::Exists(path))
        }
        other => os_error(py, other),
    })
}
