//! A paper backup, which is read back before it is written.

use std::path::Path;

use hcc2d::saving::Saver;
use hcc2d::{Backup, Decoder, FileError, Input, Parcel};

use super::SendArgs;
use crate::commands::options;
use crate::commands::test_sheet::HOW_TO_PRINT;
use crate::output::console::{self, StatusLine};
use crate::output::problem::Problem;
use crate::output::saving;

pub fn write(args: &SendArgs, saver: &Saver, path: &Path, file: &Parcel) -> Result<(), Problem> {
    let backup = Backup::of(file, &args.paper_options())?;
    for warning in backup.warnings() {
        console::note(format!("warning: {warning}"));
    }
    console::note(backup.summary());

    let progress = StatusLine::new();
    progress.set("drawing the sheets");
    let pdf = backup.to_pdf()?;
    progress.set("reading them back");
    let obstacle = match hcc2d::memory_needed(&pdf) {
        Err(FileError::Unsupported(_)) => Some("this build opens no PDF"),
        Err(FileError::TooManyPages) => Some(
            "`hcc2d receive` opens about 490 sheets in one file, so this one must be split, or scanned in parts; a lower --module-size needs fewer",
        ),
        _ => None,
    };
    match obstacle {
        Some(obstacle) => console::note(format!("warning: the sheets were not read back: {obstacle}")),
        None => backup.verify(&options::reader(Decoder::default()).read(Input::from_bytes(pdf.clone())))?,
    }
    saving::write(saver, path, &pdf)?;
    let checked = if obstacle.is_none() { ", which reads back whole" } else { "" };
    console::remark(format!("wrote {}{checked}", path.display()));
    console::note(HOW_TO_PRINT);
    Ok(())
}
