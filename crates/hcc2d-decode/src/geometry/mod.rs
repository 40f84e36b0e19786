//! Points, and the flat maps from module coordinates to pixels.
//!
//! In both, cell (0, 0) covers 0 to 1 on each axis, so its centre is at (0.5, 0.5).

mod frame;
mod homography;
mod least_squares;
mod moments;
mod point;

pub(crate) use self::frame::{Frame, Tapered};
pub(crate) use self::homography::{AFFINE, Anchor, Homography};
pub(crate) use self::least_squares::{LeastSquares, Solution};
pub(crate) use self::moments::Moments;
pub(crate) use self::point::{Point, bounds, cell_center, encloses, point};
