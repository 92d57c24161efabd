//! Putting a content into production: new work, or an earlier version.

use serde::{Deserialize, Serialize};

use super::production::{Cause, ProductionFile};
use super::{Content, Drift, FileVersion, Review, VersionKind};
use crate::model::{Error, ErrorKind, Header, IfdPath, Principal, Result, Support, limits};
use crate::service::{Access, Context, Home, Request, Right, required_reason};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Incoming {
    /// The caller's copy. Its bytes come along, since the service reads nothing of a user's.
    Work(Box<Content>),
    /// With no number, the last one that differs from what is in production.
    Earlier(Option<u32>),
}

/// A check-in that changes nothing. Anyone may ask, and a missing right is one more refusal.
#[derive(Serialize, Deserialize)]
pub struct ReviewChange {
    pub path: IfdPath,
    pub incoming: Incoming,
}

impl Request for ReviewChange {
    const NAME: &'static str = "review-change";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Read;
    type Reply = Review;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Review> {
        let file = ProductionFile::open(context, &self.path)?;
        let forbidden =
            Right::Writer(self.path).check(context.caller, &context.ifd.tree, context.ded).err();
        let review = review(context, &file, self.incoming)?;
        Ok(Review { refusal: forbidden.or(review.refusal), ..review })
    }
}

#[derive(Serialize, Deserialize)]
pub struct CheckIn {
    pub path: IfdPath,
    pub incoming: Incoming,
    pub reason: String,
    pub may_break: bool,
    /// In place of the check-out's.
    pub change: Option<String>,
    /// Others who should hear of a breaking change.
    #[serde(default)]
    pub tell: Vec<Principal>,
}

impl Request for CheckIn {
    const NAME: &'static str = "check-in";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Write;
    type Reply = FileVersion;

    fn needs(&self) -> Right {
        Right::Writer(self.path.clone())
    }

    fn run(self, context: &mut Context) -> Result<FileVersion> {
        let reason = required_reason(&self.reason)?;
        let mut file = ProductionFile::open(context, &self.path)?;
        let kind = if matches!(self.incoming, Incoming::Work(_)) {
            VersionKind::CheckIn
        } else {
            VersionKind::BackOut
        };
        let review = review(context, &file, self.incoming)?;
        review.verdict(self.may_break)?;
        file.keep_and_report_drift(context)?;

        let (is_breaking, compatibility) = (review.is_breaking(), review.difference.compatibility);
        let mut content = review.new;
        turn_over(&mut content.support, review.old.map(|old| old.support), context, reason);
        let change = self.change.or_else(|| file.checkout.take()?.change);
        let cause = Cause {
            kind,
            reason: Some(reason),
            change: change.as_deref(),
            compatibility: Some(compatibility),
        };
        context.ded.remove_checkout(&self.path)?;
        let version = file.add_version(context, &content, cause)?;
        file.write(context, &content)?;
        if is_breaking {
            let mut told = self.tell;
            told.push(Principal::User(file.directory.manager));
            told.retain(|other| *other != Principal::User(context.caller.user.clone()));
            told.sort();
            told.dedup();
            let (path, number) = (&self.path, version.number);
            let body = format!(
                "{}: {reason}\n\nSee: ndd diff {path}@{} {path}@{number}",
                version.by,
                number - 1
            );
            context.notify(
                told,
                format!("A {compatibility} change to {path} is in production"),
                body,
            )?;
        }
        Ok(version)
    }
}

fn review(context: &mut Context, file: &ProductionFile, incoming: Incoming) -> Result<Review> {
    let (standing, review) = match incoming {
        Incoming::Work(mut new) => {
            if new.bytes.len() as u64 > limits::FILE_BYTES {
                return Err(Error::invalid(format!(
                    "{} passes the limit of 64 MiB a file",
                    file.place.name()
                )));
            }
            // Reading it as another language would be a way round every check.
            if let Some(old) = &file.on_disk {
                new.support.settings = old.support.settings.clone();
            }
            (check_held(context, file), Review::of(context, file, *new, true)?)
        }
        Incoming::Earlier(number) => {
            let new = file.version(context, number.map_or_else(|| previous(file), Ok)?)?;
            let is_same = file.on_disk.as_ref().is_some_and(|old| old.bytes == new.bytes);
            let same =
                || Error::refused(format!("{} is the same as that version already", file.place));
            let standing =
                file.check_free(None).and_then(|()| if is_same { Err(same()) } else { Ok(()) });
            (standing, Review::of(context, file, new, false)?)
        }
    };
    Ok(Review { refusal: standing.err().or(review.refusal), ..review })
}

/// New work needs the check-out of what is there now, or else must be a new file.
fn check_held(context: &Context, file: &ProductionFile) -> Result<()> {
    file.check_free(Some(context))?;
    let place = &file.place;
    match &file.checkout {
        None if file.on_disk.is_none() => Ok(()),
        None => Err(Error::refused(format!(
            "{place} is in production, and you have not checked it out"
        ))
        .hint(format!(
            "check it out to another directory with 'ndd checkout {place} DIRECTORY', and carry \
             your change over"
        ))),
        Some(held) if file.drift().is_none() && held.base as usize == file.versions.len() => Ok(()),
        Some(held) => {
            let how = file.drift().unwrap_or(Drift::Changed);
            Err(Error::new(
                ErrorKind::Conflict,
                format!("{place} was {how} outside ndd since you checked it out"),
            )
            .hint(format!(
                "see how with 'ndd diff {place}@{} {place}'; once its manager has accepted that, \
                 check it out again to another directory, and carry your change over",
                held.base
            )))
        }
    }
}

fn previous(file: &ProductionFile) -> Result<u32> {
    let now = file.on_disk.as_ref().map(Content::digest);
    let found = file.versions.iter().rev().find(|version| Some(&version.digest) != now.as_ref());
    found
        .map(|version| version.number)
        .ok_or_else(|| Error::refused(format!("{} has no earlier version", file.place)))
}

/// What says who did what and when is the service's to write. The rest is the user's.
fn turn_over(support: &mut Support, old: Option<Support>, context: &Context, reason: &str) {
    let (user, now) = (Some(context.caller.user.clone()), Some(context.now));
    let (author, created, change_count) = match &old {
        Some(Support { header, .. }) => {
            (header.author.clone(), header.created, header.change_count.saturating_add(1))
        }
        None => (user.clone(), now, 0),
    };
    support.programs = old.map(|old| old.programs).unwrap_or_default();
    support.header = Header {
        author,
        created,
        changed_by: user,
        change_reason: Some(reason.to_owned()),
        changed: now,
        change_count,
        turned_over: now,
        checked_out_by: None,
        checked_out: None,
        archived: None,
        ..std::mem::take(&mut support.header)
    };
}
