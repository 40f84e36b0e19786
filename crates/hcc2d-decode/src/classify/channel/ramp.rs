//! Where a screen changed during a frame's exposure.

use crate::geometry::{Point, point};

/// The later symbol's share of each module's exposure: it rises along a line, from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ramp {
    /// Samples in a row.
    pub(super) width: usize,
    /// The share at the symbol's middle, before it is clamped.
    pub middle: f32,
    /// Its rise for each module.
    pub(super) slope: Point,
}

impl Ramp {
    /// It rises over `length` modules along `normal`, and is halfway at `offset` from the symbol's middle.
    pub fn new(width: usize, normal: Point, offset: f32, length: f32) -> Ramp {
        Ramp { width, middle: 0.5 - offset / length, slope: normal * length.recip() }
    }

    pub fn raised(self, rise: f32) -> Ramp {
        Ramp { middle: self.middle + rise, ..self }
    }

    pub(super) fn place(&self, sample: usize) -> Point {
        let middle = (self.width - 1) as f32 / 2.0;
        point((sample % self.width) as f32 - middle, (sample / self.width) as f32 - middle)
    }

    pub(super) fn shares(&self) -> Vec<f32> {
        let mut shares = vec![0.0; self.width * self.width];
        for (y, row) in shares.chunks_mut(self.width).enumerate() {
            let start = self.middle + self.slope.dot(self.place(y * self.width));
            for (x, share) in row.iter_mut().enumerate() {
                *share = (start + self.slope.x * x as i32 as f32).clamp(0.0, 1.0);
            }
        }
        shares
    }

    /// Whether enough modules are blended to follow the ramp by.
    pub fn crosses_symbol(&self) -> bool {
        let reach = (self.slope.x.abs() + self.slope.y.abs()) * self.width as f32 / 2.0;
        self.middle + reach > 0.15 && self.middle - reach < 0.85
    }
}
