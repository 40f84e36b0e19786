//! Stands in for the driver in builds without camera support.

use super::buffer::RawFrame;
use super::{CameraInfo, CameraRequest, Device};
use crate::SourceError;

type Capture = fn() -> Result<RawFrame, SourceError>;

pub(super) fn list() -> Result<Vec<CameraInfo>, SourceError> {
    Err(SourceError::NoCameraSupport)
}

pub(super) fn open(_: &CameraRequest) -> Result<Device<Capture>, SourceError> {
    Err(SourceError::NoCameraSupport)
}
