//! The packages' options. They have the names and defaults of the command line's flags.

use std::time::{Duration, SystemTime};

use hcc2d_decode::{Classifier, Decoder, Effort, PixelFormat};
use hcc2d_encode::{Mode, Palette, Style};
use serde::{Deserialize, Deserializer};

use super::json;
use crate::choices::Choice;
use crate::error::{Error, ErrorKind};
use crate::paper::{Paper, PaperOptions, Purpose};
use crate::reader::Reader;
use crate::transfer::{Broadcast, SendOptions, Speed};

/// A [`Choice`], by its name.
pub(super) struct Named<T>(pub T);

impl<'de, T: Choice> Deserialize<'de> for Named<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::named(&String::deserialize(deserializer)?).map(Named).map_err(serde::de::Error::custom)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ReadOptions {
    effort: Option<Named<Effort>>,
    formats: Option<Vec<String>>,
    classifier: Option<Named<Classifier>>,
    charset: Option<String>,
    passphrase: Option<String>,
    pages: Option<String>,
}

pub fn reader(options: &str) -> Result<Reader, Error> {
    let ReadOptions { effort, formats, classifier, charset, passphrase, pages } = json::parse(options)?;
    let mut decoder = Decoder::default();
    if let Some(Named(effort)) = effort {
        decoder = decoder.effort(effort);
    }
    if let Some(names) = formats.filter(|names| !names.is_empty()) {
        decoder = decoder.modes(&names.iter().map(|name| name.parse()).collect::<Result<Vec<Mode>, _>>()?);
    }
    if let Some(Named(classifier)) = classifier {
        decoder = decoder.classifier(classifier);
    }
    if let Some(name) = charset {
        decoder = decoder.charset(name.parse()?);
    }
    let pages = pages.map(|pages| pages.parse()).transpose()?.unwrap_or_default();
    Ok(Reader::new(decoder).pages(pages).passphrase(passphrase.unwrap_or_default()))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct DrawOptions {
    scale: Option<u32>,
    quiet_zone: Option<u32>,
    palette: Option<Named<Palette>>,
    module_size: Option<f64>,
    size: Option<String>,
    dpi: Option<u32>,
    dark: Option<String>,
    light: Option<String>,
    caption: Option<String>,
}

pub fn style(options: &str) -> Result<Style, Error> {
    let DrawOptions { scale, quiet_zone, palette, module_size, size, dpi, dark, light, caption } =
        json::parse(options)?;
    let palette = palette.map_or(Palette::Model1, |named| named.0);
    let style = scale.into_iter().fold(Style::default().palette(palette), Style::scale);
    let style = quiet_zone.into_iter().fold(style, Style::quiet_zone);
    let style = size.map(|size| size.parse()).transpose()?.into_iter().fold(style, Style::size);
    let style = dark.map(|color| color.parse()).transpose()?.into_iter().fold(style, Style::dark);
    let style = light.map(|color| color.parse()).transpose()?.into_iter().fold(style, Style::light);
    let style = caption.into_iter().fold(dpi.into_iter().fold(style, Style::dpi), Style::caption);
    Ok(module_size.into_iter().fold(style, Style::module_size))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct TransferOptions {
    mode: Option<String>,
    ec_level: Option<String>,
    version: Option<u8>,
    parity_ratio: Option<f64>,
    max_data_shards: Option<usize>,
    tiles: Option<[usize; 2]>,
    speed: Option<Named<Speed>>,
    screen_size: Option<[usize; 2]>,
    /// Sets the speed `fastest` and the screen's size at once.
    fastest_for: Option<[usize; 2]>,
    screens_per_second: Option<u32>,
    has_new_key: Option<bool>,
}

/// `now` is in seconds since 1970.
pub fn send_options(options: &str, now: u32) -> Result<SendOptions, Error> {
    let given = json::parse::<TransferOptions>(options)?;
    let speed = given.speed.map(|named| named.0).or(given.fastest_for.map(|_| Speed::Fastest));
    let usual = SendOptions::at(speed.unwrap_or_default(), given.screen_size.or(given.fastest_for));
    Ok(SendOptions {
        mode: given.mode.map_or(Ok(usual.mode), |name| name.parse())?,
        ec_level: given.ec_level.map_or(Ok(usual.ec_level), |name| name.parse())?,
        version: given.version.unwrap_or(usual.version),
        parity_ratio: given.parity_ratio.unwrap_or(usual.parity_ratio),
        max_data_shards: given.max_data_shards.unwrap_or(usual.max_data_shards),
        tiles: given.tiles.unwrap_or(usual.tiles),
        screens_per_second: given.screens_per_second.unwrap_or(usual.screens_per_second),
        has_new_key: given.has_new_key.unwrap_or(usual.has_new_key),
        start: Some(SystemTime::UNIX_EPOCH + Duration::from_secs(now.into())),
    })
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StageOptions {
    speed: Option<Named<Speed>>,
    screen_size: Option<[usize; 2]>,
}

pub fn screen_size(options: &str) -> Result<Option<[usize; 2]>, Error> {
    Ok(json::parse::<StageOptions>(options)?.screen_size)
}

pub fn at_speed(broadcast: &Broadcast, options: &str) -> Result<Broadcast, Error> {
    let StageOptions { speed, screen_size } = json::parse(options)?;
    broadcast.at(speed.map(|named| named.0).unwrap_or_default(), screen_size)
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct BackupOptions {
    purpose: Option<Named<Purpose>>,
    paper: Option<Named<Paper>>,
    mode: Option<String>,
    ec_level: Option<String>,
    module_size: Option<f64>,
    spare_sheets: Option<usize>,
    note: Option<String>,
}

/// `now` is in seconds since 1970.
pub fn paper_options(options: &str, now: u32) -> Result<PaperOptions, Error> {
    let (given, usual) = (json::parse::<BackupOptions>(options)?, PaperOptions::default());
    Ok(PaperOptions {
        purpose: given.purpose.map_or(usual.purpose, |named| named.0),
        paper: given.paper.map_or(usual.paper, |named| named.0),
        allows_qr: given.mode.is_none(),
        mode: given.mode.map_or(Ok(usual.mode), |name| name.parse())?,
        ec_level: given.ec_level.map_or(Ok(usual.ec_level), |name| name.parse())?,
        module_size: given.module_size,
        spare_sheets: given.spare_sheets,
        note: given.note,
        start: Some(SystemTime::UNIX_EPOCH + Duration::from_secs(now.into())),
        ..usual
    })
}

pub fn pixel_format(name: &str) -> Result<PixelFormat, Error> {
    use PixelFormat::*;
    let known = [Gray, Rgb, Rgba, Bgr, Bgra, Yuyv, Nv12, I420];
    known.into_iter().find(|format| format!("{format:?}").eq_ignore_ascii_case(name)).ok_or_else(|| {
        let choices = known.map(|format| format!("{format:?}").to_lowercase()).join(", ");
        Error::new(ErrorKind::Invalid, format!("unknown pixel format {name:?}: choose one of {choices}"))
    })
}
