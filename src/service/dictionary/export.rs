//! The whole dictionary, as entries that leave their defaults out.

use std::convert::identity;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::model::{
    Amendment, Attributes, ChangeEntry, Class, ClassEntry, Definition, Element, ElementEntry,
    Export, Placed, Provenance, Result, Status, ValueType, Waiver, WaiverEntry, is_default,
};
use crate::naming::Vocabulary;
use crate::service::catalog::exported_entries;
use crate::service::{Access, Context, Home, Request, Right};

/// Each part is sorted by name. The waivers are those of the caller's IFD.
#[derive(Serialize, Deserialize)]
pub struct ReadExport {}

impl Request for ReadExport {
    const NAME: &'static str = "export";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = Export;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Export> {
        let (vocabulary, pending) = (context.vocabulary()?, context.ded.pending()?);
        let glossary = vocabulary.glossary();
        let pending: FxHashMap<_, _> =
            pending.iter().map(|pending| (&pending.name, pending)).collect();
        let element = |element: Element| {
            element_entry(&element, pending.get(&element.name).copied(), &vocabulary)
        };
        let schema = context.ded.catalog_schema()?;
        Ok(Export {
            order: Some(glossary.order),
            words: entries(glossary.words.clone(), Into::into),
            classes: entries(glossary.classes.clone(), class_entry),
            elements: entries(context.ded.elements(None)?, element),
            groups: entries(context.ded.groups()?, identity),
            waivers: entries(context.ded.waivers(context.origin)?, waiver_entry),
            types: entries(schema.types, identity),
            relationships: entries(schema.relationships, identity),
            entries: entries(exported_entries(context)?, identity),
        })
    }
}

fn entries<T, E>(things: Vec<T>, entry: impl Fn(T) -> E) -> Vec<Placed<E>> {
    things.into_iter().map(|thing| Placed(0, entry(thing))).collect()
}

/// What the settings of a class amend, and of an element that inherits nothing.
pub(super) fn no_class() -> Definition {
    Attributes::usual(ValueType::default()).into()
}

/// What differs from the defaults, and the type in full, which every reader wants to see.
fn settings(defaults: &Definition, definition: &Definition) -> Amendment {
    let Attributes { value_type, size, scale, signed, varying, .. } = definition.attributes;
    let least = Amendment::between(defaults, definition);
    Amendment {
        value_type: Some(value_type),
        size: Some(size),
        scale: least.scale.or((scale != 0).then_some(scale)),
        signed: least.signed.or(signed.then_some(true)),
        varying: least.varying.or(varying.then_some(true)),
        ..least
    }
}

fn class_entry(Class { word, code, description, attributes }: Class) -> ClassEntry {
    let description = Some(description).filter(|text| !is_default(text));
    let settings = Amendment { description, ..settings(&no_class(), &attributes.into()) };
    ClassEntry { code: if code == word { Default::default() } else { code }, word, settings }
}

fn element_entry(
    element: &Element,
    pending: Option<&Element>,
    vocabulary: &Vocabulary,
) -> ElementEntry {
    let Element { name, mnemonic, status, definition, successor, .. } = element;
    let origin = |element: &Element| Provenance {
        version: Some(element.version).filter(|version| *version > 1),
        proposed_by: Some(element.proposed_by.clone()),
        proposed_at: Some(element.proposed_at),
    };
    let change =
        pending.filter(|pending| pending.version != element.version).map(|pending| ChangeEntry {
            settings: Amendment::between(definition, &pending.definition),
            origin: origin(pending),
        });
    // A harvested element often has none of its class's defaults, and is shorter said without them.
    let inherited = settings(&vocabulary.defaults_for(name).into(), definition);
    let own = settings(&no_class(), definition);
    let stands_alone = own.settings().len() < inherited.settings().len();
    ElementEntry {
        name: name.clone(),
        mnemonic: Some(mnemonic.clone()).filter(|own| *own != vocabulary.mnemonic(name)),
        status: Some(*status).filter(|status| *status != Status::Standard),
        successor: successor.clone(),
        inherit: stands_alone.then_some(false),
        settings: if stands_alone { own } else { inherited },
        origin: origin(element),
        change: change.map(Box::new),
    }
}

fn waiver_entry(Waiver { path, item, conformance, reason, by, at }: Waiver) -> WaiverEntry {
    WaiverEntry { path, item, conformance, reason, by: Some(by), at: Some(at) }
}
