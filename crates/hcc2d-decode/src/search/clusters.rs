//! Reads the symbols that clusters of finders make, many in parallel.

use std::collections::{HashSet, VecDeque};

use super::findings::{Findings, RECENT_SYMBOLS};
use super::judge::{Judge, without_one_finder};
use super::plan::WITHOUT_ONE_FINDER;
use super::symbol::{Attempted, Reader};
use super::{Budget, Options, Trace};
use crate::find::Cluster;
use crate::geometry::encloses;
use crate::grid::Hypothesis;
use crate::parallel::map_in_parallel;
use crate::pixels::Scene;

pub(super) struct ClusterReader<'a> {
    pub scene: &'a Scene<'a>,
    pub options: &'a Options,
    /// The symbols of a video's last frame.
    pub memories: &'a [&'a Trace],
    pub judge: Judge,
    pub budget: &'a mut Budget,
}

impl ClusterReader<'_> {
    /// Adds the symbols of `clusters` to `findings`. The likeliest clusters must come first.
    pub fn read_all(&mut self, clusters: Vec<Cluster>, findings: &mut Findings) {
        let mut waiting = VecDeque::from(clusters);
        while !waiting.is_empty() && !self.budget.is_spent() {
            let wave = self.next_wave(&mut waiting, findings);
            let attempts = map_in_parallel(&wave, |hypotheses| self.read(hypotheses));
            for (attempted, hypotheses) in attempts.into_iter().zip(wave) {
                self.record(attempted, hypotheses[0].score, findings);
            }
        }
    }

    /// Charges the budget for a symbol that was tried, and adds it to `findings`.
    pub fn record(&mut self, Attempted { trace, work }: Attempted, score: f32, findings: &mut Findings) {
        if let Some(trace) = trace.filter(|trace| !findings.is_repeat(trace)) {
            self.budget.charge_reading(&trace, work);
            findings.add(trace, score, false);
        }
    }

    /// Takes clusters that neither share a finder nor overlap, and so can be read in parallel. Gives the
    /// hypotheses of each, with the likeliest first.
    fn next_wave(&mut self, waiting: &mut VecDeque<Cluster>, findings: &Findings) -> Vec<Vec<Hypothesis>> {
        let (mut wave, mut deferred, mut reserved) = (Vec::new(), Vec::new(), HashSet::new());
        let mut modules = 0;
        while wave.len() < RECENT_SYMBOLS && modules <= self.budget.room_for_wave() && !self.budget.is_spent()
        {
            let Some(cluster) = waiting.pop_front() else { break };
            if cluster.finders().any(|index| findings.is_spent(index)) {
                continue;
            }
            if cluster.finders().any(|index| reserved.contains(&index)) {
                deferred.push(cluster);
            } else if let Some(hypotheses) =
                self.judge.hypotheses(self.scene, &findings.finders, &cluster, &findings.read, self.budget)
            {
                let (outline, module_size) = (hypotheses[0].outline(), hypotheses[0].sighting.module_size());
                reserved.extend(findings.finders.within(&outline, module_size).chain(cluster.finders()));
                modules += hypotheses[0].version.side().pow(2);
                wave.push(hypotheses);
            }
        }
        deferred.into_iter().rev().for_each(|cluster| waiting.push_front(cluster));
        wave
    }

    fn read(&self, hypotheses: &[Hypothesis]) -> Attempted {
        let read = |hypotheses: &[Hypothesis]| {
            Reader::read(self.scene, self.options, hypotheses, self.memory_of(&hypotheses[0]))
        };
        let rival = self.options.run(&WITHOUT_ONE_FINDER, || without_one_finder(self.scene, &hypotheses[0]));
        let Some(first) = rival.flatten().map(|rival| read(&[rival])) else { return read(hypotheses) };
        if first.trace.as_ref().is_some_and(|trace| trace.message.is_some()) {
            return first;
        }
        let second = read(hypotheses);
        Attempted { work: first.work + second.work, ..second }
    }

    fn memory_of(&self, hypothesis: &Hypothesis) -> Option<&Trace> {
        let is_same = |last: &&Trace| {
            last.grid.side() == hypothesis.version.side()
                && encloses(&last.grid.outline(0.0), hypothesis.middle())
        };
        self.memories.iter().copied().find(is_same)
    }
}
