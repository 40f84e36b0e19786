//! The dot products of all pairs of some long columns, which is most of the adaptive classifier's work.

use multiversion::multiversion;

/// A column is padded with zeros to a multiple of this, which is one vector or two.
pub(super) const LANES: usize = 8;

/// This many columns are multiplied with as many others at once. Each value that is loaded is then used
/// three times, and the nine sums stay in registers.
const TILE: usize = 3;

/// Calls `found` with the numbers of two columns and their dot product, at least for each pair whose
/// second number is not the larger. `columns` holds one after the other, each of `length` vectors.
pub(super) fn of_pairs(columns: &[[f32; LANES]], length: usize, mut found: impl FnMut(usize, usize, f32)) {
    let count = columns.len() / length;
    // A tile that reaches past the last column repeats it.
    let numbers =
        |first: usize| -> [usize; TILE] { std::array::from_fn(|step| (first + step).min(count - 1)) };
    let column = |number: usize| &columns[number * length..][..length];
    for first_row in (0..count).step_by(TILE) {
        for first_column in (0..=first_row).step_by(TILE) {
            let (lefts, rights) = (numbers(first_row), numbers(first_column));
            for (index, lanes) in tile(lefts.map(column), rights.map(column)).iter().enumerate() {
                found(lefts[index / TILE], rights[index % TILE], total(lanes));
            }
        }
    }
}

/// In pairs, as each step of one long sum would wait for the last.
fn total(&[a, b, c, d, e, f, g, h]: &[f32; LANES]) -> f32 {
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}

/// The sums, lane by lane, of each of `lefts` times each of `rights`.
///
/// Inlined beside [`total`], it is vectorised across the pairs instead, which is several times slower.
#[multiversion(targets("x86_64+avx2"))]
#[inline(never)]
fn tile(lefts: [&[[f32; LANES]]; TILE], rights: [&[[f32; LANES]]; TILE]) -> [[f32; LANES]; TILE * TILE] {
    #[inline(always)]
    fn add(sums: &mut [f32; LANES], left: &[f32; LANES], right: &[f32; LANES]) {
        for lane in 0..LANES {
            sums[lane] += left[lane] * right[lane];
        }
    }
    let length = lefts[0].len();
    let ([a, b, c], [x, y, z]) = (lefts, rights);
    let (b, c, x, y, z) = (&b[..length], &c[..length], &x[..length], &y[..length], &z[..length]);
    let mut sums = [[0.0; LANES]; TILE * TILE];
    let [ax, ay, az, bx, by, bz, cx, cy, cz] = &mut sums;
    for index in 0..length {
        let (x, y, z) = (&x[index], &y[index], &z[index]);
        add(ax, &a[index], x);
        add(ay, &a[index], y);
        add(az, &a[index], z);
        add(bx, &b[index], x);
        add(by, &b[index], y);
        add(bz, &b[index], z);
        add(cx, &c[index], x);
        add(cy, &c[index], y);
        add(cz, &c[index], z);
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pair_of_the_lower_triangle_gets_its_product() {
        let mut random = fastrand::Rng::with_seed(5);
        for (count, length) in [(1, 1), (2, 7), (3, 2), (10, 5)] {
            let values: Vec<f32> = (0..count * length * LANES).map(|_| random.i8(-9..10).into()).collect();
            let column = |number: usize| &values[number * length * LANES..][..length * LANES];
            let mut products = vec![vec![None; count]; count];
            of_pairs(values.as_chunks().0, length, |left, right, product| {
                products[left][right] = Some(product)
            });
            for (left, right) in (0..count).flat_map(|left| (0..=left).map(move |right| (left, right))) {
                let plain = column(left).iter().zip(column(right)).map(|(a, b)| a * b).sum();
                assert_eq!(products[left][right], Some(plain));
            }
        }
    }
}
