//! The pages of one file, and what searching them costs.

use std::sync::Arc;

use hcc2d_picture::{Cost, FileError, Page};

use super::picture::Picture;
use crate::pixels::transparency;
use crate::search::FileBudget;

/// The most memory that a page's results can take before they reach their limit.
const MAX_RESULT_BYTES: u64 = 384 << 20;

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
    let pictures = Pictures::default();
    hcc2d_picture::pages(bytes, "").map(move |page| Ok(pictures.of(page?)))
}

/// The most memory, in bytes, that reading one of the file's [`pages`] takes. Only headers are read.
pub fn memory_needed(bytes: &[u8]) -> Result<u64, FileError> {
    hcc2d_picture::cost(bytes, "").map(Pictures::memory)
}

/// Makes pictures of pages that you have opened with `hcc2d-picture` yourself. They share one limit on wasted work.
#[derive(Clone, Default)]
pub struct Pictures(Arc<FileBudget>);

impl std::fmt::Debug for Pictures {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("Pictures")
    }
}

impl Pictures {
    /// Makes `page` ready to be searched.
    pub fn of<'a>(&self, page: Page<'a>) -> Picture<'a> {
        Picture::new(page, &self.0)
    }

    /// The most memory, in bytes, that decoding a page and searching it take together.
    pub fn memory(Cost { pixels, bytes, has_alpha, .. }: Cost) -> u64 {
        // The search adds luminance at every scale, and one turned or sharpened copy of it.
        let search = pixels * 5 / 2;
        let second_ground = if has_alpha { transparency::second_ground_bytes(pixels) } else { 0 };
        bytes + second_ground + search + (4 * pixels).min(MAX_RESULT_BYTES)
    }
}
