//! Walks outwards from a possible finder's dark middle, to see where dark and light alternate.

use crate::geometry::Point;
use crate::pixels::Plane;

/// A plane, and the grey level between one possible finder's dark and light.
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
    /// How far above the threshold the pixel at `place` is. Outside the picture counts as quiet zone.
    #[inline]
    fn lightness(&self, place: Point) -> i32 {
        // The shift makes truncation round down just left of and above the picture too.
        let (x, y) = (((place.x + 1.0) as i32 - 1) as usize, ((place.y + 1.0) as i32 - 1) as usize);
        if x < self.plane.width && y < self.plane.height {
            (2 * i32::from(self.plane.data[y * self.plane.stride + x]) - 2 * self.threshold - 1) * self.sign
        } else {
            1
        }
    }

    /// The distances from `start`, in lengths of `direction`, of the first `N` changes of side.
    ///
    /// `limit` gets the changes so far, and says how far to look for the next. The rest are infinite.
    #[inline]
    pub fn changes<const N: usize>(
        &self,
        start: Point,
        direction: Point,
        limit: impl Fn(&[f32]) -> f32,
    ) -> [f32; N] {
        let mut changes = [f32::INFINITY; N];
        let step = if self.unit < 2.0 { 0.5 } else { 1.0 };
        let (mut distance, mut before, mut found) = (0.0, self.lightness(start), 0);
        let mut furthest = if before < 0 { limit(&[]) } else { 0.0 };
        while distance < furthest {
            distance += step;
            let now = self.lightness(start + direction * distance);
            if (now ^ before) < 0 {
                changes[found] = distance - step * now as f32 / (now - before) as f32;
                found += 1;
                furthest = if found < N { limit(&changes[..found]) } else { 0.0 };
            }
            before = now;
        }
        changes
    }
}
