//! From a file's bytes to its pages.

use std::sync::Arc;

use super::error::{FileError, contained};
use super::format::file_format;
use super::opened::{Opened, page_memory};
use super::picture::Picture;
use crate::pixels::transparency;
use crate::search::FileBudget;

/// The pages of a file, each decoded when it is asked for. Most files have one.
///
/// A file that cannot be opened gives one error. A broken page does not end the others. The pages
/// share one limit on wasted work, so that a long file of clutter ends in good time.
///
/// Opening PDF, SVG and HEIC has no limit on time or memory. Open a stranger's in a process that has both.
///
/// ```no_run
/// let bytes = std::fs::read("scan.pdf")?;
/// for page in hcc2d_decode::pages(&bytes) {
///     println!("{:?}", page?.inspect(&hcc2d_decode::Decoder::default()).symbols);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn pages(bytes: &[u8]) -> impl Iterator<Item = Result<Picture<'_>, FileError>> {
    unlocked_pages(bytes, "")
}

/// As [`pages`], with the passphrase of a locked PDF.
pub fn unlocked_pages<'a>(
    bytes: &'a [u8],
    passphrase: &str,
) -> impl Iterator<Item = Result<Picture<'a>, FileError>> + use<'a> {
    let opened =
        contained(|| open(bytes, passphrase)).unwrap_or_else(|error| Opened::single(0, || Err(error)));
    let (mut pages, budget) = (Some(opened.pages), Arc::<FileBudget>::default());
    std::iter::from_fn(move || match contained(|| Ok(pages.as_mut().and_then(Iterator::next))) {
        Ok(page) => Some(page?.map(|picture| picture.sharing(&budget))),
        Err(crash) => pages.take().map(|_| Err(crash)),
    })
}

/// The most memory, in bytes, that reading one of the file's [`pages`] takes. Only headers are read.
pub fn memory_needed(bytes: &[u8]) -> Result<u64, FileError> {
    unlocked_memory_needed(bytes, "")
}

/// As [`memory_needed`], with the passphrase of a locked PDF.
pub fn unlocked_memory_needed(bytes: &[u8], passphrase: &str) -> Result<u64, FileError> {
    if let "HEIC" | "AVIF" = file_format(bytes)? {
        // These may be converted by another program, which gives at most RGBA.
        let pixels = super::heif::size(bytes)?.map(u64::from).iter().product();
        return Ok(page_memory(pixels, transparency::bytes_per_pixel(4, pixels)));
    }
    contained(|| open(bytes, passphrase)).map(|opened| opened.memory)
}

#[cfg_attr(not(feature = "documents"), expect(unused_variables, reason = "only a PDF can be locked"))]
fn open<'a>(bytes: &'a [u8], passphrase: &str) -> Result<Opened<'a>, FileError> {
    #[cfg(feature = "documents")]
    if let "PDF" | "SVG" | "HEIC" = file_format(bytes)? {
        return super::document::open(bytes, passphrase);
    }
    super::pixel_formats::open(bytes)
}
