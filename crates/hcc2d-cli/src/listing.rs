//! Finds the pictures that folders and lists of paths stand for.

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::path::{Path, PathBuf};

use hcc2d_decode::FileError;
use walkdir::WalkDir;

use crate::inputs::{Input, is_standard_stream};
use crate::problem::{Problem, reason};

/// Longer than any path. A list with a longer line is not a list of paths.
const MAX_PATH_BYTES: u64 = 1 << 16;

const PICTURE_EXTENSIONS: [&str; 13] =
    ["png", "jpg", "jpeg", "gif", "webp", "tif", "tiff", "bmp", "pgm", "ppm", "pbm", "pdf", "svg"];

pub type Inputs = Box<dyn Iterator<Item = Input> + Send>;

/// The file at `path`, or the pictures below it in order of name.
pub fn expand(path: PathBuf) -> Inputs {
    if !path.is_dir() || is_standard_stream(&path) {
        return Box::new(std::iter::once(Input::at(path)));
    }
    let is_visible = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let entries = WalkDir::new(&path).sort_by_file_name().into_iter().filter_entry(is_visible);
    let pictures = entries.filter_map(|entry| match entry {
        Ok(entry) => {
            (entry.path().is_file() && is_picture(entry.path())).then(|| Input::at(entry.into_path()))
        }
        Err(error) => {
            let problem = Problem::new(format!(
                "cannot read it: {}",
                error.io_error().map_or_else(|| error.to_string(), reason)
            ));
            Some(Input { path: error.path()?.into(), problem: Some(problem) })
        }
    });
    let mut pictures = pictures.peekable();
    match pictures.peek() {
        Some(_) => Box::new(pictures),
        None => Box::new(std::iter::once(Input {
            path,
            problem: Some(Problem::nothing_found("the folder holds no pictures")),
        })),
    }
}

/// By its extension or its first bytes. A file that cannot be opened counts, so that it is reported.
fn is_picture(path: &Path) -> bool {
    if path
        .extension()
        .is_some_and(|extension| PICTURE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)))
    {
        return true;
    }
    let mut head = Vec::new();
    File::open(path).and_then(|file| file.take(4096).read_to_end(&mut head)).is_err()
        || !matches!(
            hcc2d_decode::file_format(&head),
            Err(FileError::Empty | FileError::UnknownFormat) | Ok("video")
        )
}

/// The pictures named in `list`, one for each line or each NUL-ended string, as they arrive.
pub fn listed(list: &Path, null_separated: bool) -> Result<Inputs, Problem> {
    let source: Box<dyn Read + Send> = match is_standard_stream(list) {
        true => Box::new(io::stdin()),
        false => Box::new(File::open(list).map_err(|error| Problem::io("read", list, &error))?),
    };
    let (mut reader, list) = (Some(io::BufReader::new(source)), list.to_path_buf());
    let separator = if null_separated { 0 } else { b'\n' };
    let next = move || -> Option<Inputs> {
        let mut line = Vec::new();
        let problem = match reader.as_mut()?.take(MAX_PATH_BYTES).read_until(separator, &mut line) {
            Ok(0) => return None,
            Ok(length) if length as u64 == MAX_PATH_BYTES => Problem::new("it is not a list of paths"),
            Ok(_) => return Some(path_of(&line, separator).map_or(Box::new(std::iter::empty()), expand)),
            Err(error) => Problem::new(format!("cannot read it: {}", reason(&error))),
        };
        reader = None;
        Some(Box::new(std::iter::once(Input { path: list.clone(), problem: Some(problem) })))
    };
    Ok(Box::new(std::iter::from_fn(next).flatten()))
}

/// Lists from Windows have a byte-order mark and carriage returns.
fn path_of(line: &[u8], separator: u8) -> Option<PathBuf> {
    let mut name = line.strip_suffix(&[separator]).unwrap_or(line);
    if separator == b'\n' {
        name = name.strip_suffix(b"\r").unwrap_or(name);
        name = name.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(name);
    }
    #[cfg(unix)]
    let path = PathBuf::from(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name));
    #[cfg(not(unix))]
    let path = PathBuf::from(&*String::from_utf8_lossy(name));
    (!name.is_empty()).then_some(path)
}
