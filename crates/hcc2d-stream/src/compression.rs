//! Whether a file is sent compressed, and its compressed copy.

use std::io;

use hcc2d_spec::zlib;

use crate::MAX_FILE_BYTES;
use crate::shard::EMPTY_STREAM;
use crate::store::{Spill, Store};

/// The file is sent compressed if that takes it below this share of its size.
pub(crate) const WORTHWHILE_PERCENT: u64 = 98;

/// A large file is tried in this many places first, as most are compressed already.
const PROBES: usize = 128;
const PROBE_BYTES: usize = 1 << 15;

/// The compressed copy of `content`, if that is worth sending.
pub(crate) fn compressed(content: &Store, spill: Option<&Spill>) -> io::Result<Option<Store>> {
    let size = content.size();
    if size == 0 {
        return Ok(Some(EMPTY_STREAM.to_vec().into()));
    }
    if size <= MAX_FILE_BYTES {
        return Ok(zlib::compress_below(&content.read_at(0, size)?, WORTHWHILE_PERCENT).map(Store::from));
    }
    let probes = (0..PROBES).map(|probe| content.read_at(size / PROBES * probe, PROBE_BYTES));
    if zlib::compress_below(&probes.collect::<io::Result<Vec<_>>>()?.concat(), WORTHWHILE_PERCENT).is_none() {
        return Ok(None);
    }
    let mut copy = Store::new(spill);
    io::copy(&mut zlib::compressing(content.reader()), &mut copy)?;
    Ok((copy.size() as u64 * 100 < size as u64 * WORTHWHILE_PERCENT).then_some(copy))
}
