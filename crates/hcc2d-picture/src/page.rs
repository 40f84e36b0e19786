//! One decoded page.

use std::borrow::Cow;
use std::fmt;

use image::metadata::Orientation;

use crate::colors::to_rgba;
use crate::error::{FileError, broken, contained};

/// The bytes of one pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channels {
    /// Luminance.
    Gray = 1,
    /// Red, green and blue.
    Rgb = 3,
    /// Red, green, blue and alpha, not premultiplied.
    Rgba = 4,
}

/// One page of a file, or one frame of an animation.
#[non_exhaustive]
pub struct Page<'a> {
    /// Rows without padding, as they are stored.
    pub pixels: Cow<'a, [u8]>,
    /// Pixels across.
    pub width: usize,
    /// Pixels down.
    pub height: usize,
    /// What each pixel has.
    pub channels: Channels,
    /// How the pixels must be turned to be shown.
    pub orientation: Orientation,
    /// For the scan inside a PDF, where it lies in the page's usual drawing: one pixel's steps across
    /// and down, and the top left corner.
    pub placing: Option<[f32; 6]>,
    /// The same in colour, if the page is only the luminance of a JPEG. That is quicker to decode.
    pub color: Option<Later<'a>>,
    /// The same at a higher resolution, if the page is drawn.
    pub finer: Option<Later<'a>>,
    /// Whether the page is so large that it was drawn below the usual resolution.
    pub is_shrunk: bool,
    /// Why part of the page is missing, if it is.
    pub flaw: Option<FileError>,
}

/// Another form of a page, which costs nothing until it is made.
pub struct Later<'a>(Box<dyn Fn() -> Result<Page<'a>, FileError> + Send + Sync + 'a>);

impl<'a> Later<'a> {
    pub(crate) fn new(make: impl Fn() -> Result<Page<'a>, FileError> + Send + Sync + 'a) -> Self {
        Later(Box::new(make))
    }

    /// Decodes or draws it.
    pub fn make(&self) -> Result<Page<'a>, FileError> {
        contained(&self.0)
    }
}

impl fmt::Debug for Later<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Later")
    }
}

impl fmt::Debug for Page<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Page({}×{} {:?})", self.width, self.height, self.channels)
    }
}

impl<'a> Page<'a> {
    pub(crate) fn new(
        pixels: impl Into<Cow<'a, [u8]>>,
        width: usize,
        height: usize,
        channels: Channels,
    ) -> Result<Self, FileError> {
        let (pixels, needed) =
            (pixels.into(), width.saturating_mul(height).saturating_mul(channels as usize));
        match pixels.len() {
            _ if needed == 0 => Err(broken("picture", format!("it is {width}×{height} pixels"))),
            length if length < needed => Err(broken("picture", "it is cut short")),
            _ => Ok(Page {
                pixels,
                width,
                height,
                channels,
                orientation: Orientation::NoTransforms,
                placing: None,
                color: None,
                finer: None,
                is_shrunk: false,
                flaw: None,
            }),
        }
    }

    /// From grey, grey with alpha, RGB or RGBA.
    pub(crate) fn from_channels(
        samples: Vec<u8>,
        width: usize,
        height: usize,
        channels: usize,
    ) -> Result<Self, FileError> {
        let (pixels, channels) = match channels {
            1 => (samples, Channels::Gray),
            2 => {
                (samples.as_chunks::<2>().0.iter().flat_map(|pixel| to_rgba(pixel)).collect(), Channels::Rgba)
            }
            3 => (samples, Channels::Rgb),
            _ => (samples, Channels::Rgba),
        };
        Page::new(pixels, width, height, channels)
    }

    /// Takes any depth.
    #[cfg(feature = "files")]
    pub(crate) fn from_image(image: image::DynamicImage) -> Result<Self, FileError> {
        let (width, height) = (image.width() as usize, image.height() as usize);
        let channels = usize::from(image.color().channel_count());
        if let Some(deep) = image.as_flat_samples_u16() {
            let samples = crate::depth::to_bytes(deep.samples.iter().copied(), channels);
            return Page::from_channels(samples, width, height, channels);
        }
        match (image.color().has_alpha(), image.color().has_color()) {
            (true, _) => Page::new(image.into_rgba8().into_raw(), width, height, Channels::Rgba),
            (false, true) => Page::new(image.into_rgb8().into_raw(), width, height, Channels::Rgb),
            (false, false) => Page::new(image.into_luma8().into_raw(), width, height, Channels::Gray),
        }
    }

    pub(crate) fn flawed(self, flaw: Option<FileError>) -> Self {
        Page { flaw, ..self }
    }

    pub(crate) fn oriented(self, orientation: Orientation) -> Self {
        Page { orientation, ..self }
    }

    /// The page as it is shown.
    #[cfg(feature = "documents")]
    pub(crate) fn into_image(mut self) -> Option<image::DynamicImage> {
        let orientation = self.orientation;
        let own = self.color.take().and_then(|color| color.make().ok()).unwrap_or(self);
        let (width, height, pixels) = (own.width as u32, own.height as u32, own.pixels.into_owned());
        let mut image: image::DynamicImage = match own.channels {
            Channels::Gray => image::GrayImage::from_raw(width, height, pixels)?.into(),
            Channels::Rgb => image::RgbImage::from_raw(width, height, pixels)?.into(),
            Channels::Rgba => image::RgbaImage::from_raw(width, height, pixels)?.into(),
        };
        image.apply_orientation(orientation);
        Some(image)
    }
}
