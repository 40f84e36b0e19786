//! Small operations on square images of floats.

use multiversion::multiversion;

#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn dot(left: &[f32], right: &[f32]) -> f32 {
    // Separate sums, as one running total would forbid vector code.
    let ((left, left_rest), (right, right_rest)) = (left.as_chunks::<16>(), right.as_chunks::<16>());
    let mut sums = [0.0; 16];
    for (left, right) in left.iter().zip(right) {
        for lane in 0..16 {
            sums[lane] += left[lane] * right[lane];
        }
    }
    // Halves are added to each other, as each step of one long sum would wait for the last.
    for half in [8, 4, 2, 1] {
        (0..half).for_each(|lane| sums[lane] += sums[lane + half]);
    }
    sums[0] + left_rest.iter().zip(right_rest).map(|(a, b)| a * b).sum::<f32>()
}

/// Fills `output` with the sum of `terms`, each times its factor.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn combine(terms: &[&[f32]], factors: &[f32], output: &mut [f32]) {
    // A stretch this long stays in registers while every term is added to it.
    const STRETCH: usize = 64;
    let (stretches, rest) = output.as_chunks_mut::<STRETCH>();
    let done = stretches.len() * STRETCH;
    for (number, stretch) in stretches.iter_mut().enumerate() {
        let mut sums = [0.0; STRETCH];
        for (term, factor) in terms.iter().zip(factors) {
            let values = &term.as_chunks::<STRETCH>().0[number];
            for lane in 0..STRETCH {
                sums[lane] += values[lane] * factor;
            }
        }
        *stretch = sums;
    }
    for (index, sum) in (done..).zip(rest) {
        *sum = terms.iter().zip(factors).map(|(term, factor)| term[index] * factor).sum();
    }
}

pub(crate) fn product(left: &[f32], right: &[f32]) -> Vec<f32> {
    left.iter().zip(right).map(|(a, b)| a * b).collect()
}

/// Folds each value's neighbours within `radius` into it, along rows and then along columns.
/// Nothing is folded in from beyond the edge. `fold` gets the total, a neighbour and its distance.
#[inline(always)]
fn separable(
    image: &[f32],
    width: usize,
    radius: usize,
    empty: f32,
    fold: impl Fn(f32, f32, usize) -> f32,
) -> Vec<f32> {
    // With padding between and around the rows, each step is one long loop over the whole image.
    let stride = width + radius;
    let mut padded = vec![empty; radius + (width + 2 * radius) * stride];
    let (first, length) = (radius + radius * stride, width * stride - radius);
    for (row, source) in padded[first..].chunks_mut(stride).zip(image.chunks(width)) {
        row[..width].copy_from_slice(source);
    }
    let mut totals = vec![empty; length];
    for step in [1, stride] {
        totals.iter_mut().zip(&padded[first..]).for_each(|(total, &own)| *total = fold(empty, own, 0));
        for distance in 1..=radius {
            let neighbors = padded[first - distance * step..].iter().zip(&padded[first + distance * step..]);
            for (total, (&before, &after)) in totals.iter_mut().zip(neighbors) {
                *total = fold(fold(*total, before, distance), after, distance);
            }
        }
        padded[first..first + length].copy_from_slice(&totals);
    }
    totals.clear();
    padded[first..].chunks(stride).take(width).for_each(|row| totals.extend_from_slice(&row[..width]));
    totals
}

/// Sums under a tent that reaches `radius` each way and has a volume of one.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn tent(image: &[f32], width: usize, radius: usize) -> Vec<f32> {
    let slope = ((radius + 1) as f32).powi(-2);
    separable(image, width, radius, 0.0, |sum, value, distance| {
        sum + value * ((radius + 1 - distance) as f32 * slope)
    })
}

/// The weighted local mean of `image`, given the local sum of the weights.
pub(crate) fn local_mean(
    image: &[f32],
    weights: &[f32],
    mass: &[f32],
    width: usize,
    radius: usize,
) -> Vec<f32> {
    let mut sums = tent(&product(image, weights), width, radius);
    sums.iter_mut().zip(mass).for_each(|(sum, mass)| *sum /= mass + 1e-9);
    sums
}

#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn highest(image: &[f32], width: usize, radius: usize) -> Vec<f32> {
    separable(image, width, radius, f32::MIN, |best, value, _| if value > best { value } else { best })
}

#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn lowest(image: &[f32], width: usize, radius: usize) -> Vec<f32> {
    separable(image, width, radius, f32::MAX, |best, value, _| if value < best { value } else { best })
}

/// The value that `share` of `values` lie below, or zero if there are none.
pub(crate) fn quantile(mut values: Vec<f32>, share: f32) -> f32 {
    let rank = (values.len() as f32 * share) as usize;
    if rank < values.len() { *values.select_nth_unstable_by(rank, f32::total_cmp).1 } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn filters_stop_at_the_edge_and_do_not_wrap() {
        let mut image = [0.0; 16];
        image[7] = 16.0;
        assert_eq!(tent(&image, 4, 1), [0., 0., 1., 2., 0., 0., 2., 4., 0., 0., 1., 2., 0., 0., 0., 0.]);
        assert_eq!(lowest(&highest(&image, 4, 1), 4, 1).iter().filter(|&&value| value > 0.0).count(), 2);
    }
}
