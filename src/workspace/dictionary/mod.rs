//! Keeping the dictionary: elements, words, classes, groups, waivers, messages, in and out.

mod elements;
mod messages;

pub use elements::*;
pub use messages::*;

pub use crate::naming::{Draft, Preview, Roles};
pub use crate::service::dictionary::{Choice, Pending, Versions};
