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
    (coordinate * (1 << FRACTION_BITS) as f32) as i32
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

    /// The same for the pixel at a [`fixed`] place. Outside the picture counts as quiet zone.
    #[inline(always)]
    pub fn lightness(&self, x: i32, y: i32) -> i32 {
        let Plane { data, width, height, stride } = self.plane;
        let (x, y) = ((x >> FRACTION_BITS) as usize, (y >> FRACTION_BITS) as usize);
        if x < width && y < height { self.lightness_of(i32::from(data[y * stride + x])) } else { 1 }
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
        let [x, y, aside, away] = [start.x, start.y, 0.4 * self.unit, 0.4 * self.unit + 0.2].map(fixed);
        let is_dark = |across: i32, down: i32| self.lightness(x + across, y + down) < 0;
        let is_dark_row = |down: i32| is_dark(-aside, down) & is_dark(aside, down);
        is_dark_row(0) & is_dark(0, -away) & is_dark(0, away) & (is_dark_row(-away) | is_dark_row(away))
            | (self.unit < TINY_UNIT)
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
        let (mut distance, mut before) = (0.0, self.lightness(x, y));
        if before > 0 {
            return changes;
        }
        for found in 0..N {
            let furthest = limit(&changes[..found]);
            let now = loop {
                if distance >= furthest {
                    return changes;
                }
                (x, y, distance) = (x.wrapping_add(across), y.wrapping_add(down), distance + step);
                let now = self.lightness(x, y);
                if (now ^ before) < 0 {
                    break now;
                }
                before = now;
            };
            changes[found] = distance - step * now as f32 / (now - before) as f32;
            before = now;
        }
        changes
    }
}
