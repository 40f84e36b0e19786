//! The two ends of a transfer.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hcc2d::{Broadcast, NamedFile, bindings};
use pyo3::prelude::*;

use crate::error::briefly;
use crate::pool::{Cores, interruptibly};
use crate::writing::Screen;

#[pyclass(frozen, module = "hcc2d._native")]
pub struct Sender(Broadcast);

#[pymethods]
impl Sender {
    #[new]
    fn new(py: Python, name: &str, content: &[u8], options: String, now: u32) -> PyResult<Sender> {
        let file = NamedFile::new(name, content.to_vec());
        interruptibly(py, Cores::All, move |_| {
            Ok(Sender(Broadcast::new(&file, &bindings::send_options(&options, now)?)?))
        })
    }

    fn screen_count(&self) -> usize {
        self.0.screen_count()
    }

    fn needed_screens(&self) -> usize {
        self.0.needed_screens()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().into()
    }

    fn screen(&self, py: Python, number: usize) -> PyResult<Screen> {
        briefly(py, || Ok(Screen(self.0.screen(number)?)))
    }
}

#[pyclass(frozen, module = "hcc2d._native")]
pub struct Backup(Arc<hcc2d::Backup>);

#[pymethods]
impl Backup {
    #[new]
    fn new(py: Python, name: &str, content: &[u8], options: String, now: u32) -> PyResult<Backup> {
        let file = NamedFile::new(name, content.to_vec());
        interruptibly(py, Cores::All, move |_| {
            Ok(Backup(hcc2d::Backup::new(&file, &bindings::paper_options(&options, now)?)?.into()))
        })
    }

    fn sheets(&self) -> usize {
        self.0.sheets()
    }

    fn needed_sheets(&self) -> usize {
        self.0.needed_sheets()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().into()
    }

    fn needs_color(&self) -> bool {
        self.0.needs_color()
    }

    fn pdf(&self, py: Python) -> PyResult<Vec<u8>> {
        let backup = Arc::clone(&self.0);
        interruptibly(py, Cores::All, move |_| backup.to_pdf())
    }
}

#[pyclass(frozen, module = "hcc2d._native")]
#[derive(Default)]
pub struct Receiver(Mutex<bindings::Receiver>);

impl Receiver {
    fn locked(&self) -> MutexGuard<'_, bindings::Receiver> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Receiver {
    #[new]
    fn new() -> Receiver {
        Receiver::default()
    }

    /// The name and content of the file that `payload` completes.
    fn take(&self, py: Python, payload: &[u8], seconds: f64) -> PyResult<Option<(String, Vec<u8>)>> {
        briefly(py, || {
            let mut receiver = self.locked();
            receiver.take(payload, Some(seconds));
            Ok(receiver.completed.take().map(|file| (file.name, file.content)))
        })
    }

    fn progress(&self, py: Python, seconds: f64) -> PyResult<String> {
        briefly(py, || Ok(self.locked().progress(Some(seconds))))
    }

    fn forget(&self, py: Python, transfer_id: &str) {
        py.detach(|| self.locked().forget(transfer_id));
    }
}
