//! A fresh copy of the sample dictionary.

use std::path::Path;

use include_dir::{Dir, DirEntry, include_dir};

use super::Workspace;
use super::dictionary::{Choice, ImportOptions, Roles};
use crate::ifd::disk;
use crate::model::{Amendment, DirectoryClass, Error, Result};

static SAMPLE: Dir = include_dir!("$CARGO_MANIFEST_DIR/sample-dictionary");

const ANCHOR: &str = "ifd";
/// Where the linked directories really are.
const SHOP: &str = "chandlery";
const LINKS: [(&str, DirectoryClass); 3] = [
    ("prod", DirectoryClass::Production),
    ("dev", DirectoryClass::Development),
    ("vendor", DirectoryClass::Reference),
];
/// The catalog links to the dictionary's elements, so it comes second.
const IMPORTS: [&str; 2] = ["dictionary.toml", "catalog.toml"];

impl Workspace {
    /// Makes the anchor `directory/ifd`, and the shop's files beside it. It does not become the
    /// user's default IFD.
    pub fn demo(directory: &Path) -> Result<Self> {
        let (anchor, shop) = (directory.join(ANCHOR), directory.join(SHOP));
        if let Some(taken) = [&anchor, &shop].iter().find(|path| path.symlink_metadata().is_ok()) {
            return Err(Error::refused(format!("{} already exists", taken.display())).hint(
                format!(
                    "name another directory, or go back to an earlier demo with: ndd --ifd {}",
                    shell_words::quote(&anchor.to_string_lossy())
                ),
            ));
        }
        Self::furnished(&anchor, &shop).inspect_err(|_| {
            // Both were made just now, and half a demo would be in the way of the next try.
            let _ = [&anchor, &shop].map(std::fs::remove_dir_all);
        })
    }

    fn furnished(anchor: &Path, shop: &Path) -> Result<Self> {
        let workspace = Self::found(anchor, None)?;
        SAMPLE.dirs().try_for_each(|directory| unpack(directory, shop))?;
        for (name, class) in LINKS {
            workspace.link(&shop.join(name), None, class, None)?;
        }
        for name in IMPORTS {
            let bytes = SAMPLE.get_file(name).map(|file| file.contents().to_vec());
            workspace.import_bytes(name, bytes.unwrap_or_default(), ImportOptions::default())?;
        }
        workspace.propose_samples()?;
        Ok(workspace)
    }

    /// Proposed rather than imported, so that the administrator's inbox tells of them.
    fn propose_samples(&self) -> Result<()> {
        let mut coupon = self.draft("order coupon code", &Roles::default(), None)?;
        let description = Some("The offer that a customer quoted.".into());
        coupon.definition = Amendment { size: Some(12), description, ..Amendment::default() }
            .apply(&coupon.definition);
        self.propose(coupon, Some("The web shop takes coupons from May.".into()))?;
        self.propose_change(
            Choice { name: "shipment tracking identifier".into(), seen: None },
            Amendment { size: Some(30), ..Amendment::default() },
            Some("The parcel line's numbers grow in its next release.".into()),
        )?;
        Ok(())
    }
}

fn unpack(directory: &Dir, into: &Path) -> Result<()> {
    disk::create_directory(&into.join(directory.path()))?;
    directory.entries().iter().try_for_each(|entry| match entry {
        DirEntry::Dir(below) => unpack(below, into),
        DirEntry::File(file) => disk::write(&into.join(file.path()), file.contents()),
    })
}
