//! Every row of the decoder's plan reads something that no other row does.

use hcc2d_decode::{Decoder, stages};
use hcc2d_sim::Trial;

/// A row, and the kind and seed of a simulated picture that needs it. `measure plan --only ROW` finds such pictures.
const WITNESSES: &[(&str, &str, u64)] = &[
    ("rows", "small/microqr", 100),
    ("rows-large", "tiny-on-a-page", 100),
    ("rows-fine-detail", "tiny-beside-large", 100),
    ("columns", "recompressed/hanxin/strained", 100),
    ("rows-narrow", "glare/qr/strained", 3),
    ("columns-narrow", "glare/microqr/strained", 9),
    ("rows-sharpened", "small/qr/strained", 30),
    ("rows-narrow-tiny", "faint-on-a-page", 28),
    ("reopen-failures", "worn-header", 4),
    ("rows-softened", "dotted-finders/qr/strained", 2),
    ("shapes", "pale-finders/qr/strained", 11),
    ("pairs", "terminal-gaps/qr", 100),
    ("uneven-rows", "worn-header", 32),
    ("straightened", "shadow/microqr", 43),
    ("flattened", "wavy/microqr/strained", 7),
    ("modules", "restyled-finders/qr", 0),
    ("last-places", "fading-film", 2007),
    ("hue", "equal-brightness/qr", 100),
    ("one-field", "interlaced", 4),
    ("other-ground", "two-inks-on-clear", 100),
    ("finer-drawing", "tiny-in-a-drawing", 100),
    ("without-one-finder", "stained-sheet", 2003),
    ("remembered", "fading-film", 3005),
    ("nearest", "over-a-picture", 13),
    ("locked", "small/microqr/strained", 100),
    ("whole-modules", "phone", 29),
    ("inks-flat", "fine-print", 1036),
    ("inks", "fine-print", 1036),
    ("patchy", "stencilled", 12),
    ("moments", "steep/rmqr/strained", 8),
    ("pinpoint", "over-a-picture", 17),
    ("grown-limber", "wavy/hcc2d4/strained", 4),
    ("followed", "wavy/rmqr/strained", 4),
    ("strips-model1", "lost-strips/hcc2d8", 1),
    ("stiff", "blur/microqr/strained", 52),
    ("ruled", "feed-slip/qr", 5),
    ("dithered", "dim/hanxin/strained", 5),
    ("tinted", "bright-inks", 0),
    ("strips-model2", "lost-strips/hcc2d8", 5),
    ("header", "worn-header", 38),
    ("one-channel", "rainbow", 63),
    ("middles", "false-alignment", 458),
    ("grown", "false-alignment", 38),
    ("gamma-stiff", "heavy-blur/microqr", 3),
    ("gamma-flat", "heavy-blur/microqr", 102),
    ("mode", "false-strips", 203),
    ("gamma-model1", "false-strips", 49),
    ("gamma-model2", "glare/hcc2d4/strained", 5),
    ("version-grown", "wavy/hcc2d8/strained", 6),
    ("grown-stiff-long", "blur/hcc2d4/strained", 6),
    ("mode-moments", "shadow/color16/strained", 0),
];

#[test]
fn the_witnesses_are_those_of_the_plan() {
    let rows: Vec<&str> = stages::rows().into_iter().map(|(name, _)| name).collect();
    assert_eq!(rows, WITNESSES.iter().map(|&(row, ..)| row).collect::<Vec<_>>());
}

#[test]
fn each_witness_reads_less_without_its_row() {
    let is_needless = |&(&(row, kind, seed), (_, effort)): &(&(&str, &str, u64), _)| {
        let (trial, decoder) = (Trial::new(kind, seed).unwrap(), Decoder::default().effort(effort));
        trial.count_read(&stages::without_rows(decoder.clone(), &[row])) >= trial.count_read(&decoder)
    };
    let needless: Vec<_> = WITNESSES.iter().zip(stages::rows()).filter(is_needless).collect();
    assert!(needless.is_empty(), "{needless:?}");
}
