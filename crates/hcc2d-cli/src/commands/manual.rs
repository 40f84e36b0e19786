//! `hcc2d completions` and `hcc2d man`

use std::path::Path;

use clap::CommandFactory;

use crate::args::Cli;
use crate::problem::{Problem, Status};
use crate::{Outcome, console};

pub fn completions(shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "hcc2d", &mut script);
    console::print(script).map(|()| Status::Success)
}

pub fn pages(folder: Option<&Path>) -> Outcome {
    if let Some(folder) = folder {
        let written =
            std::fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(Cli::command(), folder));
        return written.map(|()| Status::Success).map_err(|error| Problem::io("write in", folder, &error));
    }
    let mut page = Vec::new();
    clap_mangen::Man::new(Cli::command()).render(&mut page).map_err(Problem::new)?;
    console::print(page).map(|()| Status::Success)
}
