//! Carrying requests through a Unix socket or OpenSSH. `docs/formats.md` describes the protocol.

mod connection;
mod conversation;
mod pool;
pub mod protocol;
mod server;
mod socket;
mod ssh;

pub use connection::Connection;
pub use conversation::relay;
pub use server::{is_served, serve};
pub use ssh::Address;
