//! A grid whose rows and columns are straight, but not evenly spaced.
//!
//! Receipt paper slips or pauses as it feeds, and terminals leave gaps between lines. So each row is
//! placed by itself: where its fixed modules match and it is not blank, and about a module from the last.

use hcc2d_spec::Version;
use hcc2d_spec::layout::{Cell, Layout};

use super::{Grid, Warp};
use crate::find::Sighting;
use crate::geometry::{Point, point};
use crate::pixels::Scene;

/// Places that are tried for each module of the even grid, and modules that are tried beyond each end.
const STEPS: usize = 6;
const OVERHANG: usize = 2;

/// The fewest and the most steps from one line to the next.
const STRIDES: std::ops::RangeInclusive<usize> = 3..=16;

/// What a stride of twice or half the usual costs, where a fixed module that matches gains 1.
const STRIDE_COST: f32 = 1.0;

/// What a line gains by having full contrast, and what it loses by lying on an edge between two rows of modules.
const CRISPNESS_GAIN: f32 = 3.0;
const EDGE_COST: f32 = 3.0;

pub(crate) fn refine(scene: &Scene, sighting: &Sighting, version: Version, warp: &Warp) -> Grid {
    let (layout, even) = (Layout::of(version), warp.flattened().to_grid());
    let (side, lens) = (layout.side, scene.lens(even.module_pixels() / 2.0, sighting.inverted));
    let middles: Vec<f32> = (0..side).map(|line| line as f32 + 0.5).collect();
    let place_lines = |crossing: &[f32], oriented: fn(f32, f32) -> Point| {
        let places = (0..(side + 2 * OVERHANG) * STEPS)
            .flat_map(|step| crossing.iter().map(move |&along| oriented(along, position(step))));
        let shades = lens.read(&places.map(|module| even.at(module)).collect::<Vec<_>>());
        let cell = |along: usize, line: usize| {
            let Point { x, y } = oriented(along as f32, line as f32);
            layout.cell(x as isize, y as isize)
        };
        best_lines(&darkness(shades), side, cell)
    };
    let rows = place_lines(&middles, point);
    let columns = place_lines(&rows, |along, across| point(across, along));
    Grid::through_modules(side, |module| {
        even.at(point(between(&columns, module.x), between(&rows, module.y)))
    })
}

fn position(step: usize) -> f32 {
    step as f32 / STEPS as f32 - OVERHANG as f32
}

/// From -1 for light to 1 for dark.
fn darkness(shades: Vec<f32>) -> Vec<f32> {
    let mut sorted = shades.clone();
    let [dark, light] =
        [1, 9].map(|tenths| *sorted.select_nth_unstable_by(shades.len() * tenths / 10, f32::total_cmp).1);
    shades
        .into_iter()
        .map(|shade| ((light + dark - 2.0 * shade) / (light - dark + 1.0)).clamp(-1.0, 1.0))
        .collect()
}

/// Where a module coordinate lies, given the middle of each line.
fn between(middles: &[f32], coordinate: f32) -> f32 {
    let inside = (coordinate - 0.5).clamp(0.0, (middles.len() - 1) as f32);
    let line = (inside as usize).min(middles.len() - 2);
    middles[line] + (middles[line + 1] - middles[line]) * (inside - line as f32) + (coordinate - 0.5 - inside)
}

/// The middle of each line, by dynamic programming. `darkness` has `side` values for each step.
fn best_lines(darkness: &[f32], side: usize, cell: impl Fn(usize, usize) -> Option<Cell>) -> Vec<f32> {
    let profiles: Vec<&[f32]> = darkness.chunks(side).collect();
    let worth = |step: usize| {
        let gap =
            |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum::<f32>() / side as f32;
        let (own, before, after) =
            (profiles[step], profiles[step.saturating_sub(1)], profiles[(step + 1).min(profiles.len() - 1)]);
        CRISPNESS_GAIN * gap(own, &own[1..]).min(0.7) / 0.7 - EDGE_COST * gap(before, after) / 2.0
    };
    let worths: Vec<f32> = (0..profiles.len()).map(worth).collect();
    let stride_costs: Vec<f32> = (0..=*STRIDES.end())
        .map(|stride| STRIDE_COST * (stride as f32 / STEPS as f32).log2().powi(2))
        .collect();

    // The best total with the latest line at each step, and for every line the stride that led there.
    let (mut totals, mut strides) = (vec![0.0; profiles.len()], Vec::new());
    for line in 0..side {
        let sign = |along: usize| match cell(along, line) {
            Some(Cell::Dark) => Some((along, 1.0)),
            Some(Cell::Light) => Some((along, -1.0)),
            _ => None,
        };
        let fixed: Vec<(usize, f32)> = (0..side).filter_map(sign).collect();
        let arrive = |step: usize| {
            let ways = STRIDES
                .filter(|&stride| stride <= step)
                .map(|stride| (totals[step - stride] - stride_costs[stride], stride));
            let best = if line == 0 { Some((0.0, 0)) } else { ways.max_by(|a, b| a.0.total_cmp(&b.0)) };
            let (total, stride) = best.unwrap_or((f32::NEG_INFINITY, 0));
            let matching: f32 = fixed.iter().map(|&(along, sign)| sign * profiles[step][along]).sum();
            (total + worths[step] + matching, stride)
        };
        let (next_totals, taken): (Vec<f32>, Vec<usize>) = (0..profiles.len()).map(arrive).unzip();
        totals = next_totals;
        strides.push(taken);
    }
    let mut step = (0..totals.len()).max_by(|&a, &b| totals[a].total_cmp(&totals[b])).unwrap_or(0);
    let mut middles = vec![0.0; side];
    for line in (0..side).rev() {
        middles[line] = position(step);
        step -= strides[line][step];
    }
    middles
}
