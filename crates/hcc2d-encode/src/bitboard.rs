//! A black and white matrix as bits, so that one operation scores 64 modules.

/// Light rows above and below the matrix, so that patterns at its edge need no special case.
pub(crate) const MARGIN: usize = 4;

/// A square of bits, one for dark, held as vertical bands of 64 columns. A second set of bands holds
/// the transpose, so that rules along rows and along columns are the same code.
#[derive(Clone, Debug)]
pub(crate) struct Bitboard {
    side: usize,
    words: Vec<u64>,
}

impl Bitboard {
    pub fn new(side: usize) -> Self {
        Bitboard { side, words: vec![0; 2 * side.div_ceil(64) * (side + 2 * MARGIN)] }
    }

    pub fn side(&self) -> usize {
        self.side
    }

    /// Darkens (x, y) if `dark`.
    #[inline]
    pub fn paint(&mut self, x: usize, y: usize, dark: bool) {
        let (height, half) = (self.side + 2 * MARGIN, self.words.len() / 2);
        self.words[x / 64 * height + MARGIN + y] |= u64::from(dark) << (x % 64);
        self.words[half + y / 64 * height + MARGIN + x] |= u64::from(dark) << (y % 64);
    }

    /// Becomes `left` XOR `right`.
    pub fn set_to_xor(&mut self, left: &Bitboard, right: &Bitboard) {
        for ((word, left), right) in self.words.iter_mut().zip(&left.words).zip(&right.words) {
            *word = left ^ right;
        }
    }

    /// Each band, margins included, with the bits that are real columns. The upright ones come first.
    #[inline]
    pub fn bands(&self) -> impl Iterator<Item = (&[u64], u64)> + Clone {
        let columns =
            (0..self.side).step_by(64).map(|left| u64::MAX >> 64_usize.saturating_sub(self.side - left));
        self.words.chunks(self.side + 2 * MARGIN).zip(columns.cycle())
    }

    /// The rows of each upright band, without margins.
    #[inline]
    pub fn upright(&self) -> impl Iterator<Item = (&[u64], u64)> + Clone {
        self.bands()
            .take(self.side.div_ceil(64))
            .map(|(band, columns)| (&band[MARGIN..MARGIN + self.side], columns))
    }
}
