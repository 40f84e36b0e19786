//! What to put behind a picture's clear pixels, so that its symbols show.
//!
//! Dark modules on a clear ground need white behind them, and light ones need black.

use super::{ImageView, PixelFormat};

/// Ink with a smaller sum of red, green and blue shows well on white.
const DARK_SUM: u16 = 480;

/// The smallest symbol, at one pixel a module, has more edges than this along its rows.
const MIN_SYMBOL_EDGES: usize = 150;

/// A second ground needs a second copy of the pixels, so larger pictures do not get one.
const MAX_PIXELS_FOR_TWO_GROUNDS: u64 = 1 << 25;

/// The shade behind the clear pixels of a flattened picture.
#[derive(Clone, Copy)]
pub(crate) struct Ground {
    shade: u8,
    /// Whether so much ink is invisible against it that a symbol could be hidden.
    pub hides_ink: bool,
}

/// The memory that a picture with transparency may need for its other ground.
#[cfg(feature = "photos")]
pub(crate) fn second_ground_bytes(pixels: u64) -> u64 {
    if pixels <= MAX_PIXELS_FOR_TWO_GROUNDS { 4 * pixels } else { 0 }
}

/// Lays the pixels over the ground that shows most of their edges. Their alpha is kept.
pub(crate) fn flatten(pixels: &mut [[u8; 4]]) -> Ground {
    let (mut dark_edges, mut light_edges) = (0, 0);
    // Ink may itself be half clear, so an edge is any marked step in alpha.
    for pair in pixels.windows(2).filter(|pair| pair[0][3].abs_diff(pair[1][3]) >= 16) {
        let [red, green, blue, _] = if pair[0][3] > pair[1][3] { pair[0] } else { pair[1] };
        let is_dark = u16::from(red) + u16::from(green) + u16::from(blue) < DARK_SUM;
        *if is_dark { &mut dark_edges } else { &mut light_edges } += 1;
    }
    let shade = if dark_edges >= light_edges { 255 } else { 0 };
    for pixel in pixels.iter_mut().filter(|pixel| pixel[3] < 255) {
        let [red, green, blue, alpha] = *pixel;
        let mix = |ink: u8| {
            ((u16::from(ink) * u16::from(alpha) + u16::from(shade) * u16::from(!alpha)) / 255) as u8
        };
        *pixel = [mix(red), mix(green), mix(blue), alpha];
    }
    let has_room = pixels.len() as u64 <= MAX_PIXELS_FOR_TWO_GROUNDS;
    Ground { shade, hides_ink: has_room && dark_edges.min(light_edges) >= MIN_SYMBOL_EDGES }
}

/// RGBA over its ground, if the fourth channel of `pixels` is transparency. Screen captures have one that is all zero.
pub(crate) fn flattened_copy(pixels: &ImageView) -> Option<(Vec<u8>, Ground)> {
    let (width, format) = (pixels.width(), pixels.format());
    if !matches!(format, PixelFormat::Rgba | PixelFormat::Bgra) {
        return None;
    }
    let rows = || {
        pixels.data.chunks(pixels.stride).take(pixels.height()).map(|row| row[..4 * width].as_chunks::<4>().0)
    };
    let has_all =
        |alpha: u8| rows().all(|row| row.iter().fold(0, |others, pixel| others | pixel[3] ^ alpha) == 0);
    if has_all(255) || has_all(0) {
        return None;
    }
    let mut rgba: Vec<[u8; 4]> = rows().flatten().copied().collect();
    if format == PixelFormat::Bgra {
        rgba.iter_mut().for_each(|pixel| pixel.swap(0, 2));
    }
    let ground = flatten(&mut rgba);
    Some((rgba.into_flattened(), ground))
}

impl Ground {
    /// Takes pixels that were flattened over this ground, and gives them as they would be over the opposite one.
    pub fn swapped(self, flattened: &[u8]) -> Vec<u8> {
        let swap = |&[red, green, blue, alpha]: &[u8; 4]| {
            let shift = |channel: u8| match self.shade {
                0 => channel.saturating_add(!alpha),
                _ => channel.saturating_sub(!alpha),
            };
            [shift(red), shift(green), shift(blue), alpha]
        };
        flattened.as_chunks().0.iter().flat_map(swap).collect()
    }
}
