//! Restores the bit that a printer's missing ink would have carried.
//!
//! In the print palette, each coloured ink is one bit of the index. Without it, most modules could be
//! either of two colours. That touches nearly every codeword, which is far beyond Reed-Solomon's usual
//! repair. But only a quarter of the bits are unknown, and their places are known. A block's checks are
//! linear equations in its bits, and from level M on there are more equations than unknowns.

use hcc2d_spec::block::Block;
use hcc2d_spec::header::Header;
use hcc2d_spec::reed_solomon::Repair;
use hcc2d_spec::{Mode, Palette};

use crate::classify::Labels;
use crate::classify::inks::Ink;
use crate::ranking::order_of;
use crate::sample::{MARGIN, sample_index};

/// The equations that must be left over, and hold. A ruined block passes them once in 2⁴⁴ tries.
const SPARE_EQUATIONS: usize = 44;

/// At level M, the lost bits alone may leave fewer. Then no other bit is doubted, and this many must do,
/// which is what `evidence.rs` asks of any correction.
const MIN_SPARE_EQUATIONS: usize = 34;

/// One bit for each of a block's checks' bits. QR has at most 30 checks.
type Equations = [u128; 2];

/// Which bit of which palette indices cannot be seen.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LostBit {
    /// The bit, as a mask.
    flip: u8,
    /// Bit `i` is set if index `i` looks like another.
    indices: u16,
}

impl LostBit {
    /// `None` if the ink is not simply one bit of the mode's print palette.
    pub fn of(mode: Mode, ink: Ink) -> Option<LostBit> {
        let colors = Palette::Model2.colors(mode).ok()?;
        // Black is an ink of its own.
        let look_alike = |a: usize, b: usize| {
            a.min(b) > 0
                && (0..3).all(|channel| channel == ink as usize || colors[a][channel] == colors[b][channel])
        };
        (0..mode.planes()).find_map(|bit| {
            let twins = (0..colors.len()).filter(|&index| look_alike(index, index ^ 1 << bit));
            Some(LostBit { flip: 1 << bit, indices: twins.map(|index| 1 << index).sum() })
                .filter(|lost| lost.indices != 0)
        })
    }

    /// The repairs that make `received` a codeword, and their evidence in bits. `places` are the
    /// codewords' places in the symbol's order.
    pub(super) fn solve(
        self,
        header: Header,
        labels: &Labels,
        block: Block,
        received: &[u8],
        places: &[usize],
    ) -> Option<(Vec<Repair>, f32)> {
        let (planes, width, modules) =
            (header.mode().planes(), header.version.side() + 2 * MARGIN, &header.layout().data_order);
        // The lost bits come first, and then as many of the most doubtful others as there is room for.
        let certainty_of = |bit: usize| {
            let position = 8 * places[bit / 8] + bit % 8;
            let sample =
                sample_index(width, modules[position / planes].x.into(), modules[position / planes].y.into());
            let is_lost = self.flip == 1 << (planes - 1 - position % planes)
                && self.indices >> labels.index[sample] & 1 == 1;
            if is_lost { -1.0 } else { labels.certainty[sample] }
        };
        let certainties: Vec<f32> = (0..8 * block.total()).map(certainty_of).collect();
        let mut unknowns = order_of(&certainties);
        let lost = certainties.iter().filter(|&&certainty| certainty < 0.0).count();
        unknowns.truncate(lost.max((8 * block.check).saturating_sub(SPARE_EQUATIONS)));
        let spare = (8 * block.check).saturating_sub(unknowns.len());
        if spare < MIN_SPARE_EQUATIONS || block.check > 32 {
            return None;
        }

        let mismatch = |word: &[u8]| {
            let (mut checks, (data, stated)) = ([0; 32], word.split_at(block.data));
            header.blocks().code.write_checks(data, &mut checks[..block.check]);
            checks.iter_mut().zip(stated).for_each(|(check, stated)| *check ^= stated);
            [0, 1].map(|half| u128::from_le_bytes(checks.as_chunks().0[half]))
        };
        let effect_of = |&bit: &usize| {
            let mut word = vec![0; block.total()];
            word[bit / 8] = 0x80 >> (bit % 8);
            mismatch(&word)
        };
        let flipped = only_combination(unknowns.iter().map(effect_of), mismatch(received))?;
        let mut flips = vec![0_u8; block.total()];
        for (number, &bit) in unknowns.iter().enumerate() {
            flips[bit / 8] |= u8::from(has_bit(flipped, number)) << (7 - bit % 8);
        }
        let repairs = flips.into_iter().enumerate().filter(|&(_, flip)| flip != 0);
        Some((repairs.map(|(position, flip)| Repair { position, flip }).collect(), spare as f32))
    }
}

fn has_bit(bits: Equations, number: usize) -> bool {
    bits[number / 128] >> (number % 128) & 1 == 1
}

/// Which of `effects` add up to `goal`, by Gaussian elimination. `None` if no choice does, or several.
fn only_combination(effects: impl Iterator<Item = Equations>, goal: Equations) -> Option<Equations> {
    /// A sum of effects whose lowest bit is `pivot`, and which effects those are.
    struct Reduced {
        pivot: usize,
        sum: Equations,
        parts: Equations,
    }
    let reduce = |basis: &[Reduced], mut sum: Equations, mut parts: Equations| {
        for row in basis {
            if has_bit(sum, row.pivot) {
                (sum, parts) = (
                    [0, 1].map(|half| sum[half] ^ row.sum[half]),
                    [0, 1].map(|half| parts[half] ^ row.parts[half]),
                );
            }
        }
        (sum, parts)
    };
    let mut basis = Vec::new();
    for (number, effect) in effects.enumerate() {
        let (sum, parts) =
            reduce(&basis, effect, [0, 1].map(|half| u128::from(number / 128 == half) << (number % 128)));
        basis.push(Reduced { pivot: (0..256).find(|&bit| has_bit(sum, bit))?, sum, parts });
    }
    let (left, parts) = reduce(&basis, goal, [0; 2]);
    (left == [0; 2]).then_some(parts)
}
