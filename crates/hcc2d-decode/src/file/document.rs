//! PDF and SVG, which have to be drawn before they can be read.

use std::sync::Arc;

use hayro::hayro_interpret::InterpreterSettings;
use hayro::hayro_syntax::page::Page;
use hayro::hayro_syntax::{LoadPdfError, Pdf};
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::{PixmapSettings, RenderCache, RenderSettings};
use image::RgbaImage;
use resvg::{tiny_skia, usvg};

use super::picture::Deferred;
use super::{FileError, Pages, Picture, broken, check_pages, contained, file_format};

/// 300 dpi, in pixels for each point.
const PDF_SCALE: f32 = 300.0 / 72.0;

/// The longer side of a drawn page, in pixels. The least gives the largest symbol eight pixels a
/// module when it fills a tiny page, and the most is A4's.
const DRAWN_SIDE: std::ops::RangeInclusive<f32> = 1600.0..=3508.0;

/// A parsed PDF or SVG file.
///
/// Its renderers take no limits on time or memory, so the `hcc2d` command keeps it in a process of its own.
pub enum Document {
    Pdf(Box<Pdf>),
    Svg(Box<usvg::Tree>),
}

impl Document {
    pub fn open(bytes: Vec<u8>) -> Result<Document, FileError> {
        contained(|| if file_format(&bytes)? == "PDF" { open_pdf(bytes) } else { open_svg(&bytes) })
    }

    pub fn page_count(&self) -> usize {
        if let Document::Pdf(pdf) = self { pdf.pages().len() } else { 1 }
    }

    /// One page, at twice the usual resolution if `is_fine`.
    pub fn draw(&self, index: usize, is_fine: bool) -> Result<RgbaImage, FileError> {
        let zoom = if is_fine { 2.0 } else { 1.0 };
        let drawn = contained(|| match self {
            Document::Pdf(pdf) => Ok(pdf.pages().get(index).and_then(|page| draw_pdf(page, zoom))),
            Document::Svg(tree) => Ok(draw_svg(tree, zoom)),
        });
        drawn?.ok_or_else(|| broken("document", "the page has no area"))
    }
}

/// The `count` pages that `draw` makes, with the arguments of [`Document::draw`].
/// A page is drawn again, finer, if it seems to hold more than can be read.
pub fn drawn_pages<'a, E: From<FileError>>(
    count: usize,
    draw: impl Fn(usize, bool) -> Result<RgbaImage, E> + Send + Sync + 'a,
) -> impl Iterator<Item = Result<Picture<'a>, E>> {
    let draw = Arc::new(draw);
    (0..count).map(move |index| {
        let mut picture = Picture::from_image(draw(index, false)?.into())?;
        let draw = Arc::clone(&draw);
        picture.finer =
            Deferred::new(move || Picture::from_image(draw(index, true).unwrap_or_default().into()));
        Ok(picture)
    })
}

pub(super) fn open<'a>(bytes: &[u8]) -> Result<Pages<'a>, FileError> {
    let document = Document::open(bytes.to_vec())?;
    Ok(Box::new(drawn_pages(document.page_count(), move |index, is_fine| document.draw(index, is_fine))))
}

/// Pixels for each unit of a drawing, kept as near to `wanted` as [`DRAWN_SIDE`] allows.
fn scale_for((width, height): (f32, f32), wanted: f32) -> f32 {
    let longer = width.max(height);
    (longer * wanted).clamp(*DRAWN_SIDE.start(), *DRAWN_SIDE.end()) / longer
}

fn open_pdf(bytes: Vec<u8>) -> Result<Document, FileError> {
    let pdf = Pdf::new(bytes).map_err(|error| match error {
        LoadPdfError::Decryption(_) => broken("PDF", "it needs a password"),
        _ => broken("PDF", "its structure is damaged"),
    })?;
    let pixels =
        |(width, height): (f32, f32)| (width * height * scale_for((width, height), PDF_SCALE).powi(2)) as u64;
    match check_pages(pdf.pages().iter().map(|page| pixels(page.render_dimensions())))? {
        0 => Err(broken("PDF", "it has no pages")),
        _ => Ok(Document::Pdf(Box::new(pdf))),
    }
}

fn draw_pdf(page: &Page, zoom: f32) -> Option<RgbaImage> {
    let scale = zoom * scale_for(page.render_dimensions(), PDF_SCALE);
    let size = PixmapSettings { x_scale: scale, y_scale: scale, bg_color: WHITE };
    let pixmap = hayro::render(
        page,
        &RenderCache::new(),
        &InterpreterSettings::default(),
        &RenderSettings::default(),
        &size,
    );
    RgbaImage::from_raw(pixmap.width().into(), pixmap.height().into(), pixmap.data_as_u8_slice().to_vec())
}

fn open_svg(bytes: &[u8]) -> Result<Document, FileError> {
    let mut resolvers = usvg::Resolvers::default();
    // A stranger's drawing must not open our files.
    resolvers.image_href.resolve_string = Box::new(|_, _, _| None);
    let tree = usvg::Tree::from_data(bytes, &usvg::Options::default(), &resolvers);
    Ok(Document::Svg(Box::new(tree.map_err(|error| broken("SVG", error))?)))
}

fn draw_svg(tree: &usvg::Tree, zoom: f32) -> Option<RgbaImage> {
    let size = (tree.size().width(), tree.size().height());
    let scale = zoom * scale_for(size, 1.0);
    let (width, height) = ((size.0 * scale).round() as u32, (size.1 * scale).round() as u32);
    let mut pixmap = tiny_skia::Pixmap::new(width, height)?;
    resvg::render(tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    RgbaImage::from_raw(width, height, pixmap.take_demultiplied())
}
