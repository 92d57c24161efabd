//! From keys to actions. One table gives the keys, the help, the hints and the palette.

mod action;
mod key;
mod keymap;
pub mod table;

pub use action::*;
pub use key::*;
pub use keymap::*;
