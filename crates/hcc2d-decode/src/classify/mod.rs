//! From colour samples to palette indices, each with its certainty.

pub(crate) mod adaptive;
mod equalizer;
pub(crate) mod euclidean;
pub(crate) mod filters;
mod light;
pub(crate) mod nearest;
pub(crate) mod palette;

use hcc2d_spec::header::Header;
use hcc2d_spec::layout::Cell;
use hcc2d_spec::qr::palette_strips;

use crate::sample::{MARGIN, Samples, sample_index};

/// How a module's colour is decided.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Classifier {
    /// The HCC2D paper's: the nearest colour of the palette strips, with extra weight on luminance.
    Euclidean,
    /// Starts as the Euclidean one. Where that fails, it learns the light and the blur from its own decisions.
    #[default]
    Adaptive,
}

/// Up to three channels. Those that the samples lack are zero.
pub(crate) type Color = [f32; 3];

/// One image of floats for each channel, all the size of the samples.
type Channels = [Vec<f32>];

/// A decision for every sample.
#[derive(Clone, Debug, Default)]
pub(crate) struct Labels {
    pub index: Vec<u8>,
    /// The log of the odds of this index against the runner-up.
    pub certainty: Vec<f32>,
}

/// A certainty from zero to `most`. One that is not a number is a toss-up.
pub(crate) fn capped(certainty: f32, most: f32) -> f32 {
    if certainty > 0.0 { certainty.min(most) } else { 0.0 }
}

/// The indices that need no guessing, sample by sample.
#[derive(Clone)]
pub(crate) struct Known(pub Vec<Option<u8>>);

impl Known {
    /// The function patterns, the header, and HCC2D's border.
    pub fn of(header: Header) -> Known {
        let (layout, colors) = (header.layout(), header.mode().colors());
        let (width, white) = (layout.side + 2 * MARGIN, colors as u8 - 1);
        let mut known = vec![None; width * width];
        if header.mode().is_colored() {
            let side = layout.side as isize;
            for (x, y) in
                (-1..=side).flat_map(|along| [(along, -1), (along, side), (-1, along), (side, along)])
            {
                known[sample_index(width, x, y)] = Some(white);
            }
            for (place, (x, y)) in
                palette_strips(layout.side).into_iter().flat_map(|strip| strip.into_iter().enumerate())
            {
                known[sample_index(width, x, y)] = Some((place % colors) as u8);
            }
        }
        for (y, cells) in layout.cells.chunks(layout.side).enumerate() {
            for (index, cell) in known[sample_index(width, 0, y as isize)..].iter_mut().zip(cells) {
                *index = match cell {
                    Cell::Dark => Some(0),
                    Cell::Light => Some(white),
                    Cell::Data | Cell::Header => None,
                };
            }
        }
        for (x, y, dark) in header.modules() {
            known[sample_index(width, x as isize, y as isize)] = Some(if dark { 0 } else { white });
        }
        Known(known)
    }
}

/// The mean colour of the samples that have each label, leaving out the margin.
pub(crate) fn palette_of(samples: &Samples, labels: &Labels, colors: usize) -> Vec<Color> {
    class_means(&samples.channels, &labels.index, &samples.seen_within(0), &vec![[0.0; 3]; colors])
}

fn color_at(channels: &Channels, index: usize) -> Color {
    std::array::from_fn(|channel| channels.get(channel).map_or(0.0, |values| values[index]))
}

fn squared_distance(left: &Color, right: &Color) -> f32 {
    left.iter().zip(right).map(|(a, b)| (a - b) * (a - b)).sum()
}

/// The weighted mean colour of each label. A label that nothing has keeps its `previous` colour.
fn class_means(channels: &Channels, labels: &[u8], weights: &[f32], previous: &[Color]) -> Vec<Color> {
    const PRIOR_WEIGHT: f32 = 1e-3;
    let mut sums: Vec<[f32; 4]> =
        previous.iter().map(|&[a, b, c]| [a, b, c, 1.0].map(|value| value * PRIOR_WEIGHT)).collect();
    for (index, (&label, &weight)) in labels.iter().zip(weights).enumerate() {
        let ([a, b, c], sum) = (color_at(channels, index), &mut sums[usize::from(label)]);
        *sum = [sum[0] + a * weight, sum[1] + b * weight, sum[2] + c * weight, sum[3] + weight];
    }
    sums.into_iter().map(|[a, b, c, weight]| [a / weight, b / weight, c / weight]).collect()
}
