//! `hcc2d receive`

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use hcc2d::text::counted;
use hcc2d::{
    Arrival, Coach, Decoded, Decoder, Effort, Input, Progress, Reading, Reception, Shard, Spill, StoredFile,
};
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
use crate::stored;

/// Once a file is saved, other transfers are waited for while one of them gained a shard within
/// this many frames: about three seconds.
const LINGER_FRAMES: u64 = 90;

/// The pictures that failed are named up to this many. The frames of a film have hundreds.
const MAX_NAMED_PICTURES: usize = 12;

#[derive(Args)]
pub struct ReceiveArgs {
    /// Pictures, videos, animated GIFs or folders, in any order. Without them or --video, a camera is used
    #[arg(value_name = "PATH", conflicts_with_all = ["camera", "video", "resolution", "fps", "pixel_format", "timeout"])]
    pub paths: Vec<PathBuf>,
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
    file: StoredFile,
    shard: Vec<u8>,
    saved: Result<PathBuf, Problem>,
    /// Whether this run made the saved file, and so may remove it.
    is_ours: bool,
}

/// One run of the command.
struct Session {
    reception: Reception,
    folder: Folder,
    spill: Spill,
    kept: Option<ShardFolder>,
    /// The time of the latest frame or picture. A video has its own, however fast it is read.
    time: Duration,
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
    // The file must fit there anyway, while the folder for temporary files may be in memory.
    let spill = stored::spill_into(&args.output_dir);
    let mut session = Session {
        reception: Reception::spilling(spill.clone()),
        spill,
        folder,
        kept: args.resume.as_deref().map(ShardFolder::open).transpose()?,
        time: Duration::ZERO,
        has_shard: false,
        completed: 0,
        has_unsaved: false,
        sealed: Vec::new(),
        poor_pictures: Vec::new(),
    };
    session.resume()?;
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
    fn resume(&mut self) -> Result<(), Problem> {
        for payload in self.kept.as_ref().map(ShardFolder::payloads).into_iter().flatten() {
            if let (_, Some(file)) = self.reception.take_any_size(&payload, None)? {
                self.complete(file, &payload);
            }
        }
        for progress in self.reception.progress() {
            console::note(format!("resuming at {}", self.describe(&progress)));
        }
        Ok(())
    }

    /// `shard` is one of the file's.
    fn complete(&mut self, file: StoredFile, shard: &[u8]) {
        self.completed += 1;
        let is_ours = !self.folder.had(&file.name);
        let saved = self.folder.save(&file.name, &file.content, false);
        if stored::is_encrypted(&file.name, &file.content) {
            self.sealed.push(Sealed { file, shard: shard.into(), saved, is_ours });
        } else if self.announce(saved, &file, shard).is_some() {
            self.release(shard);
        }
    }

    /// Puts the plain file in place of the encrypted one. If that fails, the latter and its shards stay.
    fn open(&mut self, sealed: Sealed, passphrase: Option<&str>, args: &PassphraseArgs) {
        let Sealed { file, shard, saved, is_ours } = sealed;
        match encryption::opened(&file, passphrase, args, &self.spill) {
            Ok(Some(plain)) => {
                let plain_saved = self.folder.save(&plain.name, &plain.content, false);
                if self.announce(plain_saved, &plain, &shard).is_some() {
                    console::note(format!("SHA-256 {} before it was decrypted", checksum(&file)));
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
    fn announce(&mut self, saved: Result<PathBuf, Problem>, file: &StoredFile, shard: &[u8]) -> Option<()> {
        let path = saved.map_err(|problem| self.fail(problem)).ok()?;
        let sent = Shard::parse_any_size(shard).ok().and_then(|shard| shard.sent());
        let (size, date) = (counted(file.content.size(), "byte"), sent.map(|sent| format!(", made {sent}")));
        console::note(format!("saved {} ({size}){}", path.display(), date.unwrap_or_default()));
        console::note(format!("SHA-256 {}", checksum(file)));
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
        let (mut coach, mut advice, start) = (Coach::default(), None, self.time);
        let (mut last_gain, completed_before, mut unread) = (0, self.completed, None);
        loop {
            let scanned = match live.next_frame() {
                Ok(Some(scanned)) => scanned,
                Ok(None) => break,
                Err(problem) if self.has_shard => return Ok(problem.report()),
                Err(problem) => return Err(problem),
            };
            self.time = start + scanned.time;
            let current = coach.watch(&scanned.report, scanned.time);
            advice = current.or(advice);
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
            let parts = current
                .map(|advice| advice.to_string())
                .into_iter()
                .chain(open.first().map(|own| self.describe(own)));
            if let Some(caption) = parts.reduce(|advice, progress| format!("{advice} | {progress}")) {
                live.set_caption(caption);
            }
        }
        if let Some(advice) = advice {
            console::note(format!("warning: {advice}"));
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
        let (line, mut status, started) = (StatusLine::new(), Status::Success, Instant::now());
        let mut reader = options::reader(Decoder::default()).passphrase(passphrase.unwrap_or_default());
        for reading in reader.read_all(pictures.into_iter().flat_map(paths::expand), 0)? {
            let reading = args.passphrase.unlocked(reading, &mut reader);
            self.time = started.elapsed();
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
        let (Arrival::Needed, file) = self.reception.take_any_size(symbol.bytes(), Some(self.time))? else {
            return Ok(false);
        };
        self.kept.iter().try_for_each(|kept| kept.keep(symbol.bytes()))?;
        if let Some(file) = file {
            self.complete(file, symbol.bytes());
        }
        self.has_shard = true;
        Ok(true)
    }

    fn describe(&self, progress: &Progress) -> String {
        let (received, total) = (progress.received, progress.received + progress.missing);
        let pace = self.reception.pace(progress, self.time).map(|pace| {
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

fn checksum(file: &StoredFile) -> String {
    stored::sha256(file.content.reader()).unwrap_or_else(|error| format!("unknown ({error})"))
}
