//! The search for finders: runs along rows at each layer of the pyramid, then a closer look.

use std::ops::{Range, RangeInclusive};

use super::confirm::Examiner;
use super::detail::detailed_columns;
use super::ray::TINY_UNIT;
use super::rows::Rows;
use super::runs::Sieve;
use super::threshold::Window;
use super::{Area, Family, Finders};
use crate::geometry::Frame;
use crate::parallel::map_in_parallel;
use crate::pixels::Scene;

/// No symbol fits in a layer with a shorter side.
const MIN_LAYER_SIDE: usize = 7;

/// This many bands of a large layer are shared among threads at a time.
const BANDS_AT_ONCE: usize = 32;

/// In a picture with more pixels than this, tiny runs are grain unless they are crisp.
const MAX_PIXELS_FOR_FAINT_TINY_MODULES: usize = 1_000_000;

/// What is done to each layer before its runs are measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Retouch {
    #[default]
    None,
    /// For rings that blur has nearly flattened.
    Sharpen,
    /// For modules that are drawn as dots, or with gaps or specks.
    Soften,
}

/// How runs are looked for.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pass {
    /// Whether it also takes faint and shaded finders, and QR finders with one side lost in a dark surround.
    /// That is slower.
    pub is_keen: bool,
    /// Whether it scans columns in place of rows. At some angles a Han Xin finder shows its ratios only one way.
    pub columns: bool,
    pub retouch: Retouch,
    /// Whether it leaves out the parts of a large layer that have no fine detail.
    pub skips_smooth: bool,
}

/// Adds to `finders` those that `pass` sees outside `taken`, in the layers whose number of pixels is in `sizes`.
pub(crate) fn scan(
    scene: &Scene,
    pass: Pass,
    sizes: RangeInclusive<usize>,
    families: &[Family],
    taken: &[Area],
    finders: &mut Finders,
) {
    let window = if pass.is_keen { Window::Narrow } else { Window::Wide };
    let (mut retouched, mut turned, mut turned_blocks) = (Vec::new(), Vec::new(), Vec::new());
    for (layer, original) in scene.layers.iter().enumerate().rev() {
        let pixels = original.pixels();
        if original.width.min(original.height) < MIN_LAYER_SIDE || !sizes.contains(&pixels) {
            continue;
        }
        let (blocks, scale) = (scene.layers[layer + window.block_layer()], (1 << layer) as f32);
        let plane = match pass.retouch {
            Retouch::None => *original,
            Retouch::Sharpen => original.sharpened(&mut retouched),
            Retouch::Soften => original.softened(&mut retouched),
        };
        let Frame { origin, across, down } = Frame::IDENTITY.scaled(scale.recip());
        let [across, down] = if pass.columns { [down, across] } else { [across, down] };
        let to_layer = Frame { origin, across, down };
        let smallest = if layer == 0 { 4 } else { (4.0 * TINY_UNIT) as i16 };
        let mut rows = Rows {
            plane: if pass.columns { plane.transposed(&mut turned) } else { plane },
            blocks: if pass.columns { blocks.transposed(&mut turned_blocks) } else { blocks },
            window,
            sieve: Sieve {
                wants_qr: families.contains(&Family::Qr),
                wants_han_xin: families.contains(&Family::HanXin),
                lenient: pass.is_keen || pass.columns,
                quadruple_units: smallest..=4 * largest_unit(pixels),
            },
            wants_symmetry: false,
            is_small_picture: layer == 0 && pixels <= MAX_PIXELS_FOR_FAINT_TINY_MODULES,
            taken: taken.iter().map(|area| area.moved(&to_layer)).collect(),
        };
        let mut examiner = Examiner { scene, scale, is_turned: pass.columns, refused: Default::default() };
        let columns = |band: &Range<usize>, rows: &Rows| match pass.skips_smooth {
            true => detailed_columns(&scene.layers[layer + 1], band, &rows.taken),
            false => vec![0..rows.plane.width; 1],
        };
        for bands in rows.bands().chunks(BANDS_AT_ONCE) {
            // Softened dots and gaps leave a true finder's rings faint and uneven.
            rows.wants_symmetry = finders.is_cluttered() && pass.retouch != Retouch::Soften;
            let in_band = |band: &Range<usize>| rows.candidates(band, &columns(band, &rows));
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
        ..=250_000 => 12,
        250_001..=5_000_000 => 7,
        _ => 4,
    }
}
