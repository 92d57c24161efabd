//! Elements and their versions.

use rusqlite::Row;

use super::attributes::KnownAttributes;
use crate::ded::Ded;
use crate::ded::columns::{Columns, damaged, to_json};
use crate::model::{Definition, Element, ElementName, Error, Name, Result, Standard, Status};
use crate::naming;

const STANDARDS: &str =
    "SELECT name, mnemonic, other_keys, version, status, attributes, successor FROM element";

const VERSIONS: &str = "
    SELECT name, mnemonic, v.version, v.status, json, meaning, proposed_by, proposed_at, successor
    FROM element e JOIN element_version v ON v.element = e.id JOIN attributes a ON a.id = v.attributes";

impl Ded<'_> {
    /// Those that changed after a revision, rejected ones included. Revision 0 gives all.
    pub fn standards_since(&self, revision: i64) -> Result<Vec<Standard>> {
        let mut known = KnownAttributes::default();
        match revision {
            0 => self.rows(STANDARDS, [], |row| self.standard(row, &mut known)),
            _ => self.rows(&format!("{STANDARDS} WHERE revision > ?"), [revision], |row| {
                self.standard(row, &mut known)
            }),
        }
    }

    /// Those that have one of the keys or one of the names.
    pub fn standards_matching(
        &self,
        keys: &[Name],
        names: &[ElementName],
    ) -> Result<Vec<Standard>> {
        let sql = format!(
            "{STANDARDS} WHERE name IN (SELECT value FROM json_each(?2))
             OR id IN (SELECT element FROM element_key WHERE key IN (SELECT value FROM json_each(?1)))"
        );
        let mut known = KnownAttributes::default();
        self.rows(&sql, (to_json(&keys)?, to_json(&names)?), |row| self.standard(row, &mut known))
    }

    /// Each with its short description, in the order of the names.
    pub fn described_standards(&self, names: &[&str]) -> Result<Vec<(Standard, String)>> {
        let sql = "SELECT name, mnemonic, other_keys, e.version, e.status, e.attributes, successor,
                          nullif(meaning, '{}') ->> 'description' FROM element e
                   JOIN element_version v ON v.element = e.id AND v.version = e.version
                   WHERE name = ?";
        let mut known = KnownAttributes::default();
        let mut read = |row: &Row| Ok((self.standard(row, &mut known)?, row.text(7)?.to_owned()));
        names.iter().filter_map(|name| self.row(sql, [name], &mut read).transpose()).collect()
    }

    fn standard(&self, row: &Row, known: &mut KnownAttributes) -> Result<Standard> {
        Ok(Standard {
            name: ElementName::trusted(row.text(0)?),
            mnemonic: row.text(1)?.into(),
            other_keys: row.text(2)?.split_terminator(' ').map(Name::from).collect(),
            version: row.get(3)?,
            status: match row.text(4)? {
                "standard" => Status::Standard,
                _ => row.parsed(4)?,
            },
            attributes: self.attributes(row.get(5)?, known)?,
            successor: row.optional_text(6)?.map(ElementName::trusted),
        })
    }

    /// The version in force.
    pub fn element(&self, name: &ElementName) -> Result<Option<Element>> {
        let sql = format!("{VERSIONS} WHERE name = ? AND v.version = e.version");
        self.row(&sql, [name.as_str()], element)
    }

    /// The versions in force, by name. With a word, only those whose names have it.
    pub fn elements(&self, word: Option<&str>) -> Result<Vec<Element>> {
        let sql = format!(
            "{VERSIONS} WHERE v.version = e.version
             AND (?1 IS NULL OR instr(' ' || name || ' ', ' ' || ?1 || ' ')) ORDER BY name"
        );
        self.rows(&sql, [word], element)
    }

    /// The versions that wait for a decision, new elements and changes alike, by name.
    pub fn pending(&self) -> Result<Vec<Element>> {
        let sql = format!(
            "{VERSIONS} WHERE v.status = 'proposed' AND v.version >= e.version ORDER BY name"
        );
        self.rows(&sql, [], element)
    }

    /// Frees an element's names until it is put in force again, so that several can swap theirs.
    pub fn release_keys(&self, name: &ElementName) -> Result<()> {
        let sql = "DELETE FROM element_key WHERE element = (SELECT id FROM element WHERE name = ?)";
        self.run(sql, [name.as_str()]).map(drop)
    }

    /// Refuses a version that could not be put in force for another element's name or alias.
    pub fn check_keys(&self, element: &Element) -> Result<()> {
        let standard = naming::standard_of(element);
        [&standard.mnemonic]
            .into_iter()
            .chain(&standard.other_keys)
            .try_for_each(|key| self.check_key(key, &standard))
    }

    fn check_key(&self, key: &str, Standard { name, .. }: &Standard) -> Result<()> {
        let sql =
            "SELECT name FROM element_key JOIN element ON id = element WHERE key = ? AND name <> ?";
        match self.row(sql, (key, name.as_str()), |row| row.parsed::<Name>(0))? {
            None => Ok(()),
            Some(owner) => Err(Error::refused(format!(
                "{name} would be called {key}, which is already {owner}"
            ))
            .hint(
                "use that element, add a qualifier, or give one of the words another abbreviation",
            )),
        }
    }

    /// Oldest first.
    pub fn versions(&self, name: &ElementName) -> Result<Vec<Element>> {
        self.rows(
            &format!("{VERSIONS} WHERE name = ? ORDER BY v.version"),
            [name.as_str()],
            element,
        )
    }

    /// Stores a version and puts it in force. A name or alias that is another element's is refused.
    pub fn put_in_force(&self, element: &Element) -> Result<()> {
        let standard = naming::standard_of(element);
        let values = (
            element.name.as_str(),
            element.mnemonic.as_str(),
            standard.other_keys.join(" "),
            element.version,
            element.status.as_str(),
            self.attributes_id(&element.definition.attributes)?,
            element.successor.as_ref().map(ElementName::as_str),
            self.next_revision()?,
        );
        let sql =
            "INSERT INTO element VALUES (NULL, ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8) ON CONFLICT (name)
                   DO UPDATE SET mnemonic = ?2, other_keys = ?3, version = ?4, status = ?5,
                                 attributes = ?6, successor = ?7, revision = ?8
                   RETURNING id";
        let id = self.row(sql, values, |row| Ok(row.get(0)?))?.ok_or_else(|| damaged("no id"))?;
        self.element_changed(id);
        self.claim_keys(id, &standard)?;
        self.save_version(element)
    }

    /// Stores a version of an element that exists, leaving the one in force as it is.
    pub fn save_version(&self, element: &Element) -> Result<()> {
        let values = (
            element.name.as_str(),
            element.version,
            element.status.as_str(),
            self.attributes_id(&element.definition.attributes)?,
            to_json(&element.definition.meaning)?,
            element.proposed_by.as_str(),
            element.proposed_at.to_string(),
        );
        let sql = "INSERT OR REPLACE INTO element_version
                   SELECT id, ?2, ?3, ?4, ?5, ?6, ?7 FROM element WHERE name = ?1";
        self.run(sql, values).map(drop)
    }

    fn claim_keys(&self, id: i64, standard: &Standard) -> Result<()> {
        self.run("DELETE FROM element_key WHERE element = ?", [id])?;
        if standard.status == Status::Rejected {
            return Ok(());
        }
        for key in [&standard.mnemonic].into_iter().chain(&standard.other_keys) {
            if self.run("INSERT OR IGNORE INTO element_key VALUES (?, ?)", (key.as_str(), id))? == 0
            {
                self.check_key(key, standard)?;
            }
        }
        Ok(())
    }
}

fn element(row: &Row) -> Result<Element> {
    Ok(Element {
        name: ElementName::trusted(row.text(0)?),
        mnemonic: row.text(1)?.into(),
        version: row.get(2)?,
        status: row.parsed(3)?,
        definition: Definition { attributes: row.json(4)?, meaning: row.json(5)? },
        proposed_by: row.user(6)?,
        proposed_at: row.parsed(7)?,
        successor: row.optional(8)?,
    })
}
