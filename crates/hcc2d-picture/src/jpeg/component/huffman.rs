//! The bits of a JPEG scan, and the Huffman codes that they spell.

use std::iter::repeat_n;

/// A code and its number are found in one step if they have no more bits than this.
const QUICK_BITS: usize = 11;

/// In bits. Two codes with their numbers fit in the 56 that a refill leaves.
const LONGEST_CODE: usize = 16;
const LONGEST_NUMBER: u8 = 11;

/// A scan's bytes without their escapes and restart markers.
pub(super) struct Stream {
    bytes: Vec<u8>,
    /// Where each restart interval ends. A scan without markers is one interval.
    ends: Vec<usize>,
    units_in_interval: usize,
}

impl Stream {
    /// Takes a scan off the start of `rest`. `None` if no marker ends it.
    pub fn take(rest: &mut &[u8], restart_interval: usize) -> Option<Stream> {
        let (mut bytes, mut ends) = (Vec::with_capacity(rest.len()), Vec::new());
        loop {
            bytes.extend_from_slice(rest.split_off(..memchr::memchr(0xFF, rest)?)?);
            match *rest.get(1)? {
                0 => bytes.push(0xFF),
                0xD0..=0xD7 if restart_interval > 0 && ends.last() != Some(&bytes.len()) => {
                    ends.push(bytes.len())
                }
                _ => break,
            }
            *rest = &rest[2..];
        }
        ends.push(bytes.len());
        let units_in_interval = if restart_interval == 0 { usize::MAX } else { restart_interval };
        Some(Stream { bytes, ends, units_in_interval })
    }

    pub fn cursor(&self) -> Cursor<'_> {
        Cursor { stream: self, intervals_begun: 0, units_left: 0, bits: Bits::default(), carried: 0 }
    }
}

/// Where the reading of a stream has got to.
pub(super) struct Cursor<'a> {
    stream: &'a Stream,
    intervals_begun: usize,
    units_left: usize,
    pub bits: Bits<'a>,
    /// What one block passes to the next, until a restart: its mean (the DC coefficient), or a count of empty blocks.
    pub carried: i16,
}

impl Cursor<'_> {
    /// Starts up to `most` units, and says how many: a restart comes after those. `None` if the stream is damaged.
    #[inline]
    pub fn begin_units(&mut self, most: usize) -> Option<usize> {
        if self.units_left == 0 && self.is_at_end() {
            let Stream { bytes, ends, units_in_interval } = self.stream;
            let start = self.intervals_begun.checked_sub(1).map_or(0, |last| ends[last]);
            let length = ends.get(self.intervals_begun)? - start;
            self.bits = Bits { bytes: &bytes[start..], length, ..Bits::default() };
            (self.units_left, self.carried) = (*units_in_interval, 0);
            self.intervals_begun += 1;
        }
        let count = most.min(self.units_left);
        self.units_left -= count;
        (count > 0 && self.bits.bytes_read() <= self.bits.length).then_some(count)
    }

    /// Whether the codes that were read end in their interval's last byte, as they do unless it is damaged.
    pub fn is_at_end(&self) -> bool {
        self.bits.bytes_read() == self.bits.length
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
        if entry.0 == 0 {
            entry = table.work_out(self.word);
        }
        self.word <<= entry.bits();
        self.count -= u32::from(entry.bits());
        entry
    }

    /// The next `count` bits as they are, up to 15.
    #[inline(always)]
    pub fn plain(&mut self, count: u8) -> i16 {
        self.refill();
        let value = self.word >> 1 >> (63 - count);
        self.word <<= count;
        self.count -= u32::from(count);
        value as i16
    }

    /// The next bit. One refill lasts for many.
    #[inline(always)]
    pub fn one(&mut self) -> i16 {
        if self.count == 0 {
            self.refill();
        }
        let bit = self.word >> 63;
        (self.word, self.count) = (self.word << 1, self.count - 1);
        bit as i16
    }

    fn bytes_read(&self) -> usize {
        self.next - self.count as usize / 8
    }
}

#[cold]
fn last_word(bytes: &[u8], start: usize) -> u64 {
    u64::from_be_bytes(std::array::from_fn(|index| bytes.get(start + index).copied().unwrap_or(0)))
}

/// The step that ends a block: past all its coefficients.
pub(super) const END_OF_BLOCK: u8 = 64;

/// What one code stands for, with the number that follows it. It is one word, so that one load fetches it.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry(u32);

impl Entry {
    #[inline(always)]
    fn new(value: i16, step: u8, bits: u8) -> Entry {
        Entry((value as u32) << 16 | u32::from(step) << 8 | u32::from(bits))
    }

    #[inline(always)]
    pub fn value(self) -> i16 {
        (self.0 >> 16) as i16
    }

    /// How many places the coefficient lies after the last one.
    #[inline(always)]
    pub fn step(self) -> u8 {
        (self.0 >> 8) as u8
    }

    /// The length of the code and its number together.
    #[inline(always)]
    fn bits(self) -> u8 {
        self.0 as u8
    }
}

#[derive(Clone, Copy)]
struct Code {
    length: u8,
    /// The zeros that it skips in the high four bits, and its number's length in the low four.
    symbol: u8,
}

impl Code {
    /// Stands in for bits that are no code. The scan then loses step, which is noticed at its end.
    const INVALID: Code = Code { length: LONGEST_CODE as u8, symbol: 0 };

    /// `word` starts with this code.
    #[inline(always)]
    fn entry(self, word: u64) -> Entry {
        let (number, length) = (word << self.length, (self.symbol & 0xF).min(LONGEST_NUMBER));
        // A number whose first bit is zero is negative.
        let offset = !(number as i64 >> 63) as i16 & ((1 << length) - 1);
        let step = if self.symbol == 0 { END_OF_BLOCK } else { (self.symbol >> 4) + 1 };
        Entry::new((number >> 1 >> (63 - length)) as i16 - offset, step, self.length + length)
    }
}

pub(super) struct Table {
    /// A lookup table by the coming bits. Where those are too few, the entry is zero.
    quick: [Entry; 1 << QUICK_BITS],
    /// By the same bits, the first of `codes` that they could start.
    firsts: [u8; 1 << QUICK_BITS],
    /// The codes in order, each with the lowest value of [`LONGEST_CODE`] bits that lies past it.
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
            if usize::from(entry.bits()) <= QUICK_BITS {
                table.quick[prefix] = entry;
            }
        }
        Some(table)
    }

    /// The index of the code that `word` starts with. The search begins at `first`.
    #[inline(always)]
    fn position(&self, word: u64, first: u8) -> usize {
        let (bits, mut index) = ((word >> (64 - LONGEST_CODE)) as u32, usize::from(first));
        while self.codes.get(index).is_some_and(|&(end, _)| end <= bits) {
            index += 1;
        }
        index
    }

    #[cold]
    #[inline(always)]
    fn work_out(&self, word: u64) -> Entry {
        let index = self.position(word, self.firsts[(word >> (64 - QUICK_BITS)) as usize]);
        self.codes.get(index).map_or(Code::INVALID, |&(_, code)| code).entry(word)
    }
}
