//! What a record or a table is about, by its name.

use compact_str::{CompactStringExt, format_compact};

use super::is_one_of;
use super::prefix::STORAGE;
use crate::model::Name;
use crate::naming::{Vocabulary, key};

/// Tokens that say only that something holds data.
const CONTAINERS: &[&str] = &[
    "AREA", "AREAS", "BUFFER", "DATA", "ENTRY", "FIELDS", "FILE", "FILLER", "GROUP", "IN", "INFO",
    "INPUT", "IOL", "IOLIST", "KEY", "LAYOUT", "MAST", "MASTER", "MSTR", "OUT", "OUTPUT", "REC",
    "RECORD", "ROW", "STRUCT", "TAB", "TABLE", "TAG", "TB", "TBL", "WORK",
];

/// The key of a group's name without its schema, containers and serial numbers, and with prime
/// words in the singular: `WS-CUST-REC` gives `CUST`, and `shop.invoice_lines` `INVOICE-LINES`.
pub fn topic_of(name: &str, vocabulary: &Vocabulary) -> Name {
    let key = key(name.rsplit('.').next().unwrap_or(name));
    let is_noise = |token: &&str| {
        token.len() < 2
            || token.contains(|letter: char| letter.is_ascii_digit())
            || is_one_of(token, CONTAINERS)
            || is_one_of(token, STORAGE)
    };
    let tokens = key.strip_prefix("DCL").unwrap_or(&key).split('-');
    let words = tokens.filter(|token| !is_noise(token));
    words.map(|token| prime_in(token, vocabulary).unwrap_or_else(|| token.into())).join_compact("-")
}

/// The prime word in `CUSTOMERS`, `POLICIES` or `CUSTREC`.
fn prime_in(token: &str, vocabulary: &Vocabulary) -> Option<Name> {
    if vocabulary.established(token).is_some() {
        return None;
    }
    let endings = ["", "S", "ES"].iter().chain(CONTAINERS);
    let stems = endings.filter_map(|ending| token.strip_suffix(ending)).map(Name::from);
    let with_y = token.strip_suffix("IES").map(|stem| format_compact!("{stem}Y"));
    stems.chain(with_y).find(|stem| stem.len() > 2 && vocabulary.can_be_prime(stem))
}
