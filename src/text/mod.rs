//! Bytes to lines and back, so that a save changes only what was edited.

mod columns;
mod display;
mod edit;
mod source;

pub use columns::*;
pub use display::*;
pub use edit::*;
pub use source::*;
