//! The parts of an element's name: one prime word, qualifiers, one class word and a modifier.

use serde::{Deserialize, Serialize};

use super::{Vocabulary, check_name, key};
use crate::model::{
    Attributes, Class, ElementName, Error, Name, Result, ValueType, Word, WordOrder,
};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct NameParts {
    pub prime: Name,
    pub qualifiers: Vec<Name>,
    pub class: Name,
    pub modifier: Option<Name>,
}

/// Which words of a name its proposer says are the prime and the class word.
#[derive(Clone, Debug, Default)]
pub struct Roles {
    pub prime: Option<ElementName>,
    pub class: Option<ElementName>,
}

impl NameParts {
    /// Known prime and class words are taken where they stand; failing those, the words in their
    /// places are new ones.
    pub fn of(name: &ElementName, roles: &Roles, vocabulary: &Vocabulary) -> Result<Self> {
        check_name(name)?;
        let mut words = phrases(name, roles, vocabulary)?;
        if words.len() < 2 {
            return Err(Error::refused(format!("'{name}' needs a prime word and a class word"))
                .hint(
                    "say what it belongs to and what kind of value it is, as in \"customer name\"",
                ));
        }
        let prime_given = roles.prime.as_ref().map(ElementName::as_str);
        let given = |role: Option<&str>, words: &[Name]| {
            words.iter().rposition(|word| Some(word.as_str()) == role)
        };
        let class_at = given(roles.class.as_ref().map(ElementName::as_str), &words)
            .unwrap_or_else(|| class_position(&words, prime_given, vocabulary));
        // After a leading class word comes the prime word, unless a known one follows that.
        let modifiers = match class_at {
            0 => {
                let is_prime =
                    |word: &Name| vocabulary.is_prime(word) || Some(word.as_str()) == prime_given;
                usize::from(words.len() > 2 && !is_prime(&words[1]) && is_prime(&words[2]))
            }
            _ if given(prime_given, &words) > Some(class_at) => 0,
            _ => words.len() - class_at - 1,
        };
        let modifier: Vec<Name> = words.drain(class_at + 1..class_at + 1 + modifiers).collect();
        let class = words.remove(class_at);
        let prime_at =
            given(prime_given, &words).unwrap_or_else(|| prime_position(&words, vocabulary));
        let prime = words.remove(prime_at);
        let modifier = (!modifier.is_empty()).then(|| modifier.join(" ").into());
        Ok(Self { prime, qualifiers: words, class, modifier })
    }

    pub fn in_order(&self, order: WordOrder) -> Vec<&str> {
        let prime = vec![self.prime.as_str()];
        let qualifiers = self.qualifiers.iter().map(Name::as_str).collect();
        let class = [self.class.as_str()].into_iter().chain(self.modifier.as_deref()).collect();
        match order {
            WordOrder::Prime => [prime, qualifiers, class],
            WordOrder::Qualifier => [qualifiers, prime, class],
            WordOrder::Class => [class, prime, qualifiers],
        }
        .concat()
    }

    pub fn name(&self, order: WordOrder) -> Result<ElementName> {
        self.in_order(order).join(" ").parse()
    }
}

/// The name's words, with those of a given role kept together.
fn phrases(name: &ElementName, roles: &Roles, vocabulary: &Vocabulary) -> Result<Vec<Name>> {
    // No word holds this mark, so it can hold a role's words together while the rest are grouped.
    const JOINT: &str = "+";
    let mut text = format!(" {name} ");
    for role in roles.prime.iter().chain(&roles.class) {
        let spaced = format!(" {role} ");
        if !text.contains(&spaced) {
            return Err(Error::invalid(format!("'{role}' is not a part of '{name}'"))
                .hint("the prime word and the class word are different words of the name"));
        }
        text =
            text.replacen(&spaced, &format!(" {JOINT}{} ", role.as_str().replace(' ', JOINT)), 1);
    }
    let phrases = vocabulary.phrases(&ElementName::trusted(text.trim()));
    Ok(phrases.iter().map(|phrase| phrase.replace(JOINT, " ").trim().into()).collect())
}

fn class_position(words: &[Name], prime: Option<&str>, vocabulary: &Vocabulary) -> usize {
    let is_free = |at: &usize| Some(words[*at].as_str()) != prime;
    let is_class = |at: &usize| is_free(at) && vocabulary.class(&words[*at]).is_some();
    let is_wordy = |at: &usize| is_free(at) && words[*at].contains(char::is_alphabetic);
    let last = (1..words.len()).rev().find(is_wordy).unwrap_or(words.len() - 1);
    let at_end = [last, last - 1].into_iter().filter(|at| *at > 0).find(is_class);
    let leads = is_class(&0) && !vocabulary.is_prime(&words[0]);
    match vocabulary.glossary().order {
        WordOrder::Class if leads => 0,
        WordOrder::Class if !vocabulary.is_prime(&words[0]) && is_free(&0) => at_end.unwrap_or(0),
        _ if leads && vocabulary.is_prime(&words[last]) => at_end.unwrap_or(0),
        _ if !is_free(&last) => 0,
        _ => at_end.unwrap_or(last),
    }
}

/// An unknown word in the prime word's place is a new one; a known qualifier there gives way.
fn prime_position(words: &[Name], vocabulary: &Vocabulary) -> usize {
    let mut places: Vec<usize> = (0..words.len()).collect();
    if vocabulary.glossary().order == WordOrder::Qualifier {
        places.reverse();
    }
    let usual = places[0];
    let known = places.into_iter().find(|at| vocabulary.is_prime(&words[*at]));
    let is_new = vocabulary.word(&words[usual]).is_none() && usual == 0;
    known.filter(|_| !is_new).unwrap_or(usual)
}

impl Vocabulary {
    /// A typed name in words. An item's name is read through all abbreviations; among words, only
    /// a standard abbreviation is taken for one.
    pub fn spelled_out(&self, typed: &str) -> Result<ElementName> {
        let is_item_name = !typed.trim().contains(' ');
        let as_typed: ElementName = match is_item_name {
            true if key(typed).is_empty() => typed.parse()?,
            true => key(typed).parse()?,
            false => typed.parse()?,
        };
        check_name(&as_typed)?;
        let mut has_prime = false;
        let phrases = self.phrases(&as_typed);
        let last = phrases.len().saturating_sub(1);
        let words = phrases.into_iter().enumerate().map(|(at, word)| {
            let token = word.to_uppercase();
            let is_meant = |meaning: &&Name| {
                is_item_name
                    || self
                        .word(meaning)
                        .is_some_and(|word| word.abbreviation.as_ref() == Some(&token))
            };
            // `CST-NAME` is a customer's, and `PART-CST` a cost.
            let suits = |meaning: &&Name| match at == last {
                true => self.class(meaning).is_some(),
                false => !has_prime && self.is_prime(meaning),
            };
            let settled = self.doubts(&token).iter().find(suits);
            let meaning = settled.or(self.meanings(&token).first()).filter(is_meant);
            let word = meaning.filter(|_| self.word(&word).is_none()).cloned().unwrap_or(word);
            has_prime |= self.is_prime(&word);
            word
        });
        words.collect::<Vec<_>>().join(" ").parse()
    }

    /// The parts of a name that an element already has, which need not keep to the rules.
    pub fn name_parts(&self, name: &ElementName) -> Option<NameParts> {
        NameParts::of(name, &Roles::default(), self).ok()
    }

    pub fn known_word(&self, word: &str) -> Result<&Word> {
        self.word(word).ok_or_else(|| {
            Error::not_found(format!("there is no word '{word}'"))
                .hint("see them with: ndd word list")
        })
    }

    pub fn known_class(&self, word: &str) -> Result<&Class> {
        self.class(word).ok_or_else(|| {
            Error::not_found(format!("there is no class word '{word}'"))
                .hint("see them with: ndd class list")
        })
    }

    /// The defaults of a name's class word.
    pub fn defaults_for(&self, name: &ElementName) -> Attributes {
        self.defaults(self.name_parts(name).as_ref().map_or("", |parts| &parts.class))
    }

    /// What a class word gives a new element; for any other word, the usual text.
    pub fn defaults(&self, class: &str) -> Attributes {
        let usual = || Attributes::usual(ValueType::default());
        self.class(class).map_or_else(usual, |class| class.attributes.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Glossary, Prime};

    fn check(order: WordOrder, typed: &str, roles: (&str, &str), expected: &str) {
        let word = |word: &str, prime| Word { word: word.into(), prime, ..Word::default() };
        let primes = ["customer", "order", "purchase order"]
            .map(|prime| word(prime, Some(Prime::default())));
        let others = ["total", "name", "amount", "address"].map(|other| word(other, None));
        let classes = ["name", "amount", "address"]
            .map(|word| Class { word: word.into(), ..Class::default() });
        let glossary =
            Glossary { order, words: [&primes[..], &others].concat(), classes: classes.into() };
        let roles = Roles { prime: roles.0.parse().ok(), class: roles.1.parse().ok() };
        let parts =
            NameParts::of(&typed.parse().unwrap(), &roles, &Vocabulary::new(glossary)).unwrap();
        let found = format!("{}/{}: {}", parts.prime, parts.class, parts.name(order).unwrap());
        assert_eq!(found, expected);
    }

    #[test]
    fn words_find_their_places() {
        use WordOrder::*;
        for (order, typed, expected) in [
            (Prime, "customer bill to name", "customer/name: customer bill to name"),
            (Prime, "purchase order amount", "purchase order/amount: purchase order amount"),
            (Prime, "customer address line 2", "customer/address: customer address line 2"),
            (Prime, "customer shoe size", "customer/size: customer shoe size"),
            (Prime, "widget order amount", "widget/amount: widget order amount"),
            (Prime, "total order amount", "order/amount: order total amount"),
            (Prime, "name customer", "customer/name: customer name"),
            (Qualifier, "order total amount", "order/amount: total order amount"),
            (Qualifier, "total widget amount", "widget/amount: total widget amount"),
            (Class, "customer legal name", "customer/name: name customer legal"),
            (Class, "name short customer", "customer/name: name short customer"),
            (Class, "size widget", "widget/size: size widget"),
        ] {
            check(order, typed, ("", ""), expected);
        }
        check(
            Prime,
            "loading dock name",
            ("loading dock", ""),
            "loading dock/name: loading dock name",
        );
        check(Prime, "customer name tag", ("", "tag"), "customer/tag: customer name tag");
        check(Prime, "size widget", ("widget", ""), "widget/size: widget size");
    }
}
