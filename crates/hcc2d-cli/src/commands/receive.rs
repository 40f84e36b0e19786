//! `hcc2d receive`

use std::path::PathBuf;
use std::time::Instant;

use clap::Args;
use hcc2d::text::{counted, sha256};
use hcc2d::{Arrival, Decoded, Decoder, Effort, Input, NamedFile, Progress, Reading, Reception, Shard};
use indicatif::{HumanBytes, HumanDuration};

use super::options;
use crate::access::Access;
use crate::encryption;
use crate::input::live::{Live, LiveArgs};
use crate::input::passphrase::PassphraseArgs;
use crate::input::paths;
use crate::input::sources::Sources;
use crate::interrupt;
use crate::output::console::{self, StatusLine};
use crate::output::folder::Folder;
use crate::output::problem::{Outcome, Problem, Status};
use crate::output::saving::Saver;
use crate::output::shards::ShardFolder;

/// Once a file is saved, other transfers are waited for while one of them gained a shard within
/// this many frames: about three seconds.
const LINGER_FRAMES: u64 = 90;

/// The pictures that failed are named up to this many. The frames of a film have hundreds.
const MAX_NAMED_PICTURES: usize = 12;

#[derive(Args)]
pub struct ReceiveArgs {
    /// Pictures, videos, animated GIFs or folders, in any order. Without them or --video, a camera is used
    #[arg(value_name = "PATH", conflicts_with_all = ["camera", "video", "resolution", "fps", "pixel_format", "timeout"])]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    live: LiveArgs,
    /// Where to save the file
    #[arg(long, value_name = "DIR", default_value = ".")]
    output_dir: PathBuf,
    /// Keep shards in this folder until their file is saved, and go on from those that it has
    #[arg(long, value_name = "DIR")]
    resume: Option<PathBuf>,
    /// Replace a file that exists
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    passphrase: PassphraseArgs,
}

/// An encrypted file that is whole. It is saved at once, so that nothing hangs on the passphrase.
struct Sealed {
    file: NamedFile,
    shard: Vec<u8>,
    saved: Result<PathBuf, Problem>,
    /// Whether this run made the saved file, and so may remove it.
    is_ours: bool,
}

/// One run of the command.
struct Session {
    reception: Reception,
    folder: Folder,
    kept: Option<ShardFolder>,
    started: Instant,
    has_shard: bool,
    /// The files that were put together, and whether one of them could not be saved.
    completed: usize,
    has_unsaved: bool,
    sealed: Vec<Sealed>,
    /// The pictures that gave less than they might, with the reasons.
    poor_pictures: Vec<Problem>,
}

pub fn run(args: &ReceiveArgs) -> Outcome {
    let sources =
        Sources::new(args.paths.iter().chain(&args.live.video).chain(&args.passphrase.passphrase_file));
    let passphrase = args.passphrase.given()?;
    // A transfer does not say whether its file is a secret.
    let folder =
        Folder::open(&args.output_dir, Saver { replaces: args.force, access: Access::Private, sources })?;
    let mut session = Session {
        reception: Reception::default(),
        folder,
        kept: args.resume.as_deref().map(ShardFolder::open).transpose()?,
        started: Instant::now(),
        has_shard: false,
        completed: 0,
        has_unsaved: false,
        sealed: Vec::new(),
        poor_pictures: Vec::new(),
    };
    session.resume();
    let status = match args.paths.is_empty() {
        // The last run was ended just as it had all the shards.
        true if session.completed > 0 && args.live.video.is_none() => Ok(Status::Success),
        true => session.watch(&args.live),
        false => session.read_files(args, passphrase.as_deref()),
    };
    for sealed in std::mem::take(&mut session.sealed) {
        session.open(sealed, passphrase.as_deref(), &args.passphrase);
    }
    Ok(status?.max(session.conclude()))
}

impl Session {
    fn resume(&mut self) {
        for payload in self.kept.as_ref().map(ShardFolder::payloads).into_iter().flatten() {
            if let Arrival::Complete(file) = self.reception.take(&payload, None) {
                self.complete(file, &payload);
            }
        }
        for progress in self.reception.progress() {
            console::note(format!("resuming at {}", self.describe(&progress)));
        }
    }

    /// `shard` is one of the file's.
    fn complete(&mut self, file: NamedFile, shard: &[u8]) {
        self.completed += 1;
        let is_ours = !self.folder.had(&file.name);
        let saved = self.folder.save(&file.name, &file.content, false);
        if hcc2d::is_encrypted(&file) {
            self.sealed.push(Sealed { file, shard: shard.into(), saved, is_ours });
        } else if self.announce(saved, &file, shard).is_some() {
            self.release(shard);
        }
    }

    /// Puts the plain file in place of the encrypted one. If that fails, the latter and its shards stay.
    fn open(&mut self, sealed: Sealed, passphrase: Option<&str>, args: &PassphraseArgs) {
        let Sealed { file, shard, saved, is_ours } = sealed;
        match encryption::opened(&file, passphrase, args) {
            Ok(Some(plain)) => {
                let plain_saved = self.folder.save(&plain.name, &plain.content, false);
                if self.announce(plain_saved, &plain, &shard).is_some() {
                    console::note(format!("SHA-256 {} before it was decrypted", sha256(&file.content)));
                    saved.iter().filter(|_| is_ours).for_each(|path| _ = std::fs::remove_file(path));
                    return self.release(&shard);
                }
            }
            Ok(None) => {}
            Err(problem) => self.fail(problem.about(&file.name)),
        }
        if self.announce(saved, &file, &shard).is_some() {
            console::note(
                "it is encrypted: open it with `age --decrypt --output NAME NAME.age`, or receive it again with --passphrase-file",
            );
        }
    }

    /// Says how saving went. A file that cannot be saved does not stop the others.
    fn announce(&mut self, saved: Result<PathBuf, Problem>, file: &NamedFile, shard: &[u8]) -> Option<()> {
        let path = saved.map_err(|problem| self.fail(problem)).ok()?;
        let sent = Shard::parse(shard).ok().and_then(|shard| shard.sent());
        let (size, date) = (counted(file.content.len(), "byte"), sent.map(|sent| format!(", made {sent}")));
        console::note(format!("saved {} ({size}){}", path.display(), date.unwrap_or_default()));
        console::note(format!("SHA-256 {}", sha256(&file.content)));
        Some(())
    }

    fn fail(&mut self, problem: Problem) {
        problem.report();
        self.has_unsaved = true;
    }

    /// Removes the kept shards of the transfer that `shard` belongs to.
    fn release(&self, shard: &[u8]) {
        self.kept.iter().for_each(|kept| kept.clear(shard));
    }

    fn watch(&mut self, args: &LiveArgs) -> Outcome {
        // The next frame is a better use of the time than retries.
        let decoder = Decoder::default().effort(Effort::Fast);
        let mut live = Live::start(args, decoder, "hcc2d receive", "Point the camera at the sender")?;
        let (mut last_gain, completed_before, mut unread) = (0, self.completed, None);
        loop {
            let scanned = match live.next_frame() {
                Ok(Some(scanned)) => scanned,
                Ok(None) => break,
                Err(problem) if self.has_shard => return Ok(problem.report()),
                Err(problem) => return Err(problem),
            };
            for symbol in &scanned.new {
                let is_first = !self.has_shard;
                if self.take(symbol)? {
                    last_gain = scanned.number;
                }
                // Better to say that the name is taken now than after minutes of filming.
                if is_first && self.kept.is_none() && args.video.is_none() {
                    let open = self.reception.progress();
                    open.iter()
                        .try_for_each(|file| self.folder.check_free(&file.file_name, file.file_size))?;
                }
            }
            unread = scanned.report.failures.into_iter().next().or(unread);
            let open = self.reception.progress();
            if self.completed > completed_before
                && (open.is_empty() || scanned.number > last_gain + LINGER_FRAMES)
            {
                return Ok(Status::Success);
            }
            if let Some(progress) = open.first() {
                live.set_caption(self.describe(progress));
            }
        }
        // Every film has frames that do not read, so they explain only one that gave no shard at all.
        if let Some(failure) = unread.filter(|_| !self.has_shard) {
            self.reception.note_unread(&failure);
        }
        Ok(Status::Success)
    }

    fn read_files(&mut self, args: &ReceiveArgs, passphrase: Option<&str>) -> Outcome {
        let (videos, pictures): (Vec<_>, Vec<_>) =
            args.paths.iter().cloned().partition(|path| Input::from(path).is_film());
        let (line, mut status) = (StatusLine::new(), Status::Success);
        let mut reader = options::reader(Decoder::default()).passphrase(passphrase.unwrap_or_default());
        for reading in reader.read_all(pictures.into_iter().flat_map(paths::expand), 0)? {
            let reading = args.passphrase.unlocked(reading, &mut reader);
            for symbol in &reading.symbols {
                self.take(&symbol.item)?;
            }
            status = status.max(self.note_problem(&reading));
            if let Some(progress) = self.reception.progress().first() {
                line.set(&self.describe(progress));
            }
        }
        for video in videos.into_iter().take_while(|_| !interrupt::has_happened()) {
            status = status.max(self.watch(&LiveArgs {
                video: Some(video),
                no_window: true,
                ..args.live.clone()
            })?);
        }
        // Parity is there to make up for bad pictures, so they matter only if nothing came of the rest.
        Ok(if self.has_shard { Status::Success } else { status })
    }

    /// A file that does not open is reported at once. A poor picture matters only if a file stays incomplete.
    fn note_problem(&mut self, reading: &Reading) -> Status {
        let partly_read = reading.unread.first().map(|first| {
            let counts = format!("{} not read", counted(reading.unread.len(), "symbol"));
            hcc2d::Error::from(&first.item).about(counts)
        });
        let Some(problem) = reading.problem().or(partly_read) else { return Status::Success };
        let problem = Problem::from(problem).about(reading.path.display());
        if reading.error.is_some() {
            problem.warn();
            return problem.status;
        }
        self.poor_pictures.push(problem);
        Status::Success
    }

    /// Returns whether the symbol brought a file nearer.
    fn take(&mut self, symbol: &Decoded) -> Result<bool, Problem> {
        let arrival = self.reception.take(symbol.bytes(), Some(self.started.elapsed()));
        if let (Arrival::Needed | Arrival::Complete(_), Some(kept)) = (&arrival, &self.kept) {
            kept.keep(symbol.bytes())?;
        }
        match arrival {
            Arrival::Complete(file) => self.complete(file, symbol.bytes()),
            Arrival::Needed => {}
            _ => return Ok(false),
        }
        self.has_shard = true;
        Ok(true)
    }

    fn describe(&self, progress: &Progress) -> String {
        let (received, total) = (progress.received, progress.received + progress.missing);
        let pace = self.reception.pace(progress, self.started.elapsed()).map(|pace| {
            format!(
                ", {}/s, {:#} left",
                HumanBytes(pace.bytes_per_second as u64),
                HumanDuration(pace.time_left)
            )
        });
        format!(
            "{}% ({received}/{total}){}: {}",
            100 * received / total,
            pace.unwrap_or_default(),
            progress.file_name
        )
    }

    /// Says what is missing. A stray shard of another file does not spoil a saved one, unless it has the same name.
    fn conclude(self) -> Status {
        let (shortfalls, mix_ups) = (self.reception.shortfalls(), self.reception.mix_ups());
        let is_done = self.completed > 0 && mix_ups.is_empty();
        if !is_done || !shortfalls.is_empty() {
            self.poor_pictures.iter().take(MAX_NAMED_PICTURES).for_each(Problem::warn);
            if let Some(others @ 1..) = self.poor_pictures.len().checked_sub(MAX_NAMED_PICTURES) {
                console::note(format!(
                    "warning: {} did not read whole either",
                    counted(others, "more picture")
                ));
            }
        }
        let obstacle = self.reception.obstacle().filter(|_| self.completed == 0);
        for problem in shortfalls.into_iter().chain(mix_ups).chain(obstacle).map(Problem::from) {
            if is_done { problem.warn() } else { _ = problem.report() }
        }
        match (self.has_unsaved, is_done) {
            (true, _) => Status::Failed,
            (false, true) => Status::Success,
            (false, false) => Status::NothingFound,
        }
    }
}
