//! A decision for every sample, and the decisions that need no guessing.

use hcc2d_spec::header::Header;
use hcc2d_spec::layout::Cell;
use hcc2d_spec::qr::strip_cells;

use crate::sample::{MARGIN, sample_index};

/// From this certainty on, a label has its full weight in training.
const FULL_CERTAINTY: f32 = 4.0;

/// The weight of a label that is a toss-up. Leaving those out would hide the very bleed that caused them.
const MIN_WEIGHT: f32 = 0.3;

/// A decision for every sample.
#[derive(Clone, Debug, Default)]
pub(crate) struct Labels {
    pub index: Vec<u8>,
    /// The log of the odds of this index against the runner-up.
    pub certainty: Vec<f32>,
}

impl Labels {
    /// Writes what is `known` over the labels, with full certainty.
    pub fn confirm(&mut self, known: &Known) {
        /// No sample's own evidence comes near this.
        const CERTAIN: f32 = 100.0;
        for ((index, certainty), truth) in self.index.iter_mut().zip(&mut self.certainty).zip(&known.index) {
            (*index, *certainty) = truth.map_or((*index, *certainty), |truth| (truth, CERTAIN));
        }
    }

    /// The labels with what is known written over them, and how much each counts in training.
    pub(super) fn training_set(&self, known: &Known, usable: &[f32]) -> (Vec<u8>, Vec<f32>) {
        let (mut index, mut weights) = (self.index.clone(), usable.to_vec());
        for (sample, &truth) in known.index.iter().enumerate() {
            let (guess, trust) = (index[sample], (self.certainty[sample] / FULL_CERTAINTY).min(1.0));
            weights[sample] *= match truth {
                // A module that clearly is not what it must be has been damaged.
                Some(truth) if truth != guess => 1.0 - 0.9 * trust,
                Some(_) => 1.0,
                None => MIN_WEIGHT + (1.0 - MIN_WEIGHT) * trust,
            };
            index[sample] = truth.unwrap_or(guess);
        }
        (index, weights)
    }
}

/// A classifier that improves its labels by learning from them.
pub(crate) trait Learner {
    fn labels(&self) -> &Labels;

    /// One round. Returns how many labels changed, or `None` if the samples allow no fit.
    fn refine(&mut self, known: &Known) -> Option<usize>;
}

/// A certainty from zero to `most`. One that is not a number is a toss-up.
pub(crate) fn capped(certainty: f32, most: f32) -> f32 {
    if certainty > 0.0 { certainty.min(most) } else { 0.0 }
}

/// The indices that need no guessing, sample by sample.
#[derive(Clone)]
pub(crate) struct Known {
    pub index: Vec<Option<u8>>,
}

impl Known {
    /// The function patterns, the header, and HCC2D's border.
    pub fn of(header: Header) -> Known {
        let (layout, colors) = (header.layout(), header.mode().colors());
        let (width, white) = (layout.side + 2 * MARGIN, colors as u8 - 1);
        let mut known = vec![None; width * width];
        if header.mode().is_colored() {
            let side = layout.side as isize;
            for (x, y) in
                (-1..=side).flat_map(|along| [(along, -1), (along, side), (-1, along), (side, along)])
            {
                known[sample_index(width, x, y)] = Some(white);
            }
            for ((x, y), index) in strip_cells(header.mode(), layout.side) {
                known[sample_index(width, x, y)] = Some(index);
            }
        }
        for (y, cells) in layout.cells.chunks(layout.side).enumerate() {
            for (index, cell) in known[sample_index(width, 0, y as isize)..].iter_mut().zip(cells) {
                *index = match cell {
                    Cell::Dark => Some(0),
                    Cell::Light => Some(white),
                    Cell::Data | Cell::Header => None,
                };
            }
        }
        for (x, y, dark) in header.modules() {
            known[sample_index(width, x as isize, y as isize)] = Some(if dark { 0 } else { white });
        }
        Known { index: known }
    }
}
