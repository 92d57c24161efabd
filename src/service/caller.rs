//! Who is asking. It comes from the kernel, never from a variable, a flag or a request.

use std::sync::OnceLock;

use crate::model::{Error, Principal, Result, UserName};

#[derive(Clone, Debug)]
pub struct Caller {
    pub uid: u32,
    pub user: UserName,
    /// Looked up when a right depends on them, since that may ask a directory server.
    groups: OnceLock<Vec<String>>,
}

impl Caller {
    pub fn this_process() -> Self {
        Self::from_uid(rustix::process::getuid().as_raw())
    }

    /// An account with no name goes by its number.
    pub fn from_uid(uid: u32) -> Self {
        let name = uzers::get_user_by_uid(uid).map(|it| it.name().to_string_lossy().into_owned());
        let user = UserName::new(name.unwrap_or_else(|| uid.to_string()));
        Self { uid, user, groups: OnceLock::new() }
    }

    fn groups(&self) -> &[String] {
        self.groups.get_or_init(|| {
            let groups = uzers::get_user_by_uid(self.uid).and_then(|account| account.groups());
            groups.iter().flatten().map(|it| it.name().to_string_lossy().into_owned()).collect()
        })
    }

    /// Whether this process has no rights on disk that the caller lacks.
    pub fn runs_this_process(&self) -> bool {
        self.uid == 0 || self.uid == rustix::process::getuid().as_raw()
    }

    pub fn is(&self, principal: &Principal) -> bool {
        match principal {
            Principal::User(user) => *user == self.user,
            Principal::Group(group) => self.groups().contains(group),
        }
    }
}

/// A right given to a mistyped name would wait for whoever gets that name one day.
pub fn check_exists(principal: &Principal) -> Result<()> {
    let (exists, what) = match principal {
        Principal::User(user) => (
            uzers::get_user_by_name(user.as_str()).is_some()
                || user.as_str().parse::<u32>().is_ok(),
            "account",
        ),
        Principal::Group(group) => (uzers::get_group_by_name(group).is_some(), "group"),
    };
    let missing = || {
        Error::refused(format!("this host has no {what} {principal}"))
            .hint("give a login name, or @GROUP for a Unix group")
    };
    exists.then_some(()).ok_or_else(missing)
}
