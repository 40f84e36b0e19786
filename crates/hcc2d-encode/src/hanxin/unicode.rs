//! Unicode mode: groups of equally long UTF-8 characters, as differences from each byte's minimum.

use hcc2d_spec::bits::BitWriter;
use hcc2d_spec::hanxin::modes::{UNICODE, UNICODE_COUNT_BITS, UNICODE_END};

/// Longer groups would save under a quarter of a bit a character, and the search is quadratic in this.
const MAX_GROUP: usize = 511;

/// The smallest and largest value of each byte of a group's characters.
struct Group {
    ranges: Vec<(u8, u8)>,
    count: usize,
}

impl Group {
    fn of_width(width: usize) -> Group {
        Group { ranges: vec![(u8::MAX, 0); width], count: 0 }
    }

    fn add(&mut self, character: &[u8]) {
        for ((low, high), &byte) in self.ranges.iter_mut().zip(character) {
            (*low, *high) = (byte.min(*low), byte.max(*high));
        }
        self.count += 1;
    }

    fn difference_widths(&self) -> impl Iterator<Item = usize> {
        self.ranges.iter().map(|(low, high)| 8 - (high - low).leading_zeros() as usize)
    }

    /// The count's prefix is this many ones and a zero.
    fn count_class(&self) -> usize {
        UNICODE_COUNT_BITS.iter().take_while(|&&width| self.count >> width > 0).count()
    }

    fn bits(&self) -> usize {
        let count_bits = self.count_class() + 1 + UNICODE_COUNT_BITS[self.count_class()];
        4 + count_bits + 12 * self.ranges.len() + self.count * self.difference_widths().sum::<usize>()
    }
}

pub(super) fn write(stream: &mut BitWriter, text: &str) {
    let characters: Vec<&[u8]> = text.split_inclusive(|_| true).map(str::as_bytes).collect();
    // For each start: the fewest bits for the rest, and the length of the first group on that way.
    let mut best = vec![(0, 0); characters.len() + 1];
    for start in (0..characters.len()).rev() {
        let mut group = Group::of_width(characters[start].len());
        let alike = characters[start..]
            .iter()
            .take(MAX_GROUP)
            .take_while(|next| next.len() == characters[start].len());
        let choices = alike.map(|character| {
            group.add(character);
            (group.bits() + best[start + group.count].0, group.count)
        });
        best[start] = choices.min().unwrap_or_default();
    }

    stream.push(UNICODE, 4);
    let mut start = 0;
    while start < characters.len() {
        write_group(stream, &characters[start..start + best[start].1]);
        start += best[start].1;
    }
    stream.push(UNICODE_END, 4);
}

fn write_group(stream: &mut BitWriter, characters: &[&[u8]]) {
    let mut group = Group::of_width(characters[0].len());
    characters.iter().for_each(|character| group.add(character));
    stream.push(group.ranges.len() as u32, 4);
    stream.push(!1, group.count_class() + 1);
    stream.push(group.count as u32, UNICODE_COUNT_BITS[group.count_class()]);
    group.difference_widths().for_each(|width| stream.push(width as u32, 4));
    group.ranges.iter().for_each(|&(low, _)| stream.push(low.into(), 8));
    for character in characters {
        for ((byte, (low, _)), width) in character.iter().zip(&group.ranges).zip(group.difference_widths()) {
            stream.push((byte - low).into(), width);
        }
    }
}
