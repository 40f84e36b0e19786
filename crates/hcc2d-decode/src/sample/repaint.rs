//! Gives the samples of a symbol that was found by its modules the look that the classifiers expect.

use hcc2d_spec::qr::finder_is_dark;

use super::{MARGIN, Samples, sample_index};
use crate::filters::quantile;

/// A finder's colours are taken from the modules in a square of this side, in its corner.
const NEIGHBORHOOD: isize = 14;

/// The share of those that is taken to be black in each channel, and the same for white.
const EXTREME_SHARE: f32 = 0.15;

impl Samples {
    /// Draws the three finders as the standard has them. The classifiers learn black and white from them.
    pub fn repaint_finders(&mut self) {
        let (width, last) = (self.width, (self.width - 2 * MARGIN) as isize - 1);
        for values in &mut self.channels {
            for (is_right, is_lower) in [(false, false), (true, false), (false, true)] {
                let index = |x: isize, y: isize| {
                    sample_index(
                        width,
                        if is_right { last - x } else { x },
                        if is_lower { last - y } else { y },
                    )
                };
                let cells = || {
                    (0..NEIGHBORHOOD * NEIGHBORHOOD).map(|cell| (cell % NEIGHBORHOOD, cell / NEIGHBORHOOD))
                };
                let beside: Vec<f32> =
                    cells().filter(|&(x, y)| x.max(y) > 7).map(|(x, y)| values[index(x, y)]).collect();
                let (black, white) =
                    (quantile(beside.clone(), EXTREME_SHARE), quantile(beside, 1.0 - EXTREME_SHARE));
                for (x, y) in cells().filter(|&(x, y)| x.max(y) <= 7) {
                    values[index(x, y)] = if finder_is_dark(x, y) { black } else { white };
                }
            }
        }
    }

    /// Makes the ink black, and the paper light whether a sheen has made it lighter than the ink or left it darker.
    pub fn undo_sheen(&mut self) {
        let (width, inside) = (self.width, MARGIN..self.width - MARGIN);
        for values in &mut self.channels {
            let modules = inside.clone().flat_map(|y| &values[y * width..][inside.clone()]);
            let ink = quantile(modules.copied().collect(), 0.5);
            values.iter_mut().for_each(|value| *value = (*value - ink).abs());
        }
    }
}
