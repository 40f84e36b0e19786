//! A camera with a rolling shutter, filming a screen that changes.

use fastrand::Rng;
use hcc2d_decode::{Decoder, Tracker};
use hcc2d_encode::{Compaction, EcLevel, Encoder, Mode, Pixels};
use image::{Rgb, RgbImage};
use jpeg_encoder::SamplingFactor;

use crate::capture::recompressed;
use crate::frames::FULL_HD;
use crate::phone::{MAGNIFICATION, Phone};
use crate::{Artwork, Specimen, between, view};

/// Where the screen changed while a frame was read out. Lengths are shares of the frame's height.
#[derive(Clone, Copy, Debug)]
pub struct Tear {
    /// From the frame's middle.
    pub offset: f32,
    /// The way that the shutter runs, in radians from straight down.
    pub angle: f32,
    /// The height of the rows that were exposed to both screens.
    pub blend: f32,
}

impl Tear {
    /// The frame that has `before` up to the seam, and `after` past it.
    pub fn join(self, before: &RgbImage, after: &RgbImage) -> RgbImage {
        let (width, height, (sin, cos)) =
            (before.width() as f32, before.height() as f32, self.angle.sin_cos());
        RgbImage::from_fn(before.width(), before.height(), |x, y| {
            let along = ((x as f32 - width / 2.0) * sin + (y as f32 - height / 2.0) * cos) / height;
            let share = ((along - self.offset) / self.blend.max(1e-6) + 0.5).clamp(0.0, 1.0);
            let light =
                |picture: &RgbImage, channel: usize| f32::from(picture.get_pixel(x, y)[channel]).powi(2);
            Rgb([0, 1, 2].map(|channel| {
                ((1.0 - share) * light(before, channel) + share * light(after, channel)).sqrt() as u8
            }))
        })
    }
}

/// What a tracker made of a torn film.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    /// Frames, all of them torn.
    pub frames: usize,
    /// Readings of a symbol that was shown.
    pub right: usize,
    /// Readings of anything else.
    pub wrong: usize,
}

/// Scans eight torn frames of a random series of symbols.
///
/// In most series the symbols differ in a few bytes only, and share a mask. Each block of a torn frame is then
/// close to that of both symbols, which is what could mix them.
pub fn tear_and_scan(seed: u64) -> Tally {
    const FRAMES: usize = 8;
    let random = &mut Rng::with_seed(seed);
    let mode = [Mode::Qr, Mode::Hcc2d4, Mode::Hcc2d8, Mode::HanXin][random.usize(..4)];
    let (version, level) = (random.u8(1..=12), EcLevel::ALL[random.usize(..4)]);
    let mut payload = Specimen::full(mode, version, level, random).payload;
    let encoder = Encoder::new(mode).version(version).ec_level(level).compaction(Compaction::Bytes).mask(1);
    let changes = [2, 3, 6, 12, payload.len() * 4][random.usize(..5)];
    let next = |_| {
        for _ in 0..changes {
            let place = random.usize(..payload.len());
            payload[place] = random.u8(..);
        }
        Specimen { symbol: encoder.encode(&payload).expect("the payload fits"), payload: payload.clone() }
    };
    let specimens: Vec<Specimen> = (0..=FRAMES).map(next).collect();
    let screens: Vec<RgbImage> =
        specimens.iter().map(|specimen| Artwork::of(&specimen.symbol).flat(3)).collect();

    let angle = random.u8(..4) as f32 * std::f32::consts::FRAC_PI_2 + between(random, -0.3, 0.3);
    let mut tear = Tear { offset: between(random, -0.25, 0.25), angle, blend: between(random, -0.05, 0.2) };
    let (drift, noise) = (between(random, -0.03, 0.03), random.i8(1..40));
    let (mut tracker, mut tally) =
        (Tracker::new(Decoder::default()), Tally { frames: FRAMES, ..Tally::default() });
    for pair in screens.windows(2) {
        let mut frame = tear.join(&pair[0], &pair[1]);
        frame.iter_mut().for_each(|level| *level = level.saturating_add_signed(random.i8(-noise..=noise)));
        for found in tracker.inspect(&view(&frame)).symbols {
            let is_right = specimens.iter().any(|specimen| specimen.matches(&found));
            *if is_right { &mut tally.right } else { &mut tally.wrong } += 1;
        }
        tear.offset += drift;
    }
    tally
}

/// When a camera's rows are exposed, beside a screen that changes. Times are in milliseconds.
#[derive(Clone, Copy, Debug)]
pub struct Timing {
    /// The screen's rate.
    pub screens_per_second: f32,
    /// The camera's rate.
    pub frames_per_second: f32,
    /// From the first screen's start to the first frame's.
    pub delay: f32,
}

impl Timing {
    /// From the top row to the bottom one.
    const READOUT: f32 = 15.0;
    /// How long a row sees the screen.
    const EXPOSURE: f32 = 3.0;

    /// The screen that frame `number` starts with, and for each row the next one's share of its exposure.
    pub fn of_frame(self, number: usize) -> (usize, impl Fn(f32) -> f32) {
        let (period, start) =
            (1e3 / self.screens_per_second, self.delay + number as f32 * 1e3 / self.frames_per_second);
        let screen = (start / period) as usize;
        let change = (screen + 1) as f32 * period - start;
        (screen, move |row: f32| {
            ((row * Self::READOUT + Self::EXPOSURE - change) / Self::EXPOSURE).clamp(0.0, 1.0)
        })
    }
}

/// The frames that a camera delivers.
#[derive(Clone, Copy, Debug)]
pub struct Camera {
    /// In pixels. A screen takes the same share of the width in each.
    pub size: [u32; 2],
    /// Whether each frame is a JPEG, as most webcams send them. The USB video class has those in 4:2:2.
    pub is_mjpeg: bool,
}

impl Camera {
    /// The one that the phones were calibrated with.
    pub const FULL_HD: Camera = Camera { size: FULL_HD, is_mjpeg: false };

    /// This is assumed, and not measured on a webcam.
    const MJPEG_QUALITY: u8 = 80;
}

/// The frames of a film of each `screen` in turn, shown at `scale` pixels a module on a 1080p screen.
pub fn through_phone(
    screen: impl Fn(usize) -> Pixels,
    scale: u32,
    (phone, camera): (Phone, Camera),
    timing: Timing,
    seed: u64,
) -> impl Iterator<Item = RgbImage> {
    let module_pixels = scale as f32 * MAGNIFICATION * camera.size[0] as f32 / FULL_HD[0] as f32;
    let view = phone.seeing(&screen(0), module_pixels, camera.size, seed);
    (0..).map(move |number| {
        let (first, later_share) = timing.of_frame(number);
        let frame = view.frame(number as u64, [&screen(first), &screen(first + 1)], later_share);
        if camera.is_mjpeg {
            recompressed(&frame, Camera::MJPEG_QUALITY, SamplingFactor::R_4_2_2)
        } else {
            frame
        }
    })
}
