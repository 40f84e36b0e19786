//! Measures what the docs report. Every picture used here is simulated.

mod rates;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};
use hcc2d_benches::Condition;
use hcc2d_encode::Mode;

#[derive(Parser)]
enum Command {
    /// Read rates by condition, mode and classifier
    Rates {
        /// Pictures for each condition and mode
        #[arg(long, default_value_t = 50)]
        count: u64,
        /// Only these conditions
        #[arg(long, value_delimiter = ',')]
        only: Vec<Condition>,
        /// Save the pictures that the default decoder misses here
        #[arg(long)]
        misses: Option<PathBuf>,
    },
    /// Decode symbols that are damaged past correction, and count wrong payloads
    NeverWrong {
        #[arg(long, default_value_t = 100_000)]
        count: u64,
    },
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    match Command::parse() {
        Command::Rates { count, only, misses } => rates::by_condition(
            if only.is_empty() { Condition::value_variants() } else { &only },
            Mode::ALL,
            count,
            misses.as_deref(),
        ),
        Command::NeverWrong { count } => rates::never_wrong(count),
    }
}
