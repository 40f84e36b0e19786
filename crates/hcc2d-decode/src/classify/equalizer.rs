//! A linear filter over each module's neighbourhood, learnt by least squares.
//!
//! It maps samples to palette colours, and so cancels the bleed of blur and of chroma subsampling.

use std::ops::Range;

use nalgebra::DMatrix;

use super::Channels;
use super::products::{self, LANES};
use super::shown::Lesson;
use crate::filters::combine;

/// Ridge regression keeps the fit stable where the channels are equal, as in a grey picture.
const RIDGE: f64 = 1e-4;

/// The modules around one whose guessed colours go into a filter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Neighbors {
    Four,
    Eight,
}

/// The 3×3 neighbourhoods in `inputs`, and the `neighbors` of each module, but not itself, in `guesses`.
///
/// A neighbour's image is the same image at a fixed offset, so each term is a slice that leaves out `width + 1`
/// samples at each end. It wraps at the ends of rows, which only affects the outermost samples.
pub(super) fn neighborhoods<'a>(
    inputs: &'a Channels,
    guesses: &'a Channels,
    neighbors: Neighbors,
    width: usize,
) -> Vec<&'a [f32]> {
    let cells: &[usize] =
        if neighbors == Neighbors::Four { &[1, 3, 5, 7] } else { &[0, 1, 2, 3, 5, 6, 7, 8] };
    let term = |image: &'a [f32], cell: usize| {
        &image[cell / 3 * width + cell % 3..][..image.len() - 2 * (width + 1)]
    };
    let squares = inputs.iter().flat_map(|image| (0..9).map(move |cell| term(image, cell)));
    squares.chain(guesses.iter().flat_map(|image| cells.iter().map(move |&cell| term(image, cell)))).collect()
}

/// For each output, a constant and the factor of each term. All terms must leave out equally many samples at each end.
#[derive(Clone)]
pub(super) struct Filter(Vec<Vec<f32>>);

impl Filter {
    /// Fits the filter that comes closest to each of `targets`, on about `training_modules` modules.
    pub fn learn(
        terms: &[&[f32]],
        targets: &Channels,
        Lesson { weights, width, .. }: &Lesson,
        training_modules: usize,
    ) -> Option<Filter> {
        let length = terms.first()?.len();
        let (first, ones) = ((weights.len() - length) / 2, vec![1.0; length]);
        let terms = [&[&ones[..]], terms].concat();
        let goals = targets.iter().map(|target| &target[first..]);
        let images: Vec<&[f32]> = terms.iter().copied().chain(goals).collect();
        let products = weighted_products(&images, &weights[first..first + length], *width, training_modules);

        // Cholesky reads the lower triangle alone.
        let mut gram = products.view((0, 0), (terms.len(), terms.len())).into_owned();
        (0..terms.len()).for_each(|term| gram[(term, term)] += RIDGE * products[(0, 0)]);
        let moments = products.view((terms.len(), 0), (targets.len(), terms.len())).transpose();
        let coefficients = gram.cholesky()?.solve(&moments);
        let factors =
            coefficients.column_iter().map(|column| column.iter().map(|&factor| factor as f32).collect());
        Some(Filter(factors.collect()))
    }

    /// Samples that `terms` leave out are copied from `ends`.
    pub fn apply(&self, terms: &[&[f32]], ends: &Channels) -> Vec<Vec<f32>> {
        let ones = vec![1.0; terms[0].len()];
        let terms = [&[&ones[..]], terms].concat();
        let output = |(factors, ends): (&Vec<f32>, &Vec<f32>)| {
            let mut output = ends.clone();
            combine(&terms, factors, &mut output[(ends.len() - ones.len()) / 2..][..ones.len()]);
            output
        };
        self.0.iter().zip(ends).map(output).collect()
    }
}

/// The lower triangle of the dot products of `images`, over the modules that are trained on.
fn weighted_products(images: &[&[f32]], weights: &[f32], width: usize, most: usize) -> DMatrix<f64> {
    // Training takes whole rows, evenly spread.
    let length = weights.len();
    let rows: Vec<Range<usize>> = match length.div_ceil(most) {
        1 => vec![0..length; 1],
        step => (0..length).step_by(step * width).map(|start| start..length.min(start + width)).collect(),
    };
    let mut roots = Vec::new();
    rows.iter().for_each(|row| roots.extend(weights[row.clone()].iter().map(|weight| weight.sqrt())));

    let vectors = roots.len().div_ceil(LANES);
    let mut columns = Vec::with_capacity(images.len() * vectors * LANES);
    for image in images {
        for (row, roots) in rows.iter().zip(roots.chunks(rows[0].len())) {
            columns.extend(image[row.clone()].iter().zip(roots).map(|(value, root)| value * root));
        }
        columns.resize(columns.len().next_multiple_of(LANES), 0.0);
    }
    let mut all = DMatrix::zeros(images.len(), images.len());
    products::of_pairs(columns.as_chunks().0, vectors, |row, column, product| {
        all[(row, column)] = product.into()
    });
    all
}
