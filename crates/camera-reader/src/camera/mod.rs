//! Cameras, each on a thread of its own, so that a driver that blocks cannot hang the scanner.

// Each platform leaves some of this unused. It is still compiled and tested on all.
#![cfg_attr(not(target_os = "macos"), allow(dead_code))]

mod buffer;
mod device;
mod fallback;
mod format;
mod modes;
#[cfg_attr(
    not(any(target_os = "macos", target_os = "windows", all(target_os = "linux", feature = "v4l"))),
    path = "no_native.rs"
)]
mod native;
mod offers;
mod screen;
#[cfg(all(target_os = "linux", feature = "v4l"))]
mod v4l2;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

pub use self::device::CameraInfo;
use self::device::{Captured, Device};
pub use self::modes::{CameraMode, CameraRequest};
pub use self::screen::ScreenRequest;
use crate::SourceError;
use crate::feed::{Arrival, Feed};

/// Opening includes waiting for the first frame, and on macOS for the user's permission.
const OPEN_TIMEOUT: Duration = Duration::from_secs(if cfg!(target_os = "macos") { 60 } else { 20 });

/// A camera that gives nothing usable for this long has failed.
const STALL_TIMEOUT: Duration = Duration::from_secs(5);

/// How long to wait for the thread to close the device. A blocked one is closed when the process ends.
const CLOSE_TIMEOUT: Duration = Duration::from_secs(1);

/// The cameras of this machine.
pub fn cameras() -> Result<Vec<CameraInfo>, SourceError> {
    let has_modes = |camera: &CameraInfo| camera.modes.as_ref().is_ok_and(|modes| !modes.is_empty());
    let mut cameras = match native::list() {
        Ok(cameras) if cameras.iter().any(has_modes) => cameras,
        first => or_fallback(first, fallback::list)?,
    };
    // Linux gives each webcam a second device for metadata, which has no modes.
    cameras.retain(|camera| !camera.modes.as_ref().is_ok_and(Vec::is_empty));
    Ok(cameras)
}

fn open_device(request: &CameraRequest) -> Result<Device, SourceError> {
    match native::open(request) {
        first @ Err(
            SourceError::NoCameraSupport | SourceError::NoSuchMode(_) | SourceError::Camera { .. },
        ) => or_fallback(first, || fallback::open(request)),
        first => first,
    }
}

/// Takes ffmpeg's result. If that fails too, nokhwa's error is preferred, as it says more.
fn or_fallback<T>(
    first: Result<T, SourceError>,
    second: impl FnOnce() -> Result<T, SourceError>,
) -> Result<T, SourceError> {
    second().or_else(|error| match first {
        Err(SourceError::NoCameraSupport) if error != SourceError::NoFfmpeg => Err(error),
        first => first,
    })
}

/// Holds the newest frame only.
#[derive(Default)]
struct Mailbox {
    newest: Mutex<Option<Result<Captured, SourceError>>>,
    changed: Condvar,
    /// Set when a frame is replaced before it was taken.
    has_skipped: AtomicBool,
}

pub(crate) struct Camera {
    index: u32,
    mailbox: Arc<Mailbox>,
    /// This channel disconnects when the thread ends.
    opened: Receiver<Result<(u32, CameraMode), SourceError>>,
    started: Instant,
    last_usable: Instant,
}

pub(crate) fn open(request: &CameraRequest) -> Result<(Camera, CameraMode), SourceError> {
    let request = request.clone();
    start(request.index.unwrap_or(0), move || open_device(&request))
}

pub(crate) fn open_screen(request: &ScreenRequest) -> Result<(Camera, CameraMode), SourceError> {
    let request = request.clone();
    start(request.display.unwrap_or(0), move || screen::open(&request)).map_err(|error| match error {
        SourceError::Stalled(_) => SourceError::Screen("it gives no picture".into()),
        other => other,
    })
}

fn start(
    index: u32,
    open_device: impl FnOnce() -> Result<Device, SourceError> + Send + 'static,
) -> Result<(Camera, CameraMode), SourceError> {
    let mailbox = Arc::new(Mailbox::default());
    let (announce, opened) = mpsc::channel();
    let recipient = Arc::downgrade(&mailbox);
    thread::spawn(move || {
        let Device { index, mode, mut capture } =
            open_device().inspect_err(|error| drop(announce.send(Err(error.clone())))).ok()?;
        announce.send(Ok((index, mode))).ok()?;
        loop {
            let frame = capture();
            let has_failed = frame.is_err();
            let mailbox = recipient.upgrade()?;
            let mut newest = mailbox.newest.lock().unwrap_or_else(PoisonError::into_inner);
            mailbox.has_skipped.fetch_or(newest.replace(frame).is_some(), Ordering::Relaxed);
            drop(newest);
            mailbox.changed.notify_one();
            if has_failed {
                return Some(());
            }
        }
    });
    let (index, mode) = opened.recv_timeout(OPEN_TIMEOUT).map_err(|error| match error {
        RecvTimeoutError::Timeout => SourceError::Stalled(index),
        RecvTimeoutError::Disconnected => SourceError::Camera { index, reason: "its driver crashed".into() },
    })??;
    Ok((Camera { index, mailbox, opened, started: Instant::now(), last_usable: Instant::now() }, mode))
}

impl Feed for Camera {
    fn has_skipped(&mut self) -> bool {
        self.mailbox.has_skipped.swap(false, Ordering::Relaxed)
    }

    fn wait(&mut self, patience: Duration) -> Result<Arrival, SourceError> {
        let newest = self.mailbox.newest.lock().unwrap_or_else(PoisonError::into_inner);
        let waited = self.mailbox.changed.wait_timeout_while(newest, patience, |newest| newest.is_none());
        let raw = waited.unwrap_or_else(PoisonError::into_inner).0.take();
        match raw.transpose()?.and_then(Captured::into_frame) {
            Some(frame) => {
                self.last_usable = Instant::now();
                Ok(Arrival::Frame(frame, self.started.elapsed()))
            }
            None if self.last_usable.elapsed() > STALL_TIMEOUT => Err(SourceError::Stalled(self.index)),
            None => Ok(Arrival::NotYet),
        }
    }
}

impl Drop for Camera {
    fn drop(&mut self) {
        // The thread stops when it finds the mailbox gone.
        self.mailbox = Arc::default();
        let _ = self.opened.recv_timeout(CLOSE_TIMEOUT);
    }
}

#[cfg(test)]
mod tests {
    use super::buffer::RawFrame;
    use super::*;
    use hcc2d_decode::PixelFormat;

    /// A camera whose frames the test hands over. Each is taken only when the one before is in the mailbox.
    fn fake() -> (Camera, mpsc::SyncSender<Result<Captured, SourceError>>) {
        let (frames, supply) = mpsc::sync_channel(0);
        let mode = CameraMode::new(format::Format::Gray, [2, 2], 30.0);
        let capture = move || supply.recv().unwrap_or(Err(SourceError::Disconnected(7)));
        (start(7, move || Ok(Device { index: 7, mode, capture: Box::new(capture) })).unwrap().0, frames)
    }

    fn grey(level: u8, length: usize) -> Result<Captured, SourceError> {
        let announced = Some(PixelFormat::Gray);
        Ok(Captured::Raw(RawFrame {
            bytes: vec![level; length],
            width: 2,
            height: 2,
            announced,
            stride: None,
        }))
    }

    #[test]
    fn the_newest_frame_wins() {
        let (mut camera, frames) = fake();
        [1, 2, 3, 3].into_iter().for_each(|level| frames.send(grey(level, 4)).unwrap());
        let Ok(Arrival::Frame(frame, _)) = camera.wait(OPEN_TIMEOUT) else { panic!("no frame") };
        assert_eq!(frame.view().to_rgb(1, 1), [3; 3]);
        assert!(camera.has_skipped());
    }

    #[test]
    fn short_frames_are_skipped_and_silence_and_unplugging_are_reported() {
        let (mut camera, frames) = fake();
        frames.send(grey(1, 3)).unwrap();
        assert!(matches!(camera.wait(OPEN_TIMEOUT), Ok(Arrival::NotYet)));
        camera.last_usable -= 2 * STALL_TIMEOUT;
        assert!(matches!(camera.wait(Duration::ZERO), Err(SourceError::Stalled(7))));
        drop(frames);
        assert!(matches!(camera.wait(OPEN_TIMEOUT), Err(SourceError::Disconnected(7))));
    }
}
