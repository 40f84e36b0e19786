//! When a transfer was sent, and by which clock.

use std::fmt;
use std::time::{Duration, SystemTime};

/// The time zones reach from UTC−12 to UTC+14.
const MAX_BEHIND: u64 = 12 * 3600;
const MAX_AHEAD: u64 = 14 * 3600;

/// The time that a sender put on its shards.
///
/// It shows as `YYYY-MM-DD hh:mm:ss`, followed by ` UTC` if the sender's clock is known to show that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    /// Since the start of 1970 on the sender's clock.
    seconds: u64,
    is_utc: bool,
}

impl Stamp {
    pub(crate) fn at(time: SystemTime) -> Stamp {
        const LAST_SECOND_OF_9999: u64 = 253_402_300_799;
        let seconds = time.duration_since(SystemTime::UNIX_EPOCH).map_or(0, |since| since.as_secs());
        Stamp { seconds: seconds.min(LAST_SECOND_OF_9999), is_utc: false }
    }

    /// From YYYYMMDDhhmmss.
    pub(crate) fn parse(digits: &str) -> Option<Stamp> {
        let (year, rest) = digits.split_at_checked(4).filter(|_| digits.len() == 14 && digits.is_ascii())?;
        let [month, day, hour, minute, second] = [0, 2, 4, 6, 8].map(|start| &rest[start..start + 2]);
        let time = humantime::parse_rfc3339(&format!("{year}-{month}-{day}T{hour}:{minute}:{second}Z"));
        time.ok().map(Stamp::at)
    }

    pub(crate) fn with_utc(self, is_utc: bool) -> Stamp {
        Stamp { is_utc, ..self }
    }

    /// As YYYYMMDDhhmmss.
    pub(crate) fn digits(self) -> String {
        self.to_string().chars().filter(char::is_ascii_digit).collect()
    }

    /// Whether this time is the earlier one, whatever time zones the two were taken in.
    pub fn is_surely_before(self, other: Stamp) -> bool {
        let doubt = |stamp: Stamp, most| if stamp.is_utc { 0 } else { most };
        self.seconds + doubt(self, MAX_BEHIND) + doubt(other, MAX_AHEAD) < other.seconds
    }

    /// The later of two stamps of one transfer, whose sender was started again.
    #[must_use]
    pub fn latest(self, other: Stamp) -> Stamp {
        Stamp { seconds: self.seconds.max(other.seconds), is_utc: self.is_utc || other.is_utc }
    }
}

impl fmt::Display for Stamp {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let time = SystemTime::UNIX_EPOCH + Duration::from_secs(self.seconds);
        let text = humantime::format_rfc3339_seconds(time).to_string();
        write!(formatter, "{} {}{}", &text[..10], &text[11..19], if self.is_utc { " UTC" } else { "" })
    }
}
