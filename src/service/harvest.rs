//! Storing what a harvest found.

use serde::{Deserialize, Serialize};

use super::dictionary::{Approve, Choice};
use super::{Access, Context, Home, Request, Right, Route};
use crate::audit::harvest::Harvested;
use crate::model::{Element, ElementName, Error, ErrorKind, Result, Status, Topic, Word, counted};
use crate::naming::{Vocabulary, check_definition, check_name, key, normal_word};

pub const ROUTES: &[Route] = &[Route::of::<StoreHarvest>(), Route::of::<FindHarvested>()];

/// How the history of a harvested element begins.
const HARVESTED: &str = "harvested version 1";

/// All of it is stored, or nothing.
#[derive(Serialize, Deserialize)]
pub struct StoreHarvest {
    pub words: Vec<Word>,
    pub elements: Vec<Harvested>,
    /// Makes the new elements standard, and these earlier proposals too.
    pub approve: Option<Vec<ElementName>>,
}

impl Request for StoreHarvest {
    const NAME: &'static str = "store-harvest";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = ();

    fn needs(&self) -> Right {
        if self.approve.is_some() { Right::ADMINISTRATOR } else { Right::Anyone }
    }

    fn run(self, context: &mut Context) -> Result<()> {
        let vocabulary = context.vocabulary()?;
        self.words.into_iter().try_for_each(|word| learn(word, &vocabulary, context))?;
        let names: Vec<_> = self.elements.iter().map(|element| element.name.clone()).collect();
        if let Some(existing) = context.ded.standards_matching(&[], &names)?.first() {
            return Err(changed_meanwhile(&existing.name));
        }
        let status = if self.approve.is_some() { Status::Standard } else { Status::Proposed };
        self.elements.into_iter().try_for_each(|element| add(element, status, context))?;
        match self.approve {
            Some(earlier) => approve(earlier, context),
            None if names.is_empty() => Ok(()),
            None => announce(names.len(), context),
        }
    }
}

/// Anyone may harvest, so it can only give a meaning to what had none.
fn learn(word: Word, vocabulary: &Vocabulary, context: &Context) -> Result<()> {
    let word = normal_word(word)?;
    let is_free = |token: &str| vocabulary.meanings(token).is_empty();
    let (is_harmless, action) = match vocabulary.word(&word.word) {
        None => (
            is_free(&key(&word.word))
                && word.abbreviation.iter().chain(&word.others).all(|it| is_free(it)),
            "learned by a harvest",
        ),
        Some(known) => {
            let is_kept = (&known.abbreviation, &known.prime) == (&word.abbreviation, &word.prime)
                && known.others.iter().all(|other| word.others.contains(other));
            let mut added = word.others.iter().filter(|other| !known.others.contains(other));
            (is_kept && added.all(|it| is_free(it)), "learned a misspelling from a harvest")
        }
    };
    if !is_harmless {
        return Err(changed_meanwhile(&word.word));
    }
    context.ded.save_word(&word)?;
    context.record(Topic::Word, &word.word, action, None)
}

fn add(harvested: Harvested, status: Status, context: &Context) -> Result<()> {
    let Harvested { name, mnemonic, definition, items, source } = harvested;
    check_name(&name)
        .and_then(|()| check_definition(&definition))
        .map_err(|error| error.at(&name))?;
    if mnemonic.is_empty() || key(&mnemonic) != mnemonic {
        return Err(Error::invalid(format!("'{mnemonic}' is not a mnemonic")).at(&name));
    }
    let element = Element {
        name,
        mnemonic,
        version: 1,
        status,
        definition,
        proposed_by: context.caller.user.clone(),
        proposed_at: context.now,
        successor: None,
    };
    context.ded.put_in_force(&element)?;
    let action =
        format!("{HARVESTED} as {status}, from {} such as {source}", counted(items, "item"));
    context.record(Topic::Element, &element.name, action, None)
}

fn approve(names: Vec<ElementName>, context: &mut Context) -> Result<()> {
    let choices = names.iter().map(|name| Choice { name: name.to_string(), seen: Some(1) });
    let request = Approve { choices: choices.collect(), edits: Default::default(), reason: None };
    request.run(context).map(drop)
}

/// One message, however many elements.
fn announce(count: usize, context: &Context) -> Result<()> {
    let subject = format!("{} harvested {}", context.caller.user, counted(count, "element"));
    let text = "See them with: ndd search --status proposed --limit 0\n\
                Approve them all with: ndd harvest --approve";
    context.notify(context.administrators()?, subject, text.to_owned())
}

fn changed_meanwhile(what: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Conflict, format!("someone changed {what} during the harvest"))
        .hint("nothing was stored; run it again")
}

/// Which of these a harvest proposed, with nothing done to them since.
#[derive(Serialize, Deserialize)]
pub struct FindHarvested {
    pub names: Vec<ElementName>,
}

impl Request for FindHarvested {
    const NAME: &'static str = "find-harvested";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = Vec<ElementName>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Vec<ElementName>> {
        let mut untouched = Vec::new();
        for name in self.names {
            let history = context.ded.history(Topic::Element, name.as_str())?;
            if history.last().is_some_and(|event| event.action.starts_with(HARVESTED)) {
                untouched.push(name);
            }
        }
        Ok(untouched)
    }
}
