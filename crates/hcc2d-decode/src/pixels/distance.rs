//! How much two short stretches of pixels differ: the sum of absolute differences, which is one instruction.

/// The pixels in a stretch.
pub(crate) const STRETCH: usize = 16;
pub(crate) const HALF_STRETCH: usize = STRETCH / 2;

/// The sum of the differences between the stretches that `first` and `second` start with.
#[inline(always)]
pub(crate) fn distance(first: &[u8], second: &[u8]) -> u32 {
    let (first, second) = (&first[..STRETCH], &second[..STRETCH]);
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code)]
    // SAFETY: every x86-64 processor has SSE2, and both slices have the 16 bytes that a load takes.
    unsafe {
        use std::arch::x86_64::*;
        let halves =
            _mm_sad_epu8(_mm_loadu_si128(first.as_ptr().cast()), _mm_loadu_si128(second.as_ptr().cast()));
        _mm_cvtsi128_si32(_mm_add_epi32(halves, _mm_unpackhi_epi64(halves, halves))) as u32
    }
    #[cfg(not(target_arch = "x86_64"))]
    portable(first, second)
}

/// The same for each half of a stretch, summed over four `pairs` of them.
#[inline(always)]
pub(crate) fn half_distances(pairs: [[&[u8; STRETCH]; 2]; 4]) -> [u16; 2] {
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code)]
    // SAFETY: as in `distance`.
    unsafe {
        use std::arch::x86_64::*;
        let mut halves = _mm_setzero_si128();
        for [first, second] in pairs {
            let (first, second) =
                (_mm_loadu_si128(first.as_ptr().cast()), _mm_loadu_si128(second.as_ptr().cast()));
            halves = _mm_add_epi16(halves, _mm_sad_epu8(first, second));
        }
        [_mm_extract_epi16::<0>(halves) as u16, _mm_extract_epi16::<4>(halves) as u16]
    }
    #[cfg(not(target_arch = "x86_64"))]
    portable_halves(pairs)
}

#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
fn portable_halves(pairs: [[&[u8; STRETCH]; 2]; 4]) -> [u16; 2] {
    let mut columns = [0; STRETCH];
    for [first, second] in pairs {
        (0..STRETCH).for_each(|x| columns[x] += u16::from(first[x].abs_diff(second[x])));
    }
    [columns[..HALF_STRETCH].iter().sum(), columns[HALF_STRETCH..].iter().sum()]
}

#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
fn portable(first: &[u8], second: &[u8]) -> u32 {
    first.iter().zip(second).map(|(&first, &second)| u16::from(first.abs_diff(second))).sum::<u16>().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vector_kernel_equals_its_portable_twin() {
        let mut random = fastrand::Rng::with_seed(8);
        for _ in 0..200 {
            let [first, second] = [(); 2].map(|()| [(); STRETCH].map(|()| random.u8(..)));
            assert_eq!(distance(&first, &second), portable(&first, &second));
            let pairs =
                [[&first, &second], [&second, &[9; STRETCH]], [&first, &first], [&[0; STRETCH], &first]];
            assert_eq!(half_distances(pairs), portable_halves(pairs));
        }
        assert_eq!(distance(&[0; STRETCH], &[255; STRETCH + 1]), 16 * 255);
    }
}
