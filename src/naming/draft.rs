//! A proposal while it is being written. Nothing here needs more than the vocabulary, so a form
//! can check and preview it at every key.

use serde::{Deserialize, Serialize};

use super::checks::check_value;
use super::{
    NameParts, Roles, Vocabulary, check_definition, check_name, normal_class, normal_word,
};
use crate::model::{
    Amendment, Attributes, Class, DataType, Definition, ElementName, Error, Name, Prime, Result,
    Word,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    pub parts: NameParts,
    pub definition: Definition,
    /// The words that the dictionary will learn.
    pub new_words: Vec<NewWord>,
    /// Its group and description, when the prime word is not one yet.
    pub new_prime: Option<Prime>,
    /// When the class word is not one yet. The definition's attributes become its defaults.
    pub new_class: Option<NewClass>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NewWord {
    pub word: Name,
    /// With none, names use the word's first five letters.
    pub abbreviation: Option<Name>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct NewClass {
    pub code: Name,
    pub description: String,
}

impl Draft {
    /// Filled from a name, as words or as an item's, then its class's defaults, then the type that
    /// was found on the line. All that is missing has a default, so it can be proposed as it is.
    pub fn new(
        typed: &str,
        roles: &Roles,
        found: Option<&DataType>,
        vocabulary: &Vocabulary,
    ) -> Result<Self> {
        let spelled_out = vocabulary.spelled_out(typed)?;
        let parts = NameParts::of(&spelled_out, roles, vocabulary)?;
        let NameParts { prime, class, .. } = &parts;
        let mut new_words: Vec<NewWord> = Vec::new();
        let phrases = parts.in_order(vocabulary.glossary().order);
        let unknown = phrases.into_iter().filter(|phrase| vocabulary.word(phrase).is_none());
        for word in unknown.flat_map(|phrase| {
            phrase.split(' ').chain((phrase == prime || phrase == class).then_some(phrase))
        }) {
            let is_new = vocabulary.word(word).is_none() && word.contains(char::is_alphabetic);
            if is_new && new_words.iter().all(|new| new.word != word) {
                new_words.push(NewWord { word: word.into(), abbreviation: None });
            }
        }
        let mut draft = Self {
            definition: vocabulary.defaults(class).into(),
            new_words,
            new_prime: (!vocabulary.is_prime(prime))
                .then(|| Prime { group: prime.to_string(), description: String::new() }),
            new_class: (vocabulary.class(class).is_none())
                .then(|| NewClass { code: class.clone(), description: String::new() }),
            parts,
        };
        // Items that are named in the order that was typed must still find the element.
        if draft.name(vocabulary)? != spelled_out {
            draft.definition.meaning.add_alias(&vocabulary.mnemonic(&spelled_out));
        }
        found.iter().for_each(|found| draft.amend(&Amendment::of_type(found)));
        Ok(draft)
    }

    /// As [`Amendment::apply`], and a default or range from the class goes when it no longer fits.
    pub fn amend(&mut self, amendment: &Amendment) {
        let shape = amendment.apply(&self.definition).attributes;
        let Attributes { default, range_low, range_high, .. } = &mut self.definition.attributes;
        for value in [default, range_low, range_high] {
            value.take_if(|value| check_value("", value, &shape).is_err());
        }
        self.definition = amendment.apply(&self.definition);
    }

    /// Gives one of the new words its standard abbreviation.
    pub fn abbreviate(&mut self, word: &str, abbreviation: &str) -> Result<()> {
        let new = self.new_words.iter_mut().find(|new| new.word == word.trim().to_lowercase());
        let new = new.ok_or_else(|| {
            Error::refused(format!("{word} is not a new word of this name"))
                .hint("an administrator changes a known word with: ndd word set WORD ABBREVIATION")
        })?;
        new.abbreviation = Some(abbreviation.trim().to_uppercase().into());
        Ok(())
    }

    pub fn name(&self, vocabulary: &Vocabulary) -> Result<ElementName> {
        self.parts.name(vocabulary.glossary().order)
    }

    pub fn mnemonic(&self, vocabulary: &Vocabulary) -> Name {
        let given = |word: &str| {
            let new = self.new_words.iter().find(|new| new.word == word)?;
            new.abbreviation.as_ref().filter(|given| !given.is_empty()).map(Name::to_uppercase)
        };
        let known = |phrase: &str| vocabulary.word(phrase)?.abbreviation.clone();
        let phrases = self.parts.in_order(vocabulary.glossary().order);
        let tokens =
            phrases.into_iter().flat_map(|phrase| match given(phrase).or_else(|| known(phrase)) {
                Some(token) => vec![token],
                None => phrase
                    .split(' ')
                    .map(|word| given(word).unwrap_or_else(|| vocabulary.abbreviation(word)))
                    .collect(),
            });
        tokens.collect::<Vec<_>>().join("-").into()
    }

    /// All that can be refused without asking the DED, which alone knows of collisions.
    pub fn check(&self, vocabulary: &Vocabulary) -> Result<()> {
        check_name(&self.name(vocabulary)?)?;
        check_definition(&self.definition)?;
        for Word { word, abbreviation, .. } in self.words_to_learn(vocabulary)? {
            let Some(abbreviation) = abbreviation else { continue };
            let is_owner = |other: &&Name| {
                **other != word
                    && vocabulary
                        .word(other)
                        .is_some_and(|other| other.abbreviation.as_ref() == Some(&abbreviation))
            };
            if let Some(owner) = vocabulary.meanings(&abbreviation).iter().find(is_owner) {
                return Err(Error::refused(format!(
                    "{abbreviation} is already the standard abbreviation of {owner}"
                ))
                .hint(format!("choose another for {word}")));
            }
        }
        Ok(())
    }

    /// The words of the name that are new, or newly prime. Nothing known is replaced.
    pub fn words_to_learn(&self, vocabulary: &Vocabulary) -> Result<Vec<Word>> {
        let name = format!(" {} ", self.name(vocabulary)?);
        let mut words = Vec::new();
        for NewWord { word, abbreviation } in self.new_words.iter().cloned() {
            let word = normal_word(Word { word, abbreviation, ..Word::default() })?;
            if vocabulary.word(&word.word).is_none() && name.contains(&format!(" {} ", word.word)) {
                words.push(word);
            }
        }
        let prime = normal_word(Word { word: self.parts.prime.clone(), ..Word::default() })?;
        if !vocabulary.is_prime(&prime.word) {
            let new = words.extract_if(.., |word| word.word == prime.word).last();
            let word = new.or_else(|| vocabulary.word(&prime.word).cloned()).unwrap_or(prime);
            let prime = Some(self.new_prime.clone().unwrap_or_default());
            words.push(normal_word(Word { prime, ..word })?);
        }
        Ok(words)
    }

    pub fn class_to_learn(&self, vocabulary: &Vocabulary) -> Result<Option<Class>> {
        let NewClass { code, description } = self.new_class.clone().unwrap_or_default();
        let (word, attributes) = (self.parts.class.clone(), self.definition.attributes.clone());
        let class = normal_class(Class { word, code, description, attributes })?;
        Ok(vocabulary.class(&class.word).is_none().then_some(class))
    }
}
