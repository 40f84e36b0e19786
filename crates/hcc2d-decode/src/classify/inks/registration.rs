//! Where each ink landed, against the black of the finders.

use hcc2d_spec::Mode;

use super::table::{self, Amounts, BLACK, INKS, Ink};
use crate::classify::Known;
use crate::geometry::{LeastSquares, Point, point};
use crate::grid::Grid;
use crate::pixels::ImageView;
use crate::sample::MARGIN;

/// Shifts are first tried on a lattice of half modules, this many steps each way.
const COARSE_STEPS: i32 = 4;

/// The best of those is then improved in steps of these sizes, in modules.
const FINE_STEPS: [f32; 3] = [0.25, 0.125, 0.0625];

/// More known modules than this would only cost time.
const MAX_MODULES: usize = 700;

/// The terms that an ink's amount is estimated from: a constant, the three channels, and the lightest of them.
/// The last is dark only under black.
pub(super) type Terms = [f32; 5];

pub(super) fn terms_of([red, green, blue]: [f32; 3]) -> Terms {
    [255.0, red, green, blue, red.max(green).max(blue)].map(|shade| shade / 255.0)
}

/// One ink's place, and how to tell its amount from the colour there.
#[derive(Clone, Copy, Default)]
pub(super) struct Landing {
    /// In modules.
    pub shift: Point,
    pub coefficients: Terms,
    /// The share of the ink's variance that they explain, up to 1.
    pub fit: f32,
}

pub(crate) struct Registration {
    pub(super) table: Vec<Amounts>,
    pub(super) landings: [Landing; INKS],
}

impl Registration {
    /// Finds for each ink the shift at which the picture best shows where the `known` modules have it.
    pub fn measure(
        picture: &ImageView,
        grid: &Grid,
        mode: Mode,
        known: &Known,
        missing: Option<Ink>,
    ) -> Option<Self> {
        let (table, width) = (table::amounts(mode, missing), grid.side() + 2 * MARGIN);
        let modules = chosen_modules(known, table.len());
        let middle = |sample: usize| {
            point((sample % width) as f32, (sample / width) as f32)
                + point(0.5, 0.5) * (1.0 - 2.0 * MARGIN as f32)
        };
        let frames: Vec<_> = modules.iter().map(|&(sample, _)| grid.frame(middle(sample))).collect();
        let terms_at = |shift: Point| {
            let places: Vec<Point> = frames.iter().map(|frame| frame.at(shift)).collect();
            let mut channels = [(); 3].map(|()| vec![0.0; places.len()]);
            picture.colors_at(&places, channels.each_mut().map(Vec::as_mut_slice));
            (0..places.len())
                .map(|index| terms_of(channels.each_ref().map(|values| values[index])))
                .collect::<Vec<_>>()
        };
        let amounts: [Vec<f32>; INKS] = std::array::from_fn(|ink| {
            modules.iter().map(|&(_, index)| table[usize::from(index)][ink]).collect()
        });
        let better = |best: Landing, other: Landing| if other.fit > best.fit { other } else { best };

        let (mut landings, inks) = ([Landing::default(); INKS], table::used(&table));
        for shift in lattice(COARSE_STEPS, 0.5) {
            let terms = terms_at(shift);
            // The grid was fitted to black.
            for &ink in inks.iter().filter(|&&ink| ink != BLACK || shift == Point::default()) {
                landings[ink] = better(landings[ink], landing(shift, &terms, &amounts[ink])?);
            }
        }
        for &ink in inks.iter().filter(|&&ink| ink != BLACK) {
            for step in FINE_STEPS {
                let around = landings[ink].shift;
                let tried = lattice(1, step)
                    .filter_map(|offset| landing(around + offset, &terms_at(around + offset), &amounts[ink]));
                landings[ink] = tried.fold(landings[ink], better);
            }
        }
        Some(Registration { table, landings })
    }

    /// How well the known modules bear out the worst of the inks, up to 1.
    pub fn fit(&self) -> f32 {
        table::used(&self.table).into_iter().map(|ink| self.landings[ink].fit).fold(1.0, f32::min)
    }

    /// The shifts of cyan, magenta and yellow, in modules. That of an ink which the palette lacks is zero.
    pub fn shifts(&self) -> [[f32; 2]; 3] {
        [0, 1, 2].map(|ink| [self.landings[ink].shift.x, self.landings[ink].shift.y])
    }
}

/// Known samples with their indices, evenly spread, and about as many of each colour.
fn chosen_modules(known: &Known, colors: usize) -> Vec<(usize, u8)> {
    let of_color = |index: u8| {
        let samples: Vec<usize> =
            (0..known.index.len()).filter(|&sample| known.index[sample] == Some(index)).collect();
        let step = samples.len().div_ceil(MAX_MODULES / colors).max(1);
        samples.into_iter().step_by(step).map(move |sample| (sample, index))
    };
    (0..colors as u8).flat_map(of_color).collect()
}

fn lattice(steps: i32, spacing: f32) -> impl Iterator<Item = Point> {
    (-steps..=steps).flat_map(move |y| (-steps..=steps).map(move |x| point(x as f32, y as f32) * spacing))
}

fn landing(shift: Point, terms: &[Terms], amounts: &[f32]) -> Option<Landing> {
    let mut sums = LeastSquares::with_ridge([0.01; 5]);
    terms.iter().zip(amounts).for_each(|(&terms, &amount)| sums.add(terms, amount, 1.0));
    let mean = amounts.iter().sum::<f32>() / amounts.len() as f32;
    let (solution, variance) =
        (sums.solve()?, amounts.iter().map(|amount| (amount - mean).powi(2)).sum::<f32>());
    Some(Landing { shift, coefficients: solution.coefficients, fit: 1.0 - solution.residual / variance })
}
