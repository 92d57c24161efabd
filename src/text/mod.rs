//! Bytes to lines and back, so that a save changes only what was edited.

mod codec;
mod columns;
mod display;
mod ebcdic;
mod edit;
mod framing;
mod raw;
mod saved;
mod sniff;
mod source;
#[cfg(test)]
mod tests;

pub use columns::*;
pub use display::*;
pub use edit::*;
pub use sniff::is_binary;
pub use source::*;
