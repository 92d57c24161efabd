//! The Data Element Dictionary: one SQLite database, and all of the SQL.

pub mod catalog;
mod columns;
mod database;
pub mod dictionary;
mod history;
mod maintenance;
pub mod reports;
mod roles;
mod schema;
pub mod search;
pub mod turnover;
pub mod usage;

pub use database::*;
