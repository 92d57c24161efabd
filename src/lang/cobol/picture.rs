//! Picture strings.

use std::fmt::Write;

use super::symbols::Symbols;
use crate::model::{Category, DataType, Form, Storage};

/// The most that any compiler takes.
pub const MOST_DIGITS: u32 = 38;
pub const MOST_POSITIONS: u32 = 999_999_999;

/// What a picture describes when no usage or sign clause says more.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub data_type: DataType,
    /// Character positions; `None` while a placeholder stands for a count.
    pub positions: Option<u64>,
}

/// Gives the value of a count that is not a number. `Ok(None)` is a placeholder.
pub type Constants<'c> = &'c dyn Fn(&str) -> Result<Option<u64>, String>;

/// Calls `each` with every symbol, in upper case, and its count. `CR` and `DB` come as `C` and `D`,
/// and every currency sign as `$`. It returns whether all counts are known.
fn for_each_run(
    text: &str,
    constants: Constants,
    symbols: &Symbols,
    mut each: impl FnMut(u8, u64),
) -> Result<bool, String> {
    let (mut rest, mut is_known) = (text.chars(), true);
    while let Some(written) = rest.next() {
        let symbol = match written.to_ascii_uppercase() {
            'C' if matches!(rest.next(), Some('R' | 'r')) => b'C',
            'D' if matches!(rest.next(), Some('B' | 'b')) => b'D',
            _ if symbols.currency(written).is_some() => b'$',
            '£' | '€' | '¥' | '¤' | '\\' => b'$',
            symbol @ ('X' | '9' | 'S' | 'V' | 'A' | 'P' | 'N' | 'G' | 'U' | '1' | 'Z' | '*'
            | '+' | '-' | '$' | 'B' | '0' | '/' | ',' | '.' | 'E') => symbol as u8,
            _ => return Err(format!("'{written}' is not a picture symbol")),
        };
        let mut count = 1;
        if let Some(inside) = rest.as_str().strip_prefix('(') {
            let close = inside.bytes().position(|byte| byte == b')');
            let (number, after) = inside.split_at(close.ok_or("a parenthesis is not closed")?);
            let known = match number.parse() {
                Ok(count) => Some(count),
                Err(_) if number.is_empty() => return Err("a count is missing".into()),
                Err(_) if number.bytes().all(|byte| byte.is_ascii_digit()) => Some(u64::MAX),
                Err(_) => constants(number)?,
            };
            (count, is_known) = (known.unwrap_or(1), is_known && known.is_some());
            rest = after[1..].chars();
        }
        match count {
            0 => return Err("a count is 0".into()),
            _ if count > MOST_POSITIONS.into() => return Err(too_long()),
            _ => each(symbol, count),
        }
    }
    Ok(is_known)
}

fn too_long() -> String {
    format!("it passes the limit of {MOST_POSITIONS} positions")
}

/// A set of symbols, all of which lie between `$` and `Z`.
const fn set(symbols: &[u8]) -> u64 {
    match symbols {
        [] => 0,
        [first, rest @ ..] => 1 << (*first - b'$') | set(rest),
    }
}

#[derive(Default)]
struct Tally {
    symbols: u64,
    positions: u64,
    /// Nines and Ps after the decimal point, which may be implied by leading Ps.
    decimals: u64,
    trailing_ps: u64,
    is_after_point: bool,
    is_misordered: bool,
}

impl Tally {
    fn add(&mut self, symbol: u8, count: u64) {
        match symbol {
            b'S' => self.is_misordered |= self.symbols != 0 || count > 1,
            b'V' => {
                self.is_misordered |= self.is_after_point || count > 1;
                self.is_after_point = true;
            }
            b'P' if self.positions > 0 => {
                self.is_misordered |= self.is_after_point;
                self.trailing_ps += count;
            }
            b'P' => (self.decimals, self.is_after_point) = (self.decimals + count, true),
            b'C' | b'D' => self.positions += 2 * count,
            _ => {
                self.is_misordered |= symbol == b'9' && self.trailing_ps > 0;
                self.positions += count;
                self.decimals += if self.is_after_point { count } else { 0 };
            }
        }
        self.symbols |= 1 << (symbol - b'$');
    }

    fn has_only(&self, symbols: u64) -> bool {
        self.symbols & !symbols == 0
    }

    fn has_any(&self, symbols: u64) -> bool {
        self.symbols & symbols != 0
    }
}

impl Picture {
    /// The error completes "the picture is not valid: ...".
    pub fn parse(text: &str, constants: Constants) -> Result<Self, String> {
        Self::parse_with(text, constants, &Symbols::default())
    }

    pub fn parse_with(text: &str, constants: Constants, symbols: &Symbols) -> Result<Self, String> {
        let mut tally = Tally::default();
        let is_known =
            for_each_run(text, constants, symbols, |symbol, count| tally.add(symbol, count))?;
        let length = match u32::try_from(tally.positions) {
            Ok(0) => return Err("it has no character or digit position".into()),
            Ok(length @ ..=MOST_POSITIONS) => length,
            _ => return Err(too_long()),
        };
        let plain = |category, storage| DataType::new(category, storage, Some(length));
        let mut data_type = if tally.is_misordered {
            return Err("S, V or P is out of place".into());
        } else if tally.has_only(const { set(b"S9VP") }) {
            let scale = tally.decimals as i64 - tally.trailing_ps as i64;
            number(Storage::Display, tally.positions, scale, tally.has_any(const { set(b"S") }))?
        } else if tally.has_only(const { set(b"A") }) {
            DataType { form: Form::Alphabetic, ..DataType::text(length) }
        } else if tally.has_only(const { set(b"XA9") }) {
            DataType::text(length)
        } else if tally.has_only(const { set(b"N") }) {
            plain(Category::National, Storage::National)
        } else if tally.has_only(const { set(b"G") }) {
            plain(Category::National, Storage::Dbcs)
        } else if tally.has_only(const { set(b"U") }) {
            plain(Category::Text, Storage::Utf8)
        } else if tally.has_only(const { set(b"1") }) {
            plain(Category::Bits, Storage::Display)
        } else {
            // The first currency symbol takes the room of the whole sign.
            let sign = text.chars().find_map(|symbol| symbols.currency(symbol));
            tally.positions += sign.filter(|_| tally.has_any(set(b"$"))).map_or(0, |it| it - 1);
            edited(text, constants, symbols, &tally, length)?
        };
        data_type.length = data_type.length.filter(|_| is_known);
        Ok(Self { data_type, positions: is_known.then_some(tally.positions) })
    }
}

fn number(storage: Storage, digits: u64, scale: i64, signed: bool) -> Result<DataType, String> {
    if digits.max(scale.unsigned_abs()) > MOST_DIGITS.into() {
        return Err(format!("it passes the limit of {MOST_DIGITS} digits"));
    }
    Ok(DataType::number(storage, digits as u32, scale as i32, signed))
}

fn edited(
    text: &str,
    constants: Constants,
    symbols: &Symbols,
    tally: &Tally,
    length: u32,
) -> Result<DataType, String> {
    let mut runs: Vec<(u8, u64)> = Vec::new();
    for_each_run(text, constants, symbols, |symbol, count| match runs.last_mut() {
        Some((last, total)) if *last == symbol => *total += count,
        _ => runs.push((symbol, count)),
    })?;
    let plain = |category, storage| DataType::new(category, storage, Some(length));
    let data_type = if tally.has_only(set(b"9VPZ*+-$B0/,.CD")) {
        let point = if symbols.point_is_comma { b',' } else { likely_point(&runs) };
        edited_number(&runs, point, tally.has_any(set(b"+-CD")))?
    } else if tally.has_only(set(b"XA9B0/")) {
        plain(Category::Text, Storage::Edited)
    } else if tally.has_only(set(b"NB0/")) {
        plain(Category::National, Storage::National)
    } else if tally.has_only(set(b"GB")) {
        plain(Category::National, Storage::Dbcs)
    } else if tally.has_only(set(b"9V.,+-E")) {
        DataType { signed: true, ..plain(Category::Float, Storage::Edited) }
    } else {
        return Err("its symbols do not go together".into());
    };
    Ok(DataType { form: Form::Spelled(spell(&runs).into()), ..data_type })
}

/// A copybook does not say DECIMAL-POINT IS COMMA. A mark after a period shows it, and so does a
/// lone comma with one or two digits after it.
fn likely_point(runs: &[(u8, u64)]) -> u8 {
    let marks = || runs.iter().map(|(symbol, _)| *symbol).filter(|symbol| b".,V".contains(symbol));
    let last = runs.iter().rev().take_while(|(symbol, _)| *symbol != b',');
    let digits: u64 = last.filter(|(symbol, _)| b"9Z*".contains(symbol)).map(|run| run.1).sum();
    let follows_period = marks().skip_while(|mark| *mark != b'.').skip(1).any(|it| it != b'V');
    if follows_period || marks().eq([b',']) && matches!(digits, 1 | 2) { b',' } else { b'.' }
}

fn edited_number(runs: &[(u8, u64)], point: u8, signed: bool) -> Result<DataType, String> {
    let (mut digits, mut scale, mut is_after_point, mut floating) = (0, 0, false, 0);
    for &(symbol, count) in runs {
        let positions = match symbol {
            b'9' | b'Z' | b'*' => count,
            // The first of a floating string is the sign itself.
            b'+' | b'-' | b'$' => count - u64::from(floating & set(&[symbol]) == 0),
            _ => 0,
        };
        floating |= set(&[symbol]);
        is_after_point |= symbol == b'V' || symbol == point || symbol == b'P' && digits == 0;
        digits += positions;
        scale += match (symbol, is_after_point) {
            (b'P', true) => count as i64,
            (b'P', false) => -(count as i64),
            (_, true) => positions as i64,
            (_, false) => 0,
        };
    }
    number(Storage::Edited, digits, scale, signed)
}

/// One spelling for all that mean the same: `Z(2)9` and `zz9` are `ZZ9`.
fn spell(runs: &[(u8, u64)]) -> String {
    let mut spelled = String::new();
    for &(symbol, count) in runs {
        match (symbol, count) {
            (b'C', _) => spelled.push_str("CR"),
            (b'D', _) => spelled.push_str("DB"),
            (_, ..=4) => spelled.extend((0..count).map(|_| char::from(symbol))),
            _ => _ = write!(spelled, "{}({count})", char::from(symbol)),
        }
    }
    spelled
}
