//! The vocabulary that a new DED begins with.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::model::{Attributes, Class, Error, Glossary, LanguageId, Name, Prime, Result, Word};

const DATA: &str =
    concat!(include_str!("primes.toml"), include_str!("words.toml"), include_str!("classes.toml"));

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Starter {
    primes: BTreeMap<Name, PrimeWord>,
    compounds: BTreeMap<Name, Vec<Name>>,
    words: BTreeMap<Name, Vec<Name>>,
    templates: BTreeMap<Name, BTreeMap<LanguageId, String>>,
    classes: BTreeMap<Name, ClassWord>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PrimeWord {
    abbreviations: Vec<Name>,
    group: String,
    description: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ClassWord {
    code: Name,
    description: String,
    /// The name of a set of templates.
    templates: Name,
    attributes: Attributes,
}

pub fn glossary() -> Result<Glossary> {
    let Starter { primes, compounds, words, templates, classes } = toml::from_str(DATA)
        .map_err(|cause| Error::failed(format!("the starter vocabulary is damaged: {cause}")))?;
    let primes =
        primes.into_iter().map(|(name, PrimeWord { abbreviations, group, description })| Word {
            prime: Some(Prime { group, description }),
            ..word((name, abbreviations))
        });
    let compounds =
        compounds.into_iter().map(|(word, others)| Word { word, others, ..Word::default() });
    let mut words: Vec<Word> = words.into_iter().map(word).chain(primes).chain(compounds).collect();
    words.sort_by(|a, b| a.word.cmp(&b.word));
    let classes = classes.into_iter().map(|(word, class)| {
        let templates = templates.get(&class.templates).cloned().unwrap_or_default();
        let attributes = Attributes { templates, ..class.attributes };
        Class { word, code: class.code, description: class.description, attributes }
    });
    Ok(Glossary { words, classes: classes.collect(), ..Glossary::default() })
}

fn word((word, abbreviations): (Name, Vec<Name>)) -> Word {
    let mut abbreviations = abbreviations.into_iter();
    Word { word, abbreviation: abbreviations.next(), others: abbreviations.collect(), prime: None }
}

#[cfg(test)]
pub fn vocabulary() -> super::Vocabulary {
    super::Vocabulary::new(glossary().unwrap())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::LANGUAGES;
    use crate::model::{Category, DataType};
    use crate::naming::{check_attributes, key};

    #[test]
    fn every_word_is_written_one_way_and_read_back() {
        let vocabulary = vocabulary();
        let mut owners = BTreeMap::new();
        for Word { word, others, .. } in &vocabulary.glossary().words {
            let abbreviation = vocabulary.abbreviation(word);
            assert_eq!(owners.insert(abbreviation.clone(), word), None, "{abbreviation}: {word}");
            assert_eq!(vocabulary.readings(&abbreviation)[0].as_str(), word);
            assert_eq!(vocabulary.readings(&key(word))[0].as_str(), word);
            assert!(others.iter().all(|other| key(other) == other && *other != abbreviation));
        }
    }

    #[test]
    fn names_get_their_usual_mnemonics() {
        let vocabulary = vocabulary();
        for (name, mnemonic) in [
            ("customer bill to name", "CUST-BILL-TO-NAME"),
            ("customer first name", "CUST-FIRST-NAME"),
            ("account balance amount", "ACCT-BAL-AMT"),
            ("purchase order number", "PO-NBR"),
            ("ship date", "SHIP-DT"),
            ("zebra code identifier", "ZEBRA-CD-ID"),
        ] {
            assert_eq!(vocabulary.mnemonic(&name.parse().unwrap()), mnemonic);
        }
        assert_eq!(vocabulary.doubts("CST"), ["cost", "customer"]);
    }

    #[test]
    fn every_class_is_a_word_with_a_template_for_each_language() {
        let vocabulary = vocabulary();
        for Class { word, attributes, .. } in &vocabulary.glossary().classes {
            assert!(vocabulary.word(word).is_some_and(|word| word.prime.is_none()), "{word}");
            assert_eq!(attributes.templates.len(), LANGUAGES.len(), "{word}");
        }
    }

    /// So that an element proposed with a class's defaults and one harvested agree.
    #[test]
    fn every_template_reads_back_as_the_usual_one_does() {
        let mut faults = Vec::new();
        for class in glossary().unwrap().classes {
            let usual = Attributes { templates: BTreeMap::new(), ..class.attributes.clone() };
            for language in LANGUAGES {
                let read = |it| language.standard_representation(it).map(|read| read.data_type);
                let is_temporal = |it: &DataType| {
                    matches!(it.category, Category::Date | Category::Time | Category::Timestamp)
                };
                let own = read(&class.attributes);
                if !own.is_ok_and(|own| is_temporal(&own) || Ok(own) == read(&usual)) {
                    faults.push((class.word.clone(), language.template_of(&usual)));
                }
            }
            faults.extend(
                check_attributes(&class.attributes).err().map(|it| (class.word, it.message)),
            );
        }
        assert_eq!(faults, []);
    }
}
