//! Links: those that people made, and those that ndd found.

use rusqlite::Row;

use crate::ded::Ded;
use crate::ded::columns::Columns;
use crate::model::catalog::{Direction, EntryRef, Link, kind};
use crate::model::{IfdId, IfdPath, Result};

const STORED: &str = "SELECT subject, relationship, object FROM catalog_link";
const FOUND: &str = "SELECT subject, relationship, object FROM catalog_found_link";

/// A link, seen from one of its ends.
#[derive(Clone)]
pub struct Edge {
    pub relationship: String,
    pub direction: Direction,
    pub other: EntryRef,
    pub automatic: bool,
}

impl Ded<'_> {
    /// Those that people made, in order. With no IFD, the links to the paths of all of them.
    pub fn stored_links(&self, ifd: Option<&IfdId>) -> Result<Vec<Link>> {
        let sql = format!("{STORED} WHERE ?1 IS NULL OR ifd IN ('', ?1)");
        let mut links = self.rows(&sql, [ifd.map(|ifd| &ifd.0)], read)?;
        links.sort();
        Ok(links)
    }

    pub fn found_links(&self, ifd: &IfdId) -> Result<Vec<Link>> {
        self.rows(&format!("{FOUND} WHERE ifd = ?"), [&ifd.0], read)
    }

    /// The links of `end` that are `wanted`. One that several files give comes several times.
    pub fn edges(
        &self,
        ifd: &IfdId,
        end: &EntryRef,
        wanted: &dyn Fn(&str, Direction) -> bool,
    ) -> Result<Vec<Edge>> {
        let mut edges = Vec::new();
        for (direction, column) in
            [(Direction::Forward, "subject"), (Direction::Backward, "object")]
        {
            for (table, ifds, automatic) in [(STORED, "IN ('', ?2)", false), (FOUND, "= ?2", true)]
            {
                let sql = format!("{table} WHERE {column} = ?1 COLLATE NOCASE AND ifd {ifds}");
                for Link { from, relationship, to } in
                    self.rows(&sql, (end.as_str(), &ifd.0), read)?
                {
                    let (this, other) =
                        if direction == Direction::Forward { (from, to) } else { (to, from) };
                    if this == *end && wanted(&relationship, direction) {
                        edges.push(Edge { relationship, direction, other, automatic });
                    }
                }
            }
        }
        Ok(edges)
    }

    /// Says whether it is new.
    pub fn add_link(&self, ifd: &IfdId, link: &Link) -> Result<bool> {
        let sql = "INSERT OR IGNORE INTO catalog_link VALUES (?, ?, ?, ?)";
        Ok(self.run(sql, values(ifd, link))? > 0)
    }

    /// Says whether it was there.
    pub fn remove_link(&self, ifd: &IfdId, link: &Link) -> Result<bool> {
        let sql = "DELETE FROM catalog_link
                   WHERE subject = ? AND relationship = ? AND object = ? AND ifd = ?";
        Ok(self.run(sql, values(ifd, link))? > 0)
    }

    /// The links of a file, or of a directory and all that is in it, go where it has gone.
    pub fn move_path_links(&self, ifd: &IfdId, old: &IfdPath, new: &IfdPath) -> Result<()> {
        let moved = |end: &EntryRef| match end.as_path().as_ref().and_then(|it| it.below(old)) {
            Some(below) => new.join(below).map(|path| EntryRef::path(&path)),
            None => Ok(end.clone()),
        };
        for link in self.rows(&format!("{STORED} WHERE ifd = ?"), [&ifd.0], read)? {
            let after = Link::new(moved(&link.from)?, &link.relationship, moved(&link.to)?);
            if after != link {
                self.remove_link(ifd, &link)?;
                self.add_link(ifd, &after)?;
            }
        }
        Ok(())
    }
}

fn values<'a>(ifd: &'a IfdId, Link { from, relationship, to }: &'a Link) -> [&'a str; 4] {
    let has_path = [from, to].iter().any(|end| end.kind() == kind::PATH);
    [from.as_str(), relationship, to.as_str(), if has_path { &ifd.0 } else { "" }]
}

fn read(row: &Row) -> Result<Link> {
    let end = |at| row.text(at).map(EntryRef::trusted);
    Ok(Link::new(end(0)?, row.text(1)?, end(2)?))
}
