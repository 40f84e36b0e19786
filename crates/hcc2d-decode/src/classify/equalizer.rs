//! A linear filter over each module's neighbourhood, learnt by least squares.
//!
//! From samples to palette colours, it cancels the bleed of blur and of chroma subsampling.

use std::ops::Range;

use nalgebra::DMatrix;

use super::Channels;
use crate::sample::filters::{combine, dot};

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
    let ones = vec![1.0; length];
    let (square, beside) =
        ((0..9).map(|neighbor| neighbor / 3 * width + neighbor % 3), [1, width, width + 2, 2 * width + 1]);
    let mut terms: Vec<&[f32]> = vec![&ones];
    terms.extend(
        inputs.iter().flat_map(|image| square.clone().map(|start| &image.as_ref()[start..][..length])),
    );
    terms.extend(neighbors.iter().flat_map(|image| beside.map(|start| &image[start..][..length])));

    // Training takes whole rows, evenly spread.
    let rows: Vec<Range<usize>> = match length.div_ceil(MAX_TRAINING_MODULES) {
        1 => vec![0..length; 1],
        step => (0..length).step_by(step * width).map(|start| start..length.min(start + width)).collect(),
    };
    let roots: Vec<f32> = weights[first..].iter().map(|weight| weight.sqrt()).collect();
    let weighted = |image: &[f32]| {
        let mut column = Vec::with_capacity(rows.len() * rows.first().map_or(0, Range::len));
        for row in &rows {
            column
                .extend(image[row.clone()].iter().zip(&roots[row.clone()]).map(|(value, root)| value * root));
        }
        column
    };
    let columns: Vec<Vec<f32>> = terms.iter().map(|term| weighted(term)).collect();
    let goals: Vec<Vec<f32>> = targets.iter().map(|target| weighted(&target[first..])).collect();

    // Cholesky reads the lower triangle alone.
    let lower = |row: usize, column: usize| {
        if column <= row { f64::from(dot(&columns[row], &columns[column])) } else { 0.0 }
    };
    let mut gram = DMatrix::from_fn(terms.len(), terms.len(), lower);
    let ridge = RIDGE * f64::from(dot(&columns[0], &columns[0]));
    (0..terms.len()).for_each(|term| gram[(term, term)] += ridge);
    let moments =
        DMatrix::from_fn(terms.len(), goals.len(), |term, goal| f64::from(dot(&columns[term], &goals[goal])));
    let coefficients = gram.cholesky()?.solve(&moments);

    let apply = |(channel, target): (usize, &Vec<f32>)| {
        let mut output = target.clone();
        let factors: Vec<f32> = coefficients.column(channel).iter().map(|&factor| factor as f32).collect();
        combine(&terms, &factors, &mut output[first..first + length]);
        output
    };
    Some(targets.iter().enumerate().map(apply).collect())
}
