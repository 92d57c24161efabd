//! The Include File Dictionary on disk: the anchor, its links, and the files behind them.

mod anchor;
pub mod config;
pub mod disk;
mod links;
pub mod support;
pub mod toml_file;
mod tree;
mod walk;

pub use anchor::*;
pub use tree::*;
pub use walk::*;
