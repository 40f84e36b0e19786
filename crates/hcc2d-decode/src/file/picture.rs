//! One decoded page.

use std::borrow::Cow;
use std::sync::OnceLock;

use image::metadata::Orientation;
use image::{DynamicImage, RgbImage};

use super::{FileError, broken, contained};
use crate::geometry::{Point, point};
use crate::pixels::{Buffers, ColorSource, Scene};
use crate::{Decoder, ImageView, PixelFormat, Report, search};

/// Another version of a page, made only if it turns out to be needed.
pub(super) struct Deferred<'a> {
    make: Box<dyn Fn() -> Result<Picture<'a>, FileError> + Send + Sync + 'a>,
    made: OnceLock<Option<Picture<'a>>>,
}

impl<'a> Deferred<'a> {
    pub fn new(make: impl Fn() -> Result<Picture<'a>, FileError> + Send + Sync + 'a) -> Option<Box<Self>> {
        Some(Box::new(Deferred { make: Box::new(make), made: OnceLock::new() }))
    }

    fn get(&self) -> Option<&Picture<'a>> {
        self.made.get_or_init(|| contained(|| (self.make)()).ok()).as_ref()
    }
}

impl ColorSource for Deferred<'_> {
    fn view(&self) -> Option<ImageView<'_>> {
        self.get()?.view()
    }
}

/// One page of a file.
pub struct Picture<'a> {
    pixels: Cow<'a, [u8]>,
    width: usize,
    height: usize,
    format: PixelFormat,
    /// The pixels stay as stored: symbols read at any angle, so only the results need turning.
    pub(super) orientation: Orientation,
    /// The colours of a JPEG, whose luminance alone is quicker to decode.
    pub(super) color: Option<Box<Deferred<'a>>>,
    /// A drawn page at twice the resolution.
    pub(super) finer: Option<Box<Deferred<'a>>>,
}

impl std::fmt::Debug for Picture<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Picture({}×{})", self.width, self.height)
    }
}

impl<'a> Picture<'a> {
    pub(super) fn new(
        pixels: impl Into<Cow<'a, [u8]>>,
        width: usize,
        height: usize,
        format: PixelFormat,
    ) -> Result<Self, FileError> {
        let pixels = pixels.into();
        ImageView::new(&pixels, width, height, format).map_err(|error| broken("picture", error))?;
        Ok(Picture {
            pixels,
            width,
            height,
            format,
            orientation: Orientation::NoTransforms,
            color: None,
            finer: None,
        })
    }

    /// Takes any depth, and lays transparency over a plain background.
    pub(super) fn from_image(image: DynamicImage) -> Result<Self, FileError> {
        let (width, height) = (image.width() as usize, image.height() as usize);
        match (image.color().has_alpha(), image.color().has_color()) {
            (true, _) => {
                Picture::new(flattened(image.into_rgba8().into_raw()), width, height, PixelFormat::Rgba)
            }
            (false, true) => Picture::new(image.into_rgb8().into_raw(), width, height, PixelFormat::Rgb),
            (false, false) => Picture::new(image.into_luma8().into_raw(), width, height, PixelFormat::Gray),
        }
    }

    fn view(&self) -> Option<ImageView<'_>> {
        ImageView::new(&self.pixels, self.width, self.height, self.format).ok()
    }

    /// Reads the page. Corners are given in the picture as it is shown, after its EXIF orientation.
    pub fn inspect(&self, decoder: &Decoder) -> Report {
        let report = self.inspect_scaled(decoder, 1.0);
        let is_settled = !report.symbols.is_empty() && report.failures.is_empty();
        let finer = self
            .finer
            .as_ref()
            .filter(|_| !is_settled && decoder.effort > crate::Effort::Fast)
            .and_then(|finer| finer.get());
        let second = finer.map(|finer| finer.inspect_scaled(decoder, self.width as f32 / finer.width as f32));
        second.filter(|second| second.symbols.len() > report.symbols.len()).unwrap_or(report)
    }

    fn inspect_scaled(&self, decoder: &Decoder, scale: f32) -> Report {
        let Some(view) = self.view() else { return Report::default() };
        let mut buffers = Buffers::default();
        let scene =
            Scene::new(&view, self.color.as_deref().map(|color| color as &dyn ColorSource), &mut buffers);
        let mut outcome = search::search(&scene, decoder, &[]);
        outcome.traces.iter_mut().for_each(|trace| trace.grid.scale(scale));
        Report::new(outcome, decoder, |place| self.shown_at(place))
    }

    /// The page as it is shown, with the marks of [`Report::annotate`].
    pub fn annotate(&self, report: &Report) -> RgbImage {
        let in_color = self.color.as_ref().and_then(|color| color.get()).unwrap_or(self);
        let mut image =
            DynamicImage::from(in_color.view().map(|view| report.annotate(&view)).unwrap_or_default());
        image.apply_orientation(self.orientation);
        image.into_rgb8()
    }

    fn shown_at(&self, Point { x, y }: Point) -> Point {
        let (from_right, from_bottom) = (self.width as f32 - x, self.height as f32 - y);
        match self.orientation {
            Orientation::NoTransforms => point(x, y),
            Orientation::FlipHorizontal => point(from_right, y),
            Orientation::Rotate180 => point(from_right, from_bottom),
            Orientation::FlipVertical => point(x, from_bottom),
            Orientation::Rotate90FlipH => point(y, x),
            Orientation::Rotate90 => point(from_bottom, x),
            Orientation::Rotate270FlipH => point(from_bottom, from_right),
            Orientation::Rotate270 => point(y, from_right),
        }
    }
}

/// RGBA over white, or over black if nothing visible is dark: a light symbol meant for a dark page.
fn flattened(mut rgba: Vec<u8>) -> Vec<u8> {
    let pixels = rgba.as_chunks_mut::<4>().0;
    let is_dark = |&[red, green, blue, alpha]: &[u8; 4]| {
        alpha > 0 && u16::from(red) + u16::from(green) + u16::from(blue) < 480
    };
    let background = if pixels.iter().any(is_dark) { 255 } else { 0 };
    for [colors @ .., alpha] in pixels.iter_mut().filter(|pixel| pixel[3] < 255) {
        let alpha = u16::from(*alpha);
        *colors =
            colors.map(|channel| ((u16::from(channel) * alpha + background * (255 - alpha)) / 255) as u8);
    }
    rgba
}
