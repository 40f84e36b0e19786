//! Files, arrays and frames in, reports out.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError, TryLockError};

use hcc2d::bindings::{self, Collector};
use hcc2d::{Error, ErrorKind, Input, Reading};
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::array::Array;
use crate::error::{briefly, raised};
use crate::pool::{Cores, interruptibly};

#[pyclass(frozen, module = "hcc2d._native")]
pub struct Reader {
    reader: hcc2d::Reader,
    collector: Arc<Mutex<Collector>>,
    cores: Cores,
}

impl Reader {
    fn report(
        &self,
        py: Python,
        read: impl FnOnce(hcc2d::Reader) -> Result<Reading, Error> + Send + 'static,
    ) -> PyResult<String> {
        let (reader, collector) = (self.reader.clone(), Arc::clone(&self.collector));
        interruptibly(py, self.cores, move |is_abandoned| {
            let reading = read(bindings::stopped_by(reader, is_abandoned))?;
            Ok(collector.lock().unwrap_or_else(PoisonError::into_inner).report(reading))
        })
    }
}

#[pymethods]
impl Reader {
    #[new]
    fn new(py: Python, options: &str, helper: Vec<OsString>, all_cores: bool) -> PyResult<Reader> {
        let reader = bindings::reader(options).map_err(|error| raised(py, &error))?;
        let cores = if all_cores { Cores::All } else { Cores::One };
        Ok(Reader { reader: reader.helper(helper), collector: Arc::default(), cores })
    }

    fn list_next_as(&self, name: &str) {
        self.collector.lock().unwrap_or_else(PoisonError::into_inner).list_next_as(name);
    }

    fn path(&self, py: Python, path: PathBuf) -> PyResult<String> {
        self.report(py, |reader| Ok(reader.read(path)))
    }

    fn file(&self, py: Python, content: PyBackedBytes) -> PyResult<String> {
        self.report(py, move |reader| Ok(reader.read(Input::from_bytes(content.to_vec()))))
    }

    fn array(&self, py: Python, pixels: PyBuffer<u8>, is_bgr: bool) -> PyResult<String> {
        let held = Array::new(pixels, is_bgr).map_err(|error| raised(py, &error))?;
        let array = held.clone();
        self.report(py, move |reader| Ok(bindings::read_with_alpha(&reader, &array.view(&mut Vec::new())?)))
    }
}

#[pyclass(frozen, module = "hcc2d._native")]
pub struct Scanner(Arc<Mutex<bindings::Scanner>>);

#[pymethods]
impl Scanner {
    #[new]
    fn new(py: Python, options: &str) -> PyResult<Scanner> {
        briefly(py, || Ok(Scanner(Arc::new(Mutex::new(bindings::Scanner::new(bindings::reader(options)?))))))
    }

    fn scan(&self, py: Python, pixels: PyBuffer<u8>, is_bgr: bool, seconds: f64) -> PyResult<String> {
        let held = Array::new(pixels, is_bgr).map_err(|error| raised(py, &error))?;
        let (array, scanner) = (held.clone(), Arc::clone(&self.0));
        interruptibly(py, Cores::All, move |_| {
            // A second caller is refused, because frames that waited for each other would be read in any order.
            let mut scanner = match scanner.try_lock() {
                Err(TryLockError::WouldBlock) => {
                    return Err(Error::new(
                        ErrorKind::Invalid,
                        "this scanner is still busy with another frame",
                    ));
                }
                Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
                Ok(scanner) => scanner,
            };
            Ok(scanner.scan(&array.view(&mut Vec::new())?, seconds))
        })
    }
}
