//! `hcc2d test-sheet`

use std::path::{Path, PathBuf};

use clap::Args;
use hcc2d::{Decoder, Paper, Purpose, TestReport, TestResult};

use super::options::{self, choice};
use crate::input::paths;
use crate::output::console;
use crate::output::problem::{Outcome, Problem, Status};
use crate::output::saving;

/// This is printed even where the output is piped, since CUPS ignores the PDF's own request not to scale.
pub const HOW_TO_PRINT: &str = "print it at 100%, as with `lp -o print-scaling=none`, and not from a browser, which may print at 150 dpi";

#[derive(Args)]
pub struct TestSheetArgs {
    /// The sheet to write
    #[arg(value_name = "OUT.pdf", required_unless_present = "check")]
    output: Option<PathBuf>,
    /// Read a scan or a photo of the printed sheet, and recommend flags for `send --pdf`
    #[arg(long, value_name = "SCAN", conflicts_with = "output")]
    check: Option<PathBuf>,
    /// The size of the sheet
    #[arg(long, value_name = "SIZE", default_value = "a4", value_parser = choice::<Paper>())]
    paper: Paper,
    /// Replace a file that exists
    #[arg(long)]
    force: bool,
}

pub fn run(args: &TestSheetArgs) -> Outcome {
    if let Some(path) = &args.output {
        saving::check_format(path, "pdf")?;
        saving::write(&saving::saver(args.force, []), path, &hcc2d::test_sheet(args.paper)?)?;
        console::note(HOW_TO_PRINT);
        console::remark("then scan it, and run `hcc2d test-sheet --check SCAN`");
    }
    args.check.as_deref().map_or(Ok(Status::Success), check)
}

fn check(scan: &Path) -> Outcome {
    let reader = TestReport::reader(options::reader(Decoder::default()));
    let report = paths::expand(scan.into()).next().map(|input| TestReport::new(&reader.read(input)));
    let report = report.transpose().map_err(|error| error.about(scan.display()))?;
    let report = report.ok_or_else(|| Problem::new("there is no scan to read"))?;

    let row = |TestResult { mode, module_size, spare, bytes_per_sheet, .. }: &TestResult| {
        let spare = spare.map_or("not read".into(), |spare| format!("{:.0}%", 100.0 * spare));
        format!("{mode:<8}{module_size:.3} mm{:>9} kB{spare:>22}\n", bytes_per_sheet / 1000)
    };
    let rows: String = report.results.iter().map(row).collect();
    saving::print(format!("mode      module  on a sheet   correction to spare\n{rows}"))?;
    if let Some(shifts) = report.ink_shifts {
        let row =
            |(ink, [right, down]): (&str, [f64; 2])| format!("{ink:<8}{right:>+6.2} mm{down:>+7.2} mm\n");
        let rows: String = ["cyan", "magenta", "yellow"].into_iter().zip(shifts).map(row).collect();
        saving::print(format!("\neach ink's shift from black, to the right and down\n{rows}"))?;
    }
    let Some(TestResult { mode, module_size, purpose, .. }) = report.recommended() else {
        return Err(Problem::nothing_found("no size reads with enough to spare")
            .help("print at a better quality, and scan in colour at 600 dpi"));
    };
    let purpose = if *purpose == Purpose::Fine { "fine" } else { "scanner" };
    saving::print(format!(
        "\nhcc2d send FILE --pdf OUT.pdf --for {purpose} --mode {mode} --module-size {module_size:.3}\n"
    ))?;
    Ok(Status::Success)
}
