//! The pixel formats that cameras are asked for.

use hcc2d_decode::PixelFormat;

/// The best for scanning first. MJPEG costs time to decode, and smears colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Format {
    Yuyv,
    Nv12,
    Rgb,
    Bgr,
    Mjpeg,
    Gray,
}

impl Format {
    pub const ALL: [Format; 6] = [Self::Yuyv, Self::Nv12, Self::Rgb, Self::Bgr, Self::Mjpeg, Self::Gray];

    /// As in [`CameraMode::format`](super::CameraMode::format).
    pub fn name(self) -> &'static str {
        ["YUYV", "NV12", "RGB", "BGR", "MJPEG", "GRAY"][self as usize]
    }

    pub fn named(name: &str) -> Option<Format> {
        Format::ALL.into_iter().find(|format| format.name() == name)
    }

    /// MJPEG has none until it is decoded.
    pub fn pixels(self) -> Option<PixelFormat> {
        match self {
            Format::Yuyv => Some(PixelFormat::Yuyv),
            Format::Nv12 => Some(PixelFormat::Nv12),
            Format::Rgb => Some(PixelFormat::Rgb),
            Format::Bgr => Some(PixelFormat::Bgr),
            Format::Mjpeg => None,
            Format::Gray => Some(PixelFormat::Gray),
        }
    }
}
