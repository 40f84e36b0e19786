//! The scans of a file, each with the tables that the segments before it define.

use std::ops::RangeInclusive;

use super::huffman::{Stream, Table};

/// A file needs a few dozen, but can repeat them without end.
const MAX_SEGMENTS: usize = 128;

/// The Huffman tables of one component: for a block's mean (DC), and for its other coefficients (AC).
#[derive(Clone, Copy)]
pub(super) struct Codes<'a> {
    pub mean: Option<&'a Table>,
    pub waves: Option<&'a Table>,
}

pub(super) struct Scan<'a> {
    /// For the component that is wanted, if the scan holds it.
    pub own: Option<Codes<'a>>,
    /// For each block of the other components in a unit: those before the wanted one, and those after.
    pub others: [Vec<Codes<'a>>; 2],
    /// The quantisation table, by which the wanted component's coefficients were divided.
    pub quanta: &'a [u16; 64],
    /// The coefficients that it holds, and how many of their low bits it leaves out.
    pub band: RangeInclusive<usize>,
    pub shift: u8,
    /// Whether an earlier scan gave the higher bits.
    pub is_refinement: bool,
    pub stream: Stream,
}

impl Scan<'_> {
    pub fn is_interleaved(&self) -> bool {
        self.others.iter().any(|blocks| !blocks.is_empty())
    }
}

#[derive(Default)]
pub(super) struct Scans<'a> {
    /// The place of the wanted component among the frame's.
    wanted: usize,
    rest: &'a [u8],
    segments: usize,
    quanta: [Option<[u16; 64]>; 4],
    /// For means, and for the other coefficients.
    huffman: [[Option<Box<Table>>; 4]; 2],
    restart_interval: usize,
    /// Each component's number, sampling and quantisation table. Luminance is the first.
    components: &'a [[u8; 3]],
}

impl<'a> Scans<'a> {
    pub fn new(bytes: &'a [u8], wanted: usize) -> Self {
        Scans { wanted, rest: bytes.get(2..).unwrap_or_default(), ..Scans::default() }
    }

    /// `Some(None)` at the file's proper end, and `None` if it is declined.
    pub fn next_scan(&mut self) -> Option<Option<Scan<'_>>> {
        while self.segments < MAX_SEGMENTS {
            let (marker, length) = match *self.rest {
                [0xFF, 0xD9, ..] => return Some(None),
                [0xFF, 0xFF, ..] => {
                    self.rest = &self.rest[1..];
                    continue;
                }
                [0xFF, marker, high, low, ..] => (marker, usize::from(u16::from_be_bytes([high, low]))),
                _ => return None,
            };
            let body = self.rest.get(4..2 + length)?;
            self.rest = &self.rest[2 + length..];
            self.segments += 1;
            match (marker, body) {
                (0xC0..=0xC2, [8, _, _, _, _, _, components @ ..]) => {
                    self.components = components.as_chunks().0
                }
                (0xC4, _) => self.define_codes(body)?,
                (0xDA, _) => return self.start_scan(body).map(Some),
                (0xDB, _) => self.define_quanta(body)?,
                (0xDD, &[high, low]) => self.restart_interval = u16::from_be_bytes([high, low]).into(),
                // Comments, EXIF data and the like.
                (0xE0..=0xFE, _) => {}
                _ => return None,
            }
        }
        None
    }

    fn define_quanta(&mut self, mut body: &[u8]) -> Option<()> {
        while let Some(&name) = body.split_off_first() {
            let width = if name >> 4 == 0 { 1 } else { 2 };
            let values = body.split_off(..64 * width)?;
            let value = |index: usize| {
                values[index * width..][..width].iter().fold(0, |value, &byte| value << 8 | u16::from(byte))
            };
            *self.quanta.get_mut(usize::from(name & 0xF))? = Some(std::array::from_fn(value));
        }
        Some(())
    }

    fn define_codes(&mut self, mut body: &[u8]) -> Option<()> {
        while let Some(&name) = body.split_off_first() {
            let counts = body.split_off(..16)?;
            let symbols = body.split_off(..counts.iter().copied().map(usize::from).sum())?;
            let slot = self.huffman.get_mut(usize::from(name >> 4))?.get_mut(usize::from(name & 0xF))?;
            *slot = Some(Box::new(Table::new(counts.first_chunk()?, symbols)?));
        }
        Some(())
    }

    fn start_scan(&mut self, header: &[u8]) -> Option<Scan<'_>> {
        let &[_, ref parts @ .., first, last @ ..64, bits] = header else { return None };
        let stream = Stream::take(&mut self.rest, self.restart_interval)?;
        let &[_, _, quanta] = self.components.get(self.wanted)?;
        let table = |class: usize, name: u8| self.huffman[class].get(usize::from(name))?.as_deref();
        let (mut own, mut others) = (None, [Vec::new(), Vec::new()]);
        // The components must come in the frame's order.
        let mut components = self.components.iter().enumerate();
        for &[number, names] in parts.as_chunks().0 {
            let (place, &[_, sampling, _]) = components.find(|(_, component)| component[0] == number)?;
            let codes = Codes { mean: table(0, names >> 4), waves: table(1, names & 0xF) };
            if place == self.wanted {
                own = Some(codes);
            } else {
                let blocks = usize::from((sampling >> 4) * (sampling & 0xF));
                others[usize::from(place > self.wanted)].extend(std::iter::repeat_n(codes, blocks));
            }
        }
        Some(Scan {
            own,
            others,
            quanta: self.quanta.get(usize::from(quanta))?.as_ref()?,
            band: first.into()..=last.into(),
            shift: bits & 0xF,
            is_refinement: bits >> 4 != 0,
            stream,
        })
    }
}
