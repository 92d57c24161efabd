//! The keys that an item's name gives. The audit and the harvest both go by them.

use compact_str::format_compact;

use crate::audit::{Dictionary, Resolution};
use crate::model::{Entry, Layout, Name};
use crate::naming::{Vocabulary, key, topic_of};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Keys {
    /// Of the name without its affixes.
    pub bare: Name,
    /// Of the name as written, where that differs.
    whole: Option<Name>,
    /// Of a name with no prime word, after what its record is about: `CUSTOMER-FIRST-NAME`.
    owned: Option<Name>,
}

impl Keys {
    pub(super) fn of(item: &Entry, bare: &str, layout: &Layout, vocabulary: &Vocabulary) -> Self {
        let whole = (bare.len() < item.name.len()).then(|| key(&item.name));
        let bare = key(bare);
        let mut keys = Self { whole: whole.filter(|whole| *whole != bare), bare, owned: None };
        // A prime word alone, as in `Customer.Company`, says no more whose it is than `Name` does.
        let is_one_word = || !keys.bare.contains('-') && vocabulary.apart(&keys.bare).len() == 1;
        if is_one_word() || !has_prime(&keys.bare, vocabulary) {
            let owner = keys.owner(item, layout, vocabulary);
            keys.owned = owner.map(|owner| joined(&owner, &keys.bare));
        }
        keys
    }

    /// The nearest group that is about a prime word. Any other record is only asked about a name
    /// too short to say whose it is.
    fn owner(&self, item: &Entry, layout: &Layout, vocabulary: &Vocabulary) -> Option<Name> {
        let mut record = None;
        for topic in layout.ancestors(item).map(|group| topic_of(&group.name, vocabulary)) {
            if has_prime(&topic, vocabulary) {
                let owner = from_prime(&topic, vocabulary);
                return (!self.begins_with(owner, vocabulary)).then(|| owner.into());
            }
            record = Some(topic).filter(|topic| !topic.is_empty()).or(record);
        }
        let words = self.bare.split('-').map(|token| vocabulary.apart(token).len()).sum::<usize>();
        let record = record.filter(|topic| topic.len() > 2 && !self.begins_with(topic, vocabulary));
        record.filter(|topic| {
            words == 1 || words == 2 && self.whole.is_none() && !topic.contains('-')
        })
    }

    /// `ALBUM-ID` already says that it belongs to `ALBUMS`, and `ERR-CD` to `ERROR`.
    fn begins_with(&self, topic: &str, vocabulary: &Vocabulary) -> bool {
        let first = self.bare.split('-').next().unwrap_or_default();
        let word = vocabulary.established(topic);
        topic.trim_end_matches('S') == first.trim_end_matches('S')
            || word.is_some() && word == vocabulary.established(first)
    }

    /// A single word is no element's whole name, so its record is asked first.
    pub fn in_order(&self) -> impl Iterator<Item = &Name> {
        let (bare, whole, owned) = (Some(&self.bare), self.whole.as_ref(), self.owned.as_ref());
        let order =
            if self.bare.contains('-') { [bare, whole, owned] } else { [owned, bare, whole] };
        order.into_iter().flatten()
    }

    /// The one that a new element would be named after.
    pub fn fullest(&self) -> &Name {
        self.owned.as_ref().unwrap_or(&self.bare)
    }

    pub fn resolve<'a>(&self, dictionary: &'a Dictionary) -> Resolution<'a> {
        let mut resolutions = self.in_order().map(|key| dictionary.resolve(key));
        resolutions
            .find(|found| !matches!(found, Resolution::Unknown))
            .unwrap_or(Resolution::Unknown)
    }
}

/// With no stutter: `CUST-ADDR` and `ADDR-LINE` give `CUST-ADDR-LINE`.
fn joined(owner: &str, bare: &str) -> Name {
    let repeated = owner.rsplit_once('-').filter(|(_, last)| bare.split('-').next() == Some(last));
    format_compact!("{}-{bare}", repeated.map_or(owner, |(before, _)| before))
}

fn is_prime(token: &str, vocabulary: &Vocabulary) -> bool {
    vocabulary.can_be_prime(token)
        || vocabulary.apart(token).iter().any(|part| vocabulary.can_be_prime(part))
}

fn has_prime(key: &str, vocabulary: &Vocabulary) -> bool {
    key.split(['-']).any(|token| is_prime(token, vocabulary))
}

/// What comes before the prime word in a record's name is its prefix, or says which copy it is.
fn from_prime<'a>(topic: &'a str, vocabulary: &Vocabulary) -> &'a str {
    let before = topic.split('-').take_while(|token| !is_prime(token, vocabulary));
    topic.get(before.map(|token| token.len() + 1).sum::<usize>()..).unwrap_or(topic)
}
