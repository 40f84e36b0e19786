//! From colour samples to *labels*: a palette index for each module, with the certainty of each bit.

pub(crate) mod adaptive;
pub(crate) mod blend;
pub(crate) mod border;
mod color;
mod curves;
mod equalizer;
pub(crate) mod euclidean;
pub(crate) mod inks;
mod labels;
mod light;
mod model;
pub(crate) mod nearest;
pub(crate) mod palette;
mod products;
mod scatter;
mod shown;

use self::color::{Channels, class_means, color_at};
pub(crate) use self::color::{Color, palette_of};
pub(crate) use self::equalizer::Neighbors;
pub(crate) use self::labels::{Known, Labels, capped};
pub(crate) use self::model::{Model, Sharpened};
pub(crate) use self::shown::Shown;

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
