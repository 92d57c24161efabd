//! Keeping the dictionary: elements, words, classes, groups, waivers, messages, in and out.

mod elements;
mod exchange;
mod generate;
mod import_text;
mod messages;
mod rules;
mod sheet;
mod sheet_columns;
mod toml_text;

pub use elements::*;
pub use exchange::*;
pub use generate::*;
pub use messages::*;

pub use crate::naming::{Draft, Preview, Roles};
pub use crate::service::dictionary::{
    Choice, EditGroup, GroupDetails, GroupSummary, ImportChange, Member, Pending, SetClass,
    SetWord, Versions,
};
