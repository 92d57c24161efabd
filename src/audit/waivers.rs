//! Which waiver counts for an item.

use rustc_hash::FxHashMap;

use crate::model::{IfdPath, Name, Waiver};

/// All the waivers of one IFD.
#[derive(Clone, Debug, Default)]
pub struct Waivers(FxHashMap<IfdPath, Marks>);

#[derive(Clone, Debug, Default)]
struct Marks {
    whole: Option<Waiver>,
    /// By upper-case name.
    items: FxHashMap<Name, Waiver>,
}

/// The waivers that can count in one file.
#[derive(Clone, Copy, Debug, Default)]
pub struct FileWaivers<'a> {
    whole: Option<&'a Waiver>,
    items: Option<&'a FxHashMap<Name, Waiver>>,
}

impl Waivers {
    pub fn new(waivers: Vec<Waiver>) -> Self {
        let mut by_path: FxHashMap<IfdPath, Marks> = FxHashMap::default();
        for waiver in waivers {
            let marks = by_path.entry(waiver.path.clone()).or_default();
            match &waiver.item {
                Some(item) => drop(marks.items.insert(item.to_uppercase(), waiver)),
                None => marks.whole = Some(waiver),
            }
        }
        Self(by_path)
    }

    pub fn for_file(&self, file: &IfdPath) -> FileWaivers<'_> {
        FileWaivers {
            whole: file.ancestors().find_map(|path| self.0.get(&path)?.whole.as_ref()),
            items: self.0.get(file).map(|marks| &marks.items),
        }
    }
}

impl<'a> FileWaivers<'a> {
    /// The nearest mark decides: the item's, the file's, then each directory's above.
    pub fn for_item(&self, name: &Name) -> Option<&'a Waiver> {
        self.items.and_then(|items| items.get(&name.to_uppercase())).or(self.whole)
    }
}
