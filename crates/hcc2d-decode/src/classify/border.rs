//! What the border says: whether there are palette strips, and how many colours they have.

use hcc2d_spec::Mode;
use hcc2d_spec::qr::{palette_strips, strip_index};

use crate::geometry::{Point, cell_center};
use crate::grid::Grid;
use crate::pixels::{ImageView, Lens, Scene};

/// Along a true strip, cells two apart differ by about 0.4 of the symbol's contrast.
const MIN_STRIP_CONTRAST: f32 = 0.12;

/// Smaller differences, in shades, are noise, however faint glare has made the symbol.
const MIN_STRIP_STEP: f32 = 5.0;

/// What lies around the matrix.
pub(crate) struct Border {
    /// QR and the colour modes, the likeliest first. Sixteen colours are left out where the strips rule them out.
    pub modes: Vec<Mode>,
    /// Whether the strips are whole, and leave no doubt that the symbol has colours.
    pub has_clear_strips: bool,
}

/// Luminance shows whether there are strips, as every palette runs from black to white.
pub(crate) fn read_border(scene: &Scene, lens: &Lens, grid: &Grid) -> Border {
    let side = grid.side() as isize;
    let places = |cells: Vec<(isize, isize)>| {
        cells.into_iter().map(|(x, y)| grid.at(cell_center(x, y))).collect::<Vec<Point>>()
    };
    let strips = palette_strips(grid.side()).map(places);
    // Any two modules of the data differ by about half the contrast.
    let inner = [side / 2, side - 2].map(|y| lens.read(&places((0..side).map(|x| (x, y)).collect())));
    let contrast = mean_step(&inner, 1) + mean_step(&inner, 2);
    let least_step = MIN_STRIP_STEP.max(MIN_STRIP_CONTRAST * contrast);

    let shades = strips.each_ref().map(|strip| lens.read(strip));
    let luminance = Periods::of(&shades);
    // Sixteen colours repeat neither after four cells nor after eight.
    let may_be_sixteen = luminance.eight > least_step && luminance.eight > 0.7 * luminance.two;
    if may_be_sixteen && mean_step_of_sixteen(&shades) < 0.5 * luminance.four.min(luminance.eight) {
        return Border {
            modes: vec![Mode::Color16, Mode::Hcc2d8, Mode::Hcc2d4, Mode::Qr],
            has_clear_strips: false,
        };
    }
    let has_strips = |share: f32| {
        luminance.two > least_step && luminance.four.min(luminance.eight) < share * luminance.two
    };
    // Among eight colours, those four apart may have the same luminance and differ only in hue.
    let suggests_four = luminance.suggest_four()
        && !(has_strips(0.7)
            && scene.color().is_some_and(|color| Periods::in_color(&color, &strips).show_eight()));
    let [likelier, other] =
        if suggests_four { [Mode::Hcc2d4, Mode::Hcc2d8] } else { [Mode::Hcc2d8, Mode::Hcc2d4] };
    let modes = if has_strips(0.7) { [likelier, other, Mode::Qr] } else { [Mode::Qr, likelier, other] };
    Border {
        modes: modes
            .into_iter()
            .chain((may_be_sixteen || !has_strips(0.7)).then_some(Mode::Color16))
            .collect(),
        has_clear_strips: has_strips(0.25) && luminance.two > 2.0 * least_step,
    }
}

/// How much the cells of the strips differ from those two, four and eight further on.
struct Periods {
    two: f32,
    four: f32,
    eight: f32,
}

impl Periods {
    fn of(lines: &[Vec<f32>]) -> Periods {
        Periods { two: mean_step(lines, 2), four: mean_step(lines, 4), eight: mean_step(lines, 8) }
    }

    fn in_color(picture: &ImageView, strips: &[Vec<Point>]) -> Periods {
        let read = |strip: &Vec<Point>| {
            let mut channels = [(); 3].map(|()| vec![0.0; strip.len()]);
            picture.colors_at(strip, channels.each_mut().map(Vec::as_mut_slice));
            channels
        };
        Periods::of(&strips.iter().flat_map(read).collect::<Vec<_>>())
    }

    fn suggest_four(&self) -> bool {
        self.four < 0.6 * self.two || self.four < 1.1 * self.eight
    }

    /// With four colours, noise and uneven light part cells eight apart at least as much as cells four apart.
    fn show_eight(&self) -> bool {
        self.four > 1.5 * self.eight && self.four > 0.25 * self.two
    }
}

/// How much each cell differs from the last that would have its colour in color16.
fn mean_step_of_sixteen(strips: &[Vec<f32>; 4]) -> f32 {
    let (mut latest, mut steps) = ([None::<f32>; 16], Vec::new());
    for (strip, shades) in strips.iter().enumerate() {
        for (place, &shade) in shades.iter().enumerate() {
            let earlier = latest[usize::from(strip_index(Mode::Color16, strip, place))].replace(shade);
            steps.extend(earlier.map(|earlier| (shade - earlier).abs()));
        }
    }
    steps.iter().sum::<f32>() / steps.len() as f32
}

fn mean_step(lines: &[Vec<f32>], lag: usize) -> f32 {
    let steps =
        || lines.iter().flat_map(|line| line.windows(lag + 1).map(|pair| (pair[0] - pair[lag]).abs()));
    steps().sum::<f32>() / steps().count() as f32
}
