//! From a file's bytes to its pages.

use crate::error::{FileError, contained};
use crate::format::file_format;
use crate::opened::{Cost, Opened};
use crate::page::Page;

/// The pages of a file, each decoded when it is asked for. Most files have one. `passphrase` opens a locked PDF.
///
/// A file that cannot be opened gives one error. A broken page does not end the others.
///
/// Opening PDF, SVG and HEIC has no limit on time or memory. Open a stranger's in a process that has both.
pub fn pages<'a>(
    bytes: &'a [u8],
    passphrase: &str,
) -> impl Iterator<Item = Result<Page<'a>, FileError>> + use<'a> {
    let mut pages = Some(contained(|| open(bytes, passphrase)).unwrap_or_else(Opened::failed).pages);
    std::iter::from_fn(move || match contained(|| Ok(pages.as_mut().and_then(Iterator::next))) {
        Ok(page) => page,
        Err(crash) => pages.take().map(|_| Err(crash)),
    })
}

/// The highest cost of any of the file's [`pages`]. Only headers are read.
pub fn cost(bytes: &[u8], passphrase: &str) -> Result<Cost, FileError> {
    if let "HEIC" | "AVIF" = file_format(bytes)? {
        // These may be converted by another program, which gives at most RGBA.
        return Ok(Cost::of(crate::heif::size(bytes)?.map(u64::from).iter().product(), 4));
    }
    contained(|| open(bytes, passphrase)).map(|opened| opened.cost)
}

#[cfg_attr(not(feature = "documents"), expect(unused_variables, reason = "only a PDF can be locked"))]
fn open<'a>(bytes: &'a [u8], passphrase: &str) -> Result<Opened<'a>, FileError> {
    #[cfg(feature = "documents")]
    if let "PDF" | "SVG" | "HEIC" = file_format(bytes)? {
        return crate::document::open(bytes, passphrase);
    }
    crate::series::open(bytes)
}
