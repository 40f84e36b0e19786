//! What each row of the decoder's plan gains and costs.
//!
//! A row's gain is the symbols that are lost when it alone is left out, at the least effort that tries it.

use std::collections::BTreeMap;
use std::error::Error;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use clap::Args;
use hcc2d::{Decoder, Effort};
use hcc2d_decode::stages::{self, Ledger, Use};
use hcc2d_sim::{Subject, Trial};

use crate::manifest::{self, Entry};

#[derive(Args)]
pub struct PlanArgs {
    /// Folders with a manifest.jsonl [default: the simulator's pictures]
    folders: Vec<PathBuf>,
    /// Simulated pictures of each kind
    #[arg(long, default_value_t = 5)]
    count: u64,
    /// The first simulated picture's seed
    #[arg(long, default_value_t = 0)]
    first: u64,
    /// Only the simulated kinds whose names hold one of these, such as `blur` or `/qr/strained`
    #[arg(long, value_delimiter = ',')]
    kinds: Vec<String>,
    /// Leave these rows out throughout. Two that read the same symbols both show no gain until one is left out
    #[arg(long, value_delimiter = ',')]
    without: Vec<String>,
    /// Measure the gain of these rows only, which is quicker
    #[arg(long, value_delimiter = ',')]
    only: Vec<String>,
}

enum Case {
    File(Entry),
    Simulated(String, u64),
}

/// What one row did over all cases.
#[derive(Default)]
struct Account {
    only_reads: usize,
    runs: usize,
    time: Duration,
    /// The quickest case that needs the row, with its time.
    example: Option<(Duration, String)>,
}

type Accounts = Mutex<BTreeMap<&'static str, Account>>;

pub fn measure(args: &PlanArgs) -> Result<(), Box<dyn Error>> {
    let rows = stages::rows();
    if let Some(name) =
        args.without.iter().chain(&args.only).find(|name| rows.iter().all(|(row, _)| row != name))
    {
        return Err(format!("the plan has no row named {name}").into());
    }
    let (cases, next, accounts) = (cases(args)?, AtomicUsize::new(0), Accounts::default());
    // Each case has one thread to itself, so that a row's time is its own.
    let work = || {
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(1).build().map_err(|error| error.to_string())?;
        let mut waiting = std::iter::from_fn(|| cases.get(next.fetch_add(1, Ordering::Relaxed)));
        waiting.try_for_each(|case| pool.install(|| measure_case(case, args, &accounts)))
    };
    std::thread::scope(|scope| {
        let workers: Vec<_> = (0..rayon::current_num_threads()).map(|_| scope.spawn(work)).collect();
        workers.into_iter().try_for_each(|worker| worker.join().unwrap_or(Err("a payload was wrong".into())))
    })?;

    let mut accounts = accounts.into_inner()?;
    println!("{:<20}{:<10}{:>8}{:>9}{:>10}  for example", "row", "effort", "only it", "runs", "ms");
    for (name, effort) in rows {
        let Account { only_reads, runs, time, example } = accounts.remove(name).unwrap_or_default();
        let (effort, example) = (format!("{effort:?}").to_lowercase(), example.unwrap_or_default().1);
        println!(
            "{name:<20}{effort:<10}{only_reads:>8}{runs:>9}{:>10.1}  {example}",
            time.as_secs_f64() * 1e3
        );
    }
    Ok(())
}

fn cases(args: &PlanArgs) -> Result<Vec<Case>, Box<dyn Error>> {
    let mut cases = Vec::new();
    for folder in &args.folders {
        cases.extend(manifest::read(folder)?.into_iter().map(Case::File));
    }
    let is_wanted =
        |kind: &String| args.kinds.is_empty() || args.kinds.iter().any(|part| kind.contains(part));
    for kind in Trial::kinds().into_iter().filter(|kind| args.folders.is_empty() && is_wanted(kind)) {
        cases.extend((args.first..args.first + args.count).map(|seed| Case::Simulated(kind.clone(), seed)));
    }
    Ok(cases)
}

fn measure_case(case: &Case, args: &PlanArgs, accounts: &Accounts) -> Result<(), String> {
    match case {
        Case::File(entry) => {
            let name = entry.path.display().to_string();
            let subject =
                Subject::File(std::fs::read(&entry.path).map_err(|error| format!("{name}: {error}"))?);
            let count_read = |decoder: &Decoder| entry.judge(&subject.symbols(decoder))[0];
            try_rows(&name, entry.symbols.len(), &count_read, args, accounts)
        }
        Case::Simulated(kind, seed) => {
            let trial = Trial::new(kind, *seed).ok_or("an unknown kind")?;
            let count_read = |decoder: &Decoder| trial.count_read(decoder);
            try_rows(&format!("{kind} {seed}"), trial.specimens.len(), &count_read, args, accounts)
        }
    }
}

/// Reads one case at each effort, and again without each of that effort's rows that ran.
fn try_rows(
    case: &str,
    total: usize,
    count_read: &dyn Fn(&Decoder) -> usize,
    args: &PlanArgs,
    accounts: &Accounts,
) -> Result<(), String> {
    let ledger = Arc::new(Ledger::default());
    let is_measured = |name: &str| args.only.is_empty() || args.only.iter().any(|only| only == name);
    for effort in [Effort::Fast, Effort::Normal, Effort::Thorough] {
        let own_rows: Vec<_> = stages::rows()
            .into_iter()
            .filter(|&(name, least)| least == effort && is_measured(name))
            .collect();
        if own_rows.is_empty() && effort == Effort::Thorough {
            break;
        }
        let decoder = stages::without_rows(Decoder::default().effort(effort), &args.without);
        let (read, uses) = (count_read(&stages::with_ledger(decoder.clone(), &ledger)), ledger.take());
        let whole_time = uses.values().map(|used| used.time).sum();
        for (name, _) in own_rows {
            let Some(&Use { runs, time }) = uses.get(name) else { continue };
            let without = || count_read(&stages::without_rows(decoder.clone(), &[name]));
            let lost = if read == 0 { 0 } else { read.saturating_sub(without()) };
            let mut accounts = accounts.lock().map_err(|error| error.to_string())?;
            let account = accounts.entry(name).or_default();
            (account.only_reads, account.runs, account.time) =
                (account.only_reads + lost, account.runs + runs, account.time + time);
            if lost > 0 && account.example.as_ref().is_none_or(|(quickest, _)| whole_time < *quickest) {
                account.example = Some((whole_time, case.into()));
            }
        }
        // Thorough effort can add nothing to a case that the default reads whole.
        if effort == Effort::Normal && read == total {
            break;
        }
    }
    Ok(())
}
