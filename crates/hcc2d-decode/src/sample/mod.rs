//! From the grid to the colour of every module.

mod drawing;
mod repaint;
mod samples;

pub(crate) use self::drawing::Drawing;
pub(crate) use self::samples::{Detail, MARGIN, Samples, sample_index};
