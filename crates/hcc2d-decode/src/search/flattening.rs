//! Searches a flat and evenly lit copy of what lies around a finder that led to no symbol.
//!
//! That reads a Micro QR or rMQR on bent paper or under a shadow. Its one finder cannot tell where the far
//! modules are, or how they are lit.

use super::Options;
use super::clusters::ClusterReader;
use super::findings::Findings;
use super::plan::Effort;
use super::variants::search_shades;
use crate::find::{Family, Finder};
use crate::geometry::{Frame, Point, point};
use crate::grid::{Grid, walk};
use crate::pixels::{Plane, evenly_lit};

/// A shadow may cross the finder, so it need not be clear.
const MIN_QUALITY: f32 = 0.7;

/// The largest rMQR.
const MAX_SIZE: [usize; 2] = [139, 17];

/// The pixels for each module in the flat copy.
const SCALE: usize = 3;

impl ClusterReader<'_> {
    pub fn read_around_lone_finder(&mut self, findings: &mut Findings) {
        let usable =
            findings.free_finders().filter(|own| own.is_apart && own.family == Family::Qr && !own.round);
        let best =
            usable.filter(|own| own.quality >= MIN_QUALITY).max_by(|a, b| a.quality.total_cmp(&b.quality));
        let is_alone = findings.finders.all.iter().filter(|own| own.is_fair()).count() <= 1;
        let Some(&Finder { frame, inverted, .. }) =
            best.filter(|_| is_alone && !findings.finders.is_only_clutter())
        else {
            return;
        };
        let patch = walk::around(self.scene, frame, MAX_SIZE);
        self.budget.charge_waste(walk::WORK * patch.side().pow(2));
        let (width, to_scene) =
            (patch.side() * SCALE, |pixel: Point| patch.at(pixel * (SCALE as f32).recip()));
        // A mesh of the same shape, whose modules are the copy's pixels.
        let mesh = Grid::with_cells(width, patch.nodes_per_side() - 1, to_scene);
        let shades = self.scene.lens(1.0, inverted).read(&mesh.square(point(0.5, 0.5), width));
        let shades = evenly_lit(&shades, width, SCALE);

        // Fast effort is enough for the copy, and never makes a further copy.
        let mut options = Options { effort: Effort::Fast, ..self.options.clone() };
        options.modes.retain(|mode| !mode.is_colored());
        let flat = search_shades(&Plane::packed(&shades, width, width), 1.0, &[], &options, self.budget);
        for mut trace in flat.unwrap_or_default().traces {
            trace.grid = Grid::new(trace.grid.side(), |module| to_scene(trace.grid.at(module)))
                .with_height(trace.grid.height());
            for frame in trace.sighting.corners.iter_mut().flatten() {
                *frame = Frame::tangent_to(|module| to_scene(frame.at(module)), Point::default());
            }
            trace.sighting.inverted ^= inverted;
            if !findings.is_finished_at(trace.grid.middle(), trace.grid.module_pixels()) {
                findings.add(trace, 1.0, true);
            }
        }
    }
}
