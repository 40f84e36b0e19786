//! Phones that film a screen, calibrated on measurements of eight real captures.
//!
//! Real pictures are sharp, but their colours leak into each other, clip, and change across the screen.
//! `docs/measuring.md` has the measured ranges that these phones span, and how well their read rates match.

use std::f32::consts::TAU;

use fastrand::Rng;
use hcc2d_encode::{Pixels, Style, Symbol};
use image::RgbImage;

use crate::plane::Plane;
use crate::{Pose, between};

/// Pixels of a 1080p camera along a pixel of a 1080p screen.
pub(crate) const MAGNIFICATION: f32 = 0.9;

/// A Gaussian blur has half its contrast at this many cycles in one deviation.
const HALF_CONTRAST_CYCLES: f32 = 0.1874;

/// The light of a black pixel, from the backlight and from flare.
const BLACK: f32 = 0.03;

/// A shade is the light to this power. Phones add contrast, so it is above the 0.5 that would undo the screen's gamma.
const TONE: f32 = 0.7;

/// The gain at the brightest place. Phones expose for the whole of a dark room, so white clips there.
const EXPOSURE: f32 = 1.3;

/// The noise in luminance, and in blue and red minus luminance, as its deviation at one pixel over a phone's
/// scatter. It stands for all that is not modelled, such as moiré. The calibration set these values, so that
/// stills read as often as those of the measured channels.
const NOISE: [f32; 3] = [1.95, 2.0, 1.3];

/// The grains of that noise: in pixels for luminance, and for colour as a multiple of its blur.
const LUMA_GRAIN: f32 = 0.85;
const COLOR_GRAIN: f32 = 1.15;

/// Noise grows by this much of the share of the light that a place loses.
const NOISE_IN_SHADE: f32 = 0.8;

/// A hand moves the picture by up to this many pixels each way.
const SHAKE: f32 = 1.5;

/// One camera, with the screen that it faces.
#[derive(Clone, Copy, Debug)]
pub struct Phone {
    /// The frequencies at which luminance and colour have half their contrast, in cycles a pixel.
    sharpness: [f32; 2],
    /// How it shows green, magenta and yellow in the middle of the screen.
    colors: [[u8; 3]; 3],
    /// The brightest part of the screen over the darkest, in light.
    shading: f32,
    /// Red over blue at one side of the screen, over the same at the other.
    drift: f32,
    /// The deviation of modules of one colour, in shades of 255.
    scatter: f32,
    /// The furthest that the lens moves a place from where a homography has it, in pixels.
    departure: f32,
}

impl Phone {
    /// Each figure spans its measured range.
    #[rustfmt::skip]
    pub const ALL: [Phone; 8] = {
        const fn phone(
            sharpness: [f32; 2], colors: [[u8; 3]; 3], shading: f32, drift: f32, scatter: f32, departure: f32,
        ) -> Phone {
            Phone { sharpness, colors, shading, drift, scatter, departure }
        }
        [
            phone([0.21, 0.13], [[ 48, 224,  14], [221, 137, 255], [235, 233,  41]], 2.6, 1.5, 10.0, 5.3),
            phone([0.27, 0.20], [[ 70, 230,  20], [235, 125, 250], [240, 238,  55]], 2.3, 1.3, 11.0, 2.5),
            phone([0.25, 0.17], [[ 85, 235,  22], [230, 130, 255], [244, 240,  60]], 2.2, 1.4, 10.5, 3.0),
            phone([0.24, 0.14], [[100, 240,  25], [240, 120, 245], [248, 246,  70]], 2.5, 1.8, 10.5, 4.2),
            phone([0.26, 0.15], [[117, 247,  28], [245, 115, 240], [250, 250,  80]], 2.4, 1.6, 11.5, 3.6),
            phone([0.23, 0.08], [[ 81, 248, 183], [225, 135, 255], [254, 254, 207]], 1.4, 1.2,  9.0, 1.4),
            phone([0.31, 0.18], [[ 60, 228,  18], [228, 110, 235], [238, 236,  50]], 2.2, 1.3, 12.0, 2.0),
            phone([0.29, 0.11], [[ 95, 238,  26], [250,  90, 240], [252, 250, 150]], 1.8, 1.2, 10.0, 1.8),
        ]
    };

    /// A still of one symbol, shown at `scale` screen pixels a module.
    pub fn photograph(self, symbol: &Symbol, scale: u32, seed: u64) -> RgbImage {
        let screen = symbol.to_pixels(&Style::default().scale(1)).expect("a plain style");
        let side = ((screen.width * scale as usize) as f32 * MAGNIFICATION * 1.12) as u32;
        self.facing(&screen, scale, [side; 2], seed).frame(0, [&screen; 2], |_| 0.0)
    }

    /// Holds the phone in front of screens like `screen`, which has one pixel a module and is shown at `scale`.
    pub fn facing(self, screen: &Pixels, scale: u32, size: [u32; 2], seed: u64) -> View {
        self.seeing(screen, scale as f32 * MAGNIFICATION, size, seed)
    }

    /// The same with any camera pixels along a module. Blur and noise stay the same in pixels.
    pub(crate) fn seeing(self, screen: &Pixels, module_pixels: f32, size: [u32; 2], seed: u64) -> View {
        let (random, size) = (&mut Rng::with_seed(seed), size.map(|pixels| pixels as usize));
        let side = screen.width.max(screen.height) as f32;
        let pose = Pose {
            module_pixels,
            rotation: between(random, -0.02, 0.02),
            tilt: between(random, 0.0, 0.15),
            tilt_direction: between(random, 0.0, TAU),
            // The best homography absorbs about three quarters of a bow.
            bow: self.departure * 8.0 / (size[0] as f32).hypot(size[1] as f32),
            ..Pose::default()
        };
        let backwards = pose.backwards(side, size.map(|pixels| pixels as f32));
        let margins = [screen.width, screen.height].map(|modules| (side - modules as f32) / 2.0);
        let place = |index: usize| {
            let [x, y] = backwards((index % size[0]) as f32 + 0.5, (index / size[0]) as f32 + 0.5);
            [x - margins[0], y - margins[1]]
        };
        let places: Vec<[f32; 2]> = (0..size[0] * size[1]).map(place).collect();
        let color_grain = COLOR_GRAIN * HALF_CONTRAST_CYCLES / self.sharpness[1];
        let gain = self.shade(screen, random);
        View {
            phone: self,
            size,
            module_pixels,
            gains: places.iter().map(|&place| gain(place)).collect(),
            places,
            noise: [LUMA_GRAIN, color_grain, color_grain].map(|grain| Plane::noise(size, grain, random)),
            seed,
        }
    }

    /// The gain of each channel at a place on the screen: it falls away from one point, and drifts one way.
    fn shade(self, screen: &Pixels, random: &mut Rng) -> impl Fn([f32; 2]) -> [f32; 3] + use<> {
        let [peak_x, peak_y] = [(); 2].map(|()| between(random, -0.15, 0.15));
        let furthest = (0.5 + peak_x.abs()).powi(2) + (0.5 + peak_y.abs()).powi(2);
        let ((sin, cos), size) = (between(random, 0.0, TAU).sin_cos(), [screen.width, screen.height]);
        move |place| {
            let [x, y] = [0, 1].map(|axis| (place[axis] / size[axis] as f32 - 0.5).clamp(-0.5, 0.5));
            let gain =
                EXPOSURE * self.shading.powf(-((x - peak_x).powi(2) + (y - peak_y).powi(2)) / furthest);
            let warmth = self.drift.powf((x * cos + y * sin) / (cos.abs() + sin.abs()) / 2.0);
            [gain * warmth, gain, gain / warmth]
        }
    }

    /// The light that the sensor's channels get from a screen's colour. White is above one, and will clip.
    fn response(self) -> impl Fn([u8; 3]) -> [f32; 3] {
        let light = |shade: u8| ((f32::from(shade) / 255.0).powf(TONE.recip()) - BLACK).max(0.0);
        let [green, magenta, yellow] = self.colors.map(|shades| shades.map(light));
        // Magenta's light is split between red and blue. Where yellow has more blue than green has, that comes
        // from red.
        let red = [0.95 * magenta[0], 0.4 * magenta[1], (yellow[2] - green[2]).max(0.0)];
        let blue = [0, 1, 2].map(|channel| magenta[channel] - red[channel]);
        move |color| {
            let [r, g, b] = color.map(|shade| (f32::from(shade) / 255.0).powi(2));
            [0, 1, 2].map(|channel| BLACK + r * red[channel] + g * green[channel] + b * blue[channel])
        }
    }
}

/// A phone held in front of a screen.
pub struct View {
    phone: Phone,
    size: [usize; 2],
    module_pixels: f32,
    /// For each pixel, the place that it shows in the screen's modules, and the gain there.
    places: Vec<[f32; 2]>,
    gains: Vec<[f32; 3]>,
    /// Of luminance and of two colour differences. Each frame takes it from another start.
    noise: [Plane; 3],
    seed: u64,
}

impl View {
    /// Frame `number` of a film. For a row at some share of the frame's height, `later_share` says how much
    /// of its exposure saw the second of `screens`.
    pub fn frame(&self, number: u64, screens: [&Pixels; 2], later_share: impl Fn(f32) -> f32) -> RgbImage {
        let [luma_blur, color_blur] = self.phone.sharpness.map(|cycles| HALF_CONTRAST_CYCLES / cycles);
        // A pixel's own area blurs with a variance of a twelfth.
        let lens = (luma_blur.powi(2) - 1.0 / 12.0).sqrt();
        let mut planes = self.exposed(number, screens, later_share).map(|plane| plane.blurred(lens));
        const STEPS: usize = 1024;
        let tones: Vec<f32> =
            (0..=STEPS).map(|step| 255.0 * (step as f32 / STEPS as f32).powf(TONE)).collect();
        let [first, second, third] = planes.each_mut().map(|plane| &mut plane.values);
        for ((first, second), third) in first.iter_mut().zip(second).zip(third) {
            let [red, green, blue] =
                [*first, *second, *third].map(|light| tones[((light * STEPS as f32) as usize).min(STEPS)]);
            let luma = 0.299 * red + 0.587 * green + 0.114 * blue;
            (*first, *second, *third) = (luma, blue - luma, red - luma);
        }
        let [luma, differences @ ..] = planes;
        let [blue, red] =
            differences.map(|plane| plane.blurred((color_blur.powi(2) - luma_blur.powi(2)).sqrt()));

        let start = Rng::with_seed(self.seed ^ number << 32).usize(..luma.values.len());
        let [luma_noise, blue_noise, red_noise] =
            self.noise.each_ref().map(|plane| [&plane.values[start..], &plane.values[..start]].concat());
        let mut shades = Vec::with_capacity(3 * luma.values.len());
        for (index, gains) in self.gains.iter().enumerate() {
            let scatter = self.phone.scatter * (1.0 + NOISE_IN_SHADE * (1.0 - gains[1] / EXPOSURE));
            let luma = luma.values[index] + scatter * NOISE[0] * luma_noise[index];
            let blue = blue.values[index] + scatter * NOISE[1] * blue_noise[index];
            let red = red.values[index] + scatter * NOISE[2] * red_noise[index];
            let green = -(0.299 * red + 0.114 * blue) / 0.587;
            shades.extend([red, green, blue].map(|difference| (luma + difference + 0.5) as u8));
        }
        RgbImage::from_raw(self.size[0] as u32, self.size[1] as u32, shades).expect("three bytes a pixel")
    }

    /// The light on each pixel, before the lens blurs it.
    fn exposed(&self, number: u64, screens: [&Pixels; 2], later_share: impl Fn(f32) -> f32) -> [Plane; 3] {
        let ([width, height], columns, rows) = (self.size, screens[0].width, screens[0].height);
        let response = self.phone.response();
        let lights = screens.map(|screen| -> Vec<[f32; 3]> {
            screen.rgb.as_chunks().0.iter().map(|&color| response(color)).collect()
        });
        let shake = [0.31, 0.23].map(|speed| SHAKE * (speed * number as f32).sin() / self.module_pixels);
        let mut planes = [(); 3].map(|()| Plane { width, values: vec![BLACK; width * height] });
        for (row, places) in self.places.chunks(width).enumerate() {
            let later = later_share((row as f32 + 0.5) / height as f32);
            for (index, place) in (row * width..).zip(places) {
                // A pixel overlaps two modules each way at most: those on either side of the nearest edge.
                let [(x, right), (y, lower)] = [0, 1].map(|axis| {
                    let at = place[axis] + shake[axis];
                    let edge = (at + 0.5) as usize;
                    (edge, ((at - edge as f32) * self.module_pixels + 0.5).clamp(0.0, 1.0))
                });
                if !(1..columns).contains(&x) || !(1..rows).contains(&y) {
                    continue;
                }
                let (module, mut sum) = (y * columns + x, [0.0; 3]);
                for (light, share) in
                    lights.iter().zip([1.0 - later, later]).filter(|&(_, share)| share > 0.0)
                {
                    for (module, share) in
                        [(module - columns, share * (1.0 - lower)), (module, share * lower)]
                    {
                        let (left, right_light) = (light[module - 1], light[module]);
                        (0..3).for_each(|own| {
                            sum[own] += share * (left[own] + right * (right_light[own] - left[own]))
                        });
                    }
                }
                (0..3).for_each(|own| planes[own].values[index] = sum[own] * self.gains[index][own]);
            }
        }
        planes
    }
}
