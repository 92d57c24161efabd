//! Giving and taking rights.

use serde::{Deserialize, Serialize};

use crate::ifd::Directory;
use crate::model::{DirectoryClass, Error, IfdPath, Principal, Result, Role, Topic, UserName};
use crate::service::{Access, Context, Home, Request, Right, check_exists, turnover};

/// An IFD that shares another's DED has two sets of roles: `SHARED` picks the DED's.
#[derive(Serialize, Deserialize)]
pub struct ReadRoles<const SHARED: bool> {}

#[derive(Debug, Serialize, Deserialize)]
pub struct Roles {
    pub administrators: Vec<Principal>,
    pub managers: Vec<Principal>,
}

impl<const SHARED: bool> Request for ReadRoles<SHARED> {
    const NAME: &'static str = if SHARED { "read-ded-roles" } else { "read-roles" };
    const HOME: Home = if SHARED { Home::Ded } else { Home::Ifd };
    const ACCESS: Access = Access::Read;
    type Reply = Roles;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, Context { ded, .. }: &mut Context) -> Result<Roles> {
        Ok(Roles {
            administrators: ded.holders_of(Role::Administrator)?,
            managers: ded.holders_of(Role::Manager)?,
        })
    }
}

#[derive(Serialize, Deserialize)]
pub struct SetRole<const SHARED: bool> {
    pub principal: Principal,
    pub role: Role,
    pub holds: bool,
}

impl<const SHARED: bool> Request for SetRole<SHARED> {
    const NAME: &'static str = if SHARED { "set-ded-role" } else { "set-role" };
    const HOME: Home = if SHARED { Home::Ded } else { Home::Ifd };
    const ACCESS: Access = Access::Write;
    type Reply = ();

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<()> {
        let Self { principal, role, holds } = self;
        if holds {
            check_exists(&principal)?;
            context.ded.add_role(&principal, role)?;
        } else if !context.ded.remove_role(&principal, role)? {
            return Err(Error::refused(format!("{principal} does not have the role {role}"))
                .hint("see who does with: ndd role list"));
        } else if context.ded.holders_of(Role::Administrator)?.is_empty() {
            return Err(Error::refused(format!("{principal} is the last administrator"))
                .hint("first name another: ndd role add admin USER"));
        }
        context.record(
            Topic::Role,
            principal,
            format!("{} the role {role}", if holds { "given" } else { "relieved of" }),
            None,
        )
    }
}

#[derive(Serialize, Deserialize)]
pub struct SetWriter {
    pub path: IfdPath,
    pub principal: Principal,
    pub writes: bool,
}

impl Request for SetWriter {
    const NAME: &'static str = "set-writer";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Write;
    type Reply = Directory;

    fn needs(&self) -> Right {
        Right::Manager(self.path.clone())
    }

    fn run(self, context: &mut Context) -> Result<Directory> {
        let Self { path, principal, writes } = self;
        context.record(
            Topic::Directory,
            &path,
            format!("{} {principal}", if writes { "granted to" } else { "revoked from" }),
            None,
        )?;
        let had_it = entry(context, &path)?.writers.contains(&principal);
        if writes {
            check_exists(&principal)?;
        } else if !had_it {
            return Err(Error::refused(format!("{principal} is not a writer of {path}"))
                .hint("see who is with: ndd tree --directories"));
        }
        // Entries below were copied from this one, and must not keep a right that it loses.
        for directory in
            context.ifd.tree.directories.iter_mut().filter(|entry| entry.path.is_within(&path))
        {
            directory.writers.retain(|writer| *writer != principal);
            directory.writers.extend(writes.then(|| principal.clone()));
            directory.writers.sort();
        }
        context.ifd.save()?;
        entry(context, &path).cloned()
    }
}

/// What is `None` stays as it is.
#[derive(Default, Serialize, Deserialize)]
pub struct ManageDirectory {
    pub path: IfdPath,
    pub class: Option<DirectoryClass>,
    pub manager: Option<UserName>,
    /// 0 takes the floor away.
    pub floor: Option<f64>,
}

impl Request for ManageDirectory {
    const NAME: &'static str = "manage-directory";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Write;
    type Reply = Directory;

    /// A class decides what the service writes, and what is beyond everyone's reach.
    fn needs(&self) -> Right {
        if self.class.is_some() { Right::ADMINISTRATOR } else { Right::Manager(self.path.clone()) }
    }

    fn run(self, context: &mut Context) -> Result<Directory> {
        self.manager
            .iter()
            .try_for_each(|manager| check_exists(&Principal::User(manager.clone())))?;
        if self.floor.is_some_and(|floor| !(0.0..=100.0).contains(&floor)) {
            return Err(Error::invalid("a floor is a percentage from 0 to 100"));
        }
        let old = entry(context, &self.path)?.clone();
        // An entry below that only repeats this one follows it.
        for directory in
            context.ifd.tree.directories.iter_mut().filter(|entry| entry.path.is_within(&self.path))
        {
            follow(&mut directory.class, &old.class, self.class);
            follow(&mut directory.manager, &old.manager, self.manager.clone());
            follow(
                &mut directory.floor,
                &old.floor,
                self.floor.map(|floor| (floor > 0.0).then_some(floor)),
            );
        }
        let new = entry(context, &self.path)?.clone();
        let floor = new.floor.map(|floor| format!(", floor {floor}%")).unwrap_or_default();
        context.record(
            Topic::Directory,
            &self.path,
            format!("set to {}, manager {}{floor}", new.class, new.manager),
            None,
        )?;
        turnover::record_baseline(context, &self.path)?;
        context.ifd.save()?;
        Ok(new)
    }
}

fn follow<T: PartialEq>(value: &mut T, old: &T, new: Option<T>) {
    if let Some(new) = new.filter(|_| value == old) {
        *value = new;
    }
}

fn entry<'a>(context: &'a mut Context, path: &IfdPath) -> Result<&'a mut Directory> {
    let is_file = context.ifd.on_disk(path).is_file();
    context.ifd.tree.entry(path).filter(|_| !is_file).ok_or_else(|| {
        Error::refused(format!("{path} is not a linked directory or one of its subdirectories"))
            .hint("see them with: ndd tree --directories")
    })
}
