//! Expands a chunk's stored bytes.

use std::borrow::Cow;
use std::io::{self, Write};

use hayro_ccitt::{DecodeSettings, DecoderContext, EncodingMode};

use super::layout::{Compression, Layout, tiff_error};
use super::rows::Rows;
use crate::error::FileError;
use crate::jpeg::Jpeg;

pub(super) fn expand(layout: &Layout, stored: &[u8], rows: &mut Rows) -> Result<(), FileError> {
    let stored: Cow<[u8]> = match layout.is_bit_reversed {
        true => stored.iter().map(|byte| byte.reverse_bits()).collect(),
        false => stored.into(),
    };
    let outcome = match layout.compression {
        Compression::None => rows.write_all(&stored),
        Compression::PackBits => unpack_bits(&stored, rows),
        Compression::Lzw => {
            // Programs from before TIFF 6.0 pack their LZW codes as GIF does. The first code shows which order is used.
            let mut decoder = match *stored {
                [0, second, ..] if second & 1 == 1 => weezl::decode::Decoder::new(weezl::BitOrder::Lsb, 8),
                _ => weezl::decode::Decoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8),
            };
            let mut stream = decoder.into_stream(&mut *rows);
            // The default is 16 MiB, for each of what may be thousands of strips.
            stream.set_buffer_size(1 << 16);
            stream.decode_all(&*stored).status
        }
        Compression::Deflate => io::copy(&mut flate2::bufread::ZlibDecoder::new(&*stored), rows).map(drop),
        Compression::Zstandard => ruzstd::decoding::StreamingDecoder::new(&*stored)
            .map_err(io::Error::other)
            .and_then(|mut decoder| io::copy(&mut decoder, rows).map(drop)),
        Compression::Jpeg | Compression::OldJpeg => jpeg(layout, &stored, rows),
        Compression::FaxRunLength | Compression::FaxGroup3 { .. } | Compression::FaxGroup4 => {
            fax(layout, &stored, rows)
        }
    };
    // Once every row is there, what follows does not matter.
    match outcome {
        _ if rows.missing() == 0 => Ok(()),
        Ok(()) => Err(tiff_error("it is cut short")),
        Err(error) => Err(tiff_error(error)),
    }
}

fn unpack_bits(mut stored: &[u8], rows: &mut Rows) -> io::Result<()> {
    loop {
        stored = match stored {
            [0x80, rest @ ..] => rest,
            [count @ 0..0x80, rest @ ..] => {
                let (literal, rest) = rest.split_at(rest.len().min(usize::from(*count) + 1));
                rows.write_all(literal)?;
                rest
            }
            [count, byte, rest @ ..] => {
                rows.write_all(&[*byte; 128][..257 - usize::from(*count)])?;
                rest
            }
            _ => return Ok(()),
        }
    }
}

fn jpeg(layout: &Layout, stored: &[u8], rows: &mut Rows) -> io::Result<()> {
    // The shared tables are a JPEG file of their own. Its end marker and the chunk's start marker are dropped.
    let whole = match (layout.jpeg_tables.split_last_chunk::<2>(), stored.split_first_chunk::<2>()) {
        (Some((tables, _)), Some((_, scan))) => Cow::from([tables, scan].concat()),
        _ => stored.into(),
    };
    let jpeg = Jpeg::open(&whole).map_err(io::Error::other)?;
    // Its last rows of blocks may reach past the page.
    let most_rows = layout.chunk_height.min(layout.height.max(4096)).saturating_add(32);
    if jpeg.width() != layout.chunk_width || jpeg.height() > most_rows {
        return Err(io::Error::other("one of its JPEG parts has the wrong size"));
    }
    rows.write_all(&jpeg.components().map_err(io::Error::other)?)
}

fn fax(layout: &Layout, stored: &[u8], rows: &mut Rows) -> io::Result<()> {
    let settings = DecodeSettings {
        columns: layout.chunk_width as u32,
        rows: rows.missing() as u32,
        end_of_block: true,
        end_of_line: false,
        rows_are_byte_aligned: layout.compression == Compression::FaxRunLength,
        encoding: match layout.compression {
            Compression::FaxGroup4 => EncodingMode::Group4,
            Compression::FaxGroup3 { is_two_dimensional: true } => EncodingMode::Group3_2D,
            _ => EncodingMode::Group3_1D,
        },
        strict: false,
    };
    if layout.bits * layout.chunk_samples() != 1 {
        return Err(io::Error::other("it has fax compression, and is not black and white"));
    }
    let expected = rows.missing();
    let mut lines = FaxLines { packed: vec![0; rows.row_bytes()], width: settings.columns, rows };
    let outcome = hayro_ccitt::decode(stored, &mut lines, &mut DecoderContext::new(settings));
    if lines.rows.missing() == expected {
        outcome.map_err(|error| io::Error::other(error.to_string()))?;
    }
    // A fax that broke off may still show its symbol, so the rest is left blank.
    (0..lines.rows.missing()).for_each(|_| hayro_ccitt::Decoder::push_row(&mut lines, &[]));
    Ok(())
}

struct FaxLines<'a, 'b, 'c> {
    rows: &'a mut Rows<'b, 'c>,
    width: u32,
    packed: Vec<u8>,
}

impl hayro_ccitt::Decoder for FaxLines<'_, '_, '_> {
    fn push_row(&mut self, changes: &[u32]) {
        self.packed.fill(0);
        for run in changes.chunks(2) {
            for x in run[0]..run.get(1).copied().unwrap_or(self.width) {
                self.packed[x as usize / 8] |= 0x80 >> (x % 8);
            }
        }
        // This fails only for rows past the chunk's end, which are not wanted.
        let _ = self.rows.write_all(&self.packed);
    }
}
