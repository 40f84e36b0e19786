//! A finder's likely partners.
//!
//! Each finder links to the nearest few that lie along its own axes, so the work grows with the
//! number of finders and not with its cube.

use super::finders::MAX_SIZE_RATIO;
use super::{Finder, Finders};
use crate::geometry::Point;
use crate::ranking::sort_by_number;

/// Modules between the middles of two finders, from the smallest version to the largest, with slack.
const SPAN: std::ops::Range<f32> = 11.0..215.0;

/// The tangent of the most that a partner lies off a finder's axis. Wavy paper needs this much.
const MAX_SKEW: f32 = 0.55;

/// Partners kept on each of a finder's four sides. The nearest may be a false finder in the data.
const LINKS_PER_SIDE: usize = 3;

/// No search for partners looks through more finders. A sheet of the smallest symbols has about half
/// as many within reach.
const MAX_CROWD: usize = 2000;

/// A partner along one of a finder's axes or diagonals.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub to: usize,
    /// The direction, as a unit vector in the finder's own modules.
    pub heading: Point,
    pub modules: f32,
    pub skew: f32,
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
    /// Orders partners, the lowest first. Straightness counts too, or on a sheet the neighbouring rows would crowd out the true partner.
    fn rank(&self) -> f32 {
        self.modules * (1.0 + 6.0 * self.skew)
    }
}

/// The best partners on each side of a finder. The search widens only while it could still find better ones.
pub(super) fn links(
    finders: &Finders,
    index: usize,
    is_free: &dyn Fn(usize) -> bool,
    diagonal: bool,
) -> Vec<Link> {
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
    sort_by_number(&mut best, Link::rank);
    best
}
