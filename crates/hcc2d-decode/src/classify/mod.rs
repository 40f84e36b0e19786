//! From colour samples to *labels*: a palette index for each module, with its certainty.

pub(crate) mod adaptive;
pub(crate) mod border;
pub(crate) mod channel;
mod color;
mod equalizer;
pub(crate) mod euclidean;
pub(crate) mod inks;
mod labels;
mod light;
pub(crate) mod nearest;
pub(crate) mod palette;
mod products;
mod scatter;

use self::color::{Channels, class_means, color_at, squared_distance};
pub(crate) use self::color::{Color, palette_of};
pub(crate) use self::equalizer::Neighbors;
pub(crate) use self::labels::{Known, Labels, Learner, capped};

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
