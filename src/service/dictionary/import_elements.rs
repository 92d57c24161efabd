//! The elements of an import. It is an administrator's act, so what it says is in force at once.

use super::Versions;
use super::decisions::{News, change_notice};
use super::export::no_class;
use super::import::Importer;
use crate::model::{
    Element, ElementEntry, Error, ErrorKind, Placed, Provenance, Result, Status, Topic,
};
use crate::naming::{Vocabulary, check_definition, check_name, differences, key};
use crate::service::Context;

/// Far beyond any real history, and far from where counting would overflow.
const LAST_VERSION: u32 = 1_000_000;

/// What one entry changes.
struct Plan {
    old: Option<Versions>,
    new: Element,
    change: Option<Element>,
}

impl Importer<'_> {
    pub fn elements(&mut self, entries: &[Placed<ElementEntry>], amends: bool) -> Result<()> {
        let (context, vocabulary) = (self.context, self.context.vocabulary()?);
        let mut plans = Vec::new();
        for Placed(line, entry) in self.checked(entries, Ok, |entry| entry.name.as_str().into())? {
            let plan = Plan::of(entry, amends, &vocabulary, context);
            plans.extend(
                self.attempt(line, entry.name.as_str(), plan)?
                    .flatten()
                    .map(|plan| Placed(line, plan)),
            );
        }
        // First let go of all names, so that an alias can move from one element to another.
        for Placed(_, plan) in plans.iter().filter(|plan| plan.1.old.is_some()) {
            context.ded.release_keys(&plan.new.name)?;
        }
        let mut news = News::default();
        for Placed(line, plan) in &plans {
            let name = plan.new.name.as_str();
            if self.attempt(*line, name, plan.store(context, &mut news))?.is_some() {
                self.note(Topic::Element, name, plan.action())?;
            }
        }
        for Placed(line, Plan { new, .. }) in &plans {
            self.attempt(*line, new.name.as_str(), check_successor(new, context))?;
        }
        news.send(context, "changed", Some(&self.reason))
    }
}

impl Plan {
    /// `None` when the dictionary already says the same.
    fn of(
        entry: &ElementEntry,
        amends: bool,
        vocabulary: &Vocabulary,
        context: &Context,
    ) -> Result<Option<Self>> {
        let ElementEntry { name, origin, .. } = entry;
        check_name(name)?;
        let old = context.versions(name)?;
        let in_force = old.as_ref().map(|old| &old.in_force);
        let base = in_force.filter(|_| amends);
        let status = entry.status.or(base.map(|old| old.status)).unwrap_or(Status::Standard);
        let defaults = || match entry.inherit {
            Some(false) => no_class(),
            _ => vocabulary.defaults_for(name).into(),
        };
        let given = entry.mnemonic.as_deref().map(key).filter(|given| !given.is_empty());
        let mut new = Element {
            name: name.clone(),
            mnemonic: given
                .or(base.map(|old| old.mnemonic.clone()))
                .unwrap_or_else(|| vocabulary.mnemonic(name)),
            status,
            successor: (entry.successor.clone()).or(base
                .and_then(|old| old.successor.clone())
                .filter(|_| status == Status::Retired)),
            definition: entry
                .settings
                .apply(&base.map_or_else(defaults, |old| old.definition.clone())),
            version: 0,
            proposed_by: context.caller.user.clone(),
            proposed_at: context.now,
        };
        let latest = old.as_ref().map_or(0, Versions::latest);
        settle(&mut new, in_force, origin, latest)?;
        let change = entry.change.as_ref().map(|change| {
            let definition = change.settings.apply(&new.definition);
            let mut proposal = Element { definition, status: Status::Proposed, ..new.clone() };
            (proposal.proposed_by, proposal.proposed_at) =
                (context.caller.user.clone(), context.now);
            let pending = old
                .as_ref()
                .and_then(Versions::pending)
                .filter(|pending| pending.version > new.version);
            settle(&mut proposal, pending, &change.origin, latest.max(new.version))
                .map(|()| proposal)
        });
        let change = change.transpose()?.filter(|change| change.version > latest);
        if in_force == Some(&new) && change.is_none() {
            return Ok(None);
        }
        let plan = Self { old, new, change };
        plan.check(origin.version)?;
        Ok(Some(plan))
    }

    /// Nobody's work since the export is overwritten.
    fn check(&self, seen: Option<u32>) -> Result<()> {
        let Self { old, new, change } = self;
        if change.is_some() && matches!(new.status, Status::Proposed | Status::Rejected) {
            return Err(Error::invalid(format!(
                "it is {}, so no change to it can wait",
                new.status
            ))
            .hint("make the change in the element itself"));
        }
        let Some(versions @ Versions { in_force: old, .. }) = old else { return Ok(()) };
        let conflict =
            |message: String, hint: &str| Err(Error::new(ErrorKind::Conflict, message).hint(hint));
        let is_revised = new.version != old.version || new.status != old.status || change.is_some();
        if let Some(seen) = seen.filter(|seen| *seen < old.version) {
            let message =
                format!("it is at version {}, not {seen}: it was changed meanwhile", old.version);
            conflict(message, "export it again, or leave the version out to overrule that change")
        } else if let Some(pending) =
            versions.pending().filter(|pending| is_revised && pending.version != old.version)
        {
            conflict(
                format!("version {} of it waits for a decision", pending.version),
                "approve or reject that first",
            )
        } else if old.status == Status::Standard
            && matches!(new.status, Status::Proposed | Status::Rejected)
        {
            conflict(
                format!("it is standard, and cannot become {}", new.status),
                "set its status to standard or retired",
            )
        } else {
            Ok(())
        }
    }

    fn store(&self, context: &Context, news: &mut News) -> Result<()> {
        let Self { old, new, change } = self;
        if let Some(versions @ Versions { in_force: old, .. }) = old {
            if new.version != old.version {
                context.set_aside(versions)?;
            }
            if new.version != old.version || new.status != old.status {
                let notice = change_notice(old, new);
                news.tell_writers(context, &new.name, &notice)?;
                news.tell_proposer(versions, &notice);
            }
        }
        context.ded.put_in_force(new)?;
        change.iter().try_for_each(|change| {
            context.ded.check_keys(change)?;
            context.ded.save_version(change)
        })
    }

    fn action(&self) -> String {
        let Self { old, new, change } = self;
        let Some(Versions { in_force: old, .. }) = old else {
            return format!("added as {}: {}", new.status, new.definition.attributes.summary());
        };
        let mut how = differences(&old.definition, &new.definition);
        how.extend(
            (old.status != new.status).then(|| format!("status: {} -> {}", old.status, new.status)),
        );
        how.extend(
            (old.mnemonic != new.mnemonic)
                .then(|| format!("name: {} -> {}", old.mnemonic, new.mnemonic)),
        );
        how.extend(
            new.successor
                .iter()
                .filter(|_| old.successor != new.successor)
                .map(|name| format!("successor: {name}")),
        );
        how.extend(change.iter().map(|change| format!("version {} proposed", change.version)));
        format!("changed, at version {}: {}", new.version, how.join("; "))
    }
}

/// The definition that `old` has keeps its version; any other is checked and becomes a later one.
fn settle(new: &mut Element, old: Option<&Element>, given: &Provenance, latest: u32) -> Result<()> {
    if let Some(old) = old.filter(|old| old.definition == new.definition) {
        (new.version, new.proposed_by, new.proposed_at) =
            (old.version, old.proposed_by.clone(), old.proposed_at);
        return Ok(());
    }
    check_definition(&new.definition)?;
    if given.version.is_some_and(|version| !(1..=LAST_VERSION).contains(&version)) {
        return Err(
            Error::invalid(format!("a version is 1 to {LAST_VERSION}")).hint("leave it out")
        );
    }
    new.version = given.version.unwrap_or(1).max(latest + 1);
    // An entry that was edited after its export still names the author of the version before.
    if given.version.is_none_or(|version| version == new.version) {
        new.proposed_by = given.proposed_by.clone().unwrap_or_else(|| new.proposed_by.clone());
        new.proposed_at = given.proposed_at.unwrap_or(new.proposed_at);
    }
    Ok(())
}

fn check_successor(
    Element { name, status, successor, .. }: &Element,
    context: &Context,
) -> Result<()> {
    match successor {
        Some(_) if *status != Status::Retired => {
            Err(Error::invalid("only a retired element has a successor")
                .hint("set its status to retired"))
        }
        Some(successor) if successor == name || context.ded.element(successor)?.is_none() => {
            Err(Error::not_found(format!("its successor '{successor}' is not another element"))
                .hint("name one that exists"))
        }
        _ => Ok(()),
    }
}
