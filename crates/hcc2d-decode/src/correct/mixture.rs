//! Notices when blocks were corrected to two different symbols.
//!
//! A camera can catch a screen as it changes, and so show parts of two symbols. If those are nearly
//! equal, every block may be correctable, one to the first symbol and another to the second. Each
//! would have good evidence, and the payload would be neither's.
//!
//! But a block that differs between the two differs in all its check codewords. So the checks of
//! the one block were repaired on one side of the seam only, and those of the other block on the
//! other side only. True damage does not do that, because it hits neighbouring blocks alike.
//!
//! Erasures and the bitwise search reach so far that a block may even be corrected to a symbol of which the
//! frame shows only a sliver. Most of its checks are then repaired, and those of another block are not. Where
//! two frames were joined wrongly, this can happen to every block. The data codewords, which the symbols share,
//! then need no repair.

use std::f32::consts::PI;
use std::ops::Range;

use hcc2d_spec::header::Header;

use super::codewords::places_in_symbol;
use crate::geometry::{Point, point};

/// A seam is looked for in this many directions over a half turn, and at several places along each.
const DIRECTIONS: usize = 16;
const PLACES: usize = 48;

/// How a picture of two symbols could have come about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Seams {
    /// One frame can have one seam.
    One,
    /// Two frames that were joined in the wrong place have a strip of another symbol.
    Two,
}

impl Seams {
    /// A symbol is taken as split if chance would give its repairs less often than this. Refusing joined frames
    /// costs little.
    fn significance(self) -> f64 {
        if self == Seams::One { 2e-5 } else { 1e-3 }
    }
}

/// One block's check codewords: where each lies, from the symbol's middle in sides, and whether it was repaired.
struct Checks {
    codewords: Vec<(Point, bool)>,
    repairs: usize,
}

impl Checks {
    /// For each place along `direction`: how many more repairs lie before it than if they were spread
    /// evenly over the checks.
    fn running_excess(&self, direction: Point) -> [f32; PLACES + 1] {
        let mut excess = [0.0; PLACES + 1];
        let (reach, even) =
            (direction.x.abs() + direction.y.abs(), self.repairs as f32 / self.codewords.len() as f32);
        for &(at, is_repaired) in &self.codewords {
            let place = ((at.dot(direction) / reach + 0.5) * PLACES as f32) as usize;
            excess[1 + place.min(PLACES - 1)] += f32::from(is_repaired) - even;
        }
        (1..=PLACES).for_each(|place| excess[place] += excess[place - 1]);
        excess
    }
}

/// `is_repaired` has a flag for each codeword, in block order.
pub(super) fn is_mixture(header: Header, is_repaired: &[bool], seams: Seams) -> bool {
    is_lopsided(header, is_repaired, seams)
        || is_split(header, is_repaired, seams)
        // A single picture may well have lost only its checks, to its edge or to glare.
        || (seams == Seams::Two && has_foreign_checks(header, is_repaired))
}

/// Whether most checks of a block were repaired, and far more of them than the repairs to the data would suggest.
fn has_foreign_checks(header: Header, is_repaired: &[bool]) -> bool {
    let data = header.blocks().iter().map(|(start, block)| start..start + block.data);
    let (data_repairs, data_count) =
        data.fold((0, 0), |sum, own| (sum.0 + repairs(is_repaired, &own), sum.1 + own.len()));
    let rate = (data_repairs as f64 + 0.5) / (data_count + 1) as f64;
    check_ranges(header).any(|checks| {
        let intact = checks.len() - repairs(is_repaired, &checks);
        2 * intact < checks.len()
            && chance_of_at_most(intact, checks.len(), 1.0 - rate) < Seams::Two.significance()
    })
}

/// Whether most checks of a block were repaired, and the blocks differ in their repairs by more than chance explains.
fn is_lopsided(header: Header, is_repaired: &[bool], seams: Seams) -> bool {
    let tally = |checks: Range<usize>| (repairs(is_repaired, &checks), checks.len());
    let blocks: Vec<(usize, usize)> = check_ranges(header).map(tally).collect();
    let (all_repairs, all_checks) = blocks.iter().fold((0, 0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
    let stands_out = |&(repairs, checks): &(usize, usize)| {
        let rate = ((all_repairs - repairs) as f64 + 0.5) / (all_checks - checks + 1) as f64;
        let chance = chance_of_at_most(repairs, checks, rate).min(chance_of_at_most(
            checks - repairs,
            checks,
            1.0 - rate,
        ));
        chance * (blocks.len() as f64) < seams.significance()
    };
    // Model 1 does not interleave its blocks, so a blot may well hit only one.
    let are_alike = blocks.len() > 1 && !header.version.is_model_1();
    are_alike && blocks.iter().any(|(repairs, checks)| 2 * repairs > *checks) && blocks.iter().any(stands_out)
}

fn check_ranges(header: Header) -> impl Iterator<Item = Range<usize>> {
    header.blocks().iter().map(|(start, block)| start + block.data..start + block.total())
}

fn repairs(is_repaired: &[bool], range: &Range<usize>) -> usize {
    is_repaired[range.clone()].iter().filter(|&&flag| flag).count()
}

/// Whether two blocks' checks were repaired on opposite sides of a line.
fn is_split(header: Header, is_repaired: &[bool], seams: Seams) -> bool {
    let Some((count, blocks)) = suspects(header, is_repaired) else { return false };
    let mut contrast = 0.0_f32;
    for direction in (0..DIRECTIONS).map(|step| Point::at_angle(step as f32 * PI / DIRECTIONS as f32)) {
        let excesses: Vec<_> = blocks.iter().map(|block| block.running_excess(direction)).collect();
        let starts = 0..if seams == Seams::One { 1 } else { PLACES };
        for (start, end) in starts.flat_map(|start| (start + 1..=PLACES).map(move |end| (start, end))) {
            let within = excesses.iter().map(|excess| excess[end] - excess[start]);
            let (low, high) =
                within.fold((0.0_f32, 0.0_f32), |(low, high), own| (low.min(own), high.max(own)));
            contrast = contrast.max(high - low);
        }
    }
    // A perfect split gives each of the two blocks an excess of a quarter of its checks.
    let exceptions = count.saturating_sub((2.0 * contrast).round() as usize);
    let heavy = blocks.iter().filter(|block| 4 * block.repairs >= count).count().max(2);
    let pairs = heavy * (heavy - 1) / 2;
    chance_of_at_most(exceptions, 2 * count, 0.5) * (pairs as f64) < seams.significance()
}

/// If two blocks have enough repaired checks to be a mixture: the number of checks in a block, and the blocks
/// with repairs.
fn suspects(header: Header, is_repaired: &[bool]) -> Option<(usize, Vec<Checks>)> {
    let ranges = || check_ranges(header);
    let mut counts: Vec<usize> = ranges().map(|range| repairs(is_repaired, &range)).collect();
    counts.sort_unstable();
    let (&[.., second, most], count) = (&counts[..], ranges().map(|range| range.len()).max()?) else {
        return None;
    };
    if 2 * (most + second) < count || second < 2 {
        return None;
    }

    let (layout, planes, places) = (header.layout(), header.mode().planes(), places_in_symbol(header));
    let locate = |index: usize| {
        let module = layout.data_order[(places[index] * 8 + 4) / planes];
        point(module.x.into(), module.y.into()) * (layout.side as f32).recip() - point(0.5, 0.5)
    };
    let checks = |range: Range<usize>| Checks {
        repairs: repairs(is_repaired, &range),
        codewords: range.map(|index| (locate(index), is_repaired[index])).collect(),
    };
    Some((count, ranges().map(checks).filter(|block| block.repairs >= 2).collect()))
}

/// The binomial chance that `tosses` give at most `heads` heads, each of which has the chance `rate`.
fn chance_of_at_most(heads: usize, tosses: usize, rate: f64) -> f64 {
    let mut term = (1.0 - rate).powi(tosses as i32);
    let mut sum = term;
    for count in 1..=heads {
        term *= (tosses + 1 - count) as f64 / count as f64 * rate / (1.0 - rate);
        sum += term;
    }
    sum
}
