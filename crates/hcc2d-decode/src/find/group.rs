//! Which finders belong to one symbol.

use super::cluster::Member;
use super::finders::{CLEAR_QUALITY, FAIR_QUALITY};
use super::link::{Link, links};
use super::{CORNERS, Cluster, Family, Finder, Finders};
use crate::ranking::sort_by_number;

/// The most that two sides of a symbol differ in length, as their finders measure them.
const MAX_SIDE_RATIO: f32 = 1.6;

/// The sine of the narrowest angle between two sides, as the finder between them sees it.
const MIN_SQUARENESS: f32 = 0.75;

/// One finder of a symbol may be poor, but not all of them, unless a designer has changed them all alike.
/// Their qualities then differ by less than [`SAME_DESIGN`].
const MAX_FLAWS: f32 = 0.22;
const SAME_DESIGN: f32 = 0.06;

fn member(index: usize, slot: usize) -> Member {
    Member { index, corner: CORNERS[slot] }
}

/// Groups of three finders at a right angle, with a fourth where Han Xin has one. The likeliest come first.
pub(crate) fn triples(finders: &Finders, is_free: &dyn Fn(usize) -> bool) -> Vec<Cluster> {
    let all = &finders.all;
    let links: Vec<_> = (0..all.len())
        .map(|index| if is_free(index) { links(finders, index, is_free, false) } else { Vec::new() })
        .collect();
    let mut clusters = Vec::new();
    for (corner, own) in links.iter().enumerate() {
        for (first, second) in own.iter().flat_map(|first| own.iter().map(move |second| (first, second))) {
            let imbalance = (first.modules / second.modules).ln().abs();
            if first.heading.cross(second.heading) < MIN_SQUARENESS || imbalance > MAX_SIDE_RATIO.ln() {
                continue;
            }
            let mut members = vec![member(corner, 0), member(first.to, 1), member(second.to, 3)];
            let span = (first.modules * second.modules).sqrt();
            if super::cluster::corner_count(all[corner].family) == 4 {
                let closes = |link: &&Link| {
                    link.to != corner && (link.modules / span).ln().abs() < MAX_SIDE_RATIO.ln()
                };
                let from_second =
                    |link: &&Link| links[second.to].iter().filter(closes).any(|other| other.to == link.to);
                members.extend(
                    links[first.to].iter().filter(closes).find(from_second).map(|link| member(link.to, 2)),
                );
            }
            let flaws = members.iter().map(|member| 1.0 - all[member.index].quality).sum::<f32>()
                / members.len() as f32;
            let is_like_corner = |member: &Member| {
                all[member.index].is_apart
                    && (all[member.index].quality - all[corner].quality).abs() < SAME_DESIGN
            };
            if flaws > MAX_FLAWS && !members.iter().all(is_like_corner) {
                continue;
            }
            let cost = first.skew + second.skew + 2.0 * imbalance + 2.0 * flaws + 0.5 * span.ln()
                - members.len() as f32;
            let axes =
                [first.to, second.to].map(|partner| all[partner].frame.origin - all[corner].frame.origin);
            clusters.push(Cluster { members, axes, span, flaws, cost });
        }
    }
    sort_by_number(&mut clusters, |cluster| cluster.cost);
    clusters
}

/// Two finders as a side or a diagonal of a symbol whose others are lost. The likeliest come first.
pub(crate) fn pairs(finders: &Finders, is_free: &dyn Fn(usize) -> bool) -> Vec<Cluster> {
    let is_usable = |index: usize| is_free(index) && finders.all[index].quality >= FAIR_QUALITY;
    let mut clusters = Vec::new();
    for (index, diagonal) in (0..finders.all.len())
        .filter(|&index| is_usable(index))
        .flat_map(|index| [(index, false), (index, true)])
    {
        let own = &finders.all[index];
        for link in links(finders, index, &is_usable, diagonal).into_iter().filter(|link| link.to > index) {
            let (ahead, aside) = (link.heading, link.heading.turned());
            let squares: &[_] = if diagonal {
                &[(ahead - aside, ahead + aside, 2)]
            } else {
                &[(ahead, aside, 1), (ahead, -aside, 1)]
            };
            let flaws = 1.0 - (own.quality + finders.all[link.to].quality) / 2.0;
            clusters.extend(squares.iter().map(|&(x, y, corner)| Cluster {
                members: vec![member(index, 0), member(link.to, corner)],
                axes: [own.frame.step(x), own.frame.step(y)],
                span: link.modules,
                flaws,
                cost: 2.0 * (link.skew + flaws) + 0.5 * link.modules.ln(),
            }));
        }
    }
    sort_by_number(&mut clusters, |cluster| cluster.cost);
    clusters
}

/// QR finders on their own, as the corners of Micro QR or rMQR. The clearest come first.
pub(crate) fn singles(finders: &Finders, is_free: &dyn Fn(usize) -> bool) -> Vec<Cluster> {
    let is_usable = |&(index, finder): &(usize, &Finder)| {
        is_free(index) && finder.family == Family::Qr && finder.is_fair() && !finder.round
    };
    let alone = |(index, finder): (usize, &Finder)| Cluster {
        members: vec![member(index, 0)],
        axes: [finder.frame.across, finder.frame.down],
        span: 0.0,
        flaws: (CLEAR_QUALITY - finder.quality).max(0.0),
        cost: -finder.quality,
    };
    let mut clusters: Vec<Cluster> = finders.all.iter().enumerate().filter(is_usable).map(alone).collect();
    sort_by_number(&mut clusters, |cluster| cluster.cost);
    clusters
}
