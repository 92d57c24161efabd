//! The state of every file of the IFD, from the file system's records alone.

use std::hash::{DefaultHasher, Hash, Hasher};

use rayon::prelude::*;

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
}

impl Survey {
    /// A file's stamp changes with the file, its support file, the tree and ndd's version. It also
    /// changes each day, so that whatever else went wrong with the index is put right by then.
    pub fn of(ifd: &Ifd) -> Self {
        let contents = ifd.walk(&[IfdPath::default()]);
        let mut common = DefaultHasher::new();
        let tree = serde_json::to_string(&ifd.tree).unwrap_or_default();
        (env!("CARGO_PKG_VERSION"), tree, day_of(now())).hash(&mut common);
        let directory_of = |file: &IfdPath| file.as_str().len() - file.name().len();
        let are_neighbours = |a: &IfdPath, b: &IfdPath| {
            a.as_str()[..directory_of(a)] == b.as_str()[..directory_of(b)]
        };
        let stamps: Vec<Fingerprint> = contents
            .files
            .par_chunk_by(are_neighbours)
            .flat_map(|neighbours| stamps_of(ifd, neighbours, &common))
            .collect();
        Self {
            files: contents.files.into_iter().zip(stamps).collect(),
            directories: contents.directories,
            failures: contents.failures,
        }
    }
}

fn stamps_of(ifd: &Ifd, neighbours: &[IfdPath], common: &DefaultHasher) -> Vec<Fingerprint> {
    let first = ifd.on_disk(&neighbours[0]);
    let directory = disk::parent_of(&first);
    let (files, supports) =
        (Stamps::of(directory), Stamps::of(&directory.join(support::DIRECTORY)));
    let stamp = |file: &IfdPath| {
        let support = supports.as_ref().and_then(|it| it.get(support::name_for(file.name())));
        let mut hasher = common.clone();
        (file, files.as_ref().and_then(|it| it.get(file.name())), support).hash(&mut hasher);
        hasher.finish().cast_signed()
    };
    neighbours.par_iter().with_min_len(500).map(stamp).collect()
}
