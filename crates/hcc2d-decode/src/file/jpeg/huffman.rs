//! The bits of a JPEG scan, and the Huffman codes that they spell.

use std::iter::repeat_n;

/// A code and its number are found in one step if they have no more bits than this.
const QUICK_BITS: usize = 11;

/// In bits. Two codes with their numbers fit in the 56 that a refill leaves.
const LONGEST_CODE: usize = 16;
const LONGEST_NUMBER: u8 = 11;

/// A scan's bytes without their escapes and restart markers.
pub(super) struct Scan {
    bytes: Vec<u8>,
    /// Where each restart interval ends. A scan without markers is one interval.
    ends: Vec<usize>,
}

impl Scan {
    /// `rest` starts with the scan. `None` if no marker ends it.
    pub fn new(mut rest: &[u8]) -> Option<Scan> {
        let mut scan = Scan { bytes: Vec::with_capacity(rest.len()), ends: Vec::new() };
        loop {
            let escape = memchr::memchr(0xFF, rest)?;
            scan.bytes.extend_from_slice(&rest[..escape]);
            match *rest.get(escape + 1)? {
                0 => scan.bytes.push(0xFF),
                0xD0..=0xD7 => scan.ends.push(scan.bytes.len()),
                _ => break,
            }
            rest = &rest[escape + 2..];
        }
        scan.ends.push(scan.bytes.len());
        Some(scan)
    }

    pub fn intervals(&self) -> impl Iterator<Item = Bits<'_>> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| Bits {
            bytes: &self.bytes[start..],
            length: end - start,
            ..Bits::default()
        })
    }
}

/// The bits of one restart interval.
#[derive(Clone, Copy, Default)]
pub(super) struct Bits<'a> {
    /// From the interval's start to the scan's end.
    bytes: &'a [u8],
    length: usize,
    /// The first byte that is not whole in `word`.
    next: usize,
    /// The coming bits, from the top down, and how many of them there are.
    word: u64,
    count: u32,
}

impl Bits<'_> {
    /// Makes two more codes ready to be read.
    #[inline(always)]
    pub fn refill(&mut self) {
        let fresh = match self.bytes.get(self.next..).and_then(<[u8]>::first_chunk) {
            Some(&eight) => u64::from_be_bytes(eight),
            None => last_word(self.bytes, self.next),
        };
        self.word |= fresh >> self.count;
        self.next += (self.count as usize ^ 63) / 8;
        self.count |= 56;
    }

    #[inline(always)]
    pub fn read(&mut self, table: &Table) -> Entry {
        let mut entry = table.quick[(self.word >> (64 - QUICK_BITS)) as usize];
        if entry.bits == 0 {
            entry = table.work_out(self.word);
        }
        self.word <<= entry.bits;
        self.count -= u32::from(entry.bits);
        entry
    }

    /// Whether the codes that were read end in the interval's last byte, as they do unless it is damaged.
    pub fn is_used_up(&self) -> bool {
        self.bytes_read() == self.length
    }

    pub fn is_overrun(&self) -> bool {
        self.bytes_read() > self.length
    }

    fn bytes_read(&self) -> usize {
        self.next - self.count as usize / 8
    }
}

#[cold]
fn last_word(bytes: &[u8], start: usize) -> u64 {
    u64::from_be_bytes(std::array::from_fn(|index| bytes.get(start + index).copied().unwrap_or(0)))
}

/// What one code stands for, with the number that follows it.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub value: i16,
    /// How many places the coefficient lies after the last one. The end of a block is past all of them.
    pub step: u8,
    /// Of the code and the number together.
    bits: u8,
}

#[derive(Clone, Copy)]
struct Code {
    length: u8,
    /// The zeros that it skips in the high four bits, and its number's length in the low four.
    symbol: u8,
}

impl Code {
    /// Stands in for bits that are no code. The scan then loses step, which its end shows.
    const INVALID: Code = Code { length: LONGEST_CODE as u8, symbol: 0 };

    /// `word` starts with this code.
    #[inline(always)]
    fn entry(self, word: u64) -> Entry {
        let (number, length) = (word << self.length, (self.symbol & 0xF).min(LONGEST_NUMBER));
        // A number whose first bit is zero is negative.
        let offset = !(number as i64 >> 63) as i16 & ((1 << length) - 1);
        Entry {
            value: (number >> 1 >> (63 - length)) as i16 - offset,
            step: if self.symbol == 0 { 64 } else { (self.symbol >> 4) + 1 },
            bits: self.length + length,
        }
    }
}

pub(super) struct Table {
    /// By the coming bits. Where those are too few, the entry is zero.
    quick: [Entry; 1 << QUICK_BITS],
    /// By the same bits, the first of `codes` that they could start.
    firsts: [u8; 1 << QUICK_BITS],
    /// In order, each with the least [`LONGEST_CODE`] bits that lie past it.
    codes: Vec<(u32, Code)>,
}

impl Table {
    /// `counts` says how many of `symbols` have codes of each length. `None` if so many cannot exist.
    pub fn new(counts: &[u8; LONGEST_CODE], symbols: &[u8]) -> Option<Table> {
        let lengths = (1..).zip(counts).flat_map(|(length, &count)| repeat_n(length, count.into()));
        let (mut codes, mut end) = (Vec::new(), 0);
        for (length, &symbol) in lengths.zip(symbols) {
            end += 1 << (LONGEST_CODE - usize::from(length));
            codes.push((end, Code { length, symbol }));
        }
        if end > 1 << LONGEST_CODE || codes.len() > usize::from(u8::MAX) {
            return None;
        }
        let mut table =
            Table { quick: [Entry::default(); 1 << QUICK_BITS], firsts: [0; 1 << QUICK_BITS], codes };
        for prefix in 0..1 << QUICK_BITS {
            let word = (prefix as u64) << (64 - QUICK_BITS);
            let first = table.position(word, table.firsts[prefix.max(1) - 1]);
            table.firsts[prefix] = first as u8;
            let entry = table.work_out(word);
            if usize::from(entry.bits) <= QUICK_BITS {
                table.quick[prefix] = entry;
            }
        }
        Some(table)
    }

    /// Among the codes from `first` on, that of the one that starts `word`.
    #[inline(always)]
    fn position(&self, word: u64, first: u8) -> usize {
        let (bits, mut index) = ((word >> (64 - LONGEST_CODE)) as u32, usize::from(first));
        while self.codes.get(index).is_some_and(|&(end, _)| end <= bits) {
            index += 1;
        }
        index
    }

    #[inline(always)]
    fn work_out(&self, word: u64) -> Entry {
        let index = self.position(word, self.firsts[(word >> (64 - QUICK_BITS)) as usize]);
        self.codes.get(index).map_or(Code::INVALID, |&(_, code)| code).entry(word)
    }
}
