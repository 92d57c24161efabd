//! The state of every file of the IFD, from the file system's records alone.

use std::hash::{DefaultHasher, Hash, Hasher};

use rayon::prelude::*;

use super::digest_of;
use crate::ifd::disk::{self, Stamps};
use crate::ifd::{Ifd, support};
use crate::model::{Error, Fingerprint, IfdPath, day_of};
use crate::service::now;

pub struct Survey {
    /// Sorted by path.
    pub files: Vec<(IfdPath, Fingerprint)>,
    pub directories: Vec<IfdPath>,
    /// What could not be listed.
    pub failures: Vec<Error>,
    /// Some file has a hard link, through which it can change with no event in its directory.
    pub has_aliases: bool,
}

impl Survey {
    /// A file's stamp changes with the file, its support file, the tree and ndd's version. It also
    /// changes each day, so that whatever else went wrong with the index is put right by then.
    pub fn of(ifd: &Ifd) -> Self {
        let contents = ifd.walk(&[IfdPath::default()]);
        let common = circumstances(ifd);
        let directory_of = |file: &IfdPath| file.as_str().len() - file.name().len();
        let are_neighbours = |a: &IfdPath, b: &IfdPath| {
            a.as_str()[..directory_of(a)] == b.as_str()[..directory_of(b)]
        };
        let (stamps, aliased): (Vec<Fingerprint>, Vec<bool>) = contents
            .files
            .par_chunk_by(are_neighbours)
            .flat_map(|neighbours| stamps_of(ifd, neighbours, &common))
            .collect();
        Self {
            files: contents.files.into_iter().zip(stamps).collect(),
            directories: contents.directories,
            failures: contents.failures,
            has_aliases: aliased.contains(&true),
        }
    }

    pub fn digest(&self) -> Fingerprint {
        digest_of(self.files.iter().map(|(_, stamp)| *stamp))
    }
}

/// What goes into every file's stamp.
pub(super) fn circumstances(ifd: &Ifd) -> DefaultHasher {
    let mut hasher = DefaultHasher::new();
    let tree = serde_json::to_string(&ifd.tree).unwrap_or_default();
    (env!("CARGO_PKG_VERSION"), tree, day_of(now())).hash(&mut hasher);
    hasher
}

fn stamps_of(
    ifd: &Ifd,
    neighbours: &[IfdPath],
    common: &DefaultHasher,
) -> Vec<(Fingerprint, bool)> {
    let first = ifd.on_disk(&neighbours[0]);
    let directory = disk::parent_of(&first);
    let (files, supports) =
        (Stamps::of(directory), Stamps::of(&directory.join(support::DIRECTORY)));
    let stamp = |file: &IfdPath| {
        let support = supports.as_ref().and_then(|it| it.get(support::name_for(file.name())));
        let (own, is_aliased) = files.as_ref().and_then(|it| it.get(file.name())).unzip();
        let (support, is_support_aliased) = support.unzip();
        let mut hasher = common.clone();
        (file, own, support).hash(&mut hasher);
        (hasher.finish().cast_signed(), [is_aliased, is_support_aliased].contains(&Some(true)))
    };
    neighbours.par_iter().with_min_len(500).map(stamp).collect()
}
