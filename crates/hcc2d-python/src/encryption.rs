//! Files under a passphrase. Each goes in and comes out as a name and content.

use hcc2d::NamedFile;
use pyo3::prelude::*;

use crate::error::briefly;

#[pyfunction]
pub fn is_encrypted(name: &str, content: &[u8]) -> bool {
    hcc2d::is_encrypted(&NamedFile::new(name, content.into()))
}

#[pyfunction]
pub fn encrypt(py: Python, name: &str, content: &[u8], passphrase: &str) -> PyResult<(String, Vec<u8>)> {
    let sealed = briefly(py, || hcc2d::encrypt(&NamedFile::new(name, content.into()), passphrase))?;
    Ok((sealed.name, sealed.content))
}

#[pyfunction]
pub fn decrypt(py: Python, name: &str, content: &[u8], passphrase: &str) -> PyResult<(String, Vec<u8>)> {
    let plain = briefly(py, || hcc2d::decrypt(&NamedFile::new(name, content.into()), passphrase))?;
    Ok((plain.name, plain.content))
}
