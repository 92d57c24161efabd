//! The plain types that every layer shares. Nothing here reads a file or knows a language.

mod amendment;
mod attributes;
pub mod catalog;
mod data_type;
mod element;
mod error;
mod export;
mod finding;
mod format;
mod group;
mod history;
mod keyword;
mod layout;
pub mod limits;
mod message;
mod path;
mod progress;
mod settings;
mod sharing;
mod support;
mod trend;
pub mod uri;
mod usage;
mod user;
mod vocabulary;
mod waiver;
mod wording;

pub use amendment::*;
pub use attributes::*;
pub use data_type::*;
pub use element::*;
pub use error::*;
pub use export::*;
pub use finding::*;
pub use format::*;
pub use group::*;
pub use history::*;
pub(crate) use keyword::keyword_enum;
pub use layout::*;
pub use message::*;
pub use path::*;
pub use progress::*;
pub use settings::*;
pub use sharing::*;
pub use support::*;
pub use trend::*;
pub use usage::*;
pub use user::*;
pub use vocabulary::*;
pub use waiver::*;
pub use wording::*;

/// A string that needs no allocation up to 24 bytes, which most names fit in.
pub type Name = compact_str::CompactString;

/// For `skip_serializing_if`: stored files leave out what nobody set.
pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
