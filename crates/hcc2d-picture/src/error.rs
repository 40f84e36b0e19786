//! Why a file cannot be opened, and the guard around other people's decoders.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// 16,384 pixels square: above the 200 megapixels of the largest phone cameras.
pub(crate) const MAX_PIXELS: u64 = 1 << 28;
pub(crate) const MAX_SIDE: u64 = 65_535;
pub(crate) const MAX_PAGES: usize = 1000;

/// All pages together: about 490 sheets of A4 at 300 dpi, or 1,000 frames of 1080p.
pub(crate) const MAX_TOTAL_PIXELS: u64 = 1 << 32;

/// Why a file, or one of its pages, cannot be opened.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message names its fields")]
pub enum FileError {
    #[error("the file is empty")]
    Empty,
    #[error("not a picture in a known format (PNG, JPEG, HEIC, AVIF, GIF, WebP, TIFF, BMP, PNM, PDF or SVG)")]
    UnknownFormat,
    /// The format was recognised, and has to be converted first.
    #[error("{0} files are not supported")]
    Unsupported(&'static str),
    #[error("cannot read this {format} file: {reason}")]
    Broken { format: &'static str, reason: String },
    #[error(
        "the picture is {width}×{height} pixels, and the limit is {MAX_PIXELS} pixels and {MAX_SIDE} a side"
    )]
    TooLarge { width: u64, height: u64 },
    #[error(
        "the file has more than {MAX_PAGES} pages, or more than {MAX_TOTAL_PIXELS} pixels in all its pages"
    )]
    TooManyPages,
    #[error("the PDF is locked, and needs a passphrase")]
    Locked,
    #[error("the PDF is locked, and the passphrase is wrong")]
    WrongPassphrase,
    /// The rest of the page was drawn. See [`Page::flaw`](crate::Page::flaw).
    #[error("part of the page could not be drawn: {0}")]
    Undrawn(String),
}

pub(crate) fn broken(format: &'static str, reason: impl ToString) -> FileError {
    FileError::Broken { format, reason: reason.to_string().split_whitespace().collect::<Vec<_>>().join(" ") }
}

/// Turns a panic into an error. The format decoders are other people's code, given a stranger's bytes.
pub(crate) fn contained<T>(work: impl FnOnce() -> Result<T, FileError>) -> Result<T, FileError> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(broken("picture", "its decoder gave up")))
}

/// The number of pixels, if a picture of this size is within the limits.
pub(crate) fn checked_size(width: impl Into<u64>, height: impl Into<u64>) -> Result<u64, FileError> {
    let (width, height) = (width.into(), height.into());
    let fits = width.max(height) <= MAX_SIDE && width * height <= MAX_PIXELS;
    if fits { Ok(width * height) } else { Err(FileError::TooLarge { width, height }) }
}
