//! Requests to the shared state, and who may make them. One handler serves them all, whether
//! they come from this process, through the socket or over ssh.

mod caller;
pub mod catalog;
mod client;
pub mod dictionary;
pub mod directories;
mod handler;
pub mod harvest;
pub mod host;
pub mod reports;
mod request;
mod rights;
pub mod search;
pub mod snapshot;
pub mod transport;
pub mod turnover;
pub mod usage;

pub use caller::*;
pub use client::*;
pub use handler::*;
pub use request::*;
pub use rights::*;

/// Every request that there is.
fn routes() -> impl Iterator<Item = &'static Route> {
    [
        catalog::ROUTES,
        dictionary::ROUTES,
        directories::ROUTES,
        harvest::ROUTES,
        reports::ROUTES,
        host::ROUTES,
        search::ROUTES,
        snapshot::ROUTES,
        turnover::ROUTES,
        usage::ROUTES,
    ]
    .into_iter()
    .flatten()
}
