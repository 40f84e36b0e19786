//! The inputs that paths, and lists of paths, stand for.

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::path::{Path, PathBuf};

use encoding_rs_io::DecodeReaderBytesBuilder;
use hcc2d::{Error, ErrorKind, Input};

use crate::output::problem::Problem;

/// Longer than any path. A list with a longer line is not a list of paths.
const MAX_PATH_BYTES: u64 = 1 << 16;

pub type Inputs = Box<dyn Iterator<Item = Input> + Send>;

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A whole file, or standard input for `-`.
pub fn read(path: &Path, limit: usize) -> Result<Vec<u8>, Problem> {
    match is_standard_stream(path) {
        true => Ok(Input::standard().into_bytes(limit).map_err(|error| error.about("standard input"))?),
        false => Ok(Input::from(path).into_bytes(limit).map_err(|error| error.about(path.display()))?),
    }
}

/// Standard input, the file at `path`, or the pictures below it.
pub fn expand(path: PathBuf) -> Inputs {
    if is_standard_stream(&path) {
        Box::new(std::iter::once(Input::standard()))
    } else {
        Box::new(Input::below(path))
    }
}

/// The pictures named in `list`, one for each line or each NUL-ended string, as they arrive.
pub fn listed(list: &Path, null_separated: bool) -> Result<Inputs, Problem> {
    let source: Box<dyn Read + Send> = match is_standard_stream(list) {
        true => Box::new(io::stdin()),
        false => Box::new(File::open(list).map_err(|error| Problem::io("read", list, &error))?),
    };
    let (mut reader, list) = (Some(io::BufReader::new(as_utf_8(source))), list.to_path_buf());
    let separator = if null_separated { 0 } else { b'\n' };
    let next = move || -> Option<Inputs> {
        let mut line = Vec::new();
        let error = match reader.as_mut()?.take(MAX_PATH_BYTES).read_until(separator, &mut line) {
            Ok(0) => return None,
            Ok(length) if length as u64 == MAX_PATH_BYTES => {
                Error::new(ErrorKind::Unreadable, "it is not a list of paths")
            }
            Ok(_) => return Some(path_of(&line, separator).map_or(Box::new(std::iter::empty()), expand)),
            Err(error) => error.into(),
        };
        reader = None;
        Some(Box::new(std::iter::once(Input::failed(&list, error))))
    };
    Ok(Box::new(std::iter::from_fn(next).flatten()))
}

/// A text file without its byte-order mark, and converted if the mark is UTF-16's, as Windows PowerShell writes it.
pub fn as_utf_8(source: impl Read) -> impl Read {
    DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(source)
}

/// Lists from Windows have carriage returns.
fn path_of(line: &[u8], separator: u8) -> Option<PathBuf> {
    let mut name = line.strip_suffix(&[separator]).unwrap_or(line);
    if separator == b'\n' {
        name = name.strip_suffix(b"\r").unwrap_or(name);
    }
    #[cfg(unix)]
    let path = PathBuf::from(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name));
    #[cfg(not(unix))]
    let path = PathBuf::from(&*String::from_utf8_lossy(name));
    (!name.is_empty()).then_some(path)
}
