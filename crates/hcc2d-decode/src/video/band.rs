//! Finds the band in which two successive frames each blend two symbols.
//!
//! Outside it, the frames show unrelated symbols. Inside, one symbol is part of both, so they correlate.

use std::f32::consts::PI;

use hcc2d_spec::Version;
use hcc2d_spec::layout::Layout;

use super::seam::reach;
use crate::classify::channel::Ramp;
use crate::geometry::{Point, point};
use crate::sample::{MARGIN, sample_index};

/// Correlation is measured in this many cells each way, and in as many strips along each direction.
const CELLS: usize = 24;
const DIRECTIONS: usize = 24;

/// The lengths of ramp that are tried, in strips.
const LENGTHS: [f32; 7] = [2.0, 3.5, 5.5, 8.0, 11.0, 15.0, 21.0];

/// Noise lowers the correlation to about this share of what the blend alone would give.
const CLARITY: f32 = 0.8;

/// A band must explain this many times what chance would, as a sum of squares.
const MIN_EVIDENCE: f32 = 60.0;

/// Sums over the steps between neighbouring modules, which leave the light out.
#[derive(Clone, Copy, Default)]
struct Sums {
    together: f32,
    apart: f32,
    count: f32,
}

impl Sums {
    fn add(&mut self, other: Sums) {
        self.together += other.together;
        self.apart += other.apart;
        self.count += other.count;
    }
}

/// The ramp that fits the band best, and the same rising the other way, as the band does not tell which.
pub(super) fn ramps(version: Version, frames: [&[Vec<f32>]; 2]) -> Option<[Ramp; 2]> {
    let cells = cells(version, frames);
    let mut best = (MIN_EVIDENCE, None);
    for normal in (0..DIRECTIONS).map(|step| Point::at_angle(step as f32 * PI / DIRECTIONS as f32)) {
        let strips = strips(&cells, normal);
        for length in LENGTHS {
            // The band's middle may lie a little outside the symbol.
            for middle in (-4..=2 * CELLS as i32 + 4).map(|half_strips| half_strips as f32 / 2.0) {
                let evidence = evidence(&strips, middle, length);
                if evidence > best.0 {
                    best = (evidence, Some((normal, middle, length)));
                }
            }
        }
    }
    let (normal, middle, length) = best.1?;
    let strip = version.side() as f32 * reach(normal) / CELLS as f32;
    let offset = (middle - CELLS as f32 / 2.0) * strip;
    Some(
        [1.0, -1.0]
            .map(|sign| Ramp::new(version.side() + 2 * MARGIN, normal * sign, offset * sign, length * strip)),
    )
}

/// How much better a band explains the correlation of the strips than no band does.
fn evidence(strips: &[Sums; CELLS], middle: f32, length: f32) -> f32 {
    let covered = (middle - length / 2.0) as usize..((middle + length / 2.0) as usize + 1).min(CELLS);
    let gain = |strip: usize| {
        let share = ((strip as f32 + 0.5 - middle) / length + 0.5).clamp(0.0, 1.0);
        let both = share * (1.0 - share);
        let (expected, Sums { together, apart, count }) =
            (CLARITY * both / (1.0 - 2.0 * both), strips[strip]);
        count * expected * (2.0 * together / (apart + 1e-6) - expected)
    };
    covered.map(gain).sum()
}

fn cells(version: Version, [earlier, later]: [&[Vec<f32>]; 2]) -> Vec<Sums> {
    let (mut cells, width) = (vec![Sums::default(); CELLS * CELLS], version.side() + 2 * MARGIN);
    let cell = |coordinate: u8| usize::from(coordinate) * CELLS / version.side();
    for module in &Layout::of(version).data_order {
        let index = sample_index(width, module.x.into(), module.y.into());
        let sums = &mut cells[cell(module.y) * CELLS + cell(module.x)];
        for (earlier, later) in earlier.iter().zip(later) {
            let [first, second] = [earlier, later].map(|values| values[index] - values[index + 1]);
            sums.add(Sums {
                together: first * second,
                apart: (first * first + second * second) / 2.0,
                count: 0.0,
            });
        }
        sums.count += 1.0;
    }
    cells
}

fn strips(cells: &[Sums], normal: Point) -> [Sums; CELLS] {
    let mut strips = [Sums::default(); CELLS];
    let half = (CELLS - 1) as f32 / 2.0;
    for (index, &cell) in cells.iter().enumerate() {
        let along = point((index % CELLS) as f32 - half, (index / CELLS) as f32 - half).dot(normal);
        strips[((along / reach(normal) + CELLS as f32 / 2.0) as usize).min(CELLS - 1)].add(cell);
    }
    strips
}
