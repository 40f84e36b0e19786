//! How much a version holds.

use crate::blocks::shapes;
use crate::qr::modes::DataMode;
use crate::{EcLevel, Family, Mode, Version, hanxin, qr};

impl Version {
    /// Codewords left for data at `level`.
    pub fn data_codewords(self, level: EcLevel) -> usize {
        shapes(self, level).iter().map(|block| block.data).sum()
    }

    /// Bits left for data at `level`. In some symbols one codeword has only four.
    #[doc(hidden)]
    pub fn data_bits(self, level: EcLevel) -> usize {
        let has_half =
            self.is_model_1() || (self.mode() == Mode::MicroQr && qr::micro::has_half_codeword(self));
        (8 * self.data_codewords(level)).saturating_sub(4 * usize::from(has_half))
    }

    /// Wrong codewords that error correction mends at `level`, if they are spread evenly.
    #[doc(hidden)]
    pub fn correctable(self, level: EcLevel) -> usize {
        shapes(self, level).iter().map(|block| block.check / 2).sum()
    }

    /// The most arbitrary bytes that fit at `level`. That is none at a level that the version does not
    /// have, and in Micro QR's M1 and M2, which hold only digits and capitals.
    pub fn capacity(self, level: EcLevel) -> usize {
        let opening = match Family::of(self.mode()) {
            Family::HanXin => 4 + hanxin::modes::BINARY_COUNT_BITS,
            Family::Qr if !DataMode::Byte.is_in(self) => return 0,
            Family::Qr => qr::modes::indicator_bits(self) + DataMode::Byte.count_bits(self),
        };
        self.data_bits(level).saturating_sub(opening) / 8
    }
}
