//! The catalog: typed entries and their relationships.

mod entries;
mod found;
mod links;
mod live;
mod types;

pub use links::Edge;
pub use live::*;
