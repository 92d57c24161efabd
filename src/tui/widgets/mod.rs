//! The few parts that every view and dialog is made of.

mod field;
mod form;
mod list;
mod menu;
mod pager;
mod picker;
mod prompt;

pub use field::*;
pub use form::*;
pub use list::*;
pub use menu::*;
pub use pager::*;
pub use picker::*;
pub use prompt::*;
