//! Where a file to read comes from, and its bytes within a limit.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Deref;
use std::path::{Path, PathBuf};

use hcc2d_decode::{FileError, file_format};
use hcc2d_stream::SendError;
use walkdir::WalkDir;

use crate::error::{Error, ErrorKind};
use crate::text::grouped;

/// Enough for every signature that [`file_format`] knows.
const HEAD_BYTES: u64 = 4096;

const CACHE_LINE: usize = 64;

const PICTURE_EXTENSIONS: [&str; 16] = [
    "png", "jpg", "jpeg", "heic", "heif", "avif", "gif", "webp", "tif", "tiff", "bmp", "pgm", "ppm", "pbm",
    "pdf", "svg",
];

/// One file for a [`Reader`](crate::Reader). Any path converts into it.
#[derive(Debug)]
pub struct Input {
    pub(super) path: PathBuf,
    origin: Origin,
}

#[derive(Debug)]
enum Origin {
    Path,
    StandardInput,
    Bytes(Vec<u8>),
    Failed(Error),
}

impl<P: Into<PathBuf>> From<P> for Input {
    fn from(path: P) -> Input {
        Input { path: path.into(), origin: Origin::Path }
    }
}

impl Input {
    /// Standard input, under the name `-`.
    pub fn standard() -> Input {
        Input { path: "-".into(), origin: Origin::StandardInput }
    }

    /// A file that is already in memory.
    pub fn from_bytes(bytes: Vec<u8>) -> Input {
        Input { path: PathBuf::new(), origin: Origin::Bytes(bytes) }
    }

    /// Something that went wrong while looking for files. Its reading has that error.
    pub fn failed(path: impl Into<PathBuf>, error: Error) -> Input {
        Input { path: path.into(), origin: Origin::Failed(error) }
    }

    /// The file at `path`, or the pictures below that folder in order of name, without hidden files.
    pub fn below(path: impl Into<PathBuf>) -> impl Iterator<Item = Input> + Send + 'static {
        let path = path.into();
        let mut pictures = path.is_dir().then(|| pictures_in(path.clone())).into_iter().flatten().peekable();
        let instead = pictures.peek().is_none().then(|| match path.is_dir() {
            true => Input::failed(path, Error::new(ErrorKind::NothingFound, "the folder holds no pictures")),
            false => Input::from(path),
        });
        pictures.chain(instead)
    }

    /// The path, or `-`.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether this is a video in an ordinary file.
    pub fn is_video(&self) -> bool {
        self.head().is_some_and(|head| file_format(&head) == Ok("video"))
    }

    /// The first bytes of an ordinary file. Reading the start of a pipe would use it up.
    pub(super) fn head(&self) -> Option<Vec<u8>> {
        (matches!(self.origin, Origin::Path) && self.path.is_file()).then(|| head(&self.path).ok())?
    }

    /// The number of bytes, or zero if that cannot be known before they are read.
    pub(super) fn size(&self) -> u64 {
        match &self.origin {
            Origin::Path => self.path.metadata().map_or(0, |found| found.len()),
            Origin::Bytes(bytes) => bytes.len() as u64,
            Origin::StandardInput | Origin::Failed(_) => 0,
        }
    }

    /// An endless device, such as /dev/zero, would be read up to the limit.
    pub(super) fn is_device(&self) -> bool {
        #[cfg(unix)]
        if let (Origin::Path, Ok(found)) = (&self.origin, self.path.metadata()) {
            use std::os::unix::fs::FileTypeExt;
            return found.file_type().is_char_device() || found.file_type().is_block_device();
        }
        false
    }

    /// All the bytes, if there are no more than `limit`. The message of an error does not name the file.
    pub fn into_bytes(self, limit: usize) -> Result<Vec<u8>, Error> {
        Ok(self.read(limit, 1)?.buffer)
    }

    /// As [`into_bytes`](Self::into_bytes), but aligned in memory for speed.
    pub(super) fn into_content(self, limit: usize) -> Result<Content, Error> {
        self.read(limit, CACHE_LINE)
    }

    /// The bytes of a file start at a multiple of `alignment`.
    fn read(self, limit: usize, alignment: usize) -> Result<Content, Error> {
        let too_large = || {
            Error::new(
                ErrorKind::OverLimit,
                format!("it is larger than the limit of {} bytes", grouped(limit)),
            )
        };
        let size = self.size();
        let source: Box<dyn Read> = match self.origin {
            _ if size > limit as u64 => return Err(too_large()),
            Origin::Path => Box::new(File::open(&self.path)?),
            Origin::StandardInput => Box::new(io::stdin()),
            Origin::Bytes(buffer) => return Ok(Content { buffer, start: 0 }),
            Origin::Failed(error) => return Err(error),
        };
        let mut buffer = Vec::<u8>::with_capacity(alignment + size as usize);
        let start = buffer.as_ptr().addr().wrapping_neg() % alignment;
        buffer.resize(start, 0);
        let length = source.take(limit as u64 + 1).read_to_end(&mut buffer)?;
        if length > limit { Err(too_large()) } else { Ok(Content { buffer, start }) }
    }
}

/// An input's bytes. They start on a cache line, because some processors copy to any other place at half
/// the speed, and the copy can be a quarter of the time that an uncompressed picture takes.
pub(super) struct Content {
    buffer: Vec<u8>,
    start: usize,
}

impl Deref for Content {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.buffer[self.start..]
    }
}

/// A failure of the folder for temporary files, which is no fault of the input.
pub(super) fn no_temporary_copy(cause: io::Error) -> Error {
    SendError::Scratch(std::env::temp_dir(), crate::text::reason(&cause)).into()
}

fn head(path: &Path) -> io::Result<Vec<u8>> {
    let mut head = Vec::with_capacity(HEAD_BYTES as usize);
    File::open(path)?.take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok(head)
}

fn pictures_in(folder: PathBuf) -> impl Iterator<Item = Input> {
    let is_visible = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_visible);
    entries.filter_map(|entry| match entry {
        Ok(entry) => (entry.path().is_file() && is_picture(entry.path())).then(|| entry.into_path().into()),
        Err(error) => Some(Input::failed(error.path()?.to_owned(), error.into_io_error()?.into())),
    })
}

/// Judges by the extension or the first bytes. A file that cannot be opened counts too, so that its error is reported.
pub(crate) fn is_picture(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    let is_other = |head: Vec<u8>| {
        matches!(file_format(&head), Err(FileError::Empty | FileError::UnknownFormat) | Ok("video"))
    };
    PICTURE_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
        || !head(path).is_ok_and(is_other)
}
