//! The three character sets of Han Xin's URI mode.

/// The 3-bit indicator of the percent-encoding sub-mode. Sets A, B and C have 1, 2 and 3.
pub const PERCENT: u32 = 0b100;
/// Sources disagree between 6 and 8 bits, so the encoder never writes this sub-mode.
pub const PERCENT_COUNT_BITS: usize = 6;
pub const END: u32 = 0b111;

const LOWER: &str = "abcdefghijklmnopqrstuvwxyz";
const UPPER: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const DIGITS: &str = "0123456789";
const PREFIXES: &str = "http:// https:// ftp:// mailto: ldap:// tel: urn: www. .com .net .gov .org .cn";
const SUFFIXES: &str = ".htm .html .asp .aspx .php .jsp gtin ser bat exp search id .jp .it .de .br .fr gs1";

/// One character set. Its values are its fragments, then its jumps, then the terminator.
#[derive(Debug)]
pub struct UriSet {
    pub width: usize,
    pub fragments: Vec<&'static str>,
    /// The sets that can be entered without a terminator, as indices into [`sets`].
    pub jumps: &'static [usize],
}

impl UriSet {
    fn new(
        width: usize,
        characters: &[&'static str],
        words: &[&'static str],
        jumps: &'static [usize],
    ) -> Self {
        let singles = characters.iter().flat_map(|run| run.split_inclusive(|_| true));
        UriSet {
            width,
            fragments: singles.chain(words.iter().flat_map(|list| list.split(' '))).collect(),
            jumps,
        }
    }

    pub fn terminator(&self) -> u32 {
        (1 << self.width) - 1
    }
}

/// URI-A, URI-B and URI-C.
pub fn sets() -> [UriSet; 3] {
    [
        UriSet::new(6, &[LOWER, DIGITS, "./-_~:@?#=+$&"], &[PREFIXES], &[1]),
        UriSet::new(6, &[UPPER, "!*(),{}|\\^[]`<>%\";"], &[SUFFIXES], &[0]),
        UriSet::new(
            7,
            &[LOWER, UPPER, DIGITS, "$-_.+!*(),{}|\\^~[]`<>#%\";/?:@&="],
            &[PREFIXES, SUFFIXES, "search"],
            &[0, 1],
        ),
    ]
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_value_of_every_set_has_a_meaning() {
        for set in super::sets() {
            assert_eq!(set.fragments.len() + set.jumps.len() + 1, 1 << set.width);
        }
    }
}
