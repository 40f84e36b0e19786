//! Corrects a block bit by bit, where too many of its bytes are wrong: ordered-statistics decoding.
//!
//! A block's checks are linear equations in its bits, over GF(2). They can be solved for as many bits as there
//! are equations, and the least reliable ones are chosen: the *basis*. If all wrong bits are in the basis, that
//! finds them. A few seldom are, so each choice of up to three others is flipped as well. A wrong choice changes
//! half of the basis at random, and a right one leaves its more reliable bits nearly alone.

use std::cell::LazyCell;

use hcc2d_spec::block::Block;
use hcc2d_spec::reed_solomon::{Code, Repair};
use multiversion::multiversion;

use super::evidence::BitDoubts;
use crate::ranking::order_of;

/// One bit for each equation. Only QR's Model 1 has blocks with more checks.
type Equations = [u64; 4];
const MAX_CHECKS: usize = size_of::<Equations>();

/// Outside the basis, up to two of this many least reliable bits are flipped. Triples come from the smaller
/// number below.
const PAIRED_BITS: usize = 256;
const TRIPLED_BITS: usize = 64;

/// A block is not tried if more wrong bits than this are expected outside the basis.
const MAX_EXPECTED_OUTSIDE: f32 = 6.0;

/// A choice of flips is first judged by this many of the basis's most reliable bits. At most a fifth of them
/// may change.
const WITNESSES: usize = 64;
const CHANGED_ONE_IN: u32 = 5;

/// A solution must be this many bits likelier than every one that differs from it by one more flip.
const MIN_LEAD: f32 = 30.0;

/// The likeliest repairs that make `received` a codeword. Gives `None` if none is found, if too many bits are
/// doubtful to try, or if another solution is nearly as likely.
pub(super) fn solve(code: &Code, block: Block, received: &[u8], doubts: &[BitDoubts]) -> Option<Vec<Repair>> {
    let (doubts, equations) = (doubts.as_flattened(), 8 * block.check);
    let mut bits = order_of(doubts);
    bits.reverse();
    let expected_outside: f32 = bits.iter().skip(equations).map(|&bit| doubts[bit]).sum();
    if block.check > MAX_CHECKS || expected_outside > MAX_EXPECTED_OUTSIDE {
        return None;
    }
    bits.truncate(equations + PAIRED_BITS);

    // Each bit's column says which equations a flip of it changes. The last is the syndrome, which they must add up to.
    let effects = effects(code, block);
    let mut columns: Vec<Equations> = bits.iter().map(|&bit| effects[bit]).collect();
    let wrong = (0..doubts.len()).filter(|bit| received[bit / 8] << (bit % 8) & 0x80 != 0);
    columns.push(wrong.fold([0; 4], |total, bit| sum(total, effects[bit])));
    let rows = eliminate(&mut columns);
    let syndrome = columns.pop()?;
    let basis: Vec<(usize, usize)> =
        rows.iter().zip(&bits).filter_map(|(row, &bit)| Some(((*row)?, bit))).collect();
    let others: Vec<usize> = (0..bits.len()).filter(|&number| rows[number].is_none()).collect();
    if basis.len() < equations {
        return None;
    }

    let witnesses = &basis[equations.saturating_sub(WITNESSES)..];
    let may_change = witnesses.len() as u32 / CHANGED_ONE_IN;
    let testimony = |column: &Equations| {
        witnesses.iter().fold(0, |all, &(row, _)| all << 1 | u64::from(has(column, row)))
    };
    let testimonies: Vec<u64> = others.iter().map(|&number| testimony(&columns[number])).collect();
    let flipped_bits = |choice: &[usize]| -> Vec<usize> {
        let left = choice.iter().fold(syndrome, |total, &other| sum(total, columns[others[other]]));
        let solved = basis.iter().filter(|(row, _)| has(&left, *row)).map(|&(_, bit)| bit);
        solved.chain(choice.iter().map(|&other| bits[others[other]])).collect()
    };
    let odds: LazyCell<Vec<f32>, _> =
        LazyCell::new(|| doubts.iter().map(|doubt| (doubt / (1.0 - doubt)).log2()).collect());
    let odds_of = |choice: &[usize]| flipped_bits(choice).into_iter().map(|bit| odds[bit]).sum::<f32>();
    let choices = choices(testimony(&syndrome), &testimonies, may_change);
    let scored = choices.into_iter().map(|choice| (odds_of(&choice), choice));
    let (best, choice) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;

    // If the same bit is lost in many bytes, the equations overlap, and other solutions fit as well as the true one.
    let is_rival = |other: usize| {
        let (own, mut rival): (Vec<usize>, Vec<usize>) = choice.iter().partition(|&&chosen| chosen == other);
        rival.extend(own.is_empty().then_some(other));
        odds_of(&rival) > best - MIN_LEAD
    };
    if (0..others.len()).filter(|&other| testimonies[other].count_ones() <= may_change).any(is_rival) {
        return None;
    }

    let mut flips = vec![0; block.total()];
    flipped_bits(&choice).into_iter().for_each(|bit| flips[bit / 8] |= 0x80 >> (bit % 8));
    let changed = flips.into_iter().enumerate().filter(|&(_, flip)| flip != 0);
    Some(changed.map(|(position, flip)| Repair { position, flip }).collect())
}

#[inline(always)]
fn sum([a, b, c, d]: Equations, other: Equations) -> Equations {
    [a ^ other[0], b ^ other[1], c ^ other[2], d ^ other[3]]
}

#[inline(always)]
fn has(column: &Equations, row: usize) -> bool {
    column[row / 64 % 4] >> (row % 64) & 1 == 1
}

/// For each bit of a block, high bit first, its remainder after division by the code's generator.
fn effects(code: &Code, block: Block) -> Vec<Equations> {
    let mut effects = vec![[0; 4]; 8 * block.total()];
    for bit in 0..8 {
        let (mut remainder, mut carried) = ([0_u8; MAX_CHECKS], [0; MAX_CHECKS]);
        remainder[block.check - 1] = 0x80 >> bit;
        // One codeword earlier, the remainder moves up by one place, and what leaves it is divided again.
        for effect in effects.iter_mut().rev().skip(7 - bit).step_by(8) {
            *effect = std::array::from_fn(|word| u64::from_le_bytes(remainder.as_chunks().0[word]));
            code.write_checks(&remainder[..1], &mut carried[..block.check]);
            remainder = std::array::from_fn(|place| remainder.get(place + 1).unwrap_or(&0) ^ carried[place]);
        }
    }
    effects
}

/// Gauss-Jordan elimination. Each column that is independent of the earlier ones gets a pivot row, except the
/// last. Every other column ends up marking the pivot columns whose sum it is.
#[multiversion(targets("x86_64+avx2"))]
fn eliminate(columns: &mut [Equations]) -> Vec<Option<usize>> {
    let (mut rows, mut is_free) = (vec![None; columns.len() - 1], [u64::MAX; 4]);
    for (number, own_row) in rows.iter_mut().enumerate() {
        let mut pivot = columns[number];
        let Some(word) = (0..4).find(|&word| pivot[word] & is_free[word] != 0) else { continue };
        let bit = (pivot[word] & is_free[word]).trailing_zeros();
        pivot[word] ^= 1 << bit;
        is_free[word] ^= 1 << bit;
        *own_row = Some(64 * word + bit as usize);
        // Looking the change up avoids a branch, which would be mispredicted half of the time.
        let changes = [[0; 4], pivot];
        for column in &mut columns[number + 1..] {
            *column = sum(*column, changes[(column[word] >> bit & 1) as usize]);
        }
    }
    rows
}

/// The sets of up to three `columns` whose sum differs from `goal` in at most `limit` bits.
#[multiversion(targets("x86_64+avx2+popcnt"))]
fn choices(goal: u64, columns: &[u64], limit: u32) -> Vec<Vec<usize>> {
    let mut found = Vec::from_iter((goal.count_ones() <= limit).then(Vec::new));
    add_completions(&mut found, &[], goal, columns, limit);
    for (first, column) in columns.iter().enumerate() {
        add_completions(&mut found, &[first], goal ^ column, &columns[..first], limit);
        for second in 0..if first < TRIPLED_BITS { first } else { 0 } {
            add_completions(
                &mut found,
                &[first, second],
                goal ^ column ^ columns[second],
                &columns[..second],
                limit,
            );
        }
    }
    found
}

/// Adds `chosen` with each of `columns` that comes close to what is `left` of the goal.
#[inline(always)]
fn add_completions(found: &mut Vec<Vec<usize>>, chosen: &[usize], left: u64, columns: &[u64], limit: u32) {
    for (last, column) in columns.iter().enumerate() {
        if (left ^ column).count_ones() <= limit {
            found.push([chosen, &[last]].concat());
        }
    }
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use fastrand::Rng;

    use super::super::evidence::{bit_doubt, judge};
    use super::*;

    fn codeword(code: &Code, block: Block, random: &mut Rng) -> Vec<u8> {
        let mut word: Vec<u8> = (0..block.total()).map(|_| random.u8(..)).collect();
        let (data, checks) = word.split_at_mut(block.data);
        code.write_checks(data, checks);
        word
    }

    /// `bit` says of each bit of `word` whether it arrives wrong, and how certain it seems.
    fn damaged(word: &[u8], mut bit: impl FnMut(usize) -> (bool, f32)) -> (Vec<u8>, Vec<BitDoubts>) {
        let (mut received, mut doubts) = (word.to_vec(), vec![[0.0; 8]; word.len()]);
        for number in 0..8 * word.len() {
            let (is_wrong, certainty) = bit(number);
            received[number / 8] ^= u8::from(is_wrong) << (7 - number % 8);
            doubts[number / 8][number % 8] = bit_doubt(certainty);
        }
        (received, doubts)
    }

    /// The correction that is accepted on a first try, which is the most lenient one.
    fn believed(code: &Code, block: Block, (mut word, doubts): (Vec<u8>, Vec<BitDoubts>)) -> Option<Vec<u8>> {
        let repairs = solve(code, block, &word, &doubts)?;
        judge(block, &repairs, || &doubts, 1)?;
        repairs.iter().for_each(|repair| word[repair.position] ^= repair.flip);
        Some(word)
    }

    /// Each byte has one `lost` bit, which is random. The other bits grow more certain from first to last, and
    /// those whose rank is in `wrong` are flipped.
    fn with_lost_bits(
        word: &[u8],
        lost: &[usize],
        wrong: Range<usize>,
        random: &mut Rng,
    ) -> (Vec<u8>, Vec<BitDoubts>) {
        let mut rank = 0;
        damaged(word, |number| match lost[number / 8] == number % 8 {
            true => (random.bool(), 0.0),
            false => {
                rank += 1;
                (wrong.contains(&rank), 5.0 + rank as f32 / 200.0)
            }
        })
    }

    #[test]
    fn a_bit_that_is_lost_in_every_byte_is_solved_for_beside_three_unexpected_errors() {
        let random = &mut Rng::with_seed(1);
        for (code, data, check) in [(Code::qr(), 118, 30), (Code::qr(), 47, 28), (Code::han_xin(), 100, 32)] {
            let block = Block { data, check };
            let (word, outside) = (codeword(code, block, random), 8 * check - block.total() + 20);
            let lost: Vec<usize> = word.iter().map(|_| random.usize(..8)).collect();
            let received = with_lost_bits(&word, &lost, outside..outside + 3, random);
            assert_eq!(believed(code, block, received), Some(word), "{data}+{check}");
        }
    }

    #[test]
    fn the_same_lost_bit_in_every_byte_never_gives_another_codeword() {
        // Such bits form a BCH code, which has only half as many independent checks.
        let (random, mut verdicts) = (&mut Rng::with_seed(4), Vec::new());
        for data in (20..130).step_by(2) {
            let (block, errors) = (Block { data, check: 30 }, random.usize(..4));
            let word = codeword(Code::qr(), block, random);
            let received = with_lost_bits(&word, &vec![data % 8; block.total()], 100..100 + errors, random);
            verdicts.push(believed(Code::qr(), block, received).map(|found| found == word));
        }
        assert!(
            verdicts.contains(&Some(true)) && verdicts.contains(&None) && !verdicts.contains(&Some(false))
        );
    }

    #[test]
    fn a_ruined_block_is_never_believed_whatever_its_doubts_claim() {
        let (random, mut solved) = (&mut Rng::with_seed(2), 0);
        for round in 0..6000 {
            let block =
                [(19, 7), (34, 10), (5, 5), (9, 17)].map(|(data, check)| Block { data, check })[round % 4];
            // The blocks range from all bits certain to as many random bits as there are equations.
            let (toss_ups, sureness) = (random.usize(..=8 * block.check), 12.0 * random.f32());
            let bit = |number| (random.bool(), if number < toss_ups { 0.0 } else { 4.0 + sureness });
            let (received, doubts) = damaged(&vec![0; block.total()], bit);
            solved += usize::from(solve(Code::qr(), block, &received, &doubts).is_some());
            assert_eq!(believed(Code::qr(), block, (received, doubts)), None);
        }
        assert!(solved > 1000, "only {solved} blocks put the evidence to the test");
    }

    #[test]
    fn doubts_that_point_at_the_right_bits_give_the_true_word_or_none() {
        let (random, block) = (&mut Rng::with_seed(3), Block { data: 16, check: 10 });
        let outcomes = (0..3000).map(|_| {
            let (word, errors) = (codeword(Code::qr(), block, random), random.usize(1..30));
            let bit = |_| match random.usize(..8 * block.total()) {
                lot if lot < errors => (true, 7.0),
                lot => (false, if lot > 190 { 0.5 } else { 4.0 + 4.0 * random.f32() }),
            };
            believed(Code::qr(), block, damaged(&word, bit)).map(|found| found == word)
        });
        let verdicts: Vec<bool> = outcomes.flatten().collect();
        assert!(verdicts.len() > 10 && verdicts.iter().all(|&is_true| is_true), "{verdicts:?}");
    }
}
