//! The advice for each cause of failure, as conversions into [`Error`](crate::Error).

#[cfg(feature = "live")]
mod live;
mod reading;
mod transfer;
mod writing;

pub(crate) use self::reading::no_symbol;
