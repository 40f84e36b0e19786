//! Reed-Solomon codes: check codewords, and correction of errors and erasures.

use std::sync::OnceLock;

use crate::galois::{Field, HAN_XIN_FIELD, NIBBLE_FIELD, QR_FIELD};

/// No block of any symbology here has more check codewords.
const MAX_CHECKS: usize = 68;

/// Up to this many checks fit a register. Only QR's Model 1 has more.
const REGISTER_CHECKS: usize = 32;

/// A shift register of check codewords, the first one in the lowest byte.
type Register = [u128; 2];

/// A family of codes with one field and first root, and any number of checks up to 68.
#[derive(Debug)]
pub struct Code {
    field: &'static Field,
    first_root: usize,
    /// By number of checks: the generator polynomial times each field element.
    feedback: [OnceLock<Box<[Register; 256]>>; REGISTER_CHECKS + 1],
}

impl Code {
    const fn new(field: &'static Field, first_root: usize) -> Code {
        Code { field, first_root, feedback: [const { OnceLock::new() }; REGISTER_CHECKS + 1] }
    }

    /// The code of QR and HCC2D.
    pub fn qr() -> &'static Code {
        static CODE: Code = Code::new(&QR_FIELD, 0);
        &CODE
    }

    /// The code of Han Xin's data.
    pub fn han_xin() -> &'static Code {
        static CODE: Code = Code::new(&HAN_XIN_FIELD, 1);
        &CODE
    }

    /// The code of Han Xin's structural information.
    pub(crate) fn nibbles() -> &'static Code {
        static CODE: Code = Code::new(&NIBBLE_FIELD, 1);
        &CODE
    }

    /// Fills `checks` with the check codewords of `data`.
    pub fn write_checks(&self, data: &[u8], checks: &mut [u8]) {
        if checks.len() > REGISTER_CHECKS {
            return self.divide(data, checks);
        }
        let feedback = self.feedback(checks.len());
        let [mut low, mut high] = Register::default();
        for &codeword in data {
            let row = feedback[usize::from(codeword ^ low as u8)];
            low = (low >> 8 | high << 120) ^ row[0];
            high = high >> 8 ^ row[1];
        }
        checks.copy_from_slice(&[low.to_le_bytes(), high.to_le_bytes()].as_flattened()[..checks.len()]);
    }

    /// Long division by the generator, a codeword at a time.
    fn divide(&self, data: &[u8], remainder: &mut [u8]) {
        let generator = self.field.with_roots(self.roots(remainder.len()));
        remainder.fill(0);
        for &codeword in data {
            let factor = codeword ^ std::mem::take(&mut remainder[0]);
            remainder.rotate_left(1);
            remainder
                .iter_mut()
                .zip(&generator[1..])
                .for_each(|(check, &term)| *check ^= self.field.multiply(term, factor));
        }
    }

    fn feedback(&self, checks: usize) -> &[Register; 256] {
        self.feedback[checks].get_or_init(|| {
            let generator = self.field.with_roots(self.roots(checks));
            Box::new(std::array::from_fn(|factor| {
                let mut row = Register::default();
                for (index, &coefficient) in generator[1..].iter().enumerate() {
                    row[index / 16] |=
                        u128::from(self.field.multiply(coefficient, factor as u8)) << (index % 16 * 8);
                }
                row
            }))
        })
    }

    fn roots(&self, checks: usize) -> impl Iterator<Item = u8> {
        (0..checks).map(|index| self.field.power(self.first_root + index))
    }

    /// The syndromes of `block`, whose last `checks` codewords are checks, or `None` if it is intact.
    pub fn diagnose(&self, block: &[u8], checks: usize) -> Option<Syndromes<'_>> {
        let (data, received) = block.split_at(block.len() - checks);
        let remainder = &mut [0; MAX_CHECKS][..checks];
        self.write_checks(data, remainder);
        if remainder == received {
            return None;
        }
        remainder.iter_mut().zip(received).for_each(|(ours, theirs)| *ours ^= theirs);
        let values = self.roots(checks).map(|root| self.field.evaluate(remainder.iter(), root)).collect();
        Some(Syndromes { code: self, length: block.len(), values })
    }
}

/// What is known of the damage to one block.
#[derive(Debug)]
pub struct Syndromes<'a> {
    code: &'a Code,
    length: usize,
    values: Vec<u8>,
}

/// XOR `flip` into the codeword at `position` to mend it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repair {
    pub position: usize,
    pub flip: u8,
}

impl Syndromes<'_> {
    /// The repairs that make the block a codeword, given the distinct positions that are in doubt.
    ///
    /// Succeeds whenever twice the errors plus the erasures is at most the number of checks. Past
    /// that it may find another codeword, so the caller must judge how likely the repairs are.
    pub fn solve(&self, erasures: &[usize]) -> Option<Vec<Repair>> {
        let (field, checks) = (self.code.field, self.values.len());
        if erasures.len() > checks || erasures.iter().any(|&position| position >= self.length) {
            return None;
        }
        let locator = self.locator(erasures)?;
        let values = field.evaluate_at_powers(&locator, self.length);
        let positions: Vec<usize> =
            (0..self.length).filter(|position| values[self.length - 1 - position] == 0).collect();
        if positions.len() != locator.len() - 1 {
            return None;
        }

        // Forney's formula gives the value of each error.
        let evaluator: Vec<u8> = (0..positions.len()).map(|degree| self.convolve(&locator, degree)).collect();
        let odd_terms: Vec<u8> = locator.iter().skip(1).step_by(2).copied().collect();
        let mut repairs = Vec::with_capacity(positions.len());
        for position in positions {
            let inverse = field.invert(self.locate(position));
            let slope = field.evaluate(odd_terms.iter().rev(), field.multiply(inverse, inverse));
            let scale = if self.code.first_root == 0 { self.locate(position) } else { 1 };
            let numerator = field.multiply(field.evaluate(evaluator.iter().rev(), inverse), scale);
            let flip = field.multiply(numerator, field.invert(slope));
            if flip != 0 {
                repairs.push(Repair { position, flip });
            }
        }
        Some(repairs)
    }

    fn locate(&self, position: usize) -> u8 {
        self.code.field.power(self.length - 1 - position)
    }

    /// One coefficient of `polynomial` times the syndrome polynomial.
    fn convolve(&self, polynomial: &[u8], degree: usize) -> u8 {
        let pairs = polynomial.iter().zip(self.values[..=degree].iter().rev());
        pairs.fold(0, |sum, (&left, &right)| sum ^ self.code.field.multiply(left, right))
    }

    /// Berlekamp-Massey, started from the erasures. Lowest coefficient first.
    fn locator(&self, erasures: &[usize]) -> Option<Vec<u8>> {
        let (field, checks, erased) = (self.code.field, self.values.len(), erasures.len());
        let mut locator = [0; MAX_CHECKS + 1];
        locator[..=erased]
            .copy_from_slice(&field.with_roots(erasures.iter().map(|&position| self.locate(position))));
        let (mut previous, mut degree) = (locator, erased);
        for step in erased..checks {
            previous.copy_within(..checks, 1);
            previous[0] = 0;
            let discrepancy = self.convolve(&locator[..=degree], step);
            if discrepancy == 0 {
                continue;
            }
            let before = locator;
            for (coefficient, &earlier) in locator.iter_mut().zip(&previous[..=step + 1]) {
                *coefficient ^= field.multiply(discrepancy, earlier);
            }
            if 2 * degree <= step + erased {
                degree = step + 1 + erased - degree;
                let inverse = field.invert(discrepancy);
                previous = before.map(|coefficient| field.multiply(coefficient, inverse));
            }
        }
        (2 * degree <= checks + erased).then(|| locator[..=degree].to_vec())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn checks_match_the_worked_example_of_the_qr_standard() {
        let data =
            [0x10, 0x20, 0x0C, 0x56, 0x61, 0x80, 0xEC, 0x11, 0xEC, 0x11, 0xEC, 0x11, 0xEC, 0x11, 0xEC, 0x11];
        let mut checks = [0; 10];
        Code::qr().write_checks(&data, &mut checks);
        assert_eq!(checks, [0xA5, 0x24, 0xD4, 0xC1, 0xED, 0x36, 0xC7, 0x87, 0x2C, 0x55]);
    }

    #[test]
    fn repairs_are_exact_within_the_bound_and_give_a_codeword_beyond_it() {
        let mut random = fastrand::Rng::with_seed(2);
        for round in 0..6000 {
            let code = if round % 2 == 0 { Code::qr() } else { Code::han_xin() };
            let (data, checks) = (random.usize(3..150), random.usize(2..=MAX_CHECKS));
            let mut block: Vec<u8> = (0..data + checks).map(|_| random.u8(..)).collect();
            let (head, tail) = block.split_at_mut(data);
            code.write_checks(head, tail);
            assert!(code.diagnose(&block, checks).is_none());

            let mut positions: Vec<usize> = (0..block.len()).collect();
            random.shuffle(&mut positions);
            let (erasures, rest) = positions.split_at(random.usize(..=checks));
            let excess = random.usize(..2);
            let mut damaged = block.clone();
            erasures.iter().for_each(|&position| damaged[position] = random.u8(..));
            rest[..(checks - erasures.len()) / 2 + excess]
                .iter()
                .for_each(|&at| damaged[at] ^= random.u8(1..));

            let repairs =
                code.diagnose(&damaged, checks).map_or(Some(Vec::new()), |found| found.solve(erasures));
            repairs.iter().flatten().for_each(|repair| damaged[repair.position] ^= repair.flip);
            if excess == 0 {
                assert_eq!(damaged, block);
            } else if repairs.is_some() {
                assert!(code.diagnose(&damaged, checks).is_none());
            }
        }
    }
}
