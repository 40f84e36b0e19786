//! Finds where in a patch a symbol lies, which way up it is, and its version. The finders are not used.

use hcc2d_spec::header::Header;
use hcc2d_spec::placement::header_modules;
use hcc2d_spec::{Family, Mode, Version, qr};

use crate::filters::{local_mean, quantile, tent};
use crate::find::{Sighting, finder_middle};
use crate::geometry::{Point, point};
use crate::grid::{Grid, Hypothesis};
use crate::pixels::Scene;

/// A module is judged dark or light against those within this many modules.
const LIGHT_RADIUS: usize = 4;

/// A placing is examined further only if the modules around the first finder, and then the timing patterns,
/// reach this score. 1 is perfect, and 0 is chance.
const MIN_PART_SCORE: f32 = 0.5;

/// What all the fixed modules must score. Chance reaches it about once in a hundred of the largest patches.
const MIN_SCORE: f32 = 0.6;

/// Placings are ranked by the sum of their modules' scores, less this for each module. So a whole symbol beats
/// a part of itself.
const PAR: f32 = 0.45;

/// Under a fisheye lens, the modules at the rim have this share of the usual size.
const SMALLEST_SHARE: f32 = 0.6;

const SMALLEST_SIDE: usize = 21;

/// A symbol that was found by its modules.
pub(crate) struct PatchSymbol {
    /// Its sighting has the frames that finders would have.
    pub hypothesis: Hypothesis,
    pub grid: Grid,
    /// A QR header. The border tells the colour modes later.
    pub header: Header,
    /// Whether the paper is darker than the ink in one part and lighter in another, as a sheen makes it on metal.
    pub has_sheen: bool,
}

/// A symbol's modules among those of a patch: the index of its first, and the steps to the next across and down.
#[derive(Clone, Copy)]
struct Placing {
    corner: isize,
    steps: [isize; 2],
    /// 1, or -1 for light on dark.
    sign: f32,
}

/// How well some modules agree with what they should be.
#[derive(Clone, Copy, Default)]
struct Tally {
    sum: f32,
    count: f32,
}

impl Tally {
    fn score(self) -> f32 {
        self.sum / self.count
    }

    fn worth(self) -> f32 {
        self.sum - PAR * self.count
    }
}

/// How dark each module of a patch is, from -1 to 1.
struct Darkness {
    values: Vec<f32>,
    width: usize,
}

/// The likeliest symbol in a `patch` that a walk has covered.
pub(crate) fn place_symbol(scene: &Scene, patch: &Grid) -> Option<PatchSymbol> {
    let width = patch.side();
    let shades =
        scene.lens(SMALLEST_SHARE * patch.module_pixels(), false).read(&patch.square(point(0.5, 0.5), width));
    let inner = shades
        .chunks(width)
        .take(width * 3 / 4)
        .skip(width / 4)
        .flat_map(|row| &row[width / 6..width * 5 / 6]);
    // Half of the modules are ink. So if some paper is darker than the ink and some is lighter, the median
    // shade is the ink's.
    let ink = quantile(inner.copied().collect(), 0.5);
    let from_ink: Vec<f32> = shades.iter().map(|shade| (shade - ink).abs()).collect();

    let [plain, with_sheen] = [shades, from_ink].map(|shades| Darkness::of(&shades, width).best_placing());
    let score = |found: Option<(Placing, Header, Tally)>| found.map_or(0.0, |(_, _, tally)| tally.score());
    // Without a sheen, the distance from the ink's shade scores the same but for noise. So it must win by a margin.
    let has_sheen = score(with_sheen) > score(plain) + 0.05;
    let (Placing { corner, steps, sign }, header, tally) = if has_sheen { with_sheen } else { plain }?;

    let axis = |step: isize| {
        if step.abs() == 1 { point(step as f32, 0.0) } else { point(0.0, step.signum() as f32) }
    };
    let first = point((corner as usize % width) as f32 + 0.5, (corner as usize / width) as f32 + 0.5);
    let map = |module: Point| {
        patch.at(first + axis(steps[0]) * (module.x - 0.5) + axis(steps[1]) * (module.y - 0.5))
    };
    let (version, side) = (header.version, header.version.side());
    let grid = Grid::with_cells(side, side / 2, map);
    let sighting = Sighting {
        family: Family::Qr,
        inverted: sign < 0.0 && !has_sheen,
        blurred: false,
        corners: [0, 1, 2, 3].map(|slot| (slot != 2).then(|| grid.frame(finder_middle(slot, side)))),
        side: side as f32,
        taper: Point::default(),
    };
    let hypothesis = Hypothesis { sighting, version, score: tally.score(), is_nearest: true };
    Some(PatchSymbol { hypothesis, grid, header, has_sheen })
}

impl Darkness {
    fn of(shades: &[f32], width: usize) -> Darkness {
        let ones = vec![1.0; shades.len()];
        let mass = tent(&ones, width, LIGHT_RADIUS);
        let mut values = local_mean(shades, &ones, &mass, width, LIGHT_RADIUS);
        values.iter_mut().zip(shades).for_each(|(mean, shade)| *mean -= shade);
        let sizes: Vec<f32> = values.iter().map(|value| value.abs()).collect();
        for (value, spread) in values.iter_mut().zip(local_mean(&sizes, &ones, &mass, width, LIGHT_RADIUS)) {
            *value = (2.0 * *value / (spread + 0.5)).clamp(-1.0, 1.0);
        }
        Darkness { values, width }
    }

    /// Adds the module (x, y) to `tally`.
    fn count(&self, placing: Placing, tally: &mut Tally, x: usize, y: usize, is_dark: bool) {
        let index = placing.corner + x as isize * placing.steps[0] + y as isize * placing.steps[1];
        tally.sum += self.values[index as usize] * if is_dark { placing.sign } else { -placing.sign };
        tally.count += 1.0;
    }

    /// Adds the module and its mirror image. All fixed modules but the header's come in such pairs.
    #[inline(never)]
    fn count_pair(&self, placing: Placing, tally: &mut Tally, x: usize, y: usize, is_dark: bool) {
        self.count(placing, tally, x, y, is_dark);
        self.count(placing, tally, y, x, is_dark);
    }

    fn best_placing(&self) -> Option<(Placing, Header, Tally)> {
        let (width, mut best) = (self.width, None::<(Placing, Header, Tally)>);
        for (corner, turn) in (0..4 * width * width).map(|number| (number / 4, number % 4)) {
            let direct =
                |own: usize, is_forward: bool| if is_forward { (1, width - own) } else { (-1, own + 1) };
            let ((across, columns), (down, rows)) =
                (direct(corner % width, turn < 2), direct(corner / width, turn % 2 == 0));
            let room = columns.min(rows);
            if room < SMALLEST_SIDE {
                continue;
            }
            // The first finder's separator and the start of the timing patterns rule out nearly all placings.
            let mut placing =
                Placing { corner: corner as isize, steps: [across, down * width as isize], sign: 1.0 };
            let (mut near, mut timing) = (Tally::default(), Tally::default());
            (8..SMALLEST_SIDE - 8).for_each(|x| self.count_pair(placing, &mut timing, x, 6, x % 2 == 0));
            if timing.score().abs() < MIN_PART_SCORE {
                continue;
            }
            (placing.sign, timing.sum) = (timing.sum.signum(), timing.sum.abs());
            (0..7).for_each(|x| self.count_pair(placing, &mut near, x, 7, false));
            if near.score() < MIN_PART_SCORE {
                continue;
            }
            for version in Version::all(Mode::Qr).take_while(|version| version.side() <= room) {
                if timing.score() < MIN_PART_SCORE {
                    break;
                }
                let found = self.with_all_modules(placing, version, near);
                if found
                    .is_some_and(|(_, _, tally)| best.is_none_or(|(_, _, own)| tally.worth() > own.worth()))
                {
                    best = found;
                }
                let end = version.side() - 8;
                (end..end + 4).for_each(|x| self.count_pair(placing, &mut timing, x, 6, x % 2 == 0));
            }
        }
        best
    }

    /// The placing or its mirror image, with the header that suits it best, if all the fixed modules confirm it.
    fn with_all_modules(
        &self,
        placing: Placing,
        version: Version,
        mut tally: Tally,
    ) -> Option<(Placing, Header, Tally)> {
        let (side, mut far) = (version.side(), Tally::default());
        for along in 0..7 {
            self.count_pair(placing, &mut far, side - 8, along, false);
            self.count_pair(placing, &mut far, side - 1 - along, 7, false);
        }
        if far.score() < MIN_PART_SCORE {
            return None;
        }
        tally = Tally { sum: tally.sum + far.sum, count: tally.count + far.count };
        qr::version_modules(version)
            .for_each(|(x, y, is_dark)| self.count(placing, &mut tally, x, y, is_dark));

        let (copies, mut best) = (header_modules(version), None::<(Placing, Header, Tally)>);
        for placing in [placing, Placing { steps: [placing.steps[1], placing.steps[0]], ..placing }] {
            for header in Header::all(version) {
                let (word, mut own) = (header.word(), Tally::default());
                for (bit, &(x, y)) in copies.iter().flat_map(|copy| copy.iter().enumerate()) {
                    self.count(placing, &mut own, x, y, word >> bit & 1 == 1);
                }
                let all = Tally { sum: tally.sum + own.sum, count: tally.count + own.count };
                if own.score() >= MIN_PART_SCORE && best.is_none_or(|(_, _, best)| all.sum > best.sum) {
                    best = Some((placing, header, all));
                }
            }
        }
        best.filter(|(_, _, tally)| tally.score() >= MIN_SCORE)
    }
}
