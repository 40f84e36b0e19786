//! Finds the band along which a screen changed in each of two successive frames.
//!
//! Outside the band, the frames show unrelated symbols. Inside it, they share one symbol, and so correlate.
//! A sharp seam is a band that is too narrow to show that, and only a block's checks tell where it is.

use std::f32::consts::PI;

use hcc2d_spec::Version;
use hcc2d_spec::layout::Layout;

use super::glimpse::{Glimpse, header_of, is_large};
use crate::classify::blend::{Ramp, unblend};
use crate::classify::{Labels, Sharpened};
use crate::correct::BlockProbe;
use crate::geometry::{Point, point};
use crate::sample::{MARGIN, sample_index};

/// Correlation is measured in this many cells each way, and in as many strips along each direction.
const CELLS: usize = 24;
const DIRECTIONS: usize = 24;

/// The lengths of ramp that are tried, in strips.
const LENGTHS: [f32; 7] = [2.0, 3.5, 5.5, 8.0, 11.0, 15.0, 21.0];

/// Noise lowers the correlation to about this share of what the blend alone would give.
const CLARITY: f32 = 0.8;

/// A band is certain if its sum of squares is this many times what chance gives. A small symbol has too few
/// modules for that, so a band that reaches the lower limit is tried too.
const SURE_EVIDENCE: f32 = 60.0;
const MIN_EVIDENCE: f32 = 12.0;

/// A sharp seam is taken to blend over this many modules, as blur and a slight misplacement spoil them.
const SEAM_LENGTH: f32 = 3.0;

/// Sums over the differences between neighbouring modules, which do not depend on the light.
#[derive(Clone, Copy, Default)]
struct Sums {
    together: f32,
    apart: f32,
    count: f32,
}

impl Sums {
    fn add(&mut self, other: Sums) {
        self.together += other.together;
        self.apart += other.apart;
        self.count += other.count;
    }
}

/// Finds the ramp of two `frames`. The later is `glimpse`, and the earlier starts with the symbol `before`.
pub(super) fn find(
    frames: [&Sharpened; 2],
    glimpse: &Glimpse,
    before: &Labels,
    may_probe: bool,
) -> Option<Ramp> {
    let (evidence, band) = likeliest_band(glimpse.version, frames.map(|frame| &frame.channels[..]));
    let is_sure = is_large(&glimpse.grid) && evidence >= SURE_EVIDENCE;
    let seam = (may_probe && !is_sure).then(|| proven_seam(frames, glimpse, band)).flatten();
    let band = band.filter(|_| is_sure || !is_large(&glimpse.grid));
    // The correlation does not tell which way the ramp rises.
    let misfit = |ramp: Ramp| (unblend(&frames.map(|frame| (frame, ramp)), before).misfit, ramp);
    let rivals = band.into_iter().flat_map(|band| [band, band.reversed()]).map(misfit);
    seam.or_else(|| Some(rivals.min_by(|a, b| a.0.total_cmp(&b.0))?.1))
}

/// Of `band` and the seams along the frame's rows and columns, the one that leaves one block the fewest errors.
fn proven_seam([earlier, later]: [&Sharpened; 2], glimpse: &Glimpse, band: Option<Ramp>) -> Option<Ramp> {
    let (side, width) = (glimpse.grid.side() as f32, glimpse.samples.width);
    let frame = glimpse.grid.frame(point(0.5, 0.5) * side);
    let seams = [point(frame.across.y, frame.down.y), point(frame.across.x, frame.down.x)]
        .into_iter()
        .flat_map(|normal| {
            let normal = normal * normal.length().recip();
            let offset = move |place: usize| (place as f32 / CELLS as f32 - 0.5) * side * reach(normal);
            (1..CELLS).map(move |place| Ramp::new(width, normal, offset(place), SEAM_LENGTH))
        });
    // Each error-correction level needs its own probe.
    let mut probes: [Option<BlockProbe>; 4] = Default::default();
    let errors = |ramp: Ramp| {
        let label = |index| if ramp.share_at(index) > 0.5 { earlier } else { later }.labels.index[index];
        let header = header_of(glimpse.version, label)?;
        Some((
            probes[header.ec_level as usize]
                .get_or_insert_with(|| BlockProbe::new(header))
                .errors(header, label)?,
            ramp,
        ))
    };
    let ramps = band.into_iter().chain(seams).flat_map(|ramp| [ramp, ramp.reversed()]);
    ramps.filter_map(errors).min_by_key(|&(errors, _)| errors).map(|(_, ramp)| ramp)
}

/// How far a square of side one reaches along a unit vector.
fn reach(normal: Point) -> f32 {
    normal.x.abs() + normal.y.abs()
}

/// The evidence for the ramp that best fits the frames' correlation, and that ramp unless it is negligible.
fn likeliest_band(version: Version, frames: [&[Vec<f32>]; 2]) -> (f32, Option<Ramp>) {
    let (cells, mut best) = (cells(version, frames), (MIN_EVIDENCE, None));
    for normal in (0..DIRECTIONS).map(|step| Point::at_angle(step as f32 * PI / DIRECTIONS as f32)) {
        let (strips, strip) = (strips(&cells, normal), version.side() as f32 * reach(normal) / CELLS as f32);
        for length in LENGTHS {
            // The band's middle may lie a little outside the symbol.
            for middle in (-4..=2 * CELLS as i32 + 4).map(|half_strips| half_strips as f32 / 2.0) {
                let (evidence, offset) =
                    (evidence(&strips, middle, length), (middle - CELLS as f32 / 2.0) * strip);
                if evidence > best.0 {
                    best = (
                        evidence,
                        Some(Ramp::new(version.side() + 2 * MARGIN, normal, offset, length * strip)),
                    );
                }
            }
        }
    }
    best
}

/// How much better a band explains the correlation of the strips than no band does.
fn evidence(strips: &[Sums; CELLS], middle: f32, length: f32) -> f32 {
    let covered = (middle - length / 2.0) as usize..((middle + length / 2.0) as usize + 1).min(CELLS);
    let gain = |strip: usize| {
        let share = ((strip as f32 + 0.5 - middle) / length + 0.5).clamp(0.0, 1.0);
        let both = share * (1.0 - share);
        let (expected, Sums { together, apart, count }) =
            (CLARITY * both / (1.0 - 2.0 * both), strips[strip]);
        count * expected * (2.0 * together / (apart + 1e-6) - expected)
    };
    covered.map(gain).sum()
}

fn cells(version: Version, [earlier, later]: [&[Vec<f32>]; 2]) -> Vec<Sums> {
    let (mut cells, width) = (vec![Sums::default(); CELLS * CELLS], version.side() + 2 * MARGIN);
    let cell = |coordinate: u8| usize::from(coordinate) * CELLS / version.side();
    for module in &Layout::of(version).data_order {
        let index = sample_index(width, module.x.into(), module.y.into());
        let sums = &mut cells[cell(module.y) * CELLS + cell(module.x)];
        for (earlier, later) in earlier.iter().zip(later) {
            let [first, second] = [earlier, later].map(|values| values[index] - values[index + 1]);
            sums.add(Sums {
                together: first * second,
                apart: (first * first + second * second) / 2.0,
                count: 0.0,
            });
        }
        sums.count += 1.0;
    }
    cells
}

fn strips(cells: &[Sums], normal: Point) -> [Sums; CELLS] {
    let mut strips = [Sums::default(); CELLS];
    let half = (CELLS - 1) as f32 / 2.0;
    for (index, &cell) in cells.iter().enumerate() {
        let along = point((index % CELLS) as f32 - half, (index / CELLS) as f32 - half).dot(normal);
        strips[((along / reach(normal) + CELLS as f32 / 2.0) as usize).min(CELLS - 1)].add(cell);
    }
    strips
}
