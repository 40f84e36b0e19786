//! Work that is shared among threads where there are any. The results never depend on how many.

pub(crate) fn map_in_parallel<T: Sync, U: Send>(items: &[T], work: impl Fn(&T) -> U + Sync + Send) -> Vec<U> {
    #[cfg(feature = "threads")]
    if items.len() > 1 {
        use rayon::prelude::*;
        return items.par_iter().with_max_len(1).map(work).collect();
    }
    items.iter().map(work).collect()
}

/// With fewer pixels, waking another thread takes about as long as the work.
pub(crate) const MIN_SHARED_PIXELS: usize = 1_500_000;

/// Makes `pixels` into `height` rows of `width` bytes, and calls `fill` with each and its number.
pub(crate) fn fill_rows(
    pixels: &mut Vec<u8>,
    [width, height]: [usize; 2],
    fill: impl Fn(usize, &mut [u8]) + Sync + Send,
) {
    pixels.truncate(width * height);
    pixels.reserve_exact(width * height - pixels.len());
    #[cfg(feature = "threads")]
    if width * height >= MIN_SHARED_PIXELS && rayon::current_num_threads() > 1 {
        use rayon::prelude::*;
        pixels.resize(width * height, 0);
        let rows = pixels.par_chunks_exact_mut(width).enumerate();
        return rows.with_min_len(64).for_each(|(y, row)| fill(y, row));
    }
    for y in 0..height {
        // A new row is cleared just before it is filled, so that it goes to memory once.
        pixels.resize(pixels.len().max((y + 1) * width), 0);
        fill(y, &mut pixels[y * width..][..width]);
    }
}
