//! One page, ready to be searched.

use std::sync::{Arc, OnceLock};

use hcc2d_picture::{Channels, FileError, Later, Page};
use image::metadata::Orientation;
use image::{DynamicImage, RgbImage};

use super::texture;
use crate::decoder::Decoder;
use crate::geometry::{Frame, Point, point};
use crate::pixels::transparency::{self, Ground};
use crate::pixels::{Buffers, ColorSource, ImageView, PixelFormat, Scene};
use crate::result::Report;
use crate::search::plan::variants;
use crate::search::{self, FileBudget, Outcome};

/// Another form of a page, made only if it turns out to be needed.
struct Deferred<'a> {
    page: Later<'a>,
    budget: Arc<FileBudget>,
    made: OnceLock<Option<Picture<'a>>>,
}

impl<'a> Deferred<'a> {
    fn get(&self) -> Option<&Picture<'a>> {
        self.made.get_or_init(|| Some(Picture::new(self.page.make().ok()?, &self.budget))).as_ref()
    }
}

impl ColorSource for Deferred<'_> {
    fn view(&self) -> Option<ImageView<'_>> {
        self.get()?.view()
    }
}

/// One page of a file.
pub struct Picture<'a> {
    /// Its pixels stay as stored: symbols read at any angle, so only the results need turning.
    page: Page<'a>,
    color: Option<Box<Deferred<'a>>>,
    finer: Option<Box<Deferred<'a>>>,
    /// What has been laid behind the clear pixels, if there is transparency.
    ground: Option<Ground>,
    budget: Arc<FileBudget>,
}

impl std::fmt::Debug for Picture<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Picture({}×{})", self.page.width, self.page.height)
    }
}

impl<'a> Picture<'a> {
    /// Takes `page` as one of a file whose pages share `budget`.
    pub(super) fn new(mut page: Page<'a>, budget: &Arc<FileBudget>) -> Self {
        let defer = |page| Box::new(Deferred { page, budget: Arc::clone(budget), made: OnceLock::new() });
        let (color, finer) = (page.color.take().map(defer), page.finer.take().map(defer));
        let has_alpha = page.channels == Channels::Rgba;
        let ground = has_alpha.then(|| transparency::flatten(page.pixels.to_mut().as_chunks_mut().0));
        Picture { page, color, finer, ground, budget: Arc::clone(budget) }
    }

    /// Why part of the page is missing, if it is. That may explain why it gives no symbol.
    pub fn flaw(&self) -> Option<&FileError> {
        self.page.flaw.as_ref()
    }

    fn view(&self) -> Option<ImageView<'_>> {
        self.view_of(&self.page.pixels)
    }

    fn view_of<'p>(&self, pixels: &'p [u8]) -> Option<ImageView<'p>> {
        let format = match self.page.channels {
            Channels::Gray => PixelFormat::Gray,
            Channels::Rgb => PixelFormat::Rgb,
            Channels::Rgba => PixelFormat::Rgba,
        };
        ImageView::new(pixels, self.page.width, self.page.height, format).ok()
    }

    /// Reads the page. Corners are given in the picture as it is shown, after its EXIF orientation.
    pub fn inspect(&self, decoder: &Decoder) -> Report {
        let mut outcome = self.search(decoder);
        if let Some(finer) = &self.finer {
            decoder.options.run(&variants::FINER_DRAWING, || self.add_finer(finer, decoder, &mut outcome));
        }
        Report::new(outcome, &decoder.options, |place| match self.page.placing {
            Some([a, b, c, d, x, y]) => {
                Frame { origin: point(x, y), across: point(a, b), down: point(c, d) }.at(place)
            }
            None => self.shown_at(place),
        })
    }

    fn add_finer(&self, finer: &Deferred, decoder: &Decoder, outcome: &mut Outcome) {
        if !self.may_hide_more(outcome) {
            return;
        }
        match finer.get() {
            Some(finer) => {
                let mut second = finer.search(decoder);
                second.scale(self.page.width as f32 / finer.page.width as f32);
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
        let has_room = self.page.is_shrunk
            && sides.map(|side| side * side).sum::<f32>() < (self.page.width * self.page.height / 4) as f32;
        let has_specks = || {
            let read: Vec<_> = outcome.traces.iter().map(|trace| &trace.grid).collect();
            self.view().is_some_and(|view| texture::has_tiny_modules(&view, &read))
        };
        !outcome.is_cut_short && (!is_all_read || has_room || has_specks())
    }

    fn search(&self, decoder: &Decoder) -> Outcome {
        let search = |pixels: &[u8]| {
            let Some(view) = self.view_of(pixels) else { return Outcome::default() };
            let mut buffers = Buffers::default();
            let color = self.color.as_deref().map(|color| color as &dyn ColorSource);
            let scene = Scene::new(&view, color, &mut buffers);
            self.budget.lend(decoder.options.effort, |budget| {
                search::search(&scene, &decoder.options, Default::default(), budget)
            })
        };
        search::over_both_grounds(&self.page.pixels, self.ground, &decoder.options, search)
    }

    /// The page as it is shown, with the marks of [`Report::annotate`].
    pub fn annotate(&self, report: &Report) -> RgbImage {
        let in_color = self.color.as_ref().and_then(|color| color.get()).unwrap_or(self);
        let mut image =
            DynamicImage::from(in_color.view().map(|view| report.annotate(&view)).unwrap_or_default());
        image.apply_orientation(self.page.orientation);
        image.into_rgb8()
    }

    fn shown_at(&self, Point { x, y }: Point) -> Point {
        let (from_right, from_bottom) = (self.page.width as f32 - x, self.page.height as f32 - y);
        match self.page.orientation {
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
