//! Which finders belong to one symbol.
//!
//! Each finder links to the nearest few that lie along its own axes, so the work grows with the
//! number of finders and not with its cube.

use hcc2d_spec::hanxin::FINDER_BLOCKS;

use super::finders::MAX_SIZE_RATIO;
use super::{CORNERS, Family, Finder, Finders, Sighting};
use crate::geometry::{Frame, Point, point};

/// Modules between the middles of two finders, from the smallest version to the largest, with slack.
const SPAN: std::ops::Range<f32> = 11.0..215.0;

/// The tangent of the most that a partner lies off a finder's axis. Wavy paper needs this much.
const MAX_SKEW: f32 = 0.55;

/// The most that two sides of a symbol differ in length, as their finders measure them.
const MAX_SIDE_RATIO: f32 = 1.6;

/// The sine of the narrowest angle between two sides, as the finder between them sees it.
const MIN_SQUARENESS: f32 = 0.75;

/// Partners kept on each of a finder's four sides. The nearest may be a false finder in the data.
const LINKS_PER_SIDE: usize = 3;

/// No search for partners looks through more finders. A sheet of the smallest symbols has about half
/// as many within reach.
const MAX_CROWD: usize = 2000;

/// One finder of a symbol may be poor, but not all of them.
const MAX_FLAWS: f32 = 0.22;

/// Two finders alone are taken for a symbol only if both are this clear.
const MIN_PAIR_QUALITY: f32 = 0.8;

/// Finders that may be corners of one symbol.
#[derive(Clone, Debug)]
pub(crate) struct Cluster {
    /// Each finder's index, and its corner in some orientation of the square.
    pub members: Vec<(usize, Point)>,
    /// The square's x and y directions in the picture. With only two finders, one may be a guess.
    axes: [Point; 2],
    span: f32,
    /// What the finders' quality lacks of one, on average.
    pub flaws: f32,
    /// Lower is likelier.
    cost: f32,
}

/// A partner along one of a finder's axes or diagonals.
#[derive(Clone, Copy)]
struct Link {
    to: usize,
    /// The direction, as a unit vector in the finder's own modules.
    heading: Point,
    modules: f32,
    skew: f32,
}

/// The tangent of the angle from `offset`, in a finder's modules, to its nearest axis or diagonal.
fn skew(finder: &Finder, offset: Point, diagonal: bool) -> f32 {
    let Point { x, y } = if diagonal { offset + offset.turned() } else { offset };
    if finder.round { 0.1 } else { x.abs().min(y.abs()) / x.abs().max(y.abs()) }
}

fn link(own: &Finder, to: usize, other: &Finder, diagonal: bool) -> Option<Link> {
    let ratio = own.frame.module_size() / other.frame.module_size();
    if (own.family, own.inverted) != (other.family, other.inverted)
        || ratio.max(ratio.recip()) > MAX_SIZE_RATIO
    {
        return None;
    }
    let between = other.frame.origin - own.frame.origin;
    let (there, back) = (own.frame.measure(between), other.frame.measure(between));
    // Under perspective, the geometric mean of the two ends' measures is exact.
    let modules = (there.length() * back.length() / if diagonal { 2.0 } else { 1.0 }).sqrt();
    let skews = [skew(own, there, diagonal), skew(other, back, diagonal)];
    let fits = SPAN.contains(&modules) && skews[0].max(skews[1]) < MAX_SKEW;
    fits.then(|| Link { to, heading: there * there.length().recip(), modules, skew: skews[0] + skews[1] })
}

impl Link {
    /// Lower is better. Straightness counts too, or on a sheet the neighbouring rows would crowd out the true partner.
    fn rank(&self) -> f32 {
        self.modules * (1.0 + 6.0 * self.skew)
    }
}

/// The best partners on each side of a finder. The search widens only while it could still find better ones.
fn links(finders: &Finders, index: usize, is_free: &dyn Fn(usize) -> bool, diagonal: bool) -> Vec<Link> {
    let own = &finders.all[index];
    let module_pixels =
        own.frame.across.length().max(own.frame.down.length()) * if diagonal { 1.5 } else { 1.1 };
    let nearby = |modules: f32| {
        finders.near(own.frame.origin, modules * module_pixels, own.frame.module_size(), MAX_SIZE_RATIO)
    };
    let mut best = Vec::new();
    for modules in [0.3, 1.0].map(|share| share * SPAN.end) {
        if nearby(modules).nth(MAX_CROWD).is_some() {
            break;
        }
        let others = nearby(modules).filter(|&other| other != index && is_free(other));
        best = best_on_each_side(
            others.filter_map(|other| link(own, other, &finders.all[other], diagonal)),
            diagonal,
        );
        if best.len() == 4 * LINKS_PER_SIDE && best.iter().all(|link| link.rank() <= modules) {
            break;
        }
    }
    best
}

/// In order of rank.
fn best_on_each_side(links: impl Iterator<Item = Link>, diagonal: bool) -> Vec<Link> {
    let mut sides: [Vec<Link>; 4] = Default::default();
    for link in links {
        let Point { x, y } = if diagonal { link.heading } else { link.heading + link.heading.turned() };
        let side = &mut sides[usize::from(x > 0.0) + 2 * usize::from(y > 0.0)];
        if side.get(LINKS_PER_SIDE - 1).is_none_or(|worst| link.rank() < worst.rank()) {
            side.truncate(LINKS_PER_SIDE - 1);
            side.insert(side.partition_point(|better| better.rank() <= link.rank()), link);
        }
    }
    let mut best = sides.concat();
    best.sort_by(|a, b| a.rank().total_cmp(&b.rank()));
    best
}

/// Right angles of three finders, with the fourth where Han Xin has it. The likeliest come first.
pub(crate) fn triples(finders: &Finders, is_free: &dyn Fn(usize) -> bool) -> Vec<Cluster> {
    let all = &finders.all;
    let links: Vec<_> = (0..all.len())
        .map(|index| if is_free(index) { links(finders, index, is_free, false) } else { Vec::new() })
        .collect();
    let mut clusters = Vec::new();
    for (corner, own) in links.iter().enumerate() {
        for (first, second) in own.iter().flat_map(|first| own.iter().map(move |second| (first, second))) {
            let imbalance = (first.modules / second.modules).ln().abs();
            if first.heading.cross(second.heading) < MIN_SQUARENESS || imbalance > MAX_SIDE_RATIO.ln() {
                continue;
            }
            let mut members = vec![(corner, CORNERS[0]), (first.to, CORNERS[1]), (second.to, CORNERS[3])];
            let span = (first.modules * second.modules).sqrt();
            if all[corner].family == Family::HanXin {
                let closes = |link: &&Link| {
                    link.to != corner && (link.modules / span).ln().abs() < MAX_SIDE_RATIO.ln()
                };
                let from_second =
                    |link: &&Link| links[second.to].iter().filter(closes).any(|other| other.to == link.to);
                members.extend(
                    links[first.to].iter().filter(closes).find(from_second).map(|link| (link.to, CORNERS[2])),
                );
            }
            let flaws = members.iter().map(|&(index, _)| 1.0 - all[index].quality).sum::<f32>()
                / members.len() as f32;
            if flaws > MAX_FLAWS {
                continue;
            }
            let cost = first.skew + second.skew + 2.0 * imbalance + 2.0 * flaws + 0.5 * span.ln()
                - members.len() as f32;
            let axes =
                [first.to, second.to].map(|partner| all[partner].frame.origin - all[corner].frame.origin);
            clusters.push(Cluster { members, axes, span, flaws, cost });
        }
    }
    clusters.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    clusters
}

/// Two finders as a side or a diagonal of a symbol whose others are lost. The likeliest come first.
pub(crate) fn pairs(finders: &Finders, is_free: &dyn Fn(usize) -> bool) -> Vec<Cluster> {
    let is_usable = |index: usize| is_free(index) && finders.all[index].quality >= MIN_PAIR_QUALITY;
    let mut clusters = Vec::new();
    for (index, diagonal) in (0..finders.all.len())
        .filter(|&index| is_usable(index))
        .flat_map(|index| [(index, false), (index, true)])
    {
        let own = &finders.all[index];
        for link in links(finders, index, &is_usable, diagonal).into_iter().filter(|link| link.to > index) {
            let (ahead, aside) = (link.heading, link.heading.turned());
            let squares: &[_] = if diagonal {
                &[(ahead - aside, ahead + aside, 2)]
            } else {
                &[(ahead, aside, 1), (ahead, -aside, 1)]
            };
            let flaws = 1.0 - (own.quality + finders.all[link.to].quality) / 2.0;
            clusters.extend(squares.iter().map(|&(x, y, corner)| Cluster {
                members: vec![(index, CORNERS[0]), (link.to, CORNERS[corner])],
                axes: [own.frame.step(x), own.frame.step(y)],
                span: link.modules,
                flaws,
                cost: 2.0 * (link.skew + flaws) + 0.5 * link.modules.ln(),
            }));
        }
    }
    clusters.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    clusters
}

impl Cluster {
    pub fn finders(&self) -> impl Iterator<Item = usize> {
        self.members.iter().map(|&(index, _)| index)
    }

    /// The same for two clusters only if they make the same square of the same finders.
    pub fn key(&self) -> (Vec<usize>, bool) {
        let mut finders: Vec<usize> = self.finders().collect();
        if finders.len() == 4 {
            finders.sort_unstable();
        }
        (finders, self.axes[0].cross(self.axes[1]) > 0.0)
    }

    /// The ways to turn and mirror the square so that every finder suits its corner.
    pub fn sightings(&self, finders: &Finders) -> Vec<Sighting> {
        let Finder { family, inverted, .. } = finders.all[self.members[0].0];
        let frames: Vec<Frame> =
            self.members.iter().map(|&(index, corner)| self.aligned(finders, index, corner)).collect();
        let orient = |x_axis: Point, y_axis: Point| {
            let mut corners = [None; 4];
            for (&(index, corner), square_frame) in self.members.iter().zip(&frames) {
                let slot = CORNERS
                    .iter()
                    .position(|&known| known == point(corner.dot(x_axis), corner.dot(y_axis)))?;
                let frame =
                    square_frame.compose(&Frame { origin: Point::default(), across: x_axis, down: y_axis });
                let block = frame.measure(finders.all[index].frame.step(point(1.0, 1.0)));
                let suits = match family {
                    Family::Qr => slot != 2,
                    Family::HanXin => {
                        (block.x.signum() as isize, block.y.signum() as isize) == FINDER_BLOCKS[slot]
                    }
                };
                corners[slot] = Some(suits.then_some(frame)?);
            }
            Some(Sighting { family, inverted, corners, side: self.span + 7.0 })
        };
        let turns = [point(1.0, 0.0), point(0.0, 1.0), point(-1.0, 0.0), point(0.0, -1.0)];
        turns
            .into_iter()
            .flat_map(|x_axis| [orient(x_axis, x_axis.turned()), orient(x_axis, -x_axis.turned())])
            .flatten()
            .collect()
    }

    /// A finder's frame, turned so that its axes run along the square's.
    fn aligned(&self, finders: &Finders, index: usize, corner: Point) -> Frame {
        let Finder { frame, round, .. } = finders.all[index];
        // The line to a neighbouring corner is the best guide to an axis.
        let along = |axis: Point, fallback: Point| {
            let is_neighbor =
                |&&(_, other): &&(usize, Point)| (other - corner).cross(axis) == 0.0 && other != corner;
            let towards = |&(other, _): &(usize, Point)| {
                (finders.all[other].frame.origin - frame.origin) * -corner.dot(axis)
            };
            let line = self.members.iter().find(is_neighbor).map(towards);
            let heading = frame.measure(line.unwrap_or(fallback));
            (heading * heading.length().recip(), if line.is_some() { 1.0 } else { 0.2 })
        };
        let ((x, x_weight), (y, y_weight)) =
            (along(point(1.0, 0.0), self.axes[0]), along(point(0.0, 1.0), self.axes[1]));
        let handedness = x.cross(y).signum();
        let mean = x * x_weight - y.turned() * (handedness * y_weight);
        let across = match mean {
            _ if round => mean * mean.length().recip(),
            Point { x, y } if x.abs() > y.abs() => point(x.signum(), 0.0),
            Point { y, .. } => point(0.0, y.signum()),
        };
        frame.compose(&Frame { origin: Point::default(), across, down: across.turned() * handedness })
    }
}
