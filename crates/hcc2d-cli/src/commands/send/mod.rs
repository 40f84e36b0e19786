//! `hcc2d send`

mod args;
mod files;
mod paper;
mod play;
mod terminal;

use hcc2d::text::{counted, grouped};
use hcc2d::{Broadcast, MAX_FILE_BYTES, NamedFile};

pub use self::args::SendArgs;
use crate::access::Access;
use crate::encryption;
use crate::input::paths::{self, is_standard_stream};
use crate::input::sources::{Sources, access_for};
use crate::output::console;
use crate::output::problem::{Outcome, Problem, Status};
use crate::output::saving::{self, Saver};

pub fn run(args: &SendArgs) -> Outcome {
    let saver = checked_saver(args)?;
    let mut file = NamedFile::new(name(args), paths::read(&args.file, MAX_FILE_BYTES)?);
    // An empty file is more likely a pipe that failed, and is refused below.
    if args.encrypt && !file.content.is_empty() {
        file = encryption::sealed(&file, &args.passphrase)?;
    }
    if let Some(path) = &args.pdf {
        paper::write(args, &saver, path, &file)?;
        if args.frames.is_none() && args.gif.is_none() {
            return Ok(Status::Success);
        }
    }
    let broadcast = plan(args, &file)?;
    if let Some(folder) = &args.frames {
        files::write_frames(args, &saver, folder, &broadcast)?;
    }
    if let Some(path) = &args.gif {
        files::write_gif(args, &saver, path, &broadcast)?;
    }
    if args.terminal {
        play::play(args, &broadcast, || terminal::Terminal::open(args.screen_style()))?;
    } else if args.frames.is_none() && args.gif.is_none() {
        play::play(args, &broadcast, || play::Window::open(args, &broadcast))?;
    }
    Ok(Status::Success)
}

/// How to write the outputs. One that cannot be written is refused now, before the work.
fn checked_saver(args: &SendArgs) -> Result<Saver, Problem> {
    // What comes down a pipe is often a key.
    let access = if args.file.is_file() { access_for(&args.file) } else { Access::Private };
    let saver = Saver {
        replaces: args.force,
        access,
        sources: Sources::new([&args.file].into_iter().chain(&args.passphrase.passphrase_file)),
    };
    for (path, extension) in [(&args.pdf, "pdf"), (&args.gif, "gif")] {
        if let Some(path) = path {
            saving::check_format(path, extension)?;
            saver.check(path)?;
        }
    }
    if is_standard_stream(&args.file)
        && args.passphrase.passphrase_file.as_deref().is_some_and(is_standard_stream)
    {
        return Err(Problem::new("the file and the passphrase cannot both come from standard input"));
    }
    if args.pdf.is_some() && args.pdf == args.gif {
        return Err(Problem::new("--pdf and --gif name the same output"));
    }
    Ok(saver)
}

fn name(args: &SendArgs) -> String {
    let own = args.file.file_name().filter(|_| !is_standard_stream(&args.file));
    args.name.clone().or(own.map(|name| name.to_string_lossy().into())).unwrap_or_else(|| {
        console::note("warning: the file will arrive as \"data.bin\"; --name gives it a better name");
        "data.bin".into()
    })
}

fn plan(args: &SendArgs, file: &NamedFile) -> Result<Broadcast, Problem> {
    let mut options = args.screen_options();
    if args.terminal {
        options.version = terminal::fitting_version(&options, args.version)?;
    }
    let broadcast = Broadcast::new(file, &options)?;
    for warning in broadcast.warnings() {
        console::note(format!("warning: {warning}"));
    }
    console::remark(format!(
        "{} a pass, of which {} restore the file: {:.1} s at best",
        counted(broadcast.screen_count(), "screen"),
        grouped(broadcast.needed_screens()),
        broadcast.needed_screens() as f64 / f64::from(args.screens_per_second())
    ));
    Ok(broadcast)
}
