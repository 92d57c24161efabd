//! Splitting an item's name into its parts.

use crate::model::Name;

/// Splits at every character that is no letter or digit, and at camelCase: `XMLFileName` gives
/// `XML`, `File` and `Name`.
pub fn tokens(name: &str) -> impl Iterator<Item = &str> {
    name.split(|character: char| !character.is_alphanumeric()).flat_map(|mut rest| {
        std::iter::from_fn(move || {
            let token;
            (token, rest) = rest.split_at(hump_end(rest));
            (!token.is_empty()).then_some(token)
        })
    })
}

fn hump_end(text: &str) -> usize {
    if text.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit()) {
        return text.len();
    }
    let mut characters = text.char_indices().peekable();
    let mut previous_is_upper = characters.next().is_some_and(|(_, first)| first.is_uppercase());
    let mut seen_lower = text.starts_with(char::is_lowercase);
    while let Some((index, character)) = characters.next() {
        let lower_follows = characters.peek().is_some_and(|(_, next)| next.is_lowercase());
        if character.is_uppercase() && (seen_lower || previous_is_upper && lower_follows) {
            return index;
        }
        previous_is_upper = character.is_uppercase();
        seen_lower |= character.is_lowercase();
    }
    text.len()
}

/// The one spelling under which a name is looked up: `cust_name` and `CustName` are `CUST-NAME`.
pub fn key(name: &str) -> Name {
    let (mut last, mut is_key) = (b'-', true);
    for byte in name.bytes() {
        let is_between = (byte == b'-') & (last != b'-');
        is_key &= byte.is_ascii_uppercase() | byte.is_ascii_digit() | is_between;
        last = byte;
    }
    if is_key && last != b'-' {
        return name.into();
    }
    let mut key = Name::default();
    for token in tokens(name) {
        if !key.is_empty() {
            key.push('-');
        }
        match token.is_ascii() {
            true => key.push_str(token),
            false => key.push_str(&token.to_uppercase()),
        }
    }
    key.make_ascii_uppercase();
    key
}

/// One letter added, dropped or changed, or two neighbours swapped.
pub fn is_one_slip_from(typed: &str, meant: &str) -> bool {
    // With one slip, at least one end of a word of three letters or more is right.
    let (ours, theirs) = (typed.as_bytes(), meant.as_bytes());
    if ours.first() != theirs.first() && ours.last() != theirs.last() {
        return false;
    }
    // Between what is alike at the two ends lie at most two letters, which spares most distances.
    let head = typed.chars().zip(meant.chars()).take_while(|(a, b)| a == b).count();
    let tail = typed.chars().rev().zip(meant.chars().rev()).take_while(|(a, b)| a == b).count();
    typed.len().abs_diff(meant.len()) <= 2
        && head + tail + 2 >= typed.chars().count().max(meant.chars().count())
        && strsim::osa_distance(typed, meant) == 1
}

#[cfg(test)]
mod tests {
    use super::key;

    #[test]
    fn every_style_has_one_key() {
        for (name, expected) in [
            ("CUST-NAME", "CUST-NAME"),
            ("cust_name$", "CUST-NAME"),
            ("CustName", "CUST-NAME"),
            ("custID", "CUST-ID"),
            ("XMLFileName", "XML-FILE-NAME"),
            ("addr1Line", "ADDR1-LINE"),
            ("FØDSELS_År", "FØDSELS-ÅR"),
            ("--", ""),
        ] {
            assert_eq!(key(name), expected);
        }
    }
}
