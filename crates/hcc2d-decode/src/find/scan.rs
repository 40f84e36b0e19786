//! The search for finders: runs along rows at each layer of the pyramid, then a closer look.

use std::ops::{Range, RangeInclusive};

use super::confirm::{Candidate, Examiner};
use super::detail::detailed_columns;
use super::ray::{Probe, TINY_UNIT};
use super::runs::{Hit, Room, Sieve};
use super::taken::Stretch;
use super::threshold::{Thresholder, Window};
use super::{Area, Family, Finders};
use super::{hanxin, qr, template};
use crate::geometry::point;
use crate::parallel::{MIN_SHARED_PIXELS, map_in_parallel};
use crate::pixels::{Plane, Scene};

/// No symbol fits in a layer with a shorter side.
const MIN_LAYER_SIDE: usize = 7;

/// A large layer is shared among threads in bands of this many rows, a few bands at a time.
const BAND_ROWS: usize = 96;
const BANDS_AT_ONCE: usize = 32;

/// In a picture with more pixels than this, tiny runs are grain, unless they differ by [`CRISP_CONTRAST`].
const MAX_PIXELS_FOR_FAINT_TINY_MODULES: usize = 1_000_000;
const CRISP_CONTRAST: u8 = 112;

/// Neighbouring runs that all differ by more than this many shades need no sharpening to be seen.
const MAX_FAINT_STEP: u8 = 24;

/// One search for finders.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Sweep {
    /// By the runs of dark and light along lines.
    Runs(Pass),
    /// By their whole shape.
    Shapes,
}

/// What is done to each layer before its runs are measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Retouch {
    None,
    /// For rings that blur has nearly flattened.
    Sharpen,
    /// For modules that are drawn as dots, or with gaps or specks.
    Soften,
}

impl Retouch {
    /// Whether a true finder still looks symmetric afterwards. Softened dots and gaps leave its rings faint and uneven.
    fn keeps_symmetry(self) -> bool {
        self != Retouch::Soften
    }
}

/// How runs are looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pass {
    pub window: Window,
    /// Along columns, not rows. At some angles a Han Xin finder shows its ratios only one way.
    pub columns: bool,
    /// Also take QR finders with one side of the ring lost in a dark surround.
    pub lenient: bool,
    pub retouch: Retouch,
    /// Leaves out the parts of a large layer that have no fine detail.
    pub skips_smooth: bool,
}

impl Pass {
    /// The plain sweep along rows, which the others vary.
    pub const ROWS: Pass = Pass {
        window: Window::Wide,
        columns: false,
        lenient: false,
        retouch: Retouch::None,
        skips_smooth: false,
    };
}

/// Adds to `finders` those that `sweep` sees, in layers with one of `sizes` in pixels, except in `taken`.
pub(crate) fn scan(
    scene: &Scene,
    sweep: Sweep,
    sizes: RangeInclusive<usize>,
    families: &[Family],
    taken: &[Area],
    finders: &mut Finders,
) {
    let pass = match sweep {
        Sweep::Runs(pass) => pass,
        Sweep::Shapes if families.contains(&Family::Qr) => {
            return template::scan(scene, sizes, taken, finders);
        }
        Sweep::Shapes => return,
    };
    let (mut retouched, mut turned, mut turned_blocks) = (Vec::new(), Vec::new(), Vec::new());
    for (layer, original) in scene.layers.iter().enumerate().rev() {
        let pixels = original.width * original.height;
        if original.width.min(original.height) < MIN_LAYER_SIDE || !sizes.contains(&pixels) {
            continue;
        }
        let (blocks, scale) = (scene.layers[layer + pass.window.block_layer()], (1 << layer) as f32);
        let plane = match pass.retouch {
            Retouch::None => *original,
            Retouch::Sharpen => original.sharpened(&mut retouched),
            Retouch::Soften => original.softened(&mut retouched),
        };
        let smallest = if layer == 0 { 4 } else { (4.0 * TINY_UNIT) as i16 };
        let mut rows = Rows {
            plane: if pass.columns { plane.transposed(&mut turned) } else { plane },
            blocks: if pass.columns { blocks.transposed(&mut turned_blocks) } else { blocks },
            window: pass.window,
            sieve: Sieve {
                wants_qr: families.contains(&Family::Qr),
                wants_han_xin: families.contains(&Family::HanXin),
                lenient: pass.lenient,
                quadruple_units: smallest..=4 * largest_unit(pixels),
            },
            wants_symmetry: false,
            faint_in: None,
            is_small_picture: layer == 0 && pixels <= MAX_PIXELS_FOR_FAINT_TINY_MODULES,
            taken: taken.iter().map(|area| area.in_layer(scale, pass.columns)).collect(),
        };
        let mut examiner = Examiner { scene, scale, is_turned: pass.columns, refused: Default::default() };
        let columns = |band: &Range<usize>, rows: &Rows| match pass.skips_smooth {
            true => detailed_columns(&scene.layers[layer + 1], band, &rows.taken),
            false => vec![0..rows.plane.width; 1],
        };
        for bands in rows.bands().chunks(BANDS_AT_ONCE) {
            rows.wants_symmetry = finders.is_cluttered() && pass.retouch.keeps_symmetry();
            rows.faint_in =
                (finders.is_only_clutter() && pass.retouch == Retouch::Sharpen).then_some(*original);
            let in_band = |band: &Range<usize>| {
                let mut found = Vec::new();
                for columns in columns(band, &rows) {
                    rows.add_candidates(band.clone(), columns, &mut found);
                }
                found
            };
            for candidate in map_in_parallel(bands, in_band).iter().flatten() {
                if finders.is_full() {
                    return;
                }
                examiner.examine(candidate, finders);
            }
        }
    }
}

/// Larger modules are left to the next layer, where they cost a quarter as much to examine. Small
/// layers can afford to overlap more, which gives a stretched or shaded finder a second chance.
fn largest_unit(layer_pixels: usize) -> i16 {
    match layer_pixels {
        ..=1_000_000 => 12,
        1_000_001..=2_500_000 => 10,
        2_500_001..=5_000_000 => 7,
        _ => 4,
    }
}

/// The rows of one layer.
struct Rows<'a> {
    plane: Plane<'a>,
    blocks: Plane<'a>,
    window: Window,
    sieve: Sieve,
    is_small_picture: bool,
    wants_symmetry: bool,
    /// The layer before it was sharpened, if only the hits that are faint in it are wanted.
    faint_in: Option<Plane<'a>>,
    taken: Vec<Area>,
}

impl<'a> Rows<'a> {
    fn bands(&self) -> Vec<Range<usize>> {
        let Plane { width, height, .. } = self.plane;
        let rows = if width * height < MIN_SHARED_PIXELS { height } else { BAND_ROWS };
        (0..height).step_by(rows).map(|top| top..height.min(top + rows)).collect()
    }

    /// `columns` start at a whole block.
    fn add_candidates(&self, band: Range<usize>, columns: Range<usize>, found: &mut Vec<Candidate<'a>>) {
        // A block is three modules high, so every row need not be scanned.
        let row_step = if self.is_small_picture { 2 } else { 3 };
        let (left, right) = (columns.start, columns.end.min(self.plane.width));
        let block = 1 << self.window.block_layer();
        let mut thresholder =
            Thresholder::new(self.blocks.columns(left / block..right.div_ceil(block)), self.window);
        let mut room = Room::default();
        for y in band.skip(1).step_by(row_step) {
            self.plane.columns(left..right).prefetch(y + row_step);
            let row = self.plane.row(y);
            let edges = thresholder.edges(y, &row[left..right]);
            let hidden: Vec<Stretch> =
                self.taken.iter().filter_map(|area| area.stretch(y as f32 + 0.5)).collect();
            for hit in self.sieve.hits(edges, &mut room) {
                let bounds: [i32; 6] = std::array::from_fn(|run| edges[hit.first + run] + left as i32);
                if !hidden.iter().any(|stretch| stretch.hides(bounds[hit.block] as f32, hit.unit)) {
                    found.extend(self.cross_check(&hit, row, y, &bounds));
                }
            }
        }
    }

    /// The hit as a candidate, if the pixels above and below it agree. `bounds` are the ends of its runs.
    #[inline]
    fn cross_check(&self, hit: &Hit, row: &[u8], y: usize, bounds: &[i32]) -> Option<Candidate<'a>> {
        let middles: [usize; 5] = std::array::from_fn(|run| (bounds[run] + bounds[run + 1]) as usize / 2);
        // The block is wide enough to keep its shade through a scanner's blur, which the thin runs are not.
        let is_grain = || middles.iter().all(|&x| row[x].abs_diff(row[middles[hit.block]]) < CRISP_CONTRAST);
        if hit.unit < TINY_UNIT && !self.is_small_picture && is_grain() {
            return None;
        }
        let is_crisp =
            |row: &[u8]| middles.windows(2).all(|pair| row[pair[0]].abs_diff(row[pair[1]]) > MAX_FAINT_STEP);
        if self.faint_in.is_some_and(|original| is_crisp(original.row(y))) {
            return None;
        }
        // Blur fades the thin runs most, so they set the threshold and the block does not.
        let greys = middles.map(|x| i32::from(row[x]));
        let threshold = (greys.iter().sum::<i32>() - greys[hit.block]) / 4;
        let sign = if hit.first.is_multiple_of(2) { -1 } else { 1 };
        let probe = Probe { plane: self.plane, threshold, sign, unit: hit.unit };
        let start = point((bounds[hit.block] + bounds[hit.block + 1]) as f32 / 2.0, y as f32 + 0.5);
        if !probe.has_block_at(start) {
            return None;
        }
        let outwards = if hit.block == 0 { 1.0 } else { -1.0 };
        let middle = match hit.family {
            Family::Qr => qr::cross_check(&probe, start, self.wants_symmetry)?,
            Family::HanXin => hanxin::cross_check(&probe, start, outwards)?,
        };
        Some(Candidate { family: hit.family, probe, middle, outwards })
    }
}
