//! Something to read and what it holds, for measuring and testing the rows of the decoder's plan.

use clap::ValueEnum;
use hcc2d_decode::{Decoded, Decoder, Mode};

use crate::{Condition, Specimen, Subject, scenes};

/// A simulated subject, made from the name of its kind and a seed.
pub struct Trial {
    /// What is read.
    pub subject: Subject,
    /// The symbols that it shows.
    pub specimens: Vec<Specimen>,
}

impl Trial {
    /// Every kind: `CONDITION/MODE`, the same with `/strained`, and the scenes that are more than one photo.
    pub fn kinds() -> Vec<String> {
        let names = photo_kinds().map(|(name, ..)| name);
        names.chain(scenes::ALL.iter().map(|(name, _)| name.to_string())).collect()
    }

    /// `None` for a kind that is not one of [`kinds`](Self::kinds).
    pub fn new(kind: &str, seed: u64) -> Option<Trial> {
        let Some((_, condition, mode, is_strained)) = photo_kinds().find(|(name, ..)| name == kind) else {
            let (_, make) = scenes::ALL.iter().find(|(name, _)| *name == kind)?;
            let (specimens, subject) = make(&mut fastrand::Rng::with_seed(seed));
            return Some(Trial { subject, specimens });
        };
        let sample = if is_strained { Condition::strained_sample } else { Condition::sample };
        let (specimen, picture) = sample(condition, mode, seed);
        Some(Trial { subject: Subject::Picture(picture), specimens: vec![specimen] })
    }

    /// How many of the specimens `decoder` reads.
    ///
    /// # Panics
    /// If it finds any other payload.
    pub fn count_read(&self, decoder: &Decoder) -> usize {
        let found = self.subject.symbols(decoder);
        let is_shown = |symbol: &Decoded| self.specimens.iter().any(|specimen| specimen.matches(symbol));
        assert!(found.iter().all(is_shown), "a wrong payload: {found:?}");
        self.specimens.iter().filter(|specimen| found.iter().any(|symbol| specimen.matches(symbol))).count()
    }
}

fn photo_kinds() -> impl Iterator<Item = (String, Condition, Mode, bool)> {
    Condition::value_variants().iter().flat_map(|&condition| {
        let name = condition.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default();
        Mode::ALL.iter().filter(move |&&mode| condition.suits(mode)).flat_map(move |&mode| {
            [
                (format!("{name}/{mode}"), condition, mode, false),
                (format!("{name}/{mode}/strained"), condition, mode, true),
            ]
        })
    })
}
