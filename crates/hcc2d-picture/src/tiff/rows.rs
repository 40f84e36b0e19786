//! From a chunk's expanded bytes to their places in the page.

use std::io;

use super::layout::{Chunk, Layout};
use super::samples::Narrower;

/// Takes one chunk's bytes, and refuses more once it has every row that lies in the page.
pub(super) struct Rows<'a, 'b> {
    layout: &'a Layout<'a>,
    chunk: &'a Chunk<'a>,
    narrower: &'a mut Narrower<'b>,
    page: &'a mut [u8],
    y: usize,
    /// The part of row `y` that has come so far.
    row: Vec<u8>,
    /// The latest whole row, with one byte for each sample.
    narrowed: Vec<u8>,
}

impl<'a, 'b> Rows<'a, 'b> {
    pub fn new(
        layout: &'a Layout,
        chunk: &'a Chunk,
        narrower: &'a mut Narrower<'b>,
        page: &'a mut [u8],
    ) -> Self {
        Rows { layout, chunk, narrower, page, y: chunk.top, row: Vec::new(), narrowed: Vec::new() }
    }

    /// Where colours are subsampled, one stored row holds several of the page's.
    pub fn row_bytes(&self) -> usize {
        let layout = self.layout;
        let samples = match layout.block_size() {
            [1, 1] => layout.chunk_width * layout.chunk_samples(),
            [across, down] => layout.chunk_width.div_ceil(across) * (across * down + 2),
        };
        (samples * layout.bits).div_ceil(8)
    }

    pub fn missing(&self) -> usize {
        self.chunk.top.saturating_add(self.layout.chunk_height).min(self.layout.height) - self.y
    }

    fn finish_row(&mut self) {
        self.narrower.narrow(&mut self.row, self.chunk.first_sample, &mut self.narrowed);
        match self.layout.block_size() {
            [1, 1] => self.place_pixels(),
            size => self.place_blocks(size),
        }
        self.row.clear();
    }

    fn place_pixels(&mut self) {
        let (layout, step, kept) = (self.layout, self.layout.chunk_samples(), self.layout.kept_samples());
        let target = &mut self.page
            [(self.y * layout.width + self.chunk.left) * kept..(self.y + 1) * layout.width * kept];
        if step == kept {
            let length = target.len().min(layout.chunk_width * step);
            target[..length].copy_from_slice(&self.narrowed[..length]);
        } else {
            let (pixels, count) = (target.chunks_exact_mut(kept).take(layout.chunk_width), step.min(kept));
            for (pixel, samples) in pixels.zip(self.narrowed.chunks_exact(step)) {
                pixel[self.chunk.first_sample..][..count].copy_from_slice(&samples[..count]);
            }
        }
        self.y += 1;
    }

    /// A block has the luminance of each of its pixels, and then the two colour differences that they share.
    fn place_blocks(&mut self, [across, down]: [usize; 2]) {
        let (width, lumas) = (self.layout.width, across * down);
        for line in 0..down.min(self.missing()) {
            let target = &mut self.page[(self.y * width + self.chunk.left) * 3..(self.y + 1) * width * 3];
            let pixels = self.narrowed.chunks_exact(lumas + 2).flat_map(|block| {
                block[line * across..][..across].iter().map(|&luma| [luma, block[lumas], block[lumas + 1]])
            });
            for (place, pixel) in
                target.as_chunks_mut().0.iter_mut().zip(pixels).take(self.layout.chunk_width)
            {
                *place = pixel;
            }
            self.y += 1;
        }
    }
}

impl io::Write for Rows<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.missing() == 0 {
            return Ok(0);
        }
        let taken = bytes.len().min(self.row_bytes() - self.row.len());
        self.row.extend_from_slice(&bytes[..taken]);
        if self.row.len() == self.row_bytes() {
            self.finish_row();
        }
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
