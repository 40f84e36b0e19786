//! The camera or video, window and status line that `scan` and `receive` share.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use camera_reader::{CameraRequest, Scanned, Scanner, Source, SourceError, Step, WindowError};
use hcc2d_decode::Decoder;

use crate::args::LiveArgs;
use crate::console::{self, StatusLine};
use crate::problem::Problem;

/// A flag that the first Ctrl-C sets. The second ends the process, in case a driver is stuck.
pub fn interruption() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let raised = Arc::clone(&flag);
    // Without the handler Ctrl-C still works, only less tidily.
    let _ = ctrlc::set_handler(move || {
        if raised.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    });
    flag
}

pub fn explain(error: SourceError) -> Problem {
    let help = match error {
        SourceError::NoCameraSupport => {
            "run `make install` in the source folder; it installs libclang and builds with `--features camera`"
        }
        SourceError::NoCamera => "plug one in, or read a recording with --video FILE",
        SourceError::NoSuchCamera(_) | SourceError::NoSuchMode(_) => {
            "`hcc2d scan --list` shows the cameras and their modes"
        }
        SourceError::Busy(_) => "close the other program, or choose another camera with --camera N",
        SourceError::PermissionDenied(_) if cfg!(target_os = "linux") => {
            "join the `video` group, and log in again"
        }
        SourceError::PermissionDenied(_) => {
            "allow your terminal to use the camera in the system's privacy settings"
        }
        SourceError::NoFfmpeg => "install it, as with `apt install ffmpeg` or `brew install ffmpeg`",
        _ => return Problem::new(error),
    };
    Problem::new(error).help(help)
}

/// A running scan that keeps the user informed.
pub struct Live {
    scanner: Scanner,
    /// Stands in for the window.
    status: Option<StatusLine>,
    caption: String,
    /// The video's path, or the camera.
    pub name: String,
}

impl Live {
    pub fn start(args: &LiveArgs, decoder: Decoder, title: &str, caption: &str) -> Result<Live, Problem> {
        let stop = interruption();
        let mut request = CameraRequest::default();
        (request.index, request.resolution) = (args.camera, args.resolution);
        (request.frames_per_second, request.format) = (args.fps, args.pixel_format.clone());
        let (source, name) = match &args.video {
            Some(path) => {
                let name = path.to_string_lossy().into_owned();
                (Source::video(path).map_err(|error| explain(error).about(&name))?, name)
            }
            None => (
                Source::camera(&request).map_err(explain)?,
                args.camera.map_or("camera".into(), |index| format!("camera {index}")),
            ),
        };
        source.camera_mode().iter().for_each(|mode| console::note(format!("{name}: {mode}")));

        let mut scanner = Scanner::new(source, decoder).stop_flag(stop);
        if let Some(timeout) = args.timeout {
            scanner = scanner.timeout(timeout);
        }
        let window = if args.no_window { Err(WindowError::NoDisplay) } else { scanner.open_window(title) };
        if let Err(error @ WindowError::Failed(_)) = &window {
            console::note(format!("warning: {error}; going on without it"));
        }
        let mut live =
            Live { scanner, status: window.is_err().then(StatusLine::new), caption: String::new(), name };
        live.set_caption(caption.into());
        Ok(live)
    }

    pub fn set_caption(&mut self, caption: String) {
        self.scanner.set_caption(&caption);
        self.caption = caption;
    }

    /// The next frame, or `None` when the scan is over.
    pub fn next_frame(&mut self) -> Result<Option<Scanned>, Problem> {
        let step = self.scanner.step().map_err(|error| match error {
            SourceError::Video(_) => explain(error).about(&self.name),
            _ => explain(error),
        });
        let Step::Frame(scanned) = step? else { return Ok(None) };
        if let Some(status) = &self.status {
            let hint = scanned.hint.map(|hint| format!("{hint} | ")).unwrap_or_default();
            status.set(&format!("frame {} | {hint}{}", scanned.number, self.caption));
        }
        Ok(Some(scanned))
    }
}
