//! How far the light ring of a QR finder is from its middle, along one ray or many.

use std::array::from_fn;

use multiversion::multiversion;

use super::ray::{FRACTION_BITS, Probe, fixed};
use crate::geometry::Point;
use crate::pixels::Plane;

/// How far a ray looks for the end of the light ring, once it has left the stone.
#[inline(always)]
pub(super) fn ring_limit(stone: f32) -> f32 {
    3.0 * stone + 1.0
}

/// The distance to the middle of the light ring, if the stone ends within `reach` and the dark ring follows.
#[inline]
pub(super) fn light_ring(probe: &Probe, start: Point, direction: Point, reach: f32) -> Option<f32> {
    let [stone, gap] =
        probe.changes(start, direction, |found| found.first().map_or(reach, |&stone| ring_limit(stone)));
    gap.is_finite().then_some((stone + gap) / 2.0)
}

/// The same for many rays. They walk in step and without branches, which compiles to vector code.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn light_rings<const RAYS: usize>(
    probe: &Probe,
    start: Point,
    directions: [Point; RAYS],
    reach: f32,
) -> [Option<f32>; RAYS] {
    let Plane { data, width, height, stride } = probe.plane;
    if !probe.is_dark_at(start) {
        return [None; RAYS];
    }
    let step = probe.step();
    let (mut x, mut y) = ([fixed(start.x); RAYS], [fixed(start.y); RAYS]);
    let across: [i32; RAYS] = from_fn(|ray| fixed(directions[ray].x * step));
    let down: [i32; RAYS] = from_fn(|ray| fixed(directions[ray].y * step));
    let mut before = [probe.lightness(x[0], y[0]); RAYS];
    // For each ray: its changes of side so far, the sum of their distances, and how far to look for the next.
    let (mut changes, mut sums, mut limits) = ([0; RAYS], [0.0; RAYS], [reach; RAYS]);
    let mut distance = 0.0;
    while limits.iter().fold(0, |open, &limit| open | -i32::from(distance < limit)) != 0 {
        // Outside the picture, the mask is zero and the first pixel is fetched in vain.
        let (mut offsets, mut masks) = ([0; RAYS], [0; RAYS]);
        for ray in 0..RAYS {
            (x[ray], y[ray]) = (x[ray].wrapping_add(across[ray]), y[ray].wrapping_add(down[ray]));
            let (column, row) = ((x[ray] >> FRACTION_BITS) as u32, (y[ray] >> FRACTION_BITS) as u32);
            masks[ray] = -i32::from((column < width as u32) & (row < height as u32)) as u32;
            offsets[ray] = row.wrapping_mul(stride as u32).wrapping_add(column) & masks[ray];
        }
        let shades: [i32; RAYS] = from_fn(|ray| i32::from(data[offsets[ray] as usize]));
        for ray in 0..RAYS {
            let now = if masks[ray] != 0 { probe.lightness_of(shades[ray]) } else { 1 };
            let is_change = (distance < limits[ray]) & ((now ^ before[ray]) < 0);
            let place = distance + step - step * now as f32 / (now - before[ray]) as f32;
            sums[ray] += if is_change { place } else { 0.0 };
            changes[ray] += i32::from(is_change);
            let later_limit = if changes[ray] == 1 { ring_limit(sums[ray]) } else { 0.0 };
            limits[ray] = if changes[ray] == 0 { reach } else { later_limit };
            before[ray] = now;
        }
        distance += step;
    }
    from_fn(|ray| (changes[ray] == 2).then_some(sums[ray] / 2.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::point;

    #[test]
    fn rays_in_step_end_where_single_rays_do_even_past_the_edge() {
        let (mut random, mut rings) = (fastrand::Rng::with_seed(3), 0);
        for _ in 0..500 {
            let (cells, cell): (Vec<u8>, _) =
                ((0..30 * 30).map(|_| random.u8(..)).collect(), random.usize(1..6));
            let data: Vec<u8> = (0..30 * 30).map(|at| cells[at / 30 / cell * 30 + at % 30 / cell]).collect();
            let plane = Plane { data: &data, width: 25, height: 30, stride: 30 };
            let sign = if random.bool() { 1 } else { -1 };
            let probe =
                Probe { plane, threshold: random.i32(100..150), sign, unit: 1.0 + 3.0 * random.f32() };
            let (start, reach) = (point(25.0 * random.f32(), 30.0 * random.f32()), 12.0 * random.f32());
            let directions: [Point; 16] = from_fn(|_| Point::at_angle(7.0 * random.f32()));
            let single = directions.map(|direction| light_ring(&probe, start, direction, reach));
            assert_eq!(light_rings(&probe, start, directions, reach), single);
            rings += single.iter().flatten().count();
        }
        assert!(rings > 500, "{rings}");
    }
}
