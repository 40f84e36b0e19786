//! Fits a frame to the edges between the modules around it.

use std::f32::consts::TAU;

use crate::geometry::{Frame, Point, point};
use crate::grid::slope::SlopeFit;
use crate::pixels::Scene;

/// Samples along one module.
const STEPS: usize = 4;

/// In modules squared. Edges that spread less than this say little of how the lattice stretches.
const STRETCH_DAMPING: f32 = 0.7;

/// An axis whose edges have this share of the usual strength moves the frame halfway to them.
const HALF_TRUST: f32 = 0.1;

/// A frame after one step towards the edges.
#[derive(Clone, Copy, Default)]
pub(super) struct Fit {
    pub frame: Frame,
    /// The share of the edges' energy that lay where the frame expected it. Chance gives about zero.
    pub clarity: f32,
    /// The same for the axis that has less. Lines of text are clear along one.
    pub least_clarity: f32,
    /// That energy, for each module.
    pub strength: f32,
}

/// `frame` has its origin at a corner between modules, and those within `reach` of it count.
///
/// `phases` say where a module's edges are, across and down, as directions on the circle of one module.
/// Squares have them at its border, and small dots near its middle. `usual` is the strength nearby.
pub(super) fn fit(scene: &Scene, frame: &Frame, phases: [Point; 2], reach: usize, usual: f32) -> Fit {
    let lens = scene.lens(frame.narrowest(), false);
    let (edge_count, half) = (2 * reach + 1, reach as f32);
    let length = edge_count * STEPS + 2;
    let measure = |along: Point, aside: Point, phase: Point| {
        let (mut in_phase, mut energy) = (0.0, 0.0);
        // Each edge has samples from half a module before it to a quarter after, and those have neighbours.
        let origin = frame.origin - along * (half + 0.75) - aside * (half - 0.5);
        let lines = Frame { origin, across: along * (STEPS as f32).recip(), down: aside };
        let (values, mut shifts, mut total) =
            (lens.read(&lines.lattice(length, 2 * reach)), SlopeFit::new(), 0.0);
        for (line, values) in values.chunks(length).enumerate() {
            for edge in 0..edge_count {
                let near = &values[edge * STEPS..][..STEPS + 2];
                let [far, before, on, after] = [0, 1, 2, 3].map(|step| (near[step + 2] - near[step]).powi(2));
                let wave = point(on - far, after - before);
                let (offset, size) =
                    (point(edge as f32 - half, line as f32 + 0.5 - half), wave.length() + 1e-3);
                let closeness = (1.0 + offset.dot(offset) / (half * half)).recip();
                shifts.add(offset, [phase.cross(wave) / size / TAU], closeness * size);
                total += size;
                in_phase += phase.dot(wave);
                // One shade of noise keeps blank paper from looking clear.
                energy += far + before + on + after + 1.0;
            }
        }
        let strength = total / (edge_count * 2 * reach) as f32;
        let (slope, trust) = (shifts.solve(0, STRETCH_DAMPING), strength / (strength + HALF_TRUST * usual));
        (slope.value * trust, slope.gradient * trust, in_phase, energy)
    };
    let (x, x_slope, x_in_phase, x_energy) = measure(frame.across, frame.down, phases[0]);
    let (y, y_slope, y_in_phase, y_energy) = measure(frame.down, frame.across, phases[1]);
    let change = Frame {
        origin: point(x, y),
        across: point(1.0 + x_slope.x, y_slope.y),
        down: point(x_slope.y, 1.0 + y_slope.x),
    };
    Fit {
        frame: frame.compose(&change),
        clarity: (x_in_phase + y_in_phase) / (x_energy + y_energy),
        least_clarity: (x_in_phase / x_energy).min(y_in_phase / y_energy),
        strength: (x_in_phase + y_in_phase) / (edge_count * 4 * reach) as f32,
    }
}
