//! Finds and reads every symbol of one picture, by working down the plan's steps.

use std::ops::RangeInclusive;

use super::clusters::ClusterReader;
use super::findings::Findings;
use super::judge::{CERTAIN_SCORE, Judge, MIN_SCORE};
use super::plan::{Effort, Row, STEPS, Step};
use super::symbol::Reader;
use super::{Budget, Options, Outcome, Trace};
use crate::find::{self, Area, Cluster, Family, Finder, Pass, group};
use crate::grid::Hypothesis;
use crate::grid::identify::hypotheses;
use crate::pixels::Scene;
use crate::ranking::sort_by_number;

/// Layers with more pixels add only modules under about 3.5 pixels, and a large photo is seldom that sharp.
const LARGE_LAYER: usize = 5_000_000;

/// Up to this size, a keen sweep of a layer (see `Pass::is_keen`) costs a few milliseconds.
const SMALL_LAYER: usize = 1_000_000;

/// Only this many finders are fitted again, and as many of the likeliest clusters judged again.
const MAX_REFITS: usize = 8;

/// The search of a picture, or of a close-up.
pub(super) struct Search<'a> {
    pub reader: ClusterReader<'a>,
    pub findings: Findings,
    /// A close-up has full contrast, so its first sweep need not be keen.
    pub is_close_up: bool,
    /// How many finders there were when they were last grouped.
    grouped: usize,
}

pub(super) fn search_luminance(
    scene: &Scene,
    options: &Options,
    memories: &[&Trace],
    finished: Vec<Area>,
    budget: &mut Budget,
) -> Outcome {
    let mut search = Search::new(scene, options, memories, finished, budget);
    STEPS.iter().for_each(|row| search.take(row));
    let is_cut_short = search.reader.budget.is_spent() || search.findings.finders.is_full();
    Outcome { traces: search.findings.into_traces(), is_cut_short }
}

impl<'a> Search<'a> {
    /// The symbols in `finished` need no search.
    pub fn new(
        scene: &'a Scene<'a>,
        options: &'a Options,
        memories: &'a [&'a Trace],
        finished: Vec<Area>,
        budget: &'a mut Budget,
    ) -> Self {
        Search {
            is_close_up: false,
            grouped: 0,
            findings: Findings::new(budget.room_for_finders(), finished),
            reader: ClusterReader { scene, options, memories, judge: Judge::default(), budget },
        }
    }

    pub fn take(&mut self, row: &Row<Step>) {
        if !self.reader.budget.is_spent() {
            self.reader.options.run(row, || self.take_step(row.action));
        }
    }

    fn take_step(&mut self, step: Step) {
        match step {
            Step::Rows => self.sweep_and_read_the_obvious(),
            Step::LargeRows => self.sweep_large_layers(),
            Step::Columns => self.sweep_columns(),
            Step::Retouched(retouch) => {
                self.sweep(Pass { retouch, is_keen: true, ..Pass::default() }, 0..=usize::MAX)
            }
            Step::Pairs => {
                self.read(group::pairs(&self.findings.finders, &|index| self.findings.is_free(index)))
            }
            Step::Modules => self.reader.trace_modules(&mut self.findings),
            Step::WithoutHeader => {
                self.refit_finders();
                self.read_without_header();
            }
            Step::CloseLook => self.look_closely(),
            Step::LastPlaces => self.read_in_last_places(),
        }
        let count = self.findings.finders.all.len();
        if std::mem::replace(&mut self.grouped, count) < count {
            self.read(self.free_triples());
            if self.reader.options.wants_lone_finders() {
                self.read(group::singles(&self.findings.finders, &|index| self.findings.is_free(index)));
            }
            self.reader.budget.charge_loose_finders(self.findings.unspent_count());
        }
    }

    fn read(&mut self, clusters: Vec<Cluster>) {
        self.reader.read_all(clusters, &mut self.findings);
    }

    fn free_triples(&self) -> Vec<Cluster> {
        group::triples(&self.findings.finders, &|index| self.findings.is_free(index))
    }

    fn sweep(&mut self, pass: Pass, sizes: RangeInclusive<usize>) {
        let (Findings { areas, finders, .. }, families) =
            (&mut self.findings, self.reader.options.families());
        find::scan(self.reader.scene, pass, sizes, &families, areas, finders);
    }

    /// Goes from the coarsest layer to the finest, and reads a clear symbol as soon as it has its finders.
    /// A symbol's own data holds most of a photo's false finders, and the finer layers then leave it out.
    fn sweep_and_read_the_obvious(&mut self) {
        let (layers, effort) = (&self.reader.scene.layers, self.reader.options.effort);
        for (number, plane) in layers.iter().enumerate().rev() {
            let (size, known) = (plane.pixels(), self.findings.finders.all.len());
            if size > LARGE_LAYER {
                continue;
            }
            // Once every finder belongs to a symbol, a large layer can add only tiny symbols, so its smooth
            // parts are skipped.
            let skips_smooth = effort < Effort::Thorough && size > SMALL_LAYER && self.findings.is_complete();
            let is_keen = effort > Effort::Fast && size <= SMALL_LAYER && !self.is_close_up;
            self.sweep(Pass { skips_smooth, is_keen, ..Pass::default() }, size..=size);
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

    fn sweep_large_layers(&mut self) {
        let effort = self.reader.options.effort;
        let is_keen = effort > Effort::Fast && self.findings.loose_finders().next().is_none();
        if effort > Effort::Fast || !self.findings.is_complete() {
            let skips_smooth = is_keen && effort < Effort::Thorough;
            self.sweep(Pass { is_keen, skips_smooth, ..Pass::default() }, LARGE_LAYER + 1..=usize::MAX);
        }
    }

    fn sweep_columns(&mut self) {
        let ClusterReader { scene, options, .. } = self.reader;
        let is_keen = options.effort > Effort::Fast && scene.layers[0].pixels() <= SMALL_LAYER;
        let lacks_partners = |finder: &&Finder| match is_keen {
            true => finder.is_fair(),
            false => finder.is_clear() && finder.family == Family::HanXin,
        };
        let loose = self.findings.free_finders().filter(lacks_partners);
        if let Some(finest) = loose.map(|finder| scene.layer_for(finder.frame.narrowest()).1.pixels()).max() {
            self.sweep(Pass { columns: true, is_keen, ..Pass::default() }, 0..=finest.max(SMALL_LAYER));
        }
    }

    fn refit_finders(&mut self) {
        for finder in self
            .findings
            .unspent_mut()
            .filter(|own| own.family == Family::Qr && own.is_apart)
            .take(MAX_REFITS)
        {
            finder.frame =
                find::refit(&self.reader.scene.lens(finder.frame.narrowest(), finder.inverted), finder.frame);
        }
        self.reader.judge.start_again();
        // The likeliest clusters are read now, and the rest when the step ends.
        self.grouped = 0;
        self.read(self.free_triples().into_iter().take(MAX_REFITS).collect());
    }

    /// Under heavy blur no header shows. If a close-up has just one right angle of finders, it is tried all the
    /// same, and reported as an unread symbol if the finders are clear.
    fn read_without_header(&mut self) {
        let (&ClusterReader { scene, options, .. }, findings) = (&self.reader, &self.findings);
        let Findings { finders, .. } = findings;
        let mut clusters =
            group::triples(finders, &|index| findings.is_free(index) && finders.all[index].is_apart);
        clusters.retain(|cluster| cluster.is_whole(finders));
        let [cluster] = &clusters[..] else { return };
        let is_plain = cluster.finders().all(|index| finders.all[index].is_clear())
            && findings.loose_finders().count() == cluster.members.len();
        let mut hypotheses: Vec<_> =
            cluster.sightings(scene, finders).into_iter().filter_map(Hypothesis::nearest).collect();
        sort_by_number(&mut hypotheses, |hypothesis| f32::from(hypothesis.sighting.is_mirrored()));
        if hypotheses.first().is_some_and(|first| is_plain || !findings.has_symbol_at(first.middle())) {
            let attempted = Reader::read(scene, options, &hypotheses, None);
            self.reader.record(attempted, if is_plain { CERTAIN_SCORE } else { 0.0 }, &mut self.findings);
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
