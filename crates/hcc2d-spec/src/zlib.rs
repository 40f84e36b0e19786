//! The compression and the checksum that HCC2DF, HCC2DST and PNG share.

use std::io::{BufRead, Read};

use flate2::Compression;
use flate2::bufread::{ZlibDecoder, ZlibEncoder};

/// Below this, zlib's own overhead eats the gain (HCC2D section 17.3).
const MIN_COMPRESSIBLE_BYTES: usize = 128;

/// The CRC-32 of `parts`, one after the other. `start` is that of whatever came before them, or zero.
pub fn crc32<T: AsRef<[u8]>>(start: u32, parts: impl IntoIterator<Item = T>) -> u32 {
    parts.into_iter().fold(start, |sum, part| zlib_rs::crc32::crc32(sum, part.as_ref()))
}

/// `content` compressed, if that makes it smaller than `percent` of its size.
pub fn compress_below(content: &[u8], percent: u64) -> Option<Vec<u8>> {
    if content.len() < MIN_COMPRESSIBLE_BYTES {
        return None;
    }
    let mut compressed = Vec::new();
    ZlibEncoder::new(content, Compression::default()).read_to_end(&mut compressed).ok()?;
    (compressed.len() as u64 * 100 < content.len() as u64 * percent).then_some(compressed)
}

/// Gives the bytes of `content`, compressed.
pub fn compressing(content: impl BufRead) -> impl Read {
    ZlibEncoder::new(content, Compression::default())
}

/// Gives what the zlib stream at the start of `compressed` holds.
pub fn decompressing(compressed: impl BufRead) -> impl Read {
    ZlibDecoder::new(compressed)
}

/// The zlib stream at the start of `compressed`, or `None` if it is broken or holds over `limit` bytes.
pub fn decompress(compressed: &[u8], limit: usize) -> Option<Vec<u8>> {
    let mut content = Vec::new();
    ZlibDecoder::new(compressed).take(limit as u64 + 1).read_to_end(&mut content).ok()?;
    (content.len() <= limit).then_some(content)
}
