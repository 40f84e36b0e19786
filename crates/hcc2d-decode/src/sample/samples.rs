//! The colour of every module.

use super::filters::dot;
use crate::geometry::{Point, point};
use crate::grid::Grid;
use crate::pixels::{Scene, light_of};

/// Modules sampled outside the matrix: the palette border, and its outer neighbours.
pub(crate) const MARGIN: usize = 2;

/// In colour symbols, red or blue follows green with a squared correlation below this.
const MAX_COLOR_LIKENESS: f32 = 0.93;

/// What to sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    /// Luminance, from the pyramid.
    Luma,
    /// Colour at each module's middle.
    Color,
    /// Colour averaged over the middle part of each module, against noise and screen patterns.
    SmoothColor,
}

/// Where a module is sampled besides its middle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spots {
    /// Its lower right corner, which its neighbours share.
    Corners,
    /// The middle of each quarter.
    Quarters,
}

/// A smaller symbol has too few modules to train a filter over so many samples.
const MIN_SIDE_FOR_QUARTERS: usize = 57;

/// One or three channels over the matrix and its margin, row by row.
#[derive(Clone, Debug)]
pub(crate) struct Samples {
    pub width: usize,
    /// The rows that hold the symbol and its margin. The samples are square, and the rest only fills them up.
    pub height: usize,
    pub channels: Vec<Vec<f32>>,
    /// The same at each of some [`Spots`], for the adaptive classifier. Usually there are none.
    pub spots: Vec<Vec<f32>>,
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

    /// Colour at the modules' middles, and at `spots` too. `None` for a grey picture, or too small a symbol.
    pub fn with_spots(scene: &Scene, grid: &Grid, inverted: bool, spots: Spots) -> Option<Samples> {
        let shifts: &[[f32; 2]] = match spots {
            Spots::Corners => &[[0.5, 0.5]],
            Spots::Quarters if grid.side() < MIN_SIDE_FOR_QUARTERS => return None,
            Spots::Quarters => &[[0.25, 0.25], [-0.25, 0.25], [0.25, -0.25], [-0.25, -0.25]],
        };
        scene.color()?;
        let take =
            |[x, y]: [f32; 2]| Samples::take_shifted(scene, grid, point(x, y), inverted, Detail::SmoothColor);
        Some(Samples {
            spots: shifts.iter().flat_map(|&shift| take(shift).channels).collect(),
            ..take([0.0; 2])
        })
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
        let Some(view) = (detail != Detail::Luma).then(|| scene.color()).flatten() else {
            return Samples {
                width,
                height,
                channels: vec![scene.lens(module_pixels, inverted).read(&middles)],
                spots: Vec::new(),
                unseen,
            };
        };

        let read = |places: &[Point]| {
            let mut channels = [(); 3].map(|()| vec![0.0; places.len()]);
            view.colors_at(places, channels.each_mut().map(Vec::as_mut_slice));
            channels
        };
        // One bilinear tap covers about two pixels, and the taps span the middle half of a module.
        let taps = if detail == Detail::Color { 1 } else { ((module_pixels / 2.5) as usize).clamp(1, 4) };
        let mut channels =
            if taps == 1 { read(&middles) } else { [(); 3].map(|()| vec![0.0; middles.len()]) };
        for tap in (0..taps * taps).filter(|_| taps > 1) {
            let offset = |index: usize| ((index as f32 + 0.5) / taps as f32 - 0.5) * 0.55;
            let tapped = read(&grid.square(first + point(offset(tap % taps), offset(tap / taps)), width));
            for (sums, values) in channels.iter_mut().zip(tapped) {
                sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value / (taps * taps) as f32);
            }
        }
        if inverted {
            channels.iter_mut().flatten().for_each(|value| *value = 255.0 - *value);
        }
        Samples { width, height, channels: channels.into(), spots: Vec::new(), unseen }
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

    /// Whether hue changes from module to module, as it does not between two inks.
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
