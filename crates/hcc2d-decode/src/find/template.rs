//! Finds QR finders by their whole shape, where no line through them has the right runs.
//!
//! Designers hollow the stone, open the corners or recolour a part. Printers leave blank lines, and
//! scissors cut a side off. What remains is still a dark square in a light ring in a dark ring.
//! Sums over nested boxes find that quickly, to within about 20° of upright.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use hcc2d_spec::qr::finder_is_dark;
use multiversion::multiversion;

use super::boxes::{BoxSums, Nested, PADDING};
use super::pattern::correlation;
use super::{Area, Family, Finder, Finders};
use crate::geometry::{Frame, Point, point};
use crate::pixels::{Lens, Plane, Scene};
use crate::ranking::sort_by_number;

/// The sides of the stone, the light ring, the dark ring and the separator, for modules of 2 to 3.4 pixels.
/// Modules of 4 pixels or more are found in the next, halved layer.
const BOXES: [[usize; 4]; 4] = [[6, 10, 14, 18], [7, 13, 17, 21], [9, 15, 21, 27], [10, 18, 24, 30]];

/// The least correlation with the boxes, and with the finder once that has been fitted.
const MIN_BOX_SCORE: f32 = 0.38;
const MIN_FITTED_SCORE: f32 = 0.56;

/// For each round of fitting: its step in modules, and the correlation below which the fit is given up.
const FITTING_ROUNDS: [(f32, f32); 5] = [(0.4, 0.3), (0.4, 0.44), (0.2, 0.49), (0.2, 0.53), (0.1, 0.53)];

/// Below this variance in shades, a box holds only noise.
const MIN_VARIANCE: f32 = 30.0;

/// Only the best peaks are fitted. A picture has few designed symbols, and clutter has many weak peaks.
const MAX_PEAKS: usize = 36;

/// The fitting also ends when this many in a row were no finder.
const MAX_MISSES: usize = 12;

/// One finder gives peaks on several rows and with several boxes. This many hold all that are fitted.
const KEPT_PEAKS: usize = 1000;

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
}

struct Peak {
    frame: Frame,
    /// Negative for light on dark.
    score: f32,
}

/// Adds the finders that the layers with one of `sizes` in pixels show, except in `taken`.
pub(super) fn scan(scene: &Scene, sizes: RangeInclusive<usize>, taken: &[Area], finders: &mut Finders) {
    let mut peaks = Peaks { best: Vec::new(), floor: MIN_BOX_SCORE * MIN_BOX_SCORE };
    for (layer, plane) in scene.layers.iter().enumerate().rev() {
        if plane.width.min(plane.height) >= 2 * BOXES[0][3] && sizes.contains(&(plane.width * plane.height)) {
            find_peaks(plane, (1 << layer) as f32, &mut peaks);
        }
    }
    peaks.sort();
    let (mut fitted, mut misses) = (Vec::new(), 0);
    for Peak { frame, score } in peaks.best {
        // A pale stone leaves a light square in a dark ring, which must not hide the true finder.
        let is_near = |Peak { frame: other, score: other_score }: &Peak| {
            let reach = 2.0 * other.module_size().min(frame.module_size());
            score * other_score > 0.0 && (other.origin - frame.origin).length() < reach
        };
        if fitted.iter().any(is_near) || taken.iter().any(|area| area.holds(frame.origin)) {
            continue;
        }
        fitted.push(Peak { frame, score });
        let inverted = score < 0.0;
        let (frame, score) = fit(&scene.lens(frame.narrowest(), inverted), frame);
        let is_finder = score >= MIN_FITTED_SCORE && scene.contains(frame.origin);
        misses = if is_finder { 0 } else { misses + 1 };
        if is_finder {
            // The score is mapped to the qualities of other finders, but stays below "clear": a loose clear finder starts more sweeps.
            let quality = (0.5 + score / 2.0).min(0.89);
            finders.insert_if_different(Finder {
                family: Family::Qr,
                frame,
                inverted,
                round: false,
                blurred: false,
                is_apart: true,
                quality,
            });
        }
        if fitted.len() == MAX_PEAKS || misses == MAX_MISSES {
            break;
        }
    }
}

/// Neighbouring rows give the same peak again, which the caller drops.
fn find_peaks(plane: &Plane, scale: f32, peaks: &mut Peaks) {
    let (mut sums, mut scores) = (BoxSums::new(plane), Vec::new());
    while let Some(bottom) = sums.advance() {
        for sides in &BOXES {
            let (outer, module) = (sides[3], sides[2] as f32 / 7.0 * scale);
            // From three pixels a module on, one pixel up or down matters little.
            let row_step = if sides[2] >= 7 * 3 { 2 } else { 1 };
            let Some(top) = bottom.checked_sub(outer).filter(|top| top % row_step == 0) else { continue };
            if !score_row(&sums.nested(sides), sides, peaks.floor, &mut scores) {
                continue;
            }
            for left in summits(&scores) {
                let [x, y] =
                    [left, top].map(|start| (start as f32 + outer as f32 / 2.0 - PADDING as f32) * scale);
                let frame =
                    Frame { origin: point(x, y), across: point(module, 0.0), down: point(0.0, module) };
                peaks.add(Peak { frame, score: scores[left] });
            }
        }
    }
}

/// The places of the scores that are further from zero than their neighbours.
fn summits(scores: &[f32]) -> impl Iterator<Item = usize> {
    const LANES: usize = 16;
    // Nearly all are zero, which is quick to tell of many at once.
    let groups = scores.chunks(LANES).enumerate();
    let lively = groups.filter(|(_, group)| group.iter().fold(0, |bits, score| bits | score.to_bits()) != 0);
    lively.flat_map(|(group, _)| group * LANES..(group + 1) * LANES).filter(|&left| {
        let Some(&[before, own, after]) = scores.get(left.wrapping_sub(1)..left + 2) else { return false };
        own.abs() >= before.abs() && own.abs() > after.abs()
    })
}

/// For each set of boxes in a row: the square of its correlation with a finder, with the correlation's
/// sign, or zero if that is below `floor`. Returns whether any is not zero.
#[multiversion(targets("x86_64+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn score_row(sums: &Nested, sides: &[usize; 4], floor: f32, scores: &mut Vec<f32>) -> bool {
    let count = sums.count;
    scores.resize(count, 0.0);
    let [stone, light, dark, whole] = sums.shades;
    let (stone, light, dark, whole) =
        (stone.first(count), light.first(count), dark.first(count), whole.first(count));
    let (squares, scores) = (sums.squares.first(count), &mut scores[..count]);
    let [stone_area, light_area, dark_area, area] = sides.map(|side| (side * side) as f32);
    let dark_share = (stone_area + dark_area - light_area) / area;
    let pattern_variance = dark_share * (1.0 - dark_share);
    let shares = [stone_area, light_area - stone_area, dark_area - light_area, area].map(f32::recip);

    let mut any = 0;
    for (x, score) in (0..count).zip(scores) {
        let (in_stone, in_light, in_dark, mean) =
            (stone.sum(x), light.sum(x), dark.sum(x), whole.sum(x) * shares[3]);
        let variance = squares.sum(x) * shares[3] - mean * mean;
        let covariance = mean * dark_share - (in_stone + in_dark - in_light) * shares[3];
        let variance = if variance > MIN_VARIANCE { variance } else { MIN_VARIANCE };
        let (squared, spread) = (covariance * covariance, variance * pattern_variance);
        // A blob or a plain frame correlates too, so the light ring must stand out on both its sides.
        let ring = (in_light - in_stone) * shares[1];
        let stands_out = |beside: f32| (ring - beside) * covariance > 0.8 * covariance * covariance;
        let is_finder = (squared >= floor * spread)
            & stands_out(in_stone * shares[0])
            & stands_out((in_dark - in_light) * shares[2]);
        *score = if is_finder { (squared / spread).copysign(covariance) } else { 0.0 };
        any |= score.to_bits();
    }
    any != 0
}

/// The frame near `start` that matches a finder with its separator best, and their correlation.
fn fit(lens: &Lens, start: Frame) -> (Frame, f32) {
    // Four samples of each module, so that the score changes smoothly as the frame moves.
    static LIGHTNESS: LazyLock<Vec<f32>> = LazyLock::new(|| {
        (0..18 * 18).map(|index| f32::from(!finder_is_dark(index % 18 / 2 - 1, index / 36 - 1))).collect()
    });
    let score = |frame: &Frame| {
        let halves = Frame { origin: frame.at(point(-4.25, -4.25)), ..frame.scaled(0.5) };
        correlation(lens.read(&halves.lattice(18, 18)).into_iter().zip(LIGHTNESS.iter().copied()))
    };
    let (x, y, zero) = (point(1.0, 0.0), point(0.0, 1.0), Point::default());
    // Each moves the finder's edge by about a module: across, down, turned, wider and higher.
    let moves = [
        [x, zero, zero],
        [y, zero, zero],
        [zero, y * 0.3, -x * 0.3],
        [zero, x * 0.3, zero],
        [zero, zero, y * 0.3],
    ];

    let mut best = (start, score(&start));
    for (step, hopeless) in FITTING_ROUNDS {
        if best.1 < hopeless {
            break;
        }
        for [origin, across, down] in moves {
            for way in [step, -step] {
                let moved = best.0.compose(&Frame {
                    origin: origin * way,
                    across: x + across * way,
                    down: y + down * way,
                });
                let moved_score = score(&moved);
                if moved_score > best.1 {
                    best = (moved, moved_score);
                    break;
                }
            }
        }
    }
    best
}
