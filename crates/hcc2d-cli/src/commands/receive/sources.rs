//! Reads pictures, videos, a camera or the screen for the inbox.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use hcc2d::text::counted;
use hcc2d::{Coach, Content, Decoded, Decoder, Effort, Inbox, Input, Parcel, Reading, Room};

use super::ReceiveArgs;
use super::evidence::Evidence;
use super::reporter::{self, Reporter};
use crate::commands::options;
use crate::input::live::{Live, LiveArgs};
use crate::input::paths;
use crate::interrupt;
use crate::output::console::{self, StatusLine};
use crate::output::problem::{Outcome, Problem, Status};

pub struct Sources<'a> {
    inbox: &'a mut Inbox,
    reporter: &'a mut Reporter,
    evidence: Option<&'a mut Evidence>,
    /// The time of the latest frame or picture. A video has its own, however fast it is read.
    time: Duration,
    has_shard: bool,
    /// The worst of the inputs that could not be opened, or broke off.
    status: Status,
}

impl<'a> Sources<'a> {
    pub fn new(inbox: &'a mut Inbox, reporter: &'a mut Reporter, evidence: Option<&'a mut Evidence>) -> Self {
        Sources { inbox, reporter, evidence, time: Duration::ZERO, has_shard: false, status: Status::Success }
    }

    pub fn read(&mut self, args: &ReceiveArgs, passphrase: Option<&str>) -> Outcome {
        let threads = args.threads.unwrap_or(0).into();
        if threads > 0 {
            // The symbols of a frame are shared out on this pool. If there is one already, that will do.
            let _ = rayon::ThreadPoolBuilder::new().num_threads(threads).build_global();
        }
        if args.paths.is_empty() && !self.is_done() {
            self.watch(&args.live)?;
        }
        let mut others = args.paths.clone();
        others.retain(|path| !self.take_if_encrypted(path, &args.output_dir) && !self.take_if_typed(path));
        let (videos, pictures): (Vec<_>, Vec<_>) =
            others.into_iter().partition(|path| Input::from(path).is_film());
        if !pictures.is_empty() {
            self.read_pictures(pictures, args, passphrase, threads)?;
        }
        for video in videos {
            let args = args.live.of_video(video);
            if !self.is_done()
                && !interrupt::has_happened()
                && let Err(problem) = self.watch(&args)
            {
                self.note_failure(&problem);
            }
        }
        // Parity makes up for bad inputs, so they count as a failure only if no input gave a shard.
        Ok(if self.has_shard { Status::Success } else { self.status })
    }

    fn is_done(&self) -> bool {
        self.inbox.is_done(self.time)
    }

    /// Returns whether `path` is NAME.age, as an earlier run saves it without a passphrase.
    fn take_if_encrypted(&mut self, path: &Path, folder: &Path) -> bool {
        let may_be = path.extension().is_some_and(|extension| extension == "age") && path.is_file();
        let content = may_be.then(|| Content::of_path(path, &Room::on_disk(folder)).ok()).flatten();
        let file = content
            .map(|content| Parcel::new(path.file_name().unwrap_or_default().to_string_lossy(), content));
        let Some(file) = file.filter(Parcel::is_encrypted) else { return false };
        self.reporter.tell(self.inbox.take_encrypted(file));
        true
    }

    /// Returns whether `path` is a text file with lines that were typed from a sheet.
    fn take_if_typed(&mut self, path: &Path) -> bool {
        const MAX_TYPED_BYTES: u64 = 1 << 20;
        let is_small = path.metadata().is_ok_and(|found| found.is_file() && found.len() <= MAX_TYPED_BYTES);
        let (mut bytes, file) = (Vec::new(), is_small.then(|| File::open(path).ok()).flatten());
        let is_read = file.is_some_and(|file| paths::as_utf_8(file).read_to_end(&mut bytes).is_ok());
        let text = String::from_utf8_lossy(&bytes);
        // A PDF may hold the lines too, and is read as a picture.
        if !is_read || hcc2d::file_format(&bytes).is_ok() || !Inbox::is_typed(&text) {
            return false;
        }
        let receipt = self.inbox.take(text.as_bytes(), None);
        self.has_shard |= receipt.transfer_id.is_some();
        self.reporter.tell(receipt.notices);
        true
    }

    fn watch(&mut self, args: &LiveArgs) -> Result<(), Problem> {
        // The next frame is a better use of the time than retries.
        let decoder = Decoder::default().effort(Effort::Fast);
        let mut live = Live::start(args, decoder, "hcc2d receive", "Point the camera at the sender")?;
        if let Some((evidence, mode)) = self.evidence.as_mut().zip(live.mode.as_ref()) {
            evidence.note_mode(&live.name, mode);
        }
        let (mut coach, mut advice, mut unread, start) = (Coach::default(), None, None, self.time);
        loop {
            let scanned = match live.next_frame() {
                Ok(Some(scanned)) => scanned,
                Ok(None) => break,
                Err(problem) if self.has_shard => {
                    self.note_failure(&problem);
                    break;
                }
                Err(problem) => return Err(problem),
            };
            self.time = start + scanned.time;
            let current = coach.watch(&scanned.report, scanned.time);
            self.evidence.iter_mut().for_each(|evidence| evidence.note_frame(&scanned, current, self.time));
            advice = current.or(advice);
            unread = scanned.report.failures.into_iter().next().or(unread);
            if self.take_all(&scanned.new) {
                return Ok(());
            }
            let said = current.map(|advice| advice.to_string()).or_else(|| self.hint());
            let parts = said.into_iter().chain(self.progress());
            if let Some(caption) = parts.reduce(|advice, progress| format!("{advice} | {progress}")) {
                live.set_caption(caption);
            }
        }
        if let Some(advice) = advice.filter(|_| !self.has_shard || self.progress().is_some()) {
            console::note(format!("warning: {advice}"));
        }
        // Every film has frames that do not read, so their cause is shown only if the film gave no shard at all.
        if let Some(failure) = unread.filter(|_| !self.has_shard) {
            self.inbox.note_unread(&failure);
        }
        Ok(())
    }

    fn read_pictures(
        &mut self,
        pictures: Vec<PathBuf>,
        args: &ReceiveArgs,
        passphrase: Option<&str>,
        threads: usize,
    ) -> Result<(), Problem> {
        let (line, started) = (StatusLine::new(), Instant::now());
        let mut reader = options::reader(Decoder::default()).passphrase(passphrase.unwrap_or_default());
        for reading in reader.read_all(pictures.into_iter().flat_map(paths::expand), threads)? {
            let reading = args.passphrase.unlocked(reading, &mut reader);
            self.time = started.elapsed();
            self.note_problem(&reading);
            self.evidence.iter_mut().for_each(|evidence| evidence.note_picture(&reading, self.time));
            if self.take_all(reading.symbols.iter().map(|symbol| &symbol.item)) {
                break;
            }
            self.progress().iter().for_each(|progress| line.set(progress));
        }
        Ok(())
    }

    /// Returns whether the inbox is done.
    fn take_all<'s>(&mut self, symbols: impl IntoIterator<Item = &'s Decoded>) -> bool {
        for symbol in symbols {
            let receipt = self.inbox.take(symbol.bytes(), Some(self.time));
            self.has_shard |= receipt.transfer_id.is_some();
            self.reporter.tell(receipt.notices);
        }
        self.is_done()
    }

    /// A file that does not open is reported at once. A poor picture matters only if a file stays incomplete.
    fn note_problem(&mut self, reading: &Reading) {
        let partly_read = reading.unread.first().map(|first| {
            let counts = format!("{} not read", counted(reading.unread.len(), "symbol"));
            hcc2d::Error::from(&first.item).about(counts)
        });
        let Some(problem) = reading.problem().or(partly_read) else { return };
        let problem = Problem::from(problem).about(reading.path.display());
        match reading.error {
            Some(_) => self.note_failure(&problem),
            None => self.reporter.poor_pictures.push(problem),
        }
    }

    fn note_failure(&mut self, problem: &Problem) {
        problem.warn();
        self.status = self.status.max(problem.status);
    }

    fn hint(&self) -> Option<String> {
        let reception = self.inbox.reception();
        reception.hint(reception.progress().first()?, self.time).map(Into::into)
    }

    /// The progress of the transfer that last got a shard.
    fn progress(&self) -> Option<String> {
        let open = self.inbox.reception().progress();
        open.first().map(|progress| reporter::progress(self.inbox, progress, Some(self.time)))
    }
}
