//! Finds candidates in the rows of one layer: runs with a finder's ratios, which the pixels above and below confirm.

use std::ops::Range;

use super::confirm::Candidate;
use super::ray::{Probe, TINY_UNIT};
use super::runs::{Hit, Room, Sieve};
use super::taken::Stretch;
use super::threshold::{MAX_ROW, Thresholder, Window};
use super::{Area, Family, hanxin, qr};
use crate::geometry::{Point, point};
use crate::parallel::MIN_SHARED_PIXELS;
use crate::pixels::Plane;

/// A large layer is shared among threads in bands of this many rows.
const BAND_ROWS: usize = 96;

/// Tiny runs in a large picture are grain, unless they differ by this many shades.
const CRISP_CONTRAST: u8 = 112;

/// The rows between those that are scanned are not in the processor's cache. So leads are collected until there
/// are this many, while the pixels above and below them are prefetched.
const LEADS_AT_ONCE: usize = 48;

/// The rows of one layer.
pub(super) struct Rows<'a> {
    pub plane: Plane<'a>,
    /// The coarser layer whose pixels are the blocks of `window`.
    pub blocks: Plane<'a>,
    pub window: Window,
    pub sieve: Sieve,
    pub is_small_picture: bool,
    pub wants_symmetry: bool,
    pub taken: Vec<Area>,
}

/// A hit that looks like a finder as far as its own row can tell.
#[derive(Clone, Copy)]
struct Lead {
    family: Family,
    /// The middle of the run through the 3×3 block.
    start: Point,
    /// The pixel there, as an index into the layer.
    pixel: usize,
    /// As in [`Probe`].
    threshold: i32,
    sign: i32,
    unit: f32,
    /// As in [`Candidate`].
    outwards: f32,
}

impl<'a> Rows<'a> {
    pub fn bands(&self) -> Vec<Range<usize>> {
        let Plane { width, height, .. } = self.plane;
        let rows = if width * height < MIN_SHARED_PIXELS { height } else { BAND_ROWS };
        (0..height).step_by(rows).map(|top| top..height.min(top + rows)).collect()
    }

    /// The candidates in some `spans` of columns, which each start at a whole block.
    pub fn candidates(&self, band: &Range<usize>, spans: &[Range<usize>]) -> Vec<Candidate<'a>> {
        // A block is three modules high, so every row need not be scanned.
        let row_step = if self.is_small_picture { 2 } else { 3 };
        let (mut found, mut leads, mut hidden, mut room) =
            (Vec::new(), Vec::new(), Vec::new(), Room::default());
        for span in spans {
            let (left, block) = (span.start, 1 << self.window.block_layer());
            let right = span.end.min(self.plane.width).min(left + MAX_ROW);
            let mut thresholder =
                Thresholder::new(self.blocks.columns(left / block..right.div_ceil(block)), self.window);
            for y in band.clone().skip(1).step_by(row_step) {
                self.plane.columns(left..right).prefetch(y + row_step);
                let edges = thresholder.edges(y, &self.plane.row(y)[left..right]);
                for (number, hit) in self.sieve.hits(edges, &mut room).enumerate() {
                    if number == 0 {
                        hidden.clear();
                        hidden.extend(self.taken.iter().filter_map(|area| area.stretch(y as f32 + 0.5)));
                    }
                    let ends = &edges[hit.first..][..6];
                    let bounds = std::array::from_fn(|run| usize::from(ends[run]) + left);
                    if !hidden
                        .iter()
                        .any(|stretch: &Stretch| stretch.hides(bounds[hit.block] as f32, hit.unit))
                    {
                        leads.extend(self.lead(&hit, y, &bounds));
                    }
                }
                if leads.len() >= LEADS_AT_ONCE {
                    self.follow(&mut leads, &mut found);
                }
            }
        }
        self.follow(&mut leads, &mut found);
        found
    }

    /// `bounds` are the ends of the hit's runs in row `y`.
    #[inline]
    fn lead(&self, hit: &Hit, y: usize, bounds: &[usize; 6]) -> Option<Lead> {
        let middles: [usize; 5] = std::array::from_fn(|run| (bounds[run] + bounds[run + 1]) / 2);
        let row = self.plane.row(y);
        let shades: [u8; 5] = std::array::from_fn(|run| row[middles[run]]);
        // The block is wide enough to keep its shade through a scanner's blur, which the thin runs are not.
        let is_grain = || shades.iter().all(|shade| shade.abs_diff(shades[hit.block]) < CRISP_CONTRAST);
        if hit.unit < TINY_UNIT && !self.is_small_picture && is_grain() {
            return None;
        }
        let pixel = y * self.plane.stride + middles[hit.block];
        self.plane.prefetch_around(pixel, [1, 2]);
        Some(Lead {
            family: hit.family,
            start: point(
                (bounds[hit.block] + bounds[hit.block + 1]) as i32 as f32 / 2.0,
                y as i32 as f32 + 0.5,
            ),
            pixel,
            // Blur fades the thin runs most, so they set the threshold and the block does not.
            threshold: (shades.into_iter().map(i32::from).sum::<i32>() - i32::from(shades[hit.block])) / 4,
            sign: if hit.first.is_multiple_of(2) { -1 } else { 1 },
            unit: hit.unit,
            outwards: if hit.block == 0 { 1.0 } else { -1.0 },
        })
    }

    /// Empties `leads`, and adds to `found` those that the pixels above and below them confirm.
    fn follow(&self, leads: &mut Vec<Lead>, found: &mut Vec<Candidate<'a>>) {
        let probe_of =
            |&Lead { threshold, sign, unit, .. }: &Lead| Probe { plane: self.plane, threshold, sign, unit };
        // The processor cannot predict which leads have their block, so those are gathered without a branch.
        let mut kept = 0;
        for index in 0..leads.len() {
            let lead = leads[index];
            leads[kept] = lead;
            kept += usize::from(probe_of(&lead).has_block_at(lead.start));
        }
        leads.truncate(kept);
        leads.iter().for_each(|lead| self.plane.prefetch_around(lead.pixel, [4, 5, 7, 8]));
        for lead in leads.drain(..) {
            let (probe, Lead { family, start, outwards, .. }) = (probe_of(&lead), lead);
            let middle = match family {
                Family::Qr => qr::cross_check(&probe, start, self.wants_symmetry),
                Family::HanXin => hanxin::cross_check(&probe, start, outwards),
            };
            found.extend(middle.map(|middle| Candidate { family, probe, middle, outwards }));
        }
    }
}
