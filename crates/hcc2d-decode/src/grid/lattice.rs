//! Locks the grid onto the edges between modules.
//!
//! Whatever a symbol says, its brightness changes only at whole module coordinates. So the energy
//! of the gradient repeats once a module, and its phase is the grid's error, less a whole number of
//! modules. Growing outwards from the finders, in small steps, supplies that whole number.

use std::f32::consts::TAU;

use super::Grid;
use super::slope::SlopeFit;
use crate::find::{Sighting, finder_middle};
use crate::geometry::{Frame, Point, point};
use crate::pixels::Scene;

/// The number of samples along one module. It takes four to tell a phase from its mirror image.
const STEPS: usize = 4;

/// How closely the grid follows the edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Suppleness {
    /// Uses a mesh twice as fine, for waves and creases.
    Limber,
    /// For lenses and gentle curves.
    Supple,
    /// Averages over more modules, for blur and noise.
    Stiff,
}

/// What is known of the error at one node, across and down.
#[derive(Clone, Copy, Default)]
struct Estimate {
    shift: [f32; 2],
    /// Zero until measured.
    weight: [f32; 2],
}

struct Lattice<'a> {
    scene: &'a Scene<'a>,
    grid: &'a Grid,
    /// The side of a measured patch, in modules.
    patch: usize,
    /// Estimates are blended over this many nodes in each direction.
    reach: usize,
    estimates: Vec<Estimate>,
}

/// Moves `grid` onto the module edges. At the finders, it must already be within a third of a module.
pub(crate) fn refine(scene: &Scene, sighting: &Sighting, grid: &Grid, suppleness: Suppleness) -> Grid {
    let (grid, extra, reach) = match suppleness {
        Suppleness::Limber => (&grid.subdivided(), 2, 2),
        Suppleness::Supple => (grid, 2, 2),
        Suppleness::Stiff => (grid, 6, 3),
    };
    let count = grid.nodes_per_side().pow(2);
    let patch = grid.spacing() as usize + extra;
    let mut lattice = Lattice { scene, grid, patch, reach, estimates: vec![Estimate::default(); count] };

    // The node with the most trusted neighbours goes next, so growth flows around damage.
    let mut support = vec![0.0_f32; count];
    for slot in (0..4).filter(|&slot| sighting.corners[slot].is_some()) {
        let Point { x, y } = finder_middle(slot, grid.side()) * grid.spacing().recip();
        support[y.round() as usize * grid.nodes_per_side() + x.round() as usize] = f32::MAX;
    }
    let mut waiting: Vec<usize> = (0..count).collect();
    while let Some(next) =
        (0..waiting.len()).max_by(|&a, &b| support[waiting[a]].total_cmp(&support[waiting[b]]))
    {
        let node = waiting.swap_remove(next);
        lattice.estimates[node] = lattice.measure(node);
        let [across, down] = lattice.estimates[node].weight;
        for (neighbor, offset) in lattice.around(node, 1) {
            support[neighbor] += (across * down).sqrt() / offset.dot(offset).max(1.0);
        }
    }

    // Now every node has neighbours on all sides, so a second measurement knows its stretch better.
    lattice.estimates = (0..count).map(|node| lattice.measure(node)).collect();
    grid.shifted(|node| lattice.blend(node).origin)
}

impl Lattice<'_> {
    /// The nodes within `reach` of `node`, with their offsets in nodes.
    fn around(&self, node: usize, reach: usize) -> impl Iterator<Item = (usize, Point)> + use<> {
        let per_side = self.grid.nodes_per_side();
        let (column, row) = (node % per_side, node / per_side);
        let span = move |middle: usize| middle.saturating_sub(reach)..(middle + reach + 1).min(per_side);
        let with_offset = move |x: usize, y: usize| {
            (y * per_side + x, point(x as f32 - column as f32, y as f32 - row as f32))
        };
        span(row).flat_map(move |y| span(column).map(move |x| with_offset(x, y)))
    }

    /// The correction around a node, fitted to the estimates near it.
    fn blend(&self, node: usize) -> Frame {
        let width = (self.reach * self.reach) as f32 / 4.0;
        let mut axes = [SlopeFit::new(); 2];
        for (neighbor, offset) in self.around(node, self.reach) {
            let (estimate, closeness) =
                (self.estimates[neighbor], (1.0 + offset.dot(offset) / width).powi(3).recip());
            for (axis, fit) in axes.iter_mut().enumerate() {
                fit.add(offset, [estimate.shift[axis]], closeness * estimate.weight[axis]);
            }
        }
        let [x, y] = axes.map(|fit| fit.solve(0, 0.1));
        let per_module = self.grid.spacing().recip();
        Frame {
            origin: point(x.value, y.value),
            across: point(1.0, 0.0) + point(x.gradient.x, y.gradient.x) * per_module,
            down: point(0.0, 1.0) + point(x.gradient.y, y.gradient.y) * per_module,
        }
    }

    fn measure(&self, node: usize) -> Estimate {
        let (place, expected) = (self.grid.node_place(node), self.blend(node));
        // The patch stays within the symbol, so at the edge it is smaller.
        let span = |middle: f32, end: usize| {
            let first = (middle - self.patch as f32 / 2.0).round();
            (first.max(0.0), ((first + self.patch as f32).min(end as f32) - first.max(0.0)) as usize)
        };
        let ((left, columns), (top, rows)) =
            (span(place.x, self.grid.side()), span(place.y, self.grid.height()));
        if rows < 2 {
            return Estimate::default();
        }
        let half = point(columns as f32, rows as f32) * 0.5;
        let corrected = |module: Point| self.grid.at(place + expected.at(module - place));
        let middle = Frame::tangent_to(corrected, point(left, top) + half);
        let frame = Frame { origin: middle.at(-half), ..middle };

        let mut estimate = Estimate { shift: [expected.origin.x, expected.origin.y], weight: [0.0; 2] };
        for (axis, (phase, clarity)) in phases(self.scene, frame, columns, rows).into_iter().enumerate() {
            // A faint or surprising phase moves the estimate little, and counts for little.
            let trust = clarity * clarity * (1.0 - 3.0 * phase * phase).powi(2);
            estimate.shift[axis] += phase * trust / (trust + 0.0005);
            estimate.weight[axis] = trust.min(0.1) + 1e-5;
        }
        estimate
    }
}

/// How far along `frame.across` the edges are from whole coordinates, and how clearly (0 to 1).
fn phase(scene: &Scene, frame: &Frame, length: usize, lines: usize) -> (f32, f32) {
    let count = length * STEPS + 2;
    let step = frame.across * (STEPS as f32).recip();
    let places = Frame { origin: frame.at(point(0.0, 0.5)) - step, across: step, down: frame.down }
        .lattice(count, lines);
    let values = scene.lens(frame.narrowest(), false).read(&places);

    let mut energy = [0.0; STEPS];
    for line in values.chunks(count) {
        for (before, after) in line.as_chunks::<STEPS>().0.iter().zip(line[2..].as_chunks::<STEPS>().0) {
            (0..STEPS).for_each(|quarter| energy[quarter] += (after[quarter] - before[quarter]).powi(2));
        }
    }
    let wave = point(energy[0] - energy[2], energy[1] - energy[3]);
    // One shade of noise on each sample keeps blank paper from looking clear.
    let total = energy.iter().sum::<f32>() + values.len() as f32;
    if total.is_finite() { (wave.y.atan2(wave.x) / TAU, wave.length() / total) } else { (0.0, 0.0) }
}

/// For a box of modules whose corner is the origin of `frame`: the [`phase`] across, and that down.
pub(super) fn phases(scene: &Scene, frame: Frame, columns: usize, rows: usize) -> [(f32, f32); 2] {
    let swapped = Frame { across: frame.down, down: frame.across, ..frame };
    [phase(scene, &frame, columns, rows), phase(scene, &swapped, rows, columns)]
}
