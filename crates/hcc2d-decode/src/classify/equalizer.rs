//! A linear filter over each module's neighbourhood, learnt by least squares.
//!
//! From samples to palette colours, it cancels the bleed of blur and of chroma subsampling.

use std::ops::Range;

use nalgebra::DMatrix;

use super::Channels;
use super::products::{self, LANES};
use crate::sample::filters::combine;

/// About a hundred modules for each coefficient. More would only cost time.
const MAX_TRAINING_MODULES: usize = 3500;

/// Keeps the fit stable where channels copy each other, as in a grey picture.
const RIDGE: f64 = 1e-4;

/// The combination that comes closest to each of `targets`: of the 3×3 neighbourhoods in `inputs`,
/// and of the four modules beside each, but not itself, in `neighbors`.
pub(super) fn fit(
    inputs: &[impl AsRef<[f32]>],
    neighbors: &Channels,
    targets: &Channels,
    weights: &[f32],
    width: usize,
) -> Option<Vec<Vec<f32>>> {
    // A neighbour is the same image a fixed distance on, so each term is a slice. It wraps at the
    // ends of rows, which only affects the outermost samples.
    let (first, length) = (width + 1, weights.len() - 2 * (width + 1));
    let (square, beside) =
        ((0..9).map(|neighbor| neighbor / 3 * width + neighbor % 3), [1, width, width + 2, 2 * width + 1]);
    let mut terms: Vec<&[f32]> = Vec::new();
    terms.extend(
        inputs.iter().flat_map(|image| square.clone().map(|start| &image.as_ref()[start..][..length])),
    );
    terms.extend(neighbors.iter().flat_map(|image| beside.map(|start| &image[start..][..length])));

    best_combinations(&terms, targets, first, weights, width, MAX_TRAINING_MODULES)
}

/// The sum of a constant and multiples of `terms` that comes closest to each of `targets`, learnt on about
/// `training_modules`. The terms leave out `first` samples at each end, where a target stays as it is.
pub(super) fn best_combinations(
    terms: &[&[f32]],
    targets: &Channels,
    first: usize,
    weights: &[f32],
    width: usize,
    training_modules: usize,
) -> Option<Vec<Vec<f32>>> {
    let length = weights.len() - 2 * first;
    let ones = vec![1.0; length];
    let terms = [&[&ones[..]], terms].concat();
    let goals = targets.iter().map(|target| &target[first..]);
    let images: Vec<&[f32]> = terms.iter().copied().chain(goals).collect();
    let products = weighted_products(&images, &weights[first..first + length], width, training_modules);

    // Cholesky reads the lower triangle alone.
    let mut gram = products.view((0, 0), (terms.len(), terms.len())).into_owned();
    (0..terms.len()).for_each(|term| gram[(term, term)] += RIDGE * products[(0, 0)]);
    let moments = products.view((terms.len(), 0), (targets.len(), terms.len())).transpose();
    let coefficients = gram.cholesky()?.solve(&moments);

    let apply = |(channel, target): (usize, &Vec<f32>)| {
        let mut output = target.clone();
        let factors: Vec<f32> = coefficients.column(channel).iter().map(|&factor| factor as f32).collect();
        combine(&terms, &factors, &mut output[first..first + length]);
        output
    };
    Some(targets.iter().enumerate().map(apply).collect())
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
