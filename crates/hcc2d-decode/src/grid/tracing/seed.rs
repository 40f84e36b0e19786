//! The lattice at one place: how it lies, and whether it holds data.

use std::f32::consts::TAU;

use super::edges::{self, Fit};
use super::waves::{Sign, TILE, turns, waves};
use crate::filters::dot;
use crate::geometry::{Frame, Point, point};
use crate::grid::header::mean_and_spread;
use crate::pixels::Scene;

/// A seed is fitted to the modules within this many of it, and must then be this clear.
const REACH: usize = 4;
const MIN_CLARITY: f32 = 0.12;

/// In a close-up, modules are nearly square. Their side is at most this many times their narrowest width.
const MAX_STRETCH: f32 = 1.25;

/// It must also be this clear along both axes within this many modules.
const WIDE_REACH: usize = 7;
const MIN_WIDE_CLARITY: f32 = 0.2;

/// Data is random, so its modules correlate with those nearby by less than this, even through blur.
const MAX_REGULARITY: f32 = 0.42;

/// Within this many modules, chance leaves far less than this.
const WEAVE_REACH: usize = 13;
const MIN_WEAVE_REGULARITY: f32 = 0.24;

/// The middle of a module is moved only if the modules differ most at least this far from it.
const MIN_OFF_MIDDLE: f32 = 0.17;

/// One place of a lattice, to grow a patch from.
pub(crate) struct Seed {
    pub(super) fit: Fit,
    /// As for [`edges::fit`].
    pub(super) phases: [Point; 2],
}

impl Seed {
    /// The lattice around `place`, if layer number `layer` shows one whose modules could be data.
    pub fn near(scene: &Scene, layer: usize, place: Point) -> Option<Seed> {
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
            let cycles = Frame {
                origin: Point::default(),
                across: point(first.x, second.x),
                down: point(first.y, second.y),
            };
            let [across, down] =
                [point(1.0, 0.0), point(0.0, 1.0)].map(|step| cycles.measure(step) * (TILE << layer) as f32);
            let to_corner = if sign == Sign::Spots { 0.5 } else { 0.0 };
            let origin = middle + across * (x + to_corner) + down * (y + to_corner);
            let frame = Frame { origin, across, down };
            if frame.module_size() > MAX_STRETCH * frame.narrowest() {
                return None;
            }
            let mut seed = Seed::at(scene, frame);
            if seed.fit.clarity < MIN_CLARITY {
                return None;
            }
            seed.center_on_ink(scene);
            (seed.holds_data(scene) && seed.goes_on(scene) && !seed.is_woven(scene)).then_some(seed)
        })
    }

    /// The lattice of a finder. Its origin is at the lower right corner of the finder's middle module.
    pub fn in_finder(scene: &Scene, finder: Frame) -> Seed {
        Seed::at(scene, Frame { origin: finder.at(point(0.5, 0.5)), ..finder })
    }

    /// The lattice near `frame`, whose origin is a corner between square modules.
    fn at(scene: &Scene, frame: Frame) -> Seed {
        let phases = [point(1.0, 0.0); 2];
        let mut fit = Fit { frame, ..Fit::default() };
        for reach in [REACH - 1, REACH - 1, REACH, REACH] {
            fit = edges::fit(scene, &fit.frame, phases, reach, fit.strength.max(0.0));
        }
        Seed { fit, phases }
    }

    /// Whether one frame fits far around it. Over a few modules, one can be found for nearly anything.
    fn goes_on(&self, scene: &Scene) -> bool {
        let widen = |fit: Fit, reach| edges::fit(scene, &fit.frame, self.phases, reach, 0.0);
        [WIDE_REACH - 1, WIDE_REACH].into_iter().fold(self.fit, widen).least_clarity >= MIN_WIDE_CLARITY
    }

    /// The shades of the modules within `reach` of it, each taken at `within` from its top left corner.
    fn shades(&self, scene: &Scene, reach: usize, within: Point) -> Vec<f32> {
        let (frame, first) = (self.fit.frame, within - point(1.0, 1.0) * reach as f32);
        let places = Frame { origin: frame.at(first), ..frame }.lattice(2 * reach, 2 * reach);
        scene.lens(frame.narrowest(), false).read(&places)
    }

    /// The edges of dots and letters lie inside their modules. So the middle is where the modules differ most.
    fn center_on_ink(&mut self, scene: &Scene) {
        let mut waves = [Point::default(); 2];
        for quarters in 0..16 {
            let offset = point((quarters % 4) as f32, (quarters / 4) as f32) * 0.25;
            let (_, spread) = mean_and_spread(&self.shades(scene, REACH, offset + point(0.5, 0.5)));
            waves[0] = waves[0] + Point::at_angle(TAU * offset.x) * spread;
            waves[1] = waves[1] + Point::at_angle(TAU * offset.y) * spread;
        }
        let [x, y] = waves.map(turns).map(|shift| if shift.abs() < MIN_OFF_MIDDLE { 0.0 } else { shift });
        self.fit.frame.origin = self.fit.frame.at(point(x, y));
        self.phases = [x, y].map(|shift| Point::at_angle(-TAU * shift));
    }

    /// Fabric, bricks and keys repeat, where data does not.
    fn holds_data(&self, scene: &Scene) -> bool {
        let shades = self.shades(scene, WIDE_REACH, point(0.5, 0.5));
        let width = 2 * WIDE_REACH;
        let lags =
            (1..WIDE_REACH).flat_map(|lag| [lag + 1, lag * width, lag * (width + 1), lag * (width - 1)]);
        mean_and_spread(&shades).1 > 0.3 * self.fit.strength.sqrt() && !repeats(&shades, lags, MAX_REGULARITY)
    }

    /// A weave of random threads repeats too faintly for that test, and shows only in more modules. Those may take
    /// in a finder's long sides, so they are compared only along their rows.
    fn is_woven(&self, scene: &Scene) -> bool {
        repeats(&self.shades(scene, WEAVE_REACH, point(0.5, 0.5)), 2..WIDE_REACH, MIN_WEAVE_REGULARITY)
    }
}

/// Whether `shades` correlate with themselves by `least` at any of `lags`.
fn repeats(shades: &[f32], mut lags: impl Iterator<Item = usize>, least: f32) -> bool {
    // Differences are free of the light, and of the paper beside the symbol. Their mean is about zero.
    let steps: Vec<f32> = shades.windows(2).map(|pair| pair[1] - pair[0]).collect();
    lags.any(|lag| {
        let (earlier, later) = (&steps[..steps.len() - lag], &steps[lag..]);
        dot(earlier, later).powi(2) > least * least * dot(earlier, earlier) * dot(later, later)
    })
}
