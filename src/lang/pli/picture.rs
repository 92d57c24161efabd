//! What a PICTURE means.

use crate::model::{Category, DataType, Error, Form, Result, Storage};

const LONGEST: usize = 32767;

/// The type and the number of characters that it takes.
pub fn read(picture: &str) -> Result<(DataType, u64)> {
    let picture: String = picture.split_whitespace().collect::<String>().to_ascii_uppercase();
    let wrong = || {
        Error::invalid(format!("'{picture}' is not a picture"))
            .hint("write it as in PIC '(5)9V99', with a count before what it repeats")
    };
    let (body, factor) = match picture.split_once("F(") {
        Some((body, factor)) => {
            (body, factor.strip_suffix(')').and_then(|it| it.parse::<i8>().ok()).ok_or_else(wrong)?)
        }
        None => (picture.as_str(), 0),
    };
    let symbols = repeat(body).filter(|symbols| !symbols.is_empty()).ok_or_else(wrong)?;
    let data_type =
        if symbols.contains(['X', 'A']) { text(&symbols) } else { number(&symbols, factor.into()) };
    let size = symbols.chars().filter(|symbol| !matches!(symbol, 'V' | 'K')).count();
    Ok((data_type.ok_or_else(wrong)?, size as u64))
}

/// Writes out the repetition factors.
fn repeat(mut rest: &str) -> Option<String> {
    let mut symbols = String::new();
    while !rest.is_empty() {
        let mut count = 1;
        if let Some(after) = rest.strip_prefix('(') {
            let (digits, after) = after.split_once(')')?;
            (count, rest) = (digits.parse().ok()?, after);
        }
        let mut characters = rest.chars();
        let symbol =
            characters.next().filter(|_| count <= LONGEST.saturating_sub(symbols.len()))?;
        symbols.extend(std::iter::repeat_n(symbol, count));
        rest = characters.as_str();
    }
    Some(symbols)
}

/// One spelling for all ways to write the same symbols, no longer than a few times the shortest.
fn spelled(symbols: &str, suffix: &str) -> Form {
    let symbols: Vec<char> = symbols.chars().collect();
    let runs = symbols.chunk_by(|one, next| one == next).map(|run| match run.len() {
        ..=3 => run.iter().collect(),
        count => format!("({count}){}", run[0]),
    });
    Form::Spelled((runs.collect::<String>() + suffix).into())
}

fn text(symbols: &str) -> Option<DataType> {
    let only = |allowed: &str| symbols.chars().all(|symbol| allowed.contains(symbol));
    let form = match () {
        () if only("X") => Form::Plain,
        () if only("A") => Form::Alphabetic,
        () if only("XA9") => spelled(symbols, ""),
        () => return None,
    };
    Some(DataType { form, ..DataType::text(symbols.len() as u32) })
}

fn number(symbols: &str, factor: i32) -> Option<DataType> {
    let plain = symbols.strip_suffix("CR").or(symbols.strip_suffix("DB")).unwrap_or(symbols);
    let is_known = |symbol| "9VZ*YTIRS+-$£¥€,./BEK".contains(symbol);
    if !plain.chars().all(is_known) || plain.matches('V').count() > 1 {
        return None;
    }
    let mantissa = plain.split(['E', 'K']).next()?;
    let (digits, fraction) = count_digits(mantissa);
    let signed = plain != symbols || mantissa.contains(['S', '+', '-', 'T', 'I', 'R']);
    let zoned = DataType::number(Storage::Display, digits, fraction as i32 - factor, signed);
    let positions = symbols.replace('V', "");
    let nines = |rest: Option<&str>| rest.is_some_and(|it| it.chars().all(|symbol| symbol == '9'));
    let form = match () {
        () if nines(Some(&positions)) || nines(positions.strip_suffix('T')) => Form::Plain,
        () if nines(positions.strip_prefix('T')) => Form::SignLeading,
        () if nines(positions.strip_prefix('S')) => Form::SignLeadingSeparate,
        () if nines(positions.strip_suffix('S')) => Form::SignTrailingSeparate,
        () => {
            let category = if mantissa == plain { Category::Number } else { Category::Float };
            let suffix = if factor == 0 { String::new() } else { format!("F({factor})") };
            let form = spelled(symbols, &suffix);
            return Some(DataType { category, storage: Storage::Edited, form, ..zoned });
        }
    };
    Some(DataType { form, ..zoned })
}

/// All digits, and those after the point. The first of a drifting sign's positions holds none.
fn count_digits(mantissa: &str) -> (u32, u32) {
    let (mut digits, mut fraction, mut is_fraction, mut signs) = (0, 0, false, String::new());
    for symbol in mantissa.chars() {
        is_fraction |= symbol == 'V';
        if "9Z*YTIR".contains(symbol) || signs.contains(symbol) {
            digits += 1;
            fraction += u32::from(is_fraction);
        } else if "S+-$£¥€".contains(symbol) {
            signs.push(symbol);
        }
    }
    (digits, fraction)
}
