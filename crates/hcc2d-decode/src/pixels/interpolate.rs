//! Bilinear sampling at many places at once: the inner loop of every stage after the finder search.

use wide::{f32x4, i32x4};

use crate::geometry::Point;

/// Rows of pixels, `step` bytes each.
#[derive(Clone, Copy)]
pub(crate) struct Raster<'a> {
    pub data: &'a [u8],
    pub width: usize,
    pub height: usize,
    pub stride: usize,
    pub step: usize,
    /// How many of this raster's pixels there are for each of the picture's, across and down.
    pub scale: [f32; 2],
}

/// Fills each output with one byte of the pixels at `places`. Beyond the edge, the edge continues.
///
/// `channels` are offsets within a pixel, and below 4.
pub(crate) fn interpolate<const N: usize>(
    raster: &Raster,
    channels: [usize; N],
    places: &[Point],
    outputs: [&mut [f32]; N],
) {
    #[cfg(target_arch = "x86_64")]
    if raster.data.len() >= 4 && is_x86_feature_detected!("avx2") {
        #[allow(unsafe_code)]
        // SAFETY: the processor has AVX2.
        return unsafe { avx2::interpolate(raster, channels, places, outputs) };
    }
    portable(raster, channels, places, outputs);
}

/// Works on four places at a time. ARM and WebAssembly cannot gather, but do all else with vector instructions.
pub(crate) fn portable<const N: usize>(
    raster: &Raster,
    channels: [usize; N],
    places: &[Point],
    mut outputs: [&mut [f32]; N],
) {
    /// The offsets of the pixels before and after each coordinate, and the weight of the second.
    #[inline(always)]
    fn split(coordinates: [f32; 4], scale: f32, length: usize, bytes: usize) -> (i32x4, i32x4, f32x4) {
        let (last, bytes) = (length as i32 - 1, i32x4::splat(bytes as i32));
        // The first limit also turns NaN into 0.
        let clamped =
            (f32x4::from(coordinates) * scale - 0.5).max(f32x4::ZERO).fast_min((last as f32).into());
        let whole = clamped.fast_trunc_int();
        (whole * bytes, (whole + 1).min(i32x4::splat(last)) * bytes, clamped - whole.round_float())
    }
    #[inline(always)]
    fn shades(data: &[u8], offsets: i32x4) -> f32x4 {
        let [a, b, c, d] = offsets.to_array();
        let shade = |offset: i32| i32::from(data[offset as usize]);
        i32x4::from([shade(a), shade(b), shade(c), shade(d)]).round_float()
    }

    for (first, chunk) in (0..).step_by(4).zip(places.chunks(4)) {
        let last = chunk.len() - 1;
        let [a, b, c, d] = [chunk[0], chunk[last.min(1)], chunk[last.min(2)], chunk[last]];
        let (left, right, across) = split([a.x, b.x, c.x, d.x], raster.scale[0], raster.width, raster.step);
        let (top, bottom, down) = split([a.y, b.y, c.y, d.y], raster.scale[1], raster.height, raster.stride);
        for (output, channel) in outputs.iter_mut().zip(channels) {
            let (data, output) = (&raster.data[channel..], &mut output[first..=first + last]);
            let mix = |from: f32x4, to: f32x4, share| from + (to - from) * share;
            let upper = mix(shades(data, top + left), shades(data, top + right), across);
            let lower = mix(shades(data, bottom + left), shades(data, bottom + right), across);
            let values = mix(upper, lower, down).to_array();
            // A copy of a fixed length compiles to one instruction, and any other to a call.
            match output.first_chunk_mut() {
                Some(whole) => *whole = values,
                None => output.copy_from_slice(&values[..=last]),
            }
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2 {
    use std::arch::x86_64::*;

    use super::{Point, Raster};

    #[target_feature(enable = "avx2")]
    pub fn interpolate<const N: usize>(
        raster: &Raster,
        channels: [usize; N],
        places: &[Point],
        mut outputs: [&mut [f32]; N],
    ) {
        let Some(last) = places.len().checked_sub(8) else {
            let mut padded = [Point::default(); 8];
            padded[..places.len()].copy_from_slice(places);
            let mut all = [[0.0; 8]; N];
            interpolate(raster, channels, &padded, all.each_mut().map(|values| &mut values[..]));
            let count = places.len();
            return outputs
                .iter_mut()
                .zip(all)
                .for_each(|(output, all)| output[..count].copy_from_slice(&all[..count]));
        };
        // The last eight places overlap those before. With only one call, `eight` is inlined and its constants
        // stay in registers.
        let raster = *raster;
        for first in (0..places.len()).step_by(8).map(|first| first.min(last)) {
            for (output, values) in outputs.iter_mut().zip(eight(&raster, channels, &places[first..][..8])) {
                output[first..][..8].copy_from_slice(&values);
            }
        }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn eight<const N: usize>(raster: &Raster, channels: [usize; N], places: &[Point]) -> [[f32; 8]; N] {
        let [a, b, c, d, e, f, g, h] = places else { return [[0.0; 8]; N] };
        let xs = _mm256_setr_ps(a.x, b.x, c.x, d.x, e.x, f.x, g.x, h.x);
        let ys = _mm256_setr_ps(a.y, b.y, c.y, d.y, e.y, f.y, g.y, h.y);
        let (left, right, across) = split(xs, raster.scale[0], raster.width, raster.step);
        let (top, bottom, down) = split(ys, raster.scale[1], raster.height, raster.stride);
        let pair = |row| {
            let first = gather(raster.data, _mm256_add_epi32(row, left));
            if raster.step == 1 {
                // The right neighbour was loaded in the same word. At the right edge, its weight is zero.
                [first, _mm256_srli_epi32::<8>(first)]
            } else {
                [first, gather(raster.data, _mm256_add_epi32(row, right))]
            }
        };
        let (upper, lower) = (pair(top), pair(bottom));
        let mix = |from, to, share| _mm256_add_ps(from, _mm256_mul_ps(_mm256_sub_ps(to, from), share));
        let mut results = [[0.0; 8]; N];
        for (result, channel) in results.iter_mut().zip(channels) {
            let shift = _mm256_set1_epi32(8 * channel as i32);
            let byte = |word| {
                _mm256_cvtepi32_ps(_mm256_and_si256(_mm256_srlv_epi32(word, shift), _mm256_set1_epi32(0xFF)))
            };
            let row = |[first, second]: [__m256i; 2]| mix(byte(first), byte(second), across);
            // SAFETY: `result` has room for eight floats.
            unsafe { _mm256_storeu_ps(result.as_mut_ptr(), mix(row(upper), row(lower), down)) };
        }
        results
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn split(coordinates: __m256, scale: f32, length: usize, bytes: usize) -> (__m256i, __m256i, __m256) {
        let shifted = _mm256_sub_ps(_mm256_mul_ps(coordinates, _mm256_set1_ps(scale)), _mm256_set1_ps(0.5));
        let clamped =
            _mm256_min_ps(_mm256_max_ps(shifted, _mm256_setzero_ps()), _mm256_set1_ps((length - 1) as f32));
        let bytes_each = _mm256_set1_epi32(bytes as i32);
        let whole = _mm256_cvttps_epi32(clamped);
        let offset = _mm256_mullo_epi32(whole, bytes_each);
        let next = _mm256_min_epu32(
            _mm256_add_epi32(offset, bytes_each),
            _mm256_set1_epi32(((length - 1) * bytes) as i32),
        );
        (offset, next, _mm256_sub_ps(clamped, _mm256_cvtepi32_ps(whole)))
    }

    /// Four bytes from each offset. Those past the end of `data` are zero.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn gather(data: &[u8], offsets: __m256i) -> __m256i {
        let last = i32::try_from(data.len() - 4).unwrap_or(i32::MAX);
        let inside = _mm256_min_epu32(offsets, _mm256_set1_epi32(last));
        // SAFETY: the caller checked that `data` has four bytes, and every offset is now in 0..=len - 4.
        let words = unsafe { _mm256_i32gather_epi32::<1>(data.as_ptr().cast(), inside) };
        _mm256_srlv_epi32(words, _mm256_slli_epi32::<3>(_mm256_sub_epi32(offsets, inside)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::point;

    #[test]
    fn the_vector_kernel_equals_its_portable_twin() {
        let mut random = fastrand::Rng::with_seed(6);
        for _ in 0..400 {
            let (width, height, step) = (random.usize(1..9), random.usize(1..9), random.usize(1..=4));
            let stride = width * step + random.usize(..3);
            let data: Vec<u8> = (0..(height - 1) * stride + width * step).map(|_| random.u8(..)).collect();
            let raster = Raster { data: &data, width, height, stride, step, scale: [0.5, 1.0] };
            let mut places: Vec<Point> =
                (0..19).map(|_| point(random.f32() * 24.0 - 3.0, random.f32() * 14.0 - 3.0)).collect();
            places.extend([point(f32::NAN, f32::INFINITY), point(1e30, f32::NAN)]);
            let (mut fast, mut plain) = ([[0.0; 21]; 2], [[0.0; 21]; 2]);
            interpolate(&raster, [0, step - 1], &places, fast.each_mut().map(|output| &mut output[..]));
            portable(&raster, [0, step - 1], &places, plain.each_mut().map(|output| &mut output[..]));
            assert_eq!(fast, plain);
        }
    }
}
