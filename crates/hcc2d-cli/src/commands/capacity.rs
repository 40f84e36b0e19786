//! `hcc2d capacity`

use clap::Args;
use hcc2d::{EcLevel, Mode, Version};

use crate::output::problem::{Outcome, Problem, Status};
use crate::output::saving;

#[derive(Args)]
pub struct CapacityArgs {
    /// qr, hcc2d4, hcc2d8, color16, hanxin, microqr or rmqr [default: all]
    #[arg(long)]
    mode: Option<Mode>,
    /// L, M, Q or H [default: all]
    #[arg(long, value_name = "LEVEL")]
    ec_level: Option<EcLevel>,
    /// One version [default: all of one mode, or the largest of each]
    #[arg(long, value_name = "N", value_parser = hcc2d::choices::version_number)]
    version: Option<u8>,
}

pub fn run(args: &CapacityArgs) -> Outcome {
    let versions: Vec<Version> = match (args.mode, args.version) {
        (Some(mode), Some(number)) => vec![Version::new(mode, number)?],
        (Some(mode), None) => Version::all(mode).collect(),
        (None, Some(number)) => {
            Version::new(Mode::HanXin, number)
                .map_err(|_| Problem::new(format!("no mode has a version {number}")))?;
            Mode::ALL.iter().filter_map(|&mode| Version::new(mode, number).ok()).collect()
        }
        (None, None) => Mode::ALL.iter().map(|&mode| Version::largest(mode)).collect(),
    };
    let levels = args.ec_level.map_or(EcLevel::ALL.into(), |level| vec![level]);

    // One figure by itself is easy to use in a script.
    let table = if let ([version], [level]) = (&versions[..], &levels[..]) {
        format!("{}\n", version.capacity(*level))
    } else {
        let names: String = levels
            .iter()
            .map(|level| format!("{:>10}", format!("bytes {}", level.name(args.mode.unwrap_or(Mode::Qr)))))
            .collect();
        let row = |version: &Version| {
            let cell = |&level: &EcLevel| {
                if version.has_level(level) { version.capacity(level).to_string() } else { "-".into() }
            };
            let capacities: String = levels.iter().map(|level| format!("{:>10}", cell(level))).collect();
            let modules = match (version.height(), version.side()) {
                (height, width) if height < width => format!("{height}x{width}"),
                (_, side) => (side + 2 * usize::from(version.mode().is_colored())).to_string(),
            };
            format!("{:<8}{version:>7}{modules:>9}{capacities}\n", version.mode())
        };
        format!("mode    version  modules{names}\n") + &versions.iter().map(row).collect::<String>()
    };
    saving::print(table).map(|()| Status::Success)
}
