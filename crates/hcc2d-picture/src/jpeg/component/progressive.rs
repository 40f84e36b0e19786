//! A file of any layout, whose scans may each add only some coefficients, or one more bit of them.
//! One component is read, and the others are passed over.

use std::ops::Range;

use multiversion::multiversion;

use super::baseline;
use super::canvas::{self, Basis, Blocks};
use super::huffman::{Bits, END_OF_BLOCK, Entry, Table};
use super::scans::{Codes, Scan, Scans};
use super::size::Size;

/// The most low bits that a scan may leave out.
const MAX_SHIFT: u8 = 13;

/// The step of the code for sixteen zeros.
const SIXTEEN_ZEROS: u8 = 16;

/// Every block of the component, row by row.
struct Coefficients {
    values: Vec<[i16; 64]>,
    /// For each block, a bit for each value after the mean that is not zero.
    filled: Vec<u64>,
    /// Blocks in a row.
    stride: usize,
}

/// A file that is damaged or cut short gives what it has if `takes_damaged`, and else `None`.
pub(super) fn decode(scans: &mut Scans, size: Size, takes_damaged: bool) -> Option<Vec<u8>> {
    let stride = size.columns * size.across;
    let count = stride * size.rows * size.down;
    let mut all = Coefficients { values: vec![[0; 64]; count], filled: vec![0; count], stride };
    let mut quanta = None;
    let mut read_scans = || {
        while let Some(scan) = scans.next_scan()? {
            let Some(own) = scan.own else { continue };
            quanta.get_or_insert(*scan.quanta);
            match (*scan.band.start(), *scan.band.end()) {
                _ if scan.shift > MAX_SHIFT => return None,
                (0, 0 | 63) => read_units(&scan, size, &mut all)?,
                (1.., _) if !scan.is_interleaved() => read_waves(&scan, own.waves?, size, &mut all)?,
                _ => return None,
            }
        }
        Some(())
    };
    read_scans().or(takes_damaged.then_some(()))?;
    canvas::draw(block_by_block(size), &quanta?, |row, columns, batches, basis| {
        add_blocks(&all, row, columns, &mut batches[0], basis);
        Some(())
    })
}

#[multiversion(targets("x86_64+avx2+bmi1"))]
fn add_blocks(all: &Coefficients, row: usize, columns: Range<usize>, blocks: &mut Blocks, basis: &Basis) {
    for x in columns {
        let values = &all.values[row * all.stride + x];
        for index in ones(all.filled[row * all.stride + x] | 1) {
            blocks.add(x, basis, index % 64, values[index % 64]);
        }
    }
}

/// The places of the bits that are set.
#[inline(always)]
fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        place
    })
}

/// The bits from `place` on.
#[inline(always)]
fn onwards(place: usize) -> u64 {
    u64::MAX.unbounded_shl(place as u32)
}

/// In a scan of one component, each block is a unit.
fn block_by_block(size: Size) -> Size {
    Size { across: 1, down: 1, columns: size.width.div_ceil(8), rows: size.height.div_ceil(8), ..size }
}

/// Reads a scan that has each block's mean, and perhaps all the rest of it.
fn read_units(scan: &Scan, size: Size, all: &mut Coefficients) -> Option<()> {
    let size = if scan.is_interleaved() { size } else { block_by_block(size) };
    // Returns the mean's number, and gives the other coefficients to `add`.
    let read = |bits: &mut Bits, codes: &Codes, add: &mut dyn FnMut(usize, i16)| {
        if scan.is_refinement {
            return Some(bits.one());
        }
        bits.refill();
        let mean = bits.read(codes.mean?).value();
        if *scan.band.end() > 0 {
            baseline::read_waves(bits, codes.waves?, add);
        }
        Some(mean)
    };
    let pass_over = |bits: &mut Bits, blocks: &[Codes]| {
        blocks.iter().try_for_each(|codes| read(bits, codes, &mut |_, _| ()).map(drop))
    };
    let (own, mut cursor) = (scan.own?, scan.stream.cursor());
    for row in 0..size.rows {
        for column in 0..size.columns {
            cursor.begin_units(1)?;
            pass_over(&mut cursor.bits, &scan.others[0])?;
            for y in row * size.down..(row + 1) * size.down {
                for block in (y * all.stride + column * size.across..).take(size.across) {
                    let (values, filled) = (&mut all.values[block], &mut all.filled[block]);
                    let mut add =
                        |index: usize, value: i16| (values[index], *filled) = (value, *filled | 1 << index);
                    let value = read(&mut cursor.bits, &own, &mut add)?;
                    cursor.carried = cursor.carried.wrapping_add(value);
                    values[0] |= if scan.is_refinement { value } else { cursor.carried } << scan.shift;
                }
            }
            pass_over(&mut cursor.bits, &scan.others[1])?;
        }
    }
    cursor.is_at_end().then_some(())
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+movbe"))]
fn read_waves(scan: &Scan, table: &Table, size: Size, all: &mut Coefficients) -> Option<()> {
    let (size, mut cursor) = (block_by_block(size), scan.stream.cursor());
    let band = onwards(*scan.band.start()) & !onwards(scan.band.end() + 1);
    for row in 0..size.rows {
        let mut blocks = row * all.stride..row * all.stride + size.columns;
        while !blocks.is_empty() {
            let count = cursor.begin_units(blocks.len())?;
            let (mut bits, mut empty_blocks) = (cursor.bits, cursor.carried);
            for block in blocks.by_ref().take(count) {
                let (values, filled) = (&mut all.values[block], &mut all.filled[block]);
                // The values that earlier scans gave get one more bit each, as the codes pass them.
                let mut old = if scan.is_refinement { *filled & band } else { 0 };
                let mut zeros = band & !old;
                while empty_blocks == 0 && zeros | old != 0 {
                    bits.refill();
                    let entry = bits.read(table);
                    if entry.value() == 0 && entry.step() != SIXTEEN_ZEROS {
                        empty_blocks = read_empty_blocks(&mut bits, entry);
                        break;
                    }
                    (1..entry.step()).for_each(|_| zeros &= zeros.wrapping_sub(1));
                    let index = zeros.trailing_zeros() as usize;
                    refine(&mut bits, values, old & !onwards(index), scan.shift);
                    *values.get_mut(index)? = entry.value() << scan.shift;
                    *filled |= u64::from(entry.value() != 0) << index;
                    (zeros, old) = (zeros & (zeros - 1), old & onwards(index));
                }
                refine(&mut bits, values, old, scan.shift);
                empty_blocks = (empty_blocks - 1).max(0);
            }
            (cursor.bits, cursor.carried) = (bits, empty_blocks);
        }
    }
    cursor.is_at_end().then_some(())
}

/// How many blocks have no more new values, counting this one.
#[inline(always)]
fn read_empty_blocks(bits: &mut Bits, entry: Entry) -> i16 {
    let length = if entry.step() == END_OF_BLOCK { 0 } else { entry.step() - 1 };
    1 << length | bits.plain(length)
}

/// Reads one more bit of each of the `chosen` values.
#[inline(always)]
fn refine(bits: &mut Bits, values: &mut [i16; 64], chosen: u64, shift: u8) {
    for index in ones(chosen) {
        values[index] = values[index].wrapping_add(values[index].signum() * (bits.one() << shift));
    }
}
