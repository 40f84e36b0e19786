//! Which version and header a sighting has, and whether it is a symbol at all.

use hcc2d_spec::header::{Header, header_modules};
use hcc2d_spec::{Mode, Version, qr};

use super::Warp;
use crate::find::Family;
use crate::find::group::Sighting;
use crate::geometry::{Point, cell_center};
use crate::pixels::{Lens, Scene};

/// A false sighting's best header scores about 0.35. Below this, no version is worth a look.
const MIN_HEADER_SCORE: f32 = 0.4;

/// How far the finders may misjudge a symbol's side: this share of it, and [`SIDE_SLACK`] modules.
const SIDE_TOLERANCE: f32 = 0.12;
const SIDE_SLACK: f32 = 4.0;

/// What a version loses for lying at the limit of that tolerance.
const SIDE_PENALTY: f32 = 0.1;

/// One way to read a sighting.
#[derive(Clone, Debug)]
pub(crate) struct Hypothesis {
    pub sighting: Sighting,
    /// With the family's black and white mode.
    pub header: Header,
    pub warp: Warp,
    /// How well the header and the version's fixed modules match, up to 1.
    pub score: f32,
}

/// The versions that `sighting` may have, in no order.
pub(crate) fn hypotheses(scene: &Scene, sighting: &Sighting) -> Vec<Hypothesis> {
    let module_pixels =
        sighting.corners.iter().flatten().map(|frame| frame.narrowest()).fold(f32::MAX, f32::min);
    let lens = scene.lens(module_pixels, sighting.inverted);
    let misfit = |version: &Version| {
        (version.side() as f32 - sighting.side).abs() / (SIDE_SLACK + SIDE_TOLERANCE * sighting.side)
    };
    let mut versions: Vec<Version> =
        Version::all(sighting.family.plain_mode()).filter(|version| misfit(version) <= 1.0).collect();
    versions.sort_by(|a, b| misfit(a).total_cmp(&misfit(b)));

    // Headers lie beside the finders, so they read the same whatever the version.
    let Some(nearest) = versions.first().and_then(|version| Warp::of_finders(sighting, version.side()))
    else {
        return Vec::new();
    };
    let shades = HeaderShades::read(scene, &lens, versions[0], sighting, |module| nearest.at(module));
    let qr_header = (sighting.family == Family::Qr).then(|| shades.best(versions[0]));
    let judge = |version: Version| {
        let (header, header_score) = qr_header.unwrap_or_else(|| shades.best(version));
        if header_score < MIN_HEADER_SCORE {
            return None;
        }
        let warp = Warp::of_finders(sighting, version.side())?;
        let score = match sighting.family {
            Family::Qr => (header_score + version_score(scene, &lens, version, sighting, &warp)) / 2.0,
            Family::HanXin => header_score,
        };
        let score = score - SIDE_PENALTY * misfit(&version);
        Some(Hypothesis { sighting: *sighting, header: Header { version, ..header }, warp, score })
    };
    versions.iter().copied().filter_map(judge).collect()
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
            let middle = super::warp::finder_middle(slot, side);
            let frame =
                sighting.corners[slot].unwrap_or_else(|| crate::geometry::Frame::tangent_to(&map, middle));
            let cells: Vec<Point> = (0..81)
                .map(|cell| frame.at(cell_center(cell % 9, cell / 9) - Point { x: 4.5, y: 4.5 }))
                .collect();
            let values = lens.read(&cells);
            let mean = values.iter().sum::<f32>() / 81.0;
            (mean, values.iter().map(|value| (value - mean).abs()).sum::<f32>() / 81.0)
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

    /// The best header of `version`, and its score up to 1.
    pub fn best(&self, version: Version) -> (Header, f32) {
        self.ranked(version)[0]
    }

    /// Every header of `version` with its score, the best first.
    pub fn ranked(&self, version: Version) -> Vec<(Header, f32)> {
        let mut ranked: Vec<_> = Header::all(version).map(|header| (header, self.score(header))).collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        ranked
    }
}

/// How well QR's timing patterns and version information match, up to 1.
fn version_score(scene: &Scene, lens: &Lens, version: Version, sighting: &Sighting, warp: &Warp) -> f32 {
    debug_assert_eq!(version.mode(), Mode::Qr);
    let side = version.side();
    // Far from the finders the warp drifts off a large symbol's timing pattern, right or wrong.
    let near_finder =
        |&(x, y, _): &(usize, usize, bool)| x.max(y) < 16 || x.max(y) + 16 >= side || version.number() < 7;
    let cells: Vec<_> = qr::version_modules(version).filter(near_finder).collect();
    let places: Vec<Point> =
        cells.iter().map(|&(x, y, _)| warp.at(cell_center(x as isize, y as isize))).collect();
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
