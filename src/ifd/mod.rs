//! The Include File Dictionary on disk: the anchor, its links, and the files behind them.

mod anchor;
pub mod config;
pub mod disk;
mod document;
mod edit_lock;
mod folder;
mod journal;
mod links;
mod members;
pub mod permissions;
pub mod support;
pub mod toml_file;
mod trash;
mod tree;
mod walk;

pub use anchor::*;
pub use document::{Document, locate};
pub use edit_lock::*;
pub use folder::Folder;
pub use journal::*;
pub use members::{FoundMember, MemberSearch};
pub use trash::*;
pub use tree::*;
pub use walk::*;

/// Sixteen hexadecimal digits that no other call will give.
fn random_token() -> String {
    use std::hash::{BuildHasher, RandomState};
    format!("{:016x}", RandomState::new().hash_one(std::process::id()))
}
