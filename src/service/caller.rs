//! Who is asking. It comes from the kernel, never from a variable, a flag or a request.

use crate::model::{Error, Principal, Result, UserName};

#[derive(Clone, Debug)]
pub struct Caller {
    pub uid: u32,
    pub user: UserName,
    groups: Vec<String>,
}

impl Caller {
    pub fn this_process() -> Self {
        Self::from_uid(rustix::process::getuid().as_raw())
    }

    /// An account with no name goes by its number.
    pub fn from_uid(uid: u32) -> Self {
        let account = uzers::get_user_by_uid(uid);
        let name = account.as_ref().map(|account| account.name().to_string_lossy().into_owned());
        let groups = account.and_then(|account| account.groups()).unwrap_or_default();
        Self {
            uid,
            user: UserName::new(name.unwrap_or_else(|| uid.to_string())),
            groups: groups
                .iter()
                .map(|group| group.name().to_string_lossy().into_owned())
                .collect(),
        }
    }

    /// Whether this process has no rights on disk that the caller lacks.
    pub fn runs_this_process(&self) -> bool {
        self.uid == 0 || self.uid == rustix::process::getuid().as_raw()
    }

    pub fn is(&self, principal: &Principal) -> bool {
        match principal {
            Principal::User(user) => *user == self.user,
            Principal::Group(group) => self.groups.contains(group),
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
