//! The colours that a symbol has in this picture.

use hcc2d_spec::header::Header;
use hcc2d_spec::layout::Cell;
use hcc2d_spec::qr::strip_cells;
use nalgebra::{Matrix3, Vector3};

use super::{Channels, Color, color_at};
use crate::filters::quantile;
use crate::sample::{MARGIN, sample_index};

/// The colour of each index as the symbol itself shows it.
pub(crate) fn measure(channels: &Channels, header: Header) -> Vec<Color> {
    if header.mode().is_colored() {
        from_strips(channels, header)
    } else {
        black_and_white(channels, header).into()
    }
}

/// Each colour is the mean of the middle half of its cells, so a blot or a tear over some of them does no harm.
fn from_strips(channels: &Channels, header: Header) -> Vec<Color> {
    const QUANTILES: [f32; 4] = [0.25, 0.4, 0.6, 0.75];
    let (side, mut seen) = (header.version.side(), vec![Vec::new(); header.mode().colors()]);
    for ((x, y), index) in strip_cells(header.mode(), side) {
        seen[usize::from(index)].push(color_at(channels, sample_index(side + 2 * MARGIN, x, y)));
    }
    let middle =
        |values: Vec<f32>| QUANTILES.map(|share| quantile(values.clone(), share)).iter().sum::<f32>() / 4.0;
    let of_cells = |cells: &Vec<Color>| {
        [0, 1, 2].map(|channel| middle(cells.iter().map(|color| color[channel]).collect()))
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

/// The standard colours, mapped to the mean and covariance of the chosen samples. That accounts for most of
/// what inks and cameras do to them.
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
