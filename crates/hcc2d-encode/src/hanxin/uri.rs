//! URI mode: the shortest spelling in its three sets of characters and fragments.

use hcc2d_spec::bits::BitWriter;
use hcc2d_spec::hanxin::modes::{EXTENDED, URI};
use hcc2d_spec::hanxin::uri::{END, UriSet, sets};

use crate::EncodeError;

/// The next fragment on the shortest way to the end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    bits: usize,
    set: usize,
    value: usize,
}

pub(super) fn write(stream: &mut BitWriter, bytes: &[u8]) -> Result<(), EncodeError> {
    let sets = sets();
    let is_known = |byte: &u8| sets[2].fragments.iter().any(|fragment| fragment.as_bytes() == [*byte]);
    if let Some(offset) = bytes.iter().position(|byte| !is_known(byte)) {
        return Err(EncodeError::NotUri(offset));
    }

    // For each position and set: the best way on that starts with a fragment of that set.
    let mut best: Vec<Vec<Choice>> = vec![Vec::new(); bytes.len()];
    let next_choice = |best: &[Vec<Choice>], position: usize, current: Option<usize>| {
        let entering =
            |choice: &Choice| entry(&sets, current, choice.set).iter().map(|field| field.1).sum::<usize>();
        best.get(position)?
            .iter()
            .map(|choice| Choice { bits: choice.bits + entering(choice), ..*choice })
            .min()
    };
    for position in (0..bytes.len()).rev() {
        for (set, table) in sets.iter().enumerate() {
            let matching = table
                .fragments
                .iter()
                .enumerate()
                .filter(|(_, text)| bytes[position..].starts_with(text.as_bytes()));
            let choices = matching.map(|(value, text)| {
                let rest = next_choice(&best, position + text.len(), Some(set))
                    .map_or(table.width, |next| next.bits);
                Choice { bits: table.width + rest, set, value }
            });
            let shortest = choices.min();
            best[position].extend(shortest);
        }
    }

    stream.push(EXTENDED << 4 | URI, 8);
    let (mut position, mut current) = (0, None);
    while let Some(Choice { set, value, .. }) = next_choice(&best, position, current) {
        entry(&sets, current, set).into_iter().for_each(|(value, width)| stream.push(value, width));
        stream.push(value as u32, sets[set].width);
        (position, current) = (position + sets[set].fragments[value].len(), Some(set));
    }
    if let Some(set) = current {
        stream.push(sets[set].terminator(), sets[set].width);
    }
    stream.push(END, 3);
    Ok(())
}

/// The (value, width) fields that lead from the current set into `next`.
fn entry(sets: &[UriSet], current: Option<usize>, next: usize) -> Vec<(u32, usize)> {
    let indicator = (next as u32 + 1, 3);
    let Some(current) = current else { return vec![indicator] };
    let set = &sets[current];
    match set.jumps.iter().position(|&target| target == next) {
        _ if current == next => Vec::new(),
        Some(jump) => vec![((set.fragments.len() + jump) as u32, set.width)],
        None => vec![(set.terminator(), set.width), indicator],
    }
}
