//! The finder of Han Xin: a block inside two nested L shapes, which a line from it cuts 3:1:1:1:1.

use std::f32::consts::TAU;
use std::sync::LazyLock;

use hcc2d_spec::hanxin::finder_is_dark;

use super::pattern::Pattern;
use super::ray::{Outline, Probe};
use crate::geometry::{Frame, LeastSquares, Point, Solution, point};

/// Rays in a full turn. Seen head on, a third of them cross both L shapes.
const RAYS: usize = 32;

/// Each arm of the L needs this many rays to give its direction.
const MIN_RAYS_PER_ARM: usize = 3;

/// The most that the rays' changes may stray from two sets of parallel lines, in modules.
const MAX_STRAY: f32 = 0.3;

static DIRECTIONS: LazyLock<[Point; RAYS]> =
    LazyLock::new(|| std::array::from_fn(|ray| Point::at_angle(ray as f32 * TAU / RAYS as f32)));

pub(crate) fn pattern() -> &'static Pattern {
    static PATTERN: LazyLock<Pattern> =
        LazyLock::new(|| Pattern::new(|x, y| finder_is_dark(x, y, (1, 1)), |_| true));
    &PATTERN
}

/// Four times the module size if five runs are about 3:1:1:1:1 or the reverse, or else zero.
#[inline(always)]
pub(crate) fn quadruple_unit([a, b, c, d, e]: [i16; 5]) -> i16 {
    let (block, outer) = (a.max(e), a.min(e));
    let four_units = b + c + d + outer;
    let stripes_fit = ((b - d).abs() * 8 <= four_units + 2) & ((c - outer).abs() * 8 <= four_units + 2);
    // With a light run, the block is 4 units. A slanted row may cut its corner off.
    let eight_units = 2 * block + b + d;
    let block_fits = (eight_units * 2 >= four_units * 3)
        & (eight_units * 2 <= four_units * 5)
        & (block * 2 >= c + outer + 2);
    four_units * i16::from(stripes_fit & block_fits)
}

/// The five changes of a ray from the block, if the four stripes between them are alike.
#[inline]
fn stripes(probe: &Probe, start: Point, direction: Point) -> Option<[f32; 5]> {
    let changes = probe.changes::<5>(start, direction, |found| match *found {
        [] => 5.0 * probe.unit,
        [block] => block + 3.0 * probe.unit,
        [block, light] => light + 3.0 * (light - block) + 1.0,
        // A stripe is as wide as the last one of its shade, or the ray is abandoned.
        [.., before, middle, latest] => latest + 1.5 * (middle - before) + 1.0,
    });
    let [block, light, dark, second_light, second_dark] = changes;
    let unit = (second_dark - block) / 4.0;
    let alike = |first: f32, second: f32| (first - second).abs() <= 0.5 * unit + 0.5;
    let fits = unit.is_finite()
        && alike(light - block, second_light - dark)
        && alike(dark - light, second_dark - second_light);
    fits.then_some(changes)
}

fn direction(ray: isize, outwards: f32) -> Point {
    DIRECTIONS[ray.rem_euclid(RAYS as isize) as usize] * outwards
}

/// The block's middle, if the stripes that the row crossed continue above or below it.
pub(crate) fn cross_check(probe: &Probe, start: Point, outwards: f32) -> Option<Point> {
    let reach = 6.0 * probe.unit;
    let edge = |way: f32, reach: f32| {
        Some(probe.changes::<1>(start, point(0.0, way), |_| reach)[0]).filter(|edge| edge.is_finite())
    };
    let below = edge(1.0, reach)?;
    let above = edge(-1.0, reach - below)?;
    if !(1.2 * probe.unit..reach).contains(&(above + below)) {
        return None;
    }
    let middle = start + point(0.0, (below - above) / 2.0);
    let continues = |side: isize| {
        [4, 2].iter().all(|ray| stripes(probe, middle, direction(ray * side, outwards)).is_some())
    };
    (continues(1) || continues(-1)).then_some(middle)
}

/// The frame of the finder whose block is at `middle`, and whose stripes lie `outwards` (±1) along the row.
pub(crate) fn outline(probe: &Probe, middle: Point, outwards: f32) -> Option<Outline> {
    let ray = |index: isize| {
        let direction = direction(index, outwards);
        stripes(probe, middle, direction).map(|changes| changes.map(|distance| direction * distance))
    };
    let seed = [2, -2].into_iter().find(|&index| ray(index).is_some())?;
    let mut fan: Vec<[Point; 5]> = (1..RAYS as isize / 2).map_while(|step| ray(seed - step)).collect();
    fan.reverse();
    fan.extend((0..RAYS as isize / 2).map_while(|step| ray(seed + step)));

    // The fan's first rays cross one arm of the L, and the rest cross the other.
    let splits = MIN_RAYS_PER_ARM..=fan.len().checked_sub(MIN_RAYS_PER_ARM)?;
    let (firsts, lasts) = (growing_arm(fan.iter()), growing_arm(fan.iter().rev()));
    let fits =
        splits.filter_map(|split| Some([firsts[split - 1].solve()?, lasts[fan.len() - split - 1].solve()?]));
    let stray = |[first, second]: &[Solution<3>; 2]| first.residual + second.residual;
    let arms = fits.min_by(|a, b| stray(a).total_cmp(&stray(b)))?;
    if stray(&arms) > MAX_STRAY * MAX_STRAY * (5 * fan.len()) as f32 {
        return None;
    }
    let [across, down] = arms.map(|arm| arm.coefficients);

    // The fits map pixels to modules, and the frame is their inverse.
    let to_modules = Frame {
        origin: point(across[0], down[0]),
        across: point(across[1], down[1]),
        down: point(across[2], down[2]),
    };
    let frame = Frame {
        origin: middle + to_modules.locate(Point::default()),
        across: to_modules.measure(point(1.0, 0.0)),
        down: to_modules.measure(point(0.0, 1.0)),
    };
    (frame.narrowest() > 0.5 && frame.module_size() < 4.0 * probe.unit)
        .then_some(Outline { frame, round: false })
}

/// The sums for an arm made of the first ray, of the first two, and so on.
/// Solved, they give the module coordinate across the arm as a linear function of pixels.
fn growing_arm<'a>(rays: impl Iterator<Item = &'a [Point; 5]>) -> Vec<LeastSquares<3>> {
    let mut sums = LeastSquares::with_ridge([0.0; 3]);
    let add = |ray: &[Point; 5]| {
        for (change, place) in ray.iter().enumerate() {
            sums.add([1.0, place.x, place.y], 0.5 - change as f32, 1.0);
        }
        sums
    };
    rays.map(add).collect()
}
