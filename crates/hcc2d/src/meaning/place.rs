//! Places on Earth: `geo:LATITUDE,LONGITUDE`, as in RFC 5870.

use super::Meaning;
use super::form::{Form, bad};
use super::links::{query_of, query_value};
use crate::error::Error;

/// A field's name, its most degrees, and the letters of its two directions.
type Axis = (&'static str, u8, [char; 2]);
const AXES: [Axis; 2] = [("latitude", 90, ['N', 'S']), ("longitude", 180, ['E', 'W'])];

/// The number is checked as text, because a float would not give back the same digits.
fn checked(number: &str, most: u8) -> Option<&str> {
    let digits = number.strip_prefix(['-', '+']).unwrap_or(number);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, "0"));
    let is_plain = [whole, fraction]
        .iter()
        .all(|part| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit()));
    let is_in_range =
        (whole.parse::<u8>().ok()?, fraction.bytes().any(|digit| digit != b'0')) <= (most, false);
    (is_plain && is_in_range).then(|| number.trim_start_matches('+'))
}

/// It may have a height, parameters, and a place to search for.
pub(super) fn read(text: &str) -> Option<Meaning> {
    let (position, query) = text.split_once('?').unwrap_or((text, ""));
    let is_elsewhere =
        |part: &str| part.to_ascii_lowercase().strip_prefix("crs=").is_some_and(|own| own != "wgs84");
    if position.split(';').any(is_elsewhere) {
        return None;
    }
    let mut numbers = position.split([',', ';']).map(str::trim);
    let [latitude, longitude] = AXES.map(|(_, most, _)| checked(numbers.next()?, most));
    let (latitude, longitude, search) = (latitude?, longitude?, query_value(&query.replace('+', " "), "q"));
    let link = format!("geo:{latitude},{longitude}{}", query_of(&[("q", &search)]));
    Some(Meaning::with(
        "place",
        Some(link),
        [("latitude", latitude), ("longitude", longitude), ("search", &search)],
    ))
}

pub(super) fn write(form: &mut Form) -> Result<String, Error> {
    let ([latitude, longitude], search) = (AXES.map(|(name, ..)| form.raw(name)), form.text("search"));
    let [latitude, longitude] = match (&*latitude, &*longitude) {
        // Android's maps take this to mean that there is only a search.
        ("", "") if !search.is_empty() => ["0", "0"],
        (pair, "") => halves(pair).unwrap_or([pair, ""]),
        (latitude, longitude) => [latitude, longitude],
    };
    let (latitude, longitude) = (degrees(latitude, AXES[0])?, degrees(longitude, AXES[1])?);
    Ok(format!("geo:{latitude},{longitude}{}", query_of(&[("q", &search)])))
}

/// Both numbers, if they were pasted as one text. "4,6" is one number, with a decimal comma.
fn halves(pair: &str) -> Option<[&str; 2]> {
    let after_direction =
        pair.find(['N', 'S']).filter(|&place| place > 0).map(|place| pair.split_at(place + 1));
    let separators =
        [";", ", "].into_iter().chain(pair.contains('.').then_some([",", " "]).into_iter().flatten());
    let (first, second) =
        after_direction.or_else(|| separators.filter_map(|own| pair.split_once(own)).next())?;
    Some([first, second.trim_start_matches([',', ';', ' '])])
}

/// Decimal degrees, from "−74.0445", "74,0445° W" or "74°2′40″W".
fn degrees(given: &str, (name, most, [positive, negative]): Axis) -> Result<String, Error> {
    let text = given.to_uppercase().replace(['\u{2212}', '\u{2013}'], "-").replace(',', ".");
    let unsigned = text.trim().trim_matches([positive, negative]);
    let parts: Vec<&str> = unsigned
        .split(|sign: char| sign.is_whitespace() || "°º'′’\"″”".contains(sign))
        .filter(|part| !part.is_empty())
        .collect();
    let sixtieths = |part: &&str| part.parse().ok().filter(|value: &f64| (0.0..60.0).contains(value));
    let number = match parts[..] {
        [] => return Err(bad(name, "is needed")),
        [number] => Some(number.to_string()),
        [whole, ref rest @ ..] if rest.len() <= 2 && text.contains(['°', 'º']) => {
            let fraction = rest.iter().rev().try_fold(0.0, |sum, part| Some((sum + sixtieths(part)?) / 60.0));
            fraction.map(|fraction| format!("{whole}.{:06}", (fraction * 1e6).round().min(999_999.0) as u32))
        }
        _ => None,
    };
    let signed = number.map(|number| if text.contains(negative) { format!("-{number}") } else { number });
    let is_contrary = text.contains(positive) && text.contains('-');
    signed
        .as_deref()
        .and_then(|number| checked(number, most))
        .filter(|_| !is_contrary)
        .map(Into::into)
        .ok_or_else(|| {
            bad(
                name,
                format!(
                    "must be degrees from -{most} to {most}, such as -12.5 or 12.5° {negative}, not {given:?}"
                ),
            )
        })
}
