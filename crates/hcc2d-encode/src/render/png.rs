//! An indexed PNG file. The `png` crate would do, but its writer and tables add 25 kB to the web app's download.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use hcc2d_spec::zlib::crc32;

use super::Canvas;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const INDEXED_COLOR: u8 = 3;
const PER_METRE: u8 = 1;

/// Stores each byte as its difference from the one above, so that a repeated row is all zeros.
const FILTER_UP: u8 = 2;

/// The quick levels pack rows of zeros nearly as well as the slow ones.
const DEFLATE_LEVEL: u32 = 2;

const MAX_CHUNK_BYTES: usize = 1 << 20;

pub(super) fn write(canvas: &Canvas, size: [usize; 2]) -> io::Result<Vec<u8>> {
    let depth = match canvas.colors.len() {
        2 => 1,
        4 => 2,
        _ => 4,
    };
    let mut file = SIGNATURE.to_vec();
    let [width, height] = size.map(|side| (side as u32).to_be_bytes());
    // Compression, filtering and interlacing are all of the usual kind, which is zero.
    add_chunk(&mut file, b"IHDR", &[&width[..], &height, &[depth, INDEXED_COLOR, 0, 0, 0]].concat());
    if let Some(millimetres) = canvas.style.module_size {
        let density = ((f64::from(canvas.style.scale) * 1000.0 / millimetres).round() as u32).to_be_bytes();
        add_chunk(&mut file, b"pHYs", &[&density[..], &density, &[PER_METRE]].concat());
    }
    add_chunk(&mut file, b"PLTE", canvas.colors.as_flattened());
    for part in compressed_rows(canvas, depth.into())?.chunks(MAX_CHUNK_BYTES) {
        add_chunk(&mut file, b"IDAT", part);
    }
    add_chunk(&mut file, b"IEND", &[]);
    Ok(file)
}

fn add_chunk(file: &mut Vec<u8>, kind: &[u8; 4], data: &[u8]) {
    let (length, checksum) = (data.len() as u32, crc32(0, [kind, data]));
    for part in [&length.to_be_bytes(), kind, data, &checksum.to_be_bytes()] {
        file.extend_from_slice(part);
    }
}

fn compressed_rows(canvas: &Canvas, depth: usize) -> io::Result<Vec<u8>> {
    let scale = canvas.style.scale as usize;
    let mut stream = ZlibEncoder::new(Vec::new(), Compression::new(DEFLATE_LEVEL));
    let (mut above, mut line) = (Vec::new(), Vec::new());
    for modules in canvas.rows() {
        let packed = pack(modules, scale, depth);
        above.resize(packed.len(), 0);
        line.clear();
        line.push(FILTER_UP);
        line.extend(packed.iter().zip(&above).map(|(own, &above)| own.wrapping_sub(above)));
        stream.write_all(&line)?;
        line[1..].fill(0);
        (1..scale).try_for_each(|_| stream.write_all(&line))?;
        above = packed;
    }
    stream.finish()
}

/// One row of pixels at `depth` bits each, the first in the high bits.
fn pack(modules: &[u8], scale: usize, depth: usize) -> Vec<u8> {
    let mut packed = vec![0; (modules.len() * scale * depth).div_ceil(8)];
    for (x, &index) in modules.iter().enumerate() {
        for bit in (x * scale..(x + 1) * scale).map(|pixel| pixel * depth) {
            packed[bit / 8] |= index << (8 - depth - bit % 8);
        }
    }
    packed
}
