//! The camera, screen or video, the window and status line that `scan` and `receive` share.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use hcc2d::live::{
    CameraMode, CameraRequest, Region, Scanned, Scanner, ScreenRequest, Source, SourceError, Step,
    WindowError,
};
use hcc2d::{Decoder, Input};

use crate::interrupt;
use crate::output::console::{self, StatusLine};
use crate::output::problem::Problem;

#[derive(Args, Clone)]
pub struct LiveArgs {
    /// The camera's number [default: the first]
    #[arg(long, value_name = "N")]
    pub camera: Option<u32>,
    /// Read every frame of an animated GIF, or of a video by way of ffmpeg
    #[arg(long, value_name = "FILE", conflicts_with_all = ["camera", "resolution", "fps", "pixel_format"])]
    pub video: Option<PathBuf>,
    /// Read this machine's own screen, and no camera. No picture of it is kept
    #[arg(long, conflicts_with_all = ["camera", "video", "resolution", "pixel_format"])]
    pub screen: bool,
    /// With --screen, the display's number [default: 0, the main one]
    #[arg(long, value_name = "N", requires = "screen")]
    display: Option<u32>,
    /// With --screen, a part of the display: its size, and its distance from the left and the top
    #[arg(long, value_name = "WxH+X+Y", requires = "screen")]
    region: Option<Region>,
    /// The camera's resolution [default: the nearest to 1920x1080 at 15 frames a second or more]
    #[arg(long, value_name = "WxH", value_parser = resolution)]
    pub resolution: Option<(u32, u32)>,
    /// The camera's frames a second, or how often to look at the screen
    #[arg(long, value_name = "N")]
    pub fps: Option<u32>,
    /// The camera's pixel format
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = ["yuyv", "nv12", "rgb", "bgr", "mjpeg", "gray"])]
    pub pixel_format: Option<String>,
    /// Give up after this many seconds
    #[arg(long, value_name = "S", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Show a status line in place of the preview window
    #[arg(long)]
    pub no_window: bool,
}

impl LiveArgs {
    /// For a video that was named without --video.
    pub fn of_video(&self, video: PathBuf) -> LiveArgs {
        LiveArgs { video: Some(video), no_window: true, ..self.clone() }
    }
}

fn resolution(text: &str) -> Result<(u32, u32), &'static str> {
    let sides = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| width.parse().ok().zip(height.parse().ok()));
    sides.ok_or("it must look like 1280x720")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("it must be a number of seconds, 0 or more")
}

/// A running scan that keeps the user informed.
pub struct Live {
    scanner: Scanner,
    /// The status line, if there is no window.
    status: Option<StatusLine>,
    caption: String,
    /// The video's path, the camera or the screen.
    pub name: String,
    pub mode: Option<CameraMode>,
}

impl Drop for Live {
    fn drop(&mut self) {
        interrupt::stop_watching();
    }
}

impl Live {
    pub fn start(args: &LiveArgs, decoder: Decoder, title: &str, caption: &str) -> Result<Live, Problem> {
        let stop = interrupt::flag();
        let mut request = CameraRequest::default();
        (request.index, request.resolution) = (args.camera, args.resolution);
        (request.frames_per_second, request.format) = (args.fps, args.pixel_format.clone());
        let (source, name) = match &args.video {
            Some(path) => {
                let name = path.to_string_lossy().into_owned();
                (Input::from(path).frames().map_err(|error| Problem::from(error).about(&name))?, name)
            }
            None if args.screen => {
                let mut request = ScreenRequest::default();
                (request.display, request.region) = (args.display, args.region);
                request.frames_per_second = args.fps;
                (Source::screen(&request)?, "screen".into())
            }
            None => (
                Source::camera(&request)?,
                args.camera.map_or("camera".into(), |index| format!("camera {index}")),
            ),
        };
        let mode = source.camera_mode().cloned();
        if let Some(mode) = &mode {
            console::note(format!("{name}: {mode}"));
        }

        let mut scanner = Scanner::new(source, decoder).stop_flag(stop);
        if let Some(timeout) = args.timeout {
            scanner = scanner.timeout(timeout);
        }
        // A preview of the screen would show itself.
        let has_window = !args.no_window && !args.screen;
        let window = if has_window { scanner.open_window(title) } else { Err(WindowError::NoDisplay) };
        if let Err(error @ WindowError::Failed(_)) = &window {
            console::note(format!("warning: {error}; going on without it"));
        }
        let mut live = Live {
            scanner,
            status: window.is_err().then(StatusLine::new),
            caption: String::new(),
            name,
            mode,
        };
        live.set_caption(if args.screen { "Watching the screen" } else { caption }.into());
        Ok(live)
    }

    pub fn set_caption(&mut self, caption: String) {
        self.scanner.set_caption(&caption);
        self.caption = caption;
    }

    /// The next frame, or `None` when the scan is over.
    pub fn next_frame(&mut self) -> Result<Option<Scanned>, Problem> {
        let step = self.scanner.step().map_err(|error| match error {
            SourceError::Video(_) => Problem::from(error).about(&self.name),
            _ => Problem::from(error),
        });
        let Step::Frame(scanned) = step? else { return Ok(None) };
        if let Some(status) = &self.status {
            let hint = scanned.hint.map(|hint| format!("{hint} | ")).unwrap_or_default();
            status.set(&format!("frame {} | {hint}{}", scanned.number, self.caption));
        }
        Ok(Some(scanned))
    }
}
