//! Labels a symbol that no frame shows alone.
//!
//! A row of a camera's sensor is exposed for some time, so the rows that it reads as the screen changes
//! see a blend of two symbols. If that happens in every frame, a symbol is blended with the one before it
//! in one frame, and with the one after it in the next. So each module has a chain of colours, of which the
//! first is known and each frame shows two. The likeliest chain is found as in Viterbi's algorithm.
//! Each further frame halves the errors where the blend is even.

use multiversion::multiversion;

use super::Ramp;
use crate::classify::curves::cubics;
use crate::classify::nearest::{LANES, Lanes, Nearest, lanes, transformed};
use crate::classify::{Color, Labels, Sharpened};

/// If another symbol's share in a stretch of modules is below this, it is ignored.
const FAINT: f32 = 0.06;

/// The certainty of the later symbols' labels. They only serve to predict the blend, which a wrong one hardly changes.
const GUESS_CERTAINTY: f32 = 4.0;

pub(crate) struct Unblended {
    /// There is one more symbol than there are frames. The second is the one that is wanted.
    pub symbols: Vec<Labels>,
    /// The sum of the squared distances of the blended modules from what these labels would give.
    pub misfit: f32,
}

/// One torn frame, whitened so that its noise is the same in all directions.
struct Torn<'a> {
    frame: &'a Sharpened,
    shares: Vec<f32>,
    /// For each first and second colour, their blend as a cubic in the share.
    blends: Vec<[Color; 4]>,
}

/// `frames` are two or more in a row, and `before` is what is known of the symbol that the first starts with.
pub(crate) fn unblend(frames: &[(&Sharpened, Ramp)], before: &Labels) -> Unblended {
    let torn = |&(frame, ramp): &(_, Ramp)| Torn {
        frame,
        shares: ramp.shares(),
        blends: cubics(&frame.stage.scatter, &frame.stage.bends),
    };
    let frames: Vec<Torn> = frames.iter().map(torn).collect();
    // Before the ramp, each frame shows the symbol that it starts with, and after the ramp the next one.
    let mut symbols = vec![before.clone()];
    for (number, Torn { frame, shares, .. }) in frames.iter().enumerate() {
        let mut symbol = frames.get(number + 1).map_or(frame, |next| &next.frame).labels.clone();
        overlay(&mut symbol.index, &frame.labels.index, shares);
        for (bits, own) in symbol.certainty.iter_mut().zip(&frame.labels.certainty) {
            overlay(bits, own, shares);
        }
        symbols.push(symbol);
    }
    let misfit = label_blends(&frames, &mut symbols);
    Unblended { symbols, misfit }
}

/// Takes the `later` values where they have the larger share.
fn overlay<T: Copy>(values: &mut [T], later: &[T], shares: &[f32]) {
    for ((value, &later), &share) in values.iter_mut().zip(later).zip(shares) {
        *value = if share > 0.5 { later } else { *value };
    }
}

/// For one label of a symbol: the best label of the next symbol, and the total distance of the chain from there.
#[derive(Clone, Copy)]
struct Link {
    label: Lanes,
    distance: Lanes,
}

/// Labels the stretches of modules that are blended, and returns their misfit.
#[multiversion(targets("x86_64+avx2"))]
fn label_blends(frames: &[Torn], symbols: &mut [Labels]) -> f32 {
    let (scatter, known_certainty) = (&frames[0].frame.stage.scatter, symbols[0].least_certainty(f32::MAX));
    let (colors, count, axes) =
        (scatter.centers.len(), frames.len() as f32, frames[0].frame.channels.len() as f32);
    let unlinked = Link { label: [0.0; LANES], distance: [f32::MAX; LANES] };
    let (mut links, mut misfit) = (vec![unlinked; frames.len() * colors], 0.0);
    let Labels { index, certainty: leads } = std::mem::take(&mut symbols[1]);
    let (mut found, mut totals) =
        (Nearest { distance: vec![0.0; index.len()], index, leads }, vec![[0.0; LANES]; colors]);
    // The samples that are left over lie in the margin.
    for start in (0..scatter.noise.len() / LANES).map(|stretch| stretch * LANES) {
        let total: f32 =
            frames[..2].iter().map(|torn| torn.shares[start..][..LANES].iter().sum::<f32>()).sum();
        if !(FAINT..1.0 - FAINT).contains(&(total / (2 * LANES) as f32)) {
            continue;
        }
        links.fill(unlinked);
        // From the last frame back to the second, each label is linked to the best one after it.
        for (number, torn) in frames.iter().enumerate().skip(1).rev() {
            let (own, later) = links[number * colors..].split_at_mut(colors);
            let (seen, share) = (whitened(torn.frame, start), lanes(&torn.shares, start));
            for (pair, blend) in torn.blends.iter().enumerate() {
                let (first, second) = (pair / colors, pair % colors);
                let ahead = later.get(second).map_or([0.0; LANES], |link| link.distance);
                own[first].offer(second, distances(ahead, &seen, &share, blend));
            }
        }
        // In the first frame, each label links to the best one before it. A squared distance is twice a log of odds.
        let (seen, share) = (whitened(frames[0].frame, start), lanes(&frames[0].shares, start));
        let (known, sure) = (&symbols[0].index[start..][..LANES], lanes(&known_certainty, start));
        for first in 0..colors {
            let mut doubt = [0.0; LANES];
            for lane in 0..LANES {
                doubt[lane] = if usize::from(known[lane]) == first { 0.0 } else { 2.0 * sure[lane] };
            }
            for (second, link) in links[..colors].iter_mut().enumerate() {
                link.offer(
                    first,
                    distances(doubt, &seen, &share, &frames[0].blends[first * colors + second]),
                );
            }
        }

        for (label, total) in totals.iter_mut().enumerate() {
            *total = std::array::from_fn(|lane| {
                links[label].distance[lane] + links[colors + label].distance[lane]
            });
        }
        found.decide(start, &totals);
        scatter.leads_to_certainties(&mut found, start..start + LANES, count, axes);

        let mut labels = std::array::from_fn(|lane| f32::from(found.index[start + lane]));
        write(&mut symbols[0].index[start..], followed(&links[..colors], &labels));
        for (symbol, links) in symbols[2..].iter_mut().zip(links.chunks(colors).skip(1)) {
            labels = followed(links, &labels);
            write(&mut symbol.index[start..], labels);
            symbol.certainty.iter_mut().for_each(|bits| bits[start..][..LANES].fill(GUESS_CERTAINTY));
        }
        misfit += lanes(&found.distance, start).iter().sum::<f32>();
    }
    symbols[1] = Labels { index: found.index, certainty: found.leads };
    misfit
}

impl Link {
    #[inline(always)]
    fn offer(&mut self, label: usize, distance: Lanes) {
        let Link { label: mut labels, distance: mut best } = *self;
        for lane in 0..LANES {
            let wins = distance[lane] < best[lane];
            labels[lane] = if wins { label as f32 } else { labels[lane] };
            best[lane] = if wins { distance[lane] } else { best[lane] };
        }
        *self = Link { label: labels, distance: best };
    }
}

#[inline(always)]
fn whitened(frame: &Sharpened, start: usize) -> [Lanes; 3] {
    transformed(&frame.channels, &frame.stage.scatter.metric, start)
}

/// `sums`, plus the squared distance of what was `seen` from one blend.
#[inline(always)]
fn distances(mut sums: Lanes, seen: &[Lanes; 3], share: &Lanes, [a, b, c, d]: &[Color; 4]) -> Lanes {
    for axis in 0..3 {
        for lane in 0..LANES {
            let at = share[lane];
            let error = seen[axis][lane] - a[axis] - at * (b[axis] + at * (c[axis] + at * d[axis]));
            sums[lane] += error * error;
        }
    }
    sums
}

/// The label that each of `labels` is linked to.
#[inline(always)]
fn followed(links: &[Link], labels: &Lanes) -> Lanes {
    let mut linked = [0.0; LANES];
    for (label, link) in links.iter().enumerate() {
        for lane in 0..LANES {
            linked[lane] += if labels[lane] == label as f32 { link.label[lane] } else { 0.0 };
        }
    }
    linked
}

#[inline(always)]
fn write(output: &mut [u8], labels: Lanes) {
    output.iter_mut().zip(labels).for_each(|(output, label)| *output = label as u8);
}
