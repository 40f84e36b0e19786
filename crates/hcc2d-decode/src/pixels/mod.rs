//! Access to a picture's pixels: the caller's view, and the luminance pyramid built over it.

pub(crate) mod interpolate;
mod luma;
mod scene;
mod view;

pub(crate) use self::luma::Plane;
pub(crate) use self::scene::{Buffers, Lens, Scene, light_of};
pub use self::view::{ImageView, PixelFormat, ViewError};
#[cfg(feature = "files")]
pub(crate) use self::{scene::ColorSource, view::yuv_to_rgb};
