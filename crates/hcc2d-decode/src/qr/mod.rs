//! What is particular to QR and HCC2D: the finder's shape and the bit stream.

pub(crate) mod finder;
pub(crate) mod message;
