//! Harvesting a live SQLite database: its tables go into the catalog, its columns become elements.

use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::audit::Dictionary;
use crate::audit::harvest::{FileSurvey, Origin, Survey};
use crate::ded::catalog::{LiveTable, is_sqlite, live_tables};
use crate::model::catalog::{EntryRef, kind, referred_tables};
use crate::model::{Error, LanguageId, Layout, Progress, ReadSettings, Result};
use crate::service::catalog::{HarvestedTable, StoreDatabase};
use crate::workspace::harvest::{HarvestOptions, HarvestReport, HarvestSummary};
use crate::workspace::{Document, Workspace};

#[derive(Debug, Serialize)]
pub struct DatabaseSummary {
    pub entry: EntryRef,
    pub tables: usize,
    pub foreign_keys: usize,
    /// Tables of an earlier harvest that it no longer has. Their entries stay, outside it.
    pub gone: Vec<EntryRef>,
}

/// A table's statement, read as an SQL file would be.
struct Statement {
    origin: Origin,
    document: Document,
    layout: Layout,
}

impl Workspace {
    /// The SQLite database that a user named, if they did.
    pub fn database_among<'a>(&self, paths: &'a [PathBuf]) -> Result<Option<&'a PathBuf>> {
        let ifd = self.ifd()?;
        match paths.iter().find(|path| is_sqlite(&ifd.interpret(path))) {
            Some(database) if paths.len() > 1 => {
                Err(Error::invalid(format!("{} is a database", database.display()))
                    .hint("harvest it by itself"))
            }
            database => Ok(database),
        }
    }

    /// It never writes to the database. With no `name`, that of the file is taken.
    pub fn harvest_database(
        &self,
        path: &Path,
        name: Option<&str>,
        options: HarvestOptions,
        progress: &Progress,
    ) -> Result<HarvestReport> {
        let path = self.ifd()?.interpret(path);
        let location = path.canonicalize().map_err(|cause| Error::io("read", &path, cause))?;
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let entry = EntryRef::new(kind::DATABASE, name.unwrap_or(&stem))?;
        let tables = live_tables(&location)?;
        let statements = tables.iter().map(|table| self.statement(&location, &entry, table));
        let statements = statements.collect::<Result<Vec<_>>>()?;
        let survey =
            |dictionary: &Dictionary| self.survey_tables(&statements, dictionary, progress);
        let mut report = self.plan_harvest(survey, options)?;
        report.failures = statements.iter().flat_map(Statement::failures).collect();
        let foreign_keys = tables.iter().flat_map(|table| referred_tables(&table.keys)).count();
        let mut summary =
            DatabaseSummary { entry, tables: tables.len(), foreign_keys, gone: vec![] };
        progress.step()?;
        if !options.dry_run {
            // Items are looked up by the words that the harvest has learned, too.
            let mut dictionary = self.dictionary()?;
            dictionary.vocabulary = dictionary.vocabulary.with_words(&report.words).into();
            let harvested = |(table, statement): (LiveTable, &Statement)| {
                let subject = statement.document.subject(&statement.layout, &dictionary);
                let lookups = statement.layout.items().map(|(_, item)| subject.lookup(item));
                let LiveTable { name, columns, keys, .. } = table;
                HarvestedTable { name, columns, keys, lookups: lookups.collect() }
            };
            summary.gone = self.service.call(StoreDatabase {
                harvest: report.to_store(),
                name: summary.entry.name().to_owned(),
                is_named: name.is_some(),
                product: "SQLite".to_owned(),
                location: location.display().to_string(),
                tables: tables.into_iter().zip(&statements).map(harvested).collect(),
            })?;
        }
        Ok(HarvestReport { database: Some(summary), ..report })
    }

    fn statement(&self, path: &Path, database: &EntryRef, table: &LiveTable) -> Result<Statement> {
        let name = format!("{}.{}", database.name(), table.name);
        let sql =
            ReadSettings { language: Some(LanguageId::new("sql")), ..ReadSettings::default() };
        let text = format!("{}\n;\n", table.statement).into_bytes();
        let document = Document::from_bytes(None, path.to_owned(), None, &sql, text)?
            .ok_or_else(|| Error::invalid("its statement is not text").at(&name))?;
        let layout = document.layout(&self.members()?);
        Ok(Statement {
            origin: Origin { path: name.into(), is_production: true },
            document,
            layout,
        })
    }

    fn survey_tables(
        &self,
        statements: &[Statement],
        dictionary: &Dictionary,
        progress: &Progress,
    ) -> Result<(Survey, HarvestSummary, Vec<Error>)> {
        let (members, mut survey) = (self.members()?, Survey::default());
        progress.begin(statements.len());
        for Statement { origin, document, layout } in statements {
            progress.step()?;
            let descriptions = document.language.descriptions(&document.input(&members), layout);
            survey.add(FileSurvey::new(
                &document.subject(layout, dictionary),
                origin,
                descriptions,
            ));
        }
        let summary = HarvestSummary { files: 1, items: survey.items, ..HarvestSummary::default() };
        Ok((survey, summary, Vec::new()))
    }
}

impl Statement {
    /// No audit will ever show these, so the harvest does.
    fn failures(&self) -> impl Iterator<Item = Error> {
        let problems = self.layout.problems.iter();
        problems.map(|problem| Error::invalid(&problem.message).at(&self.origin.path))
    }
}
