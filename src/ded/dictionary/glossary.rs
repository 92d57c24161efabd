//! Words, their abbreviations, and classes.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::ded::Ded;
use crate::ded::columns::Columns;
use crate::model::{Class, Error, Glossary, Name, Prime, Result, Word, WordOrder};
use crate::naming::Vocabulary;

impl Ded<'_> {
    pub fn vocabulary(&self) -> Result<Arc<Vocabulary>> {
        let read = || Ok(Arc::new(Vocabulary::new(self.glossary()?)));
        if self.has_changed_glossary.get() {
            return read();
        }
        let (revision, mut known) =
            (self.revisions()?.glossary, self.known.vocabulary.borrow_mut());
        match known.as_ref().filter(|(at, _)| *at == revision) {
            Some((_, vocabulary)) => Ok(vocabulary.clone()),
            None => Ok(known.insert((revision, read()?)).1.clone()),
        }
    }

    pub fn glossary(&self) -> Result<Glossary> {
        let mut others: FxHashMap<Name, Vec<Name>> = FxHashMap::default();
        self.rows("SELECT word, abbreviation FROM other_abbreviation ORDER BY 1, 2", [], |row| {
            others.entry(row.text(0)?.into()).or_default().push(row.text(1)?.into());
            Ok(())
        })?;
        let sql =
            "SELECT word, abbreviation, prime_group, prime_description FROM word ORDER BY word";
        let words = self.rows(sql, [], |row| {
            let description = row.get(3)?;
            Ok(Word {
                word: row.text(0)?.into(),
                abbreviation: row.optional(1)?,
                others: others.remove(row.text(0)?).unwrap_or_default(),
                prime: row.optional(2)?.map(|group| Prime { group, description }),
            })
        })?;
        let sql = "SELECT word, code, description, json
                   FROM class JOIN attributes ON id = class.attributes ORDER BY word";
        let classes = self.rows(sql, [], |row| {
            let (word, code) = (row.text(0)?.into(), row.text(1)?.into());
            Ok(Class { word, code, description: row.get(2)?, attributes: row.json(3)? })
        })?;
        let order =
            self.row("SELECT value FROM rule WHERE name = 'order'", [], |row| row.parsed(0))?;
        Ok(Glossary { order: order.unwrap_or_default(), words, classes })
    }

    /// Adds or replaces the glossary's words, classes and rules, and leaves all others.
    pub fn save_glossary(&self, glossary: &Glossary) -> Result<()> {
        self.save_order(glossary.order)?;
        glossary.words.iter().try_for_each(|word| self.save_word(word))?;
        glossary.classes.iter().try_for_each(|class| self.save_class(class))
    }

    pub fn save_order(&self, order: WordOrder) -> Result<()> {
        self.run("INSERT OR REPLACE INTO rule VALUES ('order', ?)", [order.as_str()])?;
        self.glossary_changed()
    }

    /// It takes the word's class with it.
    pub fn remove_word(&self, word: &str) -> Result<()> {
        self.remove_class(word)?;
        self.run("DELETE FROM word WHERE word = ?", [word]).map(drop)
    }

    pub fn remove_class(&self, word: &str) -> Result<()> {
        self.run("DELETE FROM class WHERE word = ?", [word])?;
        self.glossary_changed()
    }

    pub fn save_word(&self, Word { word, abbreviation, others, prime }: &Word) -> Result<()> {
        let (word, abbreviation) = (word.as_str(), abbreviation.as_deref());
        let sql = "SELECT word FROM word WHERE abbreviation = ? AND word <> ?";
        if let Some(owner) = self.row(sql, (abbreviation, word), |row| row.parsed::<Name>(0))? {
            let abbreviation = abbreviation.unwrap_or_default();
            return Err(Error::refused(format!(
                "{abbreviation} is already the standard abbreviation of {owner}"
            ))
            .hint(format!(
                "choose another for {word}; {abbreviation} can still be one of its other \
                 abbreviations"
            )));
        }
        let group = prime.as_ref().map(|prime| &prime.group);
        let description = prime.as_ref().map_or("", |prime| &prime.description);
        self.run(
            "INSERT INTO word VALUES (?1, ?2, ?3, ?4) ON CONFLICT (word)
             DO UPDATE SET abbreviation = ?2, prime_group = ?3, prime_description = ?4",
            (word, abbreviation, group, description),
        )?;
        self.run("DELETE FROM other_abbreviation WHERE word = ?", [word])?;
        for other in others {
            self.run(
                "INSERT OR IGNORE INTO other_abbreviation VALUES (?, ?)",
                (word, other.as_str()),
            )?;
        }
        self.glossary_changed()
    }

    pub fn save_class(&self, Class { word, code, description, attributes }: &Class) -> Result<()> {
        self.run("INSERT OR IGNORE INTO word (word) VALUES (?)", [word.as_str()])?;
        self.run(
            "INSERT OR REPLACE INTO class VALUES (?, ?, ?, ?)",
            (word.as_str(), code.as_str(), description, self.attributes_id(attributes)?),
        )?;
        self.glossary_changed()
    }
}
