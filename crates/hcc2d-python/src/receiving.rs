//! The inbox, behind both `Inbox` and `Receiver`.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use hcc2d::bindings::{self, Handover};
use hcc2d::saving::{Folder, Saver, ShardFolder};
use hcc2d::{Error, Notice, Room};
use pyo3::prelude::*;

use crate::error::briefly;
use crate::saving::os_error;

#[pyclass(frozen, module = "hcc2d._native")]
pub struct Inbox {
    inbox: Mutex<hcc2d::Inbox>,
    files: Handover,
}

/// The keywords of Python's `Inbox`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Options {
    folder: PathBuf,
    resume: Option<PathBuf>,
    passphrase: Option<String>,
    force: bool,
    once: bool,
    live: bool,
    max_file_bytes: Option<usize>,
}

impl Inbox {
    fn with<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&mut hcc2d::Inbox) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        briefly(py, || work(&mut self.inbox.lock().unwrap_or_else(PoisonError::into_inner)))
    }
}

#[pymethods]
impl Inbox {
    /// An inbox whose files the caller fetches with `take`.
    #[staticmethod]
    fn in_memory() -> Inbox {
        let files = Handover::default();
        Inbox { inbox: hcc2d::Inbox::new(files.clone(), Room::default()).into(), files }
    }

    #[staticmethod]
    fn in_folder(py: Python, options: Options) -> PyResult<Inbox> {
        let Options { folder, resume, passphrase, force, once, live, max_file_bytes } = options;
        let room = max_file_bytes.into_iter().fold(Room::on_disk(&folder), Room::max_file_bytes);
        let files = Folder::open(folder, Saver::default().replacing(force).private(true));
        let inbox =
            hcc2d::Inbox::new(files.map_err(|error| os_error(py, error))?, room).once(once).live(live);
        let shards = resume.map(ShardFolder::open).transpose().map_err(|error| os_error(py, error))?;
        let inbox = shards.into_iter().fold(inbox, hcc2d::Inbox::keeping);
        let inbox = passphrase.into_iter().fold(inbox, hcc2d::Inbox::passphrase);
        Ok(Inbox { inbox: inbox.into(), files: Handover::default() })
    }

    fn resume(&self, py: Python) -> PyResult<String> {
        self.with(py, |inbox| Ok(bindings::notices(&inbox.resume())))
    }

    /// The receipt, and the bytes of the file that `payload` completes in memory.
    fn take(&self, py: Python, payload: &[u8], seconds: f64) -> PyResult<(String, Vec<u8>)> {
        self.with(py, |inbox| Ok((bindings::receipt(inbox, payload, Some(seconds)), self.files.next_file())))
    }

    fn progress(&self, py: Python, seconds: f64) -> PyResult<String> {
        self.with(py, |inbox| Ok(bindings::progress(inbox, Some(seconds))))
    }

    fn is_done(&self, py: Python, seconds: f64) -> PyResult<bool> {
        self.with(py, |inbox| Ok(inbox.is_done(bindings::time_of(Some(seconds)).unwrap_or_default())))
    }

    fn unlock(&self, py: Python, transfer_id: &str, passphrase: &str) -> PyResult<String> {
        self.with(py, |inbox| Ok(bindings::notices(&[Notice::Saved(inbox.unlock(transfer_id, passphrase)?)])))
    }

    fn forget(&self, py: Python, transfer_id: &str) -> PyResult<()> {
        self.with(py, |inbox| {
            inbox.discard(transfer_id);
            inbox.welcome_discarded();
            Ok(())
        })
    }

    fn finish(&self, py: Python) -> PyResult<String> {
        self.with(py, |inbox| Ok(bindings::verdict(&inbox.finish())))
    }
}
