//! Planes of luminance: made from colour, halved, and turned.

use std::ops::Range;

use multiversion::multiversion;

use super::{ImageView, PixelFormat};
use crate::parallel::fill_rows;

/// How far sharpening reaches, in pixels. At some layer of the pyramid, that is about one module.
const SHARPENING_REACH: usize = 2;

const CACHE_LINE: usize = 64;

/// A plane of up to this many pixels stays in the processor's cache.
const CACHED_PIXELS: usize = 500_000;

/// Rows of eight-bit luminance.
#[derive(Clone, Copy)]
pub(crate) struct Plane<'a> {
    pub data: &'a [u8],
    pub width: usize,
    pub height: usize,
    pub stride: usize,
}

impl<'a> Plane<'a> {
    pub fn packed(data: &'a [u8], width: usize, height: usize) -> Self {
        Plane { data, width, height, stride: width }
    }

    pub fn pixels(&self) -> usize {
        self.width * self.height
    }

    #[inline]
    pub fn row(&self, y: usize) -> &'a [u8] {
        &self.data[y * self.stride..][..self.width]
    }

    /// Asks for row `y`, if there is one, to be brought into the processor's cache. A large picture's
    /// rows are a page of memory apart, and x86 processors do not look that far ahead by themselves.
    #[inline]
    pub fn prefetch(&self, y: usize) {
        if y < self.height && self.stride * self.height > CACHED_PIXELS {
            self.row(y).chunks(CACHE_LINE).for_each(|line| prefetch(line.as_ptr()));
        }
    }

    /// Prefetches the pixels that lie each of `rows` above and below the one at `index`.
    #[inline(always)]
    pub fn prefetch_around<const N: usize>(&self, index: usize, rows: [usize; N]) {
        let pixel = self.data.as_ptr().wrapping_add(index);
        for row in rows {
            prefetch(pixel.wrapping_sub(row * self.stride));
            prefetch(pixel.wrapping_add(row * self.stride));
        }
    }

    pub fn columns(&self, columns: Range<usize>) -> Self {
        Plane { data: &self.data[columns.start..], width: columns.len(), ..*self }
    }

    pub fn rows(&self, rows: Range<usize>) -> Self {
        Plane { data: &self.data[rows.start * self.stride..], height: rows.len(), ..*self }
    }

    /// The view's own luminance where it has such a plane, or else a conversion into `buffer`.
    pub fn of(view: &ImageView<'a>, buffer: &'a mut Vec<u8>) -> Self {
        let (width, height, format) = (view.width(), view.height(), view.format());
        if matches!(format, PixelFormat::Gray | PixelFormat::Nv12 | PixelFormat::I420) {
            return Plane { data: view.data, width, height, stride: view.stride };
        }
        fill_rows(buffer, [width, height], |y, row| convert_row(&view.data[y * view.stride..], format, row));
        Plane::packed(buffer, width, height)
    }

    /// The means of 2×2 pixels. An odd last row or column stands for two.
    pub fn halved<'b>(&self, buffer: &'b mut Vec<u8>) -> Plane<'b> {
        let (width, height) = (self.width.div_ceil(2), self.height.div_ceil(2));
        let pair = |y: usize| [2 * y, 2 * y + 1].map(|y| self.row(y.min(self.height - 1)));
        fill_rows(buffer, [width, height], |y, row| halve_rows(pair(y), pair(y + 1), row));
        Plane::packed(buffer, width, height)
    }

    /// Doubles the width and the height, with a filter that also undoes some of the blur of a pixel's own width.
    pub fn doubled<'b>(&self, buffer: &'b mut Vec<u8>) -> Plane<'b> {
        let (width, height) = (2 * self.width, 2 * self.height);
        buffer.resize(width * height, 0);
        let mut line = vec![0; self.width + 4];
        for (y, row) in buffer.chunks_exact_mut(width).enumerate() {
            let towards = if y % 2 == 0 { -1 } else { 1 };
            let source = |steps: isize| (y / 2).saturating_add_signed(steps * towards).min(self.height - 1);
            double_row([-1, 0, 1, 2].map(|steps| self.row(source(steps))), &mut line, row);
        }
        Plane::packed(buffer, width, height)
    }

    /// Each pixel plus four times its difference from those [`SHARPENING_REACH`] away.
    pub fn sharpened<'b>(&self, buffer: &'b mut Vec<u8>) -> Plane<'b> {
        buffer.resize(self.width * self.height, 0);
        for (y, row) in buffer.chunks_exact_mut(self.width).enumerate() {
            let rows = [y.saturating_sub(SHARPENING_REACH), y, (y + SHARPENING_REACH).min(self.height - 1)];
            sharpen_row(rows.map(|y| self.row(y)), row);
        }
        Plane::packed(buffer, self.width, self.height)
    }

    /// Each pixel blended with its eight neighbours.
    pub fn softened<'b>(&self, buffer: &'b mut Vec<u8>) -> Plane<'b> {
        buffer.resize(self.width * self.height, 0);
        let mut sums = vec![0; self.width];
        for (y, row) in buffer.chunks_exact_mut(self.width).enumerate() {
            soften_row(
                [y.saturating_sub(1), y, (y + 1).min(self.height - 1)].map(|y| self.row(y)),
                &mut sums,
                row,
            );
        }
        Plane::packed(buffer, self.width, self.height)
    }
}

#[inline(always)]
fn prefetch(_byte: *const u8) {
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code)]
    // SAFETY: every x86-64 processor has SSE, and a prefetch of any address changes nothing that a program can see.
    unsafe {
        std::arch::x86_64::_mm_prefetch(_byte.cast(), std::arch::x86_64::_MM_HINT_T0)
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn convert_row(source: &[u8], format: PixelFormat, row: &mut [u8]) {
    #[inline(always)]
    fn weigh(source: &[u8], weights: [u16; 3], row: &mut [u8]) {
        for (luma, pixel) in row.iter_mut().zip(source.as_chunks::<3>().0) {
            let sum = weights[0] * u16::from(pixel[0])
                + weights[1] * u16::from(pixel[1])
                + weights[2] * u16::from(pixel[2]);
            *luma = (sum >> 8) as u8;
        }
    }
    /// The same for pixels that are whole words, which vector code handles without shuffling their bytes.
    #[inline(always)]
    fn weigh_words(source: &[u8], weights: [u16; 3], row: &mut [u8]) {
        let [first, second, third] = weights.map(u32::from);
        for (luma, &pixel) in row.iter_mut().zip(source.as_chunks().0) {
            let pixel = u32::from_le_bytes(pixel);
            let outer = (pixel & 0x00FF_00FF).wrapping_mul(first << 16 | third) >> 16;
            *luma = ((outer + (pixel >> 8 & 0xFF) * second) >> 8) as u8;
        }
    }
    // BT.601, in 256ths.
    const RGB: [u16; 3] = [77, 150, 29];
    const BGR: [u16; 3] = [29, 150, 77];
    match format {
        PixelFormat::Rgb => weigh(source, RGB, row),
        PixelFormat::Rgba => weigh_words(source, RGB, row),
        PixelFormat::Bgr => weigh(source, BGR, row),
        PixelFormat::Bgra => weigh_words(source, BGR, row),
        PixelFormat::Yuv => weigh(source, [256, 0, 0], row),
        PixelFormat::Yuyv => {
            row.iter_mut().zip(source.as_chunks::<2>().0).for_each(|(luma, pair)| *luma = pair[0])
        }
        PixelFormat::Gray | PixelFormat::Nv12 | PixelFormat::I420 => {
            row.copy_from_slice(&source[..row.len()])
        }
    }
}

/// The `next` rows are prefetched a little at a time, so that they arrive during the work on these.
#[multiversion(targets("x86_64+avx2"))]
fn halve_rows([upper, lower]: [&[u8]; 2], next: [&[u8]; 2], row: &mut [u8]) {
    let lines = upper.as_chunks::<CACHE_LINE>().0.iter().zip(lower.as_chunks::<CACHE_LINE>().0);
    let next_lines = next[0].as_chunks::<CACHE_LINE>().0.iter().zip(next[1].as_chunks::<CACHE_LINE>().0);
    let halves = row.as_chunks_mut::<{ CACHE_LINE / 2 }>().0;
    for (((upper, lower), next), half) in lines.zip(next_lines).zip(halves) {
        prefetch(next.0.as_ptr());
        prefetch(next.1.as_ptr());
        halve(upper, lower, half);
    }
    let done = upper.len() - upper.len() % CACHE_LINE;
    halve(&upper[done..], &lower[done..], &mut row[done / 2..]);
}

#[inline(always)]
fn halve(upper: &[u8], lower: &[u8], row: &mut [u8]) {
    let ((upper, upper_odd), (lower, lower_odd)) = (upper.as_chunks::<2>(), lower.as_chunks::<2>());
    let pair_sum = |pair: &[u8; 2]| (u16::from_le_bytes(*pair) & 0xFF) + (u16::from_le_bytes(*pair) >> 8);
    for ((mean, above), below) in row.iter_mut().zip(upper).zip(lower) {
        *mean = ((pair_sum(above) + pair_sum(below) + 2) >> 2) as u8;
    }
    if let (Some(last), [above], [below]) = (row.last_mut(), upper_odd, lower_odd) {
        *last = above.midpoint(*below);
    }
}

/// Fills `row` with the line that lies a quarter of the way from the second of `rows` to the third.
/// `line` is working space.
#[multiversion(targets("x86_64+avx2"))]
fn double_row(rows: [&[u8]; 4], line: &mut [u8], row: &mut [u8]) {
    let curve = |shades: [u8; 4]| {
        let [before, own, next, after] = shades.map(i16::from);
        ((68 * own + 16 * next - 14 * before - 6 * after + 32) >> 6).clamp(0, 255) as u8
    };
    let width = row.len() / 2;
    let rows = rows.map(|source| &source[..width]);
    for (x, shade) in line[2..][..width].iter_mut().enumerate() {
        *shade = curve(rows.map(|source| source[x]));
    }
    let (first, last) = (line[2], line[width + 1]);
    line[..2].fill(first);
    line[width + 2..].fill(last);
    for (pair, at) in row.as_chunks_mut().0.iter_mut().zip(line.windows(5)) {
        *pair = [curve([at[3], at[2], at[1], at[0]]), curve([at[1], at[2], at[3], at[4]])];
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn sharpen_row(rows: [&[u8]; 3], row: &mut [u8]) {
    const REACH: usize = SHARPENING_REACH;
    let [above, own, below] = rows;
    row.copy_from_slice(own);
    let Some(count) = row.len().checked_sub(2 * REACH) else { return };
    let [above, left, middle, right, below] =
        [&above[REACH..], own, &own[REACH..], &own[2 * REACH..], &below[REACH..]].map(|part| &part[..count]);
    for (x, sharp) in row[REACH..][..count].iter_mut().enumerate() {
        let around = i16::from(above[x]) + i16::from(left[x]) + i16::from(right[x]) + i16::from(below[x]);
        *sharp = (5 * i16::from(middle[x]) - around).clamp(0, 255) as u8;
    }
}

/// `sums` is working space.
#[multiversion(targets("x86_64+avx2"))]
fn soften_row(rows: [&[u8]; 3], sums: &mut [u16], row: &mut [u8]) {
    let [above, own, below] = rows.map(|source| &source[..sums.len()]);
    for (x, sum) in sums.iter_mut().enumerate() {
        *sum = u16::from(above[x]) + u16::from(own[x]) + u16::from(below[x]);
    }
    row.copy_from_slice(own);
    for (soft, three) in row[1..].iter_mut().zip(sums.windows(3)) {
        *soft = ((three[0] + three[1] + three[2]) / 9) as u8;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halving_takes_the_mean_of_four_pixels_at_any_size() {
        let mut random = fastrand::Rng::with_seed(4);
        for width in 1..200 {
            let (height, stride) = (random.usize(1..6), width + 3);
            let data: Vec<u8> = (0..stride * height).map(|_| random.u8(..)).collect();
            let plane = Plane { data: &data, width, height, stride };
            let pixel = |x: usize, y: usize| u32::from(plane.row(y.min(height - 1))[x.min(width - 1)]);
            let mut buffer = Vec::new();
            let halved = plane.halved(&mut buffer);
            for (index, &mean) in halved.data.iter().enumerate() {
                let (x, y) = (index % halved.width * 2, index / halved.width * 2);
                let sum = pixel(x, y) + pixel(x + 1, y) + pixel(x, y + 1) + pixel(x + 1, y + 1);
                assert!((4 * u32::from(mean)).abs_diff(sum) <= 2, "{x}, {y} of {width} × {height}");
            }
        }
    }
}
