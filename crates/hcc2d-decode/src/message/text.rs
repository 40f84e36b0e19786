//! A message's bytes as text: which character set each stretch of them is in.
//!
//! An ECI decides first, then a segment's mode, then the caller's assumption, and last a guess.

use std::ops::Range;

use hcc2d_spec::charset::{Guess, guess, guess_beside, guess_for_han_xin};
use hcc2d_spec::{Charset, Family};

use super::{Implied, Message};

/// A message as text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Text {
    pub string: String,
    /// The set of the first stretch that is not plain ASCII.
    pub charset: Charset,
    /// Whether the set of any stretch was guessed.
    pub is_guessed: bool,
}

impl Text {
    /// Gives `None` for binary data. `assumed` is the character set for bytes that declare none.
    pub fn of(message: &Message, assumed: Option<Charset>) -> Option<Text> {
        let mut text = Text { string: message.indicator.clone(), charset: Charset::ASCII, is_guessed: false };
        let end_before = |next: usize| message.ecis.get(next).map_or(message.bytes.len(), |eci| eci.start);
        if end_before(0) > 0 {
            Stretch::new(message, 0..end_before(0)).read_undeclared(assumed, &mut text)?;
        }
        for (index, eci) in message.ecis.iter().enumerate() {
            let stretch = Stretch::new(message, eci.start..end_before(index + 1));
            stretch.read_declared(Charset::from_eci(eci.number)?, &mut text)?;
        }
        // A byte-order mark tells the character set, and is no part of the text.
        if text.string[message.indicator.len()..].starts_with('\u{FEFF}') {
            text.string.remove(message.indicator.len());
        }
        Some(text)
    }

    /// Adds nothing if the bytes are not valid in that set.
    fn push(&mut self, bytes: &[u8], Guess { charset, is_certain }: Guess) -> Option<()> {
        let decoded = charset.decode(bytes)?;
        if self.string.is_ascii() && (self.charset == Charset::ASCII || !decoded.is_ascii()) {
            self.charset = charset;
        }
        self.string += &decoded;
        self.is_guessed |= !is_certain;
        Some(())
    }
}

fn known(charset: Charset) -> Guess {
    Guess { charset, is_certain: true }
}

/// The bytes under one ECI, or before the first.
struct Stretch<'a> {
    message: &'a Message,
    range: Range<usize>,
    implied: Vec<&'a Implied>,
}

impl<'a> Stretch<'a> {
    fn new(message: &'a Message, range: Range<usize>) -> Self {
        let implied = message.implied.iter().filter(|implied| range.contains(&implied.range.start)).collect();
        Stretch { message, range, implied }
    }

    fn bytes(&self) -> &'a [u8] {
        &self.message.bytes[self.range.clone()]
    }

    /// The bytes before, between and after the segments that imply a set.
    fn plain_runs(&self) -> impl Iterator<Item = &'a [u8]> {
        (0..=self.implied.len()).map(|index| {
            let start =
                index.checked_sub(1).map_or(self.range.start, |before| self.implied[before].range.end);
            let end = self.implied.get(index).map_or(self.range.end, |after| after.range.start);
            &self.message.bytes[start..end]
        })
    }

    fn read_declared(&self, charset: Charset, text: &mut Text) -> Option<()> {
        // Writers also use kanji and Chinese modes just to pack byte pairs of the declared set.
        let may_be_packed = match self.message.family {
            Family::Qr => !charset.is_single_byte(),
            Family::HanXin => true,
        };
        let has_unicode_mode = self.implied.iter().any(|implied| implied.charset == Charset::UTF_8);
        if may_be_packed && !has_unicode_mode && text.push(self.bytes(), known(charset)).is_some() {
            return Some(());
        }
        self.read_by_segment(known(charset), text)
    }

    fn read_undeclared(&self, assumed: Option<Charset>, text: &mut Text) -> Option<()> {
        let Some(first) = self.implied.first() else {
            let guess = match self.message.family {
                Family::Qr => guess,
                Family::HanXin => guess_for_han_xin,
            };
            return text.push(self.bytes(), assumed.map(known).or_else(|| guess(self.bytes()))?);
        };
        if let Some(charset) = assumed {
            return self.read_declared(charset, text);
        }
        if self.is_utf_8_packed_as_kanji() {
            return text.push(self.bytes(), Guess { charset: Charset::UTF_8, is_certain: false });
        }
        if let Some(guess) = self.other_set_packed_as_kanji() {
            return text.push(self.bytes(), guess);
        }
        let is_uniform = self.implied.iter().all(|implied| implied.charset == first.charset);
        let whole = Some(known(first.charset)).filter(|_| is_uniform);
        // Han Xin's writers convert the whole text to GB 18030, its binary segments too.
        let is_converted_whole = match self.message.family {
            Family::Qr => false,
            Family::HanXin => true,
        };
        if is_converted_whole && whole.and_then(|whole| text.push(self.bytes(), whole)).is_some() {
            return Some(());
        }
        let plain = guess_beside(&self.plain_runs().collect::<Vec<_>>().concat(), first.charset)?;
        // Shift JIS is read in one piece where possible, as the mapping of six of its signs depends on the rest
        // of the text.
        if is_uniform && [Charset::ASCII, first.charset].contains(&plain.charset) {
            return text.push(self.bytes(), Guess { charset: first.charset, ..plain });
        }
        self.read_by_segment(plain, text)
    }

    /// Some writers put any byte pairs that fit into kanji mode, those of UTF-8 too.
    fn is_utf_8_packed_as_kanji(&self) -> bool {
        let is_kanji = self.implied.iter().all(|implied| implied.charset == Charset::SHIFT_JIS);
        // A few true kanji are valid UTF-8 by chance. Their second bytes then pass for ASCII letters.
        let is_chance = self.plain_runs().all(<[u8]>::is_ascii)
            && self
                .implied
                .iter()
                .flat_map(|implied| &self.message.bytes[implied.range.clone()])
                .any(u8::is_ascii);
        is_kanji && !is_chance && Charset::UTF_8.decode(self.bytes()).is_some()
    }

    /// Some writers also put GBK, Big5 and EUC-KR into kanji mode. Most of such a text is left in the byte
    /// segments, so kanji beside nothing but ASCII or UTF-8 are taken for true ones. So are kana and everyday
    /// kanji, which start with bytes that the everyday characters of those sets never have.
    fn other_set_packed_as_kanji(&self) -> Option<Guess> {
        let is_kanji = self.implied.iter().all(|implied| implied.charset == Charset::SHIFT_JIS);
        let is_japanese = self.bytes().iter().any(|byte| (0x81..=0x9F).contains(byte))
            && Charset::SHIFT_JIS.decode(self.bytes()).is_some();
        let has_other_text = self.plain_runs().any(|run| Charset::UTF_8.decode(run).is_none());
        let may_be = is_kanji && has_other_text && !is_japanese;
        let is_other = |own: &Guess| !own.charset.is_single_byte() && !own.charset.is_shift_jis();
        may_be.then(|| guess(self.bytes()))?.filter(is_other)
    }

    fn read_by_segment(&self, plain: Guess, text: &mut Text) -> Option<()> {
        for (index, run) in self.plain_runs().enumerate() {
            text.push(run, plain)?;
            if let Some(Implied { range, charset }) = self.implied.get(index) {
                text.push(&self.message.bytes[range.clone()], known(*charset))?;
            }
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    enum Segment {
        Eci(u32),
        Bytes(&'static [u8]),
        Kanji(&'static [u8]),
    }
    use Segment::*;

    const NIHON: &[u8] = b"\x93\xFA\x96\x7B";

    fn text_of(segments: &[Segment], assumed: Option<&str>) -> Option<(String, &'static str, bool)> {
        let mut message = Message::default();
        for segment in segments {
            let start = message.bytes.len();
            match *segment {
                Eci(number) => message.push_eci(number),
                Bytes(bytes) => message.bytes.extend(bytes),
                Kanji(bytes) => {
                    message.bytes.extend(bytes);
                    message.imply(start, Charset::SHIFT_JIS);
                }
            }
        }
        let text = Text::of(&message, assumed.map(|name| name.parse().unwrap()))?;
        Some((text.string, text.charset.name(), text.is_guessed))
    }

    #[test]
    fn a_kanji_segment_decides_only_its_own_set() {
        let cases: [(&[Segment], &str, &str, bool); 8] = [
            (&[Kanji(NIHON), Bytes(b" 1")], "日本 1", "Shift_JIS", false),
            (&[Kanji(NIHON), Bytes(b" caf\xC3\xA9")], "日本 café", "Shift_JIS", true),
            (&[Bytes(b"caf\xE9 "), Kanji(NIHON)], "café 日本", "ISO-8859-1", true),
            (&[Kanji(NIHON), Bytes(b"a\x8C\xEA")], "日本a語", "Shift_JIS", true),
            (&[Eci(26), Bytes(b"\xC3\xA9"), Kanji(NIHON)], "é日本", "UTF-8", false),
            (&[Eci(3), Bytes(b"\xE9"), Kanji(NIHON)], "é日本", "ISO-8859-1", false),
            (&[Kanji(b"\xE7\x94\x9F\xE4"), Bytes(b"\xBA\xA7")], "生产", "UTF-8", true),
            (&[Kanji(b"\xE4\xAA\x93\x5F")], "茗点", "Shift_JIS", false),
        ];
        for (segments, text, name, is_guessed) in cases {
            assert_eq!(text_of(segments, None), Some((text.into(), name, is_guessed)));
        }
    }

    #[test]
    fn a_text_whose_byte_pairs_were_packed_as_kanji_keeps_its_set() {
        let texts = [
            ("gbk", "谢谢你的支持，请扫码关注我们的活动"),
            ("big5", "謝謝你的支持，歡迎光臨，請掃描這個圖案"),
            ("euc-kr", "방문해 주셔서 감사합니다. 오늘은 날씨가 좋습니다"),
            ("shift_jis", "東京都ﾁﾖﾀﾞｸ丸の内 ﾔﾏﾀﾞ ﾀﾛｳ"),
            // These half-width kana come in pairs, so the whole is valid GBK too.
            ("shift_jis", "ﾃﾞｻﾞｲﾝ ｲﾗｽﾄ入りｶﾀﾛｸﾞｽ"),
        ];
        for (name, text) in texts {
            let bytes = name.parse::<Charset>().unwrap().encode(text).unwrap().to_vec().leak();
            let fits = |at: &usize| matches!(bytes[*at..], [0x81..=0x9F | 0xE0..=0xEA, 0x40..=0xFC, ..]);
            let first = (0..bytes.len()).find(fits).unwrap();
            let segments =
                [Bytes(&bytes[..first]), Kanji(&bytes[first..first + 2]), Bytes(&bytes[first + 2..])];
            assert_eq!(text_of(&segments, None).map(|(read, ..)| read).as_deref(), Some(text));
        }
    }

    #[test]
    fn an_emoji_in_two_halves_is_one_character_and_a_mark_is_none() {
        const HALVES: &[u8] = b"Caf\xC3\xA9 \xED\xA0\xBC\xED\xBE\x89";
        let text = |segments: &[Segment]| text_of(segments, None).map(|(text, name, _)| (text, name));
        for segments in
            [&[Bytes(HALVES)][..], &[Eci(26), Bytes(HALVES)], &[Bytes(b"\xEF\xBB\xBF"), Bytes(HALVES)]]
        {
            assert_eq!(text(segments), Some(("Café 🎉".into(), "UTF-8")));
        }
        assert_eq!(text(&[Bytes(b"\xFF\xFEa\0")]), Some(("a".into(), "UTF-16LE")));
        assert_eq!(text(&[Eci(26), Bytes(b"\xED\xA0\xBC")]), None);
    }

    #[test]
    fn an_assumed_set_replaces_the_guess_but_not_an_eci() {
        assert_eq!(
            text_of(&[Bytes(b"caf\xE9")], Some("cp1251")),
            Some(("cafй".into(), "windows-1251", false))
        );
        assert_eq!(
            text_of(&[Eci(3), Bytes(b"\xE9")], Some("cp1251")),
            Some(("é".into(), "ISO-8859-1", false))
        );
        assert_eq!(text_of(&[Bytes(b"caf\xE9")], Some("utf-8")), None);
    }
}
