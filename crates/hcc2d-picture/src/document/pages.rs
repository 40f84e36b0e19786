//! A document's pages as pictures, in any order and from any thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use image::RgbaImage;

use super::scan::Scan;
use super::size::PageSize;
use crate::error::{FileError, MAX_TOTAL_PIXELS, contained};
use crate::page::{Later, Page};

/// The limit on the pixels of one file's finer drawings. It lets every page of the longest A4 document have one.
const MAX_FINER_PIXELS: u64 = 4 * MAX_TOTAL_PIXELS;

/// A page as pixels.
pub struct Drawing {
    pub pixels: RgbaImage,
    /// What had to be left out, such as "a picture in it is broken".
    pub undrawn: Option<String>,
}

/// What draws a document's pages, in this process or in another.
pub trait Renderer: Send + Sync + 'static {
    type Error: From<FileError>;

    /// The page's picture, if it holds nothing else.
    fn scan(&self, index: usize) -> Result<Option<Scan>, Self::Error>;

    /// One page, at its usual resolution or its finer one.
    fn draw(&self, index: usize, is_fine: bool) -> Result<Drawing, Self::Error>;
}

pub struct DrawnPages<R> {
    sizes: Vec<PageSize>,
    renderer: Arc<R>,
    finer_pixels: Arc<AtomicU64>,
}

impl<R: Renderer> DrawnPages<R> {
    pub fn new(sizes: Vec<PageSize>, renderer: R) -> Self {
        DrawnPages { sizes, renderer: Arc::new(renderer), finer_pixels: Arc::default() }
    }

    pub fn count(&self) -> usize {
        self.sizes.len()
    }

    /// The page's own picture if it is a scan, or else as [`drawn`](Self::drawn). The results have the
    /// same coordinates either way.
    pub fn quickest<'a>(&self, index: usize) -> Result<Page<'a>, R::Error> {
        let scanned = self.renderer.scan(index)?.and_then(|scan| contained(|| scan.into_page()).ok());
        scanned.map_or_else(|| self.drawn(index), Ok)
    }

    /// At its usual resolution, with the finer one for later.
    pub fn drawn<'a>(&self, index: usize) -> Result<Page<'a>, R::Error> {
        let Drawing { pixels, undrawn } = self.renderer.draw(index, false)?;
        let mut page = Page::from_image(pixels.into())?.flawed(undrawn.map(FileError::Undrawn));
        let (size, renderer, finer_pixels) =
            (self.sizes[index], Arc::clone(&self.renderer), Arc::clone(&self.finer_pixels));
        if size.has_finer() {
            page.is_shrunk = size.is_shrunk();
            page.finer = Some(Later::new(move || {
                if finer_pixels.fetch_add(size.pixels(true), Ordering::Relaxed) > MAX_FINER_PIXELS {
                    return Err(FileError::TooManyPages);
                }
                Page::from_image(
                    renderer.draw(index, true).map(|finer| finer.pixels).unwrap_or_default().into(),
                )
            }));
        }
        Ok(page)
    }
}
