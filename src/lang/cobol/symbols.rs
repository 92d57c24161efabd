//! What a program's SPECIAL-NAMES paragraph makes of picture symbols.

use super::clauses::Tokens;
use super::token::{Kind, Token};

#[derive(Default)]
pub struct Symbols {
    pub point_is_comma: bool,
    /// Each picture symbol, with the characters of the sign that it stands for.
    currencies: Vec<(char, u64)>,
}

impl Symbols {
    pub fn are_usual(&self) -> bool {
        !self.point_is_comma && self.currencies.is_empty()
    }

    /// Takes note of any `DECIMAL-POINT IS COMMA` and `CURRENCY SIGN` in a sentence.
    pub fn read(&mut self, tokens: Tokens) {
        for (at, token) in tokens.iter().enumerate() {
            self.point_is_comma |= token.spells("DECIMAL-POINT");
            if token.spells("CURRENCY") {
                self.read_currency(&tokens[at + 1..]);
            }
        }
    }

    fn read_currency(&mut self, tokens: Tokens) -> Option<()> {
        let (sign, rest) = literal_after(tokens, &["SIGN", "IS"])?;
        let named = literal_after(rest, &["WITH", "PICTURE", "SYMBOL"]);
        let symbol = named.map_or(sign, |(symbol, _)| symbol).text.strip_prefix(['\'', '"'])?;
        let symbol = symbol.chars().next().filter(|it| self.currency(*it).is_none())?;
        let inside = sign.text.chars().count().saturating_sub(2) as u64;
        let width = if sign.text.starts_with(['X', 'x']) { inside / 2 } else { inside };
        // No compiler lets a sign take a symbol that has a meaning of its own.
        if !"ABCDEGNPRSVXZ*+-/,.() 0123456789".contains(symbol.to_ascii_uppercase()) {
            self.currencies.push((symbol, width.max(1)));
        }
        self.currencies.truncate(MOST_CURRENCIES);
        Some(())
    }

    /// The characters of the sign that a picture symbol stands for.
    pub fn currency(&self, symbol: char) -> Option<u64> {
        let found = self.currencies.iter().find(|(known, _)| known.eq_ignore_ascii_case(&symbol));
        found.map(|(_, width)| *width)
    }
}

/// As many as a code page has characters.
const MOST_CURRENCIES: usize = 256;

fn literal_after<'t>(tokens: Tokens<'t>, words: &[&str]) -> Option<(&'t Token<'t>, Tokens<'t>)> {
    let passed = tokens.iter().take_while(|token| words.iter().any(|word| token.spells(word)));
    tokens[passed.count()..].split_first().filter(|(first, _)| first.kind == Kind::Literal)
}
