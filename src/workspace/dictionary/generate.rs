//! Writing include files: a group's record, or the standardized twin of a file.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::GroupDetails;
use crate::audit::{Dictionary, Elements, Resolution};
use crate::ifd::locate;
use crate::lang;
use crate::model::{
    Conformance, Error, ErrorKind, Group, Header, LanguageId, Layout, Name, ReadSettings, Result,
    Standard, Support, Waiver,
};
use crate::naming::records::{prefixed, record_of};
use crate::naming::standard_of;
use crate::text::Source;
use crate::workspace::audit::Detail;
use crate::workspace::{Document, IfChanged, Workspace};

/// A file that is not stored yet.
#[derive(Clone, Debug)]
pub struct Generated {
    pub source: Source,
    /// The items of a twin that kept their names, for want of an element or of a free name.
    pub left: Vec<Name>,
    /// For a twin, the waiver on the whole of its original, whose representations it shares.
    waiver: Option<Waiver>,
    settings: ReadSettings,
    header: Header,
    /// By upper-case item name, without a type mark.
    elements: FxHashMap<String, Standard>,
}

impl Workspace {
    /// A complete record from a group, named directly or by a prime word. The prefix may be empty.
    pub fn generate(&self, group: &str, language: &LanguageId, prefix: &str) -> Result<Generated> {
        let GroupDetails { name, description, key, alternate_keys, members, .. } =
            self.group(group)?;
        if members.is_empty() {
            return Err(Error::refused(format!("the group {name} has no members")).hint(format!(
                "propose an element with its prime word, or add one with: ndd group add \
                 \"{name}\" ELEMENT"
            )));
        }
        let writer = lang::named(language.as_str())?;
        let affixes = prefixed(prefix, &writer.conventions().names)?;
        let group = Group { name, description, key, alternate_keys, ..Group::default() };
        let fields: Vec<_> =
            members.iter().map(|member| (&member.element, member.occurs)).collect();
        let record = record_of(&group, &fields, writer, &affixes)?;
        let names = record.fields.iter().map(|field| field.name.to_uppercase());
        Ok(Generated {
            source: Source::new(writer.write_record(&record)?),
            left: Vec::new(),
            waiver: None,
            settings: ReadSettings { language: Some(language.clone()), ..ReadSettings::default() },
            header: header(&affixes.prefix, group.description),
            elements: names
                .zip(members.iter().map(|member| standard_of(&member.element)))
                .collect(),
        })
    }

    /// A file with the same layout as another, whose items have their elements' standard names.
    pub fn twin(&self, file: &Path, prefix: &str) -> Result<Generated> {
        let (original, members) = (self.document(file)?, self.members()?);
        let layout = original.layout(&members);
        if let Some(problem) = layout.problems.first() {
            let error = Error::refused(&problem.message)
                .hint("a twin needs the whole layout; mend that line first");
            return Err(error.at(format!("{}:{}", original.name(), problem.line)));
        }
        let dictionary = self.dictionary_for([(&original, &layout)])?;
        let (subject, rules) =
            (original.subject(&layout, &dictionary), &original.language.conventions().names);
        let affixes = prefixed(prefix, rules)?;
        let mut taken: FxHashSet<_> =
            layout.entries.iter().map(|entry| (entry.parent, bare(&entry.name))).collect();
        let (mut names, mut elements, mut left) = (Vec::new(), FxHashMap::default(), Vec::new());
        for (index, item) in layout.items() {
            let Resolution::Element(standard) = subject.resolve(item) else {
                left.push(item.name.clone());
                continue;
            };
            let mut name = affixes.dress(&standard.mnemonic, rules);
            if taken.insert((item.parent, bare(&name))) {
                names.push((index, name.clone()));
            } else if bare(&name) != bare(&item.name) {
                left.push(item.name.clone());
                name = item.name.to_string();
            }
            elements.insert(bare(&name), standard.clone());
        }
        let twin = original.with_text(original.language.rename(
            &original.input(&members),
            &layout,
            &names,
        )?);
        check_same_layout(&layout, &twin.layout(&members))
            .map_err(|error| error.at(original.name()))?;
        // No item has the empty name, so only a mark on the file or a directory answers for it.
        let waivers = original.place.as_ref().map(|place| dictionary.waivers.for_file(place));
        let language = Some(original.language.conventions().id.clone());
        Ok(Generated {
            source: twin.source,
            left,
            waiver: waivers.and_then(|waivers| waivers.for_item(&Name::default())).cloned(),
            settings: ReadSettings { language, ..original.settings.clone() },
            header: header(&affixes.prefix, format!("Standardized twin of {}", original.name())),
            elements,
        })
    }

    /// Stores a generated file. Inside the IFD it gets a support file with every cross-reference.
    pub fn save_generated(
        &self,
        generated: &Generated,
        path: &Path,
        if_present: IfChanged,
    ) -> Result<Document> {
        let Generated { source, settings, header, elements, .. } = generated;
        let (path, place) = locate(Some(&*self.ifd()?), path);
        if if_present == IfChanged::Refuse && path.symlink_metadata().is_ok() {
            return Err(Error::refused(format!("{} already exists", path.display()))
                .hint("choose another name, or replace it with --force"));
        }
        let blank = Document::from_bytes(Some(&*self.ifd()?), path, place, settings, Vec::new())?;
        let blank = blank.ok_or_else(|| Error::invalid("the file has no language"))?;
        // A directory's encoding holds for a new record in it; a twin keeps its original's.
        let source = match blank.settings.encoding == settings.encoding {
            true => source.clone(),
            false => blank.source.with_text(source.text()),
        };
        let Header { prefix, suffix, description, .. } = header.clone();
        let header = Header { prefix, suffix, description, ..blank.support.header.clone() };
        let settings = settings.or(&blank.support.settings);
        let support = Support { header, settings, ..Support::default() };
        let mut document = Document { source, support, ..blank.clone() };

        let layout = document.layout(&self.members()?);
        let dictionary = Dictionary {
            elements: Arc::new(Elements::new(elements.values().cloned().collect())),
            ..self.dictionary_for([])?
        };
        let subject = document.subject(&layout, &dictionary);
        let references = layout.items().filter_map(|(_, item)| {
            Some(subject.cross_reference(item, elements.get(&bare(&item.name))?))
        });
        document.support.items = references.collect();
        self.save(&blank, &document, if_present)
    }

    /// Gives a stored twin the waiver that excuses its original, if this user may waive. It says
    /// how many of the file's items are then not compliant.
    pub fn excuse_twin(&self, generated: &Generated, saved: &Document) -> Result<usize> {
        let excuses = |waiver: &&Waiver| {
            matches!(waiver.conformance, Conformance::Exempt | Conformance::Grandfathered)
        };
        if let Some(Waiver { path, conformance, reason, .. }) =
            generated.waiver.as_ref().filter(excuses)
            && saved.place.is_some()
        {
            let reason = format!("as its original in {path}: {reason}");
            match self.waive(&saved.path, None, *conformance, reason) {
                Err(error) if error.kind != ErrorKind::Forbidden => return Err(error),
                _ => {}
            }
        }
        let files = [(saved.clone(), saved.layout(&self.members()?))];
        let audits = self.audit_few(&files, Detail::Summary)?;
        Ok(audits.iter().map(|audit| audit.summary.falling_short() as usize).sum())
    }
}

fn header(prefix: &str, description: String) -> Header {
    let description = Some(description).filter(|text| !text.is_empty());
    Header {
        prefix: Some(prefix.to_owned()),
        suffix: Some(String::new()),
        description,
        ..Header::default()
    }
}

fn bare(name: &str) -> String {
    crate::naming::unmarked(name).to_uppercase()
}

fn check_same_layout(original: &Layout, twin: &Layout) -> Result<()> {
    let shapes = |layout: &Layout| -> Vec<_> {
        layout
            .entries
            .iter()
            .map(|entry| (entry.offset, entry.size, entry.occurs, entry.data_type.clone()))
            .collect()
    };
    if twin.problems.is_empty() && shapes(original) == shapes(twin) {
        return Ok(());
    }
    Err(Error::refused("with standard names it would not have the same layout")
        .hint("copy it, and rename its items one by one with F5"))
}
