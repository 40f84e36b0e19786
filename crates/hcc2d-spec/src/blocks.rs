//! Reed-Solomon blocks, and the order of their codewords in the symbol.

use std::sync::OnceLock;

use crate::block::{Block, with_starts};
use crate::header::Header;
use crate::layout::{LAYOUT_COUNT, layout_index};
use crate::reed_solomon::Code;
use crate::{EcLevel, Family, Mode, Version, hanxin, qr};

/// The blocks of one version and level. "Block order" is each block's data and checks, block after block.
#[derive(Debug)]
pub struct Blocks {
    pub code: &'static Code,
    pub shapes: Vec<Block>,
    /// For each codeword in the symbol's order, its index in block order.
    pub interleaving: Vec<u16>,
}

impl Blocks {
    /// The blocks of `version` at `level`, built on first use.
    pub fn of(version: Version, level: EcLevel) -> &'static Blocks {
        type ByPlanesAndLevel = [[OnceLock<Blocks>; 4]; 4];
        static CACHE: [ByPlanesAndLevel; LAYOUT_COUNT] =
            [const { [const { [const { OnceLock::new() }; 4] }; 4] }; LAYOUT_COUNT];
        CACHE[layout_index(version)][version.mode().planes() - 1][level.index()].get_or_init(|| {
            let shapes = shapes(version, level);
            let (code, interleaving) = match Family::of(version.mode()) {
                Family::HanXin => (Code::han_xin(), hanxin::interleaving(&shapes)),
                Family::Qr if version.is_model_1() => (Code::qr(), qr::model1::order(&shapes)),
                Family::Qr => (Code::qr(), qr::blocks::interleaving(&shapes)),
            };
            Blocks { code, shapes, interleaving }
        })
    }

    /// Each block with the index of its first codeword in block order.
    pub fn iter(&self) -> impl Iterator<Item = (usize, Block)> {
        with_starts(&self.shapes)
    }

    /// Adds check codewords to `data`, which fills the symbol, and interleaves the blocks.
    pub fn protect(&self, mut data: &[u8]) -> Vec<u8> {
        let mut codewords = vec![0; self.interleaving.len()];
        for (start, block) in self.iter() {
            let (own, rest) = data.split_at(block.data);
            let (head, checks) = codewords[start..start + block.total()].split_at_mut(block.data);
            head.copy_from_slice(own);
            self.code.write_checks(own, checks);
            data = rest;
        }
        self.interleaving.iter().map(|&index| codewords[usize::from(index)]).collect()
    }
}

/// There are none at a level that the version does not have.
pub(crate) fn shapes(version: Version, level: EcLevel) -> Vec<Block> {
    match version.mode() {
        _ if !version.has_level(level) => Vec::new(),
        _ if version.is_model_1() => qr::model1::shapes(version, level),
        Mode::HanXin => hanxin::block_shapes(version, level).collect(),
        Mode::MicroQr => qr::micro::block(version, level).into_iter().collect(),
        Mode::Qr | Mode::Hcc2d4 | Mode::Hcc2d8 | Mode::Color16 | Mode::Rmqr => {
            qr::blocks::shapes(version, level).collect()
        }
    }
}

impl Header {
    pub fn blocks(self) -> &'static Blocks {
        Blocks::of(self.version, self.ec_level)
    }
}
