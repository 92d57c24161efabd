//! The dictionary view, with a tab for each kind of thing that the DED keeps.

mod approval;
pub mod catalog;
mod catalog_forms;
mod classes;
mod definition;
mod element;
mod exchange;
pub mod generate;
mod groups;
mod inbox;
mod proposal;
mod search;
mod waivers;
mod words;

pub use self::element::ElementPage;
pub use self::inbox::write_note;
pub use self::proposal::propose;
pub use self::search::{Errand, Search};
pub use self::waivers::waive;
use super::context::Context;
use super::keys::Action;
use super::screen::{Role, Row};
use super::widgets::{Menu, Register};
use crate::model::{Result, keyword_enum};
use crate::workspace::Workspace;

keyword_enum! {
    pub enum Tab as "a tab of the dictionary" {
        Elements = "Elements",
        Proposals = "Proposals",
        Inbox = "Inbox",
        Words = "Words",
        Classes = "Classes",
        Groups = "Groups",
        Waivers = "Waivers",
        Catalog = "Catalog",
    }
}

impl Tab {
    pub fn open(self, cx: &mut Context) {
        match self {
            Self::Elements => cx.open(Search::browse()),
            Self::Proposals => cx.open(Register::new(approval::Proposals)),
            Self::Inbox => cx.open(Register::new(inbox::Inbox)),
            Self::Words => cx.open(Register::new(words::Words)),
            Self::Classes => cx.open(Register::new(classes::Classes)),
            Self::Groups => cx.open(Register::new(groups::Groups)),
            Self::Catalog => cx.open(Register::new(catalog::Catalog)),
            Self::Waivers => cx.open(Register::new(waivers::Waivers)),
        }
    }

    /// What every tab does. `false` for any other action.
    fn act(self, action: Action, cx: &mut Context) -> bool {
        let after = |steps: usize| Self::ALL[(self as usize + steps) % Self::ALL.len()];
        match action {
            Action::NextTab => self.go_to(after(1), cx),
            Action::PreviousTab => self.go_to(after(Self::ALL.len() - 1), cx),
            Action::Dictionary | Action::HotKey => self.go_to(Self::Elements, cx),
            Action::Proposals => self.go_to(Self::Proposals, cx),
            Action::Inbox => self.go_to(Self::Inbox, cx),
            Action::Export => exchange::export(cx),
            Action::Import => exchange::import(cx),
            _ => return false,
        }
        true
    }

    fn go_to(self, other: Self, cx: &mut Context) {
        if other != self {
            cx.close();
            other.open(cx);
        }
    }

    /// All the tabs, with this one in brackets.
    fn strip(self) -> Row {
        Self::ALL.iter().fold(Row::default(), |row, tab| match *tab == self {
            true => row.and(Role::Heading, format!("[{tab}]")),
            false => row.and(Role::Text, format!(" {tab} ")),
        })
    }
}

/// The items of a list that was typed with commas.
fn items(text: &str) -> Vec<String> {
    text.split(',').map(str::trim).filter(|item| !item.is_empty()).map(str::to_owned).collect()
}

pub fn listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(", ")
}

/// Asks before something goes. The work says what was done.
fn confirm_removal(
    what: String,
    work: impl FnOnce(&Workspace) -> Result<String> + Send + 'static,
    then: fn(&mut Context),
    cx: &mut Context,
) {
    let menu = Menu::new(format!("Remove {what}?")).deed('n', "No", |_| {}).deed(
        'y',
        "Yes, remove it",
        move |cx| cx.change("Removing", work, then),
    );
    cx.open(menu);
}
