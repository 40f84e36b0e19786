//! Samples of black and white modules that are not drawn as plain squares of one ink.

use super::{Detail, MARGIN, Samples};
use crate::filters::quantile;
use crate::geometry::point;
use crate::grid::Grid;
use crate::pixels::Scene;
use crate::ranking::sort_by_number;

/// Where in a module its ink may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Drawing {
    /// Anywhere: dots that are off the middle, outlines, gaps and specks of paper.
    Patchy,
    /// Spread over all of it, as by dithering.
    Dithered,
    /// Only at the middle, with a picture around it.
    Pinpoint,
    /// In a colour that is pale in luminance, but dark in one channel.
    Tinted,
}

/// Nine taps, this many modules apart, cover most of a module.
const TAP_SPACING: f32 = 0.28;

/// The shares of the data modules that are taken to be wholly dark, and wholly light.
const EXTREME_SHARE: f32 = 0.2;

impl Samples {
    pub fn of_drawing(scene: &Scene, grid: &Grid, inverted: bool, drawing: Drawing) -> Samples {
        let detail = if drawing == Drawing::Tinted { Detail::Color } else { Detail::Luma };
        let mut samples = Samples::take(scene, grid, inverted, detail);
        let lens =
            scene.lens(grid.module_pixels() / if drawing == Drawing::Pinpoint { 3.0 } else { 1.0 }, inverted);
        let first = point(0.5 - MARGIN as f32, 0.5 - MARGIN as f32);
        let tap = |x: f32, y: f32| lens.read(&grid.square(first + point(x, y) * TAP_SPACING, samples.width));
        let taps =
            || (0..9).map(|index| tap((index % 3 - 1) as f32, (index / 3 - 1) as f32)).collect::<Vec<_>>();
        let mut values = match drawing {
            Drawing::Patchy => each_module(&taps(), |mut shades| {
                // The darkest few, as the very darkest may belong to a neighbour.
                sort_by_number(&mut shades, |&shade| shade);
                shades[..4].iter().sum::<f32>() / 4.0
            }),
            Drawing::Dithered => each_module(&taps(), |shades| shades.iter().sum::<f32>() / 9.0),
            Drawing::Pinpoint => tap(0.0, 0.0),
            Drawing::Tinted => {
                each_module(&samples.channels, |shades| shades.into_iter().fold(f32::MAX, f32::min))
            }
        };

        if drawing == Drawing::Tinted {
            // Finders and a quiet zone of their own colours must not set the scale for the modules beside them.
            let inner = MARGIN + 7..samples.width - MARGIN;
            let data: Vec<f32> = (MARGIN..samples.height - MARGIN)
                .flat_map(|y| &values[y * samples.width..][inner.clone()])
                .copied()
                .collect();
            let [dark, light] =
                [EXTREME_SHARE, 1.0 - EXTREME_SHARE].map(|share| quantile(data.clone(), share));
            values.iter_mut().for_each(|value| *value = value.max(dark).min(light));
        }
        samples.channels = vec![values];
        samples
    }
}

/// Makes one value for each module from its values in all `layers`.
fn each_module(layers: &[Vec<f32>], combine: impl Fn(Vec<f32>) -> f32) -> Vec<f32> {
    (0..layers[0].len()).map(|index| combine(layers.iter().map(|layer| layer[index]).collect())).collect()
}
