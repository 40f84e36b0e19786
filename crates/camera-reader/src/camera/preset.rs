//! Puts a Linux camera into a state in which nokhwa accepts it.
//!
//! A device keeps its last mode. nokhwa refuses one that was left at a fractional rate, such as 7.5
//! frames a second, or in a format that it does not know, such as H.264, whatever mode is asked for.

use std::io;

use v4l::frameinterval::FrameIntervalEnum;
use v4l::video::Capture;
use v4l::video::capture::Parameters;
use v4l::{Device, Format, FourCC};

use super::CameraMode;

/// Our names of formats, and V4L2's.
const CODES: [(&str, &[u8; 4]); 5] =
    [("YUYV", b"YUYV"), ("NV12", b"NV12"), ("RGB", b"RGB3"), ("BGR", b"BGR3"), ("MJPEG", b"MJPG")];

/// Sets the `wanted` mode, or else any that nokhwa knows. Does nothing if the device lists no such mode.
pub(super) fn preset(index: u32, wanted: Option<&CameraMode>) -> io::Result<()> {
    let device = Device::new(index as usize)?;
    for (name, code) in CODES.map(|(name, code)| (name, FourCC::new(code))) {
        let sizes = device.enum_framesizes(code).unwrap_or_default();
        for size in sizes.into_iter().filter_map(|size| size.size.to_discrete().into_iter().next()) {
            let (width, height) = (size.width, size.height);
            for listed in device.enum_frameintervals(code, width, height).unwrap_or_default() {
                let FrameIntervalEnum::Discrete(interval) = listed.interval else { continue };
                let mode =
                    CameraMode { width, height, frames_per_second: interval.denominator, format: name };
                if interval.numerator == 1 && wanted.is_none_or(|wanted| *wanted == mode) {
                    device.set_format(&Format::new(width, height, code))?;
                    return device.set_params(&Parameters::new(interval)).map(drop);
                }
            }
        }
    }
    Ok(())
}
