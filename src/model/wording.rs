//! Counts and times as every front end words them.

/// `1 file`, `2 files`, `2 entries`: for nouns with a regular plural.
pub fn counted(count: impl std::fmt::Display, noun: &str) -> String {
    match count.to_string().as_str() {
        "1" => format!("1 {noun}"),
        count => {
            match noun.strip_suffix('y').filter(|stem| !stem.ends_with(['a', 'e', 'o', 'u'])) {
                Some(stem) => format!("{count} {stem}ies"),
                None => format!("{count} {noun}s"),
            }
        }
    }
}

/// A moment in the user's time zone, to the minute.
pub fn when(at: jiff::Timestamp) -> String {
    at.to_zoned_datetime(jiff::tz::TimeZone::system()).strftime("%Y-%m-%d %H:%M").to_string()
}
