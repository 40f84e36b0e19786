//! Whether to believe a correction. This is what keeps wrong payloads out.
//!
//! A block with r checks has 256ʳ syndromes. Take any probability distribution over error patterns
//! that was fixed before decoding. A hopelessly damaged block has a random syndrome, so the chance
//! that it is explained by some pattern of probability p or more is at most 1 / (p × 256ʳ). The log of
//! p × 256ʳ is the *evidence*, in bits. The bound covers every choice of erasures at once.
//!
//! One distribution knows only how many codewords are wrong, and two more are built from
//! the classifier's doubts. The bound does not ask how a pattern was found or how many were looked at, so it
//! covers the bitwise search too. Damage to only a few bits of each byte may reach far fewer than all syndromes,
//! and is not random in this sense. So `bitwise.rs` also refuses a solution that has a close rival.
//!
//! A block is tried with many labellings, and each has other doubts. They are learnt from the picture and from
//! the blocks that are already corrected, but never from this block's syndrome, so each is still fixed before
//! its try. The chances of the tries add up. Try number t is allowed the share 1 / (t × (t + 1)) of the whole
//! risk, and those shares add up to less than one, however many tries there are. The count belongs to one
//! `Corrector`. Each new look at a symbol, and each frame of a video, has its own and so takes that risk again.

use hcc2d_spec::block::Block;
use hcc2d_spec::reed_solomon::Repair;

use crate::classify::capped;

/// One miscorrection in 2³⁰. This gives QR exactly the limits of its standard, which holds back
/// one to three checks in its smallest symbols.
const MIN_EVIDENCE_BY_COUNT: f32 = 30.0;

/// The same risk, for all the tries of one `Corrector` at one block together.
const MIN_EVIDENCE_BY_DOUBT: f32 = 30.0;

/// The chance that a codeword is ruined in a way that the classifier cannot see.
const HIDDEN_DAMAGE: f32 = 0.02;

/// What a codeword's largest doubt adds to that chance, in each of the two distributions. A lost ink spoils one bit
/// and says nothing of the others. A smear of two far colours may pass for a third, and spoil bits that seem sure.
const SPREADS: [f32; 2] = [0.0, 0.2];

/// For each bit of a codeword, high bit first, the chance that it is wrong.
pub(super) type BitDoubts = [f32; 8];

pub(super) fn bit_doubt(certainty: f32) -> f32 {
    (1.0 + capped(certainty, 12.0).exp()).recip()
}

pub(super) fn chance_intact(doubts: &BitDoubts) -> f32 {
    chance_of(doubts, 0, 0.0)
}

fn chance_of(doubts: &BitDoubts, flip: u8, spread: f32) -> f32 {
    let bits = doubts
        .iter()
        .enumerate()
        .map(|(bit, &doubt)| if flip << bit & 0x80 == 0 { 1.0 - doubt } else { doubt });
    let hidden = HIDDEN_DAMAGE + spread * doubts.iter().copied().fold(0.0, f32::max);
    (1.0 - hidden) * bits.product::<f32>() + hidden / 256.0
}

/// Whether to accept a block that needs no repair. One with enough checks is always accepted. The smallest
/// Micro QR has only 16 bits of checks, so each try with doubtful labels would be a real chance of a wrong
/// payload.
pub(super) fn is_believed_intact<'a>(block: Block, doubts: impl FnOnce() -> &'a Vec<BitDoubts>) -> bool {
    8.0 * block.check as f32 >= MIN_EVIDENCE_BY_COUNT
        || doubts().iter().map(chance_intact).product::<f32>() > 0.5
}

/// The evidence for `repairs`, if it is enough. The doubts are fetched only when needed. Tries count from 1.
pub(super) fn judge<'a>(
    block: Block,
    repairs: &[Repair],
    doubts: impl FnOnce() -> &'a Vec<BitDoubts>,
    try_number: u32,
) -> Option<f32> {
    let syndrome_bits = 8.0 * block.check as f32;
    let patterns: f32 = (0..repairs.len())
        .map(|chosen| (255.0 * (block.total() - chosen) as f32 / (chosen + 1) as f32).log2())
        .sum();
    if 2 * repairs.len() <= block.check && syndrome_bits - patterns >= MIN_EVIDENCE_BY_COUNT {
        return Some(syndrome_bits - patterns);
    }
    let mut flips = vec![0; block.total()];
    repairs.iter().for_each(|repair| flips[repair.position] = repair.flip);
    let doubts = doubts();
    let under = |spread| {
        doubts.iter().zip(&flips).map(|(doubts, &flip)| chance_of(doubts, flip, spread).log2()).sum()
    };
    let likelihood = SPREADS.map(under).into_iter().fold(f32::MIN, f32::max);
    let share = (SPREADS.len() as f32 * try_number as f32 * (try_number + 1) as f32).recip();
    Some(syndrome_bits + likelihood + share.log2()).filter(|&evidence| evidence >= MIN_EVIDENCE_BY_DOUBT)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn accepts(data: usize, check: usize, errors: usize, certainty_of_errors: f32) -> bool {
        let repairs: Vec<_> = (0..errors).map(|position| Repair { position, flip: 0xFF }).collect();
        let doubts = (0..data + check)
            .map(|at| [bit_doubt(if at < errors { certainty_of_errors } else { 12.0 }); 8])
            .collect();
        judge(Block { data, check }, &repairs, || &doubts, 3).is_some()
    }

    #[test]
    fn the_smallest_qr_blocks_get_the_limits_of_the_standard() {
        for (data, check, limit) in
            [(19, 7, 2), (16, 10, 4), (13, 13, 6), (9, 17, 8), (34, 10, 4), (55, 15, 7)]
        {
            assert!(accepts(data, check, limit, 12.0), "{data}+{check}");
            assert!(!accepts(data, check, limit + 1, 12.0), "{data}+{check}");
        }
    }

    #[test]
    fn all_tries_together_stay_within_the_bound() {
        let (block, mut toss_ups) = (Block { data: 19, check: 7 }, vec![[0.0; 8]; 26]);
        let repairs = [0, 1, 2].map(|position| Repair { position, flip: 1 });
        toss_ups[..3].iter_mut().for_each(|bits| bits[4..].fill(0.5));
        let evidence = |number: u32| judge(block, &repairs, || &toss_ups, number);
        // Twelve toss-ups leave 44 of the 56 bits, and each try is credited with its share of the half
        // that belongs to one distribution.
        let shares: f32 = (1..20).map(|number| (evidence(number).unwrap() - (56.0 - 12.0)).exp2()).sum();
        assert!((0.25..0.5).contains(&shares) && evidence(200).is_none(), "{shares}");
    }

    #[test]
    fn erasures_go_further_but_leave_checks_in_reserve() {
        assert!(accepts(44, 26, 21, 0.0));
        assert!(!accepts(44, 26, 22, 0.0));
        assert!(!accepts(44, 26, 21, 12.0));
    }
}
