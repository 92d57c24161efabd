//! Suffixes, which say which copy of an item this is, or how it is viewed.

use super::{Scope, Slot, is_one_of, is_separator, shared, unmarked};
use crate::model::Entry;

/// Tokens that are a suffix when a whole group has them.
const COPIES: &[&str] =
    &["IN", "OUT", "I", "O", "WS", "LS", "LK", "HV", "OLD", "NEW", "HOLD", "SAVE", "WORK", "WK"];
const DATE_WORDS: &[&str] = &["DATE", "DT", "DTE", "DOB"];

pub(super) fn infer(slots: &mut [Slot], scopes: &[Scope]) {
    for scope in scopes.iter().filter(|scope| scope.slots.len() > 1) {
        let slots = &mut slots[scope.slots.clone()];
        if let Some(suffix) = shared(slots, |slot| copy_mark(&slot.entry.name)) {
            slots.iter_mut().for_each(|slot| slot.suffix = suffix);
        }
    }
}

/// The last token of a name, with its separator.
fn last_token(name: &str) -> Option<&str> {
    name.get(name.bytes().rposition(is_separator).filter(|at| *at > 0)?..)
}

fn copy_mark(name: &str) -> Option<&str> {
    let suffix = last_token(unmarked(name))?;
    (suffix[1..].starts_with([':', '(']) || is_one_of(&suffix[1..], COPIES)).then_some(suffix)
}

/// A suffix of one item alone.
pub(super) fn own(item: &Entry) -> Option<&str> {
    let viewed = item.name.len() - view_mark(item).map_or(0, str::len);
    let start = viewed - date_format(&item.name[..viewed]).map_or(0, str::len);
    Some(&item.name[start..]).filter(|suffix| !suffix.is_empty())
}

/// The `-N` of `ACCT-ID-N REDEFINES ACCT-ID`.
fn view_mark(item: &Entry) -> Option<&str> {
    let viewed = item.notes.as_ref()?.redefines.as_ref()?;
    let (start, suffix) = item.name.split_at_checked(viewed.len())?;
    let is_mark = suffix.len() <= 4 && last_token(&item.name) == Some(suffix);
    (is_mark && start.eq_ignore_ascii_case(viewed)).then_some(suffix)
}

/// The `-YYYYMMDD` or `-MM-DD-YY` after a word for a date.
fn date_format(name: &str) -> Option<&str> {
    let is_in_format =
        |byte: &u8| matches!(byte.to_ascii_uppercase(), b'C' | b'Y' | b'M' | b'D' | b'-' | b'_');
    let shortest = name.as_bytes().last_chunk::<7>()?;
    shortest.iter().fold(true, |all, byte| all & is_in_format(byte)).then_some(())?;
    let tail = name.len() - name.bytes().rev().take_while(is_in_format).count();
    let start = tail + name.as_bytes()[tail..].iter().position(|byte| is_separator(*byte))?;
    let (before, format) = name.split_at_checked(start)?;
    let has = |letters: [char; 2]| format.contains(letters);
    let word = before.rsplit(['-', '_']).next()?;
    (format.len() > 6 && has(['Y', 'y']) && has(['D', 'd']) && is_one_of(word, DATE_WORDS))
        .then_some(format)
}
