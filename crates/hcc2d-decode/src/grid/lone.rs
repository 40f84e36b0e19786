//! Which Micro QR or rMQR a finder on its own belongs to, if any.
//!
//! One finder proves little: a damaged QR has such, and so does clutter. So a header and the timing
//! patterns along the edges must both bear it out, and blank paper beyond them adds to the score.

use std::sync::LazyLock;

use hcc2d_spec::header::Header;
use hcc2d_spec::placement::header_modules;
use hcc2d_spec::{Mode, Version};

use super::Hypothesis;
use super::header::mean_and_spread;
use crate::find::Sighting;
use crate::geometry::{Frame, Point, Tapered, point};
use crate::pixels::{Lens, Scene};

/// What the header and the timing patterns must each score, where 1 is perfect and 0 is chance.
const MIN_SCORE: f32 = 0.6;

/// A header with no wrong module is worth a try even if bent paper hides the timing patterns. It
/// gets this score, which is too low for a failure to be reported.
const SURE_HEADER: f32 = 0.9;
const WORTH_A_TRY: f32 = 0.58;

/// The smallest Micro QR has few checks, so these and its quiet zone must be all but perfect.
const MIN_M1_SCORE: f32 = 0.85;

/// The quiet zone's share of the score. It is small, because people crop it.
const QUIET_SHARE: f32 = 0.15;

/// Taken from the score, so that it ranks with those of symbols that have more finders.
const LONE_PENALTY: f32 = 0.15;

/// Further than this many modules, one finder does not tell where a module is.
const REACH: usize = 17;

/// *Taper* is how much perspective shrinks the symbol away from its finder. These changes of it are tried in turn.
/// The first moves the furthest module by about its own width.
const TAPER_STEPS: [f32; 4] = [0.005, 0.005, 0.0025, 0.00125];

/// Every header with its word, for Micro QR and for rMQR.
static HEADERS: LazyLock<[Vec<(Header, u32)>; 2]> = LazyLock::new(|| {
    let with_word = |header: Header| (header, header.word());
    [Mode::MicroQr, Mode::Rmqr].map(|mode| Version::all(mode).flat_map(Header::all).map(with_word).collect())
});

/// A module whose colour is known, counted from the symbol's top left.
#[derive(Clone, Copy)]
struct Expected {
    module: Point,
    is_dark: bool,
}

/// The picture around one finder.
#[derive(Clone, Copy)]
struct Surroundings<'a> {
    lens: Lens<'a>,
    map: Tapered,
    /// The finder's mean shade, and how far its modules are from that.
    mean: f32,
    spread: f32,
}

impl Surroundings<'_> {
    fn place(&self, module: Point) -> Point {
        self.map.at(module - point(3.0, 3.0))
    }

    /// About -1 for each light module, and 1 for each dark one.
    fn darkness(&self, modules: impl Iterator<Item = Point>) -> impl Iterator<Item = f32> {
        let places: Vec<Point> = modules.map(|module| self.place(module)).collect();
        self.lens.read(&places).into_iter().map(|shade| (self.mean - shade) / (self.spread + 0.5))
    }

    /// From -1 to 1. With a high `gain`, a module counts in full even if it is only just on the right side.
    fn agreement(&self, cells: &[Expected], gain: f32) -> f32 {
        if cells.is_empty() {
            return 1.0;
        }
        let shades = self.darkness(cells.iter().map(|cell| cell.module));
        let signed = shades.zip(cells).map(|(shade, cell)| if cell.is_dark { shade } else { -shade });
        signed.map(|shade| (gain * shade).clamp(-1.0, 1.0)).sum::<f32>() / cells.len() as f32
    }

    /// The best of `headers`, which all lie in the same modules, and its score.
    fn best_header(&self, headers: &[(Header, u32)]) -> Option<(Version, f32)> {
        let [modules, _] = header_modules(headers[0].0.version);
        let shades = self.darkness(modules.into_iter().map(|(x, y)| at(x, y)));
        let shades: Vec<f32> = shades.map(|shade| (SURE * shade).clamp(-1.0, 1.0)).collect();
        let score = |word: u32| {
            let signed = shades
                .iter()
                .enumerate()
                .map(|(bit, &shade)| if word >> bit & 1 == 1 { shade } else { -shade });
            signed.sum::<f32>() / shades.len() as f32
        };
        headers.iter().map(|&(header, word)| (header.version, score(word))).max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// With the taper that best fits `cells`. The finder alone gives it only roughly.
    fn fitted_to(mut self, cells: &[Expected]) -> Self {
        for step in TAPER_STEPS {
            let nudges = [0.0, -step, step].into_iter().flat_map(|x| [0.0, -step, step].map(|y| point(x, y)));
            let nudged = nudges
                .map(|nudge| Self { map: Tapered { taper: self.map.taper + nudge, ..self.map }, ..self });
            let scored = nudged.map(|other| (other, other.agreement(cells, 1.0)));
            self = scored
                .reduce(|best, next| if next.1 > best.1 { next } else { best })
                .map_or(self, |best| best.0);
        }
        self
    }
}

/// The `gain` at which a module counts in full as dark or as light.
const SURE: f32 = 3.0;

pub(super) fn hypotheses(scene: &Scene, sighting: &Sighting) -> Vec<Hypothesis> {
    let Some(frame) = sighting.corners[0] else { return Vec::new() };
    let lens = sighting.lens(scene, frame.narrowest());
    let (mean, spread) =
        mean_and_spread(&lens.read(&Frame { origin: frame.at(point(-4.0, -4.0)), ..frame }.lattice(9, 9)));
    let rough = Surroundings { lens, map: Tapered { frame, taper: sighting.taper }, mean, spread };
    // Both have the start of a timing pattern along the top. This rules most finders out at once.
    if rough.agreement(&[7, 8, 9, 10].map(|x| alternating(x, at(x, 0))), SURE) <= 0.0 {
        return Vec::new();
    }

    let judge = |headers: &Vec<(Header, u32)>| {
        let (version, header_score) = rough.best_header(headers).filter(|&(_, score)| score >= MIN_SCORE)?;
        let (timing, mut quiet_zone) = (timing(version), quiet_zone(version));
        quiet_zone.retain(|cell| scene.contains(rough.place(cell.module)));
        let fitted = rough.fitted_to(&[&timing[..], &quiet_zone].concat());
        let header_score = fitted
            .best_header(headers)
            .filter(|&(own, _)| own == version)
            .map_or(header_score, |(_, score)| score.max(header_score));
        let [timing_score, quiet_score] = [timing, quiet_zone].map(|cells| fitted.agreement(&cells, SURE));
        let is_believed = match (version.mode(), version.number()) {
            (Mode::MicroQr, 1) => header_score.min(timing_score).min(quiet_score) >= MIN_M1_SCORE,
            _ => timing_score >= MIN_SCORE || header_score >= SURE_HEADER,
        };
        let score = (1.0 - QUIET_SHARE) * (header_score + timing_score) / 2.0 + QUIET_SHARE * quiet_score;
        is_believed.then_some(Hypothesis {
            sighting: Sighting { side: version.side() as f32, taper: fitted.map.taper, ..*sighting },
            version,
            score: (score - LONE_PENALTY).max(if header_score >= SURE_HEADER { WORTH_A_TRY } else { 0.0 }),
            is_nearest: false,
        })
    };
    HEADERS.iter().filter_map(judge).collect()
}

fn at(x: usize, y: usize) -> Point {
    point(x as f32, y as f32)
}

fn alternating(along: usize, module: Point) -> Expected {
    Expected { module, is_dark: along.is_multiple_of(2) }
}

/// The timing modules near the finder.
fn timing(version: Version) -> Vec<Expected> {
    let pair = |along: usize| {
        let other =
            if version.mode() == Mode::MicroQr { at(0, along) } else { at(along, version.height() - 1) };
        [at(along, 0), other].map(|module| alternating(along, module))
    };
    (8..version.side().min(REACH)).flat_map(pair).collect()
}

/// The first line of the quiet zone, on the sides where a QR would go on.
fn quiet_zone(version: Version) -> Vec<Expected> {
    let below = (0..version.side().min(REACH)).map(|x| at(x, version.height()));
    let beside =
        (0..version.height()).filter(|_| version.mode() == Mode::MicroQr).map(|y| at(version.side(), y));
    below.chain(beside).map(|module| Expected { module, is_dark: false }).collect()
}
