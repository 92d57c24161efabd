//! `diff`, and a comparison as text.

use std::path::PathBuf;

use crate::cli::Exit;
use crate::cli::output::{Output, Report, Tone};
use crate::model::{Result, Severity};
use crate::workspace::Workspace;
use crate::workspace::turnover::{
    Comparison, Compatibility, EntryChange, LineKind, Revision, Shape,
};

/// A field that grows moves all after it, and the first few tell the story.
const MOST_CHANGES: usize = 20;

#[derive(clap::Args)]
pub struct Args {
    /// A file, or FILE@N
    old: PathBuf,
    /// The same
    new: PathBuf,
    /// Exit with 1 if their texts differ
    #[arg(long)]
    exit_code: bool,
    #[command(flatten)]
    report: Report,
}

pub fn run(
    Args { old, new, exit_code, report }: Args,
    workspace: &Workspace,
    out: &mut Output,
) -> Result<Exit> {
    let versions = [workspace.version_named(&old)?, workspace.version_named(&new)?];
    let [before, after] =
        [(&old, &versions[0]), (&new, &versions[1])].map(|(path, version)| match version {
            Some((place, number)) => Revision::Version(place, *number),
            None => Revision::File(path),
        });
    let comparison = workspace.compare(before, after)?;
    out.report(report, &comparison, |out| {
        write_comparison(out, &comparison, &old.to_string_lossy(), &new.to_string_lossy())
    })?;
    Ok(Exit::from_answer(!exit_code || comparison.lines.is_empty()))
}

pub fn write_comparison(
    out: &mut Output,
    comparison: &Comparison,
    old: &str,
    new: &str,
) -> Result<()> {
    if comparison.lines.is_empty() {
        out.line("The texts are the same.")?;
    } else {
        out.parts(&[(Tone::Strong, &format!("--- {old}\n+++ {new}"))])?;
        for line in &comparison.lines {
            let tone = match line.kind {
                LineKind::Heading => Tone::Faint,
                LineKind::Same => Tone::Plain,
                LineKind::Removed => Tone::Finding(Severity::Error),
                LineKind::Added => Tone::Good,
            };
            out.parts(&[(tone, &format!("{}{}", line.kind.sign(), line.text))])?;
        }
        out.line("")?;
    }
    let Some(layout) = &comparison.layout else { return Ok(()) };
    if !layout.changes.is_empty() {
        let row = |change: &EntryChange| {
            [
                change.name.to_string(),
                shape(change.old.as_ref()),
                shape(change.new.as_ref()),
                change.compatibility.to_string(),
            ]
        };
        out.table(
            ["Entry", "Was", "Becomes", "Class"],
            layout.changes.iter().take(MOST_CHANGES).map(row),
        )?;
        if layout.changes.len() > MOST_CHANGES {
            out.line(format!(
                "and {} more, which --format json lists",
                layout.changes.len() - MOST_CHANGES
            ))?;
        }
        out.line("")?;
    }
    let tone = if layout.compatibility == Compatibility::Compatible {
        Tone::Good
    } else {
        Tone::Finding(Severity::Warning)
    };
    out.parts(&[
        (Tone::Plain, "The change is "),
        (tone, layout.compatibility.as_str()),
        (Tone::Plain, "."),
    ])
}

fn shape(shape: Option<&Shape>) -> String {
    let Some(Shape { offset, size, occurs, representation }) = shape else { return "-".to_owned() };
    let parts = [
        (!representation.is_empty()).then(|| representation.to_string()),
        size.map(|size| crate::model::counted(size, "byte")),
        (*occurs != 1).then(|| format!("{occurs} times")),
        offset.map(|offset| format!("at {offset}")),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
