//! Swaps a plane's rows and columns, so that a search along rows can search its columns.

use multiversion::multiversion;

use super::Plane;

/// A square of this many pixels a side is turned in vector registers.
const SIDE: usize = 16;

/// Rows that are turned together, so that each column gets a whole line of the processor's cache.
const BAND: usize = 64;

type Square = [[u8; SIDE]; SIDE];

impl Plane<'_> {
    /// Rows and columns swapped.
    pub fn transposed<'b>(&self, buffer: &'b mut Vec<u8>) -> Plane<'b> {
        buffer.resize(self.width * self.height, 0);
        transpose(self, buffer);
        Plane::packed(buffer, self.height, self.width)
    }
}

/// Fills `turned` with the columns of `plane`.
#[multiversion(targets("x86_64+avx2"))]
fn transpose(plane: &Plane, turned: &mut [u8]) {
    let Plane { data, width, height, stride } = *plane;
    if width < SIDE || height < SIDE {
        return (0..height).for_each(|y| (0..width).for_each(|x| turned[x * height + y] = plane.row(y)[x]));
    }
    // The last square of a row or column overlaps the one before.
    for band in (0..height).step_by(BAND) {
        for left in (0..width).step_by(SIDE).map(|left| left.min(width - SIDE)) {
            for top in (band..height.min(band + BAND)).step_by(SIDE).map(|top| top.min(height - SIDE)) {
                let mut square = [[0; SIDE]; SIDE];
                for (y, row) in square.iter_mut().enumerate() {
                    row.copy_from_slice(&data[(top + y) * stride + left..][..SIDE]);
                }
                for (x, column) in riffled(&riffled(&riffled(&riffled(&square)))).iter().enumerate() {
                    turned[(left + x) * height + top..][..SIDE].copy_from_slice(column);
                }
            }
        }
    }
}

/// Interleaves the upper half's pixels with the lower half's. That rotates the eight bits of each
/// pixel's index by one, so four times swap its row and column.
#[inline(always)]
fn riffled(square: &Square) -> Square {
    let (upper, lower) = square.as_flattened().split_at(SIDE * SIDE / 2);
    let mut mixed = [[0; SIDE]; SIDE];
    for (pair, (&upper, &lower)) in
        mixed.as_flattened_mut().as_chunks_mut().0.iter_mut().zip(upper.iter().zip(lower))
    {
        *pair = [upper, lower];
    }
    mixed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plane_of_any_size_is_transposed() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..100 {
            let (width, height, mut buffer) = (random.usize(1..40), random.usize(1..150), Vec::new());
            let data: Vec<u8> = (0..(width + 3) * height).map(|_| random.u8(..)).collect();
            let plane = Plane { data: &data, width, height, stride: width + 3 };
            let turned = plane.transposed(&mut buffer);
            assert!((0..width).all(|x| (0..height).all(|y| turned.row(x)[y] == plane.row(y)[x])));
        }
    }
}
