//! Finds QR finders by their whole shape, where no line through them has the right runs.
//!
//! Designers hollow the stone, open the corners or recolour a part. Printers leave blank lines, and
//! scissors cut a side off. What remains is still a dark square in a light ring in a dark ring.
//! Sums over nested boxes find that quickly, to within about 20° of upright.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use hcc2d_spec::qr::finder_is_dark;

use super::pattern::correlation;
use super::peaks::{Peak, best_peaks};
use super::{Area, Family, Finder, Finders};
use crate::geometry::{Frame, Point, point};
use crate::pixels::{Lens, Scene};

/// The least correlation with a finder once that has been fitted.
const MIN_FITTED_SCORE: f32 = 0.56;

/// For each round of fitting: its step in modules, and the correlation below which the fit is given up.
const FITTING_ROUNDS: [(f32, f32); 5] = [(0.4, 0.3), (0.4, 0.44), (0.2, 0.49), (0.2, 0.53), (0.1, 0.53)];

/// Only the best peaks are fitted. A picture has few designed symbols, and clutter has many weak peaks.
const MAX_PEAKS: usize = 36;

/// The fitting also ends when this many in a row were no finder.
const MAX_MISSES: usize = 12;

/// Adds the finders that the layers with one of `sizes` in pixels show, except in `taken`.
pub(super) fn scan(scene: &Scene, sizes: RangeInclusive<usize>, taken: &[Area], finders: &mut Finders) {
    let (mut fitted, mut misses) = (Vec::new(), 0);
    for Peak { frame, score } in best_peaks(scene, sizes) {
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
