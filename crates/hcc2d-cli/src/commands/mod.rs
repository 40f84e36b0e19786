//! One module for each command, with its arguments. The comments on those are the help text and the man pages.

mod capacity;
mod decode;
mod encode;
mod manual;
mod options;
mod receive;
mod scan;
mod send;
mod test_sheet;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::output::problem::{Outcome, Problem};

/// Write, read, scan and send HCC2D colour barcodes, QR Codes and Han Xin Codes
#[derive(Parser)]
#[command(
    name = "hcc2d",
    version,
    after_help = "Example:\n  hcc2d decode photo.jpg\n\n\
        Exit status: 0 on success, 1 if an input held no symbol, 2 for bad arguments or an unreadable input."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Make a symbol from text, a file or standard input
    #[command(
        after_help = "Examples:\n  hcc2d encode --text Hello hello.png\n  hcc2d encode --input-file note.txt --mode qr note.svg"
    )]
    Encode(encode::EncodeArgs),
    /// Read the symbols in pictures and videos
    #[command(after_help = "Examples:\n  hcc2d decode photo.jpg\n  hcc2d decode scans --json")]
    Decode(decode::DecodeArgs),
    /// Read symbols live from a camera or this screen, or from a video
    #[command(
        after_help = "Examples:\n  hcc2d scan --once\n  hcc2d scan --screen --once\n  hcc2d scan --video film.mp4"
    )]
    Scan(scan::ScanArgs),
    /// Show a file as a loop of symbols, for `receive` to film, or print it as a backup
    #[command(
        after_help = "Examples:\n  hcc2d send report.pdf\n  hcc2d send key.txt --pdf backup.pdf --for scanner"
    )]
    Send(send::SendArgs),
    /// Put a sent file together from a camera, this screen, a video or pictures
    #[command(after_help = "Examples:\n  hcc2d receive\n  hcc2d receive scans --output-dir restored")]
    Receive(receive::ReceiveArgs),
    /// Find out how fine a paper backup your printer and scanner can carry
    #[command(after_help = "Examples:\n  hcc2d test-sheet test.pdf\n  hcc2d test-sheet --check scan.jpg")]
    TestSheet(test_sheet::TestSheetArgs),
    /// Show how many bytes fit in a symbol
    #[command(after_help = "Example:\n  hcc2d capacity --mode hcc2d8 --ec-level L")]
    Capacity(capacity::CapacityArgs),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  hcc2d completions bash > hcc2d.bash")]
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    #[command(after_help = "Example:\n  hcc2d man --output-dir man1")]
    Man {
        /// Write it here, with a page for each command
        #[arg(long, value_name = "DIR")]
        output_dir: Option<PathBuf>,
    },
}

pub fn run(arguments: Vec<OsString>, helper: Vec<OsString>) -> Outcome {
    options::HELPER.get_or_init(|| helper);
    let arguments = with_command(arguments);
    if let Some(problem) = arguments.get(1).and_then(|word| misnamed_command(word.to_str()?)) {
        return Err(problem);
    }
    let in_any_case =
        |arg: clap::Arg| if arg.get_action().takes_values() { arg.ignore_case(true) } else { arg };
    let matches =
        Cli::command().mut_subcommands(|command| command.mut_args(in_any_case)).get_matches_from(arguments);
    let command = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command;
    #[cfg(windows)]
    let command = with_wildcards_expanded(command);
    match command {
        Command::Encode(args) => encode::run(args),
        Command::Decode(args) => decode::run(&args),
        Command::Scan(args) => scan::run(&args),
        Command::Send(args) => send::run(&args),
        Command::Receive(args) => receive::run(&args),
        Command::TestSheet(args) => test_sheet::run(&args),
        Command::Capacity(args) => capacity::run(&args),
        Command::Completions { shell } => manual::completions(Cli::command(), shell),
        Command::Man { output_dir } => manual::pages(Cli::command(), output_dir.as_deref()),
    }
}

#[cfg(windows)]
fn with_wildcards_expanded(mut command: Command) -> Command {
    if let Command::Decode(decode::DecodeArgs { paths, .. })
    | Command::Send(send::SendArgs { paths, .. })
    | Command::Receive(receive::ReceiveArgs { paths, .. }) = &mut command
    {
        *paths = crate::input::wildcards::expanded(std::mem::take(paths));
    }
    command
}

/// Advice for a word that people try as a command, and that is spelt like none of ours.
fn misnamed_command(word: &str) -> Option<Problem> {
    let help = match &*word.to_lowercase() {
        "backup" | "print" => "`hcc2d send FILE --pdf backup.pdf` makes a backup on paper",
        "restore" | "recover" => "`hcc2d receive SCANS` restores a backup from pictures of its sheets",
        _ => return None,
    };
    Some(Problem::new(format!("there is no command `{word}`")).help(help))
}

/// The program's arguments, with `decode` put in where a file stands in place of a command.
fn with_command(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let is_file = |first: &OsString| {
        let (name, path) = (first.to_string_lossy(), Path::new(first));
        // A missing file is better reported as that than as an unknown command.
        let is_path = path.exists() || path.extension().is_some();
        // A folder named `backup` must not turn `hcc2d backup FILE` into a request to decode.
        let is_misnamed = arguments.len() > 2 && misnamed_command(&name).is_some();
        is_path && !is_misnamed && !name.starts_with('-') && name != "help" && !Command::has_subcommand(&name)
    };
    if arguments.get(1).is_some_and(is_file) {
        arguments.insert(1, "decode".into());
    }
    arguments
}
