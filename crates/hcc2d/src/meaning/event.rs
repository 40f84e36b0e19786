//! Events, as in iCalendar (RFC 5545).

use super::addresses::check;
use super::cards::{self, Line};
use super::escapes::joined;
use super::form::{Form, bad};
use super::moment::Moment;
use super::{Export, Meaning};
use crate::error::Error;
use crate::text::sha256;

pub(super) const FIELDS: [&str; 8] =
    ["title", "start", "end", "duration", "repeats", "location", "description", "web"];

/// Each unit of a duration: its letter in a card, and its name.
const UNITS: [(char, &str); 5] = [('W', "wk"), ('D', "d"), ('H', "h"), ('M', "min"), ('S', "s")];

const FREQUENCIES: [(&str, &str); 5] =
    [("hourly", "hours"), ("daily", "days"), ("weekly", "weeks"), ("monthly", "months"), ("yearly", "years")];

/// A calendar keeps the later of two copies of an event. A symbol does not tell its age, so it gets the earliest stamp.
const NO_STAMP: &str = "19700101T000000Z";

pub(super) fn read(lines: &[&Line]) -> Meaning {
    let moment = |line: &Line| Moment::stored(line.value.trim(), line.parameter("TZID"));
    let start = lines.iter().find(|line| line.key == "DTSTART").and_then(|line| moment(line));
    // An event of whole days ends on the day after its last. Writers who do not know that repeat the start.
    let last_day = |end: Moment| match end.is_whole_day() && start.as_ref().is_none_or(|start| end > *start) {
        true => end.previous_day(),
        false => end,
    };
    let mut meaning = Meaning::new("event");
    for line in lines {
        let (name, shown) = match &*line.key {
            "SUMMARY" => ("title", None),
            "DTSTART" => ("start", moment(line).map(|start| start.to_string())),
            "DTEND" => ("end", moment(line).map(|end| last_day(end).to_string())),
            "DURATION" => ("duration", duration_in_words(line.value.trim())),
            "RRULE" => ("repeats", repetition_in_words(line.value.trim())),
            "LOCATION" => ("location", None),
            "DESCRIPTION" => ("description", None),
            "URL" => ("web", None),
            _ => continue,
        };
        meaning.add(name, &shown.unwrap_or_else(|| line.text()));
    }
    meaning
}

/// `PT1H30M` as "1 h 30 min".
fn duration_in_words(value: &str) -> Option<String> {
    let parts = value.trim_start_matches('+').strip_prefix('P')?.replacen('T', "", 1);
    let in_words = |part: &str| {
        let (letter, name) = UNITS.iter().find(|(letter, _)| part.ends_with(*letter))?;
        Some(format!("{} {name}", part.trim_end_matches(*letter).parse::<u32>().ok()?))
    };
    let parts: Vec<String> =
        parts.split_inclusive(char::is_alphabetic).map(in_words).collect::<Option<_>>()?;
    Some(parts.join(" ")).filter(|words| !words.is_empty())
}

/// The reverse of that. It also takes "90min".
fn stored_duration(words: &str) -> Option<String> {
    let (mut rest, mut stored) = (&*words.to_lowercase().replace(' ', ""), String::from("P"));
    for (letter, name) in UNITS {
        let digits = rest.find(|sign: char| !sign.is_ascii_digit()).unwrap_or(0);
        let Some(after) = rest[digits..].strip_prefix(name).filter(|_| digits > 0) else { continue };
        let needs_mark = "HMS".contains(letter) && !stored.contains('T');
        stored += &format!("{}{}{letter}", if needs_mark { "T" } else { "" }, &rest[..digits]);
        rest = after;
    }
    // Weeks cannot stand beside another unit.
    (rest.is_empty() && (stored.ends_with('W') || !stored.contains('W'))).then_some(stored)
}

/// `FREQ=WEEKLY;INTERVAL=2;COUNT=5` as "every 2 weeks, 5 times". A rule that has no such words stays as it is.
fn repetition_in_words(value: &str) -> Option<String> {
    let upper = value.to_ascii_uppercase();
    let rules: Vec<(&str, &str)> =
        upper.split_terminator(';').map(|rule| rule.split_once('=')).collect::<Option<_>>()?;
    let rule = |key| rules.iter().find(|(own, _)| *own == key).map(|&(_, value)| value);
    let (adverb, noun) = FREQUENCIES.iter().find(|(own, _)| Some(&*own.to_uppercase()) == rule("FREQ"))?;
    let often = rule("INTERVAL")
        .filter(|&count| count != "1")
        .map_or(adverb.to_string(), |count| format!("every {count} {noun}"));
    let limits =
        rules.iter().filter(|(key, _)| !["FREQ", "INTERVAL", "WKST"].contains(key)).map(|&(key, value)| {
            match key {
                "COUNT" => format!("{value} times"),
                "UNTIL" => format!(
                    "until {}",
                    Moment::stored(value, None).map_or(value.into(), |end| end.to_string())
                ),
                "BYDAY" => format!("on {}", value.replace(',', " ")),
                _ => format!("{key}={value}"),
            }
        });
    Some(joined([often].into_iter().chain(limits), ", "))
}

/// The reverse of that.
fn stored_repetition(words: &str) -> Option<String> {
    let rule = |phrase: &str| match phrase.split(' ').collect::<Vec<_>>()[..] {
        ["every", count, unit] => {
            let (adverb, _) = FREQUENCIES.iter().find(|(_, noun)| *noun == unit)?;
            Some(format!("FREQ={adverb};INTERVAL={}", count.parse::<u16>().ok()?))
        }
        [count, "times"] => Some(format!("COUNT={}", count.parse::<u16>().ok()?)),
        ["until", ..] => {
            Some(format!("UNTIL={}", Moment::typed(phrase.strip_prefix("until ")?)?.to_stored().1))
        }
        ["on", ref days @ ..] => Some(format!("BYDAY={}", days.join(","))),
        [rule] if rule.contains('=') => Some(rule.into()),
        [adverb] => Some(format!("FREQ={adverb}")),
        _ => None,
    };
    let stored = words.split(", ").map(rule).collect::<Option<Vec<_>>>()?.join(";").to_ascii_uppercase();
    repetition_in_words(&stored).map(|_| stored)
}

/// A whole calendar. Most symbols hold an event by itself, which calendars refuse.
pub(super) fn export(lines: &[Line]) -> Export {
    let mut text = String::from("BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//hcc2d//EN\r\n");
    let mut events = cards::components(lines, "VEVENT").into_iter();
    for line in lines {
        let is_frame =
            ["BEGIN", "END"].iter().any(|edge| line.component(edge).is_some_and(|own| own == "VCALENDAR"));
        if !is_frame && !["VERSION", "PRODID"].contains(&&*line.key) {
            text += &cards::file_of([line]);
        }
        if let Some(event) = line.component("BEGIN").filter(|own| own == "VEVENT").and_then(|_| events.next())
        {
            // The same event gets the same id, so that scanning it twice does not enter it twice.
            let id = format!("{}@hcc2d", &sha256(cards::file_of(event.iter().copied()).as_bytes())[..32]);
            let needed = [Line::new("UID", &id), Line::new("DTSTAMP", NO_STAMP)];
            text += &cards::file_of(needed.iter().filter(|line| event.iter().all(|own| own.key != line.key)));
        }
    }
    Export { name: "event.ics".into(), text: text + "END:VCALENDAR\r\n" }
}

pub(super) fn write(form: &mut Form) -> Result<String, Error> {
    fn converted<T>(
        form: &mut Form,
        name: &str,
        convert: fn(&str) -> Option<T>,
        examples: &str,
    ) -> Result<Option<T>, Error> {
        let given = Some(form.raw(name)).filter(|given| !given.is_empty());
        given
            .map(|given| {
                convert(&given).ok_or_else(|| bad(name, format!("must be like {examples}, not {given:?}")))
            })
            .transpose()
    }
    const MOMENTS: &str = "2026-12-24, 2026-12-24 18:30, or that with UTC or Europe/Rome after it";
    let title = form.needed("title")?;
    let start = converted(form, "start", Moment::typed, MOMENTS)?.ok_or_else(|| bad("start", "is needed"))?;
    let end = converted(form, "end", Moment::typed, MOMENTS)?;
    let duration = converted(form, "duration", stored_duration, "1 h 30 min or 2 d")?;
    let repeats = converted(form, "repeats", stored_repetition, "\"weekly\" or \"every 2 months, 6 times\"")?;
    match &end {
        Some(_) if duration.is_some() => return Err(bad("duration", "cannot be given beside an end")),
        Some(end) if end.is_whole_day() != start.is_whole_day() => {
            return Err(bad("end", "must have a time if the start has one, and none if it has none"));
        }
        Some(end) if end.zone == start.zone && *end < start => {
            return Err(bad("end", "lies before the start"));
        }
        _ => {}
    }
    let web = form.text("web");
    if !web.is_empty() {
        check("web", &web)?;
    }
    let end = end.map(|end| if end.is_whole_day() { end.next_day() } else { end });
    let [start, end] = [("DTSTART", Some(start)), ("DTEND", end)].map(|(key, moment)| {
        let (parameters, value) = moment.map(|moment| moment.to_stored()).unwrap_or_default();
        Line::new(&format!("{key}{parameters}"), &value)
    });
    let lines = vec![
        Line::of_text("SUMMARY", &title),
        start,
        end,
        Line::new("DURATION", &duration.unwrap_or_default()),
        Line::new("RRULE", &repeats.unwrap_or_default()),
        Line::of_text("LOCATION", &form.text("location")),
        Line::of_text("DESCRIPTION", &form.text("description")),
        Line::new("URL", &web),
    ];
    Ok(cards::component_of("VEVENT", lines))
}
