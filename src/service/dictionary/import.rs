//! Taking in an export, or a spreadsheet's rows: whole or not at all.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::export::no_class;
use super::glossary::respell;
use super::required_reason;
use crate::model::{
    Class, ClassEntry, Error, ErrorKind, Export, Group, Name, Placed, Result, Topic, Waiver,
    WaiverEntry, Word, WordEntry,
};
use crate::naming::{Vocabulary, normal_class, normal_word};
use crate::service::{Access, Context, Home, Request, Right};

#[derive(Serialize, Deserialize)]
pub struct Import {
    pub entries: Export,
    /// The file's name, for the history.
    pub source: String,
    /// An entry for an element that exists holds only what is to change, not all that it is.
    pub amends: bool,
    /// Removes the words, classes, groups and parts of the catalog that the file does not have,
    /// where no element needs them.
    pub prune: bool,
    pub dry_run: bool,
}

/// With any problem, nothing was changed.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Imported {
    pub changes: Vec<ImportChange>,
    pub problems: Vec<Placed<Error>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ImportChange {
    pub topic: Topic,
    pub name: String,
    /// For people: `added`, `removed`, or `changed` and how.
    pub action: String,
}

impl Request for Import {
    const NAME: &'static str = "import";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = Imported;

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<Imported> {
        let work = || {
            let reason = format!("imported from {}", self.source);
            let mut importer = Importer { context, reason, imported: Imported::default() };
            importer.import(&self)?;
            Ok(importer.imported)
        };
        context.ded.rehearse(work, |imported| !self.dry_run && imported.problems.is_empty())
    }
}

pub struct Importer<'a> {
    pub context: &'a Context<'a>,
    pub reason: String,
    imported: Imported,
}

impl Importer<'_> {
    fn import(&mut self, Import { entries, amends, prune, .. }: &Import) -> Result<()> {
        let (context, before) = (self.context, self.context.vocabulary()?);
        if let Some(order) = entries.order.filter(|order| *order != before.glossary().order) {
            context.ded.save_order(order)?;
            self.note(Topic::Dictionary, "order", format!("changed to {order}"))?;
        }
        let words = self.checked(
            &entries.words,
            |entry: &WordEntry| normal_word(entry.clone().into()),
            |word| word.word.clone(),
        )?;
        let classes = self.checked(&entries.classes, class_of, |class| class.word.clone())?;
        let groups = self.checked(
            &entries.groups,
            |group| Ok(Group { name: Group::normal_name(&group.name), ..group.clone() }),
            |group| group.name.as_str().into(),
        )?;
        if *prune {
            self.prune(&before, &words, &classes, &groups)?;
        }
        self.words(&words, &before)?;
        for Placed(_, class) in &classes {
            let save = || context.ded.save_class(class);
            self.store((Topic::Class, &class.word), before.class(&class.word), class, save)?;
        }
        for name in
            self.attempt(0, "the new abbreviations", respell(context, &before))?.unwrap_or_default()
        {
            self.tell(Topic::Element, name.as_str(), "renamed".to_owned());
        }
        self.elements(&entries.elements, *amends)?;
        self.groups(&groups)?;
        self.waivers(&entries.waivers)?;
        self.catalog(entries, *prune)
    }

    pub fn has_problems(&self) -> bool {
        !self.imported.problems.is_empty()
    }

    /// A refusal becomes a problem of the line, and the import goes on to find the others.
    pub fn attempt<T>(&mut self, line: usize, name: &str, result: Result<T>) -> Result<Option<T>> {
        match result {
            Err(error) if error.kind != ErrorKind::Failed => {
                let error = if error.message.contains(name) { error } else { error.at(name) };
                self.imported.problems.push(Placed(line, error));
                Ok(None)
            }
            result => result.map(Some),
        }
    }

    pub fn note(&mut self, topic: Topic, name: &str, action: String) -> Result<()> {
        self.context.record(topic, name, &action, Some(&self.reason))?;
        self.tell(topic, name, action);
        Ok(())
    }

    /// For a change that is in the history already.
    pub fn tell(&mut self, topic: Topic, name: &str, action: String) {
        self.imported.changes.push(ImportChange { topic, name: name.to_owned(), action });
    }

    /// The entries that make sense, each name once.
    pub fn checked<'e, E, T>(
        &mut self,
        entries: &'e [Placed<E>],
        check: impl Fn(&'e E) -> Result<T>,
        name: impl Fn(&T) -> Name,
    ) -> Result<Vec<Placed<T>>> {
        let (mut lines, mut sound) = (FxHashMap::default(), Vec::new());
        for Placed(line, entry) in entries {
            let once = check(entry).and_then(|thing| match lines.insert(name(&thing), *line) {
                None => Ok(Placed(*line, thing)),
                Some(first) => {
                    Err(Error::invalid(format!("{} is also on line {first}", name(&thing)))
                        .hint("keep one of the two"))
                }
            });
            sound.extend(self.attempt(*line, "", once)?);
        }
        Ok(sound)
    }

    pub fn store<T: PartialEq>(
        &mut self,
        (topic, name): (Topic, &str),
        old: Option<&T>,
        new: &T,
        save: impl FnOnce() -> Result<()>,
    ) -> Result<()> {
        if old == Some(new) {
            return Ok(());
        }
        save()?;
        self.note(topic, name, if old.is_some() { "changed" } else { "added" }.to_owned())
    }

    fn words(&mut self, words: &[Placed<Word>], before: &Vocabulary) -> Result<()> {
        let ded = self.context.ded;
        // First let go of the abbreviations that change, so that words can swap theirs.
        for Placed(_, word) in words {
            if before.word(&word.word).is_some_and(|old| old.abbreviation != word.abbreviation) {
                ded.save_word(&Word { abbreviation: None, ..word.clone() })?;
            }
        }
        for Placed(line, word) in words {
            let stored =
                self.store((Topic::Word, &word.word), before.word(&word.word), word, || {
                    ded.save_word(word)
                });
            self.attempt(*line, &word.word, stored)?;
        }
        Ok(())
    }

    fn groups(&mut self, groups: &[Placed<Group>]) -> Result<()> {
        let (context, stored) = (self.context, self.context.ded.groups()?);
        let stored: FxHashMap<_, _> = stored.iter().map(|group| (&group.name, group)).collect();
        for Placed(line, group) in groups {
            let save = || context.check_group(group).and_then(|()| context.ded.save_group(group));
            let result = self.store(
                (Topic::Group, &group.name),
                stored.get(&group.name).copied(),
                group,
                save,
            );
            self.attempt(*line, &group.name, result)?;
        }
        Ok(())
    }

    fn waivers(&mut self, entries: &[Placed<WaiverEntry>]) -> Result<()> {
        let Context { ded, origin, caller, now, .. } = self.context;
        let stored = ded.waivers(origin)?;
        let stored: FxHashMap<_, _> =
            stored.iter().map(|old| ((old.path.clone(), old.item.clone()), old)).collect();
        for Placed(line, entry) in entries {
            let WaiverEntry { path, item, conformance, reason, by, at } = entry.clone();
            let old = stored.get(&(path.clone(), item.clone())).copied();
            let same = old.filter(|old| old.conformance == conformance && old.reason == reason);
            let by = by.unwrap_or_else(|| same.map_or(&caller.user, |old| &old.by).clone());
            let waiver = Waiver {
                path,
                item,
                conformance,
                reason,
                by,
                at: at.unwrap_or(same.map_or(*now, |old| old.at)),
            };
            let save =
                || required_reason(&waiver.reason).and_then(|_| ded.save_waiver(origin, &waiver));
            let result = self.store((Topic::Waiver, waiver.path.as_str()), old, &waiver, save);
            self.attempt(*line, waiver.path.as_str(), result)?;
        }
        Ok(())
    }

    fn prune(
        &mut self,
        before: &Vocabulary,
        words: &[Placed<Word>],
        classes: &[Placed<Class>],
        groups: &[Placed<Group>],
    ) -> Result<()> {
        let ded = self.context.ded;
        let classes: FxHashSet<Name> = classes.iter().map(|class| class.1.word.clone()).collect();
        let mut words: FxHashSet<Name> = words.iter().map(|word| word.1.word.clone()).collect();
        words.extend(classes.iter().cloned());
        words.extend(
            ded.standards_since(0)?.iter().flat_map(|standard| before.phrases(&standard.name)),
        );
        for Class { word, .. } in
            before.glossary().classes.iter().filter(|class| !classes.contains(&class.word))
        {
            ded.remove_class(word)?;
            self.note(Topic::Class, word, "removed".into())?;
        }
        for Word { word, .. } in
            before.glossary().words.iter().filter(|word| !words.contains(&word.word))
        {
            ded.remove_word(word)?;
            self.note(Topic::Word, word, "removed".into())?;
        }
        let groups: FxHashSet<&String> = groups.iter().map(|group| &group.1.name).collect();
        for Group { name, .. } in ded.groups()?.iter().filter(|group| !groups.contains(&group.name))
        {
            ded.remove_group(name)?;
            self.note(Topic::Group, name, "removed".into())?;
        }
        Ok(())
    }
}

fn class_of(ClassEntry { word, code, settings }: &ClassEntry) -> Result<Class> {
    let mut definition = settings.apply(&no_class());
    let description = std::mem::take(&mut definition.meaning.description);
    if definition.meaning != Default::default() {
        return Err(Error::invalid(format!("the class {word} has what only an element can have"))
            .hint("a class has attributes and a description"));
    }
    let class = Class {
        word: word.clone(),
        code: code.clone(),
        description,
        attributes: definition.attributes,
    };
    normal_class(class).map_err(|error| error.at(word))
}
