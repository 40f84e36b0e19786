//! Moves a ramp to where a frame has it.

use super::ramp::Ramp;
use super::shown::{BULGE, Shown, mixed};
use super::stage::Sharpened;
use crate::classify::nearest::transform;
use crate::classify::{Labels, color_at};
use crate::geometry::{LeastSquares, point};

/// Every so many modules are plenty to fit three numbers.
const FIT_STEP: usize = 5;

/// Each number is drawn to its present value, with about the weight of a few modules.
const STEADINESS: f32 = 300.0;

impl Ramp {
    /// The ramp that explains `frame` better, if it showed these `symbols`: one step of Gauss-Newton.
    ///
    /// Labels that were guessed under this ramp would flatten it, as more blends explain more noise.
    /// So it only shifts, unless they `are_confirmed`.
    pub fn refitted(&self, frame: &Sharpened, symbols: [&Labels; 2], are_confirmed: bool) -> Ramp {
        let (shown, stage) = (Shown::torn(symbols, self), &frame.stage);
        let mut fit = LeastSquares::with_ridge([STEADINESS; 3]);
        for (sample, &share) in shown.shares.iter().enumerate().step_by(FIT_STEP) {
            let [first, second] = symbols.map(|labels| labels.index[sample]);
            if first == second || share == 0.0 || share == 1.0 {
                continue;
            }
            let [first, second] = [first, second].map(|label| stage.centers[usize::from(label)]);
            let seen = color_at(&frame.channels, sample);
            let error = transform(
                &stage.metric,
                [0, 1, 2].map(|own| seen[own] - mixed(first[own], second[own], share)),
            );
            let steps = [0, 1, 2].map(|own| second[own] - first[own]);
            let rise =
                transform(&stage.metric, steps.map(|step| step + (1.0 - 2.0 * share) * BULGE * step * step));
            let place = self.place(sample) * (f32::from(are_confirmed) / self.width as f32);
            for (rise, error) in rise.into_iter().zip(error) {
                fit.add([rise, rise * place.x, rise * place.y], error, shown.trust[sample]);
            }
        }
        let [rise, x, y] = fit.solve().map_or([0.0; 3], |solution| solution.coefficients);
        Ramp { slope: self.slope + point(x, y) * (self.width as f32).recip(), ..self.raised(rise) }
    }
}
