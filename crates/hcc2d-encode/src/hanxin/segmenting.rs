//! The shortest mix of numeric, text, binary and Chinese segments.

use hcc2d_spec::hanxin::modes::ChineseMode::{DoubleByte, FourByte, RegionOne, RegionTwo};
use hcc2d_spec::hanxin::modes::{BINARY_COUNT_BITS, ChineseMode, TEXT_SETS};
use hcc2d_spec::qr::modes::GROUP_SEPARATOR;

use crate::shortest::{Costs, segments, shortest_path};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Segment {
    Numeric,
    Text,
    Binary,
    Chinese(ChineseMode),
}

impl Segment {
    /// Whether one can run into the other without a terminator and an indicator.
    pub fn switches_to(self, other: Segment) -> bool {
        use Segment::Chinese;
        matches!(
            (self, other),
            (Chinese(RegionOne), Chinese(RegionTwo)) | (Chinese(RegionTwo), Chinese(RegionOne))
        )
    }

    /// The bits of a segment with no characters.
    fn overhead(self) -> usize {
        match self {
            Segment::Numeric => 4 + 10,
            Segment::Text => 4 + 6,
            Segment::Binary => 4 + BINARY_COUNT_BITS,
            Segment::Chinese(FourByte) => 0,
            Segment::Chinese(mode) => 4 + mode.width(),
        }
    }
}

/// Which text sub-mode has `byte`, and its value there.
pub(super) fn text_value(byte: u8) -> Option<(usize, u32)> {
    let set = usize::from(!byte.is_ascii_alphanumeric());
    TEXT_SETS[set].iter().position(|&known| known == byte).map(|value| (set, value as u32))
}

pub(super) fn split<'a>(
    characters: &'a [&'a [u8]],
    is_chinese: bool,
    charset_is_evident: bool,
    is_gs1: bool,
) -> Vec<(Segment, &'a [&'a [u8]])> {
    let search = |chinese_in_binary| {
        let path = shortest_path(
            &HanXinCosts { characters, is_chinese, chinese_in_binary, is_gs1 },
            characters.len(),
        );
        segments(path.into_iter().map(|(segment, _)| segment), characters)
    };
    let shortest = search(true);
    // Where the bytes could pass for Latin-1, a Chinese segment must show that they are GB 18030.
    let is_declared =
        charset_is_evident || shortest.iter().any(|(segment, _)| matches!(segment, Segment::Chinese(_)));
    if is_chinese && !is_declared { search(false) } else { shortest }
}

struct HanXinCosts<'a> {
    characters: &'a [&'a [u8]],
    is_chinese: bool,
    chinese_in_binary: bool,
    is_gs1: bool,
}

impl Costs for HanXinCosts<'_> {
    /// A segment, with the digits of its unfinished group or its text sub-mode.
    type State = (Segment, usize);

    const STATES: &'static [Self::State] = &[
        (Segment::Numeric, 0),
        (Segment::Numeric, 1),
        (Segment::Numeric, 2),
        (Segment::Text, 0),
        (Segment::Text, 1),
        (Segment::Binary, 0),
        (Segment::Chinese(RegionOne), 0),
        (Segment::Chinese(RegionTwo), 0),
        (Segment::Chinese(DoubleByte), 0),
        (Segment::Chinese(FourByte), 0),
    ];

    fn holds(&self, (segment, phase): Self::State, index: usize) -> bool {
        match (segment, self.characters[index]) {
            (_, [GROUP_SEPARATOR]) if self.is_gs1 => (segment, phase) == (Segment::Numeric, 0),
            (Segment::Numeric, [byte]) => byte.is_ascii_digit(),
            (Segment::Text, &[byte]) => text_value(byte).is_some_and(|(set, _)| set == phase),
            (Segment::Binary, character) => self.chinese_in_binary || character.len() == 1,
            (Segment::Chinese(mode), character) => self.is_chinese && mode.value(character).is_some(),
            _ => false,
        }
    }

    fn step(
        &self,
        previous: Option<Self::State>,
        (segment, after): Self::State,
        index: usize,
    ) -> Option<usize> {
        let (opening, before) = match previous {
            Some((same, before)) if same == segment => (0, before),
            Some((other, _)) if other.switches_to(segment) => (RegionOne.width(), 0),
            _ => (segment.overhead(), 0),
        };
        let bits = match (segment, self.characters[index]) {
            (Segment::Numeric, [GROUP_SEPARATOR]) => 10 + if before == 0 { 0 } else { segment.overhead() },
            (Segment::Numeric, _) if after != (before + 1) % 3 => return None,
            (Segment::Numeric, _) => [10, 0, 0][before],
            (Segment::Text, _) => 6 + if before == after { 0 } else { 6 },
            (Segment::Binary, character) => 8 * character.len(),
            (Segment::Chinese(FourByte), _) => 4 + FourByte.width(),
            (Segment::Chinese(mode), _) => mode.width(),
        };
        Some(opening + bits)
    }
}
