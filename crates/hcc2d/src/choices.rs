//! The names of the options' values, which the command line, Python and JavaScript all take.

use hcc2d_decode::{Classifier, Effort};
use hcc2d_encode::{Compaction, Mode, Palette, Version};

use crate::paper::{Paper, Purpose};
use crate::transfer::Speed;

/// An option with a few named values.
pub trait Choice: Clone + Send + Sync + 'static {
    /// Each value, with its name and a line of help.
    const CHOICES: &'static [(Self, &'static str, &'static str)];

    /// The value of this name, in any letter case.
    fn named(name: &str) -> Result<Self, String> {
        let found = Self::CHOICES.iter().find(|(_, known, _)| known.eq_ignore_ascii_case(name));
        found.map(|(value, ..)| value.clone()).ok_or_else(|| {
            let names: Vec<&str> = Self::CHOICES.iter().map(|&(_, name, _)| name).collect();
            format!("unknown value {name:?}: choose one of {}", names.join(", "))
        })
    }
}

impl Choice for Effort {
    const CHOICES: &'static [(Self, &'static str, &'static str)] = &[
        (Effort::Fast, "fast", "For video and large batches"),
        (Effort::Normal, "normal", "Also heavy blur, bent paper and designed symbols"),
        (Effort::Thorough, "thorough", "Everything, at every scale"),
    ];
}

impl Choice for Classifier {
    const CHOICES: &'static [(Self, &'static str, &'static str)] = &[
        (Classifier::Euclidean, "euclidean", "The HCC2D paper's: the nearest colour of the palette strips"),
        (Classifier::Adaptive, "adaptive", "Also learns the light and the blur"),
    ];
}

impl Choice for Palette {
    const CHOICES: &'static [(Self, &'static str, &'static str)] =
        &[(Palette::Model1, "model1", "For screens"), (Palette::Model2, "model2", "For print")];
}

impl Choice for Compaction {
    const CHOICES: &'static [(Self, &'static str, &'static str)] = &[
        (Compaction::Shortest, "shortest", "The shortest mix of modes"),
        (Compaction::Bytes, "bytes", "One byte segment"),
        (Compaction::Unicode, "unicode", "Han Xin's Unicode mode"),
        (Compaction::Uri, "uri", "Han Xin's URI mode"),
    ];
}

impl Choice for Paper {
    const CHOICES: &'static [(Self, &'static str, &'static str)] =
        &[(Paper::A4, "a4", "210 by 297 mm"), (Paper::Letter, "letter", "8.5 by 11 inches")];
}

impl Choice for Purpose {
    const CHOICES: &'static [(Self, &'static str, &'static str)] = &[
        (Purpose::Camera, "camera", "One 12-megapixel photo of each sheet"),
        (Purpose::Scanner, "scanner", "A scan at 600 dpi"),
        (Purpose::Fine, "fine", "The densest sheets that a good printer and a 600 dpi scan carry"),
    ];
}

impl Choice for Speed {
    const CHOICES: &'static [(Self, &'static str, &'static str)] = &[
        (Speed::Plain, "plain", "Black and white, for when no colours read"),
        (Speed::Careful, "careful", "For small screens and old cameras"),
        (Speed::Webcam, "webcam", "The most that a camera of 1280 by 720 pixels reads"),
        (Speed::Standard, "standard", "The official sender's settings"),
        (Speed::Fastest, "fastest", "The most that a 1080p camera reads"),
        (Speed::Screen, "screen", "For `receive --screen`, with no camera in the way"),
    ];
}

/// A version's number, from that or from its name in Micro QR or rMQR.
pub fn version_number(text: &str) -> Result<u8, &'static str> {
    let mut named = Version::all(Mode::MicroQr).chain(Version::all(Mode::Rmqr));
    let by_name = named.find(|version| version.name().eq_ignore_ascii_case(text)).map(Version::number);
    by_name.or(text.parse().ok()).ok_or("it must be a number up to 84, or a name such as M2 or R7x43")
}
