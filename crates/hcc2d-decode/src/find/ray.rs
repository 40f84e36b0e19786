//! Walks outwards from a possible finder's dark middle, to see where dark and light alternate.

use crate::geometry::{Frame, Point};
use crate::pixels::Plane;

/// Modules under this many pixels occur in saved files and screenshots.
pub(super) const TINY_UNIT: f32 = 1.75;

/// A finder's shape as its rays give it, in the pixels of one layer.
pub(crate) struct Outline {
    pub frame: Frame,
    pub round: bool,
}

/// Rays walk in whole numbers, with this many bits for the fraction of a pixel.
pub(super) const FRACTION_BITS: u32 = 12;

#[inline]
pub(super) fn fixed(coordinate: f32) -> i32 {
    /// Adding this leaves the number in a float's low bits, which is quicker than a cast that checks its range.
    const ROUNDER: f64 = (3_u64 << (51 - FRACTION_BITS)) as f64;
    (f64::from(coordinate) + ROUNDER).to_bits() as i32
}

/// A layer, and the shade between one possible finder's dark and light.
#[derive(Clone, Copy)]
pub(crate) struct Probe<'a> {
    pub plane: Plane<'a>,
    pub threshold: i32,
    /// 1, or -1 for light on dark.
    pub sign: i32,
    /// The module size along the scanned row, in pixels.
    pub unit: f32,
}

impl Probe<'_> {
    /// How far above the threshold a shade is. It is never zero.
    #[inline(always)]
    pub fn lightness_of(&self, shade: i32) -> i32 {
        (2 * shade - 2 * self.threshold - 1) * self.sign
    }

    #[inline(always)]
    fn is_dark(&self, shade: i32) -> bool {
        (shade > self.threshold) != (self.sign > 0)
    }

    /// The pixel at a [`fixed`] place. Outside the picture is quiet zone, which is only just light.
    #[inline(always)]
    fn shade(&self, x: i32, y: i32) -> i32 {
        let Plane { data, width, height, stride } = self.plane;
        let (x, y) = ((x >> FRACTION_BITS) as usize, (y >> FRACTION_BITS) as usize);
        if x < width && y < height {
            data[y * stride + x].into()
        } else {
            self.threshold + i32::from(self.sign > 0)
        }
    }

    /// The lightness of the pixel at a [`fixed`] place.
    #[inline(always)]
    pub fn lightness(&self, x: i32, y: i32) -> i32 {
        self.lightness_of(self.shade(x, y))
    }

    /// How far a ray goes at a time.
    #[inline(always)]
    pub fn step(&self) -> f32 {
        if self.unit < 2.0 { 0.5 } else { 1.0 }
    }

    #[inline]
    pub fn is_dark_at(&self, place: Point) -> bool {
        self.lightness(fixed(place.x), fixed(place.y)) < 0
    }

    /// Whether a module's worth of dark surrounds `start`.
    /// Most runs with a finder's ratios are chance, and these few pixels rule them out.
    #[inline]
    pub fn has_block_at(&self, start: Point) -> bool {
        let Plane { data, width, height, stride } = self.plane;
        let (x, y, aside) = (fixed(start.x), fixed(start.y), fixed(0.4 * self.unit));
        let around = |middle: i32, step: i32| {
            [middle - step, middle, middle + step].map(|own| (own >> FRACTION_BITS) as usize)
        };
        let ([left, middle, right], [above, own, below]) = (around(x, aside), around(y, aside + fixed(0.2)));
        if self.unit < TINY_UNIT || left.max(right) >= width || above.max(below) >= height {
            return self.unit < TINY_UNIT;
        }
        let is_dark = |x: usize, y: usize| self.is_dark(data[y * stride + x].into());
        let is_dark_row = |y: usize| is_dark(left, y) & is_dark(right, y);
        is_dark_row(own)
            & is_dark(middle, above)
            & is_dark(middle, below)
            & (is_dark_row(above) | is_dark_row(below))
    }

    /// How unlike each other the pixels at `middle` plus and minus each of `offsets` are, from 0 to 1.
    /// The offsets are in modules of `units` pixels across and down.
    #[inline]
    pub fn asymmetry<const N: usize>(&self, middle: Point, units: Point, offsets: &[[i16; 2]; N]) -> f32 {
        let [x, y, across, down] = [middle.x, middle.y, units.x / 256.0, units.y / 256.0].map(fixed);
        let (mut unlike, mut all) = (0, 1);
        for &[right, below] in offsets {
            let (right, below) = (i32::from(right) * across, i32::from(below) * down);
            let (one, other) = (self.lightness(x + right, y + below), self.lightness(x - right, y - below));
            unlike += (one - other).abs();
            all += one.abs() + other.abs();
        }
        unlike as f32 / all as f32
    }

    /// The distances from `start`, in lengths of `direction`, of the first `N` changes of side.
    ///
    /// `limit` gets the changes so far, and says how far to look for the next. The rest are infinite.
    #[inline(always)]
    pub fn changes<const N: usize>(
        &self,
        start: Point,
        direction: Point,
        limit: impl Fn(&[f32]) -> f32,
    ) -> [f32; N] {
        let mut changes = [f32::INFINITY; N];
        let step = self.step();
        let [mut x, mut y, across, down] =
            [start.x, start.y, direction.x * step, direction.y * step].map(fixed);
        let (mut distance, mut before) = (0.0, self.shade(x, y));
        if !self.is_dark(before) {
            return changes;
        }
        for found in 0..N {
            let (furthest, side) = (limit(&changes[..found]), self.threshold - before);
            let now = loop {
                if distance >= furthest {
                    return changes;
                }
                (x, y, distance) = (x.wrapping_add(across), y.wrapping_add(down), distance + step);
                let now = self.shade(x, y);
                if ((self.threshold - now) ^ side) < 0 {
                    break now;
                }
                before = now;
            };
            changes[found] =
                distance - step * (2 * (now - self.threshold) - 1) as f32 / (2 * (now - before)) as f32;
            before = now;
        }
        changes
    }
}
