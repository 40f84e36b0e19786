//! Why a symbol that was seen could not be read.

use hcc2d_spec::{Mode, Version};

use super::Corners;
use crate::classify::inks::{Ink, missing_ink};
use crate::filters::quantile;
use crate::search::Trace;

/// Below these pixels a module, size is the likely cause: for black and white, and for colour.
const MIN_MODULE_PIXELS: [f32; 2] = [2.2, 3.0];

/// With fewer shades between black and white, noise is the likely cause.
const MIN_CONTRAST: f32 = 30.0;

/// The likeliest reason that a symbol could not be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what the variant means")]
pub enum Cause {
    #[error("it is a colour symbol in a grey picture")]
    NoColor,
    #[error("part of it is outside the picture")]
    CutOff,
    #[error("it is too small")]
    TooSmall,
    #[error("it is too dark or faint")]
    TooDark,
    #[error("it is too blurred")]
    Blurred,
    #[error("it is damaged, covered or bent")]
    Damaged,
    #[error("its content follows no format that this reader knows")]
    UnknownContent,
    #[error("its cyan is missing")]
    NoCyan,
    #[error("its magenta is missing")]
    NoMagenta,
    #[error("its yellow is missing")]
    NoYellow,
}

/// A symbol that was seen and could not be read. Its version and mode are best guesses.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// The version, which also gives the mode.
    pub version: Version,
    /// Where the symbol is.
    pub corners: Corners,
    /// The narrower side of a module.
    pub module_pixels: f32,
    /// The likeliest reason.
    pub cause: Cause,
}

impl Failure {
    pub(crate) fn diagnose(trace: &Trace, corners: Corners) -> Failure {
        let (header, samples) = (trace.header(), &trace.samples);
        let is_colored = header.mode().is_colored();
        let module_pixels = trace.grid.module_pixels();
        // Green is the sharpest channel, and close to luminance.
        let channel = samples.channels.len() / 2;
        let shade = |share| quantile(samples.channels[channel].clone(), share);
        let contrast = shade(0.97) - shade(0.03);

        let is_inked = matches!(header.mode(), Mode::Hcc2d4 | Mode::Hcc2d8);
        let missing = is_inked.then(|| missing_ink(samples, header.mode())).flatten();

        let causes = [
            (trace.corrector.finish().is_some(), Cause::UnknownContent),
            // Beyond the picture's edge its last pixels repeat, and can pass for palette strips.
            (samples.unseen.len() > 8 * samples.width, Cause::CutOff),
            (is_colored && !samples.are_colorful(), Cause::NoColor),
            (module_pixels < MIN_MODULE_PIXELS[usize::from(is_colored)], Cause::TooSmall),
            (contrast < MIN_CONTRAST, Cause::TooDark),
            (missing == Some(Ink::Cyan), Cause::NoCyan),
            (missing == Some(Ink::Magenta), Cause::NoMagenta),
            (missing == Some(Ink::Yellow), Cause::NoYellow),
            (trace.sighting.blurred, Cause::Blurred),
        ];
        let cause = causes
            .into_iter()
            .find_map(|(applies, cause)| applies.then_some(cause))
            .unwrap_or(Cause::Damaged);
        Failure { version: header.version, corners, module_pixels, cause }
    }
}
