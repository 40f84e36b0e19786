//! This machine's own screen, as a camera. It is captured only while the source lives, and only into memory.

use std::ffi::OsString;
use std::time::{Duration, Instant};

use super::CameraMode;
use super::device::{Captured, Device};
use super::format::Format;
use crate::displays::{DisplayInfo, Region, displays};
use crate::ffmpeg::Ffmpeg;
use crate::{Frame, SourceError};

/// A sender's usual speeds change the screen no more often than this.
const USUAL_RATE: u32 = 30;

/// A screen that stands still is passed on this often, as a hard symbol gets its retries over several frames.
const STILL_INTERVAL: Duration = Duration::from_millis(400);

/// Which part of which screen to read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ScreenRequest {
    /// A place in the list of [`displays`]. The default is the main one.
    pub display: Option<u32>,
    /// A part of that display, from its top left. The default is all of it.
    pub region: Option<Region>,
    /// How many times a second to capture. The default is 30.
    pub frames_per_second: Option<u32>,
}

type Grab = Box<dyn FnMut() -> Result<Frame, SourceError>>;

pub(super) fn open(request: &ScreenRequest) -> Result<Device, SourceError> {
    let (index, rate) =
        (request.display.unwrap_or(0), request.frames_per_second.unwrap_or(USUAL_RATE).max(1));
    let display = displays()?.into_iter().nth(index as usize).ok_or(SourceError::NoSuchDisplay(index))?;
    let area = request.region.map_or(Ok(display.area), |region| display.locate(region))?;
    let mut grab = match std::env::consts::OS {
        system @ ("macos" | "windows") => by_ffmpeg(ffmpeg_options(system, &display, area, rate))?,
        _ => by_x11(area, rate)?,
    };
    let first = grab()?;
    let size = [first.view().width() as u32, first.view().height() as u32];
    let mut passed: Option<(Vec<u8>, Instant)> = None;
    let capture = move || loop {
        let frame = grab()?;
        let sample = frame.sample();
        if passed.as_ref().is_none_or(|(last, time)| *last != sample || time.elapsed() >= STILL_INTERVAL) {
            passed = Some((sample, Instant::now()));
            return Ok(Captured::Ready(frame));
        }
    };
    Ok(Device { index, mode: CameraMode::new(Format::Bgr, size, rate.into()), capture: Box::new(capture) })
}

#[cfg(not(any(target_os = "macos", target_os = "windows")))]
fn by_x11(Region { width, height, left, top }: Region, rate: u32) -> Result<Grab, SourceError> {
    use hcc2d_decode::PixelFormat;
    use x11rb::connection::{Connection, RequestConnection};
    use x11rb::protocol::xproto::{ConnectionExt, ImageFormat, ImageOrder};

    fn failed(error: impl ToString) -> SourceError {
        SourceError::Screen(error.to_string())
    }
    let (connection, number) = x11rb::connect(None).map_err(|_| SourceError::NoScreen)?;
    if connection.extension_information("XWAYLAND").is_ok_and(|found| found.is_some()) {
        return Err(SourceError::Wayland);
    }
    let (root, depth) = (connection.setup().roots[number].root, connection.setup().roots[number].root_depth);
    if depth != 24 || connection.setup().image_byte_order != ImageOrder::LSB_FIRST {
        return Err(failed(format!("it has {depth} bits a pixel, and only the usual 24 are supported")));
    }
    let mut due = Instant::now();
    Ok(Box::new(move || {
        std::thread::sleep(due.saturating_duration_since(Instant::now()));
        due = Instant::now() + Duration::from_secs(1) / rate;
        let asked = connection.get_image(ImageFormat::Z_PIXMAP, root, left, top, width, height, u32::MAX);
        let image =
            asked.map_err(failed)?.reply().map_err(|error| match std::env::var_os("WAYLAND_DISPLAY") {
                // An XWayland from before 2023 does not name itself, and refuses the request.
                Some(_) => SourceError::Wayland,
                None => failed(error),
            })?;
        Frame::new(image.data, width.into(), height.into(), PixelFormat::Bgra).map_err(failed)
    }))
}

#[cfg(any(target_os = "macos", target_os = "windows"))]
fn by_x11(_: Region, _: u32) -> Result<Grab, SourceError> {
    Err(SourceError::NoScreen)
}

/// ffmpeg's input, and a filter for its frames.
fn ffmpeg_options(system: &str, display: &DisplayInfo, area: Region, rate: u32) -> (Vec<String>, String) {
    let (Region { width, height, left, top }, whole) = (area, display.area);
    let words = |text: String| text.split(' ').map(String::from).collect::<Vec<_>>();
    if system == "windows" {
        let place = format!("-offset_x {left} -offset_y {top} -video_size {width}x{height}");
        let input = format!("-f gdigrab -probesize 32 -draw_mouse 0 -framerate {rate} {place} -i desktop");
        return (words(input), "null".into());
    }
    let mut input = words(format!("-f avfoundation -probesize 32 -pixel_format bgr0 -framerate {rate} -i"));
    input.push(format!("Capture screen {}:none", display.system_index));
    // macOS measures a display in points, and captures it in pixels.
    let scaled = |points: i32| format!("{points}*iw/{}", whole.width);
    let place = [i32::from(left) - i32::from(whole.left), i32::from(top) - i32::from(whole.top)];
    (input, format!("crop={}", [width.into(), height.into(), place[0], place[1]].map(scaled).join(":")))
}

fn by_ffmpeg((input, filter): (Vec<String>, String)) -> Result<Grab, SourceError> {
    let mut ffmpeg =
        Ffmpeg::filtered(input.into_iter().map(OsString::from).collect(), filter).map_err(|error| {
            if error == SourceError::NoFfmpeg { SourceError::NoScreenSupport } else { error }
        })?;
    Ok(Box::new(move || ffmpeg.next_frame().map(|delivery| delivery.frame).map_err(SourceError::Screen)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[ignore = "needs ffmpeg"]
    fn a_region_in_points_is_cut_from_a_capture_in_pixels() {
        let area = Region { width: 320, height: 200, left: -320, top: 10 };
        let display = DisplayInfo { name: "Retina".into(), area, system_index: 1, is_primary: false };
        let region = display.locate("100x50+20+30".parse().unwrap()).unwrap();
        let (input, filter) = ffmpeg_options("macos", &display, region, 30);
        assert_eq!(input.last().unwrap(), "Capture screen 1:none");

        let desktop = "color=black:640x400,drawbox=40:60:200:100:white:fill,format=bgr0";
        let stand_in = ["-f", "lavfi", "-i", desktop].map(String::from).into();
        let frame = by_ffmpeg((stand_in, filter)).unwrap()().unwrap();
        assert_eq!((frame.view().width(), frame.view().height()), (200, 100));
        assert!(frame.view().to_rgb(200, 100).iter().all(|&shade| shade > 200));
    }
}
