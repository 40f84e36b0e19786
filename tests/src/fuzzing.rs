//! The bodies of the fuzz targets. `fuzz/` runs them under libFuzzer, and the tests run them on seeded input.
//!
//! Each panics if it finds a fault.

use std::cell::Cell;
use std::sync::{LazyLock, Once};

use hcc2d_decode::{
    Decoder, Effort, ImageView, Pictures, PixelFormat, Tracker, file_format, memory_needed, stages,
};
use hcc2d_encode::{Compaction, EcLevel, Encoder, Fnc1, Mode, NamedFile, Pixels, Style, Version};
use hcc2d_picture::Later;
use hcc2d_spec::charset;
use hcc2d_spec::reed_solomon::Code;
use hcc2d_stream::{Receiver, Sender, Shard};

/// A fuzz target's body.
pub type Target = fn(&[u8]);

/// Every target, by name.
pub const TARGETS: [(&str, Target); 9] = [
    ("picture", picture),
    ("file", file),
    ("charset", charset),
    ("qr_bits", qr_bits),
    ("hanxin_bits", hanxin_bits),
    ("reed_solomon", reed_solomon),
    ("hcc2df", hcc2df),
    ("shards", shards),
    ("round_trip", round_trip),
];

/// Picks by one byte of the input.
fn pick<T: Copy>(choices: &[T], byte: u8) -> T {
    choices[usize::from(byte) % choices.len()]
}

/// Raw pixels of any format, or a real symbol that the input shears, crops and scribbles on.
/// Random bytes alone would never get past the finder search.
pub fn picture(input: &[u8]) {
    use PixelFormat::*;
    let Some((&[kind, size, shear, crop], rest)) = input.split_first_chunk() else { return };
    let decoder = Decoder::default().effort(pick(&[Effort::Fast, Effort::Fast, Effort::Normal], size));
    if kind >= 224 {
        let (format, width) = (pick(&[Gray, Rgb, Bgra, Yuv, Yuyv, Nv12], kind), usize::from(size % 64) + 1);
        if let Ok(view) = ImageView::new(rest, width, rest.len() / format.row_bytes(width) * 2 / 3, format) {
            decoder.inspect(&view).annotate(&view);
        }
        return;
    }

    let mode = pick(Mode::ALL, kind);
    // The two smallest Micro QR hold no bytes.
    let version = if mode == Mode::MicroQr { 3 + kind / 32 % 2 } else { 1 + kind / 32 };
    let symbol = Encoder::new(mode).version(version).encode("fuzz").expect("four bytes fit");
    let Pixels { width: side, height, rgb: original, .. } = symbol
        .to_pixels(&Style::default().scale(1 + u32::from(size % 3)).quiet_zone(2))
        .expect("a small picture");
    let mut pixels = original.clone();
    for (y, row) in pixels.chunks_mut(3 * side).enumerate() {
        row.rotate_right(3 * (y * y / side * usize::from(shear) / 256));
    }
    for &[x, y, width, height, level] in rest.as_chunks().0.iter().take(40) {
        let rows =
            pixels.chunks_mut(3 * side).skip(usize::from(y) * side / 256).take(usize::from(height % 16));
        rows.for_each(|row| {
            row.iter_mut()
                .skip(usize::from(x) * side / 256 * 3)
                .take(usize::from(width % 48))
                .for_each(|byte| *byte = level)
        });
    }
    let kept = side - side * usize::from(crop.saturating_sub(128)) / 256;
    let view = ImageView::with_stride(&pixels, kept, height, Rgb, 3 * side).expect("a crop of the picture");
    let mut tracker = Tracker::new(decoder);
    for report in [tracker.inspect(&view), tracker.inspect(&view)] {
        assert!(report.symbols.iter().all(|symbol| symbol.bytes() == b"fuzz"), "a wrong payload: {report:?}");
    }
}

/// A real TIFF, JPEG or animated file whose bytes the input changes, mostly at both ends, where the headers are.
pub fn file(input: &[u8]) {
    /// Larger pictures only slow the search for faults.
    const MAX_MEMORY: u64 = 8 << 20;
    static FILES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
        let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../fixtures/files"))
            .expect("the fixtures");
        let mut files: Vec<_> = folder.flatten().flat_map(|entry| std::fs::read(entry.path())).collect();
        files.retain(|bytes| !matches!(file_format(bytes), Ok("HEIC" | "AVIF" | "SVG")));
        files.sort();
        files
    });
    let Some((&which, changes)) = input.split_first() else { return };
    let mut bytes = FILES[usize::from(which) % FILES.len()].clone();
    for &[region, offset, value] in changes.as_chunks().0.iter().take(8) {
        let (length, offset) = (bytes.len(), usize::from(offset));
        let place =
            [offset, 256 + offset, length - 1 - offset, offset * length / 256][usize::from(region % 4)];
        bytes[place % length] = value;
    }
    if !without_panic(|| memory_needed(&bytes)).is_ok_and(|needed| needed <= MAX_MEMORY) {
        return;
    }
    let (pictures, decoder) = (Pictures::default(), Decoder::default().effort(Effort::Fast));
    for page in without_panic(|| hcc2d_picture::pages(&bytes, "").take(3).flatten().collect::<Vec<_>>()) {
        // The search decodes a JPEG's colours only if it needs them, and perhaps on another thread.
        without_panic(|| page.color.as_ref().map(Later::make));
        let symbols = pictures.of(page).inspect(&decoder).symbols;
        assert!(symbols.iter().all(|symbol| symbol.bytes() == b"file"), "a wrong payload: {symbols:?}");
    }
}

/// Fails if `parse` panics, even where the library catches that and gives an error. WebAssembly cannot catch it.
fn without_panic<T>(parse: impl FnOnce() -> T) -> T {
    thread_local!(static PANICS: Cell<usize> = const { Cell::new(0) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            PANICS.set(PANICS.get() + 1);
            usual(panic);
        }));
    });
    let (before, result) = (PANICS.get(), parse());
    assert_eq!(PANICS.get(), before, "a parser panicked");
    result
}

/// Any bytes: a guessed character set can read them, and cuts them into characters without loss.
pub fn charset(input: &[u8]) {
    for guess in [charset::guess(input), charset::guess_for_han_xin(input)].into_iter().flatten() {
        assert_eq!(guess.charset.characters(input).collect::<Vec<_>>().concat(), input);
        assert!(guess.charset.decode(input).is_some(), "{}", guess.charset.name());
    }
}

fn bits(modes: &[Mode], input: &[u8]) {
    let Some((&[mode, version], data)) = input.split_first_chunk() else { return };
    let versions = Version::all(pick(modes, mode)).flat_map(|own| [own, own.to_model_1().unwrap_or(own)]);
    let version = pick(&versions.collect::<Vec<_>>(), version);
    if let Some(payload) = stages::parse(version, data) {
        assert!(payload.bytes().len() <= 1 << 19, "{} bytes from {}", payload.bytes().len(), data.len());
        assert!(payload.text().is_none() || payload.file().is_none());
    }
}

/// Any data codewords of QR, its relatives or the colour modes.
pub fn qr_bits(input: &[u8]) {
    bits(&[Mode::Qr, Mode::Qr, Mode::Hcc2d4, Mode::MicroQr, Mode::Rmqr], input);
}

/// Any data codewords of Han Xin.
pub fn hanxin_bits(input: &[u8]) {
    bits(&[Mode::HanXin], input);
}

/// Any damage to any block: what is within the bound is undone, and any repair gives a codeword.
pub fn reed_solomon(input: &[u8]) {
    let Some((&[field, length, checks, erased], damage)) = input.split_first_chunk() else { return };
    let (code, checks) = (pick(&[Code::qr(), Code::han_xin()], field), usize::from(checks % 32) + 1);
    let mut block: Vec<u8> =
        input.iter().copied().cycle().take(usize::from(length).max(checks + 1)).collect();
    let data_length = block.len() - checks;
    let (data, tail) = block.split_at_mut(data_length);
    code.write_checks(data, tail);

    let (mut damaged, mut erasures) = (block.clone(), Vec::new());
    for (number, &[place, flip]) in damage.as_chunks().0.iter().enumerate() {
        let position = usize::from(place) % block.len();
        damaged[position] ^= flip;
        if number < usize::from(erased) && !erasures.contains(&position) {
            erasures.push(position);
        }
    }
    let errors = (0..block.len())
        .filter(|position| block[*position] != damaged[*position] && !erasures.contains(position))
        .count();
    let repairs =
        code.diagnose(&damaged, checks).map_or(Some(Vec::new()), |syndromes| syndromes.solve(&erasures));
    repairs.iter().flatten().for_each(|repair| damaged[repair.position] ^= repair.flip);
    assert!(repairs.is_none() || code.diagnose(&damaged, checks).is_none());
    assert!(2 * errors + erasures.len() > checks || damaged == block);
}

/// Any container: what opens can be wrapped again, and opens the same.
pub fn hcc2df(input: &[u8]) {
    if let Ok(file) = NamedFile::from_hcc2df(&[b"HCC2DF\x01", input].concat()) {
        assert_eq!(NamedFile::from_hcc2df(&file.to_hcc2df().expect("its name was accepted")), Ok(file));
    }
}

/// A real transfer whose shards the input reorders and forges, with their own checksums made right.
pub fn shards(input: &[u8]) {
    let Some((&[size, group, variety], steps)) = input.split_first_chunk() else { return };
    let file = NamedFile::new(
        "fuzz",
        (0..=u32::from(size) * 3).map(|index| (index * index / 7) as u8 & variety).collect(),
    );
    let sender =
        Sender::new(180).max_data_shards(usize::from(group % 8) + 1).identity([0; 4], std::time::UNIX_EPOCH);
    let payloads: Vec<Vec<u8>> = sender.split(&file).expect("a valid transfer").payloads().collect();
    let mut receiver = Receiver::default();
    for &[which, offset, flip] in steps.as_chunks().0 {
        let mut content = NamedFile::from_hcc2df(&payloads[usize::from(which) % payloads.len()])
            .expect("our own shard")
            .content;
        content.get_mut(usize::from(offset)).into_iter().for_each(|byte| *byte ^= flip);
        content.truncate(if offset == 255 { 71 + usize::from(flip) } else { content.len() });
        content[67..71].fill(0);
        let checksum = crc32fast::hash(&content);
        content[67..71].copy_from_slice(&checksum.to_le_bytes());
        let shard = Shard::parse(&NamedFile::new("shard", content).to_hcc2df().expect("a valid name"));
        if let Ok(Ok(Some(received))) = shard.map(|shard| receiver.add(shard)) {
            assert_eq!(received.content, file.content);
        }
        assert!(receiver.progress().len() <= 1000);
    }
}

/// Any payload with any options: what encodes is drawn, and reads back the same.
pub fn round_trip(input: &[u8]) {
    use Compaction::*;
    let Some((&[mode, level, options, eci], payload)) = input.split_first_chunk() else { return };
    let mode = pick(&[Mode::ALL, &[Mode::Qr, Mode::HanXin]].concat(), mode);
    let mut encoder = Encoder::new(mode).ec_level(pick(&EcLevel::ALL, level));
    encoder = encoder
        .compaction(pick(&[Shortest, Shortest, Shortest, Shortest, Shortest, Bytes, Unicode, Uri], options));
    let (has_eci, has_fnc1, is_text) = (eci < 36, options & 0x18 == 0x18, options & 0x20 != 0);
    encoder = if has_eci { encoder.eci(eci.into()) } else { encoder };
    encoder = if has_fnc1 { encoder.fnc1(Fnc1::Gs1) } else { encoder };

    let text = String::from_utf8_lossy(payload);
    let Ok(symbol) = (if is_text { encoder.encode_text(&text) } else { encoder.encode(payload) }) else {
        return;
    };
    let Pixels { width, height, rgb, .. } =
        symbol.to_pixels(&Style::default().scale(2).quiet_zone(1)).expect("a small picture");
    let found = Decoder::default()
        .decode(&ImageView::new(&rgb, width, height, PixelFormat::Rgb).expect("our own picture"));
    let [found] = &found[..] else { panic!("{} symbols in the picture of {symbol:?}", found.len()) };
    assert_eq!(
        (found.version(), found.corrected(), found.payload().is_gs1()),
        (symbol.version(), 0, has_fnc1)
    );
    match found.text() {
        _ if !is_text => assert_eq!(found.bytes(), payload),
        Some(read) => assert_eq!(read, text),
        // Text that looks binary, or has an ECI with no character set, still keeps its bytes.
        None => assert!(found.bytes() == text.as_bytes() || found.payload().file().is_some(), "{found:?}"),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    #[should_panic = "a parser panicked"]
    fn a_planted_panic_is_a_finding_though_it_is_caught() {
        super::without_panic(|| std::panic::catch_unwind(|| panic!("planted")).is_err());
    }
}
