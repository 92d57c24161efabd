//! Who may do what. Every right is decided here and nowhere else.

use super::Caller;
use crate::ded::Ded;
use crate::ifd::{Directory, Tree};
use crate::model::{DirectoryClass, Error, ErrorKind, IfdPath, Principal, Result, Role};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Right {
    Anyone,
    /// An administrator has every role.
    Role(Role),
    /// The manager of the directory that holds the path, or an administrator.
    Manager(IfdPath),
    /// One of that directory's writers, or its manager.
    Writer(IfdPath),
    /// Whoever has the file checked out, if anyone has.
    Holder(IfdPath),
}

impl Right {
    pub const ADMINISTRATOR: Self = Self::Role(Role::Administrator);

    pub fn check(&self, caller: &Caller, tree: &Tree, ded: &Ded) -> Result<()> {
        let has =
            |role| Ok::<_, Error>(ded.holders_of(role)?.iter().any(|holder| caller.is(holder)));
        let user = &caller.user;
        match self {
            Self::Anyone => Ok(()),
            Self::Writer(path) => check_writer(caller, directory_of(tree, path)?),
            Self::Holder(path) => match ded.checkouts(path)?.iter().find(|held| held.path == *path)
            {
                Some(held) if held.user != *user => {
                    Err(forbidden(format!("{path} is checked out by {}, not by {user}", held.user))
                        .hint(format!(
                            "its manager can break that with: ndd checkout --break {path} -m REASON"
                        )))
                }
                _ => Ok(()),
            },
            Self::Manager(path) => {
                let Directory { path, manager, .. } = directory_of(tree, path)?;
                if manager == user || has(Role::Administrator)? {
                    return Ok(());
                }
                Err(forbidden(format!("{user} is not the manager of {path}"))
                    .hint(format!("ask {manager}")))
            }
            Self::Role(role) if has(*role)? || has(Role::Administrator)? => Ok(()),
            Self::Role(role) => {
                let mut administrators = ded.holders_of(Role::Administrator)?;
                if administrators.len() > 1 && !caller.runs_this_process() {
                    // Nobody is behind the service's own account.
                    let service = Principal::User(Caller::this_process().user);
                    administrators.retain(|administrator| *administrator != service);
                }
                let names: Vec<String> = administrators.iter().map(ToString::to_string).collect();
                let what = if *role == Role::Manager {
                    "a manager or an administrator"
                } else {
                    "an administrator"
                };
                Err(forbidden(format!("only {what} may do this, and {user} is not one"))
                    .hint(format!("ask {}", names.join(" or "))))
            }
        }
    }
}

/// Whether a user's own process may change a file. It needs no DED, so editing goes on without one.
pub fn check_direct_change(caller: &Caller, tree: &Tree, path: &IfdPath) -> Result<()> {
    let directory = directory_of(tree, path)?;
    match directory.class {
        DirectoryClass::Development | DirectoryClass::Test => check_writer(caller, directory),
        DirectoryClass::Production => {
            Err(forbidden(format!("{path} is in production, which changes only by check-in"))
                .hint(format!("check it out with: ndd checkout {path} DIRECTORY")))
        }
        class @ (DirectoryClass::Reference | DirectoryClass::Archive) => {
            Err(forbidden(format!("{path} is read-only, as is every {class} directory"))
                .hint("work on a copy in a development directory"))
        }
    }
}

fn check_writer(
    caller: &Caller,
    Directory { path, manager, writers, .. }: &Directory,
) -> Result<()> {
    let user = &caller.user;
    if manager == user || writers.iter().any(|writer| caller.is(writer)) {
        return Ok(());
    }
    Err(forbidden(format!("{user} is not a writer of {path}"))
        .hint(format!("ask {manager} to run: ndd grant {path} {user}")))
}

fn directory_of<'a>(tree: &'a Tree, path: &IfdPath) -> Result<&'a Directory> {
    tree.directory_of(path).ok_or_else(|| {
        Error::refused(format!("{path} is not in a linked directory"))
            .hint("see them with: ndd tree")
    })
}

fn forbidden(message: String) -> Error {
    Error::new(ErrorKind::Forbidden, message)
}
