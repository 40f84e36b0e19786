//! Which inks each colour of the print palette takes.

use hcc2d_spec::{Mode, Palette};

/// A coloured ink, numbered as the channel that it darkens most.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ink {
    Cyan = 0,
    Magenta = 1,
    Yellow = 2,
}

/// Cyan, magenta, yellow and black.
pub(super) const INKS: usize = 4;
pub(super) const BLACK: usize = 3;

/// How much of each ink, from 0 to 1.
pub(super) type Amounts = [f32; INKS];

/// The inks of each palette index, as they come out if the `missing` one has run out.
pub(super) fn amounts(mode: Mode, missing: Option<Ink>) -> Vec<Amounts> {
    let of_color = |&rgb: &[u8; 3]| {
        let [cyan, magenta, yellow] = rgb.map(|channel| 1.0 - f32::from(channel) / 255.0);
        let mut amounts = if rgb == [0; 3] { [0.0, 0.0, 0.0, 1.0] } else { [cyan, magenta, yellow, 0.0] };
        missing.into_iter().for_each(|ink| amounts[ink as usize] = 0.0);
        amounts
    };
    Palette::Model2.colors(mode).unwrap_or_default().iter().map(of_color).collect()
}

/// The inks that some colour takes.
pub(super) fn used(table: &[Amounts]) -> Vec<usize> {
    (0..INKS).filter(|&ink| table.iter().any(|amounts| amounts[ink] > 0.0)).collect()
}
