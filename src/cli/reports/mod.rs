//! `ndd report`, and the audit's other forms.

pub mod fix;
pub mod sarif;

use std::path::PathBuf;

use serde::Serialize;

use super::findings::{percent, write_summary};
use super::output::{Output, Report, Tone, complain, or_dash};
use super::progress::with_progress;
use super::{Exit, Session};
use crate::model::{Result, Severity, Summary, TrendPoint, counted};
use crate::workspace::reports::{ComplianceReport, Conflict, Share};

const BAR_WIDTH: u64 = 20;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Show compliance by directory, language, owner and system, and its trend
    #[command(after_help = "Examples:\n  ndd report\n  ndd report prod --top 25 --format json")]
    #[group(skip)]
    Report {
        /// A directory [default: the whole IFD]
        path: Option<PathBuf>,
        /// How many of the worst files and commonest conflicts to list; 0 for all
        #[arg(long, value_name = "N", default_value_t = 10)]
        top: usize,
        /// How many of the trend's latest points to list; 0 for all
        #[arg(long, value_name = "N", default_value_t = 30)]
        points: usize,
        /// Do not store today's point of the trend
        #[arg(long)]
        no_record: bool,
        #[command(flatten)]
        report: Report,
    },
}

#[derive(Serialize)]
struct Shown {
    #[serde(flatten)]
    compliance: ComplianceReport,
    trend: Vec<TrendPoint>,
}

pub fn run(command: Command, session: &mut Session) -> Result<Exit> {
    let Command::Report { path, top, points, no_record, report } = command;
    let workspace = session.workspace()?;
    let places = workspace.places(path.as_slice())?;
    let mut compliance = with_progress("Auditing", |progress| workspace.report(&places, progress))?;
    compliance.failures.iter().for_each(|failure| complain(Severity::Error, failure));
    if !no_record && let Err(failure) = workspace.record_report(&places, &compliance) {
        complain(Severity::Warning, &failure.at("today's point of the trend was not stored"));
    }
    let mut trend = workspace.trend(&places.first().cloned().unwrap_or_default())?;
    if points > 0 {
        trend.drain(..trend.len().saturating_sub(points));
    }
    if top > 0 {
        compliance.worst_files.truncate(top);
        compliance.conflicts.truncate(top);
    }
    let shown = Shown { compliance, trend };
    session.out.report(report, &shown, |out| write_report(out, &shown))?;
    Ok(if shown.compliance.failures.is_empty() { Exit::Done } else { Exit::CouldNotRun })
}

fn write_report(out: &mut Output, Shown { compliance, trend }: &Shown) -> Result<()> {
    write_summary(out, &counted(compliance.files, "file"), &compliance.summary)?;
    for (heading, shares) in [
        ("Directory", &compliance.directories),
        ("Language", &compliance.languages),
        ("Owner", &compliance.owners),
        ("System", &compliance.systems),
    ] {
        let row = |Share { name, files, summary }: &Share| {
            let [items, short, errors, score, bar] = figures(summary);
            [name.clone(), files.to_string(), items, short, errors, score, bar]
        };
        let headings = [heading, ">Files", ">Items", ">Not compliant", ">Errors", ">Score", ""];
        section(out, &format!("By {}", heading.to_lowercase()), headings, shares.iter().map(row))?;
    }
    let row = |name: String, summary: &Summary| {
        let [items, short, errors, score, bar] = figures(summary);
        [name, items, short, errors, score, bar]
    };
    let headings = |first| [first, ">Items", ">Not compliant", ">Errors", ">Score", ""];
    let files = compliance.worst_files.iter().map(|file| row(file.name.clone(), &file.summary));
    section(out, "Worst files", headings("File"), files)?;
    let conflicts = compliance.conflicts.iter().map(conflict_row);
    let conflict_headings = ["Element", ">Items", ">Files", "Most often", "Standard"];
    section(out, "Commonest conflicts", conflict_headings, conflicts)?;
    let days = trend.iter().map(|point| row(point.day.to_string(), &point.summary));
    section(out, "Trend", headings("Day"), days)?;
    movement(trend).into_iter().try_for_each(|movement| out.line(movement))
}

/// One with no rows is left out.
fn section<const N: usize>(
    out: &mut Output,
    title: &str,
    headings: [&str; N],
    rows: impl ExactSizeIterator<Item = [String; N]>,
) -> Result<()> {
    if rows.len() == 0 {
        return Ok(());
    }
    out.parts(&[(Tone::Plain, "\n"), (Tone::Faint, title)])?;
    out.table(headings, rows)
}

fn figures(summary: &Summary) -> [String; 5] {
    let bar = |filled| (0..BAR_WIDTH).map(|at| if at < filled { '#' } else { '.' }).collect();
    [
        summary.items.to_string(),
        summary.falling_short().to_string(),
        summary.errors.to_string(),
        percent(summary),
        (summary.compliant * BAR_WIDTH).checked_div(summary.items).map(bar).unwrap_or_default(),
    ]
}

fn conflict_row(Conflict { element, items, files, variants }: &Conflict) -> [String; 5] {
    let commonest = variants.first();
    [
        element.to_string(),
        items.to_string(),
        files.to_string(),
        or_dash(commonest.and_then(|variant| variant.found.as_ref())),
        or_dash(commonest.and_then(|variant| variant.expected.as_ref())),
    ]
}

fn movement(trend: &[TrendPoint]) -> Option<String> {
    let [first, .., last] = trend else { return None };
    let change = last.summary.percent()? - first.summary.percent()?;
    Some(format!("{change:+.1} percentage points since {}.", first.day))
}
