//! The JPEG of TIFF 6.0, which was withdrawn in 1995 and which some scanners still write.
//!
//! It scatters the parts of a JPEG file over tags and strips. Here they are put together again.

use super::directory::Tag;
use super::layout::Layout;

const START_OF_FILE: &[u8] = b"\xFF\xD8";
const END_OF_FILE: &[u8] = b"\xFF\xD9";
const START_OF_SCAN: u8 = 0xDA;

pub(super) fn assemble(layout: &Layout) -> Option<Vec<u8>> {
    let directory = &layout.directory;
    let strips: Vec<&[u8]> = layout.chunks().map_while(|chunk| chunk.stored).collect();
    let first_strip = directory.value(Tag::StripOffsets).unwrap_or(0);
    let start = directory.value(Tag::OldJpegStart).filter(|&start| start > 0).unwrap_or(first_strip);
    let stated = directory.file.get(start..).filter(|bytes| bytes.starts_with(START_OF_FILE));
    let length = directory.value(Tag::OldJpegLength).filter(|&length| length > 0).unwrap_or(usize::MAX);
    let mut file = match stated {
        // Most writers store a whole file, and point their strips into it.
        Some(whole) if strips.is_empty() || (start..start.saturating_add(length)).contains(&first_strip) => {
            return Some(whole.into());
        }
        Some(headers) => headers[..length.min(headers.len())].into(),
        None => headers_from_tags(layout, strips.len())?,
    };
    // A stranger's strips could all point at the same bytes.
    if strips.iter().map(|strip| strip.len()).sum::<usize>() > directory.file.len() {
        return None;
    }
    for (number, strip) in strips.iter().enumerate() {
        let has_restart =
            matches!(strip, [0xFF, 0xD0..=0xD7, ..]) || matches!(file[..], [.., 0xFF, 0xD0..=0xD7]);
        if number > 0 && !has_restart {
            file.extend([0xFF, 0xD0 + (number - 1) as u8 % 8]);
        }
        file.extend_from_slice(strip);
    }
    file.extend(END_OF_FILE);
    Some(file)
}

/// All that comes before the scan's data, for a page that keeps only bare tables.
fn headers_from_tags(layout: &Layout, strips: usize) -> Option<Vec<u8>> {
    let (directory, components) = (&layout.directory, if layout.samples < 3 { 1 } else { 3_u8 });
    let mut file = START_OF_FILE.to_vec();
    let mut add = |marker: u8, body: &[u8]| {
        file.extend([&[0xFF, marker], &(body.len() as u16 + 2).to_be_bytes(), body].concat());
    };
    // The two colour components share the second table of each kind.
    let table_of = |component: u8| component.min(1);
    for table in 0..components.min(2) {
        let offset = |tag| directory.values(tag).take(usize::from(table) + 1).last();
        add(0xDB, &[&[table], directory.bytes_at(offset(Tag::OldJpegQuantizationTables)?, 64)?].concat());
        for (class, tag) in [(0, Tag::OldJpegDcTables), (0x10, Tag::OldJpegAcTables)] {
            let codes: usize = directory.bytes_at(offset(tag)?, 16)?.iter().copied().map(usize::from).sum();
            add(0xC4, &[&[class | table], directory.bytes_at(offset(tag)?, 16 + codes)?].concat());
        }
    }
    let [across, down] = layout.subsampling;
    let units_in_strip = layout.width.div_ceil(8 * across) * layout.chunk_height.div_ceil(8 * down);
    let interval =
        if strips > 1 { Some(units_in_strip) } else { directory.value(Tag::OldJpegRestartInterval) };
    add(0xDD, &u16::try_from(interval.unwrap_or(0)).ok()?.to_be_bytes());

    let [height, width] = [layout.height, layout.width].map(|side| (side as u16).to_be_bytes());
    let (mut frame, mut scan) = ([&[8][..], &height, &width, &[components]].concat(), vec![components]);
    for component in 0..components {
        let sampling = if component == 0 { (across << 4 | down) as u8 } else { 0x11 };
        frame.extend([component + 1, sampling, table_of(component)]);
        scan.extend([component + 1, 0x11 * table_of(component)]);
    }
    add(0xC0, &frame);
    add(START_OF_SCAN, &[&scan[..], &[0, 63, 0]].concat());
    Some(file)
}
