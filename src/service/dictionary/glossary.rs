//! Setting the rules: words, abbreviations, classes and the order of words.

use serde::{Deserialize, Serialize};

use super::decisions::News;
use crate::model::{
    Amendment, Class, Element, ElementName, Error, Name, Prime, Result, Status, Topic, Word,
    WordOrder,
};
use crate::naming::{Vocabulary, key, normal_class, normal_word, standard_of};
use crate::service::{Access, Context, Home, Request, Right};

/// Adds a word or changes one. What is `None` stays as it is.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SetWord {
    pub word: ElementName,
    /// An empty one takes the standard abbreviation away.
    pub abbreviation: Option<Name>,
    pub add_others: Vec<Name>,
    pub forget_others: Vec<Name>,
    /// It makes the word a prime word, and an empty one makes it an ordinary word again.
    pub group: Option<String>,
    pub description: Option<String>,
}

impl Request for SetWord {
    const NAME: &'static str = "set-word";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    /// With the elements whose standard names changed.
    type Reply = (Word, Vec<ElementName>);

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<Self::Reply> {
        let before = context.vocabulary()?;
        let old = before.word(self.word.as_str());
        let mut word = self.applied(old.cloned())?;
        if old.is_some_and(|old| old.abbreviation.is_none() && !old.word.contains(' '))
            && word.abbreviation.is_some()
        {
            // Until now its first five letters stood for it, and files may have those.
            let used = before.abbreviation(&word.word);
            word.others.extend(Some(used).filter(|used| *used != key(&word.word)));
            word = normal_word(word)?;
        }
        context.ded.save_word(&word)?;
        let action = match &word.abbreviation {
            Some(abbreviation) => format!("set, with the abbreviation {abbreviation}"),
            None => "set, with no abbreviation".to_owned(),
        };
        context.record(Topic::Word, &word.word, action, None)?;
        Ok((word, respell(context, &before)?))
    }
}

impl SetWord {
    fn applied(&self, old: Option<Word>) -> Result<Word> {
        let mut word =
            old.unwrap_or_else(|| Word { word: self.word.as_str().into(), ..Word::default() });
        if let Some(abbreviation) = &self.abbreviation {
            // The names that files already have must go on being understood.
            word.others.extend(word.abbreviation.replace(abbreviation.clone()));
        }
        word.others.extend(self.add_others.iter().cloned());
        word.others.retain(|other| {
            !self.forget_others.iter().any(|gone| gone.to_uppercase() == other.to_uppercase())
        });
        if self.group.as_deref() == Some("") {
            word.prime = None;
        } else if self.group.is_some() || self.description.is_some() {
            let Prime { group, description } = word.prime.unwrap_or_default();
            let (group, description) = (
                self.group.clone().unwrap_or(group),
                self.description.clone().unwrap_or(description),
            );
            word.prime = Some(Prime { group, description });
        }
        normal_word(word)
    }
}

/// Gives elements the standard names that the words now make, and gives those that changed. An old
/// name that the abbreviations would no longer lead back to becomes an alias, so no item loses its
/// element. Representations are as they were, so versions stay.
pub(super) fn respell(context: &Context, before: &Vocabulary) -> Result<Vec<ElementName>> {
    let after = context.vocabulary()?;
    if after.glossary().words == before.glossary().words {
        return Ok(Vec::new());
    }
    let mut stale = context.ded.standards_since(0)?;
    stale.retain(|old| {
        old.mnemonic != after.mnemonic(&old.name) && old.mnemonic == before.mnemonic(&old.name)
    });
    stale.sort_by(|a, b| a.name.cmp(&b.name));
    stale.iter().try_for_each(|old| context.ded.release_keys(&old.name))?;
    let mut news = News::default();
    for old in &stale {
        let Some(versions) = context.versions(&old.name)? else { continue };
        let mnemonic = after.mnemonic(&old.name);
        let respelled = |element: &Element| {
            let mut element = Element { mnemonic: mnemonic.clone(), ..element.clone() };
            let kept = standard_of(&element).other_keys;
            for key in [&old.mnemonic].into_iter().chain(&old.other_keys) {
                if !kept.contains(key) && !after.readings(key).contains(&old.name) {
                    element.definition.meaning.add_alias(key);
                }
            }
            element
        };
        versions
            .pending()
            .into_iter()
            .try_for_each(|pending| context.ded.save_version(&respelled(pending)))?;
        context.ded.put_in_force(&respelled(&versions.in_force))?;
        context.record(
            Topic::Element,
            &old.name,
            format!("renamed from {} to {mnemonic}", old.mnemonic),
            None,
        )?;
        news.tell_writers(
            context,
            &old.name,
            &format!("The standard name of {} is now {mnemonic}.", old.name),
        )?;
    }
    news.send(context, "renamed", None)?;
    Ok(stale.into_iter().map(|old| old.name).collect())
}

#[derive(Serialize, Deserialize)]
pub struct RemoveWord {
    pub word: ElementName,
}

impl Request for RemoveWord {
    const NAME: &'static str = "remove-word";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = Word;

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<Word> {
        let word = context.vocabulary()?.known_word(self.word.as_str())?.clone();
        context.check_unused(&word.word)?;
        context.ded.remove_word(&word.word)?;
        context.record(Topic::Word, &word.word, "removed", None)?;
        Ok(word)
    }
}

impl Context<'_> {
    pub(super) fn check_unused(&self, word: &str) -> Result<()> {
        match self
            .ded
            .elements(Some(word))?
            .iter()
            .find(|element| element.status != Status::Rejected)
        {
            None => Ok(()),
            Some(Element { name, .. }) => {
                Err(Error::refused(format!("{word} is a word of {name}"))
                    .hint(format!("see all that have it with: ndd element list \"{word}\"")))
            }
        }
    }
}

/// It arranges the names proposed from now on. Elements keep theirs, which files refer to.
#[derive(Serialize, Deserialize)]
pub struct SetOrder {
    pub order: WordOrder,
}

impl Request for SetOrder {
    const NAME: &'static str = "set-order";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = ();

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<()> {
        context.record(Topic::Dictionary, "order", format!("set to {}", self.order), None)?;
        context.ded.save_order(self.order)
    }
}

/// Adds a class or changes one. Its elements have their own copies of its defaults, which stay.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SetClass {
    pub word: ElementName,
    pub code: Option<Name>,
    /// Its attributes and its description.
    pub amendment: Amendment,
}

impl Request for SetClass {
    const NAME: &'static str = "set-class";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = Class;

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<Class> {
        let (vocabulary, word) = (context.vocabulary()?, self.word.as_str());
        let old = vocabulary.class(word).cloned().unwrap_or_default();
        let class = normal_class(Class {
            word: word.into(),
            code: self.code.unwrap_or(old.code),
            attributes: self.amendment.apply(&vocabulary.defaults(word).into()).attributes,
            description: self.amendment.description.unwrap_or(old.description),
        })?;
        context.ded.save_class(&class)?;
        context.record(
            Topic::Class,
            word,
            format!("set to {}", class.attributes.summary()),
            None,
        )?;
        Ok(class)
    }
}

/// The word stays, as an ordinary one.
#[derive(Serialize, Deserialize)]
pub struct RemoveClass {
    pub word: ElementName,
}

impl Request for RemoveClass {
    const NAME: &'static str = "remove-class";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = Class;

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<Class> {
        let class = context.vocabulary()?.known_class(self.word.as_str())?.clone();
        context.ded.remove_class(&class.word)?;
        context.record(Topic::Class, &class.word, "removed", None)?;
        Ok(class)
    }
}
