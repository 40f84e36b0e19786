//! Access to a picture's pixels: the caller's view, and the luminance pyramid built over it.

mod close_up;
pub(crate) mod distance;
mod fields;
mod hue;
pub(crate) mod interpolate;
mod luma;
mod scene;
pub(crate) mod transparency;
mod transpose;
mod view;

pub(crate) use self::close_up::{CloseUp, evenly_lit};
pub(crate) use self::fields::even_field;
pub(crate) use self::hue::hue_shades;
pub(crate) use self::luma::Plane;
#[cfg(feature = "photos")]
pub(crate) use self::scene::ColorSource;
pub(crate) use self::scene::{Buffers, Lens, Scene, light_of};
pub use self::view::{ImageView, PixelFormat, ViewError};
