//! The colours that a symbol has in this picture.

use hcc2d_spec::header::Header;
use hcc2d_spec::layout::Cell;
use hcc2d_spec::qr::{palette_strips, strip_cells};
use nalgebra::{Matrix3, Vector3};

use super::{Channels, Color, color_at, squared_distance};
use crate::filters::quantile;
use crate::sample::{MARGIN, sample_index};

/// A cycle is dropped if it strays this many times further from the median cycle than most do.
const MAX_CYCLE_STRAY: f32 = 3.0;

/// The colour of each index as the symbol itself shows it.
pub(crate) fn measure(channels: &Channels, header: Header) -> Vec<Color> {
    match header.mode().colors() {
        2 => black_and_white(channels, header).into(),
        4 | 8 => from_strips(channels, header),
        _ => from_long_strips(channels, header),
    }
}

/// With sixteen colours a small symbol has no whole cycle, so each colour is the median of its own cells.
fn from_long_strips(channels: &Channels, header: Header) -> Vec<Color> {
    let (side, mut seen) = (header.version.side(), vec![Vec::new(); header.mode().colors()]);
    for ((x, y), index) in strip_cells(header.mode(), side) {
        seen[usize::from(index)].push(color_at(channels, sample_index(side + 2 * MARGIN, x, y)));
    }
    // Of an even number, the mean of the middle two.
    let median = |values: Vec<f32>| quantile(values.clone(), 0.49).midpoint(quantile(values, 0.51));
    let of_cells = |cells: &Vec<Color>| {
        [0, 1, 2].map(|channel| median(cells.iter().map(|color| color[channel]).collect()))
    };
    seen.iter().map(of_cells).collect()
}

/// The mean of the dark and of the light modules of the finders.
fn black_and_white(channels: &Channels, header: Header) -> [Color; 2] {
    let layout = header.layout();
    let side = layout.side as isize;
    let lines = || (0..7).chain(side - 7..side);
    [Cell::Dark, Cell::Light].map(|shade| {
        let cells = lines()
            .flat_map(|y| lines().map(move |x| (x, y)))
            .filter(|&(x, y)| layout.cell(x, y) == Some(shade));
        mean(cells.map(|(x, y)| color_at(channels, sample_index(layout.side + 2 * MARGIN, x, y))))
    })
}

fn from_strips(channels: &Channels, header: Header) -> Vec<Color> {
    let (side, colors) = (header.version.side(), header.mode().colors());
    let read = |strip: Vec<(isize, isize)>| {
        strip.into_iter().map(|(x, y)| color_at(channels, sample_index(side + 2 * MARGIN, x, y))).collect()
    };
    let strips: [Vec<Color>; 4] = palette_strips(side).map(read);
    // The last cycle of a strip may be short. The bottom and right strips always hold a whole one.
    let mut cycles: Vec<&[Color]> = strips.iter().flat_map(|strip| strip.chunks(colors)).collect();

    // A blot or a tear leaves a cycle much flatter than the best ones.
    let swing =
        |cycle: &[Color]| cycle.iter().map(|color| squared_distance(color, &cycle[0])).fold(0.0, f32::max);
    let lively = quantile(cycles.iter().map(|cycle| swing(cycle)).collect(), 0.9) / 6.0;
    let is_whole = |cycle: &&[Color]| cycle.len() == colors;
    if cycles.iter().any(|cycle| is_whole(cycle) && swing(cycle) >= lively) {
        cycles.retain(|cycle| swing(cycle) >= lively);
    }

    let entries = |cycles: &[&[Color]], index: usize| {
        cycles.iter().filter_map(|cycle| cycle.get(index).copied()).collect::<Vec<_>>()
    };
    let median_of = |entries: Vec<Color>| {
        [0, 1, 2].map(|channel| quantile(entries.iter().map(|color| color[channel]).collect(), 0.5))
    };
    let median: Vec<Color> = (0..colors).map(|index| median_of(entries(&cycles, index))).collect();
    let stray = |cycle: &[Color]| {
        cycle.iter().zip(&median).map(|(a, b)| squared_distance(a, b)).sum::<f32>() / cycle.len() as f32
    };
    let limit = MAX_CYCLE_STRAY * quantile(cycles.iter().map(|cycle| stray(cycle)).collect(), 0.5);
    cycles.retain(|cycle| stray(cycle) <= limit);
    (0..colors).map(|index| mean(entries(&cycles, index).into_iter().chain([median[index]]))).collect()
}

/// Standard colours, moved to have the same mean and covariance as the chosen samples.
/// That takes in most of what inks and cameras do to them.
pub(crate) fn fitted(
    standard: &[[u8; 3]],
    channels: &Channels,
    is_chosen: impl Fn(usize) -> bool,
) -> Vec<Color> {
    let moments = |colors: &[Color]| {
        let middle = Vector3::from(mean(colors.iter().copied()));
        let offsets = colors.iter().map(|&color| Vector3::from(color) - middle);
        let scatter: Matrix3<f32> = offsets.map(|offset| offset * offset.transpose()).sum();
        (middle, (scatter / colors.len() as f32 + Matrix3::identity() * 1e-3).try_symmetric_eigen(1e-6, 100))
    };
    let ideal: Vec<Color> =
        standard.iter().map(|rgb| rgb.map(|channel| f32::from(channel) / 255.0)).collect();
    let seen: Vec<Color> = (0..channels[0].len())
        .filter(|&index| is_chosen(index))
        .map(|index| color_at(channels, index))
        .collect();
    let ((from, Some(mut ours)), (to, Some(mut theirs))) = (moments(&ideal), moments(&seen)) else {
        return ideal;
    };
    ours.eigenvalues.apply(|value| *value = value.sqrt().recip());
    theirs.eigenvalues.apply(|value| *value = value.sqrt());
    let stretch = theirs.recompose() * ours.recompose();
    ideal.into_iter().map(|color| (to + stretch * (Vector3::from(color) - from)).into()).collect()
}

fn mean(colors: impl Iterator<Item = Color>) -> Color {
    let (sum, count) = colors
        .fold(([0.0; 3], 0.0), |(sum, count), color| ([0, 1, 2].map(|at| sum[at] + color[at]), count + 1.0));
    sum.map(|total: f32| total / count)
}
