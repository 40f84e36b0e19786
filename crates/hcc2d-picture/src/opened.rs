//! A file whose headers have been read, and whose pages have not.

use crate::error::{FileError, MAX_PAGES, MAX_PIXELS, MAX_TOTAL_PIXELS};
use crate::page::Page;

pub(crate) type Pages<'a> = Box<dyn Iterator<Item = Result<Page<'a>, FileError>> + 'a>;

/// What decoding a page takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// The page's pixels.
    pub pixels: u64,
    /// The memory at the decoder's peak, with those pixels.
    pub bytes: u64,
    /// Whether they may have transparency.
    pub has_alpha: bool,
}

impl Cost {
    /// The cost of a page that is stored as grey, grey with alpha, RGB or RGBA.
    pub(crate) fn of(pixels: u64, channels: usize) -> Cost {
        // Grey with alpha is widened to RGBA.
        let each = if channels == 2 { 6 } else { channels as u64 };
        Cost { pixels, bytes: pixels * each, has_alpha: matches!(channels, 2 | 4..) }
    }

    /// Adds the memory that the decoder holds for each pixel besides its output.
    pub(crate) fn working(self, bytes_per_pixel: u64) -> Cost {
        Cost { bytes: self.bytes + self.pixels * bytes_per_pixel, ..self }
    }

    /// A cost that is enough for either page.
    pub(crate) fn or(self, other: Cost) -> Cost {
        let (pixels, bytes) = (self.pixels.max(other.pixels), self.bytes.max(other.bytes));
        Cost { pixels, bytes, has_alpha: self.has_alpha || other.has_alpha }
    }
}

pub(crate) struct Opened<'a> {
    /// Each is decoded when it is asked for.
    pub pages: Pages<'a>,
    /// The cost of the largest page.
    pub cost: Cost,
}

impl<'a> Opened<'a> {
    pub fn single(cost: Cost, decode: impl FnOnce() -> Result<Page<'a>, FileError> + 'a) -> Self {
        Opened { pages: Box::new(std::iter::once_with(decode)), cost }
    }

    pub fn failed(error: FileError) -> Self {
        Opened::single(Cost::default(), || Err(error))
    }

    /// Pages that were not counted beforehand. Those within the limits are given, and then an error if there are more.
    pub fn uncounted(cost: Cost, pages: impl Iterator<Item = Result<Page<'a>, FileError>> + 'a) -> Self {
        let most = MAX_PAGES.min((MAX_TOTAL_PIXELS / cost.pixels.max(1)) as usize);
        let within = move |(index, page)| if index < most { page } else { Err(FileError::TooManyPages) };
        Opened { pages: Box::new(pages.take(most + 1).enumerate().map(within)), cost }
    }

    /// Each frame is drawn over the one before, so none can follow a broken one.
    pub fn animation(cost: Cost, frames: impl Iterator<Item = Result<Page<'a>, FileError>> + 'a) -> Self {
        let mut has_failed = false;
        Opened::uncounted(
            cost,
            frames.take_while(move |frame| !std::mem::replace(&mut has_failed, frame.is_err())),
        )
    }
}

/// Counts pages from their sizes in pixels, before any is decoded.
#[cfg_attr(not(feature = "files"), expect(dead_code, reason = "JPEG and PNG do not list their pages"))]
pub(crate) fn count_pages(sizes: impl Iterator<Item = u64>) -> Result<usize, FileError> {
    let (mut count, mut total) = (0, 0);
    for pixels in sizes {
        (count, total) = (count + 1, total + pixels.min(MAX_PIXELS));
        if count > MAX_PAGES || total > MAX_TOTAL_PIXELS {
            return Err(FileError::TooManyPages);
        }
    }
    Ok(count)
}
