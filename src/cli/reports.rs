//! `ndd reports`.

use super::{Exit, Session};
use crate::model::Result;

#[derive(clap::Subcommand)]
pub enum Command {}

pub fn run(command: Command, _session: &mut Session) -> Result<Exit> {
    match command {}
}
