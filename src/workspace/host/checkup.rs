//! The doctor's look at the disk. It needs no database.

use std::fs::Metadata;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};

use super::doctor::{Ailment, Fault, Remedy};
use crate::ifd::permissions::{self, Obstacle};
use crate::ifd::{DRAFT_PREFIX, EditLock, Ifd, LOCK_ENDING, disk, support};
use crate::model::{Error, IfdPath, Principal, counted};
use crate::service::host::Repair;
use crate::service::{Caller, now, transport};

/// A younger draft may belong to a save that is under way.
const DRAFT_SECONDS: i64 = 3600;

pub(super) fn examine_disk(ifd: &Ifd) -> Vec<Fault> {
    let mut faults = Vec::new();
    for (path, target) in ifd.wrong_links() {
        let error = Error::failed(format!("the anchor has no link {path} to {}", target.display()));
        faults.push(Fault::new(Ailment::BrokenLink, error, Some(Remedy::Request(Repair::Links))));
    }
    let own = [&ifd.anchor, &ifd.own_directory()].map(|directory| permissions::entries(directory));
    let mut guarded: Vec<(PathBuf, Metadata)> = own.into_iter().flatten().collect();
    guarded.retain(|(path, _)| {
        ifd.tree_path() == *path || ifd.anchor == *path || path.starts_with(ifd.own_directory())
    });
    guarded.dedup_by(|a, b| a.0 == b.0);
    for (place, target) in ifd.tree.links() {
        if !target.is_dir() {
            let error =
                Error::failed(format!("{place} leads to {}, which is not there", target.display()))
                    .hint(format!("mount it or bring it back, or else run: ndd unlink {place}"));
            faults.push(Fault::new(Ailment::BrokenLink, error, None));
            continue;
        }
        if is_shared(ifd) {
            faults.extend(unreadable(place, permissions::obstacles(target)));
        }
        for (path, found) in permissions::entries(target) {
            let below = path.strip_prefix(target).ok().and_then(Path::to_str);
            let Some(place) = below.and_then(|below| place.join(below).ok()) else { continue };
            faults.extend(examine_entry(ifd, &place, &path, &found));
            if ifd.tree.is_production(&place) {
                guarded.push((path, found));
            }
        }
    }
    faults.extend(unguarded(ifd, &guarded));
    faults.extend(unserved(ifd));
    faults
}

/// One person's IFD may well lie in a private home.
fn is_shared(ifd: &Ifd) -> bool {
    let directories = &ifd.tree.directories;
    transport::is_served(ifd)
        || directories
            .iter()
            .any(|entry| !entry.writers.is_empty() || entry.manager != directories[0].manager)
}

/// Where others have rights that they can use only through a service.
fn unserved(ifd: &Ifd) -> Option<Fault> {
    let database = ifd.database_path().metadata().ok().filter(|it| it.mode() & 0o020 == 0)?;
    let owner = Caller::from_uid(database.uid()).user;
    let is_for_others = ifd.tree.directories.iter().any(|entry| {
        entry.manager != owner
            || entry.writers.iter().any(|it| *it != Principal::User(owner.clone()))
    });
    let error = Error::failed(format!(
        "the service is not running, so only {owner} can change the DED or production"
    ));
    (is_for_others && !transport::is_served(ifd)).then(|| {
        Fault::new(
            Ailment::Service,
            error.hint("start it: systemctl start ndd, or ndd serve"),
            None,
        )
    })
}

fn unreadable(place: &IfdPath, obstacles: Vec<Obstacle>) -> Option<Fault> {
    let Obstacle { path, needs, .. } = obstacles.first()?;
    let error = Error::failed(format!(
        "not everyone can read {place}: {} in the way, first that of {}",
        counted(obstacles.len(), "mode"),
        path.display()
    ))
    .hint(format!(
        "the first is mended by: chmod {needs} {}",
        shell_words::quote(&path.to_string_lossy())
    ));
    Some(Fault::new(Ailment::Permissions, error, Some(Remedy::Share(obstacles))))
}

fn examine_entry(ifd: &Ifd, place: &IfdPath, path: &Path, found: &Metadata) -> Option<Fault> {
    let (name, trash) = (place.name(), Some(Remedy::Trash(place.clone(), path.to_owned())));
    let is_old_draft =
        name.starts_with(DRAFT_PREFIX) && now().as_second() - found.mtime() > DRAFT_SECONDS;
    if is_old_draft || name.ends_with(LOCK_ENDING) && EditLock::holder_of_lock(path).is_none() {
        return Some(Fault::new(
            Ailment::Leftover,
            Error::failed(format!("{place} was left by a process that was killed")),
            trash,
        ));
    }
    if found.is_symlink() && !permissions::is_hidden(path) && !ifd.is_linked(path) {
        let error = Error::failed(format!(
            "{place} is a symbolic link that leads nowhere in the IFD, so ndd passes it over"
        ));
        return Some(Fault::new(
            Ailment::BrokenLink,
            error.hint("remove it, or link the directory that it leads to"),
            None,
        ));
    }
    let directory = disk::parent_of(path);
    let file = name.strip_suffix(".toml").filter(|_| directory.ends_with(support::DIRECTORY))?;
    let file = disk::parent_of(directory).join(file);
    if file.symlink_metadata().is_err() {
        return Some(Fault::new(
            Ailment::OrphanedSupport,
            Error::failed(format!("{place} belongs to no file")),
            trash,
        ));
    }
    support::load(&file)
        .err()
        .map(|damage| Fault::new(Ailment::DamagedSupport, damage.hint("mend that line"), None))
}

/// Under a service, only its account may write these. A team with none shares them by its group.
fn unguarded(ifd: &Ifd, guarded: &[(PathBuf, Metadata)]) -> Vec<Fault> {
    let service = ifd
        .socket_path()
        .metadata()
        .ok()
        .filter(|_| transport::is_served(ifd))
        .map(|socket| socket.uid());
    let too_much = if service.is_some() { 0o022 } else { 0o002 };
    let guarded =
        guarded.iter().filter(|(_, found)| !found.is_symlink() && !found.file_type().is_socket());
    let open = guarded.clone().filter(|(_, found)| found.mode() & too_much != 0);
    let open: Vec<_> = open.map(|(path, found)| (path.clone(), found.mode() & !too_much)).collect();
    let some = |first: &Path, count: usize| match count {
        1 => first.display().to_string(),
        _ => format!("{} and {} more", first.display(), count - 1),
    };
    let mut faults = Vec::new();
    if let Some((first, _)) = open.first() {
        let error = Error::failed(format!("others can write {}", some(first, open.len())));
        faults.push(Fault::new(Ailment::Permissions, error, Some(Remedy::Modes(open))));
    }
    let foreign: Vec<_> =
        guarded.filter(|(_, found)| service.is_some_and(|uid| found.uid() != uid)).collect();
    if let (Some((first, _)), Some(uid)) = (foreign.first(), service) {
        let account = Caller::from_uid(uid).user;
        let error = Error::failed(format!(
            "{account}, who runs the service, does not own {}",
            some(first, foreign.len())
        ))
        .hint(format!(
            "as root: chown -R {account} {}",
            shell_words::quote(&first.to_string_lossy())
        ));
        faults.push(Fault::new(Ailment::Permissions, error, None));
    }
    faults
}
