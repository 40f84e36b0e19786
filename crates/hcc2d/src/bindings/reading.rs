//! Readings and frames as the command line's JSON.

use std::time::Duration;

use hcc2d_decode::{Corners, Decoded, ImageView, Joiner, Watcher};
use serde::Serialize;

use super::json;
use crate::error::{Error, ErrorKind};
use crate::reader::Reader;
use crate::reading::Reading;
use crate::record::Record;
use crate::transfer::{Advice, Coach, Logbook};

/// As [`Reader::read_pixels`], but a fourth channel is transparency, as in a file.
pub fn read_with_alpha(reader: &Reader, pixels: &ImageView) -> Reading {
    let mut reading = Reading::new(reader.decoder.chosen_effort());
    reading.add(1, reader.decoder.inspect_with_alpha(pixels));
    reading
}

/// Turns readings into records, and joins structured-append sets across them.
#[derive(Default)]
pub struct Collector {
    joiner: Joiner,
    /// If the next report should include rows of CSV, the input's name in those rows.
    listed_as: Option<String>,
}

#[derive(Serialize)]
struct Report {
    #[serde(flatten)]
    record: Record,
    error_kind: Option<ErrorKind>,
    /// What `decode` raises.
    shortfall: Option<Error>,
    #[serde(skip_serializing_if = "Option::is_none")]
    csv: Option<String>,
}

impl Collector {
    pub fn list_next_as(&mut self, name: &str) {
        self.listed_as = Some(name.into());
    }

    pub fn report(&mut self, mut reading: Reading) -> String {
        let joined = self.joiner.add_all(reading.symbols.iter().map(|symbol| &symbol.item));
        let csv = self.listed_as.take().map(|name| {
            reading.path = name.into();
            reading.to_csv(&joined)
        });
        let error_kind = reading.problem().as_ref().map(Error::kind);
        json::write(&Report {
            record: Record::new(&reading, &joined),
            error_kind,
            shortfall: reading.shortfall(),
            csv,
        })
    }
}

pub struct Scanner {
    pub watcher: Watcher,
    coach: Coach,
    joiner: Joiner,
    logbook: Logbook,
}

#[derive(Serialize)]
struct FrameReport {
    #[serde(flatten)]
    record: Record,
    /// The corners of every symbol that was read, new or not.
    outlines: Vec<Corners>,
    hint: Option<&'static str>,
    advice: Option<Advice>,
}

impl Scanner {
    pub fn new(reader: Reader) -> Scanner {
        let (coach, joiner, logbook) = Default::default();
        Scanner { watcher: Watcher::new(reader.decoder), coach, joiner, logbook }
    }

    pub fn note_skipped_frames(&mut self) {
        self.watcher.note_skipped_frames();
        self.logbook.note_skip();
    }

    pub fn logbook(&self) -> String {
        json::write(&self.logbook)
    }

    pub fn scan(&mut self, frame: &ImageView, seconds: f64) -> String {
        let time = Duration::try_from_secs_f64(seconds).unwrap_or_default();
        let watched = self.watcher.watch(frame, time);
        let joined = self.joiner.add_all(&watched.new);
        let advice = self.coach.watch(&watched.report, time);
        self.logbook.note_frame(&watched.report.symbols, &watched.report.failures, &watched.new, time);
        self.logbook.note_advice(advice);
        json::write(&FrameReport {
            record: Record::of_frame(watched.number, &watched.report, &watched.new, &joined),
            outlines: watched.report.symbols.iter().map(Decoded::corners).collect(),
            hint: watched.hint,
            advice,
        })
    }
}
