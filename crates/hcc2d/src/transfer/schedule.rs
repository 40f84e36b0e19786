//! The order in which a transfer's shards are shown.
//!
//! Losses come in patterns. Glare hides one tile, and a slow receiver misses every second screen. A group of
//! shards survives only if such a loss costs it no more than its share. So each group is spread evenly over the
//! tiles, and over the *beats*: a screen's number modulo 2 and modulo 3.

use hcc2d_stream::Shape;

/// A receiver may see only one in this many screens.
const BEATS: [usize; 2] = [2, 3];

/// Each place is given to the best of this many groups. Looking at all would be slow for a large file.
const CANDIDATES: usize = 48;

/// An endless sequence of shards, from which each screen takes its symbols.
#[derive(Debug)]
pub(super) struct Schedule {
    /// One pass, as the shards' slots.
    slots: Vec<u32>,
    /// The symbols on a screen, in the layout that this was made for.
    tiles: usize,
}

impl Schedule {
    /// Groups take turns, so a gap takes only a few shards from each. All data comes before any parity.
    pub fn new(groups: &[Shape], tiles: usize) -> Schedule {
        let (mut slots, class_count) = (Vec::new(), tiles + BEATS.iter().sum::<usize>());
        // For each group, how many shards it has on each tile and on each beat.
        let mut tallies = vec![vec![0_u8; class_count]; groups.len()];
        let longest = groups.iter().map(|shape| shape.total()).max().unwrap_or(0);
        for (index, is_parity) in (0..longest).flat_map(|index| [(index, false), (index, true)]) {
            let is_due =
                |&group: &usize| index < groups[group].total() && (index >= groups[group].data) == is_parity;
            let mut waiting: Vec<usize> = (0..groups.len()).filter(is_due).collect();
            for next in 0..waiting.len() {
                let (screen, tile) = (slots.len() / tiles, slots.len() % tiles);
                let classes = [tile, tiles + screen % BEATS[0], tiles + BEATS[0] + screen % BEATS[1]];
                // Losing every other screen costs a group most, so that beat counts most.
                let crowding = |&candidate: &usize| {
                    let [tile, second, third] =
                        classes.map(|class| u32::from(tallies[waiting[candidate]][class]));
                    2 * tile + 4 * second + third
                };
                let best = (next..waiting.len()).take(CANDIDATES).min_by_key(crowding).unwrap_or(next);
                waiting.swap(next, best);
                classes.iter().for_each(|&class| tallies[waiting[next]][class] += 1);
                slots.push((index * groups.len() + waiting[next]) as u32);
            }
        }
        Schedule { slots, tiles }
    }

    /// The places in one pass. The last screen is filled up with the first shards.
    pub fn pass_length(&self) -> usize {
        self.slots.len().next_multiple_of(self.tiles)
    }

    /// The slot of shard `number` of the first pass.
    pub fn slot(&self, number: usize) -> usize {
        self.slots[number % self.slots.len()] as usize
    }

    /// The slot at any `place`. Each pass brings a shard to another tile and another beat, in case it was lost.
    pub fn slot_at(&self, place: usize) -> usize {
        let (pass, screens) = (place / self.pass_length(), self.pass_length() / self.tiles);
        // With an odd number of screens, each pass starts on another beat anyway.
        let skipped = if screens.is_multiple_of(2) { pass % screens } else { 0 };
        let (screen, tile) = (place / self.tiles % screens + skipped, place % self.tiles + pass % self.tiles);
        self.slot(screen % screens * self.tiles + tile % self.tiles)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use hcc2d_stream::Sender;

    use super::*;

    /// Whether each group has enough shards in the `places`.
    fn restores(groups: &[Shape], schedule: &Schedule, places: impl Iterator<Item = usize>) -> bool {
        let slots: HashSet<usize> = places.map(|place| schedule.slot_at(place)).collect();
        let count = |group| slots.iter().filter(|&slot| slot % groups.len() == group).count();
        groups.iter().enumerate().all(|(group, shape)| count(group) >= shape.data)
    }

    /// Groups of two sizes, with up to `data` shards of one byte.
    fn groups(count: usize, data: usize, parity_ratio: f64) -> Vec<Shape> {
        let sender = Sender::new(117).max_data_shards(data).parity_ratio(parity_ratio);
        let groups = sender.shapes(count * data - count / 2 % data).unwrap();
        assert_eq!(groups.len(), count);
        groups
    }

    #[test]
    fn one_pass_survives_the_loss_of_any_one_tile_of_six() {
        for (count, data) in (1..=24).flat_map(|count| [(count, 150), (count, 20), (count, 6)]) {
            let groups = groups(count, data, if data < 20 { 0.7 } else { 0.35 });
            let schedule = Schedule::new(&groups, 6);
            for lost in 0..6 {
                let seen = (0..schedule.pass_length()).filter(|place| place % 6 != lost);
                assert!(restores(&groups, &schedule, seen), "{count} groups of {data} without tile {lost}");
            }
        }
    }

    #[test]
    fn one_pass_survives_the_loss_of_every_other_screen() {
        for (count, tiles) in (1..=24).flat_map(|count| [1, 2, 6, 28].map(|tiles| (count, tiles))) {
            // One group alone may have a whole screen more on one beat than on the other.
            let groups = groups(count, 100, if tiles > 6 { 1.3 } else { 1.07 });
            let schedule = Schedule::new(&groups, tiles);
            for lost in 0..2 {
                let seen = (0..schedule.pass_length()).filter(|place| place / tiles % 2 != lost);
                assert!(restores(&groups, &schedule, seen), "{count} groups on {tiles} tiles");
            }
        }
    }

    #[test]
    fn without_parity_the_first_shards_suffice_and_a_second_pass_fills_any_pattern() {
        for count in 1..=24 {
            let with_parity = groups(count, 20, 0.7);
            let needed = with_parity.iter().map(|shape| shape.data).sum();
            assert!(restores(&with_parity, &Schedule::new(&with_parity, 6), 0..needed), "{count}");

            let groups = groups(count, 20, 0.0);
            let schedule = Schedule::new(&groups, 6);
            let two_passes = || 0..2 * schedule.pass_length();
            assert!(restores(&groups, &schedule, two_passes().filter(|place| place % 6 != 1)), "{count}");
            let screens = schedule.pass_length() / 6;
            // In a loop with an even count of screens, one of them keeps its beat for one more pass.
            let places = (0..3 * 6 * screens).filter(|place| place / 6 % 2 == 0);
            assert!(restores(&groups, &schedule, places), "{count}");
        }
    }
}
