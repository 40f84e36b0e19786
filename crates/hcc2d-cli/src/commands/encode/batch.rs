//! `hcc2d encode --batch`

use std::path::Path;

use hcc2d::text::counted;
use hcc2d::{LabelOptions, LabelSheet, Labels};

use super::args::{EncodeArgs, OutputFormat};
use super::format::Format;
use crate::input::paths;
use crate::output::problem::{Outcome, Problem, Status};
use crate::output::{console, saving};

/// This is room for a million rows of a few columns.
const MAX_TABLE_BYTES: usize = 64 << 20;

/// All the files appear, or none.
pub fn run(args: &EncodeArgs, table: &Path, output: Option<&Path>, format: Format) -> Outcome {
    let (folder, name) = output
        .map_or((Path::new(""), None), |path| (path.parent().unwrap_or(Path::new("")), path.file_name()));
    let name = name.map(|name| name.to_string_lossy().into_owned());
    let is_one_pdf =
        format == Format::File(OutputFormat::Pdf) && !name.as_ref().is_some_and(|name| name.contains('{'));
    if folder.to_string_lossy().contains('{') {
        return Err(Problem::new("{COLUMN} may stand in OUTPUT's file name, and not in its folder"));
    }
    if !is_one_pdf && (name.is_none() || args.tiles.is_some()) {
        let needed =
            if args.tiles.is_some() { "--tiles needs one PDF as OUTPUT" } else { "--batch needs an OUTPUT" };
        return Err(Problem::new(needed)
            .help("name labels.pdf for one file, or 'labels/{COLUMN}.png' for one for each row"));
    }
    let saver = saving::saver(true, [&table.to_path_buf()]).private(hcc2d::saving::is_private(table));
    let labels = Labels::new(
        &paths::read(table, MAX_TABLE_BYTES)?,
        &options(args, name.filter(|_| !is_one_pdf)),
        &args.encoder(),
        &args.style(),
    )
    .map_err(|error| error.about(table.display()))?;
    labels.warnings().iter().for_each(|warning| console::note(format!("warning: {warning}")));

    if is_one_pdf {
        saving::write(&saver, output.unwrap_or(Path::new("-")), &labels.to_pdf()?)?;
    } else {
        std::fs::create_dir_all(folder).map_err(|error| Problem::io("write in", folder, &error))?;
        let mut batch = saver.batch();
        for label in labels.labels() {
            let picture = format.render(&label.symbol, &label.style)?;
            batch.add(&folder.join(&label.file_name), |file| file.write_all(&picture))?;
        }
        batch.commit()?;
    }
    console::remark(format!("wrote {}", counted(labels.labels().len(), "label")));
    Ok(Status::Success)
}

fn options(args: &EncodeArgs, file_name: Option<String>) -> LabelOptions {
    let mut options = LabelOptions::default();
    (options.text, options.kind, options.fields) =
        (args.text.clone(), args.kind.clone(), args.fields.clone());
    (options.is_gs1, options.caption, options.file_name) = (args.gs1, args.caption.clone(), file_name);
    options.sheet = args.tiles.map(LabelSheet::new).map(|mut sheet| {
        (sheet.paper, sheet.margins) =
            (args.paper.unwrap_or(sheet.paper), args.margins.unwrap_or(sheet.margins));
        sheet
    });
    options
}
