//! `receive --report`: what the camera saw, for a bug report. It is saved, and never sent anywhere.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use hcc2d::live::{CameraMode, Frame, Scanned};
use hcc2d::saving::Saver;
use hcc2d::text::counted;
use hcc2d::{Advice, Logbook, Progress, Reading};
use serde_json::{Value, json};

use crate::output::problem::Problem;
use crate::output::{console, saving};

const REPORT_NAME: &str = "report.json";

/// This many successive frames are kept, because a torn symbol is read from two or three.
const FRAMES_KEPT: usize = 4;

/// After this long, equally useful frames replace the kept ones, as people aim badly at first.
const STALE_AFTER: Duration = Duration::from_secs(5);

pub struct Evidence {
    folder: PathBuf,
    saver: Saver,
    logbook: Logbook,
    modes: Vec<Value>,
    frames: Vec<Arc<Frame>>,
    /// How useful the first of those frames is for a report, and its time.
    worth: (u8, Duration),
}

impl Evidence {
    /// Fails now if the report could not be saved later.
    pub fn open(folder: &Path, saver: Saver) -> Result<Evidence, Problem> {
        std::fs::create_dir_all(folder).map_err(|error| Problem::io("write in", folder, &error))?;
        saving::check(&saver, &folder.join(REPORT_NAME))?;
        (0..FRAMES_KEPT).try_for_each(|number| saver.check_free(&frame_path(folder, number)))?;
        let (logbook, modes, frames, worth) = Default::default();
        Ok(Evidence { folder: folder.into(), saver, logbook, modes, frames, worth })
    }

    pub fn note_mode(&mut self, source: &str, mode: &CameraMode) {
        let CameraMode { width, height, frames_per_second, format, .. } = mode;
        self.modes.push(json!({
            "source": source, "width": width, "height": height, "frames_per_second": frames_per_second, "format": format,
        }));
    }

    pub fn note_frame(&mut self, scanned: &Scanned, advice: Option<Advice>, time: Duration) {
        let report = &scanned.report;
        self.logbook.note_frame(&report.symbols, &report.failures, &scanned.new, time);
        self.logbook.note_advice(advice);
        if scanned.has_skipped {
            self.logbook.note_skip();
        }
        // A frame with an unread symbol is the most useful, and an empty one the least.
        let worth = if report.failures.is_empty() { u8::from(!report.symbols.is_empty()) } else { 2 };
        let is_fresher = worth == self.worth.0 && time > self.worth.1 + STALE_AFTER;
        if worth > self.worth.0 || is_fresher {
            (self.frames, self.worth) = (Vec::new(), (worth, time));
        }
        self.frames.extend((self.frames.len() < FRAMES_KEPT).then(|| scanned.frame.clone()));
    }

    /// A picture is a file already, so only its figures are kept.
    pub fn note_picture(&mut self, reading: &Reading, time: Duration) {
        let read = || reading.symbols.iter().map(|symbol| &symbol.item);
        self.logbook.note_frame(read(), reading.unread.iter().map(|failure| &failure.item), read(), time);
    }

    /// Saves all of the report or none of it, and removes the frames of an earlier one.
    pub fn save(self, unfinished: &[Progress]) -> Result<(), Problem> {
        let describe = |own: &Progress| json!({ "shard_size": own.shard_size, "received": own.received, "missing": own.missing });
        let report = json!({
            "program": concat!("hcc2d ", env!("CARGO_PKG_VERSION")),
            "system": format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
            "threads": rayon::current_num_threads(),
            "cameras": self.modes,
            "frame_size": self.frames.first().map(|frame| [frame.view().width(), frame.view().height()]),
            "scan": self.logbook,
            "unfinished": unfinished.iter().map(describe).collect::<Vec<_>>(),
        });
        let mut batch = self.saver.batch();
        batch.add(&self.folder.join(REPORT_NAME), |file| writeln!(file, "{report:#}"))?;
        for (number, path) in (0..FRAMES_KEPT).map(|number| (number, frame_path(&self.folder, number))) {
            match self.frames.get(number).map(|frame| frame.view()) {
                Some(view) => {
                    let (width, height) = (view.width(), view.height());
                    let png = saving::png_of(&view.to_rgb(width, height), width as u32, height as u32)?;
                    batch.add(&path, |file| file.write_all(&png))?;
                }
                None if path.exists() => batch.remove(&path)?,
                None => {}
            }
        }
        batch.commit()?;
        console::note(format!(
            "saved a report and {} in {}",
            counted(self.frames.len(), "frame"),
            self.folder.display()
        ));
        if !self.frames.is_empty() {
            console::note(
                "warning: the frames hold pieces of the file, and all else that was in view; look at them before you share them",
            );
        }
        Ok(())
    }
}

fn frame_path(folder: &Path, number: usize) -> PathBuf {
    folder.join(format!("frame-{}.png", number + 1))
}
