//! Proposing a new element, or a new version of one. Anyone may.

use serde::{Deserialize, Serialize};

use super::Versions;
use crate::model::{
    Amendment, Definition, Element, ElementName, Error, ErrorKind, Result, Status, Topic,
};
use crate::naming::{Draft, Vocabulary, check_definition, differences};
use crate::service::{Access, Context, Home, Request, Right};

#[derive(Serialize, Deserialize)]
pub struct Propose {
    pub draft: Draft,
    pub reason: Option<String>,
}

impl Request for Propose {
    const NAME: &'static str = "propose";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = Element;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Element> {
        let Self { draft, reason } = self;
        let vocabulary = context.vocabulary()?;
        let name = draft.name(&vocabulary)?;
        let earlier = context.versions(&name)?;
        if let Some(Versions { in_force: Element { status, .. }, .. }) = &earlier
            && *status != Status::Rejected
        {
            return Err(Error::refused(format!("{name} already exists, and is {status}"))
                .hint(format!("use it, or propose a change with: ndd element change \"{name}\"")));
        }
        draft.check(&vocabulary)?;
        let learned = learn(&draft, &vocabulary, context)?;
        let element = Element {
            mnemonic: context.vocabulary()?.mnemonic(&name),
            name,
            version: earlier.map_or(1, |earlier| earlier.latest() + 1),
            status: Status::Proposed,
            definition: draft.definition,
            proposed_by: context.caller.user.clone(),
            proposed_at: context.now,
            successor: None,
        };
        context.ded.put_in_force(&element).map_err(|error| match draft.new_words.first() {
            Some(new) if error.kind == ErrorKind::Refused => error.hint(format!(
                "use that element, or give a new word another abbreviation: --abbreviation {}=ABBR",
                shell_words::quote(&new.word)
            )),
            _ => error,
        })?;
        let Definition { attributes, meaning } = &element.definition;
        let what = format!("{} is {}.", element.mnemonic, attributes.summary());
        let lines = [vec![what, meaning.description.clone()], learned].concat();
        announce(context, &element, "proposed", lines, reason.as_deref())?;
        Ok(element)
    }
}

/// Stores what a draft teaches the dictionary, and gives a line about each thing.
fn learn(draft: &Draft, vocabulary: &Vocabulary, context: &Context) -> Result<Vec<String>> {
    let mut lines = Vec::new();
    let action = format!("learned from {}", draft.name(vocabulary)?);
    for word in draft.words_to_learn(vocabulary)? {
        let known = vocabulary.word(&word.word);
        let respells = known.is_none()
            && word
                .abbreviation
                .as_ref()
                .is_some_and(|given| *given != vocabulary.abbreviation(&word.word));
        if respells {
            context.check_unused(&word.word).map_err(|error| {
                error.hint(
                    "leave its abbreviation out; an administrator can set one with: ndd word set",
                )
            })?;
        }
        context.ded.save_word(&word)?;
        context.record(Topic::Word, &word.word, &action, None)?;
        lines.push(match &word.prime {
            Some(prime) => format!("New prime word: {}, of the group {}.", word.word, prime.group),
            None => format!("New word: {}.", word.word),
        });
    }
    if let Some(class) = draft.class_to_learn(vocabulary)? {
        context.ded.save_class(&class)?;
        context.record(Topic::Class, &class.word, &action, None)?;
        lines.push(format!("New class word: {}.", class.word));
    }
    Ok(lines)
}

/// Records a proposal, and tells the administrators of it.
fn announce(
    context: &Context,
    Element { name, version, .. }: &Element,
    deed: &str,
    mut lines: Vec<String>,
    reason: Option<&str>,
) -> Result<()> {
    context.record(Topic::Element, name, format!("proposed version {version}"), reason)?;
    lines.extend(reason.map(|reason| format!("Reason: {reason}")));
    lines.push(format!("Decide with: ndd element approve|reject \"{name}\""));
    lines.retain(|line| !line.is_empty());
    let subject = format!("{} {deed} {name}", context.caller.user);
    context.notify(context.administrators()?, subject, lines.join("\n"))
}

#[derive(Serialize, Deserialize)]
pub struct ProposeChange {
    pub name: String,
    pub amendment: Amendment,
    /// The latest version that the caller has seen.
    pub seen: Option<u32>,
    pub reason: Option<String>,
}

impl Request for ProposeChange {
    const NAME: &'static str = "propose-change";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = Versions;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Versions> {
        let versions = context.element_called(&self.name)?;
        versions.check_seen(self.seen)?;
        let (old, in_force) = (versions.newest(), &versions.in_force);
        let name = &old.name;
        check_open_to_change(&versions, context)?;
        let definition = self.amendment.apply(&old.definition);
        if definition == old.definition && old.status != Status::Retired {
            return Err(Error::refused(format!("that would change nothing in {name}"))
                .hint("say what to change, as with --size or --description"));
        }
        check_definition(&definition)?;
        let proposal = Element {
            definition,
            version: versions.latest() + 1,
            status: Status::Proposed,
            proposed_by: context.caller.user.clone(),
            proposed_at: context.now,
            ..old.clone()
        };
        context.set_aside(&versions)?;
        if in_force.status == Status::Proposed {
            context.ded.put_in_force(&proposal)?;
        } else {
            context.ded.check_keys(&proposal)?;
            context.ded.save_version(&proposal)?;
        }
        let lines = differences(&in_force.definition, &proposal.definition);
        announce(context, &proposal, "proposed a change to", lines, self.reason.as_deref())?;
        context.element_called(name.as_str())
    }
}

/// One proposal at a time, so that approving one can never undo another.
fn check_open_to_change(versions: &Versions, context: &Context) -> Result<()> {
    let Element { name, status, proposed_by, version, .. } = versions.newest();
    match status {
        Status::Rejected => Err(Error::refused(format!("{name} was rejected"))
            .hint(format!("propose it again with: ndd element propose \"{name}\""))),
        Status::Proposed if *proposed_by != context.caller.user => Err(Error::new(
            ErrorKind::Conflict,
            format!(
                "version {version} of {name}, which {proposed_by} proposed, waits for a decision"
            ),
        )
        .hint(
            "an administrator can approve it with your edits; tell them with: ndd inbox send TEXT",
        )),
        _ => Ok(()),
    }
}

impl Context<'_> {
    /// Closes the pending version, for which something else is about to be decided or proposed.
    pub(super) fn set_aside(&self, versions: &Versions) -> Result<()> {
        versions.pending().into_iter().try_for_each(|pending| {
            self.ded.save_version(&Element { status: Status::Rejected, ..pending.clone() })
        })
    }

    /// The name of an element that can be used from now on.
    pub(super) fn living_element(&self, typed: &str) -> Result<ElementName> {
        let Element { name, status, .. } = self.element_called(typed)?.in_force;
        match status {
            Status::Proposed | Status::Standard => Ok(name),
            _ => Err(Error::refused(format!("{name} is {status}"))
                .hint("name an element that is in use")),
        }
    }
}
