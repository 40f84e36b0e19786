//! What a walk measures in the picture: where the edge between two modules is, and how the edges around a
//! module are slanted.

use crate::geometry::{Frame, Point, point};
use crate::grid::header::mean_and_spread;
use crate::pixels::{Lens, Scene};

/// On bent paper, some modules are only this share of the first one's size.
const SMALLEST_SHARE: f32 = 0.7;

/// This is added to the sum of two shades before their difference is divided by it, so that noise in the dark
/// is no edge.
const DARK_FLOOR: f32 = 20.0;

/// Two modules count as equal if they differ by less than this share of the contrast at the walk's start.
const MIN_EDGE: f32 = 0.3;

/// The lean of edges is taken from the samples within this many quarters of a module.
const LEAN_REACH: usize = 6;

/// The edge between two modules.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub pixel: Point,
    /// It is 1 if the modules differ as much as those at the walk's start.
    pub weight: f32,
}

/// How far some edges are slanted from the axis that they should run along.
#[derive(Clone, Copy, Default)]
pub(super) struct Lean {
    /// How far they move sideways for each module of their length.
    pub slope: f32,
    /// It is 1 if they are as strong as a full edge that runs through all the samples.
    pub weight: f32,
}

pub(super) struct Gauge<'a> {
    lens: Lens<'a>,
    /// The Michelson contrast at the walk's start: the difference of dark and light over their sum. A shadow
    /// does not change it.
    contrast: f32,
    /// How far the dark modules reach past their true edges, in modules. Small dots fall short of them.
    spread: f32,
}

impl<'a> Gauge<'a> {
    pub fn new(scene: &Scene<'a>, start: &Frame) -> Self {
        let lens = scene.lens(SMALLEST_SHARE * start.narrowest(), false);
        let around = Frame { origin: start.at(point(-4.0, -4.0)), ..*start }.lattice(9, 9);
        let (mean, deviation) = mean_and_spread(&lens.read(&around));
        let mut gauge =
            Gauge { lens, contrast: (2.0 * deviation + 1.0) / (2.0 * mean + DARK_FLOOR), spread: 0.0 };
        let pairs =
            around.iter().flat_map(|&from| [start.across, start.down].map(|step| (from, from + step)));
        let (mut sum, mut total) = (0.0, 1.0);
        for (share, step) in pairs.filter_map(|(from, to)| gauge.crossing(from, to)) {
            (sum, total) = (sum + (share - 0.5) * step, total + step.abs());
        }
        gauge.spread = sum / total;
        gauge
    }

    /// How much dark and light differ where their mean is `shade`.
    fn full_step(&self, shade: f32) -> f32 {
        self.contrast * (2.0 * shade + DARK_FLOOR)
    }

    /// Where the shade changes between two places, as a share of the way, and by how many full steps it rises.
    fn crossing(&self, from: Point, to: Point) -> Option<(f32, f32)> {
        let shades = self.lens.read(&[0.0, 0.25, 0.5, 0.75, 1.0].map(|share| from.toward(to, share)));
        let &[start, a, b, c, end] = shades.first_chunk()?;
        let step = (end - start) / self.full_step(start.midpoint(end));
        // The share of the line that has the first module's shade says where the edge is.
        let share = (0.875 - (a + b + c - 3.0 * start) / (4.0 * (end - start))).clamp(0.0, 1.0);
        (step.abs() >= MIN_EDGE).then_some((share, step))
    }

    /// The edge between the modules whose middles are `from` and `to`, if they differ.
    pub fn edge(&self, from: Point, to: Point) -> Option<Edge> {
        let (share, step) = self.crossing(from, to)?;
        Some(Edge {
            pixel: from.toward(to, share - self.spread * step.signum()),
            weight: step.abs().min(1.0).powi(2),
        })
    }

    /// The lean of the edges around the origin of `frame` that should run down, and of those that should run
    /// across. This needs no knowledge of which edge is which, so it can look ahead of the walk.
    pub fn leans(&self, frame: &Frame) -> [Lean; 2] {
        const WIDTH: usize = 2 * LEAN_REACH + 1;
        let origin = frame.at(point(-0.25, -0.25) * LEAN_REACH as f32);
        let shades = self.lens.read(&Frame { origin, ..frame.scaled(0.25) }.lattice(WIDTH, WIDTH));
        let (mut slopes, mut weights) = ([[0.0; WIDTH - 1]; 2], [[0.0; WIDTH - 1]; 2]);
        for [upper, lower] in shades.as_chunks::<WIDTH>().0.windows(2).filter_map(<[_]>::first_chunk) {
            for x in 0..WIDTH - 1 {
                let (falling, rising) = (lower[x + 1] - upper[x], upper[x + 1] - lower[x]);
                let (across, down) = (falling + rising, falling - rising);
                for (axis, own, other) in [(0, across, down), (1, down, across)] {
                    // A corner slopes both ways, and counts for neither.
                    let weight = (own * own - 2.0 * other * other).max(0.0);
                    slopes[axis][x] += weight * other * own / (own * own + f32::EPSILON);
                    weights[axis][x] += weight;
                }
            }
        }
        let full =
            (2.0 * self.full_step(shades.iter().sum::<f32>() / shades.len() as f32)).powi(2) * WIDTH as f32;
        [0, 1].map(|axis| {
            let weight: f32 = weights[axis].iter().sum();
            Lean {
                slope: slopes[axis].iter().sum::<f32>() / (weight + 1.0),
                weight: (weight / full).min(1.0),
            }
        })
    }
}
