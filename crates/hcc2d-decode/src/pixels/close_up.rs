//! A copy of one part of a picture, at a size and with a contrast of our own choice.

use std::sync::OnceLock;

use super::scene::{ColorSource, Lens};
use super::{ImageView, PixelFormat, Plane, Scene};
use crate::filters::{highest, lowest, quantile};
use crate::geometry::{Frame, Point, bounds, point};

/// Bilinear interpolation flattens detail that is only a pixel or two wide. So a picture that is enlarged by
/// more than this is first doubled with a sharper filter.
const MAX_PLAIN_ENLARGEMENT: f32 = 1.5;

/// This many rows are made at a time, so that they stay in the processor's cache.
const BAND_ROWS: usize = 8;

/// The light is measured at this many places across, and as many down.
const PROBES: usize = 24;

/// This share of them may be darker than the ink, and as many lighter than the paper.
const OUTLIERS: f32 = 0.03;

/// The shades that ink and paper get in the copy. They leave room for the overshoot of thin lines.
const INK: f32 = 40.0;
const PAPER: f32 = 216.0;

/// Contrast below this is only rounding error.
const MIN_CONTRAST: f32 = 2.0;

pub(crate) struct CloseUp<'a> {
    scene: &'a Scene<'a>,
    /// Maps the copy's pixels to the picture's.
    frame: Frame,
    size: [usize; 2],
    shades: Vec<u8>,
    /// Red, green and blue. They are copied only if a colour symbol needs them.
    colors: OnceLock<Option<Vec<u8>>>,
}

impl<'a> CloseUp<'a> {
    /// Makes a copy of `extent` pixels, which `frame` maps to the picture. Its modules have a side of `module`
    /// pixels, and its contrast is stretched to suit what lies inside its `margin`.
    pub fn new(scene: &'a Scene<'a>, frame: Frame, extent: Point, margin: f32, module: f32) -> Self {
        let size = [extent.x as usize, extent.y as usize];
        let (layer, plane) = scene.layer_for(module * frame.narrowest());
        let mut frame_in_source = frame.scaled(0.5_f32.powi(layer as i32));
        let mut doubled = Vec::new();
        let source = match frame_in_source.narrowest() * MAX_PLAIN_ENLARGEMENT < 1.0 {
            true => {
                let (corner, part) = part_around(&plane, frame_in_source.outline(extent));
                frame_in_source =
                    Frame { origin: frame_in_source.origin - corner, ..frame_in_source }.scaled(2.0);
                part.doubled(&mut doubled)
            }
            false => plane,
        };
        let lens = Lens::of(source, 1.0, false);

        let step = (extent - point(margin, margin) * 2.0) * (PROBES as f32).recip();
        let inner =
            Frame { origin: point(margin, margin), across: point(step.x, 0.0), down: point(0.0, step.y) };
        let probes = lens.read(&frame_in_source.compose(&inner).lattice(PROBES, PROBES));
        let [dark, light] = [OUTLIERS, 1.0 - OUTLIERS].map(|share| quantile(probes.clone(), share));
        let gain = (PAPER - INK) / (light - dark).max(MIN_CONTRAST);

        let mut shades = Vec::with_capacity(size[0] * size[1]);
        for row in rows(frame_in_source, size) {
            shades.extend(lens.read(&row).iter().map(|shade| byte(INK + gain * (shade - dark))));
        }
        CloseUp { scene, frame, size, shades, colors: OnceLock::new() }
    }

    pub fn luminance(&self) -> Option<ImageView<'_>> {
        ImageView::new(&self.shades, self.size[0], self.size[1], PixelFormat::Gray).ok()
    }
}

impl ColorSource for CloseUp<'_> {
    fn view(&self) -> Option<ImageView<'_>> {
        let make = || {
            let (picture, mut pixels) = (self.scene.color()?, Vec::new());
            let mut channels = [(); 3].map(|()| vec![0.0; BAND_ROWS * self.size[0]]);
            for row in rows(self.frame, self.size) {
                picture.colors_at(&row, channels.each_mut().map(Vec::as_mut_slice));
                pixels
                    .extend((0..row.len()).flat_map(|x| channels.each_ref().map(|channel| byte(channel[x]))));
            }
            Some(pixels)
        };
        ImageView::new(self.colors.get_or_init(make).as_ref()?, self.size[0], self.size[1], PixelFormat::Rgb)
            .ok()
    }
}

/// Evens out the light of a square, dark-on-light picture by dividing by the paper's shade nearby. Its modules
/// have `module` pixels.
pub(crate) fn evenly_lit(shades: &[f32], width: usize, module: usize) -> Vec<u8> {
    /// Within this many modules of any place there is paper, as nothing dark is much larger than a finder's stone.
    const PAPER_REACH: usize = 2;
    // A morphological closing gives the paper's shade, and keeps the sharp edge of a shadow.
    let paper = lowest(&highest(shades, width, PAPER_REACH * module), width, PAPER_REACH * module);
    shades.iter().zip(paper).map(|(shade, paper)| byte(255.0 * shade / (paper + 1.0))).collect()
}

/// The nearest byte. Adding 2²³ leaves it in the float's low bits, which vector code does faster than a cast.
fn byte(shade: f32) -> u8 {
    (shade.clamp(0.0, 255.0) + 8_388_608.0).to_bits() as u8
}

/// The middles of a copy's pixels, row by row.
fn rows(frame: Frame, [width, height]: [usize; 2]) -> impl Iterator<Item = Vec<Point>> {
    let band = move |top: usize| Frame { origin: frame.at(point(0.5, top as f32 + 0.5)), ..frame };
    (0..height).step_by(BAND_ROWS).map(move |top| band(top).lattice(width, BAND_ROWS.min(height - top)))
}

/// The part of `plane` that holds `outline`, and its top left corner.
fn part_around<'a>(plane: &Plane<'a>, outline: [Point; 4]) -> (Point, Plane<'a>) {
    let [low, high] = bounds(outline);
    let span = |low: f32, high: f32, end: usize| {
        let first = (low as usize).min(end - 1);
        first..(high as usize + 1).clamp(first + 1, end)
    };
    let (columns, rows) = (span(low.x, high.x, plane.width), span(low.y, high.y, plane.height));
    (point(columns.start as f32, rows.start as f32), plane.rows(rows).columns(columns))
}
