//! From a row's samples, of any width and kind, to one byte each.

use std::ops::RangeInclusive;

use super::layout::{Colors, Layout, Number, Predictor};
use crate::depth::{Scale, Survey};

/// Cuts samples down to bytes, and notes the range that deep ones use.
pub(super) struct Narrower<'a> {
    layout: &'a Layout<'a>,
    /// One for colours, and one for alpha.
    scales: [Scale; 2],
    surveys: [Survey; 2],
}

impl<'a> Narrower<'a> {
    /// Starts by assuming that the samples fill their nominal range.
    pub fn new(layout: &'a Layout) -> Self {
        Narrower { layout, scales: [Scale::new(&nominal_range(layout)); 2], surveys: Default::default() }
    }

    /// A narrower for the range that the samples so far have used, if that is different.
    pub fn refitted(self) -> Option<Self> {
        let (nominal, [colors, alpha]) = (nominal_range(self.layout), self.surveys);
        let scales = [colors.scale_of_colors(&nominal), alpha.scale_of_alpha(&nominal)];
        (scales != self.scales).then(|| Narrower { scales, ..Narrower::new(self.layout) })
    }

    /// Fills `bytes` with one for each sample of `row`, whose pixels start with sample `first_sample`.
    pub fn narrow(&mut self, row: &mut Vec<u8>, first_sample: usize, bytes: &mut Vec<u8>) {
        let (layout, bits, step) = (self.layout, self.layout.bits, self.layout.chunk_samples());
        bytes.clear();
        if bits % 8 != 0 {
            return unpack(layout, row, bytes);
        }
        let is_plain = bits == 8 && layout.number == Number::Unsigned;
        if layout.predictor == Predictor::FloatingPoint
            || (is_plain && layout.predictor == Predictor::Horizontal)
        {
            (step..row.len()).for_each(|index| row[index] = row[index].wrapping_add(row[index - step]));
        }
        if is_plain {
            return std::mem::swap(row, bytes);
        }

        let size = bits / 8;
        let count = row.len() / size;
        // Where a sample's byte of each significance lies, the highest first.
        let place = |sample: usize, byte: usize| match layout.predictor {
            Predictor::FloatingPoint => byte * count + sample,
            _ if layout.directory.is_little_endian => (sample + 1) * size - 1 - byte,
            _ => sample * size + byte,
        };
        let mut to_the_left = vec![0_u64; step];
        for (sample, channel) in (0..count).zip((0..step).cycle()) {
            let mut stored =
                (0..size).fold(0, |value, byte| value << 8 | u64::from(row[place(sample, byte)]));
            if layout.predictor == Predictor::Horizontal {
                stored = stored.wrapping_add(to_the_left[channel]);
                to_the_left[channel] = stored;
            }
            let (value, kind) =
                (value_of(layout, stored), usize::from(first_sample + channel >= layout.colors.samples()));
            // Stretching would move the middle of a colour difference, which stands for grey.
            if !matches!(layout.colors, Colors::YCbCr | Colors::Lab) {
                self.surveys[kind].add(value);
            }
            bytes.push(self.scales[kind].byte(value));
        }
    }
}

fn nominal_range(layout: &Layout) -> RangeInclusive<f64> {
    let count = 2_f64.powi(layout.bits as i32);
    match layout.number {
        Number::Unsigned => 0.0..=count - 1.0,
        Number::Signed => -count / 2.0..=count / 2.0 - 1.0,
        Number::Float => 0.0..=1.0,
    }
}

/// The number in the low bits of `stored`.
fn value_of(layout: &Layout, stored: u64) -> f64 {
    let unused = 64 - layout.bits;
    match (layout.number, layout.bits) {
        (Number::Unsigned, _) => (stored << unused >> unused) as f64,
        (Number::Signed, _) => ((stored << unused) as i64 >> unused) as f64,
        // A half float's fields, moved into those of an `f32`, give its value divided by 2¹¹².
        (Number::Float, 16) => {
            let widened = (stored as u32 & 0x8000) << 16 | (stored as u32 & 0x7FFF) << 13;
            f64::from(f32::from_bits(widened)) * 2_f64.powi(112)
        }
        (Number::Float, 32) => f32::from_bits(stored as u32).into(),
        (Number::Float, _) => f64::from_bits(stored),
    }
}

/// Samples that do not fill whole bytes follow each other, highest bit first.
fn unpack(layout: &Layout, row: &[u8], bytes: &mut Vec<u8>) {
    let (bits, highest) = (layout.bits, (1_u32 << layout.bits) - 1);
    let scale =
        if matches!(layout.colors, Colors::Palette(_)) { 1 << 16 } else { (255_u32 << 16).div_ceil(highest) };
    let (mut held, mut held_bits) = (0_u32, 0);
    for &byte in row {
        (held, held_bits) = (held << 8 | u32::from(byte), held_bits + 8);
        while held_bits >= bits {
            held_bits -= bits;
            bytes.push((((held >> held_bits & highest) * scale) >> 16) as u8);
        }
    }
}
