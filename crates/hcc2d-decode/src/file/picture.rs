//! One decoded page.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use image::metadata::Orientation;
use image::{DynamicImage, RgbImage};

use super::error::{FileError, broken, contained};
use super::texture;
use crate::decoder::Decoder;
use crate::geometry::{Frame, Point, point};
use crate::pixels::transparency::{self, Ground};
use crate::pixels::{Buffers, ColorSource, ImageView, PixelFormat, Scene};
use crate::result::Report;
use crate::search::plan::versions;
use crate::search::{self, FileBudget, Outcome};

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
    orientation: Orientation,
    /// Where the pixels lie on a larger page, whose coordinates the results get.
    placing: Option<Frame>,
    /// The colours of a JPEG, whose luminance alone is quicker to decode.
    pub(super) color: Option<Box<Deferred<'a>>>,
    /// A drawn page at a higher resolution.
    pub(super) finer: Option<Box<Deferred<'a>>>,
    /// Whether the page is so large that it was drawn below the usual resolution.
    pub(super) is_shrunk: bool,
    /// What lies behind the clear pixels, if there is transparency.
    ground: Option<Ground>,
    flaw: Option<FileError>,
    budget: Arc<FileBudget>,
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
            placing: None,
            color: None,
            finer: None,
            is_shrunk: false,
            ground: None,
            flaw: None,
            budget: Arc::default(),
        })
    }

    /// From grey, grey with alpha, RGB or RGBA. Transparency is laid over a plain ground.
    pub(super) fn from_channels(
        samples: Vec<u8>,
        width: usize,
        height: usize,
        channels: usize,
    ) -> Result<Self, FileError> {
        let mut rgba = match channels {
            1 => return Picture::new(samples, width, height, PixelFormat::Gray),
            2 => samples.as_chunks::<2>().0.iter().flat_map(|pixel| transparency::to_rgba(pixel)).collect(),
            3 => return Picture::new(samples, width, height, PixelFormat::Rgb),
            _ => samples,
        };
        let ground = Some(transparency::flatten(rgba.as_chunks_mut().0));
        Ok(Picture { ground, ..Picture::new(rgba, width, height, PixelFormat::Rgba)? })
    }

    /// Takes any depth.
    #[cfg(feature = "files")]
    pub(super) fn from_image(image: DynamicImage) -> Result<Self, FileError> {
        let (width, height) = (image.width() as usize, image.height() as usize);
        let channels = usize::from(image.color().channel_count());
        if let Some(deep) = image.as_flat_samples_u16() {
            let samples = super::depth::to_bytes(deep.samples.iter().copied(), channels);
            return Picture::from_channels(samples, width, height, channels);
        }
        match (image.color().has_alpha(), image.color().has_color()) {
            (true, _) => Picture::from_channels(image.into_rgba8().into_raw(), width, height, 4),
            (false, true) => Picture::from_channels(image.into_rgb8().into_raw(), width, height, 3),
            (false, false) => Picture::from_channels(image.into_luma8().into_raw(), width, height, 1),
        }
    }

    /// The page as one of a file whose pages share `budget`.
    pub(super) fn sharing(self, budget: &Arc<FileBudget>) -> Self {
        Picture { budget: Arc::clone(budget), ..self }
    }

    pub(super) fn flawed(self, flaw: Option<FileError>) -> Self {
        Picture { flaw, ..self }
    }

    /// Why part of the page is missing, if it is. That may explain why it gives no symbol.
    pub fn flaw(&self) -> Option<&FileError> {
        self.flaw.as_ref()
    }

    pub(super) fn oriented(self, orientation: Orientation) -> Self {
        Picture { orientation, ..self }
    }

    #[cfg(feature = "documents")]
    pub(super) fn placed(self, placing: Frame) -> Self {
        Picture { placing: Some(placing), ..self }
    }

    pub(super) fn is_gray(&self) -> bool {
        self.format == PixelFormat::Gray
    }

    fn view(&self) -> Option<ImageView<'_>> {
        ImageView::new(&self.pixels, self.width, self.height, self.format).ok()
    }

    /// Reads the page. Corners are given in the picture as it is shown, after its EXIF orientation.
    pub fn inspect(&self, decoder: &Decoder) -> Report {
        let mut outcome = self.search(decoder, &self.budget);
        if let Some(finer) = &self.finer {
            decoder.options.run(&versions::FINER_DRAWING, || self.add_finer(finer, decoder, &mut outcome));
        }
        Report::new(outcome, &decoder.options, |place| {
            self.placing.map_or_else(|| self.shown_at(place), |placing| placing.at(place))
        })
    }

    fn add_finer(&self, finer: &Deferred, decoder: &Decoder, outcome: &mut Outcome) {
        if !self.may_hide_more(outcome) {
            return;
        }
        match finer.get() {
            Some(finer) => {
                let mut second = finer.search(decoder, &self.budget);
                second.scale(self.width as f32 / finer.width as f32);
                outcome.merge(second);
            }
            None => outcome.is_cut_short = true,
        }
    }

    /// Whether a drawn page is worth drawing again, finer.
    fn may_hide_more(&self, outcome: &Outcome) -> bool {
        let is_all_read =
            !outcome.traces.is_empty() && outcome.traces.iter().all(|trace| trace.message.is_some());
        let sides = outcome.traces.iter().map(|trace| trace.grid.module_pixels() * trace.grid.side() as f32);
        // Beside a poster's large symbol, a small one may be too fine to be seen at all.
        let has_room = self.is_shrunk
            && sides.map(|side| side * side).sum::<f32>() < (self.width * self.height / 4) as f32;
        let has_specks = || {
            let read: Vec<_> = outcome.traces.iter().map(|trace| trace.grid.outline(2.0)).collect();
            self.view().is_some_and(|view| texture::has_tiny_modules(&view, &read))
        };
        !outcome.is_cut_short && (!is_all_read || has_room || has_specks())
    }

    fn search(&self, decoder: &Decoder, budget: &FileBudget) -> Outcome {
        let search = |pixels: &[u8]| {
            let Ok(view) = ImageView::new(pixels, self.width, self.height, self.format) else {
                return Outcome::default();
            };
            let mut buffers = Buffers::default();
            let color = self.color.as_deref().map(|color| color as &dyn ColorSource);
            let scene = Scene::new(&view, color, &mut buffers);
            budget.lend(decoder.options.effort, |budget| {
                search::search(&scene, &decoder.options, Default::default(), budget)
            })
        };
        search::over_both_grounds(&self.pixels, self.ground, &decoder.options, search)
    }

    /// The page as it is shown, with the marks of [`Report::annotate`].
    pub fn annotate(&self, report: &Report) -> RgbImage {
        let in_color = self.color.as_ref().and_then(|color| color.get()).unwrap_or(self);
        let mut image =
            DynamicImage::from(in_color.view().map(|view| report.annotate(&view)).unwrap_or_default());
        image.apply_orientation(self.orientation);
        image.into_rgb8()
    }

    /// The page as it is shown, with its transparency.
    #[cfg(feature = "documents")]
    pub(super) fn to_image(&self) -> Option<DynamicImage> {
        let own = self.color.as_ref().and_then(|color| color.get()).unwrap_or(self);
        let (width, height, pixels) = (own.width as u32, own.height as u32, own.pixels.to_vec());
        let mut image: DynamicImage = match own.format {
            PixelFormat::Gray => image::GrayImage::from_raw(width, height, pixels)?.into(),
            PixelFormat::Rgb => RgbImage::from_raw(width, height, pixels)?.into(),
            _ => image::RgbaImage::from_raw(width, height, pixels)?.into(),
        };
        image.apply_orientation(self.orientation);
        Some(image)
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
