//! The fewest symbols that must be read from seeded sets of hard simulated pictures, by kind.
//!
//! The sets reach past what can be read, and no floor says how a symbol is read. So a stage may be replaced by
//! any that reads as much. Each floor lies a little under today's count: raise it when you pass it.

use std::collections::BTreeSet;

use hcc2d_decode::{Decoder, Effort};
use hcc2d_sim::Trial;
use rayon::prelude::*;

/// The pictures of each scene, and of each condition over all its modes.
const PICTURES: usize = 6;

/// Scenes, and conditions in their strained form, each with its floor. Those of which little is read share a
/// floor, so that none depends on a single picture.
const FLOORS: &[(&str, usize)] = &[
    ("print", 5),
    ("screen", 5),
    ("blur", 3),
    ("shadow", 4),
    ("glare", 5),
    ("dim", 2),
    ("moire", 6),
    ("steep", 3),
    ("can", 5),
    ("wavy", 3),
    ("small", 3),
    ("close-up", 6),
    ("dense", 2),
    ("recompressed", 2),
    ("blots", 5),
    ("lost-finder", 3),
    ("lost-strips", 3),
    ("no-quiet-zone", 4),
    ("mirrored", 5),
    ("inverted", 4),
    ("dots", 3),
    ("round", 4),
    ("dotted-finders", 5),
    ("gaps", 5),
    ("punched", 5),
    ("hollow-finders", 4),
    ("pale-finders", 4),
    ("pale-modules", 4),
    ("equal-brightness", 5),
    ("cut-side", 4),
    ("specks", 5),
    ("dead-dots", 5),
    ("feed-bands", 4),
    ("feed-slip", 3),
    ("terminal-gaps", 4),
    ("fisheye", 3),
    ("sheen", 2),
    ("glare-on-finder", 4),
    ("tiny-on-a-page", 5),
    ("tiny-beside-large", 11),
    ("stained-sheet", 84),
    ("two-inks-on-clear", 11),
    ("tiny-in-a-drawing", 5),
    ("fading-film", 25),
    ("fine-print", 5),
    ("faint-on-a-page", 5),
    ("stencilled", 5),
    ("over-a-picture", 5),
    ("bright-inks", 4),
    ("rainbow", 5),
    ("phone", 2),
    ("nested", 11),
    ("interlaced", 5),
    ("screen-in-a-room", 16),
    ("heavy-blur open-finders restyled-finders grazing crumpled pale-in-frame", 6),
];

/// The first part of a kind's name, unless it is a photo that is not strained. photos.rs has those.
fn set_of(kind: &str) -> Option<&str> {
    kind.split_once('/')
        .map_or(Some(kind), |(condition, rest)| rest.ends_with("/strained").then_some(condition))
}

#[test]
fn every_kind_has_a_floor() {
    let kinds = Trial::kinds();
    let sets: BTreeSet<&str> = kinds.iter().filter_map(|kind| set_of(kind)).collect();
    assert_eq!(sets, FLOORS.iter().flat_map(|(sets, _)| sets.split(' ')).collect());
}

#[test]
fn every_floor_holds() {
    let kinds = Trial::kinds();
    let count_read = |set: &str| -> usize {
        let own: Vec<_> = kinds.iter().filter(|kind| set_of(kind) == Some(set)).collect();
        let cases =
            (0..).flat_map(|seed| own.iter().map(move |kind| (kind, seed))).take(PICTURES.max(own.len()));
        // Some scenes are what `thorough` is for.
        let decoder =
            Decoder::default().effort(if own[0] == set { Effort::Thorough } else { Effort::Normal });
        cases.map(|(kind, seed)| Trial::new(kind, seed).unwrap().count_read(&decoder)).sum()
    };
    let count = |&(sets, floor): &(&'static str, usize)| {
        let read: usize = sets.split(' ').map(count_read).sum();
        println!("{sets}: {read}, with a floor of {floor}");
        (read < floor).then_some((sets, read, floor))
    };
    assert_eq!(FLOORS.par_iter().filter_map(count).collect::<Vec<_>>(), []);
}
