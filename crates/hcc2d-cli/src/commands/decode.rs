//! `hcc2d decode`

use std::path::Path;
use std::time::{Duration, Instant};

use hcc2d_decode::{Cause, Failure};

use crate::args::{DecodeArgs, EffortName};
use crate::console::{self, StatusLine};
use crate::delivery::Delivery;
use crate::findings::Findings;
use crate::inputs::is_standard_stream;
use crate::listing::{self, Inputs};
use crate::problem::{Problem, Status};
use crate::saving::{self, Existing};
use crate::text::{counted, grouped};
use crate::{Outcome, batch, json};

/// A batch shows its progress once it has run this long.
const QUIET_START: Duration = Duration::from_millis(500);

pub fn run(args: &DecodeArgs) -> Outcome {
    let is_single = matches!((&args.paths[..], &args.paths_from), ([path], None) if !path.is_dir());
    check(args, is_single)?;
    batch::use_threads(args.threads.unwrap_or(0).into())?;
    let mut delivery =
        Delivery::new(&args.delivery, args.output.clone().filter(|path| !is_standard_stream(path)))?;
    let listed = args.paths_from.as_ref().map(|list| listing::listed(list, args.null)).transpose()?;
    let inputs: Inputs = Box::new(
        args.paths.clone().into_iter().flat_map(listing::expand).chain(listed.into_iter().flatten()),
    );
    let is_counted = args.paths_from.is_none() && !args.paths.iter().any(|path| path.is_dir());
    let total = if is_counted { format!(" of {}", grouped(args.paths.len())) } else { String::new() };

    let (started, progress) = (Instant::now(), StatusLine::new());
    let (mut status, mut symbols) = (Status::Success, 0);
    for (done, findings) in
        (1..).zip(batch::read(inputs, super::decoder(args.effort, &args.reading), args.annotate.is_some()))
    {
        if !is_single && !args.delivery.json && !findings.symbols.is_empty() && console::is_terminal() {
            console::remark(format!("{}:", findings.path.display()));
        }
        status = status.max(report(args, &findings, &mut delivery)?);
        symbols += findings.symbols.len();
        if !is_single && started.elapsed() > QUIET_START {
            progress.set(&format!("file {}{total}, {} so far", grouped(done), counted(symbols, "symbol")));
        }
    }
    Ok(status.max(delivery.finish()?))
}

fn check(args: &DecodeArgs, is_single: bool) -> Result<(), Problem> {
    if args.paths.iter().chain(&args.paths_from).filter(|path| is_standard_stream(path)).count() > 1 {
        return Err(Problem::new("standard input can be read only once"));
    }
    let Some(path) = &args.annotate else { return Ok(()) };
    if !is_single {
        return Err(Problem::new("--annotate takes one picture at a time"));
    }
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
        return Err(Problem::new(format!("--annotate writes PNG, so {} must end in .png", path.display())));
    }
    saving::check_free(path, Existing::replace_if(args.delivery.force))
}

fn report(args: &DecodeArgs, findings: &Findings, delivery: &mut Delivery) -> Outcome {
    let name = findings.path.to_string_lossy();
    let stem = findings
        .path
        .file_stem()
        .filter(|_| !is_standard_stream(&findings.path))
        .map_or("payload".into(), |stem| stem.to_string_lossy());
    let mut joined = Vec::new();
    for (_, symbol) in &findings.symbols {
        joined.extend(delivery.take(symbol, &stem)?);
    }

    let nothing_read = || match findings.failures.first() {
        Some((_, failure)) => explain(failure),
        None => no_symbol(args.effort),
    };
    let problem = findings.problem.clone().or_else(|| findings.symbols.is_empty().then(nothing_read));
    if args.delivery.json {
        let symbols = findings.symbols.iter().map(|(page, symbol)| json::symbol(*page, symbol)).collect();
        let unread = findings.failures.iter().map(|(page, failure)| json::failure(*page, failure)).collect();
        json::print(&json::line(&name, problem.as_ref(), symbols, unread, &joined, findings.is_cut_short))?;
    } else if let (None, [(_, first), ..]) = (&problem, &findings.failures[..]) {
        console::note(format!(
            "warning: {name}: {} seen but not read; for the first, {}",
            counted(findings.failures.len(), "more symbol"),
            first.cause
        ));
    }
    if findings.is_cut_short {
        console::note(format!(
            "warning: {name}: the search reached its limit of work, so symbols may be missing; crop the picture"
        ));
    }
    if let (Some(path), Some(picture)) = (&args.annotate, &findings.annotated) {
        save_png(path, picture, Existing::replace_if(args.delivery.force))?;
    }
    Ok(match problem {
        // The JSON line has already said that a picture holds nothing.
        Some(problem) if args.delivery.json && problem.status == Status::NothingFound => problem.status,
        Some(problem) => problem.about(name).report(),
        None => Status::Success,
    })
}

fn no_symbol(effort: EffortName) -> Problem {
    let retry = if effort == EffortName::Thorough { "" } else { ", or try --effort thorough" };
    Problem::nothing_found("no symbol found")
        .help(format!("show the whole symbol, sharp and with its white margin{retry}"))
}

fn explain(failure: &Failure) -> Problem {
    let help = match failure.cause {
        Cause::NoColor => "scan or photograph it in colour".into(),
        Cause::CutOff => "take the picture again with the whole symbol in it".into(),
        Cause::TooSmall => format!(
            "a module has {:.1} pixels, and 4 or more is best: move closer, or scan at a higher resolution",
            failure.module_pixels
        ),
        Cause::TooDark => "take the picture again with more light".into(),
        Cause::Blurred => "hold the camera still, far enough away to focus".into(),
        Cause::UnknownContent => "the program that made it may be at fault".into(),
        _ => "flatten it and avoid glare; --annotate OUT.png shows where reading goes wrong".to_string(),
    };
    let (mode, version) = (failure.version.mode(), failure.version);
    Problem::nothing_found(format!(
        "found a symbol ({mode}, version {version}) but cannot read it: {}",
        failure.cause
    ))
    .help(help)
}

fn save_png(path: &Path, picture: &image::RgbImage, existing: Existing) -> Result<(), Problem> {
    let mut png = std::io::Cursor::new(Vec::new());
    picture.write_to(&mut png, image::ImageFormat::Png).map_err(Problem::new)?;
    saving::write(path, png.get_ref(), existing)
}
