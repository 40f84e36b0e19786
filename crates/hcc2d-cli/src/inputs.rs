//! The files that a command reads.

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::path::{Path, PathBuf};

use hcc2d_decode::FileError;
use walkdir::WalkDir;

use crate::problem::{Problem, reason};
use crate::text::grouped;

/// Above an uncompressed 200-megapixel picture.
const MAX_PICTURE_BYTES: usize = 1 << 30;

/// Longer than any path. A list with a longer line is not a list of paths.
const MAX_PATH_BYTES: u64 = 1 << 16;

const PICTURE_EXTENSIONS: [&str; 13] =
    ["png", "jpg", "jpeg", "gif", "webp", "tif", "tiff", "bmp", "pgm", "ppm", "pbm", "pdf", "svg"];

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A whole file, or standard input for `-`. The message of an error does not name the file.
pub fn read_limited(path: &Path, limit: usize) -> Result<Vec<u8>, Problem> {
    let too_large = || Problem::new(format!("it is larger than the limit of {} bytes", grouped(limit)));
    let unreadable = |error: io::Error| Problem::new(format!("cannot read it: {}", reason(&error)));
    let (source, size): (Box<dyn Read>, u64) = if is_standard_stream(path) {
        (Box::new(io::stdin()), 0)
    } else {
        let file = File::open(path).map_err(unreadable)?;
        let size = file.metadata().map_err(unreadable)?.len();
        (Box::new(file), size)
    };
    if size > limit as u64 {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    source.take(limit as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() > limit { Err(too_large()) } else { Ok(bytes) }
}

/// One picture file, or something that went wrong while looking for them.
pub struct Input {
    pub path: PathBuf,
    pub problem: Option<Problem>,
}

impl Input {
    fn at(path: PathBuf) -> Input {
        Input { path, problem: None }
    }

    pub fn read(&self) -> Result<Vec<u8>, Problem> {
        match &self.problem {
            Some(problem) => Err(problem.clone()),
            // An endless device, such as /dev/zero, would be read up to the limit.
            None if is_device(&self.path) => Err(Problem::new("it is a device, not a picture file")),
            None => read_limited(&self.path, MAX_PICTURE_BYTES),
        }
    }
}

#[cfg(unix)]
fn is_device(path: &Path) -> bool {
    use std::os::unix::fs::FileTypeExt;
    path.metadata()
        .is_ok_and(|found| found.file_type().is_char_device() || found.file_type().is_block_device())
}

#[cfg(not(unix))]
fn is_device(_: &Path) -> bool {
    false
}

/// Why a picture cannot be opened, and what to do about it.
pub fn explain(error: &FileError) -> Problem {
    let help = match error {
        FileError::Unsupported("video") => "use `hcc2d scan --video FILE`",
        FileError::Unsupported("PDF" | "SVG") => {
            "this build lacks the `documents` feature; convert the file to PNG"
        }
        FileError::Unsupported("HEIC") => {
            "convert it to PNG or JPEG, as with `heif-convert IN OUT.png` or `magick IN OUT.png`"
        }
        FileError::Unsupported(_) => {
            "convert it to PNG or JPEG, as with `magick IN OUT.png` or `ffmpeg -i IN OUT.png`"
        }
        FileError::Broken { .. } => "if another program opens it, save it from there as PNG",
        FileError::TooLarge { .. } => "crop the picture to the symbol, or scale it down",
        FileError::TooManyPages => "split the file",
        _ => return Problem::new(error),
    };
    Problem::new(error).help(help)
}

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
