//! The catalog: typed entries and their relationships.

mod entries;
mod links;
mod types;
