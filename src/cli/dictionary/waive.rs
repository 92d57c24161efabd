//! `waive`.

use std::path::PathBuf;

use serde_json::json;

use crate::cli::keyword;
use crate::cli::output::{Output, Report, or_dash};
use crate::model::{Conformance, Result, Waiver, when};
use crate::workspace::Workspace;

#[derive(clap::Args)]
pub struct Args {
    /// A file, or a directory with all below it
    #[arg(required_unless_present = "list")]
    file: Option<PathBuf>,
    /// One of the file's items [default: all]
    #[arg(conflicts_with = "list")]
    item: Option<String>,
    /// The nearest mark decides, and mandatory is what holds without one
    #[arg(long = "as", value_name = "MARK", value_parser = keyword(Conformance::ALL), required_unless_present = "list")]
    conformance: Option<Conformance>,
    /// The audit shows it beside each item
    #[arg(short = 'm', long, required_unless_present = "list")]
    reason: Option<String>,
    /// Show the marks there are, on FILE or everywhere
    #[arg(long, conflicts_with_all = ["conformance", "reason"])]
    list: bool,
    #[command(flatten)]
    report: Report,
}

pub fn run(args: Args, workspace: &Workspace, out: &mut Output) -> Result<()> {
    let Args { file, item, conformance, reason, list, report } = args;
    if list {
        let place = file.map(|file| workspace.place(&file)).transpose()?.unwrap_or_default();
        let mut waivers = workspace.waivers()?;
        waivers.retain(|Waiver { path, .. }| path.is_within(&place) || place.is_within(path));
        return out.report(report, &json!({ "waivers": waivers }), |out| table(&waivers, out));
    }
    let (file, conformance) = (file.unwrap_or_default(), conformance.unwrap_or_default());
    let waivers =
        workspace.waive(&file, item.as_deref(), conformance, reason.unwrap_or_default())?;
    out.report(report, &json!({ "waivers": waivers }), |out| {
        waivers.iter().try_for_each(|Waiver { path, item, .. }| match item {
            Some(item) => out.line(format!("Marked {item} in {path} as {conformance}.")),
            None => out.line(format!("Marked all of {path} as {conformance}.")),
        })
    })
}

fn table(waivers: &[Waiver], out: &mut Output) -> Result<()> {
    let row = |Waiver { path, item, conformance, reason, by, at }: &Waiver| {
        [
            path.to_string(),
            or_dash(item.as_ref()),
            conformance.to_string(),
            by.to_string(),
            when(*at),
            reason.clone(),
        ]
    };
    match waivers {
        [] => out.line("There are no waivers."),
        _ => out.table(["Path", "Item", "Mark", "By", "When", "Reason"], waivers.iter().map(row)),
    }
}
