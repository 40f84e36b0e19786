//! Lists and sets a Linux camera's modes, where nokhwa goes wrong.
//!
//! It lists 12.5 frames a second as 25. And a device keeps its last mode: if that has a fractional
//! rate, or a format that nokhwa does not know, it refuses the device whatever mode is asked for.

use std::io;

use v4l::frameinterval::FrameIntervalEnum;
use v4l::framesize::FrameSizeEnum;
use v4l::video::Capture;
use v4l::video::capture::Parameters;
use v4l::{Device, FourCC, Fraction};

use super::CameraMode;
use super::format::Format;

/// What is offered for a device that gives a range, and no list.
const USUAL_SIZES: [(u32, u32); 3] = [(1920, 1080), (1280, 720), (640, 480)];
const USUAL_RATE: u32 = 30;

fn four_cc(format: Format) -> Option<FourCC> {
    Some(FourCC::new(match format {
        Format::Yuyv => b"YUYV",
        Format::Nv12 => b"NV12",
        Format::Rgb => b"RGB3",
        Format::Bgr => b"BGR3",
        Format::Mjpeg => b"MJPG",
        // V4L2 spells it GREY, and nokhwa asks for GRAY.
        Format::Gray => return None,
    }))
}

/// The modes that nokhwa can open. This changes nothing, so it works on a busy camera too.
pub(super) fn modes(index: u32) -> io::Result<Vec<CameraMode>> {
    let device = Device::new(index as usize)?;
    let offered = device.enum_formats().unwrap_or_default();
    let mut modes = Vec::new();
    for (format, code) in Format::ALL.into_iter().filter_map(|format| Some((format.name(), four_cc(format)?)))
    {
        if offered.iter().all(|description| description.fourcc != code) {
            continue;
        }
        for (width, height) in sizes(&device, code) {
            let mode = |frames_per_second| CameraMode { width, height, frames_per_second, format };
            modes.extend(rates(&device, code, width, height).into_iter().map(mode));
        }
    }
    Ok(modes)
}

fn sizes(device: &Device, code: FourCC) -> Vec<(u32, u32)> {
    let listed = device.enum_framesizes(code).unwrap_or_default().into_iter();
    let expanded = listed.flat_map(|listed| match listed.size {
        FrameSizeEnum::Discrete(size) => vec![(size.width, size.height)],
        FrameSizeEnum::Stepwise(range) => USUAL_SIZES
            .map(|(width, height)| (width.min(range.max_width), height.min(range.max_height)))
            .into(),
    });
    expanded.collect()
}

fn rates(device: &Device, code: FourCC, width: u32, height: u32) -> Vec<u32> {
    let whole = |interval: Fraction| (interval.numerator == 1).then_some(interval.denominator);
    let present = || device.params().ok().and_then(|parameters| whole(parameters.interval));
    let listed = device.enum_frameintervals(code, width, height).unwrap_or_default().into_iter();
    let expanded = listed.filter_map(|listed| match listed.interval {
        FrameIntervalEnum::Discrete(interval) => whole(interval),
        FrameIntervalEnum::Stepwise(_) => present().or(Some(USUAL_RATE)),
    });
    expanded.collect()
}

pub(super) fn set(index: u32, mode: &CameraMode) -> io::Result<()> {
    let code = Format::named(mode.format).and_then(four_cc).ok_or(io::ErrorKind::Unsupported)?;
    let device = Device::new(index as usize)?;
    device.set_format(&v4l::Format::new(mode.width, mode.height, code))?;
    device.set_params(&Parameters::with_fps(mode.frames_per_second)).map(drop)
}
