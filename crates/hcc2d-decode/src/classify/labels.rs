//! The palette index that was decided for every sample, and those that are known without guessing.

use hcc2d_spec::header::Header;
use hcc2d_spec::layout::Cell;
use hcc2d_spec::qr::strip_cells;

use crate::sample::{MARGIN, sample_index};

/// From this certainty on, a module is taken to have exactly its label's colour.
const FULL_CERTAINTY: f32 = 5.0;

/// The palette index that was decided for every sample.
#[derive(Clone, Debug, Default)]
pub(crate) struct Labels {
    pub index: Vec<u8>,
    /// For each bit of the index, from the lowest: the log of the odds that it is right (its log-likelihood ratio).
    /// Two colours that look alike mostly differ in one bit, and leave the others certain.
    pub certainty: Vec<Vec<f32>>,
}

impl Labels {
    /// Writes what is `known` over the labels, with full certainty.
    pub fn confirm(&mut self, known: &Known) {
        /// The certainty of a known label. No measured one comes near it.
        const CERTAIN: f32 = 100.0;
        self.index.iter_mut().zip(&known.index).for_each(|(index, truth)| *index = truth.unwrap_or(*index));
        for bits in &mut self.certainty {
            bits.iter_mut().zip(&known.index).for_each(|(bit, truth)| *bit = truth.map_or(*bit, |_| CERTAIN));
        }
    }

    /// For each sample, the certainty of its least certain bit, up to `most`.
    pub fn least_certainty(&self, most: f32) -> Vec<f32> {
        let mut least = vec![most; self.index.len()];
        for bits in &self.certainty {
            least.iter_mut().zip(bits).for_each(|(least, &bit)| *least = capped(bit, *least));
        }
        least
    }

    /// How far each label can be trusted, from 0 to 1.
    pub(super) fn trust(&self) -> Vec<f32> {
        self.least_certainty(FULL_CERTAINTY).into_iter().map(|certainty| certainty / FULL_CERTAINTY).collect()
    }

    /// Multiplies the certainties of each sample by its factor.
    pub fn weigh(&mut self, factors: &[f32]) {
        for bits in &mut self.certainty {
            bits.iter_mut().zip(factors).for_each(|(bit, factor)| *bit *= factor);
        }
    }
}

/// Clamps a certainty between zero and `most`. NaN becomes zero.
pub(crate) fn capped(certainty: f32, most: f32) -> f32 {
    let positive = if certainty > 0.0 { certainty } else { 0.0 };
    if positive < most { positive } else { most }
}

/// For each sample, its palette index if that is known without guessing.
#[derive(Clone)]
pub(crate) struct Known {
    pub index: Vec<Option<u8>>,
}

impl Known {
    /// Knows the function patterns, the header, and HCC2D's border.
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
