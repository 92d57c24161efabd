//! The few parts that every view and dialog is made of.

mod field;
mod form;
mod form_field;
mod list;
mod menu;
mod page;
mod pager;
mod picker;
mod prompt;
mod register;
mod sheet;

pub use field::*;
pub use form::*;
pub use form_field::FormField;
pub use list::*;
pub use menu::*;
pub use page::*;
pub use pager::*;
pub use picker::*;
pub use prompt::*;
pub use register::*;
pub use sheet::*;
