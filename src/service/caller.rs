//! Who is asking. It comes from the kernel, never from a variable, a flag or a request.

use crate::model::{Principal, UserName};

#[derive(Clone, Debug)]
pub struct Caller {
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
            user: UserName::new(name.unwrap_or_else(|| uid.to_string())),
            groups: groups
                .iter()
                .map(|group| group.name().to_string_lossy().into_owned())
                .collect(),
        }
    }

    pub fn is(&self, principal: &Principal) -> bool {
        match principal {
            Principal::User(user) => *user == self.user,
            Principal::Group(group) => self.groups.contains(group),
        }
    }
}
