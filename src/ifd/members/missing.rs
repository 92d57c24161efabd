//! What to say of a member that was not found.

use std::path::Path;

use super::choice::Wanted;
use super::{MemberSearch, Purpose};
use crate::lang::Include;
use crate::model::{Error, IfdPath, member_stem};

const MOST_NEAR_NAMES: usize = 3;

impl MemberSearch {
    pub(super) fn missing(&self, include: &Include, from: &Path) -> Error {
        let member = &include.member;
        if self.purpose == Purpose::Index {
            return Error::invalid(format!("{member} is not in the IFD"));
        }
        let language = self.language_of(from);
        let places = self.places(include, from, language);
        let mut searched: Vec<String> = Vec::new();
        for place in places.iter().map(|place| self.shown(place)) {
            if !searched.contains(&place) {
                searched.push(place);
            }
        }
        let library = include.library.iter().map(|library| format!(" (of library {library})"));
        let (library, searched) = (library.collect::<String>(), searched.join(", "));
        let (near, elsewhere) =
            (self.near_names(member, &places), self.elsewhere(&Wanted { member, from, language }));
        let hint = match elsewhere {
            Some(directory) => format!("it is in {directory}: add -I {directory}"),
            None if near.is_empty() => {
                "name its directory with -I, or for good with: ndd include-path DIRECTORY...".into()
            }
            None => {
                format!("did you mean {}? If not, name its directory with -I", near.join(" or "))
            }
        };
        Error::invalid(format!("{member}{library} is not in {searched}")).hint(hint)
    }

    /// From the anchor if it is in the IFD.
    fn shown(&self, directory: &Path) -> String {
        let place = self.ifd.as_ref().and_then(|ifd| ifd.place_of(directory));
        let place = place.filter(|place| !place.is_anchor());
        place.map_or_else(|| directory.display().to_string(), |place| place.to_string())
    }

    fn near_names(&self, member: &str, places: &[&Path]) -> Vec<String> {
        let wanted = member_stem(member);
        let most_slips = if wanted.len() < 6 { 1 } else { 2 };
        let mut near = Vec::new();
        for place in places {
            for (lower, name) in self.listing(place).iter() {
                let stem = lower.split('.').next().unwrap_or_default();
                if stem.len().abs_diff(wanted.len()) <= most_slips {
                    let slips = strsim::osa_distance(stem, &wanted);
                    near.extend((1..=most_slips).contains(&slips).then(|| (slips, name.clone())));
                }
            }
        }
        near.sort();
        near.dedup();
        near.into_iter().take(MOST_NEAR_NAMES).map(|(_, name)| name).collect()
    }

    /// A directory of the IFD that has it but was not searched.
    fn elsewhere(&self, wanted: &Wanted) -> Option<String> {
        let ifd = self.ifd.as_ref().filter(|_| self.purpose == Purpose::Compile)?;
        let all = self.wider.get_or_init(|| {
            Box::new(Self::everywhere(ifd.clone(), &ifd.walk(&[IfdPath::default()]).directories))
        });
        let found = all.choose(wanted, all.directories().map(AsRef::as_ref))?;
        Some(self.shown(&found.directory))
    }
}
