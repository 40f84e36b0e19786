//! Samples of more than eight bits, cut down to eight.
//!
//! Cameras store 10 or 12 bits in 16, and floats may run to 1, to 255 or to anything. The top eight
//! bits of such a picture are all alike, so it is scaled by the range that it uses.

use std::ops::RangeInclusive;

/// A survey keeps between this many samples and half as many, evenly spread.
const MAX_KEPT: usize = 1 << 14;

/// The darkest and the lightest one in this many samples may be outliers: hot pixels, or "no data".
const OUTLIERS_ONE_IN: usize = 200;

/// They are outliers if they lie further from the rest than this many times its spread.
const OUTLIER_DISTANCE: f64 = 4.0;

/// Maps samples to bytes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Scale {
    black: f64,
    gain: f64,
}

impl Scale {
    pub fn new(range: &RangeInclusive<f64>) -> Scale {
        Scale { black: *range.start(), gain: 256.0 / (range.end() - range.start()) }
    }

    pub fn byte(self, sample: f64) -> u8 {
        ((sample - self.black) * self.gain) as u8
    }
}

/// The values that a picture's samples take.
pub(crate) struct Survey {
    lowest: f64,
    highest: f64,
    kept: Vec<f64>,
    /// One sample in `stride` is kept, and the next after `countdown` more.
    stride: usize,
    countdown: usize,
}

impl Default for Survey {
    fn default() -> Self {
        Survey { lowest: f64::MAX, highest: f64::MIN, kept: Vec::new(), stride: 1, countdown: 0 }
    }
}

impl Survey {
    pub fn add(&mut self, sample: f64) {
        if !sample.is_finite() {
            return;
        }
        (self.lowest, self.highest) = (self.lowest.min(sample), self.highest.max(sample));
        if self.countdown == 0 {
            if self.kept.len() == MAX_KEPT {
                self.kept = self.kept.iter().copied().step_by(2).collect();
                // An odd stride does not keep to one column or one channel.
                self.stride = 2 * self.stride + 1;
            }
            self.kept.push(sample);
            self.countdown = self.stride;
        }
        self.countdown -= 1;
    }

    /// The scale for colour samples, whose format allows for the `nominal` range.
    pub fn scale_of_colors(mut self, nominal: &RangeInclusive<f64>) -> Scale {
        self.kept.sort_by(f64::total_cmp);
        let skipped = self.kept.len() / OUTLIERS_ONE_IN;
        let (Some(&dark), Some(&light)) = (self.kept.get(skipped), self.kept.iter().nth_back(skipped)) else {
            return Scale::new(nominal);
        };
        // A small symbol on a blank page consists only of outliers, and they must not be dropped.
        let reach = if light > dark { OUTLIER_DISTANCE * (light - dark) } else { f64::INFINITY };
        let black = if dark - self.lowest > reach { dark } else { self.lowest };
        let white = if self.highest - light > reach { light } else { self.highest };

        // Floats may pass the nominal white in highlights, which are best clipped.
        let lit = || self.kept.iter().filter(|&&sample| sample != 0.0);
        let is_mostly_within = 2 * lit().filter(|sample| nominal.contains(sample)).count() >= lit().count();
        let used = white.min(*nominal.end()) - black.max(*nominal.start());
        let fills_nominal = is_mostly_within && 2.0 * used >= nominal.end() - nominal.start();
        if fills_nominal || white <= black { Scale::new(nominal) } else { Scale::new(&(black..=white)) }
    }

    /// The scale for alpha samples. The most opaque of them is taken as fully opaque.
    pub fn scale_of_alpha(self, nominal: &RangeInclusive<f64>) -> Scale {
        if self.highest > 0.0 { Scale::new(&(0.0..=self.highest)) } else { Scale::new(nominal) }
    }
}

/// One byte for each 16-bit sample of pixels that are grey, grey with alpha, RGB or RGBA.
pub(crate) fn to_bytes(samples: impl Iterator<Item = u16> + Clone, channels: usize) -> Vec<u8> {
    let alpha_flags = || (1..=channels).map(|nth| channels.is_multiple_of(2) && nth == channels).cycle();
    let [mut colors, mut alpha] = [Survey::default(), Survey::default()];
    for (sample, is_alpha) in samples.clone().zip(alpha_flags()) {
        if is_alpha { &mut alpha } else { &mut colors }.add(sample.into());
    }
    let nominal = 0.0..=f64::from(u16::MAX);
    let scales = [colors.scale_of_colors(&nominal), alpha.scale_of_alpha(&nominal)];
    samples
        .zip(alpha_flags())
        .map(|(sample, is_alpha)| scales[usize::from(is_alpha)].byte(sample.into()))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The bytes of `dark` and `light` in a picture of just those, with a few `odd` samples among them.
    fn bytes_of([dark, light]: [f64; 2], odd: &[f64], white: f64) -> [u8; 2] {
        let mut survey = Survey::default();
        [dark, light, light].iter().cycle().take(100_000).chain(odd).for_each(|&sample| survey.add(sample));
        let scale = survey.scale_of_colors(&(0.0..=white));
        [dark, light].map(|sample| scale.byte(sample))
    }

    #[test]
    fn a_narrow_or_foreign_range_is_stretched() {
        assert_eq!(bytes_of([40.0, 1000.0], &[], 65_535.0), [0, 255]);
        assert_eq!(bytes_of([40.0, 1000.0], &[65_535.0], 65_535.0), [0, 255]);
        assert_eq!(bytes_of([10.0, 250.0], &[-9999.0, f64::NAN], 1.0), [0, 255]);
    }

    #[test]
    fn a_full_range_is_left_as_it_is() {
        assert_eq!(bytes_of([8192.0, 57_344.0], &[], 65_535.0), [32, 224]);
        assert_eq!(bytes_of([0.125, 0.875], &[50.0; 20_000], 1.0), [32, 224]);
    }
}
