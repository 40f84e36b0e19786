//! The `hcc2d` command: arguments, files and printing. The work is in the libraries.

mod args;
mod batch;
mod commands;
mod console;
mod delivery;
#[cfg(feature = "documents")]
mod drawing;
mod findings;
mod folder;
mod inputs;
mod json;
mod listing;
mod live;
mod problem;
mod saving;
mod text;

use std::process::ExitCode;

use clap::Parser;

use crate::args::{Cli, Command};
use crate::problem::Status;

fn main() -> ExitCode {
    #[cfg(feature = "documents")]
    if std::env::args_os().nth(1).is_some_and(|first| first == drawing::ARGUMENT) {
        return ExitCode::from(u8::from(drawing::serve().is_err()));
    }
    // The libraries contain a panic in a format decoder and report it as a broken file. Its raw
    // message may quote that file, so it is escaped like any other.
    std::panic::set_hook(Box::new(|panic| {
        console::note(format!("internal error: {}", panic.to_string().replace('\n', " ")))
    }));
    let outcome = match Cli::parse().command {
        Command::Encode(args) => commands::encode::run(&args),
        Command::Decode(args) => commands::decode::run(&args),
        Command::Scan(args) => commands::scan::run(&args),
        Command::Send(args) => commands::send::run(&args),
        Command::Receive(args) => commands::receive::run(&args),
        Command::Capacity(args) => commands::capacity::run(&args),
        Command::Completions { shell } => commands::manual::completions(shell),
        Command::Man { output_dir } => commands::manual::pages(output_dir.as_deref()),
    };
    ExitCode::from(outcome.unwrap_or_else(|problem| problem.report()) as u8)
}

/// What a command returns.
type Outcome = Result<Status, problem::Problem>;
