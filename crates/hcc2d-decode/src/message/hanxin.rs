//! The bit stream of Han Xin.

use hcc2d_spec::Charset;
use hcc2d_spec::Family;
use hcc2d_spec::bits::BitReader;
use hcc2d_spec::hanxin::modes::{self, ChineseMode, TEXT_SETS, UNICODE_COUNT_BITS};
use hcc2d_spec::hanxin::uri;
use hcc2d_spec::qr::modes::GROUP_SEPARATOR;

use super::{Message, push_digits};

/// Unicode mode can repeat a character at no cost, so a small symbol could ask for megabytes.
const MAX_MESSAGE_BYTES: usize = 1 << 18;

pub(super) fn parse(data: &[u8]) -> Option<Message> {
    let mut reader = Reader {
        bits: BitReader::new(data),
        message: Message { family: Family::HanXin, ..Message::default() },
    };
    while let Some(indicator) = reader.bits.take(4).filter(|&indicator| indicator != 0) {
        reader.segment(indicator)?;
    }
    let Reader { mut bits, message } = reader;
    let has_known_padding = std::iter::from_fn(|| bits.take(1)).all(|bit| bit == 0);
    // Blank paper under mask 0 is a valid codeword of all zeros, so an empty message means nothing.
    (!message.bytes.is_empty()).then_some(Message { has_known_padding, ..message })
}

struct Reader<'a> {
    bits: BitReader<'a>,
    message: Message,
}

impl Reader<'_> {
    fn segment(&mut self, indicator: u32) -> Option<()> {
        match indicator {
            modes::NUMERIC => self.numeric(),
            modes::TEXT => self.text(),
            modes::BINARY => {
                let count = self.bits.take(modes::BINARY_COUNT_BITS)?;
                self.bits.take_bytes(count as usize, &mut self.message.bytes)
            }
            modes::REGION_ONE => self.chinese(ChineseMode::RegionOne),
            modes::REGION_TWO => self.chinese(ChineseMode::RegionTwo),
            modes::DOUBLE_BYTE => self.chinese(ChineseMode::DoubleByte),
            modes::FOUR_BYTE => self.chinese(ChineseMode::FourByte),
            modes::ECI => self.bits.take_eci().map(|number| self.message.push_eci(number)),
            modes::UNICODE => self.unicode(),
            _ => match indicator << 4 | self.bits.take(4)? {
                modes::GS1_END if self.message.is_gs1 => Some(()),
                wide if wide == modes::EXTENDED << 4 | modes::URI => self.uri(),
                wide => (wide == modes::EXTENDED << 4 | modes::GS1).then(|| self.message.is_gs1 = true),
            },
        }
    }

    fn numeric(&mut self) -> Option<()> {
        let mut groups = Vec::new();
        let last_digits = loop {
            match self.bits.take(10)? {
                end if end > modes::NUMERIC_END => break (end - modes::NUMERIC_END) as usize,
                group => groups.push(group),
            }
        };
        let last = groups.iter().rposition(|&group| group != modes::NUMERIC_FNC1);
        for (index, &group) in groups.iter().enumerate() {
            if group == modes::NUMERIC_FNC1 && self.message.is_gs1 {
                self.message.bytes.push(GROUP_SEPARATOR);
            } else {
                push_digits(
                    &mut self.message.bytes,
                    group,
                    if Some(index) == last { last_digits } else { 3 },
                )?;
            }
        }
        Some(())
    }

    fn text(&mut self) -> Option<()> {
        let mut set = 0;
        loop {
            match self.bits.take(6)? {
                modes::TEXT_END => return Some(()),
                modes::TEXT_SWITCH => set = 1 - set,
                value => self.message.bytes.push(TEXT_SETS[set][value as usize]),
            }
        }
    }

    fn chinese(&mut self, mode: ChineseMode) -> Option<()> {
        let start = self.message.bytes.len();
        self.chinese_characters(mode)?;
        self.message.imply(start, Charset::GB_18030);
        Some(())
    }

    fn chinese_characters(&mut self, mut mode: ChineseMode) -> Option<()> {
        use ChineseMode::{DoubleByte, FourByte, RegionOne, RegionTwo};
        loop {
            match (mode, self.bits.take(mode.width())?) {
                (RegionOne | RegionTwo, modes::REGION_END) | (DoubleByte, modes::DOUBLE_BYTE_END) => {
                    return Some(());
                }
                (RegionOne, modes::REGION_SWITCH) => mode = RegionTwo,
                (RegionTwo, modes::REGION_SWITCH) => mode = RegionOne,
                (FourByte, value) => {
                    return mode.character(value).map(|bytes| self.message.bytes.extend(bytes));
                }
                (_, value) => self.message.bytes.extend(mode.character(value)?),
            }
        }
    }

    fn unicode(&mut self) -> Option<()> {
        let start = self.message.bytes.len();
        loop {
            match self.bits.take(4)? {
                modes::UNICODE_END => break,
                width @ 1..=4 => self.unicode_group(width)?,
                _ => return None,
            }
        }
        self.message.imply(start, Charset::UTF_8);
        Some(())
    }

    fn unicode_group(&mut self, width: u32) -> Option<()> {
        let count_bits = UNICODE_COUNT_BITS.into_iter().find(|_| self.bits.take(1) == Some(0))?;
        let count = self.bits.take(count_bits)?;
        let mut fields = |bits: usize| (0..width).map(|_| self.bits.take(bits)).collect::<Option<Vec<u32>>>();
        let (difference_widths, minima) = (fields(4)?, fields(8)?);
        for (&bits, &minimum) in (0..count).flat_map(|_| difference_widths.iter().zip(&minima)) {
            self.message.bytes.push(u8::try_from(minimum + self.bits.take(bits as usize)?).ok()?);
        }
        (self.message.bytes.len() <= MAX_MESSAGE_BYTES).then_some(())
    }

    fn uri(&mut self) -> Option<()> {
        let sets = uri::sets();
        loop {
            match self.bits.take(3)? {
                uri::END => return Some(()),
                uri::PERCENT => {
                    for _ in 0..self.bits.take(uri::PERCENT_COUNT_BITS)? {
                        self.message.bytes.extend(format!("%{:02X}", self.bits.take(8)?).bytes());
                    }
                }
                indicator => {
                    let mut set = sets.get((indicator as usize).checked_sub(1)?)?;
                    while let Some(value) =
                        Some(self.bits.take(set.width)?).filter(|&value| value != set.terminator())
                    {
                        match set.fragments.get(value as usize) {
                            Some(fragment) => self.message.bytes.extend(fragment.bytes()),
                            None => set = &sets[set.jumps[value as usize - set.fragments.len()]],
                        }
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::message::Text;
    use hcc2d_spec::bits::BitWriter;

    fn text_of(fields: &[(usize, &[u32])]) -> Option<String> {
        let mut stream = BitWriter::default();
        fields.iter().for_each(|&(width, values)| values.iter().for_each(|&value| stream.push(value, width)));
        Some(Text::of(&parse(&stream.into_bytes())?, None)?.string)
    }

    #[test]
    fn the_gs1_separator_is_a_numeric_group() {
        let fields: [(usize, &[u32]); 7] = [
            (8, &[0xE1]),
            (4, &[2]),
            (6, &[10, 63]),
            (4, &[1]),
            (10, &[1000, 240, 1023]),
            (8, &[0xFF]),
            (8, &[0]),
        ];
        assert_eq!(text_of(&fields).unwrap(), "A\u{1D}240");
        assert_eq!(text_of(&fields[1..5]), None);
    }

    #[test]
    fn percent_encoding_has_a_six_bit_count() {
        assert_eq!(
            text_of(&[(8, &[0xE2]), (3, &[4]), (6, &[2]), (8, &[0xC3, 0x0A]), (3, &[7])]).unwrap(),
            "%C3%0A"
        );
    }

    #[test]
    fn unicode_groups_cannot_grow_without_bound() {
        let group: [(usize, &[u32]); 5] =
            [(4, &[1]), (5, &[0b11110]), (15, &[0x7FFF]), (4, &[0]), (8, &[0x41])];
        let stream = |groups| [&[(4, &[9][..])][..], &group.repeat(groups), &[(4, &[15][..])]].concat();
        assert_eq!(text_of(&stream(2)).unwrap(), "A".repeat(2 * 0x7FFF));
        assert_eq!(text_of(&stream(9)), None);
    }
}
