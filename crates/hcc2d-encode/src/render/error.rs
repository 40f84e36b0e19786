//! Why a symbol cannot be drawn, and the limits on its size.

use hcc2d_spec::{Mode, PaletteError};

/// The largest picture that the decoder opens is 16,384 pixels square.
pub(super) const MAX_SIDE_PIXELS: u64 = 16_384;
pub(super) const MAX_QUIET_ZONE: u32 = 1000;

/// This range goes from finer than any printer to the size for a billboard.
pub(super) const MODULE_MILLIMETRES: std::ops::RangeInclusive<f64> = 0.01..=1000.0;

/// From a coarse screen to an imagesetter.
pub(super) const DOTS_PER_INCH: std::ops::RangeInclusive<u32> = 25..=9600;

/// Why a symbol cannot be drawn as asked.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message names its fields")]
pub enum RenderError {
    #[error(transparent)]
    Palette(#[from] PaletteError),
    #[error("the scale must be at least 1 pixel a module")]
    ZeroScale,
    #[error("the picture would be {0} pixels wide, and the limit is {MAX_SIDE_PIXELS}: lower the scale")]
    TooLarge(u64),
    #[error("the quiet zone is at most {MAX_QUIET_ZONE} modules, not {0}")]
    QuietZone(u32),
    #[error("a module is {min} to {max} mm wide, not {0}", min = MODULE_MILLIMETRES.start(), max = MODULE_MILLIMETRES.end())]
    ModuleSize(f64),
    #[error("a symbol of {0:.0} mm does not fit on the page: lower the module size")]
    LargerThanPage(f64),
    #[error("the PNG could not be written: {0}")]
    Png(String),
    #[error("{0:?} is no colour: write #036, #003366, a CSS name such as navy, or transparent")]
    NotAColor(String),
    #[error("{0:?} is no size: write it with its unit, as 20mm, 0.8in, 300px or 40x10mm")]
    NotASize(String),
    #[error("a printer has {min} to {max} dots an inch, not {0}", min = DOTS_PER_INCH.start(), max = DOTS_PER_INCH.end())]
    Dpi(u32),
    #[error("the symbol and its margin have {modules} modules a side, and the size has only {dots} dots")]
    TooSmall { modules: usize, dots: u64 },
    #[error("only a black and white symbol takes other colours, and {0} has its own: choose the mode qr")]
    HasOwnColors(Mode),
    #[error("the dark modules must differ from the light ones, and cannot be transparent")]
    NoContrast,
    #[error("plain text has no colours, and {0} needs them: choose the mode qr, or write a picture")]
    NeedsColor(Mode),
    #[error("the caption does not fit under the symbol: shorten it, or make the symbol larger")]
    CaptionTooLong,
}
