//! Reading a file's past, and ending its time in production.

use serde::{Deserialize, Serialize};

use super::production::{Cause, ProductionFile, kept_version};
use super::{Checkout, Content, Drift, FileVersion, VersionKind};
use crate::ifd::{Keep, is_own_name, support};
use crate::model::{DirectoryClass, Error, Event, IfdPath, Result, Topic, counted};
use crate::service::{Access, Context, Home, Request, Right, required_reason};

#[derive(Serialize, Deserialize)]
pub struct ReadHistory {
    pub path: IfdPath,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FileHistory {
    pub path: IfdPath,
    /// Oldest first, as are the events.
    pub versions: Vec<FileVersion>,
    pub events: Vec<Event>,
    pub checkout: Option<Checkout>,
    pub drift: Option<Drift>,
}

impl Request for ReadHistory {
    const NAME: &'static str = "read-file-history";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Read;
    type Reply = FileHistory;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<FileHistory> {
        let (path, versions) = (self.path.clone(), context.ded.file_versions(&self.path)?);
        let events = context.ded.history(Topic::File, path.as_str())?;
        // What was once production keeps its past.
        let (drift, checkout) = match ProductionFile::open(context, &path) {
            Err(_) if !versions.is_empty() => (None, None),
            Ok(file) if !versions.is_empty() || file.existing().is_ok() => {
                (file.drift(), file.checkout)
            }
            opened => {
                return opened?
                    .existing()
                    .and(Err(Error::not_found(format!("{path} has no history"))));
            }
        };
        Ok(FileHistory { path, versions, events, checkout, drift })
    }
}

#[derive(Serialize, Deserialize)]
pub struct ReadVersion {
    pub path: IfdPath,
    pub number: u32,
}

impl Request for ReadVersion {
    const NAME: &'static str = "read-file-version";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Read;
    type Reply = Content;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Content> {
        kept_version(context, &self.path, self.number)
    }
}

/// Takes a file out of production. Its versions stay, and a back-out brings it in again.
#[derive(Serialize, Deserialize)]
pub struct Archive {
    pub path: IfdPath,
    /// An archive directory that gets a copy.
    pub to: Option<IfdPath>,
    pub reason: String,
    /// Although programs use it.
    pub may_break: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Archived {
    pub version: FileVersion,
    pub copy: Option<IfdPath>,
}

impl Request for Archive {
    const NAME: &'static str = "archive";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Write;
    type Reply = Archived;

    fn needs(&self) -> Right {
        Right::Manager(self.path.clone())
    }

    fn run(self, context: &mut Context) -> Result<Archived> {
        let reason = required_reason(&self.reason)?;
        let mut file = ProductionFile::open(context, &self.path)?;
        let mut content = file.existing()?.clone();
        file.check_free(None)?;
        if let (false, programs @ [first, ..]) = (self.may_break, &content.support.programs[..]) {
            let users = counted(programs.len(), "program");
            return Err(Error::refused(format!(
                "{} is used by {users}, such as {}",
                self.path, first.name
            ))
            .hint("if that is meant, add --breaking"));
        }
        file.keep_and_report_drift(context)?;
        content.support.header.archived = Some(context.now);
        let version =
            file.add_version(context, &content, Cause::new(VersionKind::Archived, Some(reason)))?;
        let copy =
            self.to.map(|directory| shelve(context, &directory, &version, &content)).transpose()?;
        context.journal.remove(&file.path)?;
        context.journal.remove(&support::path_for(&file.path))?;
        Ok(Archived { version, copy })
    }
}

/// Nothing in an archive is written over: a name that is taken gets the version's number.
fn shelve(
    context: &mut Context,
    directory: &IfdPath,
    version: &FileVersion,
    content: &Content,
) -> Result<IfdPath> {
    let name = version.path.name();
    let places = [directory.join(name)?, directory.join(&format!("v{}-{name}", version.number))?];
    let place =
        places.into_iter().find(|place| context.ifd.on_disk(place).symlink_metadata().is_err());
    let place = place.ok_or_else(|| {
        Error::refused(format!("{directory} holds {name} already"))
            .hint("name another archive directory")
    })?;
    let is_archive = context
        .ifd
        .tree
        .directory_of(&place)
        .is_some_and(|entry| entry.class == DirectoryClass::Archive);
    if !is_archive || place.as_str().split('/').any(is_own_name) {
        return Err(Error::refused(format!("{directory} is not an archive directory"))
            .hint("link one with: ndd link DIRECTORY --class archive"));
    }
    let path = context.ifd.on_disk(&place);
    context.journal.write(&path, &content.bytes, Keep::Mode)?;
    support::stage(context.journal, &path, &content.support)?;
    Ok(place)
}
