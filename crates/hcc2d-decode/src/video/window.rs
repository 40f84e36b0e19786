//! The latest few frames of a place where every frame blends two symbols.

use std::sync::Arc;

use super::band;
use super::glimpse::{Glimpse, header_of};
use crate::classify::Labels;
use crate::classify::blend::{Ramp, Unblended, unblend};
use crate::classify::{Model, Sharpened, Shown};
use crate::correct::Reach;
use crate::correct::{Corrector, Seams};
use crate::sample::Samples;
use crate::search::Trace;

/// A symbol that does not read waits until the window has this many frames. A fourth would gain under 1%.
const MAX_FRAMES: usize = 3;

/// The share of the ramp's latest move that goes into its speed.
const DRIFT_GAIN: f32 = 0.3;

/// One frame's view of the place.
#[derive(Clone)]
pub(super) struct Exposure {
    pub glimpse: Arc<Glimpse>,
    /// The frame after the model's first stage, and after its second once that has been needed.
    pub first: Arc<Sharpened>,
    second: Option<Arc<Sharpened>>,
}

impl Exposure {
    pub fn new(glimpse: Glimpse, model: &Model) -> Exposure {
        Exposure { first: model.apply(&glimpse.samples).into(), glimpse: glimpse.into(), second: None }
    }
}

#[derive(Clone)]
pub(super) struct Window {
    /// The first two frames show the symbol that is read next.
    frames: Vec<Exposure>,
    /// What is known of the symbol that the first starts with.
    before: Arc<Labels>,
    /// The first frame's ramp, and how far it moves with each frame, as camera and screen have different clocks.
    ramp: Ramp,
    drift: f32,
}

/// A torn frame with the two symbols that it showed, for the model to learn from.
pub(super) struct Solved {
    frame: Arc<Glimpse>,
    symbols: [Arc<Labels>; 2],
    ramp: Ramp,
}

impl Solved {
    pub fn lesson(&self) -> (&Samples, Shown<'_>) {
        (&self.frame.samples, self.ramp.between([&self.symbols[0], &self.symbols[1]]))
    }
}

impl Window {
    /// Opens a window on `last`, which gave the trace `before`, if that and `now` seem to be torn along one band.
    pub fn open(last: &Exposure, now: &Exposure, before: &Trace, may_probe: bool) -> Option<Window> {
        // The labels of a symbol that did not read may be of a blend, and so say nothing.
        let mut labels = before.labels.clone();
        labels.weigh(&vec![0.0; labels.index.len()]);
        let before = Arc::new(before.corrector.confirmed(labels));
        let ramp = band::find([&last.first, &now.first], &now.glimpse, &before, may_probe)?;
        Some(Window { frames: vec![last.clone()], before, ramp, drift: 0.0 })
    }

    /// Whether the band still crosses the symbol.
    pub fn is_useful(&self) -> bool {
        self.ramp.crosses_symbol()
    }

    /// Adds a frame, and tries the oldest symbol. It is placed where `now` has the finders.
    pub fn read(&mut self, now: &Exposure, model: &Model, may_retry: bool) -> Option<(Trace, Solved)> {
        self.frames.push(now.clone());
        let mut symbols = self.unblended();
        let mut corrector = Corrector::new(header_of(now.glimpse.version, |index| symbols[1].index[index])?);
        corrector.seams = Seams::Two;
        corrector.correct(&symbols[1], if may_retry { Reach::Errors } else { Reach::Bits });

        // A long window means that the symbols are hard, so its newest frame gets a better pass for their sake.
        let (newest, is_retried) = (self.frames.len() - 1, may_retry && corrector.progress() < 1.0);
        if is_retried {
            symbols[1] = corrector.confirmed(std::mem::take(&mut symbols[1]));
        }
        for number in 0..=newest {
            let (ramp, frame) = (self.ramp_of(number), &mut self.frames[number]);
            let is_wanted = if number < 2 { is_retried } else { frame.second.is_none() };
            if is_wanted {
                let guess = ramp.between([&symbols[number], &symbols[number + 1]]);
                frame.second = Some(model.apply_again(&frame.glimpse.samples, &frame.first, &guess).into());
            }
        }
        if is_retried {
            symbols = self.unblended();
            corrector.correct(&symbols[1], Reach::Bits);
        }

        let mut symbols = symbols.into_iter();
        let (before, labels) = symbols.next().zip(symbols.next())?;
        let symbols = [before, corrector.confirmed(labels.clone())].map(Arc::new);
        let trace = now.glimpse.trace(labels, corrector);
        let (first, is_read) = (&self.frames[0], trace.message.is_some());
        let ramp = self.ramp.refitted(&first.first, [&symbols[0], &symbols[1]], is_read);
        let solved = Solved { frame: first.glimpse.clone(), symbols, ramp };
        if is_read || self.frames.len() >= MAX_FRAMES {
            self.drift += DRIFT_GAIN * (ramp.middle - self.ramp.middle);
            (self.ramp, self.before) = (ramp.raised(self.drift), solved.symbols[1].clone());
            self.frames.remove(0);
        } else {
            self.ramp = ramp;
        }
        Some((trace, solved))
    }

    fn ramp_of(&self, frame: usize) -> Ramp {
        self.ramp.raised(frame as f32 * self.drift)
    }

    fn unblended(&self) -> Vec<Labels> {
        let frames = self.frames.iter().enumerate();
        let frames =
            frames.map(|(number, own)| (&**own.second.as_ref().unwrap_or(&own.first), self.ramp_of(number)));
        let Unblended { symbols, .. } = unblend(&frames.collect::<Vec<_>>(), &self.before);
        symbols
    }
}
