//! The finder of QR and HCC2D: a ring around a stone, which any line through it cuts 1:1:3:1:1.

use std::f32::consts::{FRAC_1_SQRT_2, TAU};
use std::sync::LazyLock;

use hcc2d_spec::qr::finder_is_dark;

use super::pattern::Pattern;
use super::ray::{Outline, Probe};
use super::ring::{light_ring, light_rings, ring_limit};
use crate::geometry::{Frame, Point, point};
use crate::pixels::{Lens, Scene};

const RAYS: usize = 16;

/// A finder is measured along rays from its middle. This many must succeed, as a scratch or a reflection may
/// spoil the rest.
const MIN_GOOD_RAYS: usize = 12;

/// This many rays cross the two sides that have a separator even where the quiet zone is missing.
const MIN_PARTED_RAYS: usize = 7;

/// The most that a steep view makes a finder longer than it is wide. It allows a tilt of 80°.
const MAX_STRETCH: f32 = 6.5;

/// A square's radius varies four times a turn, by this share of its mean.
const SQUARE_RIPPLE: f32 = 0.14;

/// With less ripple, the corners are too faint to give the finder's rotation.
const MIN_RIPPLE: f32 = 0.045;

/// A square's mean radius over half its side.
const SQUARE_MEAN_RADIUS: f32 = 1.122;

/// Glare and scratches can make a true finder this asymmetric.
const MAX_ASYMMETRY: f32 = 0.45;

/// With fewer pixels to a module, the pixels themselves make a finder lopsided.
const MIN_UNIT_FOR_SYMMETRY: f32 = 2.0;

static DIRECTIONS: LazyLock<[Point; RAYS]> =
    LazyLock::new(|| std::array::from_fn(|ray| Point::at_angle(ray as f32 * TAU / RAYS as f32)));

/// Places in one half of a finder's rings, in 256ths of a module. The row and the column through the middle are
/// left out, as they have already been checked.
static HALF_OF_RINGS: LazyLock<[[i16; 2]; 24]> = LazyLock::new(|| {
    std::array::from_fn(|index| {
        let place = DIRECTIONS[[1, 2, 3, 5, 6, 7][index % 6]] * [1.2, 1.65, 2.1, 2.55][index / 6];
        [place.x, place.y].map(|modules| (256.0 * modules) as i16)
    })
});

/// The pattern to confirm a finder against.
pub(crate) fn pattern(round: bool) -> &'static Pattern {
    static PATTERNS: LazyLock<[Pattern; 2]> = LazyLock::new(|| {
        let circles = |x: isize, y: isize| matches!((x - 3).pow(2) + (y - 3).pow(2), 0..=2 | 8..=10);
        let clear_of_edges = |cell: Point| (cell.length().fract() - 0.5).abs() > 0.2;
        [Pattern::new(finder_is_dark, |_| true), Pattern::new(circles, clear_of_edges)]
    });
    &PATTERNS[usize::from(round)]
}

/// Four times the module size if five runs are about 1:1:3:1:1, or else zero.
///
/// The tests use sums of a dark and a light run, because spreading ink does not change those.
#[inline(always)]
pub(crate) fn quadruple_unit([a, b, c, d, e]: [i16; 5], lenient: bool) -> i16 {
    let eight_units = b + 2 * c + d;
    let gaps_match = (b - d).abs() * 12 <= eight_units + 12;
    let stone_fits = (4 * c >= 5 * b.max(d)) & (c <= 5 * (b + d)) & (5 * c >= 4 * (b + d));
    let (shorter, longer) = ((a + b).min(d + e), (a + b).max(d + e));
    let ring_fits =
        (shorter * 13 >= 2 * eight_units) & (if lenient { shorter } else { longer } * 8 <= 3 * eight_units);
    (eight_units >> 1) * i16::from(gaps_match & stone_fits & ring_fits)
}

/// The stone's middle, if the column and the diagonals through `start` agree with the row.
pub(crate) fn cross_check(probe: &Probe, start: Point, wants_symmetry: bool) -> Option<Point> {
    let reach = 2.0 * MAX_STRETCH * probe.unit;
    let stone_and_gap = |way: f32| {
        let limit = |found: &[f32]| found.first().map_or(reach, |stone| stone + 0.5 * reach);
        Some(probe.changes::<2>(start, point(0.0, way), limit)).filter(|[_, gap]| gap.is_finite())
    };
    let ([below, gap_below], [above, gap_above]) = (stone_and_gap(1.0)?, stone_and_gap(-1.0)?);
    let (stone, gaps) = (above + below, [gap_below - below, gap_above - above]);
    let unit = (2.0 * stone + gaps[0] + gaps[1]) / 8.0;
    let column_fits = unit * MAX_STRETCH > probe.unit
        && (gaps[0] - gaps[1]).abs() <= 0.7 * unit + 0.7
        && stone > 0.7 * (gaps[0] + gaps[1]);
    if !column_fits {
        return None;
    }

    let middle = start + point(0.0, (below + gap_below - above - gap_above) / 4.0);
    // From any viewpoint, a finder looks the same when it is turned by 180°. Most clutter does not.
    let is_lopsided = || probe.asymmetry(middle, point(probe.unit, unit), &HALF_OF_RINGS) > MAX_ASYMMETRY;
    if wants_symmetry && probe.unit.min(unit) >= MIN_UNIT_FOR_SYMMETRY && is_lopsided() {
        return None;
    }
    let reach = 3.0 * unit.max(probe.unit);
    let is_balanced = |direction: Point| {
        let (out, back) =
            (light_ring(probe, middle, direction, reach)?, light_ring(probe, middle, -direction, reach)?);
        ((out - back).abs() < 0.3 * (out + back)).then_some(())
    };
    is_balanced(point(FRAC_1_SQRT_2, FRAC_1_SQRT_2))
        .or_else(|| is_balanced(point(FRAC_1_SQRT_2, -FRAC_1_SQRT_2)))?;
    Some(middle)
}

/// Whether the dark ring ends where it should, in two neighbouring directions of the four. Around a letter's
/// loop, the paper goes on instead.
pub(crate) fn has_outer_edge(probe: &Probe, middle: Point) -> bool {
    let ends = |quarter: usize| {
        let [.., outer] = probe.changes::<3>(middle, DIRECTIONS[quarter * RAYS / 4], |found| match *found {
            [] => 2.0 * MAX_STRETCH * probe.unit,
            [stone] => ring_limit(stone),
            [.., gap] => 1.8 * gap + 1.0,
        });
        outer.is_finite()
    };
    (ends(1) || ends(3)) && (ends(0) || ends(2))
}

/// Whether two neighbouring sides have the separator, the light line between a finder and the data. The other
/// two may lack a quiet zone.
pub(crate) fn has_separator(scene: &Scene, lens: &Lens, frame: &Frame) -> bool {
    /// A share of the light ring's contrast, because blur weakens both alike.
    const MIN_CONTRAST: f32 = 0.4;
    let mut places = Vec::with_capacity(4 * 3 * 5);
    for outwards in [point(1.0, 0.0), point(0.0, 1.0), point(-1.0, 0.0), point(0.0, -1.0)] {
        for ring in [2.0, 3.0, 4.0] {
            places.extend(
                [-0.6, -0.3, 0.0, 0.3, 0.6]
                    .map(|along| frame.at((outwards + outwards.turned() * along) * ring)),
            );
        }
    }
    let values = lens.read(&places);
    let is_parted = |side: usize| {
        let [light, dark, beyond] = [0, 1, 2].map(|ring| &values[(3 * side + ring) * 5..][..5]);
        let (dark, light) = (dark.iter().sum::<f32>() / 5.0, light.iter().sum::<f32>() / 5.0);
        beyond.iter().filter(|&&shade| shade - dark > MIN_CONTRAST * (light - dark)).count() >= 4
            || !scene.contains(places[(3 * side + 2) * 5 + 2])
    };
    (is_parted(0) || is_parted(2)) && (is_parted(1) || is_parted(3))
}

/// Measures the frame of the finder around `middle`. Gives up early if it `wants_separator` and finds none.
pub(crate) fn outline(probe: &Probe, middle: Point, wants_separator: bool) -> Option<Outline> {
    // The first rays find the stretch. The second, spread evenly once that is undone, find the corners.
    let upright = Frame { origin: middle, across: point(1.0, 0.0), down: point(0.0, 1.0) };
    let rough = radii(probe, &upright, 2.0 * MAX_STRETCH * probe.unit)?;
    // The light ring is two modules out, so the dark ring is at three and the separator at four.
    let is_dark =
        |ray: usize, modules: f32| probe.is_dark_at(middle + DIRECTIONS[ray] * (rough[ray] * modules / 2.0));
    let parted = || (0..RAYS).filter(|&ray| is_dark(ray, 3.0) & !is_dark(ray, 4.0)).count();
    if wants_separator && parted() < MIN_PARTED_RAYS {
        return None;
    }
    let unstretched = ellipse(&upright, &rough)?;
    let radius = unstretched.module_size();
    let aimed = Frame { origin: unstretched.origin, ..unstretched.scaled(radius.recip()) };
    let radii = radii(probe, &aimed, 1.5 * radius)?;

    let mean = radii.iter().sum::<f32>() / RAYS as f32;
    let harmonic = |order: usize| {
        let terms = radii.iter().enumerate().map(|(ray, &radius)| DIRECTIONS[ray * order % RAYS] * radius);
        terms.fold(Point::default(), |sum, term| sum + term) * (2.0 / RAYS as f32)
    };
    let corners = harmonic(4);
    let ripple = corners.length() / mean;
    let module = mean / (2.0 * (1.0 + (SQUARE_MEAN_RADIUS - 1.0) * (ripple / SQUARE_RIPPLE).min(1.0)));
    let across = Point::at_angle(corners.y.atan2(corners.x) / 4.0 + TAU / 8.0) * module;
    let frame = aimed.compose(&Frame { origin: harmonic(1), across, down: across.turned() });
    Some(Outline { frame, round: ripple < MIN_RIPPLE })
}

/// The light ring's distance along each direction of `frame`. A ray that fails takes the distance of the opposite ray.
fn radii(probe: &Probe, frame: &Frame, reach: f32) -> Option<[f32; RAYS]> {
    let radii = light_rings(probe, frame.origin, DIRECTIONS.map(|direction| frame.step(direction)), reach);
    if radii.iter().flatten().count() < MIN_GOOD_RAYS {
        return None;
    }
    // A ray that slips through a gap in the ring ends too far out, so the shorter of a pair is the safer.
    let agreed = |ray: usize| match (radii[ray % RAYS], radii[(ray + RAYS / 2) % RAYS]) {
        (Some(own), Some(opposite)) => Some(if own > 1.5 * opposite + 1.0 { opposite } else { own }),
        (own, opposite) => own.or(opposite),
    };
    let mut filled = [0.0; RAYS];
    for (ray, radius) in filled.iter_mut().enumerate() {
        *radius = agreed(ray).or_else(|| agreed(ray + 1))?;
    }
    Some(filled)
}

/// The frame that maps the unit circle to the ellipse with the same moments as the rays' polygon.
fn ellipse(frame: &Frame, radii: &[f32; RAYS]) -> Option<Frame> {
    let (mut area, mut middle, mut xx, mut xy, mut yy) = (0.0, Point::default(), 0.0, 0.0, 0.0);
    for ray in 0..RAYS {
        let [p, q] = [ray, (ray + 1) % RAYS].map(|ray| DIRECTIONS[ray] * radii[ray]);
        let triangle = p.cross(q) / 2.0;
        area += triangle;
        middle = middle + (p + q) * (triangle / 3.0);
        xx += triangle * (p.x * p.x + p.x * q.x + q.x * q.x) / 6.0;
        yy += triangle * (p.y * p.y + p.y * q.y + q.y * q.y) / 6.0;
        xy += triangle * (2.0 * p.x * p.y + p.x * q.y + q.x * p.y + 2.0 * q.x * q.y) / 12.0;
    }
    let middle = middle * area.recip();
    let (xx, xy, yy) =
        (xx / area - middle.x * middle.x, xy / area - middle.x * middle.y, yy / area - middle.y * middle.y);
    // The Cholesky factor of the covariance. A disc's radius is twice its deviation.
    let (across, down) = (point(xx, xy) * (2.0 / xx.sqrt()), point(0.0, 2.0 * (yy - xy * xy / xx).sqrt()));
    let ellipse = frame.compose(&Frame { origin: middle, across, down });
    (ellipse.narrowest() > 0.5).then_some(ellipse)
}
