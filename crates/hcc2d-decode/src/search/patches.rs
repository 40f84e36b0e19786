//! Reads the symbol in a close-up whose finders are of no use, by following its modules.

use super::clusters::ClusterReader;
use super::findings::Findings;
use super::symbol::Reader;
use crate::find::Family;
use crate::geometry::point;
use crate::grid::patch::{place_symbol, seed_near};
use crate::grid::walk;

/// Where seeds are tried, as shares of the close-up's width and height. Its middle may have a logo.
const SEEDS: [f32; 3] = [0.5, 0.62, 0.38];

/// For dots and letters, the texture suggests modules of half their true pitch. So a close-up with this side or
/// more is also tried at half its size.
const MIN_SIDE_TO_HALVE: usize = 220;

/// The side of the largest symbol, with its border.
const MAX_SIDE: usize = 179;

/// A walk that slips by a module may do better from another seed. A third seldom does.
const MAX_WALKS: usize = 2;

impl ClusterReader<'_> {
    pub fn trace_modules(&mut self, findings: &mut Findings) {
        let (scene, whole) = (self.scene, self.scene.layers[0]);
        let layers = 1 + usize::from(whole.width.min(whole.height) >= MIN_SIDE_TO_HALVE);
        let places = SEEDS.map(|share| point(whole.width as f32, whole.height as f32) * share);
        let wants_qr = self.options.families().contains(&Family::Qr);
        let open = places.into_iter().filter(|&place| wants_qr && !findings.is_finished_at(place, f32::MAX));
        let seeds = open.filter_map(|place| (0..layers).find_map(|layer| seed_near(scene, layer, place)));
        let in_patch = seeds.take(MAX_WALKS).find_map(|seed| {
            let patch = walk::around(scene, seed, [MAX_SIDE; 2]);
            self.budget.charge_waste(walk::WORK * patch.side().pow(2));
            place_symbol(scene, &patch)
        });
        if let Some(in_patch) = in_patch {
            // Other codes and puzzles are lattices too, so one with no corrected block is not reported as a symbol.
            self.record(Reader::read_patch(scene, self.options, &in_patch), 0.0, findings);
        }
        if findings.read.is_empty() && self.options.wants_lone_finders() {
            self.read_around_lone_finder(findings);
        }
    }
}
