//! Users' text on its way to a terminal.

use std::borrow::Cow;

use super::raw;

/// What stands on the screen for a raw byte or a character that a terminal would obey, or `None`
/// for any other. It is one column wide, so columns keep their places.
pub fn stand_in(character: char) -> Option<char> {
    match character {
        '\u{0}'..='\u{1f}' => char::from_u32(0x2400 + character as u32),
        '\u{7f}' => Some('\u{2421}'),
        '\u{80}'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => Some('\u{fffd}'),
        _ => raw::unit(character).map(|_| '\u{fffd}'),
    }
}

/// Text with its line ends and tabs, and a stand-in for every other control character.
pub fn printable(text: &str) -> Cow<'_, str> {
    replace(text, |character| stand_in(character).filter(|_| !matches!(character, '\n' | '\t')))
}

/// Text that must stay on one line, such as a name: line ends and tabs get stand-ins too.
pub fn printable_line(text: &str) -> Cow<'_, str> {
    replace(text, stand_in)
}

fn replace(text: &str, stand_in: impl Fn(char) -> Option<char>) -> Cow<'_, str> {
    let is_plain = text.bytes().fold(true, |is_plain, byte| is_plain & matches!(byte, b' '..=b'~'));
    if !is_plain && text.chars().any(|character| stand_in(character).is_some()) {
        text.chars().map(|character| stand_in(character).unwrap_or(character)).collect()
    } else {
        Cow::Borrowed(text)
    }
}
