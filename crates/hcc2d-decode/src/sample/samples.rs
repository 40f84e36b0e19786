//! The colour of every module.

use hcc2d_spec::Mode;

use crate::filters::dot;
use crate::geometry::{Point, point};
use crate::grid::Grid;
use crate::pixels::{Scene, light_of};

/// Modules sampled outside the matrix: the palette border, and its outer neighbours.
pub(crate) const MARGIN: usize = 2;

/// In a colour symbol, the squared correlation of red or of blue with green is below this.
const MAX_COLOR_LIKENESS: f32 = 0.93;

/// The shares of a module's side that are sampled for its middle part, and for the whole of it.
const MIDDLE_SPAN: f32 = 0.55;
const WHOLE_SPAN: f32 = 0.92;

/// Cameras store hue at half the resolution. So in modules of up to this many pixels, one reading gives the
/// whole module's hue, and only luminance needs more.
const MAX_MODULE_OF_ONE_HUE: f32 = 4.2;

/// What to sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    /// Luminance, from the pyramid.
    Luma,
    /// Colour at each module's middle.
    Color,
    /// Colour averaged over the middle part of each module, against noise and screen patterns.
    SmoothColor,
    /// Luminance or colour averaged over the whole of each module. That mixes in some of its neighbours, which
    /// a classifier can undo, and halves the camera's noise, which a classifier cannot.
    WholeLuma,
    WholeColor,
}

impl Detail {
    /// Each module's middle, in the channels that `mode` needs.
    pub fn middle(mode: Mode) -> Detail {
        if mode.is_colored() { Detail::Color } else { Detail::Luma }
    }

    /// The mean over each whole module, in the channels that `mode` needs.
    pub fn whole(mode: Mode) -> Detail {
        if mode.is_colored() { Detail::WholeColor } else { Detail::WholeLuma }
    }
}

/// One or three channels over the matrix and its margin, row by row.
#[derive(Clone, Debug)]
pub(crate) struct Samples {
    pub width: usize,
    /// The number of rows that hold the symbol and its margin. The samples are square, and further rows are
    /// only filling.
    pub height: usize,
    pub channels: Vec<Vec<f32>>,
    /// The modules that lie outside the picture.
    pub unseen: Vec<usize>,
}

/// The index of the module (x, y) among samples of `width` a row.
pub(crate) fn sample_index(width: usize, x: isize, y: isize) -> usize {
    (y + MARGIN as isize) as usize * width + (x + MARGIN as isize) as usize
}

impl Samples {
    /// A grey picture gives luminance whatever the `detail`.
    pub fn take(scene: &Scene, grid: &Grid, inverted: bool, detail: Detail) -> Samples {
        Samples::take_shifted(scene, grid, Point::default(), inverted, detail)
    }

    /// `shift` is from the modules' middles, in modules.
    pub fn take_shifted(scene: &Scene, grid: &Grid, shift: Point, inverted: bool, detail: Detail) -> Samples {
        let [width, height] = [grid.side(), grid.height()].map(|modules| modules + 2 * MARGIN);
        let first = point(0.5 - MARGIN as f32, 0.5 - MARGIN as f32) + shift;
        let middles = grid.square(first, width);
        let unseen = if grid.is_within(MARGIN as f32, |place| scene.contains(place)) {
            Vec::new()
        } else {
            (0..width * height).filter(|&index| !scene.contains(middles[index])).collect()
        };
        let module_pixels = grid.module_pixels();
        // The mean of `taps` by `taps` readings, spread over a `span` of each module.
        let mean = |taps: usize, span: f32, read: &dyn Fn(&[Point]) -> Vec<Vec<f32>>| {
            let offset = |index: usize| ((index as f32 + 0.5) / taps as f32 - 0.5) * span;
            let tap = |number: usize| {
                read(&grid.square(first + point(offset(number % taps), offset(number / taps)), width))
            };
            if taps == 1 { read(&middles) } else { mean_of(taps * taps, tap) }
        };
        // One bilinear reading covers about two pixels.
        let whole_taps = ((module_pixels / 2.0) as usize).clamp(2, 3);
        let luma = |is_whole: bool| {
            let taps = if is_whole { whole_taps } else { 1 };
            mean(taps, WHOLE_SPAN, &|places| vec![scene.lens(module_pixels, inverted).read(places)])
        };
        let is_whole = matches!(detail, Detail::WholeLuma | Detail::WholeColor);
        let Some(view) =
            (!matches!(detail, Detail::Luma | Detail::WholeLuma)).then(|| scene.color()).flatten()
        else {
            return Samples { width, height, channels: luma(is_whole), unseen };
        };

        let (taps, span) = match detail {
            Detail::SmoothColor => (((module_pixels / 2.5) as usize).clamp(1, 4), MIDDLE_SPAN),
            Detail::WholeColor if module_pixels > MAX_MODULE_OF_ONE_HUE => (whole_taps, WHOLE_SPAN),
            _ => (1, 0.0),
        };
        let mut channels = mean(taps, span, &|places| {
            let mut channels = [(); 3].map(|()| vec![0.0; places.len()]);
            view.colors_at(places, channels.each_mut().map(Vec::as_mut_slice));
            channels.into()
        });
        if inverted {
            channels.iter_mut().flatten().for_each(|value| *value = 255.0 - *value);
        }
        if let (true, [red, green, blue]) = (is_whole && taps == 1, &mut channels[..]) {
            for (((red, green), blue), whole) in red.iter_mut().zip(green).zip(blue).zip(&luma(true)[0]) {
                let change = whole - (0.299 * *red + 0.587 * *green + 0.114 * *blue);
                (*red, *green, *blue) = (*red + change, *green + change, *blue + change);
            }
        }
        Samples { width, height, channels, unseen }
    }

    /// From stored shades to amounts of light.
    pub fn undo_gamma(&mut self, inverted: bool) {
        let flip = |value: f32| if inverted { 255.0 - value } else { value };
        self.channels.iter_mut().flatten().for_each(|value| *value = flip(light_of(flip(*value))));
    }

    /// 1 for samples that are in the picture and within `border` modules of the matrix, else 0.
    pub fn seen_within(&self, border: usize) -> Vec<f32> {
        let (first, end) = (MARGIN - border, self.width - MARGIN + border);
        let mut weights = vec![0.0; self.width * self.width];
        weights
            .chunks_mut(self.width)
            .take(self.height - MARGIN + border)
            .skip(first)
            .for_each(|row| row[first..end].fill(1.0));
        self.unseen.iter().for_each(|&index| weights[index] = 0.0);
        weights
    }

    /// Whether hue changes from module to module. It does not in a symbol of only two inks.
    pub fn are_colorful(&self) -> bool {
        let [red, green, blue] = &self.channels[..] else { return false };
        let steps = |values: &[f32]| values.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<f32>>();
        let green = steps(green);
        [red, blue].into_iter().any(|other| {
            let other = steps(other);
            let together = dot(&other, &green);
            together * together.abs() < MAX_COLOR_LIKENESS * dot(&other, &other) * dot(&green, &green)
        })
    }
}

/// The mean of `count` sets of channels.
fn mean_of(count: usize, channels: impl Fn(usize) -> Vec<Vec<f32>>) -> Vec<Vec<f32>> {
    let mut sums = channels(0);
    for number in 1..count {
        for (sums, values) in sums.iter_mut().zip(channels(number)) {
            sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
        }
    }
    sums.iter_mut().for_each(|sums| sums.iter_mut().for_each(|sum| *sum /= count as f32));
    sums
}
