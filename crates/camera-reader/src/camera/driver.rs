//! The only code that calls nokhwa.

use std::sync::mpsc;

use hcc2d_decode::PixelFormat;
use nokhwa::utils::{
    ApiBackend, CameraFormat, CameraIndex, FrameFormat, RequestedFormat, RequestedFormatType,
};
use nokhwa::{Camera, NokhwaError};

use super::buffer::RawFrame;
use super::{CameraInfo, CameraMode, CameraRequest, Device};
use crate::SourceError;

/// nokhwa's formats, with our names and pixel formats. MJPEG has none until it is decoded.
const FORMATS: [(FrameFormat, &str, Option<PixelFormat>); 6] = [
    (FrameFormat::YUYV, "YUYV", Some(PixelFormat::Yuyv)),
    (FrameFormat::NV12, "NV12", Some(PixelFormat::Nv12)),
    (FrameFormat::RAWRGB, "RGB", Some(PixelFormat::Rgb)),
    (FrameFormat::RAWBGR, "BGR", Some(PixelFormat::Bgr)),
    (FrameFormat::MJPEG, "MJPEG", None),
    (FrameFormat::GRAY, "GRAY", Some(PixelFormat::Gray)),
];

/// Some devices list modes that they then refuse, so several are tried.
const MAX_MODES_TRIED: usize = 12;

/// A camera that drops this many frames in a row has failed.
const MAX_READ_ERRORS: usize = 3;

pub(super) fn list() -> Result<Vec<CameraInfo>, SourceError> {
    let describe = |(index, name)| CameraInfo {
        index,
        name,
        modes: modes(index).map(|modes| CameraRequest::default().rank(modes)),
    };
    // Linux gives each webcam a second device for metadata, which has no modes.
    Ok(devices()?
        .into_iter()
        .map(describe)
        .filter(|camera| !matches!(camera.modes, Err(SourceError::NoSuchMode(_))))
        .collect())
}

fn devices() -> Result<Vec<(u32, String)>, SourceError> {
    // Only macOS asks the user; elsewhere the answer comes at once.
    let (answer, answered) = mpsc::channel();
    nokhwa::nokhwa_initialize(move |granted| _ = answer.send(granted));
    if answered.recv() == Ok(false) {
        return Err(SourceError::PermissionDenied(0));
    }
    let found = nokhwa::query(ApiBackend::Auto).map_err(|error| explain(0, &error))?;
    let mut devices: Vec<_> =
        found.iter().filter_map(|info| Some((info.index().as_index().ok()?, info.human_name()))).collect();
    devices.sort();
    Ok(devices)
}

/// The camera in `mode`, or in any mode.
fn connect(index: u32, mode: Option<&CameraMode>) -> Result<Camera, NokhwaError> {
    let exact = |mode: &CameraMode| {
        let &(format, ..) = FORMATS.iter().find(|(_, name, _)| *name == mode.format)?;
        Some(CameraFormat::new_from(mode.width, mode.height, format, mode.frames_per_second))
    };
    let wanted = mode.and_then(exact).map_or(RequestedFormatType::None, RequestedFormatType::Exact);
    let formats = FORMATS.map(|(format, ..)| format);
    let attempt = || Camera::new(CameraIndex::Index(index), RequestedFormat::with_formats(wanted, &formats));
    #[cfg(target_os = "linux")]
    return attempt().or_else(|_| {
        super::preset::preset(index, mode).map_err(|error| NokhwaError::GeneralError(error.to_string()))?;
        attempt()
    });
    #[cfg(not(target_os = "linux"))]
    attempt()
}

fn modes(index: u32) -> Result<Vec<CameraMode>, SourceError> {
    let formats = connect(index, None).and_then(|mut camera| camera.compatible_camera_formats());
    Ok(formats.map_err(|error| explain(index, &error))?.into_iter().filter_map(mode_of).collect())
}

fn mode_of(format: CameraFormat) -> Option<CameraMode> {
    let &(_, name, _) = FORMATS.iter().find(|(known, ..)| *known == format.format())?;
    Some(CameraMode {
        width: format.width(),
        height: format.height(),
        frames_per_second: format.frame_rate(),
        format: name,
    })
}

pub(super) fn open(
    request: &CameraRequest,
) -> Result<Device<impl FnMut() -> Result<RawFrame, SourceError> + use<>>, SourceError> {
    let mut outcome = Err(request.index.map_or(SourceError::NoCamera, SourceError::NoSuchCamera));
    for (index, _) in
        devices()?.into_iter().filter(|&(index, _)| request.index.is_none_or(|wanted| wanted == index))
    {
        outcome = stream(index, request).map(|(camera, mode)| (index, camera, mode));
        // Falling back from a busy camera could switch on one that the user did not expect.
        if !matches!(outcome, Err(SourceError::NoSuchMode(_))) {
            break;
        }
    }
    let (index, mut camera, mode) = outcome?;
    let capture = move || {
        let buffer = (1..MAX_READ_ERRORS)
            .fold(camera.frame(), |frame, _| frame.or_else(|first| camera.frame().map_err(|_| first)));
        let buffer = buffer.map_err(|error| explain(index, &error))?;
        let announced = FORMATS
            .iter()
            .find(|(format, ..)| *format == buffer.source_frame_format())
            .and_then(|known| known.2);
        let size = buffer.resolution();
        Ok(RawFrame {
            bytes: buffer.buffer().to_vec(),
            width: size.width() as usize,
            height: size.height() as usize,
            announced,
        })
    };
    Ok(Device { index, mode, capture })
}

/// The camera streaming in the best mode that really gives a frame.
fn stream(index: u32, request: &CameraRequest) -> Result<(Camera, CameraMode), SourceError> {
    let mut failure = SourceError::NoSuchMode(index);
    let mut refused = Vec::new();
    for mode in request.rank(modes(index)?) {
        // A format that fails twice is not tried at its other sizes.
        if refused.len() == MAX_MODES_TRIED
            || refused.iter().filter(|&&format| format == mode.format).count() == 2
        {
            continue;
        }
        // `frame` blocks forever on a stream that was never opened.
        let started = connect(index, Some(&mode)).and_then(|mut camera| {
            camera.open_stream()?;
            camera.frame().map(|_| camera)
        });
        match started.map_err(|error| explain(index, &error)) {
            Ok(camera) => return Ok((camera, mode)),
            Err(error @ (SourceError::Busy(_) | SourceError::PermissionDenied(_))) => return Err(error),
            Err(error) => failure = error,
        }
        refused.push(mode.format);
    }
    Err(failure)
}

/// nokhwa keeps only the text of the system's errors.
fn explain(index: u32, error: &NokhwaError) -> SourceError {
    let reason = error.to_string();
    let says = |signs: &[&str]| signs.iter().any(|sign| reason.to_lowercase().contains(sign));
    match () {
        () if says(&["busy", "in use", "0xc00d3704"]) => SourceError::Busy(index),
        () if says(&["denied", "not permitted", "not authorized"]) => SourceError::PermissionDenied(index),
        () if says(&["no such device", "0xc00d3ea2"]) => SourceError::Disconnected(index),
        () if says(&["failed to fufill"]) => SourceError::NoSuchMode(index),
        () => SourceError::Camera { index, reason },
    }
}
