//! An element's description and code list, from comments and conditions.

use std::collections::BTreeMap;

use crate::model::{Attributes, Code, Definition, ElementName, Entry, Meaning, Name, Nature};
use crate::naming::{
    Affixes, DESCRIPTION_LINES, DESCRIPTION_WIDTH, Vocabulary, check_definition, is_figurative, key,
};

/// At the start of a condition's name, these say only that it is one.
const CONDITION_MARKS: &[&str] = &["IS", "FLG", "FLAG", "SW", "88"];

/// What the files say about a name.
#[derive(Default)]
pub(super) struct Remarks {
    /// How often each was met.
    descriptions: BTreeMap<String, usize>,
    /// For each value, the narrowest condition that has it: its number of values, and its key.
    codes: BTreeMap<String, (usize, Name)>,
}

impl Remarks {
    pub fn of(
        description: Option<String>,
        conditions: &[&Entry],
        affixes: &Affixes,
    ) -> Option<Box<Self>> {
        if description.is_none() && conditions.is_empty() {
            return None;
        }
        let mut remarks = Self::default();
        remarks.descriptions.extend(description.map(|text| (text, 1)));
        for condition in conditions {
            let values = condition.notes.as_ref().map_or(&[][..], |notes| &notes.values);
            let key = key(affixes.strip(&condition.name));
            for value in values {
                let unpadded = Some(value.trim_end()).filter(|unpadded| !unpadded.is_empty());
                remarks.add_code(unpadded.unwrap_or(value).into(), (values.len(), key.clone()));
            }
        }
        Some(Box::new(remarks))
    }

    fn add_code(&mut self, value: String, condition: (usize, Name)) {
        let best = self.codes.entry(value).or_insert_with(|| condition.clone());
        if condition < *best {
            *best = condition;
        }
    }

    pub fn merge(&mut self, other: Self) {
        for (text, count) in other.descriptions {
            *self.descriptions.entry(text).or_default() += count;
        }
        other.codes.into_iter().for_each(|(value, condition)| self.add_code(value, condition));
    }

    /// The commonest description, and the codes that the element can hold.
    pub fn meaning(
        self,
        name: &ElementName,
        attributes: &Attributes,
        vocabulary: &Vocabulary,
    ) -> Meaning {
        let commonest = self.descriptions.iter().max_by_key(|(text, count)| (**count, text.len()));
        let (description, long_description) =
            commonest.map(|(text, _)| folded(text)).unwrap_or_default();
        let code = |(value, (_, key)): (String, (usize, Name))| Code {
            value,
            meaning: code_meaning(&key, name, vocabulary),
        };
        let mut codes: Vec<Code> =
            self.codes.into_iter().map(code).filter(|code| fits(code, attributes)).collect();
        codes.sort_by_key(|code| code.value.parse().unwrap_or(i64::MAX));
        // `88 NO-MESSAGE VALUE SPACES` tests for an empty field, and makes no code of it.
        let is_natural = codes.iter().all(|Code { value, .. }| is_figurative(value));
        let nature = if is_natural { Nature::Natural } else { Nature::Coded { codes } };
        Meaning { description, long_description, nature, ..Meaning::default() }
    }
}

impl FromIterator<Box<Self>> for Remarks {
    fn from_iter<T: IntoIterator<Item = Box<Self>>>(all: T) -> Self {
        let mut merged = Self::default();
        all.into_iter().for_each(|remarks| merged.merge(*remarks));
        merged
    }
}

/// A condition may belong to an item whose representation lost.
fn fits(code: &Code, attributes: &Attributes) -> bool {
    let attributes = Attributes { templates: BTreeMap::new(), ..attributes.clone() };
    let meaning =
        Meaning { nature: Nature::Coded { codes: vec![code.clone()] }, ..Meaning::default() };
    check_definition(&Definition { attributes, meaning }).is_ok()
}

/// A condition's words, after those that only repeat its element's: `CUST-STATUS-ACTIVE` is active.
fn code_meaning(key: &str, element: &ElementName, vocabulary: &Vocabulary) -> String {
    let tokens: Vec<&str> = key.split('-').flat_map(|token| vocabulary.apart(token)).collect();
    let is_own = |word: &str| element.words().any(|own| own == word);
    let says_nothing = |token: &&&str| {
        CONDITION_MARKS.contains(token)
            || is_own(&token.to_lowercase())
            || vocabulary.meanings(token).iter().any(|word| word.split(' ').all(is_own))
    };
    let telling = &tokens[tokens.iter().take_while(says_nothing).count()..];
    let has_word = telling.iter().any(|token| token.contains(char::is_alphabetic));
    let from = tokens.len().saturating_sub(telling.len() + usize::from(!has_word));
    let words: Vec<_> = tokens[from..].iter().map(|token| plain_word(token, vocabulary)).collect();
    words.join(" ")
}

/// A condition has no neighbours to settle a doubt, so a short or doubtful token stays as it is.
fn plain_word(token: &str, vocabulary: &Vocabulary) -> Name {
    let is_format = token.bytes().all(|letter| b"CYMD".contains(&letter));
    match vocabulary.meanings(token) {
        [word] if token.len() > 2 && !is_format => word.clone(),
        _ => Name::from_str_to_lowercase(token),
    }
}

/// As much as fits a short description, in lines, and the rest.
fn folded(text: &str) -> (String, String) {
    let mut lines: Vec<String> = Vec::new();
    let mut words = text.split_whitespace().peekable();
    while let Some(word) = words.peek() {
        let (width, count) = (word.chars().count(), lines.len());
        match lines.last_mut().filter(|line| line.chars().count() + width < DESCRIPTION_WIDTH) {
            Some(line) => line.extend([" ", word]),
            None if count < DESCRIPTION_LINES && width <= DESCRIPTION_WIDTH => {
                lines.push((*word).into())
            }
            None => break,
        }
        words.next();
    }
    (lines.join("\n"), words.collect::<Vec<_>>().join(" "))
}

#[cfg(test)]
mod tests {
    use super::folded;

    #[test]
    fn what_does_not_fit_the_short_description_is_kept() {
        let (short, long) = folded(&"abcdefghi ".repeat(42));
        assert_eq!(short, ["abcdefghi abcdefghi abcdefghi abcdefghi"; 10].join("\n"));
        assert_eq!(long, "abcdefghi abcdefghi");
        let link = "x".repeat(41);
        assert_eq!(folded(&format!("See {link}")), ("See".to_owned(), link));
    }
}
