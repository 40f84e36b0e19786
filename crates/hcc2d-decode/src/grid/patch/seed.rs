//! Measures the lattice of modules at one place, and tests whether it holds data.

use super::waves::{Sign, TILE, waves};
use crate::filters::dot;
use crate::geometry::{Frame, Point, point};
use crate::grid::lattice::phases;
use crate::pixels::Scene;

/// In a close-up, modules are nearly square. Their side is at most this many times their narrowest width.
const MAX_STRETCH: f32 = 1.25;

/// The edges within this many modules of a seed must be clear along both axes. Lines of text are clear along only one.
const REACH: usize = 7;
const MIN_CLARITY: f32 = 0.15;

/// Data is random, so its modules correlate with those nearby by less than this, even through blur.
const MAX_REGULARITY: f32 = 0.42;

/// A weave is looked for within this many modules, where chance leaves far less correlation than the limit below.
const WEAVE_REACH: usize = 13;
const MIN_WEAVE_REGULARITY: f32 = 0.24;

/// The frame of a module near `place`, if layer number `layer` shows a lattice whose modules could be data.
pub(crate) fn seed_near(scene: &Scene, layer: usize, place: Point) -> Option<Frame> {
    let (plane, scale) = (&scene.layers[layer], (1 << layer) as f32);
    // The last pixel of a tile needs a neighbour.
    let start = |middle: f32, end: usize| {
        Some(((middle / scale) as usize).saturating_sub(TILE / 2).min(end.checked_sub(TILE + 1)?))
    };
    let corner = [start(place.x, plane.width)?, start(place.y, plane.height)?];
    let middle = point((corner[0] + TILE / 2) as f32, (corner[1] + TILE / 2) as f32) * scale;
    [Sign::Spots, Sign::Edges].into_iter().find_map(|sign| {
        let [(first, x), (second, y)] = waves(plane, corner, sign)?;
        // A step along one axis crosses one crest of its wave, and none of the other.
        let (across, down) = (point(first.x, second.x), point(first.y, second.y));
        let shape = Frame { origin: Point::default(), across, down }.inverse().scaled((TILE << layer) as f32);
        if shape.module_size() > MAX_STRETCH * shape.narrowest() {
            return None;
        }
        let to_middle = if sign == Sign::Spots { 0.0 } else { 0.5 };
        let frame = Frame { origin: middle + shape.step(point(x + to_middle, y + to_middle)), ..shape };
        let corner = Frame { origin: frame.at(point(-1.0, -1.0) * (REACH as f32 + 0.5)), ..frame };
        let is_clear =
            phases(scene, corner, 2 * REACH, 2 * REACH).iter().all(|&(_, clarity)| clarity >= MIN_CLARITY);
        (is_clear && holds_data(scene, frame)).then_some(frame)
    })
}

/// Fabric, bricks and keys repeat, and data does not.
fn holds_data(scene: &Scene, frame: Frame) -> bool {
    let shades = |reach: usize| {
        let corner = Frame { origin: frame.at(point(-1.0, -1.0) * reach as f32), ..frame };
        scene.lens(frame.narrowest(), false).read(&corner.lattice(2 * reach, 2 * reach))
    };
    let width = 2 * REACH;
    let lags = (1..REACH).flat_map(|lag| [lag + 1, lag * width, lag * (width + 1), lag * (width - 1)]);
    // A weave of random threads repeats too faintly for the first test, and shows only in more modules. Those may
    // take in a finder's long sides, so they are compared only along their rows.
    !repeats(&shades(REACH), lags, MAX_REGULARITY)
        && !repeats(&shades(WEAVE_REACH), 2..REACH, MIN_WEAVE_REGULARITY)
}

/// Whether the autocorrelation of `shades` reaches `least` at any of `lags`.
fn repeats(shades: &[f32], mut lags: impl Iterator<Item = usize>, least: f32) -> bool {
    // Differences do not depend on the light, or on the paper beside the symbol. Their mean is about zero.
    let steps: Vec<f32> = shades.windows(2).map(|pair| pair[1] - pair[0]).collect();
    lags.any(|lag| {
        let (earlier, later) = (&steps[..steps.len() - lag], &steps[lag..]);
        dot(earlier, later).powi(2) > least * least * dot(earlier, earlier) * dot(later, later)
    })
}
