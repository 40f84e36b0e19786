//! A PDF page that only holds a scan. Its picture is read as stored, which is quicker and sharper than drawing it.

use std::sync::Arc;

use hayro::hayro_interpret::font::GlyphRun;
use hayro::hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageData, ImageDrawProps,
    InterpreterCache, InterpreterSettings, RasterImage, SoftMask, TransformExt, interpret_page,
};
use hayro::hayro_syntax::Filter;
use hayro::hayro_syntax::page::Page as PdfPage;
use hayro::kurbo::{Affine, BezPath, Rect, Shape};

use super::size::PageSize;
use crate::error::{FileError, broken};
use crate::jpeg::Jpeg;
use crate::page::Page;
use crate::photo;

/// A smaller picture is more likely a figure with no margin, which needs the page around it.
const MIN_SIDE: u32 = 1000;

/// A fax has pixels that are further from square than this, and is drawn so that they become square.
const MAX_STRETCH: f64 = 1.2;

/// The picture of a scanned page.
pub struct Scan {
    /// A JPEG file if there are no `channels`, and otherwise rows of pixels.
    pub bytes: Vec<u8>,
    pub channels: u8,
    pub size: [u32; 2],
    /// In the page's usual drawing: one pixel's steps across and down, and the top left corner.
    pub placing: [f32; 6],
}

impl Scan {
    /// The memory that is set aside for a page's finer drawing holds a scan of this many pixels.
    pub fn max_pixels(page: &PageSize) -> u64 {
        page.pixels(true) * 11 / 10
    }

    pub(super) fn of(page: &PdfPage, size: &PageSize) -> Option<Scan> {
        if page.resources().x_objects.is_empty() {
            return None;
        }
        let scale = f64::from(size.usual);
        let sheet = Rect::new(0.0, 0.0, f64::from(size.width) * scale, f64::from(size.height) * scale);
        let (transform, cache) =
            (Affine::scale(scale) * page.initial_transform(true).to_kurbo(), InterpreterCache::new());
        let mut context = Context::new(transform, sheet, &cache, page.xref(), InterpreterSettings::default());
        let mut observer =
            Observer { visible: sheet, max_pixels: Scan::max_pixels(size), marks: 0, scan: None };
        interpret_page(page, &mut context, &mut observer);
        observer.scan.filter(|_| observer.marks == 1)
    }

    pub(super) fn into_page<'a>(self) -> Result<Page<'a>, FileError> {
        let ([width, height], placing) = (self.size.map(|side| side as usize), Some(self.placing));
        let page = if self.channels > 0 {
            Page::from_channels(self.bytes, width, height, self.channels.into())?
        } else if Jpeg::open(&self.bytes).is_ok_and(|jpeg| (jpeg.width(), jpeg.height()) == (width, height)) {
            photo::as_stored(Arc::<[u8]>::from(self.bytes))?
        } else {
            return Err(broken("PDF", "a picture has another size than it says"));
        };
        Ok(Page { placing, ..page })
    }
}

/// Takes a page's drawing commands, and draws nothing.
struct Observer {
    /// The area that no clipping has cut off.
    visible: Rect,
    max_pixels: u64,
    /// How many things would leave a mark or change one.
    marks: usize,
    scan: Option<Scan>,
}

impl Observer {
    fn scan_of(&self, image: &RasterImage, transform: Affine) -> Option<Scan> {
        let (size, [a, b, c, d, ..]) = ([image.width(), image.height()], transform.as_coeffs());
        let covered = transform.transform_rect_bbox(Rect::new(0.0, 0.0, size[0].into(), size[1].into()));
        let is_whole = self.visible.intersect(covered).area() > 0.99 * covered.area();
        let is_square = (a.hypot(b) / c.hypot(d)).ln().abs() < MAX_STRETCH.ln();
        let fits =
            size[0].max(size[1]) >= MIN_SIDE && u64::from(size[0]) * u64::from(size[1]) <= self.max_pixels;
        if !(is_whole && is_square && fits) {
            return None;
        }
        let (stream, placing) = (image.stream(), transform.as_coeffs().map(|number| number as f32));
        let is_plain = [&b"SMask"[..], b"Mask", b"Decode", b"DecodeParms"]
            .iter()
            .all(|key| !stream.dict().contains_key(key));
        if is_plain && stream.filters()[..] == [Filter::DctDecode] {
            let bytes = stream.raw_data();
            if bytes.len() as u64 <= self.max_pixels
                && Jpeg::open(&bytes).is_ok_and(|jpeg| !jpeg.has_four_inks())
            {
                return Some(Scan { bytes: bytes.into_owned(), channels: 0, size, placing });
            }
        }
        let mut scan = None;
        let keep = |data: ImageData, alpha: Option<_>| {
            if alpha.is_none() && [data.width(), data.height()] == size && data.scale_factors() == (1.0, 1.0)
            {
                scan = Some(match data {
                    ImageData::Rgb(rgb) => Scan { bytes: rgb.data, channels: 3, size, placing },
                    ImageData::Luma(luma) => Scan { bytes: luma.data, channels: 1, size, placing },
                });
            }
        };
        image.with_rgba(keep, None);
        scan
    }
}

impl<'a> Device<'a> for Observer {
    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.marks += 1;
        if let (Image::Raster(image), 1) = (image, self.marks) {
            self.scan = self.scan_of(&image, props.transform);
        }
    }

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'a>, _: &DrawMode) {
        self.marks += 1;
    }

    /// Scanners lay the text that they recognised over the picture, invisibly.
    fn draw_glyph_run(&mut self, _: &GlyphRun<'_, 'a>, _: DrawProps<'a>, mode: &DrawMode) {
        self.marks += usize::from(!matches!(mode, DrawMode::Invisible));
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        let bounds = clip.path.bounding_box();
        self.marks += usize::from(clip.path.area().abs() < 0.99 * bounds.area());
        self.visible = self.visible.intersect(bounds);
    }

    fn push_transparency_group(&mut self, opacity: f32, mask: Option<SoftMask<'a>>, blending: BlendMode) {
        self.marks += usize::from(opacity < 1.0 || mask.is_some() || blending != BlendMode::default());
    }

    fn pop_clip(&mut self) {}

    fn pop_transparency_group(&mut self) {}
}
