//! PDF and SVG, which have to be drawn before they can be read.

use std::sync::Arc;

use hayro::hayro_interpret::InterpreterSettings;
use hayro::hayro_syntax::Pdf;
use hayro::hayro_syntax::page::Page;
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::{PixmapSettings, RenderCache, RenderSettings};
use resvg::{tiny_skia, usvg};

use super::picture::Deferred;
use super::{FileError, Pages, Picture, broken, check_pages};
use crate::PixelFormat;

/// 300 dpi, in pixels for each point.
const PDF_SCALE: f32 = 300.0 / 72.0;

/// The longer side of a drawn page, in pixels. The least gives the largest symbol eight pixels a
/// module when it fills a tiny page, and the most is A4's.
const DRAWN_SIDE: std::ops::RangeInclusive<f32> = 1600.0..=3508.0;

/// Pixels for each unit of a drawing, kept as near to `wanted` as [`DRAWN_SIDE`] allows.
fn scale_for((width, height): (f32, f32), wanted: f32) -> f32 {
    let longer = width.max(height);
    (longer * wanted).clamp(*DRAWN_SIDE.start(), *DRAWN_SIDE.end()) / longer
}

pub(super) fn open_pdf<'a>(bytes: &[u8]) -> Result<Pages<'a>, FileError> {
    let pdf = Arc::new(Pdf::new(bytes.to_vec()).map_err(|error| match error {
        hayro::hayro_syntax::LoadPdfError::Decryption(_) => broken("PDF", "it needs a password"),
        _ => broken("PDF", "its structure is damaged"),
    })?);
    let pixels =
        |(width, height): (f32, f32)| (width * height * scale_for((width, height), PDF_SCALE).powi(2)) as u64;
    let count = check_pages(pdf.pages().iter().map(|page| pixels(page.render_dimensions())))?;
    if count == 0 {
        return Err(broken("PDF", "it has no pages"));
    }
    Ok(Box::new((0..count).map(move |index| {
        let mut picture = draw_page(&pdf.pages()[index], 1.0)?;
        let pdf = Arc::clone(&pdf);
        picture.finer = Deferred::new(move || draw_page(&pdf.pages()[index], 2.0));
        Ok(picture)
    })))
}

fn draw_page<'a>(page: &Page, zoom: f32) -> Result<Picture<'a>, FileError> {
    let scale = zoom * scale_for(page.render_dimensions(), PDF_SCALE);
    let size = PixmapSettings { x_scale: scale, y_scale: scale, bg_color: WHITE };
    let pixmap = hayro::render(
        page,
        &RenderCache::new(),
        &InterpreterSettings::default(),
        &RenderSettings::default(),
        &size,
    );
    Picture::new(
        pixmap.data_as_u8_slice().to_vec(),
        pixmap.width().into(),
        pixmap.height().into(),
        PixelFormat::Rgba,
    )
}

pub(super) fn open_svg<'a>(bytes: &[u8]) -> Result<Picture<'a>, FileError> {
    let mut resolvers = usvg::Resolvers::default();
    // A stranger's drawing must not open our files.
    resolvers.image_href.resolve_string = Box::new(|_, _, _| None);
    let tree = usvg::Tree::from_data(bytes, &usvg::Options::default(), &resolvers)
        .map_err(|error| broken("SVG", error))?;
    let size = (tree.size().width(), tree.size().height());
    let scale = scale_for(size, 1.0);
    let (width, height) = ((size.0 * scale).round() as u32, (size.1 * scale).round() as u32);
    let mut pixmap = tiny_skia::Pixmap::new(width, height).ok_or_else(|| broken("SVG", "it has no area"))?;
    resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    let image = image::RgbaImage::from_raw(width, height, pixmap.take_demultiplied()).unwrap_or_default();
    Picture::from_image(image.into())
}
