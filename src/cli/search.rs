//! `ndd search`.

use super::output::Report;
use super::{Exit, Session, keyword};
use crate::model::{Name, Result, Status};
use crate::workspace::search::{Hit, Query};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Find elements by name, abbreviation, alias, keyword or description
    #[command(after_help = "Examples:\n  ndd search cust name\n  ndd search --status proposed")]
    Search {
        /// In any order; the last may be unfinished [default: list all]
        words: Vec<String>,
        /// Show at most this many; 0 shows all
        #[arg(long, value_name = "N", default_value_t = 20)]
        limit: usize,
        /// Only those with this status [default: all but the rejected]
        #[arg(long, value_parser = keyword(Status::ALL))]
        status: Option<Status>,
        /// Only those with this class word
        #[arg(long, value_name = "WORD")]
        class: Option<Name>,
        /// Only the members of this group
        #[arg(long)]
        group: Option<String>,
        #[command(flatten)]
        report: Report,
    },
}

pub fn run(command: Command, session: &mut Session) -> Result<Exit> {
    let Command::Search { words, limit, status, class, group, report } = command;
    // One more than is shown tells whether there are more.
    let asked = if limit == 0 { 0 } else { limit.saturating_add(1) };
    let query = Query { words: words.join(" "), limit: asked, status, class, group };
    let mut hits = session.workspace()?.search(&query)?;
    let more = limit > 0 && hits.len() > limit && hits.pop().is_some();
    let json = serde_json::json!({ "elements": hits, "more": more });
    session.out.report(report, &json, |out| {
        if hits.is_empty() {
            return out.line("No element matches. Propose one with: ndd element propose NAME");
        }
        out.table(["Element", "Name", "Type", "Status", "Description"], hits.iter().map(row))?;
        if more { out.line("More match; see all with --limit 0.") } else { Ok(()) }
    })?;
    Ok(Exit::from_answer(!hits.is_empty()))
}

fn row(Hit { standard, description, .. }: &Hit) -> [String; 5] {
    let mut lines = description.lines();
    let first_line = lines.next().unwrap_or_default();
    [
        standard.name.to_string(),
        standard.mnemonic.to_string(),
        standard.attributes.summary(),
        standard.status.to_string(),
        format!("{first_line}{}", if lines.next().is_some() { " ..." } else { "" }),
    ]
}
