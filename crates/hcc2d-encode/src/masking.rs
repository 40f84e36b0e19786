//! The choice of mask, by each symbology's penalty rules.

use std::sync::OnceLock;

use hcc2d_spec::header::Header;
use hcc2d_spec::layout::{Cell, LAYOUT_COUNT, Layout, layout_index};
use hcc2d_spec::{EcLevel, Family, Mask, Mode, Version};
use multiversion::multiversion;

use crate::bitboard::{Bitboard, MARGIN};

/// The first mask with the lowest penalty. `values` are the bits of each data module, in order.
pub(crate) fn best_header(version: Version, ec_level: EcLevel, values: &[u8]) -> Header {
    let (layout, mode) = (Layout::of(version), version.mode());
    match mode {
        Mode::MicroQr => return best_micro_header(version, ec_level, values),
        Mode::Rmqr => return Header { version, ec_level, mask: Mask::default() },
        _ => {}
    }
    // HCC2D scores its first plane inverted, which makes the darker half of the palette dark.
    let is_dark = |value: u8| (value >> (mode.planes() - 1) == 1) != mode.is_colored();
    let mut data = Bitboard::new(layout.side);
    for (module, &value) in layout.data_order.iter().zip(values) {
        data.paint(module.x.into(), module.y.into(), is_dark(value));
    }

    let mut candidate = data.clone();
    let scored = Mask::all(mode).zip(backgrounds(version)).map(|(mask, background)| {
        let header = Header { version, ec_level, mask };
        candidate.set_to_xor(&data, background);
        header.modules().for_each(|(x, y, dark)| candidate.paint(x, y, dark));
        let penalty = match Family::of(mode) {
            Family::Qr => qr_penalty,
            Family::HanXin => han_xin_penalty,
        };
        (penalty(&candidate), header)
    });
    let first = Header { version, ec_level, mask: Mask::default() };
    scored.min_by_key(|&(penalty, _)| penalty).map_or(first, |(_, header)| header)
}

/// Micro QR wants dark modules along the two edges that have no timing pattern, and most of all along the paler.
fn best_micro_header(version: Version, ec_level: EcLevel, values: &[u8]) -> Header {
    let (modules, last) = (&Layout::at_level(version, ec_level).data_order, version.side() as u8 - 1);
    let shortfall = |&mask: &Mask| {
        let dark =
            modules.iter().zip(values).filter(|&(module, &value)| (value == 1) != module.is_masked(mask));
        let right = dark.clone().filter(|(module, _)| module.x == last).count();
        let bottom = dark.filter(|(module, _)| module.y == last).count();
        std::cmp::Reverse(16 * right.min(bottom) + right.max(bottom))
    };
    Header { version, ec_level, mask: Mask::all(version.mode()).min_by_key(shortfall).unwrap_or_default() }
}

/// For each mask, the symbol with all data bits zero and no header.
fn backgrounds(version: Version) -> &'static [Bitboard] {
    static CACHE: [OnceLock<Vec<Bitboard>>; LAYOUT_COUNT] = [const { OnceLock::new() }; LAYOUT_COUNT];
    CACHE[layout_index(version)].get_or_init(|| {
        let layout = Layout::of(version);
        let mut fixed = Bitboard::new(layout.side);
        for (index, _) in layout.cells.iter().enumerate().filter(|&(_, &cell)| cell == Cell::Dark) {
            fixed.paint(index % layout.side, index / layout.side, true);
        }
        let with_mask = |mask| {
            let mut board = fixed.clone();
            layout.data_order.iter().for_each(|at| board.paint(at.x.into(), at.y.into(), at.is_masked(mask)));
            board
        };
        Mask::all(version.mode()).map(with_mask).collect()
    })
}

#[multiversion(targets("x86_64+avx2+popcnt"))]
fn qr_penalty(board: &Bitboard) -> u32 {
    let mut penalty = 0;
    for (band, columns) in board.bands() {
        let (windows, runs) = runs_of::<5>(band, columns);
        penalty += windows + 2 * runs;
        // Like the reference encoder, count what is off the symbol as light, except that a
        // pattern at the very start of a line has no light side before it.
        for (start, rows) in band.windows(7 + 2 * MARGIN).enumerate() {
            let light_before = if start == 0 { 0 } else { all_light(&rows[..4]) };
            let found = matching(&rows[4..11], 0b101_1101) & (light_before | all_light(&rows[11..]));
            penalty += 40 * found.count_ones();
        }
    }
    let total = (board.side() * board.side()) as u32;
    let dark: u32 = board.upright().flat_map(|(rows, _)| rows).map(|row| row.count_ones()).sum();
    penalty + 3 * squares_of_four(board) + (2 * dark).abs_diff(total) * 10 / total * 10
}

#[multiversion(targets("x86_64+avx2+popcnt"))]
fn han_xin_penalty(board: &Bitboard) -> u32 {
    let mut penalty = 0;
    for (band, columns) in board.bands() {
        let (windows, runs) = runs_of::<3>(band, columns);
        penalty += 4 * (windows + 2 * runs);
        for rows in band.windows(7 + 2 * MARGIN) {
            let finder_like = matching(&rows[4..11], 0b101_0111) | matching(&rows[4..11], 0b111_0101);
            penalty += 50 * (finder_like & (all_light(&rows[1..4]) | all_light(&rows[11..14]))).count_ones();
        }
    }
    penalty
}

#[inline(always)]
fn all_light(rows: &[u64]) -> u64 {
    !rows.iter().fold(0, |dark, row| dark | row)
}

/// The columns in which seven rows spell `pattern`.
#[inline(always)]
fn matching(rows: &[u64], pattern: u8) -> u64 {
    (0..7).fold(u64::MAX, |found, row| {
        found & if pattern >> (6 - row) & 1 == 1 { rows[row] } else { !rows[row] }
    })
}

/// Down a band: the places where `LENGTH` modules are alike, and the runs that those make up.
#[inline(always)]
fn runs_of<const LENGTH: usize>(band: &[u64], columns: u64) -> (u32, u32) {
    let (mut windows, mut runs, mut above) = (0, 0, 0);
    for rows in band[MARGIN..band.len() - MARGIN].windows(LENGTH) {
        let alike = rows.iter().fold(columns, |alike, row| alike & !(row ^ rows[0]));
        windows += alike.count_ones();
        runs += (alike & !above).count_ones();
        above = alike;
    }
    (windows, runs)
}

#[inline(always)]
fn squares_of_four(board: &Bitboard) -> u32 {
    let mut squares = 0;
    let mut bands = board.upright().peekable();
    while let Some((rows, columns)) = bands.next() {
        let next = bands.peek().map(|&(rows, _)| rows);
        let to_the_right = |y: usize| rows[y] >> 1 | next.map_or(0, |next| next[y] << 63);
        let lefts = if next.is_some() { columns } else { columns >> 1 };
        for y in 1..rows.len() {
            let differ =
                (rows[y] ^ rows[y - 1]) | (rows[y] ^ to_the_right(y)) | (rows[y] ^ to_the_right(y - 1));
            squares += (lefts & !differ).count_ones();
        }
    }
    squares
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line_penalty(line: &[bool]) -> u32 {
        let runs: usize = line.chunk_by(|a, b| a == b).map(<[bool]>::len).filter(|&length| length >= 3).sum();
        let is_light = |from: usize, to: usize| !line[from..to.min(line.len())].contains(&true);
        let finders = line.windows(7).enumerate().filter(|&(at, window)| {
            let pattern = window.iter().fold(0, |bits, &dark| bits << 1 | u8::from(dark));
            matches!(pattern, 0b101_0111 | 0b111_0101)
                && (is_light(at.saturating_sub(3), at) || is_light(at + 7, at + 10))
        });
        (4 * runs + 50 * finders.count()) as u32
    }

    /// QR's rules are held by the 480 reference vectors; Han Xin's vectors all force their mask.
    #[test]
    fn han_xin_penalty_equals_a_count_module_by_module() {
        let mut random = fastrand::Rng::with_seed(5);
        for side in [23, 63, 65, 129, 189] {
            let rows: Vec<Vec<bool>> =
                (0..side).map(|_| (0..side).map(|_| random.bool()).collect()).collect();
            let mut board = Bitboard::new(side);
            let mut expected = 0;
            for y in 0..side {
                (0..side).for_each(|x| board.paint(x, y, rows[y][x]));
                expected +=
                    line_penalty(&rows[y]) + line_penalty(&rows.iter().map(|row| row[y]).collect::<Vec<_>>());
            }
            assert_eq!(han_xin_penalty(&board), expected);
        }
    }
}
