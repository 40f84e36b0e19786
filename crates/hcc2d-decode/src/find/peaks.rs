//! The places where sums over nested boxes look like an upright QR finder.

use std::ops::RangeInclusive;

use multiversion::multiversion;

use super::boxes::{BoxSums, LANES, PADDING};
use crate::geometry::{Frame, point};
use crate::pixels::{Plane, Scene};
use crate::ranking::sort_by_number;

/// The sides of the stone, the light ring, the dark ring and the separator, for modules of 2 to 3.4 pixels.
/// Modules of 4 pixels or more are found in the next, halved layer.
const BOXES: [[usize; 4]; 4] = [[6, 10, 14, 18], [7, 13, 17, 21], [9, 15, 21, 27], [10, 18, 24, 30]];

/// The least correlation with the boxes.
const MIN_SCORE: f32 = 0.38;

/// Below this variance in shades, a box holds only noise.
const MIN_VARIANCE: f32 = 30.0;

/// A blob or a plain frame correlates too. So the light ring must stand out on both its sides, by this many
/// times the covariance.
const MIN_RING_CONTRAST: f32 = 0.8;

/// One finder gives peaks on several rows and with several boxes. This many hold all that are fitted.
const KEPT_PEAKS: usize = 1000;

/// The rough test counts in these parts of a shade.
const PARTS_OF_A_SHADE: f32 = 8.0;

/// It measures the variance only once in this many rows, and so asks for this share of [`MIN_SCORE`].
const ROWS_OF_A_VARIANCE: usize = 4;
const ROUGH_SHARE: f32 = 0.85;

pub(super) struct Peak {
    pub frame: Frame,
    /// The square of the correlation, and negative for light on dark.
    pub score: f32,
}

/// The best peaks in the layers with one of `sizes` in pixels, in order. Neighbouring rows give the same peak again.
pub(super) fn best_peaks(scene: &Scene, sizes: RangeInclusive<usize>) -> Vec<Peak> {
    let mut peaks = Peaks { best: Vec::new(), floor: MIN_SCORE * MIN_SCORE };
    for (layer, plane) in scene.layers.iter().enumerate().rev() {
        if plane.width.min(plane.height) >= 2 * BOXES[0][3] && sizes.contains(&(plane.width * plane.height)) {
            peaks.add_layer(plane, (1 << layer) as f32);
        }
    }
    peaks.sort();
    peaks.best
}

/// The best peaks so far.
struct Peaks {
    best: Vec<Peak>,
    /// The least score that can still be among them.
    floor: f32,
}

impl Peaks {
    fn sort(&mut self) {
        sort_by_number(&mut self.best, |peak| -peak.score.abs());
    }

    fn add(&mut self, peak: Peak) {
        self.best.push(peak);
        if self.best.len() == 2 * KEPT_PEAKS {
            self.sort();
            self.floor = self.best[KEPT_PEAKS].score.abs();
            self.best.truncate(KEPT_PEAKS);
        }
    }

    /// A rough test in 16 bits rules nearly every place out, and only the rest get their exact score.
    fn add_layer(&mut self, plane: &Plane, scale: f32) {
        let (mut sums, mut passed) = (BoxSums::new(plane), Vec::new());
        let mut shapes = BOXES.map(|sides| (Shape::new(sides), Vec::new()));
        while let Some(bottom) = sums.advance() {
            for (number, (shape, least)) in shapes.iter_mut().enumerate() {
                let (outer, module) = (shape.sides[3], shape.sides[2] as f32 / 7.0 * scale);
                // From three pixels a module on, one pixel up or down matters little.
                let row_step = if shape.sides[2] >= 7 * 3 { 2 } else { 1 };
                let Some(top) = bottom.checked_sub(outer).filter(|top| top % row_step == 0) else { continue };
                if top % ROWS_OF_A_VARIANCE == 0 {
                    least_covariances(&sums, shape, self.floor, least);
                }
                passed.resize(least.len(), 0);
                if !test_roughly(&sums, number, least, &mut passed) {
                    continue;
                }
                for left in marked(&passed).filter(|&left| left > 0 && left + 1 < sums.count(outer)) {
                    let score_at = |left: usize| shape.score(&sums, left);
                    let score = score_at(left);
                    let size = score.abs();
                    if size >= self.floor
                        && size >= score_at(left - 1).abs()
                        && size > score_at(left + 1).abs()
                    {
                        let middle =
                            |start: usize| (start as f32 + outer as f32 / 2.0 - PADDING as f32) * scale;
                        let (origin, across) = (point(middle(left), middle(top)), point(module, 0.0));
                        self.add(Peak { frame: Frame { origin, across, down: across.turned() }, score });
                    }
                }
            }
        }
    }
}

/// The places of the `marks` that are not zero. Nearly all are, which is quick to tell of many at once.
fn marked(marks: &[i16]) -> impl Iterator<Item = usize> {
    let groups = marks.as_chunks::<LANES>().0.iter().enumerate();
    let lively = groups.filter(|(_, group)| group.iter().fold(0, |bits, mark| bits | mark) != 0);
    lively.flat_map(|(number, group)| {
        let mut bits = group.iter().rev().fold(0_u32, |bits, &mark| bits << 1 | u32::from(mark != 0));
        std::iter::from_fn(move || {
            let lane = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
            Some(number * LANES + lane)
        })
    })
}

/// One of [`BOXES`].
struct Shape {
    sides: [usize; 4],
    /// One over the pixels in the stone, the light ring, the dark ring and the whole.
    shares: [f32; 4],
    /// The share of the whole that is dark in a finder.
    dark_share: f32,
}

impl Shape {
    const fn new(sides: [usize; 4]) -> Shape {
        let [stone, light, dark, whole] =
            [sides[0].pow(2) as f32, sides[1].pow(2) as f32, sides[2].pow(2) as f32, sides[3].pow(2) as f32];
        let shares = [1.0 / stone, 1.0 / (light - stone), 1.0 / (dark - light), 1.0 / whole];
        Shape { sides, shares, dark_share: (stone + dark - light) / whole }
    }

    /// The picture's variance times the finder's, from the sums of the shades and of their squares.
    #[inline(always)]
    fn spread(&self, shades: i32, squares: i32) -> f32 {
        let variance = squares as f32 * self.shares[3] - (shades as f32 * self.shares[3]).powi(2);
        (if variance > MIN_VARIANCE { variance } else { MIN_VARIANCE })
            * self.dark_share
            * (1.0 - self.dark_share)
    }

    /// As in [`Peak`], for the boxes from `left` in the latest row.
    fn score(&self, sums: &BoxSums, left: usize) -> f32 {
        let Shape { sides, shares, dark_share } = *self;
        let [stone, light, dark, whole] =
            sides.map(|side| sums.shades.boxes(sums.bottom, sides[3], side).sum(left));
        let covariance = (whole as f32 * dark_share - (stone + dark - light) as f32) * shares[3];
        let (ring, squared) = ((light - stone) as f32 * shares[1], covariance * covariance);
        let stands_out = |beside: f32| (ring - beside) * covariance > MIN_RING_CONTRAST * squared;
        if !stands_out(stone as f32 * shares[0]) || !stands_out((dark - light) as f32 * shares[2]) {
            return 0.0;
        }
        let squares = sums.squares.boxes(sums.bottom, sides[3], sides[3]).sum(left);
        (squared / self.spread(whole, squares)).copysign(covariance)
    }
}

/// Fills `least` with the covariance that each place of the latest row needs in the rough test.
#[multiversion(targets("x86_64+avx2"))]
fn least_covariances(sums: &BoxSums, shape: &Shape, floor: f32, least: &mut Vec<i16>) {
    /// Adding this leaves a float's nearest whole number in its low bits.
    const ROUNDER: f32 = 12_582_912.0;
    let (side, count) = (shape.sides[3], sums.count(shape.sides[3]).next_multiple_of(LANES));
    let shades = sums.shades.boxes(sums.bottom, side, side).first(count);
    let squares = sums.squares.boxes(sums.bottom, side, side).first(count);
    least.resize(count, 0);
    for (x, least) in (0..count).zip(least) {
        let covariance = (floor * shape.spread(shades.sum(x), squares.sum(x))).sqrt();
        *least = (covariance * (ROUGH_SHARE * PARTS_OF_A_SHADE) + ROUNDER).to_bits() as i16;
    }
}

/// Marks in `passed` the places of the latest row that may score enough with number `shape` of [`BOXES`], and returns whether there are any.
fn test_roughly(sums: &BoxSums, shape: usize, least: &[i16], passed: &mut [i16]) -> bool {
    // With its factors as constants, the compiler keeps the products in 16 bits.
    [test_for::<0>, test_for::<1>, test_for::<2>, test_for::<3>][shape](sums, least, passed)
}

#[multiversion(targets("x86_64+avx2"))]
fn test_for<const SHAPE: usize>(sums: &BoxSums, least: &[i16], passed: &mut [i16]) -> bool {
    let Shape { sides, shares, dark_share } = const { Shape::new(BOXES[SHAPE]) };
    let count = least.len();
    let boxes = |index: usize| sums.quarters.boxes(sums.bottom, sides[3], sides[index]);
    let (stone, light, dark, whole) =
        (boxes(0).first(count), boxes(1).first(count), boxes(2).first(count), boxes(3).first(count));
    // The sums are quarters, and the high half of a product in 16 bits is one instruction.
    // A sum of black pixels may have been rounded to just below zero.
    let mean = |sum: u16, share: f32| {
        let factor = (share * 4.0 * PARTS_OF_A_SHADE * 65536.0) as u32;
        ((u32::from(sum.wrapping_add(4)) * factor) >> 16) as i16
    };
    let mut any = 0;
    for (x, passed) in (0..count).zip(passed) {
        let (stone, light, dark) = (stone.sum(x), light.sum(x), dark.sum(x));
        let covariance = mean(whole.sum(x), shares[3] * dark_share)
            .wrapping_sub(mean(stone.wrapping_add(dark).wrapping_sub(light), shares[3]));
        let ring = mean(light.wrapping_sub(stone), shares[1]);
        let (inner, outer) = (
            ring.wrapping_sub(mean(stone, shares[0])),
            ring.wrapping_sub(mean(dark.wrapping_sub(light), shares[2])),
        );
        let contrast = if covariance < 0 { inner.max(outer).wrapping_neg() } else { inner.min(outer) };
        let size = covariance.wrapping_abs();
        *passed = -i16::from((size >= least[x]) & (contrast > size >> 1));
        any |= *passed;
    }
    any != 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rough_test_passes_every_place_that_scores_enough() {
        let (mut random, mut scoring) = (fastrand::Rng::with_seed(5), 0);
        for (dark, light) in [(0, 255), (100, 130), (0, 40), (200, 255)] {
            let cells: Vec<u8> = (0..70 * 70).map(|_| if random.bool() { dark } else { light }).collect();
            let data: Vec<u8> = (0..200 * 200).map(|at| cells[at / 200 / 3 * 70 + at % 200 / 3]).collect();
            let plane = Plane::packed(&data, 200, 200);
            let (mut sums, mut least, mut passed) = (BoxSums::new(&plane), Vec::new(), Vec::new());
            while let Some(bottom) = sums.advance() {
                for (number, shape) in
                    BOXES.map(Shape::new).iter().enumerate().filter(|(_, shape)| shape.sides[3] <= bottom)
                {
                    least_covariances(&sums, shape, 0.3 * 0.3, &mut least);
                    passed.resize(least.len(), 0);
                    test_roughly(&sums, number, &least, &mut passed);
                    for left in (0..sums.count(shape.sides[3]))
                        .filter(|&left| shape.score(&sums, left).abs() >= 0.3 * 0.3)
                    {
                        assert_ne!(passed[left], 0, "{left}, {bottom} of {:?}", shape.sides);
                        scoring += 1;
                    }
                }
            }
        }
        assert!(scoring > 100, "{scoring}");
    }
}
