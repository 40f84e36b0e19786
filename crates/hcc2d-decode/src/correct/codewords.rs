//! The codewords that labels spell, and how doubtful their bits are.

use hcc2d_spec::header::Header;
use hcc2d_spec::layout::DataModule;

use super::evidence::{self, BitDoubts};
use crate::classify::Labels;
use crate::sample::{MARGIN, sample_index};

/// The codewords that `labels` spell, in block order.
pub(super) fn read_codewords(header: Header, labels: &Labels) -> Vec<u8> {
    let (planes, width, order) =
        (header.mode().planes(), header.version.side() + 2 * MARGIN, &header.blocks().interleaving);
    let flips = [false, true].map(|masked| header.index_flip(masked));
    let mut codewords = vec![0; order.len()];
    // Eight modules hold a whole number of codewords.
    for (modules, indices) in header.layout().data_order.chunks_exact(8).zip(order.chunks_exact(planes)) {
        let bits = modules.iter().fold(0, |bits, module| {
            let label = labels.index[sample_index(width, module.x.into(), module.y.into())];
            bits << planes | u32::from(label ^ flips[usize::from(module.is_masked(header.mask))])
        });
        for (byte, &index) in indices.iter().rev().enumerate() {
            codewords[usize::from(index)] = (bits >> (8 * byte)) as u8;
        }
    }
    codewords
}

/// The doubt about each bit of the codeword at `place` in the symbol's order.
pub(super) fn bit_doubts(header: Header, labels: &Labels, place: usize) -> BitDoubts {
    let (planes, width, modules) =
        (header.mode().planes(), header.version.side() + 2 * MARGIN, &header.layout().data_order);
    std::array::from_fn(|bit| {
        let (module, plane) = (modules[(place * 8 + bit) / planes], planes - 1 - (place * 8 + bit) % planes);
        evidence::bit_doubt(labels.certainty[plane][sample_index(width, module.x.into(), module.y.into())])
    })
}

/// For each codeword in block order, its place in the symbol's order.
pub(crate) fn places_in_symbol(header: Header) -> Vec<usize> {
    let order = &header.blocks().interleaving;
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &index)| places[usize::from(index)] = place);
    places
}

/// A quick test of whether labels could be a symbol's, on its first block alone.
pub(crate) struct BlockProbe {
    /// For each bit of the block: its module, and how far the module's label is shifted to reach it.
    bits: Vec<(DataModule, usize)>,
}

impl BlockProbe {
    /// One probe serves every header of this version and level.
    pub fn new(header: Header) -> BlockProbe {
        let (planes, modules) = (header.mode().planes(), &header.layout().data_order);
        let places = &places_in_symbol(header)[..header.blocks().shapes[0].total()];
        let positions = places.iter().flat_map(|place| 8 * place..8 * place + 8);
        BlockProbe { bits: positions.map(|bit| (modules[bit / planes], planes - 1 - bit % planes)).collect() }
    }

    /// The codewords that would need repair, if the block can be corrected. `label` takes a sample's index.
    pub fn errors(&self, header: Header, label: impl Fn(usize) -> u8) -> Option<usize> {
        let (blocks, width) = (header.blocks(), header.version.side() + 2 * MARGIN);
        let push_bit = |byte: u8, &(module, shift): &(DataModule, usize)| {
            let index = label(sample_index(width, module.x.into(), module.y.into()));
            byte << 1 | (index ^ header.index_flip(module.is_masked(header.mask))) >> shift & 1
        };
        let received: Vec<u8> = self.bits.chunks(8).map(|bits| bits.iter().fold(0, push_bit)).collect();
        match blocks.code.diagnose(&received, blocks.shapes[0].check) {
            Some(syndromes) => syndromes.solve(&[]).map(|repairs| repairs.len()),
            None => Some(0),
        }
    }
}
