//! SVG, drawn by resvg after the features that it lacks have been rewritten.

mod colors;
mod letters;
mod pictures;
mod source;

use image::RgbaImage;
use resvg::{tiny_skia, usvg};

use self::source::{Undrawn, text_of};
use super::pages::Drawing;
use super::size::PageSize;
use crate::error::{FileError, broken};
use crate::format::unzipped;

/// 300 dpi, in pixels for each of SVG's own.
const PRINT_SCALE: f32 = 300.0 / 96.0;

/// The most that a compressed file is expanded to.
const MAX_UNZIPPED_BYTES: u64 = 256 << 20;

pub(super) struct Svg {
    tree: usvg::Tree,
    undrawn: Undrawn,
}

pub(super) fn open(bytes: &[u8]) -> Result<Svg, FileError> {
    let text = text_of(unzipped(bytes, MAX_UNZIPPED_BYTES).as_deref().unwrap_or(bytes))
        .ok_or_else(|| broken("SVG", "its text is not valid in its character set"))?;
    let undrawn = Undrawn::new();
    let tree = parse(&text, &undrawn, true).map_err(|error| broken("SVG", error))?;
    Ok(Svg { tree, undrawn })
}

/// Only the outermost drawing `may_nest` others.
fn parse(text: &str, undrawn: &Undrawn, may_nest: bool) -> Result<usvg::Tree, usvg::Error> {
    let mut resolvers = usvg::Resolvers::default();
    // A stranger's drawing must not open our files.
    resolvers.image_href.resolve_string = Box::new(|_, _, _| {
        undrawn.get_or_init(|| "it links to a picture in another file");
        None
    });
    resolvers.image_href.resolve_data = Box::new(|_, data, _, _| {
        let picture = pictures::embedded(&data, |text| may_nest.then(|| parse(text, undrawn, false).ok())?);
        if picture.is_none() {
            undrawn.get_or_init(|| "a picture in it cannot be opened");
        }
        picture
    });
    // The parser allows nothing before the XML declaration, and templates often leave a blank line there.
    let text = text.trim_start_matches(['\u{FEFF}', ' ', '\t', '\r', '\n']);
    let text = colors::simplified(text, undrawn);
    usvg::Tree::from_str(&letters::as_shapes(&text, undrawn), &usvg::Options::default(), &resolvers)
}

impl Svg {
    pub fn size(&self) -> PageSize {
        PageSize::drawn(self.tree.size().width(), self.tree.size().height(), 1.0, PRINT_SCALE)
    }

    pub fn draw(&self, scale: f32) -> Option<Drawing> {
        let size = self.tree.size();
        let [width, height] = [size.width(), size.height()].map(|side| (side * scale).round() as u32);
        let mut pixmap = tiny_skia::Pixmap::new(width, height)?;
        resvg::render(&self.tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixmap.as_mut());
        let pixels = RgbaImage::from_raw(width, height, pixmap.take_demultiplied())?;
        Some(Drawing { pixels, undrawn: self.undrawn.get().map(|&reason| reason.into()) })
    }
}
