//! Reads a file within a limit, and says why one cannot be read.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use hcc2d_decode::FileError;

use crate::problem::{Problem, reason};
use crate::text::grouped;

/// Above an uncompressed 200-megapixel picture.
const MAX_PICTURE_BYTES: usize = 1 << 30;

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
    pub fn at(path: PathBuf) -> Input {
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
impl From<FileError> for Problem {
    fn from(error: FileError) -> Problem {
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
}
