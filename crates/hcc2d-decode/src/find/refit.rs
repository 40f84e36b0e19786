//! Fits a QR finder by its whole shape, where its edges mislead.
//!
//! For example, a blank line that a printer leaves through the stone makes a part of the finder look like all of it.

use std::sync::LazyLock;

use hcc2d_spec::qr::finder_is_dark;

use super::pattern::correlation;
use crate::geometry::{Frame, Point, point};
use crate::pixels::Lens;

/// The step of each round of fitting, in modules.
const STEPS: [f32; 5] = [0.4, 0.4, 0.2, 0.2, 0.1];

/// Searches near `start`, grown to its longer axis, for the frame that best matches a finder with its separator.
pub(crate) fn refit(lens: &Lens, start: Frame) -> Frame {
    // Four samples of each module, so that the score changes smoothly as the frame moves.
    static LIGHTNESS: LazyLock<Vec<f32>> = LazyLock::new(|| {
        (0..18 * 18).map(|index| f32::from(!finder_is_dark(index % 18 / 2 - 1, index / 36 - 1))).collect()
    });
    let score = |frame: &Frame| {
        let halves = Frame { origin: frame.at(point(-4.25, -4.25)), ..frame.scaled(0.5) };
        correlation(lens.read(&halves.lattice(18, 18)).into_iter().zip(LIGHTNESS.iter().copied()))
    };
    let (x, y, zero) = (point(1.0, 0.0), point(0.0, 1.0), Point::default());
    // Each of these moves shifts the finder's edge by about a module: across, down, turned, wider and higher.
    let moves = [
        [x, zero, zero],
        [y, zero, zero],
        [zero, y * 0.3, -x * 0.3],
        [zero, x * 0.3, zero],
        [zero, zero, y * 0.3],
    ];

    let longest = start.across.length().max(start.down.length());
    let [across, down] = [start.across, start.down].map(|axis| axis * (longest / axis.length()));
    let whole = Frame { across, down, ..start };
    let mut best = (whole, score(&whole));
    for step in STEPS {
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
    best.0
}
