//! Edit strings: how a value appears on a screen or in a report.

use crate::model::{Error, Result};

/// Those that stand for a part of the value, in either letter case.
const PLACES: &str = "XTA9Z7FDMYHPNQW%*CKGE-+$\\BLU?";
const INSERTIONS: &str = ".,/: ";

/// Checks symbols, `"literals"`, repeat counts such as `X(30)` or `X(n)`, and `((minus))` marks.
pub fn check(edit_string: &str) -> Result<()> {
    let wrong = |fault: String| {
        Error::invalid(format!("the edit string '{edit_string}' {fault}")).hint(format!(
            "use the symbols {PLACES}, the insertions {}, \"literals\", and counts as in X(30) or \
             X(n)",
            INSERTIONS.trim_end()
        ))
    };
    let (mut rest, mut can_repeat, mut has_place, mut in_minus) =
        (edit_string, false, false, false);
    while let Some(symbol) = rest.chars().next() {
        let after = &rest[symbol.len_utf8()..];
        let is_place = PLACES.contains(symbol.to_ascii_uppercase());
        let is_symbol = is_place || INSERTIONS.contains(symbol);
        rest = match symbol {
            '"' => after.split_once('"').ok_or_else(|| wrong("leaves a literal open".into()))?.1,
            '(' | ')' if after.starts_with(symbol) && in_minus == (symbol == ')') => {
                in_minus = !in_minus;
                &after[1..]
            }
            '(' => {
                let is_count = |count: &str| {
                    count.eq_ignore_ascii_case("n") || count.parse::<u16>().is_ok_and(|n| n > 0)
                };
                let repeat =
                    after.split_once(')').filter(|(count, _)| can_repeat && is_count(count));
                repeat.ok_or_else(|| wrong("has a repeat count that is not one".into()))?.1
            }
            _ if is_symbol => after,
            _ => return Err(wrong(format!("has '{symbol}', which means nothing in one"))),
        };
        (can_repeat, has_place) = (is_symbol, has_place || is_place);
    }
    match (in_minus, has_place) {
        (true, _) => Err(wrong("leaves (( open".into())),
        (_, false) => Err(wrong("has no place for the value".into())),
        _ => Ok(()),
    }
}

/// The same edit string for another size, where it is one repeated symbol or counts to `n`.
pub fn resized(edit_string: String, old: u32, new: u32) -> Option<String> {
    match edit_string.strip_suffix(&format!("({old})")) {
        Some(symbol) if symbol.len() == 1 => Some(format!("{symbol}({new})")),
        _ => edit_string.contains("(n)").then_some(edit_string),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    #[test]
    fn tells_edit_strings_from_slips() {
        let check = |text: &str, fault: &str| match super::check(text) {
            Ok(()) => assert_eq!(fault, "", "{text}"),
            Err(error) => assert!(!fault.is_empty() && error.message.contains(fault), "{error}"),
        };
        for right in ["x(n)", "MM/DD/YYYY", "$$$,$$9.99-", "((9(5).99))", "\"No. \"9(6)", "HH:PP %"]
        {
            check(right, "");
        }
        check("X(0)", "repeat count");
        check("(3)X", "repeat count");
        check("X(3)(4)", "repeat count");
        check("X(3", "repeat count");
        check("\"open", "literal open");
        check("((99", "(( open");
        check("99))", "has ')'");
        check("9#9", "has '#'");
        check("\"only\"", "no place");
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn a_stray_quote_is_never_accepted(text in "[X9()né.]{0,8}\"[X9()né.]{0,8}") {
            prop_assert!(super::check(&text).is_err());
        }
    }
}
