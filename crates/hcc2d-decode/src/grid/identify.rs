//! Which version and header a sighting has, and whether it is a symbol at all.

use hcc2d_spec::header::{Header, header_modules};
use hcc2d_spec::{Version, qr};

use super::Warp;
use crate::find::{Family, Sighting, finder_middle};
use crate::geometry::{Frame, Point, cell_center, point};
use crate::pixels::{Lens, Scene};

/// A false sighting's best header scores about 0.35. Below this, no version is worth a look.
const MIN_HEADER_SCORE: f32 = 0.4;

/// How far finders on bent paper may misjudge a symbol's side: this share of it, and [`SIDE_SLACK`] modules.
const SIDE_TOLERANCE: f32 = 0.2;
const SIDE_SLACK: f32 = 4.0;

/// What a version loses for lying at the limit of that tolerance.
const SIDE_PENALTY: f32 = 0.15;

/// One way to read a sighting.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hypothesis {
    pub sighting: Sighting,
    /// Of the family's black and white mode.
    pub version: Version,
    /// How well the header and the version's fixed modules match, up to 1.
    pub score: f32,
}

impl Hypothesis {
    /// Where a module is, going by the finders alone.
    pub fn at(&self, module: Point) -> Point {
        self.sighting.at(self.version.side(), module)
    }

    pub fn middle(&self) -> Point {
        self.at(point(0.5, 0.5) * self.version.side() as f32)
    }

    pub fn outline(&self) -> [Point; 4] {
        let side = self.version.side() as f32;
        [point(0.0, 0.0), point(side, 0.0), point(side, side), point(0.0, side)].map(|corner| self.at(corner))
    }
}

/// The versions that `sighting` may have, in no order.
pub(crate) fn hypotheses(scene: &Scene, sighting: &Sighting) -> Vec<Hypothesis> {
    let module_pixels =
        sighting.corners.iter().flatten().map(|frame| frame.narrowest()).fold(f32::MAX, f32::min);
    let lens = sighting.lens(scene, module_pixels);
    let misfit = |version: &Version| {
        (version.side() as f32 - sighting.side).abs() / (SIDE_SLACK + SIDE_TOLERANCE * sighting.side)
    };
    let versions = Version::all(sighting.family.plain_mode()).filter(|version| misfit(version) <= 1.0);

    // Headers lie beside the finders, so they read the same whatever the version.
    let Some(nearest) = versions.clone().min_by(|a, b| misfit(a).total_cmp(&misfit(b))) else {
        return Vec::new();
    };
    let read = |map: &dyn Fn(Point) -> Point| HeaderShades::read(scene, &lens, nearest, sighting, map);
    let beside_finders = read(&|module| sighting.at(nearest.side(), module));
    // A steep view needs perspective, but that misleads on bent paper, so the better reading counts.
    let perspective = sighting.is_steep().then(|| Warp::of_finders(sighting, nearest.side())).flatten();
    let in_perspective = perspective.map(|warp| read(&|module| warp.at(module)));
    let best_score = |version| {
        in_perspective
            .iter()
            .fold(beside_finders.best_score(version), |best, shades| best.max(shades.best_score(version)))
    };
    let qr_header_score = (sighting.family == Family::Qr).then(|| best_score(nearest));
    let judge = |version: Version| {
        let header_score = Some(qr_header_score.unwrap_or_else(|| best_score(version)))
            .filter(|&score| score >= MIN_HEADER_SCORE)?;
        let score = match sighting.family {
            Family::Qr => (header_score + version_score(scene, &lens, version, sighting)) / 2.0,
            Family::HanXin => header_score,
        };
        Some(Hypothesis { sighting: *sighting, version, score: score - SIDE_PENALTY * misfit(&version) })
    };
    versions.filter_map(judge).collect()
}

/// How dark each header bit looks, both copies together.
pub(crate) struct HeaderShades {
    /// From -1 for light to 1 for dark, times the weight of the modules seen.
    darkness: Vec<f32>,
    weight: f32,
}

impl HeaderShades {
    pub fn read(
        scene: &Scene,
        lens: &Lens,
        version: Version,
        sighting: &Sighting,
        map: impl Fn(Point) -> Point,
    ) -> Self {
        let side = version.side();
        let slot_of =
            |x: usize, y: usize| [[0, 1], [3, 2]][usize::from(2 * y > side)][usize::from(2 * x > side)];
        let copies = header_modules(version);
        let places: Vec<Point> =
            copies.iter().flatten().map(|&(x, y)| map(cell_center(x as isize, y as isize))).collect();
        let values = lens.read(&places);

        // Each corner has its own light. Its finder shows what dark and light are there.
        let levels = [0, 1, 2, 3].map(|slot| {
            let frame =
                sighting.corners[slot].unwrap_or_else(|| Frame::tangent_to(&map, finder_middle(slot, side)));
            let around = Frame { origin: frame.at(point(-4.0, -4.0)), ..frame };
            let values = lens.read(&around.lattice(9, 9));
            let mean = values.iter().sum::<f32>() / values.len() as f32;
            (mean, values.iter().map(|value| (value - mean).abs()).sum::<f32>() / values.len() as f32)
        });

        let mut shades = HeaderShades { darkness: vec![0.0; copies[0].len()], weight: 0.0 };
        for (index, &(x, y)) in
            copies.iter().flatten().enumerate().filter(|&(index, _)| scene.contains(places[index]))
        {
            let (mean, spread) = levels[slot_of(x, y)];
            // Without its finder, a corner's place is a guess.
            let weight = if sighting.corners[slot_of(x, y)].is_some() { 1.0 } else { 0.25 };
            shades.darkness[index % copies[0].len()] +=
                weight * (2.0 * (mean - values[index]) / (spread + 0.5)).clamp(-1.0, 1.0);
            shades.weight += weight;
        }
        // Too few modules match any header, so those out of sight still count for something.
        shades.weight = shades.weight.max(0.6 * places.len() as f32);
        shades
    }

    fn score(&self, header: Header) -> f32 {
        let word = header.word();
        let agreement = self
            .darkness
            .iter()
            .enumerate()
            .map(|(bit, &dark)| if word >> bit & 1 == 1 { dark } else { -dark });
        agreement.sum::<f32>() / self.weight
    }

    fn best_score(&self, version: Version) -> f32 {
        Header::all(version).map(|header| self.score(header)).fold(f32::MIN, f32::max)
    }

    /// Every header of `version` with its score up to 1, the best first.
    pub fn ranked(&self, version: Version) -> Vec<(Header, f32)> {
        let mut ranked: Vec<_> = Header::all(version).map(|header| (header, self.score(header))).collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        ranked
    }
}

/// How well QR's timing patterns and version information match, up to 1.
fn version_score(scene: &Scene, lens: &Lens, version: Version, sighting: &Sighting) -> f32 {
    let side = version.side();
    // A small symbol has only its timing patterns, and their middles need a map with perspective.
    // In a large one any map drifts off them, right or wrong, so only their ends count.
    let warp = (version.number() < 7).then(|| Warp::of_finders(sighting, side)).flatten();
    let counts = |&(x, y, _): &(usize, usize, bool)| warp.is_some() || x.max(y) < 16 || x.max(y) + 16 >= side;
    let cells: Vec<_> = qr::version_modules(version).filter(counts).collect();
    let locate = |module| warp.as_ref().map_or_else(|| sighting.at(side, module), |warp| warp.at(module));
    let places: Vec<Point> =
        cells.iter().map(|&(x, y, _)| locate(cell_center(x as isize, y as isize))).collect();
    let values = lens.read(&places);

    // The cells alternate between the top arm and its mirror image on the left. Steps between
    // successive cells of an arm show the pattern whatever the light.
    let (mut agreement, mut total) = (0.0, 0.0);
    for (arm, end) in [(0, 1), (1, 3)] {
        let weight = if sighting.corners[0].is_some() && sighting.corners[end].is_some() { 1.0 } else { 0.3 };
        let is_step = |&index: &usize| cells[index].2 != cells[index - 2].2 && scene.contains(places[index]);
        let rise =
            |index: usize| (values[index] - values[index - 2]) * if cells[index].2 { -1.0 } else { 1.0 };
        for rise in (arm + 2..cells.len()).step_by(2).filter(is_step).map(rise) {
            agreement += weight * rise / (rise.abs() + 2.0);
            total += weight;
        }
    }
    agreement / total.max(1.0)
}
