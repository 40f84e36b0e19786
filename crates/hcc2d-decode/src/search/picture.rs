//! Finds and reads every symbol of one picture, by working down the plan's steps.

use std::ops::RangeInclusive;

use super::clusters::ClusterReader;
use super::findings::Findings;
use super::judge::{Judge, MIN_SCORE};
use super::plan::{Effort, Layers, SMALL_LAYER, STEPS, Situation, Step, TRACED_LAYER};
use super::symbol::Reader;
use super::{Budget, Options, Outcome, Trace};
use crate::find::{self, Cluster, Family, Pass, Sweep, group};
use crate::grid::Hypothesis;
use crate::grid::identify::hypotheses;
use crate::pixels::Scene;

/// Only this many of the likeliest clusters are tried a second time, for uneven rows.
const MAX_UNEVEN_CLUSTERS: usize = 8;

/// What a video's earlier frames say about this one.
#[derive(Clone, Copy, Default)]
pub(crate) struct Recall<'a> {
    /// The traces of the frame before that are worth a try where they were.
    pub memories: &'a [&'a Trace],
    /// Symbols of this frame that need no search.
    pub settled: &'a [&'a Trace],
}

struct Search<'a> {
    reader: ClusterReader<'a>,
    findings: Findings,
    /// Whether a video's frame has symbols that need no search.
    has_settled: bool,
    /// As in [`Situation`].
    has_plain_symbol: bool,
    has_swept_large: bool,
}

pub(super) fn search_luminance<'a>(
    scene: &'a Scene<'a>,
    options: &'a Options,
    Recall { memories, settled }: Recall<'a>,
    budget: &'a mut Budget,
) -> Outcome {
    let mut search = Search {
        findings: Findings::new(budget.room_for_finders(), settled),
        reader: ClusterReader { scene, options, memories, judge: Judge::default(), budget },
        has_settled: !settled.is_empty(),
        has_plain_symbol: !settled.is_empty(),
        has_swept_large: false,
    };
    for row in STEPS {
        if !search.reader.budget.is_spent() {
            options.run(row, || search.take(row.action));
        }
    }
    let is_cut_short = search.reader.budget.is_spent() || search.findings.finders.is_full();
    Outcome { traces: search.findings.into_traces(), is_cut_short }
}

impl Search<'_> {
    fn take(&mut self, step: Step) {
        let has_nothing = !self.has_settled && self.findings.read.is_empty();
        match step {
            Step::Find(layers, sweep) => self.find_and_read(layers, sweep),
            Step::ReopenFailures if has_nothing => self.findings.reopen_failures(),
            Step::Pairs => {
                self.read(group::pairs(&self.findings.finders, &|index| self.findings.is_free(index)))
            }
            Step::UnevenRows if has_nothing => {
                self.reader.judge.start_again_for_uneven_rows();
                self.read(self.free_triples().into_iter().take(MAX_UNEVEN_CLUSTERS).collect());
            }
            Step::Flattened(flattening) if has_nothing && self.reader.options.wants_lone_finders() => {
                self.reader.read_flattened(flattening, &mut self.findings)
            }
            Step::Modules
                if has_nothing || (self.reader.options.effort == Effort::Thorough && !self.has_settled) =>
            {
                self.trace_modules()
            }
            Step::LastPlaces => self.read_in_last_places(),
            Step::ReopenFailures | Step::UnevenRows | Step::Flattened(_) | Step::Modules => {}
        }
    }

    fn read(&mut self, clusters: Vec<Cluster>) {
        self.reader.read_all(clusters, &mut self.findings);
    }

    fn free_triples(&self) -> Vec<Cluster> {
        group::triples(&self.findings.finders, &|index| self.findings.is_free(index))
    }

    fn situation(&self) -> Situation {
        let (findings, scene) = (&self.findings, self.reader.scene);
        let layers = findings.loose_finders().map(|finder| scene.layer_for(finder.frame.narrowest()).1);
        Situation {
            has_symbol: !findings.areas.is_empty(),
            has_plain_symbol: self.has_plain_symbol,
            loose_layer: layers.map(|plane| plane.width * plane.height).max(),
            has_loose_han_xin: findings.loose_finders().any(|finder| finder.family == Family::HanXin),
            has_swept_large: self.has_swept_large,
            is_only_clutter: findings.finders.is_only_clutter(),
        }
    }

    fn find_and_read(&mut self, layers: Layers, sweep: Sweep) {
        let (options, known) = (self.reader.options, self.findings.finders.all.len());
        let Some(sizes) = layers.sizes(options.effort, &self.situation()) else { return };
        self.has_swept_large |= layers == Layers::Large;
        match (layers, sweep) {
            (Layers::Usual, Sweep::Runs(pass)) => self.sweep_and_read_the_obvious(pass, sizes),
            _ => self.sweep(sweep, sizes),
        }
        if self.findings.finders.all.len() > known {
            self.read(self.free_triples());
            if options.wants_lone_finders() {
                self.read(group::singles(&self.findings.finders, &|index| self.findings.is_free(index)));
            }
            self.reader.budget.charge_loose_finders(self.findings.unspent_count());
        }
        self.has_plain_symbol |= layers != Layers::Designed && !self.findings.read.is_empty();
    }

    fn sweep(&mut self, sweep: Sweep, sizes: RangeInclusive<usize>) {
        let (Findings { areas, finders, .. }, families) =
            (&mut self.findings, self.reader.options.families());
        find::scan(self.reader.scene, sweep, sizes, &families, areas, finders);
    }

    /// Goes from the coarsest layer to the finest, and reads a clear symbol as soon as it has its finders.
    /// A symbol's own data holds most of a photo's false finders, and the finer layers then leave it out.
    fn sweep_and_read_the_obvious(&mut self, pass: Pass, sizes: RangeInclusive<usize>) {
        let (layers, effort) = (&self.reader.scene.layers, self.reader.options.effort);
        for (number, plane) in layers.iter().enumerate().rev() {
            let (size, known) = (plane.width * plane.height, self.findings.finders.all.len());
            if !sizes.contains(&size) {
                continue;
            }
            // Once all is explained, a large layer can add only tiny symbols, which are fine detail.
            let skips_smooth =
                effort < Effort::Thorough && size > SMALL_LAYER && self.situation().is_complete();
            self.sweep(Sweep::Runs(Pass { skips_smooth, ..pass }), size..=size);
            let findings = &self.findings;
            let is_clear = |index: usize| !findings.is_spent(index) && findings.finders.all[index].is_clear();
            if number > 0 && (known..findings.finders.all.len()).any(is_clear) {
                let mut clusters = group::triples(&findings.finders, &is_clear);
                clusters.retain(|cluster| cluster.is_whole(&findings.finders));
                self.reader.judge.wants_only_obvious = true;
                self.read(clusters);
                self.reader.judge.wants_only_obvious = false;
            }
        }
    }

    fn trace_modules(&mut self) {
        let options = self.reader.options;
        if options.families().contains(&Family::Qr) {
            let largest = if options.effort == Effort::Thorough { usize::MAX } else { TRACED_LAYER };
            self.reader.trace_modules(largest, &mut self.findings);
        }
    }

    fn read_in_last_places(&mut self) {
        let ClusterReader { scene, options, memories, .. } = self.reader;
        for last in memories {
            if self.findings.has_symbol_at(last.grid.middle()) {
                continue;
            }
            let same_size = |found: &Hypothesis| found.version.side() == last.grid.side();
            let still_there = hypotheses(scene, &last.sighting).into_iter().find(same_size);
            if let Some(hypothesis) = still_there.filter(|found| found.score >= MIN_SCORE) {
                let attempted = Reader::read(scene, options, &[hypothesis], Some(last));
                self.reader.record(attempted, hypothesis.score, &mut self.findings);
            }
        }
    }
}
