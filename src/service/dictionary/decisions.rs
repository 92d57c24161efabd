//! What administrators decide: approving, rejecting, retiring and merging.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Versions, required_reason};
use crate::model::{
    Amendment, Element, ElementName, Error, Nature, Principal, Result, Status, Topic,
};
use crate::naming::{check_definition, differences};
use crate::service::{Access, Context, Home, Request, Right};

/// More decisions than this are counted in a message, not listed.
const MOST_LISTED: usize = 100;

/// An element to decide on.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Choice {
    pub name: String,
    /// The latest version that the caller has seen.
    pub seen: Option<u32>,
}

impl From<&Element> for Choice {
    fn from(element: &Element) -> Self {
        Self { name: element.name.to_string(), seen: Some(element.version) }
    }
}

impl Choice {
    fn pending(&self, context: &Context) -> Result<(Versions, Element)> {
        let versions = context.element_called(&self.name)?;
        versions.check_seen(self.seen)?;
        let Element { name, status, .. } = &versions.in_force;
        let pending = versions.pending().cloned().ok_or_else(|| {
            Error::refused(format!("{name} is {status}, and nothing waits for a decision"))
                .hint("see what does with: ndd element list --pending")
        })?;
        Ok((versions, pending))
    }
}

/// Who is to hear of which decision, so that a bulk of them makes one message for each person.
#[derive(Default)]
pub(super) struct News(BTreeMap<Principal, Vec<(ElementName, String)>>);

impl News {
    fn tell(&mut self, to: Principal, name: &ElementName, text: &str) {
        let items = self.0.entry(to).or_default();
        if items.last().is_none_or(|(last, _)| last != name) {
            items.push((name.clone(), text.to_owned()));
        }
    }

    /// Tells the author of the version that waited for a decision, if one did.
    pub(super) fn tell_proposer(&mut self, versions: &Versions, text: &str) {
        if let Some(Element { name, proposed_by, .. }) = versions.pending() {
            self.tell(Principal::User(proposed_by.clone()), name, text);
        }
    }

    pub(super) fn tell_writers(
        &mut self,
        context: &Context,
        name: &ElementName,
        text: &str,
    ) -> Result<()> {
        let text = format!("{text}\nSee the files that it affects with: ndd where-used \"{name}\"");
        for writer in context.writers_using(name)? {
            self.tell(writer, name, &text);
        }
        Ok(())
    }

    pub(super) fn send(self, context: &Context, deed: &str, reason: Option<&str>) -> Result<()> {
        for (to, items) in self.0 {
            let what = match &items[..] {
                [(name, _)] => name.to_string(),
                _ => format!("{} elements", items.len()),
            };
            let mut lines: Vec<String> =
                items.iter().take(MOST_LISTED).map(|(_, text)| text.clone()).collect();
            if items.len() > MOST_LISTED {
                lines.push(format!("And {} more.", items.len() - MOST_LISTED));
            }
            lines.extend(reason.map(|reason| format!("Reason: {reason}")));
            context.notify(
                [to],
                format!("{} {deed} {what}", context.caller.user),
                lines.join("\n"),
            )?;
        }
        Ok(())
    }
}

/// What a new standard is, and how it differs from the one before.
pub(super) fn change_notice(old: &Element, new: &Element) -> String {
    let Element { name, version, status, definition, .. } = new;
    let head =
        format!("Version {version} of {name} is {status}: {}.", definition.attributes.summary());
    let changes =
        differences(&old.definition, definition).into_iter().map(|line| format!("\n  {line}"));
    [head].into_iter().chain(changes).collect()
}

/// All of them or none.
#[derive(Serialize, Deserialize)]
pub struct Approve {
    pub choices: Vec<Choice>,
    /// The administrator's own, which make a further version.
    pub edits: Amendment,
    pub reason: Option<String>,
}

impl Request for Approve {
    const NAME: &'static str = "approve";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = Vec<Element>;

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<Vec<Element>> {
        let (mut approved, mut news, reason) =
            (Vec::new(), News::default(), self.reason.as_deref());
        for choice in &self.choices {
            let (versions, pending) = choice.pending(context)?;
            let mut standard = Element {
                status: Status::Standard,
                successor: None,
                definition: self.edits.apply(&pending.definition),
                ..pending.clone()
            };
            let mut action = format!("approved version {}", pending.version);
            if standard.definition != pending.definition {
                check_definition(&standard.definition).map_err(|error| error.at(&pending.name))?;
                context.set_aside(&versions)?;
                standard.version += 1;
                action += &format!(" with edits, as version {}", standard.version);
            }
            context.ded.put_in_force(&standard)?;
            context.record(Topic::Element, &standard.name, action, reason)?;
            let notice = change_notice(&versions.in_force, &standard);
            if standard.version != versions.in_force.version {
                news.tell_writers(context, &standard.name, &notice)?;
            }
            news.tell_proposer(&versions, &notice);
            approved.push(standard);
        }
        news.send(context, "approved", reason)?;
        Ok(approved)
    }
}

/// A rejected change leaves the standard as it is; a rejected element frees its names.
#[derive(Serialize, Deserialize)]
pub struct Reject {
    pub choices: Vec<Choice>,
    pub reason: String,
}

impl Request for Reject {
    const NAME: &'static str = "reject";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = Vec<Element>;

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<Vec<Element>> {
        let (mut all, mut news, reason) =
            (Vec::new(), News::default(), required_reason(&self.reason)?);
        for choice in &self.choices {
            let (versions, pending) = choice.pending(context)?;
            let rejected = Element { status: Status::Rejected, ..pending };
            let Element { name, version, .. } = &rejected;
            let notice = format!("Version {version} of {name} is rejected.");
            if *version == versions.in_force.version {
                context.check_in_no_key(name)?;
                news.tell_writers(context, name, &notice)?;
                context.ded.put_in_force(&rejected)?;
            } else {
                context.ded.save_version(&rejected)?;
            }
            context.record(
                Topic::Element,
                name,
                format!("rejected version {version}"),
                Some(reason),
            )?;
            news.tell_proposer(&versions, &notice);
            all.push(rejected);
        }
        news.send(context, "rejected", Some(reason))?;
        Ok(all)
    }
}

#[derive(Serialize, Deserialize)]
pub struct Retire {
    pub name: String,
    pub successor: Option<String>,
    pub reason: Option<String>,
}

impl Request for Retire {
    const NAME: &'static str = "retire";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = Element;

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<Element> {
        let versions = context.element_called(&self.name)?;
        let successor = self.successor.map(|typed| context.living_element(&typed)).transpose()?;
        retire(context, &versions, successor, "retired", self.reason.as_deref())
    }
}

fn retire(
    context: &Context,
    versions: &Versions,
    successor: Option<ElementName>,
    deed: &str,
    reason: Option<&str>,
) -> Result<Element> {
    let old = &versions.in_force;
    let name = &old.name;
    let has_new_successor = successor.is_some() && successor != old.successor;
    if old.status == Status::Rejected || old.status == Status::Retired && !has_new_successor {
        return Err(Error::refused(format!("{name} is already {}", old.status))
            .hint(format!("see why with: ndd element history \"{name}\"")));
    }
    if successor.as_ref() == Some(name) {
        return Err(Error::refused(format!("{name} cannot take its own place"))
            .hint("name another element"));
    }
    if successor.is_none() {
        context.check_in_no_key(name)?;
    }
    let action = match &successor {
        Some(successor) => format!("{deed} in favour of {successor}"),
        None => deed.to_owned(),
    };
    let (mut news, notice) = (News::default(), format!("{name} is {action}."));
    news.tell_writers(context, name, &notice)?;
    news.tell_proposer(versions, &notice);
    let retired = Element { status: Status::Retired, successor, ..old.clone() };
    context.set_aside(versions)?;
    context.ded.put_in_force(&retired)?;
    context.record(Topic::Element, name, action, reason)?;
    news.send(context, deed, reason)?;
    Ok(retired)
}

/// Retires a duplicate in favour of the survivor, which takes over its aliases and keywords, and
/// whatever else it says that the survivor leaves unsaid.
#[derive(Serialize, Deserialize)]
pub struct Merge {
    pub duplicate: String,
    pub survivor: String,
    pub reason: Option<String>,
}

impl Request for Merge {
    const NAME: &'static str = "merge";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = Element;

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<Element> {
        let mut duplicate = context.element_called(&self.duplicate)?;
        let name = context.living_element(&self.survivor)?;
        let given = duplicate.in_force.clone();
        duplicate.in_force.definition.meaning.aliases.clear();
        retire(context, &duplicate, Some(name.clone()), "merged", self.reason.as_deref())?;
        // No representation changes, so the version stays and no file becomes outdated.
        let survivor = context.element_called(name.as_str())?;
        if let Some(pending) = survivor.pending() {
            context.ded.save_version(&absorb(pending.clone(), &given))?;
        }
        let merged = absorb(survivor.in_force, &given);
        context.ded.put_in_force(&merged)?;
        context.record(
            Topic::Element,
            &name,
            format!("took in {}", given.name),
            self.reason.as_deref(),
        )?;
        Ok(merged)
    }
}

fn absorb(mut survivor: Element, duplicate: &Element) -> Element {
    let is_alike =
        survivor.definition.attributes.data_type() == duplicate.definition.attributes.data_type();
    let (kept, given) = (&mut survivor.definition.meaning, duplicate.definition.meaning.clone());
    given.aliases.iter().for_each(|alias| kept.add_alias(alias));
    for keyword in given.keywords {
        if !kept.keywords.contains(&keyword) {
            kept.keywords.push(keyword);
        }
    }
    for (kept, given) in [
        (&mut kept.description, given.description),
        (&mut kept.long_description, given.long_description),
    ] {
        if kept.is_empty() {
            *kept = given;
        }
    }
    if kept.nature == Nature::Natural && is_alike {
        kept.nature = given.nature;
        // The survivor's default may be none of the duplicate's codes.
        if check_definition(&survivor.definition).is_err() {
            survivor.definition.meaning.nature = Nature::Natural;
        }
    }
    survivor
}
