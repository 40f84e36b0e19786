//! A transfer as an animated GIF.

use std::io::{self, Write};

use hcc2d_encode::{Pixels, Style};

use super::Broadcast;

/// In hundredths of a second. Browsers show any shorter frame for a tenth of a second.
const MIN_DELAY: u16 = 2;

impl Broadcast {
    /// Writes one pass as a GIF that loops, at about `per_second` screens a second and at most 50.
    pub fn write_gif(&self, output: impl Write, style: &Style, per_second: u32) -> io::Result<()> {
        let screen = |number| Ok::<_, crate::Error>(self.screen(number)?.to_pixels(style)?);
        let Pixels { width, height, .. } = screen(0).map_err(io::Error::other)?;
        // A picture has at most 16,384 pixels a side.
        let (width, height) = (width as u16, height as u16);
        let delay = MIN_DELAY.max((100.0 / f64::from(per_second.max(1))).round() as u16);

        let mut encoder = gif::Encoder::new(output, width, height, &[]).map_err(plain)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(plain)?;
        for number in 0..self.screen_count() {
            let (indices, palette) = indexed(&screen(number).map_err(io::Error::other)?);
            let frame = gif::Frame {
                delay,
                ..gif::Frame::from_palette_pixels(width, height, indices, palette, None)
            };
            encoder.write_frame(&frame).map_err(plain)?;
        }
        encoder.into_inner().map_err(plain)?.flush()
    }
}

/// Unwraps the output's own error, so that a caller can tell a closed pipe from a full disk.
fn plain(error: gif::EncodingError) -> io::Error {
    match error {
        gif::EncodingError::Io(cause) => cause,
        other => io::Error::other(other),
    }
}

/// An index for each pixel, and the colours that those stand for. A screen has only a few.
fn indexed(pixels: &Pixels) -> (Vec<u8>, Vec<u8>) {
    let (mut indices, mut palette) = (Vec::with_capacity(pixels.rgb.len() / 3), Vec::new());
    for run in pixels.rgb.as_chunks::<3>().0.chunk_by(|a, b| a == b) {
        let index = palette.iter().position(|known| *known == run[0]).unwrap_or_else(|| {
            palette.push(run[0]);
            palette.len() - 1
        });
        indices.resize(indices.len() + run.len(), index as u8);
    }
    (indices, palette.into_flattened())
}
