//! How large a page is drawn.

use crate::opened::Cost;

/// The range of a drawn page's longer side, in pixels. The least shows 200 modules across a tiny page at eight
/// pixels each, and the most is that of A4 at 300 dpi.
const USUAL_SIDE: std::ops::RangeInclusive<f32> = 1600.0..=3508.0;

/// The most for a finer drawing: A0 at 250 dpi, and a side that the renderers can address.
const MAX_FINER_PIXELS: f32 = 97e6;
const MAX_FINER_SIDE: f32 = 32_000.0;

/// A page counts as shrunk when its usual drawing has less than this share of the resolution it deserves.
const SHRUNK_BELOW: f32 = 0.8;

/// A page's size, and the resolutions that it is drawn at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PageSize {
    /// In the document's own units.
    pub width: f32,
    pub height: f32,
    /// The ideal pixels for each unit: 300 dpi, or the resolution of the page's one picture if that is less.
    pub deserved: f32,
    /// The pixels for each unit of the usual drawing, and of the finer one.
    pub usual: f32,
    pub finer: f32,
}

impl PageSize {
    /// A page to be drawn at about `wanted` pixels for each unit.
    pub(super) fn drawn(width: f32, height: f32, wanted: f32, deserved: f32) -> PageSize {
        let longer = width.max(height);
        let usual = (longer * wanted).clamp(*USUAL_SIDE.start(), *USUAL_SIDE.end()) / longer;
        let most = (MAX_FINER_PIXELS / (width * height)).sqrt().min(MAX_FINER_SIDE / longer);
        PageSize { width, height, deserved, usual, finer: deserved.min(most).max(2.0 * usual) }
    }

    /// A photo, which has no other resolution than its own.
    pub(super) fn fixed([width, height]: [u32; 2]) -> PageSize {
        PageSize { width: width as f32, height: height as f32, deserved: 1.0, usual: 1.0, finer: 1.0 }
    }

    pub(super) fn scale(&self, is_fine: bool) -> f32 {
        if is_fine { self.finer } else { self.usual }
    }

    pub fn pixels(&self, is_fine: bool) -> u64 {
        (self.width * self.height * self.scale(is_fine).powi(2)) as u64
    }

    pub(super) fn has_finer(&self) -> bool {
        self.finer > self.usual
    }

    pub(super) fn is_shrunk(&self) -> bool {
        self.usual < SHRUNK_BELOW * self.deserved
    }
}

/// The cost of the largest of these pages once it has been drawn.
pub fn cost_of(sizes: &[PageSize]) -> Cost {
    let cost = |size: &PageSize| {
        let finest = Cost::of(size.pixels(true), 4);
        Cost { bytes: finest.bytes + u64::from(size.has_finer()) * 4 * size.pixels(false), ..finest }
    };
    sizes.iter().map(cost).fold(Cost::default(), Cost::or)
}
