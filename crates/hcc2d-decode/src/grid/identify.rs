//! Which version a sighting has, and whether it is a symbol at all.

use hcc2d_spec::{Version, qr};

use super::header::HeaderShades;
use super::{Hypothesis, Warp, lone};
use crate::find::{Family, Sighting};
use crate::geometry::{Point, cell_center};
use crate::pixels::{Lens, Scene};

/// The best header of a false sighting scores about 0.35. Below this score, no version is tried.
const MIN_HEADER_SCORE: f32 = 0.4;

/// A header is taken for Model 1's if it reaches this score as Model 1, and scores less as Model 2.
const MIN_MODEL_1_SCORE: f32 = 0.8;

/// How far finders on bent paper may misjudge a symbol's side: this share of it, and [`SIDE_SLACK`] modules.
const SIDE_TOLERANCE: f32 = 0.2;
const SIDE_SLACK: f32 = 4.0;

/// This is subtracted from a version's score at the limit of that tolerance, because a nearer size is likelier.
const SIDE_PENALTY: f32 = 0.15;

/// This is subtracted from the score of the version that the finders' distance suggests, if its timing patterns
/// do not confirm it. That version is still tried, as some designers and printers leave them off.
const NO_TIMING_PENALTY: f32 = 0.5;

/// The versions that `sighting` may have, in no order.
pub(crate) fn hypotheses(scene: &Scene, sighting: &Sighting) -> Vec<Hypothesis> {
    if sighting.is_lone() {
        return lone::hypotheses(scene, sighting);
    }
    let lens = sighting.lens(scene, sighting.narrowest());
    let misfit = |version: &Version| {
        (version.side() as f32 - sighting.side).abs() / (SIDE_SLACK + SIDE_TOLERANCE * sighting.side)
    };
    let versions = Version::all(sighting.family.plain_mode()).filter(|version| misfit(version) <= 1.0);

    // Headers lie beside the finders, so they read the same whatever the version.
    let Some(nearest) =
        Hypothesis::nearest(*sighting).map(|own| own.version).filter(|own| misfit(own) <= 1.0)
    else {
        return Vec::new();
    };
    let read = |map: &dyn Fn(Point) -> Point| HeaderShades::read(scene, &lens, nearest, sighting, map);
    let beside_finders = read(&|module| sighting.at(nearest.side(), module));
    // A steep view needs perspective, but that misleads on bent paper. So both are tried, and the better score counts.
    let perspective = sighting.is_steep().then(|| Warp::of_finders(sighting, nearest.side())).flatten();
    let in_perspective = perspective.map(|warp| read(&|module| warp.at(module)));
    let best_score = |version| {
        let readings = in_perspective.iter().chain([&beside_finders]);
        readings.filter_map(|shades| shades.best(version)).map(|(_, score)| score).fold(f32::MIN, f32::max)
    };
    let qr_header_score = (sighting.family == Family::Qr).then(|| best_score(nearest));
    // Model 1 has other header words in the same places.
    let model_1_score =
        nearest.to_model_1().filter(|_| qr_header_score < Some(MIN_MODEL_1_SCORE)).map(best_score);
    let is_model_1 = model_1_score >= Some(MIN_MODEL_1_SCORE);
    let qr_header_score = if is_model_1 { model_1_score } else { qr_header_score };
    let judge = |version: Version| {
        let is_nearest = version == nearest;
        let version = if is_model_1 { version.to_model_1()? } else { version };
        let header_score = Some(qr_header_score.unwrap_or_else(|| best_score(version)))
            .filter(|&score| score >= MIN_HEADER_SCORE)?;
        let score = match sighting.family {
            Family::Qr => (header_score + version_score(scene, &lens, version, sighting)) / 2.0,
            Family::HanXin => header_score,
        };
        let score = if is_nearest { score.max(header_score - NO_TIMING_PENALTY) } else { score };
        Some(Hypothesis {
            sighting: *sighting,
            version,
            score: score - SIDE_PENALTY * misfit(&version),
            is_nearest,
        })
    };
    versions.filter_map(judge).collect()
}

/// How well the steps along the timing patterns and the version information agree with what they should be, up to 1.
fn version_score(scene: &Scene, lens: &Lens, version: Version, sighting: &Sighting) -> f32 {
    // A small symbol has only its timing patterns, and their middles need a map with perspective.
    let warp = (version.number() < 7).then(|| Warp::of_finders(sighting, version.side())).flatten();
    let side = version.side();
    // In a large symbol any map drifts off the timing patterns, right or wrong, so only their ends count.
    let counts = |&(x, y, _): &(usize, usize, bool)| warp.is_some() || x.max(y) < 16 || x.max(y) + 16 >= side;
    let cells: Vec<_> = qr::version_modules(version).filter(counts).collect();
    let locate = |module| warp.as_ref().map_or_else(|| sighting.at(side, module), |warp| warp.at(module));
    let places: Vec<Point> =
        cells.iter().map(|&(x, y, _)| locate(cell_center(x as isize, y as isize))).collect();
    let values = lens.read(&places);

    // The cells alternate between the top timing pattern and its mirror image on the left. Steps between
    // successive cells of one of them show the pattern whatever the light.
    let (mut sum, mut total) = (0.0, 0.0_f32);
    for (pattern, end) in [(0, 1), (1, 3)] {
        let weight = if sighting.corners[0].is_some() && sighting.corners[end].is_some() { 1.0 } else { 0.3 };
        let is_step = |&index: &usize| cells[index].2 != cells[index - 2].2 && scene.contains(places[index]);
        let rise =
            |index: usize| (values[index] - values[index - 2]) * if cells[index].2 { -1.0 } else { 1.0 };
        for rise in (pattern + 2..cells.len()).step_by(2).filter(is_step).map(rise) {
            sum += weight * rise / (rise.abs() + 2.0);
            total += weight;
        }
    }
    sum / total.max(1.0)
}
