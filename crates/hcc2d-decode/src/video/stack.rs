//! The mean of several frames of a symbol that none of them shows well enough.

use crate::classify::Classifier;
use crate::classify::adaptive::Seed;
use crate::correct::{Corrector, Seams};
use crate::filters::tent;
use crate::find::pattern::correlation;
use crate::message;
use crate::sample::Samples;
use crate::search::plan::Labeling;
use crate::search::{Trace, label_and_correct};

/// Frames of one symbol correlate far above this, and different symbols near 0.2.
const MIN_LIKENESS: f32 = 0.55;

/// Earlier frames keep this share of their weight with each new one, so about ten frames count.
const FADING: f32 = 0.9;

/// The samples of one unread symbol over several frames, each module weighted by how well it was seen.
pub(crate) struct Stack {
    mean: Samples,
    weights: Vec<f32>,
}

impl Stack {
    pub fn of(trace: &Trace) -> Stack {
        // Glare and blur spoil whole areas, so a module is judged with its neighbours.
        let clarity = trace.labels.least_certainty(6.0);
        let weights =
            tent(&clarity, trace.samples.width, 2).into_iter().map(|local| local.powi(4) + 1.0).collect();
        Stack { mean: trace.samples.clone(), weights }
    }

    pub fn resembles(&self, other: &Stack) -> bool {
        let (ours, theirs) = (&self.mean, &other.mean);
        // Two different symbols share their light, so compare the differences of neighbours, which leave it out.
        let steps = |samples: &Samples| {
            samples.channels[samples.channels.len() / 2]
                .windows(2)
                .map(|pair| pair[1] - pair[0])
                .collect::<Vec<_>>()
        };
        (ours.width, ours.channels.len()) == (theirs.width, theirs.channels.len())
            && correlation(steps(ours).into_iter().zip(steps(theirs))) >= MIN_LIKENESS
    }

    /// Makes `trace` a success if the stack reads. All blocks come from this one reading, so that none can come
    /// from another symbol.
    pub fn read_into(&self, trace: &mut Trace, classifier: Classifier) {
        let labeling = match classifier {
            Classifier::Euclidean => Labeling::Nearest,
            Classifier::Adaptive => Labeling::Adaptive(Seed::Envelope, 3),
        };
        let mut corrector = Corrector::new(trace.header());
        corrector.seams = Seams::Two;
        let labels = label_and_correct(&self.mean, labeling, None, &mut corrector).labels;
        if let Some(message) = message::read(&corrector) {
            (trace.labels, trace.corrector, trace.message) = (labels, corrector, Some(message));
        }
    }

    pub fn absorb(&mut self, earlier: &Stack) {
        self.weights.iter_mut().zip(&earlier.weights).for_each(|(weight, old)| *weight += FADING * old);
        for (values, old_values) in self.mean.channels.iter_mut().zip(&earlier.mean.channels) {
            for (index, value) in values.iter_mut().enumerate() {
                *value +=
                    (old_values[index] - *value) * FADING * earlier.weights[index] / self.weights[index];
            }
        }
    }
}
