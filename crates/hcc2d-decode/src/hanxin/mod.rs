//! What is particular to Han Xin: the finder's shape and the bit stream.

pub(crate) mod finder;
pub(crate) mod message;
