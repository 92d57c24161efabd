//! Where elements and files are used.

mod files;
mod items;
mod programs;

pub use files::*;
pub use items::*;
pub use programs::*;

/// An IFD's number in the index.
pub type IfdRow = i64;
pub type FileRow = i64;
pub type LookupRow = i64;
