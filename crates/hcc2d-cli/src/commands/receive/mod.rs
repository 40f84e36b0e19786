//! `hcc2d receive`. It feeds symbols to an [`Inbox`], which has the rules, and prints that inbox's notices.

mod args;
mod evidence;
mod reporter;
mod sources;

use hcc2d::saving::{Folder, Saver, ShardFolder};
use hcc2d::{Inbox, Notice, Room};

pub use self::args::ReceiveArgs;
use self::evidence::Evidence;
use self::reporter::Reporter;
use self::sources::Sources;
use crate::input::passphrase::MAX_TRIES;
use crate::input::prompt;
use crate::interrupt;
use crate::output::problem::{Outcome, Problem, Status};
use crate::output::{console, saving};

pub fn run(args: &ReceiveArgs) -> Outcome {
    let passphrase = args.passphrase.given()?;
    let inputs = args.paths.iter().chain(&args.live.video).chain(&args.passphrase.passphrase_file);
    // A transfer does not say whether its file is a secret, so every file is saved as private.
    let saver = saving::saver(args.force, inputs).private(true);
    let mut evidence =
        args.report.as_ref().map(|folder| Evidence::open(folder, saver.clone())).transpose()?;
    let mut inbox = open_inbox(args, saver, passphrase.as_deref())?;
    let mut reporter = Reporter::new(args.json);
    reporter.tell(inbox.resume());
    for progress in inbox.reception().progress() {
        console::note(format!("resuming at {}", reporter::progress(&inbox, &progress, None)));
    }

    let mut sources = Sources::new(&mut inbox, &mut reporter, evidence.as_mut());
    let reading = sources.read(args, passphrase.as_deref());
    let status = reading.unwrap_or_else(|problem| problem.report());
    let saved = evidence.map_or(Ok(()), |evidence| evidence.save(&inbox.reception().progress()));
    let report_status = saved.map_or_else(|problem| problem.report(), |()| Status::Success);
    if args.passphrase.can_ask() && !interrupt::has_happened() {
        for (transfer_id, name) in inbox.locked() {
            ask_to_unlock(&mut inbox, &mut reporter, &transfer_id, &name);
        }
    }
    let mut verdict = inbox.finish();
    if status == Status::Failed {
        // If an input did not open, its own error already explains why nothing was received.
        verdict.notices.retain(|notice| !matches!(notice, Notice::Failed(own) if own.transfer_id.is_none()));
    }
    Ok(status.max(report_status).max(reporter.conclude(verdict)))
}

fn open_inbox(args: &ReceiveArgs, saver: Saver, passphrase: Option<&str>) -> Result<Inbox, Problem> {
    let folder = Folder::open(&args.output_dir, saver)?;
    // Large transfers are kept in the output folder. The file must fit there anyway, and the folder for
    // temporary files may be in memory.
    let inbox = Inbox::new(folder, Room::on_disk(&args.output_dir));
    let inbox = inbox.once(args.once).live(args.paths.is_empty() && args.live.video.is_none());
    let shards = args.resume.as_ref().map(ShardFolder::open).transpose()?;
    Ok(passphrase.into_iter().fold(shards.into_iter().fold(inbox, Inbox::keeping), Inbox::passphrase))
}

/// A failure that remains is reported later, in the verdict.
fn ask_to_unlock(inbox: &mut Inbox, reporter: &mut Reporter, transfer_id: &str, name: &str) {
    for tries in 1..=MAX_TRIES {
        let question = format!("Passphrase for {name}, or Enter to leave it encrypted: ");
        let Ok(answer) = prompt::ask(&question) else { return };
        for passphrase in prompt::readings(answer) {
            match inbox.unlock(transfer_id, &passphrase) {
                Ok(saved) => return reporter.tell([Notice::Saved(saved)]),
                Err(error) if error.needs_passphrase() => {}
                Err(_) => return,
            }
        }
        if tries < MAX_TRIES {
            console::note("the passphrase is wrong");
        }
    }
}
