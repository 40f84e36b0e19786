//! How much of a PDF page can be drawn at once.
//!
//! The renderer keeps a picture of every pattern until it has drawn them all. Design tools and
//! browsers may fill the whole page with each of dozens, so such a page is drawn in bands.

use hayro::hayro_interpret::font::GlyphRun;
use hayro::hayro_interpret::pattern::Pattern;
use hayro::hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps, InterpreterCache,
    InterpreterSettings, Paint, SoftMask, interpret_page,
};
use hayro::hayro_syntax::page::Page;
use hayro::kurbo::{Affine, BezPath, Rect, Shape};

/// The pixels of patterns that one band may hold: 64 MiB of memory.
const MAX_PATTERN_PIXELS: f64 = (1 << 24) as f64;

/// Each band runs all of the page's commands, so a band has at least this many rows.
const MIN_BAND_ROWS: u16 = 32;

/// The rows of one band, for a page that `transform` draws at `width` by `height` pixels.
pub(super) fn affordable_rows(page: &Page, transform: Affine, [width, height]: [u16; 2]) -> u16 {
    let resources = page.resources();
    let mut tally = Tally { sheet: Rect::new(0.0, 0.0, width.into(), height.into()), pixels: 0.0 };
    // A form may bring patterns of its own.
    if !resources.patterns.is_empty() || !resources.x_objects.is_empty() {
        let cache = InterpreterCache::new();
        let mut context =
            Context::new(transform, tally.sheet, &cache, page.xref(), InterpreterSettings::default());
        interpret_page(page, &mut context, &mut tally);
    }
    let bands = (tally.pixels / MAX_PATTERN_PIXELS).ceil().max(1.0);
    ((f64::from(height) / bands).ceil() as u16).max(MIN_BAND_ROWS)
}

/// Takes a page's drawing commands, and adds up the pixels of its patterns.
struct Tally {
    sheet: Rect,
    pixels: f64,
}

impl<'a> Device<'a> for Tally {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, _: &DrawMode) {
        let Paint::Pattern(pattern) = &props.paint else { return };
        let filled = props.transform.transform_rect_bbox(path.bounding_box()).intersect(self.sheet).area();
        self.pixels += match &**pattern {
            // A small tile is kept once, however often it repeats.
            Pattern::Tiling(tile) => {
                filled.min((tile.matrix.determinant() * f64::from(tile.x_step * tile.y_step)).abs())
            }
            Pattern::Shading(_) => filled,
        };
    }

    fn draw_image(&mut self, _: Image<'a, '_>, _: ImageDrawProps<'a>) {}

    fn draw_glyph_run(&mut self, _: &GlyphRun<'_, 'a>, _: DrawProps<'a>, _: &DrawMode) {}

    fn push_clip_path(&mut self, _: &ClipPath) {}

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}

    fn pop_clip(&mut self) {}

    fn pop_transparency_group(&mut self) {}
}
