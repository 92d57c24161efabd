//! `generate`.

use std::path::PathBuf;

use serde_json::json;

use crate::cli::language_id;
use crate::cli::output::{Output, Report, complain};
use crate::model::{Error, LanguageId, Result, Severity, counted};
use crate::workspace::{IfChanged, Workspace};

#[derive(clap::Args)]
pub struct Args {
    /// A logical data group, or one of its prime words
    #[arg(required_unless_present = "twin", requires = "language")]
    group: Option<String>,
    /// The language to write
    #[arg(long, value_parser = language_id())]
    language: Option<LanguageId>,
    /// Instead, this file with the same layout and standard names
    #[arg(long, value_name = "FILE", conflicts_with_all = ["group", "language"])]
    twin: Option<PathBuf>,
    /// What every name begins with, as WS
    #[arg(long)]
    prefix: Option<String>,
    /// Write this file, and inside the IFD its support file [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Replace the file if it exists
    #[arg(long, requires = "output")]
    force: bool,
    #[command(flatten)]
    report: Report,
}

pub fn run(args: Args, workspace: &Workspace, out: &mut Output) -> Result<()> {
    let Args { group, language, twin, prefix, output, force, report } = args;
    let is_twin = twin.is_some();
    let prefix = prefix.unwrap_or_default();
    let generated = match group.zip(language) {
        Some((group, language)) => workspace.generate(&group, &language, &prefix)?,
        None => workspace.twin(&twin.unwrap_or_default(), &prefix)?,
    };
    if !generated.left.is_empty() {
        let left = format!(
            "{} got no standard name: {}",
            counted(generated.left.len(), "item"),
            generated.left.join(", ")
        );
        let hint = "tie each to an element of its own with: ndd validate FILE ITEM ELEMENT";
        complain(Severity::Warning, &Error::refused(left).hint(hint));
    }
    let if_present = if force { IfChanged::Overwrite } else { IfChanged::Refuse };
    let saved =
        output.map(|path| workspace.save_generated(&generated, &path, if_present)).transpose()?;
    if let Some(saved) = saved.as_ref().filter(|_| is_twin) {
        let short = workspace.excuse_twin(&generated, saved)?;
        if short > 0 {
            let why =
                format!("the original's layout keeps {} from complying", counted(short, "item"));
            let hint = "an administrator can excuse it with: ndd waive FILE --as exempt -m REASON";
            complain(Severity::Warning, &Error::refused(why).hint(hint));
        }
    }
    let (path, text) = (saved.as_ref().map(|saved| saved.name()), generated.source.text());
    out.report(report, &json!({ "path": path, "text": text, "left": generated.left }), |out| {
        match &saved {
            Some(saved) if saved.place.is_some() => {
                out.line(format!("Wrote {} and its support file.", saved.name()))
            }
            Some(saved) => out.line(format!("Wrote {}.", saved.name())),
            None => out.text(text),
        }
    })
}
