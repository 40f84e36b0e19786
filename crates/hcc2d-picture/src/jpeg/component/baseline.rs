//! A file whose one scan holds every block whole.

use std::ops::Range;

use multiversion::multiversion;

use super::canvas::{self, Basis, Blocks};
use super::huffman::{Bits, Cursor, Table};
use super::scans::{Codes, Scan};
use super::size::Size;

/// A component's Huffman tables, of which this kind of scan needs both.
#[derive(Clone, Copy)]
struct Tables<'a> {
    mean: &'a Table,
    waves: &'a Table,
}

impl<'a> Tables<'a> {
    fn of(codes: &Codes<'a>) -> Option<Self> {
        Some(Tables { mean: codes.mean?, waves: codes.waves? })
    }
}

struct Unit<'a> {
    /// Its blocks of luminance in each row.
    across: usize,
    luma: Tables<'a>,
    colors: Vec<Tables<'a>>,
}

pub(super) fn decode(scan: &Scan, size: Size) -> Option<Vec<u8>> {
    let colors = scan.others[1].iter().map(Tables::of).collect::<Option<_>>()?;
    let unit = Unit { across: size.across, luma: Tables::of(&scan.own?)?, colors };
    let mut cursor = scan.stream.cursor();
    let pixels = canvas::draw(size, scan.quanta, |_, mut columns, batches, basis| {
        while !columns.is_empty() {
            let end = columns.start + cursor.begin_units(columns.len())?;
            read_units(&unit, &mut cursor, columns.start..end, batches, basis);
            columns.start = end;
        }
        Some(())
    });
    pixels.filter(|_| cursor.is_at_end())
}

#[multiversion(targets("x86_64+avx2+bmi2+movbe"))]
fn read_units(
    unit: &Unit,
    cursor: &mut Cursor,
    columns: Range<usize>,
    batches: &mut [Blocks],
    basis: &Basis,
) {
    // Local copies stay in registers.
    let (mut bits, mut mean) = (cursor.bits, cursor.carried);
    let Unit { across, luma, ref colors } = *unit;
    for column in columns {
        for blocks in &mut *batches {
            for block in column * across..(column + 1) * across {
                bits.refill();
                mean = mean.wrapping_add(bits.read(luma.mean).value());
                blocks.add(block, basis, 0, mean);
                read_waves(&mut bits, luma.waves, |index, value| blocks.add(block, basis, index, value));
            }
        }
        for color in colors {
            bits.refill();
            bits.read(color.mean);
            read_waves(&mut bits, color.waves, |_, _| ());
        }
    }
    (cursor.bits, cursor.carried) = (bits, mean);
}

/// Calls `add` with the place and value of each of a block's coefficients after the first.
/// `bits` must have one code ready.
#[inline(always)]
pub(super) fn read_waves(bits: &mut Bits, table: &Table, mut add: impl FnMut(usize, i16)) {
    let mut index = 0;
    // Says whether the block goes on.
    let mut read_one = |bits: &mut Bits| {
        let entry = bits.read(table);
        index += usize::from(entry.step());
        if index < 64 {
            add(index, entry.value());
        }
        index < 63
    };
    while read_one(bits) {
        bits.refill();
        if !read_one(bits) {
            break;
        }
    }
}
