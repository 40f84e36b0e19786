//! Named kinds of trouble, each a family of random captures.

use std::f32::consts::TAU;

use fastrand::Rng;
use hcc2d_encode::{EcLevel, Mode, Palette, Symbol, Version};
use image::RgbImage;

use crate::{Artwork, Band, Blot, Capture, Eyes, Pose, Shape, Sheen, Specimen, between};

/// One kind of trouble, on top of a hand-held photo of a print.
///
/// Its number goes into the seeds of its pictures, so a condition keeps that number wherever it is listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[allow(missing_docs, reason = "`apply` defines each")]
pub enum Condition {
    Print = 0,
    Screen = 1,
    Blur = 2,
    Shadow = 3,
    Glare = 4,
    Dim = 5,
    Moire = 6,
    Steep = 7,
    Can = 8,
    Wavy = 9,
    Small = 10,
    CloseUp = 11,
    Dense = 12,
    Recompressed = 13,
    Blots = 14,
    LostFinder = 15,
    LostStrips = 16,
    NoQuietZone = 17,
    Mirrored = 18,
    Inverted = 19,
    Dots = 20,
    Round = 21,
    HeavyBlur = 22,
    DottedFinders = 23,
    Gaps = 24,
    Punched = 25,
    HollowFinders = 26,
    OpenFinders = 27,
    PaleFinders = 28,
    PaleModules = 29,
    EqualBrightness = 30,
    CutSide = 31,
    Specks = 32,
    DeadDots = 33,
    FeedBands = 34,
    FeedSlip = 35,
    TerminalGaps = 36,
    RestyledFinders = 37,
    Fisheye = 38,
    Sheen = 39,
    Grazing = 40,
    GlareOnFinder = 41,
    Crumpled = 42,
    PaleInFrame = 43,
}

impl Condition {
    /// Whether symbols of `mode` are met in this condition.
    pub fn suits(self, mode: Mode) -> bool {
        use Condition::*;
        let has_one_finder = matches!(mode, Mode::MicroQr | Mode::Rmqr);
        match self {
            LostStrips => mode.is_colored(),
            Inverted => !mode.is_colored(),
            // The outer line of a Han Xin finder is lost against a dark background.
            NoQuietZone => mode != Mode::HanXin && !has_one_finder,
            LostFinder | Blots | Dense => !has_one_finder,
            HeavyBlur => mode.planes() < 3,
            DottedFinders | Gaps => matches!(mode, Mode::Qr | Mode::HanXin),
            DeadDots | FeedSlip => matches!(mode, Mode::Qr | Mode::Hcc2d4),
            Dots | Round | Punched | HollowFinders | OpenFinders | PaleFinders | PaleModules => {
                mode == Mode::Qr
            }
            EqualBrightness | CutSide | Specks | FeedBands | TerminalGaps => mode == Mode::Qr,
            Sheen | Crumpled | PaleInFrame => mode == Mode::Qr,
            RestyledFinders | Fisheye | Grazing | GlareOnFinder => {
                matches!(mode, Mode::Qr | Mode::Hcc2d4 | Mode::Hcc2d8)
            }
            _ => true,
        }
    }

    /// Whether the finders are so changed that only their whole shape shows them, which needs a phone held about level.
    fn needs_level_camera(self) -> bool {
        use Condition::*;
        matches!(
            self,
            HollowFinders | OpenFinders | PaleFinders | CutSide | DeadDots | FeedBands | TerminalGaps
        )
    }

    /// Whether this is met on labels, receipts and terminals, whose symbols are small.
    fn has_small_symbols(self) -> bool {
        use Condition::*;
        self.needs_level_camera()
            || matches!(
                self,
                DottedFinders
                    | Gaps
                    | Punched
                    | PaleModules
                    | EqualBrightness
                    | Specks
                    | FeedSlip
                    | Fisheye
                    | Grazing
                    | Crumpled
            )
    }

    /// A random symbol of `mode`, and its photograph.
    pub fn sample(self, mode: Mode, seed: u64) -> (Specimen, RgbImage) {
        self.sample_with(mode, seed, |_, _| ())
    }

    /// The same by a worse camera, so that about as many pictures fail as read. That is where retries matter.
    pub fn strained_sample(self, mode: Mode, seed: u64) -> (Specimen, RgbImage) {
        self.sample_with(mode, seed, |capture, random| {
            let most_blur = if mode.is_colored() { 0.5 } else { 0.7 };
            capture.pose.module_pixels *= between(random, 0.55, 1.0);
            capture.blur = capture.blur.max(capture.pose.module_pixels * between(random, 0.1, most_blur));
            capture.noise += f64::from(between(random, 0.0, 8.0));
            capture.pose.waves += between(random, -0.02, 0.02).max(0.0);
            capture.jpeg_quality = capture.jpeg_quality.min(Some(random.u8(35..=90)));
        })
    }

    fn sample_with(
        self,
        mode: Mode,
        seed: u64,
        adjust: impl Fn(&mut Capture, &mut Rng),
    ) -> (Specimen, RgbImage) {
        let random = &mut Rng::with_seed(seed ^ (self as u64) << 32);
        let versions = match self {
            Condition::Dense => 27..=40,
            Condition::CloseUp => 1..=3,
            _ if self.has_small_symbols() => 2..=6,
            _ => 1..=12,
        };
        let version = match mode {
            Mode::HanXin => 2 * random.u8(versions),
            Mode::MicroQr => random.u8(1..=4),
            // The longest would need a huge photo.
            Mode::Rmqr => {
                let short: Vec<Version> = Version::all(mode).filter(|version| version.side() <= 59).collect();
                short[random.usize(..short.len())].number()
            }
            _ => random.u8(versions),
        };
        // Damage that is meant to be survived needs the levels that are meant for it.
        let is_damage = matches!(
            self,
            Condition::Blots
                | Condition::LostFinder
                | Condition::CutSide
                | Condition::DeadDots
                | Condition::Sheen
                | Condition::GlareOnFinder
        );
        let specimen = Specimen::full(
            mode,
            version,
            EcLevel::ALL[random.usize(if is_damage { 2 } else { 0 }..4)],
            random,
        );

        let mut artwork = match self {
            Condition::Screen | Condition::Moire => Artwork::of(&specimen.symbol),
            _ => Artwork::new(
                &specimen.symbol,
                if random.bool() { &Palette::Model1 } else { &Palette::Model2 },
            )
            .printed(),
        };
        let mut capture = hand_held(random);
        if self.needs_level_camera() {
            capture.pose.rotation = between(random, -0.25, 0.25);
        }
        self.apply(&mut artwork, &mut capture, random);
        self.apply_design(&specimen.symbol, &mut artwork, &mut capture, random);
        adjust(&mut capture, random);
        (specimen, capture.photograph(&artwork))
    }

    fn apply(self, artwork: &mut Artwork, capture: &mut Capture, random: &mut Rng) {
        let (side, pose, paper) = (artwork.side as f32, &mut capture.pose, artwork.paper);
        let mut any = |low, high| between(random, low, high);
        match self {
            Condition::Print | Condition::Screen => {}
            Condition::Blur => capture.blur = pose.module_pixels * any(0.3, 0.5),
            Condition::HeavyBlur => capture.blur = pose.module_pixels * any(0.55, 0.65),
            Condition::Shadow => capture.shadow = any(0.6, 0.9),
            Condition::Glare => capture.glare = any(0.4, 0.9),
            Condition::Dim => {
                (capture.light, capture.noise) =
                    (capture.light.map(|light| light * 0.05), any(3.0, 5.0).into())
            }
            Condition::Moire => capture.moire = any(0.3, 0.6),
            Condition::Steep => {
                (pose.tilt, pose.distance, pose.module_pixels) =
                    (any(0.8, 1.1), any(1.5, 2.5), any(8.0, 10.0))
            }
            Condition::Can => (pose.wrap, pose.module_pixels) = (any(0.9, 1.6), any(7.0, 9.0)),
            Condition::Wavy => {
                (pose.waves, pose.wave_phase, pose.module_pixels) =
                    (any(0.012, 0.035), any(0.0, 60.0), any(7.0, 9.0))
            }
            Condition::Small => (pose.module_pixels, capture.blur) = (any(2.4, 3.2), any(0.4, 0.6)),
            Condition::CloseUp => (pose.module_pixels, capture.blur) = (any(25.0, 35.0), any(1.0, 5.0)),
            Condition::Dense => {
                (pose.module_pixels, pose.bow, pose.tilt) = (any(4.2, 5.2), any(-0.06, 0.06), any(0.0, 0.25))
            }
            Condition::Recompressed => capture.jpeg_quality = Some(any(25.0, 45.0) as u8),
            Condition::Blots => {
                let blot = |color| Blot {
                    at: [any(0.35, 0.9) * side, any(0.35, 0.7) * side],
                    radius: 0.08 * side,
                    color,
                };
                artwork.blots = [paper, [20; 3], [150, 110, 60]].map(blot).into();
            }
            Condition::LostFinder => {
                let at = [[3.0, 3.0], [side - 3.0, 3.0], [3.0, side - 3.0]][any(0.0, 2.99) as usize];
                artwork.blots.push(Blot {
                    at,
                    radius: 4.0,
                    color: if any(0.0, 1.0) < 0.5 { paper } else { [30; 3] },
                });
            }
            Condition::LostStrips => {
                let (width, last) = (artwork.side, artwork.side - 1);
                (0..width)
                    .flat_map(|along| [along, last * width + along, along * width, along * width + last])
                    .for_each(|index| artwork.modules[index] = paper);
            }
            Condition::NoQuietZone => artwork.quiet_zone = 0.0,
            Condition::Mirrored => pose.mirrored = true,
            Condition::Inverted => {
                *artwork = artwork.clone().recolored(|color| color.map(|channel| !channel))
            }
            Condition::Fisheye => {
                (pose.bow, pose.module_pixels, pose.tilt) = (any(0.7, 1.8), any(11.0, 14.0), any(0.0, 0.15))
            }
            Condition::Grazing => {
                (pose.tilt, pose.distance, pose.module_pixels) =
                    (any(1.25, 1.35), any(2.5, 5.0), any(15.0, 20.0))
            }
            Condition::Crumpled => {
                (pose.creases, pose.wave_phase, pose.module_pixels) =
                    (any(0.015, 0.035), any(0.0, 60.0), any(7.0, 9.0));
                capture.shadow = any(0.1, 0.4);
            }
            Condition::GlareOnFinder => {
                let [near, far] = [3.5 / side - 0.5, 0.5 - 3.5 / side];
                let at = [[near, near], [far, near], [near, far]][any(0.0, 2.99) as usize];
                capture.hot_spot = Some((at, any(3.0, 4.5) / side));
            }
            Condition::Sheen => {
                let ink = any(110.0, 140.0) as u8;
                *artwork = artwork.clone().recolored(|color| [if color[1] < 128 { ink } else { 45 }; 3]);
                artwork.sheen =
                    Some(Sheen { from: any(0.3, 0.75) * side, slant: any(-0.3, 0.3), paper: [215; 3] });
            }
            Condition::Dots => artwork.shape = Shape::Dots,
            Condition::Round => artwork.shape = Shape::Round,
            _ => {}
        }
    }

    /// What designers, receipt printers and terminals do.
    fn apply_design(self, symbol: &Symbol, artwork: &mut Artwork, capture: &mut Capture, random: &mut Rng) {
        let (side, paper) = (artwork.side as f32, artwork.paper);
        let mut any = |low, high| between(random, low, high);
        let two_inks =
            |dark: [u8; 3], light: [u8; 3]| move |color: [u8; 3]| if color[1] < 128 { dark } else { light };
        let bands = |rows: &[f32], height: f32, is_slip: bool| {
            rows.iter().map(|&at| Band { at, height, is_slip }).collect()
        };
        let every = |first: usize, step: usize| {
            (first..side as usize).step_by(step).map(|row| row as f32).collect::<Vec<_>>()
        };
        match self {
            Condition::DottedFinders => {
                (artwork.shape, capture.pose.module_pixels) = (Shape::AllDots(any(0.3, 0.48)), any(8.0, 12.0))
            }
            Condition::Gaps => {
                (artwork.shape, capture.pose.module_pixels) = (Shape::Gapped(any(0.15, 0.35)), any(8.0, 12.0))
            }
            Condition::Punched => {
                *artwork = artwork.clone().recolored(two_inks([220; 3], [90; 3]));
                (artwork.shape, capture.pose.module_pixels) =
                    (Shape::AllDots(any(0.28, 0.42)), any(8.0, 12.0));
            }
            Condition::HollowFinders => artwork.restyle_finders(|offset| (offset == [0, 0]).then_some(paper)),
            Condition::OpenFinders => artwork.restyle_finders(|[x, y]| (x + y >= 5).then_some(paper)),
            Condition::PaleFinders => {
                artwork.restyle_finders(|[x, y]| (x.max(y) < 2).then_some([240, 150, 20]))
            }
            Condition::PaleModules => {
                artwork.tint_data(symbol, [215.0, 190.0, 140.0].map(|level| (level * any(0.9, 1.0)) as u8))
            }
            Condition::EqualBrightness => {
                *artwork = artwork.clone().recolored(two_inks([230, 30, 30], [20, 140, 20]))
            }
            Condition::RestyledFinders => {
                artwork.eyes = Some(Eyes::ALL[any(0.0, Eyes::ALL.len() as f32 - 0.01) as usize]);
                if symbol.mode() == Mode::Qr && any(0.0, 3.0) < 1.0 {
                    artwork.shape = Shape::AllDots(any(0.36, 0.5));
                }
            }
            Condition::PaleInFrame => {
                *artwork = artwork.clone().recolored(two_inks([any(150.0, 190.0) as u8; 3], [235; 3]));
                (artwork.paper, artwork.quiet_zone) = ([any(15.0, 50.0) as u8; 3], 2.0);
            }
            Condition::CutSide => artwork.dead_columns.push(0.0..any(0.5, 1.5)),
            Condition::Specks => {
                let speck = |_| Blot { at: [any(0.0, side), any(0.0, side)], radius: 0.22, color: paper };
                artwork.blots = (0..artwork.side.pow(2) / 4).map(speck).collect();
            }
            Condition::DeadDots => {
                artwork.dead_columns = [any(2.0, 5.0), any(9.0, side - 1.0)].map(|x| x..x + 0.6).into()
            }
            Condition::FeedBands => {
                artwork.bands = bands(&every(any(3.0, 6.0) as usize, 6), any(0.4, 0.9), false)
            }
            Condition::FeedSlip => {
                artwork.bands = bands(&[0.4, 0.45, 0.5].map(|share| share * side), any(0.4, 0.9), true)
            }
            Condition::TerminalGaps => artwork.bands = bands(&every(2, 2), any(0.15, 0.4), false),
            _ => {}
        }
    }
}

pub(crate) fn hand_held(random: &mut Rng) -> Capture {
    let seed = random.u64(..);
    let mut any = |low, high| between(random, low, high);
    let pose = Pose {
        module_pixels: any(5.0, 8.0),
        rotation: any(0.0, TAU),
        tilt: any(0.0, 0.45),
        tilt_direction: any(0.0, TAU),
        bow: any(-0.03, 0.03),
        offset: [any(-8.0, 8.0), any(-8.0, 8.0)],
        ..Pose::default()
    };
    Capture {
        seed,
        pose,
        blur: any(0.6, 1.1),
        light: [any(0.7, 1.0), any(0.8, 0.95), any(0.6, 1.0)],
        gradient: any(0.0, 0.35),
        noise: any(1.5, 4.0).into(),
        jpeg_quality: Some(any(75.0, 92.0) as u8),
        ..Capture::default()
    }
}
