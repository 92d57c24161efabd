//! A shared host: the service, real accounts, ssh, kills, the doctor and backups.

mod doctor;
mod kills;
mod machine;
mod rights;
mod service;
mod ssh;
mod users;
