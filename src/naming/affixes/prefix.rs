//! Telling a prefix, which says where an item is kept, from a first word, which says what it is.

use super::{Scope, Slot, is_one_of, is_same, is_separator, shared, topic_of};
use crate::model::{Entry, Layout, Name};
use crate::naming::{Vocabulary, tokens};

/// Prefixes by convention, even on a single item.
pub(super) const STORAGE: &[&str] = &["WS", "LS", "LK", "LNK", "DCL", "FD", "HV", "XREF"];
/// Words that are a prefix when a whole group has them.
const COPIES: &[&str] =
    &["IN", "OUT", "INPUT", "OUTPUT", "OLD", "NEW", "HOLD", "SAVE", "WORK", "WRK", "WK", "TEMP"];
/// As in `WS-EXP-XREF-CUST-ID`.
const MOST_STACKED: usize = 3;
/// Fewer neighbours than this may begin alike by chance.
const TELLING: usize = 3;

pub(super) fn infer(
    slots: &mut [Slot],
    scopes: &[Scope],
    layout: &Layout,
    vocabulary: &Vocabulary,
) {
    let judge = Judge { layout, vocabulary };
    slots.iter_mut().for_each(Slot::take_conventional);
    for Scope { group, slots: range } in scopes {
        let slots = &mut slots[range.clone()];
        for _ in 0..MOST_STACKED {
            let lead = shared(slots, |slot| slot.lead).or_else(|| heading(slots, (*group)?));
            let Some(prefix) = lead.and_then(|lead| judge.in_group(lead, slots, *group)) else {
                break;
            };
            slots.iter_mut().for_each(|slot| slot.offer(prefix));
        }
    }
    let runs = slots.chunk_by_mut(|a, b| {
        a.lead.map_or(b.lead.is_none(), |lead| is_same(b.lead, lead) && b.lead == a.lead)
    });
    for run in runs.filter(|run| run.len() >= TELLING) {
        if let Some(prefix) = run[0].lead.filter(|lead| judge.in_run(lead, run)) {
            run.iter_mut().for_each(|slot| slot.offer(prefix));
        }
    }
}

/// What a group's own name begins with, if several of its items do too. It holds however many
/// others are added, so that new lines cannot hide the drift of old ones.
fn heading<'a>(slots: &[Slot<'a>], group: &Entry) -> Option<&'a str> {
    let lead = group.name.get(..=group.name.bytes().position(is_separator)?)?;
    slots.iter().filter(|slot| is_same(slot.lead, lead)).nth(TELLING - 1)?.lead
}

impl<'a> Slot<'a> {
    fn has(&self, prefix: &str) -> bool {
        let start = self.entry.name.as_bytes().get(..prefix.len());
        start.is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
    }

    /// The prime word that an inferred prefix runs into, with its separator.
    pub(super) fn glued(&self) -> Option<&'a str> {
        let runs_on = self.prefix.ends_with(|last: char| last.is_ascii_alphabetic());
        self.lead.filter(|_| runs_on && self.has(self.prefix))?.get(self.prefix.len()..)
    }

    fn taken(&self) -> usize {
        if !self.prefix.is_empty() && self.has(self.prefix) { self.prefix.len() } else { 0 }
    }

    fn take(&mut self, prefix: &'a str) {
        self.prefix = prefix;
        self.lead = self.find_lead();
    }

    fn find_lead(&self) -> Option<&'a str> {
        let (name, start) = (self.entry.name.as_str(), self.taken());
        let length = name.as_bytes()[start..].iter().position(|byte| is_separator(*byte))?;
        name.get(..=start + length).filter(|lead| lead.len() < name.len())
    }

    fn offer(&mut self, prefix: &'a str) {
        if self.has(prefix) && prefix.len() > self.taken() {
            self.prefix = prefix;
            self.take_conventional();
        } else if self.taken() == 0 {
            self.take(prefix);
        }
    }

    fn take_conventional(&mut self) {
        let name = self.entry.name.as_str();
        self.lead = self.find_lead();
        for _ in 0..MOST_STACKED {
            let start = self.taken();
            let storage =
                || self.lead.filter(|lead| is_one_of(&lead[start..lead.len() - 1], STORAGE));
            match placeholder_end(name, start).map(|end| &name[..end]).or_else(storage) {
                Some(prefix) => self.take(prefix),
                None => break,
            }
        }
    }
}

/// The end of a `:TAG:`, `(TAG)` or `'TAG'` at `start` and of its separator, if a name follows.
fn placeholder_end(name: &str, start: usize) -> Option<usize> {
    let (opener, rest) = name.as_bytes().get(start..)?.split_first()?;
    let closer = match opener {
        b'(' => b')',
        b':' | b'\'' | b'"' => *opener,
        _ => return None,
    };
    let end = start + 2 + rest.iter().position(|byte| *byte == closer)?;
    let end = end + usize::from(is_separator(*name.as_bytes().get(end)?));
    (end < name.len()).then_some(end)
}

struct Judge<'a> {
    layout: &'a Layout,
    vocabulary: &'a Vocabulary,
}

impl Judge<'_> {
    /// How much of what a group's items begin with is a prefix.
    fn in_group<'a>(
        &self,
        lead: &'a str,
        slots: &[Slot],
        group: Option<&Entry>,
    ) -> Option<&'a str> {
        let mut sharers = slots.iter().filter(|slot| slot.has(lead));
        let first = sharers.next()?;
        let token = self.candidate(lead, first)?;
        let count = 1 + sharers.count();
        let heads_group = group.is_some_and(|group| group.name.starts_with(lead));
        if count < 2 && !heads_group {
            return None;
        }
        let primes_follow = || self.primes_follow(lead, slots);
        let is_prefix = match self.vocabulary.established(&token) {
            _ if is_one_of(&token, COPIES) => count > 1,
            Some(word) => !word.eq_ignore_ascii_case(&token) && count >= TELLING && primes_follow(),
            None => match self.glued_to_prime(&token) {
                Some(length) => return lead.get(..first.taken() + length),
                None => primes_follow() || count > 1 && !self.is_topic(&token, first.entry),
            },
        };
        is_prefix.then_some(lead)
    }

    /// Neighbours that are only part of their group must all go on with a prime word.
    fn in_run(&self, lead: &str, run: &[Slot]) -> bool {
        self.candidate(lead, &run[0]).is_some_and(|token| {
            self.vocabulary.established(&token).is_none()
                && run.iter().all(|slot| self.prime_follows(lead, slot))
        })
    }

    /// The lead's last token in upper case, unless it is a prime word or ends in a class word.
    fn candidate(&self, lead: &str, slot: &Slot) -> Option<Name> {
        let token = Name::from_str_to_uppercase(lead.get(slot.taken()..lead.len() - 1)?);
        let is_class = |word: &Name| self.vocabulary.class(word).is_some();
        let last = self.vocabulary.apart(&token).pop()?;
        let is_word = self.vocabulary.can_be_prime(&token)
            || self.vocabulary.established(last).is_some_and(is_class);
        (!is_word).then_some(token)
    }

    fn prime_follows(&self, lead: &str, slot: &Slot) -> bool {
        let next = slot.entry.name.get(lead.len()..).and_then(|rest| tokens(rest).next());
        slot.has(lead)
            && next.is_some_and(|next| {
                self.vocabulary.can_be_prime(&Name::from_str_to_uppercase(next))
            })
    }

    fn primes_follow(&self, lead: &str, slots: &[Slot]) -> bool {
        slots.iter().filter(|slot| self.prime_follows(lead, slot)).count() * 2 >= slots.len()
    }

    /// The length of an abbreviation that runs into a prime word, as in `DLYTRAN`.
    fn glued_to_prime(&self, token: &str) -> Option<usize> {
        let [head, prime] = self.vocabulary.parts(token)?[..] else { return None };
        let word = self.vocabulary.established(head)?;
        let is_abbreviation = !word.eq_ignore_ascii_case(head) && !self.vocabulary.is_prime(word);
        (is_abbreviation && self.vocabulary.can_be_prime(prime)).then_some(head.len())
    }

    /// Whether a group around the item is about just this word, as `ABEND-DATA` is.
    fn is_topic(&self, token: &str, item: &Entry) -> bool {
        let mut topics =
            self.layout.ancestors(item).map(|group| topic_of(&group.name, self.vocabulary));
        // With no group to say otherwise, a token as long as a word is taken for one.
        item.parent.is_none() && token.len() > 4
            || topics.any(|topic| topic == token || topic.strip_suffix('S') == Some(token))
    }
}
