//! Corrects a symbol's blocks, one labelling after another.

use std::cell::LazyCell;

use hcc2d_spec::block::Block;
use hcc2d_spec::header::Header;
use hcc2d_spec::reed_solomon::Repair;

use super::bitwise;
use super::codewords::{bit_doubts, places_in_symbol, read_codewords};
use super::evidence::{self, BitDoubts};
use super::mixture::{Seams, is_mixture};
use crate::classify::{Known, Labels};
use crate::ranking::order_of;
use crate::sample::{MARGIN, sample_index};

/// Interleaved blocks are about equally damaged. If this many fail before any is corrected, the labels are too poor.
const MAX_OPENING_FAILURES: usize = 6;

/// The shares of a block's checks that are spent on erasures, one try each.
const ERASURE_SHARES: [f32; 3] = [0.4, 0.65, 0.85];

/// The bitwise search stops for one labelling once it has failed on this many more blocks than it has corrected.
const MAX_BITWISE_DEFICIT: isize = 4;

/// How hard to try at a block. Each choice includes those before it, and is slower.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub(crate) enum Reach {
    /// Plain Reed-Solomon.
    Errors,
    /// Doubtful bytes are erased.
    Bytes,
    /// Doubtful bits are solved for.
    Bits,
}

/// A correction with enough evidence to be accepted.
struct Correction {
    repairs: Vec<Repair>,
    /// The evidence for it, in bits. `evidence.rs` defines that.
    evidence: f32,
}

/// A symbol whose blocks are all corrected.
pub(crate) struct Corrected {
    /// The data codewords, in order.
    pub data: Vec<u8>,
    /// The bits of evidence for the least certain block.
    pub evidence: f32,
}

/// The blocks of one symbol that have been corrected so far, whichever attempt did it.
#[derive(Clone, Debug)]
pub(crate) struct Corrector {
    pub header: Header,
    /// In block order.
    codewords: Vec<u8>,
    /// For each block, the bits of evidence that its correction is right.
    evidence: Vec<Option<f32>>,
    /// For each codeword, whether it differs from the latest labels with which a block was corrected.
    is_repaired: Vec<bool>,
    pub seams: Seams,
    /// The number of labellings so far. Each one counts, as even a plain correction may be accepted on its doubts.
    tries: u32,
}

impl Corrector {
    pub fn new(header: Header) -> Self {
        let blocks = header.blocks();
        Corrector {
            header,
            codewords: vec![0; blocks.interleaving.len()],
            evidence: vec![None; blocks.shapes.len()],
            is_repaired: vec![false; blocks.interleaving.len()],
            seams: Seams::One,
            tries: 0,
        }
    }

    /// The share of the blocks that are corrected.
    pub fn progress(&self) -> f32 {
        self.evidence.iter().flatten().count() as f32 / self.evidence.len() as f32
    }

    /// How many codewords had to be changed.
    pub fn corrected(&self) -> usize {
        self.is_repaired.iter().filter(|&&is_repaired| is_repaired).count()
    }

    /// The number of repairs, divided by the most that the checks allow without erasures.
    pub fn strain(&self) -> f32 {
        let checks: usize = self.header.blocks().shapes.iter().map(|block| block.check).sum();
        2.0 * self.corrected() as f32 / checks as f32
    }

    /// Whether all blocks are corrected, but to two different symbols.
    pub fn is_mixture(&self) -> bool {
        self.progress() == 1.0 && is_mixture(self.header, &self.is_repaired, self.seams)
    }

    /// Tries `labels` on the blocks that are still uncorrected. Returns how many it corrected.
    pub fn correct(&mut self, labels: &Labels, reach: Reach) -> usize {
        let (header, blocks) = (self.header, self.header.blocks());
        let received = read_codewords(header, labels);
        let places = LazyCell::new(|| places_in_symbol(header));
        let (mut closed, mut failures, mut deficit) = (0, 0, 0);
        self.tries += 1;
        for (number, (start, block)) in blocks.iter().enumerate() {
            if self.evidence[number].is_some() {
                continue;
            }
            let range = start..start + block.total();
            let (received, places) = (&received[range.clone()], || &places[range.clone()]);
            let doubts =
                LazyCell::new(|| places().iter().map(|&place| bit_doubts(header, labels, place)).collect());
            let mut correction = self.by_bytes(received, block, || &doubts, reach);
            if correction.is_none() && reach == Reach::Bits && deficit < MAX_BITWISE_DEFICIT {
                let repairs = bitwise::solve(blocks.code, block, received, &doubts);
                correction = repairs.and_then(|repairs| self.believed(block, repairs, || &doubts));
                deficit += if correction.is_some() { -1 } else { 1 };
            }
            if let Some(Correction { repairs, evidence }) = correction {
                self.codewords[range.clone()].copy_from_slice(received);
                repairs.iter().for_each(|repair| self.codewords[start + repair.position] ^= repair.flip);
                self.evidence[number] = Some(evidence);
                closed += 1;
            } else {
                failures += 1;
            }
            if failures == MAX_OPENING_FAILURES && self.progress() == 0.0 {
                break;
            }
        }
        if closed > 0 {
            self.note_repairs(&received);
        }
        closed
    }

    /// Compares all corrected blocks with the same labels. Otherwise one that was corrected early, on poorer
    /// labels, would seem more damaged than the rest.
    fn note_repairs(&mut self, received: &[u8]) {
        for ((start, block), _) in
            self.header.blocks().iter().zip(&self.evidence).filter(|(_, own)| own.is_some())
        {
            let pairs = self.codewords[start..start + block.total()].iter().zip(&received[start..]);
            self.is_repaired[start..]
                .iter_mut()
                .zip(pairs)
                .for_each(|(flag, (own, seen))| *flag = own != seen);
        }
    }

    fn believed<'a>(
        &self,
        block: Block,
        repairs: Vec<Repair>,
        doubts: impl Fn() -> &'a Vec<BitDoubts>,
    ) -> Option<Correction> {
        let evidence = evidence::judge(block, &repairs, doubts, self.tries)?;
        Some(Correction { repairs, evidence })
    }

    fn by_bytes<'a>(
        &self,
        received: &[u8],
        block: Block,
        doubts: impl Fn() -> &'a Vec<BitDoubts>,
        reach: Reach,
    ) -> Option<Correction> {
        let Some(syndromes) = self.header.blocks().code.diagnose(received, block.check) else {
            let intact = Correction { repairs: Vec::new(), evidence: 8.0 * block.check as f32 };
            return evidence::is_believed_intact(block, doubts).then_some(intact);
        };
        let with_erasures = |erasures: &[usize]| self.believed(block, syndromes.solve(erasures)?, &doubts);
        let plain = with_erasures(&[]);
        if plain.is_some() || reach == Reach::Errors {
            return plain;
        }

        let intact: Vec<f32> = doubts().iter().map(evidence::chance_intact).collect();
        if intact.iter().map(|chance| 1.0 - chance).sum::<f32>() > 2.0 * block.check as f32 {
            return None;
        }
        let by_doubt = order_of(&intact);
        ERASURE_SHARES.iter().find_map(|share| {
            // An error takes two checks, so an odd one left over would be wasted.
            let spared = ((1.0 - share) * block.check as f32 / 2.0).round() as usize * 2;
            with_erasures(&by_doubt[..block.check - spared.clamp(2, block.check)])
        })
    }

    /// The data, once every block is corrected.
    pub fn finish(&self) -> Option<Corrected> {
        let evidence =
            self.evidence.iter().try_fold(f32::MAX, |weakest, evidence| Some(weakest.min((*evidence)?)))?;
        let blocks = self.header.blocks().iter();
        let parts: Vec<&[u8]> =
            blocks.map(|(start, block)| &self.codewords[start..start + block.data]).collect();
        (!self.is_mixture()).then(|| Corrected { data: parts.concat(), evidence })
    }

    /// `labels`, with the patterns and the corrected blocks written over them.
    pub fn confirmed(&self, mut labels: Labels) -> Labels {
        let mut known = Known::of(self.header);
        if self.progress() > 0.0 {
            self.teach(&mut known);
        }
        labels.confirm(&known);
        labels
    }

    /// Marks as `known` the modules whose codewords all lie in corrected blocks.
    pub fn teach(&self, known: &mut Known) {
        let (header, blocks) = (self.header, self.header.blocks());
        let is_closed: Vec<bool> = blocks
            .shapes
            .iter()
            .zip(&self.evidence)
            .flat_map(|(block, evidence)| vec![evidence.is_some(); block.total()])
            .collect();
        let bit = |position: usize| {
            let index = usize::from(*blocks.interleaving.get(position / 8)?);
            is_closed[index].then_some(self.codewords[index] >> (7 - position % 8) & 1)
        };
        let (planes, width) = (header.mode().planes(), header.version.side() + 2 * MARGIN);
        for (number, module) in header.layout().data_order.iter().enumerate() {
            if let Some(value) = (number * planes..(number + 1) * planes)
                .try_fold(0, |value, position| Some(value << 1 | bit(position)?))
            {
                known.index[sample_index(width, module.x.into(), module.y.into())] =
                    Some(value ^ header.index_flip(module.is_masked(header.mask)));
            }
        }
    }
}
