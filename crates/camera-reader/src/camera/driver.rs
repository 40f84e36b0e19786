//! The only code that calls nokhwa.

use std::sync::mpsc;

use nokhwa::utils::{
    ApiBackend, CameraFormat, CameraIndex, FrameFormat, RequestedFormat, RequestedFormatType,
};
use nokhwa::{Camera, NokhwaError};

use super::buffer::RawFrame;
use super::format::Format;
use super::{CameraInfo, CameraMode, CameraRequest, Device};
use crate::SourceError;

/// Some devices list modes that they then refuse, so several are tried.
const MAX_MODES_TRIED: usize = 12;

/// A camera that drops this many frames in a row has failed.
const MAX_READ_ERRORS: usize = 3;

fn to_nokhwa(format: Format) -> FrameFormat {
    match format {
        Format::Yuyv => FrameFormat::YUYV,
        Format::Nv12 => FrameFormat::NV12,
        Format::Rgb => FrameFormat::RAWRGB,
        Format::Bgr => FrameFormat::RAWBGR,
        Format::Mjpeg => FrameFormat::MJPEG,
        Format::Gray => FrameFormat::GRAY,
    }
}

fn from_nokhwa(theirs: FrameFormat) -> Option<Format> {
    Format::ALL.into_iter().find(|&format| to_nokhwa(format) == theirs)
}

pub(super) fn list() -> Result<Vec<CameraInfo>, SourceError> {
    let describe = |(index, name)| CameraInfo {
        index,
        name,
        modes: modes(index).map(|modes| CameraRequest::default().rank(modes)),
    };
    // Linux gives each webcam a second device for metadata, which has no modes.
    let is_camera = |camera: &CameraInfo| !camera.modes.as_ref().is_ok_and(Vec::is_empty);
    Ok(devices()?.into_iter().map(describe).filter(is_camera).collect())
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

fn connect(index: u32, wanted: RequestedFormatType) -> Result<Camera, NokhwaError> {
    Camera::new(CameraIndex::Index(index), RequestedFormat::with_formats(wanted, &Format::ALL.map(to_nokhwa)))
}

#[cfg(target_os = "linux")]
fn modes(index: u32) -> Result<Vec<CameraMode>, SourceError> {
    super::v4l2::modes(index).map_err(|error| explain(index, &error))
}

#[cfg(not(target_os = "linux"))]
fn modes(index: u32) -> Result<Vec<CameraMode>, SourceError> {
    let mode_of = |offered: CameraFormat| {
        let format = from_nokhwa(offered.format())?.name();
        let (width, height, frames_per_second) = (offered.width(), offered.height(), offered.frame_rate());
        Some(CameraMode { width, height, frames_per_second, format })
    };
    let formats =
        connect(index, RequestedFormatType::None).and_then(|mut camera| camera.compatible_camera_formats());
    Ok(formats.map_err(|error| explain(index, &error))?.into_iter().filter_map(mode_of).collect())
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
        let announced = from_nokhwa(buffer.source_frame_format()).and_then(Format::pixels);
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
        let Some(format) = Format::named(mode.format) else { continue };
        let exact =
            CameraFormat::new_from(mode.width, mode.height, to_nokhwa(format), mode.frames_per_second);
        // A device with one fixed mode may refuse this, and still work. If it is busy, nokhwa says so.
        #[cfg(target_os = "linux")]
        let _ = super::v4l2::set(index, &mode);
        // `frame` blocks forever on a stream that was never opened.
        let started = connect(index, RequestedFormatType::Exact(exact)).and_then(|mut camera| {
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
fn explain(index: u32, error: &impl ToString) -> SourceError {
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
