//! Puts the parts of QR structured-append sets together.
//!
//! A part says only how many there are, and the parity of the whole message. So parts of different
//! messages can look like one set. Two different symbols that claim the same place are *rivals*.

use super::{Decoded, Payload};
use crate::message::{Message, Part};

/// Past this many sets, the oldest finished one is forgotten, or else the oldest of all.
const MAX_OPEN_SETS: usize = 1024;

/// Past this many rivals for one place, further ones are ignored, and their set is never joined.
const MAX_RIVALS: usize = 1024;

/// Parity has only 256 values. With more ways than this to combine rivals, a wrong one is nearly sure to fit.
const MAX_COMBINATIONS: usize = 1024;

/// Collects the parts of structured-append sets, in any order and from any number of pictures.
#[derive(Clone, Debug, Default)]
pub struct Joiner {
    sets: Vec<Set>,
}

#[derive(Clone, Debug)]
struct Set {
    parity: u8,
    /// For each place, the symbols that claim it.
    places: Vec<Vec<Claim>>,
    is_joined: bool,
}

#[derive(Clone, Debug)]
struct Claim {
    symbol: Decoded,
    /// Which picture of the current call it came in. Those of earlier calls count as the first.
    picture: usize,
}

impl Joiner {
    /// Takes all the symbols of one picture, and returns the messages that they complete.
    ///
    /// Symbols that are not parts, and repeats, are ignored. Where parts of two messages could be
    /// combined in more than one way, none is joined.
    pub fn add_all<'a>(&mut self, symbols: impl IntoIterator<Item = &'a Decoded>) -> Vec<Payload> {
        self.add_pictures(&[symbols.into_iter().collect()]).into_iter().flatten().collect()
    }

    /// Takes one symbol, and returns the whole message if that completes it.
    ///
    /// It has to decide before it has seen the rest of the picture, so prefer [`add_all`](Self::add_all).
    pub fn add(&mut self, symbol: &Decoded) -> Option<Payload> {
        let home = self.file(symbol, 0)?;
        let set = &mut self.sets[home];
        // One symbol at a time, rivals may not have been seen yet, so only the parity can confirm the message.
        let is_lone = set.places.iter().all(|claims| claims.len() == 1);
        (is_lone && set.has_parity(&set.combination(0))).then(|| set.join().pop().map(|(_, whole)| whole))?
    }

    /// As [`add_all`](Self::add_all) for several pictures, deciding after the last. Returns what each completed.
    pub fn add_pictures(&mut self, pictures: &[Vec<&Decoded>]) -> Vec<Vec<Payload>> {
        let mut completed = vec![Vec::new(); pictures.len()];
        for (picture, symbols) in pictures.iter().enumerate() {
            // A set that is whole within one picture has no rivals in others.
            let mut own = Joiner::default();
            symbols
                .iter()
                .filter(|symbol| !self.knows(symbol))
                .for_each(|symbol| _ = own.file(symbol, picture));
            for mut set in own.sets {
                let has_known_rival =
                    || symbols.iter().any(|symbol| set.fits(symbol) && self.is_waiting(symbol));
                if !has_known_rival() {
                    completed[picture].extend(set.join().into_iter().map(|(_, whole)| whole));
                }
                if set.is_joined {
                    self.keep(set);
                } else {
                    set.places.iter().flatten().for_each(|claim| _ = self.file(&claim.symbol, picture));
                }
            }
        }
        let has_new_part = |set: &&mut Set| pictures.iter().flatten().any(|symbol| set.fits(symbol));
        for set in self.sets.iter_mut().filter(|set| !set.is_joined).filter(has_new_part) {
            set.join().into_iter().for_each(|(picture, whole)| completed[picture].push(whole));
            set.places.iter_mut().flatten().for_each(|claim| claim.picture = 0);
        }
        completed
    }

    /// The parts of each set that could not be joined, in order. Rivals stand side by side.
    pub fn into_unjoined(self) -> Vec<Vec<Decoded>> {
        let open = self.sets.into_iter().filter(|set| !set.is_joined);
        open.map(|set| set.places.into_iter().flatten().map(|claim| claim.symbol).collect()).collect()
    }

    fn knows(&self, symbol: &Decoded) -> bool {
        self.sets.iter().any(|set| set.holds(symbol))
    }

    fn is_waiting(&self, symbol: &Decoded) -> bool {
        self.sets.iter().any(|set| !set.is_joined && set.holds(symbol))
    }

    /// Puts a new part into its set, and returns that set's index.
    fn file(&mut self, symbol: &Decoded, picture: usize) -> Option<usize> {
        let Part { index, count, parity } = symbol.part().filter(|_| !self.knows(symbol))?;
        let home = self.sets.iter().position(|set| !set.is_joined && set.fits(symbol)).unwrap_or_else(|| {
            self.keep(Set { parity, places: vec![Vec::new(); count.into()], is_joined: false });
            self.sets.len() - 1
        });
        let claims = &mut self.sets[home].places[usize::from(index)];
        if claims.len() <= MAX_RIVALS {
            claims.push(Claim { symbol: symbol.clone(), picture });
        }
        Some(home)
    }

    fn keep(&mut self, set: Set) {
        if self.sets.len() == MAX_OPEN_SETS {
            self.sets.remove(self.sets.iter().position(|set| set.is_joined).unwrap_or(0));
        }
        self.sets.push(set);
    }
}

impl Set {
    fn fits(&self, symbol: &Decoded) -> bool {
        symbol
            .part()
            .is_some_and(|part| (part.parity, usize::from(part.count)) == (self.parity, self.places.len()))
    }

    fn holds(&self, symbol: &Decoded) -> bool {
        self.fits(symbol)
            && self.places.iter().flatten().any(|claim| claim.symbol.payload() == symbol.payload())
    }

    /// One claim for each place. Each `number` below the product of their counts gives another choice.
    fn combination(&self, mut number: usize) -> Vec<&Claim> {
        let mut chosen = Vec::new();
        for claims in &self.places {
            chosen.push(&claims[number % claims.len()]);
            number /= claims.len();
        }
        chosen
    }

    fn has_parity(&self, claims: &[&Claim]) -> bool {
        let bytes = claims.iter().flat_map(|claim| &claim.symbol.payload().message.bytes);
        bytes.fold(0, |sum, byte| sum ^ byte) == self.parity
    }

    /// The set's messages, each with the picture that completed it, if there is just one way to make them.
    fn join(&mut self) -> Vec<(usize, Payload)> {
        let ways = self.places.iter().fold(1_usize, |ways, claims| ways.saturating_mul(claims.len()));
        // zint writes a parity of 0 unless it is told otherwise, so that value says nothing.
        let fitting: Vec<Vec<&Claim>> = match (self.parity, ways) {
            (0, 1) => vec![self.combination(0)],
            (0, _) | (_, MAX_COMBINATIONS..) => Vec::new(),
            _ => {
                (0..ways).map(|way| self.combination(way)).filter(|claims| self.has_parity(claims)).collect()
            }
        };
        let uses =
            |claim: &Claim| fitting.iter().flatten().filter(|&&used| std::ptr::eq(used, claim)).count();
        if !self.places.iter().flatten().all(|claim| uses(claim) == 1) {
            return Vec::new();
        }
        let messages = fitting.iter().map(|claims| whole_of(claims)).collect();
        self.is_joined = true;
        messages
    }
}

fn whole_of(claims: &[&Claim]) -> (usize, Payload) {
    let mut whole = Message::default();
    claims.iter().for_each(|claim| whole.append(&claim.symbol.payload().message));
    let last_picture = claims.iter().map(|claim| claim.picture).max().unwrap_or(0);
    (last_picture, Payload::new(whole, claims[0].symbol.payload().assumed))
}

#[cfg(test)]
mod tests {
    use hcc2d_spec::header::Header;
    use hcc2d_spec::{EcLevel, Mask, Mode, Version};

    use super::*;

    /// The two parts of a message, with its true parity unless one is given.
    fn parts(texts: [&str; 2], parity: Option<u8>) -> [Decoded; 2] {
        let parity = parity.unwrap_or(texts.concat().bytes().fold(0, |sum, byte| sum ^ byte));
        let (version, mask) = (Version::new(Mode::Qr, 1).unwrap(), Mask::new(Mode::Qr, 0).unwrap());
        [0, 1].map(|index| {
            let part = Some(Part { index, count: 2, parity });
            let message = Message { bytes: texts[usize::from(index)].into(), part, ..Message::default() };
            let header = Header { version, ec_level: EcLevel::L, mask };
            Decoded {
                header,
                corners: [[0.0; 2]; 4],
                corrected: 0,
                ink_shifts: None,
                payload: Payload::new(message, None),
            }
        })
    }

    fn joined(pictures: &[Vec<&Decoded>]) -> Vec<String> {
        let texts =
            |wholes: &Vec<Payload>| wholes.iter().flat_map(Payload::text).collect::<Vec<_>>().join("+");
        Joiner::default().add_pictures(pictures).iter().map(texts).collect()
    }

    #[test]
    fn sets_that_also_fit_crosswise_are_refused_unless_pictures_keep_them_apart() {
        let ([a1, a2], [b1, b2]) = (&parts(["12", "35"], None), &parts(["21", "53"], None));
        assert_eq!(joined(&[vec![a1, b2, a2, b1]]), [""]);
        assert_eq!(joined(&[vec![a1], vec![b2], vec![a2], vec![b1]]), ["", "", "", ""]);
        assert_eq!(joined(&[vec![a1, b2, a2]]), [""]);
        assert_eq!(joined(&[vec![a1], vec![a1, b1, b2]]), ["", ""]);
        assert_eq!(joined(&[vec![a2, a1], vec![b1, b2]]), ["1235", "2153"]);
    }

    #[test]
    fn sets_of_equal_parity_are_joined_if_they_fit_only_one_way() {
        let ([a1, a2], [b1, b2]) = (&parts(["a", "b"], None), &parts(["e", "f"], None));
        assert_eq!(joined(&[vec![a1, b2, a2, b1]]), ["ef+ab"]);
        assert_eq!(joined(&[vec![a1], vec![b2], vec![a2], vec![b1], vec![a1]]), ["", "", "ab", "ef", ""]);
    }

    #[test]
    fn a_parity_of_zero_joins_only_without_a_rival() {
        let ([a1, a2], [b1, _]) = (&parts(["a", "b"], Some(0)), &parts(["b", "c"], Some(0)));
        assert_eq!(joined(&[vec![a2], vec![a1]]), ["", "ab"]);
        assert_eq!(joined(&[vec![a1, a2, b1]]), [""]);
        assert_eq!(joined(&[parts(["a", "b"], Some(9)).iter().collect()]), [""]);
    }
}
