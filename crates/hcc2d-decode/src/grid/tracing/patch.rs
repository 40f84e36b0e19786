//! Follows a lattice outwards from a seed, a small step at a time, so that no model of its bending is needed.

use std::collections::VecDeque;

use super::Seed;
use super::edges::{self, Fit};
use crate::geometry::{Frame, Point, point};
use crate::grid::slope::SlopeFit;
use crate::grid::{Grid, Hypothesis};
use crate::pixels::Scene;

/// Modules between nodes. Under a fisheye lens the pitch changes by a tenth over so many.
const SPACING: f32 = 2.0;

/// Nodes each way from the seed, which is enough for the largest symbol from its corner.
const RADIUS: usize = 96;
const WIDTH: usize = 2 * RADIUS + 1;

/// A node is fitted to the modules within this many. Fewer follow tighter bends, and more noise.
const FIT_REACH: usize = 3;

/// A node is moved towards the edges this many times, and is refused if that takes it further than this, as
/// [`moved`] counts it.
const FIT_STEPS: usize = 2;
const MAX_MOVE: f32 = 0.5;

/// A node's axes continue those within this many nodes. The damping is as for [`SlopeFit::solve`].
const TREND_REACH: usize = 3;
const TREND_DAMPING: f32 = 0.3;

/// A node belongs to the patch if it has these shares of the seed's clarity, and of its neighbours' strength.
const MIN_CLARITY_SHARE: f32 = 0.45;
const MIN_STRENGTH_SHARE: f32 = 0.12;

/// From this share of the seed's clarity on, a node's neighbours go before those of the weaker nodes. So the
/// patch grows around a logo or a crease, and not through it.
const STRONG_SHARE: f32 = 0.7;

/// A fit finds some order even in foliage. So growth ends if the nodes, once there are this many, are on
/// average less clear than this.
const TRIAL_NODES: usize = 9;
const MIN_MEAN_CLARITY: f32 = 0.17;

/// A node that fails is tried again when it has another neighbour, up to this many times in all.
const MAX_TRIES: u8 = 2;

/// Nodes that are added around the patch by extrapolation. A missing finder leaves no edges to follow.
const MARGIN: usize = 2;

/// The nodes of one lattice that have been found.
pub(crate) struct Patch {
    fits: Vec<Fit>,
    total_clarity: f32,
    /// For each node of the square around the seed, its number in `fits` plus one, or zero.
    numbers: Vec<u16>,
    /// The first and the last column and row that have any.
    low: [usize; 2],
    high: [usize; 2],
}

/// The nodes next to `node`, and itself.
fn around(node: usize) -> impl Iterator<Item = usize> {
    [node - WIDTH, node, node + WIDTH].into_iter().flat_map(|middle| middle - 1..=middle + 1)
}

/// The steps from node to node that a symbol of so many `modules` may take, with some to spare.
fn span_of(modules: usize) -> usize {
    modules / SPACING as usize + 2 * MARGIN
}

/// How far the modules around a node lie from where they were expected, in modules.
fn moved(expected: Fit, found: Fit) -> f32 {
    let at =
        |module: Point| expected.frame.measure(found.frame.at(module) - expected.frame.at(module)).length();
    at(point(1.0, 1.0)) + at(point(-1.0, -1.0))
}

/// The grid of a symbol whose version is known, from the patch that grows out of its first finder.
pub(crate) fn follow_from_finder(
    scene: &Scene,
    Hypothesis { sighting, version, .. }: &Hypothesis,
) -> Option<Grid> {
    let side = version.side();
    let (middle, frame) = sighting.finders(side).next()?;
    let (patch, seed_place) =
        Patch::grow(scene, &Seed::in_finder(scene, frame), [side + 2, version.height() + 2]).to_grid();
    let first = seed_place - middle - point(0.5, 0.5);
    (patch.side() >= side).then(|| Grid::with_cells(side, side / 2, |module| patch.at(first + module)))
}

impl Patch {
    /// Grows until the edges end, or until it is larger than a symbol of `max_side` by `max_height` modules.
    pub fn grow(scene: &Scene, seed: &Seed, [max_side, max_height]: [usize; 2]) -> Patch {
        let mut patch = Patch {
            fits: Vec::new(),
            total_clarity: 0.0,
            numbers: vec![0; WIDTH * WIDTH],
            low: [RADIUS; 2],
            high: [RADIUS; 2],
        };
        let (mut tries, mut waiting) = (vec![0; WIDTH * WIDTH], [VecDeque::new(), VecDeque::new()]);
        let (start, max_span) = (RADIUS * WIDTH + RADIUS, span_of(max_side));
        patch.add(start, seed.fit);
        waiting[0].push_back(start);
        while let Some(parent) = waiting[0].pop_front().or_else(|| waiting[1].pop_front()) {
            let is_vague = patch.fits.len() >= TRIAL_NODES
                && patch.total_clarity < MIN_MEAN_CLARITY * patch.fits.len() as f32;
            if is_vague || patch.fits.len() > (max_span + 1) * (span_of(max_height) + 1) {
                break;
            }
            for node in around(parent) {
                if patch.numbers[node] > 0 || tries[node] == MAX_TRIES || !patch.has_room_for(node, max_span)
                {
                    continue;
                }
                tries[node] += 1;
                let Some(expected) = patch.expected(node).filter(|fit| scene.contains(fit.frame.origin))
                else {
                    continue;
                };
                let step =
                    |from: Fit, _| edges::fit(scene, &from.frame, seed.phases, FIT_REACH, expected.strength);
                let fit = (0..FIT_STEPS).fold(expected, step);
                let share = fit.clarity / seed.fit.clarity;
                if share >= MIN_CLARITY_SHARE
                    && moved(expected, fit) <= MAX_MOVE
                    && fit.strength >= MIN_STRENGTH_SHARE * expected.strength
                {
                    // The strength changes slowly, or the patch would creep from the symbol into faint things beside it.
                    patch.add(node, Fit { strength: fit.strength.max(0.6 * expected.strength), ..fit });
                    waiting[usize::from(share < STRONG_SHARE)].push_back(node);
                }
            }
        }
        patch
    }

    /// About how many modules it covers.
    pub fn module_count(&self) -> usize {
        self.fits.len() * (SPACING * SPACING) as usize
    }

    /// Whether it has a node close to `place`.
    pub fn holds(&self, place: Point) -> bool {
        self.fits.iter().any(|fit| fit.frame.locate(place).length() < SPACING)
    }

    fn has_room_for(&self, node: usize, max_span: usize) -> bool {
        [node % WIDTH, node / WIDTH].into_iter().enumerate().all(|(axis, own)| {
            (MARGIN + 1..WIDTH - MARGIN - 1).contains(&own)
                && self.high[axis].max(own) - self.low[axis].min(own) <= max_span
        })
    }

    fn add(&mut self, node: usize, fit: Fit) {
        self.fits.push(fit);
        self.total_clarity += fit.clarity;
        self.numbers[node] = self.fits.len() as u16;
        for (axis, own) in [node % WIDTH, node / WIDTH].into_iter().enumerate() {
            (self.low[axis], self.high[axis]) = (self.low[axis].min(own), self.high[axis].max(own));
        }
    }

    fn known(&self, node: usize) -> Option<&Fit> {
        self.fits.get(usize::from(*self.numbers.get(node)?).checked_sub(1)?)
    }

    /// Calls `visit` with the known nodes within `reach` nodes of `node`, the steps from each to it in modules, and
    /// their weights. The nearer and the clearer ones count for more.
    #[inline(always)]
    fn visit_around(&self, node: usize, reach: usize, mut visit: impl FnMut(&Fit, Point, f32)) {
        let reach = reach as isize;
        for y in -reach..reach + 1 {
            for x in -reach..reach + 1 {
                let Some(fit) = self.known(node.wrapping_add_signed(y * WIDTH as isize + x)) else {
                    continue;
                };
                let step = point(x as f32, y as f32) * -SPACING;
                visit(fit, step, (fit.clarity * fit.clarity + 1e-12) / (step.dot(step) + SPACING * SPACING));
            }
        }
    }

    /// A node as its neighbours have it, and itself if it is known.
    fn expected(&self, node: usize) -> Option<Fit> {
        // Under a lens the modules shrink and lean from node to node, so the axes go on as they have been changing.
        let mut trend = SlopeFit::new();
        self.visit_around(
            node,
            TREND_REACH,
            |Fit { frame: Frame { across, down, .. }, .. }, step, weight| {
                trend.add(step, [across.x, across.y, down.x, down.y], weight);
            },
        );
        let axis = |first: usize| {
            point(trend.solve(first, TREND_DAMPING).value, trend.solve(first + 1, TREND_DAMPING).value)
        };
        let mut frame = Frame { origin: Point::default(), across: axis(0), down: axis(2) };
        let (mut strength, mut clarity, mut total) = (0.0, 0.0, 0.0);
        self.visit_around(node, 1, |fit, step, weight| {
            frame.origin =
                frame.origin + (fit.frame.origin + (fit.frame.step(step) + frame.step(step)) * 0.5) * weight;
            (strength, clarity, total) =
                (strength + fit.strength * weight, clarity + fit.clarity * weight, total + weight);
        });
        frame.origin = frame.origin * total.recip();
        (total > 0.0).then(|| Fit {
            frame,
            clarity: clarity / total,
            strength: strength / total,
            ..Fit::default()
        })
    }

    /// A grid over the patch and its margin, with the holes filled from their rims, and where the seed lies in it.
    pub fn to_grid(&self) -> (Grid, Point) {
        let (low, high) = (self.low.map(|own| own - MARGIN), self.high.map(|own| own + MARGIN));
        let mut whole = Patch { fits: self.fits.clone(), numbers: self.numbers.clone(), ..*self };
        let mut missing: Vec<usize> =
            (low[1]..=high[1]).flat_map(|y| y * WIDTH + low[0]..=y * WIDTH + high[0]).collect();
        loop {
            missing.retain(|&node| whole.numbers[node] == 0);
            let rim: Vec<(usize, Fit)> =
                missing.iter().filter_map(|&node| Some((node, whole.expected(node)?))).collect();
            if rim.is_empty() {
                break;
            }
            // A guess counts for little beside a measurement.
            rim.into_iter()
                .for_each(|(node, fit)| whole.add(node, Fit { clarity: fit.clarity / 4.0, ..fit }));
        }
        let cells = (high[0] - low[0]).max(high[1] - low[1]);
        let map = |module: Point| {
            let [x, y] = [(0, module.x), (1, module.y)]
                .map(|(axis, own)| (low[axis] + (own / SPACING + 0.5) as usize).min(high[axis]));
            let rest = module - point((x - low[0]) as f32, (y - low[1]) as f32) * SPACING;
            whole.known(y * WIDTH + x).map_or(Point::default(), |fit| fit.frame.at(rest))
        };
        let seed = point((RADIUS - low[0]) as f32, (RADIUS - low[1]) as f32) * SPACING;
        (Grid::with_cells(cells * SPACING as usize, cells, map), seed)
    }
}
