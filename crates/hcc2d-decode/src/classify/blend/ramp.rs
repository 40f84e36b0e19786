//! Where a screen changed during a frame's exposure.

use crate::classify::nearest::transform;
use crate::classify::shown::{BULGE, mixed};
use crate::classify::{Labels, Sharpened, Shown, color_at};
use crate::geometry::{LeastSquares, Point, point};

/// The fit uses one module in this many, which is plenty for a ramp's three numbers.
const FIT_STEP: usize = 5;

/// The fit pulls each number towards its present value, with about the weight of a few modules.
const STEADINESS: f32 = 300.0;

/// The later symbol's share of each module's exposure: it rises along a line, from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ramp {
    /// Samples in a row.
    width: usize,
    /// The share at the symbol's middle, before it is clamped.
    pub middle: f32,
    /// How much the share rises from one module to the next.
    slope: Point,
}

impl Ramp {
    /// It rises over `length` modules along `normal`, and is halfway at `offset` from the symbol's middle.
    pub fn new(width: usize, normal: Point, offset: f32, length: f32) -> Ramp {
        Ramp { width, middle: 0.5 - offset / length, slope: normal * length.recip() }
    }

    pub fn raised(self, rise: f32) -> Ramp {
        Ramp { middle: self.middle + rise, ..self }
    }

    /// The same band, for a shutter that runs the other way.
    pub fn reversed(self) -> Ramp {
        Ramp { middle: 1.0 - self.middle, slope: -self.slope, ..self }
    }

    /// The share at a sample, before it is clamped.
    pub fn share_at(&self, sample: usize) -> f32 {
        self.middle + self.slope.dot(self.place(sample))
    }

    /// What a frame shows if the first of `symbols` changes to the second along the ramp.
    pub fn between<'a>(&self, symbols: [&'a Labels; 2]) -> Shown<'a> {
        Shown::blend(symbols, self.shares())
    }

    fn place(&self, sample: usize) -> Point {
        let middle = (self.width - 1) as f32 / 2.0;
        point((sample % self.width) as f32 - middle, (sample / self.width) as f32 - middle)
    }

    pub(super) fn shares(&self) -> Vec<f32> {
        let mut shares = vec![0.0; self.width * self.width];
        for (y, row) in shares.chunks_mut(self.width).enumerate() {
            let start = self.share_at(y * self.width);
            for (x, share) in row.iter_mut().enumerate() {
                *share = (start + self.slope.x * x as i32 as f32).clamp(0.0, 1.0);
            }
        }
        shares
    }

    /// Whether enough modules are blended to measure the ramp.
    pub fn crosses_symbol(&self) -> bool {
        let reach = (self.slope.x.abs() + self.slope.y.abs()) * self.width as f32 / 2.0;
        self.middle + reach > 0.15 && self.middle - reach < 0.85
    }

    /// The ramp that explains `frame` better, if it showed these `symbols`: one step of Gauss-Newton.
    ///
    /// Labels that were guessed under this ramp would flatten it, because more blends explain more noise. So
    /// the ramp is only shifted, unless the labels `are_confirmed`.
    pub fn refitted(&self, frame: &Sharpened, symbols: [&Labels; 2], are_confirmed: bool) -> Ramp {
        let (shown, scatter) = (self.between(symbols), &frame.stage.scatter);
        let mut fit = LeastSquares::with_ridge([STEADINESS; 3]);
        for (sample, &share) in shown.shares.iter().enumerate().step_by(FIT_STEP) {
            let [first, second] = symbols.map(|labels| labels.index[sample]);
            if first == second || share == 0.0 || share == 1.0 {
                continue;
            }
            let [first, second] = [first, second].map(|label| scatter.centers[usize::from(label)]);
            let seen = color_at(&frame.channels, sample);
            let error = transform(
                &scatter.metric,
                [0, 1, 2].map(|own| seen[own] - mixed(first[own], second[own], share)),
            );
            let steps = [0, 1, 2].map(|own| second[own] - first[own]);
            let rise = transform(
                &scatter.metric,
                steps.map(|step| step + (1.0 - 2.0 * share) * BULGE * step * step),
            );
            let place = self.place(sample) * (f32::from(are_confirmed) / self.width as f32);
            for (rise, error) in rise.into_iter().zip(error) {
                fit.add([rise, rise * place.x, rise * place.y], error, shown.trust[sample]);
            }
        }
        let [rise, x, y] = fit.solve().map_or([0.0; 3], |solution| solution.coefficients);
        Ramp { slope: self.slope + point(x, y) * (self.width as f32).recip(), ..self.raised(rise) }
    }
}
