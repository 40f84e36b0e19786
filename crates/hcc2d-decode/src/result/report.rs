//! What reading a picture gives.

use super::{Decoded, Failure, Payload};
use crate::geometry::Point;
use crate::ranking::sort_by_number;
use crate::search::{Options, Outcome, Trace};

/// Everything that was seen in one picture.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Report {
    /// The symbols that were read, in reading order.
    pub symbols: Vec<Decoded>,
    /// The symbols that were seen and could not be read.
    pub failures: Vec<Failure>,
    /// Whether the search reached its limit on time or memory, so that symbols may be missing.
    pub is_cut_short: bool,
    #[cfg_attr(not(feature = "image"), expect(dead_code, reason = "only `annotate` reads it"))]
    pub(super) traces: Vec<Trace>,
}

impl std::fmt::Debug for Report {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Report")
            .field("symbols", &self.symbols)
            .field("failures", &self.failures)
            .field("is_cut_short", &self.is_cut_short)
            .finish()
    }
}

impl Report {
    /// `orient` takes a stored pixel to where it is shown.
    pub(crate) fn new(outcome: Outcome, options: &Options, orient: impl Fn(Point) -> Point) -> Report {
        let Outcome { mut traces, is_cut_short } = outcome;
        traces.retain(|trace| options.modes.contains(&trace.header().mode()));
        let mut report = Report::default();
        for trace in &traces {
            let corners = trace.grid.outline(0.0).map(&orient).map(|corner| [corner.x, corner.y]);
            match trace.message.clone() {
                Some(message) => {
                    let payload = Payload::new(message, options.charset);
                    report.symbols.push(Decoded {
                        header: trace.header(),
                        corners,
                        corrected: trace.corrector.corrected(),
                        ink_shifts: trace.ink_shifts,
                        payload,
                    });
                }
                None => report.failures.push(Failure::diagnose(trace, corners)),
            }
        }
        sort_for_reading(&mut report.symbols);
        Report { traces, is_cut_short, ..report }
    }
}

/// Top to bottom in rows, and left to right within each.
fn sort_for_reading(symbols: &mut [Decoded]) {
    let middle =
        |symbol: &Decoded, axis: usize| symbol.corners.iter().map(|corner| corner[axis]).sum::<f32>() / 4.0;
    sort_by_number(symbols, |symbol| middle(symbol, 1));
    let mut rest = symbols;
    while let Some(first) = rest.first() {
        let heights = |symbol: &Decoded| symbol.corners.map(|corner| corner[1]).into_iter();
        let bottom = heights(first).fold(f32::MIN, f32::max);
        // Either may be much the lower of the two, as rMQR is.
        let is_beside =
            |symbol: &&Decoded| middle(symbol, 1) < bottom || heights(symbol).any(|y| y < middle(first, 1));
        let count = 1 + rest[1..].iter().take_while(is_beside).count();
        let (row, below) = rest.split_at_mut(count);
        sort_by_number(row, |symbol| middle(symbol, 0));
        rest = below;
    }
}
