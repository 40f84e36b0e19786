//! `hcc2d send`

mod archive;
mod args;
mod files;
mod load;
mod paper;
mod play;
mod terminal;
mod window;

use hcc2d::saving::Saver;
use hcc2d::text::{counted, duration, grouped};
use hcc2d::{Broadcast, Parcel, SendOptions};

pub use self::args::SendArgs;
use self::load::Load;
use crate::input::paths::is_standard_stream;
use crate::output::console;
use crate::output::problem::{Outcome, Problem, Status};
use crate::output::saving;

pub fn run(args: &SendArgs) -> Outcome {
    let load = Load::of(&args.paths)?;
    let saver = checked_saver(args, &load)?;
    let mut file = load.read(args.name.as_deref())?;
    let screens = args.has_screens().then(|| screen_options(args)).transpose()?;
    if args.encrypt {
        file = encrypted(args, &file, screens.as_ref())?;
    }
    if let Some(path) = &args.pdf {
        paper::write(args, &saver, path, &file)?;
    }
    let Some(options) = screens else { return Ok(Status::Success) };
    let broadcast = plan(args, &file, &options)?;
    if let Some(folder) = &args.frames {
        files::write_frames(args, &saver, folder, &broadcast)?;
    }
    if let Some(path) = &args.gif {
        files::write_gif(args, &saver, path, &broadcast)?;
    }
    if args.terminal {
        play::play(args, &broadcast, || terminal::Terminal::open(args.screen_style()))?;
    } else if args.has_window() {
        play::play(args, &broadcast, || window::Window::open(args, &broadcast))?;
    }
    Ok(Status::Success)
}

/// How to write the outputs. One that cannot be written is refused now, before the work.
fn checked_saver(args: &SendArgs, load: &Load) -> Result<Saver, Problem> {
    let saver = saving::saver(args.force, load.files().iter().chain(&args.passphrase.passphrase_file));
    let saver = saver.private(load.is_private());
    for (path, extension) in [(&args.pdf, "pdf"), (&args.gif, "gif")] {
        if let Some(path) = path {
            saving::check_format(path, extension)?;
            saving::check(&saver, path)?;
        }
    }
    if args.paths.iter().any(|path| is_standard_stream(path))
        && args.passphrase.passphrase_file.as_deref().is_some_and(is_standard_stream)
    {
        return Err(Problem::new("the file and the passphrase cannot both come from standard input"));
    }
    if args.pdf.is_some() && args.pdf == args.gif {
        return Err(Problem::new("--pdf and --gif name the same output"));
    }
    Ok(saver)
}

fn screen_options(args: &SendArgs) -> Result<SendOptions, Problem> {
    let mut options = args.screen_options();
    if args.terminal {
        options.version = terminal::fitting_version(&options, args)?;
    }
    Ok(options)
}

/// `file` as NAME.age. One that will be too large is refused before the passphrase is asked for.
fn encrypted(args: &SendArgs, file: &Parcel, screens: Option<&SendOptions>) -> Result<Parcel, Problem> {
    let size = file.encrypted_size()?;
    screens.iter().try_for_each(|options| options.check(size))?;
    args.pdf.iter().try_for_each(|_| args.paper_options().check(size))?;
    let sealed = file.encrypt(&args.passphrase.chosen()?)?;
    console::note(format!("encrypted as {}; its name, its size and the date stay visible", sealed.name));
    Ok(sealed)
}

fn plan(args: &SendArgs, file: &Parcel, options: &SendOptions) -> Result<Broadcast, Problem> {
    let broadcast = Broadcast::of(file, options)?;
    for warning in broadcast.warnings() {
        console::note(format!("warning: {warning}"));
    }
    let (time, faster) = (broadcast.shortest_time(), broadcast.faster_speeds(args.screen_size()));
    // A script that writes a short transfer to files has no use for this.
    let is_played = args.has_window() || args.terminal;
    let say = if is_played || time.as_secs() >= 90 { console::note } else { console::remark };
    say(format!(
        "{} a pass, of which {} will restore the file: {} at best",
        counted(broadcast.screen_count(), "screen"),
        grouped(broadcast.needed_screens()),
        duration(time),
    ));
    if let Some(faster) = faster.filter(|_| !args.terminal) {
        console::note(format!(
            "note: {faster}; choose one with --speed, if `hcc2d receive` or our app will read it"
        ));
    }
    Ok(broadcast)
}
