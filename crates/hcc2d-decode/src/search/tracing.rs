//! Reads the symbols that have no usable finders, by following their modules.

use super::clusters::ClusterReader;
use super::findings::Findings;
use super::symbol::Reader;
use crate::geometry::Point;
use crate::grid::tracing::{Patch, Seed, busy_tiles, has_alignment_pattern, place_symbol};

/// A layer is left once this many of its tiles have led to no symbol.
const MAX_FAILURES: usize = 6;

/// The smallest symbol has this many modules outside its finders.
const MIN_MODULES: usize = 250;

/// The side of the largest symbol, with its border.
const MAX_SIDE: usize = 179;

/// A patch grows past this side only if it shows an alignment pattern. A symbol's are at most 28 modules apart,
/// while fabric and tiles go on for ever.
const TRIAL_SIDE: usize = 45;

/// Following one module takes as long as classifying this many.
const GROWTH_WORK: usize = 10;

impl ClusterReader<'_> {
    /// Adds to `findings` the symbols in the layers of up to `max_pixels`.
    pub fn trace_modules(&mut self, max_pixels: usize, findings: &mut Findings) {
        let (scene, mut patches) = (self.scene, Vec::<Patch>::new());
        for (layer, plane) in scene.layers.iter().enumerate().rev() {
            if plane.width * plane.height > max_pixels {
                continue;
            }
            let mut failures: Vec<Point> = Vec::new();
            for corner in busy_tiles(plane) {
                if failures.len() == MAX_FAILURES || self.budget.is_spent() {
                    break;
                }
                let (middle, radius) = Seed::place_of_tile(layer, corner);
                if failures.iter().any(|&earlier| (earlier - middle).length() < radius)
                    || findings.is_explained_at(middle)
                    || patches.iter().any(|patch| patch.is_near(middle, radius / 2.0))
                {
                    continue;
                }
                let known = findings.read.len();
                if let Some(seed) = Seed::in_tile(scene, layer, corner) {
                    let (patch, is_endless) = self.grow(&seed);
                    patches.extend(self.read_patch(patch, findings));
                    // The rest of the layer is likely to be more of the same.
                    if is_endless && findings.read.len() == known {
                        break;
                    }
                }
                failures.extend((findings.read.len() == known).then_some(middle));
            }
        }
    }

    /// The patch around `seed`, and whether it was cut off, as too large for a small symbol and no large one.
    fn grow(&self, seed: &Seed) -> (Patch, bool) {
        let trial = Patch::grow(self.scene, seed, [TRIAL_SIDE; 2]);
        let is_large = trial.is_larger_than(TRIAL_SIDE);
        match is_large && has_alignment_pattern(self.scene, &trial.to_grid().0) {
            true => (Patch::grow(self.scene, seed, [MAX_SIDE; 2]), false),
            false => (trial, is_large),
        }
    }

    /// Gives the patch back if no other seed in it would do better.
    fn read_patch(&mut self, patch: Patch, findings: &mut Findings) -> Option<Patch> {
        if patch.module_count() < MIN_MODULES {
            return None;
        }
        let Some(traced) = place_symbol(self.scene, &patch.to_grid().0) else {
            self.budget.charge_waste(GROWTH_WORK * patch.module_count());
            return (patch.module_count() > MAX_SIDE * MAX_SIDE / 8).then_some(patch);
        };
        // Other codes and puzzles are lattices too, so one that gives no block is not reported as a symbol.
        self.record(Reader::read_traced(self.scene, self.options, &traced), 0.0, findings);
        Some(patch)
    }
}
