//! One frame's view of a symbol whose place is known, and what can be told from it quickly.

use hcc2d_spec::header::Header;
use hcc2d_spec::placement::header_modules;
use hcc2d_spec::{Mode, Version};

use crate::classify::{Color, Labels};
use crate::correct::Corrector;
use crate::find::Sighting;
use crate::grid::Grid;
use crate::message;
use crate::pixels::Scene;
use crate::sample::{Detail, MARGIN, Samples, sample_index};
use crate::search::Trace;

#[derive(Clone)]
pub(super) struct Glimpse {
    pub version: Version,
    pub sighting: Sighting,
    pub grid: Grid,
    pub samples: Samples,
}

impl Glimpse {
    pub fn take(
        scene: &Scene,
        version: Version,
        sighting: Sighting,
        grid: Grid,
        detail: fn(Mode) -> Detail,
    ) -> Glimpse {
        let samples = Samples::take(scene, &grid, sighting.inverted, detail(version.mode()));
        Glimpse { version, sighting, samples, grid }
    }

    pub fn trace(&self, labels: Labels, corrector: Corrector) -> Trace {
        let (sighting, grid, samples) = (self.sighting, self.grid.clone(), self.samples.clone());
        Trace {
            sighting,
            grid,
            samples,
            labels,
            message: message::read(&corrector),
            corrector,
            ink_shifts: None,
        }
    }
}

/// Whether a series of such symbols counts as a transfer. A smaller symbol is quick to search for.
pub(super) fn is_large(grid: &Grid) -> bool {
    const SIDE_OF_VERSION_10: usize = 57;
    grid.height() >= SIDE_OF_VERSION_10
}

/// The header that labels spell. `label` takes a sample's index.
pub(super) fn header_of(version: Version, label: impl Fn(usize) -> u8) -> Option<Header> {
    let (width, white) = (version.side() + 2 * MARGIN, version.mode().colors() as u8 - 1);
    let copies = header_modules(version);
    let mut darkness = vec![0; copies[0].len()];
    for (bit, &(x, y)) in copies.iter().flat_map(|copy| copy.iter().enumerate()) {
        let index = label(sample_index(width, x as isize, y as isize));
        darkness[bit] += i32::from(index == 0) - i32::from(index == white);
    }
    Header::all(version).max_by_key(|header| {
        let word = header.word();
        darkness
            .iter()
            .enumerate()
            .map(|(bit, &dark)| if word >> bit & 1 == 1 { dark } else { -dark })
            .sum::<i32>()
    })
}

/// The share of the data modules that two labellings have in common: 0 for unrelated symbols, and 1 for the same.
pub(super) fn overlap(header: Header, first: &Labels, second: &Labels) -> f32 {
    let (width, modules) = (header.version.side() + 2 * MARGIN, &header.layout().data_order);
    let indices = modules.iter().map(|module| sample_index(width, module.x.into(), module.y.into()));
    let equal = indices.filter(|&index| first.index[index] == second.index[index]).count();
    let chance = (header.mode().colors() as f32).recip();
    (equal as f32 / modules.len() as f32 - chance) / (1.0 - chance)
}

/// Whether `now` shows the symbol that was read from `then`, with the colours of `palette`.
///
/// Another symbol differs in more codewords of some block than that has checks, however alike the two
/// are. So this holds only if no block has more than a third as many modules that changed colour.
pub(super) fn is_unchanged(header: Header, palette: &[Color], then: &Samples, now: &Samples) -> bool {
    let gap = |a: &Color, b: &Color| (0..3).map(|channel| (a[channel] - b[channel]).powi(2)).sum::<f32>();
    let gaps =
        palette.iter().enumerate().flat_map(|(index, a)| palette[..index].iter().map(move |b| gap(a, b)));
    // Half the distance between the two closest colours, squared.
    let limit = gaps.fold(f32::MAX, f32::min) / 4.0;

    let (blocks, planes) = (header.blocks(), header.mode().planes());
    let starts: Vec<usize> = blocks.iter().map(|(start, _)| start).collect();
    let mut allowances: Vec<usize> = blocks.shapes.iter().map(|block| block.check / 3).collect();
    for (number, module) in header.layout().data_order.iter().enumerate() {
        let index = sample_index(now.width, module.x.into(), module.y.into());
        let change: f32 =
            then.channels.iter().zip(&now.channels).map(|(a, b)| (a[index] - b[index]).powi(2)).sum();
        if change < limit {
            continue;
        }
        let Some(&codeword) = blocks.interleaving.get(number * planes / 8) else { break };
        let allowance = &mut allowances[starts.partition_point(|&start| start <= codeword.into()) - 1];
        let Some(left) = allowance.checked_sub(1) else { return false };
        *allowance = left;
    }
    now.unseen.len() <= then.unseen.len()
}
