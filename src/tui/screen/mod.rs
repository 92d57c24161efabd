//! From meanings to what the terminal shows. Users' text passes one gate here, on which no control
//! character gets through.

mod canvas;
mod paint;
mod row;
mod syntax;
mod terminal;
mod theme;

pub use canvas::*;
pub use row::*;
pub use syntax::*;
pub use terminal::*;
pub use theme::*;
