//! Capacities, refusals, and QR as an independent reader sees it.

use hcc2d_encode::{Compaction, EcLevel, EncodeError, Encoder, Fnc1, Mode, RenderError, Style, Symbol};

fn read_with_rqrr(symbol: &Symbol) -> Vec<u8> {
    let hcc2d_encode::Pixels { width: side, rgb, .. } = symbol.to_pixels(&Style::default().scale(4)).unwrap();
    let mut image = rqrr::PreparedImage::prepare_from_greyscale(side, side, |x, y| rgb[(y * side + x) * 3]);
    let mut payload = Vec::new();
    image.detect_grids()[0].decode_to(&mut payload).unwrap();
    payload
}

#[test]
fn rqrr_reads_mixed_segments_at_every_level() {
    for (index, level) in EcLevel::ALL.into_iter().enumerate() {
        for repeats in [1, 4, 15] {
            let text = format!("order {index}: 31415926535897932384 HTTPS://EXAMPLE.ORG/ é").repeat(repeats);
            let symbol = Encoder::new(Mode::Qr).ec_level(level).encode_text(&text).unwrap();
            assert_eq!(read_with_rqrr(&symbol), text.as_bytes());
        }
    }
}

#[test]
fn qr_text_is_utf_8_with_its_eci_unless_it_is_ascii() {
    let (usual, text) = (Encoder::new(Mode::Qr), "点茗".repeat(5));
    for encoder in [usual.clone(), usual.clone().compaction(Compaction::Bytes)] {
        assert_eq!(encoder.encode_text(&text), encoder.clone().eci(26).encode(&text));
        assert_eq!(encoder.encode_text("plain"), encoder.clone().without_eci().encode("plain"));
    }
    assert_eq!(read_with_rqrr(&usual.encode_text(&text).unwrap()), text.as_bytes());
}

#[test]
fn without_an_eci_kanji_mode_is_used_for_jis_x_0208() {
    let encoder = Encoder::new(Mode::Qr).ec_level(EcLevel::L).without_eci();
    assert_eq!(read_with_rqrr(&encoder.encode_text("点茗").unwrap()), b"\x93\x5F\xE4\xAA");
    let symbol = encoder.encode_text(&"点茗".repeat(5)).unwrap();
    assert_eq!(symbol.version().number(), 1);
    assert_eq!(read_with_rqrr(&symbol), b"\x93\x5F\xE4\xAA".repeat(5));
    for text in ["ｱ", "③", "㈲", "～"].map(|other| "点茗".repeat(5) + other) {
        assert_eq!(read_with_rqrr(&encoder.encode_text(&text).unwrap()), text.as_bytes());
    }
}

#[test]
fn the_largest_symbols_hold_what_the_standards_promise() {
    let limits: [(Mode, &[u8], usize); 8] = [
        (Mode::Qr, b"7", 7089),
        (Mode::Qr, b"K", 4296),
        (Mode::Qr, b"k", 2953),
        (Mode::Qr, b"\x93\x5F", 1817),
        (Mode::Hcc2d8, b"7", 8865),
        (Mode::HanXin, b"7", 7827),
        (Mode::HanXin, b"k", 4350),
        (Mode::HanXin, b"\x90", 3261),
    ];
    for (mode, character, count) in limits {
        let encoder = Encoder::new(mode).ec_level(EcLevel::L).compaction(Compaction::Shortest);
        let payload = |count| match character {
            [0x90] => [&[0], &character.repeat(count - 1)[..]].concat(),
            _ => character.repeat(count),
        };
        assert!(encoder.encode(payload(count)).is_ok(), "{mode} {count}");
        assert!(
            matches!(encoder.encode(payload(count + 1)), Err(EncodeError::TooLong { .. })),
            "{mode} {count}"
        );
    }
}

#[test]
fn refusals_name_their_cause() {
    let message = |encoder: Encoder, payload: &[u8]| encoder.encode(payload).unwrap_err().to_string();
    let hcc2d4 = || Encoder::new(Mode::Hcc2d4);
    assert_eq!(message(hcc2d4(), b""), "the payload is empty");
    assert_eq!(
        message(hcc2d4(), &[0; 9120]),
        "9120 bytes do not fit: hcc2d4 version 40 at level Q holds 3329"
    );
    assert_eq!(message(hcc2d4().version(41), b"a"), "hcc2d4 has versions 1 to 40, not 41");
    assert_eq!(message(Encoder::new(Mode::HanXin).mask(4), b"a"), "hanxin has masks 0 to 3, not 4");
    assert_eq!(message(hcc2d4().fnc1(Fnc1::Gs1), b"a"), "hcc2d4 does not have FNC1");
    assert_eq!(Encoder::new(Mode::Qr).eci(3).encode_text("€"), Err(EncodeError::NotInCharset(3)));
    assert_eq!(Encoder::new(Mode::Qr).encode_parts("abc", 4), Err(EncodeError::PartCount(4)));
    assert_eq!(
        Encoder::new(Mode::HanXin).compaction(Compaction::Uri).encode("a b"),
        Err(EncodeError::NotUri(1))
    );
}

#[test]
fn pictures_have_the_size_that_was_asked_for() {
    let symbol = Encoder::new(Mode::Hcc2d8).encode("size").unwrap();
    let style = Style::default().scale(5).module_size(0.5);
    assert!(symbol.to_svg(&style).unwrap().contains("width=\"15.5mm\""));
    assert!(String::from_utf8_lossy(&symbol.to_pdf(&style).unwrap()).contains("/MediaBox [0 0 43.937"));
    assert_eq!(symbol.to_terminal(&style).unwrap().lines().count(), 16);

    let reader = png::Decoder::new(std::io::Cursor::new(symbol.to_png(&style).unwrap())).read_info().unwrap();
    let info = reader.info();
    assert_eq!(
        (info.width, info.color_type, info.pixel_dims.unwrap().xppu),
        (155, png::ColorType::Indexed, 10_000)
    );

    assert_eq!(symbol.to_png(&Style::default().scale(1000)), Err(RenderError::TooLarge(31_000)));
    assert!(matches!(
        symbol.to_pdf(&Style::default().module_size(f64::NAN)),
        Err(RenderError::ModuleSize(_))
    ));
}
