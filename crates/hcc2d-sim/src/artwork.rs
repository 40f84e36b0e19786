//! A symbol as it lies on paper or a screen.

use hcc2d_encode::{Palette, Symbol};
use image::{Rgb, RgbImage};

use crate::Eyes;

/// How dark modules are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Shape {
    /// As the standards have them.
    #[default]
    Square,
    /// Data as dots, and square finders.
    Dots,
    /// Data as dots, and QR finders as circles.
    Round,
    /// Every module as a dot of this radius, the finders' too.
    AllDots(f32),
    /// Every module as a square, with this much of a module between neighbours.
    Gapped(f32),
}

/// A strip of blank paper that pushes the rows below it down. Lengths are in modules.
#[derive(Clone, Copy, Debug)]
pub struct Band {
    /// The row before which it lies.
    pub at: f32,
    /// How far it pushes them.
    pub height: f32,
    /// Whether the paper slipped, so that the row above is drawn out over it.
    pub is_slip: bool,
}

/// A disc of one colour over the symbol. Lengths are in modules, from its top left.
#[derive(Clone, Copy, Debug)]
pub struct Blot {
    /// Its middle.
    pub at: [f32; 2],
    /// Its radius.
    pub radius: f32,
    /// Its colour.
    pub color: [u8; 3],
}

/// Where metal mirrors a lamp, so that its bare surface is lighter than the marks on it. Lengths are in modules.
#[derive(Clone, Copy, Debug)]
pub struct Sheen {
    /// The column at which it starts, halfway down.
    pub from: f32,
    /// How far that moves right with each row.
    pub slant: f32,
    /// The colour of the bare surface from there on.
    pub paper: [u8; 3],
}

/// Modules with their colours and blemishes.
#[derive(Clone, Debug)]
pub struct Artwork {
    /// Modules along one side.
    pub side: usize,
    /// The colour of each module, row by row.
    pub modules: Vec<[u8; 3]>,
    /// The colour of the quiet zone.
    pub paper: [u8; 3],
    /// Modules of quiet zone.
    pub quiet_zone: f32,
    /// How dark modules are drawn.
    pub shape: Shape,
    /// What is drawn in place of the finders.
    pub eyes: Option<Eyes>,
    /// Where the paper has another colour.
    pub sheen: Option<Sheen>,
    /// The modules of palette strip around the matrix: 1 in the colour modes.
    pub border: f32,
    /// What lies on top.
    pub blots: Vec<Blot>,
    /// From the top down.
    pub bands: Vec<Band>,
    /// The columns, in modules, that a dead print head leaves blank.
    pub dead_columns: Vec<std::ops::Range<f32>>,
}

impl Artwork {
    /// The symbol in a standard or custom palette.
    pub fn new(symbol: &Symbol, palette: &Palette) -> Artwork {
        let colors = palette.colors(symbol.mode()).expect("the palette suits the mode");
        let mut modules: Vec<_> = symbol.modules().iter().map(|&index| colors[usize::from(index)]).collect();
        // Artwork is square, so rMQR has blank paper under it.
        modules.resize(symbol.side().pow(2), [255; 3]);
        Artwork { border: symbol.mode().is_colored().into(), ..Artwork::plain(symbol.side(), modules) }
    }

    /// Squares of these colours on white paper.
    pub fn plain(side: usize, modules: Vec<[u8; 3]>) -> Artwork {
        let (blots, bands, dead_columns) = Default::default();
        Artwork {
            side,
            modules,
            paper: [255; 3],
            quiet_zone: 4.0,
            shape: Shape::Square,
            eyes: None,
            sheen: None,
            border: 0.0,
            blots,
            bands,
            dead_columns,
        }
    }

    /// The symbol in Model 1's colours.
    pub fn of(symbol: &Symbol) -> Artwork {
        Artwork::new(symbol, &Palette::Model1)
    }

    /// Changes every colour, the paper's too.
    pub fn recolored(mut self, change: impl Fn([u8; 3]) -> [u8; 3]) -> Artwork {
        self.modules.iter_mut().chain([&mut self.paper]).for_each(|color| *color = change(*color));
        self
    }

    /// As a printer gives it: each ink also absorbs light that it should pass, and black is grey.
    pub fn printed(self) -> Artwork {
        const INKS: [[f32; 3]; 3] = [[0.12, 0.66, 0.9], [0.9, 0.18, 0.56], [1.0, 0.93, 0.16]];
        self.recolored(|rgb| {
            let passed = |channel: usize| {
                (0..3)
                    .map(|ink| 1.0 - (1.0 - f32::from(rgb[ink]) / 255.0) * (1.0 - INKS[ink][channel]))
                    .product::<f32>()
            };
            [0, 1, 2].map(|channel| (18.0 + 222.0 * passed(channel)) as u8)
        })
    }

    /// The colour at a place given in modules from the top left, or `None` off the paper.
    pub(crate) fn color_at(&self, x: f32, y: f32) -> Option<[u8; 3]> {
        let color = self.matt_color_at(x, y)?;
        let Some(sheen) = self.sheen.filter(|_| color == self.paper) else { return Some(color) };
        // It fades in over a module and a half.
        let share = ((x - sheen.from - sheen.slant * (y - self.side as f32 / 2.0)) / 1.5).clamp(0.0, 1.0);
        Some(
            [0, 1, 2].map(|own| {
                (f32::from(color[own]) * (1.0 - share) + f32::from(sheen.paper[own]) * share) as u8
            }),
        )
    }

    fn matt_color_at(&self, x: f32, y: f32) -> Option<[u8; 3]> {
        let (side, quiet) = (self.side as f32, self.quiet_zone);
        let Some(y) = self.row_at(y) else {
            return (-quiet..side + quiet).contains(&x).then_some(self.paper);
        };
        if !(x.min(y) >= -quiet && x.max(y) < side + quiet) {
            return None;
        }
        if let Some(blot) =
            self.blots.iter().find(|blot| (x - blot.at[0]).hypot(y - blot.at[1]) < blot.radius)
        {
            return Some(blot.color);
        }
        if x.min(y) < 0.0 || x.max(y) >= side || self.dead_columns.iter().any(|dead| dead.contains(&x)) {
            return Some(self.paper);
        }
        let in_finder = || {
            let (near, far) = (self.border + 3.5, side - self.border - 3.5);
            let offsets = [[near, near], [far, near], [near, far]].map(|[at_x, at_y]| [x - at_x, y - at_y]);
            offsets.into_iter().find(|[dx, dy]| dx.abs().max(dy.abs()) < 3.5)
        };
        if let Some((eyes, offset)) = self.eyes.and_then(|eyes| Some((eyes, in_finder()?))) {
            return eyes.color_at(offset, self.modules[3 * self.side + 3]).or(Some(self.paper));
        }
        let own = self.modules[y as usize * self.side + x as usize];
        let (across, down) = ((x.fract() - 0.5).abs(), (y.fract() - 0.5).abs());
        match self.shape {
            Shape::Square => return Some(own),
            Shape::AllDots(radius) => {
                return Some(if across.hypot(down) < radius { own } else { self.paper });
            }
            Shape::Gapped(gap) => {
                return Some(if across.max(down) < 0.5 - gap / 2.0 { own } else { self.paper });
            }
            Shape::Dots | Shape::Round => {}
        }
        Some(match in_finder().map(|[dx, dy]| dx.hypot(dy)) {
            Some(0.0..1.5 | 2.5..3.5) if self.shape == Shape::Round => self.modules[0],
            Some(_) if self.shape == Shape::Dots => own,
            None if across.hypot(down) < 0.42 => own,
            _ => self.paper,
        })
    }

    /// The row that lies `down` the paper, or `None` in a blank band. Bands spread the rows about the middle.
    fn row_at(&self, down: f32) -> Option<f32> {
        let mut row = down + self.bands.iter().map(|band| band.height).sum::<f32>() / 2.0;
        for band in &self.bands {
            if (band.at..band.at + band.height).contains(&row) {
                return band.is_slip.then_some(band.at - 0.01);
            }
            row -= if row > band.at { band.height } else { 0.0 };
        }
        Some(row)
    }

    /// The artwork with no camera: whole pixels, upright and sharp.
    pub fn flat(&self, scale: u32) -> RgbImage {
        let side = (self.side as f32 + 2.0 * self.quiet_zone) as u32 * scale;
        let module = |pixel: u32| (pixel as f32 + 0.5) / scale as f32 - self.quiet_zone;
        RgbImage::from_fn(side, side, |x, y| Rgb(self.color_at(module(x), module(y)).unwrap_or(self.paper)))
    }
}
