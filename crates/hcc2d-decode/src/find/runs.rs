//! The runs of one row that have a finder's ratios.

use std::ops::RangeInclusive;

use multiversion::multiversion;

use super::Family;
use super::{hanxin, qr};

/// Every five runs get a code, which is zero unless they fit a finder. Nearly all are zero, so this many are checked at once.
const LANES: usize = 32;

/// Longer runs count as this long. They are too long for a finder either way, and the tests then fit in
/// 16 bits, of which a vector holds twice as many.
const MAX_RUN: u16 = 500;

/// Five runs that may cross a finder.
pub(super) struct Hit {
    pub family: Family,
    /// The index of the first run. Even runs are light.
    pub first: usize,
    /// Which of the five is the 3×3 block.
    pub block: usize,
    /// The module size along the row, in pixels.
    pub unit: f32,
}

/// What counts as a hit.
pub(super) struct Sieve {
    pub wants_qr: bool,
    pub wants_han_xin: bool,
    /// Whether one side of a QR finder's ring may be lost in a dark surround.
    pub lenient: bool,
    /// Four times the module sizes to look for.
    pub quadruple_units: RangeInclusive<i16>,
}

/// Working space, kept from row to row.
#[derive(Default)]
pub(super) struct Room {
    runs: Vec<i16>,
    /// For each five runs: four times the unit of a QR finder, minus that of a Han Xin finder, or zero.
    codes: Vec<[i16; LANES]>,
}

impl Sieve {
    /// The hits among the runs between `edges`.
    pub fn hits<'a>(&self, edges: &'a [u16], room: &'a mut Room) -> impl Iterator<Item = Hit> + use<'a> {
        let groups = judge_all(self, edges, room);
        let codes = room.codes.as_flattened();
        let mut flagged = room.codes[..groups].iter().enumerate().map(|(group, codes)| {
            let flags = codes
                .iter()
                .enumerate()
                .fold(0_u32, |flags, (lane, &code)| flags | u32::from(code != 0) << lane);
            (group * LANES, flags)
        });
        let (mut start, mut flags) = (0, 0);
        let firsts = std::iter::from_fn(move || {
            while flags == 0 {
                (start, flags) = flagged.next()?;
            }
            let first = start + flags.trailing_zeros() as usize;
            flags &= flags - 1;
            Some(first)
        });
        firsts.take_while(|first| first + 5 < edges.len()).map(|first| {
            let code = codes[first];
            let starts_with_block = edges[first + 1] - edges[first] > edges[first + 5] - edges[first + 4];
            let (family, block) = if code > 0 {
                (Family::Qr, 2)
            } else {
                (Family::HanXin, if starts_with_block { 0 } else { 4 })
            };
            Hit { family, first, block, unit: f32::from(code.abs()) / 4.0 }
        })
    }
}

/// Fills `room`, and returns how many groups of codes there are. A photo has hundreds of thousands of
/// runs, so this has no branches, and compiles to vector code.
#[multiversion(targets("x86_64+avx2"))]
fn judge_all(sieve: &Sieve, edges: &[u16], Room { runs, codes }: &mut Room) -> usize {
    let count = edges.len().saturating_sub(5);
    let groups = count.div_ceil(LANES);
    if codes.len() < groups {
        runs.resize(groups * LANES + 4, 0);
        codes.resize(groups, [0; LANES]);
    }
    for ((run, start), end) in runs.iter_mut().zip(edges).zip(&edges[1..]) {
        *run = end.wrapping_sub(*start).min(MAX_RUN) as i16;
    }
    let (smallest, largest) = (*sieve.quadruple_units.start(), *sieve.quadruple_units.end());
    let [largest_qr, largest_han_xin] =
        [sieve.wants_qr, sieve.wants_han_xin].map(|wanted| largest * i16::from(wanted));
    // The last group is filled up with the runs of earlier rows, to keep the loop to whole vectors.
    let codes = codes[..groups].as_flattened_mut();
    for (code, at) in codes.iter_mut().zip(runs.windows(5)) {
        let runs = [at[0], at[1], at[2], at[3], at[4]];
        let (as_qr, as_han_xin) = (qr::quadruple_unit(runs, sieve.lenient), hanxin::quadruple_unit(runs));
        let is_qr = (as_qr >= smallest) & (as_qr <= largest_qr);
        let is_han_xin = (as_han_xin >= smallest) & (as_han_xin <= largest_han_xin);
        *code = if is_qr { as_qr } else { -as_han_xin * i16::from(is_han_xin) };
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first run of each hit in a row with these runs.
    fn firsts(runs: &[u16], room: &mut Room) -> Vec<usize> {
        let sieve = Sieve { wants_qr: true, wants_han_xin: false, lenient: true, quadruple_units: 4..=48 };
        let edges: Vec<u16> = (0..=runs.len()).map(|count| runs[..count].iter().sum()).collect();
        sieve.hits(&edges, room).map(|hit| hit.first).collect()
    }

    #[test]
    fn a_run_of_any_length_is_only_a_surround() {
        let room = &mut Room::default();
        assert_eq!(firsts(&[9, 65_000, 4, 12, 4, 4], room), [1]);
        assert_eq!(firsts(&[4, 4, 32_768 + 12, 4, 4], room), []);
    }

    #[test]
    fn a_row_owes_nothing_to_the_one_before() {
        let room = &mut Room::default();
        assert_eq!(firsts(&[90, 1, 90, 1, 90, 1, 4, 4, 12, 4, 4], room), [6]);
        assert_eq!(firsts(&[90, 1, 90, 1, 90, 1, 4, 4, 12, 4], room), []);
    }
}
