//! Finds and reads every symbol of one picture, by working down the plan's passes.

use std::collections::{HashSet, VecDeque};
use std::ops::RangeInclusive;

use super::judge::{
    CERTAIN_SCORE, Judge, LIKELY_SCORE, MIN_SCORE, blur_allowance, surrounds_any, without_stranger,
};
use super::plan::{Effort, Levels, PASSES, Situation};
use super::symbol::{Attempted, Reader};
use super::{Budget, Options, Outcome, Trace};
use crate::find::{self, Area, CLEAR_QUALITY, Cluster, Family, Finders, Sweep, group};
use crate::geometry::encloses;
use crate::grid::Hypothesis;
use crate::grid::identify::hypotheses;
use crate::parallel::map_in_parallel;
use crate::pixels::Scene;
use crate::ranking::sort_by_number;

/// The likeliest clusters are tried a second time, for uneven rows.
const MAX_UNEVEN_CLUSTERS: usize = 8;

/// Symbols read side by side, between checks of the budget.
const MAX_WAVE: usize = 64;

/// A cluster that looks like a symbol, with its readings, the likeliest first.
struct Prospect {
    cluster: Cluster,
    hypotheses: Vec<Hypothesis>,
}

/// A symbol that could not be read.
struct Unread {
    trace: Trace,
    /// How much it looked like a symbol, up to 1.
    score: f32,
}

struct Search<'a> {
    scene: &'a Scene<'a>,
    options: &'a Options,
    memories: &'a [&'a Trace],
    finders: Finders,
    /// For each finder, whether it belongs to a symbol or lies inside one.
    spent: Vec<bool>,
    /// The clear finders of failed clusters that also had a poor one.
    second_chances: Vec<usize>,
    judge: Judge,
    /// As in [`Situation`].
    has_plain_symbol: bool,
    has_seen_large: bool,
    /// The symbols that need no more search: read, or tried in every way.
    areas: Vec<Area>,
    read: Vec<Trace>,
    failed: Vec<Unread>,
    budget: &'a mut Budget,
}

/// What a video's earlier frames say about this one.
#[derive(Clone, Copy, Default)]
pub(crate) struct Recall<'a> {
    /// The traces of the frame before that are worth a try where they were.
    pub memories: &'a [&'a Trace],
    /// Symbols of this frame that need no search.
    pub settled: &'a [&'a Trace],
}

pub(super) fn search_luminance<'a>(
    scene: &'a Scene<'a>,
    options: &'a Options,
    Recall { memories, settled }: Recall<'a>,
    budget: &'a mut Budget,
) -> Outcome {
    let mut search = Search {
        scene,
        options,
        memories,
        finders: Finders::new(budget.room_for_finders()),
        spent: Vec::new(),
        second_chances: Vec::new(),
        judge: Judge::default(),
        has_plain_symbol: false,
        has_seen_large: false,
        areas: settled.iter().map(|trace| trace.area()).collect(),
        read: Vec::new(),
        failed: Vec::new(),
        budget,
    };
    let families = options.families();
    for (levels, pass) in PASSES {
        search.has_plain_symbol |=
            !matches!(levels, Levels::Designed) && settled.len() + search.read.len() > 0;
        let Some(sizes) = options.effort.sizes((levels, pass), &search.situation()) else {
            continue;
        };
        if matches!(levels, Levels::Designed) && search.read.is_empty() && settled.is_empty() {
            search.reopen_failures();
        }
        search.has_seen_large |= matches!(levels, Levels::Large);
        let known = search.finders.all.len();
        if matches!(levels, Levels::Usual) {
            search.scan_and_read_the_obvious(pass, sizes, &families);
        } else {
            find::scan(scene, pass, sizes, &families, &search.areas, &mut search.finders);
        }
        search.spent.resize(search.finders.all.len(), false);
        if search.finders.all.len() > known {
            search.work_through(group::triples(&search.finders, &|index| search.is_free(index)));
            if options.wants_lone_finders() {
                search.work_through(group::singles(&search.finders, &|index| search.is_free(index)));
            }
            search.budget.charge_loose_finders(search.spent.iter().filter(|&&spent| !spent).count());
        }
        if search.budget.is_spent() {
            break;
        }
    }
    if !search.budget.is_spent() {
        search.grant_second_chances();
        search.work_through(group::pairs(&search.finders, &|index| search.is_free(index)));
    }
    if options.effort > Effort::Fast && settled.is_empty() && search.read.is_empty() {
        search.retry_by_one_arm();
    }
    search.revisit_memories();
    search.finish()
}

/// Whether two sets of finders led to the same symbol.
fn is_repeat(earlier: &Trace, later: &Trace) -> bool {
    earlier.message == later.message && encloses(&earlier.grid.outline(0.0), later.grid.middle())
}

impl Search<'_> {
    fn is_free(&self, index: usize) -> bool {
        !self.spent[index] && self.finders.is_credible(index)
    }

    /// Goes from the coarsest level to the finest. A symbol's own data holds most of a photo's false
    /// finders, and once it is read, the finer levels leave it out.
    fn scan_and_read_the_obvious(&mut self, pass: Sweep, sizes: RangeInclusive<usize>, families: &[Family]) {
        let all_sizes = self.scene.levels.iter().rev().map(|plane| plane.width * plane.height);
        for size in all_sizes.filter(|size| sizes.contains(size)) {
            let known = self.finders.all.len();
            let pass = self.options.effort.adapted(pass, size, &self.situation());
            find::scan(self.scene, pass, size..=size, families, &self.areas, &mut self.finders);
            self.spent.resize(self.finders.all.len(), false);
            let is_clear = |index: usize| !self.spent[index] && self.finders.all[index].is_clear();
            if size < self.scene.levels[0].width * self.scene.levels[0].height
                && (known..self.spent.len()).any(is_clear)
            {
                let mut clusters = group::triples(&self.finders, &is_clear);
                clusters.retain(|cluster| cluster.is_whole(&self.finders));
                self.judge.wants_only_obvious = true;
                self.work_through(clusters);
                self.judge.wants_only_obvious = false;
            }
        }
    }

    fn situation(&self) -> Situation {
        let free = (0..self.spent.len()).filter(|&index| self.is_free(index));
        let mut loose =
            free.map(|index| &self.finders.all[index]).filter(|finder| finder.quality >= CLEAR_QUALITY);
        let levels = loose.clone().map(|finder| self.scene.level_for(finder.frame.narrowest()).1);
        Situation {
            has_plain_symbol: self.has_plain_symbol,
            has_seen_large: self.has_seen_large,
            is_barren: self.finders.is_barren(),
            has_symbol: !self.areas.is_empty(),
            loose_level: levels.map(|plane| plane.width * plane.height).max(),
            has_loose_han_xin: loose.any(|finder| finder.family == Family::HanXin),
        }
    }

    /// Reads `clusters`, many at a time.
    fn work_through(&mut self, clusters: Vec<Cluster>) {
        let mut waiting = VecDeque::from(clusters);
        while !waiting.is_empty() && !self.budget.is_spent() {
            let wave = self.next_wave(&mut waiting);
            let read = |prospect: &Prospect| self.attempt(prospect);
            for (attempted, prospect) in map_in_parallel(&wave, read).into_iter().zip(wave) {
                if attempted.trace.as_ref().is_some_and(|trace| trace.message.is_none()) {
                    self.second_chances
                        .extend(group::clear_pair(&self.finders, &prospect.cluster).iter().flatten());
                }
                self.record(attempted, prospect.hypotheses[0].score);
            }
        }
    }

    fn attempt(&self, Prospect { hypotheses, .. }: &Prospect) -> Attempted {
        let read = |hypotheses: &[Hypothesis]| {
            Reader::read(self.scene, self.options, hypotheses, self.memory_of(&hypotheses[0]))
        };
        let Some(first) = without_stranger(self.scene, &hypotheses[0]).map(|rival| read(&[rival])) else {
            return read(hypotheses);
        };
        if first.trace.as_ref().is_some_and(|trace| trace.message.is_some()) {
            return first;
        }
        let second = read(hypotheses);
        Attempted { work: first.work + second.work, ..second }
    }

    /// Takes clusters that neither share a finder nor overlap, and so can be read side by side.
    fn next_wave(&mut self, waiting: &mut VecDeque<Cluster>) -> Vec<Prospect> {
        let (mut wave, mut deferred, mut reserved) = (Vec::new(), Vec::new(), HashSet::new());
        while wave.len() < MAX_WAVE && !self.budget.is_spent() {
            let Some(cluster) = waiting.pop_front() else { break };
            if cluster.finders().any(|index| self.spent[index]) {
                continue;
            }
            if cluster.finders().any(|index| reserved.contains(&index)) {
                deferred.push(cluster);
            } else if let Some(hypotheses) =
                self.judge.hypotheses(self.scene, &self.finders, &cluster, &self.read, self.budget)
            {
                let (outline, module_size) = (hypotheses[0].outline(), hypotheses[0].sighting.module_size());
                reserved.extend(self.finders.within(&outline, module_size).chain(cluster.finders()));
                wave.push(Prospect { cluster, hypotheses });
            }
        }
        deferred.into_iter().rev().for_each(|cluster| waiting.push_front(cluster));
        wave
    }

    fn record(&mut self, Attempted { trace, work }: Attempted, score: f32) {
        let Some(trace) = trace else { return };
        if self.read.iter().rev().take(MAX_WAVE).any(|earlier| is_repeat(earlier, &trace)) {
            return;
        }
        self.budget.charge_reading(&trace, work);
        let is_read = trace.message.is_some();
        let (area, has_block) = (trace.area(), is_read || trace.corrector.progress() > 0.0);
        if !has_block && surrounds_any(&area.outline, &trace.sighting, &self.read) {
            return;
        }
        // A symbol that has had every attempt keeps its finders, or each false finder in its data would start it again.
        if has_block || score >= CERTAIN_SCORE {
            for index in self.finders.within(&area.outline, trace.sighting.module_size()) {
                self.spent[index] = true;
            }
            self.areas.push(area);
        }
        if is_read {
            self.read.push(trace);
        } else {
            self.failed.push(Unread { trace, score });
        }
    }

    /// Frees two true finders to be tried as a pair. With a false third one they may have given a
    /// grid that was half right, and been counted as spent.
    fn grant_second_chances(&mut self) {
        let read: Vec<Area> = self.read.iter().map(Trace::area).collect();
        for &index in &self.second_chances {
            let place = self.finders.all[index].frame.origin;
            self.spent[index] &= read.iter().any(|area| area.holds(place));
        }
    }

    /// Lets the search into the places of symbols that gave not one block: their finders may have been wrong.
    fn reopen_failures(&mut self) {
        let partly_read = self.failed.iter().filter(|unread| unread.trace.corrector.progress() > 0.0);
        self.areas = partly_read.map(|unread| unread.trace.area()).collect();
        for (finder, spent) in self.finders.all.iter().zip(&mut self.spent) {
            *spent &= finder.quality < CLEAR_QUALITY
                || self.areas.iter().any(|area| area.holds(finder.frame.origin));
        }
    }

    /// Groups the finders again, as those of a symbol whose rows or columns are unevenly spaced.
    fn retry_by_one_arm(&mut self) {
        self.judge.start_again_by_one_arm();
        let mut clusters = group::triples(&self.finders, &|index| self.is_free(index));
        clusters.truncate(MAX_UNEVEN_CLUSTERS);
        self.work_through(clusters);
    }

    fn memory_of(&self, hypothesis: &Hypothesis) -> Option<&Trace> {
        let is_same = |last: &&Trace| {
            last.grid.side() == hypothesis.version.side()
                && encloses(&last.grid.outline(0.0), hypothesis.middle())
        };
        self.memories.iter().copied().find(is_same)
    }

    /// Tries the last frame's symbols where they were, if this frame's finders did not lead there.
    fn revisit_memories(&mut self) {
        for last in self.memories {
            let mut seen = self.read.iter().chain(self.failed.iter().map(|unread| &unread.trace));
            if seen.any(|trace| encloses(&trace.grid.outline(0.0), last.grid.middle())) {
                continue;
            }
            let still_there = hypotheses(self.scene, &last.sighting)
                .into_iter()
                .find(|found| found.version.side() == last.grid.side());
            if let Some(hypothesis) = still_there.filter(|found| found.score >= MIN_SCORE) {
                let score = hypothesis.score;
                self.record(Reader::read(self.scene, self.options, &[hypothesis], Some(last)), score);
            }
        }
    }

    /// Keeps one failure for each place, and only those that surely were symbols.
    fn finish(mut self) -> Outcome {
        sort_by_number(&mut self.failed, |unread| -unread.score);
        let mut areas: Vec<Area> = self.read.iter().map(Trace::area).collect();
        for Unread { trace, score } in self.failed {
            let is_symbol =
                score + blur_allowance(&trace.sighting) >= LIKELY_SCORE || trace.corrector.progress() > 0.0;
            if is_symbol && !areas.iter().any(|area| area.holds(trace.grid.middle())) {
                areas.push(trace.area());
                self.read.push(trace);
            }
        }
        Outcome { traces: self.read, is_cut_short: self.budget.is_spent() || self.finders.is_full() }
    }
}
