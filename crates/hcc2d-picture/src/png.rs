//! PNG of any depth, and every frame of an animated one.

use std::io::Cursor;

use image::metadata::Orientation;
use png::{BitDepth, BlendOp, DisposeOp, FrameControl, Transformations};

use crate::colors::{over, to_rgba};
use crate::depth;
use crate::error::{FileError, broken, checked_size};
use crate::opened::{Cost, Opened};
use crate::page::Page;

type Reader<'a> = png::Reader<Cursor<&'a [u8]>>;

fn png_error(reason: impl ToString) -> FileError {
    broken("PNG", reason)
}

pub(crate) fn open(bytes: &[u8]) -> Result<Opened<'_>, FileError> {
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(Transformations::EXPAND);
    // Viewers ignore a wrong checksum, so files with one are in use.
    decoder.ignore_checksums(true);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let (width, height) = decoder.read_header_info().map_err(png_error)?.size();
    let pixels = checked_size(width, height)?;
    let mut reader = decoder.read_info().map_err(png_error)?;
    let (width, height, channels) = (width as usize, height as usize, reader.output_color_type().0.samples());
    let deep_bytes = if is_deep(&reader) { 2 * channels as u64 } else { 0 };
    let exif = reader.info().exif_metadata.as_deref();
    let orientation = exif.and_then(Orientation::from_exif_chunk).unwrap_or(Orientation::NoTransforms);

    let Some(animation) = reader.info().animation_control else {
        return Ok(Opened::single(Cost::of(pixels, channels).working(deep_bytes), move || {
            let (samples, flaw) = next_frame(&mut reader)?;
            Ok(Page::from_channels(samples, width, height, channels)?.oriented(orientation).flawed(flaw))
        }));
    };
    // The first picture may be a still for viewers that do not animate, which is not counted as a frame.
    let count =
        (animation.num_frames as usize).saturating_add(usize::from(reader.info().frame_control.is_none()));
    let mut canvas = Canvas { width, height, rgba: Vec::new() };
    let frames = (0..count).map(move |_| {
        let (frame, flaw) = next_frame(&mut reader)?;
        let picture = match reader.info().frame_control {
            Some(control) => Page::from_channels(canvas.draw(&frame, channels, &control), width, height, 4),
            None => Page::from_channels(frame, width, height, channels),
        };
        picture.map(|picture| picture.oriented(orientation).flawed(flaw))
    });
    Ok(Opened::animation(Cost::of(pixels, 4).working(8 + deep_bytes), frames))
}

fn is_deep(reader: &Reader) -> bool {
    reader.output_color_type().1 == BitDepth::Sixteen
}

/// One byte for each sample. A frame that breaks off is black from there on, and comes with the reason.
fn next_frame(reader: &mut Reader) -> Result<(Vec<u8>, Option<FileError>), FileError> {
    let too_large = || png_error("it is too large");
    let mut samples = vec![0; reader.output_buffer_size().ok_or_else(too_large)?];
    let flaw = reader.next_frame(&mut samples).err().map(png_error);
    if let Some(error) = flaw.clone().filter(|_| samples.iter().all(|&sample| sample == 0)) {
        return Err(error);
    }
    if let Some(FrameControl { width, height, .. }) = reader.info().frame_control {
        samples.truncate(reader.output_line_size(width).ok_or_else(too_large)? * height as usize);
    }
    if is_deep(reader) {
        let deep = samples.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair));
        samples = depth::to_bytes(deep, reader.output_color_type().0.samples());
    }
    Ok((samples, flaw))
}

/// What earlier frames have left for the next to be drawn over.
struct Canvas {
    width: usize,
    height: usize,
    rgba: Vec<u8>,
}

impl Canvas {
    /// The whole picture while `frame` is shown. The png crate has checked that the frame lies within it.
    fn draw(&mut self, frame: &[u8], channels: usize, control: &FrameControl) -> Vec<u8> {
        self.rgba.resize(self.width * self.height * 4, 0);
        let mut shown = self.rgba.clone();
        for (y, row) in frame.chunks_exact(control.width as usize * channels).enumerate() {
            let start = ((control.y_offset as usize + y) * self.width + control.x_offset as usize) * 4;
            let span = start..start + control.width as usize * 4;
            for (pixel, samples) in
                shown[span.clone()].as_chunks_mut().0.iter_mut().zip(row.chunks_exact(channels))
            {
                let new = to_rgba(samples);
                *pixel = if control.blend_op == BlendOp::Over { over(new, *pixel) } else { new };
            }
            match control.dispose_op {
                DisposeOp::None => self.rgba[span.clone()].copy_from_slice(&shown[span]),
                DisposeOp::Background => self.rgba[span].fill(0),
                DisposeOp::Previous => {}
            }
        }
        shown
    }
}

/// The bytes up to the end of the first picture's last chunk.
pub(crate) fn length(bytes: &[u8]) -> Option<usize> {
    const SIGNATURE_BYTES: usize = 8;
    /// A chunk's length, name and checksum.
    const FRAMING_BYTES: usize = 12;
    let mut end = SIGNATURE_BYTES;
    loop {
        let (length, rest) = bytes.get(end..)?.split_first_chunk()?;
        end = end.checked_add(FRAMING_BYTES)?.checked_add(u32::from_be_bytes(*length) as usize)?;
        if rest.starts_with(b"IEND") {
            return Some(end);
        }
    }
}
