//! The names of a generated record, its fields and their conditions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Affixes, key, tokens};
use crate::lang::{Case, Language, NameRules, Record, RecordCondition, RecordField};
use crate::model::{Code, Element, ElementName, Error, Group, Result};

const LONGEST_PREFIX: usize = 10;
/// Of a code's meaning, for the name of its condition.
const WORDS_IN_A_CONDITION: usize = 3;

/// A user's prefix in a language's case, ending with its separator: `ws` is `WS-` in COBOL.
pub fn prefixed(prefix: &str, rules: &NameRules) -> Result<Affixes> {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || matches!(letter, '-' | '_');
    if prefix.is_empty() {
        return Ok(Affixes::default());
    }
    if prefix.len() > LONGEST_PREFIX
        || !prefix.starts_with(char::is_alphabetic)
        || !prefix.chars().all(is_plain)
    {
        return Err(Error::invalid(format!("'{prefix}' cannot begin a name")).hint(format!(
            "use a letter and then up to {} letters and digits, as WS",
            LONGEST_PREFIX - 1
        )));
    }
    let parts = prefix.split(['-', '_']).filter(|part| !part.is_empty());
    let prefix: String = parts.map(|part| format!("{part}{}", rules.separator)).collect();
    let prefix = match rules.case {
        Case::Upper => prefix.to_uppercase(),
        Case::Lower => prefix.to_lowercase(),
    };
    Ok(Affixes { prefix: prefix.into(), ..Affixes::default() })
}

/// The record of a group whose members, with how often each occurs, are given in order.
pub fn record_of(
    group: &Group,
    members: &[(&Element, u32)],
    language: &'static dyn Language,
    affixes: &Affixes,
) -> Result<Record> {
    let mut names =
        Names { affixes, rules: &language.conventions().names, taken: FxHashSet::default() };
    let mut fields: FxHashMap<&ElementName, String> = FxHashMap::default();
    for (Element { name, mnemonic, .. }, _) in members {
        let field = names.claim(mnemonic).ok_or_else(|| {
            Error::refused(format!(
                "with this prefix, {name} would be shortened to another member's name"
            ))
            .hint("use a shorter prefix")
        })?;
        fields.insert(name, field);
    }
    let spelled =
        |key: &Vec<ElementName>| key.iter().filter_map(|name| fields.get(name).cloned()).collect();
    let mut record = Record {
        name: names.unique(&record_mnemonic(&group.name, names.rules)),
        description: group.description.clone(),
        fields: Vec::new(),
        key: spelled(&group.key),
        alternate_keys: group.alternate_keys.iter().map(spelled).collect(),
    };
    for (Element { name: element, mnemonic, definition, .. }, occurs) in members {
        let name = fields.get(element).cloned().unwrap_or_default();
        let declaration = language.declaration(&definition.attributes, &name);
        let read = language.read_declaration(&declaration).map_err(|error| error.at(element))?;
        let codes = definition.meaning.nature.codes();
        record.fields.push(RecordField {
            name,
            declaration,
            data_type: read.data_type,
            occurs: *occurs,
            description: definition.meaning.description.clone(),
            conditions: names.conditions(mnemonic, codes),
        });
    }
    Ok(record)
}

/// The group's name in full. A reserved one, as ORDER, becomes ORDER-REC.
fn record_mnemonic(group: &str, rules: &NameRules) -> String {
    let mnemonic = ascii_words(group).collect::<Vec<_>>().join("-");
    let is_reserved =
        (rules.is_reserved)(&mnemonic) || (rules.is_reserved)(&mnemonic.to_lowercase());
    match mnemonic.as_str() {
        "" => "REC".to_owned(),
        _ if is_reserved => format!("{mnemonic}-REC"),
        _ => mnemonic,
    }
}

fn ascii_words(text: &str) -> impl Iterator<Item = String> {
    let words = tokens(text).map(|token| key(token).replace(|letter: char| !letter.is_ascii(), ""));
    words.filter(|word| !word.is_empty())
}

struct Names<'a> {
    affixes: &'a Affixes,
    rules: &'a NameRules,
    taken: FxHashSet<String>,
}

impl Names<'_> {
    fn claim(&mut self, mnemonic: &str) -> Option<String> {
        let name = self.affixes.dress(mnemonic, self.rules);
        self.taken.insert(name.clone()).then_some(name)
    }

    /// A name that is taken gets a number, which no other has had.
    fn unique(&mut self, mnemonic: &str) -> String {
        self.claim(mnemonic).unwrap_or_else(|| {
            let numbered =
                (self.taken.len()..).find_map(|number| self.claim(&format!("{mnemonic}-{number}")));
            numbered.unwrap_or_default()
        })
    }

    /// One for each meaning, named for it in place of the class word: CUST-STAT-ACTIVE.
    fn conditions(&mut self, mnemonic: &str, codes: &[Code]) -> Vec<RecordCondition> {
        let stem = mnemonic.rsplit_once('-').map_or(mnemonic, |(stem, _)| stem);
        let (mut conditions, mut by_meaning) =
            (Vec::<RecordCondition>::new(), FxHashMap::default());
        for Code { value, meaning } in codes {
            let meaning = if meaning.is_empty() { value } else { meaning };
            let at = *by_meaning.entry(meaning).or_insert(conditions.len());
            match conditions.get_mut(at) {
                Some(condition) => condition.values.push(value.clone()),
                None => {
                    let words = ascii_words(meaning).take(WORDS_IN_A_CONDITION);
                    let mut words: Vec<String> =
                        words.map(|word| word.chars().take(12).collect()).collect();
                    if words.is_empty() {
                        words.push("VALUE".into());
                    }
                    let name = self.unique(&format!("{stem}-{}", words.join("-")));
                    conditions.push(RecordCondition { name, values: vec![value.clone()] });
                }
            }
        }
        conditions
    }
}
