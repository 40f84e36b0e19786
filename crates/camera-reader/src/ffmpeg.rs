//! The ffmpeg program as a source of frames, for videos, cameras and screens.
//!
//! Raw frames come down one pipe. Their sizes and times come from the `showinfo` filter's log, down
//! the other, because no container lets the size change from frame to frame.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read};
use std::process::{Child, ChildStderr, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use hcc2d_decode::PixelFormat;

use crate::{Frame, SourceError};

/// 8K, with a little room.
const MAX_PIXELS: usize = 42 << 20;

/// The options that pass every frame through once and at its own size, for ffmpeg since 5.1, since 4.4, and
/// before that. The oldest scales every frame to the size of the first.
const DIALECTS: [&[&str]; 3] = [
    &["-fps_mode", "passthrough", "-autoscale", "0"],
    &["-vsync", "passthrough", "-autoscale", "0"],
    &["-vsync", "passthrough"],
];

/// What the log says of the next frame in the pipe.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Announcement {
    width: usize,
    height: usize,
    has_full_chroma: bool,
    time: Duration,
    /// The stream's frames a second, or zero.
    rate: f64,
}

pub(crate) struct Delivery {
    pub frame: Frame,
    pub time: Duration,
    pub rate: f64,
}

/// A handle that ends ffmpeg, from any thread.
#[derive(Clone, Default)]
pub(crate) struct Leash(Arc<Mutex<Option<Child>>>);

impl Leash {
    pub fn pull(&self) {
        self.hold(None);
    }

    fn hold(&self, next: Option<Child>) {
        let last = std::mem::replace(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner), next);
        if let Some(mut child) = last {
            // Either fails only if ffmpeg has already gone.
            let _ = (child.kill(), child.wait());
        }
    }
}

pub(crate) struct Ffmpeg {
    input: Vec<OsString>,
    filter: String,
    dialect: usize,
    pub leash: Leash,
    pipe: ChildStdout,
    announcements: Receiver<Announcement>,
    complaint: Option<JoinHandle<String>>,
    first: Option<Announcement>,
}

pub(crate) fn command() -> Command {
    let mut command = Command::new("ffmpeg");
    // With colours, the log could not be parsed.
    command
        .args(["-nostdin", "-hide_banner", "-nostats"])
        .env("AV_LOG_FORCE_NOCOLOR", "1")
        .stdin(Stdio::null());
    command
}

pub(crate) fn explain_start(error: &io::Error) -> SourceError {
    match error.kind() {
        io::ErrorKind::NotFound => SourceError::NoFfmpeg,
        _ => SourceError::Video(format!("ffmpeg does not start: {error}")),
    }
}

impl Ffmpeg {
    /// `input` is the options up to and including `-i` and its value.
    pub fn start(input: Vec<OsString>) -> Result<Ffmpeg, SourceError> {
        Ffmpeg::filtered(input, "null".into())
    }

    /// The same with a video filter, such as `crop=…`.
    pub fn filtered(input: Vec<OsString>, filter: String) -> Result<Ffmpeg, SourceError> {
        Ffmpeg::start_in(0, input, filter, Leash::default())
    }

    fn start_in(
        dialect: usize,
        input: Vec<OsString>,
        filter: String,
        leash: Leash,
    ) -> Result<Ffmpeg, SourceError> {
        let mut command = command();
        command
            .args(["-loglevel", "repeat+level+info"])
            .args(&input)
            .args(["-map", "0:v:0"])
            .args(DIALECTS[dialect]);
        let filters = format!("{filter},format=yuv420p|yuv444p,showinfo=checksum=0");
        command.args(["-vf", &filters, "-f", "rawvideo", "-"]);
        let spawned = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child = spawned.map_err(|error| explain_start(&error))?;
        let pipes = child.stdout.take().zip(child.stderr.take());
        leash.hold(Some(child));
        let (pipe, log) = pipes.ok_or_else(|| SourceError::Video("ffmpeg has no pipes".into()))?;
        // With the usual pipe of 64 kB, the two programs would take turns fifty times in each frame.
        #[cfg(target_os = "linux")]
        let _ = rustix::pipe::fcntl_setpipe_size(&pipe, 1 << 20);
        let (announce, announcements) = mpsc::channel();
        let complaint = Some(thread::spawn(move || read_log(log, &announce)));
        Ok(Ffmpeg { input, filter, dialect, leash, pipe, announcements, complaint, first: None })
    }

    /// Blocks until the next frame. At the end, the error is ffmpeg's first complaint, which may be empty.
    pub fn next_frame(&mut self) -> Result<Delivery, String> {
        let Ok(mut next) = self.announcements.recv() else { return self.end() };
        let first = *self.first.get_or_insert(next);
        // ffmpeg converts later frames to the pixel format of the first.
        next.has_full_chroma = first.has_full_chroma;
        if self.dialect + 1 == DIALECTS.len() {
            (next.width, next.height) = (first.width, first.height);
        }
        let Announcement { width, height, has_full_chroma, time, rate } = next;
        if width.saturating_mul(height) > MAX_PIXELS {
            return Err("its frames are larger than 8K".into());
        }
        let chroma = if has_full_chroma { width * height } else { width.div_ceil(2) * height.div_ceil(2) };
        let mut planes = vec![0; width * height + 2 * chroma];
        if self.pipe.read_exact(&mut planes).is_err() {
            return self.end();
        }
        let frame = frame_of(planes, width, height, has_full_chroma).map_err(|error| error.to_string())?;
        Ok(Delivery { frame, time, rate })
    }

    fn end(&mut self) -> Result<Delivery, String> {
        let complaint = self.complaint.take().and_then(|thread| thread.join().ok()).unwrap_or_default();
        if self.first.is_some()
            || !complaint.contains("Unrecognized option")
            || self.dialect + 1 == DIALECTS.len()
        {
            return Err(complaint);
        }
        // Dropping the old process ends it through its `Leash`, so the new one takes that over first.
        let leash = std::mem::take(&mut self.leash);
        *self = Ffmpeg::start_in(self.dialect + 1, self.input.clone(), self.filter.clone(), leash)
            .map_err(|error| error.to_string())?;
        self.next_frame()
    }
}

impl Drop for Ffmpeg {
    fn drop(&mut self) {
        self.leash.pull();
    }
}

/// Passes the announcements on, and returns the first two errors.
fn read_log(log: ChildStderr, announce: &Sender<Announcement>) -> String {
    let (mut errors, mut rate) = (Vec::new(), 0.0);
    for line in BufReader::new(log).split(b'\n').map_while(Result::ok) {
        let line = String::from_utf8_lossy(&line);
        if line.starts_with("[Parsed_showinfo") {
            rate = stream_rate(&line).unwrap_or(rate);
            // The receiver is gone once the scan is over, so a failure to send is no error.
            let _ = announcement(&line, rate).map(|next| announce.send(next));
        } else if let Some((_, error)) = line.split_once("[error] ").or(line.split_once("[fatal] ")) {
            errors.extend((errors.len() < 2).then(|| error.trim().chars().take(500).collect::<String>()));
        }
    }
    errors.join("; ")
}

fn field<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    line.split_once(name)?.1.split_whitespace().next()
}

fn stream_rate(line: &str) -> Option<f64> {
    let (frames, seconds) = field(line.split_once("config in")?.1, "frame_rate:")?.split_once('/')?;
    Some(frames.parse::<f64>().ok()? / seconds.parse::<f64>().ok()?).filter(|rate| rate.is_finite())
}

fn announcement(line: &str, rate: f64) -> Option<Announcement> {
    let number: f64 = field(line, "] n:")?.parse().ok()?;
    let (width, height) = field(line, " s:")?.split_once('x')?;
    // A bare stream has no times.
    let seconds = field(line, "pts_time:")?.parse().unwrap_or(number / rate);
    Some(Announcement {
        width: width.parse().ok()?,
        height: height.parse().ok()?,
        has_full_chroma: field(line, " fmt:")?.contains("444"),
        time: Duration::try_from_secs_f64(seconds).unwrap_or_default(),
        rate,
    })
}

/// No sample changes, and the usual 4:2:0 of even width is not even copied.
fn frame_of(
    planes: Vec<u8>,
    width: usize,
    height: usize,
    has_full_chroma: bool,
) -> Result<Frame, hcc2d_decode::ViewError> {
    let pixels = width * height;
    if has_full_chroma {
        let packed = (0..pixels).flat_map(|index| [0, 1, 2].map(|plane| planes[plane * pixels + index]));
        return Frame::new(packed.collect(), width, height, PixelFormat::Yuv);
    }
    if width.is_multiple_of(2) {
        return Frame::new(planes, width, height, PixelFormat::I420);
    }
    let padded_luma = planes[..pixels].chunks(width).flat_map(|row| row.iter().chain(&[0]));
    Frame::new(padded_luma.chain(&planes[pixels..]).copied().collect(), width, height, PixelFormat::I420)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_log_gives_each_frames_size_and_time() {
        let config = "[Parsed_showinfo_1 @ 0x5] [info] config in time_base: 1/90000, frame_rate: 30000/1001";
        assert_eq!(stream_rate(config).map(|rate| (rate * 100.0).round()), Some(2997.0));
        assert_eq!(announcement(config, 25.0), None);

        let timed = "[Parsed_showinfo_1 @ 0x5] [info] n:  12 pts:   6144 pts_time:0.5     pos:  48 fmt:yuv420p sar:1/1 s:640x360 i:P";
        let time = Duration::from_millis(500);
        let expected = Announcement { width: 640, height: 360, has_full_chroma: false, time, rate: 24.0 };
        assert_eq!(announcement(timed, 24.0), Some(expected));
        assert_eq!(announcement(&timed.replace("pts_time:0.5", "pts_time:NOPTS"), 24.0), Some(expected));
    }
}
