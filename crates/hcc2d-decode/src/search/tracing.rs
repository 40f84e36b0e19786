//! Reads the symbol in a close-up whose finders are of no use, by following its modules.

use super::clusters::ClusterReader;
use super::findings::Findings;
use super::symbol::Reader;
use crate::find::Family;
use crate::geometry::point;
use crate::grid::tracing::{Patch, Seed, place_symbol};

/// Where seeds are tried, as shares of the close-up's width and height. Its middle may have a logo.
const SEEDS: [f32; 3] = [0.5, 0.62, 0.38];

/// Texture takes dots and letters for modules of half their pitch. So a close-up with this side is also tried halved.
const MIN_SIDE_TO_HALVE: usize = 220;

/// The smallest symbol has this many modules outside its finders.
const MIN_MODULES: usize = 250;

/// The side of the largest symbol, with its border.
const MAX_SIDE: usize = 179;

/// Following one module takes as long as classifying this many.
const GROWTH_WORK: usize = 10;

impl ClusterReader<'_> {
    pub fn trace_modules(&mut self, findings: &mut Findings) {
        let (scene, whole, mut patches) = (self.scene, self.scene.layers[0], Vec::<Patch>::new());
        let layers = 1 + usize::from(whole.width.min(whole.height) >= MIN_SIDE_TO_HALVE);
        for share in SEEDS.into_iter().filter(|_| self.options.families().contains(&Family::Qr)) {
            let middle = point(whole.width as f32, whole.height as f32) * share;
            if findings.is_finished_at(middle, f32::MAX) || patches.iter().any(|patch| patch.holds(middle)) {
                continue;
            }
            let Some(seed) = (0..layers).find_map(|layer| Seed::near(scene, layer, middle)) else { continue };
            let patch = Patch::grow(scene, &seed, [MAX_SIDE; 2]);
            self.budget.charge_waste(GROWTH_WORK * patch.module_count());
            if patch.module_count() < MIN_MODULES {
                continue;
            }
            if let Some(traced) = place_symbol(scene, &patch.to_grid().0) {
                // Other codes and puzzles are lattices too, so one that gives no block is not reported as a symbol.
                self.record(Reader::read_traced(scene, self.options, &traced), 0.0, findings);
            }
            patches.push(patch);
        }
        if findings.read.is_empty() && self.options.wants_lone_finders() {
            self.read_around_lone_finder(findings);
        }
    }
}
