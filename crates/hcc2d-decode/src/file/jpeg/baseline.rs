//! The luminance of an ordinary camera's JPEG. Decoding it takes longer than finding its symbols, so
//! this does that alone, and declines a file that is unusual or damaged in any way.

use std::ops::Range;

use multiversion::multiversion;

use super::block::{BATCH, Basis, Blocks, transform};
use super::headers::{Headers, Segment};
use super::huffman::{Bits, Scan, Table};

/// The Huffman tables of one component: for a block's mean, and for its other coefficients.
#[derive(Clone, Copy)]
struct Codes<'a> {
    mean: &'a Table,
    waves: &'a Table,
}

/// How a scan is laid out. Its unit is a few blocks of luminance, and then one of each colour difference.
struct Layout<'a> {
    /// A unit's blocks of luminance.
    across: usize,
    down: usize,
    /// For luminance, and then for any colours.
    codes: Vec<Codes<'a>>,
    basis: Basis,
}

/// Where the reading of a restart interval has got to.
#[derive(Clone, Copy, Default)]
struct Cursor<'a> {
    bits: Bits<'a>,
    /// The last block's mean. Each is stored as its difference from that.
    mean: i16,
    units_left: usize,
}

/// One byte for each pixel. The components must be grey or YCbCr, in a [usual](Headers::is_usual) layout.
pub(super) fn luminance(bytes: &[u8], headers: &Headers) -> Option<Vec<u8>> {
    let tables = Tables::read(bytes, &headers.segments)?;
    let (layout, scan) = (tables.layout(headers)?, Scan::new(&bytes[headers.segments.last()?.range.end..])?);
    let (width, height) = (usize::from(headers.width), usize::from(headers.height));
    let (columns, rows) = (width.div_ceil(8 * layout.across), height.div_ceil(8 * layout.down));
    let interval = if tables.restart_interval == 0 { columns * rows } else { tables.restart_interval };

    let (mut intervals, mut cursor) = (scan.intervals(), Cursor::default());
    let (mut blocks, mut lines) = ([Blocks::default(), Blocks::default()], [[0; 8 * BATCH]; 8]);
    let stride = (columns * layout.across).next_multiple_of(BATCH);
    let (mut strip, mut pixels) = (vec![0; 8 * stride * 8 * layout.down], Vec::with_capacity(width * height));
    let units_at_once = BATCH / layout.across;
    for row in 0..rows {
        for (batch, first) in (0..columns).step_by(units_at_once).enumerate() {
            let mut units = 0..units_at_once.min(columns - first);
            while !units.is_empty() {
                if cursor.units_left == 0 {
                    let bits = intervals.next().filter(|_| cursor.bits.is_used_up())?;
                    cursor = Cursor { bits, mean: 0, units_left: interval };
                }
                let end = units.end.min(units.start + cursor.units_left);
                read_units(&layout, &mut cursor, units.start..end, &mut blocks);
                units.start = end;
            }
            for (blocks, part) in blocks.iter_mut().zip(strip.chunks_mut(8 * stride * 8)) {
                transform(blocks, &layout.basis, &mut lines);
                for (line, target) in lines.iter().zip(part.chunks_mut(8 * stride)) {
                    target.as_chunks_mut().0[batch] = *line;
                }
            }
        }
        if cursor.bits.is_overrun() {
            return None;
        }
        for line in strip.chunks(8 * stride).take(height - row * 8 * layout.down) {
            pixels.extend_from_slice(&line[..width]);
        }
    }
    cursor.bits.is_used_up().then_some(pixels)
}

/// Reads these `units` of a batch into `blocks`, which has one batch for each row of a unit's blocks.
#[multiversion(targets("x86_64+avx2+bmi2+movbe"))]
fn read_units(layout: &Layout, cursor: &mut Cursor, units: Range<usize>, blocks: &mut [Blocks; 2]) {
    let Cursor { mut bits, mut mean, .. } = *cursor;
    let Layout { across, down, ref basis, .. } = *layout;
    let (luma, colors) = (layout.codes[0], &layout.codes[1..]);
    cursor.units_left -= units.len();
    for unit in units {
        for blocks in &mut blocks[..down] {
            for block in unit * across..(unit + 1) * across {
                bits.refill();
                mean = mean.wrapping_add(bits.read(luma.mean).value);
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
    (cursor.bits, cursor.mean) = (bits, mean);
}

/// Calls `add` with the place and value of each of a block's coefficients after the first.
/// `bits` must have one code ready.
#[inline(always)]
fn read_waves(bits: &mut Bits, table: &Table, mut add: impl FnMut(usize, i16)) {
    let mut index = 0;
    // Says whether the block goes on.
    let mut read_one = |bits: &mut Bits| {
        let entry = bits.read(table);
        index += usize::from(entry.step);
        if index < 64 {
            add(index, entry.value);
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

/// What the segments before the scan define.
#[derive(Default)]
struct Tables<'a> {
    quanta: [Option<[u16; 64]>; 4],
    /// For means, and for the other coefficients.
    huffman: [[Option<Box<Table>>; 4]; 2],
    restart_interval: usize,
    /// Each component's number, sampling and table of quanta.
    frame: &'a [[u8; 3]],
    /// Each component's number and Huffman tables.
    scan: &'a [[u8; 2]],
}

impl<'a> Tables<'a> {
    fn read(bytes: &'a [u8], segments: &[Segment]) -> Option<Self> {
        let mut tables = Tables::default();
        for Segment { marker, range } in segments {
            match (marker, &bytes[range.clone()]) {
                (0xDB, body) => tables.define_quanta(body)?,
                (0xC4, body) => tables.define_codes(body)?,
                (0xDD, &[high, low]) => tables.restart_interval = u16::from_be_bytes([high, low]).into(),
                (0xC0 | 0xC1, [8, _, _, _, _, _, components @ ..]) => tables.frame = components.as_chunks().0,
                (0xDA, [_, components @ .., 0, 63, 0]) => tables.scan = components.as_chunks().0,
                _ => return None,
            }
        }
        Some(tables)
    }

    fn define_quanta(&mut self, mut body: &[u8]) -> Option<()> {
        while let Some((&name, rest)) = body.split_first() {
            let width = if name >> 4 == 0 { 1 } else { 2 };
            let values;
            (values, body) = rest.split_at_checked(64 * width)?;
            let value = |index: usize| {
                values[index * width..][..width].iter().fold(0, |value, &byte| value << 8 | u16::from(byte))
            };
            *self.quanta.get_mut(usize::from(name & 0xF))? = Some(std::array::from_fn(value));
        }
        Some(())
    }

    fn define_codes(&mut self, mut body: &[u8]) -> Option<()> {
        while let Some((&name, rest)) = body.split_first() {
            let (counts, rest) = rest.split_first_chunk()?;
            let symbols;
            (symbols, body) = rest.split_at_checked(counts.iter().copied().map(usize::from).sum())?;
            let slot = self.huffman.get_mut(usize::from(name >> 4))?.get_mut(usize::from(name & 0xF))?;
            *slot = Some(Box::new(Table::new(counts, symbols)?));
        }
        Some(())
    }

    fn layout(&self, headers: &Headers) -> Option<Layout<'_>> {
        let &[_, sampling, quanta] = self.frame.first()?;
        let (in_frame, in_scan) =
            (self.frame.iter().map(|part| part[0]), self.scan.iter().map(|part| part[0]));
        if !in_frame.eq(in_scan) {
            return None;
        }
        // A lone component has one block to a unit, whatever its sampling says.
        let sampling = if headers.sampling.len() == 1 { 0x11 } else { usize::from(sampling) };
        let table = |class: usize, name: u8| self.huffman[class].get(usize::from(name))?.as_deref();
        let codes = |&[_, names]: &[u8; 2]| {
            Some(Codes { mean: table(0, names >> 4)?, waves: table(1, names & 0xF)? })
        };
        Some(Layout {
            across: sampling >> 4,
            down: sampling & 0xF,
            codes: self.scan.iter().map(codes).collect::<Option<_>>()?,
            basis: Basis::new(self.quanta.get(usize::from(quanta))?.as_ref()?),
        })
    }
}
