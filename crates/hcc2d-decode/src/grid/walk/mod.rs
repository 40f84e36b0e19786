//! Walks outwards from a finder or a seed, one module at a time, for paper that bends within a few modules.
//!
//! Wherever two neighbours differ, the edge between them lies at a whole module coordinate. Each new module is
//! placed by a curved surface through the edges nearby, and then gives edges of its own.

mod gauge;

use std::collections::VecDeque;

use self::gauge::{Edge, Gauge};
use super::{Grid, Hypothesis};
use crate::geometry::{Frame, LeastSquares, Point, point};
use crate::pixels::Scene;

/// Walking over one module takes as long as classifying this many.
pub(crate) const WORK: usize = 15;

/// A walk also covers this many modules beyond a symbol's edge.
const QUIET_ZONE: usize = 2;

/// With fewer pixels to a module, a single edge cannot be located well enough.
const MIN_MODULE_PIXELS: f32 = 2.0;

/// A walk is slow, and a symbol that is larger than version 7 has enough alignment patterns to do without one.
const MAX_MODULES_FROM_FINDER: usize = 45 * 45;

/// A new module is placed from the edges within this many modules. At [`HALF_WEIGHT_AT`], an edge counts half.
const REACH: isize = 4;
const HALF_WEIGHT_AT: f32 = 2.9;

/// An edge also counts half if it lies this many modules from where it should. Further off, the surface may
/// have curved more, so that tolerance grows by [`STRAY_GROWTH`] of itself for each squared module of distance.
const STRAY: f32 = 0.18;
const STRAY_GROWTH: f32 = 0.15;

/// The fit's priors, each weighed as that many edges: how firmly a module keeps the place and the axes that its
/// neighbours predict, how firmly the surface stays flat, and how much the lean of the edges ahead counts.
const PLACE_WEIGHT: f32 = 0.02;
const AXES_WEIGHT: f32 = 0.15;
const FLAT_WEIGHT: f32 = 8.0;
const LEAN_WEIGHT: f32 = 8.0;

/// No bend of paper moves a module, or changes its axes, by more than this from what its neighbours predict.
const MAX_CHANGE: f32 = 0.5;

/// A walk goes on from a module only if the edges within [`FIRM_REACH`] modules confirm it with this weight.
const MIN_SUPPORT: f32 = 0.7;
const FIRM_REACH: f32 = 3.0;

/// A column and a row, or a step between two.
type Place = [isize; 2];

#[derive(Clone, Copy)]
struct Module {
    place: Place,
    /// Its origin is the module's middle.
    frame: Frame,
    /// The edges to the next module across, and to the next one down.
    edges: [Option<Edge>; 2],
}

/// The modules that have been reached, in a box whose first place is (0, 0).
struct Walk<'a> {
    scene: &'a Scene<'a>,
    gauge: Gauge<'a>,
    width: isize,
    height: isize,
    modules: Vec<Module>,
    /// For each place in the box, its number in `modules` plus one, or zero.
    numbers: Vec<u16>,
    /// The well-supported modules from which the walk has yet to go on.
    waiting: VecDeque<Place>,
}

/// Makes a grid over the modules around the one at `start`, enough for a symbol of `side` by `height`.
pub(crate) fn around(scene: &Scene, start: Frame, [side, height]: [usize; 2]) -> Grid {
    let mut walk = Walk::new(scene, [2 * side; 2], [side as isize; 2], start);
    // A module that is this far from a finder along both axes cannot belong to its symbol.
    let is_too_far = |place: &Place| place.iter().all(|own| own.abs_diff(side as isize) > height);
    while walk.modules.len() < (side + 2 * QUIET_ZONE) * (height + 2 * QUIET_ZONE)
        && let Some(place) = walk.waiting.pop_front().filter(|place| !is_too_far(place))
    {
        walk.go_on_from(place);
    }
    let places = |axis: usize| walk.modules.iter().map(move |module| module.place[axis]);
    let low = [0, 1].map(|axis| places(axis).min().unwrap_or(0));
    walk.to_grid(low, [0, 1].map(|axis| places(axis).max().unwrap_or(0)))
}

/// The grid of a symbol whose version is known, from its first finder alone.
pub(crate) fn over_symbol(scene: &Scene, Hypothesis { sighting, version, .. }: &Hypothesis) -> Option<Grid> {
    let (size, first) = ([version.side(), version.height()], QUIET_ZONE as isize);
    if sighting.narrowest() < MIN_MODULE_PIXELS || size[0] * size[1] > MAX_MODULES_FROM_FINDER {
        return None;
    }
    let (middle, finder) = sighting.finders(version.side()).next()?;
    let start = [middle.x, middle.y].map(|own| first + own as isize);
    let mut walk = Walk::new(scene, size.map(|length| length + 2 * QUIET_ZONE), start, finder);
    while let Some(place) = walk.waiting.pop_front() {
        walk.go_on_from(place);
    }
    Some(walk.to_grid([first; 2], size.map(|length| first + length as isize - 1)))
}

fn as_point([x, y]: Place) -> Point {
    point(x as f32, y as f32)
}

impl<'a> Walk<'a> {
    /// Only the nine modules at the start are placed by its frame, because a finder's corners may be half a module off.
    fn new(scene: &'a Scene<'a>, [width, height]: [usize; 2], [x, y]: Place, start: Frame) -> Self {
        let mut walk = Walk {
            scene,
            gauge: Gauge::new(scene, &start),
            width: width as isize,
            height: height as isize,
            modules: Vec::new(),
            numbers: vec![0; width * height],
            waiting: VecDeque::new(),
        };
        for step in (0..9).map(|module| [module % 3 - 1, module / 3 - 1]) {
            walk.add([x + step[0], y + step[1]], Frame { origin: start.at(as_point(step)), ..start }, true);
        }
        walk
    }

    fn slot(&self, [x, y]: Place) -> Option<usize> {
        ((0..self.width).contains(&x) && (0..self.height).contains(&y)).then(|| (y * self.width + x) as usize)
    }

    fn number_at(&self, place: Place) -> Option<usize> {
        usize::from(self.numbers[self.slot(place)?]).checked_sub(1)
    }

    /// Calls `visit` with each known module within `reach` of `place`, and the step to it.
    #[inline(always)]
    fn visit_around(&self, [x, y]: Place, reach: isize, mut visit: impl FnMut(&Module, Point)) {
        for down in -reach..reach + 1 {
            for right in -reach..reach + 1 {
                if let Some(number) = self.number_at([x + right, y + down]) {
                    visit(&self.modules[number], as_point([right, down]));
                }
            }
        }
    }

    fn go_on_from(&mut self, [x, y]: Place) {
        for place in [[x + 1, y], [x, y + 1], [x - 1, y], [x, y - 1]] {
            if self.slot(place).is_some_and(|slot| self.numbers[slot] == 0) {
                let expected = self.expected(place);
                let (frame, support) = self.fitted(place, expected).unwrap_or((expected, 0.0));
                self.add(place, frame, support >= MIN_SUPPORT && self.scene.contains(frame.origin));
            }
        }
    }

    fn add(&mut self, place @ [x, y]: Place, frame: Frame, is_firm: bool) {
        let (Some(slot), mut edges) = (self.slot(place), [None; 2]) else { return };
        for (axis, [right, down]) in [[1, 0], [0, 1]].into_iter().enumerate() {
            if let Some(before) = self.number_at([x - right, y - down]) {
                self.modules[before].edges[axis] =
                    self.gauge.edge(self.modules[before].frame.origin, frame.origin);
            }
            if let Some(after) = self.number_at([x + right, y + down]) {
                edges[axis] = self.gauge.edge(frame.origin, self.modules[after].frame.origin);
            }
        }
        self.modules.push(Module { place, frame, edges });
        self.numbers[slot] = self.modules.len() as u16;
        self.waiting.extend(is_firm.then_some(place));
    }

    /// A module's frame as its neighbours predict it.
    fn expected(&self, place: Place) -> Frame {
        let (mut sum, mut count) = (Frame::default(), 0.0_f32);
        self.visit_around(place, 1, |Module { frame, .. }, step| {
            sum = Frame {
                origin: sum.origin + frame.at(-step),
                across: sum.across + frame.across,
                down: sum.down + frame.down,
            };
            count += 1.0;
        });
        sum.scaled(count.recip())
    }

    /// Moves `frame` to agree with the edges around `place`. Also gives how much the nearest of them support it.
    fn fitted(&self, place: Place, frame: Frame) -> Option<(Frame, f32)> {
        // For each axis, the error of the frame's coordinate as a polynomial of second degree.
        let weights = [PLACE_WEIGHT, AXES_WEIGHT, AXES_WEIGHT, FLAT_WEIGHT, FLAT_WEIGHT, FLAT_WEIGHT];
        let (mut axes, mut support) = ([LeastSquares::with_ridge(weights); 2], 0.0);
        self.visit_around(place, REACH, |module, step| {
            for (axis, edge) in module.edges.iter().enumerate() {
                let Some(Edge { pixel, weight }) = *edge else { continue };
                let Point { x, y } = frame.locate(pixel);
                let (error, squared) = (0.5 + [step.x - x, step.y - y][axis], x * x + y * y);
                let weight = weight / (1.0 + (error / (STRAY * (1.0 + STRAY_GROWTH * squared))).powi(2));
                // The quarter is about the cube root of two, less one, which makes the weight a half at
                // `HALF_WEIGHT_AT`.
                let closeness = (1.0 + 0.25 * squared / HALF_WEIGHT_AT.powi(2)).powi(-3);
                axes[axis].add([1.0, x, y, x * x, x * y, y * y], error, closeness * weight);
                support += weight * (1.0 - squared / FIRM_REACH.powi(2)).max(0.0);
            }
        });
        // The lean takes many samples and changes slowly, so only every second module measures it.
        if (place[0] + place[1]) % 2 == 0 {
            let [down, across] = self.gauge.leans(&frame);
            axes[0].add([0.0, 0.0, 1.0, 0.0, 0.0, 0.0], down.slope, LEAN_WEIGHT * down.weight);
            axes[1].add([0.0, 1.0, 0.0, 0.0, 0.0, 0.0], across.slope, LEAN_WEIGHT * across.weight);
        }

        let ([x, xx, xy, ..], [y, yx, yy, ..]) =
            (axes[0].solve()?.coefficients, axes[1].solve()?.coefficients);
        // The fit leads from the frame's coordinates to the true ones, so the frame changes by its inverse.
        let to_true = Frame { origin: point(x, y), across: point(1.0 + xx, yx), down: point(xy, 1.0 + yy) };
        let change = Frame::tangent_to(|module| to_true.locate(module), Point::default());
        [x, y, xx, xy, yx, yy]
            .iter()
            .all(|own| own.abs() < MAX_CHANGE)
            .then(|| (frame.compose(&change), support))
    }

    /// Makes a grid over the modules from `low` to `high`. A module that the walk did not reach is placed from
    /// one nearby.
    fn to_grid(&self, low: Place, high: Place) -> Grid {
        let mut nearest = self.numbers.clone();
        let mut rim: VecDeque<Place> = self.modules.iter().map(|module| module.place).collect();
        while let Some([x, y]) = rim.pop_front() {
            let own = self.slot([x, y]).map_or(0, |slot| nearest[slot]);
            for place in [[x + 1, y], [x, y + 1], [x - 1, y], [x, y - 1]] {
                let is_wanted = [0, 1].iter().all(|&axis| (low[axis]..=high[axis]).contains(&place[axis]));
                if let Some(slot) = self.slot(place).filter(|&slot| is_wanted && nearest[slot] == 0) {
                    nearest[slot] = own;
                    rim.push_back(place);
                }
            }
        }
        let side = (high[0] - low[0]).max(high[1] - low[1]) as usize + 1;
        Grid::with_cells(side, side, |corner| {
            let place =
                [(low[0] + corner.x as isize).min(high[0]), (low[1] + corner.y as isize).min(high[1])];
            let module = self
                .slot(place)
                .and_then(|slot| self.modules.get(usize::from(nearest[slot]).checked_sub(1)?));
            module.map_or(Point::default(), |own| {
                own.frame.at(corner + as_point(low) - point(0.5, 0.5) - as_point(own.place))
            })
        })
    }
}
