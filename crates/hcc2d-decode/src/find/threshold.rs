//! Rows of pixels to the places where they turn dark or light.

use multiversion::multiversion;

use crate::pixels::Plane;

/// Places in a row are held in 16 bits, of which a vector holds twice as many.
pub(crate) const MAX_ROW: usize = u16::MAX as usize;

/// The neighbourhood whose mean is the threshold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Window {
    /// 40 pixels: a whole finder at the sizes that one pyramid layer is searched for.
    Wide,
    /// 12 pixels: follows hard shadows, and keeps the faint rings of a blurred finder.
    Narrow,
}

impl Window {
    /// The window is made of blocks: pixels of the layer this many above.
    pub fn block_layer(self) -> usize {
        if self == Window::Wide { 3 } else { 2 }
    }

    fn radius_in_blocks(self) -> usize {
        if self == Window::Wide { 2 } else { 1 }
    }

    /// A pixel must pass the mean by one part in 2 to this power, and two shades, to change sides.
    fn margin_shift(self) -> u32 {
        if self == Window::Wide { 4 } else { 5 }
    }
}

/// Thresholds the rows of one plane, top to bottom.
///
/// A pixel near the mean keeps the side of the one before it. So flat areas make no edges,
/// whether the symbol is dark on light or light on dark.
pub(crate) struct Thresholder<'a> {
    blocks: Plane<'a>,
    window: Window,
    block_row: Option<usize>,
    column_sums: Vec<u16>,
    /// The local mean at each pixel of the current row of blocks.
    pixel_means: Vec<u8>,
    sides: Vec<[u64; 2]>,
    edges: Vec<u16>,
}

impl<'a> Thresholder<'a> {
    pub fn new(blocks: Plane<'a>, window: Window) -> Self {
        Thresholder {
            blocks,
            window,
            block_row: None,
            column_sums: vec![0; blocks.width + 2 * window.radius_in_blocks()],
            pixel_means: vec![0; blocks.width << window.block_layer()],
            sides: vec![[0; 2]; (blocks.width << window.block_layer()).div_ceil(64)],
            edges: vec![0; (blocks.width << window.block_layer()) + WORD_ROOM + 2],
        }
    }

    /// The start of each run in `row`, which is number `y`, and the row's end. The first run is
    /// light, and may be empty; after it they alternate.
    pub fn edges(&mut self, y: usize, row: &[u8]) -> &[u16] {
        let block_row = y >> self.window.block_layer();
        if self.block_row.replace(block_row) != Some(block_row) {
            local_means(&self.blocks, block_row, self.window, &mut self.column_sums, &mut self.pixel_means);
        }
        let sides = &mut self.sides[..row.len().div_ceil(64)];
        compare(row, &self.pixel_means[..row.len()], self.window.margin_shift(), sides);
        let count = list_edges(sides, &mut self.edges);
        self.edges[count] = row.len() as u16;
        &self.edges[..=count]
    }
}

/// For each byte, the numbers of its bits that are set.
static SET_BITS: [[u16; 8]; 256] = {
    let (mut table, mut index) = ([[0; 8]; 256], 0);
    while index < 256 * 8 {
        let (byte, bit): (usize, usize) = (index / 8, index % 8);
        if byte >> bit & 1 == 1 {
            table[byte][(byte % (1 << bit)).count_ones() as usize] = bit as u16;
        }
        index += 1;
    }
    table
};

/// The room that listing the edges of 64 pixels needs.
const WORD_ROOM: usize = 64 + 8;

/// Writes the places where the side changes after a first 0, and returns how many there are with that.
#[multiversion(targets("x86_64+avx2+bmi1+popcnt"))]
fn list_edges(sides: &[[u64; 2]], edges: &mut [u16]) -> usize {
    let (mut count, mut was_dark) = (1, 0);
    for (word, &[dark, light]) in sides.iter().enumerate() {
        // A pixel near the mean keeps the side before it. In a sum, the carry takes each dark bit through the undecided bits after it.
        let seeds = dark | (was_dark & !light);
        let state = ((!light).wrapping_add(seeds) ^ !light | seeds) & !light;
        let changes = state ^ (state << 1 | was_dark);
        was_dark = state >> 63;
        if changes == 0 {
            continue;
        }
        // Eight edges are written for each byte, whether or not it has so many. A loop of the exact count would be mispredicted.
        let (room, mut used) = (&mut edges[count..][..WORD_ROOM], 0);
        for (number, byte) in changes.to_le_bytes().into_iter().enumerate() {
            let (first, bits) = ((64 * word + 8 * number) as u16, SET_BITS[usize::from(byte)]);
            room[used % 64..][..8]
                .copy_from_slice(&std::array::from_fn::<_, 8, _>(|edge| first | bits[edge]));
            used += byte.count_ones() as usize;
        }
        count += used;
    }
    count
}

/// Fills `means` with the mean around each pixel of a row of blocks. `sums` is working space.
#[multiversion(targets("x86_64+avx2"))]
fn local_means(blocks: &Plane, block_row: usize, window: Window, sums: &mut [u16], means: &mut [u8]) {
    let radius = window.radius_in_blocks();
    let row = |y: usize| blocks.row((block_row + y).saturating_sub(radius).min(blocks.height - 1));
    for (sum, ((&a, &b), &c)) in sums[radius..].iter_mut().zip(row(0).iter().zip(row(1)).zip(row(2))) {
        *sum = u16::from(a) + u16::from(b) + u16::from(c);
    }
    if window == Window::Wide {
        for (sum, (&a, &b)) in sums[radius..].iter_mut().zip(row(3).iter().zip(row(4))) {
            *sum += u16::from(a) + u16::from(b);
        }
    }
    let (first, last) = (sums[radius], sums[radius + blocks.width - 1]);
    sums[..radius].fill(first);
    sums[radius + blocks.width..].fill(last);

    #[inline(always)]
    fn across<const SPAN: usize, const BLOCK: usize>(sums: &[u16], means: &mut [u8]) {
        for (block, columns) in means.as_chunks_mut::<BLOCK>().0.iter_mut().zip(sums.windows(SPAN)) {
            let mean = columns.iter().sum::<u16>() / (SPAN * SPAN) as u16;
            // As a product, this becomes one vector instruction for many blocks.
            let four = (u32::from(mean) * 0x0101_0101).to_le_bytes();
            block.as_chunks_mut().0.fill(four);
        }
    }
    match window {
        Window::Wide => across::<5, 8>(sums, means),
        Window::Narrow => across::<3, 4>(sums, means),
    }
}

/// For each 64 pixels, the bits of those clearly below and clearly above their mean.
pub(crate) fn compare(row: &[u8], means: &[u8], margin_shift: u32, sides: &mut [[u64; 2]]) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[allow(unsafe_code)]
        // SAFETY: the processor has AVX2.
        return unsafe { avx2::compare(row, means, margin_shift, sides) };
    }
    compare_portable(row, means, margin_shift, sides);
}

pub(crate) fn compare_portable(row: &[u8], means: &[u8], margin_shift: u32, sides: &mut [[u64; 2]]) {
    /// Multiplying by this gathers the low bit of eight bytes into the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    for (word, pixels) in row.chunks(64).enumerate() {
        let (means, sides) = (&means[word * 64..][..pixels.len()], &mut sides[word]);
        let mut flags = [0_u8; 64];
        for index in 0..pixels.len() {
            let (flag, pixel, mean) = (&mut flags[index], pixels[index], means[index]);
            let margin = (mean >> margin_shift) + 1;
            *flag = u8::from(mean.saturating_sub(pixel) > margin)
                | u8::from(pixel.saturating_sub(mean) > margin) << 1;
        }
        *sides = [0, 1].map(|side| {
            let pack = |eight: &[u8; 8]| {
                (u64::from_le_bytes(*eight) >> side & 0x0101_0101_0101_0101).wrapping_mul(GATHER) >> 56
            };
            flags.as_chunks().0.iter().rev().fold(0, |bits, eight| bits << 8 | pack(eight))
        });
    }
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2 {
    use std::arch::x86_64::*;

    #[target_feature(enable = "avx2")]
    pub fn compare(row: &[u8], means: &[u8], margin_shift: u32, sides: &mut [[u64; 2]]) {
        let (shift, low_bits) =
            (_mm_cvtsi32_si128(margin_shift as i32), _mm256_set1_epi8((0xFF_u8 >> margin_shift) as i8));
        let half = |pixels: &[u8; 32], means: &[u8; 32]| {
            // SAFETY: both arrays have the 32 bytes that a load takes.
            let (pixels, means) = unsafe {
                (_mm256_loadu_si256(pixels.as_ptr().cast()), _mm256_loadu_si256(means.as_ptr().cast()))
            };
            let margin = _mm256_add_epi8(
                _mm256_and_si256(_mm256_srl_epi16(means, shift), low_bits),
                _mm256_set1_epi8(1),
            );
            let within =
                |gap| _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_min_epu8(gap, margin), gap)) as u32;
            [
                u64::from(!within(_mm256_subs_epu8(means, pixels))),
                u64::from(!within(_mm256_subs_epu8(pixels, means))),
            ]
        };
        let words = row.len() / 64;
        let halves = row.as_chunks().0.chunks_exact(2).zip(means.as_chunks().0.chunks_exact(2));
        for ((pixels, means), sides) in halves.zip(sides.iter_mut()) {
            let (low, high) = (half(&pixels[0], &means[0]), half(&pixels[1], &means[1]));
            *sides = [low[0] | high[0] << 32, low[1] | high[1] << 32];
        }
        // The last few pixels are the end of 64 that overlap the word before.
        match (row.last_chunk::<64>(), means[..row.len()].last_chunk::<64>(), row.len() % 64) {
            (.., 0) => {}
            (Some(pixels), Some(means), rest) => {
                let [low, high] =
                    [0, 1].map(|index| half(&pixels.as_chunks().0[index], &means.as_chunks().0[index]));
                sides[words] = [0, 1].map(|side| (low[side] | high[side] << 32) >> (64 - rest));
            }
            _ => super::compare_portable(row, means, margin_shift, sides),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vector_kernel_equals_its_portable_twin() {
        let mut random = fastrand::Rng::with_seed(7);
        for length in 1..300 {
            let means: Vec<u8> = (0..length).map(|_| random.u8(..)).collect();
            let row: Vec<u8> =
                means.iter().map(|mean| mean.wrapping_add_signed(random.i8(-20..20))).collect();
            let (mut fast, mut plain) = ([[0; 2]; 5], [[0; 2]; 5]);
            compare(&row, &means, 4 + length % 2, &mut fast);
            compare_portable(&row, &means, 4 + length % 2, &mut plain);
            assert_eq!(fast, plain);
        }
    }

    #[test]
    fn pixels_near_the_mean_continue_the_run_even_across_words() {
        let mut row = [100; 200];
        (row[10], row[150], row[151], row[152]) = (0, 255, 0, 255);
        let mut thresholder = Thresholder::new(Plane::packed(&[100; 25], 25, 1), Window::Wide);
        assert_eq!(thresholder.edges(0, &row), [0, 10, 150, 151, 152, 200]);
    }
}
